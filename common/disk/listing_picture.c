/* The listing as the screen editor prints it, with the control codes that directory art relies on.
 */
#include <stdio.h>

#include "common/disk/listing_text.h"
#include "common/picture/canvas.h"
#include "common/text/petscii.h"

enum { COLUMNS = 40, CELL = 8, SCALE = 2, BORDER = 2 * CELL * SCALE, MOST_ROWS = 1000 };
enum { PAPER, INK };
enum {
    REVERSE_ON = 0x12,
    DELETE = 0x14,
    REVERSE_OFF = 0x92,
    SHIFTED_RETURN = 0x8D,
    REVERSED = 0x80
};

typedef struct {
    bb_bytes cells; /* screen codes, a whole row at a time */
    size_t cursor;
    bool reverse, quoted;
} screen;

static void put(screen *self, unsigned code) {
    if (self->cursor >= self->cells.size)
        bb_bytes_fill(&self->cells, ' ', COLUMNS);
    if (!self->cells.failed)
        self->cells.data[self->cursor++] = (uint8_t)code;
}

static void new_line(screen *self) {
    do
        put(self, ' ');
    while (self->cursor % COLUMNS && !self->cells.failed);
    self->reverse = self->quoted = false;
}

/* Between quotes a control code shows as a reversed character, except for DEL and RETURN. */
static void print(screen *self, uint8_t byte) {
    const int code = bb_petscii_to_screen_code(byte);
    self->quoted ^= byte == '"';
    if (byte == BB_PETSCII_RETURN || byte == SHIFTED_RETURN)
        new_line(self);
    else if (byte == DELETE && self->cursor > 0)
        self->cells.data[--self->cursor] = ' ';
    else if (code >= 0)
        put(self, (unsigned)code | (self->reverse ? REVERSED : 0U));
    else if (self->quoted)
        put(self, REVERSED | (byte & 0x1FU) | (byte & 0x80U) >> 1);
    else if (byte == REVERSE_ON || byte == REVERSE_OFF)
        self->reverse = byte == REVERSE_ON;
}

static void list(bb_span listing, screen *self) {
    unsigned number;
    bb_span text;
    for (size_t line = 0;
         bb_listing_line(listing, line, &number, &text) && self->cursor < MOST_ROWS * COLUMNS;
         line++) {
        char digits[sizeof "4294967295 "];
        snprintf(digits, sizeof digits, "%u ", number);
        for (const char *digit = digits; *digit; digit++)
            print(self, (uint8_t)*digit);
        for (size_t i = 0; i < text.size && text.data[i]; i++)
            print(self, text.data[i]);
        new_line(self);
    }
}

static void draw_cell(bb_canvas *canvas, int left, int top, const uint8_t *glyph) {
    for (int y = 0; y < CELL; y++)
        for (int x = 0; x < CELL; x++)
            bb_canvas_fill(canvas, left + x * SCALE, top + y * SCALE, SCALE, SCALE,
                           glyph[y] << x & 0x80 ? INK : PAPER);
}

bb_status bb_listing_to_png(bb_span listing, const uint8_t font[BB_FONT_SIZE], bb_bytes *png,
                            bb_error *error) {
    static const uint32_t palette[] = {[PAPER] = 0x352879, [INK] = 0x6C5EB5};
    screen self = {.cursor = 0};
    list(listing, &self);
    const int rows = (int)(self.cells.size / COLUMNS);
    bb_canvas canvas;
    bb_status status =
        self.cells.failed
            ? bb_out_of_memory(error)
            : bb_canvas_init(&canvas, COLUMNS * CELL * SCALE + 2 * BORDER,
                             rows * CELL * SCALE + 2 * BORDER, palette, BB_COUNT(palette), error);
    if (status == BB_OK) {
        bb_canvas_fill(&canvas, 0, 0, canvas.width, canvas.height, INK);
        for (int i = 0; i < rows * COLUMNS; i++)
            draw_cell(&canvas, BORDER + i % COLUMNS * CELL * SCALE,
                      BORDER + i / COLUMNS * CELL * SCALE, &font[self.cells.data[i] * CELL]);
        status = bb_canvas_png(&canvas, png, error);
        bb_canvas_free(&canvas);
    }
    bb_bytes_free(&self.cells);
    return status;
}
