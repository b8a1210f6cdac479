#include "trial.h"

#include "bounds/repair.h"

const tocher_box unit_box = {0, 1, 0, 1};
const tocher_bound no_bound = {.kind = TOCHER_BOUND_NONE};
const true_bound truly_none = {.kind = TRULY_NONE}, truly_local = {.kind = TRULY_LOCAL};

sample sample_at(tc_point *points, size_t count, const tocher_mesh_options *options) {
    return (sample){count,
                    points,
                    allocate(count, sizeof(tc_point)),
                    allocate(count, sizeof(double)),
                    make_mesh(points, count, options),
                    false};
}

tc_point *halton_points(size_t count, tocher_box box) {
    tc_point *points = allocate(count, sizeof *points);
    for (unsigned i = 0; i < count; i++) {
        tc_point p = i < 4 ? (tc_point){i & 1, i >> 1} : halton(i - 3);
        points[i] = (tc_point){box.west + p.x * (box.east - box.west),
                               box.south + p.y * (box.north - box.south)};
    }
    return points;
}

void set_from_function(sample *data, tc_jet (*function)(tc_point)) {
    for (size_t row = 0; row < data->count; row++) {
        tc_jet jet = function(data->point[row]);
        data->value[row] = jet.value;
        data->gradient[row] = jet.gradient;
    }
}

sample halton_sample(size_t count, tocher_box box, tc_jet (*function)(tc_point)) {
    sample data = sample_at(halton_points(count, box), count, NULL);
    set_from_function(&data, function);
    return data;
}

void fit_gradients(sample *data) {
    const tocher_mesh *mesh = data->mesh;
    for (size_t row = 0; row < data->count; row++) {
        double xx = 0, xy = 0, yy = 0, xz = 0, yz = 0;
        for (tc_ring ring = tc_ring_of(mesh, mesh->vertex_of_row[row]); tc_ring_next(&ring);) {
            size_t other = mesh->row_of_vertex[ring.neighbour];
            tc_point d = tc_sub(data->point[other], data->point[row]);
            double weight = 1 / tc_dot(d, d), rise = data->value[other] - data->value[row];
            xx += weight * d.x * d.x;
            xy += weight * d.x * d.y;
            yy += weight * d.y * d.y;
            xz += weight * d.x * rise;
            yz += weight * d.y * rise;
        }
        data->gradient[row] =
            tc_scale((tc_point){yy * xz - xy * yz, xx * yz - xy * xz}, 1 / (xx * yy - xy * xy));
    }
}

void set_rain(sample *data, rng *random, double dry_share) {
    for (size_t row = 0; row < data->count; row++)
        data->value[row] = random_uniform(random) < dry_share ? 0 : -log1p(-random_uniform(random));
}

void free_sample(sample *data) {
    tocher_mesh_free(data->mesh);
    free(data->point);
    free(data->gradient);
    free(data->value);
}

tocher_fit_options bounded_options(const sample *data, const char *rule, tocher_bound lower,
                                   tocher_bound upper) {
    tocher_fit_options options = named_options("clough-tocher", NULL);
    options.gradients = (const double *)data->gradient;
    options.missing = data->has_gaps ? "drop" : NULL;
    options.bound_rule = rule;
    options.lower = lower;
    options.upper = upper;
    return options;
}

tocher_surface *fit_bounded(const sample *data, const char *rule, tocher_bound lower,
                            tocher_bound upper) {
    tocher_fit_options options = bounded_options(data, rule, lower, upper);
    return make_surface(data->mesh, data->value, &options, 0);
}

tocher_surface *fit_free(const sample *data) {
    tocher_surface *surface = fit_bounded(data, NULL, no_bound, no_bound);
    tc_call call = tc_begin(NULL);
    assert_false(tc_build_linear_normal(&call, &(tc_scheme_task){.column = surface->column}));
    return surface;
}

tocher_surface *fit_from_linear(const sample *data, size_t rule, tocher_bound lower,
                                tocher_bound upper) {
    return tc_rule_at(rule)->keeps_scheme
               ? fit_custom(data, tc_build_linear_normal, lower, upper, 0)
               : fit_bounded(data, rule_name(rule), lower, upper);
}

static tocher_status build_wild(tc_call *call, const tc_scheme_task *task) {
    TC_TRY(tc_build_linear_normal(call, task));
    const tocher_mesh *mesh = task->column->mesh;
    for (uint32_t side = 0; side < 3 * mesh->triangle_count; side++) {
        uint32_t a = mesh->corner[side], b = mesh->corner[tc_next(side)];
        tc_point sum = tc_add(mesh->point[a], mesh->point[b]);
        double key = sum.x + 3 * sum.y;
        rng random;
        memcpy(&random.state, &key, sizeof key);
        double size = tc_length(task->column->gradient[a]) + tc_length(task->column->gradient[b]);
        double sign = tc_before(mesh->point[a], mesh->point[b]) ? 0.5 : -0.5;
        task->column->per_triangle[side] += sign * size * random_normal(&random);
    }
    return TOCHER_OK;
}

tocher_surface *fit_custom(const sample *data,
                           tocher_status (*build)(tc_call *, const tc_scheme_task *),
                           tocher_bound lower, tocher_bound upper, unsigned switches) {
    tocher_surface *surface = fit_free(data);
    tocher_call caller;
    tocher_default_call(&caller);
    tc_call call = tc_begin(&caller);
    call.switches = switches;
    const tc_scheme scheme = {.build = build};
    const tc_scheme_task task = {.column = surface->column};
    require(!tc_resolve_limits(&call, &lower, &upper, data->value, 1, surface->column) &&
                !tc_rule_at(0)->build(&call, &scheme, &task),
            "%s", caller.message);
    return surface;
}

tocher_surface *fit_wild(const sample *data, tocher_bound lower, tocher_bound upper) {
    return fit_custom(data, build_wild, lower, upper, 0);
}

/* The least of sign * value over each vertex and those that share a triangle with it. */
static double *local_ends(const sample *data, double sign) {
    const tocher_mesh *mesh = data->mesh;
    double *end = allocate(mesh->vertex_count, sizeof *end);
    for (uint32_t v = 0; v < mesh->vertex_count; v++)
        end[v] = INFINITY;
    for (uint32_t side = 0; side < 3 * mesh->triangle_count; side++)
        for (uint32_t i = 0; i < 3; i++) {
            double value = data->value[mesh->row_of_vertex[mesh->corner[side - side % 3 + i]]];
            end[mesh->corner[side]] = fmin(end[mesh->corner[side]], sign * value);
        }
    return end;
}

typedef struct gauge {
    true_bound bound;
    double sign, *local;
} gauge;

/* How far `value`, at those barycentrics of the patch, is beyond the bound. */
static double excess(const sample *data, const gauge *side, const tc_patch *patch,
                     const double at[3], double value) {
    const uint32_t *vertex = &data->mesh->corner[3 * (size_t)patch->triangle];
    if (side->bound.kind == TRULY_NONE)
        return isfinite(value) ? 0 : NAN;
    if (side->bound.kind == TRULY_CONSTANT)
        return side->sign * (side->bound.constant - value);
    if (side->bound.kind == TRULY_LOCAL)
        return fmin(side->local[vertex[0]], fmin(side->local[vertex[1]], side->local[vertex[2]])) -
               side->sign * value;
    tc_point p[3];
    for (int i = 0; i < 3; i++)
        p[i] = data->point[data->mesh->row_of_vertex[vertex[i]]];
    long double x = at[1] * ((long double)p[1].x - p[0].x) + at[2] * ((long double)p[2].x - p[0].x);
    long double y = at[1] * ((long double)p[1].y - p[0].y) + at[2] * ((long double)p[2].y - p[0].y);
    if (patch->column->banded) { /* which was evaluated at the rounded position */
        tc_point place = tc_patch_point(patch, at);
        p[0] = data->mesh->frame.origin;
        x = (long double)place.x / data->mesh->frame.scale.x;
        y = (long double)place.y / data->mesh->frame.scale.y;
    }
    /* The function takes offsets from the first row, which keeps the digits of far-off points. */
    x += (long double)p[0].x - data->point[0].x;
    y += (long double)p[0].y - data->point[0].y;
    return side->sign * (double)(side->bound.function(side->bound.context, x, y) - value);
}

static double excess_over_piece(const sample *data, const gauge sides[2], const tc_patch *patch,
                                int piece, int steps) {
    double worst = 0;
    for (int a = 0; a <= steps; a++)
        for (int b = 0; a + b <= steps; b++) {
            double at[3];
            for (int i = 0; i < 3; i++)
                at[i] = patch->weight[i] * (steps - a - b) / steps;
            at[piece] += (double)a / steps;
            at[tc_after(piece)] += (double)b / steps;
            tc_jet jet;
            tc_patch_evaluate(patch, at, 0, &jet);
            for (int k = 0; k < 2; k++)
                worst = worse(worst, excess(data, &sides[k], patch, at, jet.value));
        }
    return worst;
}

double excursion(const sample *data, const tocher_surface *surface, true_bound lower,
                 true_bound upper, int steps) {
    gauge sides[2] = {{lower, 1, local_ends(data, 1)}, {upper, -1, local_ends(data, -1)}};
    double worst = 0, largest = 0;
    for (uint32_t t = 0; t < data->mesh->triangle_count; t++) {
        tc_patch patch;
        tc_patch_form(surface->column, t, &patch);
        for (int piece = 0; piece < 3; piece++)
            worst = worse(worst, excess_over_piece(data, sides, &patch, piece, steps));
    }
    for (size_t row = 0; row < data->count; row++)
        largest = fmax(largest, fabs(data->value[row]));
    free(sides[0].local);
    free(sides[1].local);
    return worst == 0 ? 0 : worst / largest;
}

double slope_residual(const tocher_surface *surface) {
    jumps found = measure_jumps(surface->column);
    return found.slope == 0 ? 0 : found.slope / found.largest_slope;
}

bool same_patch(const tc_column *a, uint32_t in_a, const tc_column *b, uint32_t in_b) {
    tc_patch first, second;
    tc_patch_form(a, in_a, &first);
    tc_patch_form(b, in_b, &second);
    bool same = true;
    for (int piece = 0; piece < 3; piece++)
        for (int k = 0; k < 10; k++)
            same &= first.piece[piece][k] == second.piece[piece][k];
    return same;
}

size_t differing_patches(const tocher_surface *a, const tocher_surface *b) {
    size_t count = 0;
    for (uint32_t t = 0; t < a->mesh->triangle_count; t++)
        count += !same_patch(a->column, t, b->column, t);
    return count;
}

sample random_rain(uint64_t seed, size_t count, double dry_share) {
    rng random = {seed};
    sample data = sample_at(random_points(&random, count), count, NULL);
    set_rain(&data, &random, dry_share);
    fit_gradients(&data);
    return data;
}
