#include "common/jobs/extract/judge.h"

#include "common/jobs/extract/fault.h"
#include "common/jobs/load/signs.h"
#include "common/operator/choice.h"

/* That a saver writes past the end of its last block. */
enum { LONGEST_TAIL = 2 * BB_LEAST_FILE_PULSES };

static bb_tape_fault failed_load(const bb_tape *tape, const bb_load *load) {
    static const bb_cause causes[] = {[BB_LOAD_REFUSED] = BB_CAUSE_LOAD_ERROR,
                                      [BB_LOAD_CRASHED] = BB_CAUSE_CRASH,
                                      [BB_LOAD_WAITING] = BB_CAUSE_STILL_WAITING,
                                      [BB_LOAD_STUCK] = BB_CAUSE_NOT_STARTED,
                                      [BB_LOAD_NEEDS_ROMS] = BB_CAUSE_NEEDS_ROMS};
    const bb_cause cause = causes[load->outcome];
    if (load->outcome == BB_LOAD_WAITING && load->data_end)
        return bb_fault(BB_FAULT_CERTAIN, cause, load->data_end,
                        "%s when the tape ends; the last that it took was at %s", load->cause,
                        bb_tape_time_at(tape, load->data_end).text);
    return bb_fault_at(tape,
                       load->outcome == BB_LOAD_NEEDS_ROMS ? BB_FAULT_POSSIBLE : BB_FAULT_CERTAIN,
                       cause, load->range.end, load->cause);
}

static bb_tape_fault flaw_of(const bb_tape *tape, const bb_block_report *worst) {
    const size_t pulse = bb_flaw_pulse(worst);
    const bb_tape_time time = bb_tape_time_at(tape, pulse);
    if (bb_flaw_is_checksum(worst)) {
        bb_tape_fault found = bb_fault(BB_FAULT_CERTAIN, BB_CAUSE_BAD_CHECKSUM, pulse,
                                       "the block from %s to %s fails its checksum",
                                       bb_tape_time_at(tape, worst->failing.first).text,
                                       bb_tape_time_at(tape, worst->failing.end).text);
        found.reach = pulse - worst->failing.first;
        return found;
    }
    if (worst->pulses.quality == BB_PULSES_DROPOUT)
        return bb_fault(BB_FAULT_CERTAIN, BB_CAUSE_DROPOUT, pulse, "a dropout at %s", time.text);
    if (worst->checksum == BB_CHECKSUM_FAILS)
        return bb_fault(BB_FAULT_CERTAIN, BB_CAUSE_BAD_CHECKSUM, pulse,
                        "pulses of no clear length at %s, and a checksum fails", time.text);
    return bb_fault(BB_FAULT_POSSIBLE, BB_CAUSE_UNCLEAR_PULSES, pulse,
                    "pulses of no clear length at %s", time.text);
}

/* A flaw in the blocks is the cause of whatever the loader did next, and gives the place. */
static bb_tape_fault load_fault(const bb_tape *tape, const bb_load *load,
                                const bb_block_report *worst) {
    if (!bb_block_is_flawed(worst))
        return bb_load_succeeded(load) ? (bb_tape_fault){0} : failed_load(tape, load);
    bb_tape_fault flaw = flaw_of(tape, worst);
    /* Damaged code strays into ROM as it does anywhere else, and other ROMs would not help. */
    if (bb_load_succeeded(load) ||
        (load->outcome == BB_LOAD_NEEDS_ROMS && flaw.level == BB_FAULT_CERTAIN))
        return flaw;
    const bb_tape_fault failure = failed_load(tape, load);
    if (flaw.level < failure.level) {
        flaw.level = failure.level;
        flaw.cause = BB_CAUSE_DROPOUT;
    }
    bb_tape_fault both =
        bb_fault(flaw.level, flaw.cause, flaw.pulse, "%s; %s", flaw.reason, failure.reason);
    both.reach = flaw.reach;
    return both;
}

static void judge_mending(const bb_program *program, bb_tape_judgement *judgement) {
    const bb_tape *tape = program->setting->tape;
    const bb_unmended_load *first = program->unmended;
    if (first && bb_load_succeeded(&first->load))
        bb_fault_spoils_playing(
            judgement,
            bb_fault_at(tape, BB_FAULT_CERTAIN, BB_CAUSE_MISREAD, first->worst.misread_pulse,
                        "and after, pulses are off their length, and the loader misreads some"));
    else if (first)
        bb_fault_spoils_playing(judgement, load_fault(tape, &first->load, &first->worst));
    if (program->reading->worst.is_made_good)
        bb_fault_spoils_playing(
            judgement, bb_fault_at(tape, BB_FAULT_CERTAIN, BB_CAUSE_DROPOUT,
                                   program->reading->worst.made_good_pulse,
                                   "there are bad pulses, though this load got past them"));
}

static const char *other_computer(const bb_program *program) {
    const bb_tape_file *boot = program->boot;
    return program->reading->block_count
               ? NULL
               : bb_other_computer_of_program(bb_session_model(program->booted), boot->load_address,
                                              bb_bytes_span(&boot->data));
}

static bb_tape_fault other_computers_fault(const bb_program *program) {
    return bb_fault(BB_FAULT_POSSIBLE, BB_CAUSE_OTHER_COMPUTER, BB_NO_PLACE,
                    "a program for %s loads, and does not run here", other_computer(program));
}

/* A KERNAL file that fails by itself may be a part of another program, and the host has it anyway.
 */
static void judge_failure(const bb_program *program, bb_tape_judgement *judgement) {
    const bb_reading *reading = program->reading;
    bb_tape_fault found = load_fault(program->setting->tape, &reading->load, &reading->worst);
    if (reading->load.outcome == BB_LOAD_CRASHED && other_computer(program))
        found = other_computers_fault(program);
    bb_fault_spoils_playing(judgement, found);
    if (bb_load_succeeded(&reading->load))
        bb_fault_spoils_files(judgement, found);
    else if (reading->block_count || reading->load.loader_data_follows)
        bb_fault_spoils_files(judgement, bb_fault(found.level, found.cause,
                                                  found.has_place ? found.pulse : BB_NO_PLACE,
                                                  "it does not load: %s", found.reason));
}

/* A loader may go back to BASIC because it has finished, or because it has given up. Only one that
 * behaves otherwise on a wrong bit has shown which. */
static bb_status judge_silent_end(const bb_program *program, bb_tape_judgement *judgement,
                                  bb_error *error) {
    bb_replay replay;
    const bb_loader_checks checks = bb_replay_open(&replay, program, error) == BB_OK
                                        ? bb_replay_test_checking(&replay)
                                        : BB_CHECKS_UNKNOWN;
    if (checks != BB_CHECKS_DATA)
        bb_fault_spoils_playing(
            judgement, bb_fault_at(program->setting->tape, BB_FAULT_POSSIBLE, BB_CAUSE_NOT_STARTED,
                                   program->reading->load.data_end,
                                   "the loader went back to BASIC; it starts nothing, and shows no "
                                   "sign of checking its data"));
    return bb_replay_close(&replay);
}

/* A program that lets data run by, or a boot file that never reads its turbo data, has started all
 * the same; but that may be a loader which has given up. */
static void judge_data_left(const bb_program *program, bb_tape_judgement *judgement) {
    const bb_load *load = &program->reading->load;
    const bb_tape_catalog *catalog = program->setting->catalog;
    if (!load->loader_data_follows || program->levels.end > program->levels.first)
        return;
    const bb_pulse_range run_by = {load->data_end, load->range.end};
    const bb_pulse_range rest = {load->data_end, bb_next_program(program->setting, load->data_end)};
    const bool only_booted =
        !program->reading->block_count &&
        bb_file_at(catalog, (bb_pulse_range){load->data_end - 1, load->data_end}) == program->boot;
    const bb_tape_fault found = bb_fault_at(
        program->setting->tape, BB_FAULT_POSSIBLE, BB_CAUSE_DATA_PASSED_OVER, load->data_end,
        "the program took its last byte, and it does not load the data after that");
    const bool wants_no_more = load->ending == BB_END_ALIVE || load->ending == BB_END_PROMPT;
    const bool holds_a_file = bb_unread_pulses(catalog, rest) >= BB_LEAST_FILE_PULSES;
    if (only_booted && (holds_a_file || !wants_no_more))
        bb_fault_spoils_playing(judgement, found);
    if (only_booted ? holds_a_file : bb_unread_pulses(catalog, run_by) >= LONGEST_TAIL)
        bb_fault_spoils_files(judgement, found);
}

bb_status bb_judge_program(const bb_program *program, bb_tape_judgement *judgement,
                           bb_error *error) {
    const bb_reading *reading = program->reading;
    if (!judgement->loader_id.text[0] && program->boot->format == BB_FORMAT_KERNAL)
        judgement->loader_id = bb_reading_loader_id(program->setting->catalog, reading);
    judge_mending(program, judgement);
    if (!bb_load_succeeded(&reading->load) || bb_block_is_flawed(&reading->worst)) {
        judge_failure(program, judgement);
        return BB_OK;
    }
    const bool ends_in_silence = reading->load.outcome == BB_LOAD_RESTING && reading->block_count;
    const bb_status status = ends_in_silence ? judge_silent_end(program, judgement, error) : BB_OK;
    judge_data_left(program, judgement);
    const bool gives_up = reading->load.cause[0] || reading->load.outcome == BB_LOAD_RESTING;
    if (gives_up && other_computer(program))
        bb_fault_spoils_playing(judgement, other_computers_fault(program));
    return status;
}
