#include "plain.h"

#include "number.h"

#include <math.h>
#include <stdlib.h>

size_t *find_slots(const layout *found, const selection *chosen) {
    size_t *slots = allocate(found->width, sizeof *slots);
    for (size_t i = 0; i < found->width; i++)
        slots[i] = NOT_CHOSEN;
    for (size_t i = 0; i < chosen->count; i++) {
        if (slots[chosen->columns[i]] != NOT_CHOSEN) {
            free(slots);
            return NULL;
        }
        slots[chosen->columns[i]] = i;
    }
    return slots;
}

static const char *skip_spaces(const char *c, char separator) {
    while (*c == ' ' || (*c == '\t' && separator == SPACES))
        c++;
    return c;
}

/* Stops short at anything that has a meaning of its own: a quote, a remark, padding. */
static const char *skip_cell(const char *c, char separator) {
    bool quoted = *c == '"';
    for (c += quoted; (unsigned char)*c >= ' ' && *c != '"' && *c != '#' && *c != '\\'; c++)
        if (!quoted && *c == separator)
            return c;
    return !quoted ? c : *c == '"' ? c + 1 : NULL;
}

/* Others may be comments or totals. A footer or a header has no numbers, so it fails later. */
static bool starts_plainly(const char *c) {
    c += *c == '"';
    if ((*c >= '0' && *c <= '9') || *c == '-' || *c == '.')
        return true;
    return (unsigned char)*c >= 'A' && *c != '`' && total_word_length(c) == 0;
}

static const char *take_number(const char *c, const char *end, char mark, double *number) {
    c = scan_number_before(c, end, mark, number);
    return c && fabs(*number) <= TOCHER_MAX_MAGNITUDE ? c : NULL;
}

/* The start of the next cell, or NULL. */
static const char *pass_separator(const char *end, char separator) {
    if (*end == separator && end[1] > ' ')
        return end + 1;
    const char *c = skip_spaces(end, separator);
    if (separator == SPACES)
        return c > end && *c != '\n' && *c != '\r' ? c : NULL;
    return *c == separator ? skip_spaces(c + 1, separator) : NULL;
}

bool take_plain_row(cursor *place, const layout *found, const size_t *slots, double *numbers) {
    char separator = found->separator;
    const char *c = skip_spaces(place->at, separator), *end = place->end;
    if (separator == WIDE_SPACES || !starts_plainly(c))
        return false;
    for (const column *each = found->columns, *last = each + found->width - 1;; each++, slots++) {
        if (*slots == NOT_CHOSEN)
            c = skip_cell(c, separator);
        else
            c = each->mark == separator ? NULL : take_number(c, end, each->mark, numbers + *slots);
        if (c && each == last)
            break;
        if (!c || !(c = pass_separator(c, separator)))
            return false;
    }
    c = skip_spaces(c, separator);
    if (end - c < 3 || c[*c == '\r'] != '\n')
        return false;
    place->at = c + (*c == '\r') + 1;
    place->line++;
    return true;
}
