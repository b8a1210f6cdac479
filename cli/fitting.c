#include "fitting.h"

#include "arguments.h"
#include "number.h"
#include "read/crs.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool flag_is(const arguments *given, const char *name, const char *word) {
    return flag_given(given, name) && strcasecmp(flag_text(given, name), word) == 0;
}

static int take_outside(const arguments *given, tocher_fit_options *options) {
    const char *text = flag_text(given, "outside");
    if (!text || flag_is(given, "outside", "nan") ||
        (parse_number(text, &options->fill_value) && isfinite(options->fill_value)))
        return DONE;
    options->outside = text;
    if (strcmp(text, "nearest") == 0 || strcmp(text, "linear") == 0)
        return DONE;
    suggestion search = {.word = text};
    consider(&search, "nearest");
    consider(&search, "linear");
    return misuse("--outside takes a number, nan, nearest or linear, not %s%s", excerpt(text).text,
                  did_you_mean(&search, "").text);
}

static int take_sweeps(const arguments *given, tocher_fit_options *options) {
    const char *text = flag_text(given, "sweeps");
    double count = TOCHER_SWEEPS_DEFAULT;
    if (flag_is(given, "sweeps", "limit"))
        count = TOCHER_SWEEPS_LIMIT;
    else if (text && !(parse_number(text, &count) && count >= 0 && count <= TOCHER_MAX_SWEEPS &&
                       count == floor(count)))
        return misuse("--sweeps takes a whole number from 0 to %d, or limit, not %s",
                      TOCHER_MAX_SWEEPS, excerpt(text).text);
    options->sweeps = (int)count;
    return DONE;
}

static int take_options(const arguments *given, fitting *job) {
    tocher_fit_options *options = &job->options;
    options->scheme = flag_text(given, "scheme");
    options->slopes = flag_text(given, "slopes");
    options->bound_rule = flag_text(given, "bound-rule");
    options->split = flag_text(given, "split");
    options->duplicates = flag_text(given, "duplicates");
    if (flag_given(given, "lower"))
        options->lower = tocher_bound_text(flag_text(given, "lower"));
    if (flag_given(given, "upper"))
        options->upper = tocher_bound_text(flag_text(given, "upper"));
    /* Under --missing error the reader refuses first, since it can name the column. */
    options->missing = job->mesh_options.missing = "drop";
    job->mesh_options.rescale = flag_given(given, "rescale");
    size_t threads = 0;
    int status = flag_count(given, "threads", 0, TOCHER_MAX_THREADS, &threads);
    job->call.threads = (int)threads;
    if (!status)
        status = flag_positive(given, "max-edge", &job->mesh_options.max_edge);
    if (!status)
        status = take_outside(given, options);
    return status ? status : take_sweeps(given, options);
}

int fitting_open(const arguments *given, fitting *job) {
    *job = (fitting){.given = given};
    tocher_default_call(&job->call);
    tocher_default_mesh_options(&job->mesh_options);
    tocher_default_fit_options(&job->options);
    report_through(&job->call);
    int status = take_options(given, job);
    return status ? status : points_open(given, "", given->input, &job->file);
}

static bool is_among(const char *name, const char *const *names) {
    while (*names && strcmp(*names, name) != 0)
        names++;
    return *names != NULL;
}

int fitting_load(fitting *job, const char *const *allowed, tocher_surface **surface) {
    const arguments *given = job->given;
    for (const setting *place = given->settings; place < given->settings + given->count; place++)
        if (place->text && (place->group == FITTING_FLAGS || place->group == READING_FLAGS) &&
            !is_among(place->name, allowed))
            return misuse("%.300s is already fitted, so --%s cannot apply; give it with the points",
                          job->file.name, place->name);
    tocher_status loaded;
    if (job->file.in.plain_file) {
        loaded = tocher_surface_load(&job->call, job->file.path, surface);
    } else {
        char *bytes;
        size_t size;
        int status = source_read_all(&job->file.in, &bytes, &size);
        loaded = status ? TOCHER_OK : tocher_surface_read(&job->call, bytes, size, surface);
        free(bytes);
        if (status)
            return status;
    }
    points_close(&job->file);
    return library_status(&job->call, loaded);
}

/* Only the presence of derivatives matters. */
int fitting_check(fitting *job) {
    static const double some[3] = {0};
    tocher_fit_options options = job->options;
    options.gradients = flag_given(job->given, "gradients") ? some : NULL;
    options.hessians = flag_given(job->given, "hessians") ? some : NULL;
    return library_status(&job->call, tocher_check_fit_options(&job->call, &options, 1));
}

static int project(fitting *job, const char *target) {
    table *data = &job->data;
    if (!data->crs)
        return misuse("--to-crs needs to know the system of %.300s; give it with --crs, such as "
                      "--crs EPSG:4326 for longitude and latitude",
                      job->file.name);
    job->source_crs = data->crs;
    data->crs = new_text("%s", target);
    if (same_crs(job->source_crs, target))
        return DONE;
    if (data->gradients || data->hessians)
        return misuse("--to-crs does not turn --gradients or --hessians; project the table first");
    for (size_t axis = 0; axis < 2; axis++) {
        free(data->names[axis]);
        data->names[axis] = new_text("%c", "xy"[axis]);
    }
    int status = project_points(data, job->file.name, job->source_crs, target, data->points);
    if (!status)
        note("  projected from %s to %s", crs_name(job->source_crs).text, crs_name(target).text);
    return status;
}

int fitting_read(fitting *job) {
    table_request *request = &job->file.request;
    request->gradients = flag_text(job->given, "gradients");
    request->hessians = flag_text(job->given, "hessians");
    request->refuse_missing = flag_is(job->given, "missing", "error");
    const char *target = flag_text(job->given, "to-crs");
    table *data = &job->data;
    int status = target ? check_crs(target) : DONE;
    if (!status)
        status = points_read(&job->file, data);
    points_close(&job->file);
    if (!status && target)
        status = project(job, target);
    if (status)
        return status;
    job->options.gradients = data->gradients;
    job->options.hessians = data->hessians;
    job->call.row_word = data->row_word;
    job->call.row_numbers = data->row_numbers;
    tocher_status made =
        tocher_mesh_create(&job->call, data->points, data->rows, &job->mesh_options, &job->mesh);
    free(data->points);
    data->points = NULL;
    return library_status(&job->call, made);
}

void fitting_close(fitting *job) {
    points_close(&job->file);
    table_free(&job->data);
    free(job->source_crs);
    tocher_mesh_free(job->mesh);
}

char *column_name(const tocher_surface *surface, size_t column) {
    char *key = new_text("column.%zu", column);
    const char *name = tocher_surface_label(surface, key);
    free(key);
    return name ? new_text("%s", name) : column ? new_text("z%zu", column + 1) : new_text("z");
}
