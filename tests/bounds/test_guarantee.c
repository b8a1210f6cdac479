/* Seeded random surfaces made to be hard: every one is within its bounds before the guard, passes
 * through its data and is C1. */
#include "trial.h"

#include <stdio.h>

typedef enum layout { UNIFORM, SQUEEZED, TURNED_GRID, TRACKS, CLOSE_PAIRS, WHEEL, LAYOUTS } layout;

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

/* offset + size * (a polynomial in (x, y) / length, from the first point) */
typedef struct polynomial {
    double offset, size, length, factor[4][4];
    char text[1800];
} polynomial;

static long double polynomial_at(const void *context, long double x, long double y) {
    const polynomial *own = context;
    long double sum = 0;
    x /= own->length;
    y /= own->length;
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
                           own->factor[i][j], from.x, own->length, i, from.y, own->length, j);
            require(strlen(term) + 2 < (size_t)(end - at), "no room");
            at += snprintf(at, (size_t)(end - at), "%s", term);
        }
    (void)snprintf(at, (size_t)(end - at), ")");
}

typedef enum limits {
    LOWER,
    UPPER,
    BOTH,
    DATA,
    CUBIC_LOWER,
    CUBIC_BOTH,
    CLOSE_CUBICS,
    LOCAL,
    LOCAL_AND_NUMBER,
    LIMIT_KINDS
} limits;

typedef struct problem {
    sample data;
    layout shape;
    limits kind;
    const char *rule;
    double length, size, offset, wildness;
    polynomial floor, ceiling;
    tocher_bound lower, upper;
    true_bound true_lower, true_upper;
} problem;

/* The data lie between `floor` and `ceiling`, whichever of them the bounds then use. */
static void draw_polynomials(problem *job, rng *random) {
    job->floor = (polynomial){job->offset, job->size, job->length, {{0}}, ""};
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
        double lot =
            by_region ? 0.5 + 0.5 * sin(5 * (double)(x + y) / job->length) : random_uniform(random);
        double share = lot < dry ? 0 : lot > 1 - full ? 1 : pow(random_uniform(random), 3);
        share = row == 1 ? 0.9 : share; /* so that the data have a scale */
        data->value[row] = (double)(share == 1 ? high : low + share * (high - low));
        double slope = job->wildness * power_of_ten(random, -2, 0) * job->size / job->length;
        data->gradient[row] =
            (tc_point){slope * random_normal(random), slope * random_normal(random)};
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

/* Without peeling, so that the thinnest slivers stay. */
static void make_points(problem *job, rng *random) {
    size_t count = 12 + random_bits(random) % 37;
    tc_point *points = lay_out(random, job->shape, count);
    bool far_off =
        job->shape != CLOSE_PAIRS && job->shape != SQUEEZED && random_bits(random) % 4 == 0;
    for (size_t i = 0; i < count; i++)
        points[i] = tc_scale(tc_add(points[i], far_off ? (tc_point){5e4, 4e5} : (tc_point){0, 0}),
                             job->length);
    job->data = sample_at(points, count, NULL);
    if (random_bits(random) & 1) {
        tc_call call = tc_begin(NULL);
        call.switches = TC_NO_PEELING;
        tocher_mesh_free(job->data.mesh);
        require(!tc_mesh_create(&call, (const double *)points, count, NULL, &job->data.mesh),
                "no mesh");
    }
}

static void draw_problem(problem *job, int seed, const tc_rule *rule) {
    rng random = {(uint64_t)seed};
    job->rule = rule->method.name;
    job->shape = (layout)(random_bits(&random) % LAYOUTS);
    job->kind = (limits)(random_bits(&random) % (rule->method.local_bounds ? LIMIT_KINDS : LOCAL));
    job->length = power_of_ten(&random, -12, 12);
    job->size = power_of_ten(&random, -12, 12);
    job->offset = random_bits(&random) % 3 ? 0 : job->size * power_of_ten(&random, 0, 8);
    job->offset *= random_bits(&random) & 1 ? 1 : -1;
    job->wildness = power_of_ten(&random, 0, random_bits(&random) % 4 ? 2 : 10);
    make_points(job, &random);
    draw_polynomials(job, &random);
    draw_data(job, &random);
    choose_bounds(job);
}

/* The jump of the slope across each edge of the mesh, as it shows in the ordinates: times the
 * lower side's height and over their size. Unlike a gradient, that is defined in a sliver. */
static double ordinate_residual(const tc_column *column) {
    const tocher_mesh *mesh = column->mesh;
    double worst = 0;
    for (uint32_t side = 0; side < 3 * mesh->triangle_count; side++) {
        uint32_t twin = mesh->twin[side], i = side % 3, k = twin % 3;
        if (twin > side)
            continue;
        tc_patch own, other;
        tc_patch_form(column, side / 3, &own);
        tc_patch_form(column, twin / 3, &other);
        tc_point start = own.corner[i], edge = tc_sub(own.corner[(i + 1) % 3], start);
        double area = own.area * own.weight[(i + 2) % 3];
        double share = area / (area + other.area * other.weight[(k + 2) % 3]);
        double along = 0, size = 0;
        for (int c = 0; c < 3; c++)
            along += (1 - share) * own.weight[c] * tc_dot(tc_sub(own.corner[c], start), edge) +
                     share * other.weight[c] * tc_dot(tc_sub(other.corner[c], start), edge);
        along /= tc_dot(edge, edge);
        const double *a = own.piece[i], *b = other.piece[k];
        for (int n = 0; n < 10; n++)
            size = fmax(size, fmax(fabs(a[n]), fabs(b[n])));
        for (uint32_t end = 0; end < 2; end++) /* a gradient's own rounding is no jump */
            size = fmax(size, tc_length(edge) *
                                  tc_length(column->gradient[mesh->corner[end ? twin : side]]));
        const int on_edge[] = {0, 1, 3, 6}, inside[] = {2, 4, 7};
        for (int n = 0; n < 3 && size > 0; n++) {
            double across = (1 - share) * a[inside[n]] + share * b[inside[2 - n]];
            double between = (1 - along) * a[on_edge[n]] + along * a[on_edge[n + 1]];
            worst = worse(worst, fabs(across - between) / size);
        }
    }
    return worst;
}

static double largest_miss(const problem *job, const tocher_surface *surface) {
    double worst = 0, largest = 0;
    for (size_t row = 0; row < job->data.count; row++) {
        double value = job->data.value[row];
        worst = worse(worst, fabs(value_at(surface, job->data.point[row]) - value));
        largest = fmax(largest, fabs(value));
    }
    return worst / largest;
}

static tocher_surface *solve(const problem *job, int seed) {
    static const char *const schemes[] = {"clough-tocher", "farin-mann", "foley-opitz", "fang-4"};
    bool any_scheme = strcmp(job->rule, "certified") == 0;
    if (any_scheme && seed % 3 == 0)
        return fit_wild(&job->data, job->lower, job->upper);
    tocher_fit_options options = bounded_options(&job->data, job->rule, job->lower, job->upper);
    options.scheme = schemes[any_scheme ? (size_t)seed / 5 % COUNT(schemes) : 0];
    return make_surface(job->data.mesh, job->data.value, &options, 0);
}

static void hard_surfaces_keep_their_bounds(void **state) {
    (void)state;
    int count = trials(600, 20000), banded = 0;
    double farthest = 0, roughest = 0;
    for (int seed = 0; seed < count; seed++) {
        problem job;
        draw_problem(&job, seed, tc_rule_at((size_t)seed % 5 % 4));
        tocher_surface *surface = solve(&job, seed);
        double out = excursion(&job.data, surface, job.true_lower, job.true_upper, 12);
        double rough = ordinate_residual(surface->column), miss = largest_miss(&job, surface);
        require(out <= 1e-14 && rough <= 1e-13 && miss <= 1e-14,
                "seed %d, %s, layout %d, limits %d: excursion %g, C1 residual %g, miss %g", seed,
                job.rule, (int)job.shape, (int)job.kind, out, rough, miss);
        farthest = worse(farthest, out);
        roughest = worse(roughest, rough);
        banded += surface->column->banded;
        tocher_surface_free(surface);
        free_sample(&job.data);
    }
    printf("%d surfaces, %d banded: excursion %.2g, C1 residual %.2g\n", count, banded, farthest,
           roughest);
    assert_at_least(banded, count / 50.0);
}

static void the_same_check_fails_kongs_rule_as_printed(void **state) {
    (void)state;
    int failures = 0;
    for (int seed = 0; seed < 40; seed++) {
        problem job;
        draw_problem(&job, seed, tc_rule_at(1));
        tocher_fit_options options = bounded_options(&job.data, "kong", job.lower, job.upper);
        tocher_surface *surface =
            make_surface(job.data.mesh, job.data.value, &options, TC_NO_KONG_REPAIR);
        failures += excursion(&job.data, surface, job.true_lower, job.true_upper, 12) > 1e-6;
        tocher_surface_free(surface);
        free_sample(&job.data);
    }
    printf("Kong's rule as printed leaves its bounds on %d of 40\n", failures);
    assert_at_least(failures, 10);
}

static void the_check_of_smoothness_can_fail(void **state) {
    (void)state;
    sample data = halton_sample(20, unit_box, franke);
    tocher_surface *surface = fit_free(&data);
    uint32_t side = 0;
    while (data.mesh->twin[side] == TC_NONE)
        side++;
    surface->column->per_triangle[side] += 1e-6;
    assert_at_least(ordinate_residual(surface->column), 1e-10);
    tocher_surface_free(surface);
    free_sample(&data);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hard_surfaces_keep_their_bounds),
        cmocka_unit_test(the_same_check_fails_kongs_rule_as_printed),
        cmocka_unit_test(the_check_of_smoothness_can_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
