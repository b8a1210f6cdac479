#include "write/strips.h"

#include <math.h>
#include <stdlib.h>

enum { STRIP_VALUES = 1U << 20U };

static void tally(grid_job *job, const double *values, size_t count) {
    double least = job->least, greatest = job->greatest;
    size_t empty = 0;
    for (size_t i = 0; i < count; i++) {
        least = values[i] < least ? values[i] : least;
        greatest = values[i] > greatest ? values[i] : greatest;
        empty += isnan(values[i]) != 0;
    }
    job->least = least;
    job->greatest = greatest;
    job->empty += empty;
}

int make_strips(grid_job *job, int (*put)(void *target, const grid_job *job, const strip *rows),
                void *target) {
    const grid_layout *layout = &job->layout;
    size_t down = layout->size[1], row_values = layout->size[0] * job->data->columns;
    size_t most_rows = STRIP_VALUES / row_values + 1;
    strip rows = {.values = allocate(most_rows * row_values, sizeof(double))};
    tocher_call call = job->data->call;
    call.progress = NULL;
    job->least = INFINITY;
    job->greatest = -INFINITY;
    job->empty = 0;
    int status = DONE;
    for (; !status && rows.first_row < down; rows.first_row += rows.rows) {
        show_progress("grid", (double)rows.first_row / (double)down);
        rows.rows = down - rows.first_row < most_rows ? down - rows.first_row : most_rows;
        status = library_status(&call, tocher_grid(&call, job->data->surface, layout->x,
                                                   layout->size[0], layout->y + rows.first_row,
                                                   rows.rows, job->field, rows.values));
        if (!status)
            tally(job, rows.values, rows.rows * row_values);
        if (!status && put)
            status = put(target, job, &rows);
    }
    hide_progress();
    free(rows.values);
    return status;
}

char *band_name(const grid_job *job, size_t column) {
    if (job->field == TOCHER_VALUE)
        return new_text("%s", job->data->names[column]);
    return new_text("%s_%s", job->data->names[column], tocher_field_name(job->field));
}
