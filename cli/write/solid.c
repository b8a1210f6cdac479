#include "write/solid.h"

#include "number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { BATCH = 1U << 16U };

/* ---- One vertex or face, as bytes or text --------------------------------------------------- */

typedef struct record {
    size_t length;
    char byte[768];
} record;

typedef enum byte_order { LOW_FIRST, HIGH_FIRST } byte_order;

static void add_bits(record *to, uint64_t bits, int size, byte_order order) {
    for (int i = 0; i < size; i++)
        to->byte[to->length++] =
            (char)(bits >> 8U * (unsigned)(order == LOW_FIRST ? i : size - 1 - i));
}

static void add_doubles(record *to, const double *numbers, int count, byte_order order) {
    for (int i = 0; i < count; i++) {
        uint64_t bits;
        memcpy(&bits, &numbers[i], sizeof bits);
        add_bits(to, bits, sizeof bits, order);
    }
}

static void add_floats(record *to, const double numbers[3]) {
    for (int i = 0; i < 3; i++) {
        float number = (float)numbers[i];
        uint32_t bits;
        memcpy(&bits, &number, sizeof bits);
        add_bits(to, bits, sizeof bits, LOW_FIRST);
    }
}

static void add_text(record *to, const char *text) {
    to->length = (size_t)(stpcpy(to->byte + to->length, text) - to->byte);
}

static void add_line(record *to, const char *word, const double numbers[3]) {
    add_text(to, word);
    for (int i = 0; i < 3; i++) {
        to->byte[to->length++] = ' ';
        to->length += format_number(to->byte + to->length, numbers[i]);
    }
    to->byte[to->length++] = '\n';
}

/* ---- Passes over the vertices and the faces ------------------------------------------------- */

static void position_of(const solid *shape, size_t vertex, double position[3]) {
    refined_position(shape->fine, vertex, position);
    position[2] = shape->height[vertex];
    for (int i = 0; i < 3; i++)
        position[i] -= shape->origin[i];
}

/* A face with no area, to rounding, is taken to be level. */
static void make_unit(double vector[3]) {
    double length = hypot(hypot(vector[0], vector[1]), vector[2]);
    for (int i = 0; i < 3; i++)
        vector[i] = length > 0 && isfinite(length) ? vector[i] / length + 0.0 : i == 2;
}

typedef struct vertex {
    double position[3], normal[3];
} vertex;

static int put_vertices(const solid *shape, bool normals,
                        void (*encode)(record *, const vertex *)) {
    static const tocher_field slopes[] = {TOCHER_DX, TOCHER_DY};
    double *place = allocate((size_t)2 * BATCH, sizeof *place);
    double *slope = allocate((size_t)2 * BATCH, sizeof *slope);
    size_t count = shape->fine->vertex_count;
    FILE *file = output_stream(shape->out);
    int status = DONE;
    for (size_t first = 0; !status && first < count; first += BATCH) {
        size_t some = count - first < BATCH ? count - first : BATCH;
        show_progress("vertices", (double)first / (double)count);
        for (size_t i = 0; normals && i < some; i++)
            refined_position(shape->fine, first + i, place + 2 * i);
        if (normals)
            status = sample_column(shape->data, shape->column, place, some, slopes, 2, slope);
        for (size_t i = 0; !status && i < some; i++) {
            vertex one = {.normal = {-slope[2 * i], -slope[2 * i + 1], 1}};
            position_of(shape, first + i, one.position);
            make_unit(one.normal);
            record bytes;
            bytes.length = 0;
            encode(&bytes, &one);
            (void)fwrite(bytes.byte, 1, bytes.length, file);
        }
        status = status ? status : output_check(shape->out);
    }
    free(place);
    free(slope);
    return status;
}

static int put_faces(const solid *shape,
                     void (*encode)(record *, const solid *, const uint32_t *)) {
    size_t count = shape->fine->face_count;
    FILE *file = output_stream(shape->out);
    for (size_t face = 0; face < count; face++) {
        if (face % BATCH == 0 && output_check(shape->out))
            return FAILED;
        if (face % BATCH == 0)
            show_progress("faces", (double)face / (double)count);
        uint32_t corner[3];
        refined_face(shape->fine, face, corner);
        record bytes;
        bytes.length = 0;
        encode(&bytes, shape, corner);
        (void)fwrite(bytes.byte, 1, bytes.length, file);
    }
    return DONE;
}

/* A comment of under 80 bytes, as STL needs. */
static void put_title(const solid *shape, const char *before, int width, const char *after) {
    char title[80] = "tocher surface";
    const double *origin = shape->origin;
    if (origin[0] != 0 || origin[1] != 0 || origin[2] != 0)
        (void)snprintf(title, sizeof title, "tocher origin %.14g %.14g %.14g", origin[0], origin[1],
                       origin[2]);
    (void)fprintf(output_stream(shape->out), "%s%-*s%s", before, width, title, after);
}

/* ---- PLY ------------------------------------------------------------------------------------ */

static void ply_vertex(record *to, const vertex *one) {
    add_doubles(to, one->position, 3, LOW_FIRST);
    add_doubles(to, one->normal, 3, LOW_FIRST);
}

static void ply_face(record *to, const solid *shape, const uint32_t *corner) {
    (void)shape;
    add_bits(to, 3, 1, LOW_FIRST);
    for (int i = 0; i < 3; i++)
        add_bits(to, corner[i], 4, LOW_FIRST);
}

int write_ply(const solid *shape) {
    put_title(shape, "ply\nformat binary_little_endian 1.0\ncomment ", 0, "\n");
    (void)fprintf(output_stream(shape->out),
                  "element vertex %zu\nproperty double x\nproperty double y\nproperty double z\n"
                  "property double nx\nproperty double ny\nproperty double nz\n"
                  "element face %zu\nproperty list uchar int vertex_indices\nend_header\n",
                  shape->fine->vertex_count, shape->fine->face_count);
    int status = put_vertices(shape, true, ply_vertex);
    return status ? status : put_faces(shape, ply_face);
}

/* ---- OBJ ------------------------------------------------------------------------------------ */

static void obj_vertex(record *to, const vertex *one) {
    add_line(to, "v", one->position);
    add_line(to, "vn", one->normal);
}

static void obj_face(record *to, const solid *shape, const uint32_t *corner) {
    (void)shape;
    unsigned a = corner[0] + 1, b = corner[1] + 1, c = corner[2] + 1;
    to->length =
        (size_t)snprintf(to->byte, sizeof to->byte, "f %u//%u %u//%u %u//%u\n", a, a, b, b, c, c);
}

int write_obj(const solid *shape) {
    put_title(shape, "# ", 0, "\n");
    int status = put_vertices(shape, true, obj_vertex);
    return status ? status : put_faces(shape, obj_face);
}

/* ---- STL, which has a normal for each face and none for a vertex ---------------------------- */

static void stl_face(record *to, const solid *shape, const uint32_t *corner) {
    double p[3][3], normal[3];
    for (int i = 0; i < 3; i++)
        position_of(shape, corner[i], p[i]);
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3, k = (i + 2) % 3;
        normal[i] =
            (p[1][j] - p[0][j]) * (p[2][k] - p[0][k]) - (p[1][k] - p[0][k]) * (p[2][j] - p[0][j]);
    }
    make_unit(normal);
    if (shape->needs_doubles) {
        add_line(to, "facet normal", normal);
        add_text(to, "outer loop\n");
        for (int i = 0; i < 3; i++)
            add_line(to, "vertex", p[i]);
        add_text(to, "endloop\nendfacet\n");
        return;
    }
    add_floats(to, normal);
    for (int i = 0; i < 3; i++)
        add_floats(to, p[i]);
    add_bits(to, 0, 2, LOW_FIRST);
}

int write_stl(const solid *shape) {
    if (shape->needs_doubles) {
        put_title(shape, "solid ", 0, "\n");
        int status = put_faces(shape, stl_face);
        put_title(shape, "endsolid ", 0, "\n");
        return status;
    }
    record count = {0};
    add_bits(&count, shape->fine->face_count, 4, LOW_FIRST);
    put_title(shape, "", 80, "");
    (void)fwrite(count.byte, 1, count.length, output_stream(shape->out));
    return put_faces(shape, stl_face);
}

/* ---- Legacy VTK. meshio reads neither POLYDATA nor NORMALS, hence their general forms ------- */

static void vtk_position(record *to, const vertex *one) {
    add_doubles(to, one->position, 3, HIGH_FIRST);
}

static void vtk_normal(record *to, const vertex *one) {
    add_doubles(to, one->normal, 3, HIGH_FIRST);
}

static void vtk_face(record *to, const solid *shape, const uint32_t *corner) {
    (void)shape;
    add_bits(to, 3, 4, HIGH_FIRST);
    for (int i = 0; i < 3; i++)
        add_bits(to, corner[i], 4, HIGH_FIRST);
}

int write_vtk(const solid *shape) {
    static const char triangle_type[4] = {0, 0, 0, 5};
    size_t vertices = shape->fine->vertex_count, faces = shape->fine->face_count;
    FILE *file = output_stream(shape->out);
    put_title(shape, "# vtk DataFile Version 4.2\n", 0, "\nBINARY\nDATASET UNSTRUCTURED_GRID\n");
    (void)fprintf(file, "POINTS %zu double\n", vertices);
    if (put_vertices(shape, false, vtk_position))
        return FAILED;
    (void)fprintf(file, "\nCELLS %zu %zu\n", faces, 4 * faces);
    if (put_faces(shape, vtk_face))
        return FAILED;
    (void)fprintf(file, "\nCELL_TYPES %zu\n", faces);
    for (size_t i = 0; i < faces; i++)
        (void)fwrite(triangle_type, 1, sizeof triangle_type, file);
    (void)fprintf(file, "\nPOINT_DATA %zu\nSCALARS value double 1\nLOOKUP_TABLE default\n",
                  vertices);
    for (size_t i = 0; i < vertices; i++) {
        record bytes;
        bytes.length = 0;
        add_doubles(&bytes, &shape->height[i], 1, HIGH_FIRST);
        (void)fwrite(bytes.byte, 1, bytes.length, file);
    }
    (void)fputs("\nVECTORS Normals double\n", file);
    int status = put_vertices(shape, true, vtk_normal);
    (void)fputc('\n', file);
    return status;
}
