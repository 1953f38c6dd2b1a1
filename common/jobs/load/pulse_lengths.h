/* Finding the few lengths that the pulses of a turbo format gather at. */
#ifndef BB_JOBS_LOAD_PULSE_LENGTHS_H
#define BB_JOBS_LOAD_PULSE_LENGTHS_H

#include "common/tape/tape.h"

enum {
    BB_MOST_PULSE_LENGTHS = 16,
    BB_LENGTH_BIN_CYCLES = 8,
    BB_LENGTH_BINS = BB_TAPE_SILENCE_CYCLES / BB_LENGTH_BIN_CYCLES + 1, /* the last is for pauses */
    BB_STRETCH_PULSES = 2048, /* over which a tape's speed is taken to be steady */
    BB_USUAL_SPREAD_PERCENT = 12
};

/* In cycles, shortest first. */
typedef struct {
    uint32_t cycles[BB_MOST_PULSE_LENGTHS];
    size_t count;
} bb_pulse_lengths;

/* Starts as {0}. */
typedef struct {
    uint32_t bins[BB_LENGTH_BINS];
    size_t pulses;
    size_t end_bin; /* the bins from here on are empty, but for the last */
} bb_length_counts;

static inline size_t bb_length_bin(uint32_t cycles) {
    return cycles < BB_TAPE_SILENCE_CYCLES ? cycles / BB_LENGTH_BIN_CYCLES : BB_LENGTH_BINS - 1;
}

static inline uint32_t bb_cycles_between(uint32_t one, uint32_t other) {
    return one > other ? one - other : other - one;
}

void bb_count_lengths(bb_length_counts *counts, const bb_tape *tape, bb_pulse_range range);

/* The lengths of a whole load, rare ones included; and the frequent ones of a stretch. */
bb_pulse_lengths bb_common_lengths(const bb_length_counts *counts);
bb_pulse_lengths bb_frequent_lengths(const bb_length_counts *counts);

/* The frequent lengths of the stretch around a pulse. */
bb_pulse_lengths bb_lengths_around(const bb_tape *tape, size_t pulse);

/* Whether the pulses are all of one length, however much jitter makes them look like data. */
bool bb_is_tone(const bb_length_counts *counts);

/* Does nothing if a length near this one is there. */
void bb_add_length(bb_pulse_lengths *lengths, uint32_t cycles);

#endif
