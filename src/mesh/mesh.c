/* A finished mesh: its lifetime, its memos and what a caller may read of it. */
#include "mesh/mesh.h"

#include <stdlib.h>

/* The counts and memos change behind a const pointer, as no caller can tell. */
static tocher_mesh *changeable(const tocher_mesh *mesh) { return (tocher_mesh *)mesh; }

tocher_mesh *tc_mesh_retain(const tocher_mesh *mesh) {
    atomic_fetch_add(&changeable(mesh)->references, 1);
    return changeable(mesh);
}

void tocher_mesh_free(tocher_mesh *mesh) {
    if (!mesh || atomic_fetch_sub(&mesh->references, 1) > 1)
        return;
    for (int slot = 0; slot < TC_MEMO_SLOTS; slot++) {
        tc_memo *memo = tc_mesh_memo(mesh, slot);
        if (memo)
            memo->destroy(memo);
    }
    free(mesh->point);
    free(mesh->corner);
    free(mesh->twin);
    free(mesh->star_start);
    free(mesh->star);
    free(mesh->outline);
    free(mesh->lone);
    free(mesh->block);
    free(mesh->vertex_of_row);
    free(mesh->row_of_vertex);
    free(mesh->original);
    free(mesh);
}

tc_memo *tc_mesh_memo(const tocher_mesh *mesh, int slot) {
    return atomic_load(&changeable(mesh)->memo[slot]);
}

unsigned tc_mesh_count_request(const tocher_mesh *mesh, int slot) {
    return atomic_fetch_add(&changeable(mesh)->memo_requests[slot], 1);
}

tc_memo *tc_mesh_keep_memo(const tocher_mesh *mesh, int slot, tc_memo *memo) {
    tc_memo *held = NULL;
    if (atomic_compare_exchange_strong(&changeable(mesh)->memo[slot], &held, memo))
        return memo;
    memo->destroy(memo);
    return held;
}

size_t tocher_mesh_row_count(const tocher_mesh *mesh) { return mesh->row_count; }
size_t tocher_mesh_point_count(const tocher_mesh *mesh) { return mesh->vertex_count; }
size_t tocher_mesh_triangle_count(const tocher_mesh *mesh) { return mesh->triangle_count; }
tocher_box tocher_mesh_extent(const tocher_mesh *mesh) { return mesh->extent; }

void tocher_mesh_points(const tocher_mesh *mesh, double *points) {
    for (size_t row = 0; row < mesh->row_count; row++) {
        uint32_t vertex = mesh->vertex_of_row[row];
        tc_point p = vertex == TC_NONE ? (tc_point){NAN, NAN} : tc_caller_point(mesh, vertex);
        points[2 * row] = p.x;
        points[2 * row + 1] = p.y;
    }
}

void tocher_mesh_triangles(const tocher_mesh *mesh, int64_t *triangles) {
    for (size_t i = 0; i < 3 * (size_t)mesh->triangle_count; i++)
        triangles[i] = mesh->row_of_vertex[mesh->corner[i]];
}
