/* Vectors and derivatives in the plane. */
#ifndef TC_PLANE_H
#define TC_PLANE_H

#include <math.h>
#include <stdbool.h>

typedef struct tc_point {
    double x, y;
} tc_point;

typedef struct tc_hessian {
    double xx, xy, yy;
} tc_hessian;

/* A value with its derivatives. A function that takes an `order` fills them up to that order. */
typedef struct tc_jet {
    double value;
    tc_point gradient;
    tc_hessian hessian;
} tc_jet;

static inline tc_point tc_add(tc_point a, tc_point b) { return (tc_point){a.x + b.x, a.y + b.y}; }
static inline tc_point tc_sub(tc_point a, tc_point b) { return (tc_point){a.x - b.x, a.y - b.y}; }
static inline tc_point tc_scale(tc_point a, double k) { return (tc_point){a.x * k, a.y * k}; }
static inline double tc_dot(tc_point a, tc_point b) { return a.x * b.x + a.y * b.y; }
static inline double tc_cross(tc_point a, tc_point b) { return a.x * b.y - a.y * b.x; }
static inline double tc_length(tc_point a) { return sqrt(tc_dot(a, a)); }

/* A quarter turn anticlockwise: from a triangle's side, it points inwards. */
static inline tc_point tc_left(tc_point a) { return (tc_point){-a.y, a.x}; }

/* The order by x, then y, which breaks every tie so that row order and tiling cannot. */
static inline bool tc_before(tc_point a, tc_point b) {
    return a.x < b.x || (a.x == b.x && a.y < b.y);
}

/* Single instructions, unlike fmin and fmax. With a NaN they return `b`. */
static inline double tc_min(double a, double b) { return a < b ? a : b; }
static inline double tc_max(double a, double b) { return a > b ? a : b; }
static inline double tc_clamp(double a, double low, double high) {
    return tc_min(tc_max(a, low), high);
}

/* The corner after and before corner i of a triangle. */
static inline int tc_after(int i) { return i == 2 ? 0 : i + 1; }
static inline int tc_prior(int i) { return i == 0 ? 2 : i - 1; }

#endif
