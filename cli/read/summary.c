#include "summary.h"

#include <stdarg.h>
#include <stdlib.h>

enum { LISTED_COLUMNS = 8 };

typedef struct sentence {
    char text[1024];
    size_t used, items;
} sentence;

static PRINTF_LIKE(2) void add_item(sentence *list, const char *pattern, ...) {
    char item[128] = "...";
    va_list values;
    va_start(values, pattern);
    if (list->items < LISTED_COLUMNS)
        (void)vsnprintf(item, sizeof item, pattern, values);
    va_end(values);
    if (list->items <= LISTED_COLUMNS && list->used < sizeof list->text)
        list->used += (size_t)snprintf(list->text + list->used, sizeof list->text - list->used,
                                       list->items ? ", %s" : "%s", item);
    list->items++;
}

static void print_columns(const layout *found, const selection *chosen, const table *result) {
    sentence values = {0}, others = {0};
    bool *used = allocate(found->width, sizeof *used);
    for (size_t i = 0; i < chosen->count; i++) {
        used[chosen->columns[i]] = true;
        if (i >= 2 && i < 2 + chosen->values)
            add_item(&values, "%s", column_label(found, chosen->columns[i]).text);
    }
    for (size_t i = 0; i < found->width && !found->request->keep; i++) {
        const column *profile = &found->columns[i];
        if (!used[i] && (profile->numbers || profile->texts))
            add_item(&others, is_numeric(profile) ? "%s" : "%s (text)",
                     column_label(found, i).text);
    }
    free(used);
    note("%s: %zu row%s; x is %s, y is %s%s%s%s%s", found->name, result->rows, plural(result->rows),
         column_label(found, chosen->columns[0]).text, column_label(found, chosen->columns[1]).text,
         values.items > 1 ? ", values are "
         : values.items   ? ", value is "
                          : "",
         values.text, others.items ? "; not used: " : "", others.text);
}

static void print_dialect(const layout *found, const selection *chosen, const char *encoding) {
    sentence features = {0};
    bool commas = false;
    for (size_t i = 0; i < chosen->count; i++)
        commas |= found->columns[chosen->columns[i]].mark == ',';
    if (commas)
        add_item(&features, "decimal commas");
    if (found->shows_grouping)
        add_item(&features, "marks between thousands");
    if (encoding)
        add_item(&features, "%s", encoding);
    if (found->guessed_encoding)
        add_item(&features, "Windows-1252 (--%sencoding names another)",
                 found->request->flag_prefix);
    if (features.items)
        note("  read with %s", features.text);
}

static void print_skipped(const table *result, const row_list *list, const char *kind,
                          const char *reason, const char *name) {
    sentence numbers = {0};
    for (size_t i = 0; i < list->count && i < LISTED_ROWS; i++)
        add_item(&numbers, "%lld", (long long)list->first[i]);
    if (list->count)
        note("  skipped %zu %s%s%s%s: %s%s %s%s", list->count, kind, plural(list->count), reason,
             name, result->row_word, plural(list->count), numbers.text,
             list->count > LISTED_ROWS ? ", ..." : "");
}

void print_summary(const layout *found, const selection *chosen, const omissions *left_out,
                   const table *result, const char *encoding) {
    print_columns(found, chosen, result);
    print_dialect(found, chosen, encoding);
    if (found->title_lines)
        note("  skipped %lld line%s of titles or comments above the table",
             (long long)found->title_lines, plural((size_t)found->title_lines));
    if (found->units_lines)
        note("  skipped %lld line%s of units or comments below the header",
             (long long)found->units_lines, plural((size_t)found->units_lines));
    print_skipped(result, &left_out->comments, "comment", "", "");
    print_skipped(result, &left_out->headers, "repeat", " of the header", "");
    print_skipped(result, &left_out->footers, "line", " of text below the table", "");
    print_skipped(result, &left_out->positions, "row", " with a missing coordinate", "");
    for (size_t i = 0, shown = 0; i < chosen->values && shown <= LISTED_COLUMNS; i++) {
        shown += left_out->values[i].count > 0;
        if (shown > LISTED_COLUMNS)
            note("  more columns have missing values; tocher info counts them");
        else
            print_skipped(result, &left_out->values[i], "row", " with a missing value in ",
                          column_label(found, chosen->columns[2 + i]).text);
    }
}
