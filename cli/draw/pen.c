#include "draw/page.h"

#ifdef HAVE_CAIRO

#include <string.h>

enum { TEXT_SIZE = 512 };

/* Unhinted grey type measures the same in every format, and has no coloured fringes. */
cairo_t *new_pen(cairo_surface_t *canvas) {
    cairo_t *pen = CAIRO(cairo_create)(canvas);
    cairo_font_options_t *options = CAIRO(cairo_font_options_create)();
    CAIRO(cairo_font_options_set_antialias)(options, CAIRO_ANTIALIAS_GRAY);
    CAIRO(cairo_font_options_set_hint_style)(options, CAIRO_HINT_STYLE_NONE);
    CAIRO(cairo_font_options_set_hint_metrics)(options, CAIRO_HINT_METRICS_OFF);
    CAIRO(cairo_set_font_options)(pen, options);
    CAIRO(cairo_font_options_destroy)(options);
    CAIRO(cairo_select_font_face)(pen, "sans-serif", CAIRO_FONT_SLANT_NORMAL,
                                  CAIRO_FONT_WEIGHT_NORMAL);
    return pen;
}

void set_ink(const page *sheet, colour ink, double opacity) {
    CAIRO(cairo_set_source_rgba)(sheet->pen, ink.red, ink.green, ink.blue, opacity);
}

void set_line(const page *sheet, double points) {
    CAIRO(cairo_set_line_width)(sheet->pen, points * sheet->point);
    CAIRO(cairo_set_line_join)(sheet->pen, CAIRO_LINE_JOIN_ROUND);
}

void stroke_between(const page *sheet, spot a, spot b) {
    CAIRO(cairo_move_to)(sheet->pen, a.x, a.y);
    CAIRO(cairo_line_to)(sheet->pen, b.x, b.y);
    CAIRO(cairo_stroke)(sheet->pen);
}

void add_rectangle(const page *sheet, rectangle box) {
    CAIRO(cairo_rectangle)(sheet->pen, box.left, box.top, box.width, box.height);
}

/* U+FDD0 to U+FDEF and the last two of each plane are valid UTF-8, but Cairo gives up on them. */
static bool is_noncharacter(const unsigned char *c, size_t size) {
    if (size == 3 && c[0] == 0xef && c[1] == 0xb7)
        return c[2] >= 0x90 && c[2] <= 0xaf;
    return size >= 3 && c[size - 1] >= 0xbe && c[size - 2] == 0xbf &&
           (size == 3 ? c[0] == 0xef : (c[1] & 0xfU) == 0xf);
}

static void make_printable(char printable[TEXT_SIZE], const char *text) {
    escape_controls(printable, TEXT_SIZE - 4, text, strlen(text));
    size_t length = strlen(printable), size;
    for (char *c = printable; length > 0 && (size = utf8_size(c, length)) > 0;
         c += size, length -= size)
        if (is_noncharacter((unsigned char *)c, size))
            memset(c, '?', size);
}

double text_width(const page *sheet, const char *text, double size) {
    cairo_text_extents_t extents;
    CAIRO(cairo_set_font_size)(sheet->pen, size * sheet->point);
    CAIRO(cairo_text_extents)(sheet->pen, text, &extents);
    return extents.x_advance;
}

double widest_label(const page *sheet, const ticks *axis) {
    double widest = 0;
    for (int i = 0; i < axis->count; i++)
        widest = fmax(widest, text_width(sheet, axis->label[i].text, LABEL_SIZE));
    return widest;
}

void put_caption(const page *sheet, caption words) {
    char text[TEXT_SIZE];
    make_printable(text, words.text);
    double width = text_width(sheet, text, words.size);
    if (words.room > 0 && width > words.room) {
        words.size *= fmax(0.7, 0.99 * words.room / width);
        width = text_width(sheet, text, words.size);
    }
    for (size_t end = strlen(text); words.room > 0 && width > words.room && end > 0;) {
        end--;
        while (end > 0 && ((unsigned char)text[end] & 0xc0U) == 0x80)
            end--;
        memcpy(text + end, "\u2026", sizeof "\u2026");
        width = text_width(sheet, text, words.size);
    }
    double digit_height = 0.73 * words.size * sheet->point;
    CAIRO(cairo_save)(sheet->pen);
    CAIRO(cairo_translate)(sheet->pen, words.at.x, words.at.y);
    CAIRO(cairo_rotate)(sheet->pen, words.angle);
    CAIRO(cairo_move_to)(sheet->pen, -words.share.x * width, (1 - words.share.y) * digit_height);
    CAIRO(cairo_show_text)(sheet->pen, text);
    CAIRO(cairo_new_path)(sheet->pen);
    CAIRO(cairo_restore)(sheet->pen);
}

cairo_surface_t *new_image(int width, int height) {
    cairo_surface_t *image = CAIRO(cairo_image_surface_create)(CAIRO_FORMAT_ARGB32, width, height);
    if (CAIRO(cairo_surface_status)(image) == CAIRO_STATUS_SUCCESS)
        return image;
    CAIRO(cairo_surface_destroy)(image);
    print_error("out of memory for a picture of %d x %d pixels", width, height);
    return NULL;
}

/* Four bytes a pixel need no padding, so the rows follow one another. */
uint32_t *image_pixels(cairo_surface_t *image) {
    CAIRO(cairo_surface_flush)(image);
    return (uint32_t *)(void *)CAIRO(cairo_image_surface_get_data)(image);
}

void lay_image(const page *sheet, cairo_surface_t *image) {
    CAIRO(cairo_surface_mark_dirty)(image);
    CAIRO(cairo_set_source_surface)(sheet->pen, image, sheet->plot.left, sheet->plot.top);
    CAIRO(cairo_paint)(sheet->pen);
    set_ink(sheet, INK, 1);
    CAIRO(cairo_surface_destroy)(image);
}

#endif
