/* The public searches: places and nearest rows. */
#include "core/memory.h"
#include "core/parallel.h"
#include "mesh/locate.h"

#include <string.h>

enum { BATCH = 256 };

typedef struct searching {
    const tocher_mesh *mesh;
    const tc_locator *locator;
    const double *queries;
    tocher_places *places;
    int64_t *rows;
} searching;

/* Locates the queries from `begin` on, a batch at most. Returns how many. */
static size_t locate_some(const searching *job, size_t begin, size_t end, tc_point *p,
                          uint32_t *locations) {
    size_t count = end - begin < BATCH ? end - begin : BATCH;
    const double *query = job->queries + 2 * begin;
    for (size_t i = 0; i < count; i++)
        p[i] = tc_to_mesh_units(job->mesh, (tc_point){query[2 * i], query[2 * i + 1]});
    tc_locate_batch(job->locator, p, count, locations);
    return count;
}

static bool locate_places(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const searching *job = context;
    tc_point p[BATCH];
    memcpy(job->places->query + begin, job->queries + 2 * begin, (end - begin) * sizeof *p);
    while (begin < end)
        begin += locate_some(job, begin, end, p, job->places->location + begin);
    return true;
}

static bool find_nearest(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const searching *job = context;
    tc_point p[BATCH];
    uint32_t near[BATCH];
    while (begin < end)
        for (size_t i = 0, count = locate_some(job, begin, end, p, near); i < count; i++, begin++) {
            job->rows[begin] = -1;
            if (isfinite(job->queries[2 * begin]) && isfinite(job->queries[2 * begin + 1]))
                job->rows[begin] =
                    job->mesh->row_of_vertex[tc_nearest_vertex(job->locator, p[i], near[i])];
        }
    return true;
}

static tocher_status begin_search(tc_call *call, searching *job, size_t count, bool has_output) {
    if (!job->mesh || (count && !job->queries) || !has_output)
        return tc_fail(call, TOCHER_BAD_OPTION, "the mesh, the queries or the output is NULL");
    return tc_mesh_locator(call, job->mesh, &job->locator);
}

tocher_status tocher_mesh_nearest(tocher_call *call, const tocher_mesh *mesh, const double *queries,
                                  size_t count, int64_t *rows) {
    tc_call inner = tc_begin(call);
    searching job = {.mesh = mesh, .queries = queries};
    job.rows = rows;
    TC_TRY(begin_search(&inner, &job, count, rows || count == 0));
    return tc_parallel(&inner, "find nearest", count, TC_CHUNK, find_nearest, &job);
}

tocher_status tocher_mesh_locate(tocher_call *call, const tocher_mesh *mesh, const double *queries,
                                 size_t count, tocher_places **places) {
    tc_call inner = tc_begin(call);
    searching job = {.mesh = mesh, .queries = queries};
    if (places)
        *places = NULL;
    TC_TRY(begin_search(&inner, &job, count, places != NULL));
    job.places = TC_NEW(tocher_places, 1);
    if (!job.places)
        return tc_no_memory(&inner);
    *job.places = (tocher_places){tc_mesh_retain(mesh), count, TC_NEW(tc_point, count),
                                  TC_NEW(uint32_t, count)};
    tocher_status status = job.places->query && job.places->location
                               ? tc_parallel(&inner, "locate", count, TC_CHUNK, locate_places, &job)
                               : tc_no_memory(&inner);
    if (status == TOCHER_OK)
        *places = job.places;
    else
        tocher_places_free(job.places);
    return status;
}

void tocher_places_free(tocher_places *places) {
    if (!places)
        return;
    tocher_mesh_free(places->mesh);
    free(places->query);
    free(places->location);
    free(places);
}

size_t tocher_places_count(const tocher_places *places) { return places->count; }

void tocher_places_triangles(const tocher_places *places, int64_t *triangles) {
    for (size_t i = 0; i < places->count; i++)
        triangles[i] = tc_is_triangle(places->location[i]) ? (int64_t)places->location[i] : -1;
}
