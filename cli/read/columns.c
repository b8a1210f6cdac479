/* Which columns hold the coordinates and the values. Where two choices are plausible, it stops. */
#include "layout.h"
#include "names.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define NONE SIZE_MAX

static bool is_named(const layout *found, size_t index, const char *name) {
    return index < found->width && found->columns[index].name &&
           strcmp(found->columns[index].name, name) == 0;
}

/* R calls its row numbers X once they have been written and read back. */
static bool is_r_index(const layout *found, size_t index) {
    const column *profile = &found->columns[index];
    if (index > 1 || found->width < index + 4 || !is_named(found, index, "X") || profile->jumps ||
        profile->numbers < 3)
        return false;
    for (size_t i = 0; i < found->width; i++)
        if (is_named(found, i, "x"))
            return true;
    for (size_t i = 0; i < found->width; i++)
        if (is_named(found, i, "Y") || is_named(found, i, "y"))
            return false;
    return true;
}

static meaning meaning_of(const layout *found, size_t index) {
    const char *name = found->columns[index].name;
    return name && !is_r_index(found, index) ? coordinate_meaning(name, strlen(name))
                                             : (meaning){0};
}

static bool is_chosen(const selection *chosen, size_t index) {
    for (size_t i = 0; i < chosen->count; i++)
        if (chosen->columns[i] == index)
            return true;
    return false;
}

static void choose(selection *chosen, size_t index) {
    chosen->columns = reallocate(chosen->columns, chosen->count + 1, sizeof *chosen->columns);
    chosen->columns[chosen->count++] = index;
}

static int ask_for_columns(const layout *found, const char *doubt, size_t a, size_t b) {
    const table_request *request = found->request;
    phrase one = column_label(found, a), other = column_label(found, b);
    if (strcmp(one.text, other.text) == 0) {
        (void)snprintf(one.text, sizeof one.text, "column %zu", a + 1);
        (void)snprintf(other.text, sizeof other.text, "column %zu", b + 1);
    }
    return fail("%s: both %s and %s could be %s; choose with --%scolumns %s, by name or number",
                found->name, one.text, other.text, doubt, request->flag_prefix,
                request->positions_only ? "X,Y" : "X,Y,Z");
}

/* ---- Columns that flags name ---------------------------------------------------------------- */

/* Sets `twin` if a second column has the name. The exact letter case goes first. */
static size_t find_name(const layout *found, const char *name, size_t *twin) {
    size_t first = NONE;
    *twin = NONE;
    for (int exact = 1; exact >= 0 && first == NONE && found->header_line; exact--)
        for (size_t i = 0; i < found->width; i++)
            if ((exact ? strcmp : strcasecmp)(found->columns[i].name, name) == 0)
                *(first == NONE ? &first : twin) = i;
    if (found->request->has_geometry && first < 2)
        *twin = NONE;
    return first;
}

static int refuse_name(const layout *found, const char *name) {
    if (!found->header_line)
        return fail("%s has no header, so no column %s; give numbers from 1 to %zu", found->name,
                    excerpt(name).text, found->width);
    suggestion search = {.word = name};
    char list[512] = "";
    for (size_t i = 0, used = 0; i < found->width; i++) {
        consider(&search, found->columns[i].name);
        if (i <= 6)
            used += (size_t)snprintf(list + used, sizeof list - used, i ? ", %s" : "%s",
                                     i < 6 ? column_label(found, i).text : "...");
    }
    return fail("%s has no column %s among its %zu (%s)%s", found->name, excerpt(name).text,
                found->width, list, did_you_mean(&search, "").text);
}

static int choose_named(const layout *found, const char *name, selection *chosen) {
    size_t twin, index = find_name(found, name, &twin);
    if (twin != NONE)
        return fail("%s: columns %zu and %zu are both called %s; give the number", found->name,
                    index + 1, twin + 1, excerpt(name).text);
    /* A number is a position if the table is that wide, and else a name, such as a year. */
    size_t number = *name && !name[strspn(name, "0123456789")] ? strtoul(name, NULL, 10) : 0;
    if (number >= 1 && number <= found->width)
        index = number - 1;
    if (index == NONE)
        return refuse_name(found, name);
    choose(chosen, index);
    return DONE;
}

/* A name may hold commas, so the longest run of pieces that names a column is taken. */
static int choose_listed(const layout *found, const char *list, selection *chosen) {
    int status = DONE;
    for (const char *rest = list; !status && rest;) {
        rest += strspn(rest, " ");
        size_t length = strcspn(rest, ",");
        for (size_t i = 0; found->header_line && i < found->width; i++) {
            size_t size = strlen(found->columns[i].name);
            if (size > length && !strncmp(rest, found->columns[i].name, size) &&
                strchr(",", rest[size]))
                length = size;
        }
        char *name = new_text("%.*s", (int)length, rest);
        status = choose_named(found, name, chosen);
        free(name);
        rest = rest[length] ? rest + length + 1 : NULL;
    }
    return status;
}

/* ---- Coordinates ---------------------------------------------------------------------------- */

typedef struct pair {
    size_t column[2], twin[2];
    name_rank rank;
} pair;

static pair find_pair(const layout *found, name_family family) {
    pair best = {{NONE, NONE}, {NONE, NONE}, NO_RANK};
    name_rank ranks[2] = {NO_RANK, NO_RANK};
    for (size_t i = 0; i < found->width; i++) {
        meaning sense = meaning_of(found, i);
        if (sense.family != family || sense.rank < ranks[sense.axis] ||
            (sense.rank < WHOLLY && !is_numeric(&found->columns[i])))
            continue;
        best.twin[sense.axis] = sense.rank == ranks[sense.axis] ? i : NONE;
        if (sense.rank > ranks[sense.axis])
            best.column[sense.axis] = i;
        ranks[sense.axis] = sense.rank;
    }
    best.rank = ranks[0] < ranks[1] ? ranks[0] : ranks[1];
    if (family == PLAIN_XY && best.rank == PARTLY)
        best.rank = HINTED; /* they may be the parts of a vector */
    return best;
}

static bool is_index(const layout *found, size_t index) {
    const column *profile = &found->columns[index];
    if (is_named(found, index + 1, "col") || is_named(found, index + 1, "column"))
        return false; /* it is the row of a matrix */
    return profile->name && is_index_name(profile->name) && (!profile->fractions || index == 0);
}

/* The first numeric column from `start` on that is not named as an index. */
static size_t next_measured(const layout *found, size_t start) {
    for (size_t i = start; i < found->width; i++)
        if (is_numeric(&found->columns[i]) && !is_index(found, i))
            return i;
    return NONE;
}

static size_t needed_columns(const layout *found) {
    return found->request->positions_only && !found->request->is_input ? 2 : 3;
}

/* With a column to spare, whole numbers in the first may be row numbers or identifiers. */
static int pass_over_counter(const layout *found, size_t *first, size_t *count) {
    const column *profile = &found->columns[first[0]];
    if (*count <= needed_columns(found) || profile->fractions ||
        meaning_of(found, first[0]).rank == WHOLLY)
        return DONE;
    /* Three bare columns of places may as well be a profile along x, with its values. */
    if (!profile->jumps && profile->numbers >= 3 && (*count > 3 || found->header_line)) {
        warning("%s: %s counts the rows, so it is taken as an index; --%scolumns says otherwise",
                found->name, column_label(found, first[0]).text, found->request->flag_prefix);
        memmove(first, first + 1, --*count * sizeof *first);
    } else if (!profile->falls || found->columns[first[1]].fractions) {
        return ask_for_columns(found, "x", first[0], first[1]);
    }
    return DONE;
}

static int check_order(const layout *found, const size_t *first) {
    for (size_t i = 0; i < found->width; i++) {
        meaning sense = meaning_of(found, i);
        if (sense.rank == WHOLLY && i != first[sense.axis] &&
            (i <= first[1] || sense.family != PLAIN_XY))
            return ask_for_columns(found, sense.axis ? "y" : "x", first[sense.axis], i);
    }
    return DONE;
}

/* Ways in which taking the columns in order is likely to be wrong. */
static int check_plain(const layout *found) {
    bool whole_numbers = true;
    for (size_t i = 0; i < found->width; i++) {
        if (found->columns[i].geometry)
            return fail(
                "%s: %s holds points as WKT; save the table as GeoPackage, or give --%scolumns",
                found->name, column_label(found, i).text, found->request->flag_prefix);
        whole_numbers &= !found->columns[i].fractions && !found->columns[i].texts;
    }
    if (whole_numbers && found->separator == ',' && !found->header_line && found->width >= 5)
        warning(
            "%s has %zu columns of whole numbers and no header; if some of its commas are decimal "
            "commas, save it with semicolons between the cells",
            found->name, found->width);
    return DONE;
}

/* Names that only hint at coordinates say which is x, but must be the first two anyway. */
static int choose_in_order(const layout *found, const pair *hinted, selection *chosen) {
    const table_request *request = found->request;
    size_t first[4], count = 0;
    for (size_t i = 0; count < 4 && (i = next_measured(found, i)) != NONE; i++)
        first[count++] = i;
    if (count < 2)
        return fail("%s has no two columns of numbers for x and y; --%scolumns picks them",
                    found->name, request->flag_prefix);
    bool named = hinted->rank && (hinted->column[0] == first[0] || hinted->column[1] == first[0]);
    int status = named ? DONE : pass_over_counter(found, first, &count);
    if (!status && hinted->rank) {
        for (int axis = 0; axis < 2; axis++)
            if (hinted->column[axis] != first[0] && hinted->column[axis] != first[1])
                return ask_for_columns(found, axis ? "y" : "x", first[axis], hinted->column[axis]);
        memcpy(first, hinted->column, sizeof hinted->column);
    } else if (!status && !(status = check_order(found, first)) && found->header_line &&
               (count > needed_columns(found) || found->guessed_encoding)) {
        warning("%s: no names say which columns are x and y, so %s and %s are taken; --%scolumns "
                "picks others",
                found->name, column_label(found, first[0]).text, column_label(found, first[1]).text,
                request->flag_prefix);
    }
    choose(chosen, first[0]);
    choose(chosen, first[1]);
    return status;
}

static bool choose_known(const layout *found, selection *chosen) {
    const table_request *request = found->request;
    size_t x = 0, y = 1, twins[2] = {NONE, NONE};
    if (!request->has_geometry) {
        if (!request->known_names[0])
            return false;
        x = find_name(found, request->known_names[0], &twins[0]);
        y = find_name(found, request->known_names[1], &twins[1]);
    }
    if (x == NONE || y == NONE || x == y || twins[0] != NONE || twins[1] != NONE)
        return false;
    choose(chosen, x);
    choose(chosen, y);
    return true;
}

static int choose_coordinates(const layout *found, selection *chosen) {
    if (choose_known(found, chosen))
        return DONE;
    if (found->misfit_line)
        return fail("%s: line %lld names coordinates, but its names do not match the %zu columns "
                    "below; give --%scolumns by number, or --%sseparator",
                    found->name, (long long)found->misfit_line, found->width,
                    found->request->flag_prefix, found->request->flag_prefix);
    pair best = {.rank = NO_RANK};
    for (name_family family = PLAIN_XY; family < FAMILIES; family++) {
        pair next = find_pair(found, family);
        if (next.rank > HINTED && best.rank > HINTED)
            return ask_for_columns(found, "x", best.column[0], next.column[0]);
        if (next.rank > best.rank)
            best = next;
    }
    for (int axis = 0; best.rank && axis < 2; axis++)
        if (best.twin[axis] != NONE)
            return ask_for_columns(found, axis ? "y" : "x", best.column[axis], best.twin[axis]);
    if (best.rank <= HINTED)
        return check_plain(found) ? FAILED : choose_in_order(found, &best, chosen);
    choose(chosen, best.column[0]);
    choose(chosen, best.column[1]);
    return DONE;
}

/* ---- The value ------------------------------------------------------------------------------ */

/* A layer's attributes often repeat its coordinates. */
static size_t next_value(const layout *found, const selection *chosen, const selection *slopes,
                         size_t start) {
    size_t i = next_measured(found, start);
    while (i != NONE && (is_chosen(chosen, i) || is_chosen(slopes, i) ||
                         (found->request->has_geometry && meaning_of(found, i).rank == WHOLLY)))
        i = next_measured(found, i + 1);
    return i;
}

static void warn_of_passing(const layout *found, size_t start, size_t value) {
    for (size_t i = start; i < value; i++) {
        const column *profile = &found->columns[i];
        if (profile->name && *profile->name && !is_numeric(profile) &&
            (profile->numbers || !profile->texts))
            warning("%s: %s has %s numbers%s, so the value is %s; --%scolumns picks another",
                    found->name, column_label(found, i).text, profile->numbers ? "few" : "no",
                    found->whole_file ? "" : " in its first rows", column_label(found, value).text,
                    found->request->flag_prefix);
    }
}

static int choose_value(const layout *found, const selection *slopes, selection *chosen) {
    size_t after = 1 + chosen->columns[chosen->columns[1] > chosen->columns[0]];
    size_t value = next_value(found, chosen, slopes, after), rival = NONE, last = found->width - 1;
    if (value == NONE) {
        value = next_value(found, chosen, slopes, 0);
        rival = value == NONE ? NONE : next_value(found, chosen, slopes, value + 1);
    } else if (found->request->has_heights && value != last) {
        rival = last;
    } else {
        warn_of_passing(found, after, value);
    }
    if (rival != NONE)
        return ask_for_columns(found, "the value", value, rival);
    /* The last hope is a column with an index's name, or one of text, whose first fault is shown.
     */
    if (value == NONE && after < found->width && !is_chosen(slopes, after) &&
        !found->request->has_geometry &&
        (found->columns[after].texts || found->columns[after].numbers || !found->whole_file))
        value = after;
    if (value == NONE)
        return fail("%s has coordinates, %s and %s, but no column of values; --%scolumns picks one",
                    found->name, column_label(found, chosen->columns[0]).text,
                    column_label(found, chosen->columns[1]).text, found->request->flag_prefix);
    choose(chosen, value);
    return DONE;
}

static bool choose_known_values(const layout *found, selection *chosen) {
    const table_request *request = found->request;
    for (size_t i = 0; i < request->known_value_count; i++) {
        size_t twin, index = find_name(found, request->known_values[i], &twin);
        if (index == NONE || twin != NONE) {
            chosen->count = 2;
            return false;
        }
        choose(chosen, index);
    }
    return request->known_value_count > 0;
}

static int choose_measurements(const layout *found, const selection *slopes, selection *chosen) {
    const table_request *request = found->request;
    int status = request->columns ? choose_listed(found, request->columns, chosen) : DONE;
    if (status)
        return status;
    if (request->columns && (chosen->count == 2) != request->positions_only)
        return misuse("--%scolumns takes %s", request->flag_prefix,
                      request->positions_only ? "X,Y" : "X,Y,Z and any more values, or Z alone");
    if (chosen->count >= 2)
        return DONE;
    size_t value = chosen->count ? chosen->columns[0] : NONE;
    chosen->count = 0;
    status = choose_coordinates(found, chosen);
    if (status || request->positions_only)
        return status;
    if (value == NONE)
        return choose_known_values(found, chosen) ? DONE : choose_value(found, slopes, chosen);
    choose(chosen, value);
    return DONE;
}

int select_columns(const layout *found, selection *chosen) {
    const table_request *request = found->request;
    *chosen = (selection){.gradients = request->gradients, .hessians = request->hessians};
    if (found->doubtful_header)
        return fail("%s starts 0, 1, 2, which may be names or data; give --%sheader yes or no",
                    found->name, request->flag_prefix);
    selection slopes = {0};
    int status = chosen->gradients ? choose_listed(found, request->gradients, &slopes) : DONE;
    size_t gradients = slopes.count;
    if (!status && chosen->hessians)
        status = choose_listed(found, request->hessians, &slopes);
    if (!status)
        status = choose_measurements(found, &slopes, chosen);
    chosen->values = status ? 0 : chosen->count - 2;
    if (!status && chosen->columns[0] == chosen->columns[1])
        status = misuse("--%scolumns gives one column for both x and y", request->flag_prefix);
    if (!status && chosen->gradients && gradients != 2 * chosen->values)
        status = misuse("--gradients takes two columns, DX,DY, for each value column");
    if (!status && chosen->hessians && slopes.count - gradients != 3 * chosen->values)
        status = misuse("--hessians takes three columns, DXX,DXY,DYY, for each value column");
    for (size_t i = 0; i < slopes.count; i++)
        choose(chosen, slopes.columns[i]);
    free(slopes.columns);
    return status;
}
