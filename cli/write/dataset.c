#include "write/dataset.h"

#ifdef HAVE_GDAL

#include <errno.h>
#include <string.h>

GDALDriverH find_driver(const char *name) {
    GDALDriverH driver = GDAL(GDALGetDriverByName)(name);
    if (!driver)
        print_error("the GDAL that is installed cannot write %s", name);
    return driver;
}

/* The libraries under GDAL tell of a full disk in their own terms, or not at all. */
static int report(const output *out, const char *failure) {
    bool full = errno == ENOSPC || errno == EDQUOT || errno == EFBIG;
    const char *cause = full ? strerror(errno) : failure ? failure : "GDAL gives no reason";
    return fail("cannot write %.300s: %.*s", out->name, (int)strcspn(cause, "\n"), cause);
}

int write_failure(const output *out) { return report(out, gdal_failure()); }

int close_dataset(GDALDatasetH dataset, const output *out, int status) {
    GDAL(GDALClose)(dataset);
    const char *failure = gdal_failure();
    return status || !failure ? status : report(out, failure);
}

#endif
