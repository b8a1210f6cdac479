/* Reading follows Lemire, "Number parsing at a gigabyte per second" (2021), and writing Giulietti,
 * "The Schubfach way to render doubles" (2020). Both multiply by a 128-bit power of ten. */
#include "number.h"

#include <math.h>

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

__extension__ typedef unsigned __int128 uint128;

enum { LEAST_POWER = -325, GREATEST_POWER = 325, LIMBS = 16, MOST_DIGITS = 19 };

/* The leading 128 bits of each power of ten, rounded down. */
static uint128 powers[GREATEST_POWER - LEAST_POWER + 1];

static uint128 leading_bits(const uint64_t *limbs) {
    int top = LIMBS - 1;
    while (limbs[top] == 0)
        top--;
    int shift = __builtin_clzll(limbs[top]);
    uint128 bits = ((uint128)limbs[top] << 64 | limbs[top - 1]) << shift;
    return shift ? bits | limbs[top - 2] >> (64 - shift) : bits;
}

/* A power of ten has the same leading bits as that power of five. */
__attribute__((constructor)) static void fill_powers(void) {
    uint64_t rising[LIMBS] = {[2] = 1}, falling[LIMBS] = {[LIMBS - 1] = UINT64_C(1) << 63};
    for (int k = 0; k <= GREATEST_POWER; k++) {
        powers[k - LEAST_POWER] = leading_bits(rising);
        powers[-k - LEAST_POWER] = leading_bits(falling);
        uint128 product = 0, rest = 0;
        for (int i = 0, j = LIMBS - 1; i < LIMBS; i++, j--) {
            product = (uint128)rising[i] * 5 + (product >> 64);
            rising[i] = (uint64_t)product;
            rest = rest << 64 | falling[j];
            falling[j] = (uint64_t)(rest / 5);
            rest %= 5;
        }
    }
}

static uint128 power_of_ten(int k) { return powers[k - LEAST_POWER]; }

static int floor_log2_of_power(int k) { return (k * 1741647) >> 19; }

/* The upper 128 of the product's 192 bits. */
static uint128 multiply(uint128 power, uint64_t factor) {
    return (power >> 64) * factor + ((uint128)(uint64_t)power * factor >> 64);
}

/* ---- Writing -------------------------------------------------------------------------------- */

static uint64_t round_to_odd(uint128 power, uint64_t factor) {
    uint128 product = multiply(power, factor);
    return (uint64_t)(product >> 64) | ((uint64_t)product > 1);
}

/* The shortest digits such that digits * 10^exponent rounds to the positive, finite number. */
static uint64_t shortest_digits(double number, int *exponent) {
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    uint64_t fraction = bits & ((UINT64_C(1) << 52) - 1);
    int biased = (int)(bits >> 52);
    uint64_t c = biased ? fraction | UINT64_C(1) << 52 : fraction;
    int q = (biased ? biased : 1) - 1075;
    bool narrow_below = fraction == 0 && biased > 1;
    int k = (q * 1262611 - (narrow_below ? 524031 : 0)) >> 22;
    int shift = q + floor_log2_of_power(-k) + 1;
    uint128 power = power_of_ten(-k) + (k > 0 || k < -55); /* rounded up, unless exact */
    uint64_t low = round_to_odd(power, (4 * c - 2 + narrow_below) << shift) + (c & 1);
    uint64_t middle = round_to_odd(power, 4 * c << shift);
    uint64_t high = round_to_odd(power, (4 * c + 2) << shift) - (c & 1);

    uint64_t digits = middle / 4, tens = digits / 10;
    *exponent = k;
    if (digits >= 10 && (low <= 40 * tens) != (40 * tens + 40 <= high))
        return 10 * (tens + (low > 40 * tens));
    if ((low <= 4 * digits) != (4 * digits + 4 <= high))
        return digits + (low > 4 * digits);
    return digits + (middle + (digits & 1) > 4 * digits + 2);
}

static char *put_positive(char *out, double number) {
    int exponent, count = 0;
    uint64_t digits = shortest_digits(number, &exponent);
    for (; digits % 10 == 0; digits /= 10)
        exponent++;
    char backwards[MOST_DIGITS + 1];
    for (; digits; digits /= 10)
        backwards[count++] = (char)('0' + digits % 10);
    int leading = exponent + count - 1;
    bool scientific = leading < -4 || leading > 15;
    int first = scientific ? 0 : leading, last = first - count + 1;
    for (int place = first > 0 ? first : 0; place >= last || place >= 0; place--) {
        if (place == -1)
            *out++ = '.';
        *out++ = (char)(place > first || place < last ? '0' : backwards[place - last]);
    }
    return scientific ? out + snprintf(out, 6, "e%+03d", leading % 1000) : out;
}

size_t format_number(char *text, double number) {
    char *out = text;
    if (signbit(number) && !isnan(number))
        *out++ = '-';
    if (isfinite(number) && number != 0)
        out = put_positive(out, fabs(number));
    else
        out = stpcpy(out, isnan(number) ? "nan" : isinf(number) ? "inf" : "0");
    *out = '\0';
    return (size_t)(out - text);
}

phrase number_text(double number) {
    phrase result;
    format_number(result.text, number);
    return result;
}

void put_number(FILE *file, double number) { (void)fputs(number_text(number).text, file); }

void put_json_number(FILE *file, double number) {
    (void)fputs(isfinite(number) ? number_text(number).text : "null", file);
}

/* ---- Reading -------------------------------------------------------------------------------- */

enum { EXACT_DIGITS = 15 };
static const double exact_powers[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                      1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};

static bool is_digit(char c) { return c >= '0' && c <= '9'; }

/* Rounds digits * 10^exponent, unless it is too near a tie or the ends of the range to tell. */
static bool round_quickly(uint64_t digits, long exponent, double *number) {
    if (digits == 0) {
        *number = 0;
        return true;
    }
    if (exponent < -300 || exponent > 280)
        return false;
    int zeros = __builtin_clzll(digits);
    uint128 product = multiply(power_of_ten((int)exponent), digits << zeros);
    uint64_t high = (uint64_t)(product >> 64);
    int spare = 10 + (int)(high >> 63);
    uint64_t half = UINT64_C(1) << (spare - 1);
    if (half - (high & (2 * half - 1)) <= 1 && (uint64_t)product + 2 <= 2)
        return false; /* the product is short by less than 2 */
    int binary = floor_log2_of_power((int)exponent) + 1 - zeros + spare;
    uint64_t bits = ((uint64_t)(binary + 1074) << 52) + (((high >> (spare - 1)) + 1) >> 1);
    memcpy(number, &bits, sizeof bits);
    return true;
}

/* Hands strtod whole digits and an exponent, which no locale alters. No tie has over 768 digits,
 * so all that matters of those after them is whether any is not zero. */
__attribute__((noinline)) static double round_slowly(const char *digit, const char *end,
                                                     long exponent) {
    enum { KEPT = 800 };
    char plain[KEPT + NUMBER_SIZE] = "0";
    size_t used = 1;
    for (; digit < end; digit++) {
        if (!is_digit(*digit) || (used == 1 && *digit == '0'))
            continue;
        if (used < KEPT) {
            plain[used++] = *digit;
        } else {
            exponent++;
            if (*digit != '0')
                plain[KEPT - 1] = '1';
        }
    }
    (void)snprintf(plain + used, NUMBER_SIZE, "e%ld", exponent);
    return strtod(plain, NULL);
}

static const char *scan_exponent(const char *text, long *exponent) {
    if ((*text | ' ') != 'e' && (*text | ' ') != 'd')
        return text;
    const char *c = text + 1 + (text[1] == '-' || text[1] == '+');
    if (!is_digit(*c))
        return text;
    long written = 0;
    for (; is_digit(*c); c++)
        if (written < 100000000)
            written = 10 * written + (*c - '0');
    *exponent += text[1] == '-' ? -written : written;
    return c;
}

/* Joins neighbouring digits, then pairs, then fours, within one word. */
static bool take_eight_digits(const char *text, uint64_t *digits) {
    uint64_t bytes;
    memcpy(&bytes, text, sizeof bytes);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    bytes = __builtin_bswap64(bytes);
#endif
    uint64_t ones = bytes - 0x3030303030303030U;
    if ((ones | (bytes + 0x4646464646464646U)) & 0x8080808080808080U)
        return false;
    uint64_t pairs = (10 * ones + (ones >> 8)) & 0x00ff00ff00ff00ffU;
    uint64_t fours = (100 * pairs + (pairs >> 16)) & 0x0000ffff0000ffffU;
    *digits = 100000000 * *digits + (uint32_t)(10000 * fours + (fours >> 32));
    return true;
}

const char *scan_number(const char *text, char mark, double *number) {
    return scan_number_before(text, text, mark, number);
}

const char *scan_number_before(const char *text, const char *end, char mark, double *number) {
    const char *start = text + (*text == '-' || *text == '+'), *c = start;
    uint64_t digits = 0; /* wraps round past MOST_DIGITS, and is then not used */
    for (; is_digit(*c); c++)
        digits = 10 * digits + (uint64_t)(*c - '0');
    long count = c - start, exponent = 0;
    if (*c == mark) {
        const char *fraction = ++c;
        while (end - c >= 8 && take_eight_digits(c, &digits))
            c += 8;
        for (; is_digit(*c); c++)
            digits = 10 * digits + (uint64_t)(*c - '0');
        exponent = fraction - c;
        count -= exponent;
    }
    if (count == 0)
        return NULL;
    for (const char *zero = start; count > MOST_DIGITS && (*zero == '0' || *zero == mark); zero++)
        count -= *zero == '0';
    const char *rest = scan_exponent(c, &exponent);
    double size;
    if (count <= EXACT_DIGITS && exponent <= 0 && exponent >= -EXACT_DIGITS)
        size = (double)(int64_t)digits / exact_powers[-exponent]; /* both exact, so one rounding */
    else if (count > MOST_DIGITS || !round_quickly(digits, exponent, &size))
        size = round_slowly(start, c, exponent);
    *number = *text == '-' ? -size : size;
    return rest;
}

bool parse_number(const char *text, double *number) {
    const char *end = scan_number(text, '.', number);
    return end && *end == '\0';
}
