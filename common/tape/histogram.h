/* How often each pulse length occurs, and the lengths that a format uses. */
#ifndef BB_TAPE_HISTOGRAM_H
#define BB_TAPE_HISTOGRAM_H

#include "common/tape/tape.h"

enum { BB_HISTOGRAM_BINS = 256, BB_HISTOGRAM_BIN_CYCLES = 8, BB_MOST_PULSE_CLUSTERS = 16 };

/* Bins are the values of a TAP: bin 0 counts the pulses too long for any other. */
typedef struct {
    size_t counts[BB_HISTOGRAM_BINS];
    size_t total;
} bb_pulse_histogram;

/* A hump in the histogram. */
typedef struct {
    unsigned first_bin, last_bin;
    uint32_t mean_cycles;
    size_t count;
} bb_pulse_cluster;

unsigned bb_pulse_bin(uint32_t cycles);
/* Rounded as a TAP stores it. */
static inline uint32_t bb_as_in_a_tap(uint32_t cycles) {
    const unsigned bin = bb_pulse_bin(cycles);
    return bin > 0 ? bin * BB_HISTOGRAM_BIN_CYCLES : cycles;
}

void bb_pulse_histogram_of(const bb_tape *tape, bb_pulse_range range,
                           bb_pulse_histogram *histogram);
/* Shortest first. Returns their number. */
size_t bb_pulse_clusters(const bb_pulse_histogram *histogram,
                         bb_pulse_cluster clusters[BB_MOST_PULSE_CLUSTERS]);

#endif
