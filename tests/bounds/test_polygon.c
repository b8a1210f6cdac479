/* The nearest feasible gradient, against a search of every candidate. */
#include "bounds/polygon.h"
#include "support/support.h"

static double worst_miss(const tc_half_plane *sides, size_t count, tc_point p) {
    double miss = 0;
    for (size_t k = 0; k < count; k++)
        miss = worse(miss, -(tc_dot(sides[k].normal, p) + sides[k].room));
    return miss;
}

static double distance_if_inside(const tc_half_plane *sides, size_t count, tc_point p,
                                 tc_point candidate) {
    return worst_miss(sides, count, candidate) <= 1e-12 ? tc_length(tc_sub(candidate, p))
                                                        : INFINITY;
}

/* Over p itself, the feet of its perpendiculars and the crossings of the sides. */
static double least_distance(const tc_half_plane *sides, size_t count, tc_point p) {
    double least = distance_if_inside(sides, count, p, p);
    for (size_t j = 0; j < count; j++) {
        tc_point a = sides[j].normal;
        tc_point foot = tc_sub(p, tc_scale(a, (tc_dot(a, p) + sides[j].room) / tc_dot(a, a)));
        least = fmin(least, distance_if_inside(sides, count, p, foot));
        for (size_t k = 0; k < j; k++) {
            tc_point b = sides[k].normal;
            tc_point crossing =
                tc_sub(tc_scale(tc_left(b), sides[j].room), tc_scale(tc_left(a), sides[k].room));
            least = fmin(
                least, distance_if_inside(sides, count, p, tc_scale(crossing, 1 / tc_cross(a, b))));
        }
    }
    return least;
}

static size_t draw_sides(rng *random, tc_half_plane *sides, size_t most) {
    size_t count = 2 + random_bits(random) % (most - 1);
    double spread = 1 + 6 * random_uniform(random), closed = random_uniform(random) * 1.3 - 0.3;
    for (size_t k = 0; k < count; k++) {
        double angle = spread * random_uniform(random), length = 0.1 + random_uniform(random);
        sides[k] = (tc_half_plane){{length * cos(angle), length * sin(angle)},
                                   random_uniform(random) < closed ? 0 : random_uniform(random)};
    }
    return count;
}

static void the_nearest_point_is_found(void **state) {
    (void)state;
    rng random = {6};
    for (int trial = 0; trial < trials(5000, 200000); trial++) {
        tc_half_plane sides[40];
        size_t count = draw_sides(&random, sides, trial % 20 ? 8 : COUNT(sides));
        tc_point p = {3 * random_normal(&random), 3 * random_normal(&random)};
        tc_point nearest = tc_polygon_nearest(sides, count, p, 4e-15);
        tc_point scaled = tc_scale(p, tc_polygon_share(sides, count, p));
        double distance = tc_length(tc_sub(nearest, p));
        assert_at_most(worst_miss(sides, count, nearest), 4e-15);
        assert_at_most(worst_miss(sides, count, scaled), 0);
        assert_close(distance, least_distance(sides, count, p), 1e-9);
        assert_at_most(distance, tc_length(tc_sub(scaled, p)) + 1e-13);
        if (worst_miss(sides, count, p) == 0)
            assert_true(distance == 0 && scaled.x == p.x && scaled.y == p.y);
    }
}

static void a_far_off_point_costs_no_digits(void **state) {
    (void)state;
    rng random = {7};
    for (int trial = 0; trial < 5000; trial++) {
        tc_half_plane sides[8];
        size_t count = draw_sides(&random, sides, COUNT(sides));
        tc_point p = {1e15 * random_normal(&random), 1e15 * random_normal(&random)};
        assert_at_most(worst_miss(sides, count, tc_polygon_nearest(sides, count, p, 4e-15)), 4e-15);
    }
}

static void a_ray_is_followed_only_as_far_as_rounding_allows(void **state) {
    (void)state;
    const tc_point along = {0.6, 0.8}, out = tc_left(along);
    tc_half_plane sides[] = {{along, 0}, {tc_scale(along, -2), 0}, {out, 0}};
    tc_point near = tc_polygon_nearest(sides, 3, tc_add(out, along), 1e-14);
    assert_at_most(tc_length(tc_sub(near, out)), 1e-15);
    tc_point far = tc_polygon_nearest(sides, 3, tc_scale(tc_add(out, along), 1e9), 1e-14);
    assert_at_most(worst_miss(sides, 3, far), 1e-14);
    assert_at_least(tc_dot(far, out), 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_nearest_point_is_found),
        cmocka_unit_test(a_far_off_point_costs_no_digits),
        cmocka_unit_test(a_ray_is_followed_only_as_far_as_rounding_allows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
