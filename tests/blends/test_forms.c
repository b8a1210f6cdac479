/* The forms alone, on numbers that no scheme would choose. */
#include "scenes.h"
#include "surface/blend.h"

#include <float.h>

static tocher_surface *one_triangle(int scheme) {
    const tc_point points[] = {{0.1, 0.2}, {0.9, 0.1}, {0.4, 0.8}};
    tocher_mesh *mesh = make_mesh(points, 3, NULL);
    tocher_fit_options options = named_options(unsplit_schemes[scheme], NULL);
    tocher_surface *surface = sample_surface(mesh, franke, &options, 0);
    tocher_mesh_free(mesh);
    return surface;
}

static void scramble(rng *random, const tc_column *column) {
    tc_blend blend = tc_blend_of(column, 0);
    for (int c = 0; c < blend.count; c++) {
        blend.low[c] = -6 * random_uniform(random);
        blend.high[c] = 6 * random_uniform(random);
    }
    for (int i = 0; i < 3; i++) {
        blend.sharpness[i] = random_bits(random) % 2 ? 0 : pow(10, 4 * random_uniform(random));
        for (int c = 0; c < blend.count; c++)
            blend.inner[blend.count * i + c] =
                4 * random_normal(random) * tc_max(blend.sharpness[i], 1);
    }
}

/* The formula of surface/blend.h, term by term. */
static double by_definition(const tc_column *column, int power, const double at[3]) {
    int degree = column->form->degree;
    tc_blend blend = tc_blend_of(column, 0);
    double ordinates[TC_MAX_ORDINATES], sum = tc_blend_outer(column, 0, ordinates);
    const tc_point slope[3] = {{0, 0}};
    for (int i = 0; i < 3; i++) {
        tc_jet patch[2];
        for (int clamped = 0; clamped < 2; clamped++) {
            for (int c = 0; c < blend.count; c++) {
                double inner = blend.inner[blend.count * i + c];
                ordinates[tc_inner_index(degree, c)] =
                    clamped && blend.sharpness[i] >= 1
                        ? tc_clamp(inner, blend.low[c], blend.high[c])
                        : inner;
            }
            tc_bezier_evaluate(ordinates, degree, at, slope, 0, &patch[clamped]);
        }
        double a = at[tc_prior(i)] / at[i], b = at[tc_prior(i)] / at[tc_after(i)];
        sum +=
            patch[1].value / (1 + pow(a, power) + pow(b, power)) +
            (patch[0].value - patch[1].value) / (1 + pow(blend.sharpness[i], 2) * (a * a + b * b));
    }
    return sum;
}

static void follow_their_definition(void **state) {
    (void)state;
    rng random = {1};
    for (int scheme = 0; scheme < BLENDS; scheme++) {
        tocher_surface *surface = one_triangle(scheme);
        for (int trial = 0; trial < 500; trial++) {
            scramble(&random, surface->column);
            double u = random_uniform(&random), v = (1 - u) * random_uniform(&random);
            const double at[3] = {u, v, 1 - u - v};
            tc_patch patch;
            tc_jet jet;
            tc_patch_form(surface->column, 0, &patch);
            tc_patch_evaluate(&patch, at, trial % 3, &jet);
            assert_close(jet.value, by_definition(surface->column, scheme == 1 ? 1 : 2, at), 1e-13);
        }
        tocher_surface_free(surface);
    }
}

static tc_enclosure enclosure_of(const tc_column *column) {
    tc_patch patch;
    tc_enclosure enclosure = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    tc_patch_form(column, 0, &patch);
    column->form->enclose(&patch, 1e-3, &enclosure);
    return enclosure;
}

/* A sharp side's excess peaks in a strip of any width. */
static extremes extremes_near_sides(const tc_column *column) {
    extremes found = sampled_extremes(column);
    tc_patch patch;
    tc_patch_form(column, 0, &patch);
    for (int k = 0; k < 3 * 40 * 20; k++) {
        int i = k % 3, step = k / 3 % 40, station = k / 120;
        double at[3], share = (station + 0.5) / 20;
        at[tc_prior(i)] = 0.5 * pow(0.75, step);
        at[i] = (1 - at[tc_prior(i)]) * share;
        at[tc_after(i)] = (1 - at[tc_prior(i)]) * (1 - share);
        tc_jet jet;
        tc_patch_evaluate(&patch, at, 0, &jet);
        found = (extremes){tc_min(found.least, jet.value), tc_max(found.greatest, jet.value)};
    }
    return found;
}

static void enclose_their_values_closely(void **state) {
    (void)state;
    rng random = {2};
    for (int scheme = 0; scheme < BLENDS; scheme++) {
        tocher_surface *surface = one_triangle(scheme);
        double looseness = 0;
        int count = trials(40, 500);
        for (int trial = 0; trial < count; trial++) {
            scramble(&random, surface->column);
            tc_enclosure proved = enclosure_of(surface->column);
            extremes found = extremes_near_sides(surface->column);
            assert_at_most(proved.low, tc_min(found.least, proved.least) + 1e-14);
            assert_at_least(proved.high, tc_max(found.greatest, proved.greatest) - 1e-14);
            looseness += (proved.high - proved.low) / (tc_max(found.greatest, proved.greatest) -
                                                       tc_min(found.least, proved.least));
        }
        assert_at_most(looseness / count, 1.15);
        tocher_surface_free(surface);
    }
}

/* A crafted file may hold any finite numbers. The largest overflow, but must not hang. */
static void survive_any_finite_numbers(void **state) {
    (void)state;
    static const double odd[] = {0, 1, -1, 0.5, DBL_MIN, 1e50, -1e100, 1e200, DBL_MAX, -DBL_MAX};
    rng random = {3};
    for (int scheme = 0; scheme < unsplit_count(); scheme++) {
        tocher_surface *surface = one_triangle(scheme);
        const tc_column *column = surface->column;
        for (int trial = 0; trial < trials(20, 1000); trial++) {
            size_t choices = trial % 2 ? COUNT(odd) : COUNT(odd) - 2;
            for (int k = 0; k < column->form->width; k++)
                column->per_triangle[k] = odd[random_bits(&random) % choices];
            tc_enclosure proved = enclosure_of(column);
            tc_jet jet = jet_at(surface, (tc_point){0.5, 0.4});
            if (trial % 2 == 0)
                assert_true(proved.low <= jet.value && jet.value <= proved.high);
        }
        tocher_surface_free(surface);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(follow_their_definition),
                                       cmocka_unit_test(enclose_their_values_closely),
                                       cmocka_unit_test(survive_any_finite_numbers)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
