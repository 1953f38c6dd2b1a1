/* Deciding between the ways of a tape's repairs, by loading each. */
#ifndef BB_JOBS_RESTORE_SETTLE_H
#define BB_JOBS_RESTORE_SETTLE_H

#include "common/jobs/extract/tape_contents.h"
#include "common/tape/repairs.h"

/* One program of a tape. */
typedef struct {
    const bb_tape *worn, *even; /* index for index */
    bb_pulse_range range;
    const bb_tape_contents_options *options;
    bool is_vouched_for; /* its bytes are known, so any way of a fault that loads will do */
} bb_worn_part;

typedef struct {
    bool loads;
    bb_pulse_range bad_block; /* if not: the last whose checksum a way failed; may be empty */
} bb_settlement;

/* Sets the chosen way and the state of the repairs in the part. A way is
 * settled only if no other likely one loads different bytes. Fails only if nothing can be tried. */
bb_status bb_settle_repairs(const bb_worn_part *part, bb_repairs *repairs, bb_settlement *result,
                            bb_error *error);

/* Whether both have the same files. If not, `doubt` (optional) may get the bytes that differ. */
bool bb_has_same_files(const bb_tape_catalog *one, const bb_tape_catalog *other,
                       bb_byte_doubt *doubt);

#endif
