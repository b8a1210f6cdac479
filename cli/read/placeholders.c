/* Numbers that stand for missing data, and latitudes that cannot be. */
#include "names.h"
#include "number.h"
#include "summary.h"

#include <math.h>
#include <string.h>

/* Nines (-9999, -99.9, 999), the ends of 16 and 32 bits, and the fill values of floats. */
static bool is_placeholder(double number) {
    double size = fabs(number);
    if (size < 99)
        return false;
    if (size == 32767 || number == -32768 || number == 65535 || size == 2147483647 ||
        number == -2147483648.0 || size == 1e20 || size == 1e30 || (size > 9e36 && size < 3.5e38))
        return true;
    double power = 100;
    while (power < size && power < 1e10)
        power *= 10;
    double gap = power - size;
    return size < 1e10 && (gap == 1 || gap == 0.75 || fabs(gap - 0.1) < 1e-6 ||
                           fabs(gap - 0.01) < 1e-6 || fabs(gap - 0.001) < 1e-6);
}

typedef struct series {
    double *numbers;
    size_t stride, count;
    double least, most; /* of those that look like measurements */
    bool has_suspects;
} series;

static series take_series(double *numbers, size_t stride, size_t count, const char *nodata) {
    series all = {numbers, stride, count, INFINITY, -INFINITY, false};
    for (size_t i = 0; i < count; i++) {
        double number = numbers[i * stride];
        if (!(number < all.least || number > all.most))
            continue;
        if (is_placeholder(number) || is_nodata(number, nodata)) {
            all.has_suspects = true;
        } else {
            all.least = fmin(all.least, number);
            all.most = fmax(all.most, number);
        }
    }
    return all;
}

/* 99 and 999 are often real, so they must lie further off than -9999. */
static bool stands_apart(const series *all, double number, bool is_value) {
    double reach = (all->most - all->least) * (is_value && number <= -999 ? 0.1 : 1);
    return all->least <= all->most && (number < all->least - reach || number > all->most + reach);
}

static void check_series(const layout *found, size_t index, series all, bool is_value,
                         table *result, row_list *dropped) {
    size_t first = 0, count = 0;
    for (size_t i = 0; all.has_suspects && i < all.count; i++) {
        double number = all.numbers[i * all.stride];
        if (!stands_apart(&all, number, is_value))
            continue;
        if (!is_nodata(number, found->request->nodata)) {
            first = count ? first : i;
            count += number == all.numbers[first * all.stride];
        } else if (is_placeholder(number)) {
            result->points[2 * i] = result->points[2 * i + 1] = NAN;
            list_row(dropped, result->row_numbers[i]);
        }
    }
    phrase shown = number_text(all.numbers[first * all.stride]);
    if (count)
        warning("%s: %s holds %s in %zu row%s, first in %s %lld, which looks like a mark for "
                "missing data; if so, give --%snodata %s",
                found->name, column_label(found, index).text, shown.text, count, plural(count),
                result->row_word, (long long)result->row_numbers[first],
                found->request->flag_prefix, shown.text);
}

void check_placeholders(const layout *found, const selection *chosen, table *result,
                        row_list *dropped) {
    const char *nodata = found->request->nodata;
    for (size_t axis = 0; axis < 2; axis++) {
        series all = take_series(result->points + axis, 2, result->rows, nodata);
        check_series(found, chosen->columns[axis], all, false, result, dropped);
        meaning sense = coordinate_meaning(result->names[axis], strlen(result->names[axis]));
        if (sense.family == DEGREES && sense.axis == 1 && (all.least < -90 || all.most > 90))
            warning("%s: %s reaches %s, which is no latitude; are the columns swapped?",
                    found->name, column_label(found, chosen->columns[axis]).text,
                    number_text(all.most > 90 ? all.most : all.least).text);
    }
    for (size_t i = 0; i < result->columns; i++)
        check_series(found, chosen->columns[2 + i],
                     take_series(result->values + i, result->columns, result->rows, nodata), true,
                     result, dropped);
}
