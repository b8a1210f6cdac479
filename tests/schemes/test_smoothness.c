/* The smoothness report, against surfaces whose jumps are known. */
#include "family.h"

/* max(x, 0)^2, whose second derivative jumps by 2 across x = 0 and nowhere else. */
static tc_jet half_parabola(tc_point p) {
    double x = tc_max(p.x, 0);
    return (tc_jet){.value = x * x, .gradient = {2 * x, 0}};
}

/* A kite about x = 0, cut into four triangles by its diagonals. */
static void check_kite(double width, double height, bool rescale) {
    const tc_point points[] = {{0, 0}, {width, 0}, {0, height}, {-width, 0}, {0, -height}};
    tocher_mesh_options mesh_options;
    tocher_default_mesh_options(&mesh_options);
    mesh_options.rescale = rescale;
    tocher_mesh *mesh = make_mesh(points, COUNT(points), &mesh_options);
    tocher_fit_options options = named_options("clough-tocher", NULL);
    tocher_surface *surface = sample_surface(mesh, half_parabola, &options, 0);
    tc_smoothness report = smoothness_of(surface);
    assert_close(report.macro_jump, 2 * sqrt(height / (width + height)), 1e-12);
    assert_close(report.mini_jump, 0, 1e-11);
    assert_close(report.c2_share, 0.5, 0);
    tocher_surface_free(surface);
    tocher_mesh_free(mesh);
}

static void a_known_jump_is_measured_in_the_callers_units(void **state) {
    (void)state;
    check_kite(1, 1, false);
    check_kite(3e20, 4e20, false);
    check_kite(3e-20, 2e-20, false);
    check_kite(5, 700, true);
}

static void every_scheme_reports_what_it_has(void **state) {
    (void)state;
    tocher_mesh *mesh = shaken_grid();
    for (variant v = {0}; next_variant(&v);) {
        tocher_surface *surface = sample_surface(mesh, franke, &v.options, 0);
        tc_smoothness report = smoothness_of(surface);
        require(v.method->takes_split ? report.mini_jump > 1 : isnan(report.mini_jump), "%s",
                v.name);
        if (v.method->continuity < 1)
            require(isnan(report.macro_jump) && isnan(report.c2_share), "%s", v.name);
        else if (v.method->continuity == 1)
            require(report.macro_jump > 0.1 && report.c2_share < 0.75, "%s", v.name);
        else
            require(report.macro_jump < 1e-9 && report.c2_share == 1, "%s", v.name);
        tocher_surface_free(surface);
    }
    tocher_mesh_free(mesh);
}

/* A plane has no curvature against which to judge the jumps that rounding leaves. */
static void a_plane_is_c2_everywhere(void **state) {
    (void)state;
    tocher_mesh *mesh = halton_with_slivers();
    for (variant v = {0}; next_of_family(&v);) {
        tocher_surface *surface = sample_surface(mesh, polynomial_of_degree[1], &v.options, 0);
        double share = smoothness_of(surface).c2_share;
        require(share == 1, "%s is C2 on %g of the edges", v.name, share);
        tocher_surface_free(surface);
    }
    tocher_mesh_free(mesh);
}

static void one_triangle_has_only_mini_edges(void **state) {
    (void)state;
    const tc_point points[] = {{0, 0}, {1, 0}, {0.3, 0.8}};
    tocher_mesh *mesh = make_mesh(points, COUNT(points), NULL);
    for (variant v = {0}; next_of_family(&v);) {
        tocher_surface *surface = sample_surface(mesh, franke, &v.options, 0);
        tc_smoothness report = smoothness_of(surface);
        require(isnan(report.macro_jump) && isnan(report.c2_share) && isfinite(report.mini_jump),
                "%s", v.name);
        tocher_surface_free(surface);
    }
    tocher_mesh_free(mesh);
}

/* Stretching u over a band of constant width is the same as scaling it. */
static void a_band_stretches_the_jumps(void **state) {
    (void)state;
    tocher_mesh *mesh = shaken_grid();
    tocher_fit_options options = named_options("farin-mann", NULL);
    tocher_surface *surface = sample_surface(mesh, franke, &options, 0);
    tc_smoothness plain = smoothness_of(surface);
    surface->column->banded = true;
    surface->column->lower = (tc_limit){.kind = TC_CONSTANT_LIMIT, .constant = 2};
    surface->column->upper = (tc_limit){.kind = TC_CONSTANT_LIMIT, .constant = 5};
    tc_smoothness banded = smoothness_of(surface);
    assert_close(banded.macro_jump, 3 * plain.macro_jump, 1e-11);
    assert_close(banded.mini_jump, 3 * plain.mini_jump, 1e-11);
    tocher_surface_free(surface);
    tocher_mesh_free(mesh);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_known_jump_is_measured_in_the_callers_units),
        cmocka_unit_test(every_scheme_reports_what_it_has),
        cmocka_unit_test(a_plane_is_c2_everywhere),
        cmocka_unit_test(one_triangle_has_only_mini_edges),
        cmocka_unit_test(a_band_stretches_the_jumps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
