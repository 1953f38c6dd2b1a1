/* The header block and the block availability map of 1541, 1571 and 1581 disks. */
#ifndef BB_DISK_BAM_H
#define BB_DISK_BAM_H

#include "common/disk/disk.h"

enum {
    BB_NAME_SIZE = 16,
    BB_NAME_PADDING = 0xA0,
    BB_LABEL_ID_SIZE = 5,     /* ID, a shifted space, DOS type */
    BB_HEADER_VERSION = 2,    /* where the header block has the DOS version byte */
    BB_FOREIGN_VERSION = 'E', /* one that protects the disk */
    BB_HEADER_SIDES = 3,
    BB_DOUBLE_SIDED = 0x80,
    BB_HEADER_NAME_1541 = 0x90,
    BB_HEADER_ID_1541 = 0xA2
};

/* Where a 40-track disk keeps the map of tracks 36 to 40. */
typedef enum { BB_BAM_STANDARD, BB_BAM_SPEEDDOS, BB_BAM_DOLPHINDOS, BB_BAM_PROLOGIC } bb_bam_kind;

typedef struct {
    uint8_t name[BB_NAME_SIZE]; /* with its padding */
    uint8_t id[BB_LABEL_ID_SIZE];
    uint8_t version;
    bool write_protected; /* by a version byte that the DOS does not know */
} bb_disk_label;

/* 18/0, or 40/0 on a D81. */
bb_place bb_disk_header_place(const bb_disk *disk);
bb_disk_label bb_disk_read_label(const bb_disk *disk);
/* The last track that the DOS will go to. */
unsigned bb_disk_dos_tracks(const bb_disk *disk);
/* The header and BAM blocks; returns how many. */
unsigned bb_disk_system_blocks(const bb_disk *disk, bb_place places[3]);
/* Makes the disk empty: a new header, BAM and directory. Other blocks keep their contents. */
bb_status bb_disk_write_empty_directory(bb_disk *disk, bb_span name, const uint8_t id[2],
                                        bb_error *error);

bb_bam_kind bb_bam_kind_of(const bb_disk *disk);
/* Gives an empty 40-track disk the map of SpeedDOS or DolphinDOS. */
bb_status bb_bam_extend(bb_disk *disk, bb_bam_kind kind, bb_error *error);
/* Where the spare bytes after the label end, in the header block. */
unsigned bb_header_spare_end(const bb_disk *disk);
const char *bb_bam_kind_name(bb_bam_kind kind);
bool bb_bam_covers(const bb_disk *disk, unsigned track);
/* Finds the byte that has the block's bit; false if the map has none. */
bool bb_bam_locate(const bb_disk *disk, bb_place place, bb_place *block, unsigned *offset);
/* False also where the map does not cover the block. */
bool bb_bam_is_free(const bb_disk *disk, bb_place place);
/* The count that the BAM stores for the track, and the number of its blocks marked free. */
unsigned bb_bam_stored_count(const bb_disk *disk, unsigned track);
unsigned bb_bam_marked_count(const bb_disk *disk, unsigned track);
/* A bit for each sector that the bitmap marks free. */
uint64_t bb_bam_free_sectors(const bb_disk *disk, unsigned track);
/* The figure in the last line of the listing, which leaves out tracks 36 to 40. */
unsigned bb_bam_blocks_free(const bb_disk *disk);
/* Both do nothing if the block is already so, or is not covered. */
bb_status bb_bam_allocate(bb_disk *disk, bb_place place, bb_error *error);
bb_status bb_bam_free(bb_disk *disk, bb_place place, bb_error *error);

#endif
