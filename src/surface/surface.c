/* The life of a surface, and what it tells without work. */
#include "surface/surface.h"

#include <stdlib.h>
#include <string.h>

const char *const tc_outside_names[] = {"fill", "nearest", "linear", NULL};
const char *const tc_split_names[] = {"auto", "centroid", "incenter", NULL};

static void clear_limit(tc_limit *limit) {
    free(limit->local);
    free(limit->text);
}

void tc_column_clear(tc_column *column) {
    tocher_mesh_free(column->mesh);
    free(column->value);
    free(column->gradient);
    free(column->hessian);
    free(column->per_triangle);
    free(column->at_incenter);
    clear_limit(&column->lower);
    clear_limit(&column->upper);
    *column = (tc_column){0};
}

void tocher_surface_free(tocher_surface *surface) {
    if (!surface)
        return;
    for (size_t c = 0; c < surface->column_count; c++)
        tc_column_clear(&surface->column[c]);
    for (size_t i = 0; i < 2 * surface->label_count; i++)
        free(surface->labels[i]);
    free(surface->column);
    free(surface->labels);
    tocher_mesh_free(surface->mesh);
    free(surface);
}

size_t tocher_surface_column_count(const tocher_surface *surface) {
    return surface ? surface->column_count : 0;
}

const tocher_mesh *tocher_surface_mesh(const tocher_surface *surface) {
    return surface ? surface->mesh : NULL;
}

const tocher_mesh *tocher_surface_column_mesh(const tocher_surface *surface, size_t column) {
    return column < tocher_surface_column_count(surface) ? surface->column[column].mesh : NULL;
}

const char *tocher_surface_label(const tocher_surface *surface, const char *key) {
    for (size_t i = 0; surface && key && i < surface->label_count; i++)
        if (strcmp(surface->labels[2 * i], key) == 0)
            return surface->labels[2 * i + 1];
    return NULL;
}
