/* The disk from above: track 1 outermost, each track running clockwise from the top. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "common/disk/scan.h"
#include "common/picture/canvas.h"
#include "common/text/petscii.h"

enum {
    HALF_TRACK_PIXELS = 4,
    OUTER_RADIUS = 460,
    CENTRE = OUTER_RADIUS + 20,
    HUB_RADIUS = 80,
    PANEL_WIDTH = 300,
    SIDE_WIDTH = 2 * CENTRE + 4,
    HEIGHT = 2 * CENTRE,
    LINE = BB_GLYPH_HEIGHT + 5,
    PANEL_COLUMNS = (PANEL_WIDTH - 8) / BB_GLYPH_WIDTH
};

enum {
    BACKGROUND,
    TEXT,
    DIM_TEXT,
    BARE,
    GAP,
    SYNC,
    HEADER,
    DATA,
    FAULTY = DATA + BB_DENSITIES,
    OTHER,
    WEAK,
    PROTECTION,
    COLOURS
};

static const uint32_t palette[COLOURS] = {0x14161A, 0xF0F0F0, 0xA0A6B0, 0x2A2622, 0x565C66,
                                          0xFFFFFF, 0xF0E442, 0x7FD0F0, 0x2F9FB0, 0x2C72C8,
                                          0x1E8A5E, 0xF04A20, 0xA888E0, 0xFF9ED0, 0xB8F020};

static const char *const legend[COLOURS] = {[BARE] = "nothing recorded",
                                            "gap",
                                            "sync",
                                            "header",
                                            "data, density 0",
                                            "data, density 1",
                                            "data, density 2",
                                            "data, density 3",
                                            "DOS error",
                                            "not in the DOS's format",
                                            "bad GCR",
                                            "protection"};

/* A colour for each byte of each track. */
typedef struct {
    uint8_t at[BB_SIDES * BB_HALF_TRACKS][BB_TRACK_MAX_BYTES];
} paint;

static void paint_bits(uint8_t *colours, const bb_track *track, uint32_t at, uint32_t bits,
                       uint8_t colour) {
    for (uint32_t i = 0; i < (bits + 7) / 8; i++)
        colours[(at / 8 + i) % (track->bit_count / 8)] = colour;
}

static void paint_track(uint8_t *colours, const bb_track_scan *scan) {
    const bb_track *track = scan->track;
    bb_syncs syncs;
    bb_track_find_syncs(track, &syncs);
    /* A long sync is marked by itself, and any other protection takes its whole track. */
    const unsigned protection = bb_track_protection(scan);
    const bool is_protected = protection & ~(1U << BB_TRAIT_LONG_SYNC);
    memset(colours,
           is_protected && !syncs.count ? PROTECTION
           : syncs.count                ? GAP
                                        : OTHER,
           BB_TRACK_MAX_BYTES);
    for (unsigned i = 0; i < syncs.count; i++) {
        bb_segment part;
        bb_segment_read(track, &syncs, i, &part);
        const unsigned colour = part.kind == BB_SEGMENT_HEADER ? HEADER
                                : is_protected                 ? PROTECTION
                                : part.kind == BB_SEGMENT_DATA ? (unsigned)DATA + track->density
                                                               : OTHER;
        paint_bits(colours, track, part.at, part.body_bits, (uint8_t)colour);
        paint_bits(colours, track, bb_track_back(track, part.at, part.sync_bits), part.sync_bits,
                   part.sync_bits > BB_LONG_SYNC_BITS ? PROTECTION : SYNC);
    }
    for (unsigned i = 0; i < scan->sectors.count && !bb_protection_explains_errors(scan); i++) {
        const bb_sector *sector = &scan->sectors.at[i];
        if (sector->reported && sector->data_part.found)
            paint_bits(colours, track, sector->data_part.at, BB_DATA_BITS, FAULTY);
        else if (sector->reported && sector->header_part.found)
            paint_bits(colours, track, sector->header_part.at, BB_HEADER_BITS, FAULTY);
    }
    /* One byte is less than a pixel, so a weak one is drawn wider. */
    for (uint32_t at = 0; scan->bad_gcr_bytes && at < track->bit_count; at += 8)
        if (bb_track_weak_bytes(track, at, 1))
            paint_bits(colours, track, at, 10 * 8, WEAK);
}

static bool is_recorded(const bb_track_scan *scan) {
    return scan->track->bit_count >= 8 && !bb_track_has(scan, BB_TRAIT_UNFORMATTED);
}

/* A track spreads over the half track inside it where that is empty, less a line between them. */
static uint8_t colour_at(const bb_scan *scan, const paint *colours, int side, int x, int y) {
    const double radius = sqrt((double)(x * x + y * y));
    if (radius >= OUTER_RADIUS + 8 || radius < HUB_RADIUS)
        return BACKGROUND;
    const int depth = (int)floor(OUTER_RADIUS - radius);
    if (depth < 0 || depth >= BB_HALF_TRACKS * HALF_TRACK_PIXELS)
        return BARE;
    int half_track = side * BB_HALF_TRACKS + depth / HALF_TRACK_PIXELS;
    if (half_track % 2 && !is_recorded(&scan->tracks[half_track])) {
        if (depth % HALF_TRACK_PIXELS >= HALF_TRACK_PIXELS - 2)
            return BARE;
        half_track--;
    }
    if (!is_recorded(&scan->tracks[half_track]))
        return BARE;
    const unsigned size = scan->tracks[half_track].track->bit_count / 8;
    const double turn = 1 + atan2(x, -y) / (2 * M_PI);
    return colours->at[half_track][(unsigned)(turn * size) % size];
}

static void draw_track_numbers(bb_canvas *canvas, int side) {
    const int x = side * SIDE_WIDTH + CENTRE;
    for (int track = 0; track <= BB_MAX_1541_TRACKS; track += 5) {
        const int number = track ? track : 1;
        const int y = CENTRE - OUTER_RADIUS + (number - 1) * 2 * HALF_TRACK_PIXELS - 1;
        bb_canvas_fill(canvas, x - 7, y - 1, 2 * BB_GLYPH_WIDTH + 3, BB_GLYPH_HEIGHT + 1,
                       BACKGROUND);
        bb_canvas_text(canvas, x - 5, y, TEXT, "%2d", number + side * BB_STANDARD_TRACKS);
    }
}

static void describe_track(const bb_track_scan *track, bb_bytes *text) {
    uint32_t seen = 0;
    for (unsigned i = 0; i < track->sectors.count; i++) {
        const unsigned error = track->sectors.at[i].reported;
        if (error && !(seen >> error & 1))
            bb_bytes_printf(text, seen ? " %u" : " error %u", error);
        seen |= error ? 1U << error : 0;
    }
    for (unsigned trait = BB_TRAIT_UNFORMATTED; trait < BB_TRAITS; trait++)
        if (bb_track_has(track, trait)) {
            bb_bytes_printf(text, text->size ? ", " : " ");
            bb_trait_describe(track, trait, text);
        }
}

static void draw_panel(bb_canvas *canvas, const bb_scan *scan, const char *title) {
    char id[BB_NAME_TEXT_SIZE(2)];
    const int panel = canvas->width - PANEL_WIDTH;
    int y = 20;
    bb_canvas_text(canvas, panel, y, TEXT, "%.*s", PANEL_COLUMNS, title);
    bb_canvas_text(canvas, panel, y += LINE, DIM_TEXT, "ID \"%s\", %u sectors, %u with errors",
                   bb_name_to_text((bb_span){scan->id, 2}, id, sizeof id), scan->sector_count,
                   scan->error_count);
    y += LINE;
    for (int colour = BARE; colour < COLOURS; colour++) {
        bb_canvas_fill(canvas, panel, y += LINE, 18, BB_GLYPH_HEIGHT, (uint8_t)colour);
        bb_canvas_text(canvas, panel + 26, y, TEXT, "%s", legend[colour]);
    }
    y += LINE;
    for (unsigned i = 0; i < scan->track_count && y < HEIGHT - 2 * LINE; i++) {
        bb_bytes text = {0};
        describe_track(&scan->tracks[i], &text);
        const int room = PANEL_COLUMNS - 7;
        if (text.size) {
            const int x =
                bb_canvas_text(canvas, panel, y += LINE, TEXT, "%-4g", bb_track_number(i));
            bb_canvas_text(canvas, x, y, DIM_TEXT, "%.*s%s", room, (const char *)text.data,
                           text.size > (size_t)room ? "..." : "");
        }
        bb_bytes_free(&text);
    }
}

bb_status bb_scan_picture(const bb_scan *scan, const char *title, bb_bytes *png, bb_error *error) {
    bb_canvas canvas;
    paint *colours = malloc(sizeof *colours);
    if (!colours)
        return bb_out_of_memory(error);
    const int sides = (int)scan->track_count / BB_HALF_TRACKS;
    bb_status status =
        bb_canvas_init(&canvas, sides * SIDE_WIDTH + PANEL_WIDTH, HEIGHT, palette, COLOURS, error);
    if (status == BB_OK) {
        for (unsigned i = 0; i < scan->track_count; i++)
            if (is_recorded(&scan->tracks[i]))
                paint_track(colours->at[i], &scan->tracks[i]);
        for (int y = 0; y < HEIGHT; y++)
            for (int x = 0; x < sides * SIDE_WIDTH; x++)
                canvas.pixels[y * canvas.width + x] =
                    colour_at(scan, colours, x / SIDE_WIDTH, x % SIDE_WIDTH - CENTRE, y - CENTRE);
        for (int side = 0; side < sides; side++)
            draw_track_numbers(&canvas, side);
        draw_panel(&canvas, scan, title);
        status = bb_canvas_png(&canvas, png, error);
        bb_canvas_free(&canvas);
    }
    free(colours);
    return status;
}
