/* One program's load, with what its loader read and how clean that was. */
#ifndef BB_JOBS_LOAD_READING_H
#define BB_JOBS_LOAD_READING_H

#include "common/jobs/load/block_check.h"
#include "common/jobs/load/loading.h"

typedef struct {
    bb_load load;
    bb_trail *trail;

    /* The trail's deliveries that lie outside all that the host can decode. They stay the trail's.
     */
    bb_delivery *blocks;
    bb_block_report *reports; /* one for each block */
    size_t block_count;
    bb_pulse_lengths lengths; /* that the blocks have in common */
    bb_block_report worst;    /* the sum of the reports */
    uint64_t digest;          /* of the blocks, or of what a buffer was unpacked to */
    uint64_t blocks_digest;
    uint16_t filler;       /* the site that stores into that buffer; 0 if there is none */
    bool evened;           /* it loaded only once its pulses had been evened out */
    bool is_from_snapshot; /* not of the load itself, whose trail it borrows; see levels.h */
    bool is_level;
} bb_reading;

/* As bb_operate. On failure there is nothing to free. */
bb_status bb_read_program(const bb_load_setting *setting, bb_session *session, size_t first_pulse,
                          bb_reading *reading, bb_error *error);
/* Of their bytes and addresses, in any order. */
uint64_t bb_blocks_digest(const bb_delivery *blocks, size_t count);

/* That of the turbo loader's instruction that stored the most; "" if there is none. */
bb_digest bb_reading_loader_id(const bb_tape_catalog *catalog, const bb_reading *reading);

/* Makes `worst` again, after reports have been changed. */
void bb_reading_sum_up(bb_reading *reading);
void bb_reading_free(bb_reading *reading);

/* The first file that the host has decoded and that these pulses are part of, or NULL. */
const bb_tape_file *bb_file_at(const bb_tape_catalog *catalog, bb_pulse_range range);

/* The first pulse of the next file after this pulse that LOAD would take, or the tape's end. */
size_t bb_next_program(const bb_load_setting *setting, size_t pulse);

/* Whether the host took another format for a damaged Turbo Tape file: the loader read the same
 * pulses to another place, and started its program. */
bool bb_host_misread(const bb_reading *reading, const bb_tape_file *file);

#endif
