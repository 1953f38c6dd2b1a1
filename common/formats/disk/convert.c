#include "common/formats/disk/convert.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/disk/scan.h"
#include "common/disk/shift.h"
#include "common/formats/disk/containers.h"

BB_PRINTF(2) static void note(const bb_conversion *conversion, const char *format, ...) {
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    conversion->note(conversion->context, text);
}

static const char *title_of(bb_disk_format format) {
    return format == BB_DISK_D64   ? "D64"
           : format == BB_DISK_D71 ? "D71"
           : format == BB_DISK_P64 ? "P64"
                                   : "NIB";
}

/* A half track is dropped altogether, so its other traits are not reported. */
static bool holds(const bb_track_scan *track, unsigned traits) {
    const unsigned half = 1U << BB_TRAIT_HALF_TRACK;
    return (track->traits & half ? half : track->traits) & traits &&
           !bb_track_has(track, BB_TRAIT_UNFORMATTED);
}

/* Names the tracks that have any of `traits`, as in "3, 5-7". */
static void note_tracks(const bb_conversion *conversion, const bb_scan *scan, unsigned first,
                        unsigned traits, const char *what) {
    bb_bytes list = {0};
    bool chosen[BB_SIDES * BB_HALF_TRACKS] = {false};
    for (unsigned i = 0; i < scan->track_count; i++)
        chosen[i] = i % BB_HALF_TRACKS >= first && holds(&scan->tracks[i], traits);
    bb_list_tracks(chosen, &list);
    if (list.size)
        note(conversion, "a %s cannot hold %s (track %s)", title_of(conversion->format), what,
             (const char *)list.data);
    bb_bytes_free(&list);
}

static void note_block_losses(const bb_conversion *conversion, const bb_scan *scan,
                              unsigned tracks) {
    static const struct {
        unsigned traits;
        const char *what;
    } losses[] = {
        {1U << BB_TRAIT_HALF_TRACK, "half tracks"},
        {1U << BB_TRAIT_KILLER, "killer tracks"},
        {1U << BB_TRAIT_CUSTOM_FORMAT, "data that is not in the DOS's format"},
        {1U << BB_TRAIT_NO_SYNC, "what lies between the sectors of a track without syncs"},
        {1U << BB_TRAIT_ODD_DENSITY | 1U << BB_TRAIT_MIXED_DENSITY, "odd densities"},
        {1U << BB_TRAIT_ODD_LENGTH, "odd track lengths"},
        {1U << BB_TRAIT_LONG_SYNC | 1U << BB_TRAIT_SHORT_SYNC, "long or short syncs"},
        {1U << BB_TRAIT_ODD_GAP, "odd gaps"},
        {1U << BB_TRAIT_BAD_GCR, "bad GCR"},
        {1U << BB_TRAIT_ID_MISMATCH, "the IDs behind error 29"},
        {1U << BB_TRAIT_EXTRA_HEADERS, "extra or misnumbered sectors"},
    };
    for (size_t i = 0; i < BB_COUNT(losses); i++)
        note_tracks(conversion, scan, 0, losses[i].traits, losses[i].what);
    note_tracks(
        conversion, scan,
        bb_half_track_of(scan->track_count > BB_HALF_TRACKS ? BB_STANDARD_TRACKS + 1 : tracks + 1),
        1U << BB_TRAIT_BEYOND_35, "what lies beyond its last track");
    if (bb_scan_id_differs(scan))
        note(
            conversion,
            "a %s cannot hold a sector header ID ($%02X $%02X) that differs from the BAM's ($%02X $%02X)",
            title_of(conversion->format), scan->id[0], scan->id[1], scan->label_id[0],
            scan->label_id[1]);
}

static bb_status to_block_image(bb_disk *disk, const bb_conversion *conversion, bb_error *error) {
    const unsigned tracks = conversion->tracks ? conversion->tracks : disk->tracks;
    unsigned unreadable = 0;
    if (disk->surface) {
        bb_scan *scan = bb_scan_disk(disk, error);
        if (!scan)
            return error->status;
        note_block_losses(conversion, scan, tracks);
        for (unsigned track = 1; track <= tracks; track++) {
            const bb_sectors *sectors = &scan->tracks[bb_disk_half_track(disk, track)].sectors;
            for (unsigned i = 0; i < sectors->count; i++)
                unreadable += sectors->at[i].error != 0;
        }
        bb_scan_free(scan);
    } else if (tracks < disk->tracks) {
        note(conversion, "tracks %u to %u are left out", tracks + 1, disk->tracks);
    }
    free(disk->surface);
    disk->surface = NULL;
    bb_bytes_free(&disk->file);
    disk->format = conversion->format;
    disk->has_error_bytes |= conversion->keep_error_bytes;
    bb_disk_set_tracks(disk, tracks);
    bb_disk_take_id_from_label(disk);
    if (unreadable)
        return bb_fail(
            error, BB_DAMAGED,
            "unreadable sectors: %u; the %s has error bytes for them, and gcrtool scan shows where",
            unreadable, title_of(conversion->format));
    return BB_OK;
}

/* Reads the new surface back, and reports each error byte that does not come out as it went in. */
static void note_changed_errors(const bb_disk *disk, const uint8_t *wanted,
                                const bb_conversion *conversion) {
    unsigned counts[UINT8_MAX + 1] = {0};
    bb_place firsts[UINT8_MAX + 1] = {{0}}, place = {1, 0};
    for (unsigned i = 0; i < disk->block_count; i++, place = bb_disk_next_place(disk, place))
        if (wanted[i] != disk->error_bytes[i] && !counts[wanted[i]]++)
            firsts[wanted[i]] = place;
    for (unsigned byte = 0; byte <= UINT8_MAX; byte++) {
        if (!counts[byte])
            continue;
        char meaning[32] = "no DOS error";
        if (bb_dos_error_of_byte((uint8_t)byte))
            snprintf(meaning, sizeof meaning, "error %u", bb_dos_error_of_byte((uint8_t)byte));
        note(
            conversion,
            "a surface cannot hold error byte $%02X (%s), which becomes $%02X; blocks: %u, from track %u sector %u",
            byte, meaning, disk->error_bytes[bb_disk_block_index(disk, firsts[byte])], counts[byte],
            firsts[byte].track, firsts[byte].sector);
    }
}

static bb_status to_surface(bb_disk *disk, const bb_conversion *conversion, bb_error *error) {
    disk->surface = calloc(1, sizeof *disk->surface);
    if (!disk->surface)
        return bb_out_of_memory(error);
    bb_disk_encode_surface(disk);
    bb_bytes_free(&disk->file);
    disk->format = conversion->format;
    if (!disk->has_error_bytes && !disk->oddity[0])
        return BB_OK;

    uint8_t wanted[BB_MAX_BLOCKS];
    const unsigned tracks = disk->tracks;
    memcpy(wanted, disk->error_bytes, sizeof wanted);
    bb_disk_decode_surface(disk);
    bb_disk_set_tracks(disk, tracks);
    note_changed_errors(disk, wanted, conversion);
    if (!bb_disk_has_errors(disk))
        note(conversion, "a surface has no table of error bytes");
    disk->has_error_bytes = false;
    return BB_OK;
}

static bb_status convert(bb_disk *disk, const bb_conversion *conversion, bool was_shifted,
                         bb_error *error) {
    const bb_disk_format format = conversion->format;
    if (!bb_disk_format_has_surface(format))
        return disk->surface || format == BB_DISK_D64 ? to_block_image(disk, conversion, error)
                                                      : BB_OK;
    if (!disk->surface)
        return to_surface(disk, conversion, error);
    if (format == disk->format && (!was_shifted || format != BB_DISK_NIB))
        return format == BB_DISK_NIB ? bb_nib_make_plain(disk, error) : BB_OK;
    if (format == BB_DISK_NIB || format == BB_DISK_P64) {
        bb_scan *scan = bb_scan_disk(disk, error);
        if (!scan)
            return error->status;
        note_tracks(conversion, scan, 0, 1U << BB_TRAIT_MIXED_DENSITY, "mixed densities");
        if (format == BB_DISK_NIB)
            note_tracks(conversion, scan, 0, 1U << BB_TRAIT_NO_SYNC | 1U << BB_TRAIT_ODD_LENGTH,
                        "an exact length for every odd track");
        bb_scan_free(scan);
    }
    bb_bytes_free(&disk->file);
    disk->format = format;
    return BB_OK;
}

bb_status bb_disk_convert(bb_disk *disk, const bb_conversion *conversion, bb_error *error) {
    if (bb_disk_format_geometry(conversion->format) != disk->geometry)
        return bb_fail(
            error, BB_UNUSABLE,
            "cannot convert %s to %s: it is a %s's disk; d64tool copy takes its files to another",
            bb_disk_format_name(disk->format), bb_disk_format_name(conversion->format),
            disk->geometry->drive);
    const char *archive = disk->archive;
    /* An X64's error bytes are the disk's own. In other archives they stand for what is missing. */
    const bool lacks_blocks =
        archive && !disk->surface && !disk->has_error_bytes && bb_disk_has_errors(disk);
    disk->archive = NULL;
    if (bb_g64_has_notes(disk) && conversion->format != disk->format)
        note(conversion, "the G64's mastering notes are left out");
    const bool was_shifted = disk->oddity[0] && bb_disk_unshift(disk);
    if (was_shifted)
        note(conversion, "the tracks are put back in their places");
    const bb_status status = convert(disk, conversion, was_shifted, error);
    if (status == BB_OK && lacks_blocks)
        return bb_fail(error, BB_DAMAGED,
                       "the %s is not whole; the blocks that it lacks have read errors", archive);
    return status;
}
