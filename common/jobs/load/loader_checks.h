/* Checksums that the host cannot work out, and that show only in what the loader does. */
#ifndef BB_JOBS_LOAD_LOADER_CHECKS_H
#define BB_JOBS_LOAD_LOADER_CHECKS_H

#include "common/jobs/load/replay.h"

/* Where a checksum is unknown, or seems to fail though the program started, the load is run again
 * with a wrong bit. If the loader notices that, then its checksum held the first time. `reading` is
 * the program's own, and its reports are changed. */
bb_status bb_ask_loader_for_checksums(const bb_program *program, bb_reading *reading,
                                      bb_error *error);

/* A program that is unpacked from a buffer may start in spite of flawed blocks, because the tape
 * has parity. If the loader is seen to make up for a wrong bit elsewhere too, those flaws do not
 * count. */
bb_status bb_ask_loader_to_mend(const bb_program *program, bb_reading *reading, bb_error *error);

#endif
