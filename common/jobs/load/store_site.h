/* A trail's record of one instruction that stores, and how its rows become deliveries. */
#ifndef BB_JOBS_LOAD_STORE_SITE_H
#define BB_JOBS_LOAD_STORE_SITE_H

#include "common/jobs/load/trail.h"

enum {
    /* Pulses from one byte to the next. Fewer is a copy loop; more is something paced by the
     * screen, or the space between two blocks. */
    BB_FEWEST_PULSES_OF_A_BYTE = 3,
    BB_MOST_PULSES_OF_A_BYTE = 32
};

/* An instruction that stores, and the row of addresses that it is writing. */
typedef struct bb_store_site {
    uint16_t site;
    uint16_t address, lags[2];
    uint32_t pulse, gap;

    bool proven;
    bb_digest loader_id;
    uint32_t samples, same_gap, same_lag; /* the evidence so far */

    int step; /* 1 or -1; 0 while the row has one byte */
    uint32_t first_pulse, length, paced;
    bool began_after_pulses;
    bb_bytes values, gaps;

    /* The log has only the first store to each address. A loader that shifts bit after bit into
     * memory completes the byte later, so it is looked up once the row has moved on. */
    bb_bytes final_values;
    uint8_t last_final_value;
    bool is_completing;
    uint32_t completed, changed; /* bytes that have been looked up; those that then differed */

    bb_outflow_share outflow;
    size_t delivery; /* its last one, from 1 */
    bb_bytes hole;   /* what others had stored next to that when this row began, nearest first */
} bb_store_site;

void bb_store_site_free(bb_store_site *site);

/* Each store is taken in this order: the byte before it is completed; unless the store goes on with
 * the row, that is closed and the hole after it noted; and the store is added. */
void bb_row_complete_byte(const bb_trail *trail, bb_store_site *site);
void bb_row_close(bb_trail *trail, bb_store_site *site);
void bb_row_note_hole(const bb_trail *trail, bb_store_site *site, const bb_log_entry *store);
void bb_row_add(bb_store_site *site, const bb_log_entry *store, uint32_t gap);

/* Reads the row's last byte from memory again, as it may not have been complete. */
void bb_row_look_up_byte(const bb_trail *trail, bb_store_site *site);

#endif
