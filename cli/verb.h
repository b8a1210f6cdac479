/* Verbs and their flags. Parsing, help, the manual page and completion all read these tables. */
#ifndef CLI_VERB_H
#define CLI_VERB_H

#include "report.h"

typedef struct flag {
    const char *name;  /* without dashes */
    const char *alias; /* another name, or NULL. A single letter takes a single dash */
    /* How help shows the value, or NULL for a switch. Capitals stand for anything ("N", "FILE").
     * A list of lower-case words ("cell|node") is enforced; "V|none" is only offered. */
    const char *value;
    const char *help; /* no capital and no full stop; any length */
    /* Or the words come from here: the index-th, NULL past the last. They are enforced too. */
    const char *(*choice)(size_t index);
    bool list;     /* the value is several such words, joined by commas */
    bool reads;    /* the value names a file to be read, so no output may replace it */
    bool required; /* the verb does not run without it */
} flag;

typedef struct arguments arguments;

typedef struct verb {
    const char *name;
    const char *summary;     /* one short line, no capital and no full stop */
    const char *usage;       /* what follows the name: "INPUT -o PICTURE [flags]" */
    const char *description; /* sentences; help wraps them, and "\n" starts a paragraph */
    const char *examples;    /* whole commands, each ended by "\n" */
    const flag *flags;       /* its own, ended by {0} */
    bool takes_input;        /* and with it the reading and fitting flags */
    /* A flag of its own that names a second table. Each reading flag gets a twin for it:
     * --at-columns for "at". */
    const char *second_table;
    int (*run)(const arguments *given);
} verb;

extern const verb grid_verb, eval_verb, plot_verb, contour_verb, mesh_verb, fit_verb, info_verb,
    compare_verb, schemes_verb;

/* Flags are asked for by `name`. Those that return a status leave the result alone if the flag
 * was not given, so set the default first. */

bool flag_given(const arguments *given, const char *name);
const char *flag_text(const arguments *given, const char *name); /* NULL if not given */

/* The position of the word among those that the flag lists; 0, the default, if not given. */
size_t flag_choice(const arguments *given, const char *name);

/* The same for a list. Returns new memory with at least one entry. */
size_t *flag_choices(const arguments *given, const char *name, size_t *count);

int flag_number(const arguments *given, const char *name, double *number); /* finite */
int flag_positive(const arguments *given, const char *name, double *number);
int flag_count(const arguments *given, const char *name, size_t least, size_t most, size_t *count);

/* From `least` to `most` finite numbers, parted by any of `separators`: "/,", "x". */
int flag_numbers(const arguments *given, const char *name, const char *separators, size_t least,
                 size_t most, double *numbers, size_t *count);

/* The `choice` of a --field flag; flag_choice then gives a tocher_field. */
const char *field_choice(size_t index);

#endif
