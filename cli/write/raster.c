/* Grids as GeoTIFF and ESRI ASCII, and the layout of an existing raster. */
#include "number.h"
#include "write/dataset.h"
#include "write/strips.h"

#ifdef HAVE_GDAL

#include <cpl_conv.h>
#include <cpl_string.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* GDAL's own limit, a twentieth of the machine's memory, would let a large grid fill that. */
enum { CACHE_BYTES = 16U << 20U };

typedef struct raster_writer {
    const output *out;
    GDALDatasetH dataset;
    double no_data;
} raster_writer;

static int put_rows(void *target, const grid_job *job, const strip *rows) {
    const raster_writer *writer = target;
    size_t across = job->layout.size[0], columns = job->data->columns;
    for (size_t i = 0; !isnan(writer->no_data) && i < rows->rows * across * columns; i++)
        if (isnan(rows->values[i]))
            rows->values[i] = writer->no_data;
    GSpacing step = sizeof(double), pixel = step * (GSpacing)columns;
    if (GDAL(GDALDatasetRasterIOEx)(writer->dataset, GF_Write, 0, (int)rows->first_row, (int)across,
                                    (int)rows->rows, rows->values, (int)across, (int)rows->rows,
                                    GDT_Float64, (int)columns, NULL, pixel,
                                    pixel * (GSpacing)across, step, NULL) != CE_None)
        return write_failure(writer->out);
    return DONE;
}

/* GDAL places a raster by the outer corner of its first cell, under either registration. */
static int describe(GDALDatasetH dataset, const grid_job *job, double no_data) {
    const grid_layout *layout = &job->layout;
    double beyond = layout->nodes ? 0.5 : 0;
    double transform[6] = {layout->region.west - beyond * layout->cell[0],
                           layout->cell[0],
                           0,
                           layout->region.north + beyond * layout->cell[1],
                           0,
                           -layout->cell[1]};
    if (layout->nodes)
        GDAL(GDALSetMetadataItem)(dataset, GDALMD_AREA_OR_POINT, GDALMD_AOP_POINT, NULL);
    GDAL(GDALSetGeoTransform)(dataset, transform);
    for (size_t column = 0; column < job->data->columns; column++) {
        GDALRasterBandH band = GDAL(GDALGetRasterBand)(dataset, (int)column + 1);
        char *name = band_name(job, column);
        GDAL(GDALSetDescription)(band, name);
        GDAL(GDALSetRasterNoDataValue)(band, no_data);
        free(name);
    }
    OGRSpatialReferenceH crs = NULL;
    int status = job->crs ? gdal_crs(job->crs, &crs) : DONE;
    if (crs) {
        GDAL(GDALSetSpatialRef)(dataset, crs);
        GDAL(OSRRelease)(crs);
    }
    return status;
}

static int write_tiff(grid_job *job, const output *out, const char *path, double no_data) {
    GDAL(GDALSetCacheMax64)(CACHE_BYTES);
    raster_writer writer = {out, NULL, no_data};
    writer.dataset =
        GDAL(GDALCreate)(GDAL(GDALGetDriverByName)("GTiff"), path, (int)job->layout.size[0],
                         (int)job->layout.size[1], (int)job->data->columns, GDT_Float64, NULL);
    if (!writer.dataset)
        return write_failure(out);
    int status = describe(writer.dataset, job, no_data);
    if (!status)
        status = make_strips(job, put_rows, &writer);
    return close_dataset(writer.dataset, out, status);
}

int write_geotiff(grid_job *job, output *out) {
    return write_tiff(job, out, output_path(out), NAN);
}

/* ---- ESRI ASCII ----------------------------------------------------------------------------- */

/* -9999, or more nines, well clear of the values even for a reader in single precision. */
static double unused_value(double least, double greatest) {
    double nines = -9999;
    while (nines >= 1.01 * least && nines <= 0.99 * greatest)
        nines = 10 * nines - 9;
    return nines;
}

/* GDAL prints the header to 12 decimals, and takes cells within 1e-7 of square to be square. */
static int check_esri_cells(const grid_layout *layout) {
    double unlike = fabs(layout->cell[0] - layout->cell[1]);
    double drift[2] = {5e-13, 5e-13 + (unlike < 1e-7 ? unlike : 0)};
    for (int i = 0; i < 2; i++)
        if (drift[i] * (double)layout->size[i] > 1e-3 * layout->cell[i])
            return misuse("an ESRI ASCII header cannot place cells of %s x %s; write a .tif",
                          number_text(layout->cell[0]).text, number_text(layout->cell[1]).text);
    if (unlike >= 1e-7)
        warning("the cells are not square, which GDAL can read from ESRI ASCII but ArcGIS cannot; "
                "--cell makes them square");
    return DONE;
}

/* The CRS goes in a .prj file, under a name that a Shapefile's would have too. */
static int check_prj(const grid_job *job, const output *out) {
    if (!out->target)
        return DONE;
    const char *dot = strrchr(out->target, '.');
    int stem = (int)(dot ? (size_t)(dot - out->target) : strlen(out->target)), status = DONE;
    char *shapes = new_text("%.*s.shp", stem, out->target);
    char *prj = new_text("%.*s.prj", stem, out->target);
    if (job->crs && !access(shapes, F_OK))
        status = fail("the .prj file of %.300s would replace that of %.300s; choose another name",
                      out->name, shapes);
    else if (!job->crs && !access(prj, F_OK))
        warning("readers will take the coordinate system from %.300s, which was there already",
                prj);
    free(shapes);
    free(prj);
    return status;
}

static int report_copying(double done, const char *message, void *user) {
    (void)message;
    (void)user;
    show_progress("writing", done);
    return 1;
}

/* The driver's only warning is of the cell's shape, which has been given in our own words. */
static void keep_failures(CPLErr level, CPLErrorNum number, const char *message) {
    (void)number;
    (void)message;
    if (level >= CE_Failure)
        *(bool *)GDAL(CPLGetErrorHandlerUserData)() = true;
}

static int copy_to_esri(GDALDriverH driver, const char *tiff, output *out) {
    const char *options[] = {"SIGNIFICANT_DIGITS=17", NULL};
    GDALDatasetH source = GDAL(GDALOpen)(tiff, GA_ReadOnly);
    if (!source)
        return write_failure(out);
    bool failed = false;
    GDAL(CPLPushErrorHandlerEx)(keep_failures, &failed);
    GDALDatasetH copy = GDAL(GDALCreateCopy)(driver, output_path(out), source, 0, (char **)options,
                                             report_copying, NULL);
    GDAL(CPLPopErrorHandler)();
    hide_progress();
    int status = !copy || failed ? write_failure(out) : DONE;
    /* The driver does not check that its .prj file was written. */
    if (!status && GDAL(GDALGetSpatialRef)(source) && !GDAL(GDALGetSpatialRef)(copy))
        status = fail("cannot write %.300s with its .prj file: the disk is full, or ESRI has no "
                      "name for the coordinate system",
                      out->name);
    return close_dataset(source, out, copy ? close_dataset(copy, out, status) : status);
}

/* The driver only copies, so the grid goes through a GeoTIFF beside it. A first pass finds a value
 * that is free to mean no data. */
int write_esri_ascii(grid_job *job, output *out) {
    if (job->data->columns > 1)
        return misuse("ESRI ASCII holds one value column, not %zu; write a .tif or a .nc",
                      job->data->columns);
    GDALDriverH driver = find_driver("AAIGrid");
    int status = driver ? check_esri_cells(&job->layout) : FAILED;
    if (status || (status = check_prj(job, out)) != DONE ||
        (status = make_strips(job, NULL, NULL)) != DONE)
        return status;
    GDAL(CPLSetConfigOption)("GDAL_PAM_ENABLED", "NO");
    char *tiff = new_text("%s.tif", output_path(out));
    status = write_tiff(job, out, tiff, unused_value(job->least, job->greatest));
    if (!status)
        status = copy_to_esri(driver, tiff, out);
    unlink(tiff);
    free(tiff);
    return status;
}

/* ---- --like --------------------------------------------------------------------------------- */

static int read_layout(GDALDatasetH dataset, const char *path, grid_layout *layout) {
    double t[6];
    if (GDAL(GDALGetGeoTransform)(dataset, t) != CE_None)
        return fail("%.300s does not say where its cells lie", path);
    if (t[2] != 0 || t[4] != 0 || !(t[1] > 0 && t[5] != 0))
        return fail("the rows of %.300s do not run from west to east, as a grid's must", path);
    if (t[5] > 0)
        warning("the rows of %.300s run from south to north; the new grid has the same cells, from "
                "north to south",
                path);
    int across = GDAL(GDALGetRasterXSize)(dataset), down = GDAL(GDALGetRasterYSize)(dataset);
    const char *kind = GDAL(GDALGetMetadataItem)(dataset, GDALMD_AREA_OR_POINT, NULL);
    bool nodes = kind && !strcmp(kind, GDALMD_AOP_POINT) && across > 1 && down > 1;
    double inset = nodes ? 0.5 : 0, top = t[3] + inset * t[5],
           bottom = t[3] + (down - inset) * t[5];
    tocher_box box = {t[0] + inset * t[1], t[0] + (across - inset) * t[1], fmin(top, bottom),
                      fmax(top, bottom)};
    if (!(box.east - box.west + box.north - box.south <= TOCHER_MAX_MAGNITUDE))
        return fail("the corners of %.300s are past the limit of %g", path, TOCHER_MAX_MAGNITUDE);
    *layout = (grid_layout){.region = box,
                            .has_region = true,
                            .nodes = nodes,
                            .size = {(size_t)across, (size_t)down},
                            .cell = {t[1], fabs(t[5])}};
    return DONE;
}

/* To GDAL, a NetCDF file of several variables is a list of rasters. */
static GDALDatasetH first_grid(GDALDatasetH file) {
    CSLConstList list = GDAL(GDALGetMetadata)(file, "SUBDATASETS");
    const char *name = GDAL(CSLFetchNameValue)(list, "SUBDATASET_1_NAME");
    if (GDAL(GDALGetRasterCount)(file) > 0 || !name || strncmp(name, "NETCDF:", 7) != 0)
        return file;
    GDALDatasetH first = GDAL(GDALOpenEx)(name, GDAL_OF_RASTER, NULL, NULL, NULL);
    if (first)
        GDAL(GDALClose)(file);
    return first ? first : file;
}

int layout_from_raster(const char *path, grid_layout *layout, char **crs) {
    GDALDatasetH dataset;
    int status = gdal_open(path, GDAL_OF_RASTER, &dataset);
    if (status)
        return status;
    dataset = first_grid(dataset);
    status = read_layout(dataset, path, layout);
    OGRSpatialReferenceH system = GDAL(GDALGetSpatialRef)(dataset);
    char *text = NULL;
    if (system && !GDAL(OSRExportToWktEx)(system, &text, (const char *[]){"FORMAT=WKT2", NULL}))
        *crs = new_text("%s", text);
    GDAL(VSIFree)(text);
    GDAL(GDALClose)(dataset);
    return status;
}

#endif
