#include "input.h"

#include "arguments.h"

#include <stdlib.h>

/* A header, and then three numbers a line. */
int input_open(const arguments *given, input *data) {
    *data = (input){.path = given->input, .x_name = "x", .y_name = "y", .columns = 1};
    tocher_default_call(&data->call);
    report_through(&data->call);
    data->names = allocate(1, sizeof *data->names);
    data->names[0] = new_text("z");
    FILE *file = fopen(given->input, "r");
    if (!file)
        return fail("cannot read %s", given->input);
    double *points = NULL, *values = NULL, x, y, z;
    size_t rows = 0;
    for (char line[256]; fgets(line, sizeof line, file);) {
        if (sscanf(line, "%lf%*c%lf%*c%lf", &x, &y, &z) != 3)
            continue;
        points = reallocate(points, rows + 1, 2 * sizeof *points);
        values = reallocate(values, rows + 1, sizeof *values);
        points[2 * rows] = x, points[2 * rows + 1] = y, values[rows++] = z;
    }
    (void)fclose(file);
    tocher_fit_options options;
    tocher_default_fit_options(&options);
    options.scheme = flag_text(given, "scheme");
    options.slopes = flag_text(given, "slopes");
    if (flag_given(given, "lower"))
        options.lower = tocher_bound_text(flag_text(given, "lower"));
    tocher_mesh *mesh = NULL;
    tocher_status status = tocher_mesh_create(&data->call, points, rows, NULL, &mesh);
    if (!status)
        status = tocher_fit(&data->call, mesh, values, 1, &options, &data->surface);
    tocher_mesh_free(mesh);
    free(points);
    free(values);
    return library_status(&data->call, status);
}

void input_close(input *data) {
    tocher_surface_free(data->surface);
    free(data->names[0]);
    free(data->names);
}
