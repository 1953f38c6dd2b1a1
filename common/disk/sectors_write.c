#include <string.h>

#include "common/disk/sectors.h"

enum {
    SECTOR_BITS =
        2 * BB_STANDARD_SYNC_BITS + BB_HEADER_BITS + BB_STANDARD_HEADER_GAP * 8 + BB_DATA_BITS
};

unsigned bb_standard_sector_gap(unsigned density) {
    static const uint8_t gaps[BB_DENSITIES] = {9, 12, 17, 8};
    return gaps[density];
}

/* A 1541 starts each track wherever the disk has got to, a steady part of a turn after the start
 * of the last. The ring begins with the sector nearest to that, since some programs expect a G64's
 * tracks to begin with a sync. Figures measured on a disk formatted by the original DOS. */
static unsigned first_sector_on_ring(unsigned number) {
    static const unsigned skew_thousandths[BB_DENSITIES] = {292, 90, 887, 686};
    unsigned angle = 0, count = bb_standard_sectors(number);
    for (unsigned track = 2; track <= number; track++)
        angle = (angle + skew_thousandths[bb_standard_density(track)]) % 1000;
    return ((1000 - angle) * count + 500) / 1000 % count;
}

static void make_header(uint8_t header[BB_HEADER_BYTES], bb_place place, const uint8_t id[2]) {
    const uint8_t made[BB_HEADER_BYTES] = {
        BB_HEADER_MARK, 0,     place.sector,      place.track,
        id[1],          id[0], BB_HEADER_PADDING, BB_HEADER_PADDING};
    memcpy(header, made, sizeof made);
    header[BB_FIELD_CHECKSUM] = bb_header_checksum(made);
}

void bb_data_write(bb_track *track, uint32_t at, const uint8_t block[BB_BLOCK_SIZE]) {
    uint8_t data[BB_DATA_BYTES] = {BB_DATA_MARK};
    memcpy(&data[BB_DATA_START], block, BB_BLOCK_SIZE);
    data[BB_DATA_CHECKSUM] = bb_data_checksum(block);
    bb_gcr_write(track, at, data, sizeof data);
}

static void write_sector(bb_track *track, uint32_t at, bb_place place, const uint8_t id[2],
                         const uint8_t *block, uint8_t error_byte) {
    bb_sector sector = {.header_part.at = at + BB_STANDARD_SYNC_BITS,
                        .data_part.at = at + SECTOR_BITS - BB_DATA_BITS};
    make_header(sector.header, place, id);
    bb_track_fill(track, at, BB_SYNC_BYTE, BB_STANDARD_SYNC_BITS);
    bb_gcr_write(track, sector.header_part.at, sector.header, BB_HEADER_BYTES);
    bb_track_fill(track, sector.data_part.at - BB_STANDARD_SYNC_BITS, BB_SYNC_BYTE,
                  BB_STANDARD_SYNC_BITS);
    bb_data_write(track, sector.data_part.at, block);

    unsigned dos_error = bb_dos_error_of_byte(error_byte);
    if (bb_surface_can_hold(dos_error)) {
        memcpy(&sector.data[BB_DATA_START], block, BB_BLOCK_SIZE);
        bb_sector_damage(track, &sector, dos_error);
    }
}

void bb_track_format_side(bb_track *track, unsigned side, unsigned number, const uint8_t id[2],
                          const uint8_t *blocks, const uint8_t *error_bytes) {
    const unsigned cylinder = number - side * BB_STANDARD_TRACKS;
    const unsigned density = bb_standard_density(cylinder), count = bb_standard_sectors(cylinder);
    const unsigned size = bb_density_track_bytes(density), first = first_sector_on_ring(cylinder);
    const uint32_t stride = SECTOR_BITS + bb_standard_sector_gap(density) * 8;
    track->density = (uint8_t)density;
    track->bit_count = size * 8;
    track->ready = true;
    memset(track->bits, BB_GAP_BYTE, size);

    unsigned without_sync = 0;
    for (unsigned i = 0; i < count; i++) {
        uint32_t at = bb_track_back(track, i * stride, first * stride);
        write_sector(track, at, bb_place_at(number, i), id, &blocks[i * BB_BLOCK_SIZE],
                     error_bytes[i]);
        without_sync += bb_dos_error_of_byte(error_bytes[i]) == BB_DOS_NO_SYNC;
    }
    /* The data syncs go only where the whole track has error 21: a long stretch without a sync
     * would make the drive miss the sound sectors after it. */
    for (unsigned i = 0; i < count && without_sync == count; i++)
        bb_track_erase_sync(
            track, bb_track_back(track, i * stride + SECTOR_BITS - BB_DATA_BITS, first * stride));
}

bool bb_surface_can_hold(unsigned dos_error) {
    return (dos_error >= BB_DOS_NO_HEADER && dos_error <= BB_DOS_DATA_CHECKSUM) ||
           dos_error == BB_DOS_HEADER_CHECKSUM || dos_error == BB_DOS_ID_MISMATCH;
}

bool bb_error_takes_track(unsigned dos_error) {
    return dos_error == BB_DOS_NO_SYNC || dos_error == BB_DOS_HEADER_CHECKSUM ||
           dos_error == BB_DOS_ID_MISMATCH;
}

static void write_byte(bb_track *track, uint32_t start, unsigned index, uint8_t byte) {
    bb_gcr_write(track, start + index * BB_GCR_BYTE_BITS, &byte, 1);
}

static bool bit_before(const bb_track *track, uint32_t at, uint32_t count) {
    return bb_track_peek(track, bb_track_back(track, at, count + 1)) >> 63;
}

void bb_track_erase_sync(bb_track *track, uint32_t end) {
    uint32_t ones = 0;
    if (!track->bit_count)
        return;
    while (ones < track->bit_count && bit_before(track, end, ones))
        ones++;
    /* Only whole bytes are erased: the first few ones may belong to the block before. */
    ones -= ones % 8;
    bb_track_fill(track, bb_track_back(track, end, ones), BB_GAP_BYTE, ones);
}

void bb_sector_damage(bb_track *track, const bb_sector *sector, unsigned dos_error) {
    const uint32_t header = sector->header_part.at, data = sector->data_part.at;
    switch (dos_error) {
    case BB_DOS_NO_HEADER: write_byte(track, header, BB_FIELD_MARK, 0); break;
    case BB_DOS_NO_SYNC: bb_track_erase_sync(track, header); break;
    case BB_DOS_NO_DATA: write_byte(track, data, 0, 0); break;
    case BB_DOS_DATA_CHECKSUM:
        write_byte(track, data, BB_DATA_CHECKSUM,
                   (uint8_t)~bb_data_checksum(&sector->data[BB_DATA_START]));
        break;
    case BB_DOS_HEADER_CHECKSUM:
        write_byte(track, header, BB_FIELD_CHECKSUM, (uint8_t)~bb_header_checksum(sector->header));
        break;
    case BB_DOS_ID_MISMATCH:
        /* Inverting both keeps the checksum. */
        write_byte(track, header, BB_FIELD_ID1, (uint8_t)~sector->header[BB_FIELD_ID1]);
        write_byte(track, header, BB_FIELD_ID2, (uint8_t)~sector->header[BB_FIELD_ID2]);
        break;
    default: break;
    }
}

/* Takes no more than the gap that is there, unless that is too short for a sync. */
static void restore_sync(bb_track *track, const bb_sector_part *part) {
    if (part->synced)
        return;
    uint32_t bits = 0;
    while (bits < BB_STANDARD_SYNC_BITS &&
           (bits < 16 || bit_before(track, part->at, bits) == (bits % 2 == 0)))
        bits++;
    bb_track_fill(track, bb_track_back(track, part->at, bits), BB_SYNC_BYTE, bits);
}

void bb_sector_repair(bb_track *track, const bb_sectors *sectors, unsigned number) {
    const bb_sector *sector = &sectors->at[number];
    const uint8_t *block = &sector->data[BB_DATA_START];
    uint8_t header[BB_HEADER_BYTES];
    make_header(header, bb_place_at(sectors->track, number), sectors->id);
    restore_sync(track, &sector->header_part);
    restore_sync(track, &sector->data_part);
    bb_gcr_write(track, sector->header_part.at, header, sizeof header);
    write_byte(track, sector->data_part.at, 0, BB_DATA_MARK);
    bb_gcr_write(track, sector->data_part.at + BB_GCR_BYTE_BITS, block, BB_BLOCK_SIZE);
    write_byte(track, sector->data_part.at, BB_DATA_CHECKSUM, bb_data_checksum(block));
}
