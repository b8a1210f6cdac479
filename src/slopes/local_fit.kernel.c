/* Local fits, one vertex to a lane. */
#include "slopes/local_fit.h"
#include "slopes/radial.h"

/* A vector costs what its longest stencil does, so those of like length go together. The order is
 * padded to whole vectors by repeating the last. */
static void order_by_length(const tc_stencil *stencil, size_t count, uint8_t *order) {
    uint8_t start[TC_STENCIL_SIZE + 2] = {0};
    for (size_t k = 0; k < count; k++)
        start[stencil[k].count + 1]++;
    for (int length = 0; length < TC_STENCIL_SIZE; length++)
        start[length + 1] += start[length];
    for (size_t k = 0; k < count; k++)
        order[start[stencil[k].count]++] = (uint8_t)k;
    for (size_t k = count; k % TC_LANES != 0; k++)
        order[k] = order[k - 1];
}

/* Returns the greatest squared distance. */
static tc_wide load_rows(const tc_point *point, const double *value, const tc_stencil *stencil,
                         const uint8_t *order, tc_rows *rows) {
    const tc_stencil *own[TC_LANES];
    uint32_t index[TC_LANES];
    for (size_t lane = 0; lane < TC_LANES; lane++) {
        own[lane] = &stencil[order[lane]];
        index[lane] = own[lane]->centre;
    }
    uint32_t count = rows->count = own[TC_LANES - 1]->count;
    tc_wide x, y, z = tc_gather(value, index, 1), farthest = tc_splat(DBL_MIN), highest = farthest;
    tc_gather_pairs((const double *)point, index, &x, &y);
    for (uint32_t k = 0; k < count; k++) {
        TC_UNROLLED
        for (size_t lane = 0; lane < TC_LANES; lane++)
            index[lane] = own[lane]->vertex[k];
        tc_wide dx, dy;
        tc_gather_pairs((const double *)point, index, &dx, &dy);
        rows->x[k] = dx -= x, rows->y[k] = dy -= y;
        rows->rise[k] = tc_gather(value, index, 1) - z;
        farthest = tc_wide_max(farthest, dx * dx + dy * dy);
        highest = tc_wide_max(highest, tc_wide_abs(rows->rise[k]));
    }
    rows->per_rise = 1.0 / highest;
    return farthest;
}

/* The spacing is the baseline that the neighbours give a slope in their worst direction, from the
 * lesser eigenvalue of the sum of p p' / |p|^4. So it is the gap between ship tracks, not the step
 * along one, and neither a close pair nor a long edge of the hull sways it. */
static void measure_spacing(tc_rows *rows, tc_wide farthest) {
    tc_wide unit = 1.0 / tc_wide_sqrt(farthest), xx = tc_splat(0), xy = xx, yy = xx;
    for (uint32_t k = 0; k < rows->count; k++) {
        tc_wide x = rows->x[k] * unit, y = rows->y[k] * unit;
        tc_wide inverse = 1.0 / (x * x + y * y + 4e-4);
        x *= inverse, y *= inverse;
        xx += x * x, xy += x * y, yy += y * y;
    }
    tc_wide lesser = (xx * yy - xy * xy) / (xx + yy + DBL_MIN);
    rows->per_spacing = unit * tc_wide_sqrt(tc_wide_max(lesser * 0.4, tc_splat(1)));
}

/* A squared residual counts (1 + distance^2)^-5 times: a little more steeply than a cubic's error
 * grows, yet with no special trust in a neighbour that is very close. */
static void weigh_rows(tc_rows *rows) {
    tc_wide zero = tc_splat(0), xx = zero, xy = zero, yy = zero, energy = zero;
    for (uint32_t k = 0; k < rows->count; k++) {
        tc_wide x = rows->x[k] *= rows->per_spacing, y = rows->y[k] *= rows->per_spacing;
        tc_wide squared = x * x + y * y, near = 1.0 / (1.0 + squared), nearer = near * near;
        tc_wide weight = tc_select(tc_less(zero, squared), nearer * nearer * near, zero);
        rows->weight[k] = weight;
        xx += weight * x * x, xy += weight * x * y, yy += weight * y * y;
        tc_wide rise = rows->rise[k] * rows->per_rise;
        energy += weight * rise * rise;
    }
    rows->energy = energy;
    tc_wide tiny = tc_splat(1e-200), inverse = tc_inverse_above(xx, tiny);
    rows->tilt = xy * inverse;
    rows->along = tc_wide_sqrt(inverse);
    rows->across =
        tc_wide_sqrt(tc_inverse_above(tc_wide_max(yy - rows->tilt * xy, 1e-14 * yy), tiny));
}

typedef struct wide_fit {
    tc_wide_jet jet;
    tc_wide support, trust;
} wide_fit;

TC_FOLDED void fit_rows(const tc_rows *rows, int degree, const tc_recipe *recipe, wide_fit *fit) {
    tc_factors factors;
    tc_factorise(rows, degree, &factors);
    fit->support = factors.support;
    fit->trust = tc_trust_in_fit(rows, &factors, degree);
    if (recipe->power)
        tc_add_spline(rows, &factors, degree, recipe, &fit->jet);
    else
        tc_damp_weak_terms(&factors, degree, fit->trust);
    tc_add_polynomial(rows, &factors, degree, &fit->jet);
}

static void store_fits(const wide_fit *wide, tc_wide unit, const uint8_t *order,
                       tc_local_fit *fit) {
    const tc_wide_jet *jet = &wide->jet;
    double x[TC_LANES], y[TC_LANES], xx[TC_LANES], xy[TC_LANES], yy[TC_LANES];
    double support[TC_LANES], trust[TC_LANES];
    tc_store(x, jet->x * unit), tc_store(y, jet->y * unit);
    tc_store(xx, jet->xx * unit * unit), tc_store(xy, jet->xy * unit * unit);
    tc_store(yy, jet->yy * unit * unit);
    tc_store(support, wide->support), tc_store(trust, wide->trust);
    for (size_t k = 0; k < TC_LANES; k++)
        fit[order[k]] = (tc_local_fit){{x[k], y[k]}, {xx[k], xy[k], yy[k]}, support[k], trust[k]};
}

void TC_KERNEL(tc_fit_stencils)(const tc_point *point, const double *value, const tc_recipe *recipe,
                                const tc_stencil *stencil, size_t count, tc_local_fit *fit) {
    uint8_t order[TC_STENCIL_BATCH] = {0};
    order_by_length(stencil, count, order);
    for (size_t first = 0; first < count; first += TC_LANES) {
        tc_rows rows;
        measure_spacing(&rows, load_rows(point, value, stencil, order + first, &rows));
        weigh_rows(&rows);
        wide_fit wide = {0};
        if (recipe->degree == 3)
            fit_rows(&rows, 3, recipe, &wide);
        else if (recipe->degree == 2)
            fit_rows(&rows, 2, recipe, &wide);
        else
            fit_rows(&rows, 1, recipe, &wide);
        store_fits(&wide, rows.per_spacing, order + first, fit);
    }
}
