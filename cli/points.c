#include "points.h"

#include "read/crs.h"
#include "read/layer.h"
#include "text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static phrase prefixed(const char *prefix, const char *name) {
    phrase result;
    (void)snprintf(result.text, sizeof result.text, "%s%s", prefix, name);
    return result;
}

/* The character of `meanings` at the position of the flag's word, or 0 if it was not given. */
static char chosen_meaning(const arguments *given, phrase name, const char *meanings) {
    return (char)(flag_given(given, name.text) ? meanings[flag_choice(given, name.text)] : 0);
}

static int take_flags(const arguments *given, const char *prefix, point_file *file) {
    static const char headers[] = {HAS_HEADER, NO_HEADER};
    table_request *request = &file->request;
    *request = (table_request){
        .flag_prefix = prefix,
        .columns = flag_text(given, prefixed(prefix, "columns").text),
        .nodata = flag_text(given, prefixed(prefix, "nodata").text),
        .encoding = flag_text(given, prefixed(prefix, "encoding").text),
        .separator = chosen_meaning(given, prefixed(prefix, "separator"), ",;\t |"),
        .decimal = chosen_meaning(given, prefixed(prefix, "decimal"), ".,"),
        .header = (header_choice)chosen_meaning(given, prefixed(prefix, "header"), headers),
    };
    file->layer = flag_text(given, prefixed(prefix, "layer").text);
    file->crs = flag_text(given, prefixed(prefix, "crs").text);
    size_t threads = 0;
    int status = flag_count(given, "threads", 0, TOCHER_MAX_THREADS, &threads);
    request->threads = (int)threads;
    if (!status)
        status =
            flag_count(given, prefixed(prefix, "skip").text, 0, TOCHER_MAX_ROWS, &request->skip);
    return status || !file->crs ? status : check_crs(file->crs);
}

int points_open(const arguments *given, const char *prefix, const char *path, point_file *file) {
    bool standard = strcmp(path, "-") == 0;
    *file = (point_file){.path = path, .name = standard ? "standard input" : path};
    int status = take_flags(given, prefix, file);
    if (status)
        return status;
    struct stat entry;
    file->is_folder = !standard && stat(path, &entry) == 0 && S_ISDIR(entry.st_mode);
    if (file->is_folder)
        return DONE;
    int descriptor = standard ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return fail("cannot read %.300s: %s", file->name, strerror(errno));
    status = source_open(&file->in, descriptor, file->name);
    file->in.plain_file &= !standard;
    return status;
}

static bool starts_with(const source *in, size_t offset, const char *text) {
    return in->size >= offset + strlen(text) && !memcmp(in->window + offset, text, strlen(text));
}

/* The name counts too, so that a damaged surface is not blamed for being a poor table. */
bool holds_surface(const point_file *file) {
    return !file->is_folder &&
           (starts_with(&file->in, 0, "\x89TOCHER") || has_extension(file->path, ".tocher"));
}

static bool needs_gdal(const point_file *file) {
    static const char *const starts[] = {"{",    "\x1e{",   "<?xml", "<kml",
                                         "<gpx", "<OGRVRT", "PK\3\4"};
    /* Plain tables go by some of these extensions too, hence the text that must open each. */
    static const char *const formats[][2] = {
        {".gmt", "# @VGMT"}, {".mif", "Version"}, {".tab", "!table"}, {".dxf", ""}};
    const source *in = &file->in;
    if (file->is_folder || (!file->request.encoding && source_is_binary(in)))
        return true;
    size_t offset = starts_with(in, 0, "\xef\xbb\xbf") ? 3 : 0;
    while (offset < in->size && in->window[offset] && strchr(" \t\r\n", in->window[offset]))
        offset++;
    for (size_t i = 0; i < sizeof starts / sizeof *starts; i++)
        if (starts_with(in, offset, starts[i]))
            return true;
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++)
        if (has_extension(file->path, formats[i][0]) && starts_with(in, offset, formats[i][1]))
            return true;
    return false;
}

int points_read(point_file *file, table *result) {
    *result = (table){0};
    const char *prefix = file->request.flag_prefix;
    int status;
    if (holds_surface(file))
        return misuse("%.300s is a saved surface, where a table of points is needed", file->name);
    if (needs_gdal(file))
        status = read_layer(file->path, file->name, file->is_folder ? NULL : &file->in, file->layer,
                            &file->request, result);
    else if (file->layer)
        status = misuse("%.300s is text, so it has no layer for --%slayer", file->name, prefix);
    else
        status = read_table(&file->in, &file->request, result);
    if (status || !file->crs)
        return status;
    if (result->crs && !same_crs(result->crs, file->crs))
        warning("%s is marked as %s, which --%scrs overrides without moving the points", file->name,
                crs_name(result->crs).text, prefix);
    free(result->crs);
    result->crs = new_text("%s", file->crs);
    return DONE;
}

void points_close(point_file *file) { source_close(&file->in); }
