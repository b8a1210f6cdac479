#include "text.h"
#include "verb.h"

static const char *json_flag(bool holds) { return holds ? "true" : "false"; }

static void print_json_method(const tocher_method *method) {
    printf("    {\"name\": ");
    put_json_text(stdout, method->name);
    printf(", \"summary\": ");
    put_json_text(stdout, method->summary);
    printf(", \"continuity\": %d, \"degree\": %d, \"precision\": %d, \"bound_degree\": %d, "
           "\"local_bounds\": %s, \"local\": %s, \"takes_slopes\": %s, \"takes_split\": %s, "
           "\"takes_sweeps\": %s, \"takes_bound_rule\": %s, \"hessians\": %s, \"available\": %s}",
           method->continuity, method->degree, method->precision, method->bound_degree,
           json_flag(method->local_bounds), json_flag(method->local),
           json_flag(method->takes_slopes), json_flag(method->takes_split),
           json_flag(method->takes_sweeps), json_flag(method->takes_bound_rule),
           json_flag(method->hessians), json_flag(method->available));
}

static void print_json(void) {
    static const char *const keys[] = {"schemes", "slopes", "bound_rules"};
    for (tocher_method_kind kind = TOCHER_SCHEMES; kind <= TOCHER_BOUND_RULES; kind++) {
        printf("%s\n  \"%s\": [", kind ? "," : "{", keys[kind]);
        const tocher_method *method;
        for (size_t i = 0; (method = tocher_method_at(kind, i)); i++) {
            printf("%s\n", i ? "," : "");
            print_json_method(method);
        }
        printf("\n  ]");
    }
    printf("\n}\n");
}

static void print_properties(tocher_method_kind kind, const tocher_method *method) {
    if (kind == TOCHER_SCHEMES && method->continuity < 0)
        printf("steps; ");
    else if (kind == TOCHER_SCHEMES)
        printf("C%d; ", method->continuity);
    if (kind != TOCHER_BOUND_RULES)
        printf("exact to degree %d; ", method->precision);
    if (kind != TOCHER_SLOPES && method->bound_degree < 0)
        printf("no bounds; ");
    else if (kind != TOCHER_SLOPES)
        printf("bounds to degree %d%s; ", method->bound_degree,
               method->local_bounds ? " and local" : "");
    printf("%s%s%s\n", method->local ? "local" : "not local",
           method->takes_sweeps ? "; takes --sweeps" : "",
           method->available ? "" : "; missing from this build");
}

static void print_text(void) {
    static const char *const titles[] = {"--scheme", "--slopes", "--bound-rule"};
    for (tocher_method_kind kind = TOCHER_SCHEMES; kind <= TOCHER_BOUND_RULES; kind++) {
        printf("%s%s\n", kind ? "\n" : "", titles[kind]);
        if (kind != TOCHER_BOUND_RULES)
            printf("  %-20s%s\n", "auto", "the default: chosen from the data, among local methods");
        const tocher_method *method;
        for (size_t i = 0; (method = tocher_method_at(kind, i)); i++) {
            printf("  %-20s%s\n%22s", method->name, method->summary, "");
            print_properties(kind, method);
        }
    }
}

static int run(const arguments *given) {
    (flag_given(given, "json") ? print_json : print_text)();
    return DONE;
}

static const flag flags[] = {
    {.name = "json", .help = "print JSON, as tocher.schemes() gives it in Python"},
    {0},
};

const verb schemes_verb = {
    .name = "schemes",
    .summary = "list the schemes, slope estimators and bound rules",
    .usage = "[--json]",
    .description = "Lists each method with its continuity, the degree of the polynomials that it "
                   "reproduces, the bounds that it takes, and whether it reads only nearby data.",
    .examples = "tocher schemes\ntocher schemes --json\n",
    .flags = flags,
    .run = run,
};
