// A feature's parameters, checked as they are asked for.
#ifndef WSC_OCCT_REPLAY_DEFINITION_HPP
#define WSC_OCCT_REPLAY_DEFINITION_HPP

#include <gp_Ax2.hxx>

#include <optional>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/kernel.h"

namespace wsc::features {

// Why a feature cannot be built. It completes "ft12 cannot be built: ...".
struct Refusal : std::runtime_error {
    using std::runtime_error::runtime_error;
};

[[noreturn]] void refuse(const char *format, ...) WSC_PRINTF(1);

// Lengths below this count as zero.
constexpr double negligible = WSC_LENGTH_NEGLIGIBLE;

gp_Ax2 to_frame(const wsc_placement &placement);

// The parameters of one component. An absent component has none.
class Arguments {
public:
    Arguments(const wsc_component *component, const char *element,
              std::set<const wsc_parameter *> &used)
        : component_(component), element_(element), used_(&used) {}

    explicit operator bool() const {
        return component_ != nullptr;
    }
    const wsc_component *operator->() const {
        return component_;
    }
    bool is(wsc_kind kind) const {
        return wsc_is_kind(component_, kind);
    }
    bool is(wsc_trait trait) const {
        return wsc_has_trait(component_, trait);
    }
    wsc_anchor at() const {
        return component_ ? component_->at : WSC_AT_DEFAULT;
    }
    bool has(const char *name) const {
        return find(name) != nullptr;
    }

    // With no `otherwise`, the parameter is required.
    double number(const char *name, std::optional<double> otherwise = {}) const;
    double positive(const char *name, std::optional<double> otherwise = {}) const;
    double radius(const char *name) const; // 0 if it is absent
    double angle(const char *name, double most, std::optional<double> otherwise = {}) const;
    int count(const char *name, int least) const;
    std::optional<gp_XYZ> vector(const char *name) const;
    gp_Ax2 frame(const gp_Ax2 &otherwise) const;

    std::string path(const char *name) const; // such as "Profile.Width"
    [[noreturn]] void refuse_kind(const char *known) const;

private:
    const wsc_parameter *find(const char *name) const;

    const wsc_component *component_;
    const char *element_; // null for the feature's own
    std::set<const wsc_parameter *> *used_;
};

class Definition {
public:
    // `reach` is farther than any material is from the feature.
    Definition(const wsc_feature &of, double beyond) : feature(of), reach(beyond) {}

    Arguments own() const;
    Arguments of(wsc_role role) const;
    std::vector<Arguments> all(wsc_series series) const;
    gp_Ax2 frame() const;

    // The path of a nonzero parameter that was never asked for; empty if there is none.
    std::string unused() const;

    const wsc_feature &feature;
    const double reach;

private:
    mutable std::set<const wsc_parameter *> used_;
};

} // namespace wsc::features

#endif
