#include "cells.h"

#include "number.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_DRESSED_NUMBER = 100 };

/* A dash is not here: in rain records it often means zero. */
static const char missing_words[] = "NA,N/A,#N/A,<NA>,n.a.,NaN,-NaN,+NaN,null,none,missing,.,\\N";

static bool is_digit(char c) { return isdigit((unsigned char)c); }

static bool is_listed(cell item, const char *list) {
    for (; list && *list; list += *list == ',') {
        size_t length = strcspn(list, ",");
        if (length == item.length && strncasecmp(list, item.text, length) == 0)
            return true;
        list += length;
    }
    return false;
}

bool is_nodata(double number, const char *nodata) {
    for (; nodata && *nodata; nodata += *nodata == ',') {
        double listed;
        const char *end = scan_number(nodata, '.', &listed);
        nodata += strcspn(nodata, ",");
        /* The largest float is printed to many lengths. */
        if (end == nodata &&
            (listed == number || (fabs(listed) > 1e30 && fabs(number / listed - 1) < 1e-5)))
            return true;
    }
    return false;
}

size_t total_word_length(const char *text) {
    static const char *const words[] = {"total", "sum", "mean", "average"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        size_t length = 0;
        while (words[i][length] && (text[length] | ' ') == words[i][length])
            length++;
        if (!words[i][length])
            return length;
    }
    return 0;
}

static size_t match(const char *text, const char *end, const char *wanted) {
    size_t size = strlen(wanted);
    return (size_t)(end - text) >= size && memcmp(text, wanted, size) == 0 ? size : 0;
}

/* Copies the cell with typographic spaces, signs and apostrophes made plain, and trims it. */
static cell undress(cell item, char *plain) {
    static const char *const swaps[][2] = {
        {"\xc2\xa0", " "},     {"\xe2\x80\xaf", " "}, {"\xe2\x80\x89", " "}, {"\xa0", " "},
        {"\xe2\x88\x92", "-"}, {"\xe2\x80\x99", "'"}, {"\xef\xbb\xbf", " "}, {"\t", " "}};
    size_t used = 0;
    for (const char *c = item.text, *end = c + item.length; c < end;) {
        char next = *c;
        size_t step = 0;
        for (size_t i = 0; (*c < ' ' || *c > '~') && !step && i < sizeof swaps / sizeof *swaps; i++)
            if ((step = match(c, end, swaps[i][0])))
                next = swaps[i][1][0];
        if (next == '#' && used && plain[used - 1] == ' ' && is_digit(item.text[0]))
            break; /* a remark after the last number of a row */
        if (used || next != ' ')
            plain[used++] = next;
        c += step ? step : 1;
    }
    while (used && plain[used - 1] == ' ')
        used--;
    plain[used] = '\0';
    return (cell){plain, used, item.quoted};
}

/* Copies the sign and the whole part without the marks between its thousands. Returns the rest. */
static const char *copy_whole_part(const char *text, char other, char **to, char *grouping) {
    if (*text == '-' || *text == '+')
        *(*to)++ = *text++;
    size_t digits = strspn(text, "0123456789");
    char between = text[digits];
    bool may_group = digits >= 1 && digits <= 3 && *text != '0' &&
                     (between == other || between == ' ' || between == '\'');
    for (;; text++, digits = 3, *grouping = between) {
        memcpy(*to, text, digits);
        *to += digits;
        text += digits;
        if (!may_group || *text != between || strspn(text + 1, "0123456789") != 3)
            return text;
    }
}

/* Reads the whole of a plain cell, given which mark is the decimal one. */
static content read_with(cell plain, char mark) {
    char bare[LONGEST_DRESSED_NUMBER + 2], *to = bare, grouping = 0,
                                           other = mark == '.' ? ',' : '.';
    const char *rest = copy_whole_part(plain.text, other, &to, &grouping);
    content found = {.kind = TEXT, .grouped = grouping == other};
    size_t decimals = *rest == mark ? strspn(rest + 1, "0123456789") : 0;
    if (*rest == ',' && decimals == 0)
        return found;
    found.mark = (char)(*rest == mark || found.grouped ? mark : 0);
    size_t left = plain.length - (size_t)(rest - plain.text);
    if (decimals >= 3 && left == decimals + 5 && strchr("+-", rest[decimals + 1])) {
        /* Fortran drops the letter before an exponent of three digits: 0.1234-100. */
        memcpy(to, rest, decimals + 1);
        to += decimals + 1;
        *to++ = 'e';
        rest += decimals + 1;
        left = 4;
    }
    memcpy(to, rest, left + 1);
    if (scan_number(bare, mark, &found.number) == to + left)
        found.kind = NUMBER;
    return found;
}

static content read_long_cell(cell item) {
    content found = {.kind = NUMBER, .mark = memchr(item.text, ',', item.length) ? ',' : '.'};
    if (scan_number(item.text, found.mark, &found.number) != item.text + item.length)
        found.kind = TEXT;
    return found;
}

content read_cell(cell item, const char *nodata) {
    if (item.length > LONGEST_DRESSED_NUMBER)
        return read_long_cell(item);
    char text[LONGEST_DRESSED_NUMBER + 1];
    cell plain = undress(item, text);
    content point = read_with(plain, '.');
    if (point.kind == NUMBER && !point.mark)
        return point;
    content comma = read_with(plain, ',');
    if (point.kind == NUMBER && comma.kind == NUMBER) {
        content decimal = point.grouped ? comma : point;
        decimal.unsure = true;
        return decimal;
    }
    if (point.kind == NUMBER || comma.kind == NUMBER)
        return point.kind == NUMBER ? point : comma;
    bool missing = !plain.length || is_listed(plain, missing_words) || is_listed(plain, nodata);
    return (content){.kind = missing ? MISSING : TEXT, .number = NAN};
}
