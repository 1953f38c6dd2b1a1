#include "common/jobs/verify/verify.h"
#include "common/cli/advice.h"
#include "common/cli/expansion.h"
#include "common/cli/tape_job.h"
#include "common/formats/formats.h"
#include "common/formats/program.h"
#include "fastload/collection.h"
#include "fastload/fastload.h"

typedef struct {
    bb_bytes expected;
    collection results;
} batch_state;

static void tell_unreadable(bb_job *job, const bb_error *failure) {
    batch_state *state = job->context;
    bb_verification verification = {0};
    bb_verification_unreadable(&verification, failure);
    record result;
    record_make(&result, &verification, NULL);
    collection_tell(&state->results, job, &result);
    record_free(&result);
}

static bb_status load(bb_job *job, const bb_file_hashes *hashes, record *result, bb_error *error) {
    const batch_state *state = job->context;
    bb_bytes trace = {0};
    bb_verify_options options = {
        .computer = {.ntsc = bb_given(job->call, "ntsc"),
                     .exact = bb_given(job->call, "exact"),
                     .drive_type = bb_choice(job->call, "drive-type", BB_DRIVE_1541)},
        .machine = bb_given(job->call, "machine")
                       ? BB_CHOOSE_C64 + bb_choice(job->call, "machine", 0)
                       : BB_CHOOSE_BY_IMAGE,
        .has_drive_type = bb_given(job->call, "drive-type"),
        .get_roms = bb_get_job_roms,
        .context = job,
        .expected = bb_bytes_span(&state->expected),
        .audio = bb_call_audio_hints(job->call),
        .margins = bb_given(job->call, "margins"),
        .pictures = state->results.wants_pictures,
        .trace = bb_given(job->call, "trace") ? &trace : NULL};
    bb_verification verification = {0};
    bb_status status = bb_call_plug_in(job->call, &options.computer, error);
    if (status != BB_OK)
        bb_verification_unreadable(&verification, error);
    else if (bb_given(job->call, "set"))
        status = bb_verify_paths(job->call->operands, job->call->operand_count, &options,
                                 &verification, error);
    else
        status = bb_verify_input(job->input, &options, &verification, error);
    bb_pull_out(&options.computer);
    bb_advise(job->call, verification.reason, sizeof verification.reason);
    record_make(result, &verification, hashes);
    bb_verification_free(&verification);
    bb_job_trace(job, &trace);
    return status;
}

/* Only the verdict on an image is kept: that on a list of disks depends on other files. */
static bb_status find_result(bb_job *job, const bb_file_hashes *hashes, record *result,
                             bb_error *error) {
    collection *results = &((batch_state *)job->context)->results;
    const bool may_keep =
        results->has_journal && !bb_given(job->call, "set") && bb_format_of(job->input->bytes);
    if (may_keep && !bb_given(job->call, "trace") && collection_recall(results, hashes, result))
        return BB_OK;
    const bb_status status = load(job, hashes, result, error);
    if (may_keep && status == BB_OK)
        collection_remember(results, hashes, job->input->name, result);
    return status;
}

static bb_status verify_one(bb_job *job, bb_error *error) {
    collection *results = &((batch_state *)job->context)->results;
    bb_file_hashes hashes;
    if (results->wants_hashes && bb_input_hashes(job->input, &hashes, error) != BB_OK) {
        tell_unreadable(job, error);
        return error->status;
    }
    record result;
    bb_status status = find_result(job, results->wants_hashes ? &hashes : NULL, &result, error);
    collection_tell(results, job, &result);
    const char *screenshot = bb_text(job->call, "screenshot", NULL);
    const bb_span last_screen = bb_bytes_span(&result.pictures[PICTURE_LAST]);
    if (status == BB_OK && screenshot && last_screen.size)
        status = bb_job_write(job, screenshot, ".png", last_screen, error);
    if (status == BB_OK && result.verdict != BB_VERDICT_OK) {
        *error = (bb_error){.status = BB_DAMAGED};
        status = BB_DAMAGED;
    }
    record_free(&result);
    return status;
}

static bb_status read_expected(const bb_call *call, bb_bytes *prg, bb_error *error) {
    const char *path = bb_text(call, "expect", NULL);
    const bb_status status = path ? bb_read_file(path, prg, error) : BB_OK;
    if (path && status == BB_OK && prg->size <= 2)
        return bb_fail(error, BB_UNUSABLE, "%s: too short for a program", path);
    if (!path || status != BB_OK || bb_check_is_program(bb_bytes_span(prg), error) == BB_OK)
        return status;
    bb_error_prefix(error, "%s", path);
    return error->status;
}

static bb_status verify(const bb_call *call, bb_error *error) {
    batch_state state = {0};
    if (bb_given(call, "set") && (bb_given(call, "files-from") || bb_given(call, "dat")))
        return bb_fail(
            error, BB_UNUSABLE,
            "--set takes its disks from the command line, and has no single file for --dat");
    bb_status status = read_expected(call, &state.expected, error);
    if (status == BB_OK)
        status = bb_call_check_plugs(call, error);
    if (status == BB_OK)
        status = collection_open(&state.results, call, error);
    if (status == BB_OK) {
        const bb_batch batch = {.kind = &bb_image_input,
                                .each = verify_one,
                                .unreadable = tell_unreadable,
                                .context = &state,
                                .first_only = bb_given(call, "set"),
                                .gives_totals = true};
        status = collection_close(&state.results, bb_batch_run(call, &batch, error), error);
    }
    bb_bytes_free(&state.expected);
    return status;
}

const bb_verb verify_verb = {
    .name = "verify",
    .operands = "IMAGE...",
    .summary = "Load each tape or disk in a C64 or a C128, and say whether it works",
    .description =
        "The verdict is ok (the loader took the data, the pulses that it read were clean, and the program started), failed (with the cause and the place), or unknown (with what is lacking). The exit status is 0 only if all are ok.",
    .options = BB_OPTIONS(
        {.name = "expect",
         .type = BB_FILE,
         .value = "PRG",
         .help = "Fail unless this program is loaded, byte for byte"},
        {.name = "machine",
         .type = BB_CHOICE,
         .value = "c64|c128",
         .help = "Default: the image decides"},
        {.name = "set",
         .help =
             "The disks are those of one program, and get one verdict; an .m3u or .vfl list does the same"},
        {.name = "margins",
         .help =
             "Find how much speed error and jitter a tape bears, and whether its loader checks the data"},
        {.name = "screenshot",
         .type = BB_FILE,
         .value = "PNG",
         .help = "Save the screen at the end; with several images, a folder"},
        {.name = "report",
         .type = BB_FILE,
         .value = "HTML",
         .help = "Write a page to sort and search, with each image's screens and pulses"},
        {.name = "csv", .help = "Print a table for a spreadsheet"},
        {.name = "dat",
         .type = BB_FILE,
         .value = "FILE",
         .help = "Write a Logiqx DAT, for a ROM manager"},
        {.name = "journal",
         .type = BB_FILE,
         .value = "FILE",
         .help = "Keep each result here as it comes, and load only what is new or changed"}),
    .examples = BB_EXAMPLES(
        {"fastload verify game.tap", "Does it load?"},
        {"fastload verify --margins --expect game.prg game.tap", "Before sending a master off"},
        {"fastload verify --set side1.d64 side2.d64", "A program on two disks"},
        {"fastload verify --report report.html tapes.zip", "A whole collection, with pictures"},
        {"fastload verify --journal tapes.journal --csv tapes",
         "A table; next time only new files are loaded"}),
    .groups = BB_GROUP_BATCH | BB_GROUP_JSON | BB_GROUP_FORCE | BB_GROUP_EXPANSION |
              BB_GROUP_FIRMWARE | BB_GROUP_DRIVE | BB_GROUP_RECORDING,
    .run = verify,
};
