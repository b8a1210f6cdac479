/* Decimal marks and thousands. 1,234 is read only where the rest of the table shows which it is. */
#include "layout.h"
#include "names.h"

#include <math.h>

static char prevailing_mark(size_t points, size_t commas) {
    return (char)(commas > points ? ',' : points ? '.' : NO_MARK);
}

void settle_marks(layout *found) {
    for (const column *each = found->columns; each < found->columns + found->width; each++) {
        found->shows_point |= is_numeric(each) && each->points;
        found->shows_comma |= is_numeric(each) && each->commas;
        found->shows_grouping |= is_numeric(each) && each->grouped;
    }
    for (column *each = found->columns; each < found->columns + found->width; each++) {
        each->mark = found->request->decimal;
        if (!each->mark)
            each->mark = prevailing_mark(each->points, each->commas);
        if (each->mark == NO_MARK && found->shows_point != found->shows_comma)
            each->mark = found->shows_point ? '.' : ',';
    }
}

/* With nothing to go by, a point is a decimal point, and so is a comma between semicolons; but not
 * in a column that runs 950, 1.020. */
static bool takes_on_trust(const layout *found, const column *profile, char mark) {
    bool runs_to_thousands = profile->hundreds && profile->low_thousands;
    if (mark == ',')
        return found->separator == ';' && !found->shows_point && !runs_to_thousands;
    return !found->shows_comma && (found->separator == ',' || !runs_to_thousands);
}

/* For 1,234 in a column whose decimal mark is the other one. */
static bool parts_thousands(const layout *found, const column *profile) {
    return profile->mark != NO_MARK &&
           (found->request->decimal || found->shows_grouping ||
            (found->separator == ',' && found->shows_point && !found->shows_comma));
}

static int refuse_cell(const layout *found, size_t index, cell item, const char *place,
                       const char *fault, const char *cure) {
    return fail("%s: %s has %s in %s, which %s --%s%s", found->name, place,
                excerpt_bytes(item.text, item.length).text, column_label(found, index).text, fault,
                found->request->flag_prefix, cure);
}

int read_number(layout *found, size_t index, cell item, const char *place, double *number) {
    column *profile = &found->columns[index];
    content seen = read_cell(item, found->request->nodata);
    *number = seen.number;
    if (seen.kind == TEXT && coordinate_meaning(item.text, item.length).rank == WHOLLY)
        return refuse_cell(found, index, item, place,
                           "is not a number; if the header is here, pass over the lines above with",
                           "skip");
    if (seen.kind == TEXT)
        return refuse_cell(found, index, item, place,
                           "is not a number; mend it, or if it marks a missing value, list it in",
                           "nodata");
    if (seen.kind == MISSING || !seen.mark || seen.mark == profile->mark)
        return DONE;
    if (profile->mark == NO_MARK && (!seen.unsure || takes_on_trust(found, profile, seen.mark))) {
        if (seen.unsure && seen.mark == '.' && found->separator == ';')
            warning("%s: points are taken as decimal points; if they part thousands, give "
                    "--%sdecimal comma",
                    found->name, found->request->flag_prefix);
        profile->mark = seen.mark;
        return DONE;
    }
    if (!seen.unsure)
        return refuse_cell(found, index, item, place,
                           "has the other decimal mark; a column takes one, set by", "decimal");
    if (!parts_thousands(found, profile))
        return refuse_cell(found, index, item, place,
                           "may have decimals or thousands; say which with",
                           "decimal point or comma");
    found->shows_grouping = true;
    *number = round(1000 * seen.number);
    return DONE;
}
