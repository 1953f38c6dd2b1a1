#include "common/jobs/boot/trial.h"

#include <stdlib.h>

#include "common/jobs/boot/observer.h"
#include "common/operator/editor.h"
#include "common/operator/liveness.h"
#include "common/operator/rom_reads.h"
#include "common/text/petscii.h"

enum {
    PATIENCE_SECONDS = 30, /* of quiet, before a machine that shows no life is said to hang */
    LONGEST_SECONDS = 900,
    KERNAL_FILE_NOT_FOUND = 4
};

#define conclude(trial, how, status, ...)                                                          \
    ((trial)->outcome = (how), bb_error_set(&(trial)->reason, (status), __VA_ARGS__))

/* Two thirds are enough, since some looks catch the CPU in the firmware's interrupt handler. */
static bool mostly(const bb_boot_observer *observer, unsigned looks) {
    return looks * 3 > observer->looks * 2;
}

static bb_trial_control find_control(const bb_boot_observer *observer) {
    const bb_trial *trial = observer->trial;
    if (!trial->reached_code)
        return BB_CONTROL_FIRMWARE;
    if (bb_session_runs_z80(trial->session))
        return BB_CONTROL_Z80;
    const bool in_basic = bb_basic_is_running(&trial->session->computer);
    if (!in_basic && bb_session_waits_for_input(trial->session))
        return BB_CONTROL_PROMPT;
    if (trial->has_entry)
        return BB_CONTROL_PROGRAM;
    if (in_basic)
        return BB_CONTROL_BASIC_PROGRAM;
    return trial->load_count && !mostly(observer, observer->looks_in_sector) ? BB_CONTROL_PROGRAM
                                                                             : BB_CONTROL_BOOT_CODE;
}

/* A program may well end in a loop once it has shown something; boot code and firmware may not. */
static bool seems_to_hang(const bb_boot_observer *observer) {
    const bb_operator *user = &observer->user;
    const bb_session *session = user->session;
    if (user->ending < BB_END_ALIVE && user->ending != BB_END_DEADLINE)
        return false;
    const bool is_stuck =
        !bb_session_runs_z80(session) &&
        ((!user->has_entry && mostly(observer, observer->looks_in_sector)) ||
         (!bb_session_in_ram(session) && bb_session_registers(session).status & BB_FLAG_I &&
          mostly(observer, observer->looks_near_last)));
    const bool has_drawn = bb_picture_checksum(&session->computer) != observer->first_picture;
    return !observer->trial->reached_code || ((is_stuck || !has_drawn) && !user->life.is_alive);
}

static void judge_break(bb_trial *trial, const bb_operator *user) {
    const bool in_c128_mode = bb_session_in_c128_mode(trial->session);
    trial->control = in_c128_mode ? BB_CONTROL_MONITOR : BB_CONTROL_PROMPT;
    trial->pc = user->break_address;
    conclude(trial, BB_TRIAL_BREAK, BB_DAMAGED, "a BRK at $%04X went %s", trial->pc,
             in_c128_mode ? "into the monitor" : "back to BASIC");
    bb_session_run(trial->session, bb_session_cycles(trial->session, 0.2)); /* for the screen */
}

static void judge_ending(bb_trial *trial, const bb_boot_observer *observer) {
    const bb_operator *user = &observer->user;
    const bool has_program =
        trial->has_entry || (trial->load_count && trial->loads[trial->load_count - 1].succeeded);
    if (user->ending == BB_END_BREAK)
        judge_break(trial, user);
    else if (user->ending == BB_END_CRASH)
        conclude(trial, BB_TRIAL_CRASH, BB_DAMAGED, "%s", user->fault.message);
    else if (user->ending == BB_END_NEEDS_ROMS && trial->reached_code && has_program)
        conclude(trial, BB_TRIAL_STARTED, BB_OK,
                 "the program was loaded and started, but from there: %s", user->fault.message);
    else if (user->ending == BB_END_NEEDS_ROMS)
        conclude(trial, BB_TRIAL_NEEDS_ORIGINAL, BB_UNUSABLE, "%s", user->fault.message);
    else if (seems_to_hang(observer))
        conclude(
            trial, BB_TRIAL_HANG, BB_DAMAGED,
            "the machine hangs at $%04X: it has stopped using the disk and ignores the keyboard",
            trial->pc);
    else if (!trial->reached_code)
        conclude(trial, BB_TRIAL_NOT_BOOTED, BB_DAMAGED,
                 "the C128 gave up before the boot code; see gcrtool scan for unreadable blocks");
    else if (user->ending == BB_END_ERROR)
        conclude(trial, BB_TRIAL_BASIC_ERROR, BB_DAMAGED, "%s", user->fault.message);
}

/* A program that runs may have looked for a file that it can do without. */
static void judge_loads(bb_trial *trial) {
    for (unsigned i = 0; i < trial->load_count; i++) {
        const bb_trial_load *load = &trial->loads[i];
        const bool matters = i == 0 && (!trial->has_entry || trial->sector.file.size);
        const bool is_last_word =
            i + 1 == trial->load_count &&
            (trial->outcome != BB_TRIAL_BOOTED || trial->control == BB_CONTROL_PROMPT);
        if (!load->kernal_error || !(matters || is_last_word))
            continue;
        char name[BB_NAME_TEXT_SIZE(BB_TRIAL_LONGEST_NAME)];
        bb_name_to_text(bb_trial_load_name(load), name, sizeof name);
        if (load->kernal_error == KERNAL_FILE_NOT_FOUND)
            conclude(trial, BB_TRIAL_LOAD_FAILED, BB_DAMAGED,
                     "file not found: the boot needs the program \"%s\"; see d64tool dir", name);
        else
            conclude(trial, BB_TRIAL_LOAD_FAILED, BB_DAMAGED,
                     "loading \"%s\" failed with KERNAL error %u; see d64tool check", name,
                     load->kernal_error);
        return;
    }
}

/* A program that fails after reading bytes that the built-in firmware lacks may well be sound. */
static void judge_rom_reads(bb_trial *trial) {
    bb_error read;
    if (trial->outcome >= BB_TRIAL_BASIC_ERROR &&
        bb_check_rom_reads(trial->session, &read) != BB_OK)
        conclude(trial, BB_TRIAL_NEEDS_ORIGINAL, BB_UNUSABLE, "%s", read.message);
}

static void follow(bb_trial *trial, const bb_disk *disk, const bb_trial_options *options) {
    bb_boot_observer observer;
    bb_operator *user = &observer.user;
    bb_observer_begin(&observer, trial, disk, options);
    user->deadline = bb_session_cycles(trial->session, LONGEST_SECONDS + options->watch_seconds);
    while (bb_operator_run(user) != BB_END_DEADLINE && bb_operator_rest(user) < PATIENCE_SECONDS &&
           seems_to_hang(&observer))
        user->patience += BB_TRIAL_WATCH_SECONDS;
    if (user->ending == BB_END_DEADLINE)
        bb_operator_end_rest(user, BB_END_DEADLINE);
    trial->has_entry = user->has_entry;
    trial->entry = user->entry;
    trial->control = find_control(&observer);
    trial->pc = bb_session_pc(trial->session);
    judge_ending(trial, &observer);
    judge_loads(trial);
    judge_rom_reads(trial);
}

bb_status bb_trial_check_disk(const bb_disk *disk, bb_error *error) {
    bb_boot_sector sector;
    if (bb_boot_read(disk, &sector, error) != BB_OK)
        return error->status;
    /* The boot call takes whatever the drive sends, and would run it. */
    const uint8_t *block;
    for (unsigned i = 1; i <= sector.blocks; i++)
        if (bb_disk_read(disk, bb_boot_place(i), &block, error) != BB_OK)
            return error->status;
    return BB_OK;
}

bb_status bb_trial_run(bb_trial *trial, const bb_disk *disk, const bb_trial_options *options,
                       bb_error *error) {
    *trial = (bb_trial){0};
    if (bb_trial_check_disk(disk, error) != BB_OK ||
        bb_boot_read(disk, &trial->sector, error) != BB_OK)
        return error->status;
    trial->floppy = bb_disk_floppy(disk, error);
    if (!trial->floppy)
        return error->status;
    bb_computer_options machine = options->computer;
    machine.model = BB_MODEL_C128;
    machine.has_drive = true;
    machine.floppy = trial->floppy;
    if (bb_session_new(&machine, &trial->session, error) != BB_OK)
        return error->status;
    follow(trial, disk, options);
    return BB_OK;
}

void bb_trial_free(bb_trial *trial) {
    bb_session_free(trial->session);
    free(trial->floppy);
    *trial = (bb_trial){0};
}

const char *bb_trial_control_name(bb_trial_control control) {
    static const char *const names[] = {"firmware", "boot_code", "program", "basic_program",
                                        "prompt",   "monitor",   "z80"};
    return names[control];
}

const char *bb_trial_outcome_name(bb_trial_outcome outcome) {
    static const char *const names[] = {"booted",     "started",     "needs_original",
                                        "not_booted", "load_failed", "basic_error",
                                        "break",      "crash",       "hang"};
    return names[outcome];
}
