/* A disk image in memory, seen as blocks (here) or as a surface for a drive (bb_disk_floppy). */
#ifndef BB_DISK_DISK_H
#define BB_DISK_DISK_H

#include "common/base/bytes.h"
#include "common/disk/geometry.h"
#include "emu/machines/floppy.h"

enum {
    BB_BLOCK_SIZE = 256,
    BB_BLOCK_PAYLOAD = 254, /* what follows the link */
    BB_MAX_BLOCKS = 3200,   /* of a D81 */
    BB_MAX_TRACKS = 80,
    BB_STANDARD_TRACKS = 35,
    BB_MAX_1541_TRACKS = 42,
    BB_MAX_1541_SECTORS = 21,
    BB_DIRECTORY_TRACK = 18 /* of a 1541 or 1571 */
};

/* What the DOS says about a block that it cannot read or write. */
enum {
    BB_DOS_NO_HEADER = 20,
    BB_DOS_NO_SYNC = 21,
    BB_DOS_NO_DATA = 22,
    BB_DOS_DATA_CHECKSUM = 23,
    BB_DOS_HEADER_CHECKSUM = 27,
    BB_DOS_ID_MISMATCH = 29
};

typedef enum {
    BB_DISK_D64,
    BB_DISK_G64,
    BB_DISK_NIB,
    BB_DISK_D71,
    BB_DISK_D81,
    BB_DISK_G71,
    BB_DISK_P64
} bb_disk_format;

/* Read the fields freely; change them only through the functions. */
typedef struct {
    const bb_geometry *geometry;
    bb_disk_format format;
    unsigned tracks; /* 35 to 42 on a 1541 disk, 70 on a D71, 80 on a D81 */
    unsigned block_count;
    uint16_t blocks_up_to[BB_MAX_TRACKS + 1]; /* the end of each track, for speed */
    uint8_t *blocks;
    bool is_borrowed;                   /* `blocks` are an input's bytes: see bb_disk_borrow */
    uint8_t error_bytes[BB_MAX_BLOCKS]; /* as in a D64: 0 and 1 are sound */
    bool has_error_bytes;               /* the file holds them even if all are sound */
    uint8_t id[2];                      /* in the sector headers, in the order that it is typed */
    const char *archive; /* "Lynx" and so on, if it was unpacked from one, and cannot be saved */
    char oddity[160];    /* what was odd about the file, for a warning; or empty */
    bb_floppy *surface;  /* of a G64, G71, P64 or NIB, else NULL */
    bool mixed_density[BB_SIDES *
                       BB_HALF_TRACKS]; /* the file gives several densities for the track */
    bb_bytes file; /* a G64 or NIB as it came; of the others, the padding after the image */
} bb_disk;

/* An image whose blocks are all zero, ready for the DOS's N or for bb_disk_write_empty_directory.
 * `tracks` 0 means the usual number. */
bb_status bb_disk_blank(bb_disk *disk, bb_disk_format format, unsigned tracks, bb_error *error);
/* As that; a surface gets this ID in its sector headers. */
bb_status bb_disk_blank_with_id(bb_disk *disk, bb_disk_format format, unsigned tracks,
                                const uint8_t id[2], bb_error *error);
/* Whether their images would differ; one must be a changed copy of the other. */
bool bb_disk_differs(const bb_disk *a, const bb_disk *b);
/* A disk of its own with the same contents. */
bb_status bb_disk_copy(bb_disk *copy, const bb_disk *disk, bb_error *error);
void bb_disk_close(bb_disk *disk);

static inline void bb_disk_swap(bb_disk *a, bb_disk *b) {
    const bb_disk was_a = *a;
    *a = *b;
    *b = was_a;
}

/* "d64", "g64" and so on. */
const char *bb_disk_format_name(bb_disk_format format);
const bb_geometry *bb_disk_format_geometry(bb_disk_format format);
bool bb_disk_format_has_surface(bb_disk_format format);
/* From such a name or a path that ends in one, in either case. */
bool bb_disk_format_named(const char *name, bb_disk_format *format);

static inline bool bb_disk_fits_1541(const bb_disk *disk) {
    return disk->geometry->kind == BB_GEOMETRY_1541;
}

/* BB_UNUSABLE for a disk that is recorded in MFM. */
bb_status bb_disk_need_gcr(const bb_disk *disk, bb_error *error);

/* The disk for a drive, to be released with free(). It borrows `disk`, which must stay where it is
 * and unchanged while the drive runs. NULL, with `error` set, without memory.
 * A NIB is write-protected. */
bb_floppy *bb_disk_floppy(const bb_disk *disk, bb_error *error);
/* Takes over what the drive wrote; all other blocks stay byte for byte as they were. BB_DAMAGED if
 * a D64 cannot hold it (a half track, say); the disk is then unchanged. */
bb_status bb_disk_update(bb_disk *disk, const bb_floppy *floppy, bb_error *error);

/* 0 if there is no such track. */
static inline unsigned bb_disk_sectors(const bb_disk *disk, unsigned track) {
    return track < 1 || track > disk->tracks
               ? 0
               : (unsigned)(disk->blocks_up_to[track] - disk->blocks_up_to[track - 1]);
}

/* From 0 to block_count - 1, or -1 if there is no such block. */
static inline int bb_disk_block_index(const bb_disk *disk, bb_place place) {
    return place.sector < bb_disk_sectors(disk, place.track)
               ? disk->blocks_up_to[place.track - 1] + place.sector
               : -1;
}

/* The block with the next index; after the last, one that is not on the disk. */
bb_place bb_disk_next_place(const bb_disk *disk, bb_place place);
/* NULL if there is no such block. An unreadable one holds what could be salvaged. */
static inline const uint8_t *bb_disk_block(const bb_disk *disk, bb_place place) {
    const int index = bb_disk_block_index(disk, place);
    return index < 0 ? NULL : &disk->blocks[(size_t)index * BB_BLOCK_SIZE];
}

/* The DOS error that reading the block gives, or 0. */
unsigned bb_disk_block_error(const bb_disk *disk, bb_place place);
/* As bb_disk_block, but a missing or unreadable block is an error. */
bb_status bb_disk_read(const bb_disk *disk, bb_place place, const uint8_t **block, bb_error *error);
/* Writes as a drive would: that cures errors 22 and 23, and fails on the others. */
bb_status bb_disk_write(bb_disk *disk, bb_place place, const uint8_t block[BB_BLOCK_SIZE],
                        bb_error *error);

/* Changes some bytes of a block that can be read. */
bb_status bb_disk_patch(bb_disk *disk, bb_place place, unsigned offset, bb_span bytes,
                        bb_error *error);

/* Formatters fill a block with one value, and the 1541 puts another in its first byte. */
bool bb_block_is_blank(const uint8_t block[BB_BLOCK_SIZE]);

/* Between a D64's error bytes and the DOS's numbers. Unknown bytes give 0. */
unsigned bb_dos_error_of_byte(uint8_t error_byte);
uint8_t bb_byte_of_dos_error(unsigned dos_error);
/* "data checksum is wrong" and so on. */
const char *bb_dos_error_cause(unsigned dos_error);

static inline bb_place bb_place_at(unsigned track, unsigned sector) {
    return (bb_place){(uint8_t)track, (uint8_t)sector};
}

/* The link in the first two bytes. */
static inline bb_place bb_link(const uint8_t *bytes) {
    return (bb_place){bytes[0], bytes[1]};
}

static inline bool bb_same_place(bb_place a, bb_place b) {
    return a.track == b.track && a.sector == b.sector;
}

#endif
