/* Little-endian numbers and text under a CRC-32. One description of a layout, written with these
 * calls, both writes and reads it; what is written is never changed. After the first failure every
 * call does nothing. */
#ifndef TC_ARCHIVE_H
#define TC_ARCHIVE_H

#include "core/call.h"

typedef struct tc_archive {
    tc_call *call;
    tocher_status status;
    bool reading;
    uint64_t done, size; /* in bytes */
    const unsigned char *source;
    bool (*write)(void *user, const void *bytes, size_t size); /* NULL to count only */
    void *user;
    uint32_t checksum; /* of what was written */
    const struct tc_crc_table *crc;
} tc_archive;

typedef struct tc_crc_table {
    uint32_t entry[8][256];
} tc_crc_table;

void tc_crc_prepare(tc_crc_table *table);

/* Continues the CRC-32 of zlib and PNG, which starts at 0. */
uint32_t tc_crc_add(const tc_crc_table *table, uint32_t crc, const void *bytes, size_t size);

/* `count` numbers of `width` bytes each, which is 1, 4 or 8. */
void tc_archive_numbers(tc_archive *archive, void *numbers, size_t count, size_t width);

/* The same for the array that the pointer at `array` points to. Reading allocates it, but only
 * once the bytes are known to be there. */
void tc_archive_array(tc_archive *archive, void *array, size_t count, size_t width);

/* An array of doubles, which must all be finite when read. */
void tc_archive_finite(tc_archive *archive, void *array, size_t count, const char *what);

/* Four bytes, which must not exceed `most` when read. Returns the number, or 0 after a failure. */
uint32_t tc_archive_small(tc_archive *archive, uint32_t number, uint32_t most, const char *what);

/* A length and that many bytes, none of them 0. NULL is written as the empty text. */
void tc_archive_text(tc_archive *archive, char **text);

/* While reading, fails the archive as damaged unless `sound`. */
void tc_archive_require(tc_archive *archive, bool sound, const char *what);

void tc_archive_out_of_memory(tc_archive *archive);

#endif
