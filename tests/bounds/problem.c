#include "problem.h"

#include <stdio.h>

static tc_point turn(tc_point p, double angle) {
    return (tc_point){cos(angle) * p.x - sin(angle) * p.y, sin(angle) * p.x + cos(angle) * p.y};
}

static double power_of_ten(rng *random, double least, double most) {
    return pow(10, least + (most - least) * random_uniform(random));
}

/* Within about 1 of the origin. */
static tc_point *lay_out(rng *random, layout kind, size_t count) {
    tc_point *p = random_points(random, count);
    double angle = 3 * random_uniform(random), squeeze = power_of_ten(random, -8, -1);
    for (size_t i = 0; i < count; i++) {
        size_t column = i % 6, line = i / 6;
        if (kind == SQUEEZED)
            p[i] = turn((tc_point){p[i].x, p[i].y * squeeze}, angle);
        if (kind == TURNED_GRID)
            p[i] = turn((tc_point){(double)column / 6, (double)line / 8}, angle);
        if (kind == TRACKS)
            p[i] = turn((tc_point){p[i].x, (double)(i % 3) / 3 + p[i].y * pow(squeeze, 2)}, angle);
        if (kind == CLOSE_PAIRS && i % 3 == 2)
            p[i] = tc_add(p[i - 1], turn((tc_point){power_of_ten(random, -14, -3), 0}, 7 * p[i].x));
        if (kind == WHEEL)
            p[i] = turn((tc_point){i ? 0.7 : 0, 0}, 7 * p[i].x);
    }
    return p;
}

static long double polynomial_at(const void *context, long double x, long double y) {
    const polynomial *own = context;
    long double sum = 0;
    x /= own->length.x;
    y /= own->length.y;
    for (int i = 3; i >= 0; i--) {
        const double *c = own->factor[i];
        sum = sum * x + (((c[3] * y + c[2]) * y + c[1]) * y + c[0]);
    }
    return own->offset + own->size * sum;
}

static void write_polynomial(polynomial *own, tc_point from) {
    char *at = own->text, *end = at + sizeof own->text;
    at += snprintf(at, (size_t)(end - at), "%.17g + %.17g*(0", own->offset, own->size);
    for (int i = 0; i <= 3; i++)
        for (int j = 0; i + j <= 3; j++) {
            char term[200];
            (void)snprintf(term, sizeof term, "+%.17g*((x-%.17g)/%.17g)^%d*((y-%.17g)/%.17g)^%d",
                           own->factor[i][j], from.x, own->length.x, i, from.y, own->length.y, j);
            require(strlen(term) + 2 < (size_t)(end - at), "no room");
            at += snprintf(at, (size_t)(end - at), "%s", term);
        }
    (void)snprintf(at, (size_t)(end - at), ")");
}

/* The data lie between `floor` and `ceiling`, whichever of them the bounds then use. */
static void draw_polynomials(problem *job, rng *random) {
    job->floor = (polynomial){job->offset, job->size, .length = job->length};
    bool cubic = job->kind >= CUBIC_LOWER && job->kind <= CLOSE_CUBICS;
    for (int i = 0; cubic && i <= 3; i++)
        for (int j = 0; i + j <= 3; j++)
            job->floor.factor[i][j] = (i + j ? 0.05 : 0) * random_normal(random);
    job->ceiling = job->floor;
    double (*top)[4] = job->ceiling.factor;
    top[0][0] += job->kind == CLOSE_CUBICS ? power_of_ten(random, -4, -2) : 1;
    if (job->kind == CUBIC_BOTH)
        top[1][2] += 0.05 * random_uniform(random);
    if (job->kind == CLOSE_CUBICS) { /* (x - 0.125)^2 */
        top[0][0] += 1.0 / 64;
        top[1][0] -= 0.25;
        top[2][0] += 1;
    }
    write_polynomial(&job->floor, job->data.point[0]);
    write_polynomial(&job->ceiling, job->data.point[0]);
}

static void draw_data(problem *job, rng *random) {
    sample *data = &job->data;
    double dry = random_uniform(random) < 0.2 ? 0 : 0.7 * random_uniform(random);
    bool by_region = random_bits(random) & 1;
    double full = job->kind == LOWER || job->kind == CUBIC_LOWER ? 0 : 0.4 * dry;
    for (size_t row = 0; row < data->count; row++) {
        long double x = (long double)data->point[row].x - data->point[0].x;
        long double y = (long double)data->point[row].y - data->point[0].y;
        long double low = polynomial_at(&job->floor, x, y),
                    high = polynomial_at(&job->ceiling, x, y);
        double wave = sin(5 * (double)(x / job->length.x + y / job->length.y));
        double lot = by_region ? 0.5 + 0.5 * wave : random_uniform(random);
        double share = lot < dry ? 0 : lot > 1 - full ? 1 : pow(random_uniform(random), 3);
        share = row == 1 ? 0.9 : share; /* so that the data have a scale */
        data->value[row] = (double)(share == 1 ? high : low + share * (high - low));
        double slope = job->wildness * power_of_ten(random, -2, 0) * job->size;
        data->gradient[row].x = slope / job->length.x * random_normal(random);
        data->gradient[row].y = slope / job->length.y * random_normal(random);
        if (data->has_gaps && row % 4 == 3)
            data->value[row] = NAN;
    }
}

static void choose_bounds(problem *job) {
    limits kind = job->kind;
    double low = job->offset, high = (double)polynomial_at(&job->ceiling, 0, 0);
    job->lower = tocher_bound_number(low);
    job->upper = tocher_bound_number(high);
    if (kind == DATA) {
        job->lower = job->upper = tocher_bound_text("data");
        low = high = job->data.value[0];
        for (size_t row = 0; row < job->data.count; row++) {
            low = fmin(low, job->data.value[row]);
            high = fmax(high, job->data.value[row]);
        }
    }
    job->true_lower = constant_bound(low);
    job->true_upper = constant_bound(high);
    if (kind >= CUBIC_LOWER && kind <= CLOSE_CUBICS) {
        job->lower = tocher_bound_text(job->floor.text);
        job->upper = tocher_bound_text(job->ceiling.text);
        job->true_lower = (true_bound){TRULY_FUNCTION, 0, polynomial_at, &job->floor};
        job->true_upper = (true_bound){TRULY_FUNCTION, 0, polynomial_at, &job->ceiling};
    }
    if (kind == LOCAL || kind == LOCAL_AND_NUMBER)
        job->upper = tocher_bound_text("local"), job->true_upper = truly_local;
    if (kind == LOCAL)
        job->lower = job->upper, job->true_lower = truly_local;
    if (kind == UPPER)
        job->lower = no_bound, job->true_lower = truly_none;
    if (kind == LOWER || kind == CUBIC_LOWER)
        job->upper = no_bound, job->true_upper = truly_none;
}

/* Some triangle's longest side, so that one at least is kept. */
static double some_longest_side(const sample *data, rng *random) {
    const tocher_mesh *mesh = data->mesh;
    uint32_t first = 3 * (uint32_t)(random_bits(random) % mesh->triangle_count);
    double longest = 0;
    for (uint32_t side = first; side < first + 3; side++)
        longest =
            fmax(longest, tc_length(tc_sub(tc_caller_point(mesh, mesh->corner[side]),
                                           tc_caller_point(mesh, mesh->corner[tc_next(side)]))));
    return longest * (1 + 1e-9);
}

static void remake_mesh(problem *job, rng *random) {
    sample *data = &job->data;
    size_t count = data->mesh->triangle_count;
    int64_t *triangles = allocate(3 * count, sizeof *triangles);
    tocher_mesh_triangles(data->mesh, triangles);
    tocher_mesh_options options;
    tocher_default_mesh_options(&options);
    options.rescale = job->region == RESCALED;
    if (job->region == SHORT_EDGES)
        options.max_edge = some_longest_side(data, random);
    if (job->region == HOLES) {
        options.triangles = triangles;
        for (size_t t = 0; t < count; t++)
            if (t == 0 || random_bits(random) % 4)
                memmove(&triangles[3 * options.triangle_count++], &triangles[3 * t],
                        3 * sizeof *triangles);
    }
    tocher_call caller;
    tocher_default_call(&caller);
    tc_call call = tc_begin(&caller);
    call.switches = job->region == UNPEELED ? TC_NO_PEELING : 0;
    tocher_mesh_free(data->mesh);
    require(!tc_mesh_create(&call, (const double *)data->point, data->count, &options, &data->mesh),
            "%s", caller.message);
    free(triangles);
}

static void make_points(problem *job, rng *random) {
    size_t count = 12 + random_bits(random) % 37;
    tc_point *points = lay_out(random, job->shape, count);
    bool far_off =
        job->shape != CLOSE_PAIRS && job->shape != SQUEEZED && random_bits(random) % 4 == 0;
    for (size_t i = 0; i < count; i++) {
        tc_point p = tc_add(points[i], far_off ? (tc_point){5e4, 4e5} : (tc_point){0, 0});
        points[i] = (tc_point){p.x * job->length.x, p.y * job->length.y};
        if (job->region == REPEATS && i % 4 == 3)
            points[i] = points[i - 1];
    }
    job->data = sample_at(points, count, NULL);
    job->data.has_gaps = job->region == GAPS;
    remake_mesh(job, random);
}

void draw_problem(problem *job, int seed, const tc_rule *rule) {
    rng random = {(uint64_t)seed};
    job->rule = rule->method.name;
    job->shape = (layout)(random_bits(&random) % LAYOUTS);
    job->kind = (limits)(random_bits(&random) % (rule->method.local_bounds ? LIMIT_KINDS : LOCAL));
    job->region = (domain)(random_bits(&random) % DOMAINS);
    job->length.x = power_of_ten(&random, -12, 12);
    job->length.y = job->length.x * (job->region == RESCALED ? power_of_ten(&random, -6, 6) : 1);
    job->size = power_of_ten(&random, -12, 12);
    job->offset = random_bits(&random) % 3 ? 0 : job->size * power_of_ten(&random, 0, 8);
    job->offset *= random_bits(&random) & 1 ? 1 : -1;
    job->wildness = power_of_ten(&random, 0, random_bits(&random) % 4 ? 2 : 10);
    make_points(job, &random);
    draw_polynomials(job, &random);
    draw_data(job, &random);
    choose_bounds(job);
}

void merge_rows(problem *job, const tocher_surface *surface) {
    sample *data = &job->data;
    for (size_t row = 3; job->region == REPEATS && row < data->count; row += 4)
        data->value[row] = data->value[row - 1] = (data->value[row] + data->value[row - 1]) / 2;
    tocher_mesh_free(data->mesh);
    data->mesh = tc_mesh_retain(surface->column->mesh);
}
