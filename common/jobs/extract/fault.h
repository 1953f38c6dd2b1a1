/* Making faults, and entering them in a judgement. */
#ifndef BB_JOBS_EXTRACT_FAULT_H
#define BB_JOBS_EXTRACT_FAULT_H

#include "common/tape/catalog.h"

/* A page of turbo data. Less that is left unread is a scrap of an older recording. */
enum { BB_LEAST_FILE_PULSES = 2048 };

#define BB_NO_PLACE SIZE_MAX

bb_tape_fault bb_fault(bb_fault_level level, bb_cause cause, size_t pulse, const char *format, ...)
    BB_PRINTF(4);
/* With "at 1:23.4" in front of the reason. */
bb_tape_fault bb_fault_at(const bb_tape *tape, bb_fault_level level, bb_cause cause, size_t pulse,
                          const char *what);

/* The worst fault counts, and of equal ones the first. What spoils the files spoils playing too. */
void bb_fault_spoils_playing(bb_tape_judgement *judgement, bb_tape_fault found);
void bb_fault_spoils_files(bb_tape_judgement *judgement, bb_tape_fault found);

#endif
