#include "draw/picture.h"
#include "libraries.h"
#include "text.h"
#include "write/format.h"

#include <math.h>
#include <stdlib.h>

static const char *const extensions[] = {[PNG] = ".png", [SVG] = ".svg", [PDF] = ".pdf", NULL};

static const char *colours_choice(size_t index) {
    return index < PALETTE_COUNT ? palettes[index].name : index == PALETTE_COUNT ? "none" : NULL;
}

#define KIND(kind) (1U << (unsigned)(kind))

/* Refuses a flag that the kind of picture would ignore. */
static int check_kind(const arguments *given, picture_kind kind) {
    static const struct {
        const char *name, *example;
        unsigned kinds;
    } uses[] = {{"field", "map", ~KIND(ISOPHOTES)},
                {"colours", "map", ~KIND(ISOPHOTES)},
                {"range", "map", ~KIND(ISOPHOTES)},
                {"exaggeration", "shaded", ~(KIND(MAP) | KIND(MESH))},
                {"view", "3d", KIND(VIEW_3D)}};
    for (size_t i = 0; i < sizeof uses / sizeof *uses; i++)
        if (flag_given(given, uses[i].name) && !(uses[i].kinds & KIND(kind)))
            return misuse("--%s does not apply to this kind of picture; it does to --kind %s",
                          uses[i].name, uses[i].example);
    return DONE;
}

static int read_colours(const arguments *given, picture *wanted) {
    tocher_field field = (tocher_field)flag_choice(given, "field");
    if (wanted->kind == CURVATURE && !flag_given(given, "field"))
        field = TOCHER_GAUSSIAN_CURVATURE;
    if (wanted->kind == CURVATURE && field < TOCHER_GAUSSIAN_CURVATURE)
        return misuse("--kind curvature shows gaussian-curvature or mean-curvature; --kind map "
                      "shows any field");
    if (wanted->kind == CURVATURE && field == TOCHER_MEAN_CURVATURE &&
        flag_given(given, "exaggeration"))
        return misuse("--exaggeration applies to gaussian-curvature, not to mean-curvature");
    size_t choice = flag_given(given, "colours")                     ? flag_choice(given, "colours")
                    : field == TOCHER_VALUE || field == TOCHER_SLOPE ? VIRIDIS
                    : field == TOCHER_ASPECT                         ? TWILIGHT
                                                                     : COOLWARM;
    if (choice == PALETTE_COUNT &&
        (flag_given(given, "range") || flag_given(given, "field") || wanted->kind == CURVATURE))
        return misuse("--colours none leaves no way to show a field or its range");
    wanted->field = field;
    wanted->colours =
        choice == PALETTE_COUNT || wanted->kind == ISOPHOTES ? NULL : &palettes[choice];
    size_t count = 0;
    const double *range = wanted->range;
    int status = flag_numbers(given, "range", ",/", 2, 2, wanted->range, &count);
    double size = fmax(-range[0], range[1]);
    if (!status && count > 0 && !(range[1] - range[0] > fmax(1e-14 * size, 1e-300) && size < 1e300))
        return misuse("--range takes a lower number and then a higher one, not %s",
                      excerpt(flag_text(given, "range")).text);
    return status;
}

static int read_flags(const arguments *given, picture *wanted) {
    size_t format, count;
    int status = choose_format(given, extensions, &format);
    wanted->format = (picture_format)format;
    if (status || (status = check_kind(given, wanted->kind)) != DONE ||
        (status = read_colours(given, wanted)) != DONE ||
        (status = flag_size(given, LEAST_PICTURE_SIDE, MOST_PICTURE_SIDE, wanted->size)) != DONE ||
        (status = flag_region(given, &wanted->region)) != DONE ||
        (status = levels_from_flags(given, &wanted->levels)) != DONE ||
        (status = flag_positive(given, "exaggeration", &wanted->exaggeration)) != DONE ||
        (status = flag_numbers(given, "view", ",/", 2, 2, wanted->view, &count)) != DONE)
        return status;
    if (wanted->view[1] < 0 || wanted->view[1] > 90)
        return misuse("--view takes a bearing and a height of 0 to 90 degrees, not %s",
                      excerpt(flag_text(given, "view")).text);
    return DONE;
}

static int draw(const arguments *given, picture *wanted) {
    input data = {0};
    output out;
    wanted->data = &data;
    int status = output_open(&out, flag_text(given, "output"));
    if (!status && !(status = input_open(given, &data)) &&
        !(status = choose_column(given, &data, &wanted->column)) && wanted->contours)
        status = levels_settle(&wanted->levels, &data, wanted->column);
    if (!status)
        status = survey_surface(wanted);
#ifdef HAVE_CAIRO
    if (!status)
        status = draw_picture(wanted, &out);
#endif
    input_close(&data);
    wanted->data = NULL;
    return output_close(&out, status);
}

static int run(const arguments *given) {
    picture wanted = {.kind = (picture_kind)flag_choice(given, "kind"),
                      .title = flag_text(given, "title"),
                      .stations = flag_given(given, "stations"),
                      .contours = flag_given(given, "contours") || flag_given(given, "levels") ||
                                  flag_given(given, "interval"),
                      .size = {USUAL_PICTURE_SIDE},
                      .view = {210, 30}};
    int status = read_flags(given, &wanted);
    if (!status && !(status = load_cairo("drawing a picture")))
        status = draw(given, &wanted);
    free(wanted.levels.level);
    return status;
}

static const flag flags[] = {
    {.name = "output",
     .alias = "o",
     .value = "FILE",
     .help = "a .png, .svg or .pdf file",
     .required = true},
    {.name = "kind", .value = "map|shaded|isophotes|curvature|mesh|3d", .help = "what to draw"},
    {.name = "field", .value = "NAME", .help = "what the colours show", .choice = field_choice},
    {.name = "stations", .alias = "points", .help = "mark the measured points"},
    {.name = "contours", .help = "draw contour lines, at about ten round levels"},
    {.name = "interval", .value = "D", .help = "draw them at every multiple of D"},
    {.name = "levels", .value = "A,B,...", .help = "draw them at these levels"},
    {.name = "title", .value = "TEXT", .help = "a line above the plot"},
    {.name = "size",
     .value = "WxH",
     .help = "in pixels, of which SVG and PDF take 300 to the inch; a single number is the longer "
             "side (1800)"},
    {.name = "region", .value = "W/E/S/N", .help = "the part to show (all the points)"},
    {.name = "range", .value = "LOW,HIGH", .help = "the values at the ends of the colour bar"},
    {.name = "colours",
     .alias = "colors",
     .value = "NAME",
     .help = "the colour map (one that suits the field)",
     .choice = colours_choice},
    {.name = "exaggeration",
     .value = "K",
     .help = "multiply the values by K for shading, isophotes, curvature and 3d; 1 is true to "
             "scale (one that "
             "shows the relief)"},
    {.name = "view",
     .value = "BEARING,HEIGHT",
     .help = "where a 3d picture is seen from, in degrees (210,30)"},
    VALUE_FLAG,
    {0},
};

const verb plot_verb = {
    .name = "plot",
    .summary = "draw the surface",
    .usage = "INPUT -o PICTURE [flags]",
    .description =
        "map colours the values. shaded lights them from the north-west. isophotes draws bands of "
        "equal brightness, which kink where the curvature jumps. curvature colours the Gaussian "
        "curvature. mesh shows the triangles. 3d shows the surface in a box.\n"
        "Every pixel comes from the surface and its exact derivatives. The limit is 10,000 pixels "
        "on a side.",
    .examples = "tocher plot rain.csv --min 0 --stations --contours -o rain.png\n"
                "tocher plot heights.csv --kind isophotes --scheme fang-5 -o fair.pdf\n"
                "tocher plot heights.csv --kind 3d --view 150,35 -o heights.png\n",
    .flags = flags,
    .takes_input = true,
    .run = run,
};
