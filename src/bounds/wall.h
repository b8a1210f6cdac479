/* A limit as the rules see it. They work on *gaps*, the distances of values and ordinates from the
 * wall on its allowed side, so one piece of code serves a lower and an upper bound of any kind. */
#ifndef TC_WALL_H
#define TC_WALL_H

#include "core/wide.h"
#include "surface/surface.h"

typedef struct tc_wall {
    double sign; /* 1 for a lower limit, -1 for an upper */
    double constant;
    double *level;   /* [vertex], in place of the constant, for a local or polynomial limit */
    tc_point *slope; /* [vertex], for a polynomial */
    double cubic[4]; /* a polynomial's factors of x^3, x^2 y, x y^2 and y^3 */
    bool local;      /* a triangle is held to the loosest of its three levels */
} tc_wall;

typedef struct tc_walls {
    int count;
    tc_wall wall[2];
} tc_walls;

/* Free them even after a failure. */
tocher_status tc_walls_create(tc_call *call, const tc_column *column, tc_walls *walls);
void tc_walls_free(tc_walls *walls);

static inline double tc_wall_level(const tc_wall *wall, uint32_t vertex) {
    return wall->level ? wall->level[vertex] : wall->constant;
}

static inline tc_point tc_wall_slope(const tc_wall *wall, uint32_t vertex) {
    return wall->slope ? wall->slope[vertex] : (tc_point){0, 0};
}

static inline double tc_gap(const tc_wall *wall, const tc_column *column, uint32_t vertex) {
    return wall->sign * (column->value[vertex] - tc_wall_level(wall, vertex));
}

/* How far a polynomial wall's D on the side (x, y) exceeds that of a linear normal derivative,
 * times the side's length: minus a quarter of its third derivative along, along and across. */
static inline tc_wide tc_wall_bend(const tc_wall *wall, tc_wide x, tc_wide y) {
    const double *c = wall->cubic;
    tc_wide in_x = 3.0 * c[0] * x * x + 2.0 * c[1] * x * y + c[2] * y * y;
    tc_wide in_y = c[1] * x * x + 2.0 * c[2] * x * y + 3.0 * c[3] * y * y;
    return 0.5 * (y * in_x - x * in_y);
}

#endif
