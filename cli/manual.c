/* The manual page, in roff. */
#include "help.h"

#include <stdlib.h>

/* `line_break` stands for each newline. */
static void print_roff(const char *text, const char *line_break) {
    for (; *text; text++) {
        if (*text == '\n')
            printf("%s", text[1] ? line_break : "");
        else if (*text == '-' || *text == '\'' || *text == '^' || *text == '\\')
            printf("\\%s", *text == '-' ? "-" : *text == '\'' ? "(aq" : *text == '^' ? "(ha" : "e");
        else
            putchar(*text);
    }
}

static void print_paragraphs(const char *text) {
    printf(".PP\n");
    print_roff(text, "\n.PP\n");
    putchar('\n');
}

static void print_name(const char *name) {
    printf("\\fB");
    print_roff(dashes(name), "");
    print_roff(name, "");
    printf("\\fR");
}

static void print_flags(const flag *flags) {
    for (const flag *entry = flags; entry->name; entry++) {
        printf(".TP\n");
        print_name(entry->name);
        if (entry->alias) {
            printf(", ");
            print_name(entry->alias);
        }
        printf(" \\fI");
        print_roff(entry->value ? entry->value : "", "");
        printf("\\fR\n\\&");
        char *text = describe_flag(entry);
        print_roff(text, " ");
        free(text);
        putchar('\n');
    }
}

static void print_verb(const verb *chosen) {
    printf(".SS tocher %s ", chosen->name);
    print_roff(chosen->usage, "");
    putchar('\n');
    print_paragraphs(chosen->description);
    if (chosen->second_table)
        printf(".PP\nEach reading flag has a twin for the \\-\\-%s file, such as "
               "\\-\\-%s\\-columns.\n",
               chosen->second_table, chosen->second_table);
    print_flags(chosen->flags);
    printf(".PP\n.RS\n.EX\n");
    print_roff(chosen->examples, "\n");
    printf("\n.EE\n.RE\n");
}

void print_manual(void) {
    printf(".TH TOCHER 1 \"\" \"Tocher %s\" \"User Commands\"\n.nh\n.ad l\n"
           ".SH NAME\ntocher \\- %s\n"
           ".SH SYNOPSIS\n\\fBtocher\\fR \\fIVERB INPUT\\fR [\\fIflags\\fR]\n.br\n"
           "\\fBtocher \\-\\-help\\fR | \\fB\\-\\-version\\fR | \\fB\\-\\-manual\\fR | "
           "\\fB\\-\\-completion\\fR \\fIbash|zsh|fish\\fR\n.SH DESCRIPTION\n",
           tocher_version(), program_summary);
    print_paragraphs(program_description);
    printf(".SH VERBS\n");
    for (const verb *const *each = verbs; *each; each++)
        print_verb(*each);
    printf(".SH FITTING FLAGS\n");
    print_flags(fitting_flags);
    printf(".SH READING FLAGS\nThese are found from the file unless given.\n");
    print_flags(reading_flags);
    printf(".SH GENERAL FLAGS\n");
    print_flags(general_flags);
    printf(".SH SEE ALSO\n\\fBgdal_grid\\fR(1)\n");
}
