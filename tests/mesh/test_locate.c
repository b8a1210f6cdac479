#include "layouts.h"

enum { QUERIES = 600 };

/* Anywhere near the mesh, on vertices and sides, and within a few tolerances of the outline. */
static tc_point awkward_query(const tocher_mesh *mesh, int index, rng *random) {
    tocher_box box = mesh->extent;
    double u = random_uniform(random), v = random_uniform(random);
    uint32_t side = (uint32_t)(random_bits(random) % (3 * (size_t)mesh->triangle_count));
    if (index % 6 >= 4)
        side = mesh->outline[side % mesh->outline_count];
    tc_point a = point_at(mesh, side), along = tc_sub(point_at(mesh, tc_next(side)), a);
    switch (index % 6) {
    case 0:
        return tc_to_mesh_units(mesh,
                                (tc_point){box.west + (1.2 * u - 0.1) * (box.east - box.west),
                                           box.south + (1.2 * v - 0.1) * (box.north - box.south)});
    case 1:
        return mesh->point[side % mesh->vertex_count];
    case 2:
        return tc_add(a, tc_add(tc_scale(along, u), tc_scale(tc_left(along), v - 0.5)));
    case 5:
        a = tc_add(a, (tc_point){2 * random_normal(random) * mesh->tolerance.x,
                                 2 * random_normal(random) * mesh->tolerance.y});
        return tc_add(a, tc_scale(along, v < 0.3 ? 0 : u));
    default:
        return tc_add(a, tc_scale(along, v < 0.5 ? 0.5 : u));
    }
}

static void check_nearest(const tocher_mesh *mesh, tc_point p, uint32_t location, int kind) {
    const tc_locator *locator = locator_of(mesh);
    uint32_t vertex = tc_nearest_vertex(locator, p, location);
    assert_no_fault(nearest_fault(mesh, p, vertex), kind);
    assert_int_equal(tc_nearest_vertex(locator, p, TC_NONE), vertex);
    const tc_point unit = {1, 1};
    tc_point nearest;
    uint32_t on_rim = tc_nearest_on_outline(locator, p, &nearest);
    double rounding = 1e-15 * (2 + tc_length(p));
    assert_close(tc_length(tc_sub(nearest, p)), rim_distance(mesh, p, unit), rounding);
    assert_at_most(location_distance(mesh, on_rim, nearest, unit), rounding);
}

static void check_queries(const tocher_mesh *mesh, rng *random, int kind) {
    const tc_locator *locator = locator_of(mesh);
    tc_point p[QUERIES];
    uint32_t location[QUERIES];
    for (int i = 0; i < QUERIES; i++)
        p[i] = awkward_query(mesh, i, random);
    tc_locate_batch(locator, p, QUERIES, location);
    /* Backwards, so that the walks start from other seeds. */
    for (int i = QUERIES; i-- > 0;) {
        assert_no_fault(location_fault(mesh, p[i], location[i]), kind);
        assert_int_equal(tc_locate(locator, p[i]), location[i]);
        if (i < QUERIES / 6)
            check_nearest(mesh, p[i], location[i], kind);
    }
}

/* The triangles of the stretched points are far from Delaunay's for these. */
static tocher_mesh *twisted_mesh(const tc_point *points, size_t count, double share, rng *random) {
    tc_point *stretched = allocate(count, sizeof *stretched);
    for (size_t i = 0; i < count; i++)
        stretched[i] = (tc_point){64 * points[i].x, points[i].y};
    tocher_mesh *source = mesh_of(stretched, count, NULL, 0);
    int64_t *rows = allocate(3 * (size_t)source->triangle_count, sizeof *rows);
    tocher_mesh_triangles(source, rows);
    shuffle(rows, source->triangle_count, 3 * sizeof *rows, random);
    tocher_mesh_options options = mesh_options();
    options.triangles = rows;
    options.triangle_count = (size_t)ceil(share * source->triangle_count);
    tocher_mesh *mesh = mesh_of(points, count, &options, 0);
    tocher_mesh_free(source);
    free(stretched);
    free(rows);
    return mesh;
}

static void queries_agree_with_brute_force(void **state) {
    (void)state;
    rng random = {1};
    for (int trial = 0; trial < LAYOUT_COUNT * trials(3, 300); trial++) {
        size_t count = 9 + random_bits(&random) % 400;
        tc_point *points = make_layout(trial % LAYOUT_COUNT, count, &random);
        int variant = trial / LAYOUT_COUNT % 3;
        tocher_mesh *mesh = variant == 0
                                ? mesh_of(points, count, NULL, 0)
                                : twisted_mesh(points, count, variant == 1 ? 1 : 0.5, &random);
        check_queries(mesh, &random, trial);
        tocher_mesh_free(mesh);
        free(points);
    }
}

static void lakes_and_lone_points_are_located(void **state) {
    (void)state;
    rng random = {2};
    for (int trial = 0; trial < trials(3, 100); trial++) {
        tc_point *points = random_points(&random, 1500);
        for (int i = 3; i < 1500; i++)
            while (sin(9 * points[i].x + trial) * sin(7 * points[i].y) > 0.2)
                points[i] = (tc_point){random_uniform(&random), random_uniform(&random)};
        tocher_mesh_options options = mesh_options();
        options.max_edge = 0.03 * (1 + trial % 3);
        tocher_mesh *mesh = mesh_of(points, 1500, &options, 0);
        check_queries(mesh, &random, trial);
        for (uint32_t i = 0; i < mesh->lone_count; i++)
            assert_int_equal(tc_locate(locator_of(mesh), mesh->point[mesh->lone[i]]),
                             TC_LONE | mesh->lone[i]);
        tocher_mesh_free(mesh);
        free(points);
    }
}

/* Around the inner triangle of a pinwheel, a walk towards the centre can go round for ever. */
static void a_pinwheel_does_not_trap_the_walk(void **state) {
    (void)state;
    rng random = {3};
    enum { BLADES = 8 };
    tc_point points[2 * BLADES + 1] = {[2 * BLADES] = {0, 0}};
    int64_t rows[BLADES][9];
    for (int sense = -1; sense <= 1; sense += 2) {
        for (int i = 0, next = 1; i < BLADES; i++, next = (i + 1) % BLADES) {
            double angle = sense * 2 * M_PI * i / BLADES, ahead = angle + sense * 0.5;
            points[i] = (tc_point){cos(angle), sin(angle)};
            points[BLADES + i] = (tc_point){4 * cos(ahead), 4 * sin(ahead)};
            const int64_t blade[] = {i, next, 2L * BLADES,  i, BLADES + i, BLADES + next,
                                     i, next, BLADES + next};
            memcpy(rows[i], blade, sizeof blade);
        }
        tocher_mesh_options options = mesh_options();
        options.triangles = (const int64_t *)rows;
        options.triangle_count = 3 * (size_t)BLADES;
        tocher_mesh *mesh = mesh_of(points, COUNT(points), &options, 0);
        check_queries(mesh, &random, sense);
        tocher_mesh_free(mesh);
    }
}

static void public_searches_use_rows_and_survive_any_query(void **state) {
    (void)state;
    const tc_point points[] = {{2e-9, 0}, {0, 0}, {0, 0}, {0, 1e-9}};
    const double queries[] = {1e-10,     1e-10, 2e-9, 1e-9, NAN,  0,    0,
                              -INFINITY, 1e308, 0,    0,    1e20, 1e-9, -1};
    tocher_mesh *mesh = mesh_of(points, 4, NULL, 0);
    int64_t found[7];
    assert_int_equal(tocher_mesh_nearest(NULL, mesh, queries, 7, found), TOCHER_OK);
    assert_memory_equal(found, ((int64_t[]){1, 0, -1, -1, 0, 3, 1}), sizeof found);
    tocher_places *places = NULL;
    assert_int_equal(tocher_mesh_locate(NULL, mesh, NULL, 7, &places), TOCHER_BAD_OPTION);
    assert_int_equal(tocher_mesh_locate(NULL, mesh, queries, 7, &places), TOCHER_OK);
    tocher_mesh_free(mesh);
    assert_int_equal(tocher_places_count(places), 7);
    tocher_places_triangles(places, found);
    assert_memory_equal(found, ((int64_t[]){0, -1, -1, -1, -1, -1, -1}), sizeof found);
    tocher_places_free(places);
}

static void threads_find_the_same_places(void **state) {
    (void)state;
    rng random = {4};
    enum { MANY = 40000 };
    tc_point *points = make_layout(TRACKS, 2000, &random), *queries = random_points(&random, MANY);
    memcpy(queries, points, 2000 * sizeof *points);
    shuffle(queries, MANY, sizeof *queries, &random);
    tocher_places *places[2];
    for (int i = 0; i < 2; i++) {
        tocher_mesh *mesh = mesh_of(points, 2000, NULL, 0);
        tocher_call call;
        tocher_default_call(&call);
        call.threads = 1 + 3 * i;
        require(!tocher_mesh_locate(&call, mesh, (double *)queries, MANY, &places[i]), "%s",
                call.message);
        tocher_mesh_free(mesh);
    }
    assert_memory_equal(places[0]->location, places[1]->location, MANY * sizeof(uint32_t));
    tocher_places_free(places[0]);
    tocher_places_free(places[1]);
    free(points);
    free(queries);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(queries_agree_with_brute_force),
        cmocka_unit_test(lakes_and_lone_points_are_located),
        cmocka_unit_test(a_pinwheel_does_not_trap_the_walk),
        cmocka_unit_test(public_searches_use_rows_and_survive_any_query),
        cmocka_unit_test(threads_find_the_same_places)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
