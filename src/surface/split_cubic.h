/* The cubic Clough-Tocher patch. Its per_triangle holds one number a side, D: the middle Bernstein
 * coefficient of the derivative along the side's inward unit normal. The surface is C1 whenever
 * twin sides hold opposite numbers, whatever the split points.
 *
 * Written over tc_wide, so that kernels form many patches at once from the same formulas;
 * everywhere else a tc_wide is a double. */
#ifndef TC_SPLIT_CUBIC_H
#define TC_SPLIT_CUBIC_H

#include "core/wide.h"
#include "surface/surface.h"

/* Side i runs from corner i to corner i + 1. */
typedef struct tc_split_shape {
    tc_wide side_x[3], side_y[3], length[3];
    tc_wide weight[3]; /* the barycentrics of the split point */
    tc_wide foot[3];   /* the share of side i at which the split point's perpendicular meets it */
    tc_wide height[3]; /* the length of that perpendicular */
} tc_split_shape;

/* The 19 ordinates, in Kong's and Yeong's f, e, r, m, q, c or Mann's V, T, A, C, B, S. */
typedef struct tc_split_net {
    tc_wide corner[3];   /* f, V */
    tc_wide forward[3];  /* e, T: on side i, next to corner i */
    tc_wide backward[3]; /* e, T: on side i, next to corner i + 1 */
    tc_wide spoke[3];    /* r, A: from corner i towards the split point */
    tc_wide middle[3];   /* m, C: the centre of the mini-triangle on side i */
    tc_wide inner[3];    /* q, B: from the split point towards corner i */
    tc_wide centre;      /* c, S */
} tc_split_net;

/* Completes a shape whose side_x and side_y are set. `area` is doubled. */
static inline void tc_split_measure(tc_split_shape *shape, tc_wide area, bool incenter) {
    const tc_wide *x = shape->side_x, *y = shape->side_y;
    tc_wide *length = shape->length;
    for (int i = 0; i < 3; i++)
        length[i] = tc_wide_sqrt(x[i] * x[i] + y[i] * y[i]);
    tc_wide share = incenter ? 1.0 / (length[0] + length[1] + length[2]) : tc_splat(1.0 / 3);
    for (int i = 0; i < 3; i++)
        shape->weight[i] = incenter ? length[tc_after(i)] * share : share;
    for (int i = 0; i < 3; i++) {
        int k = tc_prior(i);
        tc_wide inverse = 1.0 / length[i];
        tc_wide apex_foot = -(x[i] * x[k] + y[i] * y[k]) * inverse * inverse;
        shape->foot[i] = shape->weight[tc_after(i)] + shape->weight[k] * apex_foot;
        shape->height[i] = incenter ? area * share : area * share * inverse;
    }
}

/* The nine ordinates that values and gradients fix. */
static inline void tc_split_outer(tc_split_net *net, const tc_split_shape *shape,
                                  const tc_wide value[3], const tc_wide dx[3],
                                  const tc_wide dy[3]) {
    tc_wide ahead[3], behind[3];
    for (int i = 0; i < 3; i++) {
        int j = tc_after(i);
        ahead[i] = (dx[i] * shape->side_x[i] + dy[i] * shape->side_y[i]) * (1.0 / 3);
        behind[j] = (dx[j] * shape->side_x[i] + dy[j] * shape->side_y[i]) * (-1.0 / 3);
    }
    for (int i = 0; i < 3; i++) {
        int j = tc_after(i), k = tc_prior(i);
        net->corner[i] = value[i];
        net->forward[i] = value[i] + ahead[i];
        net->backward[i] = value[j] + behind[j];
        net->spoke[i] = value[i] + (shape->weight[j] * ahead[i] + shape->weight[k] * behind[i]);
    }
}

/* The middle ordinate of side i when its D is 0. */
static inline tc_wide tc_split_level(const tc_split_net *net, const tc_split_shape *shape, int i) {
    return net->forward[i] + shape->foot[i] * (net->backward[i] - net->forward[i]);
}

static inline tc_wide tc_split_middle(const tc_split_net *net, const tc_split_shape *shape, int i,
                                      tc_wide d) {
    return tc_split_level(net, shape, i) + shape->height[i] * d * (1.0 / 3);
}

/* The inverse. Of an edge's two sides, ask the one with the greater height. */
static inline tc_wide tc_split_derivative(const tc_split_net *net, const tc_split_shape *shape,
                                          int i, tc_wide middle) {
    return 3.0 * (middle - tc_split_level(net, shape, i)) / shape->height[i];
}

/* The four ordinates that C1 inside the triangle fixes (Fang's step K). */
static inline void tc_split_inner(tc_split_net *net, const tc_split_shape *shape) {
    const tc_wide *weight = shape->weight;
    for (int i = 0; i < 3; i++) {
        int j = tc_after(i), k = tc_prior(i);
        net->inner[i] = net->spoke[i] + (weight[j] * (net->middle[i] - net->spoke[i]) +
                                         weight[k] * (net->middle[k] - net->spoke[i]));
    }
    net->centre = net->inner[0] + (weight[1] * (net->inner[1] - net->inner[0]) +
                                   weight[2] * (net->inner[2] - net->inner[0]));
}

/* The value at barycentrics `at`, without a branch: in terms of the three corners and the split
 * point, with the share of one corner 0, the three mini-triangles are one polynomial.
 * `reach` is 1 / weight. */
static inline tc_wide tc_split_value(const tc_split_net *net, const tc_wide weight[3],
                                     const tc_wide reach[3], const tc_wide at[3]) {
    tc_wide z = tc_wide_min(at[0] * reach[0], tc_wide_min(at[1] * reach[1], at[2] * reach[2]));
    tc_wide u[3], thrice[3], z3 = 3.0 * z;
    for (int i = 0; i < 3; i++) {
        u[i] = at[i] - weight[i] * z;
        thrice[i] = 3.0 * u[i];
    }
    tc_wide sum = net->centre * z * z * z;
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        int j = tc_after(i), k = tc_prior(i);
        tc_wide outer = net->corner[i] * u[i] + net->forward[i] * thrice[j] +
                        net->backward[k] * thrice[k] + net->spoke[i] * z3;
        tc_wide inner = net->middle[i] * (u[j] + u[j]) + net->inner[i] * z;
        sum += u[i] * (u[i] * outer + z3 * inner);
    }
    return sum;
}

#if TC_LANES == 1
#include "mesh/predicates.h"

static inline bool tc_split_at_incenter(const tc_column *column, uint32_t triangle) {
    return column->split == TC_MIXED_SPLIT ? column->at_incenter[triangle]
                                           : column->split == TC_INCENTER;
}

static inline void tc_split_shape_of(const tc_point corner[3], bool incenter,
                                     tc_split_shape *shape) {
    for (int i = 0; i < 3; i++) {
        shape->side_x[i] = corner[tc_after(i)].x - corner[i].x;
        shape->side_y[i] = corner[tc_after(i)].y - corner[i].y;
    }
    tc_split_measure(shape, tc_area(corner[0], corner[1], corner[2]), incenter);
}

/* The shape and all 19 ordinates of a column's triangle. */
void tc_split_net_of(const tc_column *column, uint32_t triangle, tc_split_shape *shape,
                     tc_split_net *net);

/* The ten ordinates of the mini-triangle on side i, in the order of bezier/bezier.h. */
static inline void tc_split_piece(const tc_split_net *net, int i, double ordinates[10]) {
    int j = tc_after(i);
    const double piece[10] = {net->corner[i], net->forward[i], net->spoke[i],  net->backward[i],
                              net->middle[i], net->inner[i],   net->corner[j], net->spoke[j],
                              net->inner[j],  net->centre};
    memcpy(ordinates, piece, sizeof piece);
}
#endif

#endif
