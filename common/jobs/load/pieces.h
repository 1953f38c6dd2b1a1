/* Joining what a loader stored, block by block, into the few files that a user wants. */
#ifndef BB_JOBS_LOAD_PIECES_H
#define BB_JOBS_LOAD_PIECES_H

#include "common/jobs/load/reading.h"

typedef struct {
    uint32_t address;
    bb_bytes data;
    bb_pulse_range range;
    bb_block_report report; /* the sum of those of its blocks */
    bool overwritten;       /* in part, by a later piece */
} bb_piece;

/* Starts as {0}. */
typedef struct {
    bb_piece *items; /* in tape order */
    size_t count, capacity;
    uint16_t filler;    /* the site of a buffer that some were unpacked from, or 0; see outflow.h */
    bool lacks_outflow; /* more came of such a buffer than could be kept */
    bool failed;
} bb_pieces;

/* A loader's own bookkeeping (block
 * headers, vectors, patches, registers) and blocks that it reads twice are left out. */
void bb_join_deliveries(const bb_reading *reading, bb_pieces *pieces);
void bb_pieces_free(bb_pieces *pieces);

#endif
