#include "libraries.h"

#include "text.h"

#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#ifndef HAVE_GDAL
#define GDAL_FOLDER NULL
#define GDAL_FILE NULL
#endif
#ifndef HAVE_CAIRO
#define CAIRO_FOLDER NULL
#define CAIRO_FILE NULL
#endif

typedef struct library {
    const char *name, *package, *folder, *file;
    void *handle;
} library;

static library gdal = {"GDAL", "libgdal-dev", GDAL_FOLDER, GDAL_FILE, NULL};
static library cairo = {"Cairo", "libcairo2-dev", CAIRO_FOLDER, CAIRO_FILE, NULL};

static int load(library *wanted, const char *purpose) {
    if (!wanted->file)
        return fail("%s needs %s, which this build lacks; install it (%s on Debian and Ubuntu) "
                    "and build again",
                    purpose, wanted->name, wanted->package);
    char *path = new_text("%s/%s", wanted->folder, wanted->file);
    wanted->handle = dlopen(path, RTLD_LAZY);
    free(path);
    if (!wanted->handle)
        wanted->handle = dlopen(wanted->file, RTLD_LAZY);
    if (!wanted->handle)
        return fail("%s needs %s (%s on Debian and Ubuntu): %s", purpose, wanted->name,
                    wanted->package, dlerror());
    return DONE;
}

static void *find(const library *source, const char *name) {
    void *address = source->handle ? dlsym(source->handle, name) : NULL;
    if (!address)
        exit(fail("the %s that is installed lacks %s", source->name, name));
    return address;
}

void *gdal_symbol(const char *name) { return find(&gdal, name); }
void *cairo_symbol(const char *name) { return find(&cairo, name); }

int load_cairo(const char *purpose) { return cairo.handle ? DONE : load(&cairo, purpose); }

#ifndef HAVE_GDAL

int load_gdal(const char *purpose) { return load(&gdal, purpose); }

#else

#include "offline.h"

static char failure[256];
static bool has_failed;

static void keep_message(CPLErr level, CPLErrorNum number, const char *message) {
    (void)number;
    if (level == CE_Warning)
        warning("GDAL: %.200s", message);
    if (level < CE_Failure || has_failed)
        return;
    (void)snprintf(failure, sizeof failure, "%s", message);
    has_failed = true;
}

int load_gdal(const char *purpose) {
    if (gdal.handle)
        return DONE;
    int status = load(&gdal, purpose);
    if (status)
        return status;
    GDAL(CPLSetErrorHandler)(keep_message);
    GDAL(GDALAllRegister)();
    keep_gdal_offline();
    has_failed = false;
    return DONE;
}

const char *gdal_failure(void) {
    const char *message = has_failed ? failure : NULL;
    has_failed = false;
    return message;
}

int gdal_fail(const char *pattern, ...) {
    char context[512];
    va_list values;
    va_start(values, pattern);
    (void)vsnprintf(context, sizeof context, pattern, values);
    va_end(values);
    const char *cause = gdal_failure();
    return fail("%s: %s", context, cause ? cause : "GDAL gives no reason");
}

int gdal_open(const char *path, unsigned kind, GDALDatasetH *dataset) {
    /* An absolute path that exists cannot be taken for an address or a connection string. */
    char absolute[PATH_MAX];
    *dataset = NULL;
    if (!realpath(path, absolute))
        return fail("cannot read %.300s: %s", path, strerror(errno));
    const char *name = path[0] == '/' ? "" : "./";
    char *local = has_extension(path, ".zip") ? new_text("/vsizip/{%s}", absolute)
                                              : new_text("%s%s", name, path);
    *dataset = GDAL(GDALOpenEx)(local, kind | GDAL_OF_VERBOSE_ERROR, NULL, NULL, NULL);
    free(local);
    if (!*dataset)
        return gdal_fail("cannot read %.300s", path);
    has_failed = false;
    return DONE;
}

int gdal_crs(const char *text, OGRSpatialReferenceH *crs) {
    *crs = GDAL(OSRNewSpatialReference)(NULL);
    if (GDAL(OSRSetFromUserInput)(*crs, text) == OGRERR_NONE) {
        GDAL(OSRSetAxisMappingStrategy)(*crs, OAMS_TRADITIONAL_GIS_ORDER);
        return DONE;
    }
    GDAL(OSRRelease)(*crs);
    *crs = NULL;
    has_failed = false;
    return misuse("%s is not a coordinate system that GDAL knows; write it like EPSG:4326",
                  excerpt(text).text);
}

#endif
