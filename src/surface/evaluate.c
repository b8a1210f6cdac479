/* Evaluation at scattered positions. */
#include "core/parallel.h"
#include "surface/scatter.h"

enum { RUN = 256 };

typedef struct evaluation {
    const tc_call *call;
    const tocher_surface *surface;
    const tc_point *query;
    const tocher_places *places; /* NULL if the queries have yet to be located */
    const tocher_field *fields;
    size_t field_count;
    double *results;
    const tc_locator *locator;
    size_t column; /* the first of `width` columns on one mesh */
    size_t width;
} evaluation;

static void evaluate_run(const evaluation *job, size_t column, const tc_point *p,
                         const uint32_t *location, size_t first, size_t count) {
    size_t stride = job->surface->column_count * job->field_count;
    double *results = job->results + first * stride + column * job->field_count;
    tc_sampler sampler;
    tc_sampler_start(&sampler, job->call, job->surface, column, job->locator, job->fields,
                     job->field_count);
    if (tc_kernels_serve(&sampler)) {
        TC_PICK_KERNEL(job->call->isa, tc_scatter_values)(&sampler, p, location, count, results,
                                                          stride);
        return;
    }
    for (size_t i = 0; i < count; i++)
        tc_sample(&sampler, location[i], p[i], results + i * stride);
}

static bool evaluate_chunk(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const evaluation *job = context;
    const tocher_mesh *mesh = job->surface->column[job->column].mesh;
    for (size_t first = begin; first < end; first += RUN) {
        size_t count = end - first < RUN ? end - first : RUN;
        tc_point p[RUN];
        uint32_t found[RUN];
        const uint32_t *location = found;
        for (size_t i = 0; i < count; i++)
            p[i] = tc_to_mesh_units(mesh, job->query[first + i]);
        if (job->places && job->places->mesh == mesh)
            location = job->places->location + first;
        else
            tc_locate_batch(job->locator, p, count, found);
        for (size_t c = job->column; c < job->column + job->width; c++)
            evaluate_run(job, c, p, location, first, count);
    }
    return true;
}

static tocher_status evaluate(tc_call *call, evaluation job, size_t count) {
    const tocher_surface *surface = job.surface;
    bool empty = count == 0 || job.field_count == 0;
    if (!surface || (!empty && (!job.query || !job.fields || !job.results)))
        return tc_fail(call, TOCHER_BAD_OPTION,
                       "the surface, the queries, the fields or the results are NULL");
    if (empty)
        return TOCHER_OK;
    TC_TRY(tc_check_fields(call, job.fields, job.field_count));
    /* Neighbouring columns on one mesh share the search for the triangles. */
    for (job.column = 0; job.column < surface->column_count; job.column += job.width) {
        const tc_column *first = &surface->column[job.column];
        for (job.width = 1; job.column + job.width < surface->column_count; job.width++)
            if (first[job.width].mesh != first->mesh)
                break;
        TC_TRY(tc_mesh_locator(call, first->mesh, &job.locator));
        size_t chunk = job.width * RUN > TC_CHUNK ? RUN : TC_CHUNK / job.width;
        TC_TRY(tc_parallel(call, "evaluating", count, chunk, evaluate_chunk, &job));
    }
    return TOCHER_OK;
}

tocher_status tc_evaluate(tc_call *call, const tocher_surface *surface, const double *queries,
                          size_t count, const tocher_field *fields, size_t field_count,
                          double *results) {
    evaluation job = {.call = call,
                      .surface = surface,
                      .query = (const tc_point *)queries,
                      .fields = fields,
                      .field_count = field_count};
    job.results = results;
    return evaluate(call, job, count);
}

tocher_status tocher_evaluate(tocher_call *caller, const tocher_surface *surface,
                              const double *queries, size_t count, const tocher_field *fields,
                              size_t field_count, double *results) {
    tc_call call = tc_begin(caller);
    return tc_evaluate(&call, surface, queries, count, fields, field_count, results);
}

tocher_status tocher_evaluate_places(tocher_call *caller, const tocher_surface *surface,
                                     const tocher_places *places, const tocher_field *fields,
                                     size_t field_count, double *results) {
    tc_call call = tc_begin(caller);
    if (!places)
        return tc_fail(&call, TOCHER_BAD_OPTION, "the places are NULL");
    evaluation job = {.call = &call,
                      .surface = surface,
                      .query = places->query,
                      .places = places,
                      .fields = fields,
                      .field_count = field_count};
    job.results = results;
    return evaluate(&call, job, places->count);
}
