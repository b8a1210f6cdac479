#include "facts.h"
#include "input.h"
#include "number.h"

#include <stdlib.h>
#include <string.h>

/* The same as `surface.info` in Python: with several columns, their facts are lists. */
static void print_json(const input *data, const facts *columns) {
    const char *axis = tocher_surface_label(data->surface, "column_axis");
    bool lists = data->columns > 1 || (axis && strcmp(axis, "1") == 0);
    for (size_t i = 0; i < columns->count; i++) {
        bool list = lists && columns->items[i].per_column;
        printf("%s\n  \"%s\": %s", i ? "," : "{", columns->items[i].name, list ? "[" : "");
        for (size_t column = 0; column < (list ? data->columns : 1); column++) {
            printf("%s", column ? ", " : "");
            put_json_fact(stdout, columns[column].items[i]);
        }
        printf("%s", list ? "]" : "");
    }
    printf("\n}\n");
}

static void print_line(const char *name, const char *text, const char *remark) {
    char shown[256];
    bool whole = escape_controls(shown, sizeof shown, text, strlen(text)) == strlen(text);
    printf("  %-18s %-*s%s%s\n", name, *remark ? 25 : 0, shown, whole ? "" : "...", remark);
}

static const char *remark_on(const char *name) {
    static const char *const remarks[][2] = {
        {"rows_merged", "rows that repeat a position"},
        {"auto", "whether the method was chosen from the data"},
        {"gradients_changed", "what the bounds cost, at the points"},
        {"edges_changed", "and on the edges"},
        {"rows_dropped", "for a missing number"},
        {"slope_jump", "the largest across an edge"},
        {"range_min", "proved: no value is below this"},
        {"range_max", "proved: no value is above this"},
        {"attained_min", "the least value found"},
        {"attained_max", "the greatest value found"},
        {"macro_jump", "of the second derivative, between triangles"},
        {"mini_jump", "and inside them"},
        {"c2_share", "of the edges, without such a jump"}};
    for (size_t i = 0; i < sizeof remarks / sizeof *remarks; i++)
        if (strcmp(remarks[i][0], name) == 0)
            return remarks[i][1];
    return "";
}

static void print_facts(const facts *found, bool per_column) {
    for (const tocher_fact *fact = found->items; fact < found->items + found->count; fact++) {
        if (fact->per_column != per_column || fact->kind == TOCHER_FACT_NONE)
            continue;
        char *text = fact_text(*fact);
        print_line(fact->name, text, remark_on(fact->name));
        free(text);
    }
}

static void print_text(const input *data, const facts *columns) {
    printf("surface\n");
    print_line("x", data->x_name, "");
    print_line("y", data->y_name, "");
    if (data->crs)
        print_line("crs", data->crs, "");
    print_facts(columns, false);
    for (size_t column = 0; column < data->columns; column++) {
        printf("\ncolumn %s\n", excerpt(data->names[column]).text);
        print_facts(&columns[column], true);
    }
}

static int run(const arguments *given) {
    input data;
    int status = input_open(given, &data);
    facts *columns = allocate(data.columns, sizeof *columns);
    for (size_t i = 0; !status && i < data.columns; i++)
        status = gather_facts(&data.call, data.surface, i,
                              TOCHER_BASICS | TOCHER_RANGE | TOCHER_SMOOTHNESS, &columns[i]);
    if (!status)
        (flag_given(given, "json") ? print_json : print_text)(&data, columns);
    for (size_t i = 0; i < data.columns; i++)
        facts_free(&columns[i]);
    free(columns);
    input_close(&data);
    return status;
}

static const flag flags[] = {
    {.name = "json", .help = "print JSON, with the keys of surface.info in Python"},
    {0},
};

const verb info_verb = {
    .name = "info",
    .summary = "describe the points and the surface",
    .usage = "INPUT [--json] [flags]",
    .description = "Prints the counts and the extent of the points, the methods that were used, "
                   "what the bounds cost, a proved enclosure of the surface's values inside the "
                   "outline, and how far its second derivative jumps across edges.",
    .examples = "tocher info rain.csv --min 0\n"
                "tocher info rain.tocher --json\n",
    .flags = flags,
    .takes_input = true,
    .run = run,
};
