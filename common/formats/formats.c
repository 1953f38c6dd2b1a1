#include "common/formats/formats.h"

#include <stdio.h>
#include <string.h>

#include "common/disk/shift.h"
#include "common/formats/disk/archives.h"
#include "common/formats/disk/containers.h"
#include "common/formats/disk/flux.h"
#include "common/formats/foreign.h"
#include "common/formats/tape/audio.h"
#include "common/formats/tape/csw.h"
#include "common/formats/tape/dmp.h"
#include "common/formats/tape/t64.h"
#include "common/formats/tape/tap.h"
#include "common/os/folder.h"

static bb_status read_recording(bb_span file, bb_tape *tape, bb_error *error) {
    return bb_audio_read(&(bb_input){.bytes = file}, (bb_audio_hints){0}, tape, error);
}

/* The first row that recognises a file has it, so those without a signature come last. */
static const bb_format formats[] = {
    {"TAP", ".tap ", BB_MEDIUM_TAPE, false, bb_tap_recognise, bb_tap_read, NULL},
    {"T64", ".t64 ", BB_MEDIUM_TAPE, false, bb_t64_recognise, bb_t64_read, NULL},
    {"DMP", ".dmp ", BB_MEDIUM_TAPE, false, bb_dmp_recognise, bb_dmp_read, NULL},
    {"CSW", ".csw ", BB_MEDIUM_TAPE, false, bb_csw_recognise, bb_csw_read, NULL},
    {"recording", ".wav .flac ", BB_MEDIUM_TAPE, true, bb_audio_recognise, read_recording, NULL},
    {"G64 or G71", ".g64 .g71 ", BB_MEDIUM_DISK, false, bb_g64_recognise, NULL, bb_g64_read},
    {"NIB", ".nib .nb2 ", BB_MEDIUM_DISK, false, bb_nib_recognise, NULL, bb_nib_read},
    {"NBZ", ".nbz ", BB_MEDIUM_DISK, false, bb_nbz_recognise, NULL, bb_nbz_read},
    {"P64", ".p64 ", BB_MEDIUM_DISK, false, bb_p64_recognise, NULL, bb_p64_read},
    {"SCP", ".scp ", BB_MEDIUM_DISK, false, bb_scp_recognise, NULL, bb_scp_read},
    {"X64", ".x64 ", BB_MEDIUM_DISK, false, bb_x64_recognise, NULL, bb_x64_read},
    {"Lynx", ".lnx ", BB_MEDIUM_DISK, false, bb_lynx_recognise, NULL, bb_lynx_read},
    {"Zipcode", "", BB_MEDIUM_DISK, false, bb_zipcode_recognise, NULL, bb_zipcode_read},
    {"D64, D71 or D81", ".d64 .d71 .d81 ", BB_MEDIUM_DISK, false, bb_block_image_recognise, NULL,
     bb_block_image_read},
    {"ARK", ".ark ", BB_MEDIUM_DISK, false, bb_ark_recognise, NULL, bb_ark_read},
};

static const bb_format *format_for(bb_medium medium, bb_span file) {
    for (size_t i = 0; i < BB_COUNT(formats); i++)
        if (formats[i].medium == medium && formats[i].recognise(file))
            return &formats[i];
    return NULL;
}

const bb_format *bb_format_of(bb_span file) {
    const bb_format *tape = format_for(BB_MEDIUM_TAPE, file);
    return tape ? tape : format_for(BB_MEDIUM_DISK, file);
}

const bb_format *bb_format_named_by(const char *path) {
    for (size_t i = 0; i < BB_COUNT(formats); i++)
        for (const char *at = formats[i].extensions; *at; at += strcspn(at, " ") + 1) {
            char extension[8];
            snprintf(extension, sizeof extension, "%.*s", (int)strcspn(at, " "), at);
            if (bb_path_has_extension(path, extension))
                return &formats[i];
        }
    return NULL;
}

bool bb_tape_recognise(bb_span start) {
    return format_for(BB_MEDIUM_TAPE, start) != NULL;
}

bool bb_disk_recognise(bb_span file) {
    return format_for(BB_MEDIUM_DISK, file) != NULL;
}

static bool is_image(bb_span file) {
    return bb_format_of(file) != NULL;
}

static bool is_stream(bb_span head) {
    for (size_t i = 0; i < BB_COUNT(formats); i++)
        if (formats[i].is_stream && formats[i].recognise(head))
            return true;
    return false;
}

static bool is_named_for(bb_medium medium, const char *path) {
    char name[BB_PATH_SIZE];
    bb_path_unpacked_name(path, name, sizeof name);
    const bb_format *format = bb_format_named_by(name);
    return format && format->medium == medium;
}

static bool resembles_tape(const char *name, bb_span file) {
    return !is_image(file) && (is_named_for(BB_MEDIUM_TAPE, name) ||
                               bb_span_has(file, 0, "C64-TAP") || bb_span_has(file, 0, "C16-TAP"));
}

/* A D64 or D71 of the wrong size still has its BAM, which leads to the directory at 18/1. */
static bool resembles_disk(const char *name, bb_span file) {
    enum { BAM_AT = 0x16500 };
    return !is_image(file) &&
           (is_named_for(BB_MEDIUM_DISK, name) || bb_span_has(file, 0, "GCR-15") ||
            bb_span_has(file, BAM_AT, "\x12\x01\x41"));
}

static bool resembles_image(const char *name, bb_span file) {
    return resembles_tape(name, file) || resembles_disk(name, file);
}

const bb_input_kind bb_tape_input = {.noun = "tape image",
                                     .recognise = bb_tape_recognise,
                                     .is_stream = is_stream,
                                     .resembles = resembles_tape};
const bb_input_kind bb_disk_input = {.noun = "disk image",
                                     .recognise = bb_disk_recognise,
                                     .resembles = resembles_disk,
                                     .gather = bb_zipcode_gather,
                                     .takes_flux = true};
const bb_input_kind bb_image_input = {.noun = "tape or disk image",
                                      .recognise = is_image,
                                      .is_stream = is_stream,
                                      .resembles = resembles_image,
                                      .gather = bb_zipcode_gather,
                                      .takes_flux = true};

bool bb_input_is_disk(const bb_input *input) {
    return !input->is_stream && !bb_tape_recognise(input->bytes) && bb_disk_recognise(input->bytes);
}

bb_status bb_tape_read(bb_span image, bb_tape *tape, bb_error *error) {
    *tape = (bb_tape){0};
    const bb_format *format = bb_format_of(image);
    if (format && format->read_tape)
        return format->read_tape(image, tape, error);
    if (image.size == 0)
        return bb_fail(error, BB_UNUSABLE, "the file is empty");
    const char *kind = format ? "a disk image (try d64tool or gcrtool)" : bb_foreign_kind(image);
    if (kind)
        return bb_fail(error, BB_UNUSABLE, "not a Commodore tape: it looks like %s", kind);
    return bb_fail(
        error, BB_UNUSABLE,
        "not a Commodore tape: it does not begin like a TAP, T64, DMP, CSW or recording");
}

bb_status bb_tape_open(const bb_input *input, bb_tape *tape, bb_error *error) {
    if (input->is_stream)
        return bb_audio_read(input, (bb_audio_hints){0}, tape, error);
    return bb_tape_read(input->bytes, tape, error);
}

static bb_status refuse_as_disk(bb_span file, bb_error *error) {
    if (bb_tape_recognise(file))
        return bb_fail(error, BB_UNUSABLE, "not a disk image: it looks like a tape (try taptool)");
    const char *kind = bb_foreign_kind(file);
    if (kind)
        return bb_fail(error, BB_UNUSABLE, "not a D64, D71, D81, G64 or NIB: it looks like %s",
                       kind);
    return bb_fail(error, BB_UNUSABLE,
                   "not a disk image: no G64 or NIB signature, and %zu bytes is not the size "
                   "of a D64 (174848), D71 or D81",
                   file.size);
}

static void note_shift(bb_disk *disk) {
    const bool lacks_directory = bb_disk_block_error(disk, disk->geometry->header);
    const int shift = lacks_directory && !disk->oddity[0] ? bb_surface_shift(disk->surface) : 0;
    char what[64];
    bb_describe_shift(shift, what, sizeof what);
    if (shift)
        snprintf(disk->oddity, sizeof disk->oddity, "%s; gcrtool convert puts them right", what);
}

bb_status bb_disk_open(bb_disk *disk, bb_span file, bb_error *error) {
    *disk = (bb_disk){0};
    const bb_format *format = format_for(BB_MEDIUM_DISK, file);
    bb_status status = format ? format->read_disk(disk, file, error) : refuse_as_disk(file, error);
    if (status == BB_OK && disk->surface) {
        bb_bytes_append(&disk->file, file.data, disk->archive ? 0 : file.size);
        bb_disk_decode_surface(disk);
        note_shift(disk);
        for (unsigned i = 0; i < bb_disk_half_tracks(disk) && !disk->file.failed; i++)
            disk->mixed_density[i] = bb_g64_density_map(disk, i).size != 0;
    }
    if (status == BB_OK && disk->file.failed)
        status = bb_out_of_memory(error);
    if (status != BB_OK)
        bb_disk_close(disk);
    return status;
}

bool bb_disk_borrow(bb_disk *disk, const bb_input *input) {
    if (!input->storage || input->bytes.data != input->storage)
        return false;
    const bb_format *format = format_for(BB_MEDIUM_DISK, input->bytes);
    return format && format->read_disk == bb_block_image_read &&
           bb_block_image_borrow(disk, input->storage, input->bytes.size);
}

bb_status bb_image_open_tape(const bb_input *input, bb_tape *tape, bb_error *error) {
    const bb_status status = bb_tape_open(input, tape, error);
    if (status == BB_OK || input->bytes.size == 0 || is_image(input->bytes))
        return status;
    const char *kind = bb_foreign_kind(input->bytes);
    if (kind)
        return bb_fail(error, status, "not a Commodore tape or disk: it looks like %s", kind);
    const bb_error as_tape = *error;
    bb_error as_disk;
    (void)refuse_as_disk(input->bytes, &as_disk);
    return bb_fail(error, status, "%s; %s", as_tape.message, as_disk.message);
}

bb_status bb_disk_check_savable(const bb_disk *disk, bb_error *error) {
    if (!disk->archive)
        return BB_OK;
    return bb_fail(error, BB_UNUSABLE,
                   "%s files are only read; make a %s of it with gcrtool convert", disk->archive,
                   bb_disk_format_name(disk->format));
}

const char *bb_disk_save_warning(const bb_disk *disk) {
    return bb_g64_loses_notes(disk)
               ? "its mastering notes are lost, since a changed track does not fit its old place"
               : NULL;
}

bb_status bb_disk_save(const bb_disk *disk, bb_bytes *file, bb_error *error) {
    if (bb_disk_check_savable(disk, error) != BB_OK)
        return error->status;
    if (disk->format == BB_DISK_G64 || disk->format == BB_DISK_G71)
        bb_g64_write(disk, file);
    else if (disk->format == BB_DISK_P64)
        bb_p64_write(disk, file);
    else if (disk->format == BB_DISK_NIB)
        bb_nib_write(disk, file);
    else
        bb_block_image_write(disk, file);
    return file->failed ? bb_out_of_memory(error) : BB_OK;
}
