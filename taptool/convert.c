
#include <string.h>

#include "common/cli/disk_change.h"
#include "common/formats/tape/t64.h"
#include "common/formats/tape/tap.h"
#include "common/jobs/convert/tape_to_disk.h"
#include "common/jobs/extract/recording.h"
#include "common/os/output.h"
#include "taptool/taptool.h"

#define KINDS "tap|wav|flac|t64|d64|prg"
enum {
    TO_TAP = BB_SAVE_TAP,
    TO_WAV = BB_SAVE_WAV,
    TO_FLAC = BB_SAVE_FLAC,
    TO_T64,
    TO_D64,
    TO_PRG,
    TO_UNKNOWN
};

static unsigned kind_wanted(const bb_call *call) {
    static const char *const EXTENSIONS[] = {".tap", ".wav", ".flac", ".t64", ".d64", ".prg"};
    const char *path = bb_text(call, "output", "");
    unsigned kind = 0;
    while (kind < TO_UNKNOWN && !bb_path_has_extension(path, EXTENSIONS[kind]))
        kind++;
    return bb_choice(call, "to", strcmp(path, "-") == 0 ? TO_TAP : kind);
}

/* Half waves are kept, unless another version is asked for. */
static bb_tape_target target_of(const bb_job *job) {
    const bb_call *call = job->call;
    bb_tape facts;
    bb_error ignored;
    bb_tape_target target = bb_tape_target_for(bb_text(call, "output", ""), bb_write_flags(call));
    if (bb_tap_recognise(job->input->bytes) &&
        bb_tap_read_header(job->input->bytes, &facts, &ignored) == BB_OK &&
        facts.version == BB_TAP_HALF_WAVE_VERSION)
        target.tap_version = facts.version;
    target.kind = (bb_tape_save_kind)kind_wanted(call);
    target.tap_version = (unsigned)bb_number(call, "tap-version", target.tap_version);
    target.sample_rate = (unsigned)bb_number(call, "rate", target.sample_rate);
    target.inverted = bb_given(call, "invert");
    return target;
}

static bb_status tell_of_trial(bb_job *job, const bb_tape_trial *trial, bb_error *error) {
    if (trial->sample_seconds > 0)
        bb_job_warn(job, "only the first %s were checked; taptool list checks a whole tape",
                    bb_tape_time_text(trial->sample_seconds).text);
    if (trial->is_damaged)
        return bb_fail(error, BB_DAMAGED, "%s; all pulses are written", trial->flaw.message);
    if (trial->flaw.status != BB_OK)
        bb_job_warn(job, "all pulses are written, but %s", trial->flaw.message);
    return BB_OK;
}

static bb_status convert_pulses(bb_job *job, bb_error *error) {
    const bb_tape_target target = target_of(job);
    bb_tape facts;
    bb_audio_hints hints = bb_call_audio_hints(job->call);
    const bb_tape_contents_options options = contents_options(job);
    bb_tape_trial trial;
    bb_status status = bb_try_tape(job->input, &hints, &options, &trial, error);
    if (status == BB_OK)
        status = bb_tape_transcribe(job->input, hints, &target, &facts, error);
    if (status == BB_OK && hints.machine == BB_TAPE_C16)
        bb_job_warn(job, "its timing is that of a C16 or Plus/4, so it is marked as such");
    if (status != BB_OK)
        return status;
    warn_of_notes(job, &facts);
    const char *warning = bb_tap_version_warning(facts.machine, target.tap_version);
    if (warning && target.kind == BB_SAVE_TAP)
        bb_job_warn(job, "%s", warning);
    return tell_of_trial(job, &trial, error);
}

bb_status save_t64(const bb_call *call, const bb_tape_catalog *files, bb_span title,
                   bb_error *error) {
    bb_bytes image = {0};
    bb_status status = bb_t64_write(files, title, &image, error);
    if (status == BB_OK)
        status = bb_write_file(bb_text(call, "output", ""), bb_bytes_span(&image),
                               bb_write_flags(call), error);
    bb_bytes_free(&image);
    return status;
}

/* Returns the number of files that go into the output. */
static size_t warn_of_left_out(bb_job *job, tape_reading *reading, unsigned kind) {
    size_t kept = 0;
    for (size_t i = 0; i < reading->catalog.file_count; i++) {
        const bb_tape_file *file = &reading->catalog.files[i];
        const bool damaged = file->condition == BB_TAPE_DAMAGED;
        warn_of_file(job, reading, file, damaged ? "; left out" : "");
        if (file->type == BB_TAPE_SNAPSHOT && kind != TO_T64)
            bb_job_warn(job, "\"%s\" is an emulator's snapshot, which a C64 cannot load; left out",
                        name_of(file).text);
        else
            kept += !damaged;
    }
    warn_of_unread(job, reading);
    return kept;
}

static bb_status check_files(bb_job *job, tape_reading *reading, bb_error *error) {
    if (reading->catalog.file_count == 0)
        return judge(reading, error);
    if (warn_of_left_out(job, reading, kind_wanted(job->call)) == 0)
        return bb_fail(error, BB_DAMAGED, "no file is left to convert, so nothing was written");
    return BB_OK;
}

static bb_span title_of(const bb_job *job, const bb_tape *tape, uint8_t name[BB_TAPE_TITLE_SIZE]) {
    if (tape->title_size > 0)
        return (bb_span){tape->title, tape->title_size};
    return (bb_span){name, bb_tape_name_for_path(job->input->name, name, BB_TAPE_TITLE_SIZE)};
}

static bb_status convert_files(bb_job *job, tape_reading *reading, bb_error *error) {
    uint8_t name[BB_TAPE_TITLE_SIZE];
    const bb_tape_target target = target_of(job);
    bb_status status = check_files(job, reading, error);
    if (status == BB_OK && kind_wanted(job->call) == TO_T64)
        status = save_t64(job->call, &reading->catalog, title_of(job, &reading->tape, name), error);
    else if (status == BB_OK)
        status = record_files(job->call, &reading->catalog, &target, error);
    return status == BB_OK ? judge(reading, error) : status;
}

static bb_status dos_options(bb_job *job, bb_dos_options *options, bb_error *error) {
    bb_command_caller command;
    bb_command_caller_init(&command, job->call, job, NULL);
    const bb_status status = bb_caller_drive(&command.caller, NULL, options, error);
    options->trace_context = NULL; /* a command's trace needs none, and this one ends here */
    return status;
}

static bb_status check_start(bb_job *job, const bb_runnable *first, bb_error *error) {
    if (first)
        warn_of_levels(job, first);
    else if (program_wanted(job->call))
        return error->status;
    else
        bb_job_warn(job, "the disk has the tape's files, but will not start: %s", error->message);
    return BB_OK;
}

static bb_status save_d64(bb_job *job, tape_reading *reading, const bb_runnables *runnables,
                          bb_error *error) {
    uint8_t name[BB_TAPE_TITLE_SIZE];
    bb_dos_options options;
    bb_bytes image = {0};
    size_t left_out = 0;
    if (check_files(job, reading, error) != BB_OK)
        return error->status;
    const bb_runnable *first =
        bb_first_runnable(&reading->tape, runnables, program_wanted(job->call), error);
    bb_status status = check_start(job, first, error);
    if (status == BB_OK)
        status = dos_options(job, &options, error);
    if (status == BB_OK)
        status = bb_tape_to_d64(runnables, title_of(job, &reading->tape, name), &options, &image,
                                &left_out, error);
    if (status == BB_OK)
        status =
            bb_job_write(job, bb_text(job->call, "output", ""), "", bb_bytes_span(&image), error);
    bb_bytes_free(&image);
    if (status == BB_OK && first)
        describe_disk(job, first);
    if (status == BB_OK && left_out)
        bb_job_warn(job, "the disk has no room for %zu of the loader's pieces; extract gives them",
                    left_out);
    return status == BB_OK ? judge(reading, error) : status;
}

static bb_status convert_to_d64(bb_job *job, tape_reading *reading, bb_error *error) {
    bb_dos_options dos;
    const bb_status status = dos_options(job, &dos, error);
    return status == BB_OK
               ? with_runnables(job, reading, (bb_runnable_options){.dos = &dos}, save_d64, error)
               : status;
}

static bb_status convert_one(bb_job *job, bb_error *error) {
    const unsigned kind = kind_wanted(job->call);
    if (kind == TO_PRG || kind == TO_D64)
        return with_pulses(job, kind == TO_PRG ? save_prg : convert_to_d64, error);
    if (kind == TO_T64 || bb_t64_recognise(job->input->bytes))
        return with_contents(job, convert_files, error);
    return convert_pulses(job, error);
}

static bb_status convert(const bb_call *call, bb_error *error) {
    const bb_status status = bb_call_check_output(call, error);
    if (status != BB_OK)
        return status;
    if (kind_wanted(call) == TO_UNKNOWN)
        return bb_fail(
            error, BB_UNUSABLE,
            "%s: end the name in .tap, .wav, .flac, .t64, .d64 or .prg, or say which with --to",
            bb_text(call, "output", ""));
    if (program_wanted(call) && kind_wanted(call) != TO_PRG && kind_wanted(call) != TO_D64)
        return bb_fail(error, BB_UNUSABLE,
                       "\"%s\": a program can be picked only for a .prg or a .d64",
                       program_wanted(call));
    return run_on_one_tape(call, convert_one, error);
}

const bb_verb convert_verb = {
    .name = "convert",
    .operands = "TAPE [PROGRAM]",
    .summary = "Convert a tape to a PRG that runs, or to D64, T64, TAP, WAV or FLAC",
    .description =
        "A PRG is one program that LOAD and RUN start; it is run before it is written. A D64 has that program first, and then the tape's files, as extract finds them. A T64 gets the files, and TAP, WAV and FLAC get the tape's pulses.",
    .options = BB_OPTIONS(
        BB_TAPE_OUTPUT_OPTION,
        {.name = "to",
         .type = BB_CHOICE,
         .value = KINDS,
         .help = "What to write, if the name of the output does not say"},
        PROGRAM_OPTION,
        {.name = "tap-version",
         .type = BB_NUMBER,
         .value = "N",
         .max = BB_TAP_LAST_VERSION,
         .help = "0, 1 or 2 (default: 1, or 2 from a version 2)"},
        {.name = "rate",
         .type = BB_NUMBER,
         .value = "HZ",
         .min = BB_AUDIO_LOWEST_RATE,
         .max = BB_AUDIO_HIGHEST_RATE,
         .help = "Sample rate to write (default: 44100)"},
        {.name = "invert", .help = "Write the signal upside down, for a recorder that inverts it"}),
    .examples =
        BB_EXAMPLES({"taptool convert game.tap -o game.prg", "One program that runs"},
                    {"taptool convert side-a.wav -o side-a.tap", "Make a TAP of a recording"},
                    {"taptool convert game.tap -o game.wav", "To record on a cassette"},
                    {"taptool convert game.tap -o game.d64", "A disk that starts the game"}),
    .groups = BB_GROUP_OUTPUT | BB_GROUP_FIRMWARE | BB_GROUP_RECORDING,
    .run = convert,
};
