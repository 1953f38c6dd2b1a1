#include "common/disk/pll.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

enum {
    BINS_PER_MICROSECOND = 20,
    BINS = 16 * BINS_PER_MICROSECOND,
    LONGEST_CODE_RUN = 3, /* GCR has a reversal in every third cell at least */
    LEAST_REVERSALS = 256,
    CELLS_TRIED = 54
};

/* The four densities have cells of 3.25 to 4. These leave room for a drive that was 6% off. */
static const float SHORTEST_CELL = 3.06F, CELL_STEP = 0.025F;
/* Noise has a coherence under 0.1. Jitter too strong for any sector to read still has 0.25. */
static const float LEAST_COHERENCE = 0.15F;
static const float PERIOD_RANGE = 0.15F;

/* The share of each error by which the clock's phase and its period are corrected. */
static const struct {
    float phase, period;
} gains[BB_PLL_KINDS] = {[BB_PLL_USUAL] = {0.25F, 0.012F},
                         [BB_PLL_STEADY] = {0.05F, 0.0006F},
                         [BB_PLL_QUICK] = {0.65F, 0.05F}};

static float time_of(unsigned bin) {
    return ((float)bin + 0.5F) / BINS_PER_MICROSECOND;
}

/* Adds up to 1 for each time that is a whole number of cells, and takes as much for one between. */
static float coherence(const unsigned histogram[BINS], float cell) {
    const float turn = 2 * acosf(-1);
    float sum = 0;
    for (unsigned bin = 0; bin < BINS && time_of(bin) < (LONGEST_CODE_RUN + 0.5F) * cell; bin++)
        if (histogram[bin] && time_of(bin) > cell / 2)
            sum += (float)histogram[bin] * cosf(turn * time_of(bin) / cell);
    return sum;
}

static float mean_cell(const float *times, size_t count, float guess) {
    double time = 0;
    size_t cells = 0;
    for (size_t i = 0; i < count; i++)
        if (times[i] < (LONGEST_CODE_RUN + 1.5F) * guess) {
            time += times[i];
            cells += (size_t)(times[i] / guess + 0.5F);
        }
    return cells ? (float)(time / (double)cells) : guess;
}

float bb_find_bit_cell(const float *times, size_t count) {
    unsigned histogram[BINS] = {0};
    for (size_t i = 0; i < count; i++)
        if (times[i] * BINS_PER_MICROSECOND < BINS)
            histogram[(unsigned)(times[i] * BINS_PER_MICROSECOND)]++;
    float best = 0, most = LEAST_COHERENCE * (float)count;
    for (unsigned i = 0; i < CELLS_TRIED && count >= LEAST_REVERSALS; i++) {
        const float cell = SHORTEST_CELL + (float)i * CELL_STEP, sum = coherence(histogram, cell);
        if (sum > most) {
            most = sum;
            best = cell;
        }
    }
    return best > 0 ? mean_cell(times, count, best) : 0;
}

size_t bb_pll_run(bb_pll *pll, const float *times, size_t count, uint8_t *bits, size_t room) {
    const float keep = 1 - gains[pll->kind].phase, pull = gains[pll->kind].period;
    const float least = pll->cell * (1 - PERIOD_RANGE), most = pll->cell * (1 + PERIOD_RANGE);
    float period = pll->period, phase = pll->phase;
    size_t size = 0;
    memset(bits, 0, room);
    for (size_t i = 0; i < count; i++) {
        const float time = times[i] + phase;
        /* Over a long stretch without flux, the track's own cell is the better measure. */
        const bool is_gap = time > (LONGEST_CODE_RUN + 2.5F) * period;
        const size_t cells = time > 0 ? (size_t)(time / (is_gap ? pll->cell : period) + 0.5F) : 0;
        if (cells == 0) {
            phase = time; /* a spike, which a drive's filter hides too */
            continue;
        }
        if (cells > room - size)
            break;
        size += cells;
        bits[size - 1] = 1;
        const float error = is_gap ? 0 : time - (float)cells * period;
        phase = error * keep;
        period += error * pull / 2;
        period = period < least ? least : period > most ? most : period;
    }
    pll->period = period;
    pll->phase = phase;
    return size;
}
