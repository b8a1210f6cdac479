#include "input.h"

#include "facts.h"
#include "fitting.h"
#include "number.h"
#include "read/crs.h"

#include <math.h>
#include <stdlib.h>

enum { DESCRIBED_COLUMNS = 8 };

static int fit(fitting *job, tocher_surface **surface) {
    const table *data = &job->data;
    phrase *keys = allocate(data->columns, sizeof *keys);
    const char **labels = allocate(2 * data->columns + 7, sizeof *labels), **next = labels;
    for (size_t i = 0; i < 2 + data->columns; i++) {
        if (i >= 2)
            (void)snprintf(keys[i - 2].text, sizeof keys->text, "column.%zu", i - 2);
        *next++ = i == 0 ? "x" : i == 1 ? "y" : keys[i - 2].text;
        *next++ = data->names[i];
    }
    if (data->crs) {
        *next++ = "crs";
        *next = data->crs;
    }
    tocher_fit_options options = job->options;
    options.labels = labels;
    tocher_status status =
        tocher_fit(&job->call, job->mesh, data->values, data->columns, &options, surface);
    free(labels);
    free(keys);
    return library_status(&job->call, status);
}

static int load(fitting *job, tocher_surface **surface) {
    static const char *const allowed[] = {"crs", NULL};
    int status = fitting_load(job, allowed, surface);
    const char *own = status ? NULL : tocher_surface_label(*surface, "crs");
    if (own && job->file.crs && !same_crs(own, job->file.crs))
        return misuse("%.300s was fitted in %s, which --crs cannot change", job->file.name,
                      crs_name(own).text);
    return status;
}

static void take_labels(input *data, const char *given_crs) {
    const char *x = tocher_surface_label(data->surface, "x");
    const char *y = tocher_surface_label(data->surface, "y");
    const char *crs = tocher_surface_label(data->surface, "crs");
    data->x_name = x ? x : "x";
    data->y_name = y ? y : "y";
    data->crs = crs ? crs : given_crs;
    data->columns = tocher_surface_column_count(data->surface);
    data->names = allocate(data->columns, sizeof *data->names);
    for (size_t i = 0; i < data->columns; i++)
        data->names[i] = column_name(data->surface, i);
}

/* ---- The summary ---------------------------------------------------------------------------- */

static phrase bound_phrase(const facts *found, const char *side) {
    phrase result = {""};
    tocher_fact bound = find_fact(found, side);
    if (bound.kind != TOCHER_FACT_NONE)
        (void)snprintf(result.text, sizeof result.text, ", %s bound %.46s", side,
                       bound.text ? excerpt(bound.text).text : number_text(bound.number).text);
    return result;
}

static void describe_column(const char *name, const facts *found) {
    const char *slopes = find_fact(found, "slopes").text;
    note("  %s: scheme %s%s%s%s%s%s", excerpt(name).text, find_fact(found, "scheme").text,
         slopes ? ", slopes " : "", slopes ? slopes : "",
         fact_number(found, "auto") != 0 ? " (chosen by auto)" : "",
         bound_phrase(found, "lower").text, bound_phrase(found, "upper").text);
}

/* Far is a quarter of the data's range. A dip within rounding of 0 is not going negative. */
static void advise(const char *name, const facts *found) {
    double least = fact_number(found, "data_min"), most = fact_number(found, "data_max");
    double low = fact_number(found, "attained_min"), high = fact_number(found, "attained_max");
    double rounding = 1e-12 * fmax(fabs(least), fabs(most)), far = (most - least) / 4 + rounding;
    bool no_lower = find_fact(found, "lower").kind == TOCHER_FACT_NONE;
    if (no_lower && least >= 0 && low < -rounding)
        note("note: no %s is negative, but the surface falls to %.4g; --min 0 prevents that",
             excerpt(name).text, low);
    else if (no_lower && low < least - far)
        note("note: the least %s is %.6g, but the surface falls to %.6g; --min data prevents that",
             excerpt(name).text, least, low);
    if (find_fact(found, "upper").kind == TOCHER_FACT_NONE && high > most + far)
        note("note: the greatest %s is %.6g, but the surface rises to %.6g; --max data prevents "
             "that",
             excerpt(name).text, most, high);
}

/* `advising` costs a pass over the triangles. */
static int summarise(input *data, bool advising) {
    const tocher_mesh *mesh = tocher_surface_mesh(data->surface);
    size_t triangles = tocher_mesh_triangle_count(mesh);
    note("surface: %zu points, %zu triangle%s", tocher_mesh_point_count(mesh), triangles,
         plural(triangles));
    int status = DONE;
    for (size_t i = 0; !status && i < data->columns && i < DESCRIBED_COLUMNS; i++) {
        facts found;
        status = gather_facts(&data->call, data->surface, i,
                              TOCHER_BASICS | (advising ? TOCHER_RANGE : 0), &found);
        if (!status)
            describe_column(data->names[i], &found);
        if (!status && advising)
            advise(data->names[i], &found);
        facts_free(&found);
    }
    if (data->columns > DESCRIBED_COLUMNS)
        note("  and %zu more; tocher info describes them", data->columns - DESCRIBED_COLUMNS);
    return status;
}

int input_open(const arguments *given, input *data) {
    *data = (input){0};
    fitting job;
    int status = fitting_open(given, &job);
    bool saved = !status && holds_surface(&job.file);
    if (saved)
        status = load(&job, &data->surface);
    else if (!status && !(status = fitting_check(&job)) && !(status = fitting_read(&job)))
        status = fit(&job, &data->surface);
    data->path = job.file.name;
    data->call = job.call;
    data->call.row_word = NULL;
    data->call.row_numbers = NULL;
    data->source_crs = job.source_crs;
    job.source_crs = NULL;
    fitting_close(&job);
    if (status)
        return status;
    take_labels(data, flag_text(given, "crs"));
    bool bounded = flag_given(given, "lower") && flag_given(given, "upper");
    return flag_given(given, "quiet") ? DONE : summarise(data, !saved && !bounded);
}

void input_close(input *data) {
    for (size_t i = 0; i < data->columns; i++)
        free(data->names[i]);
    free(data->names);
    free(data->source_crs);
    tocher_surface_free(data->surface);
    *data = (input){0};
}
