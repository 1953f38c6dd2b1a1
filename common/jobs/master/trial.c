#include "common/jobs/master/trial.h"

#include <string.h>

#include "common/jobs/master/levels.h"

enum {
    IOINIT = 0xFF84,
    FOUND_SECONDS = 30, /* more than any KERNAL waits after FOUND */
    TESTED_HASTE = 5    /* percent that a tape above normal speed must stand */
};

/* Runs until the loader, in the stack page, jumps to `address`. */
static bb_status run_to(bb_session *session, uint16_t address, bb_cycle cycles, bb_error *error) {
    bb_session_set_breakpoint(session, address, true);
    const bb_stop stop = bb_session_run(session, cycles);
    bb_session_set_breakpoint(session, address, false);
    const bb_status status = bb_session_explain(session, stop, error);
    if (status == BB_OK && stop != BB_STOP_BREAKPOINT)
        return bb_fail(error, BB_DAMAGED, "the loader did not finish");
    return status;
}

static bb_status check_load(bb_session *session, const bb_turbo_program *program, uint16_t entry,
                            bb_cycle tape_cycles, bb_error *error) {
    const bb_status status =
        run_to(session, IOINIT, tape_cycles + bb_session_cycles(session, FOUND_SECONDS), error);
    if (status != BB_OK)
        return status;
    /* Above the return address lie the flags that the loader will decide by. */
    if (!(bb_session_stacked_word(session, 2) & BB_FLAG_Z))
        return bb_fail(error, BB_DAMAGED, "the loader reports a load error");
    for (size_t i = 0; i < program->file_count; i++) {
        const bb_tape_file *file = &program->files[i];
        if (memcmp(bb_session_ram(session) + file->load_address, file->data.data,
                   file->data.size) != 0)
            return bb_fail(error, BB_DAMAGED, "the memory at $%04X differs", file->load_address);
    }
    if (program->trace)
        bb_bytes_printf(program->trace,
                        "test load: all bytes are in place after %.1f s; going on to $%04X\n",
                        bb_session_seconds_since(session, 0), entry);
    return run_to(session, entry, bb_session_cycles(session, 1), error);
}

static bb_status load_again(const bb_computer_options *options, const bb_turbo_program *program,
                            uint16_t entry, const bb_tape *tape, size_t first, bb_error *error) {
    bb_session *session;
    bb_status status = bb_session_boot(options, &session, error);
    if (status != BB_OK)
        return status;
    bb_session_insert_tape(session, tape->pulses, tape->count, first);
    bb_computer_press_deck_key(&session->computer, BB_DECK_PLAY);
    bb_session_type_text(session, "LOAD\r");
    status = check_load(session, program, entry,
                        bb_tape_cycles(tape, (bb_pulse_range){first, tape->count}), error);
    if (status == BB_OK && program->level_count)
        status = bb_check_levels(session, program, error);
    bb_session_free(session);
    return status;
}

static bb_status load_in_haste(const bb_computer_options *options, const bb_turbo_program *program,
                               uint16_t entry, const bb_tape *tape, size_t first, bb_error *error) {
    bb_tape fast = {0};
    for (size_t i = first; i < tape->count; i++)
        bb_tape_push(&fast, (uint32_t)(tape->pulses[i] * 100ULL / (100 + TESTED_HASTE)));
    bb_status status = fast.failed ? bb_out_of_memory(error)
                                   : load_again(options, program, entry, &fast, 0, error);
    bb_tape_free(&fast);
    if (status == BB_DAMAGED)
        status = bb_fail(error, BB_DAMAGED,
                         "it fails on a deck that runs %d%% fast; lower its speed", TESTED_HASTE);
    return status;
}

bb_status bb_try_new_tape(const bb_computer_options *options, const bb_turbo_program *program,
                          const bb_turbo_result *result, const bb_tape *tape, bb_error *error) {
    const uint16_t entry = result->start_address;
    bb_status status = BB_OK;
    if (program->speed > BB_TURBO_NORMAL_SPEED)
        status = load_in_haste(options, program, entry, tape, result->boot.first, error);
    if (status == BB_OK)
        status = load_again(options, program, entry, tape, result->boot.first, error);
    if (status != BB_OK)
        bb_error_prefix(error, "the new tape does not load, and was not written");
    return status;
}
