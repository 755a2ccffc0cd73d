// A chamfer or a round as its section, swept along the edge like a cutter. Unlike the kernel's
// blends, it may run into other features and use up a face, but it knows only lines and circles.
#ifndef WSC_OCCT_REPLAY_SWEPT_BLEND_HPP
#define WSC_OCCT_REPLAY_SWEPT_BLEND_HPP

#include "adaptor/occt/replay/crease.hpp"

namespace wsc::features {

struct BlendSizes {
    double first = 0;             // a round's radius, if the others are 0
    double second = 0, angle = 0; // a chamfer has one of them
};

struct BlendedCrease {
    const Crease *crease;
    int first; // the index of the first face
    BlendSizes sizes;
};

struct SweptBlend {
    TopoDS_Shape result;
    Shapes faces; // that the sections' outer sides have swept
};

SweptBlend sweep_blends(const TopoDS_Shape &part, const std::vector<BlendedCrease> &edges);

} // namespace wsc::features

#endif
