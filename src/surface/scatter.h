/* Evaluating a run of located positions. */
#ifndef TC_SCATTER_H
#define TC_SCATTER_H

#include "surface/sample.h"

/* Fills results[i * stride]; tc_kernels_serve(sampler) must hold. */
TC_DECLARE_KERNEL(void, tc_scatter_values,
                  (tc_sampler * sampler, const tc_point *p, const uint32_t *location, size_t count,
                   double *results, size_t stride));

#endif
