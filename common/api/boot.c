#include "common/api/handles.h"

#include "common/dos/drive_choice.h"
#include "common/jobs/boot/create.h"
#include "common/text/cause.h"

static bb_status install(breadbin_image *image, const bb_boot_request *request, unsigned boot_flags,
                         unsigned disk_flags, bb_error *error) {
    bb_api_change self;
    bb_boot_creation creation = {.was_tested = false};
    bb_status status = bb_api_begin_change(&self, image, disk_flags & BREADBIN_DISK_FORCE, error);
    if (status == BB_OK)
        status = bb_boot_create(&self.change, request, boot_flags, &creation, error);
    bb_trial_free(&creation.trial);
    return bb_api_end_change(&self, status, error);
}

static bb_status write_sector(breadbin_image *disk, const breadbin_boot_options *options,
                              unsigned boot_flags, unsigned disk_flags, bb_error *error) {
    static const bb_boot_mode modes[] = {[BREADBIN_BOOT_RUN] = BB_BOOT_RUN,
                                         [BREADBIN_BOOT_LOAD] = BB_BOOT_LOAD,
                                         [BREADBIN_BOOT_GO64] = BB_BOOT_GO64};
    if ((size_t)options->mode >= BB_COUNT(modes))
        return bb_fail(error, BB_UNUSABLE, "the mode is not a breadbin_boot_mode");
    if (options->name && options->mode == BREADBIN_BOOT_RUN && options->has_start_address)
        return bb_fail(error, BB_UNUSABLE, "a BASIC 7 program has no start address");
    if (options->name && !*options->name)
        return bb_fail(error, BB_DAMAGED, "file not found: the name is empty");
    uint8_t name[BB_NAME_SIZE];
    bb_boot_request request = {.mode = options->name ? modes[options->mode] : BB_BOOT_LOAD,
                               .file.data = name,
                               .has_start = options->has_start_address,
                               .start = options->start_address};
    bb_bytes shown = {0};
    bb_status status = bb_name_from_text(options->name ? options->name : "", name, sizeof name,
                                         &request.file.size, error);
    if (status == BB_OK && options->message)
        status = bb_petscii_from_text(options->message, &shown, error);
    request.message = bb_bytes_span(&shown);
    if (status == BB_OK)
        status = install(disk, &request, boot_flags, disk_flags, error);
    bb_bytes_free(&shown);
    return status;
}

bb_status breadbin_boot_write(breadbin_image *disk, const breadbin_boot_options *options,
                              unsigned flags, bb_error *error) {
    const unsigned boot_flags = (options->relocate ? BB_BOOT_RELOCATE : 0U) |
                                (options->partition ? BB_BOOT_PARTITION : 0U) |
                                (options->no_test ? 0U : BB_BOOT_TEST);
    return write_sector(disk, options, boot_flags, flags, error);
}

bb_status breadbin_boot_create(breadbin_image *disk, breadbin_boot_mode mode, const char *name,
                               int32_t start_address, const char *message, bb_error *error) {
    if (start_address < -1 || start_address > UINT16_MAX)
        return bb_fail(error, BB_UNUSABLE, "the start address must be -1, or 0 to 65535");
    const breadbin_boot_options options = {.mode = mode,
                                           .name = name,
                                           .message = message,
                                           .has_start_address = start_address >= 0,
                                           .start_address =
                                               start_address >= 0 ? (uint16_t)start_address : 0};
    return write_sector(disk, &options, BB_BOOT_RELOCATE | BB_BOOT_CHECK_FILE, 0, error);
}

bb_status breadbin_boot_remove(breadbin_image *disk, unsigned flags, bb_error *error) {
    bb_api_change self;
    unsigned freed;
    const bb_status status = bb_api_begin_change(&self, disk, flags, error);
    return bb_api_end_change(
        &self, status == BB_OK ? bb_boot_remove(&self.change, &freed, error) : status, error);
}

static bb_status try_disk(const breadbin_firmware *firmware, const bb_disk *disk,
                          const char **cause, bb_error *error) {
    bb_api_caller caller;
    bb_trial trial;
    bb_status status = bb_boot_try(bb_api_call_as(&caller, firmware), disk, &trial, error);
    if (status == BB_OK && trial.reason.status != BB_OK) {
        *error = trial.reason;
        *cause = bb_trial_outcome_name(trial.outcome);
        status = error->status;
    }
    bb_trial_free(&trial);
    return status;
}

bb_status breadbin_boot_test(const breadbin_image *disk, const char **cause, bb_error *error) {
    const char *outcome = NULL;
    bb_disk opened;
    bb_status status = bb_api_open_disk(disk, &opened, error);
    if (status == BB_OK)
        status = try_disk(disk->firmware, &opened, &outcome, error);
    bb_disk_close(&opened);
    if (!outcome && status != BB_OK)
        outcome = status == BB_DAMAGED ? bb_trial_outcome_name(BB_TRIAL_NOT_BOOTED)
                                       : bb_cause_name(BB_CAUSE_UNREADABLE);
    if (cause)
        *cause = outcome;
    return status;
}
