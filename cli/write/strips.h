/* A grid, made a few rows at a time so that memory does not grow with it, and its formats. */
#ifndef CLI_WRITE_STRIPS_H
#define CLI_WRITE_STRIPS_H

#include "input.h"
#include "output.h"
#include "write/layout.h"

typedef struct grid_job {
    const input *data;
    grid_layout layout;
    tocher_field field;
    const char *crs; /* NULL if unknown */
    /* Set by make_strips. */
    double least, greatest;
    size_t empty; /* values that are NaN */
} grid_job;

typedef struct strip {
    size_t first_row, rows; /* counted from the north */
    double *values;         /* [rows][across][columns], the writer's to change */
} strip;

/* Hands each strip in turn to `put`, unless that is NULL. */
int make_strips(grid_job *job, int (*put)(void *target, const grid_job *job, const strip *rows),
                void *target);

/* The name of a column's band, in new memory: "rain", or "rain_slope". */
char *band_name(const grid_job *job, size_t column);

int write_grid_csv(grid_job *job, output *out);

#ifdef HAVE_GDAL
/* These need load_gdal first. */
int write_geotiff(grid_job *job, output *out);
int write_netcdf(grid_job *job, output *out);
int write_esri_ascii(grid_job *job, output *out);

/* The layout of an existing raster, and its CRS in new memory or NULL. */
int layout_from_raster(const char *path, grid_layout *layout, char **crs);
#endif

#endif
