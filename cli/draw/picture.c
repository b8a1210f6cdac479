/* A picture from start to finish, in any of Cairo's formats. */
#include "draw/page.h"

#ifdef HAVE_CAIRO

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <stdlib.h>

#define POINTS_TO_A_PIXEL (72.0 / 300)

static cairo_status_t put_bytes(void *file, const unsigned char *bytes, unsigned length) {
    return fwrite(bytes, 1, length, file) == length ? CAIRO_STATUS_SUCCESS
                                                    : CAIRO_STATUS_WRITE_ERROR;
}

static cairo_surface_t *new_canvas(const page *sheet, FILE *file) {
    double width = sheet->width * POINTS_TO_A_PIXEL, height = sheet->height * POINTS_TO_A_PIXEL;
    if (sheet->wanted->format == SVG)
        return CAIRO(cairo_svg_surface_create_for_stream)(put_bytes, file, width, height);
    if (sheet->wanted->format == PDF)
        return CAIRO(cairo_pdf_surface_create_for_stream)(put_bytes, file, width, height);
    return CAIRO(cairo_image_surface_create)(CAIRO_FORMAT_RGB24, sheet->width, sheet->height);
}

static int draw_page(page *sheet) {
    if (sheet->wanted->format != PNG)
        CAIRO(cairo_scale)(sheet->pen, POINTS_TO_A_PIXEL, POINTS_TO_A_PIXEL);
    set_ink(sheet, grey(1), 1);
    CAIRO(cairo_paint)(sheet->pen);
    if (sheet->scene)
        draw_box(sheet);
    int status = sheet->scene ? draw_surface(sheet) : draw_map(sheet);
    if (!status)
        status = draw_marks(sheet);
    if (!sheet->scene)
        draw_frame(sheet);
    draw_bar_and_title(sheet);
    hide_progress();
    return status;
}

static int write_page(page *sheet, output *out) {
    cairo_surface_t *canvas = new_canvas(sheet, output_stream(out));
    sheet->pen = new_pen(canvas);
    sheet->net = net_of(sheet->wanted->data, sheet->wanted->column);
    cairo_status_t fault = CAIRO(cairo_status)(sheet->pen);
    int status = fault ? DONE : draw_page(sheet);
    fault = CAIRO(cairo_status)(sheet->pen);
    CAIRO(cairo_destroy)(sheet->pen);
    if (!status && !fault && sheet->wanted->format == PNG)
        fault = CAIRO(cairo_surface_write_to_png_stream)(canvas, put_bytes, output_stream(out));
    CAIRO(cairo_surface_finish)(canvas);
    fault = fault ? fault : CAIRO(cairo_surface_status)(canvas);
    CAIRO(cairo_surface_destroy)(canvas);
    net_free(&sheet->net);
    if (status || (status = output_check(out)) != DONE)
        return status;
    return fault ? fail("cannot draw %.300s: %s", out->name, CAIRO(cairo_status_to_string)(fault))
                 : DONE;
}

/* Enough to give both ends to six digits of their difference. */
static int digits_for(double low, double high) {
    return (int)fmin(6 + fmax(0, ceil(log10(fmax(-low, high) / (high - low)))), 17);
}

static void summarise(const page *sheet) {
    const picture *wanted = sheet->wanted;
    const tocher_box *box = &wanted->region;
    const rectangle *plot = &sheet->plot;
    int x = digits_for(box->west, box->east), y = digits_for(box->south, box->north);
    int z = digits_for(wanted->range[0], wanted->range[1]);
    note("picture: %d x %d pixels, with %.*g/%.*g/%.*g/%.*g in %.0f x %.0f from (%.0f, %.0f)",
         sheet->width, sheet->height, x, box->west, x, box->east, y, box->south, y, box->north,
         plot->width, plot->height, plot->left, plot->top);
    if (wanted->colours)
        note("colours: %s from %.*g to %.*g", wanted->colours->name, z, wanted->range[0], z,
             wanted->range[1]);
    if (wanted->exaggeration > 0)
        note("exaggeration: %g", wanted->exaggeration);
}

int draw_picture(const picture *wanted, output *out) {
    scene view = wanted->kind == VIEW_3D ? make_scene(wanted) : (scene){0};
    page sheet = {.wanted = wanted, .scene = wanted->kind == VIEW_3D ? &view : NULL};
    /* The size of the page depends on the labels, so they are measured on a scrap first. */
    cairo_surface_t *scrap = CAIRO(cairo_image_surface_create)(CAIRO_FORMAT_RGB24, 1, 1);
    sheet.pen = new_pen(scrap);
    int status = arrange_page(&sheet);
    CAIRO(cairo_destroy)(sheet.pen);
    CAIRO(cairo_surface_destroy)(scrap);
    if (!status && !(status = write_page(&sheet, out)))
        summarise(&sheet);
    free(view.depth);
    return status;
}

#endif
