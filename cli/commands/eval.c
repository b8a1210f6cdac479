#include "input.h"
#include "number.h"
#include "output.h"
#include "points.h"
#include "read/crs.h"
#include "read/names.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { BATCH_RESULTS = 1 << 20 };

typedef struct evaluation {
    input data;
    point_file file;
    table places;
    double *projected; /* the places in the surface's system, or NULL if they are in it */
    tocher_field *fields;
    size_t field_count;
    size_t outside; /* places where the first result is NaN */
} evaluation;

/* ---- The places ----------------------------------------------------------------------------- */

static bool holds_degrees(const table *places) {
    for (size_t i = 0; i < 2 * places->rows; i++)
        if (fabs(places->points[i]) > 360)
            return false;
    return coordinate_meaning(places->names[0], strlen(places->names[0])).family == DEGREES;
}

/* Places are in the surface's system, unless their file, --at-crs or their names say otherwise. */
static int project_places(evaluation *job) {
    const table *places = &job->places;
    const char *from = places->crs, *original = job->data.source_crs;
    if (!from && original && holds_degrees(places) && is_geographic(original))
        from = original;
    if (job->file.crs && !job->data.crs)
        return misuse("--at-crs needs to know the system of the surface; give it with --crs");
    if (!from || !job->data.crs || same_crs(from, job->data.crs))
        return DONE;
    job->projected = allocate(places->rows, 2 * sizeof *job->projected);
    memcpy(job->projected, places->points, 2 * places->rows * sizeof *job->projected);
    int status = project_points(places, job->file.name, from, job->data.crs, job->projected);
    if (!status)
        note("  projected from %s to %s", crs_name(from).text, crs_name(job->data.crs).text);
    return status;
}

static int read_places(const arguments *given, evaluation *job) {
    table_request *request = &job->file.request;
    request->positions_only = true;
    request->is_input = strcmp(job->file.name, job->data.path) == 0;
    request->keep = flag_given(given, "keep");
    request->known_names[0] = job->data.x_name;
    request->known_names[1] = job->data.y_name;
    int status = points_read(&job->file, &job->places);
    return status ? status : project_places(job);
}

/* ---- The results ---------------------------------------------------------------------------- */

static char *result_name(const evaluation *job, size_t index) {
    tocher_field field = job->fields[index % job->field_count];
    const char *column = job->data.names[index / job->field_count];
    if (job->data.columns == 1)
        return new_text("%s", tocher_field_name(field));
    if (field == TOCHER_VALUE)
        return new_text("%s", column);
    return new_text("%s_%s", column, tocher_field_name(field));
}

static bool is_among(const char *name, char *const *names, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (strcmp(names[i], name) == 0)
            return true;
    return false;
}

/* A kept column gives way if its name is taken. */
static void put_header(const evaluation *job, FILE *file) {
    size_t count = 2 + job->data.columns * job->field_count;
    char **names = allocate(count, sizeof *names);
    for (size_t i = 0; i < count; i++) {
        names[i] = i < 2 ? new_text("%c", "xy"[i]) : result_name(job, i - 2);
        (void)fputs(i ? "," : "", file);
        put_csv_text(file, names[i]);
    }
    for (char **kept = job->places.kept_names; kept && *kept; kept++) {
        char *name = new_text("%s%s", is_among(*kept, names, count) ? "at_" : "", *kept);
        (void)fputc(',', file);
        put_csv_text(file, name);
        free(name);
    }
    (void)fputc('\n', file);
    for (size_t i = 0; i < count; i++)
        free(names[i]);
    free(names);
}

static void put_row(FILE *file, char *line, const double *place, const double *results,
                    size_t width, const char **kept) {
    char *end = line;
    for (size_t i = 0; i < 2 + width; i++) {
        end += format_number(end, i < 2 ? place[i] : results[i - 2]);
        *end++ = ',';
    }
    end[-1] = '\n';
    (void)fwrite(line, 1, (size_t)(end - line) - (*kept != NULL), file);
    if (*kept) {
        (void)fprintf(file, "%s\n", *kept);
        *kept += strlen(*kept) + 1;
    }
}

static int put_results(evaluation *job, output *out) {
    const table *places = &job->places;
    const double *queries = job->projected ? job->projected : places->points;
    size_t width = job->data.columns * job->field_count, batch = BATCH_RESULTS / width + 1;
    double *results = allocate(batch * width, sizeof *results);
    char *line = allocate(2 + width, NUMBER_SIZE);
    const char *kept = places->kept;
    tocher_call call = job->data.call;
    call.progress = NULL;
    int status = DONE;
    put_header(job, output_stream(out));
    for (size_t start = 0; !status && start < places->rows; start += batch) {
        size_t count = places->rows - start < batch ? places->rows - start : batch;
        show_progress("evaluating", (double)start / (double)places->rows);
        tocher_status evaluated = tocher_evaluate(&call, job->data.surface, queries + 2 * start,
                                                  count, job->fields, job->field_count, results);
        if (evaluated)
            status = library_status(&call, evaluated);
        FILE *file = out->stream == stdout ? output_stream(out) : out->stream;
        for (size_t i = 0; !status && i < count; i++) {
            job->outside += isnan(results[i * width]) != 0;
            put_row(file, line, places->points + 2 * (start + i), results + i * width, width,
                    &kept);
        }
        status = status ? status : output_check(out);
    }
    free(line);
    free(results);
    return status;
}

static void summarise(const evaluation *job) {
    size_t rows = job->places.rows;
    tocher_box box = tocher_mesh_extent(tocher_surface_mesh(job->data.surface));
    if (job->outside == rows && job->fields[0] != TOCHER_ASPECT)
        warning("no place is inside the outline, which spans %.8g/%.8g/%.8g/%.8g; see --outside, "
                "--at-columns and --at-crs",
                box.west, box.east, box.south, box.north);
    else
        note("eval: %zu place%s, %zu without a result", rows, plural(rows), job->outside);
}

static int check_target(const char *path) {
    const char *slash = path ? strrchr(path, '/') : NULL;
    if (!path || !strchr(slash ? slash : path, '.') || has_extension(path, ".csv") ||
        has_extension(path, ".txt"))
        return DONE;
    return misuse("eval writes a .csv or .txt file, not %s", excerpt(path).text);
}

static int run(const arguments *given) {
    int status = check_target(flag_text(given, "output"));
    if (status)
        return status;
    evaluation job = {0};
    size_t *choices = flag_choices(given, "field", &job.field_count);
    job.fields = allocate(job.field_count, sizeof *job.fields);
    for (size_t i = 0; i < job.field_count; i++)
        job.fields[i] = (tocher_field)choices[i];
    free(choices);
    output out;
    status = output_open(&out, flag_text(given, "output"));
    if (!status)
        status = points_open(given, "at-", flag_text(given, "at"), &job.file);
    if (!status)
        status = input_open(given, &job.data);
    if (!status)
        status = read_places(given, &job);
    if (!status)
        status = put_results(&job, &out);
    status = output_close(&out, status);
    if (!status)
        summarise(&job);
    input_close(&job.data);
    points_close(&job.file);
    table_free(&job.places);
    free(job.projected);
    free(job.fields);
    return status;
}

static const flag flags[] = {
    {.name = "at",
     .value = "FILE",
     .help = "the places: a table or a point layer, or - for standard input",
     .reads = true,
     .required = true},
    {.name = "field",
     .value = "NAME[,NAME...]",
     .help = "what to print",
     .choice = field_choice,
     .list = true},
    {.name = "keep", .help = "add the other columns of the places after the results"},
    {.name = "output", .alias = "o", .value = "FILE", .help = "a .csv file (standard output)"},
    {0},
};

const verb eval_verb = {
    .name = "eval",
    .summary = "print the surface at given places",
    .usage = "INPUT --at PLACES [flags]",
    .description =
        "Prints CSV with one row for each place, in their order, in digits that read back to the "
        "same double. A place outside the outline, or without a coordinate, gets nan.\n"
        "The places are in the coordinate system of the surface, unless their file or --at-crs "
        "gives another, or they are named as longitude and latitude and --to-crs has projected the "
        "input from those.",
    .examples = "tocher eval rain.csv --min 0 --at places.csv --keep\n"
                "tocher eval heights.csv --at places.csv --field value,slope,aspect\n"
                "echo -105 39.7 | tocher eval rain.tocher --at -\n",
    .flags = flags,
    .takes_input = true,
    .second_table = "at",
    .run = run,
};
