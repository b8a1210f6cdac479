#include "text.h"

#include "number.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { EXCERPT_SIZE = 41, LONGEST_NAME = 40 };

size_t utf8_size(const char *text, size_t length) {
    const unsigned char *byte = (const unsigned char *)text;
    if (byte[0] < 0x80)
        return 1;
    size_t size = byte[0] < 0xe0 ? 2 : byte[0] < 0xf0 ? 3 : 4;
    if (byte[0] < 0xc2 || byte[0] > 0xf4 || size > length)
        return 0;
    /* The second byte rules out overlong forms, surrogates and code points past U+10FFFF. */
    unsigned least = byte[0] == 0xe0 ? 0xa0 : byte[0] == 0xf0 ? 0x90 : 0x80;
    unsigned most = byte[0] == 0xed ? 0x9f : byte[0] == 0xf4 ? 0x8f : 0xbf;
    for (size_t i = 1; i < size; i++)
        if (byte[i] < (i == 1 ? least : 0x80) || byte[i] > (i == 1 ? most : 0xbf))
            return 0;
    return size;
}

/* C0 and C1 controls, and the marks that reverse the direction of writing. */
static bool is_control(const unsigned char *c, size_t size) {
    if (size == 3 && c[0] == 0xe2)
        return (c[1] == 0x80 && c[2] >= 0xa8 && c[2] <= 0xae) ||
               (c[1] == 0x81 && c[2] >= 0xa6 && c[2] <= 0xa9);
    return c[0] < ' ' || c[0] == 0x7f || (size == 2 && c[0] == 0xc2 && c[1] < 0xa0);
}

size_t escape_controls(char *target, size_t size, const char *text, size_t length) {
    size_t taken = 0, used = 0;
    while (taken < length) {
        size_t step = utf8_size(text + taken, length - taken);
        bool plain = step && !is_control((const unsigned char *)text + taken, step);
        if (used + (plain ? step : 4) >= size)
            break;
        if (plain)
            memcpy(target + used, text + taken, step);
        else
            (void)snprintf(target + used, 5, "\\x%02x", (unsigned char)text[taken]);
        used += plain ? step : 4;
        taken += plain ? step : 1;
    }
    target[used] = '\0';
    return taken;
}

phrase excerpt_bytes(const char *text, size_t length) {
    char shown[EXCERPT_SIZE];
    bool whole = escape_controls(shown, sizeof shown, text, length) == length;
    phrase result;
    (void)snprintf(result.text, sizeof result.text, "'%s%s'", shown, whole ? "" : "...");
    return result;
}

phrase excerpt(const char *text) { return excerpt_bytes(text, strlen(text)); }

void put_json_text(FILE *file, const char *text) {
    (void)fputc('"', file);
    for (const char *end = text + strlen(text); text < end;) {
        size_t size = utf8_size(text, (size_t)(end - text));
        if (size == 0)
            (void)fputs("\\ufffd", file);
        else if ((unsigned char)*text < ' ' || *text == 0x7f)
            (void)fprintf(file, "\\u%04x", (unsigned)*text);
        else if (*text == '"' || *text == '\\')
            (void)fprintf(file, "\\%c", *text);
        else
            (void)fwrite(text, 1, size, file);
        text += size ? size : 1;
    }
    (void)fputc('"', file);
}

static bool is_formula(const char *text) {
    double number;
    return text[0] && text[1] && strchr("=+-@\t\r", text[0]) && !parse_number(text, &number);
}

void put_csv_text(FILE *file, const char *text) {
    const char *quote = strpbrk(text, ",;\t\"\r\n") || text[0] == '#' ? "\"" : "";
    (void)fputs(quote, file);
    (void)fputs(is_formula(text) ? "'" : "", file);
    for (; *text; text++) {
        if (*text == '"')
            (void)fputc('"', file);
        (void)fputc(*text, file);
    }
    (void)fputs(quote, file);
}

bool has_extension(const char *path, const char *extension) {
    size_t length = strlen(path), tail = strlen(extension);
    return length >= tail && strcasecmp(path + length - tail, extension) == 0;
}

static size_t lesser(size_t a, size_t b) { return a < b ? a : b; }

/* Insertions, deletions, changes and swaps of neighbours, ignoring letter case. */
static size_t edit_distance(const char *a, size_t m, const char *b, size_t n) {
    size_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (size_t i = 0; i <= m; i++)
        for (size_t j = 0; j <= n; j++) {
            cost[i][j] = i + j;
            if (i == 0 || j == 0)
                continue;
            bool differ = tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
            cost[i][j] =
                lesser(lesser(cost[i - 1][j], cost[i][j - 1]) + 1, cost[i - 1][j - 1] + differ);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = lesser(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[m][n];
}

void consider(suggestion *search, const char *name) {
    size_t m = strlen(search->word), n = strlen(name);
    if (m > LONGEST_NAME || n > LONGEST_NAME)
        return;
    size_t distance = edit_distance(search->word, m, name, n), allowed = (m + 1) / 3;
    if (m >= 3 && strcasestr(name, search->word)) /* an abbreviation */
        distance = lesser(distance, allowed);
    if (distance <= allowed && (!search->best || distance < search->distance)) {
        search->best = name;
        search->distance = distance;
    }
}

phrase did_you_mean(const suggestion *search, const char *prefix) {
    phrase result = {""};
    if (search->best)
        (void)snprintf(result.text, sizeof result.text, "; did you mean %s%s?", prefix,
                       search->best);
    return result;
}
