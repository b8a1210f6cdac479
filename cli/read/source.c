#include "source.h"

#include "text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { GLANCE = 512 };

static bool is_open(iconv_t converter) { return (intptr_t)converter != -1; }

static int read_bytes(source *in, char *buffer, size_t *size, bool *ended) {
    size_t wanted = WINDOW_SIZE - *size;
    int got = gzread(in->file, buffer + *size, (unsigned)wanted), fault, cause = errno;
    (void)gzerror(in->file, &fault);
    if (fault == Z_ERRNO)
        return fail("cannot read %s: %s", in->name, strerror(cause));
    if (fault != Z_OK)
        return fail("%s: the gzip data are %s", in->name,
                    fault == Z_BUF_ERROR ? "cut short" : "damaged");
    *size += (size_t)got;
    *ended = (size_t)got < wanted;
    if (!*ended && in->file_size > 0)
        show_progress("reading", (double)gzoffset(in->file) / (double)in->file_size);
    return DONE;
}

static int convert(source *in) {
    while (!in->ended) {
        char *from = in->raw + in->raw_start, *to = in->window + in->size;
        size_t left = in->raw_size - in->raw_start, room = WINDOW_SIZE - in->size;
        int fault = iconv(in->converter, &from, &left, &to, &room) == (size_t)-1 ? errno : 0;
        in->raw_start = in->raw_size - left;
        in->size = WINDOW_SIZE - room;
        if (fault == E2BIG)
            return DONE;
        if (fault && (fault != EINVAL || in->raw_ended))
            return fail("%s: byte %zu is not valid %s; --encoding names another encoding", in->name,
                        in->raw_offset + in->raw_start + 1, in->encoding);
        in->ended = in->raw_ended;
        memmove(in->raw, from, left);
        in->raw_offset += in->raw_start;
        in->raw_start = 0;
        in->raw_size = left;
        if (!in->ended && read_bytes(in, in->raw, &in->raw_size, &in->raw_ended))
            return FAILED;
    }
    return DONE;
}

int source_advance(source *in, size_t used) {
    in->size -= used;
    memmove(in->window, in->window + used, in->size);
    int status = DONE;
    if (!in->ended)
        status = in->raw ? convert(in) : read_bytes(in, in->window, &in->size, &in->ended);
    in->window[in->size] = '\n';
    return status;
}

int source_open(source *in, int descriptor, const char *name) {
    struct stat file;
    bool regular = fstat(descriptor, &file) == 0 && S_ISREG(file.st_mode);
    *in = (source){.name = name, .file_size = regular ? (size_t)file.st_size : 0};
    in->file = gzdopen(descriptor, "rb");
    if (!in->file) {
        (void)close(descriptor);
        return fail("cannot read %s", name);
    }
    (void)gzbuffer(in->file, WINDOW_SIZE / 64 + 16);
    in->window = reallocate(NULL, WINDOW_SIZE + 1, 1);
    int status = source_advance(in, 0);
    in->plain_file = regular && gzdirect(in->file);
    return status;
}

static bool starts_with(const source *in, const char *bytes, size_t size) {
    return in->size >= size && memcmp(in->window, bytes, size) == 0;
}

/* Without a byte-order mark, the zero halves of digits and separators give UTF-16 away. */
static const char *wide_encoding(const source *in) {
    if (starts_with(in, "\xff\xfe\0\0", 4) || starts_with(in, "\0\0\xfe\xff", 4))
        return in->window[0] ? "UTF-32LE" : "UTF-32BE";
    if (starts_with(in, "\xff\xfe", 2) || starts_with(in, "\xfe\xff", 2))
        return in->window[0] == '\xff' ? "UTF-16LE" : "UTF-16BE";
    size_t pairs = (in->size < GLANCE ? in->size : GLANCE) / 2, little = 0, big = 0;
    for (const char *pair = in->window; pair < in->window + 2 * pairs; pair += 2) {
        if (!pair[0] && !pair[1])
            return NULL;
        little += !pair[1];
        big += !pair[0];
    }
    return 2 * little > pairs ? "UTF-16LE" : 2 * big > pairs ? "UTF-16BE" : NULL;
}

bool source_is_binary(const source *in) {
    size_t size = in->size < GLANCE ? in->size : GLANCE, controls = 0;
    for (size_t i = 0; i < size; i++)
        controls += (unsigned char)in->window[i] < '\t';
    return controls > 4 + size / 16 && !wide_encoding(in);
}

int source_decode(source *in, const char *encoding) {
    in->encoding = encoding ? encoding : wide_encoding(in);
    if (in->encoding) {
        in->converter = iconv_open("UTF-8", in->encoding);
        if (!is_open(in->converter))
            return misuse("%s is not an encoding that iconv -l lists", excerpt(in->encoding).text);
        in->raw = in->window;
        in->raw_size = in->size;
        in->raw_ended = in->ended;
        in->window = reallocate(NULL, WINDOW_SIZE + 1, 1);
        in->size = 0;
        in->ended = false;
        if (source_advance(in, 0))
            return FAILED;
    }
    return starts_with(in, "\xef\xbb\xbf", 3) ? source_advance(in, 3) : DONE;
}

int source_read_all(source *in, char **bytes, size_t *size) {
    *bytes = NULL;
    for (*size = 0;;) {
        if (*size + in->size > LARGEST_STREAM)
            return fail("%s passes the limit of %d bytes on a stream that is not a table; give an "
                        "unpacked file",
                        in->name, LARGEST_STREAM);
        *bytes = reallocate(*bytes, *size + in->size, 1);
        memcpy(*bytes + *size, in->window, in->size);
        *size += in->size;
        if (in->ended)
            return DONE;
        if (source_advance(in, in->size))
            return FAILED;
    }
}

void source_close(source *in) {
    if (in->file)
        (void)gzclose(in->file);
    if (in->raw)
        (void)iconv_close(in->converter);
    free(in->raw);
    free(in->window);
    *in = (source){0};
}

char *to_utf8(const char *text, bool *guessed) {
    size_t left = strlen(text), valid = 0;
    for (size_t step = 1; valid < left && step; valid += step)
        step = utf8_size(text + valid, left - valid);
    size_t room = valid == left ? left : 3 * left;
    char *result = allocate(room + 1, 1), *to = result, *from = (char *)text;
    if (valid == left)
        return memcpy(result, text, left + 1);
    *guessed = true;
    iconv_t converter = iconv_open("UTF-8", "WINDOWS-1252");
    while (left && (!is_open(converter) || iconv(converter, &from, &left, &to, &room))) {
        *to++ = (char)(*from & 0x80 ? '?' : *from); /* one of the five bytes that it lacks */
        from++, left--, room--;
    }
    if (is_open(converter))
        (void)iconv_close(converter);
    return result;
}
