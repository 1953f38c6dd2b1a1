/* --tape: the tape in the datasette, and what is recorded on it. */
#include "cbmrun/cbmrun.h"

#include <stdlib.h>

#include "common/cli/tape_job.h"
#include "common/formats/edit.h"
#include "common/formats/formats.h"
#include "common/formats/tape/tap.h"
#include "common/jobs/extract/recording.h"

enum { PULSES_PER_LOOK = 8192 };

struct tape_deck {
    bb_edit edit; /* without --write only its input is used */
    bb_tape tape;
    bb_tape recording;
    uint32_t fresh_pulses[PULSES_PER_LOOK];
};

static bb_status load(struct tape_deck *deck, const bb_call *call, bb_error *error) {
    if (deck->edit.is_new) {
        deck->tape.version = BB_TAP_DEFAULT_VERSION;
        deck->tape.video = bb_given(call, "ntsc") ? BB_TAPE_NTSC : BB_TAPE_PAL;
        return BB_OK;
    }
    const bb_tape_contents_options options = bb_call_contents_options(&call);
    if (bb_tape_open_to_load(&deck->edit.input, bb_call_audio_hints(call), &options, &deck->tape,
                             error) != BB_OK)
        return error->status;
    return bb_tape_make_playable(&deck->tape, error);
}

bb_status open_deck(machine_run *run, bb_error *error) {
    const char *path = bb_text(run->call, "tape", NULL);
    if (!path)
        return BB_OK;
    struct tape_deck *deck = run->deck = calloc(1, sizeof *deck);
    if (!deck)
        return bb_out_of_memory(error);
    const bb_status status = bb_given(run->call, "write")
                                 ? bb_edit_begin(&deck->edit, path, &bb_tape_input, true, error)
                                 : bb_input_open(path, &bb_tape_input, &deck->edit.input, error);
    if (status != BB_OK)
        return status;
    if (load(deck, run->call, error) != BB_OK) {
        bb_error_prefix(error, "%s", deck->edit.input.name);
        return error->status;
    }
    return BB_OK;
}

void insert_tape(machine_run *run) {
    if (!run->deck)
        return;
    run->user.may_record = bb_given(run->call, "write");
    bb_operator_insert_tape(&run->user, &run->deck->tape, 0);
    take_recording(run);
}

void take_recording(machine_run *run) {
    struct tape_deck *deck = run->deck;
    if (deck)
        bb_tape_append(
            &deck->recording, deck->fresh_pulses,
            bb_session_take_recording(run->session, deck->fresh_pulses, PULSES_PER_LOOK));
}

/* What was recorded goes after what the tape held, so nothing is recorded over. */
static bb_status write_back(struct tape_deck *deck, bb_error *error) {
    bb_tape *tape = &deck->tape;
    if (tape->container != BB_TAPE_TAP || tape->half_waves)
        return bb_fail(error, BB_UNUSABLE,
                       "%s: only a TAP of version 0 or 1 can be recorded on; see taptool convert",
                       deck->edit.input.name);
    bb_tape_append(tape, deck->recording.pulses, deck->recording.count);
    if (tape->failed || deck->recording.failed)
        return bb_out_of_memory(error);
    bb_bytes file = {0};
    bb_status status = bb_tap_write(tape, tape->version, &file, error);
    if (status == BB_OK)
        status = bb_edit_commit(&deck->edit, bb_bytes_span(&file), error);
    bb_bytes_free(&file);
    return status;
}

bb_status close_deck(machine_run *run, bb_status status, bb_error *error) {
    struct tape_deck *deck = run->deck;
    if (!deck)
        return status;
    if (status == BB_OK && bb_given(run->call, "write") && deck->recording.count > 0)
        status = write_back(deck, error);
    bb_tape_free(&deck->tape);
    bb_tape_free(&deck->recording);
    bb_edit_end(&deck->edit);
    free(deck);
    return status;
}
