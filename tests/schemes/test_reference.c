/* The Clough-Tocher family against figures from a separate coding of the papers' formulas, on exact
 * values and gradients of Franke's function, with the centroid split. */
#include "family.h"

#include "schemes/fairing.h"

typedef struct figures {
    double max_error, rms_error, macro_jump, mini_jump;
} figures;

static const struct {
    const char *scheme;
    figures on[2]; /* the shaken grid; Halton's points */
} reference[] = {
    {"clough-tocher",
     {{3.8791e-2, 8.3089e-3, 22.501, 12.780}, {1.7082e-2, 1.3231e-2, 14744, 69561}}},
    {"farin", {{3.7129e-2, 7.8626e-3, 9.1168, 7.1443}, {1.6190e-2, 1.2788e-2, 8357.2, 57706}}},
    {"foley-opitz",
     {{3.8397e-2, 7.9265e-3, 8.8727, 10.384}, {1.5627e-2, 1.8581e-2, 37662, 101995}}},
    {"farin-mann", {{3.6888e-2, 7.8323e-3, 8.4350, 9.8405}, {1.5627e-2, 1.2426e-2, 8995.1, 44495}}},
    {"farin-kashyap",
     {{3.5385e-2, 7.5903e-3, 3.4504, 6.7910}, {1.5631e-2, 1.2362e-2, 4319.7, 46459}}},
    {"fang-1", {{3.5366e-2, 7.5478e-3, 3.4350, 6.5045}, {1.5632e-2, 1.2545e-2, 6597.0, 43293}}},
    {"fang-2", {{3.4989e-2, 7.5944e-3, 2.5032, 7.1104}, {1.5631e-2, 1.2485e-2, 8986.6, 44495}}},
    {"fang-3", {{3.8549e-2, 7.8078e-3, 2.2145, 6.0355}, {1.3931e-2, 1.2467e-2, 8988.6, 44495}}},
    {"fang-4", {{3.5388e-2, 7.5902e-3, 3.4503, 6.7908}, {1.5631e-2, 1.2362e-2, 4319.9, 46458}}},
    {"fang-5", {{3.8882e-2, 7.8306e-3, 2.2212, 6.0474}, {1.3899e-2, 1.2467e-2, 8988.6, 44495}}},
};

/* At (p, q) / 100: the mean over the whole square, the largest away from its border. */
static figures measure(const tocher_surface *surface) {
    enum { SIDE = 101 };
    double axis[SIDE], *cells = allocate(SIDE * (size_t)SIDE, sizeof *cells), sum = 0, largest = 0;
    for (int p = 0; p < SIDE; p++)
        axis[p] = p / 100.0;
    assert_false(tocher_grid(NULL, surface, axis, SIDE, axis, SIDE, TOCHER_VALUE, cells));
    for (int q = 0; q < SIDE; q++)
        for (int p = 0; p < SIDE; p++) {
            double error = cells[q * SIDE + p] - franke((tc_point){axis[p], axis[q]}).value;
            sum += error * error;
            if (abs(p - 50) <= 40 && abs(q - 50) <= 40)
                largest = worse(largest, fabs(error));
        }
    free(cells);
    tc_smoothness report = smoothness_of(surface);
    return (figures){largest, sqrt(sum) / SIDE, report.macro_jump, report.mini_jump};
}

static void check_figure(const char *scheme, const char *what, double got, double wanted) {
    require(fabs(got / wanted - 1) <= 5e-5, "%s: %s is %.6g, not %.6g", scheme, what, got, wanted);
}

static void check_table(tocher_mesh *mesh, int which, unsigned switches) {
    for (size_t row = 0; row < COUNT(reference); row++) {
        const char *scheme = reference[row].scheme;
        tocher_fit_options options = split_options(scheme, "centroid");
        tocher_surface *surface = sample_surface(mesh, franke, &options, switches);
        figures got = measure(surface), wanted = reference[row].on[which];
        check_figure(scheme, "the largest error", got.max_error, wanted.max_error);
        check_figure(scheme, "the RMS error", got.rms_error, wanted.rms_error);
        check_figure(scheme, "the macro jump", got.macro_jump, wanted.macro_jump);
        check_figure(scheme, "the mini jump", got.mini_jump, wanted.mini_jump);
        tocher_surface_free(surface);
    }
    tocher_mesh_free(mesh);
}

static void the_figures_are_reproduced(void **state) {
    (void)state;
    check_table(shaken_grid(), 0, TC_PLAIN_SAFEGUARDS);
    check_table(halton_with_slivers(), 1, TC_PLAIN_SAFEGUARDS);
}

static void further_safeguards_leave_a_good_mesh_alone(void **state) {
    (void)state;
    check_table(shaken_grid(), 0, 0);
}

/* The edges that a scheme fairs, and how many of those may move their curves. */
static size_t count_joints(const tocher_mesh *mesh, const char *scheme, size_t *mobile) {
    tocher_fit_options options = split_options(scheme, "centroid");
    tocher_surface *surface = sample_surface(mesh, franke, &options, 0);
    tc_call call = tc_begin(NULL);
    call.switches = TC_PLAIN_SAFEGUARDS;
    tc_fairing fairing;
    assert_false(tc_fairing_start(&call, surface->column, &fairing));
    size_t count = fairing.block->inner;
    *mobile = 0;
    for (size_t i = 0; i < count; i++)
        *mobile += fairing.block->joint[i].mobility != 0;
    tc_fairing_free(&fairing);
    tocher_surface_free(surface);
    return count;
}

static void check_counts(tocher_mesh *mesh, size_t interior, size_t weak, size_t active,
                         size_t mobile) {
    size_t moving;
    assert_int_equal((3 * mesh->triangle_count - mesh->outline_count) / 2, interior);
    assert_int_equal(count_joints(mesh, "fang-4", &moving), interior - weak);
    assert_int_equal(count_joints(mesh, "fang-5", &moving), active);
    assert_int_equal(moving, mobile);
    tocher_mesh_free(mesh);
}

static void the_edges_are_classed_alike(void **state) {
    (void)state;
    check_counts(shaken_grid(), 96, 0, 70, 64);
    check_counts(halton_with_slivers(), 295, 4, 194, 153);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_figures_are_reproduced),
        cmocka_unit_test(further_safeguards_leave_a_good_mesh_alone),
        cmocka_unit_test(the_edges_are_classed_alike),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
