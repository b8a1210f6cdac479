/* What the verbs that write files share: the choice of a format, a column and a region. */
#ifndef CLI_WRITE_FORMAT_H
#define CLI_WRITE_FORMAT_H

#include "input.h"

/* The position in `extensions`, a NULL-ended list, of that of --output. Standard output and other
 * devices, which have none, take the first. */
int choose_format(const arguments *given, const char *const *extensions, size_t *format);

/* The value column that --value names, by name or by number from 1; or the first, with a warning.
 */
int choose_column(const arguments *given, const input *data, size_t *column);

#define VALUE_FLAG                                                                                 \
    {.name = "value", .value = "COLUMN", .help = "which of several value columns (the first)"}

/* Leaves the box alone if --region was not given. */
int flag_region(const arguments *given, tocher_box *region);

/* "N" or "WxH", whole numbers from `least` to `most`. What was not given is left alone. */
int flag_size(const arguments *given, size_t least, size_t most, size_t size[2]);

/* "EPSG:32613" if the system has such a code, or else the text itself; in new memory. */
char *crs_code(const char *crs);

/* Refuses two flags together. */
int refuse_both(const arguments *given, const char *one, const char *other);

#endif
