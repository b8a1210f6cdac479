/* The layer is written out as text for the table reader, so that columns are chosen, and missing
 * values and faults reported, in one way for every format. */
#include "layer.h"

#include "libraries.h"

#ifndef HAVE_GDAL

int read_layer(const char *path, const char *name, source *in, const char *wanted,
               const table_request *request, table *result) {
    (void)path, (void)in, (void)wanted, (void)request, (void)result;
    print_error("%.300s is not a table of text", name);
    return load_gdal("reading it");
}

#else

#include "number.h"

#include <cpl_conv.h>
#include <errno.h>
#include <math.h>
#include <ogr_api.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

typedef struct transcript {
    const char *name;
    OGRLayerH layer;
    FILE *file;
    table_request request;
    bool is_sheet;
    int first_field, fields;
} transcript;

/* ---- Choosing the layer --------------------------------------------------------------------- */

static bool may_hold_points(OGRLayerH layer, bool sheets) {
    OGRwkbGeometryType type = GDAL(OGR_GT_Flatten)(GDAL(OGR_L_GetGeomType)(layer));
    return (sheets || type == wkbPoint || type == wkbMultiPoint || type == wkbUnknown) &&
           GDAL(OGR_L_GetFeatureCount)(layer, 1) != 0;
}

static int choose_layer(GDALDatasetH dataset, const char *wanted, transcript *text) {
    int count = GDAL(GDALDatasetGetLayerCount)(dataset), found = 0;
    suggestion search = {.word = wanted ? wanted : ""};
    char list[512] = "";
    for (int i = 0, used = 0; i < count; i++) {
        OGRLayerH layer = GDAL(GDALDatasetGetLayer)(dataset, i);
        const char *name = GDAL(OGR_L_GetName)(layer);
        if (wanted ? strcasecmp(name, wanted) == 0
                   : count == 1 || may_hold_points(layer, text->is_sheet)) {
            text->layer = layer;
            found++;
        }
        consider(&search, name);
        if (i <= 6)
            used += snprintf(list + used, sizeof list - (size_t)used, i ? ", %s" : "%s",
                             i < 6 ? excerpt(name).text : "...");
    }
    if (found == 1 && count > 1)
        note("%s: reading the layer %s", text->name,
             excerpt(GDAL(OGR_L_GetName)(text->layer)).text);
    if (found == 1)
        return DONE;
    if (count == 0)
        return fail("%s has no layer of points", text->name);
    if (wanted)
        return fail("%s has no layer %s among its %d (%s)%s", text->name, excerpt(wanted).text,
                    count, list, did_you_mean(&search, "").text);
    return fail("%s has %d layers (%s); choose one with --%slayer", text->name, count, list,
                text->request.flag_prefix);
}

/* ---- Writing it out ------------------------------------------------------------------------- */

static void put_quoted(FILE *file, const char *cell) {
    (void)fputc('"', file);
    for (; *cell; cell++) {
        if (*cell == '"')
            (void)fputc('"', file);
        (void)fputc(*cell, file);
    }
    (void)fputc('"', file);
}

/* 1.234 gets a fourth decimal, so that nobody can take it for thousands. */
static void put_plain_number(const transcript *text, double number) {
    phrase digits = number_text(number);
    char *mark = strchr(digits.text, '.');
    bool unsure = mark && strspn(mark + 1, "0123456789") == 3 && !text->request.decimal;
    if (mark && text->request.decimal)
        *mark = text->request.decimal;
    int length = (int)strcspn(digits.text, "e");
    (void)fprintf(text->file, "%.*s%s%s", length, digits.text, unsure ? "0" : "",
                  digits.text + length);
}

static void put_field(const transcript *text, OGRFeatureH feature, int index) {
    if (!GDAL(OGR_F_IsFieldSetAndNotNull)(feature, index))
        return;
    if (GDAL(OGR_Fld_GetType)(GDAL(OGR_F_GetFieldDefnRef)(feature, index)) == OFTReal) {
        put_plain_number(text, GDAL(OGR_F_GetFieldAsDouble)(feature, index));
        return;
    }
    const char *cell = GDAL(OGR_F_GetFieldAsString)(feature, index);
    double number;
    if (text->is_sheet && strchr(cell, '.') && parse_number(cell, &number))
        put_plain_number(text, number);
    else if (!cell[strspn(cell, "-0123456789")] || (text->is_sheet && cell[0] == '#'))
        (void)fputs(strpbrk(cell, "\t\r\n") ? "#" : cell, text->file);
    else
        put_quoted(text->file, cell);
}

/* A feature without a point has missing coordinates. */
static void put_row(const transcript *text, OGRFeatureH feature, OGRGeometryH point) {
    double x = NAN, y = NAN, z = NAN;
    if (point && !GDAL(OGR_G_IsEmpty)(point))
        GDAL(OGR_G_GetPoint)(point, 0, &x, &y, &z);
    if (text->request.has_geometry) {
        put_plain_number(text, x);
        (void)fputc('\t', text->file);
        put_plain_number(text, y);
    }
    for (int i = text->first_field; i < text->fields; i++) {
        if (i > text->first_field || text->request.has_geometry)
            (void)fputc('\t', text->file);
        put_field(text, feature, i);
    }
    if (text->request.has_heights) {
        (void)fputc('\t', text->file);
        put_plain_number(text, point && GDAL(OGR_G_Is3D)(point) ? z : NAN);
    }
    (void)fputc('\n', text->file);
}

static int put_feature(transcript *text, OGRFeatureH feature, long long number) {
    OGRGeometryH shape = GDAL(OGR_F_GetGeometryRef)(feature);
    OGRwkbGeometryType type =
        shape ? GDAL(OGR_GT_Flatten)(GDAL(OGR_G_GetGeometryType)(shape)) : wkbPoint;
    if (type != wkbPoint && type != wkbMultiPoint)
        return fail("%s: feature %lld is a %s, not a point; ogr2ogr can convert it", text->name,
                    number, GDAL(OGRGeometryTypeToName)(type));
    int parts = type == wkbMultiPoint ? GDAL(OGR_G_GetGeometryCount)(shape) : 0;
    if (parts == 0)
        put_row(text, feature, type == wkbPoint ? shape : NULL);
    for (int i = 0; i < parts; i++)
        put_row(text, feature, GDAL(OGR_G_GetGeometryRef)(shape, i));
    if (parts > 1)
        text->request.row_word = "point";
    return DONE;
}

static bool has_field(OGRFeatureDefnH fields, const char *name) {
    return GDAL(OGR_FD_GetFieldIndex)(fields, name) >= 0;
}

static void put_header(const transcript *text) {
    OGRFeatureDefnH fields = GDAL(OGR_L_GetLayerDefn)(text->layer);
    (void)fputs(text->request.has_geometry ? "x\ty" : "", text->file);
    for (int i = text->first_field; i < text->fields; i++) {
        if (i > text->first_field || text->request.has_geometry)
            (void)fputc('\t', text->file);
        put_quoted(text->file, GDAL(OGR_Fld_GetNameRef)(GDAL(OGR_FD_GetFieldDefn)(fields, i)));
    }
    if (text->request.has_heights)
        (void)fputs(has_field(fields, "z") ? "\tgeometry_z" : "\tz", text->file);
    (void)fputc('\n', text->file);
}

/* Many programs give every point a third coordinate of 0, which is no value. */
static bool has_heights(OGRLayerH layer) {
    OGRwkbGeometryType type = GDAL(OGR_L_GetGeomType)(layer);
    bool found = false, possible = type == wkbUnknown || GDAL(OGR_GT_HasZ)(type);
    while (possible && !found) {
        OGRFeatureH feature = GDAL(OGR_L_GetNextFeature)(layer);
        if (!feature)
            break;
        OGRGeometryH shape = GDAL(OGR_F_GetGeometryRef)(feature);
        OGREnvelope3D box;
        if (shape) {
            GDAL(OGR_G_GetEnvelope3D)(shape, &box);
            found = box.MinZ != 0 || box.MaxZ != 0;
        }
        GDAL(OGR_F_Destroy)(feature);
    }
    GDAL(OGR_L_ResetReading)(layer);
    return found;
}

static int put_layer(transcript *text) {
    table_request *request = &text->request;
    text->fields = GDAL(OGR_FD_GetFieldCount)(GDAL(OGR_L_GetLayerDefn)(text->layer));
    request->separator = '\t';
    request->has_geometry = GDAL(OGR_L_GetGeomType)(text->layer) != wkbNone;
    request->has_heights = request->has_geometry && has_heights(text->layer);
    request->row_word = request->has_geometry ? "feature" : "row";
    request->named_fields = !text->is_sheet;
    if (request->named_fields) {
        request->header = HAS_HEADER;
        put_header(text);
    }
    int status = DONE;
    for (long long number = 1; !status; number++) {
        OGRFeatureH feature = GDAL(OGR_L_GetNextFeature)(text->layer);
        if (!feature)
            break;
        status = put_feature(text, feature, number);
        GDAL(OGR_F_Destroy)(feature);
    }
    const char *cause = gdal_failure();
    if (!status && cause)
        return fail("cannot read all of %s: %s", text->name, cause);
    if (!status && (ferror(text->file) || fseek(text->file, 0, SEEK_SET)))
        return fail("cannot write a temporary file: %s", strerror(errno));
    return status;
}

/* ---- Reading it back ------------------------------------------------------------------------ */

/* GeoPackage marks an unknown system with these two. */
static char *crs_of(OGRLayerH layer) {
    OGRSpatialReferenceH crs = GDAL(OGR_L_GetSpatialRef)(layer);
    const char *name = crs ? GDAL(OSRGetName)(crs) : NULL;
    const char *options[] = {"FORMAT=WKT2_2018", "MULTILINE=NO", NULL};
    char *wkt = NULL, *copy = NULL;
    if (name && strncasecmp(name, "Undefined ", 10) != 0 &&
        GDAL(OSRExportToWktEx)(crs, &wkt, options) == OGRERR_NONE)
        copy = new_text("%s", wkt);
    GDAL(VSIFree)(wkt);
    return copy;
}

static int read_dataset(GDALDatasetH dataset, const char *wanted, transcript *text, table *result) {
    const char *driver = GDAL(GDALGetDriverShortName)(GDAL(GDALGetDatasetDriver)(dataset));
    text->is_sheet = !strcmp(driver, "XLSX") || !strcmp(driver, "XLS") || !strcmp(driver, "ODS");
    const table_request *asked = &text->request;
    if (asked->separator || asked->encoding || (!text->is_sheet && (asked->skip || asked->header)))
        return misuse("%s is read by GDAL as %s, so flags for the layout of text do not apply",
                      text->name, driver);
    if (choose_layer(dataset, wanted, text))
        return FAILED;
    if (strcmp(driver, "LIBKML") == 0) /* its first fields say how to draw the points */
        text->first_field = GDAL(OGR_L_FindFieldIndex)(text->layer, "icon", 1) + 1;
    text->file = tmpfile();
    if (!text->file)
        return fail("cannot make a temporary file: %s", strerror(errno));
    source written = {0};
    int status = put_layer(text);
    if (!status)
        status = source_open(&written, dup(fileno(text->file)), text->name);
    if (!status)
        status = read_table(&written, &text->request, result);
    if (!status && result->from_geometry)
        result->crs = crs_of(text->layer);
    source_close(&written);
    (void)fclose(text->file);
    return status;
}

/* Sheets come cell by cell as they stand, since titles and units are ours to find. */
static void ask_for_bare_sheets(void) {
    static const char *const options[][2] = {
        {"OGR_XLSX_HEADERS", "DISABLE"}, {"OGR_XLSX_FIELD_TYPES", "STRING"},
        {"OGR_XLS_HEADERS", "DISABLE"},  {"OGR_XLS_FIELD_TYPES", "STRING"},
        {"OGR_ODS_HEADERS", "DISABLE"},  {"OGR_ODS_FIELD_TYPES", "STRING"}};
    for (size_t i = 0; i < sizeof options / sizeof *options; i++)
        GDAL(CPLSetConfigOption)(options[i][0], options[i][1]);
}

/* GDAL wants a GeoPackage to be named as one. */
static const char *memory_name(const source *in) {
    bool is_package = in->size >= 72 && memcmp(in->window + 68, "GPKG", 4) == 0;
    return is_package ? "/vsimem/input.gpkg" : "/vsimem/input";
}

static void lend_memory(const char *name, char *bytes, size_t size) {
    (void)GDAL(VSIFCloseL)(GDAL(VSIFileFromMemBuffer)(name, (GByte *)bytes, size, 0));
}

/* The start tells the format, so an endless stream of anything else is not read. */
static int open_from_memory(source *in, const char *name, char **bytes, GDALDatasetH *dataset) {
    lend_memory(name, in->window, in->size);
    bool known = GDAL(GDALIdentifyDriverEx)(name, GDAL_OF_VECTOR, NULL, NULL);
    (void)GDAL(VSIUnlink)(name);
    size_t size = 0;
    if (known && source_read_all(in, bytes, &size))
        return FAILED;
    if (known) {
        lend_memory(name, *bytes, size);
        *dataset = GDAL(GDALOpenEx)(name, GDAL_OF_VECTOR, NULL, NULL, NULL);
    }
    (void)gdal_failure();
    if (!*dataset)
        return fail("%s is neither text nor a layer that GDAL reads from a stream", in->name);
    return DONE;
}

int read_layer(const char *path, const char *name, source *in, const char *wanted,
               const table_request *request, table *result) {
    int status = load_gdal("reading a file that is not a table of text");
    if (status)
        return status;
    ask_for_bare_sheets();
    GDALDatasetH dataset = NULL;
    char *bytes = NULL;
    const char *memory_file = in && !in->plain_file ? memory_name(in) : NULL;
    if (memory_file)
        status = open_from_memory(in, memory_file, &bytes, &dataset);
    else
        status = gdal_open(path, GDAL_OF_VECTOR, &dataset);
    if (!status) {
        transcript text = {.name = name, .request = *request};
        status = read_dataset(dataset, wanted, &text, result);
        GDAL(GDALClose)(dataset);
    }
    if (bytes)
        (void)GDAL(VSIUnlink)(memory_file);
    free(bytes);
    return status;
}

#endif
