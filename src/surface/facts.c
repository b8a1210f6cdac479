/* What a surface says of itself: the entries of `tocher info`. */
#include "surface/surface.h"

typedef struct listener {
    void (*visit)(void *user, const tocher_fact *fact);
    void *user;
    bool per_column;
} listener;

static void tell(const listener *to, const char *name, tocher_fact_kind kind, const char *text,
                 double number) {
    tocher_fact fact = {name, kind, to->per_column, text, number};
    to->visit(to->user, &fact);
}

static void tell_text(const listener *to, const char *name, const char *text) {
    bool some = text && *text;
    tell(to, name, some ? TOCHER_FACT_TEXT : TOCHER_FACT_NONE, some ? text : NULL, NAN);
}

static void tell_number(const listener *to, const char *name, double number) {
    tell(to, name, isfinite(number) ? TOCHER_FACT_NUMBER : TOCHER_FACT_NONE, NULL, number);
}

static void tell_count(const listener *to, const char *name, uint64_t count) {
    tell(to, name, TOCHER_FACT_COUNT, NULL, (double)count);
}

static void tell_limit(const listener *to, const char *name, const tc_limit *limit) {
    if (limit->kind == TC_CONSTANT_LIMIT)
        tell_number(to, name, limit->constant);
    else
        tell_text(to, name, limit->kind == TC_LOCAL_LIMIT ? "local" : limit->text);
}

/* The mesh that all the columns lie on, if there is one; else the one that was fitted. */
static const tocher_mesh *common_mesh(const tocher_surface *surface) {
    for (size_t c = 1; c < surface->column_count; c++)
        if (surface->column[c].mesh != surface->column[0].mesh)
            return surface->mesh;
    return surface->column[0].mesh;
}

static void tell_of_surface(const listener *to, const tocher_surface *surface) {
    const tocher_mesh *mesh = common_mesh(surface);
    tell_count(to, "rows", mesh->row_count);
    tell_count(to, "points", mesh->vertex_count);
    tell_count(to, "triangles", mesh->triangle_count);
    tell_count(to, "columns", surface->column_count);
    tell_count(to, "rows_merged", mesh->merged_rows);
    tell_number(to, "west", mesh->extent.west);
    tell_number(to, "east", mesh->extent.east);
    tell_number(to, "south", mesh->extent.south);
    tell_number(to, "north", mesh->extent.north);
    tell(to, "rescale", TOCHER_FACT_FLAG, NULL, mesh->rescale);
    tell_number(to, "max_edge", mesh->max_edge);
    if (surface->outside == TC_OUTSIDE_FILL)
        tell_number(to, "outside", surface->fill_value);
    else
        tell_text(to, "outside", tc_outside_names[surface->outside]);
}

static void tell_of_column(const listener *to, const tc_column *column) {
    tc_split split = column->split == TC_MIXED_SPLIT ? TC_CENTROID : column->split;
    tell_text(to, "scheme", column->scheme);
    tell_text(to, "slopes", column->slopes);
    tell(to, "auto", TOCHER_FACT_FLAG, NULL, column->chosen_by_auto);
    tell_text(to, "split", split == TC_UNSPLIT ? NULL : tc_split_names[split]);
    if (column->sweeps >= 0)
        tell_count(to, "sweeps", (uint64_t)column->sweeps);
    else
        tell_text(to, "sweeps", column->sweeps == TOCHER_SWEEPS_LIMIT ? "limit" : NULL);
    tell_limit(to, "lower", &column->lower);
    tell_limit(to, "upper", &column->upper);
    tell_text(to, "bound_rule", column->bound_rule);
    tell_count(to, "gradients_changed", column->gradients_changed);
    tell_count(to, "edges_changed", column->edges_changed);
    tell_count(to, "rows_dropped", column->mesh->dropped_rows);
    tell_number(to, "data_min", column->data_least);
    tell_number(to, "data_max", column->data_greatest);
    tell_number(to, "slope_jump", column->slope_jump);
}

tocher_status tocher_surface_facts(tocher_call *caller, const tocher_surface *surface,
                                   size_t column, unsigned topics,
                                   void (*visit)(void *user, const tocher_fact *fact), void *user) {
    tc_call call = tc_begin(caller);
    if (!surface || !visit)
        return tc_fail(&call, TOCHER_BAD_OPTION, "the surface or the visitor is NULL");
    if (column >= surface->column_count)
        return tc_fail(&call, TOCHER_BAD_OPTION, "there is no column %zu in a surface of %zu",
                       column, surface->column_count);
    const listener whole = {visit, user, false}, one = {visit, user, true};
    const tc_column *described = &surface->column[column];
    if (topics & TOCHER_BASICS) {
        tell_of_surface(&whole, surface);
        tell_of_column(&one, described);
    }
    if (topics & TOCHER_RANGE) {
        tc_enclosure range;
        TC_TRY(tc_enclose_column(&call, described, &range));
        tell_number(&one, "range_min", range.low);
        tell_number(&one, "range_max", range.high);
        tell_number(&one, "attained_min", range.least);
        tell_number(&one, "attained_max", range.greatest);
    }
    if (topics & TOCHER_SMOOTHNESS) {
        tc_smoothness report;
        TC_TRY(tc_measure_smoothness(&call, described, &report));
        tell_number(&one, "macro_jump", report.macro_jump);
        tell_number(&one, "mini_jump", report.mini_jump);
        tell_number(&one, "c2_share", report.c2_share);
    }
    return TOCHER_OK;
}
