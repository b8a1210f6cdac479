/* The unbounded schemes against reference figures and polynomials. */
#include "scenes.h"
#include "surface/blend.h"

typedef struct errors {
    double largest, rms;
} errors;

static errors errors_on_grid(const tocher_surface *surface, tc_jet (*function)(tc_point),
                             int size) {
    double axis[101], *cells = allocate((size_t)size * size, sizeof *cells);
    for (int i = 0; i < size; i++)
        axis[i] = i / (size - 1.0);
    assert_int_equal(tocher_grid(NULL, surface, axis, size, axis, size, TOCHER_VALUE, cells), 0);
    errors found = {0};
    for (int i = 0; i < size * size; i++) {
        double error = cells[i] - function((tc_point){axis[i % size], axis[i / size]}).value;
        found = (errors){worse(found.largest, fabs(error)), found.rms + error * error};
    }
    free(cells);
    return (errors){found.largest, sqrt(found.rms) / size};
}

static tocher_surface *from_values(const tocher_mesh *mesh, tc_jet (*function)(tc_point),
                                   const tocher_fit_options *options) {
    tc_point *points = mesh_points(mesh);
    double *values = allocate(mesh->row_count, sizeof *values);
    for (size_t row = 0; row < mesh->row_count; row++)
        values[row] = function(points[row]).value;
    tocher_surface *surface = make_surface(mesh, values, options, 0);
    free(points);
    free(values);
    return surface;
}

/* Franke's function, by an independent prototype. The last row solves for its gradients. */
static void matches_the_reference_table(void **state) {
    (void)state;
    static const struct {
        errors on[3];
        double spot;
    } wanted[5] = {
        {{{1.518e-1, 1.283e-2}, {1.576e-2, 1.488e-3}, {2.997e-3, 1.755e-4}}, 0.332949714},
        {{{1.518e-1, 1.366e-2}, {1.563e-2, 1.494e-3}, {2.684e-3, 1.579e-4}}, 0.334457484},
        {{{2.422e-1, 1.689e-2}, {2.734e-3, 1.830e-4}, {2.822e-4, 1.045e-5}}, 0.334260501},
        {{{1.168e-1, 1.041e-2}, {1.064e-2, 1.867e-3}, {1.805e-3, 1.810e-4}}, 0.334133875},
        {{{8.088e-2, 9.953e-3}, {1.734e-2, 3.614e-3}, {3.784e-3, 3.749e-4}}, 0.334247610}};
    static const unsigned sets[3][3] = {{100, 1, 202}, {100, 8, 230}, {400, 16, 862}};
    for (int set = 0; set < 3; set++) {
        tocher_mesh *mesh = halton_mesh(sets[set][0], sets[set][1]);
        assert_int_equal(mesh->triangle_count, sets[set][2]);
        for (int row = 0; row < (unsplit_count() > BLENDS ? 5 : BLENDS); row++) {
            tocher_fit_options options = named_options(unsplit_schemes[row < 4 ? row : 3], NULL);
            tocher_surface *surface = row < 4 ? sample_surface(mesh, franke, &options, 0)
                                              : from_values(mesh, franke, &options);
            errors found = errors_on_grid(surface, franke, 101), known = wanted[row].on[set];
            assert_close(found.largest, known.largest, 5e-4 * known.largest);
            assert_close(found.rms, known.rms, 5e-4 * known.rms);
            if (set == 1)
                assert_close(value_at(surface, (tc_point){0.3, 0.6}), wanted[row].spot, 1e-9);
            jumps jump = measure_jumps(surface->column);
            assert_at_most(jump.value, 2e-15);
            assert_at_most(jump.slope, row < BLENDS ? 1e-12 : 5e-11);
            if (row == 2)
                assert_at_most(jump.curvature, 5e-9);
            else
                assert_at_least(jump.curvature, 1);
            tocher_surface_free(surface);
        }
        tocher_mesh_free(mesh);
    }
}

static int polynomial_degree;
static tc_jet polynomial(tc_point p) { return test_polynomial(polynomial_degree, p); }

static void reproduces_polynomials_and_no_higher(void **state) {
    (void)state;
    static const int precision[] = {2, 3, 4, 1};
    tocher_mesh *mesh = halton_mesh(40, 1);
    for (int scheme = 0; scheme < unsplit_count(); scheme++)
        for (polynomial_degree = 0; polynomial_degree <= precision[scheme] + 1;
             polynomial_degree++) {
            tocher_fit_options options = named_options(unsplit_schemes[scheme], NULL);
            tocher_surface *surface = sample_surface(mesh, polynomial, &options, 0);
            double error = errors_on_grid(surface, polynomial, 51).largest;
            if (polynomial_degree <= precision[scheme])
                assert_at_most(error, 1e-12);
            else
                assert_at_least(error, 1e-6);
            tocher_surface_free(surface);
        }
    tocher_mesh_free(mesh);
}

static void check_corner(const tc_patch *patch, int i, double distance) {
    const tc_column *column = patch->column;
    tc_jet jet, wanted = franke(tc_to_caller_units(column->mesh, patch->corner[i]));
    double at[3], scale = column->mesh->frame.scale.x;
    at[i] = 1 - distance;
    at[tc_after(i)] = 0.3 * distance;
    at[tc_prior(i)] = 0.7 * distance;
    tc_patch_evaluate(patch, at, 2, &jet);
    assert_close(jet.value, wanted.value, 1e-15 + distance);
    assert_close(jet.gradient.x * scale, wanted.gradient.x, 1e-12 + 100 * distance);
    assert_close(jet.gradient.y * scale, wanted.gradient.y, 1e-12 + 100 * distance);
    double room = column->form->uses_hessian ? 1e-9 + 1e4 * distance : 1e4;
    assert_close(jet.hessian.xx * scale * scale, wanted.hessian.xx, room);
    assert_close(jet.hessian.xy * scale * scale, wanted.hessian.xy, room);
    assert_close(jet.hessian.yy * scale * scale, wanted.hessian.yy, room);
}

static void is_accurate_up_to_the_vertices(void **state) {
    (void)state;
    static const double distances[] = {1e-4, 1e-8, 1e-12, 1e-16, 1e-29, 1e-30, 1e-200, 0};
    tocher_mesh *mesh = halton_mesh(100, 8);
    for (int scheme = 0; scheme < unsplit_count(); scheme++) {
        tocher_fit_options options = named_options(unsplit_schemes[scheme], NULL);
        tocher_surface *surface = sample_surface(mesh, franke, &options, 0);
        for (uint32_t corner = 0; corner < 3 * mesh->triangle_count; corner++) {
            tc_patch patch;
            tc_patch_form(surface->column, corner / 3, &patch);
            for (size_t k = 0; k < COUNT(distances); k++)
                check_corner(&patch, (int)(corner % 3), distances[k]);
        }
        tocher_surface_free(surface);
    }
    tocher_mesh_free(mesh);
}

static void fill_with_linear_weights(tc_patch *patch) {
    tc_blend_quintic_form.fill(patch);
    patch->extra[TC_BLEND_POWER] = 1;
}

static void the_quintic_needs_squared_weights(void **state) {
    (void)state;
    tocher_mesh *mesh = halton_mesh(100, 8);
    tocher_fit_options options = named_options("blend-quintic", NULL);
    tocher_surface *surface = sample_surface(mesh, franke, &options, 0);
    tc_form form = tc_blend_quintic_form;
    tc_column column = *surface->column;
    form.fill = fill_with_linear_weights;
    column.form = &form;
    assert_at_most(measure_jumps(&column).slope, 1e-12);
    assert_at_least(measure_jumps(&column).curvature, 1);
    tocher_surface_free(surface);
    tocher_mesh_free(mesh);
}

/* A mirror renumbers the vertices, reverses every triangle and hands edges to their other side. */
static tc_point mirror(tc_point p) { return (tc_point){8 - p.y, -3 - p.x}; }

static tc_jet mirrored_franke(tc_point p) {
    tc_jet jet = franke((tc_point){-3 - p.y, 8 - p.x});
    return (tc_jet){jet.value,
                    {-jet.gradient.y, -jet.gradient.x},
                    {jet.hessian.yy, jet.hessian.xy, jet.hessian.xx}};
}

static void ignores_numbering_and_origin(void **state) {
    (void)state;
    rng random = {1};
    tocher_mesh *mesh = halton_mesh(100, 8);
    tc_point *points = mesh_points(mesh);
    for (size_t row = 0; row < mesh->row_count; row++)
        points[row] = mirror(points[row]);
    tocher_mesh *image = make_mesh(points, mesh->row_count, NULL);
    for (int k = 0; k < BLENDS + unsplit_count(); k++) {
        tocher_fit_options options =
            named_options(unsplit_schemes[k < BLENDS ? k : k - BLENDS], NULL);
        if (k < BLENDS)
            options.lower = options.upper = tocher_bound_text("data");
        tocher_surface *first = sample_surface(mesh, franke, &options, 0);
        tocher_surface *second = sample_surface(image, mirrored_franke, &options, 0);
        for (int trial = 0; trial < 1000; trial++) {
            tc_point p = {random_uniform(&random), random_uniform(&random)};
            assert_close(value_at(second, mirror(p)), value_at(first, p), 1e-11);
        }
        tocher_surface_free(first);
        tocher_surface_free(second);
    }
    free(points);
    tocher_mesh_free(mesh);
    tocher_mesh_free(image);
}

static double value_unit;

static tc_jet franke_in_units(tc_point p) {
    tc_jet jet = franke(p);
    tc_hessian h = jet.hessian;
    return (tc_jet){jet.value * value_unit,
                    tc_scale(jet.gradient, value_unit),
                    {h.xx * value_unit, h.xy * value_unit, h.yy * value_unit}};
}

static void ignores_the_unit_of_the_values(void **state) {
    (void)state;
    tocher_mesh *mesh = halton_mesh(40, 1);
    for (int k = 0; k < 2 * unsplit_count(); k++) {
        tocher_fit_options options = named_options(unsplit_schemes[k / 2], NULL);
        if (k / 2 < BLENDS)
            options.lower = options.upper = tocher_bound_text("data");
        value_unit = k % 2 ? 3e-250 : 7e90;
        tocher_surface *first = sample_surface(mesh, franke, &options, 0);
        tocher_surface *second = sample_surface(mesh, franke_in_units, &options, 0);
        for (unsigned n = 100; n < 1000; n++)
            assert_close(value_at(second, halton(n)) / value_unit, value_at(first, halton(n)),
                         1e-11);
        tocher_surface_free(first);
        tocher_surface_free(second);
    }
    tocher_mesh_free(mesh);
}

static tc_jet local_franke(tc_point p) {
    return franke(p.x > 1000 ? tc_sub(p, (tc_point){500000, 4000000}) : p);
}

static void stays_smooth_and_sensible_on_awkward_meshes(void **state) {
    (void)state;
    rng random = {2};
    for (int trial = 0; trial < trials(2, 100) * LAYOUTS; trial++) {
        tocher_mesh *mesh = awkward_mesh(&random, trial % LAYOUTS, 100);
        for (int scheme = 0; scheme < BLENDS; scheme++) {
            tocher_fit_options options = named_options(unsplit_schemes[scheme], NULL);
            tocher_surface *surface = sample_surface(mesh, local_franke, &options, 0);
            extremes found = sampled_extremes(surface->column);
            jumps jump = relative_jumps(surface->column);
            assert_at_least(found.least, -1);
            assert_at_most(found.greatest, 2);
            assert_at_most(jump.value, 1e-14);
            assert_at_most(jump.slope, 1e-11);
            if (scheme == 2)
                assert_at_most(jump.curvature, 1e-10);
            tocher_surface_free(surface);
        }
        tocher_mesh_free(mesh);
    }
}

static void confines_the_slope_between_close_points(void **state) {
    (void)state;
    table data = read_table("tests/cases/near-duplicates.csv");
    tc_point *points = table_points(&data);
    double *values = table_column(&data, 2);
    tocher_mesh *mesh = make_mesh(points, data.rows, NULL);
    for (int scheme = 0; scheme < BLENDS; scheme++) {
        tocher_fit_options options = named_options(unsplit_schemes[scheme], NULL);
        tocher_surface *safe = make_surface(mesh, values, &options, 0);
        tocher_surface *plain = make_surface(mesh, values, &options, TC_PLAIN_SAFEGUARDS);
        extremes found = sampled_extremes(safe->column), wild = sampled_extremes(plain->column);
        assert_at_least(found.least, 0);
        assert_at_most(found.greatest, 8);
        assert_at_least(wild.greatest - wild.least, 1e9);
        tocher_surface_free(safe);
        tocher_surface_free(plain);
    }
    tocher_mesh_free(mesh);
    free(values);
    free(points);
    free(data.cell);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(matches_the_reference_table),
        cmocka_unit_test(reproduces_polynomials_and_no_higher),
        cmocka_unit_test(is_accurate_up_to_the_vertices),
        cmocka_unit_test(the_quintic_needs_squared_weights),
        cmocka_unit_test(ignores_numbering_and_origin),
        cmocka_unit_test(ignores_the_unit_of_the_values),
        cmocka_unit_test(stays_smooth_and_sensible_on_awkward_meshes),
        cmocka_unit_test(confines_the_slope_between_close_points)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
