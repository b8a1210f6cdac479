/* Derivatives from a small function fitted round each vertex. */
#ifndef TC_LOCAL_FIT_H
#define TC_LOCAL_FIT_H

#include "slopes/fan.h"
#include "slopes/stencil.h"

/* A weighted least-squares polynomial through the centre, of a lower degree where the stencil
 * cannot support this one. With a `power`, a spline in r^power takes up what it leaves. */
typedef struct tc_recipe {
    int degree;       /* 1 to 3 */
    int power;        /* 0, or odd from 3 to 2 * degree + 1 */
    double smoothing; /* the variance of the noise, beside the spline's over the local spacing */
    double allowance; /* for tc_confine, after which the Hessian is derived; or 0, see below */
} tc_recipe;

extern const tc_recipe tc_cubic_recipe, tc_quadratic_recipe, tc_polyharmonic_recipe,
    tc_spline_recipe, tc_smoothing_spline_recipe;

typedef struct tc_local_fit {
    tc_point gradient;
    tc_hessian hessian;
    double support; /* for the recipe's degree: from 0 to about 0.1 for a stencil all round */
    double trust;   /* see tc_trust_in_fit */
} tc_local_fit;

/* Fits up to TC_STENCIL_BATCH stencils. A fit's bits do not depend on the others in the call. */
TC_DECLARE_KERNEL(void, tc_fit_stencils,
                  (const tc_point *point, const double *value, const tc_recipe *recipe,
                   const tc_stencil *stencil, size_t count, tc_local_fit *fit));

typedef struct tc_fitter {
    const tocher_mesh *mesh;
    const double *value;
    tc_isa isa;
} tc_fitter;

/* Fits over stencils of two rings, and again over three where two give too little support.
 * left_out[count], or NULL, names the vertex that each stencil has left out. */
void tc_fit_locally(const tc_fitter *fitter, const tc_recipe *recipe, const tc_stencil *stencil,
                    const uint32_t *left_out, size_t count, tc_local_fit *fit);

/* Confines a fit to its fan. Without an allowance in the recipe, it is the looser the better the
 * polynomial fits. */
void tc_confine_fit(const tc_recipe *recipe, const tc_fan *fan, tc_local_fit *fit);

/* Fits and confines at every vertex. */
tocher_status tc_estimate_locally(tc_call *call, const tc_slope_task *task,
                                  const tc_recipe *recipe);

#endif
