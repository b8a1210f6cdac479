/* The fixed point of the exterior sweeps, which is the solution of a sparse linear system.
 *
 * A quartic's F, which converge slowly and alone decide whether an edge is C2, are coupled only
 * around each vertex, and are solved for directly. The remaining unknowns, one an edge, are coupled
 * across the whole mesh, but so weakly that a fixed number of sweeps settles their last bit, in far
 * less time and memory than a factorisation would take. */
#include "schemes/fairing.h"

#include "core/memory.h"
#include "core/parallel.h"

/* On any mesh, a sweep multiplies the error of a cubic's C by 3/4 at most, and that of a quartic's
 * G by 1/2, each scaled to a derivative across its edge. These counts make that 2^-53. */
enum { CUBIC_SWEEPS = 128, QUARTIC_SWEEPS = 53 };

typedef struct solver {
    const tc_fairing *fairing;
    const tc_joint **joint_of; /* [side]; NULL if frozen */
} solver;

/* The C2 condition at a vertex on one of its edges, in the change z to the edge's F:
 * before z[n - 1] + diagonal z[n] + after z[n + 1] = right. */
typedef struct equation {
    double before, diagonal, after, right;
    double first; /* the coefficient of z[0], which closes the ring */
} equation;

/* How the F at the vertex follows z, on the side that leaves it or on that side's twin. */
static double follows(const tc_joint *joint, uint32_t side) {
    return !joint ? 0 : joint->side == side ? 1 : joint->u;
}

static double spoke_of(const tc_fairing *fairing, uint32_t corner) {
    size_t first = corner - corner % 3;
    return tc_quartic_spoke(&fairing->quartic[first], &fairing->weight[first], (int)(corner % 3))
        .second;
}

/* `side` leaves the vertex. Its triangle lies ahead of the edge, and its twin's behind. */
static equation equation_of(const solver *job, uint32_t side) {
    const tc_joint *joint = job->joint_of[side];
    if (!joint)
        return (equation){.diagonal = 1};
    const tc_fairing *fairing = job->fairing;
    const double *weight = fairing->weight;
    bool at_p = joint->side == side;
    uint32_t twin = at_p ? joint->twin : joint->side;
    uint32_t next = tc_previous(side), last = tc_next(twin);
    double u = joint->u, far = at_p ? joint->w : 1 - u - joint->w;
    double ahead = at_p ? u * u : -1, behind = at_p ? -1 : u * u;
    const tc_quartic_side *own = &fairing->quartic[joint->side];
    return (equation){.before = behind * weight[tc_next(last)] * follows(job->joint_of[last], last),
                      .diagonal = 2 * u * far +
                                  ahead * weight[tc_next(side)] * follows(joint, side) +
                                  behind * weight[twin] * follows(joint, twin),
                      .after = ahead * weight[next] * follows(job->joint_of[next], next),
                      .right = 0.5 * joint->gap[at_p ? 1 : 2] -
                               far * (2 * u * own->first[!at_p] + far * own->edge) -
                               ahead * spoke_of(fairing, side) - behind * spoke_of(fairing, last)};
}

/* Leaves z in `right`. Only edges whose sweeps contract are faired, so the system is diagonally
 * dominant once scaled, and needs no pivoting. */
static void solve_ring(equation *row, size_t count) {
    equation *last = &row[count - 1];
    row[1].first = row[1].before;
    last->first += last->after;
    for (size_t n = 2; n < count; n++) {
        double factor = row[n].before / row[n - 1].diagonal;
        row[n].diagonal -= factor * row[n - 1].after;
        row[n].right -= factor * row[n - 1].right;
        row[n].first -= factor * row[n - 1].first;
    }
    for (size_t n = count - 1; n > 0; n--) { /* z[n] = right - first z[0] */
        if (n + 1 < count) {
            row[n].right -= row[n].after * row[n + 1].right;
            row[n].first -= row[n].after * row[n + 1].first;
        }
        row[n].right /= row[n].diagonal;
        row[n].first /= row[n].diagonal;
    }
    row->right = (row->right - row->after * row[1].right - row->before * last->right) /
                 (row->diagonal - row->after * row[1].first - row->before * last->first);
    for (size_t n = 1; n < count; n++)
        row[n].right -= row[n].first * row->right;
}

/* A fan that is not closed starts with a frozen side, so every star can be taken as a ring. */
static void solve_vertex(const solver *job, const uint32_t *star, size_t degree, equation *row) {
    for (size_t n = 0; n < degree; n++)
        row[n] = equation_of(job, star[n]);
    solve_ring(row, degree);
    tc_quartic_side *sides = job->fairing->quartic;
    for (size_t n = 0; n < degree; n++) {
        const tc_joint *joint = job->joint_of[star[n]];
        if (!joint)
            continue;
        uint32_t twin = joint->side == star[n] ? joint->twin : joint->side;
        sides[star[n]].first[0] += follows(joint, star[n]) * row[n].right;
        sides[twin].first[1] += follows(joint, twin) * row[n].right;
    }
}

static bool solve_vertices(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const solver *job = context;
    const tocher_mesh *mesh = job->fairing->column->mesh;
    const uint32_t *start = mesh->star_start;
    equation *row = TC_NEW(equation, (size_t)start[end] - start[begin]);
    if (!row)
        return false;
    for (size_t vertex = begin; vertex < end; vertex++)
        if (start[vertex + 1] - start[vertex] > 1)
            solve_vertex(job, &mesh->star[start[vertex]], start[vertex + 1] - start[vertex], row);
    free(row);
    return true;
}

static tocher_status solve_first_rows(tc_call *call, const tc_fairing *fairing) {
    const tocher_mesh *mesh = fairing->column->mesh;
    solver job = {fairing, TC_NEW_ZEROED(const tc_joint *, 3 * (size_t)mesh->triangle_count)};
    if (!job.joint_of)
        return tc_no_memory(call);
    for (size_t b = 0; b < fairing->block_count; b++) {
        const tc_fairing_block *block = &fairing->block[b];
        for (size_t i = 0; i < block->inner + block->crossing; i++) {
            const tc_joint *joint = &block->joint[i];
            job.joint_of[joint->side] = job.joint_of[joint->twin] = joint;
        }
    }
    tocher_status status =
        tc_parallel(call, "fairing", mesh->vertex_count, TC_CHUNK / 8, solve_vertices, &job);
    free((void *)job.joint_of);
    return status;
}

tocher_status tc_fair_to_limit(tc_call *call, tc_fairing *fairing) {
    if (fairing->quartic) {
        TC_TRY(tc_fair_exterior(call, fairing, false)); /* the equations start from C1 */
        TC_TRY(solve_first_rows(call, fairing));
    }
    for (int i = 0; i < (fairing->quartic ? QUARTIC_SWEEPS : CUBIC_SWEEPS); i++)
        TC_TRY(tc_fair_exterior(call, fairing, false));
    return TOCHER_OK;
}
