/* The program never calls setlocale, so the system's locale changes nothing. */
#include "help.h"
#include "output.h"

#include <string.h>

static int refuse_verb(const char *word) {
    static const char *const others[] = {"--help", "--version", "--manual", "--completion", NULL};
    suggestion search = {.word = word};
    for (const verb *const *each = verbs; *each; each++)
        consider(&search, (*each)->name);
    for (const char *const *other = others; *other; other++)
        consider(&search, *other);
    if (search.best)
        return misuse("unknown verb %s%s", excerpt(word).text, did_you_mean(&search, "").text);
    return misuse("%s is not a verb; the verb comes first, as in tocher grid rain.csv, and "
                  "tocher --help lists them",
                  excerpt(word).text);
}

static const verb *find_verb(const char *word) {
    const verb *const *each = verbs;
    while (*each && strcmp((*each)->name, word) != 0)
        each++;
    return *each;
}

static int run_verb(const verb *chosen, char *const *words) {
    arguments given;
    arguments_init(&given, chosen);
    int status = arguments_parse(&given, words);
    if (status)
        return status;
    if (flag_given(&given, "help")) {
        print_help(chosen);
        return DONE;
    }
    set_quiet(flag_given(&given, "quiet"));
    if (given.input)
        protect_input(given.input);
    for (const setting *place = given.settings; place < given.settings + given.count; place++)
        if (place->flag->reads && place->text)
            protect_input(place->text);
    return chosen->run(&given);
}

static int run(char *const *words) {
    const char *first = words[0];
    if (!first) {
        print_overview(stderr);
        return MISUSED;
    }
    if (find_verb(first))
        return run_verb(find_verb(first), words + 1);
    if (strcmp(first, "--completion") == 0)
        return print_completion(words[1]);
    bool help = !strcmp(first, "--help") || !strcmp(first, "-h") || !strcmp(first, "help");
    if (help && words[1] && find_verb(words[1]))
        print_help(find_verb(words[1]));
    else if (help && !words[1])
        print_overview(stdout);
    else if (strcmp(first, "--version") == 0)
        printf("tocher %s\n", tocher_version());
    else if (strcmp(first, "--manual") == 0)
        print_manual();
    else
        return refuse_verb(help ? words[1] : first);
    return DONE;
}

int main(int count, char **words) {
    prepare_outputs();
    output printed;
    int status = output_open(&printed, NULL);
    if (!status)
        status = run(words + (count > 0));
    return output_close(&printed, status);
}
