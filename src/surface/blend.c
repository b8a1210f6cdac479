/* Forming and evaluating blends.
 *
 * The sum is taken as the mean patch plus weighted differences from it. These are multiples of the
 * inner Bernstein polynomials, the *bubbles*, which vanish at a corner faster than the weights'
 * derivatives grow, so nothing large cancels there. */
#include "surface/blend.h"

/* Nearer to a corner than this, the mean patch is the surface. */
#define AT_CORNER 1e-30

static inline double outer_ordinates(const tc_column *column, uint32_t triangle,
                                     const tc_point corner[3], int degree, double *ordinates) {
    double base = tc_blend_base(column, triangle);
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        tc_jet jet = tc_vertex_jet(column, column->mesh->corner[3 * (size_t)triangle + i]);
        jet.value -= base;
        tc_corner_ordinates(degree, corner, i, &jet, ordinates);
        ordinates[tc_inner_index(degree, i)] = 0;
    }
    return base;
}

double tc_blend_outer(const tc_column *column, uint32_t triangle, double *ordinates) {
    tc_point corner[3];
    tc_triangle_points(column->mesh, triangle, corner);
    return column->form->degree == 3 ? outer_ordinates(column, triangle, corner, 3, ordinates)
                                     : outer_ordinates(column, triangle, corner, 5, ordinates);
}

static void set_excess_apart(tc_patch *patch, const tc_blend *blend) {
    for (int i = 0; i < 3; i++) {
        patch->extra[TC_BLEND_SHARPNESS + i] = tc_clamp(blend->sharpness[i], 1, TC_MAX_SHARPNESS);
        for (int c = 0; c < blend->count; c++) {
            double whole = patch->piece[1][3 * i + c];
            double kept =
                blend->sharpness[i] >= 1 ? tc_clamp(whole, blend->low[c], blend->high[c]) : whole;
            patch->piece[1][3 * i + c] = kept;
            patch->piece[2][3 * i + c] = whole - kept;
        }
    }
}

static inline void fill(tc_patch *patch, int degree, int power) {
    const int count = tc_inner_count(degree);
    tc_blend blend = tc_blend_of(patch->column, patch->triangle);
    double *own = patch->piece[1];
    patch->extra[TC_BLEND_BASE] =
        outer_ordinates(patch->column, patch->triangle, patch->corner, degree, patch->piece[0]);
    patch->extra[TC_BLEND_POWER] = power;
    for (int i = 0; i < 3; i++)
        for (int c = 0; c < count; c++)
            own[3 * i + c] = blend.inner[count * i + c];
    bool confined = tc_max(blend.sharpness[0], tc_max(blend.sharpness[1], blend.sharpness[2])) >= 1;
    patch->extra[TC_BLEND_CONFINED] = confined;
    if (confined)
        set_excess_apart(patch, &blend);
    for (int c = 0; c < count; c++) {
        double mean = (own[c] + own[3 + c] + own[6 + c]) * (1.0 / 3);
        patch->piece[0][tc_inner_index(degree, c)] = mean;
        for (int i = 0; i < 3; i++)
            own[3 * i + c] -= mean;
    }
}

/* ---- Values alone ---------------------------------------------------------------------------- */

static inline double cubic_value(const double *b, double u, double v, double w) {
    return u * u * (u * b[0] + 3 * (v * b[1] + w * b[2])) +
           v * v * (v * b[6] + 3 * (u * b[3] + w * b[7])) +
           w * w * (w * b[9] + 3 * (u * b[5] + v * b[8])) + 6 * u * v * w * b[4];
}

/* The six terms nearest to the corner whose barycentric is u. */
static inline double quintic_corner(double u, double v, double w, double b00, double b10,
                                    double b01, double b20, double b11, double b02) {
    return u * u * u *
           (u * (u * b00 + 5 * (v * b10 + w * b01)) +
            10 * (v * (v * b20 + 2 * w * b11) + w * w * b02));
}

static inline double quintic_value(const double *b, double u, double v, double w) {
    return quintic_corner(u, v, w, b[0], b[1], b[2], b[3], b[4], b[5]) +
           quintic_corner(v, u, w, b[15], b[10], b[16], b[6], b[11], b[17]) +
           quintic_corner(w, u, v, b[20], b[14], b[19], b[9], b[13], b[18]) +
           30 * u * v * w * (v * w * b[12] + w * u * b[8] + u * v * b[7]);
}

/* A sum of bubbles, without their common factor 6uvw or 30uvw. */
static inline double reduced_bubbles(int degree, const double *inner, const double p[3]) {
    return degree == 3 ? inner[0] : inner[0] * p[1] + inner[1] * p[2] + inner[2] * p[0];
}

static inline double value_of(const tc_patch *patch, const double at[3], int degree, int power) {
    double u = at[0], v = at[1], w = at[2];
    double mean = degree == 3 ? cubic_value(patch->piece[0], u, v, w)
                              : quintic_value(patch->piece[0], u, v, w);
    const double p[3] = {u * v, v * w, w * u};
    if (p[0] + p[1] + p[2] < AT_CORNER)
        return patch->extra[TC_BLEND_BASE] + mean;
    double sum = 0, total = 0;
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        double weight = power == 2 ? p[i] * p[i] : p[i];
        sum += weight * reduced_bubbles(degree, patch->piece[1] + 3 * i, p);
        total += weight;
    }
    sum /= total;
    if (patch->extra[TC_BLEND_CONFINED] != 0)
        for (int i = 0; i < 3; i++) {
            double sharpness = patch->extra[TC_BLEND_SHARPNESS + i], own = p[i] * p[i];
            double next = sharpness * p[tc_after(i)], prior = sharpness * p[tc_prior(i)];
            sum += own / (own + next * next + prior * prior) *
                   reduced_bubbles(degree, patch->piece[2] + 3 * i, p);
        }
    return patch->extra[TC_BLEND_BASE] + (mean + (degree == 3 ? 6 : 30) * p[0] * w * sum);
}

/* ---- With derivatives ------------------------------------------------------------------------ */

/* a + k b */
static inline tc_jet plus(tc_jet a, double k, tc_jet b) {
    return (tc_jet){a.value + k * b.value,
                    tc_add(a.gradient, tc_scale(b.gradient, k)),
                    {a.hessian.xx + k * b.hessian.xx, a.hessian.xy + k * b.hessian.xy,
                     a.hessian.yy + k * b.hessian.yy}};
}

static inline tc_jet product(tc_jet a, tc_jet b) {
    tc_point g = a.gradient, h = b.gradient;
    return (tc_jet){a.value * b.value,
                    tc_add(tc_scale(g, b.value), tc_scale(h, a.value)),
                    {a.hessian.xx * b.value + 2 * g.x * h.x + a.value * b.hessian.xx,
                     a.hessian.xy * b.value + g.x * h.y + g.y * h.x + a.value * b.hessian.xy,
                     a.hessian.yy * b.value + 2 * g.y * h.y + a.value * b.hessian.yy}};
}

static inline tc_jet quotient(tc_jet a, tc_jet b) {
    double inverse = 1 / b.value, q = a.value * inverse;
    tc_point h = b.gradient, g = tc_scale(tc_sub(a.gradient, tc_scale(h, q)), inverse);
    return (tc_jet){q,
                    g,
                    {(a.hessian.xx - 2 * g.x * h.x - q * b.hessian.xx) * inverse,
                     (a.hessian.xy - g.x * h.y - g.y * h.x - q * b.hessian.xy) * inverse,
                     (a.hessian.yy - 2 * g.y * h.y - q * b.hessian.yy) * inverse}};
}

static tc_jet reduced_bubble_jet(int degree, const double *inner, const tc_jet p[3]) {
    tc_jet sum = {.value = degree == 3 ? inner[0] : 0};
    for (int c = 0; degree == 5 && c < 3; c++)
        sum = plus(sum, inner[c], p[tc_after(c)]);
    return sum;
}

/* What the weighted differences add to the mean patch, without the bubbles' common factor. */
static tc_jet weighted_differences(const tc_patch *patch, const tc_jet p[3], int degree) {
    tc_jet square[3], sum = {0}, total = {0};
    for (int i = 0; i < 3; i++) {
        square[i] = product(p[i], p[i]);
        tc_jet weight = patch->extra[TC_BLEND_POWER] == 2 ? square[i] : p[i];
        sum = plus(sum, 1, product(weight, reduced_bubble_jet(degree, patch->piece[1] + 3 * i, p)));
        total = plus(total, 1, weight);
    }
    sum = quotient(sum, total);
    for (int i = 0; patch->extra[TC_BLEND_CONFINED] != 0 && i < 3; i++) {
        double sharpness = patch->extra[TC_BLEND_SHARPNESS + i];
        tc_jet others = plus(square[tc_after(i)], 1, square[tc_prior(i)]);
        tc_jet weight = quotient(square[i], plus(square[i], sharpness * sharpness, others));
        sum = plus(sum, 1, product(weight, reduced_bubble_jet(degree, patch->piece[2] + 3 * i, p)));
    }
    return sum;
}

static void derive(const tc_patch *patch, const double at[3], int order, tc_jet *jet) {
    int degree = patch->column->form->degree;
    tc_jet mean = {0}, share[3], p[3];
    tc_bezier_evaluate(patch->piece[0], degree, at, patch->slope, order, &mean);
    for (int i = 0; i < 3; i++)
        share[i] = (tc_jet){.value = at[i], .gradient = patch->slope[i]};
    for (int i = 0; i < 3; i++)
        p[i] = product(share[i], share[tc_after(i)]);
    if (p[0].value + p[1].value + p[2].value >= AT_CORNER)
        mean = plus(mean, degree == 3 ? 6 : 30,
                    product(product(p[0], share[2]), weighted_differences(patch, p, degree)));
    jet->gradient = mean.gradient;
    if (order == 2)
        jet->hessian = mean.hessian;
}

#define DEFINE_FORM(form, title, n, k)                                                             \
    static void fill_##n##_##k(tc_patch *patch) { fill(patch, n, k); }                             \
    static void evaluate_##n##_##k(const tc_patch *patch, const double at[3], int order,           \
                                   tc_jet *jet) {                                                  \
        jet->value = value_of(patch, at, n, k);                                                    \
        if (order > 0)                                                                             \
            derive(patch, at, order, jet);                                                         \
    }                                                                                              \
    const tc_form form = {.name = (title),                                                         \
                          .degree = (n),                                                           \
                          .pieces = 1,                                                             \
                          .width = (n) == 3 ? 8 : 18,                                              \
                          .uses_gradient = true,                                                   \
                          .uses_hessian = (n) == 5,                                                \
                          .fill = fill_##n##_##k,                                                  \
                          .evaluate = evaluate_##n##_##k,                                          \
                          .enclose = tc_enclose_blend}

DEFINE_FORM(tc_blend_cubic_form, "blend-cubic", 3, 2);
DEFINE_FORM(tc_blend_linear_weight_form, "blend-linear-weight", 3, 1);
DEFINE_FORM(tc_blend_quintic_form, "blend-quintic", 5, 2);
