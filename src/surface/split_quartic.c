#include "surface/split_quartic.h"

#include "surface/patch.h"

void tc_underlying_cubic(const tc_column *column, uint32_t triangle, double offset,
                         tc_split_shape *shape, tc_split_net *net) {
    tc_point corner[3];
    double value[3], dx[3], dy[3];
    tc_triangle_points(column->mesh, triangle, corner);
    for (int i = 0; i < 3; i++) {
        uint32_t vertex = column->mesh->corner[3 * (size_t)triangle + i];
        value[i] = column->value[vertex] - offset;
        dx[i] = column->gradient[vertex].x;
        dy[i] = column->gradient[vertex].y;
    }
    tc_split_shape_of(corner, tc_split_at_incenter(column, triangle), shape);
    tc_split_outer(net, shape, value, dx, dy);
    double rise = 0;
    for (int i = 0; i < 3; i++)
        rise += ((net->forward[i] - value[0]) + (net->backward[i] - value[0])) * 0.25 -
                (value[i] - value[0]) * (1.0 / 6);
    double centre = value[0] + rise;
    for (int i = 0; i < 3; i++)
        net->middle[i] = centre + (shape->weight[i] * (net->forward[i] - centre) +
                                   shape->weight[tc_after(i)] * (net->backward[i] - centre));
    tc_split_inner(net, shape);
}

/* (2 a + b + c) / 4, which is exact if they are equal. */
static double raised(double a, double b, double c) { return a + ((b - a) + (c - a)) * 0.25; }

static void fill(tc_patch *patch) {
    const tc_quartic_side *side =
        (const tc_quartic_side *)patch->column->per_triangle + 3 * (size_t)patch->triangle;
    tc_split_shape shape;
    tc_split_net net;
    tc_underlying_cubic(patch->column, patch->triangle, 0, &shape, &net);
    double spoke[3][3], centre = 0;
    for (int i = 0; i < 3; i++) {
        tc_spoke departure = tc_quartic_spoke(side, shape.weight, i);
        spoke[i][0] = raised(net.spoke[i], net.spoke[i], net.corner[i]);
        spoke[i][1] = (net.spoke[i] + net.inner[i]) * 0.5 + departure.second;
        spoke[i][2] = raised(net.inner[i], net.inner[i], net.centre) + departure.third;
        centre += shape.weight[i] * departure.third;
        patch->weight[i] = shape.weight[i];
    }
    for (int i = 0; i < 3; i++) {
        int j = tc_after(i);
        double *piece = patch->piece[i], middle = net.middle[i];
        double forward = net.forward[i], backward = net.backward[i];
        piece[tc_ordinate_index(0, 0)] = net.corner[i];
        piece[tc_ordinate_index(1, 0)] = raised(forward, forward, net.corner[i]);
        piece[tc_ordinate_index(2, 0)] = (forward + backward) * 0.5 + side[i].edge;
        piece[tc_ordinate_index(3, 0)] = raised(backward, backward, net.corner[j]);
        piece[tc_ordinate_index(4, 0)] = net.corner[j];
        piece[tc_ordinate_index(1, 1)] = raised(middle, forward, net.spoke[i]) + side[i].first[0];
        piece[tc_ordinate_index(2, 1)] = raised(middle, backward, net.spoke[j]) + side[i].first[1];
        piece[tc_ordinate_index(1, 2)] =
            raised(middle, net.inner[i], net.inner[j]) + side[i].second;
        for (int row = 1; row < 4; row++) {
            piece[tc_ordinate_index(0, row)] = spoke[i][row - 1];
            piece[tc_ordinate_index(4 - row, row)] = spoke[j][row - 1];
        }
        piece[tc_ordinate_index(0, 4)] = net.centre + centre;
    }
}

const tc_form tc_split_quartic_form = {
    .name = "split-quartic",
    .degree = 4,
    .pieces = 3,
    .width = 3 * sizeof(tc_quartic_side) / sizeof(double),
    .uses_gradient = true,
    .fill = fill,
    .evaluate = tc_evaluate_pieces,
    .enclose = tc_enclose_pieces,
};
