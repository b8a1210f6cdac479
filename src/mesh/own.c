/* A caller's own triangles: checked, turned anticlockwise and numbered like Delaunay's. */
#include "core/memory.h"
#include "core/parallel.h"
#include "mesh/boxes.h"
#include "mesh/build.h"
#include "mesh/locator.h"
#include "mesh/predicates.h"

/* No plane triangulation of TOCHER_MAX_ROWS points has more. */
#define MOST_TRIANGLES (2 * (size_t)TOCHER_MAX_ROWS)

typedef struct entry {
    uint32_t vertex[3];
    uint32_t index; /* the caller's */
} entry;

static tocher_status check_rows(tc_call *call, const tocher_mesh *mesh, const int64_t row[3],
                                size_t index) {
    for (int i = 0; i < 3; i++)
        if (row[i] < 0 || row[i] >= mesh->row_count)
            return tc_fail(call, TOCHER_BAD_DATA,
                           "triangle %zu has the corner %lld, out of range for %u rows", index,
                           (long long)row[i], mesh->row_count);
    return TOCHER_OK;
}

/* Puts the corners anticlockwise from the first by tc_before. */
static tocher_status orient(tc_call *call, const tocher_mesh *mesh, const int64_t row[3],
                            entry *triangle) {
    const entry given = *triangle;
    tc_point p[3];
    int first = 0;
    for (int i = 0; i < 3; i++) {
        if (given.vertex[i] == given.vertex[tc_after(i)])
            return tc_fail(call, TOCHER_BAD_DATA, "triangle %u repeats the point of %s",
                           given.index, tc_row(call, (size_t)row[i]).text);
        p[i] = mesh->point[given.vertex[i]];
        first = tc_before(p[i], p[first]) ? i : first;
    }
    double turn = tc_turn(p[0], p[1], p[2]);
    if (turn == 0)
        return tc_fail(call, TOCHER_BAD_DATA,
                       "triangle %u has zero area: its corners lie on one line", given.index);
    for (int i = 0; i < 3; i++, first = turn > 0 ? tc_after(first) : tc_prior(first))
        triangle->vertex[i] = given.vertex[first];
    return TOCHER_OK;
}

static tocher_status read_triangles(tc_call *call, tocher_mesh *mesh, const int64_t *rows,
                                    size_t count, entry *list) {
    for (size_t index = 0; index < count; index++) {
        const int64_t *row = rows + 3 * index;
        TC_TRY(check_rows(call, mesh, row, index));
        entry triangle = {.index = (uint32_t)index};
        bool complete = true;
        for (int i = 0; i < 3; i++)
            complete &= (triangle.vertex[i] = mesh->vertex_of_row[row[i]]) != TC_NONE;
        if (!complete)
            continue;
        TC_TRY(orient(call, mesh, row, &triangle));
        list[mesh->triangle_count++] = triangle;
        if (index % (16 * TC_CHUNK) == 0)
            TC_TRY(tc_progress(call, "check triangles", (double)index / (double)count));
    }
    if (mesh->triangle_count == 0)
        return tc_fail(call, TOCHER_BAD_DATA, "%s",
                       count ? "every given triangle uses a dropped row"
                             : "the list of triangles is empty");
    return TOCHER_OK;
}

static int compare_entries(const void *first, const void *second) {
    const entry *a = first, *b = second;
    for (int i = 0; i < 3; i++)
        if (a->vertex[i] != b->vertex[i])
            return a->vertex[i] < b->vertex[i] ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

/* The middle vertex by tc_before: a vertex is that of two triangles at most, if none overlap. */
static uint32_t middle_of(const tocher_mesh *mesh, const entry *triangle) {
    const uint32_t *v = triangle->vertex;
    return v[1 + tc_precedes(mesh->point[v[2]], mesh->point[v[1]])];
}

/* Returns the list in an order that is free of the caller's, or NULL. */
static entry *sorted_triangles(const tocher_mesh *mesh, const entry *list) {
    uint32_t *end = TC_NEW_ZEROED(uint32_t, (size_t)mesh->vertex_count + 1);
    entry *sorted = end ? TC_NEW(entry, mesh->triangle_count) : NULL;
    if (sorted) {
        for (uint32_t t = 0; t < mesh->triangle_count; t++)
            end[middle_of(mesh, &list[t]) + 1]++;
        for (uint32_t v = 0; v < mesh->vertex_count; v++)
            end[v + 1] += end[v];
        for (uint32_t t = 0; t < mesh->triangle_count; t++)
            sorted[end[middle_of(mesh, &list[t])]++] = list[t];
        for (uint32_t v = 0, begin = 0; v < mesh->vertex_count; begin = end[v++])
            qsort(sorted + begin, end[v] - begin, sizeof(entry), compare_entries);
    }
    free(end);
    return sorted;
}

static tocher_status refuse_clash(tc_call *call, const tocher_mesh *mesh, const entry *list,
                                  const uint32_t side[2]) {
    uint32_t a = list[side[0] / 3].index, b = list[side[1] / 3].index;
    uint32_t low = a < b ? a : b, high = a < b ? b : a;
    if (mesh->corner[tc_previous(side[0])] == mesh->corner[tc_previous(side[1])])
        return tc_fail(call, TOCHER_BAD_DATA, "triangle %u is a duplicate of triangle %u", high,
                       low);
    uint32_t from = mesh->corner[side[0]], to = mesh->corner[tc_next(side[0])];
    tc_phrase start = tc_row(call, mesh->row_of_vertex[from]);
    tc_phrase end = tc_row(call, mesh->row_of_vertex[to]);
    for (uint32_t other = 0; other < 3 * mesh->triangle_count; other++)
        if (mesh->corner[other] == to && mesh->corner[tc_next(other)] == from)
            return tc_fail(call, TOCHER_BAD_DATA,
                           "triangle %u overlaps triangle %u: with triangle %u they use the edge "
                           "from %s to %s three times",
                           high, low, list[other / 3].index, start.text, end.text);
    return tc_fail(call, TOCHER_BAD_DATA,
                   "triangle %u overlaps triangle %u: they fold over the edge from %s to %s", high,
                   low, start.text, end.text);
}

/* If triangles overlap anywhere, the region covered most often is bounded by outline sides, so
 * trying those against the triangles near them is enough. */
typedef struct probe {
    const tocher_mesh *mesh;
    uint32_t side, other; /* an outline side; the triangle that it offends */
    uint32_t vertex;      /* of that triangle, lying within the side; TC_NONE for an overlap */
} probe;

static bool has_separating_side(const tc_point a[3], const tc_point b[3]) {
    for (int i = 0; i < 3; i++) {
        tc_point from = a[i], to = a[tc_after(i)];
        if (tc_turn(from, to, b[0]) <= 0 && tc_turn(from, to, b[1]) <= 0 &&
            tc_turn(from, to, b[2]) <= 0)
            return true;
    }
    return false;
}

static bool offends(void *context, uint32_t other) {
    probe *test = context;
    const tocher_mesh *mesh = test->mesh;
    if (other == test->side / 3)
        return false;
    tc_point a[3], b[3];
    tc_triangle_points(mesh, test->side / 3, a);
    tc_triangle_points(mesh, other, b);
    test->other = other;
    if (!has_separating_side(a, b) && !has_separating_side(b, a))
        return true;
    tc_point from = tc_side_start(mesh, test->side), to = tc_side_end(mesh, test->side);
    for (int i = 0; i < 3; i++)
        if (((tc_before(from, b[i]) && tc_before(b[i], to)) ||
             (tc_before(to, b[i]) && tc_before(b[i], from))) &&
            tc_turn(from, to, b[i]) == 0) {
            test->vertex = mesh->corner[3 * other + i];
            return true;
        }
    return false;
}

static bool offends_on_outline(void *context, uint32_t item) {
    const probe *test = context;
    return offends(context, test->mesh->outline[item] / 3);
}

/* How often the plane is covered beside the outline changes only where the outline meets itself.
 * So it is enough to search the triangles, whose boxes may all overlap, once for each loop and
 * wherever several sides leave one vertex. */
static bool *choose_deep_probes(const tocher_mesh *mesh) {
    uint32_t *leaving = TC_NEW_ZEROED(uint32_t, mesh->vertex_count); /* its outline item, plus 1 */
    bool *deep = leaving ? TC_NEW_ZEROED(bool, mesh->outline_count) : NULL;
    for (uint32_t i = 0; deep && i < mesh->outline_count; i++) {
        uint32_t *met = &leaving[mesh->corner[mesh->outline[i]]];
        if (*met)
            deep[i] = deep[*met - 1] = true;
        *met = i + 1;
    }
    for (uint32_t i = 0; deep && i < mesh->outline_count; i++) {
        uint32_t v = mesh->corner[mesh->outline[i]];
        deep[i] |= leaving[v] != 0;
        while (leaving[v]) {
            uint32_t side = mesh->outline[leaving[v] - 1];
            leaving[v] = 0;
            v = mesh->corner[tc_next(side)];
        }
    }
    free(leaving);
    return deep;
}

typedef struct search {
    tc_box_tree triangles, outline;
    bool *deep; /* [outline item] */
} search;

static tocher_status probe_outline(tc_call *call, const tocher_mesh *mesh, const entry *list,
                                   search *job) {
    TC_TRY(
        tc_build_box_tree(call, mesh, mesh->triangle_count, tc_measure_triangles, &job->triangles));
    TC_TRY(tc_build_box_tree(call, mesh, mesh->outline_count, tc_measure_rim, &job->outline));
    if (!(job->deep = choose_deep_probes(mesh)))
        return tc_no_memory(call);
    for (uint32_t i = 0; i < mesh->outline_count; i++) {
        if (i % 1024 == 0)
            TC_TRY(tc_progress(call, "check overlaps", (double)i / mesh->outline_count));
        probe test = {mesh, mesh->outline[i], TC_NONE, TC_NONE};
        tc_point ends[2] = {tc_side_start(mesh, test.side), tc_side_end(mesh, test.side)};
        tocher_box box = tc_box_of(ends, 2);
        if (!(job->deep[i] ? tc_search_box(&job->triangles, box, offends, &test)
                           : tc_search_box(&job->outline, box, offends_on_outline, &test)))
            continue;
        uint32_t a = list[test.side / 3].index, b = list[test.other].index;
        if (test.vertex == TC_NONE)
            return tc_fail(call, TOCHER_BAD_DATA, "triangle %u overlaps triangle %u", a < b ? b : a,
                           a < b ? a : b);
        return tc_fail(call, TOCHER_BAD_DATA,
                       "triangle %u has a side through %s, a corner of triangle %u; split it "
                       "there, or the surface would tear",
                       a, tc_row(call, mesh->row_of_vertex[test.vertex]).text, b);
    }
    return TOCHER_OK;
}

static tocher_status connect_triangles(tc_call *call, tocher_mesh *mesh, const entry *list) {
    mesh->corner = TC_NEW(uint32_t, 3 * (size_t)mesh->triangle_count);
    if (!mesh->corner)
        return tc_no_memory(call);
    for (uint32_t side = 0; side < 3 * mesh->triangle_count; side++)
        mesh->corner[side] = list[side / 3].vertex[side % 3];
    uint32_t clash[2];
    tocher_status status = tc_pair_sides(call, mesh, clash);
    if (status != TOCHER_OK)
        return status == TOCHER_BAD_DATA ? refuse_clash(call, mesh, list, clash) : status;
    search job = {0};
    status = probe_outline(call, mesh, list, &job);
    free(job.triangles.box);
    free(job.outline.box);
    free(job.deep);
    return status;
}

tocher_status tc_adopt_triangles(tc_call *call, tocher_mesh *mesh, const int64_t *rows,
                                 size_t count) {
    if (count > MOST_TRIANGLES)
        return tc_fail(call, TOCHER_TOO_LARGE, "%zu triangles are more than the limit of %zu",
                       count, MOST_TRIANGLES);
    entry *list = TC_NEW(entry, count);
    if (!list)
        return tc_no_memory(call);
    tocher_status status = read_triangles(call, mesh, rows, count, list);
    entry *sorted = status == TOCHER_OK ? sorted_triangles(mesh, list) : NULL;
    free(list);
    TC_TRY(status);
    status = sorted ? connect_triangles(call, mesh, sorted) : tc_no_memory(call);
    free(sorted);
    return status;
}
