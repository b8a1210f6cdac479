/* Threads change no bit, objects can be shared, calls can be cancelled, and a fork still works. */
#include "core/parallel.h"
#include "support/surfaces.h"

#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

enum { POINTS = 40000, SIDE = 400, QUERIES = 20000, RESULTS = SIDE * SIDE + QUERIES };

static tc_point *points;
static double values[POINTS], axis[SIDE];

static int make_data(void **state) {
    (void)state;
    rng random = {1};
    points = random_points(&random, POINTS + QUERIES);
    for (int i = 0; i < POINTS; i++)
        values[i] = tc_max(0, sin(30 * points[i].x) * cos(17 * points[i].y));
    for (int i = 0; i < SIDE; i++)
        axis[i] = i / (SIDE - 1.0);
    return 0;
}

static int free_data(void **state) {
    (void)state;
    free(points);
    return 0;
}

typedef struct job {
    tocher_call call;
    const tocher_mesh *mesh; /* NULL to make one */
    const char *scheme;
    tocher_status status;
    double results[RESULTS];
} job;

static job *new_job(int threads, const char *scheme) {
    job *made = allocate(1, sizeof *made);
    tocher_default_call(&made->call);
    made->call.threads = threads;
    made->scheme = scheme;
    return made;
}

static void *run(void *argument) {
    job *j = argument;
    tocher_call *call = &j->call;
    tocher_fit_options options = named_options(j->scheme, NULL);
    if (strcmp(j->scheme, "fang-5") != 0)
        options.lower = tocher_bound_number(0);
    const tocher_field field = TOCHER_VALUE;
    tocher_mesh *own = NULL;
    tocher_surface *surface = NULL;
    j->status =
        j->mesh ? TOCHER_OK : tocher_mesh_create(call, (double *)points, POINTS, NULL, &own);
    if (!j->status)
        j->status = tocher_fit(call, own ? own : j->mesh, values, 1, &options, &surface);
    if (!j->status)
        j->status = tocher_grid(call, surface, axis, SIDE, axis, SIDE, field, j->results);
    if (!j->status)
        j->status = tocher_evaluate(call, surface, (double *)(points + POINTS), QUERIES, &field, 1,
                                    j->results + SIDE * SIDE);
    tocher_surface_free(surface);
    tocher_mesh_free(own);
    return NULL;
}

static void assert_same_and_free(const job *wanted, job *got) {
    require(!wanted->status && !got->status, "%s%s", wanted->call.message, got->call.message);
    assert_memory_equal(wanted->results, got->results, sizeof got->results);
    free(got);
}

static void the_number_of_threads_changes_no_bit(void **state) {
    (void)state;
    const char *const schemes[] = {"auto", "fang-4", "fang-5", "blend-quintic"};
    for (size_t i = 0; i < COUNT(schemes); i++) {
        job *alone = new_job(1, schemes[i]), *several = new_job(2 + (int)i, schemes[i]);
        run(alone);
        run(several);
        assert_same_and_free(alone, several);
        free(alone);
    }
}

/* The mesh makes its locator and stencils on first use, which here is a race. */
static void threads_may_share_a_mesh(void **state) {
    (void)state;
    tocher_mesh *mesh = make_mesh(points, POINTS, NULL);
    job *alone = new_job(1, "auto"), *sharers[4];
    pthread_t threads[COUNT(sharers)];
    for (size_t i = 0; i < COUNT(sharers); i++) {
        sharers[i] = new_job(2, "auto");
        sharers[i]->mesh = mesh;
        assert_int_equal(pthread_create(&threads[i], NULL, run, sharers[i]), 0);
    }
    run(alone);
    for (size_t i = 0; i < COUNT(sharers); i++) {
        pthread_join(threads[i], NULL);
        assert_same_and_free(alone, sharers[i]);
    }
    free(alone);
    tocher_mesh_free(mesh);
}

static bool count_down(void *user, const char *stage, double done) {
    assert_true(*stage && done >= 0 && done <= 1);
    return --*(int *)user != 0;
}

static void a_call_can_be_cancelled_at_any_report(void **state) {
    (void)state;
    job *j = new_job(2, "auto");
    int left = -1, cancelled = 0;
    j->call.progress = count_down;
    j->call.user = &left;
    for (int report = 1; left <= 0; report += 1 + report / 4) {
        left = report;
        run(j);
        assert_int_equal(j->status, left <= 0 ? TOCHER_CANCELLED : TOCHER_OK);
        cancelled += left <= 0;
    }
    assert_true(cancelled > 5);
    free(j);
}

static void a_forked_process_still_works(void **state) {
    (void)state;
    job *parent = new_job(2, "auto"), *child = new_job(2, "auto");
    run(parent);
    pid_t process = fork();
    if (process == 0) {
        run(child);
        const void *a = parent->results, *b = child->results;
        _exit(child->status || memcmp(a, b, sizeof child->results) != 0);
    }
    int status = -1;
    assert_int_equal(waitpid(process, &status, 0), process);
    assert_int_equal(status, 0);
    free(parent);
    free(child);
}

static bool note_thread(void *context, size_t begin, size_t end, int worker) {
    (void)begin, (void)end, (void)worker;
    *(pthread_t *)context = pthread_self();
    return true;
}

static void a_small_job_stays_on_its_thread(void **state) {
    (void)state;
    tc_call call = tc_begin(NULL);
    pthread_t worked;
    assert_int_equal(tc_parallel(&call, "small", 100, TC_CHUNK, note_thread, &worked), TOCHER_OK);
    assert_true(pthread_equal(worked, pthread_self()));
    assert_int_equal(call.threads, 0); /* it did not even count the processors */
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_number_of_threads_changes_no_bit),
                                       cmocka_unit_test(threads_may_share_a_mesh),
                                       cmocka_unit_test(a_call_can_be_cancelled_at_any_report),
                                       cmocka_unit_test(a_forked_process_still_works),
                                       cmocka_unit_test(a_small_job_stays_on_its_thread)};
    return cmocka_run_group_tests(tests, make_data, free_data);
}
