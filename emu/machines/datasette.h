/* The tape deck. It plays pulses from, and records into, arrays that its owner keeps.
 *
 * Not modelled: winding, and the motor's change of speed. Instead the tape starts and stops at full
 * speed, a fixed time after the motor is switched. */
#ifndef BB_MACHINES_DATASETTE_H
#define BB_MACHINES_DATASETTE_H

#include <stddef.h>

#include "emu/chips/clock.h"

typedef enum { BB_DECK_STOP, BB_DECK_PLAY, BB_DECK_RECORD } bb_deck_key;

typedef struct {
    bb_deck_key key;
    bool motor_on;
    bool moving;
    bb_cycle movement_changes_at; /* when the tape starts or stops, or BB_NEVER */
    bb_cycle stopped_at;
    bb_cycle edge_at; /* the last edge, later by as long as the tape has stood since */
    bb_cycle wake_at; /* the next edge or change of movement */

    const uint32_t *pulses; /* cycles from one falling edge to the next */
    size_t count;
    size_t position; /* the pulse under the head; `count` at the end of the tape */

    /* The owner empties this as it goes. Pulses beyond `capacity` are counted, and lost. */
    uint32_t *recording;
    size_t capacity;
    size_t recorded;
    bool write_level;
} bb_datasette;

void bb_datasette_reset(bb_datasette *deck);

/* Puts a tape in, wound to the start of a pulse. */
void bb_datasette_insert(bb_datasette *deck, bb_cycle clock, const uint32_t *pulses, size_t count,
                         size_t position);

/* Changes the pulses, and nothing else, for a run that asks "what if". */
void bb_datasette_replace(bb_datasette *deck, bb_cycle clock, const uint32_t *pulses, size_t count);

/* These expect everything due by `clock` to have been done with bb_datasette_wake. */
void bb_datasette_press(bb_datasette *deck, bb_cycle clock, bb_deck_key key);
void bb_datasette_set_pins(bb_datasette *deck, bb_cycle clock, bool motor_on, bool write_level);

/* The parts of bb_datasette_wake, which is inline since it runs for each pulse. */
void bb_datasette_change_movement(bb_datasette *deck);

BB_INLINE void bb_datasette_forecast(bb_datasette *deck) {
    const bool plays = deck->moving && deck->key == BB_DECK_PLAY && deck->position < deck->count;
    deck->wake_at =
        bb_earlier(deck->movement_changes_at,
                   BB_LIKELY(plays) ? deck->edge_at + deck->pulses[deck->position] : BB_NEVER);
}

/* Does what is due at `wake_at`, and returns whether that is an edge on the read line. */
BB_INLINE bool bb_datasette_wake(bb_datasette *deck) {
    if (BB_UNLIKELY(deck->wake_at == deck->movement_changes_at)) {
        bb_datasette_change_movement(deck);
        return false;
    }
    deck->edge_at = deck->wake_at;
    deck->position++;
    bb_datasette_forecast(deck);
    return true;
}

#endif
