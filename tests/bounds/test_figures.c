/* What each rule costs on standard cases, against the figures of a separate prototype. */
#include "bounds/repair.h"
#include "trial.h"

static tc_jet showers(tc_point p) {
    double wave = fmax(0, sin(9 * p.x + 2 * p.y) * cos(7 * p.y - p.x));
    return (tc_jet){.value = wave * wave};
}

/* Kong, Ong and Saw's two test functions. */
static tc_jet ramp(tc_point p) {
    double distance = hypot(p.x - 1.5, p.y - 0.5);
    if (p.y >= p.x)
        return (tc_jet){.value = fmin(1, 2 * (p.y - p.x))};
    return (tc_jet){.value = distance <= 0.25 ? (1 + cos(4 * acos(-1) * distance)) / 2 : 0};
}

static tc_jet sine_cosine(tc_point p) {
    return (tc_jet){sin(p.x) * cos(p.y), .gradient = {cos(p.x) * cos(p.y), -sin(p.x) * sin(p.y)}};
}

/* From the box's first corner, (-3, -3). */
static long double kong_floor(const void *context, long double x, long double y) {
    (void)context;
    x -= 3;
    y -= 3;
    return -0.55 * x * x - 1.35 * x - 0.2 * x * y - 0.2 * y - 1.35;
}

static tc_jet touch(tc_point p) {
    double root = p.x * p.x + p.y - 0.7;
    return (tc_jet){root * root, .gradient = {4 * p.x * root, 2 * root}};
}

typedef struct cost {
    double gradients, middles; /* per cent changed */
    double error_ratio;
} cost;

typedef struct standard_case {
    const char *name;
    tc_jet (*function)(tc_point);
    size_t count;
    tocher_box box;
    enum { POSITIVE, UNIT, KONG_FLOOR, LOCAL } bounds;
    double free_excursion, free_error;
    double clipped_ratio; /* of the unbounded surface cut off at fixed bounds */
    cost costs[4];
    double dried_ratio; /* of `certified` with the outline's dry triangles flat, unlike the
                           prototype */
} standard_case;

/* clang-format off */
static const standard_case cases[] = {
    {"rain", showers, 200, {0, 1, 0, 1}, POSITIVE, 0.061, 0.0580, 1.00,
     {{50, 70, 1.00}, {50, 70, 0.99}, {50, 70, 1.00}, {50, 70, 1.00}}, 1.01},
    {"ramp 36", ramp, 36, {0, 2, 0, 1}, UNIT, 0.079, 0.0998, 0.99,
     {{56, 82, 0.92}, {56, 82, 0.93}, {56, 82, 0.93}, {56, 82, 0.93}}, 0.93},
    {"ramp 200", ramp, 200, {0, 2, 0, 1}, UNIT, 0.063, 0.0272, 0.98,
     {{29, 46, 0.97}, {30, 47, 0.97}, {30, 47, 0.98}, {30, 47, 0.98}}, 0.92},
    {"sincos", sine_cosine, 29, {-3, 3, -3, 3}, KONG_FLOOR, 0.46, 0.0631, 1.40,
     {{11, 19, 1.89}, {15, 25, 2.19}, {15, 25, 2.22}, {15, 25, 2.33}}, 1.89},
    {"touch", touch, 200, {0, 1, 0, 1}, POSITIVE, 0.013, 0.000422, 1.00,
     {{12, 19, 4.15}, {13, 21, 4.33}, {13, 21, 4.32}, {13, 21, 4.82}}, 4.15},
    {"ramp local", ramp, 200, {0, 2, 0, 1}, LOCAL, 0.063, 0.0272, NAN,
     {{30, 47, 0.97}, {0, 0, 0}, {0, 0, 0}, {30, 47, 0.98}}, 0.91},
    {"sincos local", sine_cosine, 200, {-3, 3, -3, 3}, LOCAL, 0.073, 0.0123, NAN,
     {{8, 14, 2.70}, {0, 0, 0}, {0, 0, 0}, {9, 15, 3.24}}, 2.70},
};
/* clang-format on */

static sample sample_of(const standard_case *standard) {
    tc_point *points = halton_points(standard->count, standard->box);
    size_t count = 0;
    for (size_t i = 0; i < standard->count; i++) /* Halton points 2 and 10 are below the floor */
        if (standard->bounds != KONG_FLOOR || (i != 5 && i != 13))
            points[count++] = points[i];
    sample data = sample_at(points, count, NULL);
    set_from_function(&data, standard->function);
    if (standard->function == showers || standard->function == ramp)
        fit_gradients(&data);
    return data;
}

static double rms_error(const standard_case *standard, const tocher_surface *surface) {
    enum { CELLS = 100 };
    const tocher_box *box = &standard->box;
    double x[CELLS], y[CELLS], *cells = allocate((size_t)CELLS * CELLS, sizeof *cells), sum = 0;
    for (int i = 0; i < CELLS; i++) {
        x[i] = box->west + (i + 0.5) / CELLS * (box->east - box->west);
        y[i] = box->south + (i + 0.5) / CELLS * (box->north - box->south);
    }
    require(!tocher_grid(NULL, surface, x, CELLS, y, CELLS, TOCHER_VALUE, cells), "no grid");
    for (int k = 0; k < CELLS * CELLS; k++)
        sum += pow(cells[k] - standard->function((tc_point){x[k % CELLS], y[k / CELLS]}).value, 2);
    free(cells);
    return sqrt(sum) / CELLS;
}

/* Against the unbounded surface on the same split points. */
static cost count_changes(const tc_column *bounded, const tc_column *unbounded) {
    const tocher_mesh *mesh = bounded->mesh;
    tc_column before = *unbounded;
    before.split = bounded->split;
    before.at_incenter = bounded->at_incenter;
    cost found = {0, 0, 0};
    for (uint32_t v = 0; v < mesh->vertex_count; v++)
        if (tc_length(tc_sub(bounded->gradient[v], before.gradient[v])) > 1e-12)
            found.gradients += 100.0 / mesh->vertex_count;
    for (uint32_t t = 0; t < mesh->triangle_count; t++) {
        tc_split_shape shape;
        tc_split_net old, new;
        tc_split_net_of(&before, t, &shape, &old);
        tc_split_net_of(bounded, t, &shape, &new);
        for (int i = 0; i < 3; i++)
            if (fabs(new.middle[i] - old.middle[i]) > 1e-12)
                found.middles += 100.0 / 3 / mesh->triangle_count;
    }
    return found;
}

/* The guard clips a surface that has limits but was not built for them. */
static double clipped_error(const standard_case *standard, const sample *data, tocher_bound lower,
                            tocher_bound upper) {
    tocher_surface *surface = fit_free(data);
    tc_call call = tc_begin(NULL);
    assert_false(tc_resolve_limits(&call, &lower, &upper, data->value, 1, surface->column));
    double error = rms_error(standard, surface);
    tocher_surface_free(surface);
    return error;
}

static void check_case(const standard_case *standard) {
    const tocher_bound local = tocher_bound_text("local"), zero = tocher_bound_number(0);
    const tocher_bound lowers[] = {
        zero, zero, tocher_bound_text("-0.55*x^2 - 1.35*x - 0.2*x*y - 0.2*y - 1.35"), local};
    const tocher_bound uppers[] = {no_bound, tocher_bound_number(1), no_bound, local};
    const true_bound floors[] = {constant_bound(0),
                                 constant_bound(0),
                                 {TRULY_FUNCTION, .function = kong_floor},
                                 truly_local};
    const true_bound ceilings[] = {truly_none, constant_bound(1), truly_none, truly_local};
    size_t kind = standard->bounds;
    sample data = sample_of(standard);
    tocher_surface *unbounded = fit_free(&data);
    double free_error = rms_error(standard, unbounded);
    assert_close(free_error / standard->free_error, 1, 0.005);
    assert_close(excursion(&data, unbounded, floors[kind], ceilings[kind], 30) /
                     standard->free_excursion,
                 1, 0.04);
    if (kind != LOCAL)
        assert_close(clipped_error(standard, &data, lowers[kind], uppers[kind]) / free_error,
                     standard->clipped_ratio, 0.005);
    for (size_t r = 0; r < COUNT(standard->costs); r++) {
        if (kind == LOCAL && !tc_rule_at(r)->method.local_bounds)
            continue;
        tocher_surface *surface = r ? fit_from_linear(&data, r, lowers[kind], uppers[kind])
                                    : fit_custom(&data, tc_build_linear_normal, lowers[kind],
                                                 uppers[kind], TC_PLAIN_SAFEGUARDS);
        cost found = count_changes(surface->column, unbounded->column), wanted = standard->costs[r];
        found.error_ratio = rms_error(standard, surface) / free_error;
        assert_close(found.gradients, wanted.gradients, 0.55); /* the figures are whole numbers */
        assert_close(found.middles, wanted.middles, 0.55);
        assert_close(found.error_ratio, wanted.error_ratio, 0.005);
        assert_at_most(excursion(&data, surface, floors[kind], ceilings[kind], 30), 1e-14);
        assert_at_most(slope_residual(surface), 1e-12);
        for (size_t row = 0; row < data.count; row++)
            assert_close(value_at(surface, data.point[row]), data.value[row], 1e-15);
        tocher_surface_free(surface);
    }
    tocher_surface *dried = fit_from_linear(&data, 0, lowers[kind], uppers[kind]);
    assert_close(rms_error(standard, dried) / free_error, standard->dried_ratio, 0.005);
    tocher_surface_free(dried);
    tocher_surface_free(unbounded);
    free_sample(&data);
}

static void the_standard_cases_cost_what_they_should(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT(cases); i++)
        check_case(&cases[i]);
}

static sample counterexample(void) {
    table rows = read_table("tests/cases/centroid-counterexample.csv");
    sample data = sample_at(table_points(&rows), rows.rows, NULL);
    for (size_t row = 0; row < rows.rows; row++)
        data.value[row] = rows.cell[row * rows.columns + 2];
    free(rows.cell);
    return data;
}

static void every_rule_survives_the_counterexample(void **state) {
    (void)state;
    sample data = counterexample();
    for (size_t r = 0; rule_name(r); r++) {
        tocher_surface *surface = fit_from_linear(&data, r, tocher_bound_number(0), no_bound);
        assert_at_most(excursion(&data, surface, constant_bound(1), truly_none, 30), 1e-15);
        assert_close(value_at(surface, (tc_point){4.0 / 3, 1.0 / 6}), 1.75409913, 5e-9);
        assert_close(value_at(surface, (tc_point){4.0 / 3, -1.0 / 6}), 1.75409913, 5e-9);
        tocher_surface_free(surface);
    }
    free_sample(&data);
}

static void kongs_rule_as_printed_does_not(void **state) {
    (void)state;
    sample data = counterexample();
    tocher_fit_options options = bounded_options(&data, "kong", tocher_bound_number(0), no_bound);
    tocher_surface *surface = make_surface(data.mesh, data.value, &options, TC_NO_KONG_REPAIR);
    surface->column->lower.kind = TC_NO_LIMIT; /* and so no guard */
    assert_close(fmin(value_at(surface, (tc_point){4.0 / 3, 1.0 / 6}),
                      value_at(surface, (tc_point){4.0 / 3, -1.0 / 6})),
                 -731.0 / 1872, 1e-14);
    tocher_surface_free(surface);
    free_sample(&data);
}

/* The prototype moved 11 to 14 % of the split points on such meshes. */
static void kongs_repair_leaves_most_centroids(void **state) {
    (void)state;
    rng random = {4};
    double moved = 0, triangles = 0;
    for (int trial = 0; trial < 100; trial++) {
        sample data = sample_at(random_points(&random, 100), 100, NULL);
        tocher_surface *surface = fit_bounded(&data, "kong", tocher_bound_number(0), no_bound);
        for (uint32_t t = 0; t < data.mesh->triangle_count; t++, triangles++)
            moved += tc_split_at_incenter(surface->column, t);
        tocher_surface_free(surface);
        free_sample(&data);
    }
    assert_close(100 * moved / triangles, 12.5, 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_standard_cases_cost_what_they_should),
        cmocka_unit_test(every_rule_survives_the_counterexample),
        cmocka_unit_test(kongs_rule_as_printed_does_not),
        cmocka_unit_test(kongs_repair_leaves_most_centroids),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
