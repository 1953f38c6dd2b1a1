/* A picture of up to 256 colours to draw plots on, and its PNG. Drawing is clipped. */
#ifndef BB_PICTURE_CANVAS_H
#define BB_PICTURE_CANVAS_H

#include "common/base/bytes.h"

enum { BB_MOST_CANVAS_COLOURS = 256 };
enum { BB_GLYPH_WIDTH = 6, BB_GLYPH_HEIGHT = 9 }; /* the cell, with its spacing */

typedef struct {
    int width;
    int height;
    uint8_t *pixels;         /* rows of palette indexes; all 0 at first */
    const uint32_t *palette; /* 0xRRGGBB; borrowed */
    size_t colours;
} bb_canvas;

bb_status bb_canvas_init(bb_canvas *canvas, int width, int height, const uint32_t *palette,
                         size_t colours, bb_error *error);
void bb_canvas_free(bb_canvas *canvas);

void bb_canvas_line(bb_canvas *canvas, int x0, int y0, int x1, int y1, uint8_t colour);
void bb_canvas_fill(bb_canvas *canvas, int x, int y, int width, int height, uint8_t colour);
/* ASCII, with its top left corner at x, y. Returns the x that follows it. */
int bb_canvas_text(bb_canvas *canvas, int x, int y, uint8_t colour, const char *format, ...)
    BB_PRINTF(5);

/* Appends the PNG file to `png`. */
bb_status bb_canvas_png(const bb_canvas *canvas, bb_bytes *png, bb_error *error);

#endif
