#include "common/picture/canvas.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/base/text.h"

enum { MAX_SIDE = 16384, GLYPH_COLUMNS = 5, GLYPH_ROWS = 8, LONGEST_TEXT = 512 };

/* From ' ' to '~'. A byte is a row of five dots; the top row is the highest byte. */
static const uint64_t glyphs[] = {
    0x0000000000000000, 0x0404040404000400, 0x0A0A000000000000, 0x000A1F0A0A1F0A00, /*   ! " # */
    0x040F140E051E0400, 0x1919020408131300, 0x0814140815120D00, 0x0404000000000000, /* $ % & ' */
    0x0204040404040200, 0x0804040404040800, 0x00150E1F0E150000, 0x0004041F04040000, /* ( ) * + */
    0x0000000000040408, 0x0000000E00000000, 0x0000000000000400, 0x0102020408081000, /* , - . / */
    0x0E11111511110E00, 0x040C140404041F00, 0x0E11010608101F00, 0x1E01010E01011E00, /* 0 1 2 3 */
    0x1212121F02020200, 0x1F10101E01011E00, 0x0E10101E11110E00, 0x1F01020204040400, /* 4 5 6 7 */
    0x0E11110E11110E00, 0x0E11110F01010E00, 0x0000040000040000, 0x0000040000040408, /* 8 9 : ; */
    0x0002040804020000, 0x00001F001F000000, 0x0008040204080000, 0x0E11010604000400, /* < = > ? */
    0x0E11171517100F00, 0x0E11111F11111100, 0x1E11111E11111E00, 0x0F10101010100F00, /* @ A B C */
    0x1E11111111111E00, 0x1F10101C10101F00, 0x1F10101C10101000, 0x0F10101311110F00, /* D E F G */
    0x1111111F11111100, 0x1F04040404041F00, 0x0101010101110E00, 0x1111121C12111100, /* H I J K */
    0x1010101010101F00, 0x111B151111111100, 0x1119151311111100, 0x0E11111111110E00, /* L M N O */
    0x1E11111E10101000, 0x0E11111111150E01, 0x1E11111E11111100, 0x0F10100E01011E00, /* P Q R S */
    0x1F04040404040400, 0x1111111111110E00, 0x111111110A0A0400, 0x11111111151B1100, /* T U V W */
    0x11110A040A111100, 0x11110A0404040400, 0x1F01020408101F00, 0x0604040404040600, /* X Y Z [ */
    0x1008080402020100, 0x0C04040404040C00, 0x040A110000000000, 0x000000000000001F, /* \ ] ^ _ */
    0x0804000000000000, 0x00000F1111130D00, 0x10101E1111111E00, 0x00000F1010100F00, /* ` a b c */
    0x01010F1111110F00, 0x00000E111F100F00, 0x07081E0808080800, 0x00000F11110F010E, /* d e f g */
    0x10101E1111111100, 0x04000C0404040E00, 0x020006020202020C, 0x101011121C121100, /* h i j k */
    0x0C04040404040300, 0x00001E1515151500, 0x00001E1111111100, 0x00000E1111110E00, /* l m n o */
    0x00001E1111111E10, 0x00000F1111110F01, 0x0000171810101000, 0x00000F100E011E00, /* p q r s */
    0x08081E0808080700, 0x0000111111110F00, 0x000011110A0A0400, 0x0000111115150A00, /* t u v w */
    0x0000110A040A1100, 0x00001111110F010E, 0x00001F0204081F00, 0x0304040804040300, /* x y z { */
    0x0404040404040400, 0x1804040204041800, 0x0000081502000000,                     /* | } ~ */
};

bb_status bb_canvas_init(bb_canvas *canvas, int width, int height, const uint32_t *palette,
                         size_t colours, bb_error *error) {
    *canvas = (bb_canvas){0};
    if (width < 1 || width > MAX_SIDE || height < 1 || height > MAX_SIDE ||
        colours > BB_MOST_CANVAS_COLOURS)
        return bb_fail(error, BB_UNUSABLE, "cannot make a picture of %d by %d in %zu colours",
                       width, height, colours);
    uint8_t *pixels = calloc((size_t)width, (size_t)height);
    if (!pixels)
        return bb_out_of_memory(error);
    *canvas = (bb_canvas){width, height, pixels, palette, colours};
    return BB_OK;
}

void bb_canvas_free(bb_canvas *canvas) {
    free(canvas->pixels);
    *canvas = (bb_canvas){0};
}

static void draw_dot(bb_canvas *canvas, int x, int y, uint8_t colour) {
    if (x >= 0 && x < canvas->width && y >= 0 && y < canvas->height)
        canvas->pixels[y * canvas->width + x] = colour;
}

void bb_canvas_line(bb_canvas *canvas, int x0, int y0, int x1, int y1, uint8_t colour) {
    const int across = abs(x1 - x0);
    const int down = abs(y1 - y0);
    for (int drift = across - down; x0 != x1 || y0 != y1;) {
        draw_dot(canvas, x0, y0, colour);
        const int doubled = 2 * drift;
        if (doubled >= -down) {
            drift -= down;
            x0 += x0 < x1 ? 1 : -1;
        }
        if (doubled <= across) {
            drift += across;
            y0 += y0 < y1 ? 1 : -1;
        }
    }
    draw_dot(canvas, x1, y1, colour);
}

void bb_canvas_fill(bb_canvas *canvas, int x, int y, int width, int height, uint8_t colour) {
    for (int row = y < 0 ? 0 : y; row < y + height && row < canvas->height; row++)
        for (int column = x < 0 ? 0 : x; column < x + width && column < canvas->width; column++)
            canvas->pixels[row * canvas->width + column] = colour;
}

int bb_canvas_text(bb_canvas *canvas, int x, int y, uint8_t colour, const char *format, ...) {
    char text[LONGEST_TEXT];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (const char *at = text; *at; x += BB_GLYPH_WIDTH) {
        const uint32_t index = bb_utf8_next(&at) - ' ';
        uint64_t rows = glyphs[index < BB_COUNT(glyphs) ? index : '?' - ' '];
        for (int row = GLYPH_ROWS - 1; row >= 0; row--, rows >>= 8)
            for (int column = 0; column < GLYPH_COLUMNS; column++)
                if (rows >> (GLYPH_COLUMNS - 1 - column) & 1)
                    draw_dot(canvas, x + column, y + row, colour);
    }
    return x;
}
