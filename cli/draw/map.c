/* The pixels of the flat kinds, each from the surface at its own centre. */
#include "draw/page.h"

#ifdef HAVE_CAIRO

#include <stdlib.h>

enum { STRIP_ROWS = 128 };

#define BAND_DEGREES 4.0

/* The sun is in the north-west, 45 degrees up. */
static const double sun[3] = {-0.5, 0.5, M_SQRT1_2};

spot map_spot(const page *sheet, const double position[2]) {
    const tocher_box *box = &sheet->wanted->region;
    const rectangle *plot = &sheet->plot;
    return (spot){plot->left + plot->width * (position[0] - box->west) / (box->east - box->west),
                  plot->top +
                      plot->height * (box->north - position[1]) / (box->north - box->south)};
}

colour lit_colour(colour base, double light) {
    if (light > 1)
        return blend(base, grey(1), fmin(0.75 * (light - 1), 0.6));
    return blend(grey(0), base, 0.3 + 0.7 * fmax(light, 0));
}

/* The share of [phase - width / 2, phase + width / 2] in which the whole part is odd. */
static double stripe_cover(double phase, double width) {
    double total[2];
    for (int end = 0; end < 2; end++) {
        double at = phase + (end - 0.5) * width, pairs = floor(at / 2);
        total[end] = pairs + fmax(at - 2 * pairs - 1, 0);
    }
    return fmin(fmax((total[1] - total[0]) / width, 0), 1);
}

/* Both arrays have one more row and column than the strip of the image. */
typedef struct strip_samples {
    size_t stride, rows;
    double *value; /* of the picture's field */
    double *light; /* the cosine of the angle from the normal to the sun, or that angle in bands */
} strip_samples;

static int sample_light(const picture *wanted, const double *x, const double *y,
                        const strip_samples *strip) {
    size_t count = strip->stride * strip->rows;
    double *dy = allocate(count, sizeof *dy);
    int status = sample_grid(wanted, x, strip->stride, y, strip->rows, TOCHER_DX, strip->light);
    if (!status)
        status = sample_grid(wanted, x, strip->stride, y, strip->rows, TOCHER_DY, dy);
    for (size_t i = 0; i < count; i++) {
        double n[3];
        picture_normal(wanted, strip->light[i], dy[i], n);
        strip->light[i] = n[0] * sun[0] + n[1] * sun[1] + n[2] * sun[2];
        if (wanted->kind == ISOPHOTES)
            strip->light[i] = acos(fmin(strip->light[i], 1)) * 180 / M_PI / BAND_DEGREES;
    }
    free(dy);
    return status;
}

static colour pixel_colour(const picture *wanted, const strip_samples *strip, size_t i) {
    if (wanted->kind == ISOPHOTES) {
        /* Averaged over the pixel, so that crowded stripes fade to grey and make no moire. */
        double across = strip->light[i + 1] - strip->light[i];
        double down = strip->light[i + strip->stride] - strip->light[i];
        double width = sqrt(across * across + down * down) + 1e-6;
        return grey(0.12 + 0.84 * stripe_cover(strip->light[i], width));
    }
    colour base = colour_of(wanted, strip->value[i]);
    return wanted->kind == SHADED ? lit_colour(base, strip->light[i] / sun[2]) : base;
}

static int paint_pixels(const picture *wanted, uint32_t *pixel, size_t width, size_t height) {
    const tocher_box *box = &wanted->region;
    size_t most = (width + 1) * (STRIP_ROWS + 1);
    strip_samples strip = {width + 1, 0, allocate(most, sizeof(double)),
                           allocate(most, sizeof(double))};
    double *x = allocate(width + 1, sizeof *x), y[STRIP_ROWS + 1];
    for (size_t i = 0; i <= width; i++)
        x[i] = box->west + (box->east - box->west) * ((double)i + 0.5) / (double)width;
    int status = DONE;
    for (size_t top = 0; !status && top < height; top += STRIP_ROWS) {
        show_progress("drawing", (double)top / (double)height);
        strip.rows = (height - top < STRIP_ROWS ? height - top : STRIP_ROWS) + 1;
        for (size_t i = 0; i < strip.rows; i++)
            y[i] =
                box->north - (box->north - box->south) * ((double)(top + i) + 0.5) / (double)height;
        status = sample_field(wanted, x, strip.stride, y, strip.rows, strip.value);
        if (!status && (wanted->kind == SHADED || wanted->kind == ISOPHOTES))
            status = sample_light(wanted, x, y, &strip);
        for (size_t row = 0; !status && row + 1 < strip.rows; row++)
            for (size_t i = 0, at = row * strip.stride; i < width; i++, at++)
                if (!isnan(strip.value[at]))
                    pixel[(top + row) * width + i] = pixel_of(pixel_colour(wanted, &strip, at));
    }
    free(x);
    free(strip.value);
    free(strip.light);
    return status;
}

/* Spreads the colours one pixel each way along a line, so that the outline cuts through colour. */
static void spread(uint32_t *pixel, size_t count, size_t step) {
    uint32_t before = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t here = pixel[i * step];
        if (!here)
            pixel[i * step] = before || i + 1 == count ? before : pixel[(i + 1) * step];
        before = here;
    }
}

int draw_map(const page *sheet) {
    size_t width = (size_t)sheet->plot.width, height = (size_t)sheet->plot.height;
    cairo_surface_t *image = new_image((int)width, (int)height);
    if (!image)
        return FAILED;
    uint32_t *pixel = image_pixels(image);
    int status = paint_pixels(sheet->wanted, pixel, width, height);
    for (size_t row = 0; row < height; row++)
        spread(pixel + row * width, width, 1);
    for (size_t column = 0; column < width; column++)
        spread(pixel + column, height, width);
    CAIRO(cairo_save)(sheet->pen);
    if (!sheet->wanted->everywhere) {
        add_outline(sheet);
        CAIRO(cairo_clip)(sheet->pen);
    }
    lay_image(sheet, image);
    CAIRO(cairo_restore)(sheet->pen);
    return status;
}

#endif
