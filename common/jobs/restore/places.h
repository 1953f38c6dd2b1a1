/* The places on a restored tape that its owner should know of, so as to read them again. */
#ifndef BB_JOBS_RESTORE_PLACES_H
#define BB_JOBS_RESTORE_PLACES_H

#include "common/tape/judgement.h"
#include "common/tape/repairs.h"

typedef enum {
    BB_PLACE_IN_DOUBT, /* it can be read in several ways, and nothing tells which is right */
    BB_PLACE_BAD,      /* it is in data that did not load, and its pulses are of no length */
    BB_PLACE_FAILS     /* no fault can be seen, but the load fails here */
} bb_place_kind;

typedef struct {
    bb_place_kind kind;
    double from_seconds, to_seconds;
    bb_byte_doubt doubt;
} bb_tape_place;

/* Starts as {0}. */
typedef struct {
    bb_tape_place *items; /* in tape order */
    size_t count, capacity;
    size_t doubts;
    bool failed;
} bb_tape_places;

/* Bad places that are close together become one. */
void bb_places_add(bb_tape_places *places, bb_tape_place place);
void bb_places_of_repairs(const bb_tape *tape, const bb_repairs *repairs, bb_tape_places *places);
/* Adds the place where the tape fails, unless one of the others may be to blame. */
void bb_places_add_failure(bb_tape_places *places, const bb_tape *tape, const bb_tape_fault *fault);

/* "bits 4 and 3 of $5A31 are in doubt: it is $4C or $54", without the time. */
typedef struct {
    char text[BB_TAPE_NOTE_SIZE];
} bb_place_text;
bb_place_text bb_place_describe(const bb_tape_place *place);

#endif
