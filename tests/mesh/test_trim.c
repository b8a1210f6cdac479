#include "layouts.h"

/* What is promised: 1e-12 of the extent, or 4 ulps. */
static double promised(double at, double span) {
    return fmax(1e-12 * span, 4 * (nextafter(fabs(at), INFINITY) - fabs(at)));
}

static void check_hull_is_inside(const tocher_mesh *hull, const tocher_mesh *peeled, rng *random) {
    const tc_locator *locator = locator_of(peeled);
    tocher_box box = hull->extent;
    for (uint32_t i = 0; i < 16 * hull->outline_count; i++) {
        uint32_t side = hull->outline[i / 16];
        tc_point a = tc_caller_point(hull, hull->corner[side]);
        tc_point b = tc_caller_point(hull, hull->corner[tc_next(side)]);
        tc_point p = tc_add(a, tc_scale(tc_sub(b, a), i % 16 < 4 ? 0 : random_uniform(random)));
        p.x += (i & 1 ? 0.8 : -0.8) * promised(p.x, box.east - box.west);
        p.y += (i & 2 ? 0.8 : -0.8) * promised(p.y, box.north - box.south);
        assert_true(tc_locate(locator, tc_to_mesh_units(peeled, p)) != TC_NONE);
    }
}

static void peeling_keeps_every_point_and_the_hull_inside(void **state) {
    (void)state;
    rng random = {1};
    for (int trial = 0; trial < LAYOUT_COUNT * trials(4, 100); trial++) {
        size_t count = 9 + random_bits(&random) % 600;
        tc_point *points = make_layout(trial % LAYOUT_COUNT, count, &random);
        tocher_mesh_options options = mesh_options();
        options.rescale = trial / LAYOUT_COUNT % 2 && trial % LAYOUT_COUNT != SCALES;
        tocher_mesh *hull = mesh_of(points, count, &options, TC_NO_PEELING);
        tocher_mesh *mesh = mesh_of(points, count, &options, 0);
        assert_no_fault(structure_fault(mesh), trial);
        assert_int_equal(mesh->lone_count, 0);
        assert_int_equal(mesh->triangle_count + mesh->peeled_triangles, hull->triangle_count);
        check_hull_is_inside(hull, mesh, &random);
        tocher_mesh_free(hull);
        tocher_mesh_free(mesh);
        free(points);
    }
}

static void a_turned_grid_keeps_only_its_cells(void **state) {
    (void)state;
    rng random = {2};
    const tc_point shifts[] = {{0, 0}, {512345, 6123456}, {-1e9, 3}};
    for (size_t i = 0; i < COUNT(shifts); i++) {
        tc_point *points = make_layout(TURNED_GRID, 1600, &random);
        for (int row = 0; row < 1600; row++)
            points[row] = tc_add(points[row], shifts[i]);
        tocher_mesh *mesh = mesh_of(points, 1600, NULL, 0);
        assert_true(mesh->peeled_triangles > 50);
        assert_int_equal(mesh->triangle_count, 2 * 39 * 39);
        assert_int_equal(mesh->outline_count, 4 * 39);
        tocher_mesh_free(mesh);
        free(points);
    }
}

/* Every triangle over a shallow bay is thin, but together they are 50 tolerances deep. */
static void layers_of_slivers_do_not_add_up(void **state) {
    (void)state;
    rng random = {3};
    tc_point points[202] = {[201] = {0.5, -1}};
    for (int i = 0; i <= 200; i++)
        points[i] = (tc_point){i / 200.0, -2e-10 * (i / 200.0) * (1 - i / 200.0)};
    tocher_mesh *hull = mesh_of(points, 202, NULL, TC_NO_PEELING),
                *mesh = mesh_of(points, 202, NULL, 0);
    check_hull_is_inside(hull, mesh, &random);
    assert_true(mesh->peeled_triangles < 10);
    tocher_mesh_free(hull);
    tocher_mesh_free(mesh);
}

static void each_axis_has_its_own_tolerance(void **state) {
    (void)state;
    for (int thin = 0; thin < 2; thin++) {
        tc_point points[] = {{0, 0}, {1, 0}, {0.5, thin ? 0.5e-27 : 2e-27}, {0.5, 1e-15}};
        tocher_mesh *mesh = mesh_of(points, 4, NULL, 0);
        assert_int_equal(mesh->peeled_triangles, thin);
        tocher_mesh_free(mesh);
    }
}

static uint32_t count_short(const tocher_mesh *mesh, double max_edge) {
    uint32_t count = 0;
    for (uint32_t t = 0; t < mesh->triangle_count; t++) {
        bool is_short = true;
        for (uint32_t side = 3 * t; side < 3 * t + 3; side++)
            is_short &=
                tc_length(tc_sub(tc_caller_point(mesh, mesh->corner[side]),
                                 tc_caller_point(mesh, mesh->corner[tc_next(side)]))) <= max_edge;
        count += is_short;
    }
    return count;
}

static void max_edge_is_in_the_callers_units(void **state) {
    (void)state;
    rng random = {4};
    tc_point *points = random_points(&random, 2000);
    for (int i = 0; i < 2000; i++)
        points[i] = (tc_point){300 * points[i].x, 1000 * points[i].y};
    for (int rescale = 0; rescale < 2; rescale++) {
        tocher_mesh_options options = mesh_options();
        options.rescale = rescale;
        tocher_mesh *all = mesh_of(points, 2000, &options, 0);
        options.max_edge = 20;
        outcome cut = try_mesh(points, 2000, &options, 0, 1);
        require(cut.mesh, "%s", cut.message);
        assert_no_fault(structure_fault(cut.mesh), rescale);
        assert_int_equal(cut.mesh->triangle_count, count_short(all, 20));
        assert_int_equal(cut.mesh->triangle_count, count_short(cut.mesh, 20));
        assert_int_equal(cut.mesh->triangle_count + cut.mesh->long_triangles, all->triangle_count);
        assert_true(cut.mesh->lone_count > 0 && cut.warnings == 1);
        assert_contains(cut.warning, "max_edge leaves");
        tocher_mesh_free(all);
        tocher_mesh_free(cut.mesh);
        options.max_edge = 1e-3;
        assert_contains(try_mesh(points, 2000, &options, 0, 1).message, "none is left");
    }
    free(points);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(peeling_keeps_every_point_and_the_hull_inside),
        cmocka_unit_test(a_turned_grid_keeps_only_its_cells),
        cmocka_unit_test(layers_of_slivers_do_not_add_up),
        cmocka_unit_test(each_axis_has_its_own_tolerance),
        cmocka_unit_test(max_edge_is_in_the_callers_units)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
