/* Every estimator against its row of the table, and each against its definition. */
#include "ground.h"

#define FOR_EACH_ESTIMATOR                                                                         \
    for (const tc_estimator *estimator = tc_estimator_at(0); estimator;                            \
         estimator = next_estimator(estimator))

static const tc_estimator *next_estimator(const tc_estimator *estimator) {
    return tc_estimator_at((size_t)(estimator - tc_estimator_at(0)) + 1);
}

static double gradient_gap(tc_jet a, tc_jet b) { return tc_length(tc_sub(a.gradient, b.gradient)); }

static double hessian_gap(tc_jet a, tc_jet b) {
    return fabs(a.hessian.xx - b.hessian.xx) + fabs(a.hessian.xy - b.hessian.xy) +
           fabs(a.hessian.yy - b.hessian.yy);
}

typedef struct errors {
    double gradient, hessian;
} errors;

static errors polynomial_errors(ground *data, const tc_estimator *estimator, int degree) {
    for (size_t row = 0; row < data->count; row++)
        data->value[row] = test_polynomial(degree, data->point[row]).value;
    tc_jet *jets = estimate(data, estimator, NULL);
    errors worst = {0, 0};
    for (size_t row = 0; row < data->count; row++) {
        tc_jet exact = test_polynomial(degree, data->point[row]);
        worst.gradient = worse(worst.gradient, gradient_gap(jets[row], exact));
        worst.hessian = worse(worst.hessian, hessian_gap(jets[row], exact));
    }
    free(jets);
    return worst;
}

static void precision_is_as_stated(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 6; seed++) {
        ground data = ground_at(lay_out(seed ? SCATTER : GRID, 144, seed), 144, 0);
        FOR_EACH_ESTIMATOR {
            const tocher_method *method = &estimator->method;
            errors exact = polynomial_errors(&data, estimator, method->precision);
            require(exact.gradient < 1e-7 && exact.hessian < 1e-5, "%s, seed %d: %g, %g",
                    method->name, (int)seed, exact.gradient, exact.hessian);
            assert_at_least(polynomial_errors(&data, estimator, method->precision + 1).gradient,
                            1e-5);
        }
        free_ground(&data);
    }
}

static void planes_come_back_on_awkward_layouts(void **state) {
    (void)state;
    for (layout kind = 0; kind < LAYOUTS; kind++) {
        ground data = ground_at(lay_out(kind, 400, 1), 400, 0);
        FOR_EACH_ESTIMATOR {
            /* A fan whose only width is a pair 1e-11 apart has a rounded rise to go by. */
            double tolerance = kind == CLOSE_PAIRS ? 1e-3 : 1e-7;
            double error = polynomial_errors(&data, estimator, 1).gradient;
            require(error < tolerance, "%s, layout %d: %g", estimator->method.name, kind, error);
        }
        free_ground(&data);
    }
}

/* The mean errors away from the hull. */
static errors franke_errors(const tc_estimator *estimator, size_t count) {
    ground data = ground_at(lay_out(SCATTER, count, 2), count, 0);
    tc_jet *jets = estimate(&data, estimator, NULL);
    errors mean = {0, 0};
    for (size_t row = 0; row < count; row++) {
        tc_point p = data.point[row];
        if (fabs(p.x - 0.5) < 0.4 && fabs(p.y - 0.5) < 0.4) {
            mean.gradient += gradient_gap(jets[row], franke(p)) / (double)count;
            mean.hessian += hessian_gap(jets[row], franke(p)) / (double)count;
        }
    }
    free(jets);
    free_ground(&data);
    return mean;
}

static void errors_fall_at_the_order_of_the_precision(void **state) {
    (void)state;
    FOR_EACH_ESTIMATOR {
        errors coarse = franke_errors(estimator, 1000), fine = franke_errors(estimator, 4000);
        double gradient_order = log2(coarse.gradient / fine.gradient);
        double hessian_order = log2(coarse.hessian / fine.hessian);
        require(gradient_order > estimator->method.precision - 0.3 &&
                    hessian_order > estimator->method.precision - 1.3,
                "%s: %g, %g", estimator->method.name, gradient_order, hessian_order);
    }
}

/* Of Hessians that are 0, the error is the true Hessian's size. */
static void derived_hessians_beat_none(void **state) {
    (void)state;
    double size = 0;
    for (unsigned i = 1; i <= 1000; i++)
        size +=
            0.64e-3 * hessian_gap((tc_jet){0},
                                  franke(tc_add(tc_scale(halton(i), 0.8), (tc_point){0.1, 0.1})));
    const char *names[] = {"spline", "smoothing-spline", "global"};
    for (size_t i = 0; i < COUNT(names); i++)
        assert_at_most(franke_errors(tc_estimator_named(names[i]), 4000).hessian, 0.3 * size);
}

/* The furthest that a cubic's edge ordinate leaves its vertex's neighbours' range, over that range.
 */
static double largest_overshoot(const ground *data, const tc_estimator *estimator) {
    tc_jet *jets = estimate(data, estimator, NULL);
    double largest = 0;
    for (size_t row = 0; row < data->count; row++) {
        double least = 0, most = 0, low = 0, high = 0;
        for (tc_ring ring = tc_ring_of(data->mesh, data->mesh->vertex_of_row[row]);
             tc_ring_next(&ring);) {
            size_t other = data->mesh->row_of_vertex[ring.neighbour];
            double rise = data->value[other] - data->value[row];
            double step =
                tc_dot(jets[row].gradient, tc_sub(data->point[other], data->point[row])) / 3;
            least = fmin(least, rise), most = fmax(most, rise);
            low = -worse(-low, -step), high = worse(high, step);
        }
        largest = worse(largest, worse(least - low, high - most) / (most - least));
        require(isfinite(hessian_gap(jets[row], (tc_jet){0})), "%s", estimator->method.name);
    }
    free(jets);
    return largest;
}

static void noise_throws_no_spike_on_any_layout(void **state) {
    (void)state;
    const struct {
        const char *name;
        double allowance;
    } limits[] = {{"limited", 0}, {"rough", 0.2},    {"spline", 0.25}, {"smoothing-spline", 0.25},
                  {"convex", 1},  {"quadratic", 10}, {"cubic", 10}};
    for (layout kind = 0; kind < LAYOUTS; kind++) {
        ground data = ground_at(lay_out(kind, 800, 3), 800, 0.3);
        for (size_t i = 0; i < COUNT(limits); i++) {
            double overshoot = largest_overshoot(&data, tc_estimator_named(limits[i].name));
            require(overshoot <= limits[i].allowance + 1e-12, "%s, layout %d: %g", limits[i].name,
                    kind, overshoot);
        }
        if (kind == CLOSE_PAIRS)
            assert_at_least(largest_overshoot(&data, tc_estimator_named("global")), 1e6);
        free_ground(&data);
    }
}

/* The planes over the four triangles have slopes (1, 2), (3, 2), (3, 4), (1, 4) and areas 2, 1,
 * 1/2, 1. */
static void means_are_those_worked_by_hand(void **state) {
    (void)state;
    const tc_point points[] = {{0, 0}, {2, 0}, {0, 2}, {-1, 0}, {0, -1}};
    double values[] = {0, 2, 4, -3, -4};
    ground data = {make_mesh(points, 5, NULL), 5, NULL, values};
    tc_jet *convex = estimate(&data, tc_estimator_named("convex"), NULL);
    tc_jet *limited = estimate(&data, tc_estimator_named("limited"), NULL);
    assert_close(gradient_gap(convex[0], (tc_jet){.gradient = {10.5 / 4.5, 15 / 4.5}}), 0, 1e-14);
    assert_close(gradient_gap(limited[0], (tc_jet){.gradient = {7.5 / 4.5, 12 / 4.5}}), 0, 1e-14);
    free(convex);
    free(limited);
    tocher_mesh_free(data.mesh);
}

/* The derivative of the integral of the squared second derivative along the edges must vanish. */
static void global_slopes_bend_least(void **state) {
    (void)state;
    ground data = ground_at(lay_out(SCATTER, 500, 4), 500, 0.05);
    tc_jet *jets = estimate(&data, tc_estimator_named("global"), NULL);
    for (size_t row = 0; row < data.count; row++) {
        tc_point force = {0, 0};
        double size = 0;
        for (tc_ring ring = tc_ring_of(data.mesh, data.mesh->vertex_of_row[row]);
             tc_ring_next(&ring);) {
            size_t other = data.mesh->row_of_vertex[ring.neighbour];
            tc_point edge = tc_sub(data.point[other], data.point[row]);
            double bend = 6 * (data.value[other] - data.value[row]) -
                          4 * tc_dot(jets[row].gradient, edge) -
                          2 * tc_dot(jets[other].gradient, edge);
            force = tc_add(force, tc_scale(edge, bend / pow(tc_length(edge), 3)));
            size += 1 / tc_dot(edge, edge);
        }
        assert_at_most(tc_length(force), 1e-11 * size);
    }
    free(jets);
    free_ground(&data);
}

static void results_need_only_the_stated_rings(void **state) {
    (void)state;
    for (layout kind = 0; kind < WHEEL; kind++) {
        ground whole = ground_at(lay_out(kind, 500, 5), 500, kind % 2 ? 0.05 : 0);
        FOR_EACH_ESTIMATOR {
            assert_true(estimator->method.local == (estimator->rings > 0));
            tc_jet *wanted = estimate(&whole, estimator, NULL);
            for (size_t row = 0; estimator->rings && row < whole.count;
                 row += (size_t)trials(23, 1)) {
                ground part = cut_out(&whole, row, estimator->rings);
                tc_jet *got = estimate(&part, estimator, NULL);
                require(same_numbers(&got[row], &wanted[row], sizeof *got),
                        "%s, layout %d, row %zu", estimator->method.name, kind, row);
                free(got);
                free_ground(&part);
            }
            free(wanted);
        }
        free_ground(&whole);
    }
}

/* The first fit on a mesh keeps nothing, the second makes the memo and the third reads it. */
static void threads_and_reuse_change_no_bit(void **state) {
    (void)state;
    FOR_EACH_ESTIMATOR {
        size_t count = estimator->method.local ? 4500 : 17000;
        ground data = ground_at(lay_out(SCATTER, count, 6), count, 0.001);
        tc_call call = tc_begin(NULL);
        call.threads = 1;
        tc_jet *wanted = estimate(&data, estimator, &call);
        for (call.threads = 2; call.threads <= 3; call.threads++) {
            tc_jet *got = estimate(&data, estimator, &call);
            require(same_numbers(got, wanted, count * sizeof *got), "%s", estimator->method.name);
            free(got);
        }
        free(wanted);
        free_ground(&data);
    }
}

static double largest_gap(const tc_jet *wanted, tc_jet *got, size_t count, double factor) {
    double gap = 0;
    for (size_t row = 0; row < count; row++)
        gap = worse(gap,
                    tc_length(tc_sub(tc_scale(got[row].gradient, factor), wanted[row].gradient)));
    free(got);
    return gap;
}

static void kernels_agree_with_plain_c(void **state) {
    (void)state;
    ground data = ground_at(lay_out(SCATTER, 333, 7), 333, 0.001);
    FOR_EACH_ESTIMATOR {
        tc_call call = tc_begin(NULL);
        call.isa = TC_PLAIN;
        tc_jet *wanted = estimate(&data, estimator, &call);
        for (call.isa = tc_best_isa(); call.isa > TC_PLAIN; call.isa--)
            assert_at_most(largest_gap(wanted, estimate(&data, estimator, &call), 333, 1), 1e-6);
        free(wanted);
    }
    free_ground(&data);
}

static void origin_and_units_change_only_rounding(void **state) {
    (void)state;
    const double units[][2] = {{3e-7, 7e80}, {1e9, 3e-200}};
    for (size_t i = 0; i < 2 * COUNT(units); i++) {
        double length = units[i / 2][0], height = units[i / 2][1];
        ground data = ground_at(lay_out(i % 2 ? TRACKS : SCATTER, 400, 8), 400, 0.001);
        tc_point *points = allocate(400, sizeof *points);
        for (size_t row = 0; row < 400; row++)
            points[row] = tc_scale(tc_add(data.point[row], (tc_point){50, -700}), length);
        ground moved = ground_at(points, 400, 0);
        for (size_t row = 0; row < 400; row++)
            moved.value[row] = (data.value[row] + 100) * height;
        FOR_EACH_ESTIMATOR {
            tc_jet *wanted = estimate(&data, estimator, NULL);
            double gap =
                largest_gap(wanted, estimate(&moved, estimator, NULL), 400, length / height);
            require(gap < 1e-5, "%s, case %zu: %g", estimator->method.name, i, gap);
            free(wanted);
        }
        free_ground(&data);
        free_ground(&moved);
    }
}

static void a_few_points_are_enough(void **state) {
    (void)state;
    for (size_t count = 3; count < 16; count++) {
        ground data = ground_at(lay_out(SCATTER, count, count), count, 0);
        FOR_EACH_ESTIMATOR {
            double error = polynomial_errors(&data, estimator, 1).gradient;
            require(error < 1e-7, "%s, %zu points: %g", estimator->method.name, count, error);
        }
        free_ground(&data);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(precision_is_as_stated),
        cmocka_unit_test(planes_come_back_on_awkward_layouts),
        cmocka_unit_test(errors_fall_at_the_order_of_the_precision),
        cmocka_unit_test(derived_hessians_beat_none),
        cmocka_unit_test(noise_throws_no_spike_on_any_layout),
        cmocka_unit_test(means_are_those_worked_by_hand),
        cmocka_unit_test(global_slopes_bend_least),
        cmocka_unit_test(results_need_only_the_stated_rings),
        cmocka_unit_test(threads_and_reuse_change_no_bit),
        cmocka_unit_test(kernels_agree_with_plain_c),
        cmocka_unit_test(origin_and_units_change_only_rounding),
        cmocka_unit_test(a_few_points_are_enough),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
