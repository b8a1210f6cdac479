/* Completion scripts for shells. */
#include "help.h"

#include <string.h>

static bool names_file(const flag *entry) { return entry->reads || !strcmp(entry->name, "output"); }

static void print_words(const flag *entry) {
    phrase word;
    for (size_t i = 0; (word = flag_word(entry, i)).text[0]; i++)
        if (!is_placeholder(word.text))
            printf("%s ", word.text);
}

static void print_spellings(const setting *place, const char *between) {
    printf("--%s", place->name);
    if (place->flag->alias && place->group != SECOND_TABLE_FLAGS)
        printf("%s%s%s", between, dashes(place->flag->alias), place->flag->alias);
}

/* Shell code that sets $offers from $verb, $previous and $current, or leaves it as FILES
 * where file names are wanted. It reads the same in bash and in zsh. */
static void print_offers(void) {
    printf("    case $verb in\n    '') offers='");
    for (const verb *const *each = verbs; *each; each++)
        printf("%s ", (*each)->name);
    printf("--help --version --manual --completion' ;;\n"
           "    --completion) offers='bash zsh fish' ;;\n");
    for (const verb *const *each = verbs; *each; each++) {
        arguments all;
        arguments_init(&all, *each);
        printf("    %s)\n        case $previous in\n", (*each)->name);
        for (const setting *place = all.settings; place < all.settings + all.count; place++) {
            if (!place->flag->value)
                continue;
            printf("        ");
            print_spellings(place, "|");
            printf(") offers='");
            print_words(place->flag);
            printf("%s' ;;\n", names_file(place->flag) ? "FILES" : "");
        }
        printf("        *) [[ $current == -* ]] && offers='");
        for (const setting *place = all.settings; place < all.settings + all.count; place++) {
            print_spellings(place, " ");
            putchar(' ');
        }
        printf("' ;;\n        esac ;;\n");
    }
    printf("    esac\n");
}

static void print_bash(void) {
    printf("_tocher() {\n"
           "    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]}\n"
           "    local verb= offers=FILES\n"
           "    ((COMP_CWORD > 1)) && verb=${COMP_WORDS[1]}\n");
    print_offers();
    printf("    COMPREPLY=()\n"
           "    [[ $offers == FILES ]] || COMPREPLY=($(compgen -W \"$offers\" -- \"$current\"))\n"
           "}\ncomplete -o default -F _tocher tocher\n");
}

static void print_zsh(void) {
    printf("#compdef tocher\n_tocher() {\n"
           "    local current=$words[CURRENT] previous=$words[CURRENT-1] verb= offers=FILES\n"
           "    ((CURRENT > 2)) && verb=$words[2]\n");
    print_offers();
    printf("    if [[ $offers == FILES ]]; then _files; else compadd -- ${=offers}; fi\n}\n"
           "if [[ $funcstack[1] == _tocher ]]; then _tocher; else compdef _tocher tocher; fi\n");
}

static void print_fish(void) {
    for (const verb *const *each = verbs; *each; each++) {
        arguments all;
        arguments_init(&all, *each);
        printf("complete -c tocher -n __fish_use_subcommand -f -a %s -d \"%s\"\n", (*each)->name,
               (*each)->summary);
        for (const setting *place = all.settings; place < all.settings + all.count; place++) {
            const flag *entry = place->flag;
            printf("complete -c tocher -n '__fish_seen_subcommand_from %s' -l %s", (*each)->name,
                   place->name);
            if (entry->alias && place->group != SECOND_TABLE_FLAGS)
                printf(" -%c %s", entry->alias[1] ? 'l' : 's', entry->alias);
            if (entry->value && !names_file(entry)) {
                printf(" -x -a '");
                print_words(entry);
                putchar('\'');
            }
            printf("%s\n", names_file(entry) ? " -r" : "");
        }
    }
}

int print_completion(const char *shell) {
    if (shell && strcmp(shell, "bash") == 0)
        print_bash();
    else if (shell && strcmp(shell, "zsh") == 0)
        print_zsh();
    else if (shell && strcmp(shell, "fish") == 0)
        print_fish();
    else
        return misuse("--completion takes bash, zsh or fish");
    return DONE;
}
