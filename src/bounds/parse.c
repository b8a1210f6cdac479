/* The text of a polynomial, by recursive descent:
 *
 *     sum     = product {("+" | "-") product}
 *     product = factor {("*" | "/") factor}
 *     factor  = {"+" | "-"} atom [("^" | "**") factor]
 *     atom    = number | "x" | "y" | "(" sum ")" */
#include "bounds/expansion.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* No double, nor any midpoint between two, has more significant digits than 768. */
enum { MOST_DIGITS = 780, LARGEST_EXPONENT = 1000000 };

typedef struct parser {
    tc_call *call;
    const char *option, *text, *at;
    const tc_variables *variables;
    int depth;
} parser;

static tocher_status refuse(const parser *in, tocher_status status, const char *place,
                            const char *cause) {
    return tc_fail(in->call, status, "the `%s` bound %s, column %d: %s", in->option,
                   tc_excerpt(in->text).text, (int)(place - in->text) + 1, cause);
}

static tocher_status refuse_past_limit(const parser *in, const char *place, const char *what,
                                       double limit) {
    char cause[160];
    (void)snprintf(cause, sizeof cause, "%s is past the limit of %s", what, tc_number(limit).text);
    return refuse(in, TOCHER_TOO_LARGE, place, cause);
}

static tocher_status refuse_degree(const parser *in, const char *place) {
    return refuse_past_limit(in, place, "the degree", TOCHER_MAX_POLYNOMIAL_DEGREE);
}

static bool is_digit(char c) { return c >= '0' && c <= '9'; }

static char peek(parser *in) {
    in->at += strspn(in->at, " \t\r\n");
    return *in->at;
}

/* Reads "e-12", if it is there. */
static long read_exponent(parser *in) {
    const char *c = in->at;
    if (*c != 'e' && *c != 'E')
        return 0;
    bool negative = *++c == '-';
    c += *c == '-' || *c == '+';
    long exponent = 0;
    for (; is_digit(*c); in->at = ++c)
        if (exponent < LARGEST_EXPONENT)
            exponent = 10 * exponent + (*c - '0');
    return negative ? -exponent : exponent;
}

/* strtod rounds correctly, and is handed no decimal point because it would ask the locale. */
static double read_number(parser *in) {
    char digits[MOST_DIGITS + 32] = "0";
    size_t used = 1;
    long exponent = 0;
    for (bool fraction = false; is_digit(*in->at) || (*in->at == '.' && !fraction); in->at++) {
        char c = *in->at;
        if (c == '.') {
            fraction = true;
            continue;
        }
        exponent -= fraction;
        if (used == MOST_DIGITS) {
            exponent++;
            if (c != '0')
                digits[used - 1] = '1'; /* only that something follows can matter */
        } else if (used > 1 || c != '0') {
            digits[used++] = c;
        }
    }
    (void)snprintf(digits + used, sizeof digits - used, "e%ld", exponent + read_exponent(in));
    return strtod(digits, NULL);
}

static tocher_status read_sum(parser *in, tc_expansion *result);
static tocher_status read_factor(parser *in, tc_expansion *result);

/* Reads what follows the bracket or power sign at `place`, one level down. */
static tocher_status descend(parser *in, const char *place,
                             tocher_status (*read)(parser *, tc_expansion *),
                             tc_expansion *result) {
    if (++in->depth > TOCHER_MAX_POLYNOMIAL_NESTING)
        return refuse_past_limit(in, place, "the nesting", TOCHER_MAX_POLYNOMIAL_NESTING);
    TC_TRY(read(in, result));
    in->depth--;
    return TOCHER_OK;
}

static tocher_status read_atom(parser *in, tc_expansion *result) {
    char c = peek(in);
    const char *start = in->at;
    if (is_digit(c) || (c == '.' && is_digit(start[1]))) {
        double number = read_number(in);
        tc_expansion_of_number(number, result);
        return number <= TOCHER_MAX_MAGNITUDE
                   ? TOCHER_OK
                   : refuse_past_limit(in, start, "the number", TOCHER_MAX_MAGNITUDE);
    }
    if (c != 'x' && c != 'y' && c != '(')
        return refuse(in, TOCHER_BAD_OPTION, start,
                      start == in->text
                          ? "expected a number, data, local, none or a polynomial in x and y"
                          : "expected a number, x, y or '('");
    in->at++;
    if (c != '(') {
        *result = c == 'x' ? in->variables->x : in->variables->y;
        return TOCHER_OK;
    }
    TC_TRY(descend(in, start, read_sum, result));
    if (peek(in) != ')')
        return refuse(in, TOCHER_BAD_OPTION, in->at, "expected an operator or ')'");
    in->at++;
    return TOCHER_OK;
}

static tocher_status raise_to(const parser *in, const char *place, tc_expansion *base,
                              const tc_expansion *exponent) {
    double power = tc_expansion_constant(exponent);
    if (exponent->degree == 0 && base->degree == 0) {
        double number = pow(tc_expansion_constant(base), power);
        if (!isfinite(number))
            return refuse(in, TOCHER_BAD_OPTION, place, "the power is not a finite number");
        tc_expansion_of_number(number, base);
        base->rounding = DBL_EPSILON * fabs(number);
        return TOCHER_OK;
    }
    if (exponent->degree > 0 || !(power >= 0 && power == floor(power)))
        return refuse(in, TOCHER_BAD_OPTION, place,
                      "the exponent must be a whole number, 0 or more");
    if (power * base->degree > TOCHER_MAX_POLYNOMIAL_DEGREE)
        return refuse_degree(in, place);
    tc_expansion factor = *base;
    if (power == 0)
        tc_expansion_of_number(1, base);
    for (int k = 1; k < (int)power; k++)
        tc_expansion_multiply(base, &factor);
    return TOCHER_OK;
}

static tocher_status read_factor(parser *in, tc_expansion *result) {
    bool negative = false;
    for (; peek(in) == '+' || *in->at == '-'; in->at++)
        negative ^= *in->at == '-';
    TC_TRY(read_atom(in, result));
    if (peek(in) == '^' || (in->at[0] == '*' && in->at[1] == '*')) {
        const char *place = in->at;
        in->at += *place == '^' ? 1 : 2;
        tc_expansion exponent;
        TC_TRY(descend(in, place, read_factor, &exponent));
        TC_TRY(raise_to(in, place, result, &exponent));
    }
    if (negative)
        tc_expansion_negate(result);
    return TOCHER_OK;
}

static tocher_status read_product(parser *in, tc_expansion *result) {
    TC_TRY(read_factor(in, result));
    while (peek(in) == '*' || *in->at == '/') {
        const char *place = in->at++;
        tc_expansion factor;
        TC_TRY(read_factor(in, &factor));
        if (*place == '*' && result->degree + factor.degree > TOCHER_MAX_POLYNOMIAL_DEGREE)
            return refuse_degree(in, place);
        if (*place == '*')
            tc_expansion_multiply(result, &factor);
        else if (factor.degree > 0)
            return refuse(in, TOCHER_BAD_OPTION, place, "only a constant can divide");
        else if (tc_expansion_constant(&factor) == 0)
            return refuse(in, TOCHER_BAD_OPTION, place, "division by 0");
        else
            tc_expansion_divide(result, &factor);
    }
    return TOCHER_OK;
}

static tocher_status read_sum(parser *in, tc_expansion *result) {
    TC_TRY(read_product(in, result));
    while (peek(in) == '+' || *in->at == '-') {
        tc_expansion term; /* takes the sign for its own */
        TC_TRY(read_product(in, &term));
        tc_expansion_add(result, &term);
    }
    return TOCHER_OK;
}

tocher_status tc_parse_polynomial(tc_call *call, const char *option, const char *text,
                                  const tc_variables *variables, tc_expansion *expansion) {
    parser in = {call, option, text, text, variables, 0};
    for (size_t length = 0; text[length]; length++)
        if (length == TOCHER_MAX_POLYNOMIAL_LENGTH)
            return refuse_past_limit(&in, text + length, "the length",
                                     TOCHER_MAX_POLYNOMIAL_LENGTH);
    TC_TRY(read_sum(&in, expansion));
    if (peek(&in) == '\0')
        return TOCHER_OK;
    return refuse(&in, TOCHER_BAD_OPTION, in.at,
                  *in.at == ')' ? "this ')' closes nothing"
                                : "expected an operator, as in 0.5*x^2 - x*y");
}
