/* A bound's polynomial, multiplied out about the middle of the data in twice the working precision,
 * so that it loses no digits to far-off coordinates however it was written. */
#ifndef TC_EXPANSION_H
#define TC_EXPANSION_H

#include "bezier/polynomial.h"
#include "mesh/mesh.h"

#define TC_POWERS (TOCHER_MAX_POLYNOMIAL_DEGREE + 1)

/* The unrounded sum of its parts. */
typedef struct tc_long_number {
    double high, low;
} tc_long_number;

/* The variables are the offsets from the middle of a box, as shares of its half-sides, so they lie
 * in [-1, 1]. */
typedef struct tc_expansion {
    int degree; /* as written, before any terms cancel */
    tc_long_number coefficient[TC_POWERS][TC_POWERS];
    /* The most that rounding can cost, anywhere in the box, someone who evaluates it as written. */
    double rounding;
} tc_expansion;

/* The caller's coordinates in those variables. */
typedef struct tc_variables {
    tc_expansion x, y;
    tc_point middle, radius; /* of the box, in mesh units */
} tc_variables;

/* For the mesh's extent. Without a mesh, the variables are the caller's x and y themselves. */
void tc_variables_of(const tocher_mesh *mesh, tc_variables *variables);

void tc_expansion_of_number(double number, tc_expansion *expansion);
void tc_expansion_negate(tc_expansion *a);
void tc_expansion_add(tc_expansion *a, const tc_expansion *b);

/* The two degrees sum to TOCHER_MAX_POLYNOMIAL_DEGREE or less. `b` may be `a`. */
void tc_expansion_multiply(tc_expansion *a, const tc_expansion *b);

/* `b` has degree 0 and is not 0. */
void tc_expansion_divide(tc_expansion *a, const tc_expansion *b);

static inline double tc_expansion_constant(const tc_expansion *a) {
    return a->coefficient[0][0].high;
}

/* No value in the box is larger than this. Not finite after an overflow. */
double tc_expansion_size(const tc_expansion *a);

/* The degree that is left after terms have cancelled. */
int tc_expansion_true_degree(const tc_expansion *a);

/* Its terms up to `degree`, in mesh units. */
void tc_expansion_round(const tc_expansion *a, const tc_variables *variables, int degree,
                        tc_polynomial *polynomial);

/* `option`, "lower" or "upper", is for messages. */
tocher_status tc_parse_polynomial(tc_call *call, const char *option, const char *text,
                                  const tc_variables *variables, tc_expansion *expansion);

#endif
