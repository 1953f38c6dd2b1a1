/* Tunes in the PSID format. */
#ifndef BB_FORMATS_PSID_H
#define BB_FORMATS_PSID_H

#include "common/base/bytes.h"

typedef struct {
    uint16_t load_address, init, play;
    bb_span data;   /* in the file */
    uint8_t song;   /* the one to start with, from 0 */
    bool has_timer; /* it is played by CIA 1's timer, and not once for each screen */
    bool is_ntsc;
} bb_psid;

/* RSID files too. */
bool bb_psid_recognise(bb_span file);

/* Fails for a tune that has no routine for a player to call. */
bb_status bb_psid_read(bb_span file, bb_psid *tune, bb_error *error);

#endif
