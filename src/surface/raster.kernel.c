/* A triangle takes the cells from its lowest row up to, not including, its highest, and in each
 * row from its left side up to, not including, its right. The two triangles of an edge find the
 * same crossing by the same arithmetic, so no cell is missed or painted twice.
 *
 * Large triangles are painted one at a time, with a lane to a cell; small ones all at once, with a
 * lane to a triangle. Indices are held as whole doubles. */
#include "surface/raster.h"

#include "surface/powers.h"

#define INLINE static inline __attribute__((always_inline))

/* The most rows and columns of triangles that are painted together. */
#define SMALL_SIZE 8.0

/* Corners from the lowest to the highest, and the band's rows between them. */
typedef struct outline {
    tc_wide x[3], y[3];
    tc_wide run[3]; /* in x for each unit of y: of the tall side, the lower one and the upper one */
    tc_wide first_row, end_row;
} outline;

typedef enum painter { BY_SAMPLER, AS_PLANE, AS_CUBIC } painter;

static __attribute__((noinline)) tc_wide search_lanes(const tc_axis *axis, tc_wide origin,
                                                      tc_wide offset, tc_wide index,
                                                      unsigned lanes) {
    double origins[TC_LANES], offsets[TC_LANES], found[TC_LANES];
    tc_store(origins, origin);
    tc_store(offsets, offset);
    tc_store(found, index);
    for (int lane = 0; lane < TC_LANES; lane++)
        if (lanes >> lane & 1)
            found[lane] = (double)tc_axis_index(axis, origins[lane], offsets[lane]);
    return tc_load(found);
}

/* tc_axis_index in the `wanted` lanes, and some index up to the count in the others. On an even
 * axis it is arithmetic, except where a position is too near a cell's for that to be sure. */
INLINE tc_wide indices(const tc_axis *axis, tc_wide origin, tc_wide offset, unsigned wanted) {
    tc_wide guess = ((origin - axis->first) + offset) * axis->density + 0.5;
    guess = tc_wide_min(tc_wide_max(guess, tc_splat(0)), tc_splat((double)axis->count));
    tc_wide index = (guess + 0x1p52) - 0x1p52;
    unsigned unsure =
        wanted & ~tc_mask_bits(tc_less(tc_wide_abs(guess - index), tc_splat(axis->certainty)));
    return __builtin_expect(unsure, 0) ? search_lanes(axis, origin, offset, index, unsure) : index;
}

INLINE void order_corners(outline *shape, int i, int j) {
    tc_mask swap = tc_less(shape->y[j], shape->y[i]);
    tc_wide x = shape->x[i], y = shape->y[i];
    shape->x[i] = tc_select(swap, shape->x[j], x);
    shape->y[i] = tc_select(swap, shape->y[j], y);
    shape->x[j] = tc_select(swap, x, shape->x[j]);
    shape->y[j] = tc_select(swap, y, shape->y[j]);
}

/* Returns those of the `wanted` lanes whose triangle reaches a row. */
INLINE unsigned trace(const tc_band *band, const tc_batch *batch, unsigned wanted, outline *shape) {
    const tc_wide *x = shape->x, *y = shape->y;
    for (int i = 0; i < 3; i++) {
        shape->x[i] = batch->x[i];
        shape->y[i] = batch->y[i];
    }
    order_corners(shape, 0, 1);
    order_corners(shape, 1, 2);
    order_corners(shape, 0, 1);
    shape->first_row =
        tc_wide_max(indices(band->y, y[0], tc_splat(0), wanted), tc_splat((double)band->first_row));
    shape->end_row =
        tc_wide_min(indices(band->y, y[2], tc_splat(0), wanted), tc_splat((double)band->end_row));
    shape->run[0] = (x[2] - x[0]) / (y[2] - y[0]);
    shape->run[1] = (x[1] - x[0]) / (y[1] - y[0]);
    shape->run[2] = (x[2] - x[1]) / (y[2] - y[1]);
    return wanted & tc_mask_bits(tc_less(shape->first_row, shape->end_row));
}

/* The cells [*begin, *end) at height y. Returns those of the `wanted` lanes that have any. */
INLINE unsigned find_spans(const tc_band *band, const outline *shape, tc_wide y, unsigned wanted,
                           tc_wide *begin, tc_wide *end) {
    tc_wide rise = y - shape->y[0];
    tc_mask below = tc_less(y, shape->y[1]);
    tc_wide a = indices(band->x, shape->x[0], rise * shape->run[0], wanted);
    tc_wide b =
        indices(band->x, tc_select(below, shape->x[0], shape->x[1]),
                tc_select(below, rise * shape->run[1], (y - shape->y[1]) * shape->run[2]), wanted);
    *begin = tc_wide_min(a, b);
    *end = tc_wide_max(a, b);
    return wanted & tc_mask_bits(tc_less(*begin, *end));
}

INLINE tc_wide value_at(const tc_batch *batch, painter how, tc_wide x, tc_wide y) {
    tc_wide at[3];
    tc_batch_place(batch, x - batch->x[0], y - batch->y[0], at);
    return tc_batch_value(batch, how == AS_CUBIC, at);
}

INLINE void paint_together(const tc_band *band, const tc_batch *batch, const outline *shape,
                           unsigned live, painter how) {
    tc_wide last_row = tc_splat((double)band->end_row),
            last_cell = tc_splat((double)band->x->count);
    for (tc_wide row = shape->first_row; live; live &= tc_mask_bits(tc_less(row, shape->end_row))) {
        tc_wide y = tc_fetch(band->y->at, tc_wide_min(row, last_row)), i, end;
        tc_wide start = (row - (double)band->first_row) * (double)band->row_stride;
        for (unsigned on = find_spans(band, shape, y, live, &i, &end); on;
             on &= tc_mask_bits(tc_less(i, end))) {
            tc_wide x = tc_fetch(band->x->at, tc_wide_min(i, last_cell));
            tc_scatter(band->cells, start + i, value_at(batch, how, x, y), on);
            i += 1.0;
        }
        row += 1.0;
    }
}

/* One lane of a struct of tc_wide in all lanes. Inlined, only the members in use are loaded. */
INLINE void spread(const void *lanes, int lane, size_t size, tc_wide *one) {
#pragma GCC unroll 64
    for (size_t i = 0; i < size / sizeof *one; i++)
        one[i] = tc_splat(((const double *)lanes)[i * TC_LANES + lane]);
}

INLINE unsigned first_lanes(ptrdiff_t count) {
    return (1U << (count < TC_LANES ? count : TC_LANES)) - 1;
}

INLINE double lane_of(const tc_wide *lanes, int lane) { return ((const double *)lanes)[lane]; }

/* `cubics` has a lane to a row, and this is that of `n`. */
INLINE void paint_span(const tc_band *band, const tc_batch *one, const tc_row_cubics *cubics, int n,
                       ptrdiff_t row, ptrdiff_t i, ptrdiff_t end) {
    tc_row_cubics cubic;
    if (cubics)
        spread(cubics, n, sizeof cubic, (tc_wide *)&cubic);
    double *cells = tc_band_row(band, row);
    const double *at = band->x->at;
    tc_wide y = tc_splat(band->y->at[row]);
    for (; i < end; i += TC_LANES) {
        tc_wide x = tc_load(at + i);
        tc_wide value = cubics ? tc_batch_guard(one, tc_row_value(&cubic, x - one->x[0]))
                               : value_at(one, AS_PLANE, x, y);
        tc_store_first(cells + i, value, (unsigned)(end - i < TC_LANES ? end - i : TC_LANES));
    }
}

INLINE void paint_alone(tc_sampler *sampler, const tc_band *band, const tc_batch *batch,
                        const tc_powers *powers, const outline *shapes, int lane, uint32_t triangle,
                        painter how) {
    tc_batch one;
    if (how != BY_SAMPLER)
        spread(batch, lane, sizeof one, (tc_wide *)&one);
    ptrdiff_t end_row = (ptrdiff_t)lane_of(&shapes->end_row, lane);
    for (ptrdiff_t row = (ptrdiff_t)lane_of(&shapes->first_row, lane); row < end_row;
         row += TC_LANES) {
        outline shape;
        spread(shapes, lane, sizeof shape, (tc_wide *)&shape);
        tc_wide y = tc_load(band->y->at + row), begins, ends;
        unsigned rows = find_spans(band, &shape, y, first_lanes(end_row - row), &begins, &ends);
        tc_row_cubics cubics;
        if (how == AS_CUBIC) {
            tc_powers own;
            spread(powers, lane, sizeof own, (tc_wide *)&own);
            tc_powers_along(&own, y - one.y[0], &cubics);
        }
        for (; rows; rows &= rows - 1) {
            int n = __builtin_ctz(rows);
            ptrdiff_t begin = (ptrdiff_t)lane_of(&begins, n), end = (ptrdiff_t)lane_of(&ends, n);
            if (how == BY_SAMPLER)
                tc_paint_by_sampler(sampler, band, triangle, row + n, begin, end);
            else
                paint_span(band, &one, how == AS_CUBIC ? &cubics : NULL, n, row + n, begin, end);
        }
    }
}

INLINE unsigned small_lanes(const tc_band *band, const outline *shape) {
    const tc_wide *x = shape->x;
    tc_wide width =
        tc_wide_max(x[0], tc_wide_max(x[1], x[2])) - tc_wide_min(x[0], tc_wide_min(x[1], x[2]));
    return tc_mask_bits(tc_less(width * band->x->density, tc_splat(SMALL_SIZE))) &
           tc_mask_bits(tc_less(shape->end_row - shape->first_row, tc_splat(SMALL_SIZE)));
}

INLINE void paint_batch(tc_sampler *sampler, const tc_band *band, uint32_t first, unsigned wanted,
                        painter how) {
    uint32_t triangle[TC_LANES];
    for (int lane = 0; lane < TC_LANES; lane++)
        triangle[lane] = wanted >> lane & 1 ? first + lane : first;
    tc_batch batch;
    tc_batch_corners corners;
    outline shape;
    tc_batch_start(sampler->column->mesh, triangle, &corners, &batch);
    unsigned live = trace(band, &batch, wanted, &shape), odd = live;
    if (how != BY_SAMPLER && live) {
        odd &= tc_batch_form(sampler->column, triangle, &corners, how == AS_CUBIC, sampler->guard,
                             &batch);
        unsigned large = live & ~odd & ~small_lanes(band, &shape);
        tc_powers powers;
        if (how == AS_CUBIC && large) {
            large &= tc_powers_serve(&batch);
            tc_batch_to_powers(&batch, &powers);
        }
        paint_together(band, &batch, &shape, live & ~odd & ~large, how);
        for (; large; large &= large - 1)
            paint_alone(sampler, band, &batch, &powers, &shape, __builtin_ctz(large), TC_NONE, how);
    }
    for (; odd; odd &= odd - 1)
        paint_alone(sampler, band, NULL, NULL, &shape, __builtin_ctz(odd),
                    first + __builtin_ctz(odd), BY_SAMPLER);
}

INLINE void paint_blocks(tc_sampler *sampler, const tc_band *band, const uint32_t *blocks,
                         size_t count, painter how) {
    uint32_t triangles = sampler->column->mesh->triangle_count;
    for (size_t b = 0; b < count; b++) {
        uint32_t first = blocks[b] * TC_BLOCK;
        for (uint32_t t = first; t < first + TC_BLOCK && t < triangles; t += TC_LANES)
            paint_batch(sampler, band, t, first_lanes(triangles - t), how);
    }
}

void TC_KERNEL(tc_paint_blocks)(tc_sampler *sampler, const tc_band *band, const uint32_t *blocks,
                                size_t count) {
    if (!tc_kernels_serve(sampler))
        paint_blocks(sampler, band, blocks, count, BY_SAMPLER);
    else if (sampler->column->form == &tc_split_cubic_form)
        paint_blocks(sampler, band, blocks, count, AS_CUBIC);
    else
        paint_blocks(sampler, band, blocks, count, AS_PLANE);
}
