#include "layouts.h"

static void assert_refused(const tc_point *points, size_t count, const tocher_mesh_options *options,
                           tocher_status status, const char *words) {
    outcome result = try_mesh(points, count, options, 0, 1);
    assert_contains(result.message, words);
    assert_int_equal(result.status, status);
    assert_null(result.mesh);
}

static outcome mesh_of_case(const char *path, const tocher_mesh_options *options) {
    table read = read_table(path);
    tc_point *points = table_points(&read);
    outcome result = try_mesh(points, read.rows, options, 0, 1);
    free(points);
    free(read.cell);
    return result;
}

static void too_few_points_are_refused(void **state) {
    (void)state;
    const tc_point points[] = {{1, 2}, {1, 2}, {1, 2}, {3, 4}};
    for (size_t count = 0; count <= 4; count++)
        assert_refused(points, count, NULL, TOCHER_BAD_DATA, "at least 3 points");
}

static void lines_are_refused_even_if_rounding_bends_them(void **state) {
    (void)state;
    assert_contains(mesh_of_case("tests/cases/collinear.csv", NULL).message, "lie on one line");
    const tc_point directions[] = {{1, 0}, {0, 1}, {1, 1}, {0.1, 0.7}, {-1e-6, 0.3}};
    for (size_t trial = 0; trial < 4 * COUNT(directions); trial++) {
        tc_point points[50],
            origin = trial & 1 ? (tc_point){512345.1, 6123456.7} : (tc_point){0, 0};
        for (int i = 0; i < 50; i++)
            points[i] = tc_add(origin, tc_scale(directions[trial / 4], i));
        tocher_mesh_options options = mesh_options();
        options.rescale = trial & 2;
        assert_refused(points, 50, &options, TOCHER_BAD_DATA, "lie on one line");
    }
}

static void bad_coordinates_are_refused_by_row(void **state) {
    (void)state;
    tc_point points[] = {{0, 0}, {1, 0}, {0, 1}, {1, NAN}, {NAN, 0}};
    assert_refused(points, 5, NULL, TOCHER_BAD_DATA, "row 3: y is missing");
    tocher_mesh_options options = mesh_options();
    options.missing = "drop";
    tocher_mesh *mesh = mesh_of(points, 5, &options, 0);
    assert_int_equal(mesh->dropped_rows, 2);
    assert_no_fault(row_fault(mesh, points), 0);
    double back[10];
    tocher_mesh_points(mesh, back);
    assert_true(back[2] == 1 && isnan(back[6]) && isnan(back[9]));
    tocher_mesh_free(mesh);
    points[4].x = -INFINITY;
    assert_refused(points, 5, &options, TOCHER_BAD_DATA, "row 4: x is -inf");
    points[4] = (tc_point){0, 1.1e100};
    assert_refused(points, 5, &options, TOCHER_BAD_DATA, "row 4: y is 1.1e+100");
    options.extent = &(tocher_box){0, 0.5, 0, 1};
    assert_refused(points, 3, &options, TOCHER_BAD_DATA, "row 1: (1, 0) lies outside");
}

static void bad_options_are_refused(void **state) {
    (void)state;
    const tc_point points[] = {{0, 0}, {1, 0}, {0, 1}};
    assert_refused(points, TOCHER_MAX_ROWS + 1, NULL, TOCHER_TOO_LARGE, "limit of 500000000");
    assert_refused(NULL, 3, NULL, TOCHER_BAD_OPTION, "points is NULL");
    tocher_mesh_options options[5];
    for (int i = 0; i < 5; i++)
        options[i] = mesh_options();
    options[0].max_edge = 0;
    options[1].max_edge = NAN;
    options[2].missing = "skip";
    options[3].triangle_count = 1;
    options[4].extent = &(tocher_box){1, 0, 0, 1};
    const char *words[] = {"max_edge", "max_edge", "drop", "triangles is NULL", "extent"};
    for (int i = 0; i < 5; i++)
        assert_refused(points, 3, &options[i], TOCHER_BAD_OPTION, words[i]);
}

static void a_power_of_two_changes_nothing(void **state) {
    (void)state;
    rng random = {1};
    tc_point *points = make_layout(RINGS, 400, &random), scaled[400];
    tocher_mesh *mesh = mesh_of(points, 400, NULL, 0);
    for (int power = -320; power <= 320; power += 160) {
        for (int i = 0; i < 400; i++)
            scaled[i] = tc_scale(points[i], ldexp(1, power));
        tocher_mesh *other = mesh_of(scaled, 400, NULL, 0);
        assert_no_fault(row_fault(other, scaled), power);
        other->extent = mesh->extent;
        assert_same_geometry(mesh, other);
        tocher_mesh_free(other);
    }
    tocher_mesh_free(mesh);
    free(points);
}

static void tiny_coordinates_are_kept_or_refused_by_row(void **state) {
    (void)state;
    tc_point points[] = {{1e-300, -5e-324}, {1, 1e-200}, {0, 1}, {1, 1}, {2e-300, 0}};
    tocher_mesh *mesh = mesh_of(points, 4, NULL, 0);
    assert_no_fault(delaunay_fault(mesh), 0);
    assert_no_fault(row_fault(mesh, points), 0);
    assert_true(tc_is_triangle(tc_locate(locator_of(mesh), tc_to_mesh_units(mesh, points[0]))));
    tocher_mesh_free(mesh);
    assert_refused(points, 5, NULL, TOCHER_BAD_DATA, "row 0 and row 4 differ by only 1e-300");

    assert_refused((tc_point[]){{0, 0}, {1e-200, 0}, {0, 1e-200}}, 3, NULL, TOCHER_BAD_DATA,
                   "the limit is 1e-100");
    const tc_point flat[] = {{0, 0}, {1, 0}, {0, 1e-40}};
    assert_refused(flat, 3, NULL, TOCHER_BAD_DATA, "rescale");
    tocher_mesh_options options = mesh_options();
    options.rescale = true;
    tocher_mesh_free(mesh_of(flat, 3, &options, 0));
    assert_refused((tc_point[]){{-1, -1}, {1, -1}, {0, 1}, {1e-20, 1}}, 4, &options,
                   TOCHER_BAD_DATA, "row 2 and row 3");
}

static void unlike_axes_bring_a_warning(void **state) {
    (void)state;
    outcome plain = mesh_of_case("tests/cases/unlike-axes.csv", NULL);
    assert_int_equal(plain.warnings, 1);
    assert_contains(plain.warning, "rescale");
    tocher_mesh_options options = mesh_options();
    options.rescale = true;
    outcome rescaled = mesh_of_case("tests/cases/unlike-axes.csv", &options);
    require(rescaled.mesh && rescaled.warnings == 0, "%s", rescaled.warning);
    assert_no_fault(delaunay_fault(rescaled.mesh), 0);
    tocher_mesh_free(plain.mesh);
    tocher_mesh_free(rescaled.mesh);
}

static void near_duplicates_are_named(void **state) {
    (void)state;
    outcome result = mesh_of_case("tests/cases/near-duplicates.csv", NULL);
    assert_int_equal(result.warnings, 1);
    assert_contains(result.warning, "apart");
    tocher_mesh_free(result.mesh);
    rng random = {2};
    tc_point *points = random_points(&random, 30000);
    points[29000] = tc_add(points[17], (tc_point){1e-12, 0});
    points[40] = tc_add(points[41], (tc_point){1e-11, 0});
    result = try_mesh(points, 30000, NULL, 0, 2);
    assert_contains(result.warning, "row 17 and row 29000 are only 1e-12 apart");
    tocher_mesh_free(result.mesh);
    free(points);
}

static void ordinary_surveys_bring_no_warning(void **state) {
    (void)state;
    rng random = {3};
    const layout kinds[] = {UNIFORM, GRID, CLUSTERS, FAR_AWAY, LATTICE_SAMPLE};
    for (size_t i = 0; i < COUNT(kinds); i++) {
        tc_point *points = make_layout(kinds[i], 2000, &random);
        for (int row = 0; kinds[i] == UNIFORM && row < 2000; row++)
            points[row].x *= 1000; /* a river */
        outcome result = try_mesh(points, 2000, NULL, 0, 1);
        require(result.mesh && result.warnings == 0, "%s%s", result.message, result.warning);
        tocher_mesh_free(result.mesh);
        free(points);
    }
}

static bool count_down(void *user, const char *stage, double done) {
    (void)stage;
    (void)done;
    return --*(int *)user > 0;
}

static void every_stage_can_be_cancelled(void **state) {
    (void)state;
    rng random = {4};
    tc_point *points = make_layout(TURNED_GRID, 100, &random);
    tocher_call call;
    tocher_default_call(&call);
    call.progress = count_down;
    tocher_mesh *mesh = NULL;
    int reports = 0;
    while (!mesh) {
        int left = ++reports;
        call.user = &left;
        tocher_status status = tocher_mesh_create(&call, (const double *)points, 100, NULL, &mesh);
        assert_int_equal(status, left > 0 ? TOCHER_OK : TOCHER_CANCELLED);
    }
    assert_true(reports > 8);
    tocher_mesh_free(mesh);
    free(points);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(too_few_points_are_refused),
        cmocka_unit_test(lines_are_refused_even_if_rounding_bends_them),
        cmocka_unit_test(bad_coordinates_are_refused_by_row),
        cmocka_unit_test(bad_options_are_refused),
        cmocka_unit_test(a_power_of_two_changes_nothing),
        cmocka_unit_test(tiny_coordinates_are_kept_or_refused_by_row),
        cmocka_unit_test(unlike_axes_bring_a_warning),
        cmocka_unit_test(near_duplicates_are_named),
        cmocka_unit_test(ordinary_surveys_bring_no_warning),
        cmocka_unit_test(every_stage_can_be_cancelled)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
