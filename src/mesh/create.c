/* Making a mesh: the options, and the steps in their order. */
#include "core/memory.h"
#include "mesh/build.h"

static const tocher_mesh_options default_options = {.size = sizeof(tocher_mesh_options),
                                                    .max_edge = INFINITY};

void tocher_init_mesh_options(tocher_mesh_options *options, size_t size) {
    tc_hand_out_options(options, size, &default_options);
}

static tocher_status check_options(tc_call *call, const tocher_mesh_options *options,
                                   bool *drop_missing) {
    static const char *const policies[] = {"error", "drop", NULL};
    int policy;
    TC_TRY(tc_choose_name(call, "missing", options->missing, policies, &policy));
    *drop_missing = policy == 1;
    if (!(options->max_edge > 0))
        return tc_fail(call, TOCHER_BAD_OPTION, "`max_edge` must be above 0, not %s",
                       tc_number(options->max_edge).text);
    if (options->triangle_count && !options->triangles)
        return tc_fail(call, TOCHER_BAD_OPTION, "triangle_count is set but triangles is NULL");
    if (options->extent && !tc_is_extent(*options->extent))
        return tc_fail(call, TOCHER_BAD_OPTION,
                       "the extent must run from west to east and south to north, within %g of 0",
                       TOCHER_MAX_MAGNITUDE);
    return TOCHER_OK;
}

static tocher_status build(tc_call *call, tocher_mesh *mesh, const double *points,
                           const tocher_mesh_options *options, bool drop_missing) {
    tc_survey survey;
    TC_TRY(tc_choose_frame(call, mesh, points, drop_missing, options->extent, &survey));
    tc_cut *cut = NULL;
    tocher_status status = tc_number_vertices(call, mesh, points, &survey, &cut);
    if (status == TOCHER_OK)
        status = mesh->own_triangles
                     ? tc_adopt_triangles(call, mesh, options->triangles, options->triangle_count)
                     : tc_triangulate(call, mesh, cut);
    free(cut);
    TC_TRY(status);
    TC_TRY(tc_trim(call, mesh));
    TC_TRY(tc_link_stars(call, mesh));
    uint32_t shortest_side = 0;
    TC_TRY(tc_measure_blocks(call, mesh, &shortest_side));
    tc_warn_of_mesh(call, mesh, shortest_side);
    return TOCHER_OK;
}

tocher_status tc_mesh_create(tc_call *call, const double *points, size_t rows,
                             const tocher_mesh_options *options, tocher_mesh **mesh) {
    if (mesh)
        *mesh = NULL;
    if (!mesh || (rows && !points))
        return tc_fail(call, TOCHER_BAD_OPTION, "%s is NULL", mesh ? "points" : "mesh");
    tocher_mesh_options full = default_options;
    bool drop_missing;
    TC_TRY(tc_adopt_options(call, &full, options));
    TC_TRY(check_options(call, &full, &drop_missing));
    if (rows > TOCHER_MAX_ROWS)
        return tc_fail(call, TOCHER_TOO_LARGE, "%zu rows are more than the limit of %d", rows,
                       TOCHER_MAX_ROWS);
    tocher_mesh *made = TC_NEW_ZEROED(tocher_mesh, 1);
    if (!made)
        return tc_no_memory(call);
    atomic_init(&made->references, 1);
    made->row_count = (uint32_t)rows;
    made->max_edge = full.max_edge;
    made->rescale = full.rescale;
    made->own_triangles = full.triangles != NULL;
    tocher_status status = build(call, made, points, &full, drop_missing);
    if (status == TOCHER_OK)
        *mesh = made;
    else
        tocher_mesh_free(made);
    return status;
}

tocher_status tocher_mesh_create(tocher_call *call, const double *points, size_t rows,
                                 const tocher_mesh_options *options, tocher_mesh **mesh) {
    tc_call inner = tc_begin(call);
    return tc_mesh_create(&inner, points, rows, options, mesh);
}

/* The mesh's triangles by a kept row at each corner, or by a dropped one where none is kept. */
static int64_t *kept_triangles(const tocher_mesh *mesh, const bool *keep) {
    size_t corners = 3 * (size_t)mesh->triangle_count;
    int64_t *rows = TC_NEW(int64_t, corners);
    uint32_t *chosen = TC_NEW(uint32_t, mesh->vertex_count);
    if (rows && chosen) {
        for (uint32_t v = 0; v < mesh->vertex_count; v++)
            chosen[v] = mesh->row_of_vertex[v];
        for (uint32_t row = 0; row < mesh->row_count; row++)
            if (keep[row] && mesh->vertex_of_row[row] != TC_NONE)
                chosen[mesh->vertex_of_row[row]] = row;
        for (size_t i = 0; i < corners; i++)
            rows[i] = chosen[mesh->corner[i]];
    } else {
        free(rows);
        rows = NULL;
    }
    free(chosen);
    return rows;
}

tocher_status tc_mesh_subset(tc_call *call, const tocher_mesh *mesh, const bool *keep,
                             tocher_mesh **subset) {
    *subset = NULL;
    double *points = TC_NEW(double, 2 * (size_t)mesh->row_count);
    int64_t *triangles = mesh->own_triangles ? kept_triangles(mesh, keep) : NULL;
    tocher_status status =
        points && (triangles || !mesh->own_triangles) ? TOCHER_OK : tc_no_memory(call);
    if (status == TOCHER_OK) {
        tocher_mesh_points(mesh, points);
        for (size_t row = 0; row < mesh->row_count; row++)
            if (!keep[row])
                points[2 * row] = NAN;
        tocher_mesh_options options = {.size = sizeof options,
                                       .triangles = triangles,
                                       .triangle_count = triangles ? mesh->triangle_count : 0,
                                       .max_edge = mesh->max_edge,
                                       .rescale = mesh->rescale,
                                       .missing = "drop",
                                       .extent = mesh->tile ? &mesh->extent : NULL};
        tc_call quiet = tc_quiet(call);
        status = tc_mesh_create(&quiet, points, mesh->row_count, &options, subset);
    }
    free(points);
    free(triangles);
    return status;
}
