/* Results that appear whole or not at all.
 *
 *     output out;
 *     int status = output_open(&out, flag_text(given, "output"));
 *     if (!status)
 *         status = write_to(output_stream(&out));      or hand output_path(&out) to a library
 *     return output_close(&out, status);
 *
 * A file is made in a hidden folder beside its target, and moved out with any side files once it
 * is whole. A failure, an exit or a signal removes the folder. Open the output before the long
 * work, so that a bad path is refused at once. One output is open at a time. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include "report.h"

#include <stdio.h>

typedef struct output {
    const char *name; /* for messages */
    char *target;     /* the file to replace, past any links; NULL for a device or pipe */
    char *draft;      /* where it is being made */
    FILE *stream;     /* what output_stream gives */
} output;

/* NULL or "-" is standard output. */
int output_open(output *out, const char *path);

/* Use one of these two. The path is absolute, ends in the name that was asked for, and does not
 * exist yet; for a device or a pipe, the finished file is copied there. */
FILE *output_stream(output *out);
const char *output_path(output *out);

/* Fails if a write to the stream has failed. Long loops call it, so as to stop early. */
int output_check(output *out);

/* Puts the result in place if `status` is DONE, or else discards it. Returns the final status. */
int output_close(output *out, int status);

/* For main: no output may replace this file, and a closed pipe ends the program quietly. */
void protect_input(const char *path);
void prepare_outputs(void);

#endif
