/* The wording of errors and warnings. */
#include "core/call.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MESSAGE_SIZE = sizeof((tocher_call *)0)->message, EXCERPT_BYTES = 40 };

typedef struct writer {
    char *text;
    size_t used, size;
} writer;

static void put_char(writer *out, char c) {
    if (out->used + 1 < out->size)
        out->text[out->used++] = c;
    out->text[out->used] = '\0';
}

static void put_text(writer *out, const char *text) {
    while (*text)
        put_char(out, *text++);
}

/* `option` runs up to `end` and is a name, or a name, a space and a value. */
static void put_option(writer *out, const char *option, const char *end, tocher_wording wording) {
    bool flags = wording == TOCHER_FLAGS;
    put_text(out, flags ? "--" : "");
    for (; option < end && *option != ' '; option++)
        put_char(out, (char)(flags && *option == '_' ? '-' : *option));
    if (option == end)
        return;
    option++;
    bool quoted = !flags && !strchr("+-.0123456789", *option);
    put_text(out, flags ? " " : quoted ? "=\"" : "=");
    while (option < end)
        put_char(out, *option++);
    put_text(out, quoted ? "\"" : "");
}

static TC_PRINTF(3, 0) void compose(const tc_call *call, char *message, const char *pattern,
                                    va_list arguments) {
    char draft[MESSAGE_SIZE];
    (void)vsnprintf(draft, sizeof draft, pattern, arguments);
    writer out = {message, 0, MESSAGE_SIZE};
    message[0] = '\0';
    for (const char *c = draft; *c; c++) {
        const char *end = *c == '`' ? strchr(c + 1, '`') : NULL;
        if (end) {
            put_option(&out, c + 1, end, call->settings.wording);
            c = end;
        } else {
            put_char(&out, *c);
        }
    }
}

void tc_set_message(tc_call *call, const char *pattern, ...) {
    if (!call->caller)
        return;
    va_list arguments;
    va_start(arguments, pattern);
    compose(call, call->caller->message, pattern, arguments);
    va_end(arguments);
}

void tc_warn(tc_call *call, const char *pattern, ...) {
    if (!call->settings.warning)
        return;
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, pattern);
    compose(call, message, pattern, arguments);
    va_end(arguments);
    call->settings.warning(call->settings.user, message);
}

tc_phrase tc_row(const tc_call *call, size_t row) {
    const tocher_call *settings = &call->settings;
    tc_phrase phrase;
    (void)snprintf(phrase.text, sizeof phrase.text, "%.40s %" PRId64,
                   settings->row_word ? settings->row_word : "row",
                   settings->row_numbers ? settings->row_numbers[row] : (int64_t)row);
    return phrase;
}

tc_phrase tc_number(double number) {
    tc_phrase phrase;
    for (int digits = 15; digits <= 17; digits++) {
        (void)snprintf(phrase.text, sizeof phrase.text, "%.*g", digits, number);
        if (isnan(number) || strtod(phrase.text, NULL) == number)
            break;
    }
    char *comma = strchr(phrase.text, ','); /* the host program's locale may print one */
    if (comma)
        *comma = '.';
    return phrase;
}

tc_phrase tc_excerpt(const char *text) {
    tc_phrase phrase;
    writer out = {phrase.text, 0, sizeof phrase.text};
    put_char(&out, '\'');
    for (; *text && out.used <= EXCERPT_BYTES; text++) {
        unsigned char c = (unsigned char)*text;
        char escape[8];
        if (c >= ' ' && c <= '~' && c != '`' && c != '\\') {
            put_char(&out, *text);
        } else {
            (void)snprintf(escape, sizeof escape, "\\x%02x", c);
            put_text(&out, escape);
        }
    }
    put_text(&out, *text ? "...'" : "'");
    return phrase;
}

tocher_status tc_choose_name(tc_call *call, const char *option, const char *name,
                             const char *const *choices, int *index) {
    *index = 0;
    if (!name)
        return TOCHER_OK;
    char list[MESSAGE_SIZE] = "";
    writer out = {list, 0, sizeof list};
    for (int i = 0; choices[i]; i++) {
        if (strcmp(name, choices[i]) == 0) {
            *index = i;
            return TOCHER_OK;
        }
        put_text(&out, i ? ", " : "");
        put_text(&out, choices[i]);
    }
    return tc_fail(call, TOCHER_BAD_OPTION, "`%s` cannot be %s; it takes %s", option,
                   tc_excerpt(name).text, list);
}
