/* Goodman and Said (1991): the normal derivative is linear along each edge. */
#include "schemes/blend.h"

static bool set_edge(const tc_column *column, const tc_blend_edge *edge, void *context) {
    (void)context;
    tc_edge_rows rows = tc_edge_rows_of(column, edge, 3);
    rows.d[1] = (rows.d[0] + rows.d[2]) / 2;
    tc_set_first_row(edge, &rows, 3);
    return true;
}

tocher_status tc_build_blend_goodman_said(tc_call *call, const tc_scheme_task *task) {
    TC_TRY(tc_visit_blend_edges(call, task->column, set_edge, NULL, NULL));
    return tc_confine_blend(call, task->column);
}
