#include "surface/patch.h"

#include "mesh/predicates.h"

static double limit_on(const tc_limit *limit, const uint32_t vertex[3], double sign) {
    if (limit->kind == TC_CONSTANT_LIMIT)
        return limit->constant;
    if (limit->kind != TC_LOCAL_LIMIT)
        return sign * INFINITY;
    const double *local = limit->local;
    return sign * tc_max(sign * local[vertex[0]],
                         tc_max(sign * local[vertex[1]], sign * local[vertex[2]]));
}

void tc_patch_form(const tc_column *column, uint32_t triangle, tc_patch *patch) {
    const uint32_t *vertex = column->mesh->corner + 3 * (size_t)triangle;
    const tc_point *corner = patch->corner;
    patch->column = column;
    patch->triangle = triangle;
    tc_triangle_points(column->mesh, triangle, patch->corner);
    patch->area = tc_area(corner[0], corner[1], corner[2]);
    double inverse = 1 / patch->area, width = 0, height = 0;
    for (int i = 0; i < 3; i++) {
        tc_point opposite = tc_sub(corner[tc_prior(i)], corner[tc_after(i)]);
        patch->slope[i] = tc_scale(tc_left(opposite), inverse);
        width = tc_max(width, fabs(opposite.x));
        height = tc_max(height, fabs(opposite.y));
    }
    patch->thin = width * height > TC_THIN * patch->area;
    patch->low = limit_on(&column->lower, vertex, -1);
    patch->high = limit_on(&column->upper, vertex, 1);
    column->form->fill(patch);
}

tc_point tc_patch_point(const tc_patch *patch, const double at[3]) {
    const tc_point *corner = patch->corner;
    int i = at[1] > at[2] ? 1 : 2;
    i = at[0] > at[i] ? 0 : i;
    int j = tc_after(i), k = tc_prior(i);
    return tc_add(corner[i], tc_add(tc_scale(tc_sub(corner[j], corner[i]), at[j]),
                                    tc_scale(tc_sub(corner[k], corner[i]), at[k])));
}

int tc_patch_project(const tc_patch *patch, tc_point p, const bool sides[3], double at[3]) {
    /* Each axis counts in its own tolerance, as it does when p is found to be inside. */
    tc_point tolerance = patch->column->mesh->tolerance;
    double stretch = tolerance.x / tolerance.y, least = INFINITY;
    int nearest = 0;
    at[0] = 1;
    at[1] = at[2] = 0;
    for (int i = 0; i < 3; i++) {
        int j = tc_after(i);
        tc_point side = tc_sub(patch->corner[j], patch->corner[i]);
        tc_point offset = tc_sub(p, patch->corner[i]);
        side.y *= stretch;
        offset.y *= stretch;
        double share = tc_clamp(tc_dot(offset, side) / tc_dot(side, side), 0, 1);
        tc_point miss = tc_sub(offset, tc_scale(side, share));
        if (sides[i] && tc_dot(miss, miss) < least) {
            nearest = i;
            least = tc_dot(miss, miss);
            at[i] = 1 - share;
            at[j] = share;
            at[tc_prior(i)] = 0;
        }
    }
    return nearest;
}

void tc_patch_barycentrics(const tc_patch *patch, tc_point p, double at[3]) {
    const tc_point *corner = patch->corner;
    for (int i = 0; i < 3; i++) {
        tc_point a = corner[tc_after(i)], b = corner[tc_prior(i)];
        at[i] = patch->thin ? tc_exact_area(p, a, b) : tc_cross(tc_sub(a, p), tc_sub(b, p));
    }
    if (!(at[0] >= 0 && at[1] >= 0 && at[2] >= 0)) {
        /* Clamping a sliver's barycentrics could move p far along it. */
        tc_patch_project(patch, p, (const bool[3]){true, true, true}, at);
        return;
    }
    double sum = at[0] + at[1] + at[2];
    for (int i = 0; i < 3; i++)
        at[i] /= sum;
}

/* lower + (upper - lower) u, by the product rule. */
static void stretch_over_band(const tc_column *column, tc_point p, int order, tc_jet *u) {
    tc_jet low = {0}, high = {0};
    tc_limit_jet(&column->lower, p, order, &low);
    tc_limit_jet(&column->upper, p, order, &high);
    double width = high.value - low.value, t = u->value;
    tc_point widening = tc_sub(high.gradient, low.gradient);
    if (order >= 2) {
        tc_hessian *h = &u->hessian, a = low.hessian, b = high.hessian;
        tc_point g = u->gradient;
        h->xx = a.xx + t * (b.xx - a.xx) + 2 * widening.x * g.x + width * h->xx;
        h->xy = a.xy + t * (b.xy - a.xy) + widening.x * g.y + widening.y * g.x + width * h->xy;
        h->yy = a.yy + t * (b.yy - a.yy) + 2 * widening.y * g.y + width * h->yy;
    }
    if (order >= 1)
        u->gradient =
            tc_add(low.gradient, tc_add(tc_scale(widening, t), tc_scale(u->gradient, width)));
    u->value = low.value + width * t;
}

void tc_limit_jet(const tc_limit *limit, tc_point p, int order, tc_jet *jet) {
    if (limit->kind == TC_POLYNOMIAL_LIMIT)
        tc_polynomial_evaluate(&limit->polynomial, p, order, jet);
    else
        *jet = (tc_jet){.value = limit->constant};
}

void tc_limit_ordinates(const tc_limit *limit, const tc_point corner[3], int degree,
                        double *ordinates) {
    if (limit->kind == TC_POLYNOMIAL_LIMIT)
        tc_polynomial_ordinates(&limit->polynomial, corner, degree, ordinates);
    else
        for (int i = 0; i < tc_ordinate_count(degree); i++)
            ordinates[i] = limit->constant;
}

void tc_jet_at_vertex(const tc_column *column, uint32_t vertex, tc_jet *jet) {
    *jet = (tc_jet){.value = column->value[vertex]};
    if (column->gradient)
        jet->gradient = column->gradient[vertex];
    if (column->hessian)
        jet->hessian = column->hessian[vertex];
    if (column->banded)
        stretch_over_band(column, column->mesh->point[vertex], 2, jet);
}

/* Rounding in a sliver's ordinates swamps the derivatives across it; at its corners they are
 * known. */
static void restore_corner(const tc_patch *patch, const double at[3], tc_jet *jet) {
    const tc_column *column = patch->column;
    for (int i = 0; i < 3; i++) {
        if (at[tc_after(i)] != 0 || at[tc_prior(i)] != 0)
            continue;
        uint32_t vertex = column->mesh->corner[3 * (size_t)patch->triangle + i];
        if (column->gradient)
            jet->gradient = column->gradient[vertex];
        if (column->hessian)
            jet->hessian = column->hessian[vertex];
    }
}

void tc_patch_evaluate(const tc_patch *patch, const double at[3], int order, tc_jet *jet) {
    patch->column->form->evaluate(patch, at, order, jet);
    if (order >= 1 && patch->thin)
        restore_corner(patch, at, jet);
    if (patch->column->banded)
        stretch_over_band(patch->column, tc_patch_point(patch, at), order, jet);
}
