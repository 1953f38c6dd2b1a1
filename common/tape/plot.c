#include "common/tape/plot.h"

#include <math.h>
#include <string.h>

#include "common/picture/canvas.h"
#include "common/tape/histogram.h"

enum {
    LEFT = 44,
    TOP = 22,
    WIDTH = 860,
    HEIGHT = 312,
    BOTTOM = TOP + HEIGHT,
    SIDE_LEFT = LEFT + WIDTH + 8,
    SIDE_WIDTH = BB_PLOT_WIDTH - SIDE_LEFT - 8,
    BAND_TOP = BOTTOM + 4,
    BAND_HEIGHT = 12,
    LEGEND_TOP = BB_PLOT_HEIGHT - 18,
    SCALE_STEP_CYCLES = 200,
    MOST_TIME_LABELS = 12,
    SHADES = 4
};

enum { PAPER, GRID, TEXT, DOT, SOUND = DOT + SHADES, MENDED, DAMAGED, LEADER, NOISE, UNREAD };

static const uint32_t PALETTE[] = {0xFFFFFF, 0xE3E5E8, 0x30343A, 0x8FB0DC, 0x5585C8,
                                   0x2A5BA8, 0x102F66, 0x2E9E5B, 0xF0B429, 0xD6342C,
                                   0xC3C8CF, 0x6B7078, 0x8E5BD0};

typedef struct {
    bb_canvas canvas;
    const bb_tape *tape;
    bb_tape_counter counter;
    double seconds;
    uint32_t top_cycles;
} plot;

static int x_at(const plot *p, double seconds) {
    return LEFT + (int)fmin(seconds / p->seconds * WIDTH, WIDTH - 1);
}

/* Rows count up from the bottom; the top one takes all longer pulses. */
static int row_of(const plot *p, uint32_t cycles) {
    return cycles >= p->top_cycles ? HEIGHT - 1 : (int)(cycles * HEIGHT / p->top_cycles);
}

static uint32_t scale_for(const bb_pulse_histogram *histogram) {
    bb_pulse_cluster clusters[BB_MOST_PULSE_CLUSTERS];
    const size_t count = bb_pulse_clusters(histogram, clusters);
    const uint32_t longest = count > 0 ? clusters[count - 1].last_bin * BB_HISTOGRAM_BIN_CYCLES : 0;
    const uint32_t steps = (longest + longest / 8) / SCALE_STEP_CYCLES + 1;
    return (steps < 4 ? 4 : steps) * SCALE_STEP_CYCLES;
}

double bb_plot_time_step(double seconds) {
    static const unsigned STEPS[] = {1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800};
    double step = ceil(seconds / MOST_TIME_LABELS / 3600) * 3600;
    for (size_t i = BB_COUNT(STEPS); i-- > 0 && seconds / STEPS[i] < MOST_TIME_LABELS;)
        step = STEPS[i];
    return step;
}

static void draw_axes(plot *p) {
    for (uint32_t cycles = 0; cycles <= p->top_cycles; cycles += SCALE_STEP_CYCLES) {
        const int y = BOTTOM - 1 - row_of(p, cycles);
        bb_canvas_line(&p->canvas, LEFT, y, LEFT + WIDTH - 1, y, GRID);
        bb_canvas_text(&p->canvas, LEFT - 5 * BB_GLYPH_WIDTH, y - 3, TEXT, "%4u", cycles);
    }
    const double step = bb_plot_time_step(p->seconds);
    for (int label = 0; label * step <= p->seconds; label++) {
        const unsigned long seconds = (unsigned long)(label * step);
        const int x = x_at(p, (double)seconds);
        bb_canvas_line(&p->canvas, x, TOP, x, BAND_TOP + BAND_HEIGHT + 3, GRID);
        bb_canvas_text(&p->canvas, x - 2 * BB_GLYPH_WIDTH, BAND_TOP + BAND_HEIGHT + 6, TEXT,
                       "%lu:%02lu", seconds / 60, seconds % 60);
    }
    bb_canvas_text(&p->canvas, LEFT, 7, TEXT, "Pulse length in cycles, over time in minutes");
    bb_canvas_text(&p->canvas, SIDE_LEFT, 7, TEXT, "Count (log)");
}

static void draw_column(plot *p, int x, unsigned counts[HEIGHT]) {
    for (int row = 0; row < HEIGHT; row++) {
        const int shade = (counts[row] >= 3) + (counts[row] >= 12) + (counts[row] >= 48);
        if (counts[row] > 0)
            bb_canvas_fill(&p->canvas, x, BOTTOM - 2 - row, 1, 2, (uint8_t)(DOT + shade));
    }
    memset(counts, 0, HEIGHT * sizeof *counts);
}

static void draw_pulses(plot *p) {
    unsigned counts[HEIGHT] = {0};
    const double hz = bb_tape_clock_hz(p->tape);
    uint64_t cycles = 0;
    int column = LEFT;
    for (size_t i = 0; i < p->tape->count; i++) {
        const int x = x_at(p, (double)cycles / hz);
        if (x != column)
            draw_column(p, column, counts);
        column = x;
        counts[row_of(p, p->tape->pulses[i])]++;
        cycles += p->tape->pulses[i];
    }
    draw_column(p, column, counts);
}

static void draw_histogram(plot *p, const bb_pulse_histogram *histogram) {
    for (uint32_t bin = 1; bin * BB_HISTOGRAM_BIN_CYCLES < p->top_cycles && bin < BB_HISTOGRAM_BINS;
         bin++) {
        const double share =
            log1p((double)histogram->counts[bin]) / log1p((double)histogram->total);
        bb_canvas_fill(&p->canvas, SIDE_LEFT, BOTTOM - 2 - row_of(p, bin * BB_HISTOGRAM_BIN_CYCLES),
                       (int)(share * SIDE_WIDTH), 2, DOT + 1);
    }
    bb_canvas_line(&p->canvas, SIDE_LEFT - 1, TOP, SIDE_LEFT - 1, BOTTOM - 1, GRID);
}

static void draw_stretch(plot *p, bb_pulse_range range, uint8_t colour) {
    const int left = x_at(p, bb_tape_counter_seconds(&p->counter, range.first));
    const int right = x_at(p, bb_tape_counter_seconds(&p->counter, range.end));
    bb_canvas_fill(&p->canvas, left, BAND_TOP, right - left + 1, BAND_HEIGHT, colour);
}

static void draw_band(plot *p, const bb_tape_catalog *catalog) {
    static const uint8_t GAP_COLOURS[] = {PAPER, LEADER, NOISE, UNREAD};
    for (size_t i = 0; i < catalog->gap_count; i++)
        draw_stretch(p, catalog->gaps[i].range, GAP_COLOURS[catalog->gaps[i].kind]);
    for (size_t i = 0; i < catalog->block_count; i++)
        draw_stretch(p, catalog->blocks[i].range, SOUND);
    for (size_t i = 0; i < catalog->block_count; i++)
        if (catalog->blocks[i].damaged)
            draw_stretch(p, catalog->blocks[i].range, MENDED);
    for (size_t i = 0; i < catalog->file_count; i++)
        if (catalog->files[i].condition == BB_TAPE_DAMAGED)
            draw_stretch(p, catalog->files[i].range, DAMAGED);

    static const char *const NAMES[] = {"read",   "mended", "damaged",
                                        "leader", "noise",  "unread data"};
    for (int i = 0, x = LEFT; i < (int)BB_COUNT(NAMES); i++) {
        bb_canvas_fill(&p->canvas, x, LEGEND_TOP - 1, 9, 9, (uint8_t)(SOUND + i));
        x = bb_canvas_text(&p->canvas, x + 14, LEGEND_TOP, TEXT, "%s", NAMES[i]) + 18;
    }
}

bb_status bb_tape_plot(const bb_tape *tape, const bb_tape_catalog *catalog, double marked_seconds,
                       bb_bytes *png, bb_error *error) {
    if (tape->count == 0)
        return bb_fail(error, BB_UNUSABLE,
                       "there are no pulses to plot: a T64 holds only files; convert it to a TAP");
    const bb_pulse_range all = {0, tape->count};
    bb_pulse_histogram histogram;
    bb_pulse_histogram_of(tape, all, &histogram);
    plot p = {.tape = tape,
              .counter.tape = tape,
              .seconds = bb_tape_seconds(tape, all),
              .top_cycles = scale_for(&histogram)};
    bb_status status =
        bb_canvas_init(&p.canvas, BB_PLOT_WIDTH, BB_PLOT_HEIGHT, PALETTE, BB_COUNT(PALETTE), error);
    if (status != BB_OK)
        return status;
    draw_axes(&p);
    draw_pulses(&p);
    draw_histogram(&p, &histogram);
    draw_band(&p, catalog);
    if (marked_seconds >= 0)
        bb_canvas_line(&p.canvas, x_at(&p, marked_seconds), TOP, x_at(&p, marked_seconds),
                       BAND_TOP + BAND_HEIGHT, DAMAGED);
    status = bb_canvas_png(&p.canvas, png, error);
    bb_canvas_free(&p.canvas);
    return status;
}
