#include "help.h"

#include <stdlib.h>
#include <string.h>

enum { WIDTH = 80, HELP_COLUMN = 28 };

const char program_summary[] =
    "smooth surfaces through scattered measurements that stay within their limits";

const char program_description[] =
    "INPUT is a table of points, a point layer that GDAL reads, a saved .tocher surface, or - for "
    "standard input. Results go to standard output, or to the file after -o, whose extension picks "
    "the format. The summary, warnings and progress go to standard error.\n"
    "The exit status is 0 when done, 1 for bad data or a failure to read or write, and 2 for bad "
    "usage.";

/* Prints words from `column` on, starting further lines at `indent`. */
static void print_wrapped(FILE *file, const char *text, int column, int indent) {
    for (bool first = true; *text; text += *text != '\0') {
        int length = (int)strcspn(text, " \n");
        if (!first && column + 1 + length > WIDTH)
            column = fprintf(file, "\n%*s", indent, "") - 1;
        else if (!first)
            column += fprintf(file, " ");
        column += fprintf(file, "%.*s", length, text);
        text += length;
        first = *text == '\n';
        if (first)
            column = fprintf(file, "\n\n%*s", indent, "") - 2;
    }
    (void)fputc('\n', file);
}

char *describe_flag(const flag *entry) {
    char *text = new_text("%s", entry->help);
    for (size_t i = 0; entry->choice && entry->choice(i); i++) {
        char *longer = new_text("%s%s %s", text, i ? "," : ":", entry->choice(i));
        free(text);
        text = longer;
    }
    return text;
}

static void print_flags(const char *title, const flag *flags) {
    printf("\n%s:\n", title);
    for (const flag *entry = flags; entry->name; entry++) {
        int column = printf("  --%s", entry->name);
        if (entry->alias)
            column += printf(", %s%s", dashes(entry->alias), entry->alias);
        if (entry->value)
            column += printf(" %s", entry->value);
        if (column + 2 > HELP_COLUMN)
            column = printf("\n") - 1;
        printf("%*s", HELP_COLUMN - column, "");
        char *text = describe_flag(entry);
        print_wrapped(stdout, text, HELP_COLUMN, HELP_COLUMN);
        free(text);
    }
}

static void print_examples(FILE *file, const char *lines, bool first_only) {
    do {
        int length = (int)strcspn(lines, "\n");
        (void)fprintf(file, "  %.*s\n", length, lines);
        lines += length + (lines[length] != '\0');
    } while (*lines && !first_only);
}

void print_overview(FILE *file) {
    (void)fprintf(file, "Tocher makes %s.\n\nUsage: tocher VERB INPUT [flags]\n\nVerbs:\n",
                  program_summary);
    for (const verb *const *each = verbs; *each; each++)
        (void)fprintf(file, "  %-9s%s\n", (*each)->name, (*each)->summary);
    (void)fputs("\nExamples:\n", file);
    for (const verb *const *each = verbs; *each; each++)
        print_examples(file, (*each)->examples, true);
    (void)fputc('\n', file);
    print_wrapped(file, program_description, 0, 0);
    (void)fputs("\n  tocher VERB --help          the flags of a verb, with examples\n"
                "  tocher --version\n"
                "  tocher --manual             the manual page, for man -l -\n"
                "  tocher --completion SHELL   completion for bash, zsh or fish\n",
                file);
}

void print_help(const verb *chosen) {
    printf("Usage: tocher %s %s\n\n", chosen->name, chosen->usage);
    print_wrapped(stdout, chosen->description, 0, 0);
    printf("\nExamples:\n");
    print_examples(stdout, chosen->examples, false);
    print_flags("Flags", chosen->flags);
    if (chosen->takes_input) {
        print_flags("Fitting", fitting_flags);
        print_flags("Reading (found from the file unless given)", reading_flags);
    }
    if (chosen->second_table)
        printf("  Each has a twin for the --%s file: --%s-columns, --%s-crs and so on.\n",
               chosen->second_table, chosen->second_table, chosen->second_table);
    print_flags("General", general_flags);
}
