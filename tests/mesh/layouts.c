#include "layouts.h"

static tc_point polar(double radius, double turns) {
    return (tc_point){radius * cos(2 * M_PI * turns), radius * sin(2 * M_PI * turns)};
}

/* `anchor` is a random point that changes five times along the rows. */
static tc_point layout_point(layout kind, size_t i, size_t count, tc_point anchor, rng *random) {
    size_t side = (size_t)sqrt((double)count), line = i / side;
    double u = random_uniform(random), v = random_uniform(random);
    double x = (double)(i % side), y = (double)line, share = (double)i / (double)count;
    switch (kind) {
    case GRID:
        return (tc_point){0.1 * x - 0.7, 0.1 * y};
    case TURNED_GRID:
        return (tc_point){x * cos(0.5) - y * sin(0.5), x * sin(0.5) + y * cos(0.5)};
    case LATTICE_SAMPLE:
        return i < 3 ? (tc_point){i == 1, i == 2}
                     : (tc_point){floor(1.5 * (double)side * u), floor(1.5 * (double)side * v)};
    case CIRCLE:
        return polar(1, share);
    case WHEEL:
        return polar(i > 0, u);
    case RINGS:
        return polar(1 + y, x / (double)side);
    case PARABOLA:
        return (tc_point){u, u * u};
    case CLUSTERS:
        return i == 0 ? (tc_point){-100, 70} : tc_add(anchor, polar(1e-7 * u, v));
    case TRACKS:
        return tc_add(anchor, polar(5 * share - floor(5 * share), 7 * anchor.x));
    case TWO_LINES:
        return (tc_point){u, (double)(i % 2)};
    case SCALES:
        return polar(pow(1e-30, share), u);
    case FAR_AWAY:
        return (tc_point){512345 + u, 6123456 + v};
    case THIN:
        return (tc_point){1e-9 * u, 1e3 * v};
    default:
        return (tc_point){u, v};
    }
}

tc_point *make_layout(layout kind, size_t count, rng *random) {
    tc_point *points = allocate(count, sizeof *points), *anchors = random_points(random, 5);
    for (size_t i = 0; i < count; i++)
        points[i] = layout_point(kind, i, count, anchors[5 * i / count], random);
    free(anchors);
    return points;
}

static void keep_warning(void *user, const char *message) {
    outcome *result = user;
    result->warnings++;
    strncpy(result->warning, message, sizeof result->warning - 1);
}

outcome try_mesh(const tc_point *points, size_t count, const tocher_mesh_options *options,
                 unsigned switches, int threads) {
    outcome result = {0};
    tocher_call settings;
    tocher_default_call(&settings);
    settings.threads = threads;
    settings.warning = keep_warning;
    settings.user = &result;
    tc_call call = tc_begin(&settings);
    call.switches = switches;
    result.status = tc_mesh_create(&call, (const double *)points, count, options, &result.mesh);
    memcpy(result.message, settings.message, sizeof result.message);
    return result;
}

tocher_mesh *mesh_of(const tc_point *points, size_t count, const tocher_mesh_options *options,
                     unsigned switches) {
    outcome result = try_mesh(points, count, options, switches, 1);
    require(result.status == TOCHER_OK, "%s", result.message);
    return result.mesh;
}

tocher_mesh_options mesh_options(void) {
    tocher_mesh_options options;
    tocher_default_mesh_options(&options);
    return options;
}

void assert_same_geometry(const tocher_mesh *a, const tocher_mesh *b) {
    assert_int_equal(a->vertex_count, b->vertex_count);
    assert_int_equal(a->triangle_count, b->triangle_count);
    size_t sides = 3 * sizeof(uint32_t) * a->triangle_count;
    assert_memory_equal(&a->extent, &b->extent, sizeof a->extent);
    assert_memory_equal(&a->tolerance, &b->tolerance, sizeof a->tolerance);
    assert_memory_equal(a->point, b->point, a->vertex_count * sizeof *a->point);
    assert_memory_equal(a->corner, b->corner, sides);
    assert_memory_equal(a->twin, b->twin, sides);
    assert_memory_equal(a->star, b->star, sides);
}

const tc_locator *locator_of(const tocher_mesh *mesh) {
    tc_call call = tc_begin(NULL);
    const tc_locator *locator = NULL;
    require(tc_mesh_locator(&call, mesh, &locator) == TOCHER_OK, "no locator");
    return locator;
}

void shuffle(void *items, size_t count, size_t size, rng *random) {
    for (unsigned char *bytes = items; count > 1; count--) {
        unsigned char *a = bytes + size * (count - 1),
                      *b = bytes + size * (random_bits(random) % count);
        for (size_t i = 0; i < size; i++) {
            unsigned char held = a[i];
            a[i] = b[i];
            b[i] = held;
        }
    }
}
