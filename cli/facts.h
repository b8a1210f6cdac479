/* What a surface says of one of its columns, gathered so that it can be asked for by name. */
#ifndef CLI_FACTS_H
#define CLI_FACTS_H

#include "report.h"

#include <stdio.h>

typedef struct facts {
    tocher_fact *items;
    size_t count;
} facts;

/* Free them whatever the status. */
int gather_facts(tocher_call *call, const tocher_surface *surface, size_t column, unsigned topics,
                 facts *found);
void facts_free(facts *found);

/* One that was not gathered has the kind TOCHER_FACT_NONE. */
tocher_fact find_fact(const facts *found, const char *name);

static inline double fact_number(const facts *found, const char *name) {
    return find_fact(found, name).number;
}

/* As a flag would take it, in new memory; "none" if it does not apply. */
char *fact_text(tocher_fact fact);

void put_json_fact(FILE *file, tocher_fact fact);

#endif
