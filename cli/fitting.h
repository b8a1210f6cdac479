/* The steps from a verb's input to a mesh with its values and the options to fit them. */
#ifndef CLI_FITTING_H
#define CLI_FITTING_H

#include "points.h"

typedef struct fitting {
    const arguments *given;
    tocher_call call;
    tocher_mesh_options mesh_options;
    tocher_fit_options options;
    point_file file;
    table data;       /* its points are freed once they are in the mesh */
    char *source_crs; /* of the file, if --to-crs has moved the points out of it */
    tocher_mesh *mesh;
} fitting;

/* Takes the flags and opens the input. Close it whatever the status. */
int fitting_open(const arguments *given, fitting *job);

/* For an input that holds a surface. Fitting and reading flags are refused, but for those in
 * `allowed`, a NULL-ended list. */
int fitting_load(fitting *job, const char *const *allowed, tocher_surface **surface);

/* Refuses options that no single fit can honour, so that this comes before a long read. */
int fitting_check(fitting *job);

/* For an input that holds points: reads, projects and triangulates. */
int fitting_read(fitting *job);

void fitting_close(fitting *job);

/* The name of a surface's column, in new memory: "z", "z2", ... if it was saved without. */
char *column_name(const tocher_surface *surface, size_t column);

#endif
