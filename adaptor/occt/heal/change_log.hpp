// Enters what is done to shapes in the report, by the ids of the source.
#ifndef WSC_OCCT_HEAL_CHANGE_LOG_HPP
#define WSC_OCCT_HEAL_CHANGE_LOG_HPP

#include "adaptor/occt/heal/measurements.hpp"
#include "adaptor/occt/heal/steps.hpp"

namespace wsc::heal {

using IdList = std::vector<const char *>;

class Ledger {
public:
    Ledger(wsc_kernel &kernel, wsc_healing &healing, Assay &assay)
        : kernel_(kernel), healing_(healing), assay_(assay) {}

    wsc_kernel &kernel() const {
        return kernel_;
    }
    wsc_healing &healing() const {
        return healing_;
    }
    Assay &assay() const {
        return assay_;
    }

    // Null for a shape that the source does not number.
    const char *id_of(const TopoDS_Shape &shape) const;

    // Each once. A shape without an id is known by the faces or edges in it that have one.
    IdList ids_of(const std::vector<TopoDS_Shape> &shapes) const;

    void enter(wsc_heal_outcome outcome, wsc_heal_step step, const wsc_part *part, const char *kind,
               const IdList &ids, const std::string &message, double moved = 0) const;

    // Takes back what was entered as unrepaired, once the shapes concerned are gone.
    void withdraw_unrepaired(const wsc_part *part, std::string_view kind) const;

private:
    wsc_kernel &kernel_;
    wsc_healing &healing_;
    Assay &assay_;
};

} // namespace wsc::heal

#endif
