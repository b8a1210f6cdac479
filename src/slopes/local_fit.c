#include "slopes/local_fit.h"

#include "core/memory.h"
#include "core/parallel.h"
#include "core/wide.h"
#include "slopes/estimators.h"
#include "slopes/fan.h"

static bool wants_more(const tc_recipe *recipe, const tc_stencil *stencil,
                       const tc_local_fit *fit) {
    uint32_t terms = (uint32_t)(recipe->degree * (recipe->degree + 3) / 2);
    return stencil->count < TC_STENCIL_SIZE && (stencil->count < terms + 3 || fit->support < 3e-4);
}

void tc_fit_locally(const tc_fitter *fitter, const tc_recipe *recipe, const tc_stencil *stencil,
                    const uint32_t *left_out, size_t count, tc_local_fit *fit) {
    const tocher_mesh *mesh = fitter->mesh;
    TC_PICK_KERNEL(fitter->isa, tc_fit_stencils)
    (mesh->point, fitter->value, recipe, stencil, count, fit);
    for (size_t next = 0; next < count;) {
        tc_stencil wider[TC_MAX_LANES];
        tc_local_fit refit[TC_MAX_LANES];
        size_t place[TC_MAX_LANES], waiting = 0;
        for (; next < count && waiting < TC_MAX_LANES; next++) {
            if (!wants_more(recipe, &stencil[next], &fit[next]))
                continue;
            wider[waiting].centre = stencil[next].centre;
            tc_search_stencil(mesh, TC_STENCIL_RINGS, &wider[waiting]);
            if (left_out)
                tc_leave_out(&wider[waiting], left_out[next]);
            place[waiting++] = next;
        }
        if (waiting == 0)
            break;
        TC_PICK_KERNEL(fitter->isa, tc_fit_stencils)
        (mesh->point, fitter->value, recipe, wider, waiting, refit);
        for (size_t k = 0; k < waiting; k++)
            fit[place[k]] = refit[k];
    }
}

/* Above this trust the allowance would be over a hundred times the fan's range. */
static bool is_free(const tc_recipe *recipe, const tc_local_fit *fit) {
    return recipe->allowance == 0 && fit->trust > 1e6;
}

void tc_confine_fit(const tc_recipe *recipe, const tc_fan *fan, tc_local_fit *fit) {
    if (is_free(recipe, fit))
        return;
    double allowance = recipe->allowance > 0 ? recipe->allowance : 0.15 * sqrt(fit->trust);
    double share = tc_confined_share(fan, fit->gradient, allowance);
    tc_hessian h = fit->hessian;
    fit->gradient = tc_scale(fit->gradient, share);
    fit->hessian = (tc_hessian){share * h.xx, share * h.xy, share * h.yy};
}

/* Gathering costs more than a polynomial's fit, so a mesh that is used again keeps its stencils. */
typedef struct stencil_memo {
    tc_memo memo;
    tc_stencil *stencil; /* [vertex] */
} stencil_memo;

static void free_stencils(tc_memo *memo) {
    free(((stencil_memo *)memo)->stencil);
    free(memo);
}

typedef struct job {
    const tc_slope_task *task;
    const tc_recipe *recipe;
    tc_isa isa;
    tc_stencil *kept; /* or NULL */
    bool gathered;
} job;

static bool estimate_some(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const job *work = context;
    const tc_slope_task *task = work->task;
    tc_fitter fitter = {.mesh = task->mesh, .value = task->value, .isa = work->isa};
    for (size_t first = begin; first < end; first += TC_STENCIL_BATCH) {
        size_t count = end - first < TC_STENCIL_BATCH ? end - first : TC_STENCIL_BATCH;
        tc_stencil room[TC_STENCIL_BATCH], *stencil = work->kept ? work->kept + first : room;
        tc_local_fit fit[TC_STENCIL_BATCH];
        if (!work->kept || !work->gathered) {
            for (size_t k = 0; k < count; k++)
                stencil[k].centre = (uint32_t)(first + k);
            tc_gather_stencils(task->mesh, stencil, count);
        }
        tc_fit_locally(&fitter, work->recipe, stencil, NULL, count, fit);
        for (size_t k = 0; k < count; k++) {
            if (!is_free(work->recipe, &fit[k])) {
                tc_fan fan = tc_fan_of(task->mesh, task->value, stencil[k].centre);
                tc_confine_fit(work->recipe, &fan, &fit[k]);
            }
            task->gradient[first + k] = fit[k].gradient;
            if (task->hessian)
                task->hessian[first + k] = fit[k].hessian;
        }
    }
    return true;
}

/* Beyond this the memo's 128 bytes a vertex would matter more than the time that it saves. */
enum { LARGEST_MEMO = 512 * 1024 };

tocher_status tc_estimate_locally(tc_call *call, const tc_slope_task *task,
                                  const tc_recipe *recipe) {
    const tocher_mesh *mesh = task->mesh;
    stencil_memo *kept = (stencil_memo *)tc_mesh_memo(mesh, TC_MEMO_STENCILS), *fresh = NULL;
    job work = {task, recipe, call->isa, kept ? kept->stencil : NULL, kept != NULL};
    if (!kept && mesh->vertex_count <= LARGEST_MEMO &&
        tc_mesh_count_request(mesh, TC_MEMO_STENCILS) > 0) {
        work.kept = TC_NEW(tc_stencil, mesh->vertex_count);
        if (!work.kept || !(fresh = TC_NEW(stencil_memo, 1))) {
            free(work.kept);
            return tc_no_memory(call);
        }
        *fresh = (stencil_memo){{free_stencils}, work.kept};
    }
    tocher_status status = tc_parallel(call, "slopes", mesh->vertex_count,
                                       recipe->power ? 512 : 2048, estimate_some, &work);
    if (fresh && status == TOCHER_OK)
        tc_mesh_keep_memo(mesh, TC_MEMO_STENCILS, &fresh->memo);
    else if (fresh)
        free_stencils(&fresh->memo);
    if (status != TOCHER_OK || recipe->allowance == 0)
        return status;
    return tc_derive_hessians(call, task, recipe->allowance);
}
