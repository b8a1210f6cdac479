/* The verbs, and the flags that they share. */
#include "arguments.h"

const verb *const verbs[] = {&grid_verb, &eval_verb, &plot_verb,    &contour_verb, &mesh_verb,
                             &fit_verb,  &info_verb, &compare_verb, &schemes_verb, NULL};

static const char *method_name(tocher_method_kind kind, size_t index) {
    const tocher_method *method = tocher_method_at(kind, index);
    return method ? method->name : NULL;
}

static const char *scheme_choice(size_t index) {
    return index ? method_name(TOCHER_SCHEMES, index - 1) : "auto";
}

static const char *slopes_choice(size_t index) {
    return index ? method_name(TOCHER_SLOPES, index - 1) : "auto";
}

static const char *rule_choice(size_t index) { return method_name(TOCHER_BOUND_RULES, index); }

const char *field_choice(size_t index) { return tocher_field_name((tocher_field)index); }

const flag fitting_flags[] = {
    {.name = "lower",
     .alias = "min",
     .value = "BOUND|data|local|none",
     .help = "keep the surface at or above a number, the least value of the data, that of the "
             "neighbouring points, or a polynomial such as '0.2 + 0.1*x - x^2*y'"},
    {.name = "upper",
     .alias = "max",
     .value = "BOUND|data|local|none",
     .help = "keep it at or below one"},
    {.name = "scheme",
     .value = "NAME",
     .help = "how each triangle is filled; tocher schemes describes them",
     .choice = scheme_choice},
    {.name = "slopes",
     .value = "NAME",
     .help = "how the slopes at the points are estimated",
     .choice = slopes_choice},
    {.name = "bound-rule",
     .value = "NAME",
     .help = "how the bounds are kept",
     .choice = rule_choice},
    {.name = "split", .value = "auto|centroid|incenter", .help = "where each triangle is split"},
    {.name = "sweeps",
     .value = "N|limit",
     .help = "the length of the final fairing, in the schemes that have one"},
    {.name = "gradients",
     .value = "DX,DY",
     .help = "columns that hold the slopes, one pair for each value column"},
    {.name = "hessians",
     .value = "DXX,DXY,DYY",
     .help = "columns that hold the second derivatives, in the schemes that use them"},
    {.name = "duplicates",
     .value = "mean|median|min|max|first|last|error",
     .help = "the value at a position that is given more than once (mean, with a warning)"},
    {.name = "missing",
     .value = "drop|error",
     .help = "what to do with a row that lacks a number (drop, and say so)"},
    {.name = "outside",
     .value = "V|nan|nearest|linear",
     .help = "beyond the outline: a number, nan (the default), the value at the nearest point of "
             "the outline, or the tangent plane there"},
    {.name = "max-edge", .value = "L", .help = "drop triangles with a longer side"},
    {.name = "rescale", .help = "measure distances as if the bounding box were a unit square"},
    {.name = "to-crs", .value = "CRS", .help = "project the points to this system first"},
    {0},
};

const flag reading_flags[] = {
    {.name = "columns",
     .value = "X,Y,Z[,Z2...]",
     .help = "the coordinates and the values, by name or by number from 1 (found by name; the "
             "value is the first numeric column after the coordinates)"},
    {.name = "nodata", .value = "V[,V2...]", .help = "numbers or words that mark a missing value"},
    {.name = "crs", .value = "CRS", .help = "the system of the coordinates, such as EPSG:4326"},
    {.name = "separator", .value = "comma|semicolon|tab|space|bar", .help = "between the cells"},
    {.name = "decimal",
     .value = "point|comma",
     .help = "the decimal mark; the other may then group thousands"},
    {.name = "encoding",
     .value = "NAME",
     .help = "of the text, as iconv names it (UTF-8 or UTF-16, or else Windows-1252)"},
    {.name = "header", .value = "yes|no", .help = "whether the first row names the columns"},
    {.name = "skip", .value = "N", .help = "pass over so many lines first"},
    {.name = "layer", .value = "NAME", .help = "the layer or sheet, in a file that has several"},
    {0},
};

const flag general_flags[] = {
    {.name = "threads",
     .value = "N",
     .help = "use at most so many (one per processor); the results are the same"},
    {.name = "quiet", .alias = "q", .help = "print no summary and no progress"},
    {.name = "help", .alias = "h", .help = "print this help"},
    {0},
};
