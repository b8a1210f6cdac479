/* Each separator is tried on the sample. The right one gives rows of one width that hold numbers.
 */
#include "layout.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* In order of preference. A comma comes last because it also stands inside numbers. */
static const char separators[] = {'\t', ';', '|', SPACES, WIDE_SPACES, ','};
enum { SEPARATORS = sizeof separators };

typedef struct survey {
    size_t widths[SAMPLE_ROWS], rows; /* of the rows that hold two numbers or more */
    size_t width, fitting;            /* the commonest, and how many have it */
} survey;

/* "1,2,3" or "4;5": what cutting at spaces leaves of cells that have another separator. */
static bool hides_cells(cell item) {
    for (size_t i = 1; !item.quoted && i < item.length; i++)
        if (item.text[i] && strchr(",;|", item.text[i]) && item.text[i - 1] >= '0' &&
            item.text[i - 1] <= '9')
            return true;
    return false;
}

static bool holds_numbers(const record *row, char separator) {
    size_t numbers = 0;
    bool spacing = is_spacing(separator);
    for (size_t i = 0; row->kind == CELLS && i < row->count && (numbers < 2 || spacing); i++) {
        if (numbers >= 2 && !hides_cells(row->cells[i]))
            continue;
        if (read_cell(row->cells[i], NULL).kind == NUMBER)
            numbers++;
        else if (spacing && hides_cells(row->cells[i]))
            return false;
    }
    return numbers >= 2;
}

static int by_size(const void *a, const void *b) {
    return (*(const size_t *)a > *(const size_t *)b) - (*(const size_t *)a < *(const size_t *)b);
}

static void take_survey(cursor place, char separator, record *row, survey *found) {
    found->rows = found->width = found->fitting = 0;
    for (size_t seen = 0; seen < SAMPLE_ROWS && next_record(&place, separator, row);) {
        seen += row->kind != BLANK && row->kind != COMMENT;
        if (holds_numbers(row, separator))
            found->widths[found->rows++] = row->count;
    }
    qsort(found->widths, found->rows, sizeof *found->widths, by_size);
    for (size_t i = 0, run = 0; i < found->rows; i++) {
        run = i && found->widths[i] == found->widths[i - 1] ? run + 1 : 1;
        if (run > found->fitting) {
            found->fitting = run;
            found->width = found->widths[i];
        }
    }
}

static void profile_cell(column *profile, cell item, const char *nodata) {
    content found = read_cell(item, nodata);
    profile->texts += found.kind == TEXT;
    profile->geometry |=
        item.length > 8 && !strncmp(item.text, "POINT", 5) && item.text[item.length - 1] == ')';
    if (found.kind != NUMBER)
        return;
    profile->points += found.mark == '.' && !found.unsure;
    profile->commas += found.mark == ',' && !found.unsure;
    profile->grouped |= found.grouped;
    profile->quoted |= item.quoted;
    profile->fractions |= found.number != floor(found.number);
    profile->hundreds |= !found.mark && fabs(found.number) >= 100 && fabs(found.number) < 1000;
    profile->low_thousands |= found.unsure && fabs(found.number) < 10;
    if (profile->numbers++) {
        profile->falls |= found.number <= profile->last;
        profile->jumps |= found.number != profile->last + 1;
    } else {
        profile->jumps = found.number != 0 && found.number != 1;
    }
    profile->last = found.number;
}

/* Until the header is known, only rows of the commonest width that hold numbers count. */
static void profile_columns(layout *found, cursor place, record *row, bool header_known) {
    for (size_t i = 0; i < found->width; i++)
        found->columns[i] = (column){.name = found->columns[i].name};
    found->sampled = 0;
    while (found->sampled < SAMPLE_ROWS && next_record(&place, found->separator, row)) {
        if (row->kind != CELLS)
            continue;
        found->sampled++;
        if (!header_known && (row->count != found->width || !holds_numbers(row, found->separator)))
            continue;
        if (is_spacing(found->separator) && row->count > found->width)
            continue;
        for (size_t i = 0; i < row->count && i < found->width; i++)
            profile_cell(&found->columns[i], row->cells[i], found->request->nodata);
    }
    found->whole_file = place.final && place.at == place.end;
}

static void try_separator(layout *found, cursor start, const survey *rows, record *row) {
    found->width = rows->width;
    found->columns = allocate(found->width, sizeof *found->columns);
    profile_columns(found, start, row, false);
    find_header(found, start, rows->widths, rows->rows);
    profile_columns(found, found->body, row, true);
}

/* Excel's "sep=;" line. */
static void take_declaration(cursor *start, char *separator) {
    const char *c = start->at + (*start->at == '"');
    if (start->end - c < 5 || strncasecmp(c, "sep=", 4) != 0 || !c[4] || !strchr(",;\t| :", c[4]))
        return;
    if (!*separator)
        *separator = c[4];
    (void)skip_line(start);
}

/* ESRI's and Surfer's grids would pass for a table below a title. */
static bool is_raster(cursor start) {
    return start.end - start.at > 6 &&
           ((!strncasecmp(start.at, "ncols", 5) && start.at[5] <= ' ') ||
            !strncmp(start.at, "DSAA", 4));
}

static int skip_lines(source *in, size_t count, cursor *place) {
    *place = (cursor){in->window, in->window + in->size, in->ended, 1};
    for (bool stuck = false; count > 0 || place->at > in->window;) {
        for (; count > 0 && skip_line(place); stuck = false)
            count--;
        if (stuck || in->ended)
            return DONE; /* at the end, or at a line that is too long */
        if (source_advance(in, (size_t)(place->at - in->window)))
            return FAILED;
        *place = (cursor){in->window, in->window + in->size, in->ended, place->line};
        stuck = true;
    }
    return DONE;
}

static int refuse_sample(const layout *found, cursor place, record *row) {
    const char *prefix = found->request->flag_prefix;
    record shown = {0};
    int64_t first_line = place.line;
    for (size_t i = 0; i < SEPARATORS; i++) {
        cursor next = place;
        for (int seen = 0; seen < 2 && next_record(&next, separators[i], row);) {
            if (row->kind == TOO_MANY_CELLS)
                return refuse_record(found, row);
            if (row->kind != BLANK && row->kind != COMMENT && ++seen && i == 0)
                shown = *row;
        }
        if (i == 0 && !next.final && next.line - first_line < 2)
            return refuse_long_line(found, next.line);
    }
    if (!shown.start && !place.final)
        return fail("%s has no rows in its first %d bytes; --%sskip passes over a long start",
                    found->name, WINDOW_SIZE, prefix);
    if (!shown.start)
        return fail("%s has no rows", found->name);
    return fail("%s has no rows of numbers: line %lld reads %s; a table needs at least x and y, "
                "and --%sseparator and --%sskip say where they are",
                found->name, (long long)shown.line,
                excerpt_bytes(shown.start, (size_t)(shown.stop - shown.start)).text, prefix,
                prefix);
}

int refuse_long_line(const layout *found, int64_t line) {
    return fail("%s: line %lld is longer than the limit of %d bytes, or opens a quote that does "
                "not close",
                found->name, (long long)line, WINDOW_SIZE);
}

int refuse_record(const layout *found, const record *row) {
    if (row->kind == TOO_MANY_CELLS)
        return fail("%s: line %lld has more than the limit of %d columns", found->name,
                    (long long)row->line, MOST_CELLS);
    return fail("%s: line %lld opens a quote that does not close on that row: %s", found->name,
                (long long)row->line,
                excerpt_bytes(row->start, (size_t)(row->stop - row->start)).text);
}

/* Tabs that merely align the columns give uneven rows, where spacing gives even ones. */
static bool is_evener(char separator, const survey *rows, const survey *rival) {
    return is_spacing(separator) && rows->fitting > rival->fitting && rows->fitting == rows->rows;
}

static void choose_separator(layout *found, cursor start, char given, record *row) {
    survey *surveys = allocate(SEPARATORS, sizeof *surveys), *best = NULL;
    size_t count = given ? 1 : SEPARATORS, most = 0;
    const char *candidates = given ? &given : separators;
    for (size_t i = 0; i < count; i++) {
        take_survey(start, candidates[i], row, &surveys[i]);
        most = surveys[i].rows > most ? surveys[i].rows : most;
    }
    const layout blank = *found;
    for (size_t i = 0; i < count; i++) {
        if (2 * surveys[i].rows <= most)
            continue;
        layout trial = blank;
        trial.separator = candidates[i];
        try_separator(&trial, start, &surveys[i], row);
        bool better = !best || (trial.named_coordinates != found->named_coordinates
                                    ? trial.named_coordinates
                                    : is_evener(trial.separator, &surveys[i], best));
        free_layout(better ? found : &trial);
        if (better) {
            *found = trial;
            best = &surveys[i];
        }
    }
    free(surveys);
}

int find_layout(source *in, const table_request *request, layout *found) {
    *found = (layout){.request = request, .name = in->name};
    cursor start;
    int status = skip_lines(in, request->skip, &start);
    if (status)
        return status;
    if (is_raster(start))
        return fail("%s is a raster, not a table of points; gdal_translate -of XYZ makes one of it",
                    found->name);
    char separator = request->separator;
    take_declaration(&start, &separator);
    record row = {0};
    choose_separator(found, start, separator, &row);
    if (!found->columns)
        status = refuse_sample(found, start, &row);
    else
        settle_marks(found);
    free(row.cells);
    return status;
}

void free_layout(layout *found) {
    for (size_t i = 0; i < found->width; i++)
        free(found->columns[i].name);
    free(found->columns);
}

phrase column_label(const layout *found, size_t index) {
    const char *name = found->columns[index].name;
    if (name && *name)
        return excerpt(name);
    phrase label;
    (void)snprintf(label.text, sizeof label.text, "column %zu", index + 1);
    return label;
}
