/* Geometric signs from long integers, sharing nothing with the library's predicates. */
#ifndef TEST_MESH_EXACT_H
#define TEST_MESH_EXACT_H

#include "core/plane.h"

#include <stdint.h>
#include <stdlib.h>

enum { MOST_LIMBS = 48 };

/* In two's complement. */
typedef struct whole {
    int limbs;
    uint32_t limb[MOST_LIMBS];
} whole;

static inline whole whole_add(whole a, whole b, bool subtract) {
    uint64_t carry = subtract;
    for (int i = 0; i < a.limbs; i++, carry >>= 32)
        a.limb[i] = (uint32_t)(carry += (uint64_t)a.limb[i] + (subtract ? ~b.limb[i] : b.limb[i]));
    return a;
}

static inline whole plus(whole a, whole b) { return whole_add(a, b, false); }
static inline whole minus(whole a, whole b) { return whole_add(a, b, true); }

static inline whole times(whole a, whole b) {
    whole product = {a.limbs, {0}};
    for (int i = 0; i < a.limbs; i++) {
        uint64_t carry = 0;
        for (int j = 0; i + j < a.limbs; j++, carry >>= 32)
            product.limb[i + j] =
                (uint32_t)(carry += product.limb[i + j] + (uint64_t)a.limb[i] * b.limb[j]);
    }
    return product;
}

static inline int sign_of(whole a) {
    if (a.limbs < 1 || a.limbs > MOST_LIMBS)
        abort();
    if (a.limb[a.limbs - 1] >> 31)
        return -1;
    for (int i = 0; i < a.limbs; i++)
        if (a.limb[i])
            return 1;
    return 0;
}

static inline whole whole_of(double a, int unit, int limbs) {
    whole number = {limbs, {0}};
    double rest = ldexp(fabs(a), -unit);
    for (int i = 0; rest > 0; i++) {
        double above = floor(rest * 0x1p-32);
        number.limb[i] = (uint32_t)(rest - above * 0x1p32);
        rest = above;
    }
    return a < 0 ? minus((whole){limbs, {0}}, number) : number;
}

/* p[i] - p[count - 1] in units of 2^unit, with room for products of that degree. Returns `unit`. */
static inline int whole_offsets(const tc_point *p, int count, int degree, whole *x, whole *y) {
    int unit = 0, top = 0;
    for (int i = 0; i < 2 * count; i++) {
        double a = i % 2 ? p[i / 2].y : p[i / 2].x;
        unit = a != 0 && ilogb(a) - 52 < unit ? ilogb(a) - 52 : unit;
        top = a != 0 && ilogb(a) > top ? ilogb(a) : top;
    }
    int limbs = (degree * (top - unit + 2) + 5) / 32 + 1;
    if (limbs > MOST_LIMBS)
        abort();
    for (int i = 0; i < count - 1; i++) {
        x[i] = minus(whole_of(p[i].x, unit, limbs), whole_of(p[count - 1].x, unit, limbs));
        y[i] = minus(whole_of(p[i].y, unit, limbs), whole_of(p[count - 1].y, unit, limbs));
    }
    return unit;
}

static inline whole whole_area(tc_point a, tc_point b, tc_point c, int *unit) {
    whole x[2], y[2];
    *unit = 2 * whole_offsets((tc_point[]){a, b, c}, 3, 2, x, y);
    return minus(times(x[0], y[1]), times(y[0], x[1]));
}

/* 1 if anticlockwise. */
static inline int exact_turn(tc_point a, tc_point b, tc_point c) {
    int unit;
    return sign_of(whole_area(a, b, c, &unit));
}

/* 1 if d is inside the circle through the anticlockwise a, b, c. */
static inline int exact_circle(tc_point a, tc_point b, tc_point c, tc_point d) {
    whole x[3], y[3];
    whole_offsets((tc_point[]){a, b, c, d}, 4, 4, x, y);
    whole sum = {x[0].limbs, {0}};
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3, k = (i + 2) % 3;
        sum = plus(sum, times(plus(times(x[i], x[i]), times(y[i], y[i])),
                              minus(times(x[j], y[k]), times(y[j], x[k]))));
    }
    return sign_of(sum);
}

/* -1 if a is nearer to p than b is. */
static inline int exact_distances(tc_point a, tc_point b, tc_point p) {
    whole x[2], y[2];
    whole_offsets((tc_point[]){a, b, p}, 3, 2, x, y);
    return sign_of(minus(plus(times(x[0], x[0]), times(y[0], y[0])),
                         plus(times(x[1], x[1]), times(y[1], y[1]))));
}

#endif
