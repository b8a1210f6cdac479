#include "scenes.h"

#include "fit/fit.h"
#include "surface/blend.h"

const char *const unsplit_schemes[BLENDS + 1] = {"blend-goodman-said", "blend-foley-opitz",
                                                 "blend-quintic", "min-curvature"};

int unsplit_count(void) { return BLENDS + tc_scheme_named("min-curvature")->method.available; }

tocher_mesh *halton_mesh(unsigned count, unsigned parts) {
    tc_point *points = allocate(count + 4 * parts, sizeof *points), *next = points;
    for (unsigned n = 1; n <= count; n++)
        *next++ = halton(n);
    for (unsigned k = 0; k < parts; k++) {
        double rising = (double)k / parts, falling = (double)(parts - k) / parts;
        *next++ = (tc_point){rising, 0};
        *next++ = (tc_point){1, rising};
        *next++ = (tc_point){falling, 1};
        *next++ = (tc_point){0, falling};
    }
    tocher_mesh *mesh = make_mesh(points, count + 4 * parts, NULL);
    free(points);
    return mesh;
}

static tc_point turned(double x, double y) {
    return (tc_point){0.35 + 0.7 * (x * cos(0.5) - y * sin(0.5)),
                      0.7 * (x * sin(0.5) + y * cos(0.5))};
}

tocher_mesh *awkward_mesh(rng *random, layout kind, size_t count) {
    tc_point *points = random_points(random, count);
    size_t across = (size_t)sqrt((double)count);
    for (size_t i = 0; i < count; i++) {
        size_t row = i / across;
        if (kind == CLOSE_PAIRS && i % 5 == 4) {
            double gap = pow(10, -2 - 11 * random_uniform(random));
            points[i] = tc_add(points[i - 1], tc_scale(points[i], gap));
        } else if (kind == TRACKS) {
            points[i] = turned(points[i].x, (double)(i % 3) / 2);
        } else if (kind == TURNED_GRID) {
            points[i] = turned((double)(i % across) / (double)across, (double)row / (double)across);
        } else if (kind == FAR_OFF) {
            points[i] = tc_add(points[i], (tc_point){500000, 4000000});
        }
    }
    tocher_mesh_options options;
    tocher_default_mesh_options(&options);
    options.max_edge = kind == GAPPY ? 1.4 / (double)across : INFINITY;
    tc_call call = tc_begin(NULL);
    call.switches = TC_NO_PEELING;
    tocher_mesh *mesh = NULL;
    require(!tc_mesh_create(&call, (const double *)points, count, &options, &mesh), "no mesh");
    free(points);
    return mesh;
}

tc_point *mesh_points(const tocher_mesh *mesh) {
    tc_point *points = allocate(tocher_mesh_row_count(mesh), sizeof *points);
    tocher_mesh_points(mesh, (double *)points);
    return points;
}

void sample_densely(const tc_column *column, sample_visitor visit, void *user) {
    static const double inwards[] = {0,     1e-12, 1e-8, 1e-5, 1e-3, 0.004,
                                     0.015, 0.05,  0.12, 0.22, 0.33};
    static const double along[] = {0, 1e-6, 0.01, 0.1, 0.25, 0.4, 0.5, 0.6, 0.75, 0.9, 0.99};
    for (uint32_t triangle = 0; triangle < column->mesh->triangle_count; triangle++) {
        tc_patch patch;
        tc_patch_form(column, triangle, &patch);
        for (size_t k = 0; k < 3 * COUNT(inwards) * COUNT(along); k++) {
            int i = (int)(k % 3), j = tc_after(i), apex = tc_prior(i);
            double at[3], share = along[k / 3 / COUNT(inwards)];
            at[apex] = inwards[k / 3 % COUNT(inwards)];
            at[j] = (1 - at[apex]) * share;
            at[i] = (1 - at[apex]) * (1 - share);
            tc_point offset =
                tc_add(tc_scale(tc_sub(patch.corner[j], patch.corner[i]), at[j]),
                       tc_scale(tc_sub(patch.corner[apex], patch.corner[i]), at[apex]));
            tc_jet jet;
            tc_patch_evaluate(&patch, at, 0, &jet);
            visit(user, tc_to_caller_units(column->mesh, tc_add(patch.corner[i], offset)),
                  jet.value);
        }
    }
}

static void note_extremes(void *user, tc_point place, double value) {
    (void)place;
    extremes *found = user;
    *found = (extremes){-worse(-found->least, -value), worse(found->greatest, value)};
}

extremes sampled_extremes(const tc_column *column) {
    extremes found = {INFINITY, -INFINITY};
    sample_densely(column, note_extremes, &found);
    return found;
}

double greatest_sharpness(const tc_column *column) {
    double greatest = 0;
    for (uint32_t side = 0; side < 3 * column->mesh->triangle_count; side++)
        greatest = worse(greatest, tc_blend_of(column, side / 3).sharpness[side % 3]);
    return greatest;
}

/* Widens `size` to the patch's largest ordinate and `steepness` to one over its least height. */
static void note_scales(const tc_patch *patch, double *size, double *steepness) {
    const tc_form *form = patch->column->form;
    tc_blend blend = tc_blend_of(patch->column, patch->triangle);
    for (int i = 0; i < tc_ordinate_count(form->degree); i++)
        *size = worse(*size, fabs(patch->piece[0][i]));
    for (int i = 0; i < 3 * blend.count; i++)
        *size = worse(*size, fabs(blend.inner[i]));
    for (int i = 0; i < 3; i++)
        *steepness = worse(*steepness, tc_length(patch->slope[i]));
}

jumps relative_jumps(const tc_column *column) {
    jumps worst = {0};
    for (uint32_t side = 0; side < 3 * column->mesh->triangle_count; side++) {
        const uint32_t sides[2] = {side, column->mesh->twin[side]};
        if (sides[1] > side)
            continue;
        tc_patch patch[2];
        double size = column->data_greatest - column->data_least + 1e-300, steepness = 0;
        for (int k = 0; k < 2; k++) {
            tc_patch_form(column, sides[k] / 3, &patch[k]);
            note_scales(&patch[k], &size, &steepness);
        }
        for (int step = 1; step < 4; step++) {
            tc_jet jet[2];
            for (int k = 0; k < 2; k++) {
                double at[3] = {0};
                at[sides[k] % 3] = (k ? step : 4 - step) / 4.0;
                at[tc_next(sides[k]) % 3] = 1 - at[sides[k] % 3];
                tc_patch_evaluate(&patch[k], at, 2, &jet[k]);
            }
            tc_hessian a = jet[0].hessian, b = jet[1].hessian;
            double slope = tc_length(tc_sub(jet[0].gradient, jet[1].gradient));
            double bend = fabs(a.xx - b.xx) + fabs(a.xy - b.xy) + fabs(a.yy - b.yy);
            worst.value = worse(worst.value, fabs(jet[0].value - jet[1].value) / size);
            worst.slope = worse(worst.slope, slope / (size * steepness));
            worst.curvature = worse(worst.curvature, bend / (size * steepness * steepness));
        }
    }
    return worst;
}
