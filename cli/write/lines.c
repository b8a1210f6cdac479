#include "write/lines.h"

#include "number.h"
#include "write/dataset.h"
#include "write/format.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct line_sink {
    line_job *job;
    int (*put)(const line_job *job, void *target, const tocher_line *line);
    void *target;
    int status;
} line_sink;

static bool take_line(void *user, const tocher_line *line) {
    line_sink *sink = user;
    sink->status = sink->put(sink->job, sink->target, line);
    sink->job->lines++;
    sink->job->vertices += line->count;
    return !sink->status;
}

static int put_lines(line_sink sink) {
    const line_job *job = sink.job;
    tocher_call call = job->data->call;
    tocher_status status = tocher_contour(&call, job->data->surface, job->column, job->levels.level,
                                          job->levels.count, job->tolerance, take_line, &sink);
    return sink.status ? sink.status : library_status(&call, status);
}

/* ---- GeoJSON -------------------------------------------------------------------------------- */

static int put_feature(const line_job *job, void *target, const tocher_line *line) {
    FILE *file = target;
    phrase level = number_text(line->level);
    /* Without a decimal point, GDAL would make the level a field of whole numbers. */
    (void)fprintf(file, "%s\n{\"type\":\"Feature\",\"properties\":{\"level\":%s%s,\"column\":",
                  job->lines ? "," : "", level.text, strpbrk(level.text, ".e") ? "" : ".0");
    put_json_text(file, job->data->names[job->column]);
    (void)fputs("},\"geometry\":{\"type\":\"LineString\",\"coordinates\":", file);
    for (size_t i = 0; i < line->count; i++) {
        char text[2 * NUMBER_SIZE + 4] = {i ? ',' : '[', '['};
        size_t length = 2;
        for (int axis = 0; axis < 2; axis++) {
            length += format_number(text + length, line->points[2 * i + axis]);
            text[length++] = axis ? ']' : ',';
        }
        (void)fwrite(text, 1, length, file);
    }
    (void)fputs("]}}", file);
    return output_check(job->out);
}

/* RFC 7946 knows only longitude and latitude. GDAL and QGIS still read the older "crs" member. */
static void put_crs(FILE *file, const char *crs) {
    char *code = crs_code(crs);
    if (strcasecmp(code, "EPSG:4326") != 0 && strcasecmp(code, "OGC:CRS84") != 0) {
        bool plain = !strncasecmp(code, "EPSG:", 5) && !code[5 + strspn(code + 5, "0123456789")];
        char *name = plain ? new_text("urn:ogc:def:crs:EPSG::%s", code + 5) : new_text("%s", code);
        (void)fputs("\"crs\":{\"type\":\"name\",\"properties\":{\"name\":", file);
        put_json_text(file, name);
        (void)fputs("}},", file);
        free(name);
    }
    free(code);
}

int write_geojson(line_job *job) {
    FILE *file = output_stream(job->out);
    (void)fputs("{\"type\":\"FeatureCollection\",", file);
    if (job->data->crs)
        put_crs(file, job->data->crs);
    (void)fputs("\"features\":[", file);
    int status = put_lines((line_sink){job, put_feature, file, DONE});
    if (!status)
        (void)fputs("\n]}\n", file);
    return status;
}

/* ---- GeoPackage ----------------------------------------------------------------------------- */

#ifdef HAVE_GDAL

static int add_feature(const line_job *job, void *layer, const tocher_line *line) {
    const int stride = 2 * sizeof(double);
    OGRGeometryH geometry = GDAL(OGR_G_CreateGeometry)(wkbLineString);
    GDAL(OGR_G_SetPoints)(geometry, (int)line->count, line->points, stride, line->points + 1,
                          stride, NULL, 0);
    OGRFeatureH feature = GDAL(OGR_F_Create)(GDAL(OGR_L_GetLayerDefn)(layer));
    GDAL(OGR_F_SetFieldDouble)(feature, 0, line->level);
    GDAL(OGR_F_SetFieldString)(feature, 1, job->data->names[job->column]);
    GDAL(OGR_F_SetGeometryDirectly)(feature, geometry);
    OGRErr error = GDAL(OGR_L_CreateFeature)(layer, feature);
    GDAL(OGR_F_Destroy)(feature);
    return error ? write_failure(job->out) : DONE;
}

static bool add_field(OGRLayerH layer, const char *name, OGRFieldType type) {
    OGRFieldDefnH field = GDAL(OGR_Fld_Create)(name, type);
    OGRErr error = GDAL(OGR_L_CreateField)(layer, field, 0);
    GDAL(OGR_Fld_Destroy)(field);
    return !error;
}

static int fill_package(line_job *job, GDALDatasetH dataset) {
    /* The GeoPackage standard's name for plain coordinates; without it they pass for degrees. */
    static const char unknown[] = "LOCAL_CS[\"Undefined Cartesian SRS\"]";
    OGRSpatialReferenceH crs;
    int status = gdal_crs(job->data->crs ? job->data->crs : unknown, &crs);
    if (status)
        return status;
    OGRLayerH layer = GDAL(GDALDatasetCreateLayer)(dataset, "contours", crs, wkbLineString, NULL);
    GDAL(OSRRelease)(crs);
    if (!layer || !add_field(layer, "level", OFTReal) || !add_field(layer, "column", OFTString) ||
        GDAL(GDALDatasetStartTransaction)(dataset, 0))
        return write_failure(job->out);
    status = put_lines((line_sink){job, add_feature, layer, DONE});
    if (!status && GDAL(GDALDatasetCommitTransaction)(dataset))
        return write_failure(job->out);
    return status;
}

int write_geopackage(line_job *job) {
    GDALDriverH driver = find_driver("GPKG");
    if (!driver)
        return FAILED;
    GDALDatasetH dataset =
        GDAL(GDALCreate)(driver, output_path(job->out), 0, 0, 0, GDT_Unknown, NULL);
    if (!dataset)
        return write_failure(job->out);
    return close_dataset(dataset, job->out, fill_package(job, dataset));
}

#endif
