/* What the writers that go through GDAL share. */
#ifndef CLI_WRITE_DATASET_H
#define CLI_WRITE_DATASET_H

#include "libraries.h"
#include "output.h"

#ifdef HAVE_GDAL

/* NULL, after saying why, if this GDAL lacks the driver. */
static inline GDALDriverH find_driver(const char *name) {
    GDALDriverH driver = GDAL(GDALGetDriverByName)(name);
    if (!driver)
        print_error("the GDAL that is installed cannot write %s", name);
    return driver;
}

/* Closing writes what was held back, so it can be what fails. Returns the final status. */
static inline int close_dataset(GDALDatasetH dataset, const output *out, int status) {
    GDAL(GDALClose)(dataset);
    const char *failure = gdal_failure();
    return status || !failure ? status : fail("cannot write %.300s: %s", out->name, failure);
}

#endif

#endif
