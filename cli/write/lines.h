/* Contour lines in the formats of GIS programs: one feature a line, with its level and column. */
#ifndef CLI_WRITE_LINES_H
#define CLI_WRITE_LINES_H

#include "output.h"
#include "write/levels.h"

typedef struct line_job {
    const input *data;
    size_t column;
    level_list levels;
    double tolerance;
    output *out;
    size_t lines, vertices; /* written so far */
} line_job;

int write_geojson(line_job *job);

#ifdef HAVE_GDAL
int write_geopackage(line_job *job); /* needs load_gdal first */
#endif

#endif
