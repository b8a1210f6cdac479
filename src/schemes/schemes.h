/* Schemes: from values and slopes to the numbers that a form stores for each triangle. */
#ifndef TC_SCHEMES_H
#define TC_SCHEMES_H

#include "surface/patch.h"

/* The column has its mesh, form, values, split and sweeps, the derivatives that the form uses,
 * and room in per_triangle. Its limits are not the scheme's concern. */
typedef struct tc_scheme_task {
    tc_column *column;
    bool solve_gradients; /* column->gradient is room to fill; see tc_scheme.own_gradients */
} tc_scheme_task;

typedef struct tc_scheme {
    tocher_method method;
    const tc_form *form;
    int sweeps;         /* its own count, if it takes them */
    bool own_gradients; /* under `auto` slopes it solves for them */
    tocher_status (*build)(tc_call *call, const tc_scheme_task *task); /* NULL if nothing to do */
    /* Unbounded, a patch is fixed by the values, slopes and triangles at the vertices this many
     * edges from its corners, or fewer; each sweep adds `rings_per_sweep`. The exception is
     * `nearest`, whose rings count from the nearest vertex, however many slivers lie between. */
    int rings, rings_per_sweep;
} tc_scheme;

/* NULL past the last. */
const tc_scheme *tc_scheme_at(size_t index);

tocher_status tc_build_clough_tocher(tc_call *call, const tc_scheme_task *task);
tocher_status tc_build_farin(tc_call *call, const tc_scheme_task *task);
tocher_status tc_build_foley_opitz(tc_call *call, const tc_scheme_task *task);
tocher_status tc_build_farin_mann(tc_call *call, const tc_scheme_task *task);
tocher_status tc_build_farin_kashyap(tc_call *call, const tc_scheme_task *task);
tocher_status tc_build_fang_1(tc_call *call, const tc_scheme_task *task);
tocher_status tc_build_fang_2(tc_call *call, const tc_scheme_task *task);
tocher_status tc_build_fang_3(tc_call *call, const tc_scheme_task *task);
tocher_status tc_build_fang_4(tc_call *call, const tc_scheme_task *task);
tocher_status tc_build_fang_5(tc_call *call, const tc_scheme_task *task);
tocher_status tc_build_blend_goodman_said(tc_call *call, const tc_scheme_task *task);
tocher_status tc_build_blend_foley_opitz(tc_call *call, const tc_scheme_task *task);
tocher_status tc_build_blend_quintic(tc_call *call, const tc_scheme_task *task);
tocher_status tc_build_min_curvature(tc_call *call, const tc_scheme_task *task);

#endif
