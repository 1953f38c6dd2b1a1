/* The data that a game asks for only during play. The loader that brought the game is taken back to
 * a moment when it looked for a block, and is given each of the others in turn. In the same way it
 * reads what lies beyond a fault at which the load has failed. */
#ifndef BB_JOBS_LOAD_LEVELS_H
#define BB_JOBS_LOAD_LEVELS_H

#include "common/jobs/load/replay.h"

/* Starts as {0}. */
typedef struct {
    bb_delivery *blocks; /* level after level */
    bb_block_report *reports;
    size_t block_count, block_capacity;
    size_t *ends; /* for each level, the number of blocks up to its end */
    size_t count, capacity;
    bb_pulse_range range; /* that they all lie in */
    bool is_cut_off;      /* the tape ends inside the last */
    bool evened;          /* they came out right only once their pulses had been evened out */
} bb_levels;

/* Free `levels` whatever the result. */
bb_status bb_read_levels(const bb_program *program, bb_levels *levels, bb_error *error);
void bb_levels_free(bb_levels *levels);

/* One level, as if it were a load of its own. It owns nothing. */
bb_reading bb_level_reading(const bb_program *program, const bb_levels *levels, size_t index);

#endif
