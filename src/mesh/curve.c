/* Large sets are dealt into buckets on threads; a bucket that fits the cache is radix-sorted. Each
 * step measures its own points' box, so it gains at least 3 bits of the coordinates however they
 * cluster, and the coordinates' 220 bits bound the recursion. */
#include "mesh/curve.h"

#include "core/memory.h"
#include "core/parallel.h"
#include "mesh/boxes.h"
#include "mesh/predicates.h"

#include <string.h>

enum {
    INDEX_BITS = 14,
    SMALL = 1 << INDEX_BITS, /* the most points in a radix sort */
    DIGIT_LEVELS = 3,
    DIGIT_BITS = 2 * DIGIT_LEVELS,
    DIGITS = 1 << DIGIT_BITS,
    MOST_LEVELS = 5,
    MOST_BUCKETS = 1 << 2 * MOST_LEVELS,
    DEALT_TOGETHER = 4 * SMALL
};

/* How the curve lies in a cell: bit 0 swaps the axes and bit 1 reverses both. */
typedef unsigned pose;

/* The place along the curve of cell (x, y) of 2^levels squared, times 4, plus the pose there. */
static unsigned follow_curve(unsigned x, unsigned y, int levels, pose lie) {
    unsigned place = 0;
    while (levels-- > 0) {
        unsigned across = ((lie & 1 ? y : x) >> levels ^ lie >> 1) & 1;
        unsigned up = ((lie & 1 ? x : y) >> levels ^ lie >> 1) & 1;
        place = place << 2 | (3 * across ^ up);
        lie ^= up ? 0 : 1 + 2 * across;
    }
    return place << 2 | lie;
}

/* Square cells over a box. Rounding keeps the order, so lines do separate the cells' points. */
typedef struct lattice {
    tc_point origin;
    double density;
} lattice;

static bool is_one_point(tocher_box box) { return box.west == box.east && box.south == box.north; }

static lattice lattice_over(tocher_box box, int levels) {
    tc_point size = tc_box_size(box);
    return (lattice){{box.west, box.south}, (1 << levels) * (1 - 0x1p-30) / tc_max(size.x, size.y)};
}

static inline unsigned column_of(lattice cells, tc_point p) {
    return (unsigned)(int)((p.x - cells.origin.x) * cells.density);
}

static inline unsigned line_of(lattice cells, tc_point p) {
    return (unsigned)(int)((p.y - cells.origin.y) * cells.density);
}

static inline tc_cut cut_between(unsigned a, unsigned b, int bits, int depth) {
    return (tc_cut)(a == b ? TC_UNCUT : depth + __builtin_clz(a ^ b) - (32 - bits));
}

static tc_curve curve_from(tc_curve curve, size_t start) {
    return (tc_curve){curve.point + start, curve.row + start, curve.cut + start};
}

typedef struct sorter {
    const tocher_mesh *mesh;
    uint8_t digit[4][DIGITS]; /* follow_curve for DIGIT_LEVELS, by pose and cell */
} sorter;

typedef struct scratch {
    tc_point *point;
    uint32_t *row, *item, *other; /* an item is a key above an index */
} scratch;

static bool allocate_scratch(scratch *room, size_t count) {
    room->point = tc_allocate(count, sizeof(tc_point) + 3 * sizeof(uint32_t));
    if (!room->point)
        return false;
    room->row = (uint32_t *)(room->point + count);
    room->item = room->row + count;
    room->other = room->item + count;
    return true;
}

static inline void make_items(const sorter *sort, const tc_point *point, uint32_t count,
                              tocher_box box, int digits, pose lie, uint32_t *item) {
    lattice cells = lattice_over(box, DIGIT_LEVELS * digits);
    for (uint32_t i = 0; i < count; i++) {
        unsigned x = column_of(cells, point[i]), y = line_of(cells, point[i]), key = 0, step = lie;
        for (int shift = DIGIT_LEVELS * (digits - 1); shift >= 0; shift -= DIGIT_LEVELS) {
            step = sort->digit[step & 3][(y >> shift & 7) << DIGIT_LEVELS | (x >> shift & 7)];
            key = key << DIGIT_BITS | step >> 2;
        }
        item[i] = key << INDEX_BITS | i;
    }
}

/* Returns whichever of the two arrays holds the result. */
static const uint32_t *sort_items(uint32_t *item, uint32_t *other, uint32_t count, int digits) {
    if (count <= 16) {
        for (uint32_t i = 0; i < count; i++) {
            uint32_t rank = 0;
            for (uint32_t j = 0; j < count; j++)
                rank += item[j] < item[i];
            other[rank] = item[i];
        }
        return other;
    }
    for (int shift = INDEX_BITS; digits-- > 0; shift += DIGIT_BITS) {
        uint32_t start[DIGITS + 1] = {0}, *from = item;
        for (uint32_t i = 0; i < count; i++)
            start[(from[i] >> shift) % DIGITS + 1]++;
        for (int digit = 1; digit < DIGITS; digit++)
            start[digit] += start[digit - 1];
        for (uint32_t i = 0; i < count; i++)
            other[start[(from[i] >> shift) % DIGITS]++] = from[i];
        item = other;
        other = from;
    }
    return item;
}

static void mark_repeats(tc_curve curve, uint32_t count) {
    for (uint32_t i = 1; i < count; i++)
        curve.cut[i] = TC_UNCUT;
}

/* Sets every cut but the first. */
static void sort_small(const sorter *sort, tc_curve curve, uint32_t count, pose lie, int depth,
                       const scratch *room) {
    tocher_box box = tc_box_of(curve.point, count);
    if (is_one_point(box)) {
        mark_repeats(curve, count);
        return;
    }
    int digits = count <= 256 ? 2 : 3, bits = digits * DIGIT_BITS;
    if (digits == 2) /* a constant count unrolls the loop */
        make_items(sort, curve.point, count, box, 2, lie, room->item);
    else
        make_items(sort, curve.point, count, box, 3, lie, room->item);
    const uint32_t *item = sort_items(room->item, room->other, count, digits);
    memcpy(room->point, curve.point, count * sizeof *curve.point);
    memcpy(room->row, curve.row, count * sizeof *curve.row);
    for (uint32_t i = 0; i < count; i++) {
        curve.point[i] = room->point[item[i] % SMALL];
        curve.row[i] = room->row[item[i] % SMALL];
    }
    for (uint32_t i = 1; i < count; i++)
        curve.cut[i] = cut_between(item[i - 1] >> INDEX_BITS, item[i] >> INDEX_BITS, bits, depth);
    for (uint32_t begin = 0, end = 1; begin < count; begin = end++) {
        while (end < count && curve.cut[end] == TC_UNCUT)
            end++;
        if (end - begin > 1)
            sort_small(sort, curve_from(curve, begin), end - begin, lie, depth + bits, room);
    }
}

/* One dealing of points into buckets. They come from the caller's array or else from `copy`. */
typedef struct deal {
    const sorter *sort;
    const double *given;
    tc_curve copy, to;
    lattice cells;
    int levels, depth;
    size_t buckets;
    uint32_t *next; /* [chunk][bucket]: a count, then where the next point goes */
    uint32_t start[MOST_BUCKETS + 1];
    uint16_t bucket_of_cell[MOST_BUCKETS];
    uint8_t pose_of_bucket[MOST_BUCKETS];
} deal;

/* False for a dropped row. */
static inline bool take_point(const deal *job, size_t i, tc_point *p) {
    if (!job->given) {
        *p = job->copy.point[i];
        return true;
    }
    tc_point given = {job->given[2 * i], job->given[2 * i + 1]};
    *p = tc_snapped(tc_to_mesh_units(job->sort->mesh, given));
    return !isunordered(p->x, p->y);
}

static inline unsigned bucket_of(const deal *job, tc_point p) {
    return job->bucket_of_cell[line_of(job->cells, p) << job->levels | column_of(job->cells, p)];
}

static bool count_buckets(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const deal *job = context;
    uint32_t *count = job->next + begin / DEALT_TOGETHER * job->buckets;
    tc_point p;
    for (size_t i = begin; i < end; i++)
        if (take_point(job, i, &p))
            count[bucket_of(job, p)]++;
    return true;
}

static bool fill_buckets(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const deal *job = context;
    uint32_t *next = job->next + begin / DEALT_TOGETHER * job->buckets;
    tc_point p;
    for (size_t i = begin; i < end; i++)
        if (take_point(job, i, &p)) {
            uint32_t at = next[bucket_of(job, p)]++;
            job->to.point[at] = p;
            job->to.row[at] = job->given ? (uint32_t)i : job->copy.row[i];
        }
    return true;
}

static void place_buckets(deal *job, size_t chunks) {
    uint32_t at = 0;
    for (unsigned bucket = 0, previous = 0; bucket < job->buckets; bucket++) {
        uint32_t start = job->start[bucket] = at;
        for (size_t chunk = 0; chunk < chunks; chunk++) {
            uint32_t *next = &job->next[chunk * job->buckets + bucket], count = *next;
            *next = at;
            at += count;
        }
        if (at == start)
            continue;
        if (start > 0)
            job->to.cut[start] = cut_between(previous, bucket, 2 * job->levels, job->depth);
        previous = bucket;
    }
    job->start[job->buckets] = at;
}

static bool sort_small_buckets(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const deal *job = context;
    size_t total = job->start[end] - job->start[begin];
    scratch room;
    if (!allocate_scratch(&room, total < SMALL ? total : SMALL))
        return false;
    for (size_t bucket = begin; bucket < end; bucket++) {
        uint32_t start = job->start[bucket], count = job->start[bucket + 1] - start;
        if (count > 1 && count <= SMALL)
            sort_small(job->sort, curve_from(job->to, start), count, job->pose_of_bucket[bucket],
                       job->depth + 2 * job->levels, &room);
    }
    free(room.point);
    return true;
}

static void plan_deal(deal *job, size_t count, tocher_box box, pose lie) {
    job->levels = count <= SMALL ? 0 : DIGIT_LEVELS;
    while (job->levels < MOST_LEVELS && count >> 2 * job->levels > SMALL / 2)
        job->levels++;
    job->buckets = (size_t)1 << 2 * job->levels;
    job->cells = lattice_over(box, job->levels);
    for (unsigned cell = 0; cell < job->buckets; cell++) {
        unsigned step = follow_curve(cell, cell >> job->levels, job->levels, lie);
        job->bucket_of_cell[cell] = (uint16_t)(step >> 2);
        job->pose_of_bucket[step >> 2] = step & 3;
    }
}

static tocher_status deal_points(tc_call *call, deal *job, size_t count) {
    size_t chunks = tc_chunk_count(count, DEALT_TOGETHER);
    job->next = TC_NEW_ZEROED(uint32_t, chunks * job->buckets);
    if (!job->next)
        return tc_no_memory(call);
    tocher_status status = tc_parallel(call, "sort", count, DEALT_TOGETHER, count_buckets, job);
    if (status == TOCHER_OK) {
        place_buckets(job, chunks);
        status = tc_parallel(call, "sort", count, DEALT_TOGETHER, fill_buckets, job);
    }
    free(job->next);
    return status;
}

static tocher_status deal_again(tc_call *call, deal *job, size_t count) {
    job->copy = (tc_curve){TC_NEW(tc_point, count), TC_NEW(uint32_t, count), NULL};
    tocher_status status = job->copy.point && job->copy.row ? TOCHER_OK : tc_no_memory(call);
    if (status == TOCHER_OK) {
        memcpy(job->copy.point, job->to.point, count * sizeof(tc_point));
        memcpy(job->copy.row, job->to.row, count * sizeof(uint32_t));
        status = deal_points(call, job, count);
    }
    free(job->copy.point);
    free(job->copy.row);
    return status;
}

static tocher_status sort_buckets(tc_call *call, deal *job);

static tocher_status sort_large_bucket(tc_call *call, const deal *parent, size_t bucket) {
    uint32_t count = parent->start[bucket + 1] - parent->start[bucket];
    tc_curve curve = curve_from(parent->to, parent->start[bucket]);
    tocher_box box = tc_box_of(curve.point, count);
    if (is_one_point(box)) {
        mark_repeats(curve, count);
        return TOCHER_OK;
    }
    deal *job = TC_NEW(deal, 1);
    if (!job)
        return tc_no_memory(call);
    job->sort = parent->sort;
    job->given = NULL;
    job->to = curve;
    job->depth = parent->depth + 2 * parent->levels;
    plan_deal(job, count, box, parent->pose_of_bucket[bucket]);
    tocher_status status = deal_again(call, job, count);
    if (status == TOCHER_OK)
        status = sort_buckets(call, job);
    free(job);
    return status;
}

static tocher_status sort_buckets(tc_call *call, deal *job) {
    TC_TRY(tc_parallel(call, "sort", job->buckets, 8, sort_small_buckets, job));
    for (size_t bucket = 0; bucket < job->buckets; bucket++)
        if (job->start[bucket + 1] - job->start[bucket] > SMALL)
            TC_TRY(sort_large_bucket(call, job, bucket));
    return TOCHER_OK;
}

tocher_status tc_sort_along_curve(tc_call *call, const tocher_mesh *mesh, const double *points,
                                  tocher_box box, tc_curve curve) {
    sorter sort = {.mesh = mesh};
    for (pose lie = 0; lie < 4; lie++)
        for (unsigned cell = 0; cell < DIGITS; cell++)
            sort.digit[lie][cell] =
                (uint8_t)follow_curve(cell, cell >> DIGIT_LEVELS, DIGIT_LEVELS, lie);
    deal job = {.sort = &sort, .given = points, .to = curve};
    plan_deal(&job, mesh->row_count - mesh->dropped_rows, box, 0);
    curve.cut[0] = 0;
    TC_TRY(deal_points(call, &job, mesh->row_count));
    return sort_buckets(call, &job);
}
