#include "fit/auto_hole.h"

#include <string.h>

/* What is left of the hole's rim, measured from the vertex. */
typedef struct rim {
    uint32_t count, vertex[TC_HOLE_DEGREE];
    tc_point offset[TC_HOLE_DEGREE];
} rim;

/* Differences smaller than this are ties, which go to the first in the star's order. */
static const double tie = 1e-6;

/* The three vertices from `first` on, and the barycentrics of the removed one in their triangle.
 * False if they do not turn left by more than rounding. */
static bool ear_at(const rim *edge, uint32_t first, uint32_t place[3], double at[3]) {
    for (uint32_t i = 0; i < 3; i++)
        place[i] = first + i < edge->count ? first + i : first + i - edge->count;
    for (int i = 0; i < 3; i++)
        at[i] = tc_cross(edge->offset[place[tc_after(i)]], edge->offset[place[tc_prior(i)]]);
    double area = at[0] + at[1] + at[2];
    if (area <= tie * (fabs(at[0]) + fabs(at[1]) + fabs(at[2])) + DBL_MIN)
        return false;
    double inverse = 1 / area;
    for (int i = 0; i < 3; i++)
        at[i] *= inverse;
    return true;
}

/* Lifted to the paraboloid, the ear whose plane passes lowest over the vertex is a Delaunay
 * triangle (Devillers 2002). Returns where it starts, or TC_NONE. */
static uint32_t next_ear(const rim *edge) {
    uint32_t best = TC_NONE, place[3];
    double lowest = INFINITY, at[3];
    for (uint32_t first = 0; first < (edge->count == 3 ? 1 : edge->count); first++) {
        if (!ear_at(edge, first, place, at))
            continue;
        double height = 0;
        for (int i = 0; i < 3; i++)
            height += at[i] * tc_dot(edge->offset[place[i]], edge->offset[place[i]]);
        if (height + tie * fabs(height) < lowest)
            lowest = height, best = first;
    }
    return best;
}

static uint32_t degree_of(const tocher_mesh *mesh, uint32_t vertex) {
    return mesh->star_start[vertex + 1] - mesh->star_start[vertex];
}

/* A sliver along the hull would predict the vertex from far away. Its error would outweigh all the
 * others, though it stands for hardly any ground. */
static bool is_fair_test(const tocher_mesh *mesh, const tc_hole *hole, double star_area) {
    double squared_reach = 0;
    for (int i = 0; i < 3; i++) {
        if (degree_of(mesh, hole->corner[i]) > TC_RIM_DEGREE)
            return false;
        tc_point offset = tc_sub(mesh->point[hole->corner[i]], mesh->point[hole->removed]);
        squared_reach += hole->at[i] * tc_dot(offset, offset);
    }
    return squared_reach < 3.1 * star_area;
}

bool tc_fill_hole(const tocher_mesh *mesh, uint32_t vertex, tc_hole *hole) {
    if (tc_on_outline(mesh, vertex) || degree_of(mesh, vertex) > TC_HOLE_DEGREE)
        return false;
    rim edge = {.count = degree_of(mesh, vertex)};
    for (uint32_t k = 0; k < edge.count; k++) {
        edge.vertex[k] = mesh->corner[tc_next(mesh->star[mesh->star_start[vertex] + k])];
        edge.offset[k] = tc_sub(mesh->point[edge.vertex[k]], mesh->point[vertex]);
    }
    double star_area = 0;
    for (uint32_t k = 0; k < edge.count; k++)
        star_area += tc_cross(edge.offset[k], edge.offset[k + 1 < edge.count ? k + 1 : 0]) / 2;
    hole->removed = vertex, hole->triangle_count = 0;
    bool found = false;
    for (uint32_t place[3]; edge.count >= 3; edge.count--) {
        uint32_t first = next_ear(&edge), *triangle = hole->triangle[hole->triangle_count];
        double at[3];
        if (first == TC_NONE || !ear_at(&edge, first, place, at))
            break;
        hole->triangle_count++;
        for (int i = 0; i < 3; i++)
            triangle[i] = edge.vertex[place[i]];
        if (!found && tc_min(tc_min(at[0], at[1]), at[2]) > -tie) {
            found = true;
            memcpy(hole->corner, triangle, sizeof hole->corner);
            memcpy(hole->at, at, sizeof hole->at);
        }
        for (uint32_t k = place[1]; k + 1 < edge.count; k++)
            edge.vertex[k] = edge.vertex[k + 1], edge.offset[k] = edge.offset[k + 1];
    }
    return found && is_fair_test(mesh, hole, star_area);
}

static void add_wedge(tc_fan *fan, tc_fan_store *store, uint32_t a, uint32_t b) {
    uint32_t first = store->star[fan->count] = 3 * fan->count;
    store->corner[first] = fan->centre, store->corner[first + 1] = a, store->corner[first + 2] = b;
    fan->count++;
}

tc_fan tc_fan_beside_hole(const tocher_mesh *mesh, const double *value, const tc_hole *hole, int i,
                          tc_fan_store *store) {
    uint32_t centre = hole->corner[i];
    tc_fan fan = {mesh->point, value, store->corner, store->star, centre, 0};
    for (uint32_t at = mesh->star_start[centre]; at < mesh->star_start[centre + 1]; at++) {
        uint32_t a = mesh->corner[tc_next(mesh->star[at])];
        uint32_t b = mesh->corner[tc_previous(mesh->star[at])];
        if (a != hole->removed && b != hole->removed)
            add_wedge(&fan, store, a, b);
    }
    for (uint32_t t = 0; t < hole->triangle_count; t++)
        for (int k = 0; k < 3; k++)
            if (hole->triangle[t][k] == centre)
                add_wedge(&fan, store, hole->triangle[t][tc_after(k)],
                          hole->triangle[t][tc_prior(k)]);
    return fan;
}
