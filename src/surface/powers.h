/* Split cubics in powers of x and y, so that a row of cells costs a Horner step a coefficient.
 *
 * Each mini-triangle uses v = y - y_Z and u = x - x_Z - shear v, from the split point Z and along
 * its tallest side. It fills half its bounding box in u and v, so the powers lose few digits
 * however it is turned. */
#ifndef TC_POWERS_H
#define TC_POWERS_H

#include "surface/batch.h"

typedef struct tc_mini_powers {
    tc_wide shear;
    tc_wide term[4][4]; /* [k][l] multiplies u^k v^l, for k + l <= 3 */
    /* The mini-triangle at a position is the one with the least score_x (x - x_Z) + score_y v. */
    tc_wide score_x, score_y;
} tc_mini_powers;

typedef struct tc_powers {
    tc_wide split_x, split_y; /* from corner 0 */
    tc_mini_powers mini[3];
} tc_powers;

/* The lanes whose coefficients can neither overflow nor belong to a mini-triangle that is lost in
 * the rounding of its triangle. */
static inline unsigned tc_powers_serve(const tc_batch *batch) {
    const tc_wide *w = batch->weight;
    tc_wide steepest = tc_splat(0);
    for (int i = 0; i < 2; i++)
        steepest += tc_wide_abs(batch->slope_x[i]) + tc_wide_abs(batch->slope_y[i]);
    return tc_mask_bits(tc_less(tc_splat(1e-3), tc_wide_min(w[0], tc_wide_min(w[1], w[2])))) &
           tc_mask_bits(tc_less(steepest, tc_splat(1e20)));
}

/* Turns a net of that degree into the one of its derivative in a direction, over the degree. */
static inline void tc_differentiate(tc_wide net[4][4], int degree, const tc_wide direction[2]) {
#pragma GCC unroll 4
    for (int r = 0; r < degree; r++) {
#pragma GCC unroll 4
        for (int s = 0; r + s < degree; s++) {
            net[r][s] = direction[0] * (net[r + 1][s] - net[r][s]) +
                        direction[1] * (net[r][s + 1] - net[r][s]);
        }
    }
}

/* The mini-triangle on side i. x and y are the corners, from Z. */
static inline void tc_mini_to_powers(const tc_split_net *from, int i, const tc_wide x[3],
                                     const tc_wide y[3], tc_mini_powers *mini) {
    static const double multinomial[4][4] = {{1, 3, 3, 1}, {3, 6, 3}, {3, 3}, {1}};
    int j = tc_after(i);
    tc_mask first = tc_less(tc_wide_abs(y[j]), tc_wide_abs(y[i]));
    tc_mask across = tc_less(y[i] * y[j], tc_splat(0));
    mini->shear = tc_select(across, x[j] - x[i], tc_select(first, x[i], x[j])) /
                  tc_select(across, y[j] - y[i], tc_select(first, y[i], y[j]));
    tc_wide u_i = x[i] - mini->shear * y[i], u_j = x[j] - mini->shear * y[j];
    tc_wide inverse = 1.0 / (u_i * y[j] - u_j * y[i]);
    const tc_wide by_u[2] = {y[j] * inverse, -y[i] * inverse};
    const tc_wide by_v[2] = {-u_j * inverse, u_i * inverse};

    /* [r][s] lies r steps from Z towards corner i and s towards corner j. */
    tc_wide net[4][4] = {{from->centre, from->inner[j], from->spoke[j], from->corner[j]},
                         {from->inner[i], from->middle[i], from->backward[i]},
                         {from->spoke[i], from->forward[i]},
                         {from->corner[i]}};
#pragma GCC unroll 4
    for (int k = 0; k <= 3; k++) {
        tc_wide derived[4][4];
        /* NOLINTNEXTLINE(clang-analyzer-unix.cstring.UninitializedRead): the rest of net is 0 */
        memcpy(derived, net, sizeof net);
#pragma GCC unroll 4
        for (int l = 0; k + l <= 3; l++) {
            mini->term[k][l] = multinomial[k][l] * derived[0][0];
            tc_differentiate(derived, 3 - k - l, by_v);
        }
        tc_differentiate(net, 3 - k, by_u);
    }
}

static inline void tc_batch_to_powers(const tc_batch *batch, tc_powers *powers) {
    tc_wide x[3], y[3];
    for (int i = 0; i < 3; i++) {
        x[i] = batch->x[i] - batch->x[0];
        y[i] = batch->y[i] - batch->y[0];
    }
    powers->split_x = batch->weight[1] * x[1] + batch->weight[2] * x[2];
    powers->split_y = batch->weight[1] * y[1] + batch->weight[2] * y[2];
    for (int i = 0; i < 3; i++) {
        x[i] -= powers->split_x;
        y[i] -= powers->split_y;
    }
    const tc_wide *by_x = batch->slope_x, *by_y = batch->slope_y;
#pragma GCC unroll 4
    for (int i = 0; i < 3; i++) {
        tc_mini_powers *mini = &powers->mini[i];
        tc_mini_to_powers(&batch->net, i, x, y, mini);
        mini->term[0][0] += batch->base;
        int k = tc_prior(i);
        mini->score_x = batch->reach[k] * (k ? by_x[k - 1] : -(by_x[0] + by_x[1]));
        mini->score_y = batch->reach[k] * (k ? by_y[k - 1] : -(by_y[0] + by_y[1]));
    }
}

/* One triangle along a row, in terms of dx from its corner 0. */
typedef struct tc_row_cubics {
    struct {
        tc_wide origin, term[4], score_x, score;
    } mini[3];
} tc_row_cubics;

/* `dy` is from corner 0. */
static inline void tc_powers_along(const tc_powers *powers, tc_wide dy, tc_row_cubics *row) {
    tc_wide v = dy - powers->split_y;
#pragma GCC unroll 4
    for (int i = 0; i < 3; i++) {
        const tc_mini_powers *mini = &powers->mini[i];
        row->mini[i].origin = powers->split_x + mini->shear * v;
        row->mini[i].score_x = mini->score_x;
        row->mini[i].score = mini->score_y * v - mini->score_x * powers->split_x;
#pragma GCC unroll 4
        for (int k = 0; k <= 3; k++) {
            tc_wide sum = mini->term[k][3 - k];
#pragma GCC unroll 4
            for (int l = 2 - k; l >= 0; l--)
                sum = sum * v + mini->term[k][l];
            row->mini[i].term[k] = sum;
        }
    }
}

static inline tc_wide tc_row_value(const tc_row_cubics *row, tc_wide dx) {
    tc_wide value[3], score[3];
#pragma GCC unroll 4
    for (int i = 0; i < 3; i++) {
        const tc_wide *term = row->mini[i].term, u = dx - row->mini[i].origin;
        value[i] = ((term[3] * u + term[2]) * u + term[1]) * u + term[0];
        score[i] = row->mini[i].score_x * dx + row->mini[i].score;
    }
    return tc_select(tc_less(score[2], tc_wide_min(score[0], score[1])), value[2],
                     tc_select(tc_less(score[1], score[0]), value[1], value[0]));
}

#endif
