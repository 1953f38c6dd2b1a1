#include "common/api/handles.h"

#include <stdlib.h>

#include "common/base/text.h"
#include "common/jobs/verify/disk.h"
#include "common/jobs/verify/verify.h"
#include "common/roms/plugs.h"

typedef struct {
    breadbin_verdict shown; /* first, so that the caller's pointer leads back here */
    bb_verification result;
} held_verdict;

static bb_status take_options(const breadbin_verify_options *given, bb_verify_options *options,
                              bb_error *error) {
    options->expected = (bb_span){given->expected, given->expected ? given->expected_size : 0};
    options->margins = given->margins;
    options->pictures = given->screenshot;
    if (given->expected && given->expected_size <= 2)
        return bb_fail(error, BB_UNUSABLE, "the expected program is too short");
    for (bb_model model = BB_MODEL_C64; given->machine && model <= BB_MODEL_C128; model++)
        if (bb_same_text(given->machine, bb_model_name(model)))
            options->machine = model == BB_MODEL_C64 ? BB_CHOOSE_C64 : BB_CHOOSE_C128;
    for (bb_drive_type type = BB_DRIVE_1541; given->drive && type <= BB_DRIVE_1581; type++) {
        if (bb_same_text(given->drive, bb_drive_model_of(type)->name)) {
            options->has_drive_type = true;
            options->computer.drive_type = type;
        }
    }
    if ((given->machine && !options->machine) || (given->drive && !options->has_drive_type))
        return bb_fail(error, BB_UNUSABLE,
                       "the machine is c64 or c128, and the drive 1541, 1571 or 1581");
    return bb_plug_in(&options->computer, given->cartridge, given->reu_kb, error);
}

static bb_status verify_disks(breadbin_image *const *images, size_t count,
                              const bb_verify_options *options, bb_verification *result,
                              bb_error *error) {
    bb_span files[BB_MOST_DISKS_OF_A_SET];
    for (size_t i = 0; i < count; i++) {
        if (!images[i]->is_disk)
            return bb_fail(error, BB_UNUSABLE, "a set is of disks, and image %zu is a tape", i + 1);
        files[i] = bb_bytes_span(&images[i]->disk_file);
    }
    return bb_verify_disk_files(files, count, options, result, error);
}

static bb_status verify(breadbin_image *const *images, size_t count,
                        const breadbin_verify_options *given, bb_verification *result,
                        bb_error *error) {
    if (count == 0 || count > BB_MOST_DISKS_OF_A_SET)
        return bb_fail(error, BB_UNUSABLE, "give from 1 to %d images", BB_MOST_DISKS_OF_A_SET);
    bb_verify_options options = {.computer.ntsc = images[0]->firmware->ntsc,
                                 .get_roms = bb_api_image_roms,
                                 .context = images[0]};
    if (given && take_options(given, &options, error) != BB_OK)
        return error->status;
    const bb_status status = count == 1 && !images[0]->is_disk
                                 ? bb_verify_open_tape(&images[0]->tape, &options, result, error)
                                 : verify_disks(images, count, &options, result, error);
    bb_pull_out(&options.computer);
    return status;
}

bb_status breadbin_verify(breadbin_image *image, const char **cause, bb_error *error) {
    bb_verification result = {0};
    bb_status status = BB_OK;
    verify(&image, 1, NULL, &result, error);
    if (result.verdict != BB_VERDICT_OK)
        status = bb_fail(error, result.verdict == BB_VERDICT_FAILED ? BB_DAMAGED : BB_UNUSABLE,
                         "%s", result.reason);
    if (cause)
        *cause = bb_cause_name(result.cause);
    bb_verification_free(&result);
    return status;
}

bb_status breadbin_verdict_open(breadbin_image *const *images, size_t count,
                                const breadbin_verify_options *options, breadbin_verdict **verdict,
                                bb_error *error) {
    held_verdict *self = calloc(1, sizeof *self);
    *verdict = NULL;
    if (!self)
        return bb_out_of_memory(error);
    const bb_verification *result = &self->result;
    if (verify(images, count, options, &self->result, error) != BB_OK) {
        breadbin_verdict_free(&self->shown);
        return error->status;
    }
    self->shown = (breadbin_verdict){
        .verdict = bb_verdict_name(result->verdict),
        .cause = bb_cause_name(result->cause),
        .reason = result->reason,
        .notes = result->notes,
        .machine = result->machine,
        .firmware = result->firmware,
        .content_id = result->content_id.text[0] ? result->content_id.text : NULL,
        .loader_id = result->loader_id.text[0] ? result->loader_id.text : NULL,
        .marginal = result->is_marginal,
        .checked = result->checked,
        .start_address = result->has_start ? result->start : -1,
        .seconds = result->has_time ? result->seconds : -1,
        .disks_loaded = result->disks_loaded,
        .has_margins = result->margins.measured,
        .slowest_percent = result->margins.slowest_percent,
        .fastest_percent = result->margins.fastest_percent,
        .jitter_cycles = result->margins.jitter_cycles,
        .screenshot = result->last_screen.data,
        .screenshot_size = result->last_screen.size};
    *verdict = &self->shown;
    return BB_OK;
}

void breadbin_verdict_free(breadbin_verdict *verdict) {
    if (verdict)
        bb_verification_free(&((held_verdict *)verdict)->result);
    free(verdict);
}
