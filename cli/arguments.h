/* A command line, parsed against a verb's flags. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include "text.h"
#include "verb.h"

typedef enum flag_group {
    OWN_FLAGS,
    READING_FLAGS,
    SECOND_TABLE_FLAGS,
    FITTING_FLAGS,
    GENERAL_FLAGS
} flag_group;

typedef struct setting {
    const flag *flag;
    flag_group group;
    char name[32];    /* the flag's, or its twin's for the second table */
    const char *text; /* NULL if not given, "" for a switch */
} setting;

enum { MOST_FLAGS = 80 };

struct arguments {
    const verb *verb;
    const char *input;
    setting settings[MOST_FLAGS];
    size_t count;
};

extern const verb *const verbs[]; /* ended by NULL */
extern const flag reading_flags[], fitting_flags[], general_flags[];

/* Lists every flag of the verb, none of them given. */
void arguments_init(arguments *given, const verb *chosen);

/* Takes the words after the verb, up to a NULL. With --help, nothing else is checked. */
int arguments_parse(arguments *given, char *const *words);

/* The index-th word that a flag lists for its value, placeholders included; "" past the last. */
phrase flag_word(const flag *entry, size_t index);

static inline bool is_placeholder(const char *word) { return *word >= 'A' && *word <= 'Z'; }

/* "-" before a single letter, "--" before a longer name. */
static inline const char *dashes(const char *name) { return name[1] ? "--" : "-"; }

#endif
