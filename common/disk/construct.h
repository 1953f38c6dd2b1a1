/* Putting a bb_disk together, for the readers of containers. */
#ifndef BB_DISK_CONSTRUCT_H
#define BB_DISK_CONSTRUCT_H

#include "common/disk/sectors.h"

enum { BB_ERROR_BYTE_SOUND = 1 };

/* Gives a zeroed disk its format and its size, and marks all blocks sound. */
void bb_disk_set_shape(bb_disk *disk, bb_disk_format format, unsigned tracks);
/* The same, and gives it empty blocks, and a blank surface if the format has one. */
bb_status bb_disk_allocate(bb_disk *disk, bb_disk_format format, unsigned tracks, bb_error *error);
/* A 1541 disk has room for 42 tracks whatever its size. */
void bb_disk_set_tracks(bb_disk *disk, unsigned tracks);
/* Whether any error byte says more than "sound". */
bool bb_disk_has_errors(const bb_disk *disk);
/* Takes the ID of a disk that has no surface from its header block. */
void bb_disk_take_id_from_label(bb_disk *disk);
/* Works out the size, ID, blocks and errors again from the surface. */
void bb_disk_decode_surface(bb_disk *disk);
/* Lays out a whole track from the disk's blocks and error bytes. */
void bb_disk_encode_track(const bb_disk *disk, unsigned number, bb_track *track);
/* The same for every track of the disk's surface. */
void bb_disk_encode_surface(bb_disk *disk);

/* How many of a floppy's half tracks the disk has, on all its sides; and the one that holds a
 * track. */
unsigned bb_disk_half_tracks(const bb_disk *disk);
unsigned bb_disk_half_track(const bb_disk *disk, unsigned track);
/* bb_sectors_read() for a track on either side. */
void bb_disk_read_sectors(const bb_disk *disk, const bb_track *track, unsigned number,
                          const uint8_t id[2], bb_sectors *sectors);

#endif
