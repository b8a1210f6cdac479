/* A surface as bytes: the signature, version and size before its body, and the checksum after. */
#include "core/memory.h"
#include "surface/layout.h"

#include <string.h>

enum { FORMAT_VERSION = 1, SIGNATURE_SIZE = 8, HEADER_SIZE = 20, CHECKSUM_SIZE = 4 };

static void write_all(tc_archive *archive, const tocher_surface *surface) {
    char signature[] = TOCHER_FILE_SIGNATURE;
    uint64_t size = archive->size;
    tc_archive_numbers(archive, signature, SIGNATURE_SIZE, 1);
    tc_archive_small(archive, FORMAT_VERSION, UINT32_MAX, "");
    tc_archive_numbers(archive, &size, 1, sizeof size);
    tc_archive_surface(archive, (tocher_surface *)surface);
    tc_archive_small(archive, archive->checksum, UINT32_MAX, "");
}

tocher_status tocher_surface_write(tocher_call *caller, const tocher_surface *surface,
                                   bool (*write)(void *user, const void *bytes, size_t size),
                                   void *user) {
    tc_call call = tc_begin(caller);
    if (!surface || !write)
        return tc_fail(&call, TOCHER_BAD_OPTION, "the surface or the writer is NULL");
    tc_crc_table crc;
    tc_crc_prepare(&crc);
    tc_archive counter = {.call = &call};
    write_all(&counter, surface);
    tc_archive archive = {
        .call = &call, .size = counter.done, .write = write, .user = user, .crc = &crc};
    write_all(&archive, surface);
    return archive.status;
}

/* Leaves the archive at the body, and ending before the checksum. */
static tocher_status open_envelope(tc_archive *archive) {
    tc_call *call = archive->call;
    size_t size = archive->size;
    if (size < SIGNATURE_SIZE ||
        memcmp(archive->source, TOCHER_FILE_SIGNATURE, SIGNATURE_SIZE) != 0)
        return tc_fail(call, TOCHER_BAD_FILE, "this is not a saved Tocher surface");
    if (size < HEADER_SIZE + CHECKSUM_SIZE)
        return tc_fail(call, TOCHER_BAD_FILE, "the saved surface is damaged: it is cut short");
    archive->done = SIGNATURE_SIZE;
    uint32_t version = tc_archive_small(archive, 0, UINT32_MAX, "");
    if (version > FORMAT_VERSION)
        return tc_fail(call, TOCHER_BAD_FILE,
                       "the saved surface has format version %u, which needs a newer Tocher; "
                       "version " TOCHER_VERSION " reads up to format %d",
                       version, FORMAT_VERSION);
    uint64_t stated = 0;
    tc_archive_numbers(archive, &stated, 1, sizeof stated);
    if (stated != size)
        return tc_fail(call, TOCHER_BAD_FILE,
                       "the saved surface is damaged: it is %s, at %zu bytes in place of %llu",
                       size < stated ? "cut short" : "too long", size, (unsigned long long)stated);
    tc_crc_table crc;
    tc_crc_prepare(&crc);
    archive->done = size - CHECKSUM_SIZE;
    if (tc_archive_small(archive, 0, UINT32_MAX, "") !=
        tc_crc_add(&crc, 0, archive->source, size - CHECKSUM_SIZE))
        return tc_fail(call, TOCHER_BAD_FILE,
                       "the saved surface is damaged: its checksum is wrong");
    archive->done = HEADER_SIZE;
    archive->size = size - CHECKSUM_SIZE;
    tc_archive_require(archive, version > 0, "there is no format version 0");
    return archive->status;
}

tocher_status tocher_surface_read(tocher_call *caller, const void *bytes, size_t size,
                                  tocher_surface **surface) {
    tc_call call = tc_begin(caller);
    if (!surface || (size && !bytes))
        return tc_fail(&call, TOCHER_BAD_OPTION, "the bytes or the result are NULL");
    *surface = NULL;
    tc_archive archive = {.call = &call, .reading = true, .size = size, .source = bytes};
    TC_TRY(open_envelope(&archive));
    tocher_surface *loaded = TC_NEW_ZEROED(tocher_surface, 1);
    if (!loaded)
        return tc_no_memory(&call);
    tc_archive_surface(&archive, loaded);
    tc_archive_require(&archive, archive.done == archive.size, "it holds more than its counts say");
    if (archive.status)
        tocher_surface_free(loaded);
    else
        *surface = loaded;
    return archive.status;
}
