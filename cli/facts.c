#include "facts.h"

#include "number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void keep_fact(void *user, const tocher_fact *fact) {
    facts *found = user;
    found->items = reallocate(found->items, found->count + 1, sizeof *found->items);
    tocher_fact *copy = &found->items[found->count++];
    *copy = *fact;
    copy->name = new_text("%s", fact->name);
    copy->text = fact->text ? new_text("%s", fact->text) : NULL;
}

int gather_facts(tocher_call *call, const tocher_surface *surface, size_t column, unsigned topics,
                 facts *found) {
    *found = (facts){0};
    return library_status(call,
                          tocher_surface_facts(call, surface, column, topics, keep_fact, found));
}

void facts_free(facts *found) {
    for (size_t i = 0; i < found->count; i++) {
        free((char *)found->items[i].name);
        free((char *)found->items[i].text);
    }
    free(found->items);
    *found = (facts){0};
}

tocher_fact find_fact(const facts *found, const char *name) {
    for (size_t i = 0; i < found->count; i++)
        if (strcmp(found->items[i].name, name) == 0)
            return found->items[i];
    return (tocher_fact){.name = name, .kind = TOCHER_FACT_NONE, .number = NAN};
}

char *fact_text(tocher_fact fact) {
    if (fact.kind == TOCHER_FACT_NUMBER || fact.kind == TOCHER_FACT_COUNT)
        return new_text("%s", number_text(fact.number).text);
    if (fact.kind == TOCHER_FACT_FLAG)
        return new_text("%s", fact.number != 0 ? "yes" : "no");
    return new_text("%s", fact.text ? fact.text : "none");
}

void put_json_fact(FILE *file, tocher_fact fact) {
    if (fact.kind == TOCHER_FACT_TEXT)
        put_json_text(file, fact.text);
    else if (fact.kind == TOCHER_FACT_FLAG)
        (void)fputs(fact.number != 0 ? "true" : "false", file);
    else
        put_json_number(file, fact.kind == TOCHER_FACT_NONE ? NAN : fact.number);
}
