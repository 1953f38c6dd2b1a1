#include "common/jobs/restore/compilation.h"
#include "taptool/restoring.h"

enum { MOST_PAUSE_SECONDS = 600 };

static bb_status add_tape(bb_job *job, tape_reading *reading, bb_error *error) {
    return bb_join_tape(context_of_turn(job), &reading->tape,
                        (double)bb_number(job->call, "pause", 0), error);
}

static bb_status join(const bb_call *call, bb_error *error) {
    const bb_tape_contents_options options = bb_call_contents_options(&call);
    bb_tape joined = {0};
    bb_status status = check_tape_output(call, error);
    if (status == BB_OK)
        status = each_tape_in_turn(call, add_tape, &joined, error);
    if (status == BB_OK && joined.note_count > 0)
        bb_warn(call, "%s", joined.notes[0]);
    if (status == BB_OK)
        status = save_tape(call, &joined, error);
    if (status == BB_OK && (status = bb_prove_tape(&joined, &options, error)) != BB_OK)
        bb_error_prefix(error, "%s", bb_text(call, "output", ""));
    bb_tape_free(&joined);
    return status;
}

const bb_verb join_verb = {
    .name = "join",
    .operands = "TAPE...",
    .summary = "Put tapes one after another",
    .description = "No pulse is changed. The result is read, and the status is 1 if that fails.",
    .options = BB_OPTIONS(BB_TAPE_OUTPUT_OPTION,
                          {.name = "pause",
                           .type = BB_NUMBER,
                           .value = "SECONDS",
                           .max = MOST_PAUSE_SECONDS,
                           .help = "Add so much silence between them (default: none)"}),
    .examples = BB_EXAMPLES({"taptool join -o both.tap game.tap worn.tap", "A compilation"},
                            {"taptool join --pause 5 -o side.tap tapes/", "All in a folder"}),
    .groups = BB_GROUP_OUTPUT | BB_GROUP_FIRMWARE | BB_GROUP_RECORDING,
    .run = join,
};
