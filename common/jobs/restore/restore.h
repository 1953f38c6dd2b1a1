/* Making a master of a worn tape, or of several dumps of one, with its own loaders as the judges.
 */
#ifndef BB_JOBS_RESTORE_RESTORE_H
#define BB_JOBS_RESTORE_RESTORE_H

#include "common/jobs/extract/tape_contents.h"
#include "common/jobs/restore/places.h"
#include "common/tape/clean.h"
#include "common/tape/merge.h"

typedef struct {
    bb_tape_contents_options load;
    bool guess; /* a place in doubt gets its likeliest pulses, and does not stay as it was */
} bb_restore_options;

typedef struct {
    bb_tape tape;
    bb_tape_catalog catalog; /* of `tape` */
    bb_tape_cleaning cleaning;
    size_t faults_mended, leaders_mended, noises_silenced;
    bool turbo_left_alone; /* because evening it out was seen to do harm */
    bool lengths_spread;   /* further apart, because it did not load surely without that */
    bool is_marginal;      /* it loads at some attempts only */
    bb_tape_places places;
    bb_error verdict; /* BB_OK if the tape loads, and nothing is in doubt */
} bb_restoration;

/* Each gives a tape whatever the verdict, and fails only if there can be none. On failure there is
 * nothing to free. */
bb_status bb_restore_tape(bb_tape *tape, const bb_restore_options *options, bb_restoration *result,
                          bb_error *error);
/* `merge` has its dumps, and gets what each gave. */
bb_status bb_restore_dumps(bb_merge *merge, const bb_restore_options *options,
                           bb_restoration *result, bb_error *error);

void bb_restoration_free(bb_restoration *result);

#endif
