#include "write/format.h"
#include "write/solid.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum { MOST_PARTS = 1000, MOST_FACES = 200000000, USUAL_PARTS = 16, USUAL_FACES = 200000 };

static const char *const extensions[] = {".ply", ".obj", ".stl", ".vtk", NULL};
static int (*const writers[])(const solid *) = {write_ply, write_obj, write_stl, write_vtk};

/* True if rounding to single precision would move a vertex by 1e-5 of the extent on some axis. */
static bool needs_doubles(const solid *shape) {
    tocher_box box =
        tocher_mesh_extent(tocher_surface_column_mesh(shape->data->surface, shape->column));
    double low[3] = {box.west, box.south, INFINITY}, high[3] = {box.east, box.north, -INFINITY};
    for (size_t i = 0; i < shape->fine->vertex_count; i++) {
        low[2] = fmin(low[2], shape->height[i]);
        high[2] = fmax(high[2], shape->height[i]);
    }
    bool needed = false;
    for (int i = 0; i < 3; i++) {
        double size = fmax(shape->origin[i] - low[i], high[i] - shape->origin[i]);
        double span = high[i] - low[i], rounding = fmax(size * FLT_EPSILON / 2, FLT_MIN);
        needed = needed || size > FLT_MAX || (span > 1e-13 * size && rounding > 1e-5 * span);
    }
    if (needed)
        warning("these coordinates need double precision, which the file keeps but many viewers "
                "drop; --origin %.10g,%.10g,%.10g would bring them near 0",
                low[0], low[1], low[2]);
    return needed;
}

static int write_refined(solid shape, size_t parts, size_t format) {
    triangle_net net = net_of(shape.data, shape.column);
    parts = parts ? parts : parts_for(&net, USUAL_FACES, USUAL_PARTS);
    size_t faces = net.triangle_count * parts * parts;
    if (faces > MOST_FACES) {
        net_free(&net);
        return misuse("--refine %zu gives %zu triangles, past the limit of %d", parts, faces,
                      MOST_FACES);
    }
    refinement fine = refine(&net, parts);
    double *height;
    int status = refined_heights(shape.data, shape.column, &fine, &height);
    if (!status) {
        shape.fine = &fine;
        shape.height = height;
        shape.needs_doubles = needs_doubles(&shape);
        status = writers[format](&shape);
    }
    hide_progress();
    if (!status)
        note("mesh: %zu vertices and %zu triangles, each side cut into %zu", fine.vertex_count,
             faces, parts);
    free(height);
    refinement_free(&fine);
    net_free(&net);
    return status;
}

static int run(const arguments *given) {
    input data = {0};
    output out;
    solid shape = {.data = &data, .out = &out};
    size_t format, parts = 0, origin_count;
    int status = choose_format(given, extensions, &format);
    if (status || (status = flag_count(given, "refine", 1, MOST_PARTS, &parts)) != DONE ||
        (status = flag_numbers(given, "origin", ",/", 2, 3, shape.origin, &origin_count)) != DONE)
        return status;
    if (!(status = output_open(&out, flag_text(given, "output"))) &&
        !(status = input_open(given, &data)) &&
        !(status = choose_column(given, &data, &shape.column)))
        status = write_refined(shape, parts, format);
    input_close(&data);
    return output_close(&out, status);
}

static const flag flags[] = {
    {.name = "output",
     .alias = "o",
     .value = "FILE",
     .help = "a .ply, .obj, .stl or .vtk file",
     .required = true},
    {.name = "refine",
     .value = "N",
     .help = "cut each side into N parts, and so each triangle into N x N (up to 16, for about "
             "200,000 triangles)"},
    {.name = "origin",
     .value = "X,Y[,Z]",
     .help = "measure positions from here, for viewers that work in single precision"},
    VALUE_FLAG,
    {0},
};

const verb mesh_verb = {
    .name = "mesh",
    .summary = "write the surface as triangles in 3-D",
    .usage = "INPUT -o MESH [flags]",
    .description =
        "Cuts the triangles finer and lifts them onto the surface. Neighbours share their "
        "vertices, so there are no cracks, and each vertex has the surface's exact normal.\n"
        "The limits are --refine 1000 and 200,000,000 triangles.",
    .examples = "tocher mesh heights.csv -o heights.ply\n"
                "tocher mesh survey.csv --refine 4 --origin 512000,4830000 -o survey.stl\n",
    .flags = flags,
    .takes_input = true,
    .run = run,
};
