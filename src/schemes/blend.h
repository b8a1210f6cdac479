/* The steps that the blended schemes and their bounds share. */
#ifndef TC_SCHEMES_BLEND_H
#define TC_SCHEMES_BLEND_H

#include "schemes/schemes.h"
#include "surface/blend.h"

/* An edge runs from its owner's corner A to B, and N is B - A turned left. Number the ordinates
 * from A: e_j on the edge, r_j in the row beside it and s_j in the next. A triangle whose apex is
 * A + h (B - A) + H N has
 *
 *     r_j = (1 - h) e_j + h e_(j+1) + H d_j
 *     s_j = (1 - h)^2 e_j + 2h (1 - h) e_(j+1) + h^2 e_(j+2)
 *           + 2H ((1 - h) d_j + h d_(j+1)) + H^2 q_j
 *
 * Two triangles join C1 if they share the d_j, and C2 if they share the q_j too. */
typedef struct tc_blend_wing {
    uint32_t triangle;
    int side, start, end, apex; /* within the triangle: its side here, and A, B and the third */
    double foot, height;        /* h and H, which is negative for the twin */
    double lift;                /* the value at A above the triangle's base */
    double *inner;              /* the inner ordinates of this side's patch */
} tc_blend_wing;

typedef struct tc_blend_edge {
    uint32_t start, end; /* the vertices A and B */
    tc_point along;      /* B - A */
    int wings;           /* 1 on the outline, else 2 */
    tc_blend_wing wing[2];
} tc_blend_edge;

/* The edge that this side owns. */
void tc_blend_edge_at(const tc_column *column, uint32_t side, tc_blend_edge *edge);

/* Calls `visit` once for each edge, in parallel, and adds the number of times that it returned
 * true to *count, which may be NULL. */
typedef bool (*tc_edge_visitor)(const tc_column *column, const tc_blend_edge *edge, void *context);
tocher_status tc_visit_blend_edges(tc_call *call, const tc_column *column, tc_edge_visitor visit,
                                   void *context, uint64_t *count);

/* The e_j above the value at A, and the d_j that the ends fix: all but the middle one. */
typedef struct tc_edge_rows {
    double e[6], d[5];
} tc_edge_rows;

static inline tc_edge_rows tc_edge_rows_of(const tc_column *column, const tc_blend_edge *edge,
                                           int degree) {
    tc_point a = edge->along, n = tc_left(a);
    tc_point first = tc_scale(column->gradient[edge->start], 1.0 / degree);
    tc_point last = tc_scale(column->gradient[edge->end], 1.0 / degree);
    double rise = column->value[edge->end] - column->value[edge->start];
    tc_edge_rows rows = {{0, tc_dot(first, a)}, {tc_dot(first, n)}};
    rows.e[degree] = rise;
    rows.e[degree - 1] = rise - tc_dot(last, a);
    rows.d[degree - 1] = tc_dot(last, n);
    if (degree == 5) {
        tc_hessian start = column->hessian[edge->start], end = column->hessian[edge->end];
        rows.e[2] = 2 * rows.e[1] + tc_bilinear(start, a, a) * 0.05;
        rows.e[3] = rise - 2 * tc_dot(last, a) + tc_bilinear(end, a, a) * 0.05;
        rows.d[1] = rows.d[0] + tc_bilinear(start, a, n) * 0.05;
        rows.d[3] = rows.d[4] - tc_bilinear(end, a, n) * 0.05;
    }
    return rows;
}

/* The number at the foot of the apex, on the line through a pair of neighbours in a row. */
static inline double tc_at_foot(const tc_blend_wing *wing, const double pair[2]) {
    return pair[0] + wing->foot * (pair[1] - pair[0]);
}

/* The terms of s_j in e, which points at e_j. */
static inline double tc_at_foot_twice(const tc_blend_wing *wing, const double e[3]) {
    const double once[2] = {tc_at_foot(wing, e), tc_at_foot(wing, e + 1)};
    return tc_at_foot(wing, once);
}

/* Which of a wing's inner ordinates is the middle one of the r_j. */
static inline int tc_middle_slot(const tc_blend_wing *wing, int degree) {
    return degree == 3 ? 0 : wing->apex;
}

/* Sets the middle r_j on both sides from rows that have their middle d_j. */
static inline void tc_set_first_row(const tc_blend_edge *edge, const tc_edge_rows *rows,
                                    int degree) {
    int m = degree / 2;
    for (int i = 0; i < edge->wings; i++) {
        const tc_blend_wing *wing = &edge->wing[i];
        wing->inner[tc_middle_slot(wing, degree)] =
            wing->lift + (tc_at_foot(wing, rows->e + m) + wing->height * rows->d[m]);
    }
}

/* The quintic's two passes. The second reads the middle r_j of all three sides. */
tocher_status tc_quintic_first_rows(tc_call *call, const tc_column *column);
tocher_status tc_quintic_second_rows(tc_call *call, const tc_column *column);

/* What one limit asks of a triangle. The surface keeps the limit if no inner ordinate is beyond
 * `inner`, and still would if the two middle ordinates of side i gave up reserve[i] between them.
 */
typedef struct tc_fence {
    double inner[3], reserve[3];
} tc_fence;

static inline tc_fence tc_open_fence(double end) {
    return (tc_fence){{end, end, end}, {INFINITY, INFINITY, INFINITY}};
}

/* The last step: sets a triangle's box and sharpness, given its lower and
 * upper fence. With or without limits, it also confines inner ordinates far beyond the outer ones
 * nearby, which is where the slope between two close points would be carried down a needle. */
void tc_confine_triangle(const tc_call *call, const tc_column *column, uint32_t triangle,
                         const tc_fence fence[2]);

/* The same for all triangles, without limits. */
tocher_status tc_confine_blend(tc_call *call, const tc_column *column);

#endif
