/* Foley and Opitz (1992): across each edge, the two conditions for C2 fail by opposite amounts. */
#include "core/parallel.h"
#include "schemes/blend.h"
#include "schemes/one_pass.h"

/* Beyond this, the errors on random points and ship tracks grow past Goodman and Said's. */
#define FURTHEST_REACH (14 * TC_PAST_TIES)

/* The d_1 at which q_0 + q_1 = 0 in this triangle. */
static double straight_derivative(const tc_column *column, const tc_blend_edge *edge,
                                  const tc_edge_rows *rows, const tc_blend_wing *wing) {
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

/* The rule carries each triangle's cubic to the other's apex, and magnifies its errors by that
 * apex's barycentrics. */
static bool reaches(const tc_blend_wing *from, const tc_blend_wing *to) {
    double across = to->height / from->height, along = to->foot - across * from->foot;
    return tc_max(-across, tc_max(along, 1 - across - along)) <= FURTHEST_REACH;
}

static int lower_wing(const tc_blend_edge *edge) {
    return -edge->wing[1].height * TC_PAST_TIES < edge->wing[0].height;
}

/* Until the end of the build, a side's sharpness says whether its edge is trusted. */
static double *trust_of(const tc_column *column, uint32_t triangle) {
    return tc_blend_of(column, triangle).sharpness;
}

/* The other edges start with a linear normal derivative. */
static bool set_edge(const tc_column *column, const tc_blend_edge *edge, void *context) {
    (void)context;
    tc_edge_rows rows = tc_edge_rows_of(column, edge, 3);
    const tc_blend_wing *own = &edge->wing[0], *twin = &edge->wing[1];
    bool trusted = edge->wings == 2 && reaches(own, twin) && reaches(twin, own);
    rows.d[1] = trusted ? (own->height * straight_derivative(column, edge, &rows, twin) -
                           twin->height * straight_derivative(column, edge, &rows, own)) /
                              (own->height - twin->height)
                        : (rows.d[0] + rows.d[2]) / 2;
    tc_set_first_row(edge, &rows, 3);
    trust_of(column, own->triangle)[own->side] = trusted;
    if (edge->wings == 2)
        trust_of(column, twin->triangle)[twin->side] = trusted;
    return true;
}

/* The higher triangle takes the mean of its trusted sides, which is exact on cubics, and the lower
 * follows it, so that errors shrink on crossing the edge. */
static void borrow_centre(const tc_column *column, const tc_blend_edge *edge) {
    const tc_blend_wing *high = &edge->wing[!lower_wing(edge)];
    const double *inner = tc_blend_of(column, high->triangle).inner;
    double sum = 0, count = 0;
    for (int i = 0; i < 3; i++)
        if (trust_of(column, high->triangle)[i] != 0) {
            sum += inner[i];
            count++;
        }
    if (count == 0)
        return;
    tc_edge_rows rows = tc_edge_rows_of(column, edge, 3);
    rows.d[1] = (sum / count - high->lift - tc_at_foot(high, rows.e + 1)) / high->height;
    tc_set_first_row(edge, &rows, 3);
}

static bool settle_doubtful_edges(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const tc_column *column = context;
    for (uint32_t side = 3 * (uint32_t)begin; side < 3 * end; side++) {
        if (trust_of(column, side / 3)[side % 3] != 0 || column->mesh->twin[side] == TC_NONE ||
            !tc_owns_edge(column->mesh, side))
            continue;
        tc_blend_edge edge;
        tc_blend_edge_at(column, side, &edge);
        borrow_centre(column, &edge);
    }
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
    TC_TRY(tc_visit_blend_edges(call, task->column, set_edge, NULL, NULL));
    TC_TRY(tc_parallel(call, "edges", task->column->mesh->triangle_count, TC_CHUNK,
                       settle_doubtful_edges, task->column));
    set_outline(task->column);
    return tc_confine_blend(call, task->column);
}
