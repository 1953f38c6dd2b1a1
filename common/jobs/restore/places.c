#include "common/jobs/restore/places.h"

#include <stdio.h>

static const double SAME_PLACE_SECONDS = 1;

void bb_places_add(bb_tape_places *places, bb_tape_place place) {
    bb_tape_place *last = places->count > 0 ? &places->items[places->count - 1] : NULL;
    if (last && last->kind == BB_PLACE_BAD && place.kind == BB_PLACE_BAD &&
        place.from_seconds < last->to_seconds + SAME_PLACE_SECONDS) {
        last->to_seconds = place.to_seconds;
        return;
    }
    bb_tape_place *items =
        bb_grow(places->items, &places->capacity, places->count + 1, sizeof place);
    places->failed |= !items;
    if (!items)
        return;
    places->items = items;
    items[places->count++] = place;
    places->doubts += place.kind == BB_PLACE_IN_DOUBT;
}

void bb_places_of_repairs(const bb_tape *tape, const bb_repairs *repairs, bb_tape_places *places) {
    bb_tape_counter counter = {.tape = tape};
    for (size_t i = 0; i < repairs->count; i++) {
        const bb_repair *repair = &repairs->items[i];
        const bool is_bad = repair->kind == BB_REPAIR_FAULT && repair->state == BB_REPAIR_LEFT &&
                            repair->is_unproven;
        if (!is_bad && repair->state != BB_REPAIR_IN_DOUBT)
            continue;
        bb_tape_place place = {is_bad ? BB_PLACE_BAD : BB_PLACE_IN_DOUBT, 0, 0, repair->doubt};
        place.from_seconds = bb_tape_counter_seconds(&counter, repair->range.first);
        place.to_seconds = bb_tape_counter_seconds(&counter, repair->range.end);
        bb_places_add(places, place);
    }
}

void bb_places_add_failure(bb_tape_places *places, const bb_tape *tape,
                           const bb_tape_fault *fault) {
    const bb_tape_place place = {BB_PLACE_FAILS,
                                 bb_tape_seconds_at(tape, fault->pulse - fault->reach),
                                 bb_tape_seconds_at(tape, fault->pulse + fault->reach),
                                 {0}};
    size_t at = 0;
    while (at < places->count &&
           places->items[at].to_seconds + SAME_PLACE_SECONDS < place.from_seconds)
        at++;
    const bool has_one_there = at < places->count && places->items[at].from_seconds <
                                                         place.to_seconds + SAME_PLACE_SECONDS;
    if (fault->reach ? has_one_there || places->doubts > 0 : places->count > 0)
        return;
    bb_places_add(places, place);
    for (size_t i = places->count - 1; !places->failed && i > at; i--) {
        places->items[i] = places->items[i - 1];
        places->items[i - 1] = place;
    }
}

static void list_bits(unsigned bits, char *text, size_t size) {
    size_t used = 0;
    for (int bit = 7; bit >= 0 && used < size; bit--) {
        if (!(bits >> bit & 1))
            continue;
        bits &= ~(1U << bit);
        used += (size_t)snprintf(text + used, size - used, "%s%d",
                                 used == 0 ? ""
                                 : bits    ? ", "
                                           : " and ",
                                 bit);
    }
}

bb_place_text bb_place_describe(const bb_tape_place *place) {
    const bb_byte_doubt *doubt = &place->doubt;
    bb_place_text words;
    if (place->kind == BB_PLACE_BAD)
        return (bb_place_text){"bad pulses, which are left as they are"};
    if (place->kind == BB_PLACE_FAILS && place->to_seconds > place->from_seconds)
        return (bb_place_text){"this block fails its checksum, and no pulse shows why"};
    if (place->kind == BB_PLACE_FAILS)
        return (bb_place_text){"the load fails here; the fault may lie earlier"};
    if (doubt->bytes == 0)
        return (bb_place_text){"the pulses can be read in more than one way"};
    const unsigned differing = doubt->values[0] ^ doubt->values[1];
    const bool is_one = __builtin_popcount(differing) == 1;
    char bits[32] = "", more[56] = "";
    list_bits(differing, bits, sizeof bits);
    if (doubt->bytes > 1)
        snprintf(more, sizeof more, ", and %zu more byte%s with it", doubt->bytes - 1,
                 doubt->bytes > 2 ? "s go" : " goes");
    snprintf(words.text, sizeof words.text, "bit%s %s of $%04X %s in doubt: it is $%02X or $%02X%s",
             is_one ? "" : "s", bits, doubt->address, is_one ? "is" : "are", doubt->values[0],
             doubt->values[1], more);
    return words;
}
