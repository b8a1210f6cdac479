#include "bounds/blend.h"

#include "bounds/band.h"
#include "core/memory.h"
#include "core/parallel.h"

#include <string.h>

static bool confine_triangles(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const tc_blend_bounds *bounds = context;
    tc_fence fence[2] = {tc_open_fence(-INFINITY), tc_open_fence(INFINITY)};
    for (uint32_t triangle = (uint32_t)begin; triangle < end; triangle++) {
        tc_blend blend = tc_blend_of(bounds->column, triangle);
        for (int which = 0; which < 2; which++) {
            if (!bounds->limit[which])
                continue;
            for (int c = 0; c < blend.count; c++)
                fence[which].inner[c] = (which == 0 ? blend.low : blend.high)[c];
            memcpy(fence[which].reserve, bounds->footing[which][triangle].reserve,
                   sizeof fence->reserve);
        }
        tc_flatten_dry_sides(bounds, triangle);
        tc_confine_triangle(bounds->call, bounds->column, triangle, fence);
    }
    return true;
}

static tocher_status keep_within(tc_call *call, const tc_scheme *scheme, const tc_scheme_task *task,
                                 tc_blend_bounds *bounds) {
    const tc_column *column = task->column;
    bool quintic = column->form->degree == 5;
    TC_TRY(tc_mark_dry_vertices(call, bounds));
    TC_TRY(tc_limit_blend_vertices(call, bounds));
    TC_TRY(quintic ? tc_quintic_first_rows(call, column) : scheme->build(call, task));
    TC_TRY(tc_set_blend_fences(call, bounds));
    TC_TRY(tc_limit_blend_row(call, bounds, 1));
    if (quintic) {
        TC_TRY(tc_quintic_second_rows(call, column));
        TC_TRY(tc_limit_blend_row(call, bounds, 2));
    }
    return tc_parallel(call, "bounds", column->mesh->triangle_count, TC_CHUNK, confine_triangles,
                       bounds);
}

static tocher_status build(tc_call *call, const tc_scheme *scheme, const tc_scheme_task *task) {
    static const tc_limit unit[2] = {{.kind = TC_CONSTANT_LIMIT, .constant = 0},
                                     {.kind = TC_CONSTANT_LIMIT, .constant = 1}};
    tc_column *column = task->column;
    TC_TRY(tc_enter_band_if_narrow(call, column));
    tc_blend_bounds bounds = {.call = call, .column = column};
    bounds.dry = TC_NEW_ZEROED(uint8_t, column->mesh->vertex_count);
    bool allocated = bounds.dry != NULL;
    for (int which = 0; which < 2; which++) {
        const tc_limit *limit = which == 0 ? &column->lower : &column->upper;
        if (limit->kind == TC_NO_LIMIT)
            continue;
        bounds.limit[which] = column->banded ? &unit[which] : limit;
        bounds.footing[which] = TC_NEW(tc_footing, column->mesh->triangle_count);
        allocated = allocated && bounds.footing[which];
    }
    tocher_status status =
        allocated ? keep_within(call, scheme, task, &bounds) : tc_no_memory(call);
    free(bounds.dry);
    free(bounds.footing[0]);
    free(bounds.footing[1]);
    return status;
}

/* Every step reads only triangles that share a corner with the patch, as the schemes do. The one
 * more ring is for their vertices, each held by the triangles around it. */
const tc_rule tc_blend_rule = {.method = {"blend",
                                          "floors under the ordinates of a blend's three patches",
                                          .bound_degree = 5, .local = true, .available = true},
                               .keeps_scheme = true,
                               .split = TC_UNSPLIT,
                               .rings = 1,
                               .build = build};
