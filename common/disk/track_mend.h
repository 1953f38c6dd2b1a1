/* Putting the sectors that other readings gave into a track, and leaving the rest of it as it is.
 */
#ifndef BB_DISK_TRACK_MEND_H
#define BB_DISK_TRACK_MEND_H

#include "common/disk/sector_choice.h"

/* Higher for the better reading of a track. */
int64_t bb_reading_merit(const bb_track *track, const bb_sectors *sectors);

/* `sectors` says which track it is, and there is a choice for each of them. Returns true if there
 * was no room for one, so that the whole track had to be laid out afresh. */
bool bb_track_mend(bb_track *track, unsigned side, const bb_sectors *sectors,
                   const bb_sector_choice *choices);

#endif
