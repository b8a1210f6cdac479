#include "core/archive.h"

#include "core/memory.h"

#include <math.h>
#include <string.h>

enum { PIECE = 1 << 22, SWAP_PIECE = 1 << 12 };

static const bool big_endian = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;

/* Slicing by 8 (Kounavis and Berry 2005). */
void tc_crc_prepare(tc_crc_table *table) {
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t crc = byte;
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1 ? 0xedb88320U : 0);
        table->entry[0][byte] = crc;
    }
    for (int slice = 1; slice < 8; slice++) {
        for (int byte = 0; byte < 256; byte++) {
            uint32_t before = table->entry[slice - 1][byte];
            table->entry[slice][byte] = before >> 8 ^ table->entry[0][before & 0xff];
        }
    }
}

uint32_t tc_crc_add(const tc_crc_table *table, uint32_t crc, const void *bytes, size_t size) {
    const unsigned char *byte = bytes;
    crc = ~crc;
    for (; size >= 8; size -= 8, byte += 8) {
        uint32_t next = 0;
        for (int i = 0; i < 8; i++)
            next ^= table->entry[7 - i][byte[i] ^ (i < 4 ? crc >> 8 * i & 0xff : 0)];
        crc = next;
    }
    for (; size; size--)
        crc = crc >> 8 ^ table->entry[0][(crc ^ *byte++) & 0xff];
    return ~crc;
}

static void copy_in_order(unsigned char *to, const unsigned char *from, size_t size, size_t width) {
    if (!big_endian)
        memcpy(to, from, size);
    for (size_t i = 0; big_endian && i < size; i++)
        to[i] = from[i ^ (width - 1)];
}

static void write_piece(tc_archive *archive, const unsigned char *bytes, size_t size,
                        size_t width) {
    unsigned char swapped[SWAP_PIECE];
    if (big_endian) {
        copy_in_order(swapped, bytes, size, width);
        bytes = swapped;
    }
    archive->checksum = tc_crc_add(archive->crc, archive->checksum, bytes, size);
    if (!archive->write(archive->user, bytes, size))
        archive->status =
            tc_fail(archive->call, TOCHER_IO_ERROR, "the surface could not be written");
}

static bool has_room(tc_archive *archive, size_t count, size_t width) {
    tc_archive_require(archive, count <= (archive->size - archive->done) / width,
                       "it holds less than its counts say");
    return !archive->status;
}

void tc_archive_numbers(tc_archive *archive, void *numbers, size_t count, size_t width) {
    if (!has_room(archive, count, width))
        return;
    size_t most = big_endian ? SWAP_PIECE : PIECE;
    for (size_t at = 0, size = count * width; at < size && !archive->status; at += most) {
        size_t piece = size - at < most ? size - at : most;
        unsigned char *bytes = (unsigned char *)numbers + at;
        if (archive->reading)
            copy_in_order(bytes, archive->source + archive->done, piece, width);
        else if (archive->write)
            write_piece(archive, bytes, piece, width);
        archive->done += piece;
        if (piece == most && !archive->status && archive->size)
            archive->status = tc_progress(archive->call, archive->reading ? "loading" : "saving",
                                          (double)archive->done / (double)archive->size);
    }
}

static void *pointer_at(const void *array) {
    void *pointer;
    memcpy(&pointer, array, sizeof pointer);
    return pointer;
}

void tc_archive_array(tc_archive *archive, void *array, size_t count, size_t width) {
    if (!has_room(archive, count, width))
        return;
    if (archive->reading) {
        void *room = tc_allocate(count, width);
        memcpy(array, &room, sizeof room);
        if (!room)
            tc_archive_out_of_memory(archive);
    }
    tc_archive_numbers(archive, pointer_at(array), count, width);
}

void tc_archive_finite(tc_archive *archive, void *array, size_t count, const char *what) {
    tc_archive_array(archive, array, count, sizeof(double));
    const double *numbers = pointer_at(array);
    for (size_t i = 0; archive->reading && !archive->status && i < count; i++)
        tc_archive_require(archive, isfinite(numbers[i]), what);
}

uint32_t tc_archive_small(tc_archive *archive, uint32_t number, uint32_t most, const char *what) {
    tc_archive_numbers(archive, &number, 1, sizeof number);
    tc_archive_require(archive, number <= most, what);
    return archive->status ? 0 : number;
}

void tc_archive_text(tc_archive *archive, char **text) {
    size_t length = archive->reading || !*text ? 0 : strlen(*text);
    length = tc_archive_small(archive, (uint32_t)length, UINT32_MAX, "");
    if (!has_room(archive, length, 1))
        return;
    if (archive->reading && !(*text = TC_NEW_ZEROED(char, length + 1))) {
        tc_archive_out_of_memory(archive);
        return;
    }
    tc_archive_numbers(archive, *text, length, 1);
    tc_archive_require(archive, !*text || strlen(*text) == length, "a text holds a zero byte");
}

void tc_archive_require(tc_archive *archive, bool sound, const char *what) {
    if (archive->reading && !archive->status && !sound)
        archive->status = tc_fail(archive->call, TOCHER_BAD_FILE,
                                  "the saved surface is damaged before byte %llu: %s",
                                  (unsigned long long)archive->done, what);
}

void tc_archive_out_of_memory(tc_archive *archive) {
    archive->status = tc_no_memory(archive->call);
}
