/* The spline part of a local fit, for TC_LANES vertices at once. For kernels only.
 *
 * The spline is the sum of strength_k (phi(|p - p_k|) - phi(|p|)), with phi = +-r^power. Its matrix
 * K is positive definite only on strengths that are orthogonal to the polynomials. With Q a basis
 * of those, orthonormal under the rows' weights, and P = 1 - Q Q', the strengths solve (P K P + Q
 * Q') strength = P rise, which needs no pivoting and so suits vectors. */
#ifndef TC_RADIAL_H
#define TC_RADIAL_H

#include "slopes/least_squares.h"
#include "slopes/local_fit.h"

typedef struct tc_radial {
    tc_wide root[TC_STENCIL_SIZE];                /* of the weight, which scales all that follows */
    tc_wide basis[TC_STENCIL_SIZE][TC_MAX_TERMS]; /* Q, but for a factor of sqrt(1 / D) */
    tc_wide image[TC_STENCIL_SIZE][TC_MAX_TERMS]; /* K times that */
    /* The lower triangle by rows, then the right side. */
    tc_wide matrix[TC_STENCIL_SIZE * (TC_STENCIL_SIZE + 3) / 2];
    tc_wide strength[TC_STENCIL_SIZE];
} tc_radial;

/* Added to the diagonal, so that close points leave the matrix definite. */
#define TC_RADIAL_RIDGE 1e-11

static inline tc_wide *tc_radial_row(tc_radial *spline, uint32_t i) {
    return spline->matrix + i * (i + 1) / 2;
}

/* r^power from r^2, with the sign that makes K definite. */
static inline tc_wide tc_radial_power(tc_wide squared, int power) {
    tc_wide result = squared * tc_wide_sqrt(squared);
    for (; power > 3; power -= 2)
        result *= -squared;
    return result;
}

static inline void tc_radial_fill(tc_radial *spline, const tc_rows *rows, const tc_recipe *recipe) {
    tc_wide own[TC_STENCIL_SIZE];
    for (uint32_t i = 0; i < rows->count; i++) {
        tc_wide x = rows->x[i], y = rows->y[i], *row = tc_radial_row(spline, i);
        tc_wide root = spline->root[i] = tc_wide_sqrt(rows->weight[i]);
        own[i] = tc_radial_power(x * x + y * y, recipe->power) - recipe->smoothing / 2;
        for (uint32_t j = 0; j < i; j++) {
            tc_wide dx = x - rows->x[j], dy = y - rows->y[j];
            tc_wide between = tc_radial_power(dx * dx + dy * dy, recipe->power);
            row[j] = (between - own[i] - own[j]) * (root * spline->root[j]);
        }
        row[i] = (recipe->smoothing - 2.0 * own[i]) * rows->weight[i] + TC_RADIAL_RIDGE;
    }
}

TC_FOLDED void tc_radial_images(tc_radial *spline, const tc_rows *rows, const tc_factors *factors,
                                int degree) {
    int terms = tc_term_count(degree);
    for (uint32_t k = 0; k < rows->count; k++) {
        tc_wide term[TC_MAX_TERMS];
        tc_terms_of(rows, k, degree, term);
        tc_divide_by_lower(factors, terms, term);
        TC_UNROLLED
        for (int t = 0; t < terms; t++)
            spline->basis[k][t] = term[t] * spline->root[k];
    }
    for (uint32_t i = 0; i < rows->count; i++) {
        tc_wide sum[TC_MAX_TERMS] = {0};
        /* Along row i to the diagonal, then down column i. */
        for (uint32_t j = 0, at = i * (i + 1) / 2; j < rows->count; at += j < i ? 1 : j + 1, j++) {
            tc_wide entry = spline->matrix[at];
            TC_UNROLLED
            for (int t = 0; t < terms; t++)
                sum[t] += entry * spline->basis[j][t];
        }
        TC_UNROLLED
        for (int t = 0; t < terms; t++)
            spline->image[i][t] = sum[t];
    }
}

/* P K P + Q Q' is K - Q B' - B Q', with B = K Q - Q (Q' K Q + 1) / 2. */
TC_FOLDED void tc_radial_project(tc_radial *spline, uint32_t count, const tc_factors *factors,
                                 int terms) {
    tc_wide b[TC_STENCIL_SIZE][TC_MAX_TERMS];
    for (int t = 0; t < terms; t++) {
        tc_wide core[TC_MAX_TERMS] = {0};
        for (uint32_t k = 0; k < count; k++) {
            TC_UNROLLED
            for (int s = 0; s < terms; s++)
                core[s] += spline->basis[k][s] * spline->image[k][t];
        }
        TC_UNROLLED
        for (int s = 0; s < terms; s++)
            core[s] *= factors->inverse[s];
        for (uint32_t k = 0; k < count; k++) {
            tc_wide sum = spline->basis[k][t];
            TC_UNROLLED
            for (int s = 0; s < terms; s++)
                sum += spline->basis[k][s] * core[s];
            b[k][t] = (spline->image[k][t] - 0.5 * sum) * factors->inverse[t];
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        tc_wide *row = tc_radial_row(spline, i);
        for (uint32_t j = 0; j <= i; j++) {
            tc_wide one = row[j], other = tc_splat(0);
            TC_UNROLLED
            for (int t = 0; t < terms; t++) {
                one -= spline->basis[i][t] * b[j][t];
                other += b[i][t] * spline->basis[j][t];
            }
            row[j] = one - other;
        }
    }
}

/* Takes the earlier columns out of column j, in the rows from j to `last`. Four rows at a time keep
 * the sums in registers and apart; past the last row, it is done again to the same effect. */
static inline void tc_radial_reduce(tc_radial *spline, uint32_t j, uint32_t last,
                                    const tc_wide *multiple) {
    enum { BLOCK = 4 };
    for (uint32_t i = j; i <= last; i += BLOCK) {
        tc_wide *row[BLOCK], sum[BLOCK];
        TC_UNROLLED
        for (uint32_t b = 0; b < BLOCK; b++) {
            row[b] = tc_radial_row(spline, i + b < last ? i + b : last);
            sum[b] = row[b][j];
        }
        for (uint32_t k = 0; k < j; k++) {
            TC_UNROLLED
            for (int b = 0; b < BLOCK; b++)
                sum[b] -= row[b][k] * multiple[k];
        }
        TC_UNROLLED
        for (int b = 0; b < BLOCK; b++)
            row[b][j] = sum[b];
    }
}

/* By L D L', leaving L D in the matrix. The right side rides along as one more row. A row whose
 * pivot is lost to rounding is left out. */
static inline void tc_radial_solve(tc_radial *spline, uint32_t count) {
    tc_wide inverse[TC_STENCIL_SIZE], multiple[TC_STENCIL_SIZE];
    for (uint32_t j = 0; j < count; j++) {
        const tc_wide *row = tc_radial_row(spline, j);
        for (uint32_t k = 0; k < j; k++)
            multiple[k] = row[k] * inverse[k];
        tc_radial_reduce(spline, j, count, multiple);
        inverse[j] = tc_inverse_above(row[j], tc_splat(TC_RADIAL_RIDGE / 4));
    }
    tc_wide *side = tc_radial_row(spline, count);
    for (uint32_t i = count; i-- > 0;) {
        const tc_wide *row = tc_radial_row(spline, i);
        tc_wide strength = spline->strength[i] = side[i] * inverse[i];
        for (uint32_t j = 0; j < i; j++)
            side[j] -= row[j] * strength;
    }
}

static inline void tc_radial_derive(const tc_radial *spline, const tc_rows *rows, int power,
                                    tc_wide_jet *jet) {
    for (uint32_t k = 0; k < rows->count; k++) {
        tc_wide x = rows->x[k], y = rows->y[k], squared = x * x + y * y;
        tc_wide inverse = tc_inverse_above(squared, tc_splat(1e-100));
        tc_wide first = spline->strength[k] * spline->root[k] * (double)power *
                        tc_radial_power(squared, power) * inverse;
        tc_wide second = first * inverse * (double)(power - 2);
        jet->x -= first * x, jet->y -= first * y;
        jet->xx += first + second * x * x, jet->xy += second * x * y;
        jet->yy += first + second * y * y;
    }
}

/* Adds the spline's derivatives, and takes its values out of the polynomial's right side. Where the
 * polynomial has dropped a degree there is no spline. */
TC_FOLDED void tc_add_spline(const tc_rows *rows, tc_factors *factors, int degree,
                             const tc_recipe *recipe, tc_wide_jet *jet) {
    int terms = tc_term_count(degree);
    tc_radial spline;
    tc_radial_fill(&spline, rows, recipe);
    tc_radial_images(&spline, rows, factors, degree);
    tc_radial_project(&spline, rows->count, factors, terms);
    for (uint32_t k = 0; k < rows->count; k++) {
        tc_wide left = spline.root[k] * rows->rise[k];
        for (int t = 0; t < terms; t++)
            left -= spline.basis[k][t] * (factors->side[t] * factors->inverse[t]);
        tc_radial_row(&spline, rows->count)[k] = left;
    }
    tc_radial_solve(&spline, rows->count);
    tc_mask sound = tc_less(tc_splat(TC_LEAST_SUPPORT), factors->support);
    for (uint32_t k = 0; k < rows->count; k++) {
        spline.strength[k] = tc_select(sound, spline.strength[k], tc_splat(0));
        for (int t = 0; t < terms; t++)
            factors->side[t] -= spline.image[k][t] * spline.strength[k];
    }
    tc_radial_derive(&spline, rows, recipe->power, jet);
}

#endif
