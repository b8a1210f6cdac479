#include "layouts.h"

#include <stdio.h>

static void check_delaunay(const tc_point *points, size_t count, int kind) {
    tocher_mesh *mesh = mesh_of(points, count, NULL, TC_NO_PEELING);
    assert_no_fault(delaunay_fault(mesh), kind);
    assert_no_fault(row_fault(mesh, points), kind);
    tocher_mesh_free(mesh);
}

static void check_table(table read) {
    tc_point *points = table_points(&read);
    check_delaunay(points, read.rows, (int)read.rows);
    tocher_mesh *mesh = mesh_of(points, read.rows, NULL, 0);
    assert_int_equal(mesh->lone_count, 0);
    tocher_mesh_free(mesh);
    free(points);
    free(read.cell);
}

static void awkward_layouts_are_delaunay(void **state) {
    (void)state;
    rng random = {1};
    for (layout kind = 0; kind < LAYOUT_COUNT; kind++)
        for (int trial = 0; trial < trials(25, 1000); trial++) {
            size_t count = trial == 0 ? 4500 : 9 + random_bits(&random) % 70;
            tc_point *points = make_layout(kind, count, &random);
            check_delaunay(points, count, kind);
            free(points);
        }
}

/* Large enough for several buckets, a bucket that is dealt again, and several chunks of stars. */
static void large_layouts_are_delaunay(void **state) {
    (void)state;
    rng random = {2};
    const layout first[] = {CLUSTERS, LATTICE_SAMPLE};
    for (int i = 0; i < trials(2, 2 + LAYOUT_COUNT); i++) {
        size_t count = (size_t)trials(36000, 400000);
        tc_point *points = make_layout(i < 2 ? first[i] : (layout)(i - 2), count, &random);
        check_delaunay(points, count, i);
        free(points);
    }
}

static void every_subset_of_a_small_grid_is_delaunay(void **state) {
    (void)state;
    int lines = 0;
    for (unsigned set = 0; set < 1U << 12; set++) {
        tc_point points[12];
        size_t count = 0;
        bool flat = true;
        for (unsigned i = 0; i < 12; i++)
            if (set >> i & 1) {
                points[count++] = (tc_point){i & 3, i >> 2};
                flat &= count < 3 || exact_turn(points[0], points[1], points[count - 1]) == 0;
            }
        if (!flat) {
            check_delaunay(points, count, (int)set);
        } else if (count >= 3) {
            outcome result = try_mesh(points, count, NULL, TC_NO_PEELING, 1);
            assert_contains(result.message, "lie on one line");
            lines++;
        }
    }
    assert_int_equal(lines, 23);
}

static void the_cases_are_delaunay(void **state) {
    (void)state;
    const char *paths[] = {
        "tests/cases/utm-offset.csv",      "tests/cases/rotated-grid.csv",
        "tests/cases/square-grid.csv",     "tests/cases/unlike-axes.csv",
        "tests/cases/near-duplicates.csv", "tests/cases/duplicates.csv",
        "examples/data/davis-topo.csv",    "examples/data/colorado-rain-1989-11.csv"};
    for (size_t i = 0; i < COUNT(paths); i++)
        check_table(read_table(paths[i]));
}

static void near_degenerate_sets_are_delaunay(void **state) {
    (void)state;
    for (int i = 1; i <= 4; i++) {
        char path[64];
        (void)snprintf(path, sizeof path, "cases/near-degenerate-%d.csv", i);
        check_table(read_shared_table(path));
    }
}

static void the_check_sees_a_wrong_diagonal(void **state) {
    (void)state;
    tc_point points[] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    tocher_mesh_options options = mesh_options();
    options.triangles = (const int64_t[]){0, 1, 2, 0, 2, 3};
    options.triangle_count = 2;
    for (int tie = 1; tie >= 0; tie--) {
        tocher_mesh *mesh = mesh_of(points, 4, &options, 0);
        const char *fault = delaunay_fault(mesh);
        require(fault, "no fault found");
        assert_contains(fault, tie ? "tie" : "circumcircle");
        tocher_mesh_free(mesh);
        points[2].x = nextafter(1, 2);
    }
}

static void neither_row_order_nor_threads_matter(void **state) {
    (void)state;
    rng random = {3};
    for (layout kind = 0; kind < LAYOUT_COUNT; kind++) {
        size_t count = kind <= LATTICE_SAMPLE || kind == CLUSTERS ? 70000 : 5000;
        tc_point *points = make_layout(kind, count, &random);
        tocher_mesh *mesh = mesh_of(points, count, NULL, 0);
        shuffle(points, count, sizeof *points, &random);
        for (size_t i = 0; i < count; i += 2)
            points[i].y = points[i].y == 0 ? -0.0 : points[i].y;
        outcome other = try_mesh(points, count, NULL, 0, 3);
        require(other.mesh, "%s", other.message);
        assert_same_geometry(mesh, other.mesh);
        tocher_mesh_free(mesh);
        tocher_mesh_free(other.mesh);
        free(points);
    }
}

/* Whatever the numbering, a tile sees each inner vertex's neighbours in the same order. */
static void a_tile_has_the_stars_of_the_whole(void **state) {
    (void)state;
    rng random = {4};
    enum { SIDE = 30, ROWS = SIDE * SIDE };
    tc_point *points = make_layout(GRID, ROWS, &random);
    tocher_mesh *all = mesh_of(points, ROWS, NULL, 0);
    for (int row = 0; row < ROWS; row++)
        if (row % SIDE < 7 || row / SIDE > 18)
            points[row].x = NAN;
    tocher_mesh_options options = mesh_options();
    options.missing = "drop";
    options.extent = &all->extent;
    tocher_mesh *tile = mesh_of(points, ROWS, &options, 0);
    assert_memory_equal(&tile->frame, &all->frame, sizeof all->frame);
    assert_memory_equal(&tile->tolerance, &all->tolerance, sizeof all->tolerance);
    int compared = 0;
    for (uint32_t v = 0; v < tile->vertex_count; v++) {
        tc_ring whole_ring = tc_ring_of(all, all->vertex_of_row[tile->row_of_vertex[v]]);
        for (tc_ring ring = tc_ring_of(tile, v); !tc_on_outline(tile, v) && tc_ring_next(&ring);) {
            assert_true(tc_ring_next(&whole_ring));
            assert_int_equal(tile->row_of_vertex[ring.neighbour],
                             all->row_of_vertex[whole_ring.neighbour]);
            compared++;
        }
    }
    assert_int_equal(compared, 6 * 21 * 17);
    tocher_mesh_free(all);
    tocher_mesh_free(tile);
    free(points);
}

static void many_rows_at_one_position_are_one_point(void **state) {
    (void)state;
    enum { ROWS = 40000 };
    tc_point *points = allocate(ROWS, sizeof *points);
    points[5].x = points[ROWS - 1].y = 1;
    tocher_mesh *mesh = mesh_of(points, ROWS, NULL, 0);
    assert_int_equal(tocher_mesh_point_count(mesh), 3);
    assert_int_equal(mesh->merged_rows, ROWS - 3);
    int64_t rows[3];
    tocher_mesh_triangles(mesh, rows);
    assert_memory_equal(rows, ((int64_t[]){0, 5, ROWS - 1}), sizeof rows);
    tocher_mesh_free(mesh);
    free(points);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(awkward_layouts_are_delaunay),
                                       cmocka_unit_test(large_layouts_are_delaunay),
                                       cmocka_unit_test(every_subset_of_a_small_grid_is_delaunay),
                                       cmocka_unit_test(the_cases_are_delaunay),
                                       cmocka_unit_test(near_degenerate_sets_are_delaunay),
                                       cmocka_unit_test(the_check_sees_a_wrong_diagonal),
                                       cmocka_unit_test(neither_row_order_nor_threads_matter),
                                       cmocka_unit_test(a_tile_has_the_stars_of_the_whole),
                                       cmocka_unit_test(many_rows_at_one_position_are_one_point)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
