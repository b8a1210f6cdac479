/* A polynomial in powers of the offset from a nearby origin, so that far-off coordinates cost it
 * no digits. */
#ifndef TC_POLYNOMIAL_H
#define TC_POLYNOMIAL_H

#include "bezier/bezier.h"
#include "tocher.h"

typedef struct tc_polynomial {
    int degree; /* in x and y together */
    tc_point origin;
    /* [i][j] multiplies dx^i dy^j; those past the degree are 0 */
    double coefficient[TOCHER_MAX_POLYNOMIAL_DEGREE + 1][TOCHER_MAX_POLYNOMIAL_DEGREE + 1];
} tc_polynomial;

void tc_polynomial_evaluate(const tc_polynomial *polynomial, tc_point at, int order, tc_jet *jet);

/* Its ordinates over a triangle, in a degree no lower than its own. */
void tc_polynomial_ordinates(const tc_polynomial *polynomial, const tc_point corner[3], int degree,
                             double *ordinates);

#endif
