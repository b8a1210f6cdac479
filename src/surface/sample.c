#include "surface/sample.h"

#include "surface/field.h"

tocher_status tc_check_fields(tc_call *call, const tocher_field *fields, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!tocher_field_name(fields[i]))
            return tc_fail(call, TOCHER_BAD_OPTION, "%d is not a field", (int)fields[i]);
    return TOCHER_OK;
}

void tc_sampler_start(tc_sampler *sampler, const tc_call *call, const tocher_surface *surface,
                      size_t column, const tc_locator *locator, const tocher_field *fields,
                      size_t field_count) {
    sampler->surface = surface;
    sampler->column = &surface->column[column];
    sampler->locator = locator;
    sampler->fields = fields;
    sampler->field_count = field_count;
    sampler->guard = !(call->switches & TC_NO_GUARD);
    sampler->patch.triangle = TC_NONE;
    sampler->order = 0;
    for (size_t i = 0; i < field_count; i++)
        if (tc_field_order(fields[i]) > sampler->order)
            sampler->order = tc_field_order(fields[i]);
}

bool tc_kernels_serve(const tc_sampler *sampler) {
    const tc_column *column = sampler->column;
    return sampler->order == 0 && sampler->field_count == 1 &&
           (column->form == &tc_split_cubic_form || column->form == &tc_linear_form) &&
           column->lower.kind != TC_POLYNOMIAL_LIMIT && column->upper.kind != TC_POLYNOMIAL_LIMIT;
}

/* A limit at p, given what it is there if it is not a polynomial. */
static tc_jet limit_at(const tc_limit *limit, tc_point p, int order, double otherwise) {
    tc_jet jet = {.value = otherwise};
    if (limit->kind == TC_POLYNOMIAL_LIMIT)
        tc_limit_jet(limit, p, order, &jet);
    return jet;
}

static const tc_patch *patch_of(tc_sampler *sampler, uint32_t triangle) {
    if (sampler->patch.triangle != triangle)
        tc_patch_form(sampler->column, triangle, &sampler->patch);
    return &sampler->patch;
}

/* For a triangle, its patch is formed and `at` holds p's barycentrics. */
static void sample_domain(const tc_sampler *sampler, uint32_t location, tc_point p,
                          const double at[3], int order, tc_jet *jet) {
    const tc_column *column = sampler->column;
    if (!tc_is_triangle(location))
        tc_jet_at_vertex(column, location & ~TC_LONE, jet);
    else if (column->form == &tc_nearest_form)
        tc_jet_at_vertex(column, tc_nearest_vertex(sampler->locator, p, location), jet);
    else
        tc_patch_evaluate(&sampler->patch, at, order, jet);
}

/* The last few ulps, so that `value >= lower` holds in floating point. */
static void guard(const tc_sampler *sampler, uint32_t location, tc_point p, tc_jet *jet) {
    const tc_column *column = sampler->column;
    bool on_patch = tc_is_triangle(location) && column->form != &tc_nearest_form;
    double low = limit_at(&column->lower, p, 0, on_patch ? sampler->patch.low : -INFINITY).value;
    double high = limit_at(&column->upper, p, 0, on_patch ? sampler->patch.high : INFINITY).value;
    jet->value = tc_clamp(jet->value, low, high);
}

/* A triangle's local limit jumps from one to the next, so outside it is the vertices' limits that
 * are blended, widened to hold the outline's own value. `sign` is -1 for the lower one. */
static double limit_beyond(const tc_sampler *sampler, const tc_limit *limit, uint32_t location,
                           const double at[3], double value, double sign) {
    if (limit->kind != TC_LOCAL_LIMIT)
        return limit->kind == TC_CONSTANT_LIMIT ? limit->constant : sign * INFINITY;
    if (!tc_is_triangle(location))
        return value;
    const uint32_t *vertex = sampler->column->mesh->corner + 3 * (size_t)location;
    double blend = 0;
    for (int i = 0; i < 3; i++)
        blend += at[i] * limit->local[vertex[i]];
    blend = tc_clamp(blend, sampler->patch.low, sampler->patch.high);
    return sign * tc_max(sign * blend, sign * value);
}

/* Carries the jet at the outline out by `offset`. Beside a side, the point of the outline slides
 * along `tangent` as the query moves, and the derivatives follow that, up to the second. */
static void extend(tc_outside outside, tc_point offset, tc_point tangent, tc_jet *jet) {
    tc_point t = tangent, n = tc_left(t);
    tc_hessian h = jet->hessian;
    tc_point turn = {h.xx * t.x + h.xy * t.y, h.xy * t.x + h.yy * t.y};
    double along = tc_dot(turn, t), across = 0;
    if (outside == TC_OUTSIDE_LINEAR) {
        jet->value += tc_dot(jet->gradient, offset);
        jet->gradient = tc_add(jet->gradient, tc_scale(t, tc_dot(turn, offset)));
        across = tc_dot(turn, n);
    } else {
        jet->gradient = tc_scale(t, tc_dot(jet->gradient, t));
    }
    jet->hessian = (tc_hessian){along * t.x * t.x + 2 * across * t.x * n.x,
                                along * t.x * t.y + across * (t.x * n.y + t.y * n.x),
                                along * t.y * t.y + 2 * across * t.y * n.y};
}

/* The barycentrics of a point of the outline, exactly on its side: rounding could put it across a
 * sliver, where the slope is quite different. Returns the side's tangent, or 0 at a corner. */
static tc_point place_on_outline(const tc_patch *patch, tc_point p, double at[3]) {
    const uint32_t *twin = patch->column->mesh->twin + 3 * (size_t)patch->triangle;
    bool sides[3] = {twin[0] == TC_NONE, twin[1] == TC_NONE, twin[2] == TC_NONE};
    int i = tc_patch_project(patch, p, sides, at);
    tc_point side = tc_sub(patch->corner[tc_after(i)], patch->corner[i]);
    return tc_scale(side, at[i] == 0 || at[i] == 1 ? 0 : 1 / tc_length(side));
}

static void sample_beyond(tc_sampler *sampler, tc_point p, tc_jet *jet) {
    const tc_column *column = sampler->column;
    tc_point nearest, tangent = {0, 0};
    double at[3] = {0};
    uint32_t location = tc_nearest_on_outline(sampler->locator, p, &nearest);
    if (tc_is_triangle(location))
        tangent = place_on_outline(patch_of(sampler, location), nearest, at);
    sample_domain(sampler, location, nearest, at, 2, jet);
    guard(sampler, location, nearest, jet);
    tc_jet low = limit_at(&column->lower, p, 2,
                          limit_beyond(sampler, &column->lower, location, at, jet->value, -1));
    tc_jet high = limit_at(&column->upper, p, 2,
                           limit_beyond(sampler, &column->upper, location, at, jet->value, 1));
    extend(sampler->surface->outside, tc_sub(p, nearest), tangent, jet);
    if (jet->value > high.value)
        *jet = high;
    if (jet->value < low.value)
        *jet = low;
}

void tc_sample(tc_sampler *sampler, uint32_t location, tc_point p, double *results) {
    const tocher_surface *surface = sampler->surface;
    tc_jet jet = {0};
    if (location != TC_NONE) {
        double at[3] = {0};
        if (tc_is_triangle(location))
            tc_patch_barycentrics(patch_of(sampler, location), p, at);
        sample_domain(sampler, location, p, at, sampler->order, &jet);
        if (sampler->guard && tc_is_bounded(sampler->column))
            guard(sampler, location, p, &jet);
    } else if (surface->outside != TC_OUTSIDE_FILL && isfinite(p.x) && isfinite(p.y)) {
        sample_beyond(sampler, p, &jet);
    } else {
        for (size_t i = 0; i < sampler->field_count; i++)
            results[i] = sampler->fields[i] == TOCHER_VALUE ? surface->fill_value : NAN;
        return;
    }
    for (size_t i = 0; i < sampler->field_count; i++)
        results[i] =
            sampler->fields[i] == TOCHER_VALUE
                ? jet.value
                : tc_field_of(&jet, sampler->column->mesh->frame.scale, sampler->fields[i]);
}
