/* Where a level crosses a straight segment within one triangle. */
#include "core/memory.h"
#include "surface/contour.h"

enum { MAX_HALVINGS = 24, MAX_ITERATIONS = 120 };

/* A patch has few crossings, which take a few dozen cuts. Values that overflow, as a
 * crafted file's may, look no simpler however finely they are cut. */
enum { MAX_CUTS = 4096 };

tc_spot tc_spot_at(const tc_tracer *tracer, const double at[3]) {
    tc_jet jet;
    tc_patch_evaluate(&tracer->patch, at, 0, &jet);
    double height = jet.value - tracer->threshold;
    return (tc_spot){{at[0], at[1], at[2]}, height, height > 0};
}

tc_spot tc_spot_between(const tc_tracer *tracer, const tc_spot *a, const tc_spot *b, double share) {
    double at[3];
    for (int i = 0; i < 3; i++)
        at[i] = (1 - share) * a->at[i] + share * b->at[i];
    return tc_spot_at(tracer, at);
}

/* False position with the Illinois rule. Every fourth step bisects, for the double root at the
 * edge of a flat region. */
double tc_find_level(const tc_tracer *tracer, const tc_spot *a, const tc_spot *b, tc_spot *found) {
    double share[2] = {0, 1}, height[2] = {a->height, b->height};
    double best = fabs(a->height) <= fabs(b->height) ? 0 : 1;
    *found = best == 0 ? *a : *b;
    if ((a->height > 0) == (b->height > 0))
        return best;
    int last_moved = -1;
    for (int i = 0; i < MAX_ITERATIONS && fabs(found->height) > tracer->margin / 4; i++) {
        double part = i % 4 == 3 ? 0.5 : height[0] / (height[0] - height[1]);
        double guess = share[0] + part * (share[1] - share[0]);
        if (!(guess > share[0] && guess < share[1]))
            guess = (share[0] + share[1]) / 2;
        if (guess == share[0] || guess == share[1])
            break;
        tc_spot spot = tc_spot_between(tracer, a, b, guess);
        if (fabs(spot.height) <= fabs(found->height)) {
            *found = spot;
            best = guess;
        }
        int moved = spot.high == (a->height > 0) ? 0 : 1;
        share[moved] = guess;
        height[moved] = spot.height;
        if (moved == last_moved)
            height[1 - moved] /= 2;
        last_moved = moved;
    }
    return best;
}

uint32_t tc_add_node(tc_tracer *tracer, const tc_spot *spot, double share) {
    if (tracer->node_count == tracer->capacity) {
        size_t capacity = (size_t)tracer->capacity + tracer->capacity / 2 + 1024;
        tc_node *grown = capacity < TC_NONE && !tracer->failure
                             ? tc_reallocate(tracer->node, capacity, sizeof *grown)
                             : NULL;
        if (!grown) {
            if (!tracer->failure)
                tracer->failure = TOCHER_NO_MEMORY;
            return TC_NONE;
        }
        tracer->node = grown;
        tracer->capacity = (uint32_t)capacity;
    }
    tracer->node[tracer->node_count] =
        (tc_node){.point = tc_spot_point(tracer, spot), .share = share, .next = TC_NONE};
    return tracer->node_count++;
}

/* True if the segment crosses the level at most once, going by the cubic through four of its
 * values and by how far that cubic misses two more. */
static bool crosses_simply(const tc_tracer *tracer, const tc_spot *a, const tc_spot *b,
                           const tc_spot *middle) {
    double p = a->height, s = b->height;
    double near = tc_spot_between(tracer, a, b, 1.0 / 3).height;
    double far = tc_spot_between(tracer, a, b, 2.0 / 3).height;
    double q = tc_ordinate_through(p, near, far, s), r = tc_ordinate_through(s, far, near, p);
    double eighth = tc_spot_between(tracer, a, b, 0.125).height;
    double miss = tc_max(fabs(middle->height - (p + 3 * q + 3 * r + s) / 8),
                         fabs(eighth - (343 * p + 147 * q + 21 * r + s) / 512));
    double doubt = 8 * tc_max(miss - tracer->noise, 0);
    double least = tc_min(tc_min(p, q), tc_min(r, s)) - doubt;
    double greatest = tc_max(tc_max(p, q), tc_max(r, s)) + doubt;
    if (least > 0 || greatest <= 0 || !(greatest - least > 4 * tracer->noise))
        return true;
    double sign = s > p ? 1 : -1;
    return tc_min(tc_min(sign * (q - p), sign * (r - q)), sign * (s - r)) >=
           2 * doubt - tracer->noise;
}

static void cross_part(tc_tracer *tracer, const tc_spot *a, const tc_spot *b, double from,
                       double to, int halvings) {
    tc_spot middle = tc_spot_between(tracer, a, b, 0.5);
    if (!tracer->failure && halvings < MAX_HALVINGS && !crosses_simply(tracer, a, b, &middle)) {
        if (++tracer->cuts > MAX_CUTS)
            tracer->failure = TOCHER_BAD_DATA;
        cross_part(tracer, a, &middle, from, (from + to) / 2, halvings + 1);
        cross_part(tracer, &middle, b, (from + to) / 2, to, halvings + 1);
    } else if (a->high != b->high) {
        tc_spot found;
        double share = tc_find_level(tracer, a, b, &found);
        tc_add_node(tracer, &found, from + share * (to - from));
    }
}

tc_cell_side tc_cross_segment(tc_tracer *tracer, const tc_spot *a, const tc_spot *b) {
    uint32_t first = tracer->node_count;
    tracer->cuts = 0;
    cross_part(tracer, a, b, 0, 1, 0);
    return (tc_cell_side){{first, tracer->node_count - first}, 0, 1};
}
