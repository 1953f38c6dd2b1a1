/* How far each block that a loader stored can be trusted. */
#ifndef BB_JOBS_LOAD_BLOCK_CHECK_H
#define BB_JOBS_LOAD_BLOCK_CHECK_H

#include "common/jobs/load/checksums.h"
#include "common/jobs/load/pulse_check.h"

/* For one block, or summed over several. Starts as {0}, which is flawless. */
typedef struct {
    bb_pulse_report pulses; /* with those of its header; not doubtful if a checksum settles that */
    bb_checksum checksum;
    bb_pulse_range failing; /* the first stretch whose checksum fails */
    bool is_opaque;         /* the host cannot get the stored bytes from the pulses */
    bool may_be_misread;    /* only a load from even pulses can tell */
    size_t misread_pulse;
    bool is_made_good; /* it had a flaw, which its loader mended from parity or a spare copy */
    size_t made_good_pulse;
} bb_block_report;

typedef struct {
    const bb_tape *played;
    const bb_tape *as_found; /* the same, unless that has been mended */
    const bb_delivery *blocks;
    size_t count;
} bb_blocks;

/* Fills in a report for each block, and the pulse lengths that they have in common. Returns false
 * if memory has run out. */
bool bb_check_blocks(const bb_blocks *blocks, bb_block_report *reports, bb_pulse_lengths *lengths);

void bb_block_report_add(bb_block_report *sum, const bb_block_report *more);

static inline bool bb_block_is_flawed(const bb_block_report *report) {
    return report->pulses.quality >= BB_PULSES_DOUBTFUL || report->checksum == BB_CHECKSUM_FAILS;
}

static inline bool bb_block_is_in_doubt(const bb_block_report *report) {
    return report->may_be_misread && report->checksum != BB_CHECKSUM_HOLDS;
}

/* Makes a flaw of each such doubt, when it could not be settled. */
void bb_leave_in_doubt(bb_block_report *reports, size_t count);

/* Whether the first flaw is a checksum that fails with no stray pulse to blame. */
bool bb_flaw_is_checksum(const bb_block_report *report);

/* Where the first flaw is, as nearly as can be told. */
size_t bb_flaw_pulse(const bb_block_report *report);

#endif
