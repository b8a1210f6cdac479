/* TC_LANES linear or split cubic patches at once, for the kernels. */
#ifndef TC_BATCH_H
#define TC_BATCH_H

#include "surface/patch.h"
#include "surface/split_cubic.h"

typedef struct tc_batch {
    tc_wide x[3], y[3], value[3];
    tc_wide slope_x[2], slope_y[2]; /* of barycentrics 1 and 2 */
    tc_wide weight[3], reach[3];
    tc_wide base; /* the net holds offsets from it, so a constant comes back exactly */
    tc_split_net net;
    tc_wide low, high;
} tc_batch;

typedef struct tc_batch_corners {
    uint32_t vertex[3][TC_LANES];
} tc_batch_corners;

/* The corners' positions, which are enough to see whether the rest is needed. */
static inline void tc_batch_start(const tocher_mesh *mesh, const uint32_t *triangle,
                                  tc_batch_corners *corners, tc_batch *batch) {
    for (int lane = 0; lane < TC_LANES; lane++)
        for (int i = 0; i < 3; i++)
            corners->vertex[i][lane] = mesh->corner[3 * (size_t)triangle[lane] + i];
    for (int i = 0; i < 3; i++)
        tc_gather_pairs((const double *)mesh->point, corners->vertex[i], &batch->x[i],
                        &batch->y[i]);
}

static inline tc_wide tc_batch_limit(const tc_limit *limit, const uint32_t vertex[3][TC_LANES],
                                     double sign, bool guard) {
    if (!guard || limit->kind == TC_NO_LIMIT)
        return tc_splat(sign * INFINITY);
    if (limit->kind == TC_CONSTANT_LIMIT)
        return tc_splat(limit->constant);
    tc_wide loosest = tc_splat(-INFINITY);
    for (int i = 0; i < 3; i++)
        loosest = tc_wide_max(loosest, sign * tc_gather(limit->local, vertex[i], 1));
    return sign * loosest;
}

static inline void tc_batch_form_net(const tc_column *column, const uint32_t *triangle,
                                     const uint32_t vertex[3][TC_LANES], tc_split_shape *shape,
                                     tc_wide area, tc_batch *batch) {
    const double *gradient = (const double *)column->gradient;
    tc_wide offset[3], dx[3], dy[3];
    for (int i = 0; i < 3; i++) {
        offset[i] = batch->value[i] - batch->base;
        tc_gather_pairs(gradient, vertex[i], &dx[i], &dy[i]);
    }
    tc_split_measure(shape, area, column->split == TC_INCENTER);
    tc_split_outer(&batch->net, shape, offset, dx, dy);
    for (int i = 0; i < 3; i++) {
        tc_wide d = tc_gather(column->per_triangle + i, triangle, 3);
        batch->net.middle[i] = tc_split_middle(&batch->net, shape, i, d);
        batch->weight[i] = shape->weight[i];
        batch->reach[i] = 1.0 / shape->weight[i];
    }
    tc_split_inner(&batch->net, shape);
}

/* Returns a bit for each lane that is left to the sampler: a thin triangle, or one whose split
 * point is not the column's usual one. */
static inline unsigned tc_batch_form(const tc_column *column, const uint32_t *triangle,
                                     const tc_batch_corners *corners, bool cubic, bool guard,
                                     tc_batch *batch) {
    const uint32_t (*vertex)[TC_LANES] = corners->vertex;
    unsigned odd = 0;
    for (int lane = 0; column->split == TC_MIXED_SPLIT && lane < TC_LANES; lane++)
        odd |= (unsigned)(column->at_incenter[triangle[lane]] != 0) << lane;
    for (int i = 0; i < 3; i++)
        batch->value[i] = tc_gather(column->value, vertex[i], 1);
    tc_split_shape shape;
    tc_wide *x = shape.side_x, *y = shape.side_y, width = tc_splat(0), height = tc_splat(0);
    for (int i = 0; i < 3; i++) {
        x[i] = batch->x[tc_after(i)] - batch->x[i];
        y[i] = batch->y[tc_after(i)] - batch->y[i];
        width = tc_wide_max(width, tc_wide_abs(x[i]));
        height = tc_wide_max(height, tc_wide_abs(y[i]));
    }
    /* Rounded as in tc_area, with which the bounds were enforced. */
    tc_wide area = tc_rounded(x[2] * y[0]) - tc_rounded(y[2] * x[0]), inverse = 1.0 / area;
    batch->slope_x[0] = -y[2] * inverse;
    batch->slope_y[0] = x[2] * inverse;
    batch->slope_x[1] = -y[0] * inverse;
    batch->slope_y[1] = x[0] * inverse;
    batch->base = tc_wide_min(batch->value[0], tc_wide_min(batch->value[1], batch->value[2]));
    batch->low = tc_batch_limit(&column->lower, vertex, -1, guard);
    batch->high = tc_batch_limit(&column->upper, vertex, 1, guard);
    if (cubic)
        tc_batch_form_net(column, triangle, vertex, &shape, area, batch);
    else
        batch->high = tc_wide_max(batch->value[0], tc_wide_max(batch->value[1], batch->value[2]));
    return odd | tc_mask_bits(tc_less(TC_THIN * area, width * height));
}

/* Barycentrics 1 and 2 at an offset from corner 0. */
static inline void tc_batch_place(const tc_batch *batch, tc_wide dx, tc_wide dy, tc_wide at[3]) {
    for (int i = 0; i < 2; i++)
        at[i + 1] = batch->slope_x[i] * dx + batch->slope_y[i] * dy;
}

static inline tc_wide tc_batch_guard(const tc_batch *batch, tc_wide value) {
    return tc_wide_min(tc_wide_max(value, batch->low), batch->high);
}

/* The guarded value there, once rounding has been kept from leaving the triangle. */
static inline __attribute__((always_inline)) tc_wide tc_batch_value(const tc_batch *batch,
                                                                    bool cubic, tc_wide at[3]) {
    tc_wide zero = tc_splat(0), rise = zero;
    at[1] = tc_wide_min(tc_wide_max(at[1], zero), tc_splat(1));
    at[2] = tc_wide_min(tc_wide_max(at[2], zero), 1.0 - at[1]);
    at[0] = (1.0 - at[1]) - at[2];
    if (cubic)
        rise = tc_split_value(&batch->net, batch->weight, batch->reach, at);
    else
        for (int i = 0; i < 3; i++)
            rise += at[i] * (batch->value[i] - batch->base);
    return tc_batch_guard(batch, batch->base + rise);
}

#endif
