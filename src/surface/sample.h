/* One column at one position, inside or outside, for any form and field. This is the reference
 * path; the kernels take over for the value of the common forms. */
#ifndef TC_SAMPLE_H
#define TC_SAMPLE_H

#include "mesh/locate.h"
#include "surface/patch.h"

typedef struct tc_sampler {
    const tocher_surface *surface;
    const tc_column *column;
    const tc_locator *locator; /* may be NULL if tc_sampler_needs_locator is false */
    const tocher_field *fields;
    size_t field_count;
    int order;
    bool guard;
    tc_patch patch; /* the last one formed, kept for the next position */
} tc_sampler;

/* Refuses a number that is no field. */
tocher_status tc_check_fields(tc_call *call, const tocher_field *fields, size_t count);

static inline bool tc_sampler_needs_locator(const tocher_surface *surface,
                                            const tc_column *column) {
    return surface->outside != TC_OUTSIDE_FILL || column->form == &tc_nearest_form;
}

void tc_sampler_start(tc_sampler *sampler, const tc_call *call, const tocher_surface *surface,
                      size_t column, const tc_locator *locator, const tocher_field *fields,
                      size_t field_count);

/* Fills results[field_count] at p, which is in mesh units and has that location. */
void tc_sample(tc_sampler *sampler, uint32_t location, tc_point p, double *results);

/* True if the kernels can do the sampler's work on all but thin triangles. */
bool tc_kernels_serve(const tc_sampler *sampler);

#endif
