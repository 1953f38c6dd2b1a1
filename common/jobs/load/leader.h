/* Leaders, known by their repeating a pulse or a few bytes. */
#ifndef BB_JOBS_LOAD_LEADER_H
#define BB_JOBS_LOAD_LEADER_H

#include "common/tape/tape.h"

/* What a loader reads around a block without storing it: sync bytes, header and checksum. */
enum { BB_FRAMING_PULSES = 512 };

/* Whether two pulses could be of one length, on a tape that is somewhat worn. */
bool bb_pulses_are_alike(uint32_t one, uint32_t other);

/* Where the pulses at the start of a range stop repeating themselves. */
size_t bb_leader_end(const bb_tape *tape, bb_pulse_range range);

/* The leader that a block at the end of this range follows; empty if there is none. */
bb_pulse_range bb_leader_before(const bb_tape *tape, bb_pulse_range range);

/* Where to press PLAY for the program whose leader begins at `first`. Of a long unbroken leader,
 * two seconds are left. */
size_t bb_wound_into_leader(const bb_tape *tape, size_t first);

bool bb_has_pause(const bb_tape *tape, bb_pulse_range range, uint32_t least_cycles);

#endif
