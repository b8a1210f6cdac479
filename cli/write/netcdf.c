/* Grids as NetCDF under the CF conventions. GDAL's multidimensional interface, unlike its raster
 * one, lets us name the variables and store the very coordinates that were sampled. */
#include "write/dataset.h"
#include "write/strips.h"

#ifdef HAVE_GDAL

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct netcdf_writer {
    const output *out;
    GDALGroupH group;
    GDALExtendedDataTypeH number, text;
    OGRSpatialReferenceH crs;
    GDALDimensionH dimension[2]; /* y, x */
    GDALMDArrayH axis[2], *band;
    bool failed;
} netcdf_writer;

static void require(netcdf_writer *writer, bool done) { writer->failed = writer->failed || !done; }

static void set_text(netcdf_writer *writer, GDALMDArrayH array, const char *name,
                     const char *text) {
    GDALAttributeH attribute =
        GDAL(GDALMDArrayCreateAttribute)(array, name, 0, NULL, writer->text, NULL);
    require(writer, attribute && GDAL(GDALAttributeWriteString)(attribute, text));
    GDAL(GDALAttributeRelease)(attribute);
}

/* GMT tells the registration by these two attributes. */
static void set_range(netcdf_writer *writer, GDALMDArrayH axis, double low, double high) {
    GDALAttributeH attribute = GDAL(GDALMDArrayCreateAttribute)(
        axis, "actual_range", 1, (const GUInt64[]){2}, writer->number, NULL);
    require(writer,
            attribute && GDAL(GDALAttributeWriteDoubleArray)(attribute, (double[]){low, high}, 2));
    GDAL(GDALAttributeRelease)(attribute);
}

static void set_registration(netcdf_writer *writer, bool nodes) {
    GDALExtendedDataTypeH whole = GDAL(GDALExtendedDataTypeCreate)(GDT_Int32);
    GDALAttributeH attribute =
        GDAL(GDALGroupCreateAttribute)(writer->group, "node_offset", 0, NULL, whole, NULL);
    require(writer, attribute && GDAL(GDALAttributeWriteInt)(attribute, !nodes));
    GDAL(GDALAttributeRelease)(attribute);
    GDAL(GDALExtendedDataTypeRelease)(whole);
}

static void define_axis(netcdf_writer *writer, const grid_layout *layout, int i) {
    static const struct {
        const char *name, *axis, *planar, *geographic, *degrees;
    } words[2] = {{"y", "Y", "projection_y_coordinate", "latitude", "degrees_north"},
                  {"x", "X", "projection_x_coordinate", "longitude", "degrees_east"}};
    writer->dimension[i] = GDAL(GDALGroupCreateDimension)(writer->group, words[i].name, NULL, NULL,
                                                          layout->size[1 - i], NULL);
    if (writer->dimension[i])
        writer->axis[i] = GDAL(GDALGroupCreateMDArray)(writer->group, words[i].name, 1,
                                                       &writer->dimension[i], writer->number, NULL);
    GDALMDArrayH axis = writer->axis[i];
    require(writer, axis);
    if (writer->failed)
        return;
    bool geographic = writer->crs && GDAL(OSRIsGeographic)(writer->crs);
    set_text(writer, axis, "axis", words[i].axis);
    set_text(writer, axis, "standard_name", geographic ? words[i].geographic : words[i].planar);
    if (geographic)
        set_text(writer, axis, "units", words[i].degrees);
    else if (writer->crs && GDAL(OSRGetLinearUnits)(writer->crs, NULL) == 1)
        set_text(writer, axis, "units", "m");
    const tocher_box *box = &layout->region;
    set_range(writer, axis, i ? box->west : box->south, i ? box->east : box->north);
}

/* CF allows a letter followed by letters, digits and underscores. Each name is used once. */
static char *variable_name(const char *title, char *const *taken, size_t count) {
    char *name = new_text("%s%.200s", isalpha((unsigned char)*title) ? "" : "v", title);
    for (char *c = name; *c; c++)
        if (!isalnum((unsigned char)*c))
            *c = '_';
    bool clash = !strcmp(name, "x") || !strcmp(name, "y") || !strcmp(name, "crs");
    for (size_t i = 0; i < count; i++)
        clash = clash || !strcmp(name, taken[i]);
    if (!clash)
        return name;
    char *numbered = new_text("v%zu_%s", count + 1, name);
    free(name);
    name = variable_name(numbered, taken, count);
    free(numbered);
    return name;
}

static void define_bands(netcdf_writer *writer, const grid_job *job) {
    size_t columns = job->data->columns;
    char **names = (char **)allocate(columns, sizeof *names);
    for (size_t i = 0; i < columns && !writer->failed; i++) {
        char *title = band_name(job, i);
        names[i] = variable_name(title, names, i);
        GDALMDArrayH band = writer->band[i] = GDAL(GDALGroupCreateMDArray)(
            writer->group, names[i], 2, writer->dimension, writer->number, NULL);
        require(writer, band && GDAL(GDALMDArraySetNoDataValueAsDouble)(band, NAN) &&
                            (!writer->crs || GDAL(GDALMDArraySetSpatialRef)(band, writer->crs)));
        if (band)
            set_text(writer, band, "long_name", title);
        free(title);
    }
    for (size_t i = 0; i < columns; i++)
        free(names[i]);
    free((void *)names);
}

static void put_values(netcdf_writer *writer, GDALMDArrayH array, const GUInt64 *start,
                       const size_t *count, const double *values) {
    require(writer, GDAL(GDALMDArrayWrite)(array, start, count, NULL, NULL, writer->number, values,
                                           NULL, 0));
}

static int check(const netcdf_writer *writer) {
    return writer->failed ? write_failure(writer->out) : DONE;
}

/* In the file y rises, as its readers expect. */
static int put_rows(void *target, const grid_job *job, const strip *rows) {
    netcdf_writer *writer = target;
    size_t across = job->layout.size[0], columns = job->data->columns;
    GUInt64 start[2] = {job->layout.size[1] - rows->first_row - rows->rows, 0};
    double *band = allocate(rows->rows * across, sizeof *band);
    for (size_t column = 0; column < columns && !writer->failed; column++) {
        for (size_t row = 0; row < rows->rows; row++)
            for (size_t i = 0; i < across; i++)
                band[(rows->rows - 1 - row) * across + i] =
                    rows->values[(row * across + i) * columns + column];
        put_values(writer, writer->band[column], start, (size_t[]){rows->rows, across}, band);
    }
    free(band);
    return check(writer);
}

static int fill_file(netcdf_writer *writer, grid_job *job) {
    const grid_layout *layout = &job->layout;
    set_registration(writer, layout->nodes);
    for (int i = 0; i < 2 && !writer->failed; i++)
        define_axis(writer, layout, i);
    define_bands(writer, job);
    if (writer->failed)
        return check(writer);
    size_t down = layout->size[1];
    double *rising = allocate(down, sizeof *rising);
    for (size_t i = 0; i < down; i++)
        rising[i] = layout->y[down - 1 - i];
    put_values(writer, writer->axis[0], (GUInt64[]){0}, &down, rising);
    put_values(writer, writer->axis[1], (GUInt64[]){0}, &layout->size[0], layout->x);
    free(rising);
    return make_strips(job, put_rows, writer);
}

static void release(netcdf_writer *writer, size_t columns) {
    for (size_t i = 0; i < columns; i++)
        GDAL(GDALMDArrayRelease)(writer->band[i]);
    for (int i = 0; i < 2; i++) {
        GDAL(GDALMDArrayRelease)(writer->axis[i]);
        GDAL(GDALDimensionRelease)(writer->dimension[i]);
    }
    GDAL(GDALExtendedDataTypeRelease)(writer->number);
    GDAL(GDALExtendedDataTypeRelease)(writer->text);
    GDAL(GDALGroupRelease)(writer->group);
    if (writer->crs)
        GDAL(OSRRelease)(writer->crs);
    free((void *)writer->band);
}

/* HDF5 crashes at exit if it could not close a file. The latest handler runs first. */
static void skip_other_handlers(void) { _exit(FAILED); }

int write_netcdf(grid_job *job, output *out) {
    GDALDriverH driver = find_driver("netCDF");
    if (!driver)
        return FAILED;
    /* Every reader takes the classic format, but it stops at 4 GiB a variable, and moves all its
     * data whenever one is added. */
    double bytes = 8.0 * (double)job->layout.size[0] * (double)job->layout.size[1];
    const char *options[] = {bytes * (double)job->data->columns < 4e9 && job->data->columns <= 4
                                 ? "FORMAT=NC2"
                                 : "FORMAT=NC4",
                             NULL};
    GDALDatasetH dataset =
        GDAL(GDALCreateMultiDimensional)(driver, output_path(out), NULL, (char **)options);
    if (!dataset)
        return write_failure(out);
    netcdf_writer writer = {.out = out,
                            .group = GDAL(GDALDatasetGetRootGroup)(dataset),
                            .number = GDAL(GDALExtendedDataTypeCreate)(GDT_Float64),
                            .text = GDAL(GDALExtendedDataTypeCreateString)(0),
                            .band =
                                (GDALMDArrayH *)allocate(job->data->columns, sizeof(GDALMDArrayH))};
    int status = job->crs ? gdal_crs(job->crs, &writer.crs) : DONE;
    if (!status)
        status = fill_file(&writer, job);
    release(&writer, job->data->columns);
    if ((status = close_dataset(dataset, out, status)) == FAILED)
        (void)atexit(skip_other_handlers);
    return status;
}

#endif
