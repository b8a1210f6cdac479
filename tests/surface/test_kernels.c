/* The rasteriser and the vector kernels against the sampler, which takes one point at a time. */
#include "schemes/schemes.h"
#include "support/surfaces.h"
#include "surface/sample.h"

enum { POINTS = 300, NX = 83, NY = 61 };

static tocher_surface *rough_surface(const tocher_mesh_options *layout, tocher_fit_options options,
                                     uint64_t seed) {
    rng random = {seed};
    tc_point *points = random_points(&random, POINTS);
    double values[POINTS];
    for (int i = 0; i < POINTS; i++)
        values[i] = tc_max(0, random_normal(&random));
    tocher_mesh *mesh = make_mesh(points, POINTS, layout);
    tocher_surface *surface = make_surface(mesh, values, &options, 0);
    tocher_mesh_free(mesh);
    free(points);
    return surface;
}

static double sampled(const tocher_surface *surface, tc_point p, tocher_field field) {
    tc_call call = tc_begin(NULL);
    const tc_locator *locator;
    assert_int_equal(tc_mesh_locator(&call, surface->mesh, &locator), TOCHER_OK);
    tc_sampler sampler;
    tc_sampler_start(&sampler, &call, surface, 0, locator, &field, 1);
    double result;
    p = tc_to_mesh_units(surface->mesh, p);
    tc_sample(&sampler, tc_locate(locator, p), p, &result);
    return result;
}

static void assert_agree(double got, double wanted, double tolerance) {
    if (isnan(wanted))
        assert_true(isnan(got));
    else
        assert_close(got, wanted, tolerance * (1 + fabs(wanted)));
}

static void check_grid(const tocher_surface *surface, const double *x, size_t nx, const double *y,
                       size_t ny, tocher_field field) {
    double *cells = allocate(nx * ny, sizeof *cells), *scattered = allocate(nx * ny, sizeof *cells);
    double *wanted = allocate(nx * ny, sizeof *cells);
    tc_point *queries = allocate(nx * ny, sizeof *queries);
    for (size_t i = 0; i < nx * ny; i++) {
        queries[i] = (tc_point){x[i % nx], y[i / nx]};
        wanted[i] = sampled(surface, queries[i], field);
    }
    tc_call call = tc_begin(NULL);
    for (int isa = call.isa; isa >= TC_PLAIN; isa--) {
        call.isa = (tc_isa)isa;
        assert_int_equal(tc_grid(&call, surface, x, nx, y, ny, field, cells), TOCHER_OK);
        assert_int_equal(
            tc_evaluate(&call, surface, (double *)queries, nx * ny, &field, 1, scattered),
            TOCHER_OK);
        for (size_t i = 0; i < nx * ny; i++) {
            assert_agree(cells[i], wanted[i], field == TOCHER_VALUE ? 1e-12 : 1e-9);
            assert_agree(scattered[i], wanted[i], 1e-12);
        }
    }
    free(cells);
    free(scattered);
    free(wanted);
    free(queries);
}

static void fill_axis(double *axis, int count, double from, double to, double power) {
    for (int i = 0; i < count; i++)
        axis[i] = from + (to - from) * pow(i / (count - 1.0), power);
}

static void check_usual_grid(tocher_surface *surface, tocher_field field) {
    double x[NX], y[NY];
    fill_axis(x, NX, -0.1, 1.1, 1);
    fill_axis(y, NY, 1.1, -0.1, 1);
    check_grid(surface, x, NX, y, NY, field);
    tocher_surface_free(surface);
}

static void every_scheme_rasterises_as_it_evaluates(void **state) {
    (void)state;
    for (size_t i = 0; tc_scheme_at(i); i++)
        if (tc_scheme_at(i)->method.available)
            check_usual_grid(
                rough_surface(NULL, named_options(tc_scheme_at(i)->method.name, NULL), i),
                TOCHER_VALUE);
}

static void so_does_every_field_bound_and_outside(void **state) {
    (void)state;
    tocher_fit_options options = named_options("farin-mann", "quadratic");
    for (int field = 0; tocher_field_name((tocher_field)field); field++)
        check_usual_grid(rough_surface(NULL, options, 1), (tocher_field)field);
    const char *const bounds[] = {"0", "local", "-0.1*x*y - 0.001"};
    tocher_mesh_options holes;
    tocher_default_mesh_options(&holes);
    holes.max_edge = 0.07;
    for (size_t i = 0; i < COUNT(bounds); i++) {
        options.lower = tocher_bound_text(bounds[i]);
        options.outside = tc_outside_names[i];
        options.fill_value = i == TC_OUTSIDE_FILL ? -9999 : NAN;
        check_usual_grid(rough_surface(&holes, options, 2), TOCHER_VALUE);
    }
    options = named_options(NULL, "quadratic");
    options.lower = tocher_bound_number(0);
    options.bound_rule = "kong";
    check_usual_grid(rough_surface(NULL, options, 3), TOCHER_VALUE);
}

static void axes_may_be_uneven_reversed_tiny_or_vast(void **state) {
    (void)state;
    tocher_surface *surface = rough_surface(NULL, named_options("clough-tocher", "limited"), 4);
    double x[5000], y[NY];
    fill_axis(x, NX, 1, 0, 3);
    fill_axis(y, NY, 0, 1, 0.4);
    check_grid(surface, x, NX, y, NY, TOCHER_VALUE);
    check_grid(surface, x + 40, 1, y, NY, TOCHER_VALUE);
    check_grid(surface, x, NX, y + 9, 1, TOCHER_VALUE);
    fill_axis(x, 5000, 0.4, 0.4 + 1e-13, 1); /* with repeats, over several bands */
    check_grid(surface, x, 5000, y, 20, TOCHER_VALUE);
    const double vast[] = {-1e308, -1e200, 0.3, 0.3, 0.6, 1e200, 1e308};
    check_grid(surface, vast, COUNT(vast), vast, COUNT(vast), TOCHER_VALUE);

    tocher_call call;
    tocher_default_call(&call);
    const double folded[] = {0, 0.5, 0.4, 1}, broken[] = {0, NAN};
    assert_int_equal(tocher_grid(&call, surface, folded, 4, y, 1, TOCHER_VALUE, x),
                     TOCHER_BAD_OPTION);
    assert_contains(call.message, "x[2]");
    assert_int_equal(tocher_grid(&call, surface, y, 1, broken, 2, TOCHER_VALUE, x),
                     TOCHER_BAD_OPTION);
    assert_contains(call.message, "y[1]");
    tocher_surface_free(surface);
}

/* Every cell lies on an edge, a vertex or the outline, where a rasteriser would leave its gaps. */
/* Few points, so that the triangles are painted in powers of x and y. */
static void large_triangles_of_any_shape_keep_their_digits(void **state) {
    (void)state;
    enum { FEW = 9 };
    rng random = {7};
    for (int trial = 0; trial < 36; trial++) {
        double squash = pow(10, -(trial % 6)), angle = trial % 12 < 6 ? 0 : trial;
        double offset = trial % 4 ? 0 : 5e6, values[FEW], x[NX], y[NY];
        tc_point points[FEW];
        for (int i = 0; i < FEW; i++) {
            double u = random_uniform(&random), v = squash * random_uniform(&random);
            points[i] = (tc_point){offset + u * cos(angle) - v * sin(angle),
                                   u * sin(angle) + v * cos(angle)};
            values[i] = random_normal(&random);
        }
        tocher_fit_options options = named_options("clough-tocher", "limited");
        options.split = trial % 5 ? "incenter" : "centroid";
        tocher_mesh *mesh = make_mesh(points, FEW, NULL);
        tocher_surface *surface = make_surface(mesh, values, &options, 0);
        tocher_box box = tocher_mesh_extent(mesh);
        fill_axis(x, NX, box.west, box.east, 1);
        fill_axis(y, NY, box.south, box.north, 1);
        check_grid(surface, x, NX, y, NY, TOCHER_VALUE);
        tocher_surface_free(surface);
        tocher_mesh_free(mesh);
    }
}

static void cells_on_edges_and_vertices_are_all_painted(void **state) {
    (void)state;
    enum { SIDE = 12, CELLS = 4 * (SIDE - 1) + 1 };
    tc_point points[SIDE * SIDE];
    double x[CELLS], y[CELLS], values[SIDE * SIDE];
    for (int j = 0; j < SIDE; j++) {
        for (int i = 0; i < SIDE; i++) {
            points[j * SIDE + i] = (tc_point){0.1 * i + 7, 0.3 * j};
            values[j * SIDE + i] = sin(i + 2.0 * j);
        }
    }
    fill_axis(x, CELLS, 7, 8.1, 1);
    fill_axis(y, CELLS, 0, 3.3, 1);
    tocher_mesh *mesh = make_mesh(points, COUNT(points), NULL);
    tocher_surface *surface = make_surface(mesh, values, NULL, 0);
    for (int i = 0; i < CELLS; i++)
        assert_true(isfinite(value_at(surface, (tc_point){x[i], y[CELLS - 1]})));
    check_grid(surface, x, CELLS, y, CELLS, TOCHER_VALUE);
    tocher_surface_free(surface);
    tocher_mesh_free(mesh);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_scheme_rasterises_as_it_evaluates),
        cmocka_unit_test(so_does_every_field_bound_and_outside),
        cmocka_unit_test(axes_may_be_uneven_reversed_tiny_or_vast),
        cmocka_unit_test(large_triangles_of_any_shape_keep_their_digits),
        cmocka_unit_test(cells_on_edges_and_vertices_are_all_painted)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
