/* What a bounded surface does not depend on: sign, threads, order, kernels and distant data. */
#include "bounds/screen.h"
#include "trial.h"

static void negate(sample *data) {
    for (size_t row = 0; row < data->count; row++) {
        data->value[row] = -data->value[row];
        data->gradient[row] = tc_scale(data->gradient[row], -1);
    }
}

static void negating_the_problem_negates_the_surface(void **state) {
    (void)state;
    /* A lower and an upper bound, then their negatives. */
    const char *const bounds[][4] = {{"0", "none", "0", "none"},
                                     {"data", "data", "data", "data"},
                                     {"-x*y^2/9", "9 + x", "x*y^2/9", "-9 - x"},
                                     {"local", "local", "local", "local"}};
    sample data = random_rain(3, 150, 0.3);
    for (size_t k = 0; rule_name(k / 4); k++) {
        const char *const *text = bounds[k % 4], *rule = rule_name(k / 4);
        if (k % 4 == 3 && !tc_rule_at(k / 4)->method.local_bounds)
            continue;
        tocher_surface *surface =
            fit_bounded(&data, rule, tocher_bound_text(text[0]), tocher_bound_text(text[1]));
        negate(&data);
        tocher_surface *mirror =
            fit_bounded(&data, rule, tocher_bound_text(text[3]), tocher_bound_text(text[2]));
        negate(&data);
        for (size_t i = 0; i + 1 < data.count; i++) {
            tc_point between = tc_scale(tc_add(data.point[i], data.point[i + 1]), 0.5);
            assert_close(value_at(mirror, between), -value_at(surface, between), 1e-13);
        }
        tocher_surface_free(surface);
        tocher_surface_free(mirror);
    }
    free_sample(&data);
}

static tocher_surface *fit_on_threads(const sample *data, const char *rule, int threads) {
    tocher_fit_options options =
        bounded_options(data, rule, tocher_bound_number(0), tocher_bound_text("data"));
    tocher_call call;
    tocher_default_call(&call);
    call.threads = threads;
    tocher_surface *surface = NULL;
    require(!tocher_fit(&call, data->mesh, data->value, 1, &options, &surface), "%s", call.message);
    return surface;
}

static void threads_and_row_order_change_no_bit(void **state) {
    (void)state;
    sample data = random_rain(5, 20000, 0.3);
    tc_point *reversed = allocate(data.count, sizeof *reversed);
    for (size_t row = 0; row < data.count; row++)
        reversed[row] = data.point[data.count - 1 - row];
    sample other = sample_at(reversed, data.count, NULL);
    for (size_t row = 0; row < data.count; row++) {
        other.value[row] = data.value[data.count - 1 - row];
        other.gradient[row] = data.gradient[data.count - 1 - row];
    }
    for (size_t r = 0; rule_name(r); r++) {
        tocher_surface *one = fit_on_threads(&data, rule_name(r), 1);
        tocher_surface *many = fit_on_threads(&other, rule_name(r), 3);
        assert_int_equal(differing_patches(one, many), 0);
        assert_int_equal(one->column->edges_changed, many->column->edges_changed);
        tocher_surface_free(one);
        tocher_surface_free(many);
    }
    free_sample(&data);
    free_sample(&other);
}

/* The screen of every instruction set doubts each ordinate that is out, and few others. */
static void every_screen_finds_what_is_out(void **state) {
    (void)state;
    sample data = random_rain(6, 2003, 0.05);
    const tocher_mesh *mesh = data.mesh;
    tocher_surface *surface = fit_free(&data);
    const tc_wall wall = {.sign = 1, .constant = -0.01};
    for (int isa = TC_PLAIN; isa <= (int)tc_best_isa(); isa++) {
        _Atomic uint8_t *doubted = allocate(mesh->vertex_count, sizeof *doubted);
        uint8_t *suspect = allocate(mesh->triangle_count, 1);
        TC_PICK_KERNEL(isa, tc_screen)(surface->column, &wall, 0, mesh->triangle_count, doubted,
                                       suspect);
        for (uint32_t t = 0; t < mesh->triangle_count; t++) {
            tc_patch patch;
            tc_patch_form(surface->column, t, &patch);
            bool out = false;
            for (int i = 0; i < 3; i++) {
                bool beside = fmin(patch.piece[i][1], patch.piece[tc_prior(i)][3]) < wall.constant;
                assert_true(!beside || doubted[mesh->corner[3 * t + i]]);
                out |= patch.piece[i][4] < wall.constant;
            }
            assert_int_equal(suspect[t], out);
        }
        free((void *)doubted);
        free(suspect);
    }
    tocher_surface_free(surface);
    free_sample(&data);
}

/* For each vertex, how many edges away the nearest of those west of `border` is. */
static int *rings_from_west(const tocher_mesh *mesh, double border, int most) {
    int *rings = allocate(mesh->vertex_count, sizeof *rings);
    for (uint32_t v = 0; v < mesh->vertex_count; v++)
        rings[v] = tc_caller_point(mesh, v).x < border ? 0 : most + 1;
    for (int ring = 0; ring < most; ring++)
        for (uint32_t v = 0; v < mesh->vertex_count; v++)
            for (tc_ring near = tc_ring_of(mesh, v); rings[v] == ring && tc_ring_next(&near);)
                if (rings[near.neighbour] > ring)
                    rings[near.neighbour] = ring + 1;
    return rings;
}

static int farthest_ring(const tocher_mesh *mesh, const int *rings, uint32_t t) {
    const uint32_t *v = &mesh->corner[3 * (size_t)t];
    return (int)fmax(rings[v[0]], fmax(rings[v[1]], rings[v[2]]));
}

/* The whole job's triangles within the halo, listed backwards, and only their points. */
static sample tile_of(const sample *whole, const int *rings, int halo) {
    const tocher_mesh *mesh = whole->mesh;
    tc_point *points = allocate(whole->count, sizeof *points);
    int64_t *triangles = allocate(3 * (size_t)mesh->triangle_count, sizeof *triangles);
    tocher_mesh_options options;
    tocher_default_mesh_options(&options);
    for (uint32_t t = mesh->triangle_count; t-- > 0;) {
        for (uint32_t i = 0; i < 3; i++)
            triangles[3 * options.triangle_count + i] =
                mesh->row_of_vertex[mesh->corner[3 * t + i]];
        options.triangle_count += farthest_ring(mesh, rings, t) <= halo;
    }
    for (size_t row = 0; row < whole->count; row++)
        points[row] =
            rings[mesh->vertex_of_row[row]] <= halo ? whole->point[row] : (tc_point){NAN, NAN};
    options.triangles = triangles;
    options.missing = "drop";
    options.extent = &mesh->extent;
    sample tile = sample_at(points, whole->count, &options);
    memcpy(tile.value, whole->value, whole->count * sizeof *tile.value);
    memcpy(tile.gradient, whole->gradient, whole->count * sizeof *tile.gradient);
    free(triangles);
    return tile;
}

/* The tile's triangle with the same rows as the whole job's. */
static uint32_t triangle_in_tile(const tocher_mesh *whole, uint32_t t, const tocher_mesh *tile) {
    uint32_t from = tile->vertex_of_row[whole->row_of_vertex[whole->corner[3 * (size_t)t]]];
    uint32_t to = tile->vertex_of_row[whole->row_of_vertex[whole->corner[3 * (size_t)t + 1]]];
    uint32_t at = tile->star_start[from];
    while (tile->corner[tc_next(tile->star[at])] != to)
        at++;
    return tile->star[at] / 3;
}

static size_t seams(const sample *data, const tc_rule *rule, const char *const bounds[2],
                    int halo) {
    tocher_bound lower = tocher_bound_text(bounds[0]), upper = tocher_bound_text(bounds[1]);
    int *rings = rings_from_west(data->mesh, 0.4, halo);
    sample tile = tile_of(data, rings, halo);
    tocher_surface *surface[2];
    for (int k = 0; k < 2; k++)
        surface[k] = rule->keeps_scheme
                         ? fit_wild(k ? &tile : data, lower, upper)
                         : fit_bounded(k ? &tile : data, rule->method.name, lower, upper);
    size_t count = 0;
    for (uint32_t t = 0; t < data->mesh->triangle_count; t++)
        if (farthest_ring(data->mesh, rings, t) == 0)
            count += !same_patch(surface[0]->column, t, surface[1]->column,
                                 triangle_in_tile(data->mesh, t, tile.mesh));
    tocher_surface_free(surface[0]);
    tocher_surface_free(surface[1]);
    free_sample(&tile);
    free(rings);
    return count;
}

/* The scheme here reads nothing beyond an edge's ends, so the halo is the rule's alone. */
static void a_tile_with_its_halo_has_the_same_bits(void **state) {
    (void)state;
    const char *const bounds[][2] = {{"0", "20"}, {"-0.01*x*y^2", "none"}, {"local", "local"}};
    size_t without_halo = 0;
    for (int seed = 0; seed < trials(4, 100); seed++) {
        sample data = random_rain((uint64_t)seed, 1500, 0.15 * (seed % 4));
        rng random = {(uint64_t)seed};
        for (size_t row = 0; row < data.count; row++)
            data.gradient[row] =
                (tc_point){60 * random_normal(&random), 60 * random_normal(&random)};
        for (size_t k = 0; rule_name(k / 3); k++) {
            const tc_rule *rule = tc_rule_at(k / 3);
            int halo = k % 3 == 2 ? rule->local_rings : rule->rings;
            assert_int_equal(halo > 0, rule->method.local);
            if (!rule->method.local)
                continue;
            assert_int_equal(seams(&data, rule, bounds[k % 3], halo), 0);
            without_halo += seams(&data, rule, bounds[k % 3], 0);
        }
        free_sample(&data);
    }
    assert_at_least((double)without_halo, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(negating_the_problem_negates_the_surface),
        cmocka_unit_test(threads_and_row_order_change_no_bit),
        cmocka_unit_test(every_screen_finds_what_is_out),
        cmocka_unit_test(a_tile_with_its_halo_has_the_same_bits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
