/* D64, D71 and D81: the blocks end to end, then perhaps an error byte for each. They have no
 * signature, so a file of an odd size must show a header block where one belongs. */
#include <stdio.h>
#include <string.h>

#include "common/disk/bam.h"
#include "common/formats/disk/containers.h"

enum {
    MOST_PADDING = 4096,
    /* A file of an odd size is taken for the larger image if it lacks no more than this. */
    SLIGHT_CUT = 4096,
    D67_BLOCKS = 690,
    HEADER_1541 = 357 * BB_BLOCK_SIZE,
    HEADER_1581 = 1560 * BB_BLOCK_SIZE
};

typedef struct {
    bb_disk_format format;
    unsigned tracks;
} shape;

static const shape shapes[] = {
    {BB_DISK_D64, 35}, {BB_DISK_D64, 36}, {BB_DISK_D64, 37}, {BB_DISK_D64, 38}, {BB_DISK_D64, 39},
    {BB_DISK_D64, 40}, {BB_DISK_D64, 41}, {BB_DISK_D64, 42}, {BB_DISK_D71, 70}, {BB_DISK_D81, 80}};

static size_t blocks_of(const shape *candidate) {
    return bb_first_block(bb_disk_format_geometry(candidate->format), candidate->tracks + 1);
}

static bool has_1541_header(bb_span file) {
    if (file.size < HEADER_1541 + 2 * BB_BLOCK_SIZE)
        return false;
    const uint8_t *header = &file.data[HEADER_1541];
    unsigned agreeing = 0;
    for (unsigned track = 1; track <= BB_STANDARD_TRACKS; track++) {
        uint32_t entry = bb_le32(&header[track * 4]);
        agreeing += (entry & 0xFF) == (unsigned)__builtin_popcount(entry >> 8);
    }
    int signs = (header[0] == BB_DIRECTORY_TRACK && header[1] == 1) +
                (header[BB_HEADER_VERSION] == 'A') + (agreeing >= 30) +
                (memcmp(&header[BB_HEADER_ID_1541 + 3], "2A", 2) == 0);
    return signs >= 2 && (agreeing >= 30 || signs == 3);
}

static bool has_1581_header(bb_span file) {
    static const uint8_t start[] = {40, 3, 'D'};
    return file.size >= HEADER_1581 + 4 * BB_BLOCK_SIZE &&
           memcmp(&file.data[HEADER_1581], start, sizeof start) == 0;
}

/* Tapes and cartridges can have an image's size by chance. */
static bool is_other_format(bb_span file) {
    static const char *const signatures[] = {"C64", "C16-TAPE", "RIFF", "fLaC"};
    for (size_t i = 0; i < BB_COUNT(signatures); i++)
        if (memcmp(file.data, signatures[i], strlen(signatures[i])) == 0)
            return !has_1541_header(file);
    return false;
}

/* A 2040's disk has a sector more on tracks 18 to 24, and would pass for a padded D64. */
static bool is_d67(bb_span file) {
    return (file.size == D67_BLOCKS * BB_BLOCK_SIZE ||
            file.size == D67_BLOCKS * (BB_BLOCK_SIZE + 1)) &&
           file.data[HEADER_1541 + BB_HEADER_VERSION] != 'A';
}

static const shape *shape_of(bb_span file) {
    if (is_d67(file))
        return NULL;
    const shape *found = NULL;
    for (size_t i = 0; i < BB_COUNT(shapes); i++) {
        size_t blocks = blocks_of(&shapes[i]);
        if (file.size == blocks * BB_BLOCK_SIZE || file.size == blocks * (BB_BLOCK_SIZE + 1))
            return is_other_format(file) ? NULL : &shapes[i];
    }
    const bool is_1581 = has_1581_header(file);
    for (size_t i = 0; i < BB_COUNT(shapes) && (is_1581 || has_1541_header(file)); i++) {
        const shape *candidate = &shapes[i];
        const size_t size = blocks_of(candidate) * BB_BLOCK_SIZE;
        const bool is_rare = candidate->tracks < 42 && candidate->tracks % 5 != 0;
        if (is_rare || (candidate->format == BB_DISK_D81) != is_1581)
            continue;
        /* Nothing that the file holds is left outside the image, except padding. */
        if (!found || file.size + SLIGHT_CUT >= size ||
            file.size > blocks_of(found) * (BB_BLOCK_SIZE + 1) + MOST_PADDING)
            found = candidate;
    }
    return found && file.size <= blocks_of(found) * (BB_BLOCK_SIZE + 1) + MOST_PADDING ? found
                                                                                       : NULL;
}

bool bb_block_image_recognise(bb_span file) {
    return shape_of(file) != NULL;
}

/* Blocks that were cut off become unreadable if the BAM says that they held something. */
static void note_truncation(bb_disk *disk, size_t size) {
    unsigned lost = 0;
    for (unsigned track = 1; track <= disk->tracks; track++)
        for (unsigned sector = 0; sector < bb_disk_sectors(disk, track); sector++) {
            bb_place place = bb_place_at(track, sector);
            size_t index = (size_t)bb_disk_block_index(disk, place);
            const uint8_t *block = bb_disk_block(disk, place);
            size_t start = index * BB_BLOCK_SIZE;
            bool ends_before_cut = start + 2 <= size && block[0] == 0 && start + block[1] < size;
            if (start + BB_BLOCK_SIZE <= size || ends_before_cut || bb_bam_is_free(disk, place))
                continue;
            disk->error_bytes[index] = bb_byte_of_dos_error(BB_DOS_DATA_CHECKSUM);
            lost++;
        }
    snprintf(
        disk->oddity, sizeof disk->oddity,
        "the file is %zu bytes short of a %u-track image; %u of the missing blocks are not marked free",
        (size_t)disk->block_count * BB_BLOCK_SIZE - size, disk->tracks, lost);
}

/* Padding is one value over and over; a table of errors is small values, most of them sound. */
static bool looks_like_error_bytes(bb_span tail, size_t blocks) {
    size_t count = tail.size < blocks ? tail.size : blocks, ones = 0;
    for (size_t i = 0; i < count; i++) {
        if (tail.data[i] > 0x0F)
            return false;
        ones += tail.data[i] == BB_ERROR_BYTE_SOUND;
    }
    return ones > count / 2;
}

static void read_tail(bb_disk *disk, bb_span tail) {
    size_t taken = 0;
    if (tail.size == disk->block_count || looks_like_error_bytes(tail, disk->block_count)) {
        taken = tail.size < disk->block_count ? tail.size : disk->block_count;
        memcpy(disk->error_bytes, tail.data, taken);
        disk->has_error_bytes = true;
    }
    bb_bytes_append(&disk->file, tail.data + taken, tail.size - taken);
    if (taken < tail.size)
        snprintf(disk->oddity, sizeof disk->oddity, "%zu bytes of padding follow the image",
                 tail.size - taken);
    else if (taken < disk->block_count)
        snprintf(disk->oddity, sizeof disk->oddity, "the last %zu error bytes are cut off",
                 disk->block_count - taken);
}

bb_status bb_block_image_read(bb_disk *disk, bb_span file, bb_error *error) {
    const shape *found = shape_of(file);
    if (!found)
        return bb_fail(error, BB_UNUSABLE, "not a D64, D71 or D81");
    if (bb_disk_allocate(disk, found->format, found->tracks, error) != BB_OK)
        return error->status;
    const size_t size = (size_t)disk->block_count * BB_BLOCK_SIZE;
    memcpy(disk->blocks, file.data, file.size < size ? file.size : size);
    if (file.size < size)
        note_truncation(disk, file.size);
    else if (file.size > size)
        read_tail(disk, (bb_span){file.data + size, file.size - size});
    bb_disk_take_id_from_label(disk);
    return BB_OK;
}

bool bb_block_image_borrow(bb_disk *disk, uint8_t *file, size_t size) {
    const shape *found = shape_of((bb_span){file, size});
    if (!found || size != blocks_of(found) * BB_BLOCK_SIZE)
        return false;
    *disk = (bb_disk){.is_borrowed = true};
    disk->blocks = file;
    bb_disk_set_shape(disk, found->format, found->tracks);
    bb_disk_take_id_from_label(disk);
    return true;
}

void bb_block_image_write(const bb_disk *disk, bb_bytes *file) {
    const bool with_errors = disk->has_error_bytes || bb_disk_has_errors(disk);
    bb_bytes_append(file, disk->blocks, (size_t)disk->block_count * BB_BLOCK_SIZE);
    if (with_errors)
        bb_bytes_append(file, disk->error_bytes, disk->block_count);
    if (with_errors == disk->has_error_bytes && disk->file.size)
        bb_bytes_append(file, disk->file.data, disk->file.size);
}
