#include "common/jobs/verify/identity.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "common/os/system.h"

enum { CHUNK_SIZE = 65536 };

static void take(bb_file_hashes *hashes, bb_sha1 *sha1, bb_span bytes) {
    hashes->size += bytes.size;
    hashes->crc32 = bb_crc32(hashes->crc32, bytes);
    bb_sha1_add(sha1, bytes);
}

bb_status bb_input_hashes(const bb_input *input, bb_file_hashes *hashes, bb_error *error) {
    *hashes = (bb_file_hashes){0};
    bb_sha1 sha1 = {0};
    if (input->is_stream || input->has_fd) {
        uint8_t chunk[CHUNK_SIZE];
        ptrdiff_t count;
        while ((count = bb_read_at(input->fd, (int64_t)hashes->size, chunk, sizeof chunk)) > 0)
            take(hashes, &sha1, (bb_span){chunk, (size_t)count});
        if (count < 0 || bb_seek(input->fd, 0, SEEK_SET) != 0)
            return bb_fail(error, BB_UNUSABLE, "cannot read: %s", strerror(errno));
    } else {
        take(hashes, &sha1, input->bytes);
    }
    hashes->sha1 = bb_sha1_digest(&sha1);
    return BB_OK;
}

static bb_digest content_id_of(const bb_disk *disk) {
    bb_sha1 hash = {0};
    for (unsigned track = 1; track <= disk->tracks; track++)
        for (unsigned sector = 0; sector < bb_disk_sectors(disk, track); sector++) {
            const bb_place place = bb_place_at(track, sector);
            const uint8_t *block = bb_disk_block(disk, place);
            if (bb_disk_block_error(disk, place) || bb_block_is_blank(block))
                continue;
            bb_sha1_add(&hash, (bb_span){(const uint8_t[]){place.track, place.sector}, 2});
            bb_sha1_add(&hash, (bb_span){block, BB_BLOCK_SIZE});
        }
    return hash.size > 0 ? bb_sha1_digest(&hash) : (bb_digest){""};
}

bb_digest bb_disks_content_id(const bb_disk *disks, size_t count) {
    if (count == 1)
        return content_id_of(disks);
    bb_sha1 hash = {0};
    for (size_t i = 0; i < count; i++) {
        const bb_digest id = content_id_of(&disks[i]);
        bb_sha1_add(&hash, (bb_span){(const uint8_t *)id.text, strlen(id.text)});
    }
    return hash.size > 0 ? bb_sha1_digest(&hash) : (bb_digest){""};
}
