#include "common/jobs/verify/disk.h"

#include <stdlib.h>

#include "common/disk/files.h"
#include "common/dos/drive_choice.h"
#include "common/jobs/boot/sector.h"
#include "common/jobs/verify/disk_judge.h"
#include "common/jobs/verify/disk_moves.h"
#include "common/operator/screen.h"
#include "common/operator/screenshot.h"

typedef struct {
    const bb_disk *disks;
    size_t count;
    const bb_verify_options *options;
    bb_drive_type drive;
    bb_bytes first_file;
    uint16_t boot_address; /* of a boot sector's code, or 0 */
} verifier;

/* One way of running the disks. */
typedef struct {
    bb_model model;
    bool ntsc;
    unsigned luck;
} conditions;

typedef struct {
    conditions used;
    bb_disk_setting setting;
    bb_session *session;
    bb_disk_run run;
    bb_verification result; /* of the run alone; it holds nothing to free */
} attempt;

static void free_attempt(attempt *self) {
    if (!self)
        return;
    for (size_t i = 0; i < self->setting.count; i++)
        free(self->setting.floppies[i]);
    free(self->setting.sought);
    free(self->setting.loading_screen);
    bb_session_free(self->session);
    free(self);
}

static bb_status prepare(const verifier *check, attempt *self, bb_error *error) {
    const bb_verify_options *options = check->options;
    bb_disk_setting *setting = &self->setting;
    *setting = (bb_disk_setting){
        .disks = check->disks,
        .count = check->count,
        .first_file = bb_bytes_span(&check->first_file),
        .boot_address = self->used.model == BB_MODEL_C128 ? check->boot_address : 0,
        .sought = options->expected.size ? malloc(sizeof *setting->sought) : NULL,
        .loading_screen = options->pictures ? calloc(1, sizeof *setting->loading_screen) : NULL,
        .trace = options->trace};
    if ((options->expected.size && !setting->sought) ||
        (options->pictures && !setting->loading_screen))
        return bb_out_of_memory(error);
    if (setting->sought) {
        setting->sought->prg = options->expected;
        setting->sought->fewest_wrong = SIZE_MAX;
    }
    for (size_t i = 0; i < check->count; i++) {
        if (!(setting->floppies[i] = bb_disk_floppy(&check->disks[i], error)))
            return error->status;
        setting->floppies[i]->write_protected = false; /* what is written is thrown away */
    }
    return BB_OK;
}

static bb_status switch_on(const verifier *check, attempt *self, bb_error *error) {
    bb_computer_options computer = check->options->computer;
    const unsigned machines = bb_model_roms(self->used.model) | bb_drive_roms(check->drive);
    const bb_rom_set *roms = NULL;
    if (!computer.roms &&
        bb_verify_roms(check->options, machines, &roms, &self->result, error) != BB_OK)
        return error->status;
    computer.roms = roms ? roms->rom : computer.roms;
    computer.model = self->used.model;
    computer.ntsc = self->used.ntsc;
    computer.has_drive = true;
    computer.drive_type = check->drive;
    computer.floppy = self->setting.floppies[0];
    return (self->setting.boot_address ? bb_session_new : bb_session_boot)(&computer,
                                                                           &self->session, error);
}

/* NULL on failure. */
static attempt *make_attempt(const verifier *check, conditions wanted, bb_error *error) {
    attempt *self = calloc(1, sizeof *self);
    if (!self) {
        (void)bb_out_of_memory(error);
        return NULL;
    }
    self->used = wanted;
    if (prepare(check, self, error) == BB_OK && switch_on(check, self, error) == BB_OK) {
        if (wanted.luck)
            bb_session_change_luck(self->session, wanted.luck);
        if (self->setting.trace)
            bb_bytes_printf(self->setting.trace, "attempt %u in a %s %s\n", wanted.luck + 1,
                            wanted.ntsc ? "NTSC" : "PAL", bb_model_name(wanted.model));
        bb_disk_run_begin(&self->run, &self->setting, self->session);
        bb_disk_run_follow(&self->run, BB_DISK_REST_SECONDS);
        if (bb_disk_run_load_on(&self->run, error) == BB_OK) {
            bb_judge_disk_run(&self->run, &self->result);
            return self;
        }
    }
    free_attempt(self);
    return NULL;
}

/* Keeps one of the two in `*kept`, and frees the other. */
static bool prefer(attempt **kept, attempt *other, bool is_better) {
    free_attempt(is_better ? *kept : other);
    if (is_better)
        *kept = other;
    return is_better;
}

static bb_model model_of_first_file(const verifier *check) {
    const bb_bytes *file = &check->first_file;
    const bool has_data = file->size > 2;
    return bb_choose_model(check->options->machine, has_data ? bb_le16(file->data) : 0,
                           has_data ? (bb_span){file->data + 2, file->size - 2} : (bb_span){0});
}

/* A boot sector calls for a C128. But a C64's disk may have one as a courtesy, or by accident. */
static attempt *try_likeliest_computer(const verifier *check, bb_error *error) {
    enum { TRACKS_OF_A_BOOT_SECTOR = 3 }; /* where the head was, the directory's, and its own */
    conditions wanted = {model_of_first_file(check), check->options->computer.ntsc, 0};
    if (!check->boot_address || wanted.model == BB_MODEL_C128 ||
        check->options->machine == BB_CHOOSE_C64)
        return make_attempt(check, wanted, error);
    attempt *boot = make_attempt(check, (conditions){BB_MODEL_C128, wanted.ntsc, 0}, error);
    const bool has_booted = boot && boot->result.verdict == BB_VERDICT_OK;
    const bool only_greets = has_booted && boot->run.user.ending == BB_END_PROMPT &&
                             boot->run.user.drive.tracks_read < TRACKS_OF_A_BOOT_SECTOR;
    if (check->first_file.size == 0 || (has_booted && !only_greets))
        return boot;
    attempt *load = make_attempt(check, wanted, error);
    if (load && boot && !has_booted && boot->result.cause != BB_CAUSE_NEEDS_ROMS &&
        load->result.verdict == BB_VERDICT_OK)
        bb_verification_note(&load->result, "it does not boot a C128: %s", boot->result.reason);
    prefer(&boot, load,
           !boot || (load && (only_greets || load->result.verdict < boot->result.verdict)));
    return boot;
}

/* Whether another attempt might go better. Timing matters to custom drive code, a raw surface or a
 * crash, and not to the DOS reading a D64. */
static bool may_be_timing(const verifier *check, const attempt *self) {
    const bb_operator *user = &self->run.user;
    const bool has_gone_wrong = self->result.verdict == BB_VERDICT_FAILED ||
                                self->result.cause == BB_CAUSE_STILL_WAITING ||
                                self->result.cause == BB_CAUSE_NO_LIFE;
    return has_gone_wrong && (user->drive.has_own_code || check->disks->surface ||
                              user->ending == BB_END_CRASH || user->ending == BB_END_BREAK);
}

static bb_status try_other_luck(const verifier *check, attempt **kept, bb_error *error) {
    conditions wanted = (*kept)->used;
    while (may_be_timing(check, *kept) && wanted.luck++ < BB_OTHER_ATTEMPTS) {
        attempt *other = make_attempt(check, wanted, error);
        if (!other)
            return error->status;
        if (prefer(kept, other,
                   other->result.verdict == BB_VERDICT_OK && other->run.user.life.is_alive))
            bb_verification_marginal(&other->result);
    }
    return BB_OK;
}

/* A program that turns the other standard down has not shown that it works there. */
static bool declines(const attempt *other, const attempt *first) {
    const bb_operator *user = &other->run.user;
    return user->ending == BB_END_PROMPT ||
           user->drive.tracks_read < first->run.user.drive.tracks_read ||
           (!user->life.is_alive && bb_screen_has_word(&other->session->computer, "pal|ntsc"));
}

/* A disk does not say which video standard it was made for, and many loaders work in only one. */
static bb_status try_other_video(const verifier *check, attempt *first, bb_error *error) {
    const bool was_ntsc = first->used.ntsc;
    if (first->result.verdict != BB_VERDICT_FAILED || !may_be_timing(check, first))
        return BB_OK;
    attempt *other = make_attempt(check, (conditions){first->used.model, !was_ntsc, 0}, error);
    if (!other)
        return error->status;
    const bb_verification failure = first->result;
    const bool needs_roms = other->result.cause == BB_CAUSE_NEEDS_ROMS;
    if (needs_roms || (other->result.verdict == BB_VERDICT_OK && !declines(other, first))) {
        bb_verification_withdraw(&first->result);
        const char *video = was_ntsc ? "NTSC" : "PAL";
        if (needs_roms)
            bb_verification_judge(&first->result, BB_VERDICT_UNKNOWN, BB_CAUSE_NEEDS_ROMS,
                                  "on %s, %s; on %s %s", video, failure.reason,
                                  was_ntsc ? "PAL" : "NTSC", other->result.reason);
        else
            bb_verification_judge(&first->result, BB_VERDICT_UNKNOWN, BB_CAUSE_OTHER_VIDEO,
                                  "on %s, %s; %s", video, failure.reason,
                                  was_ntsc ? "on PAL that does not happen"
                                           : "on NTSC that does not happen");
    }
    free_attempt(other);
    return BB_OK;
}

static bb_status take_pictures(const attempt *self, bb_verification *result, bb_error *error) {
    const bb_session *loading = self->setting.loading_screen;
    if (!loading)
        return BB_OK;
    const bb_status status =
        bb_screenshot_png(&self->session->computer, &result->last_screen, error);
    if (status != BB_OK || !bb_session_clock(loading))
        return status;
    return bb_screenshot_png(&loading->computer, &result->loading_screen, error);
}

static void read_start(verifier *check) {
    bb_directory directory = {0};
    bb_boot_sector sector;
    bb_error ignored; /* the drive will say */
    bb_directory_read(check->disks, BB_LISTED_ENTRIES, &directory, &ignored);
    for (size_t i = 0; i < directory.count && !check->first_file.size; i++)
        if (directory.entries[i].type == BB_FILE_PRG)
            bb_file_read(check->disks, &directory.entries[i], &check->first_file, &ignored);
    bb_directory_free(&directory);
    if (bb_boot_read(check->disks, &sector, &ignored) == BB_OK)
        check->boot_address = sector.code_address;
}

/* The first that takes all the disks, unless one was asked for. */
static bb_status choose_drive(verifier *check, bb_error *error) {
    const bb_verify_options *options = check->options;
    bb_drive_type wanted = options->has_drive_type ? options->computer.drive_type : BB_DRIVE_1541;
    for (size_t i = 0; i < check->count && !options->has_drive_type; i++)
        if (bb_usual_drive(&check->disks[i]) > wanted)
            wanted = bb_usual_drive(&check->disks[i]);
    for (size_t i = 0; i < check->count; i++)
        if (bb_drive_for_disk(&check->disks[i], &wanted, &check->drive, error) != BB_OK)
            return error->status;
    return BB_OK;
}

bb_status bb_verify_disks(const bb_disk *disks, size_t count, const bb_verify_options *options,
                          bb_verification *result, bb_error *error) {
    verifier check = {.disks = disks, .count = count, .options = options};
    *result = (bb_verification){0};
    if (count == 0 || count > BB_MOST_DISKS_OF_A_SET)
        return bb_fail(error, BB_UNUSABLE, "a set has from 1 to %d disks", BB_MOST_DISKS_OF_A_SET);
    if (choose_drive(&check, error) != BB_OK)
        return error->status;
    read_start(&check);
    attempt *kept = try_likeliest_computer(&check, error);
    bool is_done = kept && try_other_luck(&check, &kept, error) == BB_OK &&
                   try_other_video(&check, kept, error) == BB_OK;
    if (is_done) {
        *result = kept->result;
        is_done = bb_judge_disks(&kept->run, result, error) == BB_OK &&
                  take_pictures(kept, result, error) == BB_OK;
    }
    free_attempt(kept);
    bb_bytes_free(&check.first_file);
    return is_done ? BB_OK : error->status;
}
