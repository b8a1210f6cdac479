/* The pass over the edges that every step of a blend makes. */
#include "core/parallel.h"
#include "mesh/predicates.h"
#include "schemes/blend.h"

typedef struct edge_pass {
    const tc_column *column;
    tc_edge_visitor visit;
    void *context;
    atomic_size_t count;
} edge_pass;

static inline void add_wing(const tc_column *column, uint32_t side, double inverse_square,
                            tc_blend_edge *edge) {
    const tocher_mesh *mesh = column->mesh;
    uint32_t triangle = side / 3;
    int i = (int)(side % 3);
    bool owner = edge->wings == 0;
    tc_point a = mesh->point[edge->start], apex = mesh->point[mesh->corner[tc_previous(side)]];
    tc_blend blend = tc_blend_of(column, triangle);
    edge->wing[edge->wings++] =
        (tc_blend_wing){.triangle = triangle,
                        .side = i,
                        .start = owner ? i : tc_after(i),
                        .end = owner ? tc_after(i) : i,
                        .apex = tc_prior(i),
                        .foot = tc_dot(tc_sub(apex, a), edge->along) * inverse_square,
                        .height = tc_area(a, mesh->point[edge->end], apex) * inverse_square,
                        .lift = column->value[edge->start] - tc_blend_base(column, triangle),
                        .inner = blend.inner + blend.count * i};
}

void tc_blend_edge_at(const tc_column *column, uint32_t side, tc_blend_edge *edge) {
    const tocher_mesh *mesh = column->mesh;
    edge->start = mesh->corner[side];
    edge->end = mesh->corner[tc_next(side)];
    edge->along = tc_sub(mesh->point[edge->end], mesh->point[edge->start]);
    edge->wings = 0;
    double inverse_square = 1 / tc_dot(edge->along, edge->along);
    add_wing(column, side, inverse_square, edge);
    if (mesh->twin[side] != TC_NONE)
        add_wing(column, mesh->twin[side], inverse_square, edge);
}

static bool visit_edges(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    edge_pass *pass = context;
    const tocher_mesh *mesh = pass->column->mesh;
    size_t count = 0;
    for (uint32_t side = (uint32_t)begin; side < end; side++) {
        if (!tc_owns_edge(mesh, side))
            continue;
        tc_blend_edge edge;
        tc_blend_edge_at(pass->column, side, &edge);
        count += pass->visit(pass->column, &edge, pass->context);
    }
    atomic_fetch_add(&pass->count, count);
    return true;
}

tocher_status tc_visit_blend_edges(tc_call *call, const tc_column *column, tc_edge_visitor visit,
                                   void *context, uint64_t *count) {
    edge_pass pass = {.column = column, .visit = visit, .context = context};
    TC_TRY(tc_parallel(call, "edges", 3 * (size_t)column->mesh->triangle_count, 3 * TC_CHUNK,
                       visit_edges, &pass));
    if (count)
        *count += atomic_load(&pass.count);
    return TOCHER_OK;
}
