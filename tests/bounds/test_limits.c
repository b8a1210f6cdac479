/* Reading bounds, and refusing those that the data or each other contradict. */
#include "bounds/band.h"
#include "trial.h"

#include <float.h>
#include <locale.h>
#include <stdio.h>

static tocher_call caller;

/* Fits the sample and returns the status; the message is left in `caller`. */
static tocher_status try_fit(const sample *data, tocher_bound lower, tocher_bound upper,
                             tocher_surface **kept) {
    tocher_fit_options options = bounded_options(data, NULL, lower, upper);
    tocher_surface *surface = NULL;
    tocher_status status = tocher_fit(&caller, data->mesh, data->value, 1, &options, &surface);
    if (kept)
        *kept = surface;
    else
        tocher_surface_free(surface);
    return status;
}

static int warnings;
static void count_warning(void *user, const char *message) {
    (void)user;
    (void)message;
    warnings++;
}

static int reset_caller(void **state) {
    (void)state;
    tocher_default_call(&caller);
    caller.warning = count_warning;
    warnings = 0;
    return 0;
}

static tocher_status classify(const char *option, tocher_bound bound, tc_limit_kind *kind,
                              int *degree) {
    tc_call call = tc_begin(&caller);
    return tc_classify_bound(&call, option, &bound, kind, degree);
}

/* A lower bound as the library evaluates it at p, on the sample's mesh. */
static double bound_at(const sample *data, tocher_bound bound, tc_point p) {
    double *high = allocate(data->count, sizeof *high);
    for (size_t row = 0; row < data->count; row++)
        high[row] = TOCHER_MAX_MAGNITUDE;
    tc_column column = {.mesh = tc_mesh_retain(data->mesh),
                        .value = high,
                        .data_least = high[0],
                        .data_greatest = high[0]};
    tc_call call = tc_begin(&caller);
    require(!tc_resolve_limits(&call, &bound, &no_bound, high, 1, &column), "%s", caller.message);
    double value = tc_limit_at(&column.lower, tc_to_mesh_units(data->mesh, p), 0).value;
    tc_column_clear(&column);
    return value;
}

static void bounds_are_classified_without_data(void **state) {
    (void)state;
    const struct {
        const char *text;
        tc_limit_kind kind;
        int degree;
    } cases[] = {{"none", TC_NO_LIMIT, 0},
                 {"-inf", TC_NO_LIMIT, 0},
                 {"data", TC_CONSTANT_LIMIT, 0},
                 {"local", TC_LOCAL_LIMIT, 0},
                 {" -2.5e3 ", TC_CONSTANT_LIMIT, 0},
                 {"x*y - y*x + 1", TC_CONSTANT_LIMIT, 0},
                 {"(x+1)^2 - x^2", TC_POLYNOMIAL_LIMIT, 1},
                 {"0.2 + 0.1*x - x^2*y", TC_POLYNOMIAL_LIMIT, 3},
                 {"(x + y)**5", TC_POLYNOMIAL_LIMIT, 5}};
    tc_limit_kind kind;
    int degree;
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_int_equal(classify("lower", tocher_bound_text(cases[i].text), &kind, &degree), 0);
        assert_int_equal(kind, cases[i].kind);
        assert_int_equal(degree, cases[i].degree);
    }
    assert_int_equal(classify("upper", tocher_bound_number(INFINITY), &kind, &degree), TOCHER_OK);
    assert_int_equal(kind, TC_NO_LIMIT);
    const double twisted[] = {1, 0, 0, 0, 2, 0, 0, 0, 0};
    assert_int_equal(classify("upper", tocher_bound_coefficients(twisted, 2), &kind, &degree), 0);
    assert_int_equal(degree, 2);
}

static void expect_refusal(tocher_bound bound, tocher_status status, const char *words) {
    tc_limit_kind kind;
    int degree;
    assert_int_equal(classify("lower", bound, &kind, &degree), status);
    assert_contains(caller.message, words);
}

static void bad_text_is_refused_by_its_column(void **state) {
    (void)state;
    const char *const cases[][2] = {
        {"", "column 1: expected a number, data, local"},
        {"locale", "column 1: expected a number, data, local"},
        {"nan", "column 1"},
        {"2x", "column 2: expected an operator"},
        {"0,5", "column 2: expected an operator"},
        {"1.5.2", "column 4"},
        {"1e", "column 2"},
        {"x + ", "column 5: expected a number, x, y or '('"},
        {"x + z", "column 5"},
        {"(x + 1", "column 7: expected an operator or ')'"},
        {"x + 1)", "column 6: this ')' closes nothing"},
        {"1/x", "column 2: only a constant can divide"},
        {"x/(2 - 2)", "column 2: division by 0"},
        {"x^0.5", "column 2: the exponent must be a whole number"},
        {"x^-1", "column 2: the exponent must be a whole number"},
        {"2^x", "column 2: the exponent must be a whole number"},
        {"(-1)^0.5", "column 5: the power is not a finite number"},
        {"x\x1b[2J`", "'x\\x1b[2J\\x60', column 2"},
        {"inf", "cannot be inf"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        expect_refusal(tocher_bound_text(cases[i][0]), TOCHER_BAD_OPTION, cases[i][1]);
    expect_refusal(tocher_bound_number(NAN), TOCHER_BAD_OPTION, "cannot be nan");
    expect_refusal(tocher_bound_coefficients(NULL, 1), TOCHER_BAD_OPTION, "no coefficients");
    expect_refusal(tocher_bound_coefficients((const double[]){0, 0, NAN, 0}, 1), TOCHER_BAD_OPTION,
                   "x^1*y^0 is nan");
    expect_refusal((tocher_bound){.kind = (tocher_bound_kind)9}, TOCHER_BAD_OPTION, "unknown kind");
}

/* `before` count times, "x", then `after` count times. */
static const char *repeated(const char *before, const char *after, size_t count) {
    static char text[3 * TOCHER_MAX_POLYNOMIAL_LENGTH];
    char *at = text;
    for (size_t k = 0; k <= 2 * count; k++)
        for (const char *c = k < count ? before : k == count ? "x" : after; *c; c++)
            *at++ = *c;
    *at = '\0';
    return text;
}

static void the_stated_limits_hold_and_are_named(void **state) {
    (void)state;
    tc_limit_kind kind;
    int degree;
    assert_false(classify("lower", tocher_bound_text(repeated("(", ")", 100)), &kind, &degree));
    assert_false(classify("lower", tocher_bound_text(repeated("-", "", 9999)), &kind, &degree));
    const tocher_status large = TOCHER_TOO_LARGE;
    expect_refusal(tocher_bound_text(repeated("(", ")", 101)), large,
                   "nesting is past the limit of 100");
    expect_refusal(tocher_bound_text(repeated("", "^1", 4000)), large, "nesting is past");
    expect_refusal(tocher_bound_text(repeated("-", "", 10000)), large, "limit of 10000");
    expect_refusal(tocher_bound_text("x^3*y^3"), large,
                   "column 4: the degree is past the limit of 5");
    expect_refusal(tocher_bound_text("x^1e99"), large, "the degree is past");
    expect_refusal(tocher_bound_text("1e99999999999999999999"), large, "limit of 1e+100");
    expect_refusal(tocher_bound_text("x*1e99*1e99*1e99*1e99"), large, "limit of 1e+100");
    expect_refusal(tocher_bound_number(-1e101), large, "limit of 1e+100");
    const double high[16] = {[15] = 1};
    expect_refusal(tocher_bound_coefficients(high, 3), large, "x^3*y^3 has degree 6");
    expect_refusal(tocher_bound_coefficients(high, 1 << 30), large, "limit of 5");
    sample data = halton_sample(10, (tocher_box){0, 1e50, 0, 1e50}, franke);
    assert_int_equal(try_fit(&data, tocher_bound_text("-x^3"), no_bound, NULL), large);
    free_sample(&data);
}

static void operators_bind_as_in_python(void **state) {
    (void)state;
    const struct {
        const char *text;
        double value; /* at (2, 3) */
    } cases[] = {{"-x^2", -4},        {"-2^2", -4},        {"2^3^2", 512},    {"2^-1*x", 1},
                 {"x - y - 1", -2},   {"x/2/4", 0.25},     {"x--y", 5},       {"x*-y", -6},
                 {"1 - x**2*y", -11}, {"(1-x)*(y+1)", -4}, {"x^(1+1)/.5", 8}, {"x^0 + 5.", 6},
                 {"1E+1*x", 20},      {"x -\t+ y", -1}};
    sample data = halton_sample(10, (tocher_box){0, 4, 0, 4}, franke);
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_close(bound_at(&data, tocher_bound_text(cases[i].text), (tc_point){2, 3}),
                     cases[i].value, 0);
    free_sample(&data);
}

static void numbers_are_rounded_correctly_in_any_locale(void **state) {
    (void)state;
    sample data = halton_sample(10, unit_box, franke);
    rng random = {1};
    char text[2100];
    for (int trial = 0; trial < 500; trial++) {
        double number = ldexp(random_normal(&random), (int)(random_bits(&random) % 1380) - 1070);
        (void)snprintf(text, sizeof text, trial % 2 ? "%.17g" : "%.1100f", number);
        assert_close(bound_at(&data, tocher_bound_text(text), data.point[0]), number, 0);
    }
    /* 2^53 + 1 is a tie, which a digit 2,000 places on breaks. */
    (void)snprintf(text, sizeof text, "9007199254740993.%02000d", 0);
    assert_close(bound_at(&data, tocher_bound_text(text), data.point[0]), 0x1p53, 0);
    text[strlen(text) - 1] = '1';
    assert_close(bound_at(&data, tocher_bound_text(text), data.point[0]), 0x1p53 + 2, 0);
    (void)setlocale(LC_NUMERIC, "de_DE.UTF-8"); /* if it is installed */
    assert_close(bound_at(&data, tocher_bound_text("0.1"), data.point[0]), 0.1, 0);
    (void)setlocale(LC_NUMERIC, "C");
    free_sample(&data);
}

static const tocher_box utm = {500000, 500010, 4000000, 4000003};

static void polynomials_keep_their_digits_far_from_the_origin(void **state) {
    (void)state;
    /* One cubic three ways; its expanded coefficients are exact. */
    const double factors[] = {-2.5e11 * 4e6, 2.5e11, 0, 4e12, -1e6, 0, -4e6, 1, 0};
    const tocher_bound forms[] = {
        tocher_bound_text("(x - 500000)^2*(y - 4e6)"),
        tocher_bound_text("x^2*y - 4e6*x^2 - 1e6*x*y + 4e12*x + 2.5e11*y - 1e18"),
        tocher_bound_coefficients(factors, 2)};
    for (int rescale = 0; rescale < 2; rescale++) {
        tocher_mesh_options options;
        tocher_default_mesh_options(&options);
        options.rescale = rescale;
        sample data = sample_at(halton_points(30, utm), 30, &options);
        for (size_t k = 0; k < COUNT(forms) * data.count; k++) {
            tc_point p = data.point[k % data.count];
            assert_close(bound_at(&data, forms[k / data.count], p),
                         (p.x - 500000) * (p.x - 500000) * (p.y - 4e6), 300 * 4 * DBL_EPSILON);
        }
        free_sample(&data);
    }
}

static void one_ulp_beyond_a_constant_is_an_error(void **state) {
    (void)state;
    sample data = halton_sample(12, unit_box, franke);
    const tocher_bound lower = tocher_bound_number(-0.5), upper = tocher_bound_text("2");
    data.value[7] = -0.5;
    data.value[3] = 2;
    assert_int_equal(try_fit(&data, lower, upper, NULL), TOCHER_OK);
    data.value[7] = nextafter(-0.5, -1);
    assert_int_equal(try_fit(&data, lower, upper, NULL), TOCHER_BAD_DATA);
    assert_contains(caller.message, "row 7, at (0.125, 0.4444444444444444), has the value "
                                    "-0.5000000000000001, below the lower bound -0.5");
    data.value[3] = nextafter(2, 3);
    assert_int_equal(try_fit(&data, lower, upper, NULL), TOCHER_BAD_DATA);
    assert_contains(caller.message, "row 3, at (1, 1), has the value 2.0000000000000004, above the "
                                    "upper bound 2 (2 values are out of bounds)");
    data.value[3] = NAN;
    assert_int_equal(try_fit(&data, lower, upper, NULL), TOCHER_BAD_DATA);
    assert_contains(caller.message, "row 3");
    free_sample(&data);
}

static void repeated_rows_are_checked_before_they_are_merged(void **state) {
    (void)state;
    tc_point *points = halton_points(12, unit_box);
    points[9] = points[10] = points[11];
    sample data = sample_at(points, 12, NULL);
    data.value[9] = data.value[10] = data.value[11] = 0.1; /* whose plain mean is above 0.1 */
    tocher_surface *surface = NULL;
    assert_int_equal(try_fit(&data, no_bound, tocher_bound_number(0.1), &surface), TOCHER_OK);
    assert_at_most(surface->column->value[data.mesh->vertex_of_row[9]], 0.1);
    tocher_surface_free(surface);
    data.value[10] = -0.01;
    assert_int_equal(try_fit(&data, tocher_bound_number(0), no_bound, NULL), TOCHER_BAD_DATA);
    assert_contains(caller.message, "row 10,");
    free_sample(&data);
}

static void data_computed_from_the_polynomial_lie_on_it(void **state) {
    (void)state;
    const tocher_bound bound = tocher_bound_text("0.2 + 0.1*x - x^2*y/3");
    sample data = sample_at(halton_points(500, (tocher_box){-3, 7, 2, 5}), 500, NULL);
    for (size_t row = 0; row < data.count; row++) {
        tc_point p = data.point[row];
        data.value[row] = row % 2 ? 0.2 + 0.1 * p.x - p.x * p.x * p.y / 3
                                  : (0.1 - p.y * (1.0 / 3) * p.x) * p.x + 0.2;
    }
    assert_int_equal(try_fit(&data, bound, no_bound, NULL), TOCHER_OK);
    assert_int_equal(try_fit(&data, bound, bound, NULL), TOCHER_OK);
    assert_int_equal(warnings, 0);
    data.value[77] -= 1e-12;
    assert_int_equal(try_fit(&data, bound, no_bound, NULL), TOCHER_BAD_DATA);
    assert_contains(caller.message, "row 77,");
    free_sample(&data);
}

static void a_badly_rounded_polynomial_is_still_kept_to(void **state) {
    (void)state;
    sample data = sample_at(halton_points(100, (tocher_box){5e5, 500009.9, 0, 9}), 100, NULL);
    for (size_t row = 0; row < data.count; row++)
        data.value[row] = data.point[row].x * data.point[row].x - 1e6 * data.point[row].x + 2.5e11;
    tocher_surface *surface = NULL;
    assert_int_equal(try_fit(&data, tocher_bound_text("x^2 - 1e6*x + 2.5e11"), no_bound, &surface),
                     0);
    assert_int_equal(warnings, 1);
    for (size_t row = 0; row < data.count; row++) {
        double value = surface->column->value[data.mesh->vertex_of_row[row]];
        assert_at_least(value, pow(data.point[row].x - 500000, 2) - 1e-13);
        assert_close(value, data.value[row], 1e-4);
    }
    tocher_surface_free(surface);
    /* Written well, the same bound has no such excuse. */
    assert_int_equal(try_fit(&data, tocher_bound_text("(x - 5e5)^2"), no_bound, NULL),
                     TOCHER_BAD_DATA);
    free_sample(&data);
}

static void bounds_that_cross_are_refused(void **state) {
    (void)state;
    sample data = sample_at(halton_points(4, unit_box), 4, NULL);
    assert_int_equal(try_fit(&data, tocher_bound_number(1), tocher_bound_text("0.5"), NULL),
                     TOCHER_BAD_OPTION);
    assert_contains(caller.message, "the bounds cross: lower=1 is above upper=0.5");
    assert_int_equal(try_fit(&data, tocher_bound_text("x*y"), tocher_bound_text("y*x - 1"), NULL),
                     TOCHER_BAD_OPTION);
    /* These are apart at every point, and cross between them. */
    assert_int_equal(
        try_fit(&data, tocher_bound_number(0), tocher_bound_text("(x - 0.5)^2 - 0.0001"), NULL),
        TOCHER_BAD_DATA);
    assert_contains(caller.message, "the bounds cross in the triangle of row");
    assert_contains(caller.message, "at (0.5, ");
    assert_int_equal(try_fit(&data, tocher_bound_number(0), tocher_bound_text("x"), NULL), 0);
    free_sample(&data);
}

static void coefficients_are_shown_as_text_that_reads_back(void **state) {
    (void)state;
    sample data = sample_at(halton_points(8, unit_box), 8, NULL);
    const double factors[] = {-3, 0, 0.1, 0, -2, 0, 0, 1.0 / 3, 0};
    tocher_surface *surface = NULL;
    assert_int_equal(try_fit(&data, tocher_bound_coefficients(factors, 2), no_bound, &surface), 0);
    assert_string_equal(surface->column->lower.text,
                        "-3 + 0.1*y^2 - 2*x*y + 0.3333333333333333*x^2*y");
    tocher_surface_free(surface);
    free_sample(&data);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(bounds_are_classified_without_data, reset_caller),
        cmocka_unit_test_setup(bad_text_is_refused_by_its_column, reset_caller),
        cmocka_unit_test_setup(the_stated_limits_hold_and_are_named, reset_caller),
        cmocka_unit_test_setup(operators_bind_as_in_python, reset_caller),
        cmocka_unit_test_setup(numbers_are_rounded_correctly_in_any_locale, reset_caller),
        cmocka_unit_test_setup(polynomials_keep_their_digits_far_from_the_origin, reset_caller),
        cmocka_unit_test_setup(one_ulp_beyond_a_constant_is_an_error, reset_caller),
        cmocka_unit_test_setup(repeated_rows_are_checked_before_they_are_merged, reset_caller),
        cmocka_unit_test_setup(data_computed_from_the_polynomial_lie_on_it, reset_caller),
        cmocka_unit_test_setup(a_badly_rounded_polynomial_is_still_kept_to, reset_caller),
        cmocka_unit_test_setup(bounds_that_cross_are_refused, reset_caller),
        cmocka_unit_test_setup(coefficients_are_shown_as_text_that_reads_back, reset_caller),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
