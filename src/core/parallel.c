#include "core/parallel.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>

typedef struct loop {
    tc_loop_body body;
    void *context;
    size_t count, chunk;
    atomic_size_t next;
    atomic_bool stop, out_of_memory;
} loop;

typedef struct helper {
    loop *shared;
    int worker;
    pthread_t thread;
} helper;

int tc_threads(tc_call *call) {
    if (call->threads == 0)
        call->threads = tc_processor_count();
    return call->threads;
}

/* Returns the end of the chunk that it ran, or 0 when there is nothing more to do. */
static size_t run_chunk(loop *shared, int worker) {
    if (atomic_load(&shared->stop))
        return 0;
    size_t begin = atomic_fetch_add(&shared->next, shared->chunk);
    if (begin >= shared->count)
        return 0;
    size_t end = shared->count - begin < shared->chunk ? shared->count : begin + shared->chunk;
    if (shared->body(shared->context, begin, end, worker))
        return end;
    atomic_store(&shared->out_of_memory, true);
    atomic_store(&shared->stop, true);
    return 0;
}

static void *help(void *argument) {
    const helper *self = argument;
    while (run_chunk(self->shared, self->worker)) {
    }
    return NULL;
}

/* Returns how many started; the caller does the work of any that could not. Signals stay with the
 * host program's own threads. */
static int start_helpers(loop *shared, helper *helpers, int wanted) {
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    int started = 0;
    for (; started < wanted; started++) {
        helpers[started] = (helper){.shared = shared, .worker = started + 1};
        if (pthread_create(&helpers[started].thread, NULL, help, &helpers[started]) != 0)
            break;
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}

tocher_status tc_parallel(tc_call *call, const char *stage, size_t count, size_t chunk,
                          tc_loop_body body, void *context) {
    loop shared = {.body = body, .context = context, .count = count, .chunk = chunk};
    size_t chunks = tc_chunk_count(count, chunk);
    helper helpers[TOCHER_MAX_THREADS];
    int started = 0;
    if (chunks > 1 && tc_threads(call) > 1) {
        int workers = chunks < (size_t)call->threads ? (int)chunks : call->threads;
        started = start_helpers(&shared, helpers, workers - 1);
    }
    tocher_status status = TOCHER_OK;
    for (size_t end; status == TOCHER_OK && (end = run_chunk(&shared, 0)) > 0;)
        status = tc_progress(call, stage, (double)end / (double)count);
    if (status != TOCHER_OK)
        atomic_store(&shared.stop, true);
    for (int i = 0; i < started; i++)
        pthread_join(helpers[i].thread, NULL);
    return atomic_load(&shared.out_of_memory) ? tc_no_memory(call) : status;
}
