#include "libraries.h"
#include "number.h"
#include "write/format.h"
#include "write/lines.h"

#include <stdlib.h>

static const char *const extensions[] = {".geojson", ".json", ".gpkg", NULL};
enum { GEOPACKAGE = 2 };

static int write_lines(line_job *job, size_t format) {
#ifdef HAVE_GDAL
    return format == GEOPACKAGE ? write_geopackage(job) : write_geojson(job);
#else
    (void)format;
    return write_geojson(job);
#endif
}

static void summarise(const line_job *job) {
    const level_list *levels = &job->levels;
    if (job->lines == 0) {
        warning("there are no lines: the surface crosses none of the levels");
        return;
    }
    note("contours: %zu line%s with %zu vertices, at %zu level%s from %s to %s", job->lines,
         plural(job->lines), job->vertices, levels->count, plural(levels->count),
         number_text(levels->level[0]).text, number_text(levels->level[levels->count - 1]).text);
}

static int run(const arguments *given) {
    input data = {0};
    output out;
    line_job job = {.data = &data, .out = &out};
    size_t format;
    int status = choose_format(given, extensions, &format);
    if (!status && !(status = levels_from_flags(given, &job.levels)) &&
        !(status = flag_positive(given, "tolerance", &job.tolerance)) &&
        (format != GEOPACKAGE || !(status = load_gdal("writing a GeoPackage")))) {
        if (!(status = output_open(&out, flag_text(given, "output"))) &&
            !(status = input_open(given, &data)) &&
            !(status = choose_column(given, &data, &job.column)) &&
            !(status = levels_settle(&job.levels, &data, job.column)))
            status = write_lines(&job, format);
        if (!(status = output_close(&out, status)))
            summarise(&job);
    }
    input_close(&data);
    free(job.levels.level);
    return status;
}

static const flag flags[] = {
    {.name = "output",
     .alias = "o",
     .value = "FILE",
     .help = "a .geojson or .gpkg file (GeoJSON on standard output)"},
    {.name = "interval",
     .value = "D",
     .help = "a line at every multiple of D (a round number that gives about ten levels)"},
    {.name = "levels", .value = "A,B,...", .help = "lines at these levels"},
    {.name = "tolerance",
     .value = "L",
     .help = "how far a segment may stray from the curve, in the units of x and y (1e-4 of the "
             "extent)"},
    VALUE_FLAG,
    {0},
};

const verb contour_verb = {
    .name = "contour",
    .summary = "write contour lines",
    .usage = "INPUT [-o LINES] [flags]",
    .description =
        "Follows each level over the smooth surface itself, with no grid between. A line has "
        "higher ground on its left, and either closes or ends on the outline. A region that lies "
        "flat on a level, such as dry land at 0, gets one line round it.\n"
        "The limit is 10,000 levels.",
    .examples = "tocher contour heights.csv --interval 25 -o heights.geojson\n"
                "tocher contour rain.csv --min 0 --levels 0,1,2,5 --crs EPSG:4326 -o rain.gpkg\n",
    .flags = flags,
    .takes_input = true,
    .run = run,
};
