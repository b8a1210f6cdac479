/* Into the sweeps and out again: the starting ordinates, and which edges may be faired. */
#include "schemes/fairing.h"

#include "core/memory.h"
#include "core/parallel.h"
#include "schemes/one_pass.h"
#include "schemes/schemes.h"

typedef struct setup {
    tc_fairing *fairing;
    const double *derivative; /* [side]: the D of farin-mann */
    tc_trust trust;
    double magnification; /* the most that is allowed */
    tc_joint *found;      /* [worker][room] */
    size_t room;
    atomic_size_t joint_count;
} setup;

static void start_triangle(const setup *job, uint32_t triangle) {
    tc_fairing *fairing = job->fairing;
    const tc_column *column = fairing->column;
    size_t first = 3 * (size_t)triangle;
    tc_split_shape shape;
    tc_split_net net;
    tc_underlying_cubic(column, triangle, column->value[column->mesh->corner[first]], &shape, &net);
    double middle[3], inner[3];
    for (int i = 0; i < 3; i++)
        middle[i] = tc_split_middle(&net, &shape, i, job->derivative[first + i]) - net.middle[i];
    memcpy(&fairing->weight[first], shape.weight, sizeof shape.weight);
    if (fairing->cubic) {
        memcpy(&fairing->cubic[first], middle, sizeof middle);
        return;
    }
    for (int i = 0; i < 3; i++)
        inner[i] =
            shape.weight[tc_after(i)] * middle[i] + shape.weight[tc_prior(i)] * middle[tc_prior(i)];
    for (int i = 0; i < 3; i++) {
        double half = middle[i] * 0.5;
        fairing->quartic[first + i] =
            (tc_quartic_side){0, {half, half}, half + (inner[i] + inner[tc_after(i)]) * 0.25};
    }
}

/* The gain of one quartic sweep at P is at most (-u a_Q + a'_Q) / w, with a and a' the split
 * points' barycentrics. It reaches 1 where the two triangles stop being convex at P. */
static bool quartic_sweep_contracts(tc_mix reach, tc_mix own, tc_mix twin) {
    const double gain = 0.9 * TC_PAST_TIES;
    return twin.q - reach.r * own.q <= gain * reach.q && twin.p - reach.r * own.p <= gain * reach.p;
}

/* A sweep that contracts may still pour the curvature along a short spoke into a long one. This is
 * the factor by which an edge's F then magnify the F of the edges next to it. */
static double magnification(tc_mix reach, tc_mix own, tc_mix twin) {
    double u = -reach.r;
    return (u * u * own.r + twin.r) / (2 * tc_min(u, 1) * tc_min(reach.p, reach.q));
}

/* Step M diverges between triangles of unlike areas. */
static double mobility(const tc_quad *quad, tc_mix reach) {
    double own = quad->wing[0].across, twin = -quad->wing[1].across, square = reach.r * reach.r;
    if (tc_max(own, twin) > 2 * TC_PAST_TIES * tc_min(own, twin))
        return 0;
    return 2 * square / ((1 + square * square) * reach.p * reach.q);
}

/* False if the edge is frozen. */
static bool make_joint(const setup *job, uint32_t side, tc_joint *joint) {
    const tc_column *column = job->fairing->column;
    bool incenter = column->split == TC_INCENTER, quartic = job->fairing->quartic;
    tc_quad quad;
    tc_quad_of(column, side, &quad);
    if (tc_edge_strain(&job->trust, &quad) > 1)
        return false;
    double centre[2];
    tc_mix split[2];
    tc_wing mini[2];
    for (int k = 0; k < 2; k++) {
        split[k] = tc_split_point(&quad.wing[k], incenter);
        centre[k] = tc_quadratic_centre(&quad, &quad.wing[k]);
        mini[k] = tc_shrink_wing(&quad, &quad.wing[k], split[k], &centre[k]);
    }
    tc_mix reach = tc_reach(&mini[0], &mini[1]);
    if (quartic && (!quartic_sweep_contracts(reach, split[0], split[1]) ||
                    magnification(reach, split[0], split[1]) > job->magnification))
        return false;
    tc_wing continued = tc_shrink_wing(&quad, &mini[0], reach, &centre[0]);
    *joint = (tc_joint){side,
                        column->mesh->twin[side],
                        reach.r,
                        reach.q,
                        {centre[1] - centre[0], mini[1].far[0] - continued.far[0],
                         mini[1].far[1] - continued.far[1], mini[1].apex - continued.apex},
                        quartic ? mobility(&quad, reach) : 0};
    return true;
}

/* Where a block's joints land in the shared array depends on timing, but nothing else does. */
static bool start_block(void *context, size_t begin, size_t end, int worker) {
    setup *job = context;
    tc_fairing *fairing = job->fairing;
    const tocher_mesh *mesh = fairing->column->mesh;
    for (size_t triangle = begin; triangle < end; triangle++)
        start_triangle(job, (uint32_t)triangle);
    tc_joint *found = job->found + job->room * (size_t)worker, *last = found + job->room;
    size_t inner = 0, crossing = 0;
    for (uint32_t side = 3 * (uint32_t)begin; side < 3 * end; side++) {
        uint32_t twin = mesh->twin[side];
        tc_joint joint;
        if (twin == TC_NONE || !tc_owns_edge(mesh, side) || !make_joint(job, side, &joint))
            continue;
        fairing->live[side] = fairing->live[twin] = true;
        if (twin >= 3 * begin && twin < 3 * end)
            found[inner++] = joint;
        else
            *(last - ++crossing) = joint;
    }
    tc_joint *kept = fairing->joints + atomic_fetch_add(&job->joint_count, inner + crossing);
    memcpy(kept, found, inner * sizeof *kept);
    memcpy(kept + inner, last - crossing, crossing * sizeof *kept);
    fairing->block[begin / TC_FAIRING_BLOCK] =
        (tc_fairing_block){.joint = kept, .inner = inner, .crossing = crossing};
    return true;
}

static bool allocate_arrays(tc_fairing *fairing, size_t workers) {
    const tc_column *column = fairing->column;
    size_t sides = 3 * (size_t)column->mesh->triangle_count;
    if (column->form == &tc_split_quartic_form)
        fairing->quartic = (tc_quartic_side *)column->per_triangle;
    else
        fairing->cubic = TC_NEW(double, sides);
    fairing->weight = TC_NEW(double, sides);
    fairing->live = TC_NEW_ZEROED(bool, sides);
    fairing->joints = TC_NEW(tc_joint, sides / 2);
    fairing->block = TC_NEW(tc_fairing_block, fairing->block_count);
    fairing->scratch_size = fairing->block_count > 1 ? 3 * (size_t)TC_FAIRING_BLOCK : sides;
    fairing->scratch = TC_NEW(tc_spoke, workers * fairing->scratch_size);
    return (fairing->quartic || fairing->cubic) && fairing->weight && fairing->live &&
           fairing->joints && fairing->block && fairing->scratch;
}

static tocher_status make_room_for_crossings(tc_call *call, tc_fairing *fairing) {
    size_t count = 0;
    for (size_t b = 0; b < fairing->block_count; b++)
        count += fairing->block[b].crossing;
    fairing->saved = tc_allocate(count, sizeof *fairing->saved);
    if (!fairing->saved)
        return tc_no_memory(call);
    for (size_t b = 0, at = 0; b < fairing->block_count; at += fairing->block[b++].crossing)
        fairing->block[b].saved = fairing->saved + at;
    return TOCHER_OK;
}

tocher_status tc_fairing_start(tc_call *call, tc_column *column, tc_fairing *fairing) {
    size_t triangles = column->mesh->triangle_count;
    size_t blocks = tc_chunk_count(triangles, TC_FAIRING_BLOCK);
    size_t workers = blocks > 1 ? (size_t)tc_threads(call) : 1;
    *fairing = (tc_fairing){.column = column, .block_count = blocks};
    if (!allocate_arrays(fairing, workers))
        return tc_no_memory(call);
    /* A quartic has no array of derivatives, so they borrow the one that the weights then take. */
    tc_column start = *column;
    if (fairing->quartic)
        start.per_triangle = fairing->weight;
    TC_TRY(tc_build_farin_mann(call, &(tc_scheme_task){.column = &start}));
    setup job = {.fairing = fairing,
                 .derivative = start.per_triangle,
                 .trust = tc_trust_for(call, TC_FARIN_MANN),
                 .magnification =
                     call->switches & TC_PLAIN_SAFEGUARDS ? INFINITY : 2 * TC_PAST_TIES,
                 .room = fairing->scratch_size};
    job.found = TC_NEW(tc_joint, workers * job.room);
    tocher_status status =
        job.found ? tc_parallel(call, "fairing", triangles, TC_FAIRING_BLOCK, start_block, &job)
                  : tc_no_memory(call);
    free(job.found);
    return status == TOCHER_OK ? make_room_for_crossings(call, fairing) : status;
}

static bool finish_block(void *context, size_t begin, size_t end, int worker) {
    (void)end, (void)worker;
    const tc_fairing *fairing = context;
    tc_column *column = fairing->column;
    const tc_fairing_block *block = &fairing->block[begin];
    for (size_t i = 0; i < block->inner + block->crossing; i++) {
        const tc_joint *joint = &block->joint[i];
        int taller = joint->u < -1 ? 1 : 0;
        tc_quad quad;
        tc_quad_of(column, joint->side, &quad);
        double centre;
        tc_wing mini = tc_mini_wing(&quad, taller, column->split == TC_INCENTER, &centre);
        centre += fairing->cubic[taller ? joint->twin : joint->side];
        tc_set_derivative(column, joint->side, tc_centre_derivative(&quad, &mini, centre));
    }
    return true;
}

tocher_status tc_fairing_finish(tc_call *call, tc_fairing *fairing) {
    if (fairing->quartic)
        return TOCHER_OK;
    return tc_parallel(call, "fairing", fairing->block_count, 1, finish_block, fairing);
}

void tc_fairing_free(tc_fairing *fairing) {
    free(fairing->cubic);
    free(fairing->weight);
    free(fairing->live);
    free(fairing->joints);
    free(fairing->block);
    free(fairing->saved);
    free(fairing->scratch);
}
