// Records the changes to shapes in the report, by the ids of the source.
#ifndef WSC_OCCT_HEAL_CHANGE_LOG_HPP
#define WSC_OCCT_HEAL_CHANGE_LOG_HPP

#include "adaptor/occt/heal/measurements.hpp"
#include "adaptor/occt/heal/steps.hpp"

namespace wsc::heal {

using IdList = std::vector<const char *>;

class ChangeLog {
public:
    ChangeLog(wsc_kernel &kernel, wsc_healing &healing, Measurements &measurements)
        : kernel_(kernel), healing_(healing), measurements_(measurements) {}

    wsc_kernel &kernel() const {
        return kernel_;
    }
    wsc_healing &healing() const {
        return healing_;
    }
    Measurements &measurements() const {
        return measurements_;
    }

    // Null for a shape that the source does not number.
    const char *id_of(const TopoDS_Shape &shape) const;

    // Lists each id once. A shape without an id is represented by the ids of its sub-shapes.
    IdList ids_of(const std::vector<TopoDS_Shape> &shapes) const;

    void record(wsc_heal_outcome outcome, wsc_heal_step step, const wsc_part *part,
                const char *kind, const IdList &ids, const std::string &message,
                double moved = 0) const;

    // Deletes the part's Unrepaired notes of one check, after the shapes concerned were removed.
    void withdraw_unrepaired(const wsc_part *part, wsc_check check) const;

private:
    wsc_kernel &kernel_;
    wsc_healing &healing_;
    Measurements &measurements_;
};

} // namespace wsc::heal

#endif
