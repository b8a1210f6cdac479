#include "bezier/polynomial.h"

#include <string.h>

enum { SIDE = TOCHER_MAX_POLYNOMIAL_DEGREE + 1 };

/* Re-expands about `at` by repeated synthetic division, finishing the lowest `powers` powers. */
static void shift(const tc_polynomial *polynomial, tc_point at, int powers, double c[SIDE][SIDE]) {
    int degree = polynomial->degree;
    tc_point offset = tc_sub(at, polynomial->origin);
    memcpy(c, polynomial->coefficient, sizeof polynomial->coefficient);
    for (int done = 0; done < powers; done++)
        for (int i = 0; i <= degree; i++)
            for (int j = degree - i - 1; j >= done; j--)
                c[i][j] += offset.y * c[i][j + 1];
    for (int done = 0; done < powers; done++)
        for (int j = 0; j < powers; j++)
            for (int i = degree - j - 1; i >= done; i--)
                c[i][j] += offset.x * c[i + 1][j];
}

void tc_polynomial_evaluate(const tc_polynomial *polynomial, tc_point at, int order, tc_jet *jet) {
    double c[SIDE][SIDE];
    shift(polynomial, at, order + 1, c);
    jet->value = c[0][0];
    if (order >= 1)
        jet->gradient = (tc_point){c[1][0], c[0][1]};
    if (order >= 2)
        jet->hessian = (tc_hessian){2 * c[2][0], c[1][1], 2 * c[0][2]};
}

/* The blossom's recurrence: fixing one of `degree` arguments at offset v turns p into
 * p + (v . grad p - (x p_x + y p_y)) / degree, of one degree less. */
static void fix_argument(double c[SIDE][SIDE], int own_degree, int degree, tc_point v) {
    int top = own_degree < degree - 1 ? own_degree : degree - 1;
    for (int i = 0; i <= top; i++) {
        for (int j = 0; i + j <= top; j++) {
            double along =
                i + j < own_degree ? (i + 1) * v.x * c[i + 1][j] + (j + 1) * v.y * c[i][j + 1] : 0;
            c[i][j] += (along - (i + j) * c[i][j]) / degree;
        }
    }
}

void tc_polynomial_ordinates(const tc_polynomial *polynomial, const tc_point corner[3], int degree,
                             double *ordinates) {
    /* About corner 0, the arguments fixed there change nothing that is read. */
    double after_k[SIDE][SIDE], after_j[SIDE][SIDE];
    shift(polynomial, corner[0], polynomial->degree + 1, after_k);
    for (int k = 0; k <= degree; k++) {
        memcpy(after_j, after_k, sizeof after_j);
        for (int j = 0; j + k <= degree; j++) {
            ordinates[tc_ordinate_index(j, k)] = after_j[0][0];
            fix_argument(after_j, polynomial->degree, degree - j - k, tc_sub(corner[1], corner[0]));
        }
        fix_argument(after_k, polynomial->degree, degree - k, tc_sub(corner[2], corner[0]));
    }
}
