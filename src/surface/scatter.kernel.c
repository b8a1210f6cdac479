#include "surface/scatter.h"

#include "surface/batch.h"

/* A position whose barycentrics fall short by more than this is outside, not just rounded. */
#define ROUNDING 2e-13

/* Returns a bit for each lane that is left to the sampler. */
static inline unsigned evaluate_lanes(const tc_sampler *sampler, const uint32_t *triangle,
                                      const double *x, const double *y, double *values) {
    tc_batch batch;
    tc_wide at[3], px = tc_load(x), py = tc_load(y);
    tc_batch_corners corners;
    tc_batch_start(sampler->column->mesh, triangle, &corners, &batch);
    bool cubic = sampler->column->form == &tc_split_cubic_form;
    unsigned odd =
        tc_batch_form(sampler->column, triangle, &corners, cubic, sampler->guard, &batch);
    tc_batch_place(&batch, px - batch.x[0], py - batch.y[0], at);
    tc_wide least = tc_wide_min(tc_wide_min(at[1], at[2]), 1.0 - at[1] - at[2]);
    tc_wide value = tc_batch_value(&batch, cubic, at);
    for (int i = 0; i < 3; i++) {
        tc_wide distance = tc_wide_abs(px - batch.x[i]) + tc_wide_abs(py - batch.y[i]);
        value = tc_select(tc_less(tc_splat(0), distance), value, batch.value[i]);
    }
    tc_store(values, value);
    return odd | tc_mask_bits(tc_less(least, tc_splat(-ROUNDING)));
}

static void prefetch(const tc_column *column, const uint32_t *location, size_t count) {
    const uint32_t *corner = column->mesh->corner;
    for (size_t i = 0; i < count; i++) {
        size_t first = tc_is_triangle(location[i]) ? 3 * (size_t)location[i] : 0;
        __builtin_prefetch(corner + first);
        if (column->per_triangle)
            __builtin_prefetch(column->per_triangle + first);
    }
}

void TC_KERNEL(tc_scatter_values)(tc_sampler *sampler, const tc_point *p, const uint32_t *location,
                                  size_t count, double *results, size_t stride) {
    prefetch(sampler->column, location, count);
    for (size_t first = 0; first < count; first += TC_LANES) {
        uint32_t triangle[TC_LANES];
        double x[TC_LANES], y[TC_LANES], values[TC_LANES];
        for (size_t lane = 0; lane < TC_LANES; lane++) {
            size_t i = first + lane < count ? first + lane : first;
            triangle[lane] = tc_is_triangle(location[i]) ? location[i] : 0;
            x[lane] = p[i].x;
            y[lane] = p[i].y;
        }
        unsigned odd = evaluate_lanes(sampler, triangle, x, y, values);
        for (size_t lane = 0, i = first; lane < TC_LANES && i < count; lane++, i++) {
            if ((odd >> lane & 1) || !tc_is_triangle(location[i]))
                tc_sample(sampler, location[i], p[i], &results[i * stride]);
            else
                results[i * stride] = values[lane];
        }
    }
}
