#include "write/levels.h"

#include "facts.h"
#include "number.h"
#include "write/format.h"

#include <math.h>
#include <stdlib.h>

enum { USUAL_COUNT = 10 };

double multiple_of(double step, double count) {
    char text[NUMBER_SIZE];
    double exact = step * count + 0.0, tidy; /* adding 0 drops the sign of a zero */
    (void)snprintf(text, sizeof text, "%.15g", exact);
    return parse_number(text, &tidy) && fabs(tidy - exact) < 1e-3 * step ? tidy : exact;
}

double round_number(double positive) {
    double power = pow(10, floor(log10(positive))), lead = positive / power;
    return multiple_of(power, lead < sqrt(2) ? 1 : lead < sqrt(10) ? 2 : lead < sqrt(50) ? 5 : 10);
}

static int by_size(const void *a, const void *b) {
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

void sort_numbers(double *numbers, size_t count) {
    qsort(numbers, count, sizeof *numbers, by_size);
}

static void drop_repeats(level_list *levels) {
    size_t kept = 0;
    for (size_t i = 0; i < levels->count; i++)
        if (kept == 0 || levels->level[i] != levels->level[kept - 1])
            levels->level[kept++] = levels->level[i];
    levels->count = kept;
}

int levels_from_flags(const arguments *given, level_list *levels) {
    *levels = (level_list){.level = allocate(MOST_LEVELS, sizeof(double))};
    int status = refuse_both(given, "levels", "interval");
    if (status || (status = flag_positive(given, "interval", &levels->interval)) != DONE ||
        (status = flag_numbers(given, "levels", ",", 1, MOST_LEVELS, levels->level,
                               &levels->count)) != DONE)
        return status;
    sort_numbers(levels->level, levels->count);
    drop_repeats(levels);
    return DONE;
}

int levels_settle(level_list *levels, const input *data, size_t column) {
    if (levels->count > 0)
        return DONE;
    tocher_call call = data->call;
    facts found;
    int status = gather_facts(&call, data->surface, column,
                              (unsigned)TOCHER_BASICS | (unsigned)TOCHER_RANGE, &found);
    double low = fact_number(&found, "range_min"), high = fact_number(&found, "range_max");
    double least = fact_number(&found, "data_min"), greatest = fact_number(&found, "data_max");
    double span = greatest - least;
    facts_free(&found);
    if (status || !(high - low > 1e-14 * fmax(-low, high)))
        return status;
    bool chosen = levels->interval == 0;
    if (chosen) {
        /* A spike between two close points should not decide the levels of the whole map. */
        span = span > 0 ? span : high - low;
        levels->interval = round_number(span / USUAL_COUNT);
        low = fmax(low, least - 2 * span);
        high = fmin(high, greatest + 2 * span);
    }
    double first = ceil(low / levels->interval - 1e-9);
    double count = floor(high / levels->interval + 1e-9) - first + 1;
    if (!(count <= MOST_LEVELS))
        return misuse("an interval of %g from %g to %g is past the limit of %d levels",
                      levels->interval, low, high, MOST_LEVELS);
    for (int i = 0; i < count; i++) {
        double level = multiple_of(levels->interval, first + i);
        /* At the data's least or greatest value, a line only joins up the dry stations. */
        if (!chosen || (level != least && level != greatest))
            levels->level[levels->count++] = level;
    }
    drop_repeats(levels);
    return DONE;
}
