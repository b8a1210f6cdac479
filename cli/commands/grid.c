#include "libraries.h"
#include "number.h"
#include "read/crs.h"
#include "write/format.h"
#include "write/strips.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *const extensions[] = {".csv", ".tif", ".tiff", ".nc", ".asc", NULL};
enum { CSV };

#ifdef HAVE_GDAL
static int (*const writers[])(grid_job *, output *) = {write_grid_csv, write_geotiff, write_geotiff,
                                                       write_netcdf, write_esri_ascii};
#else
static int (*const writers[])(grid_job *, output *) = {write_grid_csv};
#endif

static int read_layout(const arguments *given, grid_layout *layout, char **crs) {
    static const char *const layout_flags[] = {"size", "cell", "region", "registration"};
    if (!flag_given(given, "like"))
        return layout_from_flags(given, layout);
    int status = DONE;
    for (size_t i = 0; !status && i < sizeof layout_flags / sizeof *layout_flags; i++)
        status = refuse_both(given, "like", layout_flags[i]);
    if (status || (status = load_gdal("--like")) != DONE)
        return status;
#ifdef HAVE_GDAL
    status = layout_from_raster(flag_text(given, "like"), layout, crs);
#else
    *crs = NULL;
#endif
    return status;
}

static int settle(grid_job *job, const char *raster_crs) {
    const input *data = job->data;
    if (data->crs && raster_crs && !same_crs(data->crs, raster_crs)) {
        char *code = crs_code(raster_crs);
        print_error("the points are in %s but the raster is in %s; project them with --to-crs %s",
                    crs_name(data->crs).text, crs_name(raster_crs).text,
                    strlen(code) < 32 ? code : "CRS");
        free(code);
        return FAILED;
    }
    job->crs = raster_crs ? raster_crs : data->crs;
    tocher_box extent = tocher_mesh_extent(tocher_surface_mesh(data->surface));
    return layout_settle(&job->layout, extent, data->columns);
}

/* GIS programs keep a raster's statistics and overviews beside it; those of the file that is being
 * replaced would be shown as the new one's. GDAL's own tools remove them too. */
static int close_raster(output *out, int status) {
    enum { NOTES = 2 };
    static const char *const endings[NOTES] = {".aux.xml", ".ovr"};
    char *stale[NOTES] = {NULL};
    for (int i = 0; out->target && i < NOTES; i++) {
        char *fresh = new_text("%s%s", out->draft, endings[i]);
        if (access(fresh, F_OK) != 0)
            stale[i] = new_text("%s%s", out->target, endings[i]);
        free(fresh);
    }
    status = output_close(out, status);
    for (int i = 0; i < NOTES; i++) {
        if (!status && stale[i])
            (void)unlink(stale[i]);
        free(stale[i]);
    }
    return status;
}

static void summarise(const grid_job *job) {
    const grid_layout *layout = &job->layout;
    const tocher_box *box = &layout->region;
    note("grid: %zu x %zu %s, %.6g x %.6g apart, over %.10g/%.10g/%.10g/%.10g, by %s kernels",
         layout->size[0], layout->size[1], layout->nodes ? "nodes" : "cells", layout->cell[0],
         layout->cell[1], box->west, box->east, box->south, box->north, tocher_kernels());
    double all = (double)layout->size[0] * (double)layout->size[1] * (double)job->data->columns;
    if (job->least <= job->greatest)
        note("least %s %s, greatest %s; %.3g %% without data", tocher_field_name(job->field),
             number_text(job->least + 0.0).text, number_text(job->greatest + 0.0).text,
             100 * (double)job->empty / all);
    else
        warning("every cell is without data; does the grid cover the points?");
}

static int write_grid(const arguments *given, grid_job *job, size_t format, const char *crs) {
    input data = {0};
    output out;
    job->data = &data;
    int status = output_open(&out, flag_text(given, "output"));
    if (!status && !(status = input_open(given, &data)) && !(status = settle(job, crs)))
        status = writers[format](job, &out);
    if (!(status = format == CSV ? output_close(&out, status) : close_raster(&out, status)))
        summarise(job);
    input_close(&data);
    job->data = NULL;
    return status;
}

static int run(const arguments *given) {
    grid_job job = {.field = (tocher_field)flag_choice(given, "field")};
    char *raster_crs = NULL;
    size_t format;
    int status = choose_format(given, extensions, &format);
    if (!status && !(status = read_layout(given, &job.layout, &raster_crs)) &&
        (format == CSV || !(status = load_gdal("writing a raster"))))
        status = write_grid(given, &job, format, raster_crs);
    layout_free(&job.layout);
    free(raster_crs);
    return status;
}

static const flag flags[] = {
    {.name = "output",
     .alias = "o",
     .value = "FILE",
     .help = "a .tif, .nc, .asc or .csv file (CSV on standard output)"},
    {.name = "size",
     .value = "WxH",
     .help = "the values across and down; a single number gives square cells, so many on the "
             "longer side (1000)"},
    {.name = "cell",
     .value = "D",
     .help = "the side of a cell, or DXxDY; the region grows east and south to whole cells"},
    {.name = "region", .value = "W/E/S/N", .help = "the edges of the grid (the points' box)"},
    {.name = "registration",
     .value = "cell|node",
     .help = "sample the centres of cells, as GDAL does, or the region's edges too, as GMT does"},
    {.name = "like",
     .value = "RASTER",
     .help = "take the cells and the coordinate system of an existing raster",
     .reads = true},
    {.name = "field", .value = "NAME", .help = "what to write", .choice = field_choice},
    {0},
};

const verb grid_verb = {
    .name = "grid",
    .summary = "write the surface as a raster",
    .usage = "INPUT [-o RASTER] [flags]",
    .description =
        "Samples the surface on a regular grid, in double precision, with one band for each value "
        "column. Rows run from north to south. Cells outside the outline of the points have no "
        "data, unless --outside gives them some.\n"
        "The grid is written in strips, so memory does not grow with it. The limits are 1,000,000 "
        "cells on a side and 4,000,000,000 in all.",
    .examples = "tocher grid rain.csv --min 0 -o rain.tif\n"
                "tocher grid rain.csv --cell 0.05 --region -109/-102/37/41 -o rain.nc\n"
                "tocher grid heights.csv --field slope --like dem.tif -o slope.tif\n",
    .flags = flags,
    .takes_input = true,
    .run = run,
};
