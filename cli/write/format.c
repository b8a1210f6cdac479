#include "write/format.h"

#include "libraries.h"
#include "number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

int choose_format(const arguments *given, const char *const *extensions, size_t *format) {
    const char *path = flag_text(given, "output");
    char choices[128] = "";
    for (*format = 0; path && extensions[*format]; ++*format) {
        if (has_extension(path, extensions[*format]))
            return DONE;
        const char *joint = *format == 0 ? "" : extensions[*format + 1] ? ", " : " or ";
        size_t length = strlen(choices);
        (void)snprintf(choices + length, sizeof choices - length, "%s%s", joint,
                       extensions[*format]);
    }
    *format = 0;
    if (!path || !strcmp(path, "-") || (!strncmp(path, "/dev/", 5) && !strchr(path, '.')))
        return DONE;
    const char *slash = strrchr(path, '/');
    return misuse("cannot tell the format of %s; end its name in %s",
                  excerpt(slash ? slash + 1 : path).text, choices);
}

int choose_column(const arguments *given, const input *data, size_t *column) {
    const char *name = flag_text(given, "value");
    *column = 0;
    if (!name) {
        if (data->columns > 1)
            warning("taking %s, the first of %zu value columns; --value picks another",
                    excerpt(data->names[0]).text, data->columns);
        return DONE;
    }
    suggestion search = {.word = name};
    for (; *column < data->columns; ++*column) {
        if (!strcmp(name, data->names[*column]))
            return DONE;
        consider(&search, data->names[*column]);
    }
    double number;
    if (!parse_number(name, &number) || number != floor(number) || number < 1 ||
        number > (double)data->columns)
        return misuse("--value %s is not among the %zu value column%s that --columns took%s",
                      excerpt(name).text, data->columns, plural(data->columns),
                      did_you_mean(&search, "").text);
    *column = (size_t)number - 1;
    return DONE;
}

int flag_region(const arguments *given, tocher_box *region) {
    double edge[4];
    size_t count = 0;
    int status = flag_numbers(given, "region", "/,", 4, 4, edge, &count);
    if (status || count == 0)
        return status;
    if (!(edge[0] < edge[1] && edge[2] < edge[3]))
        return misuse("--region is west/east/south/north, with west below east and south below "
                      "north, not %s",
                      excerpt(flag_text(given, "region")).text);
    if (fmax(fmax(-edge[0], edge[1]), fmax(-edge[2], edge[3])) > TOCHER_MAX_MAGNITUDE)
        return misuse("--region is past the limit of %g on coordinates", TOCHER_MAX_MAGNITUDE);
    *region = (tocher_box){edge[0], edge[1], edge[2], edge[3]};
    return DONE;
}

int flag_size(const arguments *given, size_t least, size_t most, size_t size[2]) {
    double number[2];
    size_t count = 0;
    int status = flag_numbers(given, "size", "xX,", 1, 2, number, &count);
    for (size_t i = 0; !status && i < count; i++) {
        if (number[i] != floor(number[i]) || number[i] < (double)least || number[i] > (double)most)
            return misuse("--size takes whole numbers from %zu up to the limit of %zu, not %s",
                          least, most, excerpt(flag_text(given, "size")).text);
        size[i] = (size_t)number[i];
    }
    return status;
}

char *crs_code(const char *crs) {
    char *code = NULL;
#ifdef HAVE_GDAL
    OGRSpatialReferenceH system;
    if (strncasecmp(crs, "EPSG:", 5) != 0 && !load_gdal("naming the coordinate system") &&
        !gdal_crs(crs, &system)) {
        const char *authority = GDAL(OSRGetAuthorityName)(system, NULL);
        const char *number = GDAL(OSRGetAuthorityCode)(system, NULL);
        if (authority && number)
            code = new_text("%s:%s", authority, number);
        GDAL(OSRRelease)(system);
    }
#endif
    return code ? code : new_text("%s", crs);
}

int refuse_both(const arguments *given, const char *one, const char *other) {
    if (flag_given(given, one) && flag_given(given, other))
        return misuse("--%s and --%s cannot both be honoured; give one of them", one, other);
    return DONE;
}
