/* Asking "what if" of a load, by running it again from the same snapshot with altered pulses. */
#ifndef BB_JOBS_LOAD_REPLAY_H
#define BB_JOBS_LOAD_REPLAY_H

#include "common/jobs/load/reading.h"

/* How a load went before the tape was mended. */
typedef struct {
    bb_load load;
    bb_block_report worst;
    bb_session *session; /* as it was after it */
} bb_unmended_load;

/* A load that has been run. */
typedef struct {
    const bb_load_setting *setting;
    const bb_session *booted; /* as it was before the load */
    bb_session *session;      /* as it is after it */
    const bb_tape_file *boot; /* what LOAD was typed for */
    const bb_reading *reading;
    const bb_unmended_load *unmended; /* NULL unless the tape had to be mended */
    bool is_marginal;      /* it loaded only at another attempt, which `booted` is then made for */
    bb_pulse_range levels; /* that the game loads during play; empty if it has none */
} bb_program;

typedef struct {
    const bb_program *program;
    const bb_tape *original;
    bb_pulse_range range; /* that the load played */
    bb_tape altered;      /* the caller changes pulses of `range` here */
    bb_session *session;
    bb_status status; /* once it is not BB_OK, nothing is played */
    bb_error *error;
} bb_replay;

typedef struct {
    bool loads; /* as well as the first time */
    bool reached_start;
    bool same_bytes;
    bool mended; /* the same, though the loader read others into its buffer */
} bb_replay_result;

typedef enum { BB_CHECKS_UNKNOWN, BB_CHECKS_DATA, BB_CHECKS_NOTHING } bb_loader_checks;

/* Close it whatever the result; closing returns the status of all that was done. */
bb_status bb_replay_open(bb_replay *replay, const bb_program *program, bb_error *error);
bb_status bb_replay_close(bb_replay *replay);

/* Loads from the altered pulses, and then puts them right again. */
bb_replay_result bb_replay_play(bb_replay *replay);

/* Whether the loader notices one wrong bit in this block. */
bb_loader_checks bb_replay_flip_a_bit(bb_replay *replay, bb_pulse_range block);

/* Whether the loader gives the same program despite a wrong bit in one of these blocks. */
bool bb_replay_test_mending(bb_replay *replay, const bb_pulse_range *blocks, size_t count);

/* Whether it notices one in a block of the program itself, rather than of a first stage of its
 * loader. */
bb_loader_checks bb_replay_test_checking(bb_replay *replay);

#endif
