/* The verbs and flags, described for people and for shells. All of it goes to standard output. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "arguments.h"

extern const char program_summary[], program_description[];

void print_overview(FILE *file);
void print_help(const verb *chosen);
void print_manual(void);
int print_completion(const char *shell);

/* The help of a flag with the words that it takes, in new memory. */
char *describe_flag(const flag *entry);

#endif
