#include "input.h"
#include "output.h"
#include "text.h"

#include <string.h>
#include <unistd.h>

static bool put_bytes(void *file, const void *bytes, size_t size) {
    return fwrite(bytes, 1, size, file) == size;
}

static int save(input *data, output *out) {
    tocher_status written =
        tocher_surface_write(&data->call, data->surface, put_bytes, output_stream(out));
    int status = output_check(out);
    return status ? status : library_status(&data->call, written);
}

static int check_target(const char *path) {
    const char *slash = strrchr(path, '/');
    if (strchr(slash ? slash : path, '.') && !has_extension(path, ".tocher"))
        return misuse("fit writes a .tocher file, not %s; grid, contour, mesh and plot write other "
                      "formats",
                      excerpt(path).text);
    if (strcmp(path, "-") == 0 && isatty(STDOUT_FILENO))
        return misuse("a surface is not text; write it to a file or a pipe");
    return DONE;
}

static int run(const arguments *given) {
    int status = check_target(flag_text(given, "output"));
    if (status)
        return status;
    input data = {0};
    output out;
    status = output_open(&out, flag_text(given, "output"));
    if (!status)
        status = input_open(given, &data);
    if (!status && data.crs && !tocher_surface_label(data.surface, "crs"))
        status = misuse("--crs cannot be added to a saved surface; give it with the points");
    if (!status)
        status = save(&data, &out);
    input_close(&data);
    return output_close(&out, status);
}

static const flag flags[] = {
    {.name = "output",
     .alias = "o",
     .value = "FILE",
     .help = "a .tocher file, or - for standard output",
     .required = true},
    {0},
};

const verb fit_verb = {
    .name = "fit",
    .summary = "fit once and save the surface",
    .usage = "INPUT -o SURFACE.tocher [flags]",
    .description = "Saves the fitted surface with the names of its columns and its coordinate "
                   "system. Every verb takes the file as its input, as do tocher.load in Python "
                   "and tocher_surface_load in C, and gets the same bits from it.",
    .examples = "tocher fit rain.csv --min 0 -o rain.tocher\n"
                "tocher grid rain.tocher -o rain.tif\n",
    .flags = flags,
    .takes_input = true,
    .run = run,
};
