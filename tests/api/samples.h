/* One small surface of each kind that is stored or built differently, and a byte buffer. */
#ifndef TEST_SAMPLES_H
#define TEST_SAMPLES_H

#include "support/support.h"

enum { SAMPLE_ROWS = 40, SAMPLE_COLUMNS = 3 };

typedef struct sample {
    tc_point points[SAMPLE_ROWS];
    double values[SAMPLE_ROWS * SAMPLE_COLUMNS];
    size_t columns;
    tocher_mesh_options layout;
    tocher_fit_options options;
} sample;

/* False past the last. The schemes come first, in the table's order; one that this build lacks
 * is replaced by the default. */
bool sample_at(size_t index, sample *made);

tocher_status fit_sample(tocher_call *call, const sample *from, tocher_surface **surface);

typedef struct buffer {
    unsigned char bytes[1 << 16];
    size_t size;
} buffer;

/* A writer for tocher_surface_write. */
bool append(void *to, const void *bytes, size_t size);

#endif
