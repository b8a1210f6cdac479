/* What the table of schemes states, held against every row of it. */
#include "family.h"

static int make_meshes(void **state) {
    tocher_mesh **mesh = allocate(2, sizeof(tocher_mesh *));
    mesh[0] = shaken_grid();
    mesh[1] = halton_with_slivers();
    *state = mesh;
    return 0;
}

static int free_meshes(void **state) {
    tocher_mesh **mesh = *state;
    tocher_mesh_free(mesh[0]);
    tocher_mesh_free(mesh[1]);
    free(mesh);
    return 0;
}

static double gradient_gap(tc_jet a, tc_jet b) { return tc_length(tc_sub(a.gradient, b.gradient)); }

/* At every corner of every triangle, since each has its own polynomial there. */
static void check_corners(const variant *v, const tocher_surface *surface) {
    const tocher_mesh *mesh = surface->mesh;
    for (uint32_t corner = 0; corner < 3 * mesh->triangle_count; corner++) {
        tc_patch patch;
        tc_patch_form(surface->column, corner / 3, &patch);
        double at[3] = {0};
        at[corner % 3] = 1;
        tc_jet got, wanted = franke(tc_caller_point(mesh, mesh->corner[corner]));
        tc_patch_evaluate(&patch, at, 1, &got);
        got.gradient = tc_scale(got.gradient, mesh->frame.scale.x);
        require(fabs(got.value - wanted.value) <= 1e-15, "%s misses a value", v->name);
        require(!v->method->takes_slopes || gradient_gap(got, wanted) <= 1e-11,
                "%s misses a gradient by %g", v->name, gradient_gap(got, wanted));
    }
}

static void values_and_gradients_are_interpolated(void **state) {
    tocher_mesh **mesh = *state;
    for (variant v = {0}; next_variant(&v);)
        for (int m = 0; m < 2; m++) {
            tocher_surface *surface = sample_surface(mesh[m], franke, &v.options, 0);
            check_corners(&v, surface);
            tocher_surface_free(surface);
        }
}

static void continuity_is_as_stated_and_no_higher(void **state) {
    tocher_mesh **mesh = *state;
    const double rounding[2][3] = {{1e-14, 1e-12, 1e-9}, {1e-14, 1e-10, 1e-6}};
    for (variant v = {0}; next_variant(&v);)
        for (int m = 0; m < 2; m++) {
            tocher_surface *surface = sample_surface(mesh[m], franke, &v.options, 0);
            jumps found = measure_jumps(surface->column);
            const double jump[3] = {found.value, found.slope, found.curvature};
            int stated = v.method->continuity;
            for (int order = 0; order <= stated && order < 3; order++)
                require(jump[order] <= rounding[m][order], "%s: derivative %d jumps by %g", v.name,
                        order, jump[order]);
            if (stated == 0 || stated == 1)
                require(jump[stated + 1] > 0.1, "%s is smoother than stated", v.name);
            tocher_surface_free(surface);
        }
}

static void precision_is_as_stated_and_no_higher(void **state) {
    tocher_mesh **mesh = *state;
    for (variant v = {0}; next_variant(&v);)
        for (int m = 0; m < 2; m++)
            for (int degree = 0; degree <= v.method->precision + 1; degree++) {
                tc_jet (*function)(tc_point) = polynomial_of_degree[degree];
                tocher_surface *surface = sample_surface(mesh[m], function, &v.options, 0);
                double error = largest_error(surface, function);
                require(degree <= v.method->precision ? error <= 1e-12 : error > 1e-7,
                        "%s is out by %g at degree %d", v.name, error, degree);
                tocher_surface_free(surface);
            }
}

static void check_derivatives(const variant *v, const tocher_surface *surface, tc_point p) {
    const double step = 1e-6;
    tc_jet here = jet_at(surface, p);
    for (int axis = 0; axis < 2; axis++) {
        tc_point move = {axis ? 0 : step, axis ? step : 0};
        tc_jet ahead = jet_at(surface, tc_add(p, move)), behind = jet_at(surface, tc_sub(p, move));
        double slope = (ahead.value - behind.value) / (2 * step);
        tc_point bend = tc_scale(tc_sub(ahead.gradient, behind.gradient), 0.5 / step);
        tc_point row = axis ? (tc_point){here.hessian.xy, here.hessian.yy}
                            : (tc_point){here.hessian.xx, here.hessian.xy};
        require(fabs(slope - (axis ? here.gradient.y : here.gradient.x)) <= 1e-8,
                "%s: the gradient is not that of the values", v->name);
        require(tc_length(tc_sub(bend, row)) <= 1e-6, "%s: the Hessian is not that of the gradient",
                v->name);
    }
}

static void derivatives_match_differences(void **state) {
    const tocher_mesh *mesh = *(tocher_mesh **)*state;
    const double places[3][3] = {{0.55, 0.35, 0.1}, {0.1, 0.55, 0.35}, {0.35, 0.1, 0.55}};
    for (variant v = {0}; next_variant(&v);) {
        tocher_surface *surface = sample_surface(mesh, franke, &v.options, 0);
        for (uint32_t t = 0; t < mesh->triangle_count; t++)
            check_derivatives(&v, surface, place_in(mesh, t, places[t % 3]));
        tocher_surface_free(surface);
    }
}

enum { CELLS = 40 };

static void grid_of_fit(const variant *v, const tc_point *points, size_t count, int threads,
                        double *cells) {
    tocher_call call;
    tocher_default_call(&call);
    call.threads = threads;
    double *values = allocate(count, sizeof *values), axis[CELLS];
    for (size_t row = 0; row < count; row++)
        values[row] = franke(points[row]).value;
    for (int i = 0; i < CELLS; i++)
        axis[i] = (i + 0.5) / CELLS;
    tocher_fit_options options = v->options;
    options.slopes = v->method->takes_slopes ? "quadratic" : NULL;
    tocher_mesh *mesh = make_mesh(points, count, NULL);
    tocher_surface *surface = NULL;
    require(!tocher_fit(&call, mesh, values, 1, &options, &surface) &&
                !tocher_grid(&call, surface, axis, CELLS, axis, CELLS, TOCHER_VALUE, cells),
            "%s: %s", v->name, call.message);
    tocher_surface_free(surface);
    tocher_mesh_free(mesh);
    free(values);
}

/* Enough points for several chunks of every loop. */
static void bits_ignore_threads_and_row_order(void **state) {
    (void)state;
    enum { POINTS = 4500 };
    rng random = {11};
    tc_point *points = random_points(&random, POINTS), *shuffled = allocate(POINTS, sizeof *points);
    for (size_t row = 0; row < POINTS; row++)
        shuffled[row] = points[row * 1237 % POINTS];
    double first[CELLS * CELLS], second[CELLS * CELLS];
    for (variant v = {0}; next_variant(&v);) {
        grid_of_fit(&v, points, POINTS, 1, first);
        grid_of_fit(&v, shuffled, POINTS, 3, second);
        assert_memory_equal(first, second, sizeof first);
    }
    free(points);
    free(shuffled);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_and_gradients_are_interpolated),
        cmocka_unit_test(continuity_is_as_stated_and_no_higher),
        cmocka_unit_test(precision_is_as_stated_and_no_higher),
        cmocka_unit_test(derivatives_match_differences),
        cmocka_unit_test(bits_ignore_threads_and_row_order),
    };
    return cmocka_run_group_tests(tests, make_meshes, free_meshes);
}
