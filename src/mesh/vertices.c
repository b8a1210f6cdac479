/* From the caller's rows to vertices: one for each position, numbered along the curve. */
#include "core/memory.h"
#include "core/parallel.h"
#include "mesh/boxes.h"
#include "mesh/build.h"
#include "mesh/predicates.h"

#include <string.h>

static tc_point row_point(const double *points, size_t row) {
    return (tc_point){points[2 * row] + 0.0, points[2 * row + 1] + 0.0};
}

static tc_point snapped(const tocher_mesh *mesh, double x, double y) {
    return tc_snapped(tc_to_mesh_units(mesh, (tc_point){x, y}));
}

static tocher_status check_repeat(tc_call *call, const tocher_mesh *mesh, const double *points,
                                  uint32_t first, uint32_t row) {
    tc_point a = row_point(points, first), b = row_point(points, row);
    if (a.x == b.x && a.y == b.y)
        return TOCHER_OK;
    return tc_fail(call, TOCHER_BAD_DATA,
                   "%s and %s differ by only %.3g, too little to tell apart %s; round the "
                   "coordinates so that they coincide",
                   tc_row(call, first).text, tc_row(call, row).text, hypot(a.x - b.x, a.y - b.y),
                   mesh->rescale ? "under `rescale`" : "beside the extent of the points");
}

static bool has_repeats(const tc_cut *cut, uint32_t count) {
    tc_cut deepest = 0;
    for (uint32_t i = 0; i < count; i++)
        deepest = (tc_cut)(cut[i] > deepest ? cut[i] : deepest);
    return deepest == TC_UNCUT;
}

/* Keeps the first row at each position, and gives the others their vertex. */
static tocher_status merge_repeats(tc_call *call, tocher_mesh *mesh, const double *points,
                                   tc_curve curve, bool exact) {
    uint32_t count = 1;
    for (uint32_t i = 1; i < mesh->vertex_count; i++) {
        if (curve.cut[i] == TC_UNCUT) {
            if (!exact)
                TC_TRY(check_repeat(call, mesh, points, curve.row[count - 1], curve.row[i]));
            mesh->vertex_of_row[curve.row[i]] = count - 1;
            continue;
        }
        curve.point[count] = curve.point[i];
        curve.row[count] = curve.row[i];
        curve.cut[count++] = curve.cut[i];
    }
    mesh->merged_rows = mesh->vertex_count - count;
    mesh->vertex_count = count;
    if (count < 3)
        return tc_fail(call, TOCHER_BAD_DATA,
                       "a surface needs at least 3 points, but the rows have only 2 positions, "
                       "which lie on one line");
    return TOCHER_OK;
}

typedef struct numbering {
    tocher_mesh *mesh;
    const double *points;
} numbering;

static bool link_rows(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const numbering *job = context;
    tocher_mesh *mesh = job->mesh;
    for (size_t v = begin; v < end; v++)
        mesh->vertex_of_row[mesh->row_of_vertex[v]] = (uint32_t)v;
    if (mesh->original)
        for (size_t v = begin; v < end; v++)
            mesh->original[v] = row_point(job->points, mesh->row_of_vertex[v]);
    return true;
}

tocher_status tc_number_vertices(tc_call *call, tocher_mesh *mesh, const double *points,
                                 const tc_survey *survey, tc_cut **cut) {
    uint32_t count = mesh->vertex_count = mesh->row_count - mesh->dropped_rows;
    mesh->point = TC_NEW(tc_point, count);
    mesh->row_of_vertex = TC_NEW(uint32_t, count);
    mesh->vertex_of_row = TC_NEW(uint32_t, mesh->row_count);
    *cut = TC_NEW_ZEROED(tc_cut, count + TC_CUT_SLACK);
    if (!mesh->point || !mesh->row_of_vertex || !mesh->vertex_of_row || !*cut)
        return tc_no_memory(call);
    if (mesh->dropped_rows)
        memset(mesh->vertex_of_row, 0xff, mesh->row_count * sizeof(uint32_t));

    tc_point low = snapped(mesh, survey->box.west, survey->box.south);
    tc_point high = snapped(mesh, survey->box.east, survey->box.north);
    if (low.x == high.x || low.y == high.y)
        return tc_refuse_line(call);
    tc_curve curve = {mesh->point, mesh->row_of_vertex, *cut};
    TC_TRY(
        tc_sort_along_curve(call, mesh, points, (tocher_box){low.x, high.x, low.y, high.y}, curve));

    bool exact = !mesh->rescale && survey->smallest * mesh->frame.scale.x >= TC_TINY;
    if (has_repeats(*cut, count))
        TC_TRY(merge_repeats(call, mesh, points, curve, exact));
    if (!exact && !(mesh->original = TC_NEW(tc_point, mesh->vertex_count)))
        return tc_no_memory(call);
    numbering job = {mesh, points};
    return tc_parallel(call, "number points", mesh->vertex_count, 8 * TC_CHUNK, link_rows, &job);
}
