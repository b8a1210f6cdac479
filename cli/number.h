/* Doubles to and from decimal text, exactly and whatever the locale. */
#ifndef CLI_NUMBER_H
#define CLI_NUMBER_H

#include "text.h"

enum { NUMBER_SIZE = 32 };

/* Writes the fewest digits that read back to the same double ("18", "0.1", "1e-07", "nan") into
 * text[NUMBER_SIZE], with a final zero byte, and returns the length. */
size_t format_number(char *text, double number);

phrase number_text(double number);
void put_number(FILE *file, double number);
void put_json_number(FILE *file, double number); /* null if it is not finite */

/* Reads the longest number that starts `text`, correctly rounded, and returns its end, or NULL.
 * The exponent may be Fortran's (1.5D+03). `mark` is the decimal mark. Reading stops at the first
 * byte that cannot belong to a number, so one must follow. */
const char *scan_number(const char *text, char mark, double *number);

/* The same, and faster, where all the bytes before `end` may be read. */
const char *scan_number_before(const char *text, const char *end, char mark, double *number);

/* Whether the whole text is a number with a decimal point. It may overflow to infinity. */
bool parse_number(const char *text, double *number);

#endif
