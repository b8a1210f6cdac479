/* Dry stays dry. A vertex is dry if it and all its neighbours lie on one limit. It takes the
 * limit's derivatives, and an edge between two such takes the limit's rows, in both of its
 * triangles. */
#include "bounds/band.h"
#include "bounds/blend.h"
#include "core/parallel.h"

static bool touches(const tc_blend_bounds *bounds, int which, double rounding, uint32_t vertex) {
    const tc_column *column = bounds->column;
    const tc_limit *limit = bounds->limit[which];
    double level = limit->kind == TC_POLYNOMIAL_LIMIT
                       ? tc_limit_at(limit, column->mesh->point[vertex], 0).value
                       : limit->constant;
    return tc_limit_sign(which) * (column->value[vertex] - level) <= rounding;
}

static bool is_dry(const tc_blend_bounds *bounds, int which, double rounding, uint32_t vertex) {
    if (!touches(bounds, which, rounding, vertex))
        return false;
    for (tc_ring ring = tc_ring_of(bounds->column->mesh, vertex); tc_ring_next(&ring);)
        if (!touches(bounds, which, rounding, ring.neighbour))
            return false;
    return true;
}

static bool mark_vertices(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const tc_blend_bounds *bounds = context;
    for (int which = 0; which < 2; which++) {
        if (!bounds->limit[which])
            continue;
        double rounding = tc_limit_rounding(bounds->limit[which], bounds->column->mesh);
        for (uint32_t vertex = (uint32_t)begin; vertex < end; vertex++)
            if (is_dry(bounds, which, rounding, vertex))
                bounds->dry[vertex] |= which == 0 ? 1U : 2U;
    }
    return true;
}

tocher_status tc_mark_dry_vertices(tc_call *call, tc_blend_bounds *bounds) {
    return tc_parallel(call, "bounds", bounds->column->mesh->vertex_count, TC_CHUNK, mark_vertices,
                       bounds);
}

void tc_flatten_dry_sides(const tc_blend_bounds *bounds, uint32_t triangle) {
    const tc_column *column = bounds->column;
    const uint32_t *vertex = column->mesh->corner + 3 * (size_t)triangle;
    int degree = column->form->degree;
    for (int i = 0; i < 3; i++) {
        unsigned both = bounds->dry[vertex[i]] & bounds->dry[vertex[tc_after(i)]];
        if (!both)
            continue;
        tc_point corner[3];
        double level[TC_MAX_ORDINATES];
        tc_triangle_points(column->mesh, triangle, corner);
        tc_limit_ordinates(bounds->limit[both & 1U ? 0 : 1], corner, degree, level);
        tc_blend blend = tc_blend_of(column, triangle);
        for (int c = 0; c < blend.count; c++)
            blend.inner[blend.count * i + c] =
                level[tc_inner_index(degree, c)] - tc_blend_base(column, triangle);
    }
}
