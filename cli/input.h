/* From a verb's input and its reading and fitting flags to a surface. */
#ifndef CLI_INPUT_H
#define CLI_INPUT_H

#include "verb.h"

typedef struct input {
    tocher_call call; /* for further calls: --threads, progress, warnings, wording */
    /* Fitted, or loaded. Its mesh has the measured positions, and there it has their values. */
    tocher_surface *surface;
    const char *path; /* for titles and messages; "standard input" for - */
    const char *x_name, *y_name;
    size_t columns;
    char **names;     /* of the value columns: "z", "z2", ... where the file has none */
    const char *crs;  /* of the surface, as gdal_crs takes it; NULL if unknown */
    char *source_crs; /* of the table, if --to-crs was given */
} input;

/* Reads and fits, or loads, and prints the summary and any advice. Close it whatever the status. */
int input_open(const arguments *given, input *data);
void input_close(input *data);

#endif
