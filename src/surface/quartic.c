#include "surface/quartic.h"

#include "surface/blend.h"

static void fill(tc_patch *patch) {
    const tc_column *column = patch->column;
    const uint32_t *vertex = column->mesh->corner + 3 * (size_t)patch->triangle;
    const double *height = column->per_triangle + TC_QUARTIC_WIDTH * (size_t)patch->triangle;
    double *ordinates = patch->piece[0];
    for (int i = 0; i < 3; i++) {
        int j = tc_after(i), k = tc_prior(i);
        double z = column->value[vertex[i]];
        double ahead = column->value[vertex[j]] - z, behind = column->value[vertex[k]] - z;
        tc_point step = tc_scale(column->gradient[vertex[i]], 0.25), from = patch->corner[i];
        ordinates[tc_step_index(4, i, 0, 0)] = z;
        ordinates[tc_step_index(4, i, 1, 0)] = z + tc_dot(step, tc_sub(patch->corner[j], from));
        ordinates[tc_step_index(4, i, 0, 1)] = z + tc_dot(step, tc_sub(patch->corner[k], from));
        ordinates[tc_step_index(4, i, 2, 0)] = z + (ahead / 2 + height[TC_QUARTIC_MIDDLE + i]);
        ordinates[tc_step_index(4, i, 1, 1)] =
            z + ((ahead + behind) / 4 + height[TC_QUARTIC_INNER + i]);
    }
}

const tc_form tc_quartic_form = {.name = "quartic",
                                 .degree = 4,
                                 .pieces = 1,
                                 .width = TC_QUARTIC_WIDTH,
                                 .uses_gradient = true,
                                 .fill = fill,
                                 .evaluate = tc_evaluate_pieces,
                                 .enclose = tc_enclose_pieces};
