#include "lines.h"

static const tc_point bowl_centre = {0.47, 0.52};

static tc_jet bowl(tc_point p) {
    tc_point d = tc_sub(p, bowl_centre);
    return (tc_jet){tc_dot(d, d), tc_scale(d, 2), {2, 0, 2}};
}

static tc_jet saddle(tc_point p) {
    return (tc_jet){(p.x - 0.5) * (p.y - 0.5), {p.y - 0.5, p.x - 0.5}, {0, 1, 0}};
}

static tocher_mesh *random_mesh(rng *random, size_t count) {
    tc_point *points = random_points(random, count);
    memcpy(points, (tc_point[]){{0, 0}, {1, 0}, {0, 1}, {1, 1}}, 4 * sizeof *points);
    tocher_mesh *mesh = make_mesh(points, count, NULL);
    free(points);
    return mesh;
}

static tocher_surface *quadratic_surface(tc_jet (*function)(tc_point), size_t count) {
    tocher_mesh *mesh = random_mesh(&(rng){1}, count);
    tocher_fit_options options = named_options("clough-tocher", NULL);
    tocher_surface *surface = sample_surface(mesh, function, &options, 0);
    tocher_mesh_free(mesh);
    return surface;
}

/* Fits value(i, j) at the whole numbers below n. */
static tocher_surface *lattice_surface(int n, double (*value)(int i, int j),
                                       const tocher_fit_options *options) {
    tc_point points[400];
    double values[400];
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            points[i * n + j] = (tc_point){i, j};
            values[i * n + j] = value(i, j);
        }
    tocher_mesh *mesh = make_mesh(points, (size_t)n * n, NULL);
    tocher_surface *surface = make_surface(mesh, values, options, 0);
    tocher_mesh_free(mesh);
    return surface;
}

static void a_bowl_gives_clockwise_circles_within_the_tolerance(void **state) {
    (void)state;
    tocher_surface *surface = quadratic_surface(bowl, 30);
    const double tolerances[] = {1e-2, 1e-4, 1e-6}, level = 0.16;
    for (size_t t = 0; t < COUNT(tolerances); t++) {
        line_set lines = contour(surface, &level, 1, tolerances[t]);
        require(lines.count == 1 && lines.line[0].closed, "%zu lines", lines.count);
        const line *circle = &lines.line[0];
        for (size_t i = 1; i < circle->count; i++) {
            tc_point middle = tc_scale(tc_add(circle->point[i - 1], circle->point[i]), 0.5);
            assert_close(tc_length(tc_sub(circle->point[i], bowl_centre)), 0.4, 1e-12);
            assert_close(tc_length(tc_sub(middle, bowl_centre)), 0.4, tolerances[t]);
        }
        assert_close(enclosed_area(circle), -M_PI * level, 3 * tolerances[t]);
        /* The fewest chords that would do number pi sqrt(r / 2 tolerance). */
        assert_at_most((double)circle->count, 60 + 4 * M_PI * sqrt(0.2 / tolerances[t]));
        free_lines(&lines);
    }
    tocher_surface_free(surface);
}

static void a_small_loop_inside_one_triangle_is_found(void **state) {
    (void)state;
    tocher_surface *surface = quadratic_surface(bowl, 5);
    const double radius = 3e-4, level = radius * radius;
    line_set lines = contour(surface, &level, 1, 1e-6);
    require(lines.count == 1 && lines.line[0].closed, "%zu lines", lines.count);
    assert_close(enclosed_area(&lines.line[0]) / (-M_PI * level), 1, 0.01);
    free_lines(&lines);
    tocher_surface_free(surface);
}

static void lines_at_and_beside_a_saddle_keep_apart(void **state) {
    (void)state;
    tocher_surface *surface = quadratic_surface(saddle, 12);
    const double levels[] = {-1e-6, 0, 1e-6};
    line_set lines = contour(surface, levels, 3, 0);
    assert_int_equal(lines.count, 6);
    check_lines(surface, &lines, 1e-12);
    for (const line *l = lines.line; l < lines.line + lines.count; l++)
        for (size_t i = 1; l->level != 0 && i < l->count; i++)
            require((l->point[i].x > 0.5) == (l->point[0].x > 0.5), "a line changes branch");
    free_lines(&lines);
    tocher_surface_free(surface);
}

static void check_rain(const tocher_mesh *mesh, const double *rain,
                       const tocher_fit_options *options) {
    const double levels[] = {0, 0.05, 0.5, 1, 1.7};
    tocher_surface *surface = make_surface(mesh, rain, options, 0);
    line_set lines = contour(surface, levels, COUNT(levels), 1e-5);
    check_lines(surface, &lines, 1e-10);
    for (size_t i = 0; i < COUNT(levels); i++)
        check_separation(surface, &lines, levels[i], 5e-3);
    free_lines(&lines);
    tocher_surface_free(surface);
}

static void every_scheme_has_its_rain_divided_by_the_lines(void **state) {
    (void)state;
    for (int trial = 0; trial < trials(1, 40); trial++) {
        rng random = {(uint64_t)trial + 2};
        tocher_mesh *mesh = random_mesh(&random, 30);
        double rain[30];
        for (size_t i = 0; i < COUNT(rain); i++)
            rain[i] = fmax(0, round(2 * random_normal(&random)) / 2);
        const tocher_method *scheme;
        for (size_t s = 0; (scheme = tocher_method_at(TOCHER_SCHEMES, s)); s++) {
            if (scheme->continuity < 0 || !scheme->available)
                continue;
            tocher_fit_options options = named_options(scheme->name, NULL);
            if (scheme->bound_degree >= 0)
                options.lower = tocher_bound_number(0);
            check_rain(mesh, rain, &options);
        }
        tocher_mesh_free(mesh);
    }
}

static void a_surface_between_close_polynomials_is_followed(void **state) {
    (void)state;
    rng random = {5};
    tc_point *points = random_points(&random, 25);
    double values[25];
    for (size_t i = 0; i < COUNT(values); i++)
        values[i] = 2 * pow(points[i].x, 3) + 0.001 * random_uniform(&random);
    tocher_mesh *mesh = make_mesh(points, COUNT(values), NULL);
    tocher_fit_options options = named_options("clough-tocher", NULL);
    options.lower = tocher_bound_text("2*x^3");
    options.upper = tocher_bound_text("2*x^3 + 0.001 + 0.001*y^2");
    check_rain(mesh, values, &options);
    tocher_mesh_free(mesh);
    free(points);
}

static double island(int i, int j) { return fmax(0, 20 - pow(i - 8, 2) - 2 * pow(j - 8, 2)); }
static double raised_island(int i, int j) { return 0.1 + island(i, j); }
static double sunken_island(int i, int j) { return 100 - island(i, j); }

static void a_flat_region_on_the_level_gets_one_line_round_it(void **state) {
    (void)state;
    double (*const shapes[])(int, int) = {island, raised_island, sunken_island};
    tocher_fit_options options = named_options("clough-tocher", "cubic");
    options.lower = options.upper = tocher_bound_text("data");
    for (size_t i = 0; i < COUNT(shapes); i++) {
        tocher_surface *surface = lattice_surface(17, shapes[i], &options);
        double level = shapes[i](0, 0);
        line_set lines = contour(surface, &level, 1, 0);
        require(lines.count == 1 && lines.line[0].closed, "%zu lines", lines.count);
        check_lines(surface, &lines, 1e-10);
        double wet = 0;
        const tocher_mesh *mesh = tocher_surface_mesh(surface);
        for (uint32_t t = 0; t < mesh->triangle_count; t++) {
            const uint32_t *corner = &mesh->corner[3 * (size_t)t];
            const double *value = surface->column[0].value;
            if (value[corner[0]] != level || value[corner[1]] != level || value[corner[2]] != level)
                wet += 0.5;
        }
        assert_close(enclosed_area(&lines.line[0]), shapes[i] == sunken_island ? -wet : wet, 0.05);
        free_lines(&lines);
        tocher_surface_free(surface);
    }
}

static double ramp(int i, int j) { return i + 0 * j; }
static double constant(int i, int j) { return 0.3 + 0 * (i + j); }

static void a_level_along_data_points_is_one_straight_line(void **state) {
    (void)state;
    const char *const schemes[] = {"linear", "clough-tocher"};
    for (size_t s = 0; s < COUNT(schemes); s++) {
        tocher_fit_options options = named_options(schemes[s], NULL);
        tocher_surface *surface = lattice_surface(6, ramp, &options);
        line_set lines = contour(surface, (double[]){2}, 1, 0);
        assert_int_equal(lines.count, 1);
        check_lines(surface, &lines, 1e-11);
        const tc_point *point = lines.line[0].point;
        for (size_t i = 1; i < lines.line[0].count; i++)
            assert_at_least(point[i - 1].y - point[i].y, 0.1);
        free_lines(&lines);
        tocher_surface_free(surface);
    }
}

static void constant_data_have_no_lines(void **state) {
    (void)state;
    tocher_surface *surface = lattice_surface(6, constant, NULL);
    const double levels[] = {0, nextafter(0.3, 0), 0.3, nextafter(0.3, 1), 1};
    line_set lines = contour(surface, levels, COUNT(levels), 0);
    assert_int_equal(lines.count, 0);
    tocher_surface_free(surface);
}

static double subnormal(int i, int j) { return 1e-320 * ((7 * i + 3 * j * j) % 5); }

static void subnormal_values_are_all_rounding_and_have_no_lines(void **state) {
    (void)state;
    tocher_surface *surface = lattice_surface(4, subnormal, NULL);
    line_set lines = contour(surface, (double[]){2e-320}, 1, 0);
    assert_int_equal(lines.count, 0);
    tocher_surface_free(surface);
}

static void lines_end_at_a_hole(void **state) {
    (void)state;
    const tc_point points[] = {{0, 0},     {1, 0},     {1, 1},     {0, 1},
                               {0.4, 0.4}, {0.6, 0.4}, {0.6, 0.6}, {0.4, 0.6}};
    const int64_t triangles[] = {0, 1, 5, 0, 5, 4, 1, 2, 6, 1, 6, 5,
                                 2, 3, 7, 2, 7, 6, 3, 0, 4, 3, 4, 7};
    const double values[] = {0, 1, 1, 0, 0.4, 0.6, 0.6, 0.4};
    tocher_mesh_options options;
    tocher_default_mesh_options(&options);
    options.triangles = triangles;
    options.triangle_count = 8;
    tocher_mesh *mesh = make_mesh(points, 8, &options);
    tocher_surface *surface = make_surface(mesh, values, NULL, 0);
    line_set lines = contour(surface, (double[]){0.5}, 1, 0);
    assert_int_equal(lines.count, 2);
    check_lines(surface, &lines, 1e-12);
    for (const line *l = lines.line; l < lines.line + lines.count; l++)
        assert_close(l->point[0].y - l->point[l->count - 1].y, 0.4, 1e-12);
    free_lines(&lines);
    tocher_surface_free(surface);
    tocher_mesh_free(mesh);
}

static void hard_inputs_give_sound_lines(void **state) {
    (void)state;
    const char *const files[] = {"tests/cases/rotated-grid.csv", "tests/cases/utm-offset.csv",
                                 "tests/cases/unlike-axes.csv", "tests/cases/square-grid.csv",
                                 "examples/data/colorado-rain-1989-11.csv"};
    for (size_t f = 0; f < COUNT(files); f++) {
        table data = read_table(files[f]);
        tc_point *points = table_points(&data);
        double *values = table_column(&data, 2), levels[5];
        tocher_mesh_options options;
        tocher_default_mesh_options(&options);
        options.rescale = strstr(files[f], "unlike") != NULL;
        tocher_mesh *mesh = make_mesh(points, data.rows, &options);
        tocher_surface *surface = make_surface(mesh, values, NULL, 0);
        double least = surface->column[0].data_least;
        double range = surface->column[0].data_greatest - least;
        for (size_t i = 0; i < COUNT(levels); i++)
            levels[i] = least + range * (double)i / 4;
        line_set lines = contour(surface, levels, COUNT(levels), 0);
        check_lines(surface, &lines, 1e-9 * range);
        for (size_t i = 0; i < COUNT(levels); i++)
            check_separation(surface, &lines, levels[i], 0.01 * range);
        free_lines(&lines);
        tocher_surface_free(surface);
        tocher_mesh_free(mesh);
        free(values);
        free(points);
        free(data.cell);
    }
}

static bool stop_at_once(void *user, const tocher_line *visited) {
    (void)visited;
    ++*(int *)user;
    return false;
}

static void bad_requests_are_refused_and_a_visit_can_cancel(void **state) {
    (void)state;
    tocher_call call;
    tocher_default_call(&call);
    tocher_fit_options options = named_options("nearest", NULL);
    tocher_surface *steps = lattice_surface(4, ramp, &options);
    tocher_surface *smooth = lattice_surface(4, ramp, NULL);
    const double levels[] = {0.5, 1.5, NAN};
    int visits = 0;
    assert_int_equal(tocher_contour(&call, steps, 0, levels, 2, 0, stop_at_once, &visits),
                     TOCHER_BAD_OPTION);
    assert_contains(call.message, "linear");
    assert_int_equal(tocher_contour(&call, smooth, 0, levels, 3, 0, stop_at_once, &visits),
                     TOCHER_BAD_OPTION);
    assert_contains(call.message, "level 2");
    assert_int_equal(tocher_contour(&call, smooth, 1, levels, 2, 0, stop_at_once, &visits),
                     TOCHER_BAD_OPTION);
    assert_int_equal(tocher_contour(&call, smooth, 0, levels, 2, -1, stop_at_once, &visits),
                     TOCHER_BAD_OPTION);
    assert_int_equal(tocher_contour(&call, smooth, 0, levels, 2, 0, stop_at_once, &visits),
                     TOCHER_CANCELLED);
    assert_int_equal(visits, 1);
    tocher_surface_free(steps);
    tocher_surface_free(smooth);
}

static bool go_on(void *user, const tocher_line *found) {
    (void)user, (void)found;
    return true;
}

/* No fit gives such a number, but a crafted file may hold it. */
static void a_patch_that_overflows_does_not_hang(void **state) {
    (void)state;
    static const char *const schemes[] = {"clough-tocher", "fang-5", "blend-quintic"};
    tocher_call call;
    tocher_default_call(&call);
    const double level = 0.5, huge[] = {-1e306, -2.5e307, -1e308};
    int refused = 0;
    for (size_t i = 0; i < COUNT(schemes) * COUNT(huge); i++) {
        tocher_fit_options options = named_options(schemes[i / COUNT(huge)], NULL);
        tocher_surface *surface = lattice_surface(4, ramp, &options);
        const tc_column *column = surface->column;
        for (size_t t = 0; t < column->mesh->triangle_count; t++)
            column->per_triangle[t * column->form->width] = huge[i % COUNT(huge)];
        tocher_status status = tocher_contour(&call, surface, 0, &level, 1, 0, go_on, NULL);
        if (status) {
            assert_int_equal(status, TOCHER_BAD_DATA);
            assert_contains(call.message, "no contour can be followed near (");
            refused++;
        }
        tocher_surface_free(surface);
    }
    assert_true(refused > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bowl_gives_clockwise_circles_within_the_tolerance),
        cmocka_unit_test(a_small_loop_inside_one_triangle_is_found),
        cmocka_unit_test(lines_at_and_beside_a_saddle_keep_apart),
        cmocka_unit_test(a_flat_region_on_the_level_gets_one_line_round_it),
        cmocka_unit_test(a_level_along_data_points_is_one_straight_line),
        cmocka_unit_test(constant_data_have_no_lines),
        cmocka_unit_test(subnormal_values_are_all_rounding_and_have_no_lines),
        cmocka_unit_test(lines_end_at_a_hole),
        cmocka_unit_test(hard_inputs_give_sound_lines),
        cmocka_unit_test(bad_requests_are_refused_and_a_visit_can_cancel),
        cmocka_unit_test(a_patch_that_overflows_does_not_hang),
        cmocka_unit_test(every_scheme_has_its_rain_divided_by_the_lines),
        cmocka_unit_test(a_surface_between_close_polynomials_is_followed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
