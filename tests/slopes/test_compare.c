/* tocher_compare against fits made one by one. */
#include "ground.h"

typedef struct ranking {
    tocher_status status;
    tocher_call call;
    size_t count;
    tocher_score score[100];
    int warnings;
} ranking;

/* The names are those of the tables, so they outlast the visit. */
static void keep_score(void *user, const tocher_score *score) {
    ranking *list = user;
    require(list->count < COUNT(list->score), "too many scores");
    list->score[list->count++] = *score;
}

static void count_warning(void *user, const char *message) {
    (void)message;
    ((ranking *)user)->warnings++;
}

static ranking rank(const ground *data, tocher_fit_options fit,
                    const tocher_compare_options *options) {
    ranking list = {0};
    tocher_default_call(&list.call);
    list.call.warning = count_warning, list.call.user = &list;
    list.status =
        tocher_compare(&list.call, data->mesh, data->value, &fit, options, keep_score, &list);
    list.call.user = NULL;
    return list;
}

static const tocher_score *find(const ranking *list, const char *scheme) {
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->score[i].scheme, scheme) == 0)
            return &list->score[i];
    return NULL;
}

static tocher_compare_options with_folds(int folds) {
    tocher_compare_options options;
    tocher_default_compare_options(&options);
    options.folds = folds;
    return options;
}

static void assert_score(const tocher_score *score, const double *predicted, const double *truth,
                         size_t count) {
    double n = 0, largest = 0, absolute = 0, squared = 0, sum = 0, sum_of_squares = 0;
    for (size_t i = 0; i < count; i++) {
        double error = fabs(predicted[i] - truth[i]);
        if (isnan(error))
            continue;
        n++, largest = fmax(largest, error), absolute += error, squared += error * error;
        sum += truth[i], sum_of_squares += truth[i] * truth[i];
    }
    assert_close((double)score->count, n, 0);
    assert_close(score->max_error, largest, 1e-12);
    assert_close(score->mean_error, absolute / n, 1e-12);
    assert_close(score->rms_error, sqrt(squared / n), 1e-12);
    assert_close(score->r2, 1 - squared / (sum_of_squares - sum * sum / n), 1e-12);
}

static void scores_against_truth_are_those_of_bounded_fits(void **state) {
    (void)state;
    enum { KNOWN = 50 };
    ground data = ground_at(lay_out(SCATTER, 80, 1), 80, 0),
           truth = ground_at(lay_out(SCATTER, KNOWN, 2), KNOWN, 0);
    for (size_t row = 0; row < data.count; row++)
        data.value[row] = fmax(data.value[row], 0.3);
    truth.value[0] = NAN;
    tocher_compare_options options = with_folds(10);
    options.truth_points = (double *)truth.point, options.truth_values = truth.value,
    options.truth_count = KNOWN;
    tocher_fit_options fit = named_options(NULL, NULL);
    fit.lower = tocher_bound_number(0.3), fit.fill_value = 7;
    ranking list = rank(&data, fit, &options);
    assert_at_least((double)list.count, 20);
    assert_true(find(&list, "linear") && find(&list, "blend-quintic") && !find(&list, "fang-5"));
    fit.fill_value = NAN;
    for (size_t i = 0; i < list.count; i++) {
        fit.scheme = list.score[i].scheme, fit.slopes = list.score[i].slopes;
        tocher_surface *surface = make_surface(data.mesh, data.value, &fit, 0);
        double predicted[KNOWN];
        for (size_t k = 0; k < KNOWN; k++)
            predicted[k] = value_at(surface, truth.point[k]);
        assert_score(&list.score[i], predicted, truth.value, KNOWN);
        assert_true(i == 0 || list.score[i - 1].rms_error <= list.score[i].rms_error);
        tocher_surface_free(surface);
    }
    free_ground(&data);
    free_ground(&truth);
}

static void enough_folds_leave_out_one_point_at_a_time(void **state) {
    (void)state;
    enum { ROWS = 40 };
    ground data = ground_at(lay_out(SCATTER, ROWS, 3), ROWS, 0.01);
    tocher_compare_options options = with_folds(1000);
    tocher_fit_options fit = named_options("farin", "quadratic");
    ranking list = rank(&data, fit, &options);
    assert_int_equal(list.count, 2);
    double predicted[ROWS];
    fit.missing = "drop";
    for (size_t row = 0; row < ROWS; row++) {
        double kept = data.value[row];
        data.value[row] = NAN;
        tocher_surface *surface = make_surface(data.mesh, data.value, &fit, 0);
        predicted[row] = value_at(surface, data.point[row]);
        data.value[row] = kept;
        tocher_surface_free(surface);
    }
    assert_score(find(&list, "farin"), predicted, data.value, ROWS);
    free_ground(&data);
}

/* A twin that stayed behind would predict its point without error. */
static void order_repeats_and_gaps_change_nothing(void **state) {
    (void)state;
    enum { ROWS = 60, ALL = 2 * ROWS + 1 };
    ground data = ground_at(lay_out(SCATTER, ROWS, 4), ROWS, 0);
    tc_point *points = allocate(ALL, sizeof *points);
    for (size_t row = 1; row < ALL; row++)
        points[row] = data.point[(ALL - row) % ROWS];
    points[0] = (tc_point){0.5, 0.5};
    ground messy = ground_at(points, ALL, 0);
    messy.value[0] = NAN;
    tocher_fit_options fit = named_options("clough-tocher", NULL);
    fit.missing = "drop";
    ranking wanted = rank(&data, fit, NULL), got = rank(&messy, fit, NULL);
    assert_int_equal(got.count, wanted.count);
    assert_at_least((double)got.count, 10);
    assert_int_equal(got.warnings, 1);
    for (size_t i = 0; i < got.count; i++)
        assert_close(got.score[i].rms_error, wanted.score[i].rms_error, 0);
    free_ground(&data);
    free_ground(&messy);
}

static void tiny_values_keep_their_scores(void **state) {
    (void)state;
    ground data = ground_at(lay_out(SCATTER, 50, 7), 50, 0.01);
    ranking wanted = rank(&data, named_options("farin", "cubic"), NULL);
    for (size_t row = 0; row < data.count; row++)
        data.value[row] *= 1e-200;
    ranking got = rank(&data, named_options("farin", "cubic"), NULL);
    assert_close(got.score[0].rms_error * 1e200, wanted.score[0].rms_error, 1e-12);
    assert_close(got.score[0].r2, wanted.score[0].r2, 1e-12);
    free_ground(&data);
}

static void options_go_to_the_schemes_that_take_them(void **state) {
    (void)state;
    ground data = ground_at(lay_out(SCATTER, 50, 5), 50, 0);
    tocher_compare_options options = with_folds(3);
    tocher_fit_options fit = named_options(NULL, "cubic");
    ranking usual = rank(&data, fit, &options);
    fit.sweeps = 0;
    ranking unfaired = rank(&data, fit, &options);
    assert_int_equal(unfaired.count, usual.count);
    assert_close(find(&unfaired, "farin")->rms_error, find(&usual, "farin")->rms_error, 0);
    assert_true(find(&unfaired, "fang-4")->rms_error != find(&usual, "fang-4")->rms_error);
    assert_true(find(&usual, "farin")->macro_jump > 0 && isnan(find(&usual, "linear")->macro_jump));
    fit = named_options(NULL, NULL);
    fit.lower = tocher_bound_text("-1 - x^5");
    ranking quintic = rank(&data, fit, &options);
    assert_true(find(&quintic, "blend-quintic") && find(&quintic, "linear") &&
                !find(&quintic, "farin"));
    free_ground(&data);
}

static void assert_refused(ranking list, tocher_status status, const char *words) {
    assert_int_equal(list.status, status);
    assert_int_equal(list.count, 0);
    assert_contains(list.call.message, words);
}

static void bad_requests_are_refused(void **state) {
    (void)state;
    ground data = ground_at(lay_out(SCATTER, 30, 6), 30, 0),
           few = ground_at(lay_out(SCATTER, 3, 6), 3, 0);
    ground own = cut_out(&data, 0, 9);
    tocher_fit_options fit = named_options(NULL, NULL);
    tocher_compare_options options = with_folds(1);
    assert_refused(rank(&data, fit, &options), TOCHER_BAD_OPTION, "2 or more");
    assert_refused(rank(&few, fit, NULL), TOCHER_BAD_DATA, "too few points");
    assert_refused(rank(&own, fit, NULL), TOCHER_BAD_OPTION, "given triangles");
    assert_refused(rank(&data, named_options(NULL, "cubik"), NULL), TOCHER_BAD_OPTION, "cubik");
    const double far[] = {9, 9, INFINITY};
    options.truth_points = far, options.truth_count = 1;
    assert_refused(rank(&data, fit, &options), TOCHER_BAD_OPTION, "both");
    options.truth_values = far;
    assert_refused(rank(&data, fit, &options), TOCHER_BAD_DATA, "inside the domain");
    options.truth_values = far + 2;
    assert_refused(rank(&data, fit, &options), TOCHER_BAD_DATA, "limit");
    fit.lower = tocher_bound_number(0.5);
    assert_refused(rank(&data, fit, NULL), TOCHER_BAD_DATA, "row");
    fit.lower = tocher_bound_text("x +");
    assert_refused(rank(&data, fit, NULL), TOCHER_BAD_OPTION, "lower");
    fit = named_options(NULL, NULL);
    fit.bound_rule = "kong";
    assert_refused(rank(&data, fit, NULL), TOCHER_BAD_OPTION, "no bound to keep");
    fit.lower = tocher_bound_number(-1), fit.split = "incenter";
    assert_refused(rank(&data, fit, NULL), TOCHER_BAD_OPTION, "centroid");
    fit = named_options(NULL, NULL);
    fit.sweeps = -7;
    assert_refused(rank(&data, fit, NULL), TOCHER_BAD_OPTION, "-7");
    free_ground(&data);
    free_ground(&few);
    free_ground(&own);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(scores_against_truth_are_those_of_bounded_fits),
        cmocka_unit_test(enough_folds_leave_out_one_point_at_a_time),
        cmocka_unit_test(order_repeats_and_gaps_change_nothing),
        cmocka_unit_test(tiny_values_keep_their_scores),
        cmocka_unit_test(options_go_to_the_schemes_that_take_them),
        cmocka_unit_test(bad_requests_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
