#include "common/disk/disk.h"

#include <stdlib.h>
#include <string.h>

#include "common/base/text.h"
#include "common/disk/bam.h"
#include "common/disk/construct.h"

static const struct {
    const char *name;
    bb_geometry_kind geometry;
    bool has_surface;
} formats[] = {[BB_DISK_D64] = {"d64", BB_GEOMETRY_1541, false},
               [BB_DISK_G64] = {"g64", BB_GEOMETRY_1541, true},
               [BB_DISK_NIB] = {"nib", BB_GEOMETRY_1541, true},
               [BB_DISK_P64] = {"p64", BB_GEOMETRY_1541, true},
               [BB_DISK_D71] = {"d71", BB_GEOMETRY_1571, false},
               [BB_DISK_G71] = {"g71", BB_GEOMETRY_1571, true},
               [BB_DISK_D81] = {"d81", BB_GEOMETRY_1581, false}};

/* In the order of a D64's error bytes, which are the result codes of the drive's controller. */
static const struct {
    uint8_t error_byte, dos_error;
    const char *cause;
} dos_errors[] = {
    {2, BB_DOS_NO_HEADER, "header not found"},
    {3, BB_DOS_NO_SYNC, "no sync"},
    {4, BB_DOS_NO_DATA, "data block not found"},
    {5, BB_DOS_DATA_CHECKSUM, "data checksum is wrong"},
    {6, 24, "illegal GCR code"},
    {7, 25, "write verify failed"},
    {8, 26, "write protected"},
    {9, BB_DOS_HEADER_CHECKSUM, "header checksum is wrong"},
    {10, 28, "data block too long"},
    {11, BB_DOS_ID_MISMATCH, "disk ID differs"},
    {15, 74, "drive not ready"},
};

bool bb_block_is_blank(const uint8_t block[BB_BLOCK_SIZE]) {
    return memcmp(block + 1, block + 2, BB_BLOCK_SIZE - 2) == 0;
}

unsigned bb_dos_error_of_byte(uint8_t error_byte) {
    for (size_t i = 0; i < BB_COUNT(dos_errors) && error_byte > BB_ERROR_BYTE_SOUND; i++)
        if (dos_errors[i].error_byte == error_byte)
            return dos_errors[i].dos_error;
    return 0;
}

uint8_t bb_byte_of_dos_error(unsigned dos_error) {
    for (size_t i = 0; i < BB_COUNT(dos_errors); i++)
        if (dos_errors[i].dos_error == dos_error)
            return dos_errors[i].error_byte;
    return BB_ERROR_BYTE_SOUND;
}

const char *bb_dos_error_cause(unsigned dos_error) {
    for (size_t i = 0; i < BB_COUNT(dos_errors); i++)
        if (dos_errors[i].dos_error == dos_error)
            return dos_errors[i].cause;
    return "no error";
}

const char *bb_disk_format_name(bb_disk_format format) {
    return formats[format].name;
}

bool bb_disk_format_named(const char *name, bb_disk_format *format) {
    const char *dot = strrchr(name, '.');
    for (size_t i = 0; i < BB_COUNT(formats); i++)
        if (bb_same_text(dot ? dot + 1 : name, formats[i].name)) {
            *format = (bb_disk_format)i;
            return true;
        }
    return false;
}

const bb_geometry *bb_disk_format_geometry(bb_disk_format format) {
    return bb_geometry_of(formats[format].geometry);
}

bool bb_disk_format_has_surface(bb_disk_format format) {
    return formats[format].has_surface;
}

void bb_disk_set_tracks(bb_disk *disk, unsigned tracks) {
    disk->tracks = tracks;
    for (unsigned track = 1; track <= tracks; track++)
        disk->blocks_up_to[track] =
            (uint16_t)(disk->blocks_up_to[track - 1] + bb_geometry_sectors(disk->geometry, track));
    disk->block_count = disk->blocks_up_to[tracks];
}

void bb_disk_set_shape(bb_disk *disk, bb_disk_format format, unsigned tracks) {
    disk->format = format;
    disk->geometry = bb_disk_format_geometry(format);
    bb_disk_set_tracks(disk, tracks);
    memset(disk->error_bytes, BB_ERROR_BYTE_SOUND, sizeof disk->error_bytes);
}

bb_status bb_disk_allocate(bb_disk *disk, bb_disk_format format, unsigned tracks, bb_error *error) {
    const bool has_surface = formats[format].has_surface;
    const bb_geometry *geometry = bb_disk_format_geometry(format);
    bb_disk_set_shape(disk, format, tracks);
    disk->blocks = calloc(bb_first_block(geometry, geometry->most_tracks + 1U), BB_BLOCK_SIZE);
    disk->surface = has_surface ? calloc(1, sizeof *disk->surface) : NULL;
    return !disk->blocks || (has_surface && !disk->surface) ? bb_out_of_memory(error) : BB_OK;
}

bb_status bb_disk_blank(bb_disk *disk, bb_disk_format format, unsigned tracks, bb_error *error) {
    return bb_disk_blank_with_id(disk, format, tracks, (const uint8_t[2]){0}, error);
}

bb_status bb_disk_blank_with_id(bb_disk *disk, bb_disk_format format, unsigned tracks,
                                const uint8_t id[2], bb_error *error) {
    const bb_geometry *geometry = bb_disk_format_geometry(format);
    const unsigned least = geometry->tracks, most = geometry->most_tracks;
    *disk = (bb_disk){.id = {id[0], id[1]}};
    if (tracks && (tracks < least || tracks > most))
        return bb_fail(error, BB_UNUSABLE, "a %s image cannot have %u tracks; try %u",
                       formats[format].name, tracks, tracks < least ? least : most);
    const bb_status status = bb_disk_allocate(disk, format, tracks ? tracks : least, error);
    if (status != BB_OK)
        bb_disk_close(disk);
    else if (disk->surface)
        bb_disk_encode_surface(disk);
    return status;
}

bb_status bb_disk_copy(bb_disk *copy, const bb_disk *disk, bb_error *error) {
    *copy = (bb_disk){0};
    bb_status status = bb_disk_allocate(copy, disk->format, disk->tracks, error);
    uint8_t *blocks = copy->blocks;
    bb_floppy *surface = copy->surface;
    *copy = *disk;
    copy->blocks = blocks;
    copy->is_borrowed = false;
    copy->surface = surface;
    copy->file = (bb_bytes){0};
    bb_bytes_append(&copy->file, disk->file.data, disk->file.size);
    if (status == BB_OK && copy->file.failed)
        status = bb_out_of_memory(error);
    if (status != BB_OK) {
        bb_disk_close(copy);
        return status;
    }
    memcpy(blocks, disk->blocks, (size_t)disk->block_count * BB_BLOCK_SIZE);
    if (surface)
        memcpy(surface->tracks, disk->surface->tracks,
               bb_disk_half_tracks(disk) * sizeof *surface->tracks);
    return BB_OK;
}

bool bb_disk_differs(const bb_disk *a, const bb_disk *b) {
    for (unsigned i = 0; a->surface && i < bb_disk_half_tracks(a); i++) {
        const bb_track *one = &a->surface->tracks[i], *other = &b->surface->tracks[i];
        if (one->bit_count != other->bit_count || one->density != other->density ||
            memcmp(one->bits, other->bits, (one->bit_count + 7) / 8) != 0)
            return true;
    }
    return a->block_count != b->block_count ||
           memcmp(a->error_bytes, b->error_bytes, a->block_count) != 0 ||
           memcmp(a->blocks, b->blocks, (size_t)a->block_count * BB_BLOCK_SIZE) != 0;
}

bb_status bb_disk_need_gcr(const bb_disk *disk, bb_error *error) {
    if (disk->geometry->gcr_sides)
        return BB_OK;
    return bb_fail(
        error, BB_UNUSABLE,
        "a %s image is of a 1581's disk, which has no GCR; d64tool check and d64tool block read it",
        bb_disk_format_name(disk->format));
}

void bb_disk_close(bb_disk *disk) {
    if (!disk->is_borrowed)
        free(disk->blocks);
    free(disk->surface);
    bb_bytes_free(&disk->file);
    *disk = (bb_disk){0};
}

bb_place bb_disk_next_place(const bb_disk *disk, bb_place place) {
    if (place.sector + 1U < bb_disk_sectors(disk, place.track))
        return bb_place_at(place.track, place.sector + 1U);
    return bb_place_at(place.track + 1U, 0);
}

unsigned bb_disk_block_error(const bb_disk *disk, bb_place place) {
    int index = bb_disk_block_index(disk, place);
    if (index < 0 || disk->error_bytes[index] <= BB_ERROR_BYTE_SOUND)
        return 0;
    const unsigned dos_error = bb_dos_error_of_byte(disk->error_bytes[index]);
    return bb_surface_can_hold(dos_error) ? dos_error : 0;
}

static bb_status no_such_block(const bb_disk *disk, bb_place place, bb_error *error) {
    unsigned sectors = bb_disk_sectors(disk, place.track);
    if (!sectors)
        return bb_fail(error, BB_DAMAGED, "track %u sector %u: the disk has tracks 1 to %u",
                       place.track, place.sector, disk->tracks);
    return bb_fail(error, BB_DAMAGED, "track %u sector %u: that track has sectors 0 to %u",
                   place.track, place.sector, sectors - 1);
}

bb_status bb_disk_read(const bb_disk *disk, bb_place place, const uint8_t **block,
                       bb_error *error) {
    *block = bb_disk_block(disk, place);
    if (!*block)
        return no_such_block(disk, place, error);
    unsigned dos_error = bb_disk_block_error(disk, place);
    if (dos_error)
        return bb_fail(error, BB_DAMAGED, "track %u sector %u: error %u, %s; see gcrtool scan",
                       place.track, place.sector, dos_error, bb_dos_error_cause(dos_error));
    return BB_OK;
}

static bb_status write_on_surface(bb_disk *disk, bb_place place, const uint8_t *block,
                                  bb_error *error) {
    bb_track *track = &disk->surface->tracks[bb_disk_half_track(disk, place.track)];
    bb_sectors sectors;
    bb_disk_read_sectors(disk, track, place.track, disk->id, &sectors);
    const bb_sector_part *data = &sectors.at[place.sector].data_part;
    if (!data->synced)
        return bb_fail(
            error, BB_DAMAGED,
            "track %u sector %u has no data block to write to; gcrtool edit can repair it",
            place.track, place.sector);
    bb_data_write(track, data->at, block);
    track->written = true;
    return BB_OK;
}

bb_status bb_disk_write(bb_disk *disk, bb_place place, const uint8_t block[BB_BLOCK_SIZE],
                        bb_error *error) {
    if (disk->format == BB_DISK_NIB)
        return bb_fail(error, BB_UNUSABLE,
                       "a NIB is only read; make a G64 of it with gcrtool convert");
    const uint8_t *old;
    const unsigned dos_error = bb_disk_block_error(disk, place);
    const bool cured = dos_error == BB_DOS_NO_DATA || dos_error == BB_DOS_DATA_CHECKSUM;
    bb_status status = cured ? BB_OK : bb_disk_read(disk, place, &old, error);
    if (status == BB_OK && disk->surface)
        status = write_on_surface(disk, place, block, error);
    if (status != BB_OK)
        return status;
    int index = bb_disk_block_index(disk, place);
    memmove(&disk->blocks[index * BB_BLOCK_SIZE], block, BB_BLOCK_SIZE);
    if (cured)
        disk->error_bytes[index] = BB_ERROR_BYTE_SOUND;
    if (!disk->surface && bb_same_place(place, disk->geometry->header))
        bb_disk_take_id_from_label(disk);
    return BB_OK;
}

bb_status bb_disk_patch(bb_disk *disk, bb_place place, unsigned offset, bb_span bytes,
                        bb_error *error) {
    const uint8_t *old;
    if (bb_disk_read(disk, place, &old, error) != BB_OK)
        return error->status;
    if (disk->surface) {
        uint8_t block[BB_BLOCK_SIZE];
        memcpy(block, old, sizeof block);
        if (bytes.size)
            memcpy(&block[offset], bytes.data, bytes.size);
        return bb_disk_write(disk, place, block, error);
    }
    if (bytes.size)
        memmove(&disk->blocks[old - disk->blocks + offset], bytes.data, bytes.size);
    if (bb_same_place(place, disk->geometry->header))
        bb_disk_take_id_from_label(disk);
    return BB_OK;
}

void bb_disk_take_id_from_label(bb_disk *disk) {
    memcpy(disk->id, bb_disk_read_label(disk).id, sizeof disk->id);
}

bool bb_disk_has_errors(const bb_disk *disk) {
    for (unsigned i = 0; i < disk->block_count; i++)
        if (disk->error_bytes[i] > BB_ERROR_BYTE_SOUND)
            return true;
    return false;
}
