#include "surface/split_cubic.h"

#include "surface/patch.h"

void tc_split_net_of(const tc_column *column, uint32_t triangle, tc_split_shape *shape,
                     tc_split_net *net) {
    size_t first = 3 * (size_t)triangle;
    tc_point corner[3];
    double value[3], dx[3], dy[3];
    tc_triangle_points(column->mesh, triangle, corner);
    for (int i = 0; i < 3; i++) {
        uint32_t vertex = column->mesh->corner[first + i];
        value[i] = column->value[vertex];
        dx[i] = column->gradient[vertex].x;
        dy[i] = column->gradient[vertex].y;
    }
    tc_split_shape_of(corner, tc_split_at_incenter(column, triangle), shape);
    tc_split_outer(net, shape, value, dx, dy);
    for (int i = 0; i < 3; i++)
        net->middle[i] = tc_split_middle(net, shape, i, column->per_triangle[first + i]);
    tc_split_inner(net, shape);
}

static void fill(tc_patch *patch) {
    tc_split_shape shape;
    tc_split_net net;
    tc_split_net_of(patch->column, patch->triangle, &shape, &net);
    for (int i = 0; i < 3; i++) {
        patch->weight[i] = shape.weight[i];
        tc_split_piece(&net, i, patch->piece[i]);
    }
}

const tc_form tc_split_cubic_form = {.name = "split-cubic",
                                     .degree = 3,
                                     .pieces = 3,
                                     .width = 3,
                                     .uses_gradient = true,
                                     .fill = fill,
                                     .evaluate = tc_evaluate_pieces,
                                     .enclose = tc_enclose_pieces};
