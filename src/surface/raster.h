/* Painting triangles onto a band of a grid's rows. Axes ascend and are in mesh units. */
#ifndef TC_RASTER_H
#define TC_RASTER_H

#include "surface/sample.h"

#include <stddef.h>

typedef struct tc_axis {
    /* at[-1] is -INFINITY; at[count] and the TC_MAX_LANES after it are INFINITY. */
    double *at;
    ptrdiff_t count;
    double first, density; /* the index of v is about (v - first) * density */
    /* That is exact if it lies within this of halfway between two cells; 0 if the axis is uneven.
     */
    double certainty;
    bool reversed; /* the caller's descends */
} tc_axis;

/* Refuses values that are not finite or not in order. Free with tc_axis_clear. */
tocher_status tc_axis_make(tc_call *call, const char *name, const double *given, size_t count,
                           double origin, double scale, tc_axis *axis);
void tc_axis_clear(tc_axis *axis);

ptrdiff_t tc_axis_search(const tc_axis *axis, double origin, double offset);

/* The first index i with at[i] - origin >= offset, or the count. */
static inline ptrdiff_t tc_axis_index(const tc_axis *axis, double origin, double offset) {
    double guess = ((origin - axis->first) + offset) * axis->density + 0x1.fffffp-1;
    ptrdiff_t i = (ptrdiff_t)tc_clamp(guess, 0, (double)axis->count);
    if (axis->at[i - 1] - origin < offset && axis->at[i] - origin >= offset)
        return i;
    return tc_axis_search(axis, origin, offset);
}

typedef struct tc_band {
    const tc_axis *x, *y;
    ptrdiff_t first_row, end_row;
    double *cells;        /* the first row's */
    ptrdiff_t row_stride; /* negative if the caller's rows descend */
} tc_band;

static inline double *tc_band_row(const tc_band *band, ptrdiff_t row) {
    return band->cells + (row - band->first_row) * band->row_stride;
}

/* Samples cells [begin, end) of a row at one location. */
void tc_paint_by_sampler(tc_sampler *sampler, const tc_band *band, uint32_t location, ptrdiff_t row,
                         ptrdiff_t begin, ptrdiff_t end);

/* Paints the triangles of some blocks. A cell on a shared edge goes to exactly one of them. */
TC_DECLARE_KERNEL(void, tc_paint_blocks,
                  (tc_sampler * sampler, const tc_band *band, const uint32_t *blocks,
                   size_t count));

#endif
