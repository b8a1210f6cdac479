#include "bezier/positivity.h"
#include "support/support.h"

#include <float.h>

static double depth_of(double a, double b, double c, int degree) {
    return tc_common_depth((const double[]){a, b, c}, degree);
}

static void depths_match_known_roots(void **state) {
    (void)state;
    for (int degree = 2; degree <= TC_MAX_DEGREE; degree++) {
        assert_close(depth_of(1, 1, 1, degree) * (pow(3, degree - 1) - 1), 1, 1e-14);
        assert_true(depth_of(1, 0, 2, degree) == 0 && depth_of(0, 0, 0, degree) == 0);
        assert_true(depth_of(1, -1e-17, 2, degree) == 0);
        assert_close(depth_of(3e90, 1e90, 2e90, degree) / depth_of(1, 2, 3, degree), 1e90, 1e76);
    }
    assert_close(depth_of(1, 2, 3, 3), 0.219579465137, 1e-12);
    assert_close(depth_of(1, 2, 3, 5), 0.0221696691107, 1e-13);
    assert_close(depth_of(1e-12, 1, 1, 3), 3.96800266142e-9, 1e-20);
    assert_close(depth_of(1e-12, 1, 1, 5), 4.70933183411e-11, 1e-22);
    /* A third corner out of reach leaves the condition for an edge curve. */
    assert_close(depth_of(1, 1, 1e100, 3), 1.0 / 3, 1e-14);
    assert_close(depth_of(1, 4, 1e100, 3), 0.647183106976, 1e-12);
}

static double bisected_depth(const double z[3], int degree) {
    double low = z[0] / pow(3, degree), high = z[1], power = 1.0 / (degree - 1);
    for (int round = 0; round < 80; round++) {
        double depth = sqrt(low) * sqrt(high);
        double others = pow(depth / (z[1] + depth), power) + pow(depth / (z[2] + depth), power);
        *(others <= -expm1(-log1p(z[0] / depth) * power) ? &low : &high) = depth;
    }
    return low;
}

static void depths_match_bisection_at_every_scale(void **state) {
    (void)state;
    rng random = {1};
    for (int trial = 0; trial < trials(3000, 300000); trial++) {
        int degree = 2 + trial % 5;
        double decades = trial % 3 == 0 ? 1 : trial % 3 == 1 ? 6 : 90;
        double b = pow(10, 4 * random_normal(&random));
        const double z[3] = {b * pow(10, -decades * random_uniform(&random)), b,
                             b * pow(10, decades * random_uniform(&random))};
        assert_close(depth_of(z[2], z[0], z[1], degree) / bisected_depth(z, degree), 1, 1e-13);
    }
}

static double value_of(const double *ordinates, int degree, const double at[3]) {
    const tc_point slope[3] = {{0, 0}};
    tc_jet jet;
    tc_bezier_evaluate(ordinates, degree, at, slope, 0, &jet);
    return jet.value;
}

static double least_on_lattice(const double *ordinates, int degree) {
    enum { STEPS = 36 };
    double least = INFINITY;
    for (int i = 0; i <= STEPS; i++)
        for (int j = 0; i + j <= STEPS; j++) {
            const double at[3] = {(double)i / STEPS, (double)j / STEPS,
                                  (double)(STEPS - i - j) / STEPS};
            least = -worse(-least, -value_of(ordinates, degree, at));
        }
    return least;
}

static void random_corners(rng *random, double corner[3]) {
    for (int i = 0; i < 3; i++)
        corner[i] = pow(random_uniform(random), 3);
}

static void the_extreme_patch_touches_zero(void **state) {
    (void)state;
    rng random = {2};
    for (int trial = 0; trial < 100; trial++) {
        int degree = 2 + trial % 5;
        double corner[3], at[3], ordinates[TC_MAX_ORDINATES] = {0};
        random_corners(&random, corner);
        double depth = tc_common_depth(corner, degree);
        for (int i = 0; i < tc_ordinate_count(degree); i++)
            ordinates[i] = -depth;
        for (int i = 0; i < 3; i++) {
            ordinates[tc_ordinate_index(i == 1 ? degree : 0, i == 2 ? degree : 0)] = corner[i];
            at[i] = pow(depth / (corner[i] + depth), 1.0 / (degree - 1));
        }
        assert_close(at[0] + at[1] + at[2], 1, 1e-14);
        at[0] = 1 - at[1] - at[2];
        /* The value is summed from the nearest corner's, and has that corner's rounding. */
        assert_close(value_of(ordinates, degree, at), 0, 1e-13 * depth + 4 * DBL_EPSILON);
        assert_at_least(least_on_lattice(ordinates, degree), 0);
    }
}

static void edgewise_floors_keep_a_cubic_from_going_negative(void **state) {
    (void)state;
    rng random = {3};
    for (int trial = 0; trial < trials(400, 40000); trial++) {
        double corner[3] = {1, 1, 1}, scale[10], ordinates[10], spare[10] = {0};
        bool level = trial % 4 == 0;
        if (!level)
            random_corners(&random, corner);
        corner[1] *= trial % 4 != 1;
        tc_cubic_edge_scales(corner, scale);
        tc_cubic_edgewise_floors(scale, random_uniform(&random), ordinates);
        for (int i = 0; i < 10; i++) {
            spare[i] = i == tc_ordinate_index(1, 1) ? 0
                       : level                      ? 0.25
                                                    : pow(random_uniform(&random), 4);
            ordinates[i] += spare[i];
        }
        ordinates[tc_ordinate_index(1, 1)] -= tc_cubic_inner_credit(spare);
        ordinates[0] = corner[0];
        ordinates[tc_ordinate_index(3, 0)] = corner[1];
        ordinates[tc_ordinate_index(0, 3)] = corner[2];
        double least = least_on_lattice(ordinates, 3);
        assert_at_least(least, -1e-15);
        if (level)
            assert_at_most(least, 1e-15);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(depths_match_known_roots),
        cmocka_unit_test(depths_match_bisection_at_every_scale),
        cmocka_unit_test(the_extreme_patch_touches_zero),
        cmocka_unit_test(edgewise_floors_keep_a_cubic_from_going_negative)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
