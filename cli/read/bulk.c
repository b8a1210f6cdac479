#include "bulk.h"

#include "plain.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_STRETCHES = 8, LEAST_STRETCH = WINDOW_SIZE / 16, CACHE_LINE = 128 };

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

static void reserve_rows(reader *state, size_t more) {
    table *result = state->result;
    if (result->rows + more <= state->capacity)
        return;
    state->capacity = result->rows + result->rows / 2 + more + 16;
    result->row_numbers = reallocate(result->row_numbers, state->capacity, sizeof(int64_t));
    arrays all = arrays_of(state);
    for (int k = 0; k < ARRAYS; k++)
        if (all.width[k])
            *all.start[k] =
                reallocate(*all.start[k], state->capacity, all.width[k] * sizeof(double));
}

static void put_row(const reader *state, size_t row, const double *numbers, int64_t number) {
    arrays all = arrays_of(state);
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
    cursor next = *place;
    if (!take_plain_row(&next, &state->found, state->slots, numbers))
        return false;
    for (size_t i = 2; nodata && i < state->chosen.count; i++)
        if (is_nodata(numbers[i], nodata))
            return false;
    *place = next;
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
    const reader *state;
    cursor place;
    size_t first_row, lines, taken;
    double *numbers;
    pthread_t thread;
    bool has_thread;
} stretch;

static void *take_stretch(void *argument) {
    stretch *part = argument;
    cursor place = part->place;
    size_t taken = 0;
    for (; taken < part->lines && take_usable_row(part->state, &place, part->numbers); taken++)
        put_row(part->state, part->first_row + taken, part->numbers, place.line - 1);
    part->place = place;
    part->taken = taken;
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

static size_t stretch_count(const table_request *request, size_t size) {
    long threads = request->threads ? request->threads : sysconf(_SC_NPROCESSORS_ONLN);
    size_t count = threads < 1 ? 1 : threads < MOST_STRETCHES ? (size_t)threads : MOST_STRETCHES;
    return count < size / LEAST_STRETCH ? count : size / LEAST_STRETCH;
}

/* Returns the number of lines. */
static size_t cut_window(const reader *state, cursor place, stretch *parts, size_t count) {
    size_t lines = 0;
    for (size_t k = 0; k < count; k++) {
        const char *stop = place.at + (size_t)(place.end - place.at) / (count - k);
        const char *line_end = memchr(stop, '\n', (size_t)(place.end - stop));
        stop = line_end ? line_end + 1 : place.end;
        parts[k] = (stretch){.state = state,
                             .place = place,
                             .first_row = state->result->rows + lines,
                             .lines = count_lines(place.at, (size_t)(stop - place.at))};
        place.at = stop;
        place.line += (int64_t)parts[k].lines;
        lines += parts[k].lines;
    }
    return lines;
}

void take_plain_window(reader *state, cursor *place) {
    size_t size = (size_t)(place->end - place->at);
    size_t count = stretch_count(state->found.request, size);
    if (count < 2 || !may_be_plain(state) || state->found.request->row_word)
        return;
    stretch parts[MOST_STRETCHES];
    size_t lines = cut_window(state, *place, parts, count), width = state->chosen.count;
    /* Lines too short to be rows must not have memory set aside for them. */
    if (lines > size / (2 * width) || state->result->rows + lines > TOCHER_MAX_ROWS)
        return;
    reserve_rows(state, lines);
    for (size_t k = count; k-- > 0;) {
        stretch *part = &parts[k];
        part->numbers = allocate(width + CACHE_LINE / sizeof(double), sizeof(double));
        part->has_thread = k > 0 && pthread_create(&part->thread, NULL, take_stretch, part) == 0;
        if (!part->has_thread)
            take_stretch(part);
    }
    /* After a row that needs judgement, the later stretches may have begun inside a quoted cell,
     * and their rows lie in the wrong places. */
    bool unbroken = true;
    for (stretch *part = parts; part < parts + count; part++) {
        if (part->has_thread)
            pthread_join(part->thread, NULL);
        free(part->numbers);
        if (unbroken) {
            *place = part->place;
            state->result->rows += part->taken;
        }
        unbroken = unbroken && part->taken == part->lines;
    }
}
