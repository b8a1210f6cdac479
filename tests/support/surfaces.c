#include "support/surfaces.h"

#include "fit/fit.h"

tocher_mesh *make_mesh(const tc_point *points, size_t count, const tocher_mesh_options *options) {
    tocher_call call;
    tocher_default_call(&call);
    tocher_mesh *mesh = NULL;
    require(!tocher_mesh_create(&call, (const double *)points, count, options, &mesh), "%s",
            call.message);
    return mesh;
}

tocher_surface *make_surface(const tocher_mesh *mesh, const double *values,
                             const tocher_fit_options *options, unsigned switches) {
    tocher_call caller;
    tocher_default_call(&caller);
    tc_call call = tc_begin(&caller);
    call.switches = switches;
    tocher_surface *surface = NULL;
    require(!tc_fit(&call, mesh, values, 1, options, &surface), "%s", caller.message);
    return surface;
}

tocher_surface *sample_surface(const tocher_mesh *mesh, tc_jet (*function)(tc_point),
                               const tocher_fit_options *options, unsigned switches) {
    size_t rows = tocher_mesh_row_count(mesh);
    tc_point *points = allocate(rows, sizeof *points), *gradients = allocate(rows, sizeof *points);
    tc_hessian *hessians = allocate(rows, sizeof *hessians);
    double *values = allocate(rows, sizeof *values);
    tocher_mesh_points(mesh, (double *)points);
    for (size_t row = 0; row < rows; row++) {
        tc_jet jet = function(points[row]);
        values[row] = jet.value;
        gradients[row] = jet.gradient;
        hessians[row] = jet.hessian;
    }
    const tocher_method *scheme = &tc_scheme_named(options->scheme)->method;
    tocher_fit_options given = *options;
    given.gradients = scheme->takes_slopes ? (const double *)gradients : NULL;
    given.hessians = scheme->hessians ? (const double *)hessians : NULL;
    tocher_surface *surface = make_surface(mesh, values, &given, switches);
    free(points);
    free(gradients);
    free(hessians);
    free(values);
    return surface;
}

tocher_fit_options named_options(const char *scheme, const char *slopes) {
    tocher_fit_options options;
    tocher_default_fit_options(&options);
    options.scheme = scheme;
    options.slopes = slopes;
    return options;
}

double value_at(const tocher_surface *surface, tc_point p) {
    const tocher_field field = TOCHER_VALUE;
    double value = NAN;
    require(!tocher_evaluate(NULL, surface, (const double *)&p, 1, &field, 1, &value), "no value");
    return value;
}

tc_jet jet_at(const tocher_surface *surface, tc_point p) {
    const tocher_field fields[] = {TOCHER_VALUE, TOCHER_DX,  TOCHER_DY,
                                   TOCHER_DXX,   TOCHER_DXY, TOCHER_DYY};
    double r[6] = {0};
    require(!tocher_evaluate(NULL, surface, (const double *)&p, 1, fields, 6, r), "no value");
    return (tc_jet){r[0], {r[1], r[2]}, {r[3], r[4], r[5]}};
}

static void note_jump(jumps *worst, const tocher_mesh *mesh, const tc_jet *a, const tc_jet *b) {
    tc_point k = mesh->frame.scale;
    worst->value = worse(worst->value, fabs(a->value - b->value));
    worst->slope = worse(worst->slope, worse(fabs(a->gradient.x - b->gradient.x) * k.x,
                                             fabs(a->gradient.y - b->gradient.y) * k.y));
    worst->largest_slope =
        worse(worst->largest_slope, worse(fabs(a->gradient.x) * k.x, fabs(a->gradient.y) * k.y));
    worst->curvature = worse(worst->curvature, fabs(a->hessian.xx - b->hessian.xx) * k.x * k.x);
    worst->curvature = worse(worst->curvature, fabs(a->hessian.xy - b->hessian.xy) * k.x * k.y);
    worst->curvature = worse(worst->curvature, fabs(a->hessian.yy - b->hessian.yy) * k.y * k.y);
}

static tc_jet jet_on_side(const tc_patch *patch, int side, double share) {
    double at[3] = {0};
    at[side] = 1 - share;
    at[tc_after(side)] = share;
    tc_jet jet;
    tc_patch_evaluate(patch, at, 2, &jet);
    return jet;
}

jumps measure_jumps(const tc_column *column) {
    const tocher_mesh *mesh = column->mesh;
    jumps worst = {0};
    for (uint32_t side = 0; side < 3 * mesh->triangle_count; side++) {
        int i = (int)(side % 3);
        uint32_t twin = mesh->twin[side];
        bool macro = twin < side;
        tc_patch patch, other;
        tc_patch_form(column, side / 3, &patch);
        if (macro)
            tc_patch_form(column, twin / 3, &other);
        for (int step = 1; step <= 7; step++) {
            double share = step / 8.0, at[3];
            tc_jet a, b;
            if (macro) {
                a = jet_on_side(&patch, i, share);
                b = jet_on_side(&other, (int)(twin % 3), 1 - share);
                note_jump(&worst, mesh, &a, &b);
            }
            if (column->form->pieces == 3) {
                for (int k = 0; k < 3; k++)
                    at[k] = share * patch.weight[k] + (k == i ? 1 - share : 0);
                tc_evaluate_mini(&patch, i, at, 2, &a);
                tc_evaluate_mini(&patch, tc_prior(i), at, 2, &b);
                note_jump(&worst, mesh, &a, &b);
            }
        }
    }
    return worst;
}
