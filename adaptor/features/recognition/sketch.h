/* Walls that stand along one direction, as seen from above. */
#ifndef WSC_FEATURES_RECOGNITION_SKETCH_H
#define WSC_FEATURES_RECOGNITION_SKETCH_H

#include "adaptor/features/recognition/profiles.h"

typedef struct {
    wsc_transform frame; /* z is up, and the origin is on the floor if there is one */
    rec_figure segments; /* in order around the cavity; an open side has no wall */
    rec_patches walls, floors;
    rec_patch *ceiling;   /* that closes the other end; or NULL */
    rec_figure boundary;  /* of the floors */
    wsc_box extent;       /* of the floors, out to the edges that blends replaced */
    rec_patches fillets;  /* at the feet of the walls */
    double fillet_radius; /* 0 unless every wall has the same */
    double draft;         /* the angle of every wall, away from the cavity */
} rec_sketch;

typedef struct {
    rec_sketch *items;
    size_t count;
} rec_sketches;

rec_sketch rec_sketch_in(wsc_transform frame);
bool rec_is_wall(const rec_patch *patch, wsc_vec3 up);

/* The segment that spans all the pieces of an upright wall. */
bool rec_wall_segment(const rec_body *body, rec_patches pieces, const wsc_transform *frame,
                      rec_segment *segment);
void rec_add_floor(const rec_body *body, rec_sketch *sketch, rec_patch *floor);

typedef struct {
    rec_coedge **coedges;
    size_t count;
    bool is_outer, rises;
} rec_loop;

/* The loop of a plane that follows the given one; start with a zeroed loop. */
bool rec_next_loop(const rec_patch *plane, rec_loop *loop);

/* The walls that rise from a loop of the plane at z = 0. False if anything else does. */
bool rec_sketch_loop(const rec_body *body, rec_loop loop, rec_sketch *sketch);

unsigned rec_bosses_under(const rec_sketch *sketch);

/* Where the lowest and the highest wall end at the top; or, `at_foot`, at the bottom. */
wsc_interval rec_wall_ends(const rec_body *body, const rec_sketch *sketch, bool at_foot);

/* A sketch for each run of walls that meet in parallel edges. */
void rec_sketch_runs(const rec_body *body, rec_sketches *sketches);

/* A sketch for each way to see a convex cavity, of which other features may have left only pieces.
 */
void rec_sketch_cells(const rec_body *body, rec_sketches *sketches);

/* What to do where walls are missing. */
typedef enum {
    REC_EXTEND_WALLS, /* until they meet, where nothing is in the way */
    REC_OPEN_OUT,     /* to the rectangle around all */
    REC_FOLLOW_FLOOR  /* or else go straight across */
} rec_bridging;

typedef struct {
    rec_figure figure;
    size_t gap_count;
    rec_figure run; /* the walls alone, from the end of a gap on */
    double turning; /* to the left, along the run */
} rec_outline;

bool rec_outline_of(const rec_body *body, const rec_sketch *sketch, wsc_interval height,
                    rec_bridging bridging, rec_outline *outline);

#endif
