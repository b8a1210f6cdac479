#include "bounds/wall.h"

#include "bounds/band.h"
#include "core/memory.h"
#include "core/parallel.h"

typedef struct sampling {
    const tc_column *column;
    const tc_limit *limit;
    tc_wall *wall;
    double rounding;
} sampling;

/* A value within rounding of the polynomial gets a gap of exactly 0. */
static bool sample_polynomial(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const sampling *job = context;
    for (size_t v = begin; v < end; v++) {
        tc_jet jet = tc_limit_at(job->limit, job->column->mesh->point[v], 1);
        double value = job->column->value[v];
        bool touches = job->wall->sign * (value - jet.value) <= job->rounding;
        job->wall->level[v] = touches ? value : jet.value;
        job->wall->slope[v] = jet.gradient;
    }
    return true;
}

static tocher_status add_wall(tc_call *call, const tc_column *column, const tc_limit *limit,
                              double sign, tc_walls *walls) {
    if (limit->kind == TC_NO_LIMIT)
        return TOCHER_OK;
    tc_wall *wall = &walls->wall[walls->count++];
    *wall = (tc_wall){sign, limit->constant, limit->local, .local = limit->kind == TC_LOCAL_LIMIT};
    if (limit->kind != TC_POLYNOMIAL_LIMIT)
        return TOCHER_OK;
    for (int j = 0; j <= 3; j++)
        wall->cubic[j] = limit->polynomial.coefficient[3 - j][j];
    uint32_t count = column->mesh->vertex_count;
    wall->level = TC_NEW(double, count);
    wall->slope = TC_NEW(tc_point, count);
    if (!wall->level || !wall->slope)
        return tc_no_memory(call);
    sampling job = {column, limit, wall, tc_limit_rounding(limit, column->mesh)};
    return tc_parallel(call, "bounds", count, TC_CHUNK, sample_polynomial, &job);
}

tocher_status tc_walls_create(tc_call *call, const tc_column *column, tc_walls *walls) {
    if (column->banded) {
        *walls = (tc_walls){2, {{.sign = 1, .constant = 0}, {.sign = -1, .constant = 1}}};
        return TOCHER_OK;
    }
    walls->count = 0;
    TC_TRY(add_wall(call, column, &column->lower, 1, walls));
    return add_wall(call, column, &column->upper, -1, walls);
}

void tc_walls_free(tc_walls *walls) {
    for (int k = 0; k < walls->count; k++) {
        if (!walls->wall[k].local)
            free(walls->wall[k].level);
        free(walls->wall[k].slope);
    }
    walls->count = 0;
}
