#include "crs.h"

#include "libraries.h"
#include "number.h"

#include <math.h>
#include <string.h>

#ifndef HAVE_GDAL

int check_crs(const char *crs) {
    (void)crs;
    return DONE;
}

bool same_crs(const char *one, const char *other) { return strcmp(one, other) == 0; }

bool is_geographic(const char *crs) { return same_crs(crs, "EPSG:4326"); }

phrase crs_name(const char *crs) { return excerpt(crs); }

int project_points(const table *data, const char *name, const char *from, const char *to,
                   double *points) { // NOLINT(readability-non-const-parameter)
    (void)data, (void)name, (void)from, (void)to, (void)points;
    return load_gdal("projecting");
}

#else

enum { BATCH = 1024 };

static OGRSpatialReferenceH parse(const char *text) {
    OGRSpatialReferenceH crs = NULL;
    if (!load_gdal("a coordinate system"))
        (void)gdal_crs(text, &crs);
    return crs;
}

static void release(OGRSpatialReferenceH crs) {
    if (crs)
        GDAL(OSRRelease)(crs);
}

int check_crs(const char *crs) {
    int status = load_gdal("a coordinate system");
    OGRSpatialReferenceH parsed = NULL;
    if (!status)
        status = gdal_crs(crs, &parsed);
    release(parsed);
    return status;
}

bool same_crs(const char *one, const char *other) {
    if (strcmp(one, other) == 0)
        return true;
    const char *options[] = {"CRITERION=EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS",
                             "IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES", NULL};
    OGRSpatialReferenceH first = parse(one), second = parse(other);
    bool same = first && second && GDAL(OSRIsSameEx)(first, second, options);
    release(first);
    release(second);
    return same;
}

bool is_geographic(const char *crs) {
    OGRSpatialReferenceH parsed = parse(crs);
    bool geographic = parsed && GDAL(OSRIsGeographic)(parsed);
    release(parsed);
    return geographic;
}

phrase crs_name(const char *crs) {
    OGRSpatialReferenceH parsed = parse(crs);
    const char *own = parsed ? GDAL(OSRGetName)(parsed) : NULL;
    phrase name = excerpt(own && strcmp(own, "unknown") != 0 ? own : crs);
    release(parsed);
    return name;
}

/* Returns how many points it moved before the first that has no image. */
static size_t project_batch(OGRCoordinateTransformationH change, double *points, size_t count) {
    double x[BATCH], y[BATCH];
    int moved[BATCH], used = 0;
    for (size_t i = 0; i < count; i++)
        if (!isnan(points[2 * i] + points[2 * i + 1])) {
            x[used] = points[2 * i];
            y[used++] = points[2 * i + 1];
        }
    if (used)
        (void)GDAL(OCTTransformEx)(change, used, x, y, NULL, moved);
    for (size_t i = 0, next = 0; i < count && next < (size_t)used; i++) {
        if (isnan(points[2 * i] + points[2 * i + 1]))
            continue;
        if (!moved[next] || !isfinite(x[next] + y[next]))
            return i;
        points[2 * i] = x[next];
        points[2 * i + 1] = y[next++];
    }
    return count;
}

static int project_all(OGRCoordinateTransformationH change, const table *data, const char *name,
                       const char *from, double *points) {
    for (size_t start = 0; start < data->rows; start += BATCH) {
        size_t count = data->rows - start < BATCH ? data->rows - start : BATCH;
        size_t row = start + project_batch(change, points + 2 * start, count);
        if (row < start + count)
            return fail("%s: %s %lld, at (%s, %s), cannot be projected; are the points in %s, "
                        "with x east and y north?",
                        name, data->row_word, (long long)data->row_numbers[row],
                        number_text(points[2 * row]).text, number_text(points[2 * row + 1]).text,
                        crs_name(from).text);
        show_progress("projecting", (double)row / (double)data->rows);
    }
    return DONE;
}

int project_points(const table *data, const char *name, const char *from, const char *to,
                   double *points) {
    OGRSpatialReferenceH before = parse(from), after = parse(to);
    int status = before && after ? DONE : FAILED;
    OGRCoordinateTransformationH change =
        status ? NULL : GDAL(OCTNewCoordinateTransformation)(before, after);
    if (change) {
        status = project_all(change, data, name, from, points);
        GDAL(OCTDestroyCoordinateTransformation)(change);
        (void)gdal_failure();
    } else if (!status) {
        status = gdal_fail("cannot project from %s to %s", crs_name(from).text, crs_name(to).text);
    }
    release(before);
    release(after);
    return status;
}

#endif
