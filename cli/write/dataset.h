/* What the writers that go through GDAL share. */
#ifndef CLI_WRITE_DATASET_H
#define CLI_WRITE_DATASET_H

#include "libraries.h"
#include "output.h"

#ifdef HAVE_GDAL

/* NULL, after saying why, if this GDAL lacks the driver. */
GDALDriverH find_driver(const char *name);

/* Says why GDAL could not write, and returns FAILED. */
int write_failure(const output *out);

/* Closing writes what was held back, so it can be what fails. Returns the final status. */
int close_dataset(GDALDatasetH dataset, const output *out, int status);

#endif

#endif
