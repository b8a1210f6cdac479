/* The parts of a picture. Positions are in pixels from the top left; the sizes of type and of lines
 * are in points, which grow with the picture. */
#ifndef CLI_DRAW_PAGE_H
#define CLI_DRAW_PAGE_H

#include "draw/picture.h"
#include "draw/ticks.h"
#include "libraries.h"
#include "write/triangles.h"

#ifdef HAVE_CAIRO

#include <cairo.h>
#include <math.h>

#define LABEL_SIZE 8.0
#define NAME_SIZE 9.0
#define TITLE_SIZE 10.5
#define TICK_LENGTH 3.0
#define GAP 2.5
#define INK grey(0.1)

typedef struct rectangle {
    double left, top, width, height;
} rectangle;

typedef struct spot {
    double x, y;
} spot;

typedef struct scene scene;

typedef struct page {
    const picture *wanted;
    triangle_net net;
    cairo_t *pen;
    int width, height;
    double point;        /* pixels to a point */
    rectangle plot, bar; /* the map or the scene, on whole pixels; the colour bar */
    ticks axis[2], bar_axis;
    scene *scene; /* for a 3-D view */
} page;

/* pen.c: text and lines */

cairo_t *new_pen(cairo_surface_t *canvas);
void set_ink(const page *sheet, colour ink, double opacity);
void set_line(const page *sheet, double points);
void stroke_between(const page *sheet, spot a, spot b);
void add_rectangle(const page *sheet, rectangle box);

/* Text to be set with the given share of its width and of its height before `at`. */
typedef struct caption {
    const char *text;
    double size;
    spot at, share;
    double angle; /* clockwise, in radians */
    double room;  /* longer text is cut short; 0 for no limit */
} caption;

double text_width(const page *sheet, const char *text, double size);
double widest_label(const page *sheet, const ticks *axis);
void put_caption(const page *sheet, caption words);

/* An image of clear pixels, or NULL after saying why. */
cairo_surface_t *new_image(int width, int height);
uint32_t *image_pixels(cairo_surface_t *image);

/* Paints it over the plot and destroys it. */
void lay_image(const page *sheet, cairo_surface_t *image);

/* frame.c: where things go, and what surrounds the plot */

int arrange_page(page *sheet);
void draw_frame(const page *sheet);
void draw_bar_and_title(const page *sheet);

/* map.c: the flat kinds */

spot map_spot(const page *sheet, const double position[2]);
int draw_map(const page *sheet);

/* Shades a colour. `light` is 1 on level ground and 0 in full shadow. */
colour lit_colour(colour base, double light);

/* marks.c: lines and dots over a map or a scene */

/* Lays down the outline as a path. */
void add_outline(const page *sheet);
int draw_marks(page *sheet);

/* Extends the path. A map can be zoomed far past the range of Cairo's coordinates, so what lies
 * well outside the plot is pressed against a box round it. */
void line_within(const page *sheet, spot from, spot to);
void move_within(const page *sheet, spot to);

/* contours.c */

int draw_contours(const page *sheet);

/* scene.c and box.c: the 3-D view */

/* Parallel projection of the box that holds the surface, whose longer side on the ground is 1. */
struct scene {
    double low[3], size[3], side[3]; /* the box in the data's units; its sides in its own */
    double right[3], up[3], near[3]; /* unit vectors */
    double least[2], span[2];        /* of the box's image, rightwards and upwards */
    double *depth;                   /* of the surface, [height][width]; greater is nearer */
    int width, height, samples;      /* the samples along a pixel's side */
};

scene make_scene(const picture *wanted);

/* Also gives the depth, unless that is NULL. */
spot scene_spot(const page *sheet, const double position[3], double *depth);
bool scene_shows(const page *sheet, const double position[3]);
int draw_surface(const page *sheet);
void draw_box(const page *sheet);

/* The room that the box's labels need beside it and below it. */
spot box_margins(const page *sheet);

#endif

#endif
