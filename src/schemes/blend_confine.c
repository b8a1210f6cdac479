/* Choosing the box and the sharpness of surface/blend.h. */
#include "core/parallel.h"
#include "schemes/blend.h"

#include <float.h>

/* Inner ordinates may pass the range of the outer ones by this many times that range. A quadratic
 * needs 0.5. */
#define MARGIN 0.75

typedef struct range {
    double low, high;
} range;

/* The inner ordinates are 0, the base, and so do not widen it. */
static range range_of(const double *outer, int degree) {
    range all = {0, 0};
    for (int i = 0; i < tc_ordinate_count(degree); i++)
        all = (range){tc_min(outer[i], all.low), tc_max(outer[i], all.high)};
    return all;
}

/* Inner ordinates are linear in the outer ones of the triangle and its neighbours, so only a poor
 * shape can carry them far beyond this range. */
static range with_neighbours(const tc_column *column, uint32_t triangle, range all) {
    double base = tc_blend_base(column, triangle), outer[TC_MAX_ORDINATES];
    for (int i = 0; i < 3; i++) {
        uint32_t twin = column->mesh->twin[3 * (size_t)triangle + i];
        if (twin == TC_NONE)
            continue;
        double shift = tc_blend_outer(column, twin / 3, outer) - base;
        range other = range_of(outer, column->form->degree);
        all = (range){tc_min(other.low + shift, all.low), tc_max(other.high + shift, all.high)};
    }
    return all;
}

/* Returns true if it holds every inner ordinate. */
static bool set_box(const tc_blend *blend, range outer, double margin, const tc_fence fence[2]) {
    bool holds = true;
    for (int c = 0; c < blend->count; c++) {
        double low = tc_clamp(outer.low - margin, fence[0].inner[c], fence[1].inner[c]);
        double high = tc_clamp(outer.high + margin, fence[0].inner[c], fence[1].inner[c]);
        for (int i = 0; i < 3; i++) {
            double ordinate = blend->inner[blend->count * i + c];
            holds = holds && ordinate >= low && ordinate <= high;
        }
        blend->low[c] = tc_max(low, -DBL_MAX);
        blend->high[c] = tc_min(high, DBL_MAX);
    }
    return holds;
}

/* The least sharpness s at which a side's excess on one end of the box takes no more than the
 * reserve, or 0 if there is none. With u vanishing on the side, u o <= min(v, w) / 2s and
 * u^2 o <= (v w / s)^2 / (v^2 + w^2). So a cubic needs first / s <= reserve, and a quintic
 * 1.5 first / s + 3 second / s^2 <= reserve, for the excesses in the two rows. */
static double sharpness_for(const tc_blend *blend, int side, const double *end, double sign,
                            double reserve) {
    double first = 0, second = 0;
    for (int c = 0; c < blend->count; c++) {
        double excess = tc_max(sign * (blend->inner[blend->count * side + c] - end[c]), 0);
        *(blend->count == 1 || c == tc_prior(side) ? &first : &second) += excess;
    }
    if (first + second == 0)
        return 0;
    if (first + second >= reserve * TC_MAX_SHARPNESS)
        return TC_MAX_SHARPNESS;
    first /= reserve;
    second /= reserve;
    double least =
        blend->count == 1 ? first : 0.75 * first + sqrt(0.5625 * first * first + 3 * second);
    return tc_clamp(least, 1, TC_MAX_SHARPNESS);
}

static void drop_rounding_excess(const tc_blend *blend, double scale) {
    for (int i = 0; i < 3; i++)
        for (int c = 0; c < blend->count; c++) {
            double *ordinate = &blend->inner[blend->count * i + c];
            double kept = tc_clamp(*ordinate, blend->low[c], blend->high[c]);
            if (fabs(*ordinate - kept) <= 8 * DBL_EPSILON * scale)
                *ordinate = kept;
        }
}

void tc_confine_triangle(const tc_call *call, const tc_column *column, uint32_t triangle,
                         const tc_fence fence[2]) {
    double outer[TC_MAX_ORDINATES];
    tc_blend_outer(column, triangle, outer);
    tc_blend blend = tc_blend_of(column, triangle);
    bool plain = call->switches & TC_PLAIN_SAFEGUARDS;
    blend.sharpness[0] = blend.sharpness[1] = blend.sharpness[2] = 0;
    range near = range_of(outer, column->form->degree);
    if (set_box(&blend, near, plain ? INFINITY : MARGIN * (near.high - near.low), fence))
        return;
    double scale = near.high - near.low;
    near = with_neighbours(column, triangle, near);
    double margin = plain ? INFINITY : MARGIN * (near.high - near.low);
    set_box(&blend, near, margin, fence);
    drop_rounding_excess(&blend, scale);
    for (int i = 0; i < 3; i++)
        blend.sharpness[i] =
            tc_max(sharpness_for(&blend, i, blend.low, -1, tc_min(fence[0].reserve[i], margin)),
                   sharpness_for(&blend, i, blend.high, 1, tc_min(fence[1].reserve[i], margin)));
}

typedef struct confining {
    const tc_call *call;
    const tc_column *column;
} confining;

static bool confine_triangles(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const confining *job = context;
    const tc_fence open[2] = {tc_open_fence(-INFINITY), tc_open_fence(INFINITY)};
    for (uint32_t triangle = (uint32_t)begin; triangle < end; triangle++)
        tc_confine_triangle(job->call, job->column, triangle, open);
    return true;
}

tocher_status tc_confine_blend(tc_call *call, const tc_column *column) {
    confining job = {call, column};
    return tc_parallel(call, "patches", column->mesh->triangle_count, TC_CHUNK, confine_triangles,
                       &job);
}
