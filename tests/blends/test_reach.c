/* How far a datum's influence goes: not into dry regions, nor past the stated rings. */
#include "bounds/bounds.h"
#include "fit/fit.h"
#include "scenes.h"

static void note_dry_land(void *user, tc_point place, double value) {
    if (place.x < 0.3)
        assert_close(value, *(const double *)user, 0);
}

static double dry_level;

static tc_jet shore(tc_point p) {
    double inland = tc_max(p.x - 0.6, 0);
    return (tc_jet){dry_level + inland * inland, {2 * inland, 0}, {2.0 * (inland > 0), 0, 0}};
}

static tc_jet tilted_claim(tc_point p) { return (tc_jet){dry_level, p, {1, 2, 3}}; }

static void dry_regions_are_exactly_flat(void **state) {
    (void)state;
    tocher_mesh *mesh = halton_mesh(200, 12);
    for (int k = 0; k < 4 * BLENDS; k++) {
        bool constant = k % 4 >= 2;
        dry_level = k % 2 ? 1e9 + 0.1 : 0;
        tocher_fit_options options = named_options(unsplit_schemes[k / 4], NULL);
        options.lower = tocher_bound_text("data");
        options.upper = tocher_bound_text(constant ? "data" : "none");
        tocher_surface *surface =
            sample_surface(mesh, constant ? tilted_claim : shore, &options, 0);
        sample_densely(surface->column, note_dry_land, &dry_level);
        assert_at_least(sampled_extremes(surface->column).least, dry_level - 1e-16);
        if (constant)
            assert_close(sampled_extremes(surface->column).greatest, dry_level, 0);
        tocher_surface_free(surface);
    }
    tocher_mesh_free(mesh);
}

enum { POINTS = 150 };

typedef struct rows {
    double value[POINTS], gradient[POINTS][2], hessian[POINTS][3];
} rows;

static void draw_row(rng *random, rows *data, size_t row, double value) {
    data->value[row] = value;
    for (int k = 0; k < 5; k++)
        *(k < 2 ? &data->gradient[row][k] : &data->hessian[row][k - 2]) =
            (k < 2 ? 3 : 30) * random_normal(random);
}

static tocher_surface *fit_rows(const tocher_mesh *mesh, const rows *data, int scheme,
                                const char *lower, const char *upper) {
    tocher_fit_options options = named_options(unsplit_schemes[scheme], NULL);
    options.gradients = data->gradient[0];
    options.hessians = scheme == 2 ? data->hessian[0] : NULL;
    options.lower = tocher_bound_text(lower);
    options.upper = tocher_bound_text(upper);
    return make_surface(mesh, data->value, &options, 0);
}

/* The edges from the nearest vertex at distance 0, given INFINITY at the others. */
static void spread_distances(const tocher_mesh *mesh, double *distance) {
    for (int round = 0; round < 8; round++)
        for (uint32_t vertex = 0; vertex < mesh->vertex_count; vertex++)
            for (tc_ring ring = tc_ring_of(mesh, vertex); tc_ring_next(&ring);)
                distance[vertex] = tc_min(distance[ring.neighbour] + 1, distance[vertex]);
}

static double distance_of(const tocher_mesh *mesh, const double *distance, uint32_t triangle) {
    const uint32_t *vertex = mesh->corner + 3 * (size_t)triangle;
    return tc_min(distance[vertex[0]], tc_min(distance[vertex[1]], distance[vertex[2]]));
}

/* Every inner ordinate counts there. */
static double value_inside(const tc_column *column, uint32_t triangle, tc_point *place) {
    const double at[3] = {0.25, 0.35, 0.4};
    tc_patch patch;
    tc_jet jet;
    tc_patch_form(column, triangle, &patch);
    tc_patch_evaluate(&patch, at, 0, &jet);
    *place = tc_to_caller_units(column->mesh, tc_patch_point(&patch, at));
    return jet.value;
}

static double slope_of(bool sloping, tc_point p) { return sloping ? p.x * p.x * p.y - p.y : 0; }

/* At the outline a wild gradient can point inwards, and so be within the limit. */
static void dry_stays_dry_whatever_the_derivatives(void **state) {
    (void)state;
    rng random = {1};
    int dry = 0;
    for (int trial = 0; trial < trials(12, 600); trial++) {
        bool sloping = trial % 4 >= 2, below = trial % 2;
        tocher_mesh *mesh = awkward_mesh(&random, trial % 3 ? UNIFORM : GAPPY, POINTS);
        double from_rain[POINTS];
        rows data;
        for (uint32_t vertex = 0; vertex < POINTS; vertex++) {
            double rain = random_uniform(&random) < 0.08 ? (below ? -1 : 1) : 0;
            draw_row(&random, &data, mesh->row_of_vertex[vertex],
                     rain + slope_of(sloping, tc_caller_point(mesh, vertex)));
            from_rain[vertex] = rain != 0 ? 0 : INFINITY;
        }
        spread_distances(mesh, from_rain);
        const char *limit = sloping ? "x^2*y - y" : "0";
        for (int scheme = 0; scheme < BLENDS; scheme++) {
            tocher_surface *surface =
                fit_rows(mesh, &data, scheme, below ? "none" : limit, below ? limit : "none");
            for (uint32_t t = 0; t < mesh->triangle_count; t++) {
                if (distance_of(mesh, from_rain, t) < 2)
                    continue;
                tc_point place;
                double value = value_inside(surface->column, t, &place);
                assert_close(value, slope_of(sloping, place), sloping ? 1e-14 : 0);
                dry++;
            }
            jumps jump = relative_jumps(surface->column);
            assert_at_most(scheme == 2 ? worse(jump.slope, jump.curvature) : jump.slope, 1e-11);
            tocher_surface_free(surface);
        }
        tocher_mesh_free(mesh);
    }
    assert_true(dry > 1000);
}

/* Returns the most edges from the changed vertex at which a patch differs. */
static double reach_of_change(rng *random, const tocher_mesh *mesh, int scheme, bool bounded) {
    rows data;
    double distance[POINTS], reach = 0;
    for (size_t row = 0; row < POINTS; row++) {
        draw_row(random, &data, row, tc_clamp(0.3 + 0.5 * random_normal(random), 0, 1));
        distance[row] = INFINITY;
    }
    const char *lower = bounded ? "0" : "none", *upper = bounded ? "1" : "none";
    tocher_surface *before = fit_rows(mesh, &data, scheme, lower, upper);
    uint32_t vertex = (uint32_t)(random_bits(random) % POINTS);
    distance[vertex] = 0;
    spread_distances(mesh, distance);
    draw_row(random, &data, mesh->row_of_vertex[vertex], random_uniform(random));
    tocher_surface *after = fit_rows(mesh, &data, scheme, lower, upper);
    tc_point place;
    for (uint32_t t = 0; t < mesh->triangle_count; t++)
        if (value_inside(before->column, t, &place) != value_inside(after->column, t, &place))
            reach = tc_max(distance_of(mesh, distance, t), reach);
    tocher_surface_free(before);
    tocher_surface_free(after);
    return reach;
}

static void influence_reaches_the_stated_rings_and_no_further(void **state) {
    (void)state;
    rng random = {2};
    double reach[2 * BLENDS] = {0};
    for (int trial = 0; trial < trials(10, 500) * LAYOUTS; trial++) {
        tocher_mesh *mesh = awkward_mesh(&random, trial % LAYOUTS, POINTS);
        for (int k = 0; k < 2 * BLENDS; k++)
            reach[k] = tc_max(reach_of_change(&random, mesh, k / 2, k % 2), reach[k]);
        tocher_mesh_free(mesh);
    }
    for (int scheme = 0; scheme < BLENDS; scheme++) {
        int rings = tc_scheme_named(unsplit_schemes[scheme])->rings;
        assert_close(reach[2 * scheme], rings, 0);
        assert_close(reach[2 * scheme + 1], rings + tc_blend_rule.rings, 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dry_regions_are_exactly_flat),
        cmocka_unit_test(dry_stays_dry_whatever_the_derivatives),
        cmocka_unit_test(influence_reaches_the_stated_rings_and_no_further)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
