/* Sparse positive definite systems, by SuiteSparse's CHOLMOD. */
#ifndef TC_SPARSE_H
#define TC_SPARSE_H

#include "core/call.h"

/* A symmetric matrix as a sum of entries. One off the diagonal stands for its mirror image too. */
typedef struct tc_sparse {
    size_t size, count;
    int *row, *column;
    double *entry;
} tc_sparse;

typedef struct tc_cholesky tc_cholesky;

/* Loads the solver, or fails with TOCHER_UNAVAILABLE, saying that `purpose` needs it. */
tocher_status tc_cholesky_open(tc_call *call, const char *purpose, tc_cholesky **solver);

/* Once for each solver. TOCHER_NO_SOLUTION if the matrix is not positive definite. */
tocher_status tc_cholesky_factor(tc_call *call, tc_cholesky *solver, const tc_sparse *matrix);

/* Replaces the right-hand side by the solution. */
tocher_status tc_cholesky_solve(tc_call *call, tc_cholesky *solver, double *vector);

/* `solver` may be NULL. */
void tc_cholesky_close(tc_cholesky *solver);

#endif
