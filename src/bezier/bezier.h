/* One Bézier triangle of degree up to TC_MAX_DEGREE. */
#ifndef TC_BEZIER_H
#define TC_BEZIER_H

#include "core/plane.h"

#define TC_MAX_DEGREE 6
#define TC_MAX_ORDINATES 28

static inline int tc_ordinate_count(int degree) { return (degree + 1) * (degree + 2) / 2; }

/* Where b_ijk is kept; i is what the degree leaves. A cubic runs
 * b300, b210, b201, b120, b111, b102, b030, b021, b012, b003. */
static inline int tc_ordinate_index(int j, int k) { return (j + k) * (j + k + 1) / 2 + k; }

/* The value at barycentrics `at`. Derivatives need `slope`, the gradients of the barycentrics. */
void tc_bezier_evaluate(const double *ordinates, int degree, const double at[3],
                        const tc_point slope[3], int order, tc_jet *jet);

/* The ordinates over the four triangles that the midpoints of the sides cut out. */
void tc_bezier_quarter(const double *ordinates, int degree, double quarters[4][TC_MAX_ORDINATES]);

/* The two degrees add up to TC_MAX_DEGREE at most. */
void tc_bezier_multiply(const double *a, int a_degree, const double *b, int b_degree,
                        double *product);

/* True if quartering at most `depth` times proves the triangle to be at least `floor`. */
bool tc_bezier_at_least(const double *ordinates, int degree, double floor, int depth);

/* What is known of the values of some triangles: all lie within [low, high], and both
 * least and greatest are attained. */
typedef struct tc_enclosure {
    double low, least, greatest, high;
} tc_enclosure;

/* Widens the enclosure to hold the triangle, quartering at most `depth` times where its ordinates
 * pass the attained values by more than `slack`. */
void tc_bezier_enclose(const double *ordinates, int degree, double slack, int depth,
                       tc_enclosure *enclosure);

#endif
