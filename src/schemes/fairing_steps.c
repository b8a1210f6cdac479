/* The steps of a sweep, under the letters of docs/schemes.md. Every edge is faired against the
 * spokes of the surface before the sweep, so the order of the edges does not matter. */
#include "schemes/fairing.h"

#include "core/parallel.h"

/* ---- Step K ---- */

static inline tc_spoke spoke_at(const tc_fairing *fairing, size_t first, int i) {
    const double *weight = &fairing->weight[first];
    if (fairing->quartic)
        return tc_quartic_spoke(&fairing->quartic[first], weight, i);
    const double *middle = &fairing->cubic[first];
    int k = tc_prior(i);
    return (tc_spoke){weight[tc_after(i)] * middle[i] + weight[k] * middle[k], 0};
}

/* The corners whose spokes an edge needs: P and Q on its own side, then on its twin's. */
static inline void joint_corners(const tc_joint *joint, uint32_t corner[4]) {
    corner[0] = joint->side;
    corner[1] = tc_next(joint->side);
    corner[2] = tc_next(joint->twin);
    corner[3] = joint->twin;
}

/* ---- Steps E and M ---- */

/* Least squares on the two C2 conditions, subject to C1: Fang's (2.3). */
static inline void fair_cubic(double *middle, const tc_joint *joint, const tc_spoke spoke[4]) {
    double u = joint->u, w = joint->w, v = 1 - u - w;
    double at_p = spoke[2].second + joint->gap[1] - u * u * spoke[0].second;
    double at_q = spoke[3].second + joint->gap[2] - u * u * spoke[1].second;
    double own = (w * at_p + v * at_q) / (2 * u * (v * v + w * w));
    middle[joint->side] = own;
    middle[joint->twin] = u * own - joint->gap[0];
}

/* For a given edge curve, the side that is C2 to its twin with least squares on the two C3
 * conditions: Fang's (3.3) to (3.8). The twin lists its ordinates from Q to P. */
static inline void join_quartics(const tc_joint *joint, const tc_spoke spoke[4], double edge,
                                 tc_quartic_side *own, tc_quartic_side *twin) {
    const double *gap = joint->gap;
    double u = joint->u, w = joint->w, v = 1 - u - w;
    double uu = u * u, vw = v * w, norm = v * v + w * w, share = 1 / (6 * uu * vw * norm);
    double half = 3 * u * norm * share; /* 1 / (2 u v w) */
    double p = (spoke[2].second + 0.5 * gap[1] - uu * spoke[0].second - w * w * edge) * (v * half);
    double q = (spoke[3].second + 0.5 * gap[2] - uu * spoke[1].second - v * v * edge) * (w * half);
    double k = v * p + w * q, common = 3 * (u * k + vw * edge);
    double at_p = spoke[2].third + 0.25 * gap[3] + 0.75 * gap[1] - w * (common + 3 * u * v * p) -
                  uu * (u * spoke[0].third + 3 * v * spoke[0].second);
    double at_q = spoke[3].third + 0.25 * gap[3] + 0.75 * gap[2] - v * (common + 3 * u * w * q) -
                  uu * (u * spoke[1].third + 3 * w * spoke[1].second);
    double second = (w * at_p + v * at_q) * (2 * vw * share);
    *own = (tc_quartic_side){edge, {p, q}, second};
    *twin = (tc_quartic_side){edge,
                              {u * q + v * edge - 0.5 * gap[0], u * p + w * edge - 0.5 * gap[0]},
                              uu * second + 2 * (u * k + vw * edge) - 0.25 * (gap[1] + gap[2]) -
                                  0.5 * gap[0]};
}

/* Step M moves the curve so that step E need disturb the two G least: Fang's section 3.3. */
static inline void fair_quartic(tc_quartic_side *sides, const tc_joint *joint,
                                const tc_spoke spoke[4], bool move_curve) {
    tc_quartic_side *own = &sides[joint->side], *twin = &sides[joint->twin];
    double edge = own->edge;
    if (move_curve) {
        tc_quartic_side held, held_twin;
        join_quartics(joint, spoke, edge, &held, &held_twin);
        edge += joint->mobility * (own->second - held.second +
                                   joint->u * joint->u * (twin->second - held_twin.second));
    }
    join_quartics(joint, spoke, edge, own, twin);
}

typedef struct sweep {
    tc_fairing *fairing;
    bool move_curves;
} sweep;

static inline void fair(const sweep *job, const tc_joint *joint, const tc_spoke spoke[4]) {
    const tc_fairing *fairing = job->fairing;
    if (fairing->quartic)
        fair_quartic(fairing->quartic, joint, spoke, job->move_curves);
    else
        fair_cubic(fairing->cubic, joint, spoke);
}

static bool save_crossing_spokes(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const tc_fairing *fairing = ((const sweep *)context)->fairing;
    for (const tc_fairing_block *block = &fairing->block[begin]; begin < end; begin++, block++)
        for (size_t i = 0; i < block->crossing; i++) {
            uint32_t corner[4];
            joint_corners(&block->joint[block->inner + i], corner);
            for (int k = 0; k < 4; k++)
                block->saved[i][k] =
                    spoke_at(fairing, corner[k] - corner[k] % 3, (int)(corner[k] % 3));
        }
    return true;
}

__attribute__((flatten)) static bool fair_inner_joints(void *context, size_t begin, size_t end,
                                                       int worker) {
    const sweep job = *(const sweep *)context;
    const tc_fairing *fairing = job.fairing;
    const tc_fairing_block *block = &fairing->block[begin / TC_FAIRING_BLOCK];
    tc_spoke *spokes = fairing->scratch + fairing->scratch_size * (size_t)worker;
    for (size_t triangle = begin; triangle < end; triangle++)
        for (int i = 0; i < 3; i++)
            spokes[3 * (triangle - begin) + i] = spoke_at(fairing, 3 * triangle, i);
    for (size_t i = 0; i < block->inner; i++) {
        uint32_t corner[4];
        tc_spoke spoke[4];
        joint_corners(&block->joint[i], corner);
        for (int k = 0; k < 4; k++)
            spoke[k] = spokes[corner[k] - 3 * begin];
        fair(&job, &block->joint[i], spoke);
    }
    return true;
}

static bool fair_crossing_joints(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const sweep *job = context;
    for (const tc_fairing_block *block = &job->fairing->block[begin]; begin < end; begin++, block++)
        for (size_t i = 0; i < block->crossing; i++)
            fair(job, &block->joint[block->inner + i], block->saved[i]);
    return true;
}

tocher_status tc_fair_exterior(tc_call *call, tc_fairing *fairing, bool move_curves) {
    enum { BLOCKS_AT_ONCE = 16 };
    sweep job = {fairing, move_curves};
    size_t blocks = fairing->block_count, triangles = fairing->column->mesh->triangle_count;
    TC_TRY(tc_parallel(call, "fairing", blocks, BLOCKS_AT_ONCE, save_crossing_spokes, &job));
    TC_TRY(tc_parallel(call, "fairing", triangles, TC_FAIRING_BLOCK, fair_inner_joints, &job));
    return tc_parallel(call, "fairing", blocks, BLOCKS_AT_ONCE, fair_crossing_joints, &job);
}

/* ---- Step I ---- */

/* Fang's (2.6). Side i faces corner i - 1. */
static void unite_cubic(double middle[3], const double weight[3], const bool live[3]) {
    double sum = 0, norm = 0;
    for (int i = 0; i < 3; i++) {
        sum += weight[tc_prior(i)] * middle[i];
        norm += weight[i] * weight[i];
    }
    for (int i = 0; i < 3; i++)
        if (live[i])
            middle[i] = weight[tc_prior(i)] * (sum / norm);
}

/* Fang's (3.12) and (3.13). `inner` are the three interior ordinates of the one quartic. */
static void unite_quartic(tc_quartic_side side[3], const double weight[3], const bool live[3]) {
    double inner[3], centre = 0;
    for (int i = 0; i < 3; i++) {
        int k = tc_prior(i);
        double ahead = weight[tc_after(i)], behind = weight[k];
        inner[i] = (behind * (side[i].first[0] - ahead * side[i].edge) +
                    ahead * (side[k].first[1] - behind * side[k].edge)) /
                   (ahead * ahead + behind * behind);
        centre += weight[i] * inner[i];
    }
    for (int i = 0; i < 3; i++) {
        int j = tc_after(i), k = tc_prior(i);
        double p = weight[j] * side[i].edge + weight[k] * inner[i];
        double q = weight[i] * side[i].edge + weight[k] * inner[j];
        if (live[i])
            side[i] = (tc_quartic_side){
                side[i].edge, {p, q}, weight[i] * p + weight[j] * q + weight[k] * centre};
    }
}

static bool unite_triangles(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const tc_fairing *fairing = context;
    for (size_t first = 3 * begin; first < 3 * end; first += 3) {
        if (fairing->quartic)
            unite_quartic(&fairing->quartic[first], &fairing->weight[first], &fairing->live[first]);
        else
            unite_cubic(&fairing->cubic[first], &fairing->weight[first], &fairing->live[first]);
    }
    return true;
}

tocher_status tc_fair_interior(tc_call *call, tc_fairing *fairing) {
    return tc_parallel(call, "fairing", fairing->column->mesh->triangle_count, TC_CHUNK,
                       unite_triangles, fairing);
}
