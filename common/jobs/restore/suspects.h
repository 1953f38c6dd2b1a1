/* Faults that leave pulses of true lengths: two short ones that ran together into a long one, or a
 * long one that split in the middle. On a real tape a pulse's neighbours pull it a few cycles one
 * way or the other, and such a pulse does not fit its neighbours. */
#ifndef BB_JOBS_RESTORE_SUSPECTS_H
#define BB_JOBS_RESTORE_SUSPECTS_H

#include "common/tape/tape.h"

enum { BB_MOST_SUSPECTS = 3 };

typedef struct {
    bb_pulse_range range; /* one pulse, or two */
    uint32_t cycles;      /* it stands for `count` pulses of this length */
    size_t count;
    double evidence; /* the natural logarithm of the odds that its pulses give for that */
} bb_suspect;

typedef struct {
    bb_suspect items[BB_MOST_SUSPECTS]; /* the likeliest first */
    size_t count;
} bb_suspects;

/* Those in a block that fails its checksum, which are so likely that the checksum will hardly pass
 * a wrong one. `even` has each pulse of `worn` at its length. */
bb_suspects bb_find_suspects(const bb_tape *worn, const bb_tape *even, bb_pulse_range block);

#endif
