#include "report.h"

#include "text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { MESSAGE_SIZE = 2048, REMEMBERED_WARNINGS = 64, BAR_WIDTH = 30 };

static bool is_quiet, bar_is_shown;

void set_quiet(bool quiet) { is_quiet = quiet; }

static void print_line(const char *label, const char *message) {
    char shown[4 * MESSAGE_SIZE];
    escape_controls(shown, sizeof shown, message, strlen(message));
    hide_progress();
    (void)fprintf(stderr, "%s%s\n", label, shown);
}

#define COMPOSE(message, pattern)                                                                  \
    char message[MESSAGE_SIZE];                                                                    \
    va_list values;                                                                                \
    va_start(values, pattern);                                                                     \
    (void)vsnprintf(message, sizeof(message), pattern, values);                                    \
    va_end(values)

void print_error(const char *pattern, ...) {
    COMPOSE(message, pattern);
    print_line("tocher: error: ", message);
}

static bool is_repeat(const char *message) {
    static uint64_t hashes[REMEMBERED_WARNINGS];
    static size_t count;
    uint64_t hash = 0xcbf29ce484222325U; /* FNV-1a */
    for (; *message; message++)
        hash = (hash ^ (unsigned char)*message) * 0x100000001b3U;
    for (size_t i = 0; i < REMEMBERED_WARNINGS; i++)
        if (hashes[i] == hash)
            return true;
    hashes[count++ % REMEMBERED_WARNINGS] = hash;
    return false;
}

void warning(const char *pattern, ...) {
    COMPOSE(message, pattern);
    if (!is_repeat(message))
        print_line("tocher: warning: ", message);
}

void note(const char *pattern, ...) {
    if (is_quiet)
        return;
    COMPOSE(message, pattern);
    print_line("", message);
}

void show_progress(const char *stage, double done) {
    static double next_time;
    static bool on_terminal;
    if (is_quiet || (next_time > 0 && !on_terminal))
        return;
    struct timespec moment;
    (void)clock_gettime(CLOCK_MONOTONIC, &moment);
    double now = (double)moment.tv_sec + 1e-9 * (double)moment.tv_nsec;
    if (next_time == 0) {
        on_terminal = isatty(STDERR_FILENO);
        next_time = now + 0.5;
    }
    if (now < next_time)
        return;
    next_time = now + 0.1;
    done = done > 1 ? 1 : done > 0 ? done : 0;
    char bar[BAR_WIDTH + 1] = "";
    memset(bar, '#', (size_t)(done * BAR_WIDTH));
    (void)fprintf(stderr, "\r[%-*s] %3.0f%% %.40s\033[K", BAR_WIDTH, bar, 100 * done, stage);
    bar_is_shown = true;
}

void hide_progress(void) {
    if (bar_is_shown)
        (void)fputs("\r\033[K", stderr);
    bar_is_shown = false;
}

static bool on_progress(void *user, const char *stage, double done) {
    (void)user;
    show_progress(stage, done);
    return true;
}

static void on_warning(void *user, const char *message) {
    (void)user;
    warning("%s", message);
}

void report_through(tocher_call *call) {
    call->wording = TOCHER_FLAGS;
    call->progress = on_progress;
    call->warning = on_warning;
}

int library_status(const tocher_call *call, tocher_status status) {
    hide_progress();
    if (status == TOCHER_OK)
        return DONE;
    print_error("%s", call->message);
    return status == TOCHER_BAD_OPTION ? MISUSED : FAILED;
}

static void *granted(void *memory) {
    if (!memory)
        exit(fail("out of memory"));
    return memory;
}

void *allocate(size_t count, size_t size) { return granted(calloc(count ? count : 1, size)); }

void *reallocate(void *memory, size_t count, size_t size) {
    size_t bytes;
    bool overflows = __builtin_mul_overflow(count, size, &bytes);
    return granted(overflows ? NULL : realloc(memory, bytes ? bytes : 1));
}

char *new_text(const char *pattern, ...) {
    char *text;
    va_list values;
    va_start(values, pattern);
    int length = vasprintf(&text, pattern, values);
    va_end(values);
    return granted(length < 0 ? NULL : text);
}
