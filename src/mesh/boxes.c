#include "mesh/boxes.h"

#include "core/memory.h"
#include "core/parallel.h"
#include "mesh/mesh.h"

tocher_box tc_measure_triangles(const tocher_mesh *mesh, uint32_t begin, uint32_t end) {
    tocher_box box = tc_empty_box();
    for (uint32_t t = begin; t < end; t++) {
        tc_point p[3];
        tc_triangle_points(mesh, t, p);
        box = tc_box_union(box, tc_triangle_box(p));
    }
    return box;
}

static uint32_t leaf_end(const tc_box_tree *tree, uint32_t leaf) {
    uint32_t end = (leaf + 1) * TC_LEAF;
    return end < tree->count ? end : tree->count;
}

typedef struct leaves {
    const tocher_mesh *mesh;
    tc_measure measure;
    tc_box_tree *tree;
} leaves;

static bool measure_leaves(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const leaves *job = context;
    for (uint32_t leaf = (uint32_t)begin; leaf < end; leaf++)
        job->tree->box[leaf] = job->measure(job->mesh, leaf * TC_LEAF, leaf_end(job->tree, leaf));
    return true;
}

/* Pads each level to whole families. Returns the number of boxes. */
static uint32_t lay_out_levels(tc_box_tree *tree, uint32_t leaf_count) {
    uint32_t start = 0;
    for (uint32_t boxes = leaf_count;; tree->top++) {
        uint32_t families = boxes ? (uint32_t)tc_chunk_count(boxes, TC_BRANCHES) : 1;
        tree->level_start[tree->top] = start;
        start += families * TC_BRANCHES;
        if (families == 1)
            return start;
        boxes = families;
    }
}

tocher_status tc_build_box_tree(tc_call *call, const tocher_mesh *mesh, uint32_t count,
                                tc_measure measure, tc_box_tree *tree) {
    *tree = (tc_box_tree){.count = count};
    uint32_t leaf_count = (uint32_t)tc_chunk_count(count, TC_LEAF);
    uint32_t total = lay_out_levels(tree, leaf_count);
    tree->box = TC_NEW(tocher_box, total);
    if (!tree->box)
        return tc_no_memory(call);
    leaves job = {mesh, measure, tree};
    TC_TRY(tc_parallel(call, "index", leaf_count, TC_CHUNK, measure_leaves, &job));
    for (uint32_t i = leaf_count; i < total; i++)
        tree->box[i] = tc_empty_box();
    for (int level = 0; level < tree->top; level++) {
        uint32_t start = tree->level_start[level], above = tree->level_start[level + 1];
        for (uint32_t i = 0; i < above - start; i++) {
            tocher_box *parent = &tree->box[above + i / TC_BRANCHES];
            *parent = tc_box_union(*parent, tree->box[start + i]);
        }
    }
    return TOCHER_OK;
}

typedef struct node {
    double distance;
    uint32_t index;
    int level;
} node;

static const tocher_box *children_of(const tc_box_tree *tree, node parent) {
    return tree->box + tree->level_start[parent.level - 1] + parent.index * TC_BRANCHES;
}

bool tc_search_box(const tc_box_tree *tree, tocher_box box,
                   bool (*visit)(void *context, uint32_t item), void *context) {
    node stack[TC_TREE_LEVELS * TC_BRANCHES];
    stack[0] = (node){0, 0, tree->top + 1};
    for (int height = 1; height > 0;) {
        node at = stack[--height];
        if (at.level == 0) {
            for (uint32_t item = at.index * TC_LEAF; item < leaf_end(tree, at.index); item++)
                if (visit(context, item))
                    return true;
            continue;
        }
        const tocher_box *child = children_of(tree, at);
        for (uint32_t i = TC_BRANCHES; i-- > 0;) {
            stack[height] = (node){0, at.index * TC_BRANCHES + i, at.level - 1};
            height += tc_boxes_meet(child[i], box);
        }
    }
    return false;
}

void tc_search_near(const tc_box_tree *tree, tc_target target, double reach,
                    double (*visit)(void *context, uint32_t begin, uint32_t end), void *context) {
    node stack[TC_TREE_LEVELS * TC_BRANCHES];
    stack[0] = (node){0, 0, tree->top + 1};
    for (int height = 1; height > 0;) {
        node at = stack[--height];
        if (at.distance > reach || at.distance == INFINITY)
            continue;
        if (at.level == 0) {
            reach = visit(context, at.index * TC_LEAF, leaf_end(tree, at.index));
            continue;
        }
        const tocher_box *child = children_of(tree, at);
        int floor = height;
        for (uint32_t i = 0; i < TC_BRANCHES; i++) {
            /* Infinite for an empty box. */
            double distance = tc_excess(target, tc_nearest_in_box(child[i], target.foot));
            node next = {distance, at.index * TC_BRANCHES + i, at.level - 1};
            if (next.distance > reach)
                continue;
            int place = height++;
            for (; place > floor && stack[place - 1].distance < next.distance; place--)
                stack[place] = stack[place - 1];
            stack[place] = next;
        }
    }
}
