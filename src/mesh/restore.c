/* Completing a mesh that was read from a file. The checks take linear time and ensure what memory
 * safety and termination rest on. Triangles that overlap from afar pass, and only give odd values.
 */
#include "core/memory.h"
#include "mesh/boxes.h"
#include "mesh/build.h"
#include "mesh/predicates.h"

#include <string.h>

static tocher_status damaged(tc_call *call, const char *what) {
    return tc_fail(call, TOCHER_BAD_FILE, "the saved surface is damaged: its mesh has %s", what);
}

static bool same_point(tc_point a, tc_point b) { return a.x == b.x && a.y == b.y; }

static tocher_status check_frame(tc_call *call, tocher_mesh *mesh) {
    tc_frame stored = mesh->frame;
    if (!tc_is_extent(mesh->extent) || tc_fit_frame(call, mesh) != TOCHER_OK ||
        !same_point(stored.origin, mesh->frame.origin) ||
        !same_point(stored.scale, mesh->frame.scale))
        return damaged(call, "units that do not fit its extent");
    return TOCHER_OK;
}

static tocher_status check_points(tc_call *call, tocher_mesh *mesh) {
    tocher_box box = tc_empty_box(), extent = mesh->extent;
    for (uint32_t v = 0; v < mesh->vertex_count; v++) {
        tc_point given = tc_caller_point(mesh, v), p = tc_to_mesh_units(mesh, given);
        if ((mesh->rescale && !mesh->original) || !tc_box_holds(extent, given) ||
            !same_point(mesh->point[v], tc_snapped(p)))
            return damaged(call, "a point out of place");
        box = tc_box_with(box, given);
    }
    mesh->tile = box.west != extent.west || box.east != extent.east || box.south != extent.south ||
                 box.north != extent.north;
    return TOCHER_OK;
}

static tocher_status link_rows(tc_call *call, tocher_mesh *mesh) {
    mesh->row_of_vertex = TC_NEW(uint32_t, mesh->vertex_count);
    if (!mesh->row_of_vertex)
        return tc_no_memory(call);
    memset(mesh->row_of_vertex, 0xff, mesh->vertex_count * sizeof(uint32_t));
    for (uint32_t row = 0; row < mesh->row_count; row++) {
        uint32_t vertex = mesh->vertex_of_row[row];
        if (vertex == TC_NONE)
            mesh->dropped_rows++;
        else if (vertex >= mesh->vertex_count)
            return damaged(call, "a row at a point that does not exist");
        else if (mesh->row_of_vertex[vertex] == TC_NONE)
            mesh->row_of_vertex[vertex] = row;
        else
            mesh->merged_rows++;
    }
    if (mesh->row_count - mesh->dropped_rows - mesh->merged_rows != mesh->vertex_count)
        return damaged(call, "a point without a row");
    return TOCHER_OK;
}

static tocher_status check_triangles(tc_call *call, const tocher_mesh *mesh) {
    for (uint32_t side = 0; side < 3 * mesh->triangle_count; side++)
        if (mesh->corner[side] >= mesh->vertex_count)
            return damaged(call, "a corner that does not exist");
    for (uint32_t t = 0; t < mesh->triangle_count; t++) {
        tc_point p[3];
        tc_triangle_points(mesh, t, p);
        if (!tc_before(p[0], p[1]) || !tc_before(p[0], p[2]) || tc_turn(p[0], p[1], p[2]) <= 0)
            return damaged(call, "a triangle that is flat or turned over");
    }
    return TOCHER_OK;
}

static tocher_status restore(tc_call *call, tocher_mesh *mesh) {
    if (mesh->row_count > TOCHER_MAX_ROWS || mesh->vertex_count > mesh->row_count ||
        mesh->vertex_count < 3 || mesh->triangle_count == 0 ||
        mesh->triangle_count > 2 * mesh->vertex_count || !(mesh->max_edge > 0))
        return damaged(call, "impossible sizes");
    TC_TRY(check_frame(call, mesh));
    TC_TRY(check_points(call, mesh));
    TC_TRY(link_rows(call, mesh));
    TC_TRY(check_triangles(call, mesh));
    uint32_t clash[2];
    tocher_status status = tc_pair_sides(call, mesh, clash);
    if (status == TOCHER_OK)
        status = tc_link_stars(call, mesh);
    if (status != TOCHER_OK)
        return status == TOCHER_BAD_DATA ? damaged(call, "triangles that overlap") : status;
    return tc_measure_blocks(call, mesh, NULL);
}

tocher_status tc_mesh_restore(tc_call *call, tocher_mesh *stored) {
    atomic_init(&stored->references, 1);
    tocher_status status = restore(call, stored);
    if (status != TOCHER_OK)
        tocher_mesh_free(stored);
    return status;
}
