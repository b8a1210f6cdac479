/* GDAL and Cairo, loaded when a job needs them. After load_gdal has succeeded, any function of
 * its C API can be called, type-checked, as GDAL(GDALClose)(dataset); likewise
 * CAIRO(cairo_fill)(context). Such code goes inside #ifdef HAVE_GDAL or HAVE_CAIRO. */
#ifndef CLI_LIBRARIES_H
#define CLI_LIBRARIES_H

#include "report.h"

/* These exist in every build, and without the library fail with "<purpose> needs ...", naming the
 * package. GDAL comes with its drivers registered, its messages kept back and no network. */
int load_gdal(const char *purpose);
int load_cairo(const char *purpose);

void *gdal_symbol(const char *name);
void *cairo_symbol(const char *name);

#define ON_DEMAND(find, name)                                                                      \
    (__extension__({                                                                               \
        static void *address_;                                                                     \
        (__typeof__(&(name)))(address_ ? address_ : (address_ = find(#name)));                     \
    }))

#ifdef HAVE_CAIRO
#define CAIRO(name) ON_DEMAND(cairo_symbol, name)
#endif

#ifdef HAVE_GDAL
#include <gdal.h>
#include <ogr_srs_api.h>

#define GDAL(name) ON_DEMAND(gdal_symbol, name)

/* The first failure that GDAL has reported since the last call of this, or NULL. Some show only
 * here, such as a full disk under GDALClose. */
const char *gdal_failure(void);

/* Prints the message, a colon and that failure, and returns FAILED. */
PRINTF_LIKE(1) int gdal_fail(const char *pattern, ...);

/* Opens a local file to read, as GDAL_OF_RASTER or GDAL_OF_VECTOR. */
int gdal_open(const char *path, unsigned kind, GDALDatasetH *dataset);

/* From "EPSG:4326", WKT or a PROJ string, with x east and y north. Free it with OSRRelease. */
int gdal_crs(const char *text, OGRSpatialReferenceH *crs);
#endif

#endif
