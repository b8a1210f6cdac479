/* Combinations of options, the wording of refusals, and structs of other sizes. */
#include "api/samples.h"

#include <stddef.h>

typedef struct combination {
    const char *scheme, *slopes, *rule, *split, *lower, *upper;
    const char *advice; /* NULL if it is honoured */
} combination;

static const combination combinations[] = {
    {.scheme = "fang-1", .lower = "local", .upper = "2"},
    {.rule = "schumaker-speleers", .lower = "local"},
    {.rule = "kong", .split = "centroid", .lower = "x^3 - 2"},
    {.scheme = "clough-tocher", .rule = "yeong", .lower = "0"},
    {.scheme = "blend-quintic", .lower = "x^5 - 2"},
    {.scheme = "nearest", .lower = "local", .upper = "data"},
    {.rule = "certified"},
    {.scheme = "cubic", .advice = "farin-mann"},
    {.slopes = "farin", .advice = "quadratic"},
    {.rule = "kong", .advice = "--lower"},
    {.rule = "kong", .lower = "local", .advice = "--bound-rule certified"},
    {.rule = "yeong", .upper = "local", .advice = "--bound-rule certified"},
    {.scheme = "farin", .rule = "kong", .lower = "0", .advice = "--bound-rule certified"},
    {.split = "centroid", .lower = "0", .advice = "--bound-rule kong"},
    {.lower = "x^4 - 2", .advice = "--scheme blend-quintic"},
    {.lower = "local", .upper = "x + 2", .advice = "--upper data"},
    {.scheme = "fang-5", .lower = "0", .advice = "--scheme fang-4"},
    {.scheme = "min-curvature", .upper = "data", .advice = "--scheme fang-4"},
    {.scheme = "blend-foley-opitz", .lower = "local", .advice = "--scheme farin-mann"},
    {.scheme = "blend-foley-opitz", .rule = "kong", .lower = "0", .advice = "--scheme auto"},
    {.scheme = "blend-foley-opitz", .split = "incenter", .advice = "--scheme clough-tocher"},
    {.scheme = "linear", .lower = "x - 2", .advice = "--scheme farin-mann"},
    {.scheme = "linear", .slopes = "cubic", .advice = "--scheme auto"},
};

static void combinations_are_honoured_or_refused_with_advice(void **state) {
    (void)state;
    tocher_call call;
    tocher_default_call(&call);
    call.wording = TOCHER_FLAGS;
    for (size_t i = 0; i < COUNT(combinations); i++) {
        const combination *c = &combinations[i];
        sample from;
        sample_at(0, &from);
        from.options.scheme = c->scheme;
        from.options.slopes = c->slopes;
        from.options.bound_rule = c->rule;
        from.options.split = c->split;
        from.options.lower = tocher_bound_text(c->lower ? c->lower : "none");
        from.options.upper = tocher_bound_text(c->upper ? c->upper : "none");
        tocher_status wanted = c->advice ? TOCHER_BAD_OPTION : TOCHER_OK;
        tocher_surface *surface = NULL;
        require(tocher_check_fit_options(&call, &from.options, 1) == wanted &&
                    fit_sample(&call, &from, &surface) == wanted,
                "combination %zu: '%s'", i, call.message);
        if (c->advice)
            assert_contains(call.message, c->advice);
        tocher_surface_free(surface);
    }
}

static void assert_refused(const tocher_fit_options *options, const char *part) {
    tocher_call call;
    tocher_default_call(&call);
    assert_int_equal(tocher_check_fit_options(&call, options, 1), TOCHER_BAD_OPTION);
    assert_contains(call.message, part);
    assert_at_most((double)strlen(call.message), 350);
}

static void options_that_would_do_nothing_are_refused(void **state) {
    (void)state;
    const double numbers[3] = {0};
    tocher_fit_options usual, options;
    tocher_default_fit_options(&usual);
    options = usual;
    options.sweeps = 3;
    assert_refused(&options, "scheme=\"farin-kashyap\"");
    options = usual;
    options.gradients = numbers;
    options.slopes = "cubic";
    assert_refused(&options, "nothing to estimate");
    options = usual;
    options.hessians = numbers;
    options.scheme = "farin";
    assert_refused(&options, "blend-quintic");
    options = usual;
    options.slope_tolerance = 1e-6;
    assert_refused(&options, "slopes=\"global\"");
    options = usual;
    options.outside = "linear";
    options.fill_value = 0;
    assert_refused(&options, "fill value");
}

static void a_bad_name_is_quoted_short_and_escaped(void **state) {
    (void)state;
    char name[2000] = "\x1b[2J`%n";
    memset(name + strlen(name), 'a', 1900);
    tocher_fit_options options;
    tocher_default_fit_options(&options);
    options.scheme = name;
    assert_refused(&options, "'\\x1b[2J\\x60%naaa");
    assert_refused(&options, "aaa...'");
}

static void programs_built_against_other_headers_work(void **state) {
    (void)state;
    struct {
        tocher_fit_options known;
        double later;
    } newer;
    memset(&newer, 0xff, sizeof newer);
    tocher_init_fit_options(&newer.known, offsetof(tocher_fit_options, sweeps));
    assert_int_equal(newer.known.sweeps, -1); /* untouched, and not read either */
    newer.known.slope_iterations = -5;
    assert_int_equal(tocher_check_fit_options(NULL, &newer.known, 1), TOCHER_OK);
    tocher_init_fit_options(&newer.known, sizeof newer);
    assert_int_equal(tocher_check_fit_options(NULL, &newer.known, 1), TOCHER_OK);
    newer.later = 1;
    assert_refused(&newer.known, "newer library");
    assert_refused(&(tocher_fit_options){0}, "tocher_default_");
    assert_int_equal(tocher_check_fit_options(NULL, NULL, TOCHER_MAX_COLUMNS + 1),
                     TOCHER_TOO_LARGE);
    assert_int_equal(tocher_fit(NULL, NULL, NULL, 1, NULL, NULL), TOCHER_BAD_OPTION);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(combinations_are_honoured_or_refused_with_advice),
        cmocka_unit_test(options_that_would_do_nothing_are_refused),
        cmocka_unit_test(a_bad_name_is_quoted_short_and_escaped),
        cmocka_unit_test(programs_built_against_other_headers_work)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
