/* Which of the rows above the numbers names the columns, and where the data start. */
#include "layout.h"
#include "names.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The claim of a row to be the header. A name_rank is added to NAMES_COORDINATES. */
enum { NO_CLAIM, REPEATS_NAMES, PLAUSIBLE, NAMES_COORDINATES, ASKED_FOR = NAMES_COORDINATES + 4 };

typedef struct search {
    layout *found;
    const size_t *widths; /* of the sample's rows */
    size_t width_count, filled /* columns up to the last that holds anything */;
    record names, best;
    int claim;
    bool commented, own_separator;
} search;

/* The cells of a row that stand in numeric columns. */
typedef struct tally {
    size_t numbers, texts;
    bool leads_with_number; /* or with a damaged one, in the first two such columns */
} tally;

static tally count_cells(const layout *found, const record *row) {
    tally sum = {0};
    for (size_t i = 0, seen = 0; i < row->count; i++) {
        if (i < found->width && !is_numeric(&found->columns[i]))
            continue;
        cell item = row->cells[i];
        content_kind kind = read_cell(item, found->request->nodata).kind;
        sum.numbers += kind == NUMBER;
        sum.texts += kind == TEXT;
        bool digits = item.length > 2 && strspn(item.text, "-+.,;0123456789") > 2 &&
                      strspn(item.text, "-") < 2;
        sum.leads_with_number |= seen++ < 2 && (kind == NUMBER || digits);
    }
    return sum;
}

/* ---- Fitting names to columns --------------------------------------------------------------- */

static bool some_row_has(const search *state, size_t width) {
    for (size_t i = 0; i < state->width_count; i++)
        if (state->widths[i] == width)
            return true;
    return false;
}

/* R and pandas give the row names no name of their own. */
static bool starts_with_row_names(const search *state) {
    const column *first = state->found->columns;
    if (is_numeric(first))
        return !first->fractions && (!first->falls || (first->quoted && !first[1].quoted));
    cell name = state->names.cells[0];
    return first->texts && (first[1].texts > first[1].numbers ||
                            coordinate_meaning(name.text, name.length).rank == WHOLLY);
}

/* Whether the names match the columns one for one, after making room for row names. */
static bool fit_names(search *state, bool exactly) {
    record *names = &state->names;
    size_t width = state->found->width, count = names->count;
    while (count > 0 && names->cells[count - 1].length == 0)
        count--;
    if (names->count == width || (count >= state->filled && count <= width))
        return true;
    if (exactly)
        return false;
    if (some_row_has(state, count))
        return true;
    if (count + 1 != state->filled || count == 0 || !starts_with_row_names(state))
        return count > width && !is_spacing(state->found->separator);
    append_cell(names, names->cells[0]);
    memmove(names->cells + 1, names->cells, (names->count - 1) * sizeof *names->cells);
    names->cells[0].length = 0;
    return true;
}

/* "Rain (mm)" is one name, even among spaces. */
static void attach_units(record *names) {
    for (size_t i = names->count; i-- > 1 && names->count < SAMPLE_ROWS;)
        if (!names->cells[i].quoted && strchr("([", names->cells[i].text[0]))
            join_cells(names, i - 1);
}

/* The rank of the best pair of coordinates. With `found`, they must stand over numbers. */
static name_rank pair_rank(const record *names, const layout *found, bool *y_first) {
    name_rank ranks[FAMILIES][2] = {{NO_RANK}}, best = NO_RANK;
    for (size_t i = 0; i < names->count; i++) {
        if (found && (i >= found->width || !is_numeric(&found->columns[i])))
            continue;
        meaning sense = coordinate_meaning(names->cells[i].text, names->cells[i].length);
        name_rank *pair = ranks[sense.family];
        if (sense.rank <= pair[sense.axis])
            continue;
        pair[sense.axis] = sense.rank;
        name_rank both = pair[0] < pair[1] ? pair[0] : pair[1];
        if (both > best) {
            best = both;
            *y_first = sense.axis == 0;
        }
    }
    return best;
}

/* Whether it holds the first name that --columns gives. */
static bool is_asked_for(const record *names, const char *wanted) {
    size_t length = wanted && !isdigit((unsigned char)*wanted) ? strcspn(wanted, ",") : 0;
    for (size_t i = 0; length && i < names->count; i++)
        if (names->cells[i].length == length && !strncasecmp(names->cells[i].text, wanted, length))
            return true;
    return false;
}

/* As units and the names of groups do. */
static bool repeats_name(const record *names) {
    for (const cell *c = names->cells + 1; c < names->cells + names->count; c++)
        if (c->length && c->length == c[-1].length && !memcmp(c->text, c[-1].text, c->length))
            return true;
    return false;
}

/* `as_written` is false for a comment and for a row that was cut at another separator. */
static int judge_names(search *state, bool as_written) {
    const layout *found = state->found;
    if (state->names.kind != CELLS || !fit_names(state, !as_written))
        return NO_CLAIM;
    bool y_first;
    name_rank rank = pair_rank(&state->names, found, &y_first);
    if (is_asked_for(&state->names, found->request->columns))
        return ASKED_FOR;
    if (rank > HINTED)
        return NAMES_COORDINATES + (int)rank;
    tally sum = count_cells(found, &state->names);
    if (sum.texts < 2 || sum.leads_with_number || !(as_written || rank))
        return NO_CLAIM;
    return rank ? NAMES_COORDINATES : repeats_name(&state->names) ? REPEATS_NAMES : PLAUSIBLE;
}

/* ---- Choosing among the rows ---------------------------------------------------------------- */

static void adopt(search *state, int claim, int64_t line, bool commented, cursor after) {
    record previous = state->best;
    state->best = state->names;
    state->names = previous;
    state->claim = claim;
    state->commented = commented;
    state->found->header_line = line;
    state->found->body = after;
}

/* Names of coordinates win, and the later row if two have them. Otherwise the first row of the
 * block next to the data wins, since units go below names. */
static bool wins(const search *state, int claim, const record *row, cursor block) {
    bool commented = row->kind == COMMENT;
    if (claim == NO_CLAIM || state->claim == NO_CLAIM)
        return claim != NO_CLAIM;
    if (claim > NAMES_COORDINATES && state->claim > NAMES_COORDINATES &&
        commented != state->commented)
        return !commented;
    if (claim > NAMES_COORDINATES || state->claim >= NAMES_COORDINATES)
        return claim > state->claim || (claim == state->claim && claim > NAMES_COORDINATES);
    return (claim > state->claim && claim < NAMES_COORDINATES) ||
           state->found->header_line < block.line ||
           (claim == NAMES_COORDINATES && state->claim < PLAUSIBLE);
}

/* A row that names coordinates and does not fit must not pass for a title, unless taking the
 * columns in order agrees with it. */
static void notice_misfit(search *state, const record *row) {
    bool y_first = false;
    if (pair_rank(&state->names, NULL, &y_first) > HINTED &&
        (y_first || (row->kind == CELLS && state->filled > 3)))
        state->found->misfit_line = row->line;
}

static void consider_row(search *state, const record *row, cursor after, cursor block) {
    char own = state->found->separator;
    const char separators[] = {own, WIDE_SPACES, SPACES, ','};
    const char *text = row->start + (row->kind == COMMENT ? strspn(row->start, "#%!/") : 0);
    const char *colon = row->kind == COMMENT ? memchr(text, ':', (size_t)(row->stop - text)) : NULL;
    for (size_t way = 0; way < (colon ? 2 : 1) * sizeof separators; way++) {
        char separator = separators[way % sizeof separators];
        split_again(way < sizeof separators ? text : colon + 1, row->stop, separator,
                    &state->names);
        if (separator == SPACES)
            attach_units(&state->names);
        int claim = judge_names(state, way == 0 && row->kind == CELLS);
        if (claim == NO_CLAIM)
            notice_misfit(state, row);
        if (wins(state, claim, row, block)) {
            adopt(state, claim, row->line, row->kind == COMMENT, after);
            state->own_separator = way == 0;
        }
        if (claim >= NAMES_COORDINATES)
            return;
    }
}

/* pandas names columns 0, 1, 2 if it has nothing better, after an empty name for its index. */
static bool counts_columns(const record *row, size_t first) {
    for (size_t i = first; i < row->count; i++)
        if (row->cells[i].length != 1 || (size_t)(row->cells[i].text[0] - '0') != i - first)
            return false;
    return row->count >= first + 2 && (first == 0 || row->cells[0].length == 0);
}

/* GSLIB's and Geo-EAS's files have a title, the count of the columns, and then a name a line. */
static bool take_listed_names(search *state, cursor place, record *row) {
    layout *found = state->found;
    if (!skip_line(&place) || !next_record(&place, SPACES, row) || row->kind != CELLS ||
        read_cell(row->cells[0], NULL).number != (double)found->width)
        return false;
    state->names.count = 0;
    while (state->names.count < found->width) {
        if (!next_record(&place, WIDE_SPACES, row) || row->kind != CELLS ||
            !isalpha((unsigned char)*row->start) ||
            (found->width > 2 && row->count >= found->width))
            return false;
        append_cell(&state->names, row->cells[0]);
    }
    cursor after = place;
    if (!next_record(&after, found->separator, row) || row->count != found->width ||
        count_cells(found, row).texts)
        return false;
    adopt(state, ASKED_FOR, place.line - 1, false, place);
    return true;
}

static void search_rows(search *state, cursor place, record *row) {
    layout *found = state->found;
    bool forced = found->request->header == HAS_HEADER, after_gap = true;
    cursor block = place;
    for (cursor before = place; next_record(&place, found->separator, row); before = place) {
        if (row->kind == CELLS && (forced || (counts_columns(row, 1) && !state->claim))) {
            split_again(row->start, row->stop, found->separator, &state->names);
            (void)fit_names(state, false);
            adopt(state, ASKED_FOR, row->line, false, place);
            return;
        }
        tally sum = count_cells(found, row);
        if (row->kind == CELLS && row->count >= state->filled && sum.numbers >= 2 && !sum.texts) {
            found->doubtful_header = !state->claim && counts_columns(row, 0) && row->count > 2 &&
                                     found->columns[0].fractions && found->columns[1].fractions;
            return;
        }
        if (row->kind == CELLS && after_gap)
            block = before;
        after_gap = row->kind == BLANK;
        if (row->kind == CELLS || (row->kind == COMMENT && !forced))
            consider_row(state, row, place, block);
    }
}

/* ---- Where the data start ------------------------------------------------------------------- */

/* In doubt a row is data, so that its fault is reported and the row is not lost. */
static bool is_data(const layout *found, const record *row) {
    tally sum = count_cells(found, row);
    if (found->header_line)
        return sum.texts == 0 || sum.numbers >= sum.texts || sum.leads_with_number;
    if (row->count == found->width)
        return sum.numbers ? sum.numbers >= sum.texts : !sum.texts && !row->cells[0].length;
    return sum.numbers >= 2 && sum.texts == 0;
}

static void pass_over_text(layout *found, cursor start, record *row) {
    while (start.line < found->header_line && next_record(&start, found->separator, row))
        found->title_lines += row->line < found->header_line && row->kind != BLANK;
    int64_t *passed = found->header_line ? &found->units_lines : &found->title_lines;
    for (cursor next = found->body; next_record(&next, found->separator, row); found->body = next) {
        bool broken = row->kind == OPEN_QUOTE || row->kind == TOO_MANY_CELLS;
        if ((broken && found->header_line) || (row->kind == CELLS && is_data(found, row)))
            return;
        *passed += row->kind != BLANK;
    }
}

static char *trimmed_name(cell item, bool *guessed) {
    char *name = cell_text(item, guessed), *start = name, *end = name + strlen(name);
    while (*start == ' ' || !strncmp(start, "\xc2\xa0", 2))
        start += *start == ' ' ? 1 : 2;
    while (end > start && (end[-1] == ' ' || (end - start > 1 && !strncmp(end - 2, "\xc2\xa0", 2))))
        end -= end[-1] == ' ' ? 1 : 2;
    *end = '\0';
    return memmove(name, start, (size_t)(end - start) + 1);
}

static void name_columns(layout *found, const search *state) {
    const record *names = &state->best;
    size_t width = names->count;
    if (width < found->width && width >= state->filled)
        width = found->width;
    found->columns = reallocate(found->columns, width, sizeof *found->columns);
    for (size_t i = 0; i < width; i++) {
        if (i >= found->width)
            found->columns[i] = (column){0};
        cell name = i < names->count ? names->cells[i] : (cell){"", 0, false};
        found->columns[i].name = trimmed_name(name, &found->guessed_encoding);
    }
    found->width = width;
}

void find_header(layout *found, cursor start, const size_t *widths, size_t width_count) {
    found->body = start;
    if (found->request->header == NO_HEADER)
        return;
    search state = {.found = found, .widths = widths, .width_count = width_count};
    for (size_t i = 0; i < found->width; i++)
        if (found->columns[i].numbers || found->columns[i].texts)
            state.filled = i + 1;
    record row = {0};
    if (found->request->header == HAS_HEADER || !is_spacing(found->separator) ||
        !take_listed_names(&state, start, &row))
        search_rows(&state, start, &row);
    if (state.claim)
        name_columns(found, &state);
    if (state.claim >= NAMES_COORDINATES)
        found->misfit_line = 0;
    found->named_coordinates = state.claim >= NAMES_COORDINATES && state.own_separator;
    if (!found->request->named_fields)
        pass_over_text(found, start, &row);
    free(row.cells);
    free(state.names.cells);
    free(state.best.cells);
}
