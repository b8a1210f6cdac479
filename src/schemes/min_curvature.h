/* The problem that min-curvature solves: minimise x.Kx + 2 f.x subject to Cx + c = 0.
 * The unknowns are the numbers of surface/quartic.h and, unless they are given, the gradients. */
#ifndef TC_MIN_CURVATURE_H
#define TC_MIN_CURVATURE_H

#include "core/sparse.h"
#include "schemes/schemes.h"

/* The factor for this many still fits in 4 GB. */
#define TC_MIN_CURVATURE_MAX_POINTS 150000

/* In the place of an unknown's index, for a number that is given. */
#define TC_GIVEN (-1)

enum { TC_JOIN_TERMS = 5 };

/* A row of C: the jump across an edge in one Bernstein coefficient of the normal derivative. */
typedef struct tc_join {
    int unknown[TC_JOIN_TERMS];
    double factor[TC_JOIN_TERMS], constant;
    double penalty, multiplier;
} tc_join;

typedef struct tc_bending {
    /* K is the first energy_count entries. The rest add the joins' penalties and a shift. */
    tc_sparse matrix;
    size_t energy_count;
    double *load; /* f */
    size_t join_count;
    tc_join *join;
    int *gradient_unknown; /* [vertex]: that of dx, which dy follows */
    int *height_unknown;   /* [triangle][TC_QUARTIC_WIDTH] */
} tc_bending;

/* `problem` is zeroed at first, and is to be cleared after a failure too. */
tocher_status tc_pose_bending(tc_call *call, const tc_scheme_task *task, tc_bending *problem);
void tc_clear_bending(tc_bending *problem);

#endif
