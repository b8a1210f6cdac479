/* The three stages of `auto`, and what it chooses. */
#include "fit/auto_hole.h"
#include "ground.h"

static const char *choice(const ground *data) {
    tocher_surface *surface = make_surface(data->mesh, data->value, NULL, 0);
    const char *name = tc_estimator_named(surface->column->slopes)->method.name;
    tocher_surface_free(surface);
    return name;
}

static const char *choice_on(layout kind, size_t count, double noise) {
    ground data = ground_at(lay_out(kind, count, 1), count, noise);
    const char *name = choice(&data);
    free_ground(&data);
    return name;
}

static void the_choice_follows_the_noise(void **state) {
    (void)state;
    assert_string_equal(choice_on(SCATTER, 600, 0), "polyharmonic");
    assert_string_equal(choice_on(SCATTER, 5000, 0), "cubic");
    assert_contains(choice_on(SCATTER, 600, 0.002), "spline");
    assert_string_equal(choice_on(SCATTER, 600, 0.3), "rough");
    assert_int_equal(tc_estimator_named(choice_on(GRID, 900, 0))->method.precision, 3);
}

static void no_evidence_means_limited(void **state) {
    (void)state;
    assert_string_equal(choice_on(SCATTER, 3, 0), "limited");
    assert_string_equal(choice_on(SCATTER, 10, 0), "limited");
    assert_string_equal(choice_on(WHEEL, 200, 0), "limited");
    ground data = ground_at(lay_out(SCATTER, 200, 2), 200, 0);
    for (int degree = -1; degree <= 1; degree++) {
        for (size_t row = 0; row < data.count; row++)
            data.value[row] = degree < 0 ? 0 : test_polynomial(degree, data.point[row]).value;
        assert_string_equal(choice(&data), "limited");
    }
    free_ground(&data);
}

static void a_cubic_is_found_among_thirty_points(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 20; seed++) {
        ground data = ground_at(lay_out(SCATTER, 30, seed), 30, 0);
        for (size_t row = 0; row < data.count; row++)
            data.value[row] = test_polynomial(3, data.point[row]).value;
        assert_int_equal(tc_estimator_named(choice(&data))->method.precision, 3);
        free_ground(&data);
    }
}

static uint32_t *sample_of(const tocher_mesh *mesh, size_t count) {
    tc_call call = tc_begin(NULL);
    uint32_t *vertices = allocate(count, sizeof *vertices);
    assert_int_equal(tc_least_keys(&call, mesh, count, vertices), TOCHER_OK);
    return vertices;
}

static uint64_t key_of(const tocher_mesh *mesh, uint32_t vertex) {
    return tc_position_key(&mesh->extent, tc_caller_point(mesh, vertex));
}

static void the_sample_has_the_least_keys_and_is_spread_evenly(void **state) {
    (void)state;
    ground data = ground_at(lay_out(GRID, 10000, 0), 10000, 0);
    uint32_t *sample = sample_of(data.mesh, 1000);
    int lesser = 0, stripes[2][10] = {{0}};
    for (uint32_t v = 0; v < 10000; v++)
        lesser += key_of(data.mesh, v) <= key_of(data.mesh, sample[999]);
    assert_int_equal(lesser, 1000);
    for (size_t i = 0; i < 1000; i++) {
        assert_true(i == 0 || key_of(data.mesh, sample[i - 1]) < key_of(data.mesh, sample[i]));
        uint32_t row = data.mesh->row_of_vertex[sample[i]];
        stripes[0][row % 10]++, stripes[1][row / 1000]++;
    }
    for (int axis = 0; axis < 2; axis++)
        for (int i = 0; i < 10; i++)
            assert_close(stripes[axis][i], 100, 35);
    free(sample);
    free_ground(&data);
}

static void the_sample_ignores_row_order_origin_and_units(void **state) {
    (void)state;
    enum { ROWS = 4900 };
    for (layout kind = SCATTER; kind <= GRID; kind++) {
        ground data = ground_at(lay_out(kind, ROWS, 3), ROWS, 0);
        tc_point *points = allocate(ROWS, sizeof *points);
        for (size_t row = 0; row < ROWS; row++)
            points[ROWS - 1 - row] = tc_add(tc_scale(data.point[row], 30480), (tc_point){5e5, 4e6});
        ground moved = ground_at(points, ROWS, 0);
        uint32_t *wanted = sample_of(data.mesh, 1000), *got = sample_of(moved.mesh, 1000);
        for (size_t i = 0; i < 1000; i++)
            assert_int_equal(ROWS - 1 - moved.mesh->row_of_vertex[got[i]],
                             data.mesh->row_of_vertex[wanted[i]]);
        free(wanted);
        free(got);
        free_ground(&data);
        free_ground(&moved);
    }
}

static void the_choice_ignores_the_units_of_the_values(void **state) {
    (void)state;
    const double noises[] = {0, 0.002, 0.3}, units[] = {1e-200, -1e290};
    for (size_t i = 0; i < COUNT(noises); i++) {
        ground data = ground_at(lay_out(SCATTER, 300, 4), 300, noises[i]);
        const char *wanted = choice(&data);
        for (size_t k = 0; k < COUNT(units); k++) {
            for (size_t row = 0; row < data.count; row++)
                data.value[row] = (data.value[row] + (k ? 0 : 1000)) * units[k];
            assert_string_equal(choice(&data), wanted);
        }
        free_ground(&data);
    }
}

static bool has_triangle(const tocher_mesh *mesh, const uint32_t row[3]) {
    uint32_t from = mesh->vertex_of_row[row[0]];
    for (uint32_t at = mesh->star_start[from]; at < mesh->star_start[from + 1]; at++)
        if (mesh->corner[tc_next(mesh->star[at])] == mesh->vertex_of_row[row[1]] &&
            mesh->corner[tc_previous(mesh->star[at])] == mesh->vertex_of_row[row[2]])
            return true;
    return false;
}

static void a_hole_is_filled_as_a_fresh_mesh_would_be(void **state) {
    (void)state;
    enum { ROWS = 200 };
    ground data = ground_at(lay_out(SCATTER, ROWS, 5), ROWS, 0);
    tc_call call = tc_begin(NULL);
    int filled = 0;
    for (size_t row = 0; row < ROWS; row++) {
        tc_hole hole;
        if (!tc_fill_hole(data.mesh, data.mesh->vertex_of_row[row], &hole))
            continue;
        filled++;
        bool keep[ROWS];
        for (size_t i = 0; i < ROWS; i++)
            keep[i] = i != row;
        tocher_mesh *rest;
        assert_int_equal(tc_mesh_subset(&call, data.mesh, keep, &rest), TOCHER_OK);
        tc_point covered = {0, 0};
        for (int i = 0; i < 3; i++)
            covered =
                tc_add(covered, tc_scale(tc_caller_point(data.mesh, hole.corner[i]), hole.at[i]));
        assert_at_most(tc_length(tc_sub(covered, data.point[row])), 1e-12);
        for (uint32_t t = 0; t < hole.triangle_count; t++) {
            uint32_t rows[3];
            for (int i = 0; i < 3; i++)
                rows[i] = data.mesh->row_of_vertex[hole.triangle[t][i]];
            assert_true(has_triangle(rest, rows));
        }
        tocher_mesh_free(rest);
    }
    assert_at_least(filled, 170);
    free_ground(&data);
}

static tc_probe probe_at(const ground *data, size_t row) {
    tc_call call = tc_begin(NULL);
    double *values = vertex_values(data);
    tc_probe probe;
    assert_int_equal(
        tc_probe_vertices(&call, data->mesh, values, &data->mesh->vertex_of_row[row], 1, &probe),
        TOCHER_OK);
    free(values);
    return probe;
}

/* If a prediction never reads the value left out, raising that lowers every error by as much. */
static void a_probe_does_not_see_its_own_value(void **state) {
    (void)state;
    for (layout kind = 0; kind < WHEEL; kind++) {
        ground data = ground_at(lay_out(kind, 200, 6), 200, 0.01);
        for (size_t row = 0; row < data.count; row++) {
            tc_probe before = probe_at(&data, row);
            data.value[row] += 1;
            tc_probe after = probe_at(&data, row);
            data.value[row] -= 1;
            for (int c = 0; c < TC_CANDIDATES; c++)
                assert_close(before.error[c] - after.error[c], before.tested, 1e-9);
        }
        free_ground(&data);
    }
}

static void a_probe_needs_only_the_stated_rings(void **state) {
    (void)state;
    int changed_by_fewer = 0;
    for (layout kind = 0; kind < WHEEL; kind++) {
        ground whole = ground_at(lay_out(kind, 600, 7), 600, 0.01);
        for (size_t row = 0; row < whole.count; row += (size_t)trials(5, 1)) {
            tc_probe wanted = probe_at(&whole, row);
            for (int rings = TC_PROBE_RINGS - 1; rings <= TC_PROBE_RINGS; rings++) {
                ground part = cut_out(&whole, row, rings);
                tc_probe got = probe_at(&part, row);
                bool same = same_numbers(&got, &wanted, sizeof got);
                require(same || rings < TC_PROBE_RINGS, "layout %d, row %zu", kind, row);
                changed_by_fewer += !same;
                free_ground(&part);
            }
        }
        free_ground(&whole);
    }
    assert_at_least(changed_by_fewer, 1);
}

static void probes_ignore_their_batch_and_the_threads(void **state) {
    (void)state;
    enum { ROWS = 700 };
    ground data = ground_at(lay_out(SCATTER, ROWS, 8), ROWS, 0.01);
    tc_call call = tc_begin(NULL);
    call.threads = 3;
    double *values = vertex_values(&data);
    tc_probe *probes = allocate(ROWS, sizeof *probes);
    assert_int_equal(
        tc_probe_vertices(&call, data.mesh, values, data.mesh->vertex_of_row, ROWS, probes),
        TOCHER_OK);
    for (size_t row = 0; row < ROWS; row++) {
        tc_probe alone = probe_at(&data, row);
        assert_true(same_numbers(&alone, &probes[row], sizeof alone));
    }
    free(values);
    free(probes);
    free_ground(&data);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_choice_follows_the_noise),
        cmocka_unit_test(no_evidence_means_limited),
        cmocka_unit_test(a_cubic_is_found_among_thirty_points),
        cmocka_unit_test(the_sample_has_the_least_keys_and_is_spread_evenly),
        cmocka_unit_test(the_sample_ignores_row_order_origin_and_units),
        cmocka_unit_test(the_choice_ignores_the_units_of_the_values),
        cmocka_unit_test(a_hole_is_filled_as_a_fresh_mesh_would_be),
        cmocka_unit_test(a_probe_does_not_see_its_own_value),
        cmocka_unit_test(a_probe_needs_only_the_stated_rings),
        cmocka_unit_test(probes_ignore_their_batch_and_the_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
