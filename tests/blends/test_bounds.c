/* The blends within their limits. Patches are evaluated directly, so there is no rounding guard. */
#include "scenes.h"
#include "surface/blend.h"

typedef enum pattern { DRY_REGIONS, ZEROS_AND_ONES, NOISE, SMOOTH, PATTERNS } pattern;

/* From 0 to 1, at a place in the unit square. */
static double share_at(rng *random, pattern kind, tc_point p) {
    double noise = random_uniform(random), wave = sin(7 * p.x) * cos(5 * p.y);
    return kind == DRY_REGIONS      ? tc_max(wave, 0) * noise
           : kind == ZEROS_AND_ONES ? noise < 0.5
           : kind == NOISE          ? pow(noise, 4)
                                    : wave * wave;
}

typedef struct limit {
    const char *text;
    double (*at)(tc_point p);
} limit;

static double far_below(tc_point p) { return p.x * 0 - INFINITY; }
static double far_above(tc_point p) { return p.x * 0 + INFINITY; }
static double zero(tc_point p) { return p.x * 0; }
static double one(tc_point p) { return p.x * 0 + 1; }
static double cubic(tc_point p) { return 0.5 * p.x * p.x * p.y - 0.25 * p.y; }
static double quadric(tc_point p) { return 1 - 0.25 * p.x * p.y + 0.125 * p.x; }
static double quintic(tc_point p) { return 0.5 * p.x * p.x * p.y * p.y * p.y - 0.25 * p.x; }
static double valley(tc_point p) { return (p.x - 0.5) * (p.x - 0.5) + 0x1p-20; }

static const limit limit_pairs[][2] = {
    {{"0", zero}, {"none", far_above}},
    {{"none", far_below}, {"1", one}},
    {{"0", zero}, {"1", one}},
    {{"0.5*x^2*y - 0.25*y", cubic}, {"none", far_above}},
    {{"0.5*x^2*y - 0.25*y", cubic}, {"1 - 0.25*x*y + 0.125*x", quadric}},
    {{"0", zero}, {"(x - 0.5)^2 + 0.00000095367431640625", valley}},
    {{"0.5*x^2*y^3 - 0.25*x", quintic}, {"1", one}}};

enum { CONSTANT_PAIRS = 3, NARROW_PAIR = 5, CUBIC_PAIRS = 6 };

typedef struct breach {
    const limit *pair;
    double worst;
} breach;

static void note_breach(void *user, tc_point place, double value) {
    breach *found = user;
    found->worst = worse(found->worst, found->pair[0].at(place) - value);
    found->worst = worse(found->worst, value - found->pair[1].at(place));
}

static double worst_breach(const tc_column *column, const limit pair[2]) {
    breach found = {pair, 0};
    sample_densely(column, note_breach, &found);
    return found.worst;
}

/* Data between the limits, with derivatives as wild as `roughness` says, or else estimated. */
static tocher_surface *fit_between(rng *random, const tocher_mesh *mesh, int scheme, pattern kind,
                                   const limit pair[2], double roughness, unsigned switches) {
    size_t rows = mesh->row_count;
    tc_point *points = mesh_points(mesh), origin = {mesh->extent.west, mesh->extent.south};
    double *values = allocate(rows, sizeof *values), *wild = allocate(5 * rows, sizeof *wild);
    for (size_t row = 0; row < rows; row++) {
        double low = pair[0].at(points[row]), high = pair[1].at(points[row]);
        double share = share_at(random, kind, tc_sub(points[row], origin));
        values[row] = isinf(low)    ? high - share
                      : isinf(high) ? low + share
                                    : tc_clamp(low + share * (high - low), low, high);
    }
    for (size_t k = 0; k < 5 * rows; k++)
        wild[k] = roughness * (k < 2 * rows ? 1 : 10) * random_normal(random);
    tocher_fit_options options =
        named_options(unsplit_schemes[scheme], roughness > 0 ? NULL : "quadratic");
    options.lower = tocher_bound_text(pair[0].text);
    options.upper = tocher_bound_text(pair[1].text);
    options.gradients = roughness > 0 ? wild : NULL;
    options.hessians = roughness > 0 && scheme == 2 ? wild + 2 * rows : NULL;
    tocher_surface *surface = make_surface(mesh, values, &options, switches);
    for (size_t row = 0; row < rows; row++)
        assert_close(value_at(surface, points[row]), values[row], 1e-14);
    free(points);
    free(values);
    free(wild);
    return surface;
}

static void check_enclosure(const tc_column *column) {
    tc_call call = tc_begin(NULL);
    tc_enclosure proved;
    assert_false(tc_enclose_column(&call, column, &proved));
    extremes found = sampled_extremes(column);
    assert_at_most(proved.low, found.least + 1e-14);
    assert_at_least(proved.high, found.greatest - 1e-14);
    assert_at_most(proved.high - proved.low, 1.2 * (proved.greatest - proved.least));
}

static void keeps_its_limits_and_its_smoothness(void **state) {
    (void)state;
    rng random = {1};
    int repaired[BLENDS] = {0}, banded[BLENDS] = {0};
    for (int trial = 0; trial < trials(6, 200) * LAYOUTS; trial++) {
        layout kind = trial % LAYOUTS;
        tocher_mesh *mesh = awkward_mesh(&random, kind, 64);
        for (int k = 0; k < 3 * BLENDS; k++) {
            int scheme = k % BLENDS;
            size_t choices = kind == FAR_OFF ? CONSTANT_PAIRS
                             : scheme == 2   ? COUNT(limit_pairs)
                                             : CUBIC_PAIRS;
            const limit *pair = limit_pairs[random_bits(&random) % choices];
            pattern data = random_bits(&random) % PATTERNS;
            double roughness = k < BLENDS ? 0 : k < 2 * BLENDS ? 1 : 20;
            tocher_surface *surface = fit_between(&random, mesh, scheme, data, pair, roughness, 0);
            jumps jump = relative_jumps(surface->column);
            assert_at_most(worst_breach(surface->column, pair), 1e-14);
            assert_at_most(jump.value, 1e-13);
            assert_at_most(jump.slope, 1e-11);
            if (scheme == 2)
                assert_at_most(jump.curvature, 1e-10);
            if (surface->column->banded)
                check_enclosure(surface->column);
            repaired[scheme] += greatest_sharpness(surface->column) > 1;
            banded[scheme] += surface->column->banded;
            assert_true(!surface->column->banded || pair == limit_pairs[NARROW_PAIR]);
            tocher_surface_free(surface);
        }
        tocher_mesh_free(mesh);
    }
    for (int scheme = 0; scheme < BLENDS; scheme++)
        assert_true(repaired[scheme] > 0 && banded[scheme] > 0);
}

static void would_break_them_without_the_repair(void **state) {
    (void)state;
    rng random = {2};
    tocher_mesh *mesh = awkward_mesh(&random, UNIFORM, 150);
    for (int scheme = 0; scheme < BLENDS; scheme++) {
        const limit *pair = limit_pairs[2];
        tocher_surface *surface = fit_between(&random, mesh, scheme, ZEROS_AND_ONES, pair, 0, 0);
        assert_at_most(worst_breach(surface->column, pair), 1e-14);
        for (uint32_t side = 0; side < 3 * mesh->triangle_count; side++)
            tc_blend_of(surface->column, side / 3).sharpness[side % 3] = 0;
        assert_at_least(worst_breach(surface->column, pair), 0.01);
        tocher_surface_free(surface);
    }
    tocher_mesh_free(mesh);
}

static tc_jet jet_moved(const tc_patch *patch, const double at[3], tc_point by) {
    double moved[3];
    for (int i = 0; i < 3; i++)
        moved[i] = at[i] + tc_dot(patch->slope[i], by);
    tc_jet jet;
    tc_patch_evaluate(patch, moved, 2, &jet);
    return jet;
}

static void check_differences(const tc_patch *patch, const double at[3]) {
    double steepness = tc_length(patch->slope[0]) + tc_length(patch->slope[1]);
    double step = 1e-6 / steepness;
    tc_jet centre = jet_moved(patch, at, (tc_point){0, 0});
    for (int axis = 0; axis < 2; axis++) {
        tc_point unit = {axis == 0, axis == 1};
        tc_jet a = jet_moved(patch, at, tc_scale(unit, step));
        tc_jet b = jet_moved(patch, at, tc_scale(unit, -step));
        tc_point bend = tc_scale(tc_sub(a.gradient, b.gradient), 0.5 / step);
        assert_close((a.value - b.value) / (2 * step), tc_dot(centre.gradient, unit),
                     1e-7 * steepness);
        assert_close(bend.x, tc_bilinear(centre.hessian, unit, (tc_point){1, 0}),
                     1e-5 * steepness * steepness);
        assert_close(bend.y, tc_bilinear(centre.hessian, unit, (tc_point){0, 1}),
                     1e-5 * steepness * steepness);
    }
}

static void derivatives_match_differences_where_repaired(void **state) {
    (void)state;
    rng random = {3};
    tocher_mesh *mesh = awkward_mesh(&random, UNIFORM, 100);
    for (int scheme = 0; scheme < BLENDS; scheme++) {
        tocher_surface *surface =
            fit_between(&random, mesh, scheme, ZEROS_AND_ONES, limit_pairs[2], 0, 0);
        assert_at_least(greatest_sharpness(surface->column), 2);
        for (uint32_t side = 0; side < 3 * mesh->triangle_count; side++) {
            tc_patch patch;
            tc_patch_form(surface->column, side / 3, &patch);
            double at[3], inwards = 0.01 + 0.3 * random_uniform(&random);
            at[side % 3] = 0.6 - inwards;
            at[tc_next(side) % 3] = 0.4;
            at[tc_previous(side) % 3] = inwards;
            check_differences(&patch, at);
        }
        tocher_surface_free(surface);
    }
    tocher_mesh_free(mesh);
}

static void distant_limits_change_nothing(void **state) {
    (void)state;
    rng random = {4};
    tocher_mesh *mesh = halton_mesh(100, 1);
    for (int scheme = 0; scheme < BLENDS; scheme++) {
        tocher_fit_options options = named_options(unsplit_schemes[scheme], NULL);
        tocher_surface *unbounded = sample_surface(mesh, franke, &options, 0);
        options.lower = tocher_bound_text("x*y - 50");
        options.upper = tocher_bound_number(1e100);
        tocher_surface *bounded = sample_surface(mesh, franke, &options, 0);
        assert_int_equal(bounded->column->gradients_changed + bounded->column->edges_changed, 0);
        for (int trial = 0; trial < 500; trial++) {
            tc_point p = {random_uniform(&random), random_uniform(&random)};
            assert_close(value_at(bounded, p), value_at(unbounded, p), 0);
        }
        tocher_surface_free(unbounded);
        tocher_surface_free(bounded);
    }
    tocher_mesh_free(mesh);
}

/* It saves gradients only where a triangle's three clearances are alike, as in the second case. */
static void the_edgewise_condition_changes_less(void **state) {
    (void)state;
    rng random = {5};
    tocher_mesh *mesh = awkward_mesh(&random, UNIFORM, 1000);
    for (int k = 0; k < 4; k++) {
        rng same = random;
        int scheme = k % 2;
        double roughness = k < 2 ? 0 : 20;
        const limit *pair = limit_pairs[0];
        tocher_surface *improved = fit_between(&random, mesh, scheme, SMOOTH, pair, roughness, 0);
        tocher_surface *common =
            fit_between(&same, mesh, scheme, SMOOTH, pair, roughness, TC_PLAIN_SAFEGUARDS);
        const tc_column *a = improved->column, *b = common->column;
        assert_true(a->gradients_changed + (k >= 2) <= b->gradients_changed);
        assert_at_most(a->edges_changed, 0.7 * (double)b->edges_changed);
        assert_at_most(worst_breach(a, pair), 1e-14);
        tocher_surface_free(improved);
        tocher_surface_free(common);
    }
    tocher_mesh_free(mesh);
}

static void check_no_spikes(table data, size_t column) {
    tc_point *points = table_points(&data);
    double *values = table_column(&data, column);
    tocher_mesh *mesh = make_mesh(points, data.rows, NULL);
    for (int scheme = 0; scheme < BLENDS; scheme++) {
        tocher_fit_options options = named_options(unsplit_schemes[scheme], NULL);
        options.lower = tocher_bound_number(0);
        tocher_surface *surface = make_surface(mesh, values, &options, 0);
        extremes found = sampled_extremes(surface->column);
        assert_at_least(found.least / surface->column->data_greatest, -1e-14);
        assert_at_most(found.greatest / surface->column->data_greatest, 1.5);
        tocher_surface_free(surface);
    }
    tocher_mesh_free(mesh);
    free(values);
    free(points);
    free(data.cell);
}

static void grows_no_spikes_on_rain(void **state) {
    (void)state;
    check_no_spikes(read_table("examples/data/colorado-rain-1989-11.csv"), 2);
    check_no_spikes(read_shared_table("data/colorado-rain-1980-06.csv"), 2);
}

static void grows_no_spikes_on_cobalt_or_copper(void **state) {
    (void)state;
    check_no_spikes(read_shared_table("data/jura-metals.csv"), 2);
    check_no_spikes(read_shared_table("data/jura-metals.csv"), 3);
}

static void refuses_data_beyond_a_limit(void **state) {
    (void)state;
    const tc_point points[] = {{0, 0}, {1, 0}, {0, 1}, {1, 1}};
    const double values[] = {0, 1, -1e-300, 1};
    tocher_mesh *mesh = make_mesh(points, 4, NULL);
    for (int scheme = 0; scheme < BLENDS; scheme++) {
        tocher_call call;
        tocher_default_call(&call);
        tocher_fit_options options = named_options(unsplit_schemes[scheme], NULL);
        options.lower = tocher_bound_number(0);
        tocher_surface *surface = NULL;
        assert_int_equal(tocher_fit(&call, mesh, values, 1, &options, &surface), TOCHER_BAD_DATA);
        assert_contains(call.message, "row 2");
    }
    tocher_mesh_free(mesh);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keeps_its_limits_and_its_smoothness),
        cmocka_unit_test(would_break_them_without_the_repair),
        cmocka_unit_test(derivatives_match_differences_where_repaired),
        cmocka_unit_test(distant_limits_change_nothing),
        cmocka_unit_test(the_edgewise_condition_changes_less),
        cmocka_unit_test(grows_no_spikes_on_rain),
        cmocka_unit_test(grows_no_spikes_on_cobalt_or_copper),
        cmocka_unit_test(refuses_data_beyond_a_limit)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
