/* The mesh round a vertex as it would be without that vertex. */
#ifndef TC_AUTO_HOLE_H
#define TC_AUTO_HOLE_H

#include "slopes/fan.h"

#define TC_HOLE_DEGREE 24
#define TC_RIM_DEGREE 64

typedef struct tc_hole {
    uint32_t removed, triangle_count;
    uint32_t triangle[TC_HOLE_DEGREE][3];
    /* The triangle in which the vertex lay, and its barycentrics there. */
    uint32_t corner[3];
    double at[3];
} tc_hole;

/* False if the vertex is on the outline or behind a sliver, or if its degree or a corner's is above
 * the limits. */
bool tc_fill_hole(const tocher_mesh *mesh, uint32_t vertex, tc_hole *hole);

typedef struct tc_fan_store {
    uint32_t corner[3 * (TC_RIM_DEGREE + TC_HOLE_DEGREE)], star[TC_RIM_DEGREE + TC_HOLE_DEGREE];
} tc_fan_store;

/* The fan at hole->corner[i], which lasts as long as `store`. */
tc_fan tc_fan_beside_hole(const tocher_mesh *mesh, const double *value, const tc_hole *hole, int i,
                          tc_fan_store *store);

#endif
