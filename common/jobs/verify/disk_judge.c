#include "common/jobs/verify/disk_judge.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/disk/usage.h"
#include "common/jobs/verify/expect.h"
#include "common/operator/screen.h"
#include "common/text/petscii.h"

typedef struct {
    const bb_disk_run *run;
    const bb_operator *user;
    bb_verification *result;
} judge;

#define fail(self, ...) bb_verification_judge((self)->result, BB_VERDICT_FAILED, __VA_ARGS__)
#define doubt(self, ...) bb_verification_judge((self)->result, BB_VERDICT_UNKNOWN, __VA_ARGS__)

/* Something that is only a note if the program is alive, and otherwise may be why it is not. */
static void mention(const judge *self, bb_cause cause, const char *format, ...) BB_PRINTF(3);
static void mention(const judge *self, bb_cause cause, const char *format, ...) {
    char text[sizeof self->result->reason];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (bb_disk_run_lives(self->run))
        bb_verification_note(self->result, "%s", text);
    else
        doubt(self, cause, "the program starts, but %s", text);
}

static bool find_bad_block(const bb_disk *disk, unsigned track, bb_place *place) {
    for (*place = bb_place_at(track, 0); bb_disk_block(disk, *place); place->sector++)
        if (bb_disk_block_error(disk, *place))
            return true;
    return false;
}

static double busy_seconds(const bb_disk_run *run) {
    return bb_session_seconds_since(run->user.session, run->began_at) -
           bb_session_seconds_since(run->user.session, run->user.drive.busy_at);
}

static void judge_stall(const judge *self) {
    const bb_drive_watch *drive = &self->user->drive;
    const bb_disk *disk = &self->run->setting->disks[self->run->disk];
    const bool searches = drive->read_at > drive->busy_at;
    const char *what =
        searches ? "the drive searches for ever" : "the computer waits for the drive, which rests";
    bb_place bad;
    if (bb_screen_asks_for_disk(self->user->session))
        mention(self, BB_CAUSE_STILL_WAITING, "it asks for another disk");
    else if (find_bad_block(disk, drive->track, &bad))
        fail(self, BB_CAUSE_READ_ERROR, "%s on track %u, where sector %u has error %u", what,
             bad.track, bad.sector, bb_disk_block_error(disk, bad));
    else if (drive->dos_error[0])
        fail(self, BB_CAUSE_LOAD_ERROR, "%s after %s", what, drive->dos_error);
    else if (!self->run->has_loaded)
        fail(self, BB_CAUSE_STILL_WAITING, "%s on track %u, and LOAD never ends", what,
             drive->track);
    else if (drive->track == disk->geometry->directory.track && drive->tracks_read > 2)
        mention(self, BB_CAUSE_STILL_WAITING, "%s on track %u; it may want another disk", what,
                drive->track);
    else
        doubt(self, BB_CAUSE_STILL_WAITING, "%s on track %u; it may want another disk", what,
              drive->track);
}

static void judge_prompt(const judge *self) {
    const char *dos_error = self->user->drive.dos_error;
    if (self->user->ending == BB_END_ERROR)
        fail(self, dos_error[0] ? BB_CAUSE_LOAD_ERROR : BB_CAUSE_CRASH, "%s%s%s",
             self->user->fault.message, dos_error[0] ? ", and the drive says " : "", dos_error);
    else if (self->user->was_reset)
        doubt(self, BB_CAUSE_NOT_STARTED, "the program resets the computer");
    else if (dos_error[0])
        fail(self, BB_CAUSE_LOAD_ERROR, "the drive says %s, and BASIC's prompt is back", dos_error);
    else if (!self->run->has_started)
        doubt(self, BB_CAUSE_NOT_STARTED, "the first file loads, and nothing starts it");
}

/* A program that has put nothing on the screen may be playing a sound, or may hang. */
static void judge_rest(const judge *self) {
    const bb_operator *user = self->user;
    const bool is_dead = !user->life.is_alive && !user->life.shows_something;
    if (!self->run->has_started && bb_screen_has_word(&user->session->computer, "error"))
        fail(self, BB_CAUSE_LOAD_ERROR, "LOAD never comes back, and the screen shows an error");
    else if (!self->run->has_started)
        doubt(self, BB_CAUSE_NOT_STARTED, "LOAD never comes back, and no program is seen to start");
    else if (is_dead && user->drive.dos_error[0])
        fail(self, BB_CAUSE_LOAD_ERROR,
             "the program hangs with a blank screen after the drive has said %s",
             user->drive.dos_error);
    else if (is_dead)
        doubt(self, BB_CAUSE_NO_LIFE,
              "the program starts, but shows nothing and takes no notice of keys");
    else if (bb_screen_asks_for_disk(user->session))
        bb_verification_note(self->result, "the screen speaks of another disk");
}

static void judge_ending(const judge *self) {
    const bb_operator *user = self->user;
    switch (user->ending) {
    case BB_END_PROMPT:
    case BB_END_ERROR: judge_prompt(self); break;
    case BB_END_WAITS_FOR_DRIVE: judge_stall(self); break;
    case BB_END_WAITS_FOR_TAPE:
        doubt(self, BB_CAUSE_STILL_WAITING, "the program asks for a tape");
        break;
    case BB_END_BY_JOB:
    case BB_END_DEADLINE:
        if (!bb_disk_run_insists(self->run) || !user->drive.dos_error[0])
            mention(self, BB_CAUSE_NEVER_RESTS, "the drive never rests");
        break;
    case BB_END_BREAK:
    case BB_END_CRASH: fail(self, BB_CAUSE_CRASH, "%s", user->fault.message); break;
    case BB_END_NEEDS_ROMS: doubt(self, BB_CAUSE_NEEDS_ROMS, "%s", user->fault.message); break;
    default: judge_rest(self);
    }
}

/* A program that shows the error, or keeps running into it, has not got over it. */
static void judge_dos_error(const judge *self) {
    const bb_operator *user = self->user;
    if (!user->drive.dos_error[0])
        return;
    if (bb_disk_run_insists(self->run) ||
        bb_screen_has_word(&user->session->computer, "error|not found"))
        doubt(self, BB_CAUSE_DOS_ERROR, "the program does not get past %s", user->drive.dos_error);
    else
        mention(self, BB_CAUSE_DOS_ERROR, "it goes on after the drive has said %s",
                user->drive.dos_error);
}

/* A read of a built-in ROM where nothing is pinned gives other bytes than the program expects. */
static void judge_rom_reads(const judge *self) {
    const uint16_t in_drive = self->user->drive.unpinned_read;
    const bool is_ok = self->result->verdict == BB_VERDICT_OK;
    const uint16_t address =
        in_drive || is_ok ? in_drive : bb_session_unpinned_read(self->user->session);
    if (!address || self->user->ending == BB_END_NEEDS_ROMS || (is_ok && self->user->life.is_alive))
        return;
    bb_verification_withdraw(self->result);
    doubt(self, BB_CAUSE_NEEDS_ROMS,
          "it reads the %s's ROM at $%04X, where the built-in firmware differs; original ROMs are "
          "needed",
          in_drive ? "drive" : "computer", address);
}

/* Drive code may depend on the original DOS's variables and timing, and unlike a call into the ROM
 * that cannot be detected. */
static void judge_builtin_dos(const judge *self) {
    const bb_operator *user = self->user;
    const bool is_protected = user->ending == BB_END_WAITS_FOR_DRIVE && user->drive.has_own_code &&
                              self->run->setting->disks[self->run->disk].surface;
    if (self->result->verdict != BB_VERDICT_FAILED || !user->drive.has_builtin_dos ||
        !(user->drive.has_stopped || is_protected))
        return;
    const bb_verification failure = *self->result;
    bb_verification_withdraw(self->result);
    doubt(self, BB_CAUSE_NEEDS_ROMS,
          "with the built-in DOS, %s; to be sure, original ROMs are needed", failure.reason);
}

/* Returns whether the first file has been judged to be no program for this computer. */
static bool judge_first_file(const judge *self) {
    const bb_disk_run *run = self->run;
    const bb_span file = run->setting->first_file;
    if (file.size <= 2 || run->setting->boot_address)
        return false;
    const char *other =
        bb_other_computer_of_program(bb_session_model(self->user->session), bb_le16(file.data),
                                     (bb_span){file.data + 2, file.size - 2});
    const bool has_failed =
        self->user->ending >= BB_END_ERROR && self->user->ending <= BB_END_NEEDS_ROMS;
    if (other && has_failed)
        return doubt(self, BB_CAUSE_OTHER_COMPUTER, "the first file is a program for %s", other);
    if (run->has_guessed_start && !bb_disk_run_lives(run))
        return doubt(self, BB_CAUSE_NOT_STARTED,
                     "the first file loads to $%04X, and nothing starts it", bb_le16(file.data));
    return false;
}

/* To LOAD"*" the DOS answers 64, FILE TYPE MISMATCH if the disk has files and none is a PRG. */
static bool is_data_disk(const bb_disk_run *run) {
    return run->dos_error_in_first_load && !run->setting->sought &&
           strncmp(run->user.drive.dos_error, "64,", strlen("64,")) == 0;
}

void bb_judge_disk_run(const bb_disk_run *run, bb_verification *result) {
    const judge self = {run, &run->user, result};
    result->machine = bb_model_name(bb_session_model(run->user.session));
    result->has_start = run->user.has_entry && !run->has_guessed_start;
    result->start = run->user.entry;
    if (is_data_disk(run)) {
        doubt(&self, BB_CAUSE_NO_PROGRAM, "it holds files of data, and no program to load");
    } else if (run->dos_error_in_first_load && run->user.ending != BB_END_NEEDS_ROMS) {
        fail(&self, BB_CAUSE_LOAD_ERROR, "the first file does not load: %s",
             run->user.drive.dos_error);
    } else if (!judge_first_file(&self)) {
        judge_ending(&self);
        judge_dos_error(&self);
        judge_rom_reads(&self);
        judge_builtin_dos(&self);
    }
}

/* A protection's loader may read blocks that the DOS cannot, and may not use the directory at all.
 */
static void judge_files(const judge *self, const bb_disk *disk, const bb_usage *usage,
                        const char *where) {
    bool has_mentioned = false;
    for (size_t i = 0; i < usage->directory.count; i++) {
        const bb_entry *entry = &usage->directory.entries[i];
        const bb_file_usage *file = &usage->files[i];
        char name[BB_NAME_TEXT_SIZE(BB_NAME_SIZE)];
        if (file->end == BB_CHAIN_SOUND || !entry->closed || bb_entry_is_art(disk, entry))
            continue;
        bb_name_to_text(bb_entry_name(entry), name, sizeof name);
        if (file->end == BB_CHAIN_UNREADABLE && (!self->user->drive.has_own_code || !disk->surface))
            fail(self, BB_CAUSE_DAMAGED_FILE, "\"%s\"%s has error %u at track %u, sector %u", name,
                 where, bb_disk_block_error(disk, file->fault), file->fault.track,
                 file->fault.sector);
        else if (!has_mentioned)
            mention(self, BB_CAUSE_DAMAGED_FILE,
                    "the DOS cannot follow \"%s\"%s to track %u, sector %u", name, where,
                    file->fault.track, file->fault.sector);
        has_mentioned = true;
    }
}

/* Few fast loaders check what they read, and the program may load more than it has so far. */
static void judge_surface(const judge *self, const bb_disk *disk, const char *where) {
    const bool is_in_drive = disk == &self->run->setting->disks[self->run->disk];
    for (unsigned track = 1; track <= disk->tracks; track++) {
        bb_place bad;
        const bool counts =
            track <= disk->geometry->tracks || (is_in_drive && self->user->drive.has_read[track]);
        if (counts && find_bad_block(disk, track, &bad)) {
            mention(self, BB_CAUSE_BAD_BLOCKS,
                    "track %u, sector %u%s has error %u, which may be damage or a protection",
                    track, bad.sector, where, bb_disk_block_error(disk, bad));
            return;
        }
    }
}

static bb_status judge_blocks(const judge *self, size_t index, bb_error *error) {
    const bb_disk *disk = &self->run->setting->disks[index];
    char where[32] = "";
    if (self->run->setting->count > 1)
        snprintf(where, sizeof where, " of disk %zu", index + 1);
    bb_usage usage = {0};
    const bb_status status = bb_usage_survey(disk, &usage, error);
    if (status == BB_OK)
        judge_files(self, disk, &usage, where);
    judge_surface(self, disk, where);
    bb_usage_free(&usage);
    return status;
}

/* A program that starts by itself may change before it is looked at. */
static bb_status judge_sought(const judge *self, bb_error *error) {
    const bb_sought_program *sought = self->run->setting->sought;
    const bb_span first = self->run->setting->first_file;
    if (!sought || self->result->verdict != BB_VERDICT_OK ||
        (!self->run->setting->boot_address && sought->prg.size == first.size &&
         memcmp(sought->prg.data, first.data, first.size) == 0))
        return BB_OK;
    bb_expectation *expectation = calloc(1, sizeof *expectation);
    if (!expectation)
        return bb_out_of_memory(error);
    expectation->prg = sought->prg;
    bb_expectation_show(expectation, 0, (bb_span){sought->likeliest, BB_ADDRESSES});
    bb_expectation_judge(expectation, self->result);
    free(expectation);
    return BB_OK;
}

static void tell_why_ok(const judge *self) {
    const bb_disk_run *run = self->run;
    const bb_drive_watch *drive = &self->user->drive;
    bb_verification *result = self->result;
    char what[64] = "loaded";
    if (result->disks)
        snprintf(what, sizeof what, "%zu of %zu disks loaded", result->disks_loaded, result->disks);
    else if (run->setting->boot_address)
        strcpy(what, "booted");
    if (run->has_guessed_start)
        bb_verification_note(result, "it has to be started with SYS %u",
                             bb_le16(run->setting->first_file.data));
    if (run->other_way[0])
        bb_verification_note(result, "after another key, %s", run->other_way);
    bb_verification_judge(result, BB_VERDICT_OK, BB_CAUSE_NONE, "%s%s and %s; that took %.0f s",
                          what, drive->has_own_code ? " with drive code of its own," : "",
                          self->user->ending == BB_END_PROMPT ? "ran to its end" : "started",
                          busy_seconds(run));
    /* A D64's checksums are made from its contents, and a fast loader may pass over them. */
    result->checked = !result->disks && run->setting->disks->surface && !drive->has_own_code &&
                      !drive->dos_error[0];
}

bb_status bb_judge_disks(const bb_disk_run *run, bb_verification *result, bb_error *error) {
    const judge self = {run, &run->user, result};
    const size_t count = run->setting->count;
    result->disks = count > 1 ? count : 0;
    for (size_t i = 0; i < count; i++) {
        result->disks_loaded += result->disks && run->was_inserted[i];
        if (!run->was_inserted[i] && result->verdict == BB_VERDICT_OK)
            bb_verification_note(result, "disk %zu was not asked for", i + 1);
        if (judge_blocks(&self, i, error) != BB_OK)
            return error->status;
    }
    if (judge_sought(&self, error) != BB_OK)
        return error->status;
    if (result->verdict == BB_VERDICT_OK)
        tell_why_ok(&self);
    return BB_OK;
}
