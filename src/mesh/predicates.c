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
    if (f_length <= 0)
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

static double expanded_area(tc_point a, tc_point b, tc_point c) {
    double terms[QUADRATIC], area = 0;
    int length = two_products(subtract(b.x, a.x), subtract(c.y, a.y), subtract(a.y, b.y),
                              subtract(c.x, a.x), terms);
    for (int i = 0; i < length; i++)
        area += terms[i];
    return area;
}

double tc_compare_distances(tc_point a, tc_point b, tc_point p) {
    difference ax = subtract(a.x, p.x), ay = subtract(a.y, p.y);
    difference bx = subtract(b.x, p.x), by = subtract(b.y, p.y);
    double sum[2 * QUADRATIC], other[QUADRATIC];
    int length = two_products(ax, ax, negated(bx), bx, sum);
    length = add(sum, length, other, two_products(ay, ay, negated(by), by, other));
    return length ? sum[length - 1] : 0;
}

/* The `depth` of tc_in_circle, or a number of its sign. */
static double exact_depth(const tc_point p[4]) {
    double dot[2][QUADRATIC], cross[2][QUADRATIC], sum[2 * QUARTIC];
    int dot_length[2], cross_length[2];
    for (int i = 0; i < 2; i++) {
        /* Swapping the ends negates the first view's cross product, which makes it a sum. */
        tc_point from = p[2 + i], a = p[1 - i], b = p[i];
        difference ux = subtract(a.x, from.x), uy = subtract(a.y, from.y);
        difference vx = subtract(b.x, from.x), vy = subtract(b.y, from.y);
        dot_length[i] = two_products(ux, vx, uy, vy, dot[i]);
        cross_length[i] = two_products(ux, vy, negated(uy), vx, cross[i]);
    }
    int length = add_product(sum, 0, dot[0], dot_length[0], cross[1], cross_length[1]);
    length = add_product(sum, length, dot[1], dot_length[1], cross[0], cross_length[0]);
    return length ? sum[length - 1] : 0;
}

/* Twice the precision, without a branch: enough for points that are on a line or a circle but for
 * the rounding of their coordinates, at a tenth of the cost of expansions. */
typedef struct pair {
    double high, low;
} pair;

/* Of the terms' magnitude: about 2^-100 for a turn and 2^-98 for a circle, with room to spare. */
#define PAIR_ERROR 0x1p-94

static inline pair pair_sum(double a, double b) { return (pair){a + b, sum_error(a, b, a + b)}; }
static inline pair minus(pair a) { return (pair){-a.high, -a.low}; }

static inline pair pair_product(pair a, pair b) {
    double high = a.high * b.high;
    return (pair){high, product_error(a.high, b.high, high) + (a.high * b.low + a.low * b.high)};
}

/* a b + c d */
static inline pair pair_products(pair a, pair b, pair c, pair d) {
    pair left = pair_product(a, b), right = pair_product(c, d);
    pair sum = pair_sum(left.high, right.high);
    return pair_sum(sum.high, sum.low + (left.low + right.low));
}

/* In pairs if the area is above that share of its products. If the two differ much in size, they
 * cancel nothing, so either will do as the measure. */
static inline double area_above(tc_point a, tc_point b, tc_point c, double share) {
    pair ux = pair_sum(b.x, -a.x), vy = pair_sum(c.y, -a.y);
    double area = pair_products(ux, vy, pair_sum(a.y, -b.y), pair_sum(c.x, -a.x)).high;
    return fabs(area) > share * fabs(ux.high * vy.high) ? area : expanded_area(a, b, c);
}

double tc_turn_exactly(tc_point a, tc_point b, tc_point c) {
    return area_above(a, b, c, PAIR_ERROR);
}

double tc_exact_area(tc_point a, tc_point b, tc_point c) { return area_above(a, b, c, 0x1p-47); }

/* As exact_depth, or 0 if rounding leaves the sign in doubt. */
static double close_depth(const tc_point p[4]) {
    pair dot[2], cross[2];
    double size = PAIR_ERROR;
    for (int i = 0; i < 2; i++) {
        tc_point from = p[2 + i];
        pair ux = pair_sum(p[0].x, -from.x), uy = pair_sum(p[0].y, -from.y);
        pair vx = pair_sum(p[1].x, -from.x), vy = pair_sum(p[1].y, -from.y);
        dot[i] = pair_products(ux, vx, uy, vy);
        cross[i] = pair_products(ux, vy, minus(uy), vx);
        size *= fabs(dot[i].high) + fabs(cross[i].high);
    }
    double depth = pair_products(dot[0], cross[1], minus(cross[0]), dot[1]).high;
    return fabs(depth) > size ? depth : 0;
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
    double depth = close_depth(p);
    if (depth == 0)
        depth = exact_depth(p);
    return depth == 0 ? break_tie(p) : depth > 0;
}
