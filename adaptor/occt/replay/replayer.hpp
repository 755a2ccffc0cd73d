// Runs a procedural model from its base shape through its features.
#ifndef WSC_OCCT_REPLAY_REPLAYER_HPP
#define WSC_OCCT_REPLAY_REPLAYER_HPP

#include <functional>
#include <map>

#include "adaptor/occt/replay/tools.hpp"
#include "adaptor/occt/replay/workpiece.hpp"
#include "adaptor/occt/state.hpp"

namespace wsc::features {

// What became of one feature.
struct Outcome {
    std::string refusal; // empty if the feature was built
    TopoDS_Shape solid;  // null unless solids are wanted, and it has one
    std::optional<double> machined_area, net_volume;
};

class Replayer {
public:
    // With `restores`, the replay goes on past a feature that fails, and keeps each feature's
    // solid.
    Replayer(wsc_kernel &kernel, const wsc_part &part, bool restores);
    void run();

    const TopoDS_Shape &result() const { // null if there is no stock
        return workpiece_.shape();
    }
    const wsc_feature *first_failure() const {
        return first_failure_;
    }
    Outcome &outcome_of(const wsc_feature &feature) {
        return outcomes_[&feature];
    }

private:
    struct Step {
        const wsc_feature *feature;
        Action action = Action::none;
        std::vector<Tool> tools{};
        size_t done = 0; // how many of the tools its members have applied already
        Shapes solids() const;
    };

    bool guard(const wsc_feature &feature, const std::function<void()> &work);
    void warn(const wsc_feature &feature, const char *what) const;
    void warn_of_misplaced_members(const Definition &definition) const;
    void warn_of_unused(const Definition &definition) const;
    double reach_for(const wsc_feature &feature) const;
    TopoDS_Shape given_shape(const wsc_feature &feature) const;
    Step plan(const wsc_feature &feature, int depth);
    void plan_pattern(Step &step, const Definition &definition);
    void note_displaced();
    void record(const Step &step, const Effect &effect);
    void remove_pending();
    size_t blend(size_t first);
    void apply(const wsc_feature &feature);
    void restore_alone(const wsc_feature &feature);
    void finish();

    wsc_kernel &kernel_;
    const wsc_procedure &procedure_;
    bool restores_;
    Bnd_Box extent_; // of the explicit shape
    Workpiece workpiece_;
    std::map<const wsc_feature *, Outcome> outcomes_;
    const wsc_feature *first_failure_ = nullptr;
    std::set<const wsc_feature *> displaced_; // by a pattern, which applies them elsewhere
    std::vector<Step> pending_;               // removals, which are done together
    std::vector<const wsc_feature *> groups_;
    std::vector<std::pair<const wsc_feature *, gp_Pnt>>
        open_points_; // must be outside the material
};

} // namespace wsc::features

#endif
