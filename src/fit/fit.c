#include "fit/fit.h"

#include "core/memory.h"

#include <string.h>

static void set_name(char name[TC_NAME_SIZE], const char *text) {
    strncpy(name, text, TC_NAME_SIZE - 1);
}

/* Fills the derivatives that the form uses and the caller did not give. */
static tocher_status estimate(tc_call *call, const tocher_fit_options *options, const tc_plan *plan,
                              tc_column *column) {
    size_t count = column->mesh->vertex_count;
    if (!column->form->uses_gradient)
        return TOCHER_OK;
    set_name(column->slopes, plan->estimator    ? plan->estimator->method.name
                             : column->gradient ? TC_GIVEN_SLOPES
                                                : TC_SOLVED_SLOPES);
    if (!plan->estimator) {
        if (!column->gradient)
            column->gradient = TC_NEW_ZEROED(tc_point, count);
        return column->gradient ? TOCHER_OK : tc_no_memory(call);
    }
    if (plan->needs_hessians && !(column->hessian = TC_NEW(tc_hessian, count)))
        return tc_no_memory(call);
    tc_slope_task task = {column->mesh,
                          column->value,
                          TC_NEW(tc_point, count),
                          plan->needs_hessians ? column->hessian : NULL,
                          options->slope_iterations,
                          options->slope_tolerance};
    if (!task.gradient)
        return tc_no_memory(call);
    tocher_status status = plan->estimator->estimate(call, &task);
    if (column->gradient)
        free(task.gradient);
    else
        column->gradient = task.gradient;
    return status;
}

static tocher_status build(tc_call *call, const tocher_fit_options *options, const tc_plan *plan,
                           tc_column *column) {
    const tc_scheme *scheme = plan->scheme;
    size_t width = (size_t)scheme->form->width;
    column->form = scheme->form;
    column->split = plan->split;
    column->sweeps = plan->sweeps;
    column->slope_jump = NAN;
    set_name(column->scheme, scheme->method.name);
    if (plan->rule && scheme->method.takes_bound_rule)
        set_name(column->bound_rule, plan->rule->method.name);
    tc_scheme_task task = {column, scheme->own_gradients && !plan->estimator && !column->gradient};
    TC_TRY(estimate(call, options, plan, column));
    if (width && !(column->per_triangle = TC_NEW(double, width * column->mesh->triangle_count)))
        return tc_no_memory(call);
    if (plan->rule)
        return plan->rule->build(call, scheme, &task);
    return scheme->build ? scheme->build(call, &task) : TOCHER_OK;
}

tocher_status tc_load_column(tc_call *call, const tocher_mesh *mesh, const tc_rows *rows,
                             const tocher_fit_options *options, size_t earlier, tc_column *column,
                             tc_merge_report *merges) {
    TC_TRY(tc_screen_rows(call, mesh, rows, earlier, column));
    TC_TRY(tc_gather_rows(call, rows, column, merges));
    tocher_status status = tc_resolve_limits(call, &options->lower, &options->upper, rows->value,
                                             rows->stride, column);
    if (status == TOCHER_BAD_DATA && rows->stride > 1 && call->caller)
        tc_set_message(call, "%.470s%s", call->caller->message, rows->where.text);
    return status;
}

static tocher_status fit_column(tc_call *call, const double *values,
                                const tocher_fit_options *options, const tc_verdict *verdict,
                                tocher_surface *surface, size_t index, tc_merge_report *merges) {
    tc_column *column = &surface->column[index];
    tc_rows rows = tc_rows_of(values, surface->column_count, index, options);
    tc_plan plan;
    TC_TRY(tc_make_plan(call, options, index, &plan));
    column->chosen_by_auto = !plan.scheme || plan.choose_slopes;
    if (verdict) {
        plan = verdict->plan;
        column->banded = verdict->banded;
        column->halo_rows = surface->mesh->row_count; /* the surveys have seen to the band */
    }
    TC_TRY(tc_load_column(call, surface->mesh, &rows, options, index, column, merges));
    if (!plan.scheme || plan.choose_slopes)
        TC_TRY(tc_choose_methods(call, column, &plan));
    TC_TRY(build(call, options, &plan, column));
    if (index + 1 == surface->column_count && rows.duplicates == TC_MEAN && !verdict)
        tc_warn_of_merges(call, merges);
    return TOCHER_OK;
}

static bool copy_labels(const char *const *labels, tocher_surface *surface) {
    size_t count = 0;
    while (labels && labels[2 * count])
        count++;
    if (!(surface->labels = TC_NEW_ZEROED(char *, 2 * count)))
        return false;
    surface->label_count = count;
    for (size_t i = 0; i < 2 * count; i++)
        if (!(surface->labels[i] = tc_copy_text(labels[i])))
            return false;
    return true;
}

static tocher_status fill_surface(tc_call *call, const double *values, size_t columns,
                                  const tocher_fit_options *options, const tc_verdict *verdicts,
                                  tocher_surface *surface) {
    int outside;
    TC_TRY(tc_choose_name(call, "outside", options->outside, tc_outside_names, &outside));
    surface->outside = (tc_outside)outside;
    surface->fill_value = options->fill_value;
    if (!copy_labels(options->labels, surface) ||
        !(surface->column = TC_NEW_ZEROED(tc_column, columns)))
        return tc_no_memory(call);
    surface->column_count = columns;
    tc_merge_report merges = {0};
    for (size_t index = 0; index < columns; index++)
        TC_TRY(fit_column(call, values, options, verdicts ? &verdicts[index] : NULL, surface, index,
                          &merges));
    return TOCHER_OK;
}

tocher_status tc_fit_by_verdicts(tc_call *call, const tocher_mesh *mesh, const double *values,
                                 size_t columns, const tocher_fit_options *options,
                                 const tc_verdict *verdicts, tocher_surface **surface) {
    if (surface)
        *surface = NULL;
    tocher_fit_options complete;
    TC_TRY(tc_complete_fit_options(call, options, columns, &complete));
    if (!mesh || !values || !surface)
        return tc_fail(call, TOCHER_BAD_OPTION, "the mesh, the values or the result are NULL");
    tocher_surface *fitted = TC_NEW_ZEROED(tocher_surface, 1);
    if (!fitted)
        return tc_no_memory(call);
    fitted->mesh = tc_mesh_retain(mesh);
    tocher_status status = fill_surface(call, values, columns, &complete, verdicts, fitted);
    if (status)
        tocher_surface_free(fitted);
    else
        *surface = fitted;
    return status;
}

tocher_status tc_fit(tc_call *call, const tocher_mesh *mesh, const double *values, size_t columns,
                     const tocher_fit_options *options, tocher_surface **surface) {
    return tc_fit_by_verdicts(call, mesh, values, columns, options, NULL, surface);
}

tocher_status tocher_fit(tocher_call *caller, const tocher_mesh *mesh, const double *values,
                         size_t columns, const tocher_fit_options *options,
                         tocher_surface **surface) {
    tc_call call = tc_begin(caller);
    return tc_fit(&call, mesh, values, columns, options, surface);
}
