#include "common/jobs/verify/tape.h"

#include <stdlib.h>

#include "common/formats/formats.h"
#include "common/jobs/extract/recording.h"
#include "common/jobs/load/bare_save.h"
#include "common/jobs/verify/expect.h"
#include "common/operator/screenshot.h"
#include "common/tape/plot.h"

/* Most programs unpack themselves before they show anything. */
enum { SECONDS_TO_UNPACK = 12 };

typedef struct {
    const bb_verify_options *options;
    bb_verification *result;
    bb_tape_catalog catalog;
    bb_expectation *expectation; /* optional */
    bb_session *loading_screen;  /* optional */
    bb_fault_level pictured;     /* the judgement when the pictures were taken */
} verifier;

static bb_status take_pictures(verifier *check, const bb_program *program, bb_error *error) {
    bb_verification *result = check->result;
    const bb_unmended_load *unmended = program->unmended;
    bb_session *session = unmended ? unmended->session : program->session;
    check->pictured = check->catalog.judgement.played.level;
    result->last_screen.size = result->loading_screen.size = 0;
    if (bb_load_succeeded(unmended ? &unmended->load : &program->reading->load))
        bb_session_run(session, bb_session_cycles(session, SECONDS_TO_UNPACK));
    bb_status status = bb_screenshot_png(&session->computer, &result->last_screen, error);
    if (status == BB_OK && bb_session_clock(check->loading_screen))
        status =
            bb_screenshot_png(&check->loading_screen->computer, &result->loading_screen, error);
    return status;
}

/* A later program that fails by itself may be a part of the one before it. */
static void judge_start(const verifier *check, const bb_program *program) {
    const bb_load *load = &program->reading->load;
    const bool is_first = check->catalog.program_count == 1;
    if (is_first)
        check->result->machine = bb_model_name(bb_session_model(program->session));
    if (program->is_marginal && !program->unmended)
        bb_verification_marginal(check->result);
    if (load->outcome != BB_LOAD_STARTED || check->catalog.judgement.played.level != BB_FAULT_NONE)
        return;
    if (load->ending == BB_END_ERROR || load->ending == BB_END_BREAK)
        bb_verification_judge(check->result, is_first ? BB_VERDICT_FAILED : BB_VERDICT_UNKNOWN,
                              BB_CAUSE_CRASH, "program %zu loads, and then %s",
                              check->catalog.program_count, load->cause);
}

static bb_status get_roms(void *context, unsigned machines, const bb_rom_set **roms,
                          bb_error *error) {
    const verifier *check = context;
    return bb_verify_roms(check->options, machines, roms, check->result, error);
}

static bb_status visit_program(void *context, const bb_program *program, bb_error *error) {
    verifier *check = context;
    const bb_fault_level level = check->catalog.judgement.played.level;
    if (check->expectation)
        bb_expectation_show(check->expectation, 0,
                            (bb_span){bb_session_ram(program->session), BB_ADDRESSES});
    judge_start(check, program);
    bb_status status = BB_OK;
    if (check->options->margins && level == BB_FAULT_NONE)
        status = bb_measure_margins(program, &check->result->margins, error);
    /* The pictures are of the first program, or of the one that decides the verdict. */
    if (status == BB_OK && check->loading_screen &&
        (check->catalog.program_count == 1 || level > check->pictured))
        status = take_pictures(check, program, error);
    return status;
}

static void take_judgement(const bb_tape *tape, const bb_tape_catalog *catalog,
                           bb_verification *result) {
    const bb_tape_judgement *judgement = &catalog->judgement;
    const bb_tape_fault *fault = &judgement->played;
    result->checked = judgement->checked;
    result->content_id = judgement->content_id;
    result->loader_id = judgement->loader_id;
    for (size_t i = 0; i < catalog->program_count && !result->has_start; i++) {
        result->has_start = catalog->programs[i].started && catalog->programs[i].has_start;
        result->start = catalog->programs[i].start;
    }
    const bb_verdict verdict =
        fault->level == BB_FAULT_CERTAIN ? BB_VERDICT_FAILED : BB_VERDICT_UNKNOWN;
    if (fault->level != BB_FAULT_NONE &&
        bb_verification_judge(result, verdict, fault->cause, "%s", fault->reason) &&
        fault->has_place) {
        result->has_time = true;
        result->seconds = bb_tape_seconds_at(tape, fault->pulse);
    }
}

static void judge_expectation(const verifier *check) {
    for (size_t i = 0; i < check->catalog.file_count; i++) {
        const bb_tape_file *file = &check->catalog.files[i];
        if (file->type == BB_TAPE_PRG)
            bb_expectation_show(check->expectation, file->load_address, bb_bytes_span(&file->data));
    }
    bb_expectation_judge(check->expectation, check->result);
}

static void tell_what_loaded(const bb_tape_catalog *catalog, const bb_verification *result,
                             bb_bytes *words) {
    size_t started = 0, levels = 0;
    for (size_t i = 0; i < catalog->program_count; i++) {
        started += catalog->programs[i].started;
        levels += catalog->programs[i].level_count;
    }
    if (catalog->program_count == 0)
        bb_bytes_printf(words, "%zu file%s read, but not loaded", catalog->file_count,
                        catalog->file_count == 1 ? "" : "s");
    else if (catalog->program_count > 1)
        bb_bytes_printf(words, "%zu programs loaded, and %zu started", catalog->program_count,
                        started);
    else if (result->has_start)
        bb_bytes_printf(words, "loaded, and started at $%04X", result->start);
    else
        bb_bytes_printf(words, "loaded, %s",
                        started ? "and started in BASIC" : "and nothing starts it");
    if (catalog->file_count && bb_is_bare_save(catalog, &catalog->files[0]))
        bb_bytes_printf(words, "; the tape has no loader, so use Turbo Tape");
    if (levels)
        bb_bytes_printf(words, "; %zu more part%s read", levels, levels == 1 ? " was" : "s were");
}

static bb_status tell_why_ok(const bb_tape *tape, const bb_tape_catalog *catalog,
                             bb_verification *result, bb_error *error) {
    bb_bytes words = {0};
    tell_what_loaded(catalog, result, &words);
    bb_bytes_printf(&words, "; %s", bb_tape_checked_text(catalog));
    const double share = 100 * (1 - bb_tape_accounted(tape, catalog));
    if (share >= 1)
        bb_bytes_printf(&words, "; %.0f%% of the data was not asked for, and is not verified",
                        share);
    const bb_status status = words.failed ? bb_out_of_memory(error) : BB_OK;
    if (status == BB_OK)
        bb_verification_judge(result, BB_VERDICT_OK, BB_CAUSE_NONE, "%s", (const char *)words.data);
    bb_bytes_free(&words);
    return status;
}

static bb_tape_contents_options machine_options(const bb_verify_options *wanted) {
    return (bb_tape_contents_options){.roms = wanted->computer.roms,
                                      .get_roms = wanted->get_roms,
                                      .context = wanted->context,
                                      .machine = wanted->machine,
                                      .fittings = &wanted->computer,
                                      .ntsc = wanted->computer.ntsc,
                                      .exact = wanted->computer.exact};
}

bb_status bb_open_tape_to_verify(const bb_input *input, const bb_verify_options *options,
                                 bb_tape *tape, bb_error *error) {
    const bb_tape_contents_options machine = machine_options(options);
    return bb_audio_recognise(input->bytes)
               ? bb_tape_open_to_load(input, options->audio, &machine, tape, error)
               : bb_image_open_tape(input, tape, error);
}

static bb_status verify(verifier *check, bb_tape *tape, bb_error *error) {
    const bb_verify_options *wanted = check->options;
    const bb_rom_set *roms;
    if (!wanted->computer.roms && get_roms(check, BB_ROMS_C64, &roms, error) != BB_OK)
        return error->status;
    bb_tape_contents_options options = machine_options(wanted);
    options.get_roms = get_roms;
    options.context = options.visit_context = check;
    options.run = options.loads_bare_saves = true;
    options.trace = wanted->trace;
    options.visit = visit_program;
    options.loading_screen = check->loading_screen;
    bb_verification *result = check->result;
    bb_status status = bb_tape_contents(tape, &options, &check->catalog, error);
    if (status != BB_OK)
        return status;
    /* The checksums in a T64's pulses were made just now, and vouch for nothing. */
    for (size_t i = 0; tape->container == BB_TAPE_T64 && i < check->catalog.file_count; i++)
        check->catalog.judgement.checked = check->catalog.files[i].checked = false;
    take_judgement(tape, &check->catalog, result);
    if (check->expectation && result->verdict == BB_VERDICT_OK)
        judge_expectation(check);
    if (result->verdict == BB_VERDICT_OK)
        status = tell_why_ok(tape, &check->catalog, result, error);
    result->margins.measured &= result->verdict == BB_VERDICT_OK;
    if (status == BB_OK && wanted->pictures)
        status = bb_tape_plot(tape, &check->catalog,
                              result->has_time ? result->seconds : BB_PLOT_NO_MARK, &result->plot,
                              error);
    bb_tape_catalog_free(&check->catalog);
    return status;
}

/* A T64 is judged by the pulses that it is given, and by what its directory says. */
static void judge_stored_files(const bb_tape_catalog *stored, bb_verification *result) {
    for (size_t i = 0; i < stored->file_count; i++)
        if (stored->files[i].condition == BB_TAPE_DAMAGED)
            bb_verification_judge(result, BB_VERDICT_FAILED, BB_CAUSE_DAMAGED_FILE, "%s",
                                  stored->files[i].problem);
}

bb_status bb_verify_tape(bb_tape *tape, const bb_verify_options *options, bb_verification *result,
                         bb_error *error) {
    *result = (bb_verification){0};
    if (bb_tape_make_playable(tape, error) != BB_OK)
        return error->status;
    bb_tape played = *tape;
    played.stored = NULL;
    if (tape->stored)
        judge_stored_files(tape->stored, result);
    verifier check = {.options = options, .result = result};
    check.expectation = options->expected.size ? calloc(1, sizeof *check.expectation) : NULL;
    check.loading_screen = options->pictures ? calloc(1, sizeof *check.loading_screen) : NULL;
    if (check.expectation)
        check.expectation->prg = options->expected;
    const bool has_memory = (check.expectation || !options->expected.size) &&
                            (check.loading_screen || !options->pictures);
    const bb_status status = has_memory ? verify(&check, &played, error) : bb_out_of_memory(error);
    free(check.expectation);
    free(check.loading_screen);
    return status;
}
