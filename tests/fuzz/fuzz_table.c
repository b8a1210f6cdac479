/* Any bytes as a table: they are refused, or give numbers within the limits on rising lines. The
 * quick way through plain rows must agree with the careful one, which keeping the text forces. */
#include "read/table.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static table_request request_for(unsigned choices) {
    static const char *const columns[] = {NULL, NULL, "1,2,3,4", "lon,lat,z"};
    return (table_request){.flag_prefix = "",
                           .columns = columns[choices & 3],
                           .nodata = choices & 4 ? "-9999,x" : NULL,
                           .separator = choices & 8 ? ';' : 0,
                           .decimal = choices & 16 ? ',' : 0,
                           .header = choices & 32 ? HAS_HEADER : FIND_HEADER,
                           .skip = (choices >> 6) & 1,
                           .gradients = choices & 128 ? "4,5" : NULL};
}

static int read_bytes(const uint8_t *bytes, size_t size, const table_request *request,
                      table *result) {
    int file = memfd_create("table", 0);
    if (file < 0 || pwrite(file, bytes, size, 0) != (ssize_t)size)
        abort();
    source in;
    *result = (table){0};
    int status = source_open(&in, file, "table");
    if (!status)
        status = read_table(&in, request, result);
    source_close(&in);
    return status;
}

static void check_numbers(const double *numbers, const double *again, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (fabs(numbers[i]) > TOCHER_MAX_MAGNITUDE ||
            (numbers[i] != again[i] && !(isnan(numbers[i]) && isnan(again[i]))))
            abort();
}

static void check_tables(const table *quick, const table *careful) {
    if (quick->rows == 0 || quick->rows != careful->rows || quick->columns != careful->columns)
        abort();
    check_numbers(quick->points, careful->points, 2 * quick->rows);
    check_numbers(quick->values, careful->values, quick->columns * quick->rows);
    for (size_t row = 0; row < quick->rows; row++)
        if (quick->row_numbers[row] != careful->row_numbers[row] ||
            quick->row_numbers[row] <= (row ? quick->row_numbers[row - 1] : 0))
            abort();
}

/* The first two bytes pick the flags, and perhaps a good start for the rest to follow, so
 * that a short run gets past the header. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    static const char *const starts[] = {"",
                                         "",
                                         "lon,lat,z,name\n0.5,1,2,a\n1,0,3,b\n",
                                         "Title\r\nid;x;y;z\r\n1;0,5;1;2\r\n2;1;0;NA\r\n",
                                         "# x y z\n0 0 1.5\n1 0 2\n",
                                         "\"x\"\t\"y\"\t\"z\"\n\"1\"\t0\t0\t1\n\"2\"\t1\t0\t2\n"};
    if (size < 2)
        return 0;
    FILE *messages = stderr;
    stderr = fopen("/dev/null", "w");
    table_request request = request_for(bytes[0] & bytes[1]);
    const char *start = starts[bytes[0] % (sizeof starts / sizeof *starts)];
    size_t length = strlen(start), total = length + size - 2;
    uint8_t *text = allocate(total + 1, 1);
    memcpy(text, start, length + 1);
    memcpy(text + length, bytes + 2, size - 2);
    table quick, careful;
    int status = read_bytes(text, total, &request, &quick);
    request.keep = true;
    if (status != read_bytes(text, total, &request, &careful))
        abort();
    if (!status)
        check_tables(&quick, &careful);
    table_free(&quick);
    table_free(&careful);
    free(text);
    (void)fclose(stderr);
    stderr = messages;
    return 0;
}
