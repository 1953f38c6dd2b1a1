/* What is wrong with a tape as a whole, and what vouches for its data. */
#ifndef BB_TAPE_JUDGEMENT_H
#define BB_TAPE_JUDGEMENT_H

#include "common/base/hash.h"
#include "common/text/cause.h"

/* A larger value is worse. */
typedef enum {
    BB_FAULT_NONE,
    BB_FAULT_POSSIBLE, /* nothing shows that all is well */
    BB_FAULT_CERTAIN
} bb_fault_level;

enum { BB_FAULT_REASON_SIZE = 448 };

/* Starts as {0}: no fault. */
typedef struct {
    bb_fault_level level;
    bb_cause cause;
    bool has_place;
    size_t pulse;
    size_t reach; /* if only a block's checksum shows it: how far from `pulse` it may lie; else 0 */
    char reason[BB_FAULT_REASON_SIZE]; /* with the time on the tape */
} bb_tape_fault;

/* The two faults differ for a worn tape that fails in a C64, and yet gives the right bytes once its
 * pulses are evened out; and for a program that is read whole, and then crashes. */
typedef struct {
    bb_tape_fault played; /* the worst for somebody who plays the tape as it is */
    bb_tape_fault files;  /* the worst that leaves data unread, or its bytes in doubt */
    bool checked;         /* a checksum was seen to cover every file */
    bb_digest content_id; /* of the files; "" unless all are whole */
    bb_digest loader_id;  /* of the code that read the turbo data; "" if there is none */
} bb_tape_judgement;

#endif
