/* From the caller's bounds to one column's limits, and the check that the data keep to them. */
#include "bounds/band.h"
#include "bounds/bounds.h"
#include "bounds/reading.h"
#include "core/memory.h"
#include "core/parallel.h"

/* A move onto a polynomial by more than this share of the data's size is worth a warning. */
static const double NOTABLE_MOVE = 1e-12;

typedef struct side {
    const char *option;
    double sign; /* of a value less the limit, when the value is within it */
    const tocher_bound *bound;
    tc_limit *limit;
    const tc_column *column;
    tc_reading reading;
    double allowance; /* how far beyond the limit rounding alone can put a datum */
} side;

static bool find_local_limits(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const side *own = context;
    const double *value = own->column->value;
    for (uint32_t v = (uint32_t)begin; v < end; v++) {
        double least = own->sign * value[v];
        for (tc_ring ring = tc_ring_of(own->column->mesh, v); tc_ring_next(&ring);)
            least = tc_min(least, own->sign * value[ring.neighbour]);
        own->limit->local[v] = own->sign * least;
    }
    return true;
}

static tocher_status set_local(tc_call *call, side *own) {
    uint32_t count = own->column->mesh->vertex_count;
    own->limit->local = TC_NEW(double, count);
    own->limit->text = tc_copy_text("local");
    if (!own->limit->local || !own->limit->text)
        return tc_no_memory(call);
    return tc_parallel(call, "bounds", count, TC_CHUNK, find_local_limits, own);
}

static tocher_status set_polynomial(tc_call *call, side *own) {
    const tocher_mesh *mesh = own->column->mesh;
    tc_variables variables;
    tc_expansion expansion;
    tc_variables_of(mesh, &variables);
    TC_TRY(tc_expand_bound(call, own->option, own->bound, &variables, &expansion));
    tc_expansion_round(&expansion, &variables, own->reading.degree, &own->limit->polynomial);
    /* Twice, for a caller who ordered the same operations otherwise. */
    own->allowance = 2 * expansion.rounding + tc_limit_rounding(own->limit, mesh);
    if (!(tc_expansion_size(&expansion) <= TOCHER_MAX_MAGNITUDE) || !isfinite(own->allowance))
        return tc_fail(call, TOCHER_TOO_LARGE,
                       "over the extent of the points, the `%s` bound is past the limit of %g",
                       own->option, TOCHER_MAX_MAGNITUDE);
    own->limit->text = tc_polynomial_text(own->bound);
    return own->limit->text ? TOCHER_OK : tc_no_memory(call);
}

static double data_end(const side *own) {
    return own->sign > 0 ? own->column->data_least : own->column->data_greatest;
}

/* All but a local limit's values, which wait until the data are settled. */
static tocher_status set_limit(tc_call *call, side *own) {
    TC_TRY(tc_read_bound(call, own->option, own->bound, &own->reading));
    *own->limit = (tc_limit){.kind = own->reading.kind, .constant = own->reading.constant};
    if (own->reading.kind == TC_POLYNOMIAL_LIMIT)
        return set_polynomial(call, own);
    if (!own->reading.from_data)
        return TOCHER_OK;
    own->limit->constant = data_end(own) + 0.0; /* never -0 */
    own->limit->text = tc_copy_text("data");
    return own->limit->text ? TOCHER_OK : tc_no_memory(call);
}

/* False if no value, of a row or of a vertex, can be beyond the limit. */
static bool may_be_passed(const side *own) {
    if (own->limit->kind != TC_CONSTANT_LIMIT)
        return own->limit->kind == TC_POLYNOMIAL_LIMIT;
    return own->column->mesh->merged_rows > 0 ||
           own->sign * (data_end(own) - own->limit->constant) < 0;
}

static double limit_at_vertex(const side *own, uint32_t vertex) {
    if (own->limit->kind == TC_CONSTANT_LIMIT)
        return own->limit->constant;
    return tc_limit_at(own->limit, own->column->mesh->point[vertex], 0).value;
}

/* The rows beyond either limit. */
typedef struct breach {
    const side *passed; /* by the first of them */
    uint32_t row, count;
} breach;

static tocher_status find_breach(tc_call *call, const side *own, const double *row_values,
                                 size_t stride, breach *found) {
    const tocher_mesh *mesh = own->column->mesh;
    if (own->reading.from_data || !may_be_passed(own))
        return TOCHER_OK;
    for (uint32_t row = 0; row < mesh->row_count; row++) {
        if (row % (64 * TC_CHUNK) == 64 * TC_CHUNK - 1)
            TC_TRY(tc_progress(call, "bounds", (double)row / mesh->row_count));
        uint32_t vertex = mesh->vertex_of_row[row];
        if (vertex == TC_NONE ||
            !(own->sign * (limit_at_vertex(own, vertex) - row_values[row * stride]) >
              own->allowance))
            continue;
        found->count++;
        if (row < found->row)
            *found = (breach){own, row, found->count};
    }
    return TOCHER_OK;
}

static tocher_status check_rows(tc_call *call, const side sides[2], const double *row_values,
                                size_t stride) {
    breach found = {NULL, TC_NONE, 0};
    for (int k = 0; k < 2; k++)
        TC_TRY(find_breach(call, &sides[k], row_values, stride, &found));
    const side *own = found.passed;
    if (!own)
        return TOCHER_OK;
    uint32_t vertex = own->column->mesh->vertex_of_row[found.row];
    tc_point place = tc_caller_point(own->column->mesh, vertex);
    return tc_fail(call, TOCHER_BAD_DATA,
                   "%s, at (%s, %s), has the value %s, %s the %s bound %s (%u %s out of bounds)",
                   tc_row(call, found.row).text, tc_number(place.x).text, tc_number(place.y).text,
                   tc_number(row_values[found.row * stride]).text,
                   own->sign > 0 ? "below" : "above", own->option,
                   tc_number(limit_at_vertex(own, vertex)).text, (unsigned)found.count,
                   found.count == 1 ? "value is" : "values are");
}

/* Puts on the limit the values that rounding left beyond it. */
static tocher_status settle_values(tc_call *call, const side *own) {
    const tc_column *column = own->column;
    if (!may_be_passed(own))
        return TOCHER_OK;
    double farthest = 0;
    for (uint32_t v = 0; v < column->mesh->vertex_count; v++) {
        if (v % (64 * TC_CHUNK) == 64 * TC_CHUNK - 1)
            TC_TRY(tc_progress(call, "bounds", (double)v / column->mesh->vertex_count));
        double limit = limit_at_vertex(own, v), excess = own->sign * (limit - column->value[v]);
        if (excess > 0)
            column->value[v] = limit;
        farthest = tc_max(farthest, excess);
    }
    if (farthest > NOTABLE_MOVE * tc_max(fabs(column->data_least), fabs(column->data_greatest)))
        tc_warn(call,
                "values up to %s beyond the `%s` bound were moved onto it: as it is written, "
                "rounding alone can cost that much here. Write it about a nearby origin, as in "
                "(x - 500000)^2",
                tc_number(farthest).text, own->option);
    return TOCHER_OK;
}

tocher_status tc_resolve_limits(tc_call *call, const tocher_bound *lower, const tocher_bound *upper,
                                const double *row_values, size_t stride, tc_column *column) {
    side sides[2] = {{"lower", 1, lower, &column->lower, .column = column},
                     {"upper", -1, upper, &column->upper, .column = column}};
    TC_TRY(tc_check_bound_order(call, lower, upper));
    for (int k = 0; k < 2; k++)
        TC_TRY(set_limit(call, &sides[k]));
    TC_TRY(tc_check_band(call, column));
    TC_TRY(check_rows(call, sides, row_values, stride));
    for (int k = 0; k < 2; k++)
        TC_TRY(settle_values(call, &sides[k]));
    for (int k = 0; k < 2; k++)
        if (sides[k].limit->kind == TC_LOCAL_LIMIT)
            TC_TRY(set_local(call, &sides[k]));
    return TOCHER_OK;
}
