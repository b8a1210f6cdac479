/* Divide and conquer (Guibas and Stolfi 1985), dividing where the curve does, so that the pieces
 * are roughly square (Dwyer 1987) and contiguous in memory. Vertices [a, b) own edges [3a, 3b),
 * which is enough for any planar graph on them, so pieces share nothing and run on threads. */
#include "core/memory.h"
#include "core/parallel.h"
#include "mesh/build.h"
#include "mesh/graph.h"
#include "mesh/predicates.h"

/* Larger parts leave less to be merged on one thread; smaller ones share out better. */
enum { SMALL_PART = 4096, LARGE_PART = 65536, PARTS_PER_THREAD = 16 };

/* The triangulation of a run of vertices. */
typedef struct piece {
    uint32_t least[2], most[2]; /* its extreme vertices by x then y, and by y then x */
} piece;

typedef struct builder {
    tc_graph graph;
    const tc_cut *cut;
    uint32_t spare; /* the unused edges: their even arcs, linked through `next` */
} builder;

static inline uint32_t new_edge(builder *b, uint32_t from, uint32_t to) {
    tc_arc *arc = b->graph.arc;
    uint32_t e = b->spare;
    b->spare = arc[e].next;
    e += tc_precedes(b->graph.point[to], b->graph.point[from]);
    arc[e].origin = from;
    arc[e ^ 1].origin = to;
    return e;
}

static inline void link_between(tc_arc *arc, uint32_t e, uint32_t back, uint32_t next) {
    arc[e].back = back;
    arc[e].next = next;
    arc[back].next = e;
    arc[next].back = e;
}

static inline void unlink_arc(tc_arc *arc, uint32_t e) {
    uint32_t back = arc[e].back, next = arc[e].next;
    arc[back].next = next;
    arc[next].back = back;
}

static inline void release_edge(builder *b, uint32_t e) {
    b->graph.arc[e & ~1U] = (tc_arc){TC_NONE, b->spare, TC_NONE};
    b->spare = e & ~1U;
}

static inline void delete_edge(builder *b, uint32_t e) {
    unlink_arc(b->graph.arc, e);
    unlink_arc(b->graph.arc, e ^ 1);
    release_edge(b, e);
}

static inline uint32_t target(const tc_arc *arc, uint32_t e) { return arc[e ^ 1].origin; }

static inline bool precedes_on(const tc_point *point, int axis, uint32_t a, uint32_t b) {
    tc_point p = point[a], q = point[b];
    return axis ? tc_precedes((tc_point){p.y, p.x}, (tc_point){q.y, q.x}) : tc_precedes(p, q);
}

static inline piece both(const tc_point *point, piece a, piece b) {
    for (int axis = 0; axis < 2; axis++) {
        bool lower = precedes_on(point, axis, b.least[axis], a.least[axis]);
        bool higher = precedes_on(point, axis, a.most[axis], b.most[axis]);
        a.least[axis] = lower ? b.least[axis] : a.least[axis];
        a.most[axis] = higher ? b.most[axis] : a.most[axis];
    }
    return a;
}

static inline piece single(uint32_t v) { return (piece){{v, v}, {v, v}}; }

/* Joins two hulls by their lower common tangent, starting from vertices that face each other, l's
 * hull being on the left. Returns the new arc from left to right. */
static inline uint32_t lay_base(builder *b, uint32_t l, uint32_t r) {
    tc_arc *arc = b->graph.arc;
    const tc_point *point = b->graph.point;
    uint32_t down_left = b->graph.leaving[l], down_right = b->graph.leaving[r];
    if (down_left != TC_NONE)
        down_left = arc[down_left].back;
    for (;;) {
        if (down_left != TC_NONE &&
            tc_turn(point[l], point[target(arc, down_left)], point[r]) > 0) {
            l = target(arc, down_left);
            down_left = arc[down_left ^ 1].back;
        } else if (down_right != TC_NONE &&
                   tc_turn(point[r], point[target(arc, down_right)], point[l]) < 0) {
            r = target(arc, down_right);
            down_right = arc[down_right ^ 1].next;
        } else {
            break;
        }
    }
    uint32_t base = new_edge(b, l, r);
    if (down_left == TC_NONE)
        link_between(arc, base, base, base);
    else
        link_between(arc, base, down_left, arc[down_left].next);
    if (down_right == TC_NONE)
        link_between(arc, base ^ 1, base ^ 1, base ^ 1);
    else
        link_between(arc, base ^ 1, arc[down_right].back, down_right);
    return base;
}

/* A vertex that may form the next triangle on the base. */
typedef struct candidate {
    uint32_t arc; /* to it from an end of the base; TC_NONE if that side has nothing above */
    tc_view view;
} candidate;

/* Deletes the edges at that end of the base that cannot stay. */
static inline candidate next_candidate(builder *b, uint32_t base, const tc_point *l,
                                       const tc_point *r, bool right) {
    tc_arc *arc = b->graph.arc;
    const tc_point *point = b->graph.point;
    uint32_t from = base ^ right, e = right ? arc[from].back : arc[from].next;
    tc_view view = tc_view_of(l, r, &point[target(arc, e)]);
    if (e == from || !tc_from_left(l, r, view))
        return (candidate){TC_NONE, view};
    for (;;) {
        uint32_t beyond = right ? arc[e].back : arc[e].next;
        tc_view rival = tc_view_of(l, r, &point[target(arc, beyond)]);
        if (beyond == from || !tc_in_circle(l, r, view, rival))
            return (candidate){e, view};
        delete_edge(b, e);
        e = beyond;
        view = rival;
    }
}

static inline void stitch(builder *b, uint32_t l, uint32_t r) {
    tc_arc *arc = b->graph.arc;
    const tc_point *point = b->graph.point;
    uint32_t base = lay_base(b, l, r);
    l = arc[base].origin;
    r = target(arc, base);
    b->graph.leaving[l] = base;
    for (;;) {
        candidate left = next_candidate(b, base, &point[l], &point[r], false);
        candidate right = next_candidate(b, base, &point[l], &point[r], true);
        uint32_t e;
        if (right.arc != TC_NONE &&
            (left.arc == TC_NONE || tc_in_circle(&point[l], &point[r], left.view, right.view))) {
            r = target(arc, right.arc);
            e = new_edge(b, l, r);
            link_between(arc, e, base, arc[base].next);
            link_between(arc, e ^ 1, arc[right.arc ^ 1].back, right.arc ^ 1);
        } else if (left.arc != TC_NONE) {
            l = target(arc, left.arc);
            e = new_edge(b, l, r);
            link_between(arc, e, left.arc ^ 1, arc[left.arc ^ 1].next);
            link_between(arc, e ^ 1, arc[base ^ 1].back, base ^ 1);
        } else {
            break;
        }
        base = e;
    }
    b->graph.leaving[r] = base ^ 1;
}

static piece merge(builder *b, piece first, piece second) {
    const tc_point *point = b->graph.point;
    int axis = !((point[first.most[0]].x < point[second.least[0]].x) |
                 (point[second.most[0]].x < point[first.least[0]].x));
    bool ordered = precedes_on(point, axis, first.most[axis], second.least[axis]);
    stitch(b, ordered ? first.most[axis] : second.most[axis],
           ordered ? second.least[axis] : first.least[axis]);
    return both(point, first, second);
}

/* Where the curve divides vertices [begin, end). */
static uint32_t division(const tc_cut *cut, uint32_t begin, uint32_t end) {
    tc_cut least = TC_UNCUT;
    if (end - begin <= TC_CUT_SLACK + 1) {
        /* Most runs are this short: a few vector instructions, and no branch to mispredict. */
        const tc_cut *window = cut + begin + 1, length = (tc_cut)(end - begin - 1);
        static const tc_cut place[TC_CUT_SLACK] = {0, 1, 2,  3,  4,  5,  6,  7,
                                                   8, 9, 10, 11, 12, 13, 14, 15};
#pragma GCC unroll 1
        for (int i = 0; i < TC_CUT_SLACK; i++) {
            tc_cut key = (tc_cut)((window[i] * TC_CUT_SLACK + place[i]) |
                                  (place[i] < length ? 0 : TC_UNCUT));
            key &= TC_UNCUT;
            least = (tc_cut)(key < least ? key : least);
        }
        return begin + 1 + (uint32_t)least % TC_CUT_SLACK;
    }
    for (size_t i = begin + 1; i < end; i++)
        least = (tc_cut)(cut[i] < least ? cut[i] : least);
    uint32_t at = begin + 1;
    while (cut[at] != least)
        at++;
    return at;
}

static inline piece segment(builder *b, uint32_t v) {
    uint32_t e = new_edge(b, v, v + 1);
    link_between(b->graph.arc, e, e, e);
    link_between(b->graph.arc, e ^ 1, e ^ 1, e ^ 1);
    b->graph.leaving[v] = e;
    b->graph.leaving[v + 1] = e ^ 1;
    return both(b->graph.point, single(v), single(v + 1));
}

static inline piece triangle(builder *b, uint32_t v, bool clockwise) {
    const tc_point *point = b->graph.point;
    uint32_t corner[3] = {v, v + 1 + clockwise, v + 2 - clockwise}, side[3];
    for (int i = 0; i < 3; i++)
        b->graph.leaving[corner[i]] = side[i] = new_edge(b, corner[i], corner[tc_after(i)]);
    for (int i = 0; i < 3; i++)
        link_between(b->graph.arc, side[i], side[tc_prior(i)] ^ 1, side[tc_prior(i)] ^ 1);
    return both(point, both(point, single(v), single(v + 1)), single(v + 2));
}

/* The depth of the cuts bounds the recursion. */
static piece triangulate_run(builder *b, uint32_t begin, uint32_t end) {
    const tc_point *p = b->graph.point + begin;
    if (end - begin == 1) {
        b->graph.leaving[begin] = TC_NONE;
        return single(begin);
    }
    if (end - begin == 2)
        return segment(b, begin);
    double turn = end - begin == 3 ? tc_turn(p[0], p[1], p[2]) : 0;
    if (turn != 0)
        return triangle(b, begin, turn < 0);
    uint32_t middle = division(b->cut, begin, end);
    piece first = triangulate_run(b, begin, middle);
    return merge(b, first, triangulate_run(b, middle, end));
}

typedef struct part {
    uint32_t begin, end, spare;
    piece done;
} part;

typedef struct parts {
    tc_graph graph;
    const tc_cut *cut;
    part *part;
    size_t count, room;
    uint32_t largest; /* the most vertices in a part */
} parts;

static bool list_parts(parts *all, uint32_t begin, uint32_t end) {
    if (end - begin > all->largest) {
        uint32_t middle = division(all->cut, begin, end);
        return list_parts(all, begin, middle) && list_parts(all, middle, end);
    }
    if (all->count == all->room) {
        part *grown = tc_reallocate(all->part, all->room = 2 * all->room + 1, sizeof(part));
        if (!grown)
            return false;
        all->part = grown;
    }
    all->part[all->count++] = (part){.begin = begin, .end = end};
    return true;
}

static bool triangulate_parts(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const parts *all = context;
    for (part *own = all->part + begin; own < all->part + end; own++) {
        builder b = {all->graph, all->cut, TC_NONE};
        for (uint32_t e = 6 * own->end; e > 6 * own->begin; e -= 2)
            release_edge(&b, e - 2);
        own->done = triangulate_run(&b, own->begin, own->end);
        own->spare = b.spare;
    }
    return true;
}

static piece merge_parts(builder *b, const part *list, size_t count) {
    if (count == 1) {
        for (uint32_t e = list->spare, next; e != TC_NONE; e = next) {
            next = b->graph.arc[e].next;
            release_edge(b, e);
        }
        return list->done;
    }
    size_t middle = 1;
    for (size_t i = 2; i < count; i++)
        if (b->cut[list[i].begin] < b->cut[list[middle].begin])
            middle = i;
    piece first = merge_parts(b, list, middle);
    return merge(b, first, merge_parts(b, list + middle, count - middle));
}

static tocher_status build(tc_call *call, tocher_mesh *mesh, parts *all) {
    if (!all->graph.arc || !all->graph.leaving || !list_parts(all, 0, mesh->vertex_count))
        return tc_no_memory(call);
    TC_TRY(tc_parallel(call, "triangulate", all->count, 1, triangulate_parts, all));
    builder b = {all->graph, all->cut, TC_NONE};
    piece whole = merge_parts(&b, all->part, all->count);
    return tc_extract_triangles(call, mesh, &all->graph, all->graph.leaving[whole.least[0]]);
}

tocher_status tc_triangulate(tc_call *call, tocher_mesh *mesh, const tc_cut *cut) {
    size_t count = mesh->vertex_count;
    parts all = {.graph = {mesh->point, TC_NEW(tc_arc, 6 * count), TC_NEW(uint32_t, count)},
                 .cut = cut,
                 .largest = SMALL_PART};
    if (count > SMALL_PART * PARTS_PER_THREAD)
        all.largest = (uint32_t)tc_clamp((double)count / (PARTS_PER_THREAD * tc_threads(call)),
                                         SMALL_PART, LARGE_PART);
    tocher_status status = build(call, mesh, &all);
    free(all.graph.arc);
    free(all.graph.leaving);
    free(all.part);
    return status;
}
