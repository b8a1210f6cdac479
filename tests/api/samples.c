#include "api/samples.h"

static void fill_rows(sample *made) {
    for (unsigned row = 0; row < SAMPLE_ROWS; row++) {
        /* The last row repeats the first. */
        tc_point p = made->points[row] = halton(1 + row % (SAMPLE_ROWS - 1));
        for (size_t c = 0; c < made->columns; c++) {
            double share = tc_clamp(0.5 + sin(9 * p.x + 5 * p.y + (double)c), 0, 1);
            bool missing = c > 0 && row == 7;
            made->values[row * made->columns + c] =
                missing ? NAN : p.x * p.y + share * ((p.x - 0.5) * (p.x - 0.5) + 0.001);
        }
    }
}

static const char *method_name(tocher_method_kind kind, size_t *index) {
    size_t count = 0;
    while (tocher_method_at(kind, count))
        count++;
    const tocher_method *method = tocher_method_at(kind, *index);
    *index -= method ? 0 : count;
    return !method ? NULL : method->available ? method->name : "auto";
}

static bool vary(size_t index, sample *made) {
    static const char *const labels[] = {"crs", "EPSG:4326", "column.0", "Regen (l/m²)", NULL};
    static const char *const blends[] = {"blend-goodman-said", "blend-foley-opitz",
                                         "blend-quintic"};
    tocher_fit_options *options = &made->options;
    if ((options->scheme = method_name(TOCHER_SCHEMES, &index)))
        return true;
    if ((options->slopes = method_name(TOCHER_SLOPES, &index)))
        return true;
    options->lower = tocher_bound_text("data");
    if ((options->bound_rule = method_name(TOCHER_BOUND_RULES, &index)))
        return true;
    switch (index) {
    case 0:
    case 1:
    case 2:
        options->scheme = blends[index];
        options->upper = tocher_bound_text("1 + x*y");
        return true;
    case 3:
    case 7:
        options->scheme = index == 7 ? "blend-foley-opitz" : NULL;
        options->lower = tocher_bound_text("x*y");
        options->upper = tocher_bound_text("x*y + (x - 0.5)^2 + 0.001");
        return true;
    case 4:
        options->upper = tocher_bound_text("local");
        options->outside = "linear";
        made->layout.rescale = true;
        made->layout.max_edge = 0.2;
        return true;
    case 5:
        made->columns = SAMPLE_COLUMNS;
        options->missing = "drop";
        options->fill_value = -1;
        options->labels = labels;
        return true;
    case 6:
        options->lower = tocher_bound_text("none");
        options->scheme = "fang-5";
        options->sweeps = TOCHER_SWEEPS_LIMIT;
        options->split = "centroid";
        return true;
    default:
        return false;
    }
}

bool sample_at(size_t index, sample *made) {
    made->columns = 1;
    tocher_default_mesh_options(&made->layout);
    tocher_default_fit_options(&made->options);
    bool exists = vary(index, made);
    fill_rows(made);
    return exists;
}

tocher_status fit_sample(tocher_call *call, const sample *from, tocher_surface **surface) {
    tocher_mesh *mesh = NULL;
    tocher_status status =
        tocher_mesh_create(call, (const double *)from->points, SAMPLE_ROWS, &from->layout, &mesh);
    if (!status)
        status = tocher_fit(call, mesh, from->values, from->columns, &from->options, surface);
    tocher_mesh_free(mesh);
    return status;
}

bool append(void *to, const void *bytes, size_t size) {
    buffer *kept = to;
    if (size > sizeof kept->bytes - kept->size)
        return false;
    memcpy(kept->bytes + kept->size, bytes, size);
    kept->size += size;
    return true;
}
