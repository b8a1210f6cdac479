/* Fails each of the library's allocations in turn. The linker sends them here (--wrap). */
#include "api/samples.h"

#include <stdatomic.h>

static atomic_long countdown = -1, live;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void __real_free(void *block);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *block, size_t size);
void __wrap_free(void *block);

static bool fails(void) { return atomic_fetch_sub(&countdown, 1) == 0; }

static void *counted(void *block) {
    live += block != NULL;
    return block;
}

void *__wrap_malloc(size_t size) { return fails() ? NULL : counted(__real_malloc(size)); }

void *__wrap_calloc(size_t count, size_t size) {
    return fails() ? NULL : counted(__real_calloc(count, size));
}

void *__wrap_realloc(void *block, size_t size) {
    if (fails())
        return NULL;
    return block ? __real_realloc(block, size) : counted(__real_realloc(NULL, size));
}

void __wrap_free(void *block) {
    live -= block != NULL;
    __real_free(block);
}
/* NOLINTEND(bugprone-reserved-identifier) */

typedef tocher_status (*job)(tocher_call *call, const sample *from);

static void fail_each_allocation(job run, const sample *from) {
    tocher_call call;
    tocher_default_call(&call);
    for (long spared = 0;; spared++) {
        long before = live;
        countdown = spared;
        tocher_status status = run(&call, from);
        bool reached = atomic_exchange(&countdown, -1) < 0;
        require(live == before, "allocation %ld: %ld blocks leaked", spared, live - before);
        if (!reached) {
            require(!status && spared > 5, "after %ld allocations: %s", spared, call.message);
            return;
        }
        /* Doing without a cache or a smaller block is as good an answer as an error. */
        require(!status || (status == TOCHER_NO_MEMORY && strstr(call.message, "memory")),
                "allocation %ld: status %d, '%s'", spared, status, call.message);
    }
}

static void ignore_fact(void *user, const tocher_fact *fact) { (void)user, (void)fact; }

static void ignore_score(void *user, const tocher_score *score) { (void)user, (void)score; }

static bool ignore_line(void *user, const tocher_line *line) {
    (void)user, (void)line;
    return true;
}

static tocher_status use(tocher_call *call, const tocher_surface *surface, const sample *from) {
    const double *queries = (const double *)from->points, axis[] = {1.1, 0.7, 0.4, 0.1},
                 level = 0.2;
    const tocher_field field = TOCHER_VALUE;
    double results[SAMPLE_ROWS * SAMPLE_COLUMNS];
    int64_t rows[SAMPLE_ROWS];
    tocher_places *places = NULL;
    tocher_status status = tocher_grid(call, surface, axis, 4, axis, 4, field, results);
    if (!status)
        status =
            tocher_mesh_locate(call, tocher_surface_mesh(surface), queries, SAMPLE_ROWS, &places);
    if (!status)
        status = tocher_evaluate_places(call, surface, places, &field, 1, results);
    if (!status)
        status =
            tocher_mesh_nearest(call, tocher_surface_mesh(surface), queries, SAMPLE_ROWS, rows);
    if (!status)
        status = tocher_surface_facts(call, surface, 0, ~0U, ignore_fact, NULL);
    if (!status && from->columns > 1)
        status = tocher_contour(call, surface, 0, &level, 1, 0.01, ignore_line, NULL);
    tocher_places_free(places);
    return status;
}

static tocher_status fit_store_and_use(tocher_call *call, const sample *from) {
    static buffer saved;
    tocher_surface *fitted = NULL, *loaded = NULL;
    saved.size = 0;
    tocher_status status = fit_sample(call, from, &fitted);
    if (!status)
        status = tocher_surface_write(call, fitted, append, &saved);
    if (!status)
        status = tocher_surface_read(call, saved.bytes, saved.size, &loaded);
    if (!status)
        status = use(call, loaded, from);
    tocher_surface_free(fitted);
    tocher_surface_free(loaded);
    return status;
}

static void every_kind_of_surface(void **state) {
    (void)state;
    sample from;
    for (size_t i = 0; sample_at(i, &from); i++)
        fail_each_allocation(fit_store_and_use, &from);
}

/* The caller's own triangles, fitted often enough for the mesh to keep its stencils. */
static tocher_status reuse_own_triangles(tocher_call *call, const sample *from) {
    const double *points = (const double *)from->points;
    int64_t triangles[6 * SAMPLE_ROWS];
    tocher_mesh *delaunay = NULL, *own = NULL;
    tocher_status status = tocher_mesh_create(call, points, SAMPLE_ROWS, NULL, &delaunay);
    if (!status) {
        tocher_mesh_options layout = from->layout;
        tocher_mesh_triangles(delaunay, triangles);
        layout.triangles = triangles;
        layout.triangle_count = tocher_mesh_triangle_count(delaunay) - 1;
        status = tocher_mesh_create(call, points, SAMPLE_ROWS, &layout, &own);
    }
    for (int round = 0; !status && round < 4; round++) {
        tocher_surface *surface = NULL;
        status = tocher_fit(call, own, from->values, 1, &from->options, &surface);
        tocher_surface_free(surface);
    }
    tocher_mesh_free(delaunay);
    tocher_mesh_free(own);
    return status;
}

static tocher_status compare(tocher_call *call, const sample *from) {
    tocher_compare_options options;
    tocher_default_compare_options(&options);
    options.folds = 2;
    tocher_mesh *mesh = NULL;
    tocher_status status =
        tocher_mesh_create(call, (const double *)from->points, SAMPLE_ROWS, NULL, &mesh);
    if (!status)
        status =
            tocher_compare(call, mesh, from->values, &from->options, &options, ignore_score, NULL);
    tocher_mesh_free(mesh);
    return status;
}

static void reuse_and_comparison(void **state) {
    (void)state;
    sample from;
    sample_at(0, &from);
    from.options.slopes = "cubic";
    fail_each_allocation(reuse_own_triangles, &from);
    fail_each_allocation(compare, &from);
}

/* A job of one tile. */
static tocher_status fit_in_tiles(tocher_call *call, const sample *from) {
    static double survey[2][1U << 17U];
    const double *points = (const double *)from->points;
    const tocher_box extent = {-9, 9, -9, 9};
    tocher_mesh_options layout = from->layout;
    layout.extent = &extent;
    uint8_t roles[SAMPLE_ROWS];
    memset(roles, TOCHER_ROLE_SEED, sizeof roles);
    int rings;
    size_t size;
    tocher_mesh *mesh = NULL;
    tocher_surface *surface = NULL;
    tocher_status status = tocher_tile_plan(call, &from->options, 1, &rings, &size);
    require(status || size <= sizeof *survey, "a survey takes %zu bytes", size);
    if (!status)
        status = tocher_tile_sift(call, points, SAMPLE_ROWS, &layout, TOCHER_NEED_OUTSIDE, &extent,
                                  rings, roles);
    if (!status)
        status = tocher_mesh_create(call, points, SAMPLE_ROWS, &layout, &mesh);
    if (!status)
        status = tocher_tile_survey(call, mesh, 0, from->values, 1, &from->options, survey[0]);
    if (!status)
        status = tocher_tile_merge(call, survey[0], 1, 1, survey[1]);
    if (!status)
        status = tocher_tile_fit(call, mesh, from->values, 1, &from->options, survey[1], &surface);
    tocher_surface_free(surface);
    tocher_mesh_free(mesh);
    return status;
}

static void a_job_in_tiles(void **state) {
    (void)state;
    sample from;
    sample_at(0, &from);
    tocher_default_fit_options(&from.options);
    fail_each_allocation(fit_in_tiles, &from);
}

/* Large enough to be cut into parts and shared among threads. */
static tocher_status fit_many_points(tocher_call *call, const sample *from) {
    enum { MANY = 40000 };
    static tc_point points[MANY];
    static double values[MANY];
    for (unsigned i = 0; i < MANY && points[MANY - 1].x == 0; i++) {
        points[i] = halton(i + 1);
        values[i] = tc_max(0, sin(20 * points[i].x));
    }
    tocher_mesh *mesh = NULL;
    tocher_surface *surface = NULL;
    call->threads = 2;
    tocher_status status = tocher_mesh_create(call, (const double *)points, MANY, NULL, &mesh);
    if (!status)
        status = tocher_fit(call, mesh, values, 1, &from->options, &surface);
    tocher_surface_free(surface);
    tocher_mesh_free(mesh);
    return status;
}

static void a_threaded_fit(void **state) {
    (void)state;
    sample from;
    sample_at(0, &from);
    from.options.slopes = "limited";
    from.options.lower = tocher_bound_number(0);
    fail_each_allocation(fit_many_points, &from);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_surface), cmocka_unit_test(reuse_and_comparison),
        cmocka_unit_test(a_job_in_tiles), cmocka_unit_test(a_threaded_fit)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
