/* The file formats behind bb_disk. */
#ifndef BB_FORMATS_DISK_CONTAINERS_H
#define BB_FORMATS_DISK_CONTAINERS_H

#include "common/disk/construct.h"

/* D64, D71 and D81 */
bool bb_block_image_recognise(bb_span file);
bb_status bb_block_image_read(bb_disk *disk, bb_span file, bb_error *error);
/* False unless the file is the blocks and nothing else. */
bool bb_block_image_borrow(bb_disk *disk, uint8_t *file, size_t size);
void bb_block_image_write(const bb_disk *disk, bb_bytes *file);

bool bb_g64_recognise(bb_span file);
bb_status bb_g64_read(bb_disk *disk, bb_span file, bb_error *error);
void bb_g64_write(const bb_disk *disk, bb_bytes *file);
/* The densities of a track on which they change, two bits to a byte; empty for any other track. */
bb_span bb_g64_density_map(const bb_disk *disk, unsigned half_track);
/* Whether it came as a G64 that has mastering notes; and whether saving it as one would lose them.
 */
bool bb_g64_has_notes(const bb_disk *disk);
bool bb_g64_loses_notes(const bb_disk *disk);

bool bb_p64_recognise(bb_span file);
bb_status bb_p64_read(bb_disk *disk, bb_span file, bb_error *error);
void bb_p64_write(const bb_disk *disk, bb_bytes *file);

bool bb_nib_recognise(bb_span file);
bb_status bb_nib_read(bb_disk *disk, bb_span file, bb_error *error);
/* An NB2 or NBZ is written as it came, unless bb_nib_make_plain has been called. */
void bb_nib_write(const bb_disk *disk, bb_bytes *file);
bb_status bb_nib_make_plain(bb_disk *disk, bb_error *error);

bool bb_nbz_recognise(bb_span file);
bb_status bb_nbz_read(bb_disk *disk, bb_span file, bb_error *error);
/* `nib` must be empty. */
bb_status bb_nbz_unpack(bb_span file, bb_bytes *nib, bb_error *error);

#endif
