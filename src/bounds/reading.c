#include "bounds/reading.h"

#include "bounds/bounds.h"
#include "core/memory.h"

#include <stdio.h>
#include <string.h>

static tocher_status check_coefficients(tc_call *call, const char *option,
                                        const tocher_bound *bound) {
    if (!bound->coefficients || bound->degree < 0)
        return tc_fail(call, TOCHER_BAD_OPTION, "the `%s` bound has no coefficients", option);
    if (bound->degree > TOCHER_MAX_POLYNOMIAL_DEGREE)
        return tc_fail(call, TOCHER_TOO_LARGE, "the `%s` bound has degree %d, past the limit of %d",
                       option, bound->degree, TOCHER_MAX_POLYNOMIAL_DEGREE);
    for (int i = 0; i <= bound->degree; i++)
        for (int j = 0; j <= bound->degree; j++) {
            double factor = bound->coefficients[i * (bound->degree + 1) + j];
            if (!(fabs(factor) <= TOCHER_MAX_MAGNITUDE))
                return tc_fail(call, isnan(factor) ? TOCHER_BAD_OPTION : TOCHER_TOO_LARGE,
                               "the `%s` bound's coefficient of x^%d*y^%d is %s, not a number "
                               "within the limit of %g",
                               option, i, j, tc_number(factor).text, TOCHER_MAX_MAGNITUDE);
            if (factor != 0 && i + j > TOCHER_MAX_POLYNOMIAL_DEGREE)
                return tc_fail(call, TOCHER_TOO_LARGE,
                               "the `%s` bound's term in x^%d*y^%d has degree %d, past the limit "
                               "of %d",
                               option, i, j, i + j, TOCHER_MAX_POLYNOMIAL_DEGREE);
        }
    return TOCHER_OK;
}

tocher_status tc_expand_bound(tc_call *call, const char *option, const tocher_bound *bound,
                              const tc_variables *variables, tc_expansion *expansion) {
    if (bound->kind == TOCHER_BOUND_TEXT)
        return tc_parse_polynomial(call, option, bound->text, variables, expansion);
    TC_TRY(check_coefficients(call, option, bound));
    tc_expansion_of_number(0, expansion);
    for (int i = 0; i <= bound->degree; i++)
        for (int j = 0; j <= bound->degree; j++) {
            tc_expansion term;
            tc_expansion_of_number(bound->coefficients[i * (bound->degree + 1) + j], &term);
            if (tc_expansion_constant(&term) == 0)
                continue;
            for (int k = 0; k < i + j; k++)
                tc_expansion_multiply(&term, k < i ? &variables->x : &variables->y);
            tc_expansion_add(expansion, &term);
        }
    return TOCHER_OK;
}

/* Writes " - 2*x^2*y" in at most `size` bytes. */
static void write_term(char *text, size_t size, bool first, double factor, int i, int j) {
    static const char *const x[TC_POWERS] = {"", "*x", "*x^2", "*x^3", "*x^4", "*x^5"};
    static const char *const y[TC_POWERS] = {"", "*y", "*y^2", "*y^3", "*y^4", "*y^5"};
    const char *sign = first ? "" : factor < 0 ? " - " : " + ";
    (void)snprintf(text, size, "%s%s%s%s", sign, tc_number(first ? factor : fabs(factor)).text,
                   x[i], y[j]);
}

char *tc_polynomial_text(const tocher_bound *bound) {
    if (bound->kind == TOCHER_BOUND_TEXT)
        return tc_copy_text(bound->text);
    char text[TC_POWERS * TC_POWERS * 40] = "";
    for (int i = 0; i <= bound->degree; i++)
        for (int j = 0; j <= bound->degree; j++) {
            double factor = bound->coefficients[i * (bound->degree + 1) + j];
            size_t used = strlen(text);
            if (factor != 0)
                write_term(text + used, sizeof text - used, used == 0, factor, i, j);
        }
    return tc_copy_text(text);
}

static tocher_status read_constant(tc_call *call, const char *option, double number,
                                   tc_reading *reading) {
    if (number == (strcmp(option, "lower") == 0 ? -INFINITY : INFINITY))
        return TOCHER_OK;
    if (!isfinite(number))
        return tc_fail(call, TOCHER_BAD_OPTION, "the `%s` bound cannot be %s", option,
                       tc_number(number).text);
    if (fabs(number) > TOCHER_MAX_MAGNITUDE)
        return tc_fail(call, TOCHER_TOO_LARGE, "the `%s` bound %s is past the limit of %g", option,
                       tc_number(number).text, TOCHER_MAX_MAGNITUDE);
    *reading = (tc_reading){.kind = TC_CONSTANT_LIMIT, .constant = number + 0.0}; /* never -0 */
    return TOCHER_OK;
}

static tocher_status read_polynomial(tc_call *call, const char *option, const tocher_bound *bound,
                                     tc_reading *reading) {
    tc_variables variables;
    tc_expansion expansion;
    tc_variables_of(NULL, &variables);
    TC_TRY(tc_expand_bound(call, option, bound, &variables, &expansion));
    if (!isfinite(tc_expansion_size(&expansion)))
        return tc_fail(call, TOCHER_TOO_LARGE, "the `%s` bound is past the limit of %g", option,
                       TOCHER_MAX_MAGNITUDE);
    int degree = tc_expansion_true_degree(&expansion);
    if (degree == 0)
        return read_constant(call, option, tc_expansion_constant(&expansion), reading);
    *reading = (tc_reading){.kind = TC_POLYNOMIAL_LIMIT, .degree = degree};
    return TOCHER_OK;
}

static tocher_status read_text(tc_call *call, const char *option, const tocher_bound *bound,
                               tc_reading *reading) {
    const char *text = bound->text;
    if (!text || strcmp(text, "none") == 0)
        return TOCHER_OK;
    if (strcmp(text + (*text == '-' || *text == '+'), "inf") == 0)
        return read_constant(call, option, *text == '-' ? -INFINITY : INFINITY, reading);
    if (strcmp(text, "data") == 0)
        *reading = (tc_reading){.kind = TC_CONSTANT_LIMIT, .from_data = true};
    else if (strcmp(text, "local") == 0)
        reading->kind = TC_LOCAL_LIMIT;
    else
        return read_polynomial(call, option, bound, reading);
    return TOCHER_OK;
}

tocher_status tc_read_bound(tc_call *call, const char *option, const tocher_bound *bound,
                            tc_reading *reading) {
    *reading = (tc_reading){.kind = TC_NO_LIMIT};
    switch (bound->kind) {
    case TOCHER_BOUND_NONE:
        return TOCHER_OK;
    case TOCHER_BOUND_NUMBER:
        return read_constant(call, option, bound->number, reading);
    case TOCHER_BOUND_TEXT:
        return read_text(call, option, bound, reading);
    case TOCHER_BOUND_COEFFICIENTS:
        return read_polynomial(call, option, bound, reading);
    }
    return tc_fail(call, TOCHER_BAD_OPTION, "the `%s` bound is of an unknown kind, %d", option,
                   (int)bound->kind);
}

tocher_status tc_classify_bound(tc_call *call, const char *option, const tocher_bound *bound,
                                tc_limit_kind *kind, int *degree) {
    tc_reading reading;
    tocher_status status = tc_read_bound(call, option, bound, &reading);
    *kind = reading.kind;
    *degree = reading.degree;
    return status;
}

/* Two polynomials are seen to cross if they differ by a constant alone. */
static tocher_status check_polynomial_order(tc_call *call, const tocher_bound *lower,
                                            const tocher_bound *upper) {
    tc_variables variables;
    tc_expansion excess, ceiling;
    tc_variables_of(NULL, &variables);
    TC_TRY(tc_expand_bound(call, "lower", lower, &variables, &excess));
    TC_TRY(tc_expand_bound(call, "upper", upper, &variables, &ceiling));
    tc_expansion_negate(&ceiling);
    tc_expansion_add(&excess, &ceiling);
    if (tc_expansion_true_degree(&excess) > 0 || tc_expansion_constant(&excess) <= excess.rounding)
        return TOCHER_OK;
    return tc_fail(call, TOCHER_BAD_OPTION,
                   "the bounds cross: `lower` is above `upper` by %s everywhere",
                   tc_number(tc_expansion_constant(&excess)).text);
}

tocher_status tc_check_bound_order(tc_call *call, const tocher_bound *lower,
                                   const tocher_bound *upper) {
    tc_reading low, high;
    TC_TRY(tc_read_bound(call, "lower", lower, &low));
    TC_TRY(tc_read_bound(call, "upper", upper, &high));
    if (low.kind != high.kind || low.from_data || high.from_data)
        return TOCHER_OK;
    if (low.kind == TC_POLYNOMIAL_LIMIT)
        return check_polynomial_order(call, lower, upper);
    if (low.constant <= high.constant)
        return TOCHER_OK;
    return tc_fail(call, TOCHER_BAD_OPTION, "the bounds cross: `lower %s` is above `upper %s`",
                   tc_number(low.constant).text, tc_number(high.constant).text);
}
