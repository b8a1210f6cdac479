#include "scenes.h"
#include "schemes/min_curvature.h"

#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct outcome {
    tocher_status status;
    tocher_surface *surface;
    char warning[512], message[512];
    int steps_left; /* of the factorisation, before it is cancelled */
} outcome;

static void keep_warning(void *user, const char *message) {
    outcome *result = user;
    if (strstr(message, "min-curvature"))
        snprintf(result->warning, sizeof result->warning, "%s", message);
}

static bool count_down(void *user, const char *stage, double done) {
    (void)done;
    return strcmp(stage, "factorising") != 0 || --((outcome *)user)->steps_left != 0;
}

static outcome fit_function(const tocher_mesh *mesh, tc_jet (*function)(tc_point), int steps) {
    outcome result = {.steps_left = steps};
    tocher_call call;
    tocher_default_call(&call);
    call.warning = keep_warning;
    call.progress = count_down;
    call.user = &result;
    tc_point *points = mesh_points(mesh), origin = {mesh->extent.west, mesh->extent.south};
    double *values = allocate(mesh->row_count, sizeof *values);
    for (size_t row = 0; row < mesh->row_count; row++)
        values[row] = function(tc_sub(points[row], origin)).value;
    tocher_fit_options options = named_options("min-curvature", NULL);
    result.status = tocher_fit(&call, mesh, values, 1, &options, &result.surface);
    memcpy(result.message, call.message, sizeof result.message);
    free(points);
    free(values);
    return result;
}

static void need_solver(void) {
    if (unsplit_count() == BLENDS)
        skip();
}

/* Returns the jump, after checking the report against the test's own measure. That takes components
 * rather than lengths, at other places, where the rounding over the least height differs. */
static double checked_jump(const tocher_mesh *mesh, double least_height, bool *warned) {
    outcome result = fit_function(mesh, franke, 0);
    require(result.status == TOCHER_OK, "%s", result.message);
    double reported = result.surface->column->slope_jump;
    double measured = measure_jumps(result.surface->column).slope;
    double rounding = 1e-15 / least_height;
    assert_at_most(measured, 1.05 * reported + rounding);
    assert_at_most(reported, 1.5 * measured + rounding);
    *warned = strstr(result.warning, "did not converge") && strstr(result.warning, "row ");
    tocher_surface_free(result.surface);
    return reported;
}

/* Each centre has four edges on two lines, which makes its joins dependent. */
static tocher_mesh *criss_cross(rng *random, double shake) {
    tc_point points[25 + 16], *next = points;
    for (int i = 0; i < 5; i++)
        for (int j = 0; j < 5; j++) {
            *next++ = (tc_point){i / 4.0, j / 4.0};
            if (i < 4 && j < 4)
                *next++ = (tc_point){(i + 0.5) / 4 + shake * random_normal(random),
                                     (j + 0.5) / 4 + shake * random_normal(random)};
        }
    return make_mesh(points, COUNT(points), NULL);
}

static void reports_the_jump_on_criss_cross_grids(void **state) {
    (void)state;
    need_solver();
    static const double shakes[] = {0, 1e-2, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-12};
    rng random = {1};
    int warnings = 0;
    for (size_t k = 0; k < COUNT(shakes); k++) {
        tocher_mesh *mesh = criss_cross(&random, shakes[k]);
        bool warned;
        double jump = checked_jump(mesh, 0.1, &warned);
        assert_at_most(jump, k < 2 ? 1e-10 : warned ? 2e-5 : 1e-7);
        assert_at_least(jump, warned ? 1e-8 : 0);
        warnings += warned;
        tocher_mesh_free(mesh);
    }
    assert_true(warnings > 0);
}

static void copes_with_a_sliver_on_the_hull(void **state) {
    (void)state;
    need_solver();
    for (int decades = 3; decades <= 9; decades += 3) {
        tc_point points[45] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0.4, pow(10, -decades)}};
        for (unsigned n = 5; n < COUNT(points); n++)
            points[n] = halton(n);
        tocher_mesh *mesh = make_mesh(points, COUNT(points), NULL);
        bool warned;
        assert_at_most(checked_jump(mesh, points[4].y, &warned),
                       tc_max(1e-10, 1e-15 / points[4].y));
        assert_false(warned);
        tocher_mesh_free(mesh);
    }
}

static tc_jet plane(tc_point p) { return test_polynomial(1, p); }

typedef struct plane_check {
    tc_point origin;
    double worst;
} plane_check;

static void note_plane_error(void *user, tc_point place, double value) {
    plane_check *check = user;
    check->worst = worse(check->worst, fabs(value - plane(tc_sub(place, check->origin)).value));
}

static void stays_sensible_on_awkward_meshes(void **state) {
    (void)state;
    need_solver();
    rng random = {2};
    for (int trial = 0; trial < trials(3, 200) * LAYOUTS; trial++) {
        layout kind = trial % LAYOUTS;
        tocher_mesh *mesh = awkward_mesh(&random, kind, 100);
        outcome curved = fit_function(mesh, franke, 0), flat = fit_function(mesh, plane, 0);
        require(!curved.status && !flat.status, "%d: %s%s", trial, curved.message, flat.message);
        extremes found = sampled_extremes(curved.surface->column);
        assert_at_least(found.least, -1);
        assert_at_most(found.greatest, 2);
        plane_check check = {{mesh->extent.west, mesh->extent.south}, 0};
        sample_densely(flat.surface->column, note_plane_error, &check);
        /* The values' rounding, over a sliver's height, is a slope that the surface must follow. */
        bool slivers = kind == CLOSE_PAIRS || kind == TRACKS;
        assert_at_most(check.worst, kind == CLOSE_PAIRS ? 1e-3 : slivers ? 1e-5 : 1e-8);
        assert_true(slivers || !*curved.warning);
        tocher_surface_free(curved.surface);
        tocher_surface_free(flat.surface);
        tocher_mesh_free(mesh);
    }
}

static void works_in_a_forked_process(void **state) {
    (void)state;
    need_solver();
    const tc_point place = {0.3, 0.6};
    tocher_mesh *mesh = halton_mesh(1000, 16);
    outcome first = fit_function(mesh, franke, 0);
    pid_t child = fork();
    if (child == 0) {
        alarm(120);
        outcome again = fit_function(mesh, franke, 0);
        _exit(again.status || value_at(again.surface, place) != value_at(first.surface, place));
    }
    int status = -1;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
    tocher_surface_free(first.surface);
    tocher_mesh_free(mesh);
}

static void can_be_cancelled_while_factorising(void **state) {
    (void)state;
    need_solver();
    tocher_mesh *mesh = halton_mesh(400, 16);
    assert_int_equal(fit_function(mesh, franke, 3).status, TOCHER_CANCELLED);
    tocher_mesh_free(mesh);
}

static void refuses_what_it_cannot_do(void **state) {
    (void)state;
    need_solver();
    tocher_mesh *mesh = halton_mesh(TC_MIN_CURVATURE_MAX_POINTS - 3, 1);
    outcome result = fit_function(mesh, plane, 0);
    assert_int_equal(result.status, TOCHER_TOO_LARGE);
    assert_contains(result.message, "clough-tocher");
    tocher_mesh_free(mesh);

    tocher_call call;
    tocher_default_call(&call);
    tocher_fit_options options = named_options("min-curvature", NULL);
    options.lower = tocher_bound_number(0);
    assert_int_equal(tocher_check_fit_options(&call, &options, 1), TOCHER_BAD_OPTION);
    assert_contains(call.message, "scheme=");
}

static void says_what_to_install(void **state) {
    (void)state;
    if (unsplit_count() > BLENDS)
        skip();
    tocher_mesh *mesh = halton_mesh(10, 1);
    outcome result = fit_function(mesh, plane, 0);
    assert_int_equal(result.status, TOCHER_UNAVAILABLE);
    assert_contains(result.message, "libsuitesparse-dev");
    tocher_mesh_free(mesh);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(reports_the_jump_on_criss_cross_grids),
                                       cmocka_unit_test(copes_with_a_sliver_on_the_hull),
                                       cmocka_unit_test(stays_sensible_on_awkward_meshes),
                                       cmocka_unit_test(works_in_a_forked_process),
                                       cmocka_unit_test(can_be_cancelled_while_factorising),
                                       cmocka_unit_test(refuses_what_it_cannot_do),
                                       cmocka_unit_test(says_what_to_install)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
