/* What a picture is to show, and the calls that `tocher plot` makes. */
#ifndef CLI_DRAW_PICTURE_H
#define CLI_DRAW_PICTURE_H

#include "draw/palette.h"
#include "output.h"
#include "write/levels.h"

typedef enum picture_kind { MAP, SHADED, ISOPHOTES, CURVATURE, MESH, VIEW_3D } picture_kind;
typedef enum picture_format { PNG, SVG, PDF } picture_format;

enum { LEAST_PICTURE_SIDE = 100, USUAL_PICTURE_SIDE = 1800, MOST_PICTURE_SIDE = 10000 };

typedef struct picture {
    const input *data;
    size_t column;
    picture_kind kind;
    picture_format format;
    tocher_field field;     /* that gives the colours */
    const palette *colours; /* NULL for none */
    const char *title;      /* NULL for none */
    bool stations, contours;
    level_list levels;
    size_t size[2];    /* in pixels. If the second is 0, the first is that of the longer side */
    double view[2];    /* the compass bearing of the eye and its height, in degrees */
    tocher_box region; /* these three are all zeros until given, or chosen by survey_surface */
    double range[2];   /* of the colours */
    double exaggeration;

    /* Set by survey_surface. */
    bool beyond[2];   /* there are values below the range; above it */
    double height[2]; /* the least and greatest value in the region */
    double shape;     /* the map's height over its width */
    double stretch;   /* the y units to a pixel over the x units: 1 for a true aspect */
    bool everywhere;  /* the surface goes on beyond its outline */
} picture;

/* Looks the surface over, to settle what the flags left open. */
int survey_surface(picture *wanted);

/* Fills values[y_count][x_count] with a field of the picture's column. */
int sample_grid(const picture *wanted, const double *x, size_t x_count, const double *y,
                size_t y_count, tocher_field field, double *values);

/* The same for the field that gives the colours. */
int sample_field(const picture *wanted, const double *x, size_t x_count, const double *y,
                 size_t y_count, double *values);

/* The colours show the curvature of the values times this. */
static inline double curvature_factor(const picture *wanted) {
    return wanted->kind == CURVATURE && wanted->exaggeration > 0 ? wanted->exaggeration : 1;
}

/* The colour of a value of the picture's field. */
colour colour_of(const picture *wanted, double value);

/* The unit normal from the slopes, as the picture exaggerates them. */
void picture_normal(const picture *wanted, double dx, double dy, double normal[3]);

#ifdef HAVE_CAIRO
int draw_picture(const picture *wanted, output *out); /* needs load_cairo first */
#endif

#endif
