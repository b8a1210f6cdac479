/* Exit statuses, and everything that goes to standard error. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

#include <tocher.h>

#define PRINTF_LIKE(pattern) __attribute__((format(printf, pattern, (pattern) + 1)))

/* A function that returns an int status gives one of these, and has already said why. */
enum { DONE = 0, FAILED = 1 /* bad data or I/O */, MISUSED = 2 /* bad usage */ };

/* Messages take no final newline. Control characters in them are escaped. */
PRINTF_LIKE(1) void print_error(const char *pattern, ...);
PRINTF_LIKE(1) void warning(const char *pattern, ...); /* a repeat is not printed */
PRINTF_LIKE(1) void note(const char *pattern, ...);    /* the summary, which --quiet hides */

#define fail(...) (print_error(__VA_ARGS__), FAILED)
#define misuse(...) (print_error(__VA_ARGS__), MISUSED)

void set_quiet(bool quiet);

/* Draws a bar if standard error is a terminal and the work is long. `done` runs from 0 to 1. */
void show_progress(const char *stage, double done);
void hide_progress(void);

/* Makes a call report through the functions above. */
void report_through(tocher_call *call);

/* The exit status for what the library returned, after printing the message of a failure. */
int library_status(const tocher_call *call, tocher_status status);

/* These end the program with a message if memory runs out. `allocate` gives zeros. */
__attribute__((returns_nonnull)) void *allocate(size_t count, size_t size);
__attribute__((returns_nonnull)) void *reallocate(void *memory, size_t count, size_t size);
__attribute__((returns_nonnull)) PRINTF_LIKE(1) char *new_text(const char *pattern, ...);

#endif
