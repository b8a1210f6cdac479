#include "arguments.h"

#include "number.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static void add_flags(arguments *given, const flag *flags, flag_group group) {
    bool twin = group == SECOND_TABLE_FLAGS;
    for (; flags && flags->name; flags++) {
        assert(given->count < MOST_FLAGS);
        setting *next = &given->settings[given->count++];
        *next = (setting){.flag = flags, .group = group};
        (void)snprintf(next->name, sizeof next->name, "%s%s%s",
                       twin ? given->verb->second_table : "", twin ? "-" : "", flags->name);
    }
}

void arguments_init(arguments *given, const verb *chosen) {
    *given = (arguments){.verb = chosen};
    add_flags(given, chosen->flags, OWN_FLAGS);
    if (chosen->takes_input) {
        add_flags(given, fitting_flags, FITTING_FLAGS);
        add_flags(given, reading_flags, READING_FLAGS);
    }
    if (chosen->second_table)
        add_flags(given, reading_flags, SECOND_TABLE_FLAGS);
    add_flags(given, general_flags, GENERAL_FLAGS);
}

/* ---- Listed words --------------------------------------------------------------------------- */

phrase flag_word(const flag *entry, size_t index) {
    phrase word = {""};
    const char *text = entry->choice ? entry->choice(index) : entry->value;
    for (; !entry->choice && text && index > 0; index--)
        text = strchr(text, '|') ? strchr(text, '|') + 1 : NULL;
    if (text)
        (void)snprintf(word.text, sizeof word.text, "%.*s", (int)strcspn(text, "|"), text);
    return word;
}

static size_t count_words(const flag *entry) {
    size_t count = 0;
    while (flag_word(entry, count).text[0])
        count++;
    return count;
}

/* The count of the words if text[length] is none of them. */
static size_t find_word(const flag *entry, const char *text, size_t length) {
    for (size_t i = 0;; i++) {
        phrase word = flag_word(entry, i);
        if (!word.text[0] || (strlen(word.text) == length && !memcmp(word.text, text, length)))
            return i;
    }
}

static int refuse_word(const setting *place, const char *text, size_t length) {
    size_t count = count_words(place->flag), used = 0;
    phrase *words = allocate(count, sizeof *words);
    char *wrong = new_text("%.*s", (int)length, text), list[1024] = "";
    suggestion search = {.word = wrong};
    for (size_t i = 0; i < count && used < sizeof list; i++) {
        words[i] = flag_word(place->flag, i);
        consider(&search, words[i].text);
        used += (size_t)snprintf(list + used, sizeof list - used, i ? ", %s" : "%s", words[i].text);
    }
    print_error("--%s takes %s, not %s%s", place->name, list, excerpt(wrong).text,
                did_you_mean(&search, "").text);
    free(words);
    free(wrong);
    return MISUSED;
}

static int check_words(const setting *place) {
    const flag *entry = place->flag;
    size_t count = count_words(entry);
    for (size_t i = 0; i < count; i++)
        if (is_placeholder(flag_word(entry, i).text))
            return DONE;
    for (const char *text = place->text;; text++) {
        size_t length = strcspn(text, entry->list ? "," : "");
        if (find_word(entry, text, length) == count)
            return refuse_word(place, text, length);
        text += length;
        if (!*text)
            return DONE;
    }
}

/* ---- Parsing -------------------------------------------------------------------------------- */

static const char *alias_of(const setting *place) {
    return place->group == SECOND_TABLE_FLAGS ? NULL : place->flag->alias;
}

static bool spells(const char *word, const char *name) {
    size_t prefix = name ? strlen(dashes(name)) : 0, length = strcspn(word, "=");
    return name && strspn(word, "-") == prefix && length - prefix == strlen(name) &&
           memcmp(word + prefix, name, length - prefix) == 0;
}

static setting *find_spelt(arguments *given, const char *word) {
    for (setting *place = given->settings; place < given->settings + given->count; place++)
        if (spells(word, place->name) || spells(word, alias_of(place)))
            return place;
    return NULL;
}

static int refuse_flag(const arguments *given, const char *word) {
    const char *bare = word + strspn(word, "-");
    char *name = new_text("%.*s", (int)strcspn(bare, "="), bare);
    suggestion search = {.word = name};
    for (const setting *place = given->settings; place < given->settings + given->count; place++) {
        consider(&search, place->name);
        if (alias_of(place))
            consider(&search, alias_of(place));
    }
    if (search.best)
        print_error("unknown flag %s%s", excerpt(word).text,
                    did_you_mean(&search, dashes(search.best)).text);
    else
        print_error("%s has no flag %s; tocher %s --help lists them", given->verb->name,
                    excerpt(word).text, given->verb->name);
    free(name);
    return MISUSED;
}

/* Takes the flag at *words, and moves on to its value if that is the next word. */
static int take_flag(arguments *given, char *const **words) {
    const char *word = **words, *equals = strchr(word, '=');
    setting *place = find_spelt(given, word);
    if (!place)
        return refuse_flag(given, word);
    if (!place->flag->value) {
        place->text = "";
        return equals ? misuse("--%s takes no value", place->name) : DONE;
    }
    const char *text = equals ? equals + 1 : *++*words;
    if (!text || !*text || (!equals && (!strncmp(text, "--", 2) || find_spelt(given, text))))
        return misuse("%.*s needs a value: %s", (int)strcspn(word, "="), word, place->flag->value);
    if (place->text && strcmp(place->text, text) != 0)
        return misuse("--%s is given twice, as %s and as %s", place->name,
                      excerpt(place->text).text, excerpt(text).text);
    place->text = text;
    return check_words(place);
}

static int take_input(arguments *given, const char *word) {
    if (!given->verb->takes_input)
        return misuse("%s takes no input, but was given %s", given->verb->name, excerpt(word).text);
    if (given->input)
        return misuse("%s takes one input, but was given %s and %s; usage: tocher %s %s",
                      given->verb->name, excerpt(given->input).text, excerpt(word).text,
                      given->verb->name, given->verb->usage);
    given->input = word;
    return DONE;
}

static int check_complete(const arguments *given) {
    const verb *chosen = given->verb;
    if (chosen->takes_input && !given->input)
        return misuse("%s needs an input; usage: tocher %s %s", chosen->name, chosen->name,
                      chosen->usage);
    for (const setting *place = given->settings; place < given->settings + given->count; place++) {
        if (place->flag->required && !place->text)
            return misuse("%s needs --%s; usage: tocher %s %s", chosen->name, place->name,
                          chosen->name, chosen->usage);
        if (place->group == SECOND_TABLE_FLAGS && place->text &&
            !flag_given(given, chosen->second_table))
            return misuse("--%s has no effect without --%s", place->name, chosen->second_table);
        if (place->flag->reads && place->text && !strcmp(place->text, "-") && given->input &&
            !strcmp(given->input, "-"))
            return misuse("the input and --%s cannot both be standard input", place->name);
    }
    return DONE;
}

int arguments_parse(arguments *given, char *const *words) {
    for (char *const *word = words; *word && strcmp(*word, "--") != 0; word++)
        if (strcmp(*word, "--help") == 0 || strcmp(*word, "-h") == 0)
            return take_flag(given, &word);
    for (bool flags_ended = false; *words; words++) {
        int status = DONE;
        if (flags_ended || (*words)[0] != '-' || (*words)[1] == '\0')
            status = take_input(given, *words);
        else if (strcmp(*words, "--") == 0)
            flags_ended = true;
        else
            status = take_flag(given, &words);
        if (status)
            return status;
    }
    return check_complete(given);
}

/* ---- Values --------------------------------------------------------------------------------- */

static const setting *named(const arguments *given, const char *name) {
    for (const setting *place = given->settings; place < given->settings + given->count; place++)
        if (strcmp(place->name, name) == 0)
            return place;
    print_error("%s asked for --%s, which is not in its table", given->verb->name, name);
    abort();
}

const char *flag_text(const arguments *given, const char *name) { return named(given, name)->text; }

bool flag_given(const arguments *given, const char *name) { return flag_text(given, name) != NULL; }

size_t flag_choice(const arguments *given, const char *name) {
    const setting *place = named(given, name);
    return place->text ? find_word(place->flag, place->text, strlen(place->text)) : 0;
}

size_t *flag_choices(const arguments *given, const char *name, size_t *count) {
    const setting *place = named(given, name);
    size_t *choices = allocate(place->text ? strlen(place->text) : 1, sizeof *choices);
    *count = place->text ? 0 : 1;
    for (const char *text = place->text; text && *text; text += *text == ',') {
        size_t length = strcspn(text, ",");
        choices[(*count)++] = find_word(place->flag, text, length);
        text += length;
    }
    return choices;
}

static int refuse_value(const arguments *given, const char *name, const char *wanted) {
    return misuse("--%s takes %s, not %s", name, wanted, excerpt(flag_text(given, name)).text);
}

int flag_number(const arguments *given, const char *name, double *number) {
    const char *text = flag_text(given, name);
    if (text && !(parse_number(text, number) && isfinite(*number)))
        return refuse_value(given, name, "a number");
    return DONE;
}

int flag_positive(const arguments *given, const char *name, double *number) {
    const char *text = flag_text(given, name);
    if (text && !(parse_number(text, number) && isfinite(*number) && *number > 0))
        return refuse_value(given, name, "a number above 0");
    return DONE;
}

int flag_count(const arguments *given, const char *name, size_t least, size_t most, size_t *count) {
    const char *text = flag_text(given, name);
    double number;
    if (!text)
        return DONE;
    if (!parse_number(text, &number) || number != floor(number) || number < (double)least ||
        number > (double)most)
        return misuse("--%s takes a whole number from %zu to %zu, not %s", name, least, most,
                      excerpt(text).text);
    *count = (size_t)number;
    return DONE;
}

int flag_numbers(const arguments *given, const char *name, const char *separators, size_t least,
                 size_t most, double *numbers, size_t *count) {
    const char *text = flag_text(given, name);
    if (!text)
        return DONE;
    for (size_t found = 0; found < most; text++) {
        text = scan_number(text + strspn(text, " "), '.', &numbers[found]);
        if (!text || !isfinite(numbers[found++]) || !strchr(separators, *text))
            break;
        if (!*text) {
            *count = found;
            if (found >= least)
                return DONE;
            break;
        }
        if (found == most && least < most)
            return misuse("--%s takes at most %zu numbers", name, most);
    }
    return refuse_value(given, name, named(given, name)->flag->value);
}
