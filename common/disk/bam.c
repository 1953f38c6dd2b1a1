#include "common/disk/bam.h"

#include <string.h>

#include "common/disk/gcr.h"

enum {
    ENTRY_SIZE_1541 = 4, /* a count and a bitmap */
    EXTENDED_TRACKS = 5,
    PROLOGIC_SHIFT = EXTENDED_TRACKS * ENTRY_SIZE_1541,
    ID_AFTER_NAME = BB_HEADER_ID_1541 - BB_HEADER_NAME_1541
};

static const struct {
    const char *name;
    uint8_t offset;
} kinds[] = {[BB_BAM_STANDARD] = {"standard", 0},
             [BB_BAM_SPEEDDOS] = {"speeddos", 0xC0},
             [BB_BAM_DOLPHINDOS] = {"dolphindos", 0xAC},
             [BB_BAM_PROLOGIC] = {"prologic", 0x90}};

/* Where a track's count and bitmap are; on a 1571's second side they are in different blocks. */
typedef struct {
    bb_place count_block, bitmap_block;
    unsigned count, bitmap;
} map_entry;

bb_place bb_disk_header_place(const bb_disk *disk) {
    return disk->geometry->header;
}

static const uint8_t *header_of(const bb_disk *disk) {
    return bb_disk_block(disk, bb_disk_header_place(disk));
}

/* A 1571 treats a disk without the flag as a 1541's, whatever is on its second side. */
unsigned bb_disk_dos_tracks(const bb_disk *disk) {
    const bb_geometry *geometry = disk->geometry;
    const bool is_half_used =
        geometry->gcr_sides == 2 && !(header_of(disk)[BB_HEADER_SIDES] & BB_DOUBLE_SIDED);
    return is_half_used ? BB_STANDARD_TRACKS : geometry->tracks;
}

static unsigned name_offset(const bb_disk *disk) {
    return disk->geometry->name_offset +
           (bb_bam_kind_of(disk) == BB_BAM_PROLOGIC ? (unsigned)PROLOGIC_SHIFT : 0U);
}

bb_disk_label bb_disk_read_label(const bb_disk *disk) {
    const uint8_t *header = header_of(disk), *name = &header[name_offset(disk)];
    bb_disk_label label = {.version = header[BB_HEADER_VERSION]};
    memcpy(label.name, name, sizeof label.name);
    memcpy(label.id, name + ID_AFTER_NAME, sizeof label.id);
    /* A 1541 and a 1571 write to a disk of no version too. */
    label.write_protected = label.version != disk->geometry->dos_type[1] &&
                            (label.version != 0 || !disk->geometry->gcr_sides);
    return label;
}

unsigned bb_disk_system_blocks(const bb_disk *disk, bb_place places[3]) {
    unsigned count = 0;
    places[count++] = bb_disk_header_place(disk);
    for (unsigned i = 0; i < BB_BAM_PARTS; i++) {
        const bb_bam_part *part = &disk->geometry->bam[i];
        if (part->first_track && part->first_track <= bb_disk_dos_tracks(disk) &&
            !bb_same_place(part->bitmaps.block, places[0]))
            places[count++] = part->bitmaps.block;
    }
    return count;
}

/* Nothing marks an extended map but entries that make sense. */
static bool holds_extended_map(const uint8_t *entries) {
    uint32_t any = 0;
    for (unsigned i = 0; i < EXTENDED_TRACKS; i++) {
        uint32_t entry = bb_le32(&entries[i * ENTRY_SIZE_1541]), bitmap = entry >> 8;
        if (bitmap >> bb_standard_sectors(BB_STANDARD_TRACKS) ||
            (entry & 0xFF) != (unsigned)__builtin_popcount(bitmap))
            return false;
        any |= entry;
    }
    return any != 0;
}

bb_bam_kind bb_bam_kind_of(const bb_disk *disk) {
    if (!bb_disk_fits_1541(disk) || disk->tracks < BB_STANDARD_TRACKS + EXTENDED_TRACKS)
        return BB_BAM_STANDARD;
    const uint8_t *header = header_of(disk);
    if (header[BB_HEADER_VERSION] == 'P' && header[BB_HEADER_ID_1541 + PROLOGIC_SHIFT + 4] == 'P')
        return BB_BAM_PROLOGIC;
    if (holds_extended_map(&header[kinds[BB_BAM_SPEEDDOS].offset]))
        return BB_BAM_SPEEDDOS;
    return holds_extended_map(&header[kinds[BB_BAM_DOLPHINDOS].offset]) ? BB_BAM_DOLPHINDOS
                                                                        : BB_BAM_STANDARD;
}

const char *bb_bam_kind_name(bb_bam_kind kind) {
    return kinds[kind].name;
}

static bool locate_extended(const bb_disk *disk, unsigned track, map_entry *entry) {
    const unsigned extra = track - BB_STANDARD_TRACKS - 1;
    const bb_bam_kind kind = bb_bam_kind_of(disk);
    const unsigned offset = kinds[kind].offset + extra * ENTRY_SIZE_1541;
    *entry = (map_entry){disk->geometry->header, disk->geometry->header, offset, offset + 1};
    return kind != BB_BAM_STANDARD && extra < EXTENDED_TRACKS;
}

static bool locate(const bb_disk *disk, unsigned track, map_entry *entry) {
    if (track < 1 || track > disk->tracks)
        return false;
    if (track > bb_disk_dos_tracks(disk))
        return locate_extended(disk, track, entry);
    const bb_bam_part *part = disk->geometry->bam;
    while (track > part->last_track)
        part++;
    const unsigned item = track - part->first_track;
    *entry = (map_entry){part->counts.block, part->bitmaps.block,
                         part->counts.offset + item * part->counts.stride,
                         part->bitmaps.offset + item * part->bitmaps.stride};
    return true;
}

unsigned bb_header_spare_end(const bb_disk *disk) {
    map_entry entry;
    const bool goes_on = locate(disk, BB_STANDARD_TRACKS + 1, &entry) &&
                         bb_same_place(entry.count_block, disk->geometry->header);
    return goes_on ? entry.count : BB_BLOCK_SIZE;
}

bool bb_bam_covers(const bb_disk *disk, unsigned track) {
    map_entry entry;
    return locate(disk, track, &entry);
}

bool bb_bam_locate(const bb_disk *disk, bb_place place, bb_place *block, unsigned *offset) {
    map_entry entry;
    if (place.sector >= bb_disk_sectors(disk, place.track) || !locate(disk, place.track, &entry))
        return false;
    *block = entry.bitmap_block;
    *offset = entry.bitmap + place.sector / 8U;
    return true;
}

bool bb_bam_is_free(const bb_disk *disk, bb_place place) {
    bb_place block;
    unsigned offset;
    return bb_bam_locate(disk, place, &block, &offset) &&
           bb_disk_block(disk, block)[offset] >> place.sector % 8 & 1;
}

unsigned bb_bam_stored_count(const bb_disk *disk, unsigned track) {
    map_entry entry;
    return locate(disk, track, &entry) ? bb_disk_block(disk, entry.count_block)[entry.count] : 0;
}

uint64_t bb_bam_free_sectors(const bb_disk *disk, unsigned track) {
    map_entry entry;
    if (!locate(disk, track, &entry))
        return 0;
    const uint8_t *bitmap = bb_disk_block(disk, entry.bitmap_block) + entry.bitmap;
    const unsigned sectors = bb_disk_sectors(disk, track);
    uint64_t bits = 0;
    for (unsigned sector = 0; sector < sectors; sector += 8)
        bits |= (uint64_t)bitmap[sector / 8] << sector;
    return bits & (((uint64_t)1 << sectors) - 1);
}

unsigned bb_bam_marked_count(const bb_disk *disk, unsigned track) {
    return (unsigned)__builtin_popcountll(bb_bam_free_sectors(disk, track));
}

unsigned bb_bam_blocks_free(const bb_disk *disk) {
    unsigned count = 0;
    for (unsigned track = 1; track <= disk->geometry->tracks; track++)
        if (track != bb_disk_header_place(disk).track)
            count += bb_bam_stored_count(disk, track);
    return count;
}

static bb_status set_byte(bb_disk *disk, bb_place place, unsigned offset, unsigned value,
                          bb_error *error) {
    return bb_disk_patch(disk, place, offset, (bb_span){&(uint8_t){(uint8_t)value}, 1}, error);
}

static bb_status mark(bb_disk *disk, bb_place place, bool is_free, bb_error *error) {
    map_entry entry;
    if (bb_disk_block_index(disk, place) < 0 || !locate(disk, place.track, &entry))
        return BB_OK;
    const uint64_t free_sectors = bb_bam_free_sectors(disk, place.track);
    if ((free_sectors >> place.sector & 1) == is_free)
        return BB_OK;
    const unsigned offset = entry.bitmap + place.sector / 8U;
    const unsigned bits = bb_disk_block(disk, entry.bitmap_block)[offset] ^ 1U << place.sector % 8;
    const unsigned marked = (unsigned)__builtin_popcountll(free_sectors);
    if (set_byte(disk, entry.bitmap_block, offset, bits, error) != BB_OK)
        return error->status;
    return set_byte(disk, entry.count_block, entry.count, is_free ? marked + 1 : marked - 1, error);
}

bb_status bb_bam_allocate(bb_disk *disk, bb_place place, bb_error *error) {
    return mark(disk, place, false, error);
}

bb_status bb_bam_free(bb_disk *disk, bb_place place, bb_error *error) {
    return mark(disk, place, true, error);
}

bb_status bb_bam_extend(bb_disk *disk, bb_bam_kind kind, bb_error *error) {
    static const uint8_t free_track[ENTRY_SIZE_1541] = {17, 0xFF, 0xFF, 0x01};
    for (unsigned i = 0; i < EXTENDED_TRACKS; i++)
        if (bb_disk_patch(disk, disk->geometry->header, kinds[kind].offset + i * ENTRY_SIZE_1541,
                          (bb_span){free_track, sizeof free_track}, error) != BB_OK)
            return error->status;
    return BB_OK;
}

/* A 1581's BAM blocks are chained, and repeat the version and the ID. */
static bb_status write_empty_bam(bb_disk *disk, const uint8_t id[2], bb_error *error) {
    enum { VERIFY_AND_CHECK_HEADERS = 0xC0 };
    const uint8_t version = disk->geometry->dos_type[1];
    bb_place places[3];
    const unsigned count = bb_disk_system_blocks(disk, places);
    for (unsigned i = 1; i < count; i++) {
        const bb_place next = i + 1 < count ? places[i + 1] : bb_place_at(0, 0xFF);
        const uint8_t start[] = {next.track,
                                 next.sector,
                                 version,
                                 (uint8_t)~version,
                                 id[0],
                                 id[1],
                                 VERIFY_AND_CHECK_HEADERS};
        uint8_t block[BB_BLOCK_SIZE] = {0};
        if (disk->geometry->kind == BB_GEOMETRY_1581)
            memcpy(block, start, sizeof start);
        if (bb_disk_write(disk, places[i], block, error) != BB_OK)
            return error->status;
    }
    return BB_OK;
}

/* Writes the header and the BAM, with every block allocated. */
static bb_status write_system_blocks(bb_disk *disk, bb_span name, const uint8_t id[2],
                                     bb_error *error) {
    const bb_geometry *geometry = disk->geometry;
    uint8_t header[BB_BLOCK_SIZE] = {geometry->directory.track, geometry->directory.sector,
                                     geometry->dos_type[1],
                                     geometry->gcr_sides == 2 ? BB_DOUBLE_SIDED : 0};
    uint8_t *label = &header[geometry->name_offset];
    const uint8_t full_id[] = {id[0], id[1], BB_NAME_PADDING, geometry->dos_type[0],
                               geometry->dos_type[1]};
    memset(label, BB_NAME_PADDING, geometry->label_size);
    if (name.size)
        memcpy(label, name.data, name.size < BB_NAME_SIZE ? name.size : BB_NAME_SIZE);
    memcpy(label + ID_AFTER_NAME, full_id, sizeof full_id);
    const bb_status status = bb_disk_write(disk, geometry->header, header, error);
    return status == BB_OK ? write_empty_bam(disk, id, error) : status;
}

bb_status bb_disk_write_empty_directory(bb_disk *disk, bb_span name, const uint8_t id[2],
                                        bb_error *error) {
    static const uint8_t empty[BB_BLOCK_SIZE] = {0, 0xFF};
    const bb_place directory = disk->geometry->directory;
    if (write_system_blocks(disk, name, id, error) != BB_OK ||
        bb_disk_write(disk, directory, empty, error) != BB_OK)
        return error->status;
    for (unsigned track = 1; track <= disk->tracks; track++) {
        if (track == disk->geometry->reserved_track)
            continue;
        const unsigned first = track == directory.track ? directory.sector + 1U : 0;
        for (unsigned sector = first; sector < bb_disk_sectors(disk, track); sector++)
            if (bb_bam_free(disk, bb_place_at(track, sector), error) != BB_OK)
                return error->status;
    }
    return BB_OK;
}
