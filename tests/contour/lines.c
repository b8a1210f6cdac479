#include "lines.h"

static bool keep_line(void *user, const tocher_line *given) {
    line_set *lines = user;
    line *grown = realloc(lines->line, (lines->count + 1) * sizeof *grown);
    require(grown, "out of memory");
    lines->line = grown;
    tc_point *point = allocate(given->count, sizeof *point);
    memcpy(point, given->points, given->count * sizeof *point);
    grown[lines->count++] = (line){given->level, point, given->count, given->closed};
    return true;
}

line_set contour(const tocher_surface *surface, const double *levels, size_t count,
                 double tolerance) {
    tocher_call call;
    tocher_default_call(&call);
    line_set lines = {0};
    require(!tocher_contour(&call, surface, 0, levels, count, tolerance, keep_line, &lines), "%s",
            call.message);
    return lines;
}

void free_lines(line_set *lines) {
    for (size_t i = 0; i < lines->count; i++)
        free(lines->line[i].point);
    free(lines->line);
}

double enclosed_area(const line *closed) {
    double twice = 0;
    for (size_t i = 1; i + 1 < closed->count; i++)
        twice += tc_cross(tc_sub(closed->point[i], closed->point[0]),
                          tc_sub(closed->point[i + 1], closed->point[0]));
    return twice / 2;
}

/* In mesh units, where the extent is about 1. */
static double distance_to_outline(const tocher_mesh *mesh, tc_point p) {
    double least = INFINITY;
    p = tc_to_mesh_units(mesh, p);
    for (uint32_t i = 0; i < mesh->outline_count; i++) {
        tc_point a = mesh->point[mesh->corner[mesh->outline[i]]];
        tc_point side = tc_sub(mesh->point[mesh->corner[tc_next(mesh->outline[i])]], a);
        double share = tc_clamp(tc_dot(tc_sub(p, a), side) / tc_dot(side, side), 0, 1);
        least = fmin(least, tc_length(tc_sub(tc_sub(p, a), tc_scale(side, share))));
    }
    return least;
}

void check_lines(const tocher_surface *surface, const line_set *lines, double error) {
    const tocher_mesh *mesh = tocher_surface_column_mesh(surface, 0);
    for (const line *l = lines->line; l < lines->line + lines->count; l++) {
        require(l->count >= (l->closed ? 4U : 2U), "a line has %zu points", l->count);
        tc_point first = l->point[0], last = l->point[l->count - 1];
        if (l->closed) {
            require(first.x == last.x && first.y == last.y, "a closed line does not close");
        } else {
            assert_at_most(distance_to_outline(mesh, first), 1e-9);
            assert_at_most(distance_to_outline(mesh, last), 1e-9);
        }
        for (size_t i = 0; i < l->count; i++)
            require(fabs(value_at(surface, l->point[i]) - l->level) <= error,
                    "%s is %.17g at (%.17g, %.17g), on level %g", surface->column[0].scheme,
                    value_at(surface, l->point[i]), l->point[i].x, l->point[i].y, l->level);
    }
}

enum { SAMPLES = 97 };

/* Adds to step[i] the net rise, from low to high, that the lines claim between x[i - 1] and x[i].
 */
static void count_crossings(const line_set *lines, double level, const double *x, double y,
                            int *step) {
    for (const line *l = lines->line; l < lines->line + lines->count; l++)
        for (size_t n = 1; l->level == level && n < l->count; n++) {
            tc_point a = l->point[n - 1], b = l->point[n];
            if ((a.y > y) == (b.y > y))
                continue;
            double across = a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x);
            int i = 0;
            while (i < SAMPLES && x[i] < across)
                i++;
            step[i] += b.y < a.y ? 1 : -1;
        }
}

void check_separation(const tocher_surface *surface, const line_set *lines, double level,
                      double doubt) {
    tocher_box box = tocher_mesh_extent(tocher_surface_mesh(surface));
    double x[SAMPLES], value[SAMPLES];
    for (int i = 0; i < SAMPLES; i++)
        x[i] = box.west + (box.east - box.west) * (i + 0.43) / SAMPLES;
    for (int row = 0; row < SAMPLES; row++) {
        double y = box.south + (box.north - box.south) * (row + 0.57) / SAMPLES;
        require(!tocher_grid(NULL, surface, x, SAMPLES, &y, 1, TOCHER_VALUE, value), "no grid");
        int step[SAMPLES + 1] = {0}, high = 0;
        bool known = false;
        count_crossings(lines, level, x, y, step);
        for (int i = 0; i < SAMPLES; i++) {
            high += step[i];
            known = known && !isnan(value[i]);
            if (!(fabs(value[i] - level) > doubt))
                continue;
            require(!known || high == (value[i] > level), "level %g misses %g at (%g, %g)", level,
                    value[i], x[i], y);
            high = value[i] > level;
            known = true;
        }
    }
}
