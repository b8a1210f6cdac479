/* A C2 blend of quintics, of the kind of Chang and Said (1997) and Saaban (2008). */
#include "schemes/blend.h"

/* The normal derivative is cubic along the edge. */
static bool set_first_row(const tc_column *column, const tc_blend_edge *edge, void *context) {
    (void)context;
    tc_edge_rows rows = tc_edge_rows_of(column, edge, 5);
    rows.d[2] = (4 * (rows.d[1] + rows.d[3]) - rows.d[0] - rows.d[4]) / 6;
    tc_set_first_row(edge, &rows, 5);
    return true;
}

/* The first rows of its three sides give a triangle one provisional quintic. Copies its s_1 and s_2
 * to the wing's patch, and finds their terms H^2 q_j. */
static void adopt_provisional(const tc_column *column, const tc_edge_rows *rows,
                              const tc_blend_wing *wing, double bend[2]) {
    const double *all = tc_blend_of(column, wing->triangle).inner;
    const int slot[2] = {wing->end, wing->start};
    const double across[3] = {wing->height * rows->d[1],
                              wing->inner[wing->apex] - wing->lift - tc_at_foot(wing, rows->e + 2),
                              wing->height * rows->d[3]};
    for (int j = 0; j < 2; j++) {
        double ordinate = all[3 * tc_after(slot[j]) + slot[j]];
        wing->inner[slot[j]] = ordinate;
        bend[j] = ordinate - wing->lift - tc_at_foot_twice(wing, rows->e + 1 + j) -
                  2 * tc_at_foot(wing, across + j);
    }
}

/* Takes the common q_j that moves the provisional ordinates least. Nothing is divided by the lower
 * triangle's height, which may be tiny. */
static bool set_second_row(const tc_column *column, const tc_blend_edge *edge, void *context) {
    (void)context;
    tc_edge_rows rows = tc_edge_rows_of(column, edge, 5);
    double bend[2][2];
    adopt_provisional(column, &rows, &edge->wing[0], bend[0]);
    if (edge->wings == 1)
        return true;
    adopt_provisional(column, &rows, &edge->wing[1], bend[1]);
    bool twin_is_lower = -edge->wing[1].height < edge->wing[0].height;
    const tc_blend_wing *low = &edge->wing[twin_is_lower], *high = &edge->wing[!twin_is_lower];
    double ratio = low->height / high->height, square = ratio * ratio;
    for (int j = 0; j < 2; j++) {
        double gap =
            (square * bend[!twin_is_lower][j] - bend[twin_is_lower][j]) / (1 + square * square);
        low->inner[j == 0 ? low->end : low->start] += gap;
        high->inner[j == 0 ? high->end : high->start] -= square * gap;
    }
    return true;
}

tocher_status tc_quintic_first_rows(tc_call *call, const tc_column *column) {
    return tc_visit_blend_edges(call, column, set_first_row, NULL, NULL);
}

tocher_status tc_quintic_second_rows(tc_call *call, const tc_column *column) {
    return tc_visit_blend_edges(call, column, set_second_row, NULL, NULL);
}

tocher_status tc_build_blend_quintic(tc_call *call, const tc_scheme_task *task) {
    TC_TRY(tc_quintic_first_rows(call, task->column));
    TC_TRY(tc_quintic_second_rows(call, task->column));
    return tc_confine_blend(call, task->column);
}
