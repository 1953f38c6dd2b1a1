#include "common/disk/allocate.h"

/* The tracks in the order that a file fills them. */
typedef struct {
    uint8_t tracks[BB_MAX_TRACKS];
    unsigned count;
    bool listed[BB_MAX_TRACKS + 1];
} track_order;

static bool is_available(const bb_disk *disk, bb_place place) {
    return bb_bam_is_free(disk, place) && !bb_disk_block_error(disk, place);
}

static unsigned available_on(const bb_disk *disk, unsigned track) {
    unsigned count = 0;
    for (uint64_t left = bb_bam_free_sectors(disk, track); left; left &= left - 1)
        count += !bb_disk_block_error(disk, bb_place_at(track, (unsigned)__builtin_ctzll(left)));
    return count;
}

/* The first available block from `sector` on, round the track; the track must have one. */
static bb_place available_from(const bb_disk *disk, unsigned track, unsigned sector) {
    const unsigned sectors = bb_geometry_sectors(disk->geometry, track);
    while (!is_available(disk, bb_place_at(track, sector % sectors)))
        sector++;
    return bb_place_at(track, sector % sectors);
}

/* The DOS steps one back where it goes past sector 0. */
static unsigned step_as_dos(const bb_disk *disk, unsigned track, unsigned sector,
                            unsigned interleave) {
    const unsigned sectors = bb_geometry_sectors(disk->geometry, track), next = sector + interleave;
    return next > sectors ? next - sectors - 1 : next % sectors;
}

static void add_tracks(track_order *order, int from, int to, int step) {
    for (int track = from; (to - track) * step >= 0; track += step)
        if (!order->listed[track]) {
            order->listed[track] = true;
            order->tracks[order->count++] = (uint8_t)track;
        }
}

/* Whether the nearest track with room is below the directory, which wins a tie. */
static bool starts_below(const bb_disk *disk) {
    const unsigned middle = disk->geometry->directory.track;
    for (unsigned distance = 1; distance < middle; distance++) {
        if (bb_bam_stored_count(disk, middle - distance))
            return true;
        if (bb_bam_stored_count(disk, middle + distance))
            return false;
    }
    return false;
}

/* Tracks that a plain DOS cannot read come after all others, and the directory's last. */
static track_order order_tracks(const bb_disk *disk, const bb_placement *placement) {
    const int middle = disk->geometry->directory.track, last = (int)disk->tracks;
    const bool uses_middle = placement->directory_track || placement->track == middle;
    track_order order = {.count = 0};
    order.listed[disk->geometry->reserved_track] = true;
    order.listed[middle] = !uses_middle;
    if (placement->track) {
        add_tracks(&order, placement->track, last, 1);
        add_tracks(&order, 1, last, 1);
        return order;
    }
    if (starts_below(disk))
        add_tracks(&order, middle - 1, 1, -1);
    add_tracks(&order, middle + 1, (int)bb_disk_dos_tracks(disk), 1);
    add_tracks(&order, middle - 1, 1, -1);
    add_tracks(&order, middle + 1, last, 1);
    add_tracks(&order, middle, middle, 1);
    return order;
}

static bb_status check_placement(const bb_disk *disk, const bb_placement *placement,
                                 bb_error *error) {
    const bb_place first = {placement->track, placement->sector};
    if (placement->has_sector && !first.track)
        return bb_fail(error, BB_UNUSABLE, "a first sector needs a first track");
    if (first.track > disk->tracks)
        return bb_fail(error, BB_UNUSABLE, "there is no track %u: the disk has tracks 1 to %u",
                       first.track, disk->tracks);
    if (first.track &&
        (!bb_bam_covers(disk, first.track) || first.track == disk->geometry->reserved_track))
        return bb_fail(error, BB_UNUSABLE, "track %u cannot hold files: the BAM does not offer it",
                       first.track);
    if (placement->has_sector && !bb_disk_block(disk, first))
        return bb_fail(error, BB_UNUSABLE, "there is no sector %u: track %u has sectors 0 to %u",
                       first.sector, first.track, bb_disk_sectors(disk, first.track) - 1);
    if (placement->has_sector && !is_available(disk, first))
        return bb_fail(error, BB_DAMAGED, "track %u, sector %u is not free", first.track,
                       first.sector);
    return BB_OK;
}

static bb_status check_room(const bb_disk *disk, const track_order *order, size_t count,
                            bb_error *error) {
    size_t room = 0;
    for (unsigned i = 0; i < order->count && room < count; i++)
        room += available_on(disk, order->tracks[i]);
    if (room >= count)
        return BB_OK;
    return bb_fail(error, BB_DAMAGED, "72, DISK FULL: it needs %zu block%s, and %zu %s free", count,
                   count == 1 ? "" : "s", room, room == 1 ? "is" : "are");
}

static unsigned next_sector(const bb_disk *disk, const bb_placement *placement, bb_place last,
                            unsigned track) {
    const unsigned middle = disk->geometry->directory.track;
    if (placement->interleave)
        return last.sector + placement->interleave;
    const bool has_turned = (last.track < middle) != (track < middle);
    return step_as_dos(disk, track, has_turned ? 0 : last.sector, disk->geometry->interleave);
}

bb_status bb_allocate_blocks(bb_disk *disk, const bb_placement *placement, size_t count,
                             bb_place places[BB_MAX_BLOCKS], bb_error *error) {
    if (check_placement(disk, placement, error) != BB_OK)
        return error->status;
    const track_order order = order_tracks(disk, placement);
    if (check_room(disk, &order, count, error) != BB_OK)
        return error->status;
    size_t done = 0;
    for (unsigned i = 0; done < count; i++) {
        const unsigned track = order.tracks[i];
        for (unsigned left = available_on(disk, track); left > 0 && done < count; left--, done++) {
            const unsigned sector =
                done ? next_sector(disk, placement, places[done - 1], track) : placement->sector;
            places[done] = available_from(disk, track, sector);
            if (bb_bam_allocate(disk, places[done], error) != BB_OK)
                return error->status;
        }
    }
    return BB_OK;
}

bb_status bb_allocate_directory_block(bb_disk *disk, bb_place last, bb_place *place,
                                      bb_error *error) {
    const unsigned track = disk->geometry->directory.track;
    if (!available_on(disk, track))
        return bb_fail(error, BB_DAMAGED,
                       "72, DISK FULL: the directory has no room for more entries on track %u",
                       track);
    *place = available_from(
        disk, track, step_as_dos(disk, track, last.sector, disk->geometry->directory_interleave));
    return bb_bam_allocate(disk, *place, error);
}
