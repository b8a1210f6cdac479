#include "draw/ticks.h"

#include "number.h"
#include "write/levels.h"

#include <math.h>
#include <string.h>

enum { MOST_DIGITS = 9 };

static phrase with_minus(const char *number) {
    phrase result;
    bool negative = *number == '-';
    (void)snprintf(result.text, sizeof result.text, "%s%.50s", negative ? "\u2212" : "",
                   number + negative);
    return result;
}

static phrase superscript(int number) {
    static const char *const digits[] = {"\u2070", "\u00b9", "\u00b2", "\u00b3", "\u2074",
                                         "\u2075", "\u2076", "\u2077", "\u2078", "\u2079"};
    char plain[16];
    phrase result = {""};
    char *end = result.text;
    (void)snprintf(plain, sizeof plain, "%d", number);
    for (const char *c = plain; *c; c++)
        end = stpcpy(end, *c == '-' ? "\u207b" : digits[*c - '0']);
    return result;
}

static int decade(double positive) { return (int)floor(log10(positive) + 1e-9); }

phrase number_label(double number) {
    int power = number == 0 ? 0 : decade(fabs(number));
    phrase plain = with_minus(number_text(number).text), scaled;
    char lead[NUMBER_SIZE];
    (void)snprintf(lead, sizeof lead, "%.15g", number / pow(10, fmax(power, -300)));
    (void)snprintf(scaled.text, sizeof scaled.text, "%.30s\u00d710%.20s", with_minus(lead).text,
                   superscript((int)fmax(power, -300)).text);
    return power < -4 || power > 15 || (power > 5 && strlen(lead) < 5) ? scaled : plain;
}

static void write_title(ticks *axis, const char *name, double offset, int power) {
    phrase shift = {""}, factor = {""};
    if (offset != 0)
        (void)snprintf(shift.text, sizeof shift.text, " %s %.40s", offset > 0 ? "\u2212" : "+",
                       number_text(fabs(offset)).text);
    if (power != 0)
        (void)snprintf(factor.text, sizeof factor.text, "  (\u00d7 10%.20s)",
                       superscript(power).text);
    char shown[128];
    size_t taken = escape_controls(shown, sizeof shown, name, strlen(name));
    (void)snprintf(axis->title, sizeof axis->title, "%s%s%s%s", shown, name[taken] ? "\u2026" : "",
                   shift.text, factor.text);
}

ticks ticks_every(double step, double low, double high, const char *name) {
    ticks axis = {0};
    double first = ceil(low / step - 1e-6), last = floor(high / step + 1e-6), skipped = 0;
    double size = fmax(-low, high);
    if (decade(size) - decade(step) >= MOST_DIGITS) {
        double coarse = pow(10, decade(high - low) + 1);
        skipped = round(round(low / coarse) * coarse / step);
        size = step * fmax(fmax(skipped - first, last - skipped), 1);
    }
    int power = size < 2e-3 || (size >= 1e5 && decade(step) >= 6) ? decade(size) : 0;
    int decimals = power > decade(step) ? power - decade(step) : 0;
    for (; axis.count < MOST_TICKS && first + axis.count <= last; axis.count++) {
        char text[48];
        axis.value[axis.count] = multiple_of(step, first + axis.count);
        (void)snprintf(text, sizeof text, "%.*f", decimals,
                       (first - skipped + axis.count) * (step / pow(10, power)) + 0.0);
        axis.label[axis.count] = with_minus(text);
    }
    write_title(&axis, name, multiple_of(step, skipped), power);
    return axis;
}

ticks make_ticks(double low, double high, double wanted, const char *name) {
    double step = round_number((high - low) / fmin(fmax(wanted, 2), 10));
    if (floor(high / step) - ceil(low / step) < 1)
        step = round_number(step / 2.1);
    return ticks_every(step, low, high, name);
}
