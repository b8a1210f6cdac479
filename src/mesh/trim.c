/* Removing triangles: slivers on the hull, and those longer than max_edge. */
#include "core/memory.h"
#include "core/parallel.h"
#include "mesh/build.h"

tocher_status tc_list_outline(tc_call *call, tocher_mesh *mesh) {
    size_t sides = 3 * (size_t)mesh->triangle_count;
    uint32_t count = 0;
    for (size_t side = 0; side < sides; side++)
        count += mesh->twin[side] == TC_NONE;
    free(mesh->outline);
    mesh->outline = TC_NEW(uint32_t, count);
    if (!mesh->outline)
        return tc_no_memory(call);
    mesh->outline_count = count;
    for (uint32_t side = 0, i = 0; i < count; side++) {
        mesh->outline[i] = side;
        i += mesh->twin[side] == TC_NONE;
    }
    return TOCHER_OK;
}

typedef struct trimming {
    tocher_mesh *mesh;
    tc_point thin;  /* the promised tolerance */
    bool *removed;  /* [triangle] */
    bool *exposed;  /* [vertex]: on the outline */
    uint32_t *bare; /* sides that peeling has laid bare */
    size_t bare_room;
} trimming;

/* The axis on which a to b is longer, counted in tolerances, with the sense from a to b. */
static tc_point main_direction(tc_point a, tc_point b, tc_point thin) {
    tc_point along = tc_sub(b, a);
    return fabs(along.x) * thin.y >= fabs(along.y) * thin.x ? (tc_point){copysign(1, along.x), 0}
                                                            : (tc_point){0, copysign(1, along.y)};
}

static bool hull_is_thin_along(const trimming *job, tc_point direction) {
    const tocher_mesh *mesh = job->mesh;
    tc_point low = tc_side_start(mesh, mesh->outline[0]), high = low;
    for (uint32_t i = 1; i < mesh->outline_count; i++) {
        tc_point p = tc_side_start(mesh, mesh->outline[i]);
        low = tc_dot(p, direction) < tc_dot(low, direction) ? p : low;
        high = tc_dot(p, direction) > tc_dot(high, direction) ? p : high;
    }
    for (uint32_t i = 0; i < mesh->outline_count; i++)
        if (!tc_near_segment(low, high, tc_side_start(mesh, mesh->outline[i]), job->thin))
            return false;
    return true;
}

/* Whether the triangle behind `side` lies in the thin strip along the hull's side from a to b, with
 * its apex between the side's ends. Measuring from the hull keeps layers from adding up. */
static bool is_sliver(const trimming *job, uint32_t side, tc_point a, tc_point b) {
    const tocher_mesh *mesh = job->mesh;
    tc_point apex = tc_side_start(mesh, tc_previous(side));
    if (!tc_near_segment(a, b, apex, job->thin))
        return false;
    tc_point direction = main_direction(a, b, job->thin);
    return tc_dot(tc_sub(apex, tc_side_start(mesh, side)), direction) >= 0 &&
           tc_dot(tc_sub(tc_side_end(mesh, side), apex), direction) >= 0;
}

/* An apex that is not yet on the outline has a triangle beyond each of its two sides, so every
 * vertex keeps one. Returns false if it ran out of memory. */
static bool peel_behind(trimming *job, uint32_t side) {
    tocher_mesh *mesh = job->mesh;
    tc_point a = tc_side_start(mesh, side), b = tc_side_end(mesh, side);
    for (size_t waiting = 0;;) {
        uint32_t apex = mesh->corner[tc_previous(side)];
        if (job->exposed[apex] || !is_sliver(job, side, a, b)) {
            if (waiting == 0)
                return true;
            side = job->bare[--waiting];
            continue;
        }
        if (waiting == job->bare_room) {
            job->bare_room = 2 * job->bare_room + 64;
            uint32_t *grown = tc_reallocate(job->bare, job->bare_room, sizeof *grown);
            if (!grown)
                return false;
            job->bare = grown;
        }
        job->exposed[apex] = job->removed[side / 3] = true;
        mesh->peeled_triangles++;
        job->bare[waiting++] = mesh->twin[tc_next(side)];
        side = mesh->twin[tc_previous(side)];
    }
}

static tocher_status peel(tc_call *call, trimming *job) {
    const tocher_mesh *mesh = job->mesh;
    if (hull_is_thin_along(job, (tc_point){1, 0}) || hull_is_thin_along(job, (tc_point){0, 1}))
        return tc_refuse_line(call);
    job->exposed = TC_NEW_ZEROED(bool, mesh->vertex_count);
    if (!job->exposed)
        return tc_no_memory(call);
    for (uint32_t i = 0; i < mesh->outline_count; i++)
        job->exposed[mesh->corner[mesh->outline[i]]] = true;
    for (uint32_t i = 0; i < mesh->outline_count; i++)
        if (!peel_behind(job, mesh->outline[i]))
            return tc_no_memory(call);
    return TOCHER_OK;
}

static bool mark_long(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const trimming *job = context;
    const tocher_mesh *mesh = job->mesh;
    for (size_t t = begin; t < end; t++) {
        tc_point p[3];
        for (int i = 0; i < 3; i++)
            p[i] = tc_caller_point(mesh, mesh->corner[3 * t + i]);
        double longest = 0;
        for (int i = 0; i < 3; i++) {
            tc_point side = tc_sub(p[tc_after(i)], p[i]);
            longest = tc_max(longest, tc_dot(side, side));
        }
        job->removed[t] |= sqrt(longest) > mesh->max_edge;
    }
    return true;
}

tocher_status tc_refuse_long_triangles(tc_call *call, double max_edge) {
    return tc_fail(call, TOCHER_BAD_DATA,
                   "every triangle has a side longer than `max_edge %s`, so none is left",
                   tc_number(max_edge).text);
}

static tocher_status close_gaps(tc_call *call, tocher_mesh *mesh, const bool *removed) {
    uint32_t *moved = TC_NEW(uint32_t, mesh->triangle_count), count = 0;
    if (!moved)
        return tc_no_memory(call);
    for (uint32_t t = 0; t < mesh->triangle_count; t++)
        moved[t] = removed[t] ? TC_NONE : count++;
    for (uint32_t t = 0; t < mesh->triangle_count; t++)
        for (uint32_t i = 0; i < 3 && !removed[t]; i++) {
            uint32_t twin = mesh->twin[3 * t + i], side = 3 * moved[t] + i;
            uint32_t beyond = twin == TC_NONE ? TC_NONE : moved[twin / 3];
            mesh->corner[side] = mesh->corner[3 * t + i];
            mesh->twin[side] = beyond == TC_NONE ? TC_NONE : 3 * beyond + twin % 3;
        }
    free(moved);
    mesh->long_triangles = mesh->triangle_count - count - mesh->peeled_triangles;
    mesh->triangle_count = count;
    if (count == 0)
        return tc_refuse_long_triangles(call, mesh->max_edge);
    return tc_list_outline(call, mesh);
}

static tocher_status trim(tc_call *call, trimming *job) {
    tocher_mesh *mesh = job->mesh;
    if (!mesh->own_triangles && !(call->switches & TC_NO_PEELING))
        TC_TRY(peel(call, job));
    if (mesh->max_edge < INFINITY)
        TC_TRY(tc_parallel(call, "drop long triangles", mesh->triangle_count, 4 * TC_CHUNK,
                           mark_long, job));
    else if (mesh->peeled_triangles == 0)
        return TOCHER_OK;
    return close_gaps(call, mesh, job->removed);
}

tocher_status tc_trim(tc_call *call, tocher_mesh *mesh) {
    trimming job = {.mesh = mesh,
                    .thin = tc_scale(mesh->tolerance, 0.5),
                    .removed = TC_NEW_ZEROED(bool, mesh->triangle_count)};
    tocher_status status = job.removed ? trim(call, &job) : tc_no_memory(call);
    free(job.removed);
    free(job.exposed);
    free(job.bare);
    return status;
}
