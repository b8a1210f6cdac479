/* Which points of a job in tiles are needed across a box's border.
 *
 * A vertex has the same star in the Delaunay triangulation of any subset that holds its neighbours.
 * So a triangle whose circle lies within a box is final, and only the corners of the others, the
 * seeds, can gain neighbours outside it (as in Funke and Sanders, "Parallel d-D Delaunay
 * triangulations in shared and distributed memory", 2017). The seeds with their rings make a thin
 * skeleton, in which a seed's star is true but the hollows fill with false triangles. That is why
 * only a seed can be a seed again. */
#include "core/memory.h"
#include "mesh/boxes.h"
#include "mesh/build.h"
#include "mesh/predicates.h"

/* Ten times the relative error of tc_area, which is the largest in a circle's centre. */
#define SLACK 1e-11

/* In mesh units. Squares would overflow beyond this. */
#define FAR 0x1p400

typedef struct sieve {
    const tocher_mesh *mesh;
    tocher_tile_need need;
    tocher_box box; /* in mesh units, with the tolerance on the side of keeping more */
    double max_edge;
    uint8_t *given, *kept; /* [vertex]: roles */
    uint32_t *queue, queued;
} sieve;

static tocher_box mesh_box(const tocher_mesh *mesh, tocher_box box, double tolerances) {
    tc_point low = tc_to_mesh_units(mesh, (tc_point){box.west, box.south});
    tc_point high = tc_to_mesh_units(mesh, (tc_point){box.east, box.north});
    tc_point margin = tc_scale(mesh->tolerance, tolerances);
    return (tocher_box){
        tc_clamp(low.x - margin.x, -FAR, FAR), tc_clamp(high.x + margin.x, -FAR, FAR),
        tc_clamp(low.y - margin.y, -FAR, FAR), tc_clamp(high.y + margin.y, -FAR, FAR)};
}

static void keep(sieve *job, uint32_t vertex, tocher_tile_role role) {
    if (job->kept[vertex] || job->given[vertex] < role)
        return;
    job->kept[vertex] = (uint8_t)role;
    job->queue[job->queued++] = vertex;
}

static void keep_corners(sieve *job, uint32_t side, int count) {
    for (; count > 0; count--, side = tc_next(side))
        keep(job, job->mesh->corner[side], TOCHER_ROLE_SEED);
}

/* Whether something that lies within `span` may be on the side of the border that has the need. */
static bool may_reach(const sieve *job, tocher_box span) {
    if (job->need == TOCHER_NEED_INSIDE)
        return tc_boxes_meet(span, job->box);
    return !(span.west > job->box.west && span.east < job->box.east &&
             span.south > job->box.south && span.north < job->box.north);
}

static bool circle_reaches(const sieve *job, const tc_point p[3]) {
    /* From the corner that faces the longest side, the centre suffers no cancellation. */
    int facing = 0;
    double longest = 0;
    for (int i = 0; i < 3; i++) {
        tc_point side = tc_sub(p[tc_after(i)], p[tc_prior(i)]);
        if (tc_dot(side, side) > longest)
            longest = tc_dot(side, side), facing = i;
    }
    tc_point origin = p[facing];
    tc_point u = tc_sub(p[tc_after(facing)], origin), v = tc_sub(p[tc_prior(facing)], origin);
    tc_point to_centre =
        tc_scale(tc_left(tc_sub(tc_scale(u, tc_dot(v, v)), tc_scale(v, tc_dot(u, u)))),
                 0.5 / tc_area(p[0], p[1], p[2]));
    tc_point centre = tc_add(origin, to_centre);
    double radius = tc_length(to_centre) * (1 + SLACK);
    if (job->need == TOCHER_NEED_OUTSIDE)
        return may_reach(job, tc_box_around(centre, (tc_point){radius, radius}));
    /* The power of the box's nearest point, which stays sharp when the radius is vast. */
    tc_point step = tc_sub(tc_nearest_in_box(job->box, centre), origin);
    return tc_dot(step, step) - 2 * tc_dot(step, to_centre) <= SLACK * radius * tc_length(step);
}

/* The circle of a side of the hull is the half plane beyond it. */
static bool half_plane_reaches(const sieve *job, uint32_t side) {
    tc_point a = tc_side_start(job->mesh, side), b = tc_side_end(job->mesh, side);
    tc_point farthest = {b.y > a.y ? job->box.east : job->box.west,
                         b.x > a.x ? job->box.south : job->box.north};
    return job->need == TOCHER_NEED_OUTSIDE || tc_turn(a, b, tc_snapped(farthest)) <= 0;
}

static bool is_long(const sieve *job, uint32_t side) {
    const tocher_mesh *mesh = job->mesh;
    return tc_length(tc_sub(tc_caller_point(mesh, mesh->corner[tc_next(side)]),
                            tc_caller_point(mesh, mesh->corner[side]))) > job->max_edge;
}

static bool is_dropped(const sieve *job, uint32_t t) {
    return is_long(job, 3 * t) || is_long(job, 3 * t + 1) || is_long(job, 3 * t + 2);
}

/* Where `max_edge` drops a triangle, a short side of it may be the nearest part of the outline to
 * places beyond its circle. They lie over the side, and no nearer to the apex, so under a parabola
 * and hence under its chord. */
static bool shore_reaches(const sieve *job, uint32_t side) {
    tc_point a = tc_side_start(job->mesh, side), b = tc_side_end(job->mesh, side);
    tc_point apex = tc_side_start(job->mesh, tc_previous(side));
    tc_point up = tc_scale(tc_left(tc_sub(b, a)), 0.5 * (1 + SLACK) / tc_area(a, b, apex));
    tc_point from_a = tc_sub(apex, a), from_b = tc_sub(apex, b);
    const tc_point corner[4] = {a, b, tc_add(a, tc_scale(up, tc_dot(from_a, from_a))),
                                tc_add(b, tc_scale(up, tc_dot(from_b, from_b)))};
    return may_reach(job, tc_box_of(corner, 4));
}

static bool has_only_seeds(const sieve *job, uint32_t t) {
    const uint32_t *vertex = job->mesh->corner + 3 * (size_t)t;
    return job->given[vertex[0]] == TOCHER_ROLE_SEED && job->given[vertex[1]] == TOCHER_ROLE_SEED &&
           job->given[vertex[2]] == TOCHER_ROLE_SEED;
}

static void find_seeds(sieve *job) {
    const tocher_mesh *mesh = job->mesh;
    /* One final triangle that `max_edge` spares goes all the way up, for keep_outline. */
    bool wants_spare = job->need == TOCHER_NEED_OUTSIDE && job->max_edge < INFINITY;
    for (uint32_t t = 0; t < mesh->triangle_count; t++) {
        tc_point p[3];
        tc_triangle_points(mesh, t, p);
        if (circle_reaches(job, p)) {
            keep_corners(job, 3 * t, 3);
        } else if (job->max_edge < INFINITY && is_dropped(job, t)) {
            for (uint32_t side = 3 * t; side < 3 * t + 3; side++)
                if (!is_long(job, side) && shore_reaches(job, side))
                    keep_corners(job, side, 2);
        } else if (wants_spare && has_only_seeds(job, t)) {
            keep_corners(job, 3 * t, 3);
            wants_spare = false;
        }
    }
    for (uint32_t i = 0; i < mesh->outline_count; i++)
        if (half_plane_reaches(job, mesh->outline[i]))
            keep_corners(job, mesh->outline[i], 2);
}

static void add_rings(sieve *job, int rings) {
    for (uint32_t at = 0; rings > 0 && at < job->queued; rings--)
        for (uint32_t end = job->queued; at < end; at++)
            for (tc_ring ring = tc_ring_of(job->mesh, job->queue[at]); tc_ring_next(&ring);)
                keep(job, ring.neighbour, TOCHER_ROLE_RING);
}

/* With the whole outline, every tile peels the same slivers and spans a surface, and with one true
 * triangle that `max_edge` spares, none is left without triangles. */
static tocher_status keep_outline(tc_call *call, sieve *job) {
    const tocher_mesh *mesh = job->mesh;
    for (uint32_t i = 0; i < mesh->outline_count; i++)
        keep(job, mesh->corner[mesh->outline[i]], TOCHER_ROLE_RING);
    if (job->max_edge == INFINITY)
        return TOCHER_OK;
    for (uint32_t t = 0; t < mesh->triangle_count; t++)
        if (has_only_seeds(job, t) && !is_dropped(job, t)) {
            keep_corners(job, 3 * t, 3);
            return TOCHER_OK;
        }
    return tc_refuse_long_triangles(call, job->max_edge);
}

static tocher_status sift(tc_call *call, sieve *job, const tocher_box *box, int rings,
                          uint8_t *roles) {
    const tocher_mesh *mesh = job->mesh;
    if (!job->given || !job->kept || !job->queue)
        return tc_no_memory(call);
    for (uint32_t v = 0; v < mesh->vertex_count; v++)
        job->given[v] = roles[mesh->row_of_vertex[v]];
    if (job->need == TOCHER_NEED_EVERYWHERE) {
        TC_TRY(keep_outline(call, job));
    } else {
        job->box = mesh_box(mesh, *box, job->need == TOCHER_NEED_INSIDE ? 4 : -4);
        find_seeds(job);
        add_rings(job, rings);
    }
    for (uint32_t row = 0; row < mesh->row_count; row++)
        roles[row] = mesh->vertex_of_row[row] == TC_NONE ? 0 : job->kept[mesh->vertex_of_row[row]];
    return TOCHER_OK;
}

static tocher_status check_request(tc_call *call, const tocher_mesh_options *options,
                                   tocher_tile_need need, const tocher_box *box, int rings) {
    if (!options->extent || options->triangles)
        return tc_fail(call, TOCHER_BAD_OPTION,
                       "a tile needs the job's extent, and takes no triangles");
    if (!(options->max_edge > 0))
        return tc_fail(call, TOCHER_BAD_OPTION, "`max_edge` must be above 0, not %s",
                       tc_number(options->max_edge).text);
    if (need == TOCHER_NEED_EVERYWHERE)
        return TOCHER_OK;
    if (need != TOCHER_NEED_OUTSIDE && need != TOCHER_NEED_INSIDE)
        return tc_fail(call, TOCHER_BAD_OPTION, "%d is not a need", (int)need);
    if (!box || !(box->west <= box->east && box->south <= box->north) || rings < 1)
        return tc_fail(call, TOCHER_BAD_OPTION,
                       "the box must run from west to east and south to north, and rings must be "
                       "1 or more");
    return TOCHER_OK;
}

tocher_status tocher_tile_sift(tocher_call *caller, const double *points, size_t rows,
                               const tocher_mesh_options *options, tocher_tile_need need,
                               const tocher_box *box, int rings, uint8_t *roles) {
    tc_call outer = tc_begin(caller), call = tc_quiet(&outer);
    tocher_mesh_options whole;
    tocher_default_mesh_options(&whole);
    TC_TRY(tc_adopt_options(&call, &whole, options));
    TC_TRY(check_request(&call, &whole, need, box, rings));
    if (rows && !roles)
        return tc_fail(&call, TOCHER_BAD_OPTION, "roles is NULL");
    sieve job = {.need = need, .max_edge = whole.max_edge};
    whole.max_edge = INFINITY;
    if (need != TOCHER_NEED_EVERYWHERE)
        call.switches |= (unsigned)TC_NO_PEELING;
    tocher_mesh *mesh;
    tocher_status status = tc_mesh_create(&call, points, rows, &whole, &mesh);
    /* Too few points, or a line of them: all may be needed. A bad row is refused in its tile. */
    if (status == TOCHER_BAD_DATA && need != TOCHER_NEED_EVERYWHERE)
        return TOCHER_OK;
    TC_TRY(status);
    job.mesh = mesh;
    job.given = TC_NEW(uint8_t, mesh->vertex_count);
    job.kept = TC_NEW_ZEROED(uint8_t, mesh->vertex_count);
    job.queue = TC_NEW(uint32_t, mesh->vertex_count);
    status = sift(&call, &job, box, rings, roles);
    free(job.given);
    free(job.kept);
    free(job.queue);
    tocher_mesh_free(mesh);
    return status;
}
