/* Scalars pass through a local copy of their struct, since other threads may be reading the
 * surface that is being written. */
#include "surface/layout.h"

#include "core/memory.h"
#include "surface/blend.h"
#include "surface/patch.h"

#include <string.h>

/* No column or label takes fewer bytes, which bounds what a count can make us allocate. */
enum { LEAST_COLUMN_BYTES = 100, LEAST_LABEL_BYTES = 8 };

/* Which mesh a column lies on; larger numbers count back to an earlier column's. */
enum { FITTED_MESH, OWN_MESH };

static void archive_doubles(tc_archive *archive, void *numbers, size_t size) {
    tc_archive_numbers(archive, numbers, size / sizeof(double), sizeof(double));
}

static void archive_flag(tc_archive *archive, bool *flag) {
    bool value = tc_archive_small(archive, *flag, 1, "a flag is neither 0 nor 1");
    if (archive->reading)
        *flag = value;
}

static void archive_mesh_parts(tc_archive *archive, tocher_mesh *mesh) {
    uint32_t *counts[] = {&mesh->row_count, &mesh->vertex_count, &mesh->triangle_count,
                          &mesh->peeled_triangles, &mesh->long_triangles};
    for (size_t i = 0; i < sizeof counts / sizeof *counts; i++)
        tc_archive_numbers(archive, counts[i], 1, sizeof(uint32_t));
    bool has_original = mesh->original;
    archive_flag(archive, &mesh->rescale);
    archive_flag(archive, &mesh->own_triangles);
    archive_flag(archive, &has_original);
    archive_doubles(archive, &mesh->frame, sizeof mesh->frame);
    archive_doubles(archive, &mesh->extent, sizeof mesh->extent);
    archive_doubles(archive, &mesh->max_edge, sizeof mesh->max_edge);
    size_t coordinates = 2 * (size_t)mesh->vertex_count;
    tc_archive_finite(archive, &mesh->point, coordinates, "a coordinate is not finite");
    if (has_original)
        tc_archive_finite(archive, &mesh->original, coordinates, "a coordinate is not finite");
    tc_archive_array(archive, &mesh->corner, 3 * (size_t)mesh->triangle_count, sizeof(uint32_t));
    tc_archive_array(archive, &mesh->vertex_of_row, mesh->row_count, sizeof(uint32_t));
}

static void archive_mesh(tc_archive *archive, tocher_mesh **mesh) {
    if (!archive->reading) {
        archive_mesh_parts(archive, *mesh);
        return;
    }
    tocher_mesh *stored = archive->status ? NULL : TC_NEW_ZEROED(tocher_mesh, 1);
    if (!stored) {
        if (!archive->status)
            tc_archive_out_of_memory(archive);
        return;
    }
    atomic_store(&stored->references, 1);
    archive_mesh_parts(archive, stored);
    if (archive->status)
        tocher_mesh_free(stored);
    else if (!(archive->status = tc_mesh_restore(archive->call, stored)))
        *mesh = stored;
}

static void archive_name(tc_archive *archive, char name[TC_NAME_SIZE]) {
    tc_archive_numbers(archive, name, TC_NAME_SIZE, 1);
    for (int i = 0; i < TC_NAME_SIZE; i++)
        tc_archive_require(archive,
                           !name[i] || (i + 1 < TC_NAME_SIZE && name[i] > ' ' && name[i] <= '~'),
                           "a name is not plain text");
}

static void archive_polynomial(tc_archive *archive, tc_polynomial *polynomial) {
    polynomial->degree =
        (int)tc_archive_small(archive, (uint32_t)polynomial->degree, TOCHER_MAX_POLYNOMIAL_DEGREE,
                              "a degree is too high");
    archive_doubles(archive, &polynomial->origin, sizeof polynomial->origin);
    bool finite = isfinite(polynomial->origin.x) && isfinite(polynomial->origin.y);
    for (int i = 0; i <= polynomial->degree; i++) {
        for (int j = 0; i + j <= polynomial->degree; j++) {
            archive_doubles(archive, &polynomial->coefficient[i][j], sizeof(double));
            finite = finite && isfinite(polynomial->coefficient[i][j]);
        }
    }
    tc_archive_require(archive, finite, "a polynomial is not finite");
}

static void archive_limit(tc_archive *archive, const tc_column *column, tc_limit *limit) {
    limit->kind = (tc_limit_kind)tc_archive_small(archive, limit->kind, TC_POLYNOMIAL_LIMIT,
                                                  "a bound is of no known kind");
    if (limit->kind == TC_CONSTANT_LIMIT) {
        archive_doubles(archive, &limit->constant, sizeof limit->constant);
        tc_archive_require(archive, isfinite(limit->constant), "a bound is not finite");
    } else if (limit->kind == TC_LOCAL_LIMIT) {
        tc_archive_finite(archive, &limit->local, column->mesh->vertex_count,
                          "a bound is not finite");
    } else if (limit->kind == TC_POLYNOMIAL_LIMIT) {
        archive_polynomial(archive, &limit->polynomial);
        tc_archive_text(archive, &limit->text);
    }
}

static void archive_history(tc_archive *archive, tc_column *column) {
    archive_name(archive, column->scheme);
    archive_name(archive, column->slopes);
    archive_name(archive, column->bound_rule);
    archive_flag(archive, &column->chosen_by_auto);
    int32_t sweeps = column->sweeps;
    tc_archive_numbers(archive, &sweeps, 1, sizeof sweeps);
    column->sweeps = sweeps;
    tc_archive_numbers(archive, &column->gradients_changed, 1, sizeof(uint64_t));
    tc_archive_numbers(archive, &column->edges_changed, 1, sizeof(uint64_t));
    archive_doubles(archive, &column->data_least, sizeof(double));
    archive_doubles(archive, &column->data_greatest, sizeof(double));
    archive_doubles(archive, &column->slope_jump, sizeof(double));
}

static bool can_band(const tc_form *form, const tc_limit *limit) {
    if (form != &tc_split_cubic_form && form->enclose != tc_enclose_blend)
        return false;
    return limit->kind == TC_CONSTANT_LIMIT ||
           (limit->kind == TC_POLYNOMIAL_LIMIT && limit->polynomial.degree <= form->degree);
}

static void archive_patches(tc_archive *archive, tc_column *column) {
    char name[TC_NAME_SIZE] = "";
    if (column->form)
        strncpy(name, column->form->name, sizeof name - 1);
    archive_name(archive, name);
    const tc_form *form = column->form = archive->status ? NULL : tc_form_named(name);
    tc_archive_require(archive, form, "its patches are of no known form");
    if (!form)
        return;
    size_t vertices = column->mesh->vertex_count, triangles = column->mesh->triangle_count;
    column->split = (tc_split)tc_archive_small(archive, column->split, TC_MIXED_SPLIT,
                                               "a split is of no known kind");
    tc_archive_require(archive, (column->split == TC_UNSPLIT) == (form->pieces == 1),
                       "the split does not suit the form");
    archive_flag(archive, &column->banded);
    tc_archive_finite(archive, &column->value, vertices, "a value is not finite");
    if (form->uses_gradient)
        tc_archive_finite(archive, &column->gradient, 2 * vertices, "a gradient is not finite");
    if (form->uses_hessian)
        tc_archive_finite(archive, &column->hessian, 3 * vertices, "a Hessian is not finite");
    if (form->width)
        tc_archive_finite(archive, &column->per_triangle, (size_t)form->width * triangles,
                          "a patch is not finite");
    if (column->split == TC_MIXED_SPLIT)
        tc_archive_array(archive, &column->at_incenter, triangles, 1);
    archive_limit(archive, column, &column->lower);
    archive_limit(archive, column, &column->upper);
    tc_archive_require(archive,
                       !column->banded ||
                           (can_band(form, &column->lower) && can_band(form, &column->upper)),
                       "a band lacks its bounds");
}

static uint32_t mesh_reference(const tocher_surface *surface, size_t index) {
    const tocher_mesh *mesh = surface->column[index].mesh;
    if (mesh == surface->mesh)
        return FITTED_MESH;
    for (size_t back = 1; back <= index && back <= TC_MESH_LOOK_BACK; back++)
        if (surface->column[index - back].mesh == mesh)
            return (uint32_t)(OWN_MESH + back);
    return OWN_MESH;
}

static void archive_column(tc_archive *archive, tocher_surface *surface, size_t index) {
    tc_column column = surface->column[index];
    uint32_t reference = tc_archive_small(archive, mesh_reference(surface, index),
                                          (uint32_t)(OWN_MESH + index), "a column has no mesh");
    if (reference == OWN_MESH)
        archive_mesh(archive, &column.mesh);
    else if (archive->reading)
        column.mesh = tc_mesh_retain(reference == FITTED_MESH
                                         ? surface->mesh
                                         : surface->column[index - (reference - OWN_MESH)].mesh);
    if (column.mesh) {
        tc_archive_require(archive, column.mesh->row_count == surface->mesh->row_count,
                           "two meshes differ in their rows");
        archive_history(archive, &column);
        archive_patches(archive, &column);
    }
    if (archive->reading)
        surface->column[index] = column;
}

/* Reads or writes a count, and when reading makes a zeroed array of `size` bytes an item. */
static void *archive_list(tc_archive *archive, void *list, size_t *count, size_t size,
                          uint32_t most, size_t least_bytes) {
    uint32_t stated =
        tc_archive_small(archive, (uint32_t)*count, most, "a count is past its limit");
    tc_archive_require(archive, stated <= (archive->size - archive->done) / least_bytes,
                       "it holds less than its counts say");
    if (!archive->reading || archive->status)
        return list;
    list = tc_allocate_zeroed(stated, size);
    if (list)
        *count = stated;
    else
        tc_archive_out_of_memory(archive);
    return list;
}

void tc_archive_surface(tc_archive *archive, tocher_surface *surface) {
    tocher_surface copy = *surface;
    copy.outside = (tc_outside)tc_archive_small(archive, copy.outside, TC_OUTSIDE_LINEAR,
                                                "what lies outside is of no known kind");
    archive_doubles(archive, &copy.fill_value, sizeof copy.fill_value);
    copy.labels = archive_list(archive, copy.labels, &copy.label_count, 2 * sizeof(char *),
                               UINT32_MAX, LEAST_LABEL_BYTES);
    for (size_t i = 0; i < 2 * copy.label_count; i++)
        tc_archive_text(archive, &copy.labels[i]);
    archive_mesh(archive, &copy.mesh);
    copy.column = archive_list(archive, copy.column, &copy.column_count, sizeof(tc_column),
                               TOCHER_MAX_COLUMNS, LEAST_COLUMN_BYTES);
    tc_archive_require(archive, copy.column_count > 0, "it has no column");
    for (size_t i = 0; i < copy.column_count && !archive->status; i++)
        archive_column(archive, &copy, i);
    if (archive->reading)
        *surface = copy;
}
