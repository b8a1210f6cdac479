#include "layouts.h"
#include "mesh/predicates.h"

static int sign(double a) { return (a > 0) - (a < 0); }

static double nudged(double a, rng *random) {
    uint64_t choice = random_bits(random) % 8;
    return tc_snap(choice > 1 ? a : nextafter(a, choice ? INFINITY : -INFINITY));
}

static double any_scale(rng *random) { return ldexp(1, -(int)(random_bits(random) % 150)); }

/* On one line but for rounding, at very unlike distances from the origin. */
static void nearly_collinear(rng *random, tc_point p[3]) {
    tc_point along = {random_normal(random), random_normal(random)};
    if (random_bits(random) % 4 == 0)
        along = (tc_point){3, 4};
    for (int i = 0; i < 3; i++) {
        double t =
            floor(1e6 * random_normal(random)) * (random_bits(random) % 2 ? 1 : any_scale(random));
        p[i] = (tc_point){nudged(t * along.x, random), nudged(t * along.y, random)};
    }
}

static double approximately(whole a, int unit) {
    int direction = sign_of(a);
    if (direction < 0)
        a = minus((whole){a.limbs, {0}}, a);
    double sum = 0;
    for (int i = 0; i < a.limbs; i++)
        sum += ldexp(a.limb[i], 32 * i + unit);
    return direction * sum;
}

static void turns_and_areas_are_exact(void **state) {
    (void)state;
    rng random = {1};
    int plain_errors = 0, flat = 0;
    for (int trial = 0; trial < trials(30000, 3000000); trial++) {
        tc_point p[3];
        nearly_collinear(&random, p);
        int unit;
        whole exact = whole_area(p[0], p[1], p[2], &unit);
        double area = approximately(exact, unit);
        assert_int_equal(sign(tc_turn(p[0], p[1], p[2])), sign(area));
        assert_close(tc_exact_area(p[0], p[1], p[2]), area, 1e-15 * fabs(area));
        assert_close(tc_area(p[0], p[1], p[2]), area, 1e-12 * fabs(area));
        assert_int_equal(tc_from_left(p, p + 1, tc_view_of(p, p + 1, p + 2)), area > 0);
        plain_errors += sign(tc_cross(tc_sub(p[1], p[0]), tc_sub(p[2], p[0]))) != sign(area);
        flat += area == 0;
    }
    assert_true(plain_errors > 1000 && flat > 100);
}

/* On one circle, exactly or but for rounding or a shift far below the others' last bit. */
static tc_point near_circle(int kind, rng *random) {
    static const double legs[][2] = {{0, 65}, {16, 63}, {25, 60}, {33, 56}, {39, 52}};
    if (kind == 0) {
        double angle = random_normal(random) * (random_bits(random) % 2 ? 1 : 1e-6);
        return tc_snapped((tc_point){cos(angle) - 1, sin(angle)});
    }
    uint64_t bits = random_bits(random);
    const double *leg = legs[(bits >> 8) % (kind == 1 ? 5 : 2)];
    tc_point p = {leg[bits & 1] * (bits & 2 ? 1 : -1), leg[~bits & 1] * (bits & 4 ? 1 : -1)};
    if (kind == 1)
        return tc_scale(p, 1234567891);
    return tc_snapped(
        (tc_point){p.x - 65 + any_scale(random) * 1e-12, p.y + any_scale(random) * 1e-12});
}

static bool same(tc_point a, tc_point b) { return a.x == b.x && a.y == b.y; }

static void circle_tests_are_exact(void **state) {
    (void)state;
    rng random = {2};
    int ties = 0;
    for (int trial = 0; trial < trials(30000, 3000000); trial++) {
        tc_point p[4];
        for (int i = 0; i < 4; i++)
            p[i] = near_circle(trial % 3, &random);
        if (exact_turn(p[0], p[1], p[2]) <= 0 || same(p[3], p[0]) || same(p[3], p[1]) ||
            same(p[3], p[2]))
            continue;
        int wanted = exact_circle(p[0], p[1], p[2], p[3]);
        bool inside =
            tc_in_circle(p, p + 1, tc_view_of(p, p + 1, p + 2), tc_view_of(p, p + 1, p + 3));
        if (wanted != 0)
            assert_int_equal(inside, wanted > 0);
        else /* a tie must not depend on which corner comes first */
            assert_int_equal(inside, tc_in_circle_exactly(p + 1, p + 2, p, p + 3));
        ties += wanted == 0;
        tc_point centre = {trial % 3 == 2 ? -65 : trial % 3 - 1, 0};
        assert_int_equal(sign(tc_compare_distances(p[0], p[3], centre)),
                         exact_distances(p[0], p[3], centre));
    }
    assert_true(ties > 1000);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(turns_and_areas_are_exact),
                                       cmocka_unit_test(circle_tests_are_exact)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
