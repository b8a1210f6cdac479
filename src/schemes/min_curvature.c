/* The C1 quartic that bends least (after Saaban 2008), by the method of multipliers. The joins are
 * dependent at a vertex whose four edges lie on two lines, so Lagrange's system may be singular;
 * a penalised one is not, and is factorised once. */
#include "schemes/min_curvature.h"

#include "core/memory.h"
#include "core/parallel.h"
#include "surface/quartic.h"

#include <float.h>

enum { MOST_ROUNDS = 50 };

/* Jumps, beyond their own rounding, as shares of the typical slope: the aim, and the most that
 * passes without a warning. */
#define AIM 1e-11
#define TOLERATED 1e-8

static double typical_slope(const tc_scheme_task *task) {
    const tc_column *column = task->column;
    const tocher_mesh *mesh = column->mesh;
    double extent = tc_max((mesh->extent.east - mesh->extent.west) * mesh->frame.scale.x,
                           (mesh->extent.north - mesh->extent.south) * mesh->frame.scale.y);
    double slope = (column->data_greatest - column->data_least) / extent;
    for (uint32_t vertex = 0; !task->solve_gradients && vertex < mesh->vertex_count; vertex++)
        slope = tc_max(hypot(column->gradient[vertex].x, column->gradient[vertex].y), slope);
    return slope;
}

/* Returns the jump, and in *rounding how much of it means nothing. */
static double jump_at(const tc_join *join, const double *x, double *rounding) {
    double jump = join->constant, size = fabs(jump);
    for (int k = 0; k < TC_JOIN_TERMS; k++)
        if (join->unknown[k] != TC_GIVEN) {
            jump += join->factor[k] * x[join->unknown[k]];
            size += fabs(join->factor[k] * x[join->unknown[k]]);
        }
    *rounding = 16 * DBL_EPSILON * size;
    return jump;
}

/* Half the gradient of the augmented Lagrangian. */
static void set_residual(const tc_bending *problem, const double *x, double *residual) {
    const tc_sparse *matrix = &problem->matrix;
    for (size_t k = 0; k < matrix->size; k++)
        residual[k] = problem->load[k];
    for (size_t k = 0; k < problem->energy_count; k++) {
        int row = matrix->row[k], column = matrix->column[k];
        residual[row] += matrix->entry[k] * x[column];
        if (row != column)
            residual[column] += matrix->entry[k] * x[row];
    }
    for (size_t k = 0; k < problem->join_count; k++) {
        const tc_join *join = &problem->join[k];
        double rounding, force = join->multiplier + join->penalty * jump_at(join, x, &rounding);
        for (int term = 0; term < TC_JOIN_TERMS; term++)
            if (join->unknown[term] != TC_GIVEN)
                residual[join->unknown[term]] += force * join->factor[term];
    }
}

/* Returns the largest jump beyond rounding. */
static double update_multipliers(tc_bending *problem, const double *x) {
    double worst = 0;
    for (size_t k = 0; k < problem->join_count; k++) {
        tc_join *join = &problem->join[k];
        double rounding, jump = jump_at(join, x, &rounding);
        join->multiplier += join->penalty * jump;
        worst = tc_max(fabs(jump) - rounding, worst);
    }
    return worst;
}

/* x starts at 0 and has as much room again for the steps. The first rounds also refine it, since
 * the penalty costs the factor half of its digits. */
static tocher_status iterate(tc_call *call, tc_cholesky *solver, tc_bending *problem, double aim,
                             double *x, double *jump) {
    size_t size = problem->matrix.size;
    double *step = x + size, before = INFINITY;
    for (int round = 1; round <= MOST_ROUNDS; round++) {
        TC_TRY(tc_progress(call, "joining", (double)round / MOST_ROUNDS));
        set_residual(problem, x, step);
        TC_TRY(tc_cholesky_solve(call, solver, step));
        for (size_t k = 0; k < size; k++) {
            x[k] -= step[k];
            if (!isfinite(x[k]))
                return TOCHER_NO_SOLUTION;
        }
        *jump = update_multipliers(problem, x);
        bool stalled = round > 8 && *jump > 0.99 * before;
        if ((round >= 3 && *jump <= aim) || stalled)
            break;
        before = *jump;
    }
    return TOCHER_OK;
}

static void store(const tc_scheme_task *task, const tc_bending *problem, const double *x) {
    const tc_column *column = task->column;
    for (size_t k = 0; k < TC_QUARTIC_WIDTH * (size_t)column->mesh->triangle_count; k++)
        column->per_triangle[k] = x[problem->height_unknown[k]];
    for (uint32_t v = 0; task->solve_gradients && v < column->mesh->vertex_count; v++) {
        int first = problem->gradient_unknown[v];
        column->gradient[v] =
            first == TC_GIVEN ? (tc_point){0, 0} : (tc_point){x[first], x[first + 1]};
    }
}

/* In the caller's units. It is a cubic that vanishes at both ends, so few places find its peak. */
static double jump_across(const tc_column *column, uint32_t side) {
    enum { STEPS = 12 };
    const uint32_t sides[2] = {side, column->mesh->twin[side]};
    tc_point scale = column->mesh->frame.scale;
    tc_patch patch[2];
    double worst = 0;
    for (int k = 0; k < 2; k++)
        tc_patch_form(column, sides[k] / 3, &patch[k]);
    for (int step = 1; step < STEPS; step++) {
        tc_jet jet[2];
        for (int k = 0; k < 2; k++) {
            double at[3] = {0};
            at[sides[k] % 3] = (double)(k ? step : STEPS - step) / STEPS;
            at[tc_next(sides[k]) % 3] = (double)(k ? STEPS - step : step) / STEPS;
            tc_patch_evaluate(&patch[k], at, 1, &jet[k]);
        }
        tc_point jump = tc_sub(jet[0].gradient, jet[1].gradient);
        worst = tc_max(hypot(jump.x * scale.x, jump.y * scale.y), worst);
    }
    return worst;
}

static tocher_status report(tc_call *call, tc_column *column, bool converged) {
    const tocher_mesh *mesh = column->mesh;
    uint32_t worst = 0;
    column->slope_jump = 0;
    for (uint32_t side = 0; side < 3 * mesh->triangle_count; side++) {
        if (side % TC_CHUNK == 0)
            TC_TRY(tc_progress(call, "measuring", side / (3.0 * mesh->triangle_count)));
        double jump = mesh->twin[side] < side ? jump_across(column, side) : 0;
        if (jump > column->slope_jump) {
            column->slope_jump = jump;
            worst = side;
        }
    }
    if (!converged)
        tc_warn(call,
                "min-curvature did not converge: the slope still jumps by %.2g across the edge "
                "between %s and %s; `scheme clough-tocher` is smooth on any mesh",
                column->slope_jump, tc_row(call, mesh->row_of_vertex[mesh->corner[worst]]).text,
                tc_row(call, mesh->row_of_vertex[mesh->corner[tc_next(worst)]]).text);
    return TOCHER_OK;
}

static tocher_status solve(tc_call *call, const tc_scheme_task *task, tc_cholesky *solver,
                           tc_bending *problem) {
    TC_TRY(tc_pose_bending(call, task, problem));
    TC_TRY(tc_cholesky_factor(call, solver, &problem->matrix));
    double *x = TC_NEW_ZEROED(double, 2 * problem->matrix.size);
    if (!x)
        return tc_no_memory(call);
    double slope = typical_slope(task), jump = 0;
    tocher_status status = iterate(call, solver, problem, AIM * slope, x, &jump);
    if (status == TOCHER_OK)
        store(task, problem, x);
    free(x);
    return status == TOCHER_OK ? report(call, task->column, jump <= TOLERATED * slope) : status;
}

tocher_status tc_build_min_curvature(tc_call *call, const tc_scheme_task *task) {
    uint32_t points = task->column->mesh->vertex_count;
    if (points > TC_MIN_CURVATURE_MAX_POINTS)
        return tc_fail(call, TOCHER_TOO_LARGE,
                       "min-curvature takes at most %d points, not %lu; `scheme clough-tocher` "
                       "with `slopes global` bends little too, and takes any number",
                       TC_MIN_CURVATURE_MAX_POINTS, (unsigned long)points);
    tc_cholesky *solver = NULL;
    TC_TRY(tc_cholesky_open(call, "min-curvature", &solver));
    tc_bending problem = {0};
    tocher_status status = solve(call, task, solver, &problem);
    tc_clear_bending(&problem);
    tc_cholesky_close(solver);
    if (status == TOCHER_NO_SOLUTION)
        return tc_fail(call, status,
                       "min-curvature broke down on triangles too thin for it; try `rescale`, or "
                       "`scheme clough-tocher`");
    return status;
}
