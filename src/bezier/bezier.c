#include "bezier/bezier.h"

#include <string.h>

/* One round of de Casteljau's algorithm, from `degree` to one less; `to` may be `from`. */
static inline void lower_degree(const double *from, int degree, const double at[3], double *to) {
    int index = 0;
    for (int row = 0; row < degree; row++)
        for (int k = 0; k <= row; k++, index++)
            to[index] =
                at[0] * from[index] + at[1] * from[index + row + 1] + at[2] * from[index + row + 2];
}

static tc_hessian second_derivatives(const double b[6], int degree, const tc_point slope[3]) {
    double factor = degree * (degree - 1);
    double uu = factor * ((b[3] - b[1]) - (b[1] - b[0]));
    double uv = factor * ((b[4] - b[1]) - (b[2] - b[0]));
    double vv = factor * ((b[5] - b[2]) - (b[2] - b[0]));
    tc_point u = slope[1], v = slope[2];
    return (tc_hessian){uu * u.x * u.x + 2 * uv * u.x * v.x + vv * v.x * v.x,
                        uu * u.x * u.y + uv * (u.x * v.y + u.y * v.x) + vv * v.x * v.y,
                        uu * u.y * u.y + 2 * uv * u.y * v.y + vv * v.y * v.y};
}

/* Offsets from the nearest corner's value make corners and constants exact. */
static inline __attribute__((always_inline)) void evaluate(const double *ordinates, int degree,
                                                           const double at[3],
                                                           const tc_point slope[3], int order,
                                                           tc_jet *jet) {
    int count = tc_ordinate_count(degree);
    double base = at[1] > at[2] ? ordinates[count - 1 - degree] : ordinates[count - 1];
    base = at[0] > tc_max(at[1], at[2]) ? ordinates[0] : base;
    double b[TC_MAX_ORDINATES];
    for (int i = 0; i < count; i++)
        b[i] = ordinates[i] - base;
#pragma GCC unroll 4
    for (int left = degree; left > 2; left--)
        lower_degree(b, left, at, b);
    if (order >= 2)
        jet->hessian = degree >= 2 ? second_derivatives(b, degree, slope) : (tc_hessian){0};
    if (degree >= 2)
        lower_degree(b, 2, at, b);
    if (order >= 1)
        jet->gradient = tc_add(tc_scale(slope[1], degree * (b[1] - b[0])),
                               tc_scale(slope[2], degree * (b[2] - b[0])));
    jet->value = base + (at[0] * b[0] + at[1] * b[1] + at[2] * b[2]);
}

void tc_bezier_evaluate(const double *ordinates, int degree, const double at[3],
                        const tc_point slope[3], int order, tc_jet *jet) {
    /* A constant degree lets the compiler unroll the rounds into registers. */
    switch (degree) {
    case 1:
        evaluate(ordinates, 1, at, slope, order, jet);
        break;
    case 2:
        evaluate(ordinates, 2, at, slope, order, jet);
        break;
    case 3:
        evaluate(ordinates, 3, at, slope, order, jet);
        break;
    case 4:
        evaluate(ordinates, 4, at, slope, order, jet);
        break;
    case 5:
        evaluate(ordinates, 5, at, slope, order, jet);
        break;
    case 6:
        evaluate(ordinates, 6, at, slope, order, jet);
        break;
    default:
        *jet = (tc_jet){.value = ordinates[0]};
    }
}

/* The same round at the point midway between two corners, which may be one and the same. */
static inline void lower_midway(const double *from, int degree, const int ends[2], double *to) {
    int index = 0;
    for (int row = 0; row < degree; row++)
        for (int k = 0; k <= row; k++, index++) {
            double a = from[ends[0] ? index + row + ends[0] : index];
            double b = from[ends[1] ? index + row + ends[1] : index];
            to[index] = ends[0] == ends[1] ? a : 0.5 * (a + b);
        }
}

/* The ordinates over the triangle whose corners are the midway points a, b and c: the blossom at
 * each choice of them (Farin, Curves and Surfaces for CAGD, chapter 17). */
static inline __attribute__((always_inline)) void restrict_to(const double *ordinates, int degree,
                                                              const int a[2], const int b[2],
                                                              const int c[2], double *part) {
    double after_c[TC_MAX_ORDINATES], after_b[TC_MAX_ORDINATES], after_a[TC_MAX_ORDINATES];
    memcpy(after_c, ordinates, sizeof(double) * tc_ordinate_count(degree));
#pragma GCC unroll 4
    for (int k = 0; k <= degree; k++) {
        memcpy(after_b, after_c, sizeof(double) * tc_ordinate_count(degree - k));
#pragma GCC unroll 4
        for (int j = 0; j + k <= degree; j++) {
            memcpy(after_a, after_b, sizeof(double) * tc_ordinate_count(degree - k - j));
#pragma GCC unroll 3
            for (int left = degree - k - j; left > 0; left--)
                lower_midway(after_a, left, a, after_a);
            part[tc_ordinate_index(j, k)] = after_a[0];
            lower_midway(after_b, degree - k - j, b, after_b);
        }
        lower_midway(after_c, degree - k, c, after_c);
    }
}

__attribute__((flatten)) void tc_bezier_quarter(const double *ordinates, int degree,
                                                double quarters[4][TC_MAX_ORDINATES]) {
    static const int corners[4][3][2] = {{{0, 0}, {0, 1}, {2, 0}},
                                         {{0, 1}, {1, 1}, {1, 2}},
                                         {{2, 0}, {1, 2}, {2, 2}},
                                         {{1, 2}, {2, 0}, {0, 1}}};
    if (degree == 3) { /* unrolled, the quarters share their sums */
#pragma GCC unroll 4
        for (int q = 0; q < 4; q++)
            restrict_to(ordinates, 3, corners[q][0], corners[q][1], corners[q][2], quarters[q]);
        return;
    }
    for (int q = 0; q < 4; q++)
        restrict_to(ordinates, degree, corners[q][0], corners[q][1], corners[q][2], quarters[q]);
}

/* The range of the ordinates, and of the corners, which are values. */
static tc_enclosure ordinate_range(const double *ordinates, int degree) {
    int count = tc_ordinate_count(degree);
    double a = ordinates[0], b = ordinates[count - 1 - degree], c = ordinates[count - 1];
    tc_enclosure range = {a, tc_min(a, tc_min(b, c)), tc_max(a, tc_max(b, c)), a};
    for (int i = 1; i < count; i++) {
        range.low = tc_min(range.low, ordinates[i]);
        range.high = tc_max(range.high, ordinates[i]);
    }
    return range;
}

bool tc_bezier_at_least(const double *ordinates, int degree, double floor, int depth) {
    tc_enclosure range = ordinate_range(ordinates, degree);
    if (range.low >= floor)
        return true;
    if (range.least < floor || depth == 0)
        return false;
    double quarters[4][TC_MAX_ORDINATES];
    tc_bezier_quarter(ordinates, degree, quarters);
    for (int q = 0; q < 4; q++)
        if (!tc_bezier_at_least(quarters[q], degree, floor, depth - 1))
            return false;
    return true;
}

void tc_bezier_enclose(const double *ordinates, int degree, double slack, int depth,
                       tc_enclosure *enclosure) {
    tc_enclosure range = ordinate_range(ordinates, degree);
    enclosure->least = tc_min(enclosure->least, range.least);
    enclosure->greatest = tc_max(enclosure->greatest, range.greatest);
    if (depth > 0 &&
        (range.low < enclosure->least - slack || range.high > enclosure->greatest + slack)) {
        double quarters[4][TC_MAX_ORDINATES];
        tc_bezier_quarter(ordinates, degree, quarters);
        for (int q = 0; q < 4; q++)
            tc_bezier_enclose(quarters[q], degree, slack, depth - 1, enclosure);
    } else {
        enclosure->low = tc_min(enclosure->low, range.low);
        enclosure->high = tc_max(enclosure->high, range.high);
    }
}

static double multinomial(int degree, int j, int k) {
    static const double factorial[TC_MAX_DEGREE + 1] = {1, 1, 2, 6, 24, 120, 720};
    return factorial[degree] / (factorial[degree - j - k] * factorial[j] * factorial[k]);
}

void tc_bezier_multiply(const double *a, int a_degree, const double *b, int b_degree,
                        double *product) {
    int degree = a_degree + b_degree;
    memset(product, 0, sizeof(double) * tc_ordinate_count(degree));
    for (int j = 0; j <= a_degree; j++)
        for (int k = 0; j + k <= a_degree; k++)
            for (int m = 0; m <= b_degree; m++)
                for (int n = 0; m + n <= b_degree; n++)
                    product[tc_ordinate_index(j + m, k + n)] +=
                        a[tc_ordinate_index(j, k)] * b[tc_ordinate_index(m, n)] *
                        (multinomial(a_degree, j, k) * multinomial(b_degree, m, n) /
                         multinomial(degree, j + m, k + n));
}
