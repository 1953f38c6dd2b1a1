#include "common/api/handles.h"

#include <stdlib.h>

#include "common/formats/formats.h"
#include "common/jobs/verify/tape.h"

static bb_status take_disk(breadbin_image *image, bb_span file, bb_error *error) {
    bb_disk disk = {0};
    bb_bytes_append(&image->disk_file, file.data, file.size);
    const bb_status status =
        image->disk_file.failed ? bb_out_of_memory(error) : bb_disk_open(&disk, file, error);
    bb_disk_close(&disk);
    return status;
}

bb_status bb_api_image_roms(void *image, unsigned machines, const bb_rom_set **roms,
                            bb_error *error) {
    return bb_api_roms(((const breadbin_image *)image)->firmware, machines, roms, error);
}

static bb_status take_tape(breadbin_image *image, const bb_input *input, bb_audio_hints hints,
                           bb_error *error) {
    const bb_verify_options options = {.audio = hints,
                                       .computer.ntsc = image->firmware->ntsc,
                                       .get_roms = bb_api_image_roms,
                                       .context = image};
    return bb_open_tape_to_verify(input, &options, &image->tape, error);
}

static bb_status take_input(const breadbin_firmware *firmware, const bb_input *input,
                            bb_audio_hints hints, breadbin_image **image, bb_error *error) {
    breadbin_image *self = calloc(1, sizeof *self);
    if (!self)
        return bb_out_of_memory(error);
    self->firmware = firmware;
    self->is_disk = bb_input_is_disk(input);
    const bb_status status =
        self->is_disk ? take_disk(self, input->bytes, error) : take_tape(self, input, hints, error);
    if (status == BB_OK)
        *image = self;
    else
        breadbin_image_free(self);
    return status;
}

bb_status breadbin_recording_open(const breadbin_firmware *firmware, const char *path,
                                  unsigned channel, breadbin_polarity polarity,
                                  breadbin_image **image, bb_error *error) {
    const bb_audio_hints hints = {.channel = channel, .polarity = (bb_polarity)polarity};
    bb_input input = {0};
    *image = NULL;
    if (polarity > BREADBIN_POLARITY_INVERTED)
        return bb_fail(error, BB_UNUSABLE, "there is no polarity %d", (int)polarity);
    bb_status status = bb_input_open(path, &bb_image_input, &input, error);
    if (status == BB_OK) {
        status = take_input(firmware, &input, hints, image, error);
        if (status != BB_OK)
            bb_error_prefix(error, "%s", input.name);
    }
    bb_input_close(&input);
    return status;
}

bb_status breadbin_image_open(const breadbin_firmware *firmware, const char *path,
                              breadbin_image **image, bb_error *error) {
    return breadbin_recording_open(firmware, path, 0, BREADBIN_POLARITY_AUTO, image, error);
}

bb_status breadbin_image_from_bytes(const breadbin_firmware *firmware, const void *bytes,
                                    size_t size, breadbin_image **image, bb_error *error) {
    *image = NULL;
    return take_input(firmware, &(bb_input){.bytes = {bytes, size}}, (bb_audio_hints){0}, image,
                      error);
}

bool breadbin_image_is_disk(const breadbin_image *image) {
    return image->is_disk;
}

void breadbin_image_free(breadbin_image *image) {
    if (!image)
        return;
    bb_bytes_free(&image->disk_file);
    bb_tape_free(&image->tape);
    free(image);
}
