/* The polynomial part of a local fit, for TC_LANES vertices at once. For kernels only. */
#ifndef TC_LEAST_SQUARES_H
#define TC_LEAST_SQUARES_H

#include "core/wide.h"
#include "slopes/stencil.h"

#include <float.h>

/* The terms are u, v; uu, uv, vv; uuu, uuv, uvv, vvv. */
#define TC_MAX_TERMS 9

/* The loops over terms must unroll, and fold with the degree, for the sums to stay in registers. */
#define TC_FOLDED static inline __attribute__((always_inline))
#define TC_UNROLLED _Pragma("GCC unroll 16")

/* A row of padding is all zeros, its weight too. */
typedef struct tc_rows {
    uint32_t count;
    tc_wide x[TC_STENCIL_SIZE], y[TC_STENCIL_SIZE]; /* from the centre, in spacings */
    tc_wide rise[TC_STENCIL_SIZE], weight[TC_STENCIL_SIZE];
    tc_wide per_spacing;
    tc_wide per_rise; /* 1 / the largest, so that no square underflows */
    tc_wide energy;   /* the weighted sum of the squared rises, in that unit */
    /* u = along x and v = across (y - tilt x) make the weighted rows isotropic, so that a long thin
     * stencil loses no digits. */
    tc_wide along, across, tilt;
} tc_rows;

/* The normal equations as L D L'. A degree that the rows cannot support has 0 for its 1 / D. */
typedef struct tc_factors {
    tc_wide lower[TC_MAX_TERMS][TC_MAX_TERMS], inverse[TC_MAX_TERMS];
    tc_wide side[TC_MAX_TERMS]; /* the right side, divided by L */
    tc_wide per_size[4];        /* [degree]: 1 / the weighted sum of squares of its terms */
    tc_wide support;
} tc_factors;

/* The least pivot, as a share of the size of its degree's terms, for a degree to be fitted. */
#define TC_LEAST_SUPPORT 1e-7

TC_FOLDED int tc_term_count(int degree) { return degree * (degree + 3) / 2; }
TC_FOLDED int tc_term_degree(int term) { return term < 2 ? 1 : term < 5 ? 2 : 3; }
TC_FOLDED int tc_term_power(int term) { return term - tc_term_count(tc_term_degree(term) - 1); }

/* 1 / a, or 0 unless a is above `floor`. */
static inline tc_wide tc_inverse_above(tc_wide a, tc_wide floor) {
    tc_mask sound = tc_less(floor, a);
    return tc_select(sound, 1.0 / tc_select(sound, a, tc_splat(1)), tc_splat(0));
}

TC_FOLDED void tc_terms_of(const tc_rows *rows, uint32_t k, int degree, tc_wide *term) {
    tc_wide u = term[0] = rows->along * rows->x[k];
    tc_wide v = term[1] = rows->across * (rows->y[k] - rows->tilt * rows->x[k]);
    if (degree >= 2)
        term[2] = u * u, term[3] = u * v, term[4] = v * v;
    if (degree >= 3)
        term[5] = term[2] * u, term[6] = term[2] * v, term[7] = term[4] * u, term[8] = term[4] * v;
}

/* Divides by L, in place. */
TC_FOLDED void tc_divide_by_lower(const tc_factors *factors, int terms, tc_wide *vector) {
    TC_UNROLLED
    for (int i = 1; i < terms; i++) {
        TC_UNROLLED
        for (int j = 0; j < i; j++)
            vector[i] -= factors->lower[i][j] * vector[j];
    }
}

/* The matrix holds only the moments of u^(n - j) v^j, which are far fewer than its entries. */
TC_FOLDED void tc_sum_moments(const tc_rows *rows, int degree, tc_wide moment[7][7],
                              tc_wide *side) {
    int terms = tc_term_count(degree);
    TC_UNROLLED
    for (int n = 2; n <= 2 * degree; n++) {
        TC_UNROLLED
        for (int j = 0; j <= n; j++)
            moment[n][j] = tc_splat(0);
    }
    TC_UNROLLED
    for (int i = 0; i < terms; i++)
        side[i] = tc_splat(0);
    for (uint32_t k = 0; k < rows->count; k++) {
        tc_wide term[TC_MAX_TERMS];
        tc_terms_of(rows, k, degree, term);
        TC_UNROLLED
        for (int i = 0; i < terms; i++) {
            int own = tc_term_degree(i), power = tc_term_power(i);
            tc_wide weighted = rows->weight[k] * term[i];
            side[i] += weighted * rows->rise[k];
            TC_UNROLLED
            for (int other = own > 1 ? own - 1 : 1; other <= own; other++) {
                int first = tc_term_count(other - 1);
                moment[own + other][power] += weighted * term[first];
                if (power + other > own)
                    moment[own + other][power + other] += weighted * term[first + other];
            }
        }
    }
}

TC_FOLDED void tc_factorise(const tc_rows *rows, int degree, tc_factors *factors) {
    int terms = tc_term_count(degree);
    tc_wide moment[7][7], support[4] = {tc_splat(1), tc_splat(1), tc_splat(1), tc_splat(1)};
    tc_sum_moments(rows, degree, moment, factors->side);
    TC_UNROLLED
    for (int i = 0; i < terms; i++) {
        int own = tc_term_degree(i), power = tc_term_power(i);
        tc_wide scaled[TC_MAX_TERMS], pivot = moment[2 * own][2 * power];
        TC_UNROLLED
        for (int j = 0; j < i; j++) {
            scaled[j] = moment[own + tc_term_degree(j)][power + tc_term_power(j)];
            TC_UNROLLED
            for (int k = 0; k < j; k++)
                scaled[j] -= scaled[k] * factors->lower[j][k];
            factors->lower[i][j] = scaled[j] * factors->inverse[j];
            pivot -= scaled[j] * factors->lower[i][j];
        }
        tc_wide size = moment[2 * own][0] + moment[2 * own][2 * own] + DBL_MIN;
        if (power == 0)
            factors->per_size[own] = 1.0 / size;
        factors->inverse[i] = tc_inverse_above(pivot, size * 1e-13);
        support[own] = tc_wide_min(tc_wide_min(support[own], support[own - 1]),
                                   pivot * factors->per_size[own]);
    }
    tc_divide_by_lower(factors, terms, factors->side);
    TC_UNROLLED
    for (int i = 2; i < terms; i++) {
        tc_mask sound = tc_less(tc_splat(TC_LEAST_SUPPORT), support[tc_term_degree(i)]);
        factors->inverse[i] = tc_select(sound, factors->inverse[i], tc_splat(0));
    }
    factors->support = support[degree];
}

/* The rows' energy over five times the part that the polynomial leaves unexplained: about 1 for
 * noise, and huge for data that it fits, or smooth data as they grow dense. The factor could be
 * anything from 3 to 10. */
TC_FOLDED tc_wide tc_trust_in_fit(const tc_rows *rows, const tc_factors *factors, int degree) {
    int terms = tc_term_count(degree);
    tc_wide unexplained = rows->energy;
    TC_UNROLLED
    for (int i = 0; i < terms; i++) {
        tc_wide side = factors->side[i] * rows->per_rise;
        unexplained -= side * factors->inverse[i] * side;
    }
    return (rows->energy + 1e-280) /
           (5.0 * tc_wide_max(unexplained, 1e-20 * rows->energy) + 1e-300);
}

/* A curved term that the rows barely determine, as across a ship track, multiplies whatever the fit
 * cannot explain. So no pivot's share of its terms' size counts as less than 1 / trust. */
TC_FOLDED void tc_damp_weak_terms(tc_factors *factors, int degree, tc_wide trust) {
    int terms = tc_term_count(degree);
    TC_UNROLLED
    for (int i = 2; i < terms; i++)
        factors->inverse[i] =
            tc_wide_min(trust * factors->per_size[tc_term_degree(i)], factors->inverse[i]);
}

/* The derivatives at the centre, in x and y as the rows have them. */
typedef struct tc_wide_jet {
    tc_wide x, y, xx, xy, yy;
} tc_wide_jet;

/* Adds those of the polynomial. */
TC_FOLDED void tc_add_polynomial(const tc_rows *rows, const tc_factors *factors, int degree,
                                 tc_wide_jet *jet) {
    int terms = tc_term_count(degree);
    tc_wide c[TC_MAX_TERMS];
    TC_UNROLLED
    for (int i = terms - 1; i >= 0; i--) {
        c[i] = factors->side[i] * factors->inverse[i];
        TC_UNROLLED
        for (int j = i + 1; j < terms; j++)
            c[i] -= factors->lower[j][i] * c[j];
    }
    tc_wide ux = rows->along, vy = rows->across, vx = -rows->tilt * vy;
    jet->x += c[0] * ux + c[1] * vx;
    jet->y += c[1] * vy;
    if (degree >= 2) {
        jet->xx += 2.0 * (ux * (c[2] * ux + c[3] * vx) + c[4] * vx * vx);
        jet->xy += (c[3] * ux + 2.0 * c[4] * vx) * vy;
        jet->yy += 2.0 * c[4] * vy * vy;
    }
}

#endif
