// The geometry core, as the checks use it from C++.
#ifndef WSC_OCCT_DIAGNOSE_CORE_HPP
#define WSC_OCCT_DIAGNOSE_CORE_HPP

#include <cmath>
#include <cstdint>

extern "C" {
#include "adaptor/brep/containment.h"
#include "adaptor/brep/face_domain.h"
#include "adaptor/brep/hatching.h"
#include "adaptor/brep/natural_boundary.h"
#include "adaptor/brep/orientation.h"
#include "adaptor/geometry/box_tree.h"
#include "adaptor/geometry/curve_preparation.h"
#include "adaptor/geometry/sheets.h"
#include "adaptor/geometry/surface_preparation.h"
#include "adaptor/measure/extent.h"
#include "adaptor/measure/face_integrals.h"
#include "adaptor/model/diagnosis.h"
}

namespace wsc::diagnose {

constexpr size_t none = SIZE_MAX;

// A side of a surface that is shorter than this is a pole.
constexpr double pole_size = WSC_FILE_GAP;

struct Arena : wsc_arena {
    Arena() : wsc_arena{} {}
    Arena(const Arena &) = delete;
    Arena &operator=(const Arena &) = delete;
    ~Arena() {
        wsc_arena_free(this);
    }
};

} // namespace wsc::diagnose

#endif
