/* The list of forms, and the two that store nothing but the values. */
#include "surface/patch.h"

#include <string.h>

static void fill_corners(tc_patch *patch) {
    const tc_column *column = patch->column;
    for (int i = 0; i < 3; i++)
        patch->piece[0][i] = column->value[column->mesh->corner[3 * (size_t)patch->triangle + i]];
}

/* Not even rounding takes it beyond its corners. */
static void evaluate_plane(const tc_patch *patch, const double at[3], int order, tc_jet *jet) {
    const double *f = patch->piece[0];
    tc_evaluate_pieces(patch, at, order, jet);
    jet->value =
        tc_clamp(jet->value, tc_min(f[0], tc_min(f[1], f[2])), tc_max(f[0], tc_max(f[1], f[2])));
}

const tc_form tc_linear_form = {.name = "linear",
                                .degree = 1,
                                .pieces = 1,
                                .fill = fill_corners,
                                .evaluate = evaluate_plane,
                                .enclose = tc_enclose_pieces};

/* A patch knows only its corners. The sampler also looks beyond an obtuse triangle. */
static void evaluate_nearest_corner(const tc_patch *patch, const double at[3], int order,
                                    tc_jet *jet) {
    (void)order;
    tc_point p = tc_patch_point(patch, at);
    int nearest = 0;
    for (int i = 1; i < 3; i++)
        if (tc_length(tc_sub(p, patch->corner[i])) < tc_length(tc_sub(p, patch->corner[nearest])))
            nearest = i;
    *jet = (tc_jet){.value = patch->piece[0][nearest]};
}

static void enclose_corners(const tc_patch *patch, double slack, tc_enclosure *enclosure) {
    tc_bezier_enclose(patch->piece[0], 1, slack, 0, enclosure);
}

const tc_form tc_nearest_form = {.name = "nearest",
                                 .pieces = 1,
                                 .fill = fill_corners,
                                 .evaluate = evaluate_nearest_corner,
                                 .enclose = enclose_corners};

const tc_form *tc_form_named(const char *name) {
    static const tc_form *const forms[] = {&tc_nearest_form,
                                           &tc_linear_form,
                                           &tc_split_cubic_form,
                                           &tc_split_quartic_form,
                                           &tc_quartic_form,
                                           &tc_blend_cubic_form,
                                           &tc_blend_linear_weight_form,
                                           &tc_blend_quintic_form,
                                           NULL};
    for (const tc_form *const *form = forms; *form; form++)
        if (strcmp(name, (*form)->name) == 0)
            return *form;
    return NULL;
}
