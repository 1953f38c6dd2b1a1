/* The DOS's sectors on a track: finding them, laying them out, and making and curing errors. */
#ifndef BB_DISK_SECTORS_H
#define BB_DISK_SECTORS_H

#include "common/disk/disk.h"
#include "common/disk/gcr.h"

/* The bytes of a sector header. The ID is stored second character first. */
enum {
    BB_FIELD_MARK,
    BB_FIELD_CHECKSUM,
    BB_FIELD_SECTOR,
    BB_FIELD_TRACK,
    BB_FIELD_ID2,
    BB_FIELD_ID1,
    BB_FIELD_PADDING,
    BB_HEADER_BYTES = BB_FIELD_PADDING + 2
};

/* A data block is a mark, the data, a checksum and two bytes of padding. */
enum { BB_DATA_START = 1, BB_DATA_CHECKSUM = 257, BB_DATA_BYTES = 260 };

enum {
    BB_HEADER_MARK = 0x08,
    BB_DATA_MARK = 0x07,
    BB_HEADER_PADDING = 0x0F,
    BB_HEADER_BITS = BB_HEADER_BYTES * BB_GCR_BYTE_BITS,
    BB_DATA_BITS = BB_DATA_BYTES * BB_GCR_BYTE_BITS,
    BB_STANDARD_SYNC_BITS = 40,
    BB_STANDARD_HEADER_GAP = 9 /* bytes */
};

/* The header or the data block of a sector. */
typedef struct {
    bool found; /* perhaps only by salvage, where a drive would not find it */
    bool synced;
    bool bad_gcr;
    uint32_t at;
} bb_sector_part;

typedef struct {
    uint8_t error;    /* the DOS error that names what is wrong with it, or 0 */
    uint8_t reported; /* the one that a 1541 gives, which depends on the rest of the track too */
    bb_sector_part header_part, data_part;
    uint8_t header[BB_HEADER_BYTES];
    uint8_t data[BB_DATA_BYTES];
} bb_sector;

typedef struct {
    unsigned track;
    unsigned count;
    uint8_t id[2]; /* the disk's */
    bb_sector at[BB_MAX_1541_SECTORS];
} bb_sectors;

uint8_t bb_header_checksum(const uint8_t header[BB_HEADER_BYTES]);
uint8_t bb_data_checksum(const uint8_t block[BB_BLOCK_SIZE]);
/* Writes a sound data block at `at`, just after its sync. */
void bb_data_write(bb_track *track, uint32_t at, const uint8_t block[BB_BLOCK_SIZE]);

/* Looks for the sectors that the DOS expects on track `number` of a disk with that ID. */
void bb_sectors_read(const bb_track *track, unsigned number, const uint8_t id[2],
                     bb_sectors *sectors);
/* The same on either side of a 1571's disk, where the tracks of side 1 are numbered from 36. */
void bb_sectors_read_side(const bb_track *track, unsigned side, unsigned number,
                          const uint8_t id[2], bb_sectors *sectors);
/* How many of them have a header. */
unsigned bb_sectors_found(const bb_sectors *sectors);
/* What a D64 notes for the sector. */
uint8_t bb_sector_error_byte(const bb_sector *sector);
/* The ID in most of the track's sound headers; false if it has none. */
bool bb_track_id(const bb_track *track, uint8_t id[2]);
/* The track number in most of them, or 0. `count`, unless NULL, gets how many have it. */
unsigned bb_track_claimed_number(const bb_track *track, unsigned *count);

/* Lays a track out as a 1541 formats it, with these blocks and a D64's error bytes for them. */
void bb_track_format_side(bb_track *track, unsigned side, unsigned number, const uint8_t id[2],
                          const uint8_t *blocks, const uint8_t *error_bytes);
/* The gap in bytes that a 1541 leaves after a data block. */
unsigned bb_standard_sector_gap(unsigned density);

bool bb_surface_can_hold(unsigned dos_error);
/* Whether the DOS reports the error only if a whole track has it. */
bool bb_error_takes_track(unsigned dos_error);
/* Gives a sector that has both its parts one of those errors, and keeps its data. */
void bb_sector_damage(bb_track *track, const bb_sector *sector, unsigned dos_error);
/* Turns the sync that ends at `end` into gap. */
void bb_track_erase_sync(bb_track *track, uint32_t end);
/* Makes a sector that has both its parts readable, with the data that it holds. */
void bb_sector_repair(bb_track *track, const bb_sectors *sectors, unsigned number);

#endif
