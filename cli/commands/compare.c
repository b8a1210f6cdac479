#include "arguments.h"
#include "facts.h"
#include "fitting.h"
#include "number.h"
#include "read/crs.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct comparison {
    fitting job;
    tocher_surface *saved; /* if that is the input */
    const tocher_mesh *mesh;
    table truth;
    tocher_compare_options options;
    bool json;
    size_t column, printed; /* scores so far */
    facts settings;         /* of the saved surface's column */
    char *winner;           /* its flags */
} comparison;

/* ---- The flags that reproduce a score ------------------------------------------------------- */

static const tocher_method *find_scheme(const char *name) {
    const tocher_method *method;
    for (size_t i = 0; (method = tocher_method_at(TOCHER_SCHEMES, i)); i++)
        if (strcmp(method->name, name) == 0)
            break;
    return method;
}

/* Each candidate is fitted with the options that it takes, and would refuse the others. */
static bool is_taken(const tocher_method *scheme, const char *name) {
    bool yardstick = strcmp(scheme->name, "linear") == 0;
    const struct {
        const char *name;
        bool taken;
    } flags[] = {{"scheme", false},
                 {"slopes", false},
                 {"lower", !yardstick},
                 {"upper", !yardstick},
                 {"split", scheme->takes_split},
                 {"sweeps", scheme->takes_sweeps},
                 {"bound-rule", scheme->takes_bound_rule},
                 {"gradients", scheme->takes_slopes},
                 {"hessians", scheme->hessians}};
    for (size_t i = 0; i < sizeof flags / sizeof *flags; i++)
        if (strcmp(flags[i].name, name) == 0)
            return flags[i].taken;
    return true;
}

/* Quoted for a POSIX shell. */
static void put_flag(FILE *file, const char *name, const char *value) {
    bool plain = !strpbrk(value, " \t\r\n!\"#$&'()*;<>?[\\]^`{|}~");
    (void)fprintf(file, " --%s%s%s", name, *value ? " " : "", plain ? "" : "'");
    for (; *value; value++)
        (void)(*value == '\'' ? fputs("'\\''", file) : fputc(*value, file));
    (void)fputs(plain ? "" : "'", file);
}

static void put_saved_bounds(const comparison *state, FILE *file) {
    static const char *const sides[] = {"lower", "upper"};
    for (size_t i = 0; i < 2; i++) {
        tocher_fact bound = find_fact(&state->settings, sides[i]);
        char *text = fact_text(bound);
        if (bound.kind != TOCHER_FACT_NONE && !flag_given(state->job.given, sides[i]))
            put_flag(file, sides[i], text);
        free(text);
    }
}

static char *flags_of(const comparison *state, const tocher_score *score) {
    const arguments *given = state->job.given;
    const tocher_method *scheme = find_scheme(score->scheme);
    char *text = NULL;
    size_t size;
    FILE *file = open_memstream(&text, &size);
    if (!file)
        exit(fail("out of memory"));
    (void)fprintf(file, "--scheme %s", score->scheme);
    if (score->slopes)
        put_flag(file, "slopes", score->slopes);
    if (scheme && is_taken(scheme, "lower"))
        put_saved_bounds(state, file);
    for (const setting *place = given->settings; place < given->settings + given->count; place++)
        if (place->text && (place->group == FITTING_FLAGS || place->group == READING_FLAGS) &&
            scheme && is_taken(scheme, place->name))
            put_flag(file, place->name, place->text);
    if (fclose(file))
        exit(fail("out of memory"));
    return text;
}

/* ---- Printing ------------------------------------------------------------------------------- */

static void print_json_score(const comparison *state, const tocher_score *score,
                             const char *flags) {
    const struct {
        const char *name;
        double number;
    } numbers[] = {{"count", (double)score->count},
                   {"max_error", score->max_error},
                   {"mean_error", score->mean_error},
                   {"rms_error", score->rms_error},
                   {"r2", score->r2},
                   {"macro_jump", score->macro_jump},
                   {"mini_jump", score->mini_jump},
                   {"c2_share", score->c2_share}};
    printf("%s\n  {\"column\": ", state->printed ? "," : "[");
    put_json_text(stdout, state->job.data.names[2 + state->column]);
    printf(", \"scheme\": \"%s\", \"slopes\": ", score->scheme);
    if (score->slopes)
        put_json_text(stdout, score->slopes);
    else
        printf("null");
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        printf(", \"%s\": ", numbers[i].name);
        put_json_number(stdout, numbers[i].number);
    }
    printf(", \"flags\": ");
    put_json_text(stdout, flags);
    putchar('}');
}

static void print_heading(const comparison *state, size_t count) {
    printf("%s%s: errors at %zu point%s, ", state->printed ? "\n" : "",
           excerpt(state->job.data.names[2 + state->column]).text, count, plural(count));
    if (state->truth.rows)
        printf("against the truth\n");
    else
        printf("by %d-fold cross-validation\n", state->options.folds);
    printf("%-19s%-16s%11s%11s%11s%10s%11s%11s%9s\n", "scheme", "slopes", "rms", "mean", "max",
           "r2", "macro jump", "mini jump", "C2 share");
}

static void print_figure(double figure, int width, int digits) {
    if (isnan(figure))
        printf("%*s", width, "-");
    else
        printf(" %*.*g", width - 1, digits, figure);
}

static void print_text_score(const tocher_score *score) {
    printf("%-19s%-16s", score->scheme, score->slopes ? score->slopes : "-");
    print_figure(score->rms_error, 11, 4);
    print_figure(score->mean_error, 11, 4);
    print_figure(score->max_error, 11, 4);
    print_figure(score->r2, 10, 4);
    print_figure(score->macro_jump, 11, 3);
    print_figure(score->mini_jump, 11, 3);
    print_figure(score->c2_share, 9, 2);
    putchar('\n');
}

static void print_score(void *user, const tocher_score *score) {
    comparison *state = user;
    char *flags = flags_of(state, score);
    hide_progress();
    if (!state->winner && !state->json)
        print_heading(state, score->count);
    if (state->json)
        print_json_score(state, score, flags);
    else
        print_text_score(score);
    state->printed++;
    if (state->winner)
        free(flags);
    else
        state->winner = flags;
}

/* ---- Comparing ------------------------------------------------------------------------------ */

/* One column's part of array[rows][columns][width], in new memory; NULL for NULL. */
static double *slice(const table *data, const double *array, size_t width, size_t column) {
    double *part = array ? allocate(data->rows, width * sizeof *part) : NULL;
    for (size_t row = 0; array && row < data->rows; row++)
        memcpy(part + row * width, array + (row * data->columns + column) * width,
               width * sizeof *part);
    return part;
}

static void inherit_bound(const comparison *state, const char *side, tocher_bound *bound) {
    tocher_fact saved = find_fact(&state->settings, side);
    if (saved.kind != TOCHER_FACT_NONE && !flag_given(state->job.given, side))
        *bound = saved.text ? tocher_bound_text(saved.text) : tocher_bound_number(saved.number);
}

/* The truth of one column, without the rows that lack it. */
static double *take_truth(const comparison *state, tocher_compare_options *options) {
    const table *truth = &state->truth;
    double *points = allocate(truth->rows, 3 * sizeof *points), *values = points + 2 * truth->rows;
    size_t count = 0;
    for (size_t row = 0; row < truth->rows; row++) {
        const double *place = truth->points + 2 * row;
        values[count] = truth->values[row * truth->columns + state->column];
        memcpy(points + 2 * count, place, 2 * sizeof *points);
        count += !isnan(place[0] + place[1] + values[count]);
    }
    options->truth_points = truth->rows ? points : NULL;
    options->truth_values = truth->rows ? values : NULL;
    options->truth_count = count;
    return points;
}

static int compare_column(comparison *state) {
    fitting *job = &state->job;
    const table *data = &job->data;
    int status = DONE;
    if (state->saved)
        status =
            gather_facts(&job->call, state->saved, state->column, TOCHER_BASICS, &state->settings);
    tocher_fit_options options = job->options;
    inherit_bound(state, "lower", &options.lower);
    inherit_bound(state, "upper", &options.upper);
    double *arrays[] = {
        slice(data, data->values, 1, state->column), slice(data, data->gradients, 2, state->column),
        slice(data, data->hessians, 3, state->column), take_truth(state, &state->options)};
    options.gradients = arrays[1];
    options.hessians = arrays[2];
    if (!status)
        status =
            library_status(&job->call, tocher_compare(&job->call, state->mesh, arrays[0], &options,
                                                      &state->options, print_score, state));
    if (!status && !state->json)
        printf("best: %s\n", state->winner);
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        free(arrays[i]);
    facts_free(&state->settings);
    free(state->winner);
    state->winner = NULL;
    return status;
}

/* A surface passes through its data, so it gives them back; a column has none where its own mesh
 * dropped the row. */
static int recover_values(comparison *state) {
    table *data = &state->job.data;
    tocher_call *call = &state->job.call;
    const tocher_field value = TOCHER_VALUE;
    double *points = data->points = allocate(data->rows, 2 * sizeof *points);
    data->values = allocate(data->rows, data->columns * sizeof *data->values);
    tocher_mesh_points(state->mesh, points);
    int status = library_status(
        call, tocher_evaluate(call, state->saved, points, data->rows, &value, 1, data->values));
    for (size_t column = 0; column < data->columns; column++) {
        tocher_mesh_points(tocher_surface_column_mesh(state->saved, column), points);
        for (size_t row = 0; row < data->rows; row++)
            if (isnan(points[2 * row]))
                data->values[row * data->columns + column] = NAN;
    }
    return status;
}

static int load_saved(comparison *state) {
    static const char *const allowed[] = {"scheme", "slopes", "lower",      "upper",
                                          "split",  "sweeps", "bound-rule", NULL};
    int status = fitting_load(&state->job, allowed, &state->saved);
    if (status)
        return status;
    table *data = &state->job.data;
    state->mesh = tocher_surface_mesh(state->saved);
    data->rows = tocher_mesh_row_count(state->mesh);
    data->columns = tocher_surface_column_count(state->saved);
    data->names = allocate(2 + data->columns, sizeof *data->names);
    for (size_t i = 0; i < data->columns; i++)
        data->names[2 + i] = column_name(state->saved, i);
    const char *crs = tocher_surface_label(state->saved, "crs");
    data->crs = crs ? new_text("%s", crs) : NULL;
    state->job.options.duplicates = "first"; /* they were merged when it was fitted */
    return recover_values(state);
}

/* The truth is a table like the input: in its system, with its names where it has them. */
static int read_truth(comparison *state, point_file *file) {
    const table *data = &state->job.data;
    table *truth = &state->truth;
    file->request.known_names[0] = data->names[0];
    file->request.known_names[1] = data->names[1];
    file->request.known_values = (const char *const *)data->names + 2;
    file->request.known_value_count = data->columns;
    int status = points_read(file, truth);
    if (!status && truth->columns != data->columns)
        return fail("%s has %zu value column%s for the input's %zu; --truth-columns picks them",
                    file->name, truth->columns, plural(truth->columns), data->columns);
    const char *from = truth->crs ? truth->crs : state->job.source_crs;
    if (!status && file->crs && !data->crs)
        return misuse("--truth-crs needs to know the system of the input; give it with --crs");
    if (status || !from || !data->crs || same_crs(from, data->crs))
        return status;
    return project_points(truth, file->name, from, data->crs, truth->points);
}

static int take_folds(const arguments *given, tocher_compare_options *options) {
    tocher_default_compare_options(options);
    size_t folds = (size_t)options->folds;
    if (flag_given(given, "folds") && flag_given(given, "truth"))
        return misuse("--folds has no effect with --truth");
    int status = flag_count(given, "folds", 2, TOCHER_MAX_ROWS, &folds);
    options->folds = (int)folds;
    return status;
}

static int run(const arguments *given) {
    comparison state = {.json = flag_given(given, "json")};
    point_file truth = {0};
    int status = take_folds(given, &state.options);
    if (!status && flag_given(given, "truth"))
        status = points_open(given, "truth-", flag_text(given, "truth"), &truth);
    if (!status)
        status = fitting_open(given, &state.job);
    if (!status && holds_surface(&state.job.file)) {
        status = load_saved(&state);
    } else if (!status) {
        status = fitting_read(&state.job);
        state.mesh = state.job.mesh;
    }
    if (!status && truth.path)
        status = read_truth(&state, &truth);
    for (; !status && state.column < state.job.data.columns; state.column++)
        status = compare_column(&state);
    if (!status && state.json)
        printf("\n]\n");
    points_close(&truth);
    table_free(&state.truth);
    fitting_close(&state.job);
    tocher_surface_free(state.saved);
    return status;
}

static const flag flags[] = {
    {.name = "truth",
     .value = "FILE",
     .help = "known values to measure against, in place of cross-validation",
     .reads = true},
    {.name = "folds", .value = "N", .help = "the parts of the cross-validation (10)"},
    {.name = "json", .help = "print JSON: a list of scores, the best of each column first"},
    {0},
};

const verb compare_verb = {
    .name = "compare",
    .summary = "rank the methods by how well they predict the data",
    .usage = "INPUT [--truth FILE] [--json] [flags]",
    .description =
        "Tries every estimator of slopes, then the best with every scheme, and ranks them by their "
        "RMS error at "
        "points that they have not seen. The last line gives the flags that reproduce the best.\n"
        "--scheme and --slopes narrow the candidates, and the other fitting flags apply to all "
        "that take them. linear is always there as the yardstick. The jumps are those of the "
        "second derivative, between triangles and inside them. A saved surface gives its points, "
        "values and bounds.",
    .examples = "tocher compare rain.csv --min 0\n"
                "tocher compare samples.csv --truth survey.csv --slopes cubic --json\n",
    .flags = flags,
    .takes_input = true,
    .second_table = "truth",
    .run = run,
};
