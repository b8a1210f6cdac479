/* Seeded random surfaces made to be hard: every one is within its bounds before the guard, passes
 * through its data and is C1. */
#include "problem.h"

#include <stdio.h>

/* The jump of the slope across each edge of the mesh, as it shows in the ordinates: times the
 * lower side's height and over their size. Unlike a gradient, that is defined in a sliver. */
static double ordinate_residual(const tc_column *column) {
    const tocher_mesh *mesh = column->mesh;
    double worst = 0;
    for (uint32_t side = 0; side < 3 * mesh->triangle_count; side++) {
        uint32_t twin = mesh->twin[side], i = side % 3, k = twin % 3;
        if (twin > side)
            continue;
        tc_patch own, other;
        tc_patch_form(column, side / 3, &own);
        tc_patch_form(column, twin / 3, &other);
        tc_point start = own.corner[i], edge = tc_sub(own.corner[(i + 1) % 3], start);
        double area = own.area * own.weight[(i + 2) % 3];
        double share = area / (area + other.area * other.weight[(k + 2) % 3]);
        double along = 0, size = 0;
        for (int c = 0; c < 3; c++)
            along += (1 - share) * own.weight[c] * tc_dot(tc_sub(own.corner[c], start), edge) +
                     share * other.weight[c] * tc_dot(tc_sub(other.corner[c], start), edge);
        along /= tc_dot(edge, edge);
        const double *a = own.piece[i], *b = other.piece[k];
        for (int n = 0; n < 10; n++)
            size = fmax(size, fmax(fabs(a[n]), fabs(b[n])));
        for (uint32_t end = 0; end < 2; end++) /* a gradient's own rounding is no jump */
            size = fmax(size, tc_length(edge) *
                                  tc_length(column->gradient[mesh->corner[end ? twin : side]]));
        const int on_edge[] = {0, 1, 3, 6}, inside[] = {2, 4, 7};
        for (int n = 0; n < 3 && size > 0; n++) {
            double across = (1 - share) * a[inside[n]] + share * b[inside[2 - n]];
            double between = (1 - along) * a[on_edge[n]] + along * a[on_edge[n + 1]];
            worst = worse(worst, fabs(across - between) / size);
        }
    }
    return worst;
}

static double largest_miss(const problem *job, const tocher_surface *surface) {
    double worst = 0, largest = 0;
    for (size_t row = 0; row < job->data.count; row++) {
        double value = job->data.value[row];
        if (!isnan(value))
            worst = worse(worst, fabs(value_at(surface, job->data.point[row]) - value));
        largest = fmax(largest, fabs(value));
    }
    return worst / largest;
}

/* Exactly for a constant, and to rounding for a polynomial. `sign` is 1 for the lower bound. */
static bool keeps_to(const problem *job, const tc_column *column, double sign, tc_point p,
                     double value) {
    const true_bound *bound = sign > 0 ? &job->true_lower : &job->true_upper;
    if (bound->kind == TRULY_NONE)
        return isfinite(value);
    if (bound->kind != TRULY_FUNCTION) {
        double end = sign > 0 ? column->data_least : column->data_greatest;
        return sign * value >= sign * (bound->kind == TRULY_LOCAL ? end : bound->constant);
    }
    tc_point first = job->data.point[0];
    long double level =
        bound->function(bound->context, (long double)p.x - first.x, (long double)p.y - first.y);
    return sign * (value - level) >= -1e-14 * (job->size + fabs(job->offset));
}

/* What a caller gets, from a grid and from single queries, in and around the domain. */
static bool results_keep_the_bounds(const problem *job, tocher_surface *surface, int seed) {
    enum { SIDE = 12 };
    tocher_box box = tocher_mesh_extent(surface->mesh);
    double x[SIDE], y[SIDE], cells[SIDE][SIDE];
    for (int i = 0; i < SIDE; i++) {
        x[i] = box.west + (i - 1) * (box.east - box.west) / (SIDE - 3);
        y[i] = box.south + (i - 1) * (box.north - box.south) / (SIDE - 3);
    }
    surface->outside = seed % 2 ? TC_OUTSIDE_LINEAR : TC_OUTSIDE_NEAREST;
    bool kept = !tocher_grid(NULL, surface, x, SIDE, y, SIDE, TOCHER_VALUE, cells[0]);
    for (int k = 0; k < SIDE * SIDE; k++) {
        tc_point p = {x[k % SIDE], y[k / SIDE]};
        const double value[2] = {cells[k / SIDE][k % SIDE], value_at(surface, p)};
        for (int n = 0; n < 4; n++)
            kept &= keeps_to(job, surface->column, n < 2 ? 1 : -1, p, value[n % 2]);
    }
    return kept;
}

static tocher_surface *solve(const problem *job, int seed) {
    static const char *const schemes[] = {"clough-tocher", "farin",  "foley-opitz", "farin-mann",
                                          "farin-kashyap", "fang-1", "fang-4"};
    bool any_scheme = strcmp(job->rule, "certified") == 0;
    if (any_scheme && seed % 3 == 0)
        return fit_wild(&job->data, job->lower, job->upper);
    tocher_fit_options options = bounded_options(&job->data, job->rule, job->lower, job->upper);
    options.scheme = schemes[any_scheme ? (size_t)seed / 5 % COUNT(schemes) : 0];
    return make_surface(job->data.mesh, job->data.value, &options, 0);
}

static void hard_surfaces_keep_their_bounds(void **state) {
    (void)state;
    int count = trials(600, 20000), banded = 0;
    double farthest = 0, roughest = 0;
    for (int seed = 0; seed < count; seed++) {
        problem job;
        draw_problem(&job, seed, tc_rule_at((size_t)seed % 5 % 4));
        tocher_surface *surface = solve(&job, seed);
        merge_rows(&job, surface);
        double out = excursion(&job.data, surface, job.true_lower, job.true_upper, 12);
        double rough = ordinate_residual(surface->column), miss = largest_miss(&job, surface);
        require(
            out <= 1e-14 && rough <= 1e-13 && miss <= 1e-14 &&
                results_keep_the_bounds(&job, surface, seed),
            "seed %d, %s, layout %d, domain %d, limits %d: excursion %g, C1 residual %g, miss %g",
            seed, job.rule, (int)job.shape, (int)job.region, (int)job.kind, out, rough, miss);
        farthest = worse(farthest, out);
        roughest = worse(roughest, rough);
        banded += surface->column->banded;
        tocher_surface_free(surface);
        free_sample(&job.data);
    }
    printf("%d surfaces, %d banded: excursion %.2g, C1 residual %.2g\n", count, banded, farthest,
           roughest);
    assert_at_least(banded, count / 50.0);
}

static void the_same_check_fails_kongs_rule_as_printed(void **state) {
    (void)state;
    int failures = 0;
    for (int seed = 0; seed < 40; seed++) {
        problem job;
        draw_problem(&job, seed, tc_rule_at(1));
        tocher_fit_options options = bounded_options(&job.data, "kong", job.lower, job.upper);
        tocher_surface *surface =
            make_surface(job.data.mesh, job.data.value, &options, TC_NO_KONG_REPAIR);
        merge_rows(&job, surface);
        failures += excursion(&job.data, surface, job.true_lower, job.true_upper, 12) > 1e-6;
        tocher_surface_free(surface);
        free_sample(&job.data);
    }
    printf("Kong's rule as printed leaves its bounds on %d of 40\n", failures);
    assert_at_least(failures, 10);
}

static void the_check_of_smoothness_can_fail(void **state) {
    (void)state;
    sample data = halton_sample(20, unit_box, franke);
    tocher_surface *surface = fit_free(&data);
    uint32_t side = 0;
    while (data.mesh->twin[side] == TC_NONE)
        side++;
    surface->column->per_triangle[side] += 1e-6;
    assert_at_least(ordinate_residual(surface->column), 1e-10);
    tocher_surface_free(surface);
    free_sample(&data);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hard_surfaces_keep_their_bounds),
        cmocka_unit_test(the_same_check_fails_kongs_rule_as_printed),
        cmocka_unit_test(the_check_of_smoothness_can_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
