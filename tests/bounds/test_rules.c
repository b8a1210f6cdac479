/* What the rules leave alone and what they make flat; narrow bands and awkward meshes. */
#include "trial.h"

static void distant_bounds_change_no_bit_of_any_scheme(void **state) {
    (void)state;
    sample data = halton_sample(60, unit_box, franke);
    const tocher_bound lowers[] = {tocher_bound_number(-50), tocher_bound_text("x*y^2 - 50")};
    for (size_t s = 0; tc_scheme_at(s); s++) {
        if (!tc_scheme_at(s)->method.takes_bound_rule)
            continue;
        tocher_fit_options options = bounded_options(&data, NULL, no_bound, no_bound);
        options.scheme = tc_scheme_at(s)->method.name;
        tocher_surface *unbounded = make_surface(data.mesh, data.value, &options, 0);
        for (size_t k = 0; k < COUNT(lowers); k++) {
            options.lower = lowers[k];
            options.upper = tocher_bound_number(50);
            tocher_surface *bounded = make_surface(data.mesh, data.value, &options, 0);
            assert_int_equal(differing_patches(bounded, unbounded), 0);
            assert_int_equal(bounded->column->gradients_changed + bounded->column->edges_changed,
                             0);
            tocher_surface_free(bounded);
        }
        tocher_surface_free(unbounded);
    }
    free_sample(&data);
}

static void a_distant_second_bound_does_not_loosen_the_first(void **state) {
    (void)state;
    sample data = random_rain(1, 100, 0.3);
    for (size_t r = 0; rule_name(r); r++) {
        tocher_surface *one = fit_bounded(&data, rule_name(r), tocher_bound_number(0), no_bound);
        tocher_surface *two =
            fit_bounded(&data, rule_name(r), tocher_bound_number(0), tocher_bound_number(1e99));
        assert_int_equal(differing_patches(one, two), 0);
        tocher_surface_free(one);
        tocher_surface_free(two);
    }
    free_sample(&data);
}

static tc_jet valley(tc_point p) {
    double d = p.x - 0.5;
    return (tc_jet){d * d * (1 + p.y) + 0.01, .gradient = {2 * d * (1 + p.y), d * d}};
}

/* Whatever the column's values, the valley's own D. */
static tocher_status build_valley(tc_call *call, const tc_scheme_task *task) {
    (void)call;
    const tocher_mesh *mesh = task->column->mesh;
    for (uint32_t side = 0; side < 3 * mesh->triangle_count; side++) {
        tc_point a = tc_caller_point(mesh, mesh->corner[side]);
        tc_point b = tc_caller_point(mesh, mesh->corner[tc_next(side)]);
        tc_point ends = tc_add(valley(a).gradient, valley(b).gradient);
        tc_point middle = valley(tc_scale(tc_add(a, b), 0.5)).gradient, edge = tc_sub(b, a);
        task->column->per_triangle[side] =
            tc_cross(edge, tc_sub(tc_scale(middle, 2), tc_scale(ends, 0.5))) / tc_length(edge) /
            mesh->frame.scale.x;
    }
    return TOCHER_OK;
}

static tocher_surface *fit_valley(const sample *data) {
    return fit_custom(data, build_valley, tocher_bound_number(0), no_bound, 0);
}

static void certified_keeps_what_it_can_prove(void **state) {
    (void)state;
    sample data = halton_sample(20, unit_box, valley);
    tocher_surface *surface = fit_valley(&data);
    for (unsigned i = 0; i < 1000; i++)
        assert_close(value_at(surface, halton(i)), valley(halton(i)).value, 1e-15);
    assert_int_equal(surface->column->gradients_changed + surface->column->edges_changed, 0);
    tocher_surface_free(surface);
    surface = fit_bounded(&data, "schumaker-speleers", tocher_bound_number(0), no_bound);
    assert_int_equal(surface->column->gradients_changed, 8);
    tocher_surface_free(surface);
    free_sample(&data);
}

static void one_dry_point_changes_only_its_own_triangles(void **state) {
    (void)state;
    sample data = halton_sample(200, unit_box, valley);
    tocher_surface *before = fit_valley(&data);
    int64_t row = 0;
    assert_false(tocher_mesh_nearest(NULL, data.mesh, (const double[]){0.9, 0.5}, 1, &row));
    data.value[row] = 0;
    tocher_surface *after = fit_valley(&data);
    uint32_t vertex = data.mesh->vertex_of_row[row];
    uint32_t degree = data.mesh->star_start[vertex + 1] - data.mesh->star_start[vertex];
    assert_int_equal(after->column->gradients_changed, 1);
    assert_int_equal(after->column->edges_changed, degree);
    assert_int_equal(differing_patches(before, after), degree);
    tocher_surface_free(before);
    tocher_surface_free(after);
    free_sample(&data);
}

static void the_changes_are_counted(void **state) {
    (void)state;
    sample data = random_rain(2, 300, 0.2);
    tocher_surface *unbounded = fit_free(&data);
    for (size_t r = 0; rule_name(r); r++) {
        tocher_surface *surface = fit_from_linear(&data, r, tocher_bound_number(0), no_bound);
        const tc_column *old = unbounded->column, *new = surface->column;
        uint64_t gradients = 0, edges = 0;
        for (uint32_t v = 0; v < data.mesh->vertex_count; v++)
            gradients += tc_length(tc_sub(old->gradient[v], new->gradient[v])) > 0;
        for (uint32_t side = 0; side < 3 * data.mesh->triangle_count; side++)
            edges +=
                tc_owns_edge(data.mesh, side) && old->per_triangle[side] != new->per_triangle[side];
        assert_int_equal(new->gradients_changed, gradients);
        assert_int_equal(new->edges_changed, edges);
        assert_at_least((double)gradients, 60);
        tocher_surface_free(surface);
    }
    tocher_surface_free(unbounded);
    free_sample(&data);
}

/* Those whose corners are dry and, unless `every`, have only dry neighbours. Returns how many of
 * them were on the outline. */
static int check_dry_triangles(const sample *data, const tocher_surface *surface, double level,
                               bool every) {
    const tocher_mesh *mesh = data->mesh;
    int on_outline = 0;
    for (uint32_t t = 0; t < mesh->triangle_count; t++) {
        bool dry = true, outer = false;
        for (uint32_t side = 3 * t; side < 3 * t + 3; side++) {
            dry &= data->value[mesh->row_of_vertex[mesh->corner[side]]] == level;
            for (tc_ring ring = tc_ring_of(mesh, mesh->corner[side]);
                 !every && tc_ring_next(&ring);)
                dry &= data->value[mesh->row_of_vertex[ring.neighbour]] == level;
            outer |= mesh->twin[side] == TC_NONE;
        }
        tc_patch patch;
        tc_patch_form(surface->column, t, &patch);
        for (int k = 0; dry && k < 30; k++)
            assert_close(patch.piece[k / 10][k % 10], level, 0);
        on_outline += dry && outer;
    }
    return on_outline;
}

static void dry_stays_dry_whatever_the_slopes(void **state) {
    (void)state;
    int on_outline = 0;
    for (uint64_t seed = 0; seed < 40; seed++) {
        sample data = random_rain(seed, 60, 0.88);
        rng random = {seed};
        double level = seed % 2 ? 0 : 100.1, sign = seed % 2 ? 1 : -1;
        for (size_t row = 0; row < data.count; row++) {
            data.value[row] = level + sign * data.value[row];
            data.gradient[row] = tc_scale(
                (tc_point){random_normal(&random), random_normal(&random)}, seed % 3 ? 10 : 1e-20);
        }
        tocher_bound bound =
            seed % 8 == 1 ? tocher_bound_text("local") : tocher_bound_number(level);
        tocher_bound lower = sign > 0 ? bound : no_bound, upper = sign > 0 ? no_bound : bound;
        for (size_t r = 0; rule_name(r); r++) {
            if (bound.text && !tc_rule_at(r)->method.local_bounds)
                continue;
            tocher_surface *surface =
                r ? fit_bounded(&data, rule_name(r), lower, upper) : fit_wild(&data, lower, upper);
            on_outline += check_dry_triangles(&data, surface, level, r == 0);
            tocher_surface_free(surface);
        }
        free_sample(&data);
    }
    assert_at_least(on_outline, 100);
}

static tc_jet cubic(tc_point p) {
    return (tc_jet){.value = 0.3 - p.x + 0.7 * p.x * p.x * p.y - 2 * p.y * p.y * p.y +
                             p.x * p.x * p.x + 0.4 * p.x * p.y * p.y};
}

static void data_on_a_polynomial_give_that_polynomial(void **state) {
    (void)state;
    const tocher_bound bound = tocher_bound_text("0.3 - x + 0.7*x^2*y - 2*y^3 + x^3 + 0.4*x*y^2");
    sample data = halton_sample(40, unit_box, cubic);
    fit_gradients(&data);
    for (size_t k = 0; rule_name(k / 3); k++) {
        tocher_surface *surface = fit_bounded(
            &data, rule_name(k / 3), k % 3 == 1 ? no_bound : bound, k % 3 == 2 ? no_bound : bound);
        surface->column->lower.kind = surface->column->upper.kind = TC_NO_LIMIT; /* no guard */
        for (unsigned i = 0; i < 500; i++)
            assert_close(value_at(surface, halton(i)), cubic(halton(i)).value, 4e-15);
        tocher_surface_free(surface);
    }
    free_sample(&data);
}

static void equal_bounds_give_that_constant(void **state) {
    (void)state;
    sample data = halton_sample(30, unit_box, franke);
    for (size_t row = 0; row < data.count; row++)
        data.value[row] = 0.7;
    for (size_t r = 0; rule_name(r); r++) {
        tocher_surface *surface =
            fit_bounded(&data, rule_name(r), tocher_bound_number(0.7), tocher_bound_number(0.7));
        assert_at_least(check_dry_triangles(&data, surface, 0.7, true), 4);
        tocher_surface_free(surface);
    }
    free_sample(&data);
}

static long double saddle(const void *context, long double x, long double y) {
    return x * y + (context ? (x - 0.5L) * (x - 0.5L) + 0.001 : 0);
}

static void close_polynomials_take_the_fallback(void **state) {
    (void)state;
    sample data = sample_at(halton_points(40, unit_box), 40, NULL);
    for (size_t row = 0; row < data.count; row++)
        data.value[row] =
            (double)saddle(row % 2 ? &data : NULL, data.point[row].x, data.point[row].y);
    fit_gradients(&data);
    const true_bound floor = {TRULY_FUNCTION, 0, saddle, NULL};
    const true_bound ceiling = {TRULY_FUNCTION, 0, saddle, &data};
    for (size_t r = 0; rule_name(r); r++) {
        tocher_surface *surface = fit_bounded(&data, rule_name(r), tocher_bound_text("x*y"),
                                              tocher_bound_text("x*y + (x - 0.5)^2 + 0.001"));
        assert_true(surface->column->banded);
        assert_at_most(excursion(&data, surface, floor, ceiling, 30), 1e-15);
        assert_at_most(slope_residual(surface), 1e-12);
        for (size_t row = 0; row < data.count; row++)
            assert_close(value_at(surface, data.point[row]), data.value[row], 1e-15);
        tocher_surface_free(surface);
        surface = fit_bounded(&data, rule_name(r), tocher_bound_text("x*y"),
                              tocher_bound_text("x*y + (x - 0.5)^2 + 0.1"));
        assert_false(surface->column->banded);
        tocher_surface_free(surface);
    }
    free_sample(&data);
}

static tc_jet mid_band(tc_point p) {
    double d = p.x - 0.5, u = 0.3 + 0.2 * p.y;
    return (tc_jet){(d * d + 0.001) * u, .gradient = {2 * d * u, (d * d + 0.001) * 0.2}};
}

static void the_fallback_keeps_the_given_gradients(void **state) {
    (void)state;
    sample data = halton_sample(40, unit_box, mid_band);
    tocher_surface *surface =
        fit_bounded(&data, NULL, tocher_bound_number(0), tocher_bound_text("(x - 0.5)^2 + 0.001"));
    assert_true(surface->column->banded);
    for (unsigned i = 0; i < 500; i++)
        assert_close(value_at(surface, halton(i)), mid_band(halton(i)).value, 1e-15);
    tocher_surface_free(surface);
    free_sample(&data);
}

/* With a step that is quadratic in the degree, this would take minutes. */
static void a_hub_with_very_many_spokes_is_handled(void **state) {
    (void)state;
    enum { POINTS = 20001 };
    tc_point *points = allocate(POINTS, sizeof *points);
    for (size_t i = 1; i < POINTS; i++)
        points[i] = (tc_point){cos(2 * acos(-1) * (double)i / (POINTS - 1)),
                               sin(2 * acos(-1) * (double)i / (POINTS - 1))};
    sample data = sample_at(points, POINTS, NULL);
    for (size_t row = 0; row < POINTS; row++) {
        data.value[row] = row % 2 ? 0 : 1;
        data.gradient[row] = (tc_point){30, 40};
    }
    for (size_t r = 0; rule_name(r); r++) {
        tocher_surface *surface =
            fit_bounded(&data, rule_name(r), tocher_bound_number(0), no_bound);
        assert_at_most(excursion(&data, surface, constant_bound(0), truly_none, 3), 1e-14);
        tc_point hub = jet_at(surface, points[0]).gradient;
        assert_close(hub.x, 1.8, 1e-3);
        assert_close(hub.y, 2.4, 1e-3);
        tocher_surface_free(surface);
    }
    free_sample(&data);
}

/* `max_edge` leaves holes, lone points and outlines that touch themselves. */
static void ragged_domains_keep_their_bounds(void **state) {
    (void)state;
    rng random = {8};
    tocher_mesh_options options;
    tocher_default_mesh_options(&options);
    options.max_edge = 0.075;
    sample data = sample_at(random_points(&random, 400), 400, &options);
    assert_at_least(data.mesh->lone_count, 1);
    set_rain(&data, &random, 0.4);
    for (size_t row = 0; row < data.count; row++)
        data.gradient[row] = (tc_point){100 * random_normal(&random), 100 * random_normal(&random)};
    for (size_t r = 0; rule_name(r); r++) {
        bool local = tc_rule_at(r)->method.local_bounds;
        tocher_surface *surface = fit_bounded(&data, rule_name(r), tocher_bound_number(0),
                                              local ? tocher_bound_text("local") : no_bound);
        assert_at_most(
            excursion(&data, surface, constant_bound(0), local ? truly_local : truly_none, 12),
            1e-14);
        assert_at_most(slope_residual(surface), 1e-11);
        tocher_surface_free(surface);
    }
    free_sample(&data);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(distant_bounds_change_no_bit_of_any_scheme),
        cmocka_unit_test(a_distant_second_bound_does_not_loosen_the_first),
        cmocka_unit_test(certified_keeps_what_it_can_prove),
        cmocka_unit_test(one_dry_point_changes_only_its_own_triangles),
        cmocka_unit_test(the_changes_are_counted),
        cmocka_unit_test(dry_stays_dry_whatever_the_slopes),
        cmocka_unit_test(data_on_a_polynomial_give_that_polynomial),
        cmocka_unit_test(equal_bounds_give_that_constant),
        cmocka_unit_test(close_polynomials_take_the_fallback),
        cmocka_unit_test(the_fallback_keeps_the_given_gradients),
        cmocka_unit_test(a_hub_with_very_many_spokes_is_handled),
        cmocka_unit_test(ragged_domains_keep_their_bounds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
