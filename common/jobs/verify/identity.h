/* What tells one image from another, and two dumps of the same software as such. */
#ifndef BB_JOBS_VERIFY_IDENTITY_H
#define BB_JOBS_VERIFY_IDENTITY_H

#include "common/base/hash.h"
#include "common/disk/disk.h"
#include "common/formats/input.h"

/* Of the image as it would be unpacked, which is how collectors' lists name it. */
typedef struct {
    uint64_t size;
    bb_digest sha1;
    uint32_t crc32;
} bb_file_hashes;

bb_status bb_input_hashes(const bb_input *input, bb_file_hashes *hashes, bb_error *error);

/* From the blocks that read and are not blank. So it is the same for a D64 and a G64, with or
 * without empty tracks past 35, and whatever gaps and syncs lie between the blocks. That of a set
 * is made from its disks' own, in their order. */
bb_digest bb_disks_content_id(const bb_disk *disks, size_t count);

#endif
