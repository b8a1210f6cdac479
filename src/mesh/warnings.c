/* What a caller should know about a mesh that is valid but probably not what was meant. */
#include "mesh/boxes.h"
#include "mesh/build.h"

#include <inttypes.h>

/* A corridor 100 km by 10 m still passes. */
#define UNLIKE_AXES 1e4

/* Of the mean spacing, and of the pair's distance to its neighbours. Among n uniform points the
 * closest pair is about 1 / sqrt(n) of either. */
#define CLOSE_OVERALL 1e-6
#define CLOSE_LOCALLY 1e-4

static void warn_of_axes(tc_call *call, const tocher_mesh *mesh) {
    tc_point size = tc_box_size(mesh->extent);
    if (!mesh->rescale && !mesh->own_triangles &&
        tc_max(size.x, size.y) > UNLIKE_AXES * tc_min(size.x, size.y))
        tc_warn(call, "x spans %.3g but y spans %.3g; if their units differ, use `rescale`", size.x,
                size.y);
}

static double farthest_neighbour(const tocher_mesh *mesh, uint32_t vertex) {
    double farthest = 0;
    for (tc_ring ring = tc_ring_of(mesh, vertex); tc_ring_next(&ring);)
        farthest =
            tc_max(farthest, tc_length(tc_sub(mesh->point[ring.neighbour], mesh->point[vertex])));
    return farthest;
}

static void warn_of_close_pair(tc_call *call, const tocher_mesh *mesh, uint32_t side) {
    uint32_t a = mesh->corner[side], b = mesh->corner[tc_next(side)];
    double gap = tc_length(tc_sub(mesh->point[a], mesh->point[b]));
    /* The extent is about 1 in mesh units. */
    if (gap > CLOSE_OVERALL / sqrt(mesh->vertex_count) ||
        gap > CLOSE_LOCALLY * tc_max(farthest_neighbour(mesh, a), farthest_neighbour(mesh, b)))
        return;
    uint32_t first = mesh->row_of_vertex[a], second = mesh->row_of_vertex[b];
    tc_point apart = tc_sub(tc_caller_point(mesh, a), tc_caller_point(mesh, b));
    tc_warn(call,
            "%s and %s are only %.3g apart; both are kept, so the surface is steep between them if "
            "their values differ",
            tc_row(call, first < second ? first : second).text,
            tc_row(call, first < second ? second : first).text, hypot(apart.x, apart.y));
}

void tc_warn_of_lone(tc_call *call, const char *cause, uint64_t count, uint32_t first_row) {
    tc_warn(call, "%s %" PRIu64 " point%s without a triangle (%s%s)", cause, count,
            count > 1 ? "s" : "", count > 1 ? "the first is " : "", tc_row(call, first_row).text);
}

static void find_lone(tc_call *call, const tocher_mesh *mesh) {
    uint32_t row = TC_NONE, count = mesh->lone_count;
    for (uint32_t i = 0; i < count; i++)
        if (mesh->row_of_vertex[mesh->lone[i]] < row)
            row = mesh->row_of_vertex[mesh->lone[i]];
    tc_warn_of_lone(call, mesh->long_triangles ? "`max_edge` leaves" : "the given triangles leave",
                    count, row);
}

void tc_warn_of_mesh(tc_call *call, const tocher_mesh *mesh, uint32_t shortest_side) {
    warn_of_axes(call, mesh);
    warn_of_close_pair(call, mesh, shortest_side);
    if (mesh->lone_count && !mesh->tile) /* a tile's halo has some that the whole job has not */
        find_lone(call, mesh);
}
