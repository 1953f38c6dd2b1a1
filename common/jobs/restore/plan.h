/* All that could be done to a worn tape, worked out before any of it is. */
#ifndef BB_JOBS_RESTORE_PLAN_H
#define BB_JOBS_RESTORE_PLAN_H

#include "common/tape/catalog.h"
#include "common/tape/repairs.h"

/* `even` gets the tape with each pulse at its length, index for index; strays and readable KERNAL
 * files stay as they are. `repairs` gains what else the tape needs, and is sorted. */
bb_status bb_plan_restoration(const bb_tape *tape, const bb_tape_catalog *catalog, bb_tape *even,
                              bb_repairs *repairs, bb_error *error);

/* Moves the two lengths of each turbo format a little further apart, which leaves any threshold
 * between them. Returns false if memory has run out. */
bool bb_spread_lengths(bb_tape *tape);

#endif
