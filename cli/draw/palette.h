/* Colour maps. */
#ifndef CLI_DRAW_PALETTE_H
#define CLI_DRAW_PALETTE_H

#include <stddef.h>
#include <stdint.h>

enum { PALETTE_STOPS = 33 };

/* sRGB, from 0 to 1. */
typedef struct colour {
    double red, green, blue;
} colour;

typedef struct palette {
    const char *name;
    uint32_t stop[PALETTE_STOPS]; /* 0xRRGGBB, evenly spaced */
} palette;

enum { VIRIDIS, MAGMA, RAIN, COOLWARM, TWILIGHT, GREY, PALETTE_COUNT };
extern const palette palettes[PALETTE_COUNT];

/* `share` is held to 0 ... 1. */
colour palette_colour(const palette *colours, double share);

static inline colour grey(double level) { return (colour){level, level, level}; }

static inline colour blend(colour a, colour b, double share) {
    return (colour){a.red + share * (b.red - a.red), a.green + share * (b.green - a.green),
                    a.blue + share * (b.blue - a.blue)};
}

/* An opaque pixel, as Cairo stores it. */
uint32_t pixel_of(colour c);

#endif
