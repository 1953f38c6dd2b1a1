#include "common/jobs/load/pulse_lengths.h"

#include <string.h>

enum {
    /* The least share of the pulses that makes a length, per thousand. */
    FREQUENT_SHARE = 40,
    COMMON_SHARE = 1,
    LEAST_COMMON_PULSES = 16, /* fewer may all be faults */
    SAME_LENGTH_PERCENT = 15,
    SMOOTHING_BINS = 2 /* on each side: a recording's pulses are whole samples, 3 bins apart */
};

void bb_count_lengths(bb_length_counts *counts, const bb_tape *tape, bb_pulse_range range) {
    enum { LANES = 4, LEAST_FOR_LANES = 1024 };
    size_t at = range.first;
    /* Most pulses fall in two bins, and the host cannot add to one while it still adds to it. */
    if (range.end - at >= LEAST_FOR_LANES) {
        uint32_t lanes[LANES][BB_LENGTH_BINS] = {{0}};
        for (; range.end - at >= LANES; at += LANES) {
            lanes[0][bb_length_bin(tape->pulses[at])]++;
            lanes[1][bb_length_bin(tape->pulses[at + 1])]++;
            lanes[2][bb_length_bin(tape->pulses[at + 2])]++;
            lanes[3][bb_length_bin(tape->pulses[at + 3])]++;
        }
        for (size_t bin = 0; bin < BB_LENGTH_BINS; bin++)
            counts->bins[bin] += lanes[0][bin] + lanes[1][bin] + lanes[2][bin] + lanes[3][bin];
    }
    for (; at < range.end; at++)
        counts->bins[bb_length_bin(tape->pulses[at])]++;
    counts->pulses += range.end - range.first;
    size_t end = BB_LENGTH_BINS - 1;
    while (end > counts->end_bin && counts->bins[end - 1] == 0)
        end--;
    counts->end_bin = end;
}

void bb_add_length(bb_pulse_lengths *lengths, uint32_t cycles) {
    for (size_t i = 0; i < lengths->count; i++)
        if (bb_cycles_between(cycles, lengths->cycles[i]) * 100 <
            lengths->cycles[i] * SAME_LENGTH_PERCENT)
            return;
    if (lengths->count == BB_MOST_PULSE_LENGTHS)
        return;
    size_t at = lengths->count++;
    for (; at > 0 && lengths->cycles[at - 1] > cycles; at--)
        lengths->cycles[at] = lengths->cycles[at - 1];
    lengths->cycles[at] = cycles;
}

/* Returns the number of pulses within `reach` of a bin, and gives their mean length. */
static size_t gather(const uint32_t *bins, size_t middle, size_t reach, uint32_t *cycles) {
    uint64_t pulses = 0, total = 0;
    for (size_t bin = middle > reach ? middle - reach : 0;
         bin <= middle + reach && bin < BB_LENGTH_BINS - 1; bin++) {
        pulses += bins[bin];
        total += (uint64_t)bins[bin] * bin * BB_LENGTH_BIN_CYCLES;
    }
    *cycles = pulses ? (uint32_t)(total / pulses) : 0;
    return (size_t)pulses;
}

/* Takes the highest peak out of the bins, and returns its pulses and their mean length. */
static size_t take_peak(uint32_t *bins, size_t end_bin, uint32_t *cycles) {
    size_t peak = 0;
    for (size_t bin = 1; bin < end_bin; bin++)
        peak = bins[bin] > bins[peak] ? bin : peak;
    const size_t reach = peak * BB_USUAL_SPREAD_PERCENT / 100 + 1;
    gather(bins, peak, reach, cycles);
    const size_t middle = bb_length_bin(*cycles + BB_LENGTH_BIN_CYCLES / 2);
    const size_t pulses = gather(bins, middle, reach, cycles);
    for (size_t bin = middle > reach ? middle - reach : 0; bin <= middle + reach && bin < end_bin;
         bin++)
        bins[bin] = 0;
    return pulses;
}

static size_t density(const bb_length_counts *counts, size_t bin) {
    uint32_t ignored;
    return gather(counts->bins, bin, SMOOTHING_BINS, &ignored);
}

/* The flank of a broad hump is no length of its own: a valley has to lie between two lengths. */
static bool is_flank(const bb_length_counts *counts, uint32_t cycles, uint32_t of_length) {
    const size_t from = bb_length_bin(cycles), to = bb_length_bin(of_length);
    const size_t height = density(counts, from);
    for (size_t bin = from < to ? from : to; bin < (from < to ? to : from); bin++)
        if (density(counts, bin) * 2 < height)
            return false;
    return true;
}

static bb_pulse_lengths find_lengths(const bb_length_counts *counts, size_t least_pulses) {
    bb_pulse_lengths lengths = {0};
    uint32_t left[BB_LENGTH_BINS];
    memcpy(left, counts->bins, sizeof left);
    for (;;) {
        uint32_t cycles;
        const size_t pulses = take_peak(left, counts->end_bin, &cycles);
        if (pulses == 0 || pulses < least_pulses)
            return lengths;
        bool is_new = true;
        for (size_t i = 0; is_new && i < lengths.count; i++)
            is_new = !is_flank(counts, cycles, lengths.cycles[i]);
        if (is_new)
            bb_add_length(&lengths, cycles);
    }
}

bb_pulse_lengths bb_common_lengths(const bb_length_counts *counts) {
    const size_t share = counts->pulses * COMMON_SHARE / 1000;
    return find_lengths(counts, share > LEAST_COMMON_PULSES ? share : LEAST_COMMON_PULSES);
}

bool bb_is_tone(const bb_length_counts *counts) {
    return bb_common_lengths(counts).count <= 1;
}

bb_pulse_lengths bb_frequent_lengths(const bb_length_counts *counts) {
    return find_lengths(counts, counts->pulses * FREQUENT_SHARE / 1000);
}

bb_pulse_lengths bb_lengths_around(const bb_tape *tape, size_t pulse) {
    const size_t first = pulse > BB_STRETCH_PULSES / 2 ? pulse - BB_STRETCH_PULSES / 2 : 0;
    const size_t end =
        tape->count - first > BB_STRETCH_PULSES ? first + BB_STRETCH_PULSES : tape->count;
    bb_length_counts counts = {0};
    bb_count_lengths(&counts, tape, (bb_pulse_range){first, end});
    return bb_frequent_lengths(&counts);
}
