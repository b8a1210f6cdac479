#include "bulk.h"

#include "plain.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { MOST_THREADS = 8, STRETCHES = 64, LEAST_SHARE = WINDOW_SIZE / 16, CACHE_LINE = 128 };

enum { ARRAYS = 4 };
typedef struct arrays {
    double **start[ARRAYS];
    size_t width[ARRAYS];
} arrays;

static arrays arrays_of(const reader *state) {
    table *result = state->result;
    size_t columns = result->columns;
    return (arrays){
        {&result->points, &result->values, &result->gradients, &result->hessians},
        {2, columns, 2 * columns * state->chosen.gradients, 3 * columns * state->chosen.hessians}};
}

/* Faulting small pages in takes a tenth of the time of reading. */
static void *grow(void *array, size_t count, size_t size) {
    char *grown = reallocate(array, count, size);
#if defined(MADV_HUGEPAGE)
    /* From the start of its page, since a mapping that is cut in two cannot be moved whole. */
    size_t lead = (uintptr_t)grown % (size_t)sysconf(_SC_PAGESIZE);
    if (count * size >= 4 << 20)
        (void)madvise(grown - lead, lead + count * size, MADV_HUGEPAGE);
#endif
    return grown;
}

static void reserve_rows(reader *state, size_t more) {
    table *result = state->result;
    if (result->rows + more <= state->capacity)
        return;
    state->capacity = result->rows + result->rows / 2 + more + 16;
    result->row_numbers = grow(result->row_numbers, state->capacity, sizeof(int64_t));
    arrays all = arrays_of(state);
    for (int k = 0; k < ARRAYS; k++)
        if (all.width[k])
            *all.start[k] = grow(*all.start[k], state->capacity, all.width[k] * sizeof(double));
}

static inline void put_row(const reader *state, size_t row, const double *numbers, int64_t number) {
    arrays all = arrays_of(state);
#pragma GCC unroll 4
    for (int k = 0; k < ARRAYS; k++)
        for (size_t i = 0; i < all.width[k]; i++)
            (*all.start[k])[row * all.width[k] + i] = *numbers++;
    state->result->row_numbers[row] = number;
}

void store_row(reader *state) {
    reserve_rows(state, 1);
    put_row(state, state->result->rows++, state->numbers, state->number);
}

static bool take_usable_row(const reader *state, cursor *place, double *numbers) {
    const char *nodata = state->found.request->nodata;
    const char *start = place->at;
    if (!take_plain_row(place, &state->found, state->slots, numbers))
        return false;
    for (size_t i = 2; nodata && i < state->chosen.count; i++)
        if (is_nodata(numbers[i], nodata)) {
            place->at = start;
            place->line--;
            return false;
        }
    return true;
}

static bool may_be_plain(const reader *state) {
    return state->slots && !state->left_out.footers.count;
}

void take_plain_rows(reader *state, cursor *place) {
    while (may_be_plain(state) && state->result->rows < TOCHER_MAX_ROWS &&
           take_usable_row(state, place, state->numbers)) {
        state->number = state->found.request->row_word ? state->number + 1 : place->line - 1;
        store_row(state);
    }
}

/* Whole lines. A plain row is one line, so their count says where the next stretch's rows go. */
typedef struct stretch {
    const char *start;
    cursor place;
    size_t first_row, lines, taken;
} stretch;

typedef struct window {
    const reader *state;
    stretch parts[STRETCHES];
    atomic_size_t next;
} window;

typedef struct worker {
    window *shared;
    double *numbers;
    pthread_t thread;
    bool has_thread;
} worker;

static void *take_stretches(void *argument) {
    const worker *self = argument;
    window *shared = self->shared;
    const reader *state = shared->state;
    for (size_t k; (k = atomic_fetch_add(&shared->next, 1)) < STRETCHES;) {
        stretch part = shared->parts[k];
        while (part.taken < part.lines && take_usable_row(state, &part.place, self->numbers))
            put_row(state, part.first_row + part.taken++, self->numbers, part.place.line - 1);
        shared->parts[k] = part;
        if (part.taken < part.lines)
            atomic_store(&shared->next, STRETCHES);
    }
    return NULL;
}

/* In blocks whose counts fit a byte, which compilers turn into vector code. */
static size_t count_lines(const char *text, size_t size) {
    enum { BLOCK = 192 };
    size_t lines = 0;
    for (; size >= BLOCK; size -= BLOCK, text += BLOCK) {
        unsigned char some = 0;
        for (size_t i = 0; i < BLOCK; i++)
            some += text[i] == '\n';
        lines += some;
    }
    for (size_t i = 0; i < size; i++)
        lines += text[i] == '\n';
    return lines;
}

static size_t thread_count(const table_request *request, size_t size) {
    long threads = request->threads ? request->threads : sysconf(_SC_NPROCESSORS_ONLN);
    size_t count = threads < 1 ? 1 : threads < MOST_THREADS ? (size_t)threads : MOST_THREADS;
    return count < size / LEAST_SHARE ? count : size / LEAST_SHARE;
}

/* Returns the number of lines. */
static size_t cut_window(window *whole, cursor place) {
    size_t lines = 0;
    for (size_t k = 0; k < STRETCHES; k++) {
        const char *stop = place.at + (size_t)(place.end - place.at) / (STRETCHES - k);
        const char *line_end = memchr(stop, '\n', (size_t)(place.end - stop));
        stop = line_end ? line_end + 1 : place.end;
        size_t count = count_lines(place.at, (size_t)(stop - place.at));
        whole->parts[k] = (stretch){place.at, place, whole->state->result->rows + lines, count, 0};
        place.at = stop;
        place.line += (int64_t)count;
        lines += count;
    }
    return lines;
}

static void run_workers(window *shared, size_t count) {
    worker workers[MOST_THREADS];
    size_t room = shared->state->chosen.count + CACHE_LINE / sizeof(double);
    for (size_t k = 0; k < count; k++) {
        worker *each = &workers[k];
        *each = (worker){.shared = shared, .numbers = allocate(room, sizeof(double))};
        each->has_thread = k > 0 && !pthread_create(&each->thread, NULL, take_stretches, each);
    }
    take_stretches(&workers[0]);
    for (size_t k = 0; k < count; k++) {
        if (workers[k].has_thread)
            pthread_join(workers[k].thread, NULL);
        free(workers[k].numbers);
    }
}

void take_plain_window(reader *state, cursor *place) {
    size_t size = (size_t)(place->end - place->at);
    size_t threads = thread_count(state->found.request, size);
    if (threads < 2 || !may_be_plain(state) || state->found.request->row_word)
        return;
    window whole = {.state = state};
    size_t lines = cut_window(&whole, *place);
    /* Lines too short to be rows must not have memory set aside for them. */
    if (lines > size / (2 * state->chosen.count) || state->result->rows + lines > TOCHER_MAX_ROWS)
        return;
    /* The first window foretells a file's rows, so that the arrays need not move at once. */
    size_t windows = state->capacity ? 1 : state->in->file_size / size + 1;
    reserve_rows(state, lines * (windows < 16 ? windows : 16));
    run_workers(&whole, threads);
    /* After a row that needs judgement, the later stretches may have begun inside a quoted cell,
     * and their rows lie in the wrong places. */
    for (size_t k = 0; k < STRETCHES && whole.parts[k].start == place->at; k++) {
        *place = whole.parts[k].place;
        state->result->rows += whole.parts[k].taken;
    }
}
