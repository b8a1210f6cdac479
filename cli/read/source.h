/* The bytes of an input, a window at a time: unpacked if gzipped, and turned into UTF-8 if they are
 * UTF-16, UTF-32 or in a named encoding. Other bytes pass as they are. */
#ifndef CLI_SOURCE_H
#define CLI_SOURCE_H

#include "report.h"

#include <iconv.h>
#include <zlib.h>

/* And so the longest line. The fuzzer has a smaller one, whose ends it can reach. */
#ifndef WINDOW_SIZE
#define WINDOW_SIZE (4 << 20)
#endif

enum { LARGEST_STREAM = 1 << 30 }; /* that is held in memory whole */

typedef struct source {
    const char *name; /* for messages */
    char *window;     /* a newline follows its `size` bytes */
    size_t size;
    bool ended;           /* nothing follows the window */
    bool plain_file;      /* not gzipped and not a pipe, so others can open it by name */
    const char *encoding; /* that is being converted, or NULL */
    gzFile file;
    size_t file_size; /* 0 if unknown */
    iconv_t converter;
    char *raw; /* bytes that await conversion */
    size_t raw_start, raw_size, raw_offset;
    bool raw_ended;
} source;

/* Fills the first window, unconverted. Takes over the descriptor. Close it whatever the status. */
int source_open(source *in, int descriptor, const char *name);

/* Starts converting, from `encoding` or from what the first window shows, and drops a byte-order
 * mark. */
int source_decode(source *in, const char *encoding);

/* Whether the first window holds neither text nor UTF-16 or UTF-32. */
bool source_is_binary(const source *in);

/* Drops the first `used` bytes of the window and fills it up. */
int source_advance(source *in, size_t used);

/* All from the window on, up to LARGEST_STREAM, in new memory, which the caller frees whatever the
 * status. */
int source_read_all(source *in, char **bytes, size_t *size);

void source_close(source *in);

/* In new memory; bytes that are not UTF-8 are taken as Windows-1252, which sets *guessed. */
char *to_utf8(const char *text, bool *guessed);

#endif
