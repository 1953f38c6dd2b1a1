/* Mending one program: its repairs are settled, and a block that still fails its checksum is
 * searched for a fault that left pulses of true lengths. */
#ifndef BB_JOBS_RESTORE_MEND_PART_H
#define BB_JOBS_RESTORE_MEND_PART_H

#include "common/jobs/restore/settle.h"

/* As bb_settle_repairs, but it may add repairs. */
bb_status bb_mend_part(const bb_worn_part *part, bb_repairs *repairs, bb_error *error);

#endif
