/* The rule `certified`: an infeasible gradient, or an m beyond a wall, is left alone wherever
 * subdivision proves the triangles that it shapes to be within bounds.
 *
 * Each proof covers the worst that the neighbours can go on to decide: every choice of kept or
 * projected at the other corners, and on each edge the worse of the carried and the safe D. Raising
 * an m never lowers the surface, so no decision is ever revisited, and the rule is local. */
#include "bounds/repair.h"
#include "bounds/rules.h"
#include "core/parallel.h"

#include <float.h>

enum { PROOF_DEPTH = 3 };

/* What a proof may miss the wall by. It reads this triangle and wall alone: another's size would
 * make the rule global, and a distant second bound would loosen this one. */
static double tolerance_of(const tc_repair *repair, const tc_wall *wall, const uint32_t vertex[3]) {
    double size = 0;
    for (int i = 0; i < 3; i++)
        size = tc_max(size, tc_max(fabs(repair->column->value[vertex[i]]),
                                   fabs(tc_wall_level(wall, vertex[i]))));
    return 4 * DBL_EPSILON * size;
}

/* True if the proof is bound to fail at a corner: these are the e and the m, scaled, of the
 * smallest triangle that it would cut off there. Most failures are of this kind. */
static bool fails_at_corner(double f, double e, double r, double m, double tolerance) {
    const double cut = 1 << PROOF_DEPTH, rest = cut - 1;
    return (rest * f + e < -cut * tolerance) |
           (rest * (rest * f + e + r) + m < -cut * cut * tolerance);
}

/* Completes a net of gaps that has its f, e, r and m, and tries to prove it non-negative. */
static bool is_proved(tc_split_net *net, const tc_split_shape *shape, double tolerance) {
    bool fails = false;
    for (int i = 0; i < 3; i++) {
        int j = tc_after(i);
        double m = net->middle[i];
        fails |= fails_at_corner(net->corner[i], net->forward[i], net->spoke[i], m, tolerance);
        fails |= fails_at_corner(net->corner[j], net->backward[i], net->spoke[j], m, tolerance);
    }
    if (fails)
        return false;
    tc_split_inner(net, shape);
    for (int i = 0; i < 3; i++) {
        double piece[10];
        tc_split_piece(net, i, piece);
        if (!tc_bezier_at_least(piece, 3, -tolerance, PROOF_DEPTH))
            return false;
    }
    return true;
}

/* The worst-case test, for a net with the m of the carried D. The sides in `fixed` have an e out,
 * so nobody will clamp them. */
static bool survives(const tc_repair *repair, const tc_wall *wall, const tc_cell *cell,
                     unsigned fixed, tc_split_net *net) {
    double tolerance = tolerance_of(repair, wall, cell->vertex);
    if (!is_proved(net, &cell->shape, tolerance)) /* the usual failure, and the cheap one */
        return false;
    bool worse = false;
    for (int i = 0; i < 3; i++) {
        if (fixed >> i & 1)
            continue;
        double safe = tc_middle_gap(wall, cell, net, i, tc_safe_derivative(repair, cell, i));
        worse |= safe < net->middle[i];
        net->middle[i] = tc_min(net->middle[i], safe);
    }
    return !worse || is_proved(net, &cell->shape, tolerance);
}

/* Fills the gaps of f, e, r and m, and returns the sides whose m is beyond the wall. */
static unsigned find_gaps(const tc_repair *repair, const tc_wall *wall, const tc_cell *cell,
                          tc_split_net *net) {
    unsigned beyond = 0;
    tc_outer_gaps(repair, wall, cell, net);
    for (int i = 0; i < 3; i++) {
        net->middle[i] = tc_middle_gap(wall, cell, net, i, cell->derivative[i]);
        beyond |= (unsigned)(net->middle[i] < 0) << i;
    }
    return beyond;
}

/* The sides on which corner i has an e out under the scheme's gradient. */
static unsigned sides_out(const tc_repair *repair, const uint32_t vertex[3], int i) {
    if (tc_state(repair, vertex[i]) == TC_SOUND)
        return 0;
    int k = tc_prior(i);
    return (unsigned)tc_is_out(repair, vertex[i], vertex[tc_after(i)]) << i |
           (unsigned)tc_is_out(repair, vertex[i], vertex[k]) << k;
}

/* The corners in `replaced` take their other gradients. */
static bool survives_choice(const tc_repair *repair, tc_cell *cell, unsigned replaced) {
    unsigned fixed = 0;
    for (int i = 0; i < 3; i++) {
        bool kept = !(replaced >> i & 1);
        cell->gradient[i] = (kept ? repair->column->gradient : repair->other)[cell->vertex[i]];
        fixed |= kept ? sides_out(repair, cell->vertex, i) : 0;
    }
    tc_carry_derivatives(repair, cell);
    for (int k = 0; k < repair->walls.count; k++) {
        tc_split_net net;
        find_gaps(repair, &repair->walls.wall[k], cell, &net);
        if (!survives(repair, &repair->walls.wall[k], cell, fixed, &net))
            return false;
    }
    return true;
}

/* True if the triangle of `side` is safe with the scheme's gradient at that side's start. No proof
 * is tried where the scheme also runs through the wall at a pinned corner. */
static bool tolerates(const tc_repair *repair, uint32_t side) {
    int own = (int)(side % 3);
    const uint32_t *vertex = &repair->mesh->corner[side - side % 3];
    if (!sides_out(repair, vertex, own))
        return true;
    unsigned pinned = 0, undecided = 0;
    for (int i = 0; i < 3; i++) {
        uint8_t state = tc_state(repair, vertex[i]);
        if (state >= TC_PINNED && sides_out(repair, vertex, i))
            return false;
        pinned |= (unsigned)(state >= TC_PINNED) << i;
        undecided |= (unsigned)(state == TC_INFEASIBLE && i != own) << i;
    }
    tc_cell cell;
    tc_cell_of(repair, side / 3, &cell);
    for (unsigned projected = 0; projected <= undecided; projected++)
        if (!(projected & ~undecided) && !survives_choice(repair, &cell, pinned | projected))
            return false;
    return true;
}

static bool decide_vertices(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    tc_repair *repair = context;
    const tocher_mesh *mesh = repair->mesh;
    for (uint32_t v = (uint32_t)begin; v < end; v++) {
        if (tc_state(repair, v) != TC_INFEASIBLE)
            continue;
        uint32_t at = mesh->star_start[v];
        while (at < mesh->star_start[v + 1] && tolerates(repair, mesh->star[at]))
            at++;
        repair->moved[v] = at < mesh->star_start[v + 1];
    }
    return true;
}

static tocher_status move_gradients(tc_call *call, tc_repair *repair) {
    TC_TRY(tc_project_gradients(call, repair));
    return tc_parallel(call, "bounds", repair->mesh->vertex_count, TC_CHUNK, decide_vertices,
                       repair);
}

static unsigned judge(const tc_repair *repair, const tc_cell *cell) {
    for (int i = 0; i < 3; i++)
        if (!repair->moved[cell->vertex[i]] && sides_out(repair, cell->vertex, i))
            return 0; /* it was proved when that gradient was kept */
    unsigned sides = 0;
    for (int k = 0; k < repair->walls.count; k++) {
        tc_split_net net;
        unsigned beyond = find_gaps(repair, &repair->walls.wall[k], cell, &net);
        if (beyond && !survives(repair, &repair->walls.wall[k], cell, 0, &net))
            sides |= beyond;
    }
    return sides;
}

tocher_status tc_build_certified(tc_call *call, const tc_scheme *scheme,
                                 const tc_scheme_task *task) {
    const tc_steps steps = {NULL, move_gradients, judge, !(call->switches & TC_PLAIN_SAFEGUARDS)};
    return tc_repair_surface(call, task, scheme->build, &steps);
}
