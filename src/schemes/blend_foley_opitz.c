/* Foley and Opitz (1992): across each edge, the two conditions for C2 fail by opposite amounts. */
#include "schemes/blend.h"

/* A triangle this much lower than its neighbour begins to lose its say. */
#define LOW_WING 0.1

/* The d_1 at which q_0 + q_1 = 0 in this triangle. */
static double straight_derivative(const tc_column *column, const tc_blend_edge *edge,
                                  const tc_edge_rows *rows, const tc_wing *wing) {
    const tocher_mesh *mesh = column->mesh;
    uint32_t apex = mesh->corner[3 * (size_t)wing->triangle + wing->apex];
    tc_point back = tc_add(tc_sub(mesh->point[edge->start], mesh->point[apex]),
                           tc_sub(mesh->point[edge->end], mesh->point[apex]));
    double second_row = 2 * (column->value[apex] - column->value[edge->start]) +
                        tc_dot(column->gradient[apex], back) / 3;
    double level = tc_at_foot_twice(wing, rows->e) + tc_at_foot_twice(wing, rows->e + 1);
    return (second_row - level) / (2 * wing->height) -
           (rows->d[0] + wing->foot * (rows->d[2] - rows->d[0]));
}

/* Both triangles ask for the same d_1 on a cubic, so any weights keep that precision. The scheme's
 * own favour the lower triangle, and would carry a sliver's noise into its neighbour. */
static double agreed_derivative(const tc_column *column, const tc_blend_edge *edge,
                                const tc_edge_rows *rows, bool plain) {
    bool twin_is_lower = -edge->wing[1].height < edge->wing[0].height;
    const tc_wing *low = &edge->wing[twin_is_lower], *high = &edge->wing[!twin_is_lower];
    double ratio = -low->height / high->height;
    double say = plain ? 1 : tc_min(ratio / LOW_WING, 1);
    double share = say * say / (1 + ratio);
    return share * straight_derivative(column, edge, rows, low) +
           (1 - share) * straight_derivative(column, edge, rows, high);
}

static bool set_edge(const tc_column *column, const tc_blend_edge *edge, void *context) {
    const tc_call *call = context;
    tc_edge_rows rows = tc_edge_rows_of(column, edge, 3);
    rows.d[1] = edge->wings == 2
                    ? agreed_derivative(column, edge, &rows, call->switches & TC_PLAIN_SAFEGUARDS)
                    : (rows.d[0] + rows.d[2]) / 2;
    tc_set_first_row(edge, &rows, 3);
    return true;
}

/* A side on the outline takes the mean of the triangle's other sides, to stay exact on cubics. */
static void set_outline(const tc_column *column) {
    const tocher_mesh *mesh = column->mesh;
    for (uint32_t k = 0; k < mesh->outline_count; k++) {
        uint32_t side = mesh->outline[k], triangle = side / 3;
        double *inner = tc_blend_of(column, triangle).inner, sum = 0;
        int count = 0;
        for (int i = 0; i < 3; i++)
            if (mesh->twin[3 * (size_t)triangle + i] != TC_NONE) {
                sum += inner[i];
                count++;
            }
        if (count > 0)
            inner[side % 3] = sum / count;
    }
}

tocher_status tc_build_blend_foley_opitz(tc_call *call, const tc_scheme_task *task) {
    TC_TRY(tc_visit_blend_edges(call, task->column, set_edge, call, NULL));
    set_outline(task->column);
    return tc_confine_blend(call, task->column);
}
