#include "support/support.h"

#include <stdio.h>

static FILE *open_under(const char *folder, const char *path) {
    char full[4096];
    (void)snprintf(full, sizeof full, "%s/%s", folder, path);
    return fopen(full, "r");
}

static table read_and_close(FILE *file) {
    table result = {0};
    size_t used = 0, room = 0;
    char line[1024];
    while (fgets(line, sizeof line, file)) {
        size_t before = used;
        for (char *at = line, *end;; at = end + (*end == ',')) {
            double number = strtod(at, &end);
            if (end == at)
                break;
            if (used == room) {
                room = 2 * room + 1024;
                double *grown = realloc(result.cell, room * sizeof *grown);
                require(grown, "out of memory");
                result.cell = grown;
            }
            result.cell[used++] = number;
        }
        if (used > before) {
            result.columns = used - before;
            result.rows++;
        }
    }
    (void)fclose(file);
    require(result.rows && used == result.rows * result.columns, "the table is empty or ragged");
    return result;
}

table read_table(const char *path) {
    FILE *file = open_under(SOURCE_FOLDER, path);
    require(file, "cannot open %s", path);
    return read_and_close(file);
}

table read_shared_table(const char *path) {
    const char *folder = getenv("TOCHER_SHARED");
    FILE *file = open_under(folder ? folder : SOURCE_FOLDER "/../shared", path);
    if (!file) {
        print_message("needs ../shared/%s, which may not be shipped\n", path);
        skip();
        abort();
    }
    return read_and_close(file);
}

tc_point *table_points(const table *from) {
    tc_point *points = allocate(from->rows, sizeof *points);
    for (size_t row = 0; row < from->rows; row++)
        points[row] =
            (tc_point){from->cell[row * from->columns], from->cell[row * from->columns + 1]};
    return points;
}

double *table_column(const table *from, size_t column) {
    double *values = allocate(from->rows, sizeof *values);
    for (size_t row = 0; row < from->rows; row++)
        values[row] = from->cell[row * from->columns + column];
    return values;
}
