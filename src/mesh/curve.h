/* Sorting points along a Hilbert curve that is fitted afresh to every crowded cell. */
#ifndef TC_CURVE_H
#define TC_CURVE_H

#include "mesh/mesh.h"

/* The curve halves the plane again and again by upright and level lines. cut[i] is the depth of the
 * line between points i - 1 and i, so the least cut of a cell's points divides that cell. */
typedef int16_t tc_cut;

#define TC_UNCUT INT16_MAX /* the point repeats the one before it, which has a lower row */

#define TC_CUT_SLACK 16 /* entries that may be read past the last cut */

typedef struct tc_curve {
    tc_point *point; /* in mesh units */
    uint32_t *row;
    tc_cut *cut;
} tc_curve;

/* Fills the curve's arrays with the rows that have no NaN. `box` holds those, in mesh units. */
tocher_status tc_sort_along_curve(tc_call *call, const tocher_mesh *mesh, const double *points,
                                  tocher_box box, tc_curve curve);

#endif
