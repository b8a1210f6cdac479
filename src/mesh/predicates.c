/* Exact arithmetic on expansions: sums of doubles that do not overlap, smallest first, without
 * zeros (Shewchuk 1997). Short numbers, as on a grid, make short expansions and cost little. */
#include "mesh/predicates.h"

#include <float.h>

#if FLT_EVAL_METHOD == 2 || defined(__FAST_MATH__)
#error "the predicates need every operation rounded to double: use SSE2 and no -ffast-math"
#endif

/* The most terms in a difference, in a sum of two products of those, and in a product of those. */
enum { LINEAR = 2, QUADRATIC = 16, QUARTIC = 512 };

typedef struct difference {
    int length;
    double term[LINEAR];
} difference;

static inline int append(double *terms, int length, double term) {
    terms[length] = term;
    return length + (term != 0);
}

static inline double sum_error(double a, double b, double sum) {
    double b_part = sum - a;
    return (a - (sum - b_part)) + (b - b_part);
}

static inline double product_error(double a, double b, double product) {
#if defined(FP_FAST_FMA)
    return fma(a, b, -product);
#else
    const double splitter = 0x1p27 + 1;
    double a_big = splitter * a, a_high = a_big - (a_big - a), a_low = a - a_high;
    double b_big = splitter * b, b_high = b_big - (b_big - b), b_low = b - b_high;
    return a_low * b_low - (product - a_high * b_high - a_low * b_high - a_high * b_low);
#endif
}

static inline difference subtract(double a, double b) {
    difference d = {0, {0, 0}};
    d.length = append(d.term, 0, sum_error(a, -b, a - b));
    d.length = append(d.term, d.length, a - b);
    return d;
}

static inline difference negated(difference d) {
    return (difference){d.length, {-d.term[0], -d.term[1]}};
}

/* Adds f to e, which has room for both, and returns the new length. */
static int add(double *e, int e_length, const double *f, int f_length) {
    if (f_length == 0)
        return e_length;
    int total = e_length + f_length;
    for (int i = e_length, j = f_length; j > 0;) {
        int at = i + j - 1;
        e[at] = i > 0 && fabs(e[i - 1]) > fabs(f[j - 1]) ? e[--i] : f[--j];
    }
    int length = 0;
    double carry = e[0];
    for (int i = 1; i < total; i++) {
        double term = e[i], sum = carry + term;
        length = append(e, length, sum_error(carry, term, sum));
        carry = sum;
    }
    return append(e, length, carry);
}

static int scale(const double *e, int e_length, double k, double *result) {
    int length = 0;
    double carry = 0;
    for (int i = 0; i < e_length; i++) {
        double product = e[i] * k, low = product_error(e[i], k, product), middle = carry + low;
        length = append(result, length, sum_error(carry, low, middle));
        carry = product + middle;
        length = append(result, length, sum_error(product, middle, carry));
    }
    return append(result, length, carry);
}

static int add_product(double *sum, int length, const double *e, int e_length, const double *f,
                       int f_length) {
    double part[2 * QUADRATIC + 1];
    for (int i = 0; i < f_length; i++)
        length = add(sum, length, part, scale(e, e_length, f[i], part));
    return length;
}

/* a b + c d */
static int two_products(difference a, difference b, difference c, difference d, double *sum) {
    int length = add_product(sum, 0, a.term, a.length, b.term, b.length);
    return add_product(sum, length, c.term, c.length, d.term, d.length);
}

double tc_exact_area(tc_point a, tc_point b, tc_point c) {
    double terms[QUADRATIC], area = 0;
    int length = two_products(subtract(b.x, a.x), subtract(c.y, a.y), subtract(a.y, b.y),
                              subtract(c.x, a.x), terms);
    for (int i = 0; i < length; i++)
        area += terms[i];
    return area;
}

/* Has the sign of p[3]'s height above the plane through the others, all lifted to a paraboloid. */
static double exact_height(const tc_point p[4]) {
    difference x[3], y[3];
    for (int i = 0; i < 3; i++) {
        x[i] = subtract(p[i + 1].x, p[0].x);
        y[i] = subtract(p[i + 1].y, p[0].y);
    }
    double sum[3 * QUARTIC], lift[QUADRATIC], cross[QUADRATIC];
    int length = 0;
    for (int i = 0; i < 3; i++) {
        int j = tc_after(i), k = tc_prior(i);
        int lift_length = two_products(x[i], x[i], y[i], y[i], lift);
        int cross_length = two_products(x[j], y[k], negated(y[j]), x[k], cross);
        length = add_product(sum, length, lift, lift_length, cross, cross_length);
    }
    return length ? sum[length - 1] : 0;
}

/* The same, unless rounding leaves it in doubt: then 0. */
static double rounded_height(const tc_point p[4]) {
    tc_point u[3] = {tc_sub(p[1], p[0]), tc_sub(p[2], p[0]), tc_sub(p[3], p[0])};
    double height = 0, magnitude = 0;
    for (int i = 0; i < 3; i++) {
        tc_point v = u[tc_after(i)], w = u[tc_prior(i)];
        double lift = tc_dot(u[i], u[i]);
        height += lift * tc_cross(v, w);
        magnitude += lift * (fabs(v.x * w.y) + fabs(v.y * w.x));
    }
    return fabs(height) > TC_CIRCLE_ERROR * magnitude ? height : 0;
}

static inline bool equal_sums(double a, double b, double c, double d) {
    return a + b == c + d && sum_error(a, b, a + b) == sum_error(c, d, c + d);
}

/* Whether one upright or level mirror swaps a with b and c with d. */
static inline bool mirrored(tc_point a, tc_point b, tc_point c, tc_point d) {
    return (a.y == b.y && c.y == d.y && equal_sums(a.x, b.x, c.x, d.x)) ||
           (a.x == b.x && c.x == d.x && equal_sums(a.y, b.y, c.y, d.y));
}

/* Raising the last point lifts the plane at p[3] by that point's barycentric coordinate there. */
static bool break_tie(tc_point p[4]) {
    int last = 0;
    for (int i = 1; i < 4; i++)
        if (tc_before(p[last], p[i]))
            last = i;
    if (last == 3)
        return false;
    p[last] = p[3];
    return tc_turn(p[0], p[1], p[2]) > 0;
}

bool tc_in_circle_exactly(const tc_point *a, const tc_point *b, const tc_point *c,
                          const tc_point *d) {
    tc_point p[4] = {*a, *b, *c, *d};
    /* Nearly all of a grid's ties are rectangles and symmetric trapezia. */
    if (mirrored(*a, *b, *c, *d) || mirrored(*a, *c, *b, *d) || mirrored(*a, *d, *b, *c))
        return break_tie(p);
    double height = rounded_height(p);
    if (height == 0)
        height = exact_height(p);
    return height == 0 ? break_tie(p) : height < 0;
}
