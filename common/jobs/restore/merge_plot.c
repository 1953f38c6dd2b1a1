#include "common/jobs/restore/merge_plot.h"

#include <math.h>
#include <string.h>

#include "common/picture/canvas.h"
#include "common/tape/plot.h"

enum {
    NAME_LETTERS = 20,
    LEFT = 16 + NAME_LETTERS * BB_GLYPH_WIDTH,
    WIDTH = BB_PLOT_WIDTH - LEFT - 24,
    TOP = 26,
    LANE_HEIGHT = 18,
    LANE_STEP = 26,
    AXES_HEIGHT = 62,
    LEAST_MARK_WIDTH = 3
};

enum { PAPER, GRID, TEXT, GOOD, GAVE, BAD, DOUBT };
static const uint32_t PALETTE[] = {0xFFFFFF, 0xE3E5E8, 0x30343A, 0xBFE3CC,
                                   0x2A5BA8, 0xD6342C, 0xF0B429};

typedef struct {
    bb_canvas canvas;
    double seconds;
    int bottom; /* of the lanes */
} plot;

static int x_at(const plot *p, double seconds) {
    return LEFT + (int)fmin(seconds / p->seconds * WIDTH, WIDTH - 1);
}

static void draw_stretch(plot *p, size_t lane, double from, double to, uint8_t colour) {
    const int width = x_at(p, to) - x_at(p, from) + 1;
    bb_canvas_fill(&p->canvas, x_at(p, from), TOP + (int)lane * LANE_STEP,
                   width > LEAST_MARK_WIDTH ? width : LEAST_MARK_WIDTH, LANE_HEIGHT, colour);
}

/* Dumps differ at the end of their names, so that is what is kept of a long one. */
static void draw_name(plot *p, size_t lane, const char *name) {
    const size_t length = strlen(name);
    bb_canvas_text(&p->canvas, 8, TOP + (int)lane * LANE_STEP + 5, TEXT, "%s",
                   length > NAME_LETTERS ? name + length - NAME_LETTERS : name);
}

static void draw_axes(plot *p) {
    static const char *const LEGEND[] = {"good", "gave what others lack", "bad", "in doubt"};
    const double step = bb_plot_time_step(p->seconds);
    bb_canvas_text(&p->canvas, LEFT, 8, TEXT, "What each dump gave, along the tape");
    bb_canvas_text(&p->canvas, 8, p->bottom + 4, TEXT, "time");
    bb_canvas_text(&p->canvas, 8, p->bottom + 18, TEXT, "counter");
    for (int label = 0; label * step <= p->seconds; label++) {
        const unsigned long seconds = (unsigned long)(label * step);
        const int x = x_at(p, (double)seconds), left = x - 2 * BB_GLYPH_WIDTH;
        bb_canvas_line(&p->canvas, x, TOP - 4, x, p->bottom, GRID);
        bb_canvas_text(&p->canvas, left, p->bottom + 4, TEXT, "%lu:%02lu", seconds / 60,
                       seconds % 60);
        bb_canvas_text(&p->canvas, left, p->bottom + 18, TEXT, " %03u",
                       bb_counter_reading((double)seconds));
    }
    for (int i = 0, x = LEFT, y = p->bottom + 42; i < (int)BB_COUNT(LEGEND); i++) {
        bb_canvas_fill(&p->canvas, x, y - 1, 9, 9, (uint8_t)(GOOD + i));
        x = bb_canvas_text(&p->canvas, x + 14, y, TEXT, "%s", LEGEND[i]) + 18;
    }
}

static void draw_patches(plot *p, const bb_merge *merge, size_t lane, uint8_t colour) {
    for (size_t i = 0; i < merge->patch_count; i++) {
        const bb_patch *patch = &merge->patches[i];
        if ((colour == BAD ? patch->bad : patch->good) >> lane & 1)
            draw_stretch(p, lane, patch->from_seconds, patch->to_seconds, colour);
    }
}

static void draw_dump(plot *p, const bb_merge *merge, size_t lane) {
    draw_stretch(p, lane, merge->dumps[lane].from_seconds, merge->dumps[lane].to_seconds, GOOD);
    draw_patches(p, merge, lane, GAVE);
    draw_patches(p, merge, lane, BAD);
}

static void draw_place(plot *p, const bb_merge *merge, const bb_tape_place *place) {
    for (size_t lane = 0; lane <= merge->dump_count; lane++)
        if (lane == merge->dump_count || (merge->dumps[lane].from_seconds <= place->to_seconds &&
                                          merge->dumps[lane].to_seconds >= place->from_seconds))
            draw_stretch(p, lane, place->from_seconds, place->to_seconds,
                         place->kind == BB_PLACE_IN_DOUBT ? DOUBT : BAD);
}

bb_status bb_merge_plot(const bb_merge *merge, const char *const *names,
                        const bb_restoration *result, bb_bytes *png, bb_error *error) {
    plot p = {.seconds = bb_tape_seconds_at(&result->tape, result->tape.count),
              .bottom = TOP + (int)(merge->dump_count + 1) * LANE_STEP};
    bb_status status = bb_canvas_init(&p.canvas, BB_PLOT_WIDTH, p.bottom + AXES_HEIGHT, PALETTE,
                                      BB_COUNT(PALETTE), error);
    if (status != BB_OK)
        return status;
    draw_axes(&p);
    for (size_t lane = 0; lane < merge->dump_count; lane++) {
        draw_name(&p, lane, names[lane]);
        draw_dump(&p, merge, lane);
    }
    draw_name(&p, merge->dump_count, "result");
    draw_stretch(&p, merge->dump_count, 0, p.seconds, GOOD);
    for (size_t i = 0; i < result->places.count; i++)
        draw_place(&p, merge, &result->places.items[i]);
    status = bb_canvas_png(&p.canvas, png, error);
    bb_canvas_free(&p.canvas);
    return status;
}
