/* Text from outside, made safe for the place where it goes. All text is UTF-8. */
#ifndef CLI_TEXT_H
#define CLI_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

/* Short text that is returned by value: printf("%s", excerpt(name).text). */
typedef struct phrase {
    char text[64];
} phrase;

/* The start of a text, escaped and in quotes, for a message. */
phrase excerpt(const char *text);
phrase excerpt_bytes(const char *text, size_t length);

/* The size of the valid UTF-8 character that starts text[length], or 0. */
size_t utf8_size(const char *text, size_t length);

/* Copies as much as fits, with \xNN for invalid bytes and for all that could steer a terminal.
 * Returns how many bytes of `text` it took. */
size_t escape_controls(char *target, size_t size, const char *text, size_t length);

/* A JSON string, with its quotes. */
void put_json_text(FILE *file, const char *text);

/* A CSV cell, quoted where it must be. An apostrophe goes before what a spreadsheet would run. */
void put_csv_text(FILE *file, const char *text);

/* Whether the path ends in the extension (".tif"), in any letter case. */
bool has_extension(const char *path, const char *extension);

/* Finds the name nearest to a misspelt word: start from {word} and consider each name. */
typedef struct suggestion {
    const char *word, *best;
    size_t distance;
} suggestion;

void consider(suggestion *search, const char *name);

/* "; did you mean <prefix><best>?", or "" if nothing came close. */
phrase did_you_mean(const suggestion *search, const char *prefix);

static inline const char *plural(size_t count) { return count == 1 ? "" : "s"; }

#endif
