/* The steps that make a mesh, in order. What a step allocates in the mesh stays there on failure,
 * for tocher_mesh_free. */
#ifndef TC_BUILD_H
#define TC_BUILD_H

#include "mesh/curve.h"

/* What one pass over the caller's rows finds. */
typedef struct tc_survey {
    tocher_box box;  /* in the caller's units */
    double smallest; /* the least magnitude of a coordinate, 0 aside */
} tc_survey;

/* Checks the rows and sets dropped_rows, extent, frame and tolerance. `extent` may be NULL. */
tocher_status tc_choose_frame(tc_call *call, tocher_mesh *mesh, const double *points,
                              bool drop_missing, const tocher_box *extent, tc_survey *survey);

/* Whether a box is in order and within TOCHER_MAX_MAGNITUDE. */
bool tc_is_extent(tocher_box box);

/* Sets frame and tolerance from extent and rescale, or refuses the extent. */
tocher_status tc_fit_frame(tc_call *call, tocher_mesh *mesh);

tocher_status tc_refuse_line(tc_call *call);
tocher_status tc_refuse_long_triangles(tc_call *call, double max_edge);

/* Sets the vertices and their rows. The caller frees *cut, also after a failure. */
tocher_status tc_number_vertices(tc_call *call, tocher_mesh *mesh, const double *points,
                                 const tc_survey *survey, tc_cut **cut);

/* Each sets the triangles, twins and outline. */
tocher_status tc_triangulate(tc_call *call, tocher_mesh *mesh, const tc_cut *cut);
tocher_status tc_adopt_triangles(tc_call *call, tocher_mesh *mesh, const int64_t *rows,
                                 size_t count);

/* Sets the twins and outline from the corners. If two sides run the same way between two vertices,
 * returns TOCHER_BAD_DATA without a message and gives them in `clash`. */
tocher_status tc_pair_sides(tc_call *call, tocher_mesh *mesh, uint32_t clash[2]);

tocher_status tc_list_outline(tc_call *call, tocher_mesh *mesh);

/* Removes hull slivers and triangles longer than max_edge. */
tocher_status tc_trim(tc_call *call, tocher_mesh *mesh);

/* Sets the stars and the lone vertices. Overlapping triangles may give TOCHER_BAD_DATA. */
tocher_status tc_link_stars(tc_call *call, tocher_mesh *mesh);

/* Sets the blocks, and finds the shortest side while the triangles are in the cache. */
tocher_status tc_measure_blocks(tc_call *call, tocher_mesh *mesh, uint32_t *shortest_side);

void tc_warn_of_mesh(tc_call *call, const tocher_mesh *mesh, uint32_t shortest_side);

/* Whether p is within `reach`, on each axis, of some point of the segment from a to b. */
static inline bool tc_near_segment(tc_point a, tc_point b, tc_point p, tc_point reach) {
    tc_point along = tc_sub(b, a), from_a = tc_sub(p, a), from_b = tc_sub(p, b);
    return tc_min(from_a.x, from_b.x) <= reach.x && tc_max(from_a.x, from_b.x) >= -reach.x &&
           tc_min(from_a.y, from_b.y) <= reach.y && tc_max(from_a.y, from_b.y) >= -reach.y &&
           fabs(tc_cross(along, from_a)) <= reach.x * fabs(along.y) + reach.y * fabs(along.x);
}

static inline tc_point tc_side_start(const tocher_mesh *mesh, uint32_t side) {
    return mesh->point[mesh->corner[side]];
}

static inline tc_point tc_side_end(const tocher_mesh *mesh, uint32_t side) {
    return mesh->point[mesh->corner[tc_next(side)]];
}

/* tc_before without a branch, for where the answer cannot be predicted. */
static inline bool tc_precedes(tc_point a, tc_point b) {
    return (a.x < b.x) | ((a.x <= b.x) & (a.y < b.y));
}

#endif
