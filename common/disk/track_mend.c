#include "common/disk/track_mend.h"

#include <string.h>

enum { HEADER_TO_DATA_BITS = BB_HEADER_BITS + BB_STANDARD_HEADER_GAP * 8 + BB_STANDARD_SYNC_BITS };

static bool is_sound(const bb_sector *sector) {
    return !sector->error && !sector->data_part.bad_gcr;
}

int64_t bb_reading_merit(const bb_track *track, const bb_sectors *sectors) {
    if (!track->bit_count)
        return -BB_TRACK_MAX_BYTES - 1;
    int64_t merit = 0;
    for (unsigned i = 0; i < sectors->count; i++)
        merit += is_sound(&sectors->at[i]) * (BB_MAX_1541_SECTORS + 1) +
                 sectors->at[i].header_part.found;
    return merit * BB_TRACK_MAX_BYTES - bb_track_weak_bytes(track, 0, track->bit_count / 8);
}

/* A 1571 numbers the tracks of its second side from 36. */
static void read_sectors_again(const bb_track *track, unsigned side, bb_sectors *sectors) {
    const uint8_t id[2] = {sectors->id[0], sectors->id[1]};
    bb_sectors_read_side(track, side, sectors->track, id, sectors);
}

static bool lacks(const bb_sector *sector, const bb_sector_choice *choice) {
    return bb_choice_is_readable(choice->kind) &&
           (!is_sound(sector) ||
            memcmp(&sector->data[BB_DATA_START], choice->block, BB_BLOCK_SIZE) != 0);
}

/* From one header to the next, as this track was formatted. */
static uint32_t stride_of(const bb_track *track, const bb_sectors *sectors) {
    for (unsigned i = 1; i < sectors->count; i++)
        if (is_sound(&sectors->at[i - 1]) && is_sound(&sectors->at[i]))
            return bb_track_distance(track, sectors->at[i - 1].header_part.at,
                                     sectors->at[i].header_part.at);
    return HEADER_TO_DATA_BITS + BB_DATA_BITS + BB_STANDARD_SYNC_BITS +
           8 * bb_standard_sector_gap(track->density);
}

/* Counted from the nearest sound sector, but never across the long gap before sector 0. */
static bool find_header_place(const bb_track *track, const bb_sectors *sectors, unsigned number,
                              uint32_t *at) {
    for (unsigned away = 1; away < sectors->count; away++) {
        const bool is_before = away <= number && is_sound(&sectors->at[number - away]);
        if (!is_before &&
            (number + away >= sectors->count || !is_sound(&sectors->at[number + away])))
            continue;
        const uint32_t bits = away * stride_of(track, sectors);
        *at = is_before ? (sectors->at[number - away].header_part.at + bits) % track->bit_count
                        : bb_track_back(track, sectors->at[number + away].header_part.at, bits);
        return true;
    }
    return false;
}

static void make_part(bb_track *track, bb_sector_part *part, uint32_t at, uint32_t gap_bits) {
    *part = (bb_sector_part){.found = true, .at = at % track->bit_count};
    bb_track_fill(track, bb_track_back(track, part->at, gap_bits), BB_GAP_BYTE, gap_bits);
}

static void write_sector(bb_track *track, bb_sectors *sectors, unsigned number,
                         const uint8_t *block) {
    bb_sector *sector = &sectors->at[number];
    uint32_t at = sector->header_part.at;
    if (!sector->header_part.found && !find_header_place(track, sectors, number, &at))
        return;
    if (!sector->header_part.found)
        make_part(track, &sector->header_part, at, BB_STANDARD_SYNC_BITS + 16);
    if (!sector->data_part.found || sector->data[0] != BB_DATA_MARK)
        make_part(track, &sector->data_part, at + HEADER_TO_DATA_BITS,
                  HEADER_TO_DATA_BITS - BB_HEADER_BITS);
    bb_sector_repair(track, sectors, number);
    bb_data_write(track, sector->data_part.at, block);
}

static void lay_out_afresh(bb_track *track, unsigned side, const bb_sectors *sectors,
                           const bb_sector_choice *choices) {
    uint8_t blocks[BB_MAX_1541_SECTORS][BB_BLOCK_SIZE];
    uint8_t error_bytes[BB_MAX_1541_SECTORS];
    for (unsigned i = 0; i < sectors->count; i++) {
        const unsigned error = sectors->at[i].error ? sectors->at[i].error : BB_DOS_DATA_CHECKSUM;
        memcpy(blocks[i], choices[i].block, BB_BLOCK_SIZE);
        error_bytes[i] = bb_byte_of_dos_error(bb_choice_is_readable(choices[i].kind) ? 0 : error);
    }
    bb_track_format_side(track, side, sectors->track, sectors->id, blocks[0], error_bytes);
}

bool bb_track_mend(bb_track *track, unsigned side, const bb_sectors *sectors,
                   const bb_sector_choice *choices) {
    bb_sectors now = *sectors;
    read_sectors_again(track, side, &now);
    /* Twice, since writing one sector may overrun the start of the next. */
    for (unsigned i = 0; i < 2 * now.count && track->bit_count > BB_DATA_BITS; i++)
        if (lacks(&now.at[i % now.count], &choices[i % now.count])) {
            write_sector(track, &now, i % now.count, choices[i % now.count].block);
            read_sectors_again(track, side, &now);
        }
    /* Voting on bits may have given a bad sector a checksum that holds by chance. */
    for (unsigned i = 0; i < now.count; i++)
        if (choices[i].kind == BB_CHOICE_BAD && !now.at[i].error)
            bb_sector_damage(track, &now.at[i], BB_DOS_DATA_CHECKSUM);
    for (unsigned i = 0; i < now.count; i++)
        if (lacks(&now.at[i], &choices[i])) {
            lay_out_afresh(track, side, &now, choices);
            return true;
        }
    return false;
}
