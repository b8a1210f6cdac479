/* Parallel loops. Threads last for one loop, so there is no pool for a fork to break. */
#ifndef TC_PARALLEL_H
#define TC_PARALLEL_H

#include "core/call.h"

/* Works on items [begin, end). `worker` is below tc_threads(call) and indexes scratch space.
 * Returns false if it ran out of memory. */
typedef bool (*tc_loop_body)(void *context, size_t begin, size_t end, int worker);

int tc_threads(tc_call *call);

/* Cuts [0, count) at the multiples of `chunk`, whatever the number of threads, so sums kept per
 * chunk (begin / chunk) are reproducible. A chunk should be 0.1 ms of work or more: a loop of one
 * chunk starts no thread. Reports progress between chunks, and may be cancelled there. */
tocher_status tc_parallel(tc_call *call, const char *stage, size_t count, size_t chunk,
                          tc_loop_body body, void *context);

static inline size_t tc_chunk_count(size_t count, size_t chunk) {
    return (count + chunk - 1) / chunk;
}

/* A chunk for loops that spend some tens of nanoseconds on an item. */
#define TC_CHUNK 8192

#endif
