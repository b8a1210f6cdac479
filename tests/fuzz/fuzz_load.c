/* The loader. The input's size and checksum are put right, so that the fuzzer gets past them. */
#include "core/archive.h"

#include <stdlib.h>
#include <string.h>

enum { SIZE_AT = 12, LEAST_SIZE = 24, SIDE = 5, MOST_COLUMNS = 8 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void put_number(uint8_t *to, uint64_t number, int width) {
    for (int byte = 0; byte < width; byte++)
        to[byte] = (uint8_t)(number >> 8 * byte);
}

static void ignore_fact(void *user, const tocher_fact *fact) { (void)user, (void)fact; }

static bool ignore_line(void *user, const tocher_line *line) {
    (void)user, (void)line;
    return true;
}

static void use(tocher_call *call, const tocher_surface *surface) {
    tocher_box box = tocher_mesh_extent(tocher_surface_mesh(surface));
    double x[SIDE], y[SIDE], queries[2 * SIDE], results[SIDE * SIDE * MOST_COLUMNS];
    for (int i = 0; i < SIDE; i++) {
        queries[2 * i] = x[i] = box.west + (box.east - box.west) * (0.3 * i - 0.1);
        queries[2 * i + 1] = y[i] = box.south + (box.north - box.south) * (0.3 * i - 0.1);
    }
    const tocher_field fields[] = {TOCHER_VALUE, TOCHER_MEAN_CURVATURE};
    const double level = 0.25;
    if (tocher_grid(call, surface, x, SIDE, y, SIDE, TOCHER_VALUE, results) ||
        tocher_evaluate(call, surface, queries, SIDE, fields, 1, results) ||
        tocher_evaluate(call, surface, queries, SIDE, fields, 2, results) ||
        tocher_surface_facts(call, surface, 0, ~0U, ignore_fact, NULL))
        abort();
    (void)tocher_contour(call, surface, 0, &level, 1, (box.east - box.west) / 20, ignore_line,
                         NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static tc_crc_table crc;
    if (!crc.entry[0][1])
        tc_crc_prepare(&crc);
    uint8_t *bytes = size >= LEAST_SIZE ? malloc(size) : NULL;
    if (!bytes)
        return 0;
    memcpy(bytes, data, size);
    put_number(bytes + SIZE_AT, size, 8);
    put_number(bytes + size - 4, tc_crc_add(&crc, 0, bytes, size - 4), 4);
    tocher_call call;
    tocher_default_call(&call);
    call.threads = 1;
    tocher_surface *surface = NULL;
    tocher_status status = tocher_surface_read(&call, bytes, size, &surface);
    free(bytes);
    if (status != TOCHER_OK && (status != TOCHER_BAD_FILE || !call.message[0]))
        abort();
    if (surface && tocher_surface_column_count(surface) <= MOST_COLUMNS)
        use(&call, surface);
    tocher_surface_free(surface);
    return 0;
}
