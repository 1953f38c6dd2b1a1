#include "common/disk/scan.h"

#include <stdlib.h>
#include <string.h>

#include "common/disk/bam.h"
#include "common/disk/construct.h"
#include "common/disk/shift.h"
#include "common/text/petscii.h"

/* What counts as odd. Ordinary drives and duplicators stay within these. */
enum {
    SHORT_SYNC_BITS = 16,
    LEAST_HEADER_GAP = 7,
    MOST_HEADER_GAP = 12,
    LEAST_SECTOR_GAP = 2,
    LENGTH_TOLERANCE_PERCENT = 3,
    WORN_PERCENT = 5, /* more bad GCR than this is wear: no custom format could be read with it */
    SPLICE_BYTES = 3  /* what switching the write head on and off spoils in a gap */
};

static const char *const trait_keys[BB_TRAITS] = {
    "half_track",  "beyond_35",     "unformatted",   "killer",    "no_sync",    "custom_format",
    "odd_density", "mixed_density", "odd_length",    "long_sync", "short_sync", "odd_gap",
    "bad_gcr",     "id_mismatch",   "extra_headers", "fat_track"};

const char *bb_trait_key(bb_track_trait trait) {
    return trait_keys[trait];
}

static void mark(bb_track_scan *scan, bb_track_trait trait, bool applies) {
    scan->traits |= (unsigned)applies << trait;
}

static void widen(bb_range *range, unsigned value, bool is_first) {
    range->least = is_first || value < range->least ? value : range->least;
    range->most = is_first || value > range->most ? value : range->most;
}

static void note_header(bb_track_scan *scan, const bb_segment *header, const uint8_t id[2]) {
    const uint8_t *bytes = header->bytes;
    const unsigned number = bytes[BB_FIELD_SECTOR];
    widen(&scan->header_gap, bb_bits_as_bytes(header->gap_bits), !scan->header_count++);
    if (!header->checksum_ok)
        return;
    scan->extra_headers += bytes[BB_FIELD_TRACK] != scan->sectors.track ||
                           number >= scan->sectors.count ||
                           scan->sectors.at[number].header_part.at != header->at;
    if (bytes[BB_FIELD_ID1] != id[0] || bytes[BB_FIELD_ID2] != id[1]) {
        mark(scan, BB_TRAIT_ID_MISMATCH, true);
        scan->other_id[0] = bytes[BB_FIELD_ID1];
        scan->other_id[1] = bytes[BB_FIELD_ID2];
    }
}

static unsigned count_bad_gcr(const bb_track *track, const bb_segment *segment) {
    if (segment->kind == BB_SEGMENT_OTHER)
        return bb_track_weak_bytes(track, segment->at, segment->body_bits / 8);
    const unsigned in_gap =
        bb_track_weak_bytes(track, segment->at + segment->body_bits, segment->gap_bits / 8);
    return segment->illegal_codes + (in_gap > SPLICE_BYTES ? in_gap : 0);
}

static void measure_segments(bb_track_scan *scan, const bb_syncs *syncs, const uint8_t id[2]) {
    unsigned data_count = 0, bad_gcr = 0;
    for (unsigned i = 0; i < syncs->count; i++) {
        bb_segment segment;
        bb_segment_read(scan->track, syncs, i, &segment);
        widen(&scan->sync_bits, segment.sync_bits, i == 0);
        bad_gcr += count_bad_gcr(scan->track, &segment);
        if (segment.kind == BB_SEGMENT_HEADER)
            note_header(scan, &segment, id);
        else if (segment.kind == BB_SEGMENT_DATA)
            widen(&scan->sector_gap, bb_bits_as_bytes(segment.gap_bits), !data_count++);
    }
    if (syncs->count)
        scan->bad_gcr_bytes = bad_gcr;
    mark(scan, BB_TRAIT_ODD_GAP,
         (scan->header_count &&
          (scan->header_gap.least < LEAST_HEADER_GAP || scan->header_gap.most > MOST_HEADER_GAP)) ||
             (data_count && (scan->sector_gap.least < LEAST_SECTOR_GAP ||
                             scan->sector_gap.most > BB_DATA_BITS / 8)));
}

static void scan_recording(const bb_disk *disk, unsigned half_track, const uint8_t id[2],
                           bb_track_scan *scan) {
    const bb_track *track = scan->track;
    const unsigned size = track->bit_count / 8, nominal = bb_density_track_bytes(track->density);
    bb_syncs syncs;
    bb_track_find_syncs(track, &syncs);
    scan->sync_count = syncs.count;
    scan->bad_gcr_bytes = bb_track_weak_bytes(track, 0, size);
    const bool has_sectors = bb_sectors_found(&scan->sectors) != 0;
    if (!has_sectors && bb_track_is_noise(track)) {
        mark(scan, BB_TRAIT_UNFORMATTED, true);
        return;
    }
    measure_segments(scan, &syncs, id);
    const bool is_killer = syncs.killer || scan->sync_bits.most > track->bit_count / 10 * 9;
    mark(scan, BB_TRAIT_KILLER, is_killer);
    mark(scan, BB_TRAIT_NO_SYNC, !syncs.count && !is_killer);
    mark(scan, BB_TRAIT_CUSTOM_FORMAT, syncs.count && !has_sectors && !is_killer);
    mark(scan, BB_TRAIT_ODD_DENSITY,
         track->density != bb_standard_density(half_track % BB_HALF_TRACKS / 2 + 1));
    mark(scan, BB_TRAIT_MIXED_DENSITY, disk->mixed_density[half_track]);
    mark(scan, BB_TRAIT_ODD_LENGTH,
         (unsigned)abs((int)size - (int)nominal) * 100 > nominal * LENGTH_TOLERANCE_PERCENT);
    mark(scan, BB_TRAIT_LONG_SYNC, !is_killer && scan->sync_bits.most > BB_LONG_SYNC_BITS);
    mark(scan, BB_TRAIT_SHORT_SYNC, syncs.count && scan->sync_bits.least < SHORT_SYNC_BITS);
    mark(scan, BB_TRAIT_BAD_GCR, scan->bad_gcr_bytes != 0);
    mark(scan, BB_TRAIT_EXTRA_HEADERS, scan->extra_headers != 0);
}

static const bb_track *track_of(const bb_disk *disk, const bb_scan *scan, unsigned half_track) {
    return disk->surface ? &disk->surface->tracks[half_track]
                         : bb_floppy_track(scan->floppy, half_track);
}

static void scan_track(const bb_disk *disk, bb_scan *whole, unsigned half_track) {
    bb_track_scan *scan = &whole->tracks[half_track];
    const unsigned side = half_track / BB_HALF_TRACKS, number = half_track % BB_HALF_TRACKS / 2 + 1;
    const bool is_standard = half_track % 2 == 0 && number <= BB_STANDARD_TRACKS;
    scan->track = track_of(disk, whole, half_track);
    scan->listed = is_standard || scan->track->bit_count;
    if (!scan->listed)
        return;
    bb_sectors_read_side(scan->track, side, number + side * BB_STANDARD_TRACKS, whole->id,
                         &scan->sectors);
    mark(scan, BB_TRAIT_HALF_TRACK, half_track % 2);
    mark(scan, BB_TRAIT_BEYOND_35, number > BB_STANDARD_TRACKS);
    mark(scan, BB_TRAIT_UNFORMATTED, !scan->track->bit_count);
    if (scan->track->bit_count)
        scan_recording(disk, half_track, whole->id, scan);
    if (!is_standard && (half_track % 2 || !bb_sectors_found(&scan->sectors)))
        scan->sectors.count = 0;
}

/* A fat track is written with a wide head, so the next track has its headers too. */
static void find_fat_tracks(bb_scan *scan) {
    for (unsigned i = 0; i + 2 < scan->track_count; i += 2) {
        unsigned outer = 0, inner = 0;
        if (!bb_track_has(&scan->tracks[i], BB_TRAIT_EXTRA_HEADERS) &&
            !bb_track_has(&scan->tracks[i + 2], BB_TRAIT_EXTRA_HEADERS))
            continue;
        const bool is_fat = bb_track_claimed_number(scan->tracks[i].track, &outer) ==
                                bb_track_claimed_number(scan->tracks[i + 2].track, &inner) &&
                            outer > BB_MAX_1541_SECTORS / 2 && inner > BB_MAX_1541_SECTORS / 2;
        for (unsigned j = i; j <= i + 2; j++)
            mark(&scan->tracks[j], BB_TRAIT_FAT, is_fat && scan->tracks[j].listed);
    }
}

unsigned bb_track_protection(const bb_track_scan *track) {
    const unsigned always = 1U << BB_TRAIT_FAT | 1U << BB_TRAIT_KILLER | 1U << BB_TRAIT_LONG_SYNC;
    const unsigned unless_worn =
        1U << BB_TRAIT_CUSTOM_FORMAT | 1U << BB_TRAIT_ODD_DENSITY | 1U << BB_TRAIT_MIXED_DENSITY;
    const bool is_worn = track->bad_gcr_bytes * 100 > track->track->bit_count / 8 * WORN_PERCENT;
    /* What a fat track's neighbour holds is the DOS's format, under another number. */
    if (bb_track_has(track, BB_TRAIT_FAT))
        return 1U << BB_TRAIT_FAT;
    return track->traits & (always | (is_worn ? 0 : unless_worn));
}

bool bb_protection_explains_errors(const bb_track_scan *track) {
    const unsigned protection = bb_track_protection(track);
    if (bb_track_has(track, BB_TRAIT_FAT))
        return bb_sectors_found(&track->sectors) == 0;
    return protection & (1U << BB_TRAIT_KILLER | 1U << BB_TRAIT_CUSTOM_FORMAT);
}

static void count_errors(bb_scan *whole, bb_track_scan *scan) {
    /* Every track of a shifted dump has another's headers. */
    if (whole->shift)
        scan->traits &= ~(1U << BB_TRAIT_CUSTOM_FORMAT | 1U << BB_TRAIT_ODD_DENSITY);
    whole->sector_count += scan->sectors.count;
    for (unsigned i = 0; i < scan->sectors.count; i++) {
        whole->error_count += scan->sectors.at[i].reported != 0;
        whole->damaged_count +=
            scan->sectors.at[i].reported && !bb_protection_explains_errors(scan);
    }
}

bb_scan *bb_scan_disk(const bb_disk *disk, bb_error *error) {
    if (bb_disk_need_gcr(disk, error) != BB_OK)
        return NULL;
    bb_scan *scan = calloc(1, sizeof *scan);
    if (!scan) {
        (void)bb_out_of_memory(error);
        return NULL;
    }
    scan->floppy = disk->surface ? NULL : bb_disk_floppy(disk, error);
    if (!disk->surface && !scan->floppy) {
        free(scan);
        return NULL;
    }
    memcpy(scan->id, disk->id, sizeof scan->id);
    bb_track_id(track_of(disk, scan, bb_half_track_of(BB_DIRECTORY_TRACK)), scan->id);
    memcpy(scan->label_id, bb_disk_read_label(disk).id, sizeof scan->label_id);
    scan->label_readable = !bb_disk_block_error(disk, bb_disk_header_place(disk));
    scan->shift = disk->surface && !scan->label_readable ? bb_surface_shift(disk->surface) : 0;
    scan->track_count = bb_disk_half_tracks(disk);
    for (unsigned i = 0; i < scan->track_count; i++)
        scan_track(disk, scan, i);
    find_fat_tracks(scan);
    for (unsigned i = 0; i < scan->track_count; i++)
        count_errors(scan, &scan->tracks[i]);
    return scan;
}

void bb_scan_free(bb_scan *scan) {
    if (scan)
        free(scan->floppy);
    free(scan);
}

void bb_trait_describe(const bb_track_scan *track, bb_track_trait trait, bb_bytes *text) {
    char id[BB_NAME_TEXT_SIZE(2)];
    switch (trait) {
    case BB_TRAIT_HALF_TRACK: bb_bytes_printf(text, "half track"); break;
    case BB_TRAIT_BEYOND_35: bb_bytes_printf(text, "beyond 35"); break;
    case BB_TRAIT_UNFORMATTED: bb_bytes_printf(text, "unformatted"); break;
    case BB_TRAIT_KILLER: bb_bytes_printf(text, "killer track: a drive hangs here"); break;
    case BB_TRAIT_NO_SYNC: bb_bytes_printf(text, "no sync"); break;
    case BB_TRAIT_CUSTOM_FORMAT: bb_bytes_printf(text, "custom format"); break;
    case BB_TRAIT_ODD_DENSITY:
        bb_bytes_printf(text, "odd density %u", track->track->density);
        break;
    case BB_TRAIT_MIXED_DENSITY: bb_bytes_printf(text, "mixed densities"); break;
    case BB_TRAIT_ODD_LENGTH:
        bb_bytes_printf(text, "odd length %u", track->track->bit_count / 8);
        break;
    case BB_TRAIT_LONG_SYNC:
        bb_bytes_printf(text, "long sync (%u bits)", track->sync_bits.most);
        break;
    case BB_TRAIT_SHORT_SYNC:
        bb_bytes_printf(text, "short sync (%u bits)", track->sync_bits.least);
        break;
    case BB_TRAIT_ODD_GAP:
        bb_bytes_printf(text, "odd gaps (%u-%u, %u-%u)", track->header_gap.least,
                        track->header_gap.most, track->sector_gap.least, track->sector_gap.most);
        break;
    case BB_TRAIT_BAD_GCR: bb_bytes_printf(text, "bad GCR (%u)", track->bad_gcr_bytes); break;
    case BB_TRAIT_ID_MISMATCH:
        bb_bytes_printf(text, "other ID \"%s\"",
                        bb_name_to_text((bb_span){track->other_id, 2}, id, sizeof id));
        break;
    case BB_TRAIT_FAT: bb_bytes_printf(text, "fat track"); break;
    default: bb_bytes_printf(text, "extra headers (%u)", track->extra_headers); break;
    }
}
