/* Some loaders have an interrupt fill one small buffer again and again, while they check and unpack
 * what came before. What they load is then not the buffer's contents, but the rows that one other
 * instruction writes meanwhile, in bursts and with any pauses. */
#ifndef BB_JOBS_LOAD_OUTFLOW_H
#define BB_JOBS_LOAD_OUTFLOW_H

#include "common/tape/tape.h"
#include "emu/machines/watch.h"

/* Rising addresses that one instruction has stored to. */
typedef struct {
    uint16_t site, address;
    bb_bytes data;
    size_t last_pulse;
    bool is_last_kept; /* the instruction went on storing, beyond its share */
} bb_outflow_row;

/* One instruction's part in an outflow. Starts as {0}. */
typedef struct {
    size_t open_row; /* from 1 */
    size_t rows, bytes;
} bb_outflow_share;

/* Starts as {0}. */
typedef struct {
    bb_outflow_row *rows; /* in the order of their beginnings */
    size_t count, capacity, bytes;
    bool is_full; /* so rows of any instruction may be missing */
    bool failed;
} bb_outflow;

/* Takes a store that is out of step with the pulses. `loader` is the site that stores the tape's
 * bytes. */
void bb_outflow_add(bb_outflow *outflow, bb_outflow_share *share, uint16_t loader,
                    const bb_log_entry *store);
void bb_outflow_free(bb_outflow *outflow);

/* Whether this site has stored to the address, in one of its rows. */
bool bb_outflow_has(const bb_outflow *outflow, uint16_t site, uint16_t address);

/* How many addresses a site has written; 0 if it keeps coming back to them, as to a ring. */
size_t bb_outflow_filled(const bb_outflow *outflow, uint16_t site);

/* The site that has unpacked `packed_size` bytes from the buffer, or 0. `starter` is the one that
 * stored the program's first instruction, if that is known. */
uint16_t bb_outflow_unpacker(const bb_outflow *outflow, size_t packed_size, uint16_t starter);

#endif
