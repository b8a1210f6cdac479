#include "number.h"
#include "write/strips.h"

#include <stdlib.h>
#include <string.h>

enum { BUFFER_SIZE = 1U << 16U };

/* A coordinate with the comma after it, printed once and copied whole. */
typedef struct printed {
    char text[NUMBER_SIZE];
    size_t length;
} printed;

typedef struct csv_writer {
    output *out;
    printed *x;
    char buffer[BUFFER_SIZE + 4 * NUMBER_SIZE];
} csv_writer;

static printed print_coordinate(double number) {
    printed cell = {0};
    cell.length = format_number(cell.text, number);
    cell.text[cell.length++] = ',';
    return cell;
}

static char *append(char *end, const printed *cell) {
    memcpy(end, cell->text, sizeof cell->text);
    return end + cell->length;
}

static char *drain(csv_writer *writer, const char *end) {
    (void)fwrite(writer->buffer, 1, (size_t)(end - writer->buffer), output_stream(writer->out));
    return writer->buffer;
}

static int put_rows(void *target, const grid_job *job, const strip *rows) {
    csv_writer *writer = target;
    const double *value = rows->values;
    size_t columns = job->data->columns;
    char *end = writer->buffer;
    for (size_t row = 0; row < rows->rows; row++) {
        printed y = print_coordinate(job->layout.y[rows->first_row + row]);
        for (size_t i = 0; i < job->layout.size[0]; i++) {
            end = append(append(end, &writer->x[i]), &y);
            for (size_t column = 0; column < columns; column++) {
                end += format_number(end, *value++);
                *end++ = column + 1 < columns ? ',' : '\n';
                if (end - writer->buffer >= BUFFER_SIZE)
                    end = drain(writer, end);
            }
        }
    }
    drain(writer, end);
    return output_check(writer->out);
}

static void put_header(FILE *file, const grid_job *job) {
    (void)fputs("x,y", file);
    for (size_t column = 0; column < job->data->columns; column++) {
        char *name = band_name(job, column);
        (void)fputc(',', file);
        put_csv_text(file, job->data->columns > 1 ? name : tocher_field_name(job->field));
        free(name);
    }
    (void)fputc('\n', file);
}

int write_grid_csv(grid_job *job, output *out) {
    csv_writer *writer = allocate(1, sizeof *writer);
    writer->out = out;
    writer->x = allocate(job->layout.size[0], sizeof *writer->x);
    for (size_t i = 0; i < job->layout.size[0]; i++)
        writer->x[i] = print_coordinate(job->layout.x[i]);
    put_header(output_stream(out), job);
    int status = make_strips(job, put_rows, writer);
    free(writer->x);
    free(writer);
    return status;
}
