/* A file of points, read as the reading flags say: text by our reader, the rest through GDAL. */
#ifndef CLI_POINTS_H
#define CLI_POINTS_H

#include "read/table.h"
#include "verb.h"

typedef struct point_file {
    const char *path;
    const char *name; /* for messages */
    const char *layer, *crs;
    table_request request; /* the caller may add to it before reading */
    source in;
    bool is_folder;
} point_file;

/* Takes the reading flags that start with `prefix` ("", "at-"), and looks at the start of the file.
 * Close it whatever the status. */
int points_open(const arguments *given, const char *prefix, const char *path, point_file *file);

bool holds_surface(const point_file *file);

/* Free the table whatever the status. */
int points_read(point_file *file, table *result);

void points_close(point_file *file);

#endif
