// A face with the measures that the checks share.
#ifndef WSC_OCCT_DIAGNOSE_SAMPLED_FACE_HPP
#define WSC_OCCT_DIAGNOSE_SAMPLED_FACE_HPP

#include "adaptor/occt/diagnose/sampled_edge.hpp"

namespace wsc::diagnose {

struct Coedge {
    const wsc_coedge *brep;
    size_t edge;
    std::vector<const wsc_ring_segment *> segments{}; // none unless the face is measured
};

struct Loop {
    const wsc_brep_loop *brep;
    const char *id;
    std::vector<Coedge> coedges{}; // in loop order, without the edges of no length at poles
    bool is_reversed = false;      // it runs with the face on its right, against the face's sense
};

struct Face {
    wsc_brep_face *brep;
    const char *id;
    const char *surface_id; // of a B-spline, or null
    size_t shell;
    std::vector<Loop> loops{};
    wsc_box box = wsc_no_box();
    const char *problem = nullptr; // why it is not measured, as a sentence
    bool measured = false;         // whether the rest is set
    double area = 0;
    double volume = 0;            // its signed term of the shell's volume
    bool loops_reversed = false;  // its outer boundary is, and not only a hole
    std::vector<wsc_uv> inside{}; // a few points spread over the domain

    // Null for an edge at a pole.
    const Coedge *find(const wsc_coedge &coedge) const;

    const wsc_domain &domain() const {
        return *brep->domain;
    }
    // The sheet that the face is on, if that is known. Null if the surface is ill-defined.
    const wsc_surface_evaluator *surface() const {
        return domain().surface ? domain().surface : brep->surface;
    }
};

// The face has its domain, its loops and the box of its edges. Sets the rest, or the problem.
void measure_face(Face &face, const wsc_measuring_frame &frame);

// Seen against the surface's own normal.
bool has_face_on_left(const wsc_coedge &coedge);

// The projection of the point at a parameter of the coedge's curve onto its measured face.
wsc_projection project_coedge(const Face &face, const Coedge &coedge, double t);

// How far the point is from the inside of a measured face, if that is less than `max_distance`.
std::optional<double> distance_above(const Face &face, wsc_vec3 point, double max_distance);

wsc_surface_point tangents_at(const Face &face, wsc_uv uv);
wsc_vec3 point_on(const Face &face, wsc_uv uv);
wsc_vec3 point_in(const Face &face); // on its boundary, if it is not measured

// The surface's own unit normal, with no flag applied. Empty where it has none.
std::optional<wsc_vec3> normal_at(const Face &face, wsc_uv uv);

} // namespace wsc::diagnose

#endif
