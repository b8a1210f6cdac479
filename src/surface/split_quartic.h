/* The quartic Clough-Tocher patch: the one cubic that the values and gradients suggest over the
 * whole triangle, plus a departure from it that vanishes at the corners with its gradient.
 * per_triangle holds the departure's free ordinates, a tc_quartic_side for each side. */
#ifndef TC_SPLIT_QUARTIC_H
#define TC_SPLIT_QUARTIC_H

#include "surface/split_cubic.h"

/* For the side from P to Q, with the split point Z. Arrays of two run over P and Q. */
typedef struct tc_quartic_side {
    double edge;     /* M, at PPQQ */
    double first[2]; /* F, at PPQZ and PQQZ */
    double second;   /* G, at PQZZ */
} tc_quartic_side;

/* The ordinates on the way from a corner P to Z. */
typedef struct tc_spoke {
    double second; /* B, at PPZZ; in a cubic, PZZ */
    double third;  /* D, at PZZZ */
} tc_spoke;

/* What C1 inside the triangle makes of the departure along the spoke from corner i (step K). */
static inline tc_spoke tc_quartic_spoke(const tc_quartic_side side[3], const double weight[3],
                                        int i) {
    int j = tc_after(i), k = tc_prior(i);
    double second = weight[j] * side[i].first[0] + weight[k] * side[k].first[1];
    return (tc_spoke){second,
                      weight[i] * second + weight[j] * side[i].second + weight[k] * side[k].second};
}

/* The underlying cubic as a split net, less `offset`. Its centre is right for quadratics. */
void tc_underlying_cubic(const tc_column *column, uint32_t triangle, double offset,
                         tc_split_shape *shape, tc_split_net *net);

#endif
