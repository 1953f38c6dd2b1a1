#include "taptool/restoring.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/formats/formats.h"
#include "common/formats/tape/tap.h"

enum { MOST_PLACES_PRINTED = 40 };

typedef struct {
    reading_user *use;
    void *context;
} turn;

/* The turn comes first, so that only one tape at a time is in memory. */
static bb_status take_turn(bb_job *job, bb_error *error) {
    bb_job_take_turn(job);
    return with_pulses(job, ((const turn *)job->context)->use, error);
}

void *context_of_turn(const bb_job *job) {
    return ((const turn *)job->context)->context;
}

/* The inputs get no JSON of their own. */
bb_status each_tape_in_turn(const bb_call *call, reading_user *use, void *context,
                            bb_error *error) {
    bb_call plain = *call;
    plain.arguments = calloc(call->argument_count + 1, sizeof *plain.arguments);
    plain.argument_count = 0;
    if (!plain.arguments)
        return bb_out_of_memory(error);
    for (size_t i = 0; i < call->argument_count; i++)
        if (strcmp(call->arguments[i].option->name, "json") != 0)
            plain.arguments[plain.argument_count++] = call->arguments[i];
    const bb_batch batch = {
        .kind = &bb_tape_input, .each = take_turn, .context = &(turn){use, context}};
    const bb_status status = bb_batch_run(&plain, &batch, error);
    free(plain.arguments);
    return status;
}

bb_status check_tape_output(const bb_call *call, bb_error *error) {
    if (bb_given(call, "json") && strcmp(bb_text(call, "output", ""), "-") == 0)
        return bb_fail(error, BB_UNUSABLE, "standard output is in use for the report; name a file");
    return bb_call_check_pulse_output(call, error);
}

bb_status save_tape(const bb_call *call, const bb_tape *tape, bb_error *error) {
    bb_tape_target target = bb_tape_target_for(bb_text(call, "output", ""), bb_write_flags(call));
    target.tap_version = bb_tap_version_for(tape);
    return bb_tape_save(tape, &target, error);
}

place_text place_of(double from_seconds, double to_seconds) {
    const bb_tape_time from = bb_tape_time_text(from_seconds), to = bb_tape_time_text(to_seconds);
    const unsigned first = bb_counter_reading(from_seconds), last = bb_counter_reading(to_seconds);
    const bool is_long = strcmp(from.text, to.text) != 0;
    char counter_to[16] = "";
    place_text place;
    if (last != first)
        snprintf(counter_to, sizeof counter_to, " to %03u", last);
    snprintf(place.text, sizeof place.text, "%s%s%s, counter %03u%s", from.text,
             is_long ? " to " : "", is_long ? to.text : "", first, counter_to);
    return place;
}

void print_restoration(const bb_restoration *result, bb_bytes *lines) {
    const bb_tape_places *places = &result->places;
    if (result->cleaning.machine_corrected)
        bb_bytes_printf(lines, "marked as a C16 tape, which its timing shows it to be\n");
    if (result->lengths_spread)
        bb_bytes_printf(lines, "its pulses lay at the limit of what the loader takes, so short and "
                               "long ones are set further apart\n");
    if (result->turbo_left_alone)
        bb_bytes_printf(
            lines, "the turbo data loads differently when evened out, so it is left as it was\n");
    bb_bytes_printf(lines,
                    "blocks rewritten: %zu; pulses evened out: %zu; faults mended: %zu; breaks in "
                    "leaders filled: %zu; noises silenced: %zu\n",
                    result->cleaning.blocks_rewritten, result->cleaning.pulses_evened,
                    result->faults_mended, result->leaders_mended, result->noises_silenced);
    for (size_t i = 0; i < places->count && i < MOST_PLACES_PRINTED; i++)
        bb_bytes_printf(lines, "at %s: %s\n",
                        place_of(places->items[i].from_seconds, places->items[i].to_seconds).text,
                        bb_place_describe(&places->items[i]).text);
    if (places->count > MOST_PLACES_PRINTED)
        bb_bytes_printf(lines, "and %zu more such places, which --json lists\n",
                        places->count - MOST_PLACES_PRINTED);
    if (result->verdict.status == BB_OK)
        bb_bytes_printf(lines, "the result %s; %s\n",
                        result->catalog.judgement.played.level == BB_FAULT_NONE ? "loads"
                                                                                : "is read whole",
                        bb_tape_checked_text(&result->catalog));
}

void json_place(bb_json *json, double from_seconds, double to_seconds) {
    bb_json_real(json, "from_seconds", from_seconds, 2);
    bb_json_real(json, "to_seconds", to_seconds, 2);
    bb_json_int(json, "counter", bb_counter_reading(from_seconds));
}

void json_restoration(const bb_restoration *result, bb_json *json) {
    static const char *const KINDS[] = {
        [BB_PLACE_IN_DOUBT] = "doubt", [BB_PLACE_BAD] = "bad", [BB_PLACE_FAILS] = "fails"};
    bb_json_int(json, "blocks_rewritten", (int64_t)result->cleaning.blocks_rewritten);
    bb_json_int(json, "pulses_evened", (int64_t)result->cleaning.pulses_evened);
    bb_json_int(json, "faults_mended", (int64_t)result->faults_mended);
    bb_json_int(json, "leaders_mended", (int64_t)result->leaders_mended);
    bb_json_int(json, "noises_silenced", (int64_t)result->noises_silenced);
    bb_json_bool(json, "checked", result->catalog.judgement.checked);
    bb_json_array(json, "places");
    for (size_t i = 0; i < result->places.count; i++) {
        const bb_tape_place *place = &result->places.items[i];
        bb_json_object(json, NULL);
        bb_json_string(json, "kind", KINDS[place->kind]);
        json_place(json, place->from_seconds, place->to_seconds);
        if (place->doubt.bytes > 0) {
            bb_json_int(json, "address", place->doubt.address);
            bb_json_int(json, "bits", place->doubt.values[0] ^ place->doubt.values[1]);
            bb_json_int(json, "bytes", (int64_t)place->doubt.bytes);
        }
        bb_json_string(json, "text", bb_place_describe(place).text);
        bb_json_end(json);
    }
    bb_json_end(json);
}
