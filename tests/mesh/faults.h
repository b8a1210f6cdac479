/* What must hold of a mesh, by brute force and exact arithmetic. Each function returns the first
 * fault that it finds, or NULL. The fuzzer uses them too. */
#ifndef TEST_MESH_FAULTS_H
#define TEST_MESH_FAULTS_H

#include "exact.h"
#include "mesh/locate.h"

static inline tc_point point_at(const tocher_mesh *mesh, uint32_t corner) {
    return mesh->point[mesh->corner[corner]];
}

static inline const char *side_fault(const tocher_mesh *mesh) {
    uint32_t outline = 0;
    for (uint32_t side = 0; side < 3 * mesh->triangle_count; side++) {
        tc_point a = point_at(mesh, side), b = point_at(mesh, tc_next(side));
        tc_point c = point_at(mesh, tc_previous(side));
        if (side % 3 == 0 && (!tc_before(a, b) || !tc_before(a, c) || exact_turn(a, b, c) <= 0))
            return "a triangle is not anticlockwise from its first corner";
        tocher_box block = mesh->block[side / 3 / TC_BLOCK];
        if (a.x < block.west || a.x > block.east || a.y < block.south || a.y > block.north)
            return "a corner is outside its block";
        uint32_t twin = mesh->twin[side];
        if (twin == TC_NONE) {
            if (outline == mesh->outline_count || mesh->outline[outline] != side)
                return "the outline lacks a side";
            outline++;
        } else if (mesh->twin[twin] != side || mesh->corner[twin] != mesh->corner[tc_next(side)]) {
            return "twins do not face each other";
        }
    }
    return outline == mesh->outline_count ? NULL : "the outline has too many sides";
}

static inline const char *star_fault(const tocher_mesh *mesh) {
    uint32_t lone = 0;
    for (uint32_t v = 0; v < mesh->vertex_count; v++) {
        uint32_t begin = mesh->star_start[v], end = mesh->star_start[v + 1];
        if (begin == end && (lone == mesh->lone_count || mesh->lone[lone] != v))
            return "a lone vertex is not listed";
        lone += begin == end;
        for (uint32_t i = begin; i < end; i++) {
            uint32_t side = mesh->star[i], following = mesh->star[i + 1 < end ? i + 1 : begin];
            uint32_t turned = mesh->twin[tc_previous(side)];
            if (mesh->corner[side] != v || (i > begin && side == mesh->star[begin]))
                return "a star has a wrong side";
            if (turned == TC_NONE ? mesh->twin[following] != TC_NONE : turned != following)
                return "a star is out of order";
        }
        if (mesh->vertex_of_row[mesh->row_of_vertex[v]] != v)
            return "a vertex is not at its row";
    }
    if (mesh->star_start[0] != 0 ||
        mesh->star_start[mesh->vertex_count] != 3 * mesh->triangle_count)
        return "the stars do not hold every side";
    return lone == mesh->lone_count ? NULL : "too many lone vertices";
}

static inline const char *structure_fault(const tocher_mesh *mesh) {
    const char *fault = side_fault(mesh);
    return fault ? fault : star_fault(mesh);
}

static inline const char *row_fault(const tocher_mesh *mesh, const tc_point *rows) {
    for (uint32_t row = 0; row < mesh->row_count; row++) {
        uint32_t v = mesh->vertex_of_row[row];
        if ((v == TC_NONE) != (isnan(rows[row].x) || isnan(rows[row].y)))
            return "a row is wrongly dropped or kept";
        if (v != TC_NONE &&
            (tc_caller_point(mesh, v).x != rows[row].x ||
             tc_caller_point(mesh, v).y != rows[row].y || mesh->row_of_vertex[v] > row))
            return "a row is at the wrong vertex";
    }
    return NULL;
}

/* No edge would be flipped, and in a tie the edge avoids the last of the four points. */
static inline const char *circle_fault(const tocher_mesh *mesh) {
    for (uint32_t side = 0; side < 3 * mesh->triangle_count; side++) {
        if (mesh->twin[side] == TC_NONE || mesh->twin[side] < side)
            continue;
        tc_point a = point_at(mesh, side), b = point_at(mesh, tc_next(side));
        tc_point c = point_at(mesh, tc_previous(side));
        tc_point d = point_at(mesh, tc_previous(mesh->twin[side]));
        int inside = exact_circle(a, b, c, d);
        if (inside > 0)
            return "a circumcircle holds a point";
        if (inside == 0 && !tc_before(tc_before(a, b) ? b : a, tc_before(c, d) ? d : c))
            return "a tie is broken the wrong way";
    }
    return NULL;
}

/* The triangles use every vertex and cover the convex hull once. */
static inline const char *hull_fault(const tocher_mesh *mesh) {
    if (mesh->lone_count ||
        mesh->triangle_count != 2 * mesh->vertex_count - 2 - mesh->outline_count)
        return "the counts are not those of a triangulation";
    int reversals = 0;
    for (uint32_t i = 0; i < mesh->outline_count; i++) {
        uint32_t side = mesh->outline[i], v = mesh->corner[tc_next(side)];
        tc_point a = point_at(mesh, side), b = mesh->point[v];
        tc_point c = point_at(mesh, tc_next(mesh->star[mesh->star_start[v]]));
        if (exact_turn(a, b, c) < 0)
            return "the hull is not convex";
        reversals += tc_before(a, b) != tc_before(b, c);
    }
    return reversals == 2 ? NULL : "the hull does not go round once";
}

static inline const char *delaunay_fault(const tocher_mesh *mesh) {
    const char *fault = structure_fault(mesh);
    fault = fault ? fault : hull_fault(mesh);
    return fault ? fault : circle_fault(mesh);
}

static inline bool exactly_holds(const tocher_mesh *mesh, uint32_t t, tc_point p) {
    tc_point c[3];
    tc_triangle_points(mesh, t, c);
    if (p.x < c[0].x || p.x > fmax(c[1].x, c[2].x) || p.y < fmin(c[0].y, fmin(c[1].y, c[2].y)) ||
        p.y > fmax(c[0].y, fmax(c[1].y, c[2].y)))
        return false;
    return exact_turn(c[0], c[1], p) >= 0 && exact_turn(c[1], c[2], p) >= 0 &&
           exact_turn(c[2], c[0], p) >= 0;
}

/* With each axis counted in its `unit`. */
static inline double segment_distance(tc_point a, tc_point b, tc_point p, tc_point unit) {
    tc_point along = {(b.x - a.x) / unit.x, (b.y - a.y) / unit.y};
    tc_point to = {(p.x - a.x) / unit.x, (p.y - a.y) / unit.y};
    double share = tc_clamp(tc_dot(to, along) / tc_dot(along, along), 0, 1);
    return tc_length(tc_sub(to, tc_scale(along, share)));
}

static inline double location_distance(const tocher_mesh *mesh, uint32_t location, tc_point p,
                                       tc_point unit) {
    if (!tc_is_triangle(location))
        return segment_distance(mesh->point[location - TC_LONE], mesh->point[location - TC_LONE], p,
                                unit);
    double least = INFINITY;
    for (uint32_t side = 3 * location; side < 3 * location + 3; side++)
        if (mesh->twin[side] == TC_NONE)
            least = fmin(least, segment_distance(point_at(mesh, side),
                                                 point_at(mesh, tc_next(side)), p, unit));
    return least;
}

static inline double rim_distance(const tocher_mesh *mesh, tc_point p, tc_point unit) {
    double least = INFINITY;
    for (uint32_t i = 0; i < mesh->outline_count; i++)
        least = fmin(least, location_distance(mesh, mesh->outline[i] / 3, p, unit));
    for (uint32_t i = 0; i < mesh->lone_count; i++)
        least = fmin(least, location_distance(mesh, TC_LONE | mesh->lone[i], p, unit));
    return least;
}

static inline const char *location_fault(const tocher_mesh *mesh, tc_point p, uint32_t location) {
    if (tc_is_triangle(location) && exactly_holds(mesh, location, p))
        return NULL;
    for (uint32_t t = 0; t < mesh->triangle_count; t++)
        if (exactly_holds(mesh, t, p))
            return "the triangle that holds a query was missed";
    /* The tolerance is a box, which lies between circles of radius 1 and sqrt(2). */
    if (location == TC_NONE)
        return rim_distance(mesh, p, mesh->tolerance) < 0.99 ? "a query on the rim is outside"
                                                             : NULL;
    return location_distance(mesh, location, p, mesh->tolerance) > 1.42 ? "a far query is inside"
                                                                        : NULL;
}

static inline const char *nearest_fault(const tocher_mesh *mesh, tc_point p, uint32_t vertex) {
    tc_point found = mesh->point[vertex];
    double reach = 1.000001 * tc_dot(tc_sub(found, p), tc_sub(found, p));
    for (uint32_t v = 0; v < mesh->vertex_count; v++) {
        tc_point other = mesh->point[v];
        if (v == vertex || tc_dot(tc_sub(other, p), tc_sub(other, p)) > reach)
            continue;
        int order = exact_distances(other, found, p);
        if (order < 0 || (order == 0 && tc_before(other, found)))
            return "another vertex is nearer";
    }
    return NULL;
}

#endif
