#include "common/formats/source.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

#include "common/formats/input.h"
#include "common/os/system.h"

enum {
    CHUNK_SIZE = 32768,
    SMALL_FILE_SIZE = 1 << 20, /* gets all its room at once, so that its head need not move */
    FREE_MIB = 512,            /* may be unpacked whatever the size of the file */
    MAX_RATIO = 32,
    FREE_NESTED_MEMBERS = 20000,
    BYTES_PER_NESTED_MEMBER = 32,
    DEEP_MEMBER_WEIGHT = 50, /* only from the third level on can a tiny file hold millions */
    GZIP_WINDOW_BITS = MAX_WBITS + 16,
    GZIP_MAGIC = 0x8B1F,
    GZIP_MAGIC_SIZE = 2
};

bb_status bb_allowance_take(bb_allowance *allowance, uint64_t size, bb_error *error) {
    const uint64_t limit = ((uint64_t)FREE_MIB << 20) + allowance->packed * MAX_RATIO;
    if (size <= limit && allowance->unpacked <= limit - size) {
        allowance->unpacked += size;
        return BB_OK;
    }
    allowance->spent = true;
    return bb_fail(error, BB_UNUSABLE,
                   "unpacks beyond the limit of %d MiB plus %d times its own size, like a "
                   "compression bomb; if it is genuine, unpack it first",
                   FREE_MIB, MAX_RATIO);
}

bb_status bb_allowance_take_member(bb_allowance *allowance, unsigned outer_archives,
                                   bb_error *error) {
    allowance->nested_members += outer_archives > 1 ? DEEP_MEMBER_WEIGHT : outer_archives;
    if (allowance->nested_members <=
        FREE_NESTED_MEMBERS + allowance->packed / BYTES_PER_NESTED_MEMBER)
        return BB_OK;
    allowance->spent = true;
    return bb_fail(error, BB_UNUSABLE,
                   "holds archives with more members than the limit for its size, like a "
                   "compression bomb; if it is genuine, unpack it first");
}

static bb_status pull_fd(bb_source *source, uint8_t *into, size_t size, size_t *got,
                         bb_error *error) {
    const ptrdiff_t count = bb_read_some(source->fd, into, size);
    if (count < 0)
        return bb_fail(error, BB_UNUSABLE, "cannot read: %s", strerror(errno));
    *got = (size_t)count;
    if (!source->is_whole_file)
        source->allowance->packed += *got;
    return BB_OK;
}

void bb_source_from_fd(bb_source *source, int fd, bb_allowance *allowance) {
    *source = (bb_source){.pull = pull_fd, .allowance = allowance, .fd = fd};
    bb_entry_info info;
    if (bb_file_info(fd, &info) && info.type == BB_ENTRY_FILE && bb_seek(fd, 0, SEEK_CUR) == 0) {
        source->is_whole_file = true;
        source->known_size = allowance->packed = info.size;
    }
}

static bb_status pull(bb_source *source, uint8_t *into, size_t size, size_t *got, bb_error *error) {
    *got = 0;
    if (source->ended)
        return BB_OK;
    const bb_status status = source->pull(source, into, size, got, error);
    source->ended = status == BB_OK && *got == 0;
    if (status != BB_OK || source->fd >= 0)
        return status;
    return bb_allowance_take(source->allowance, *got, error);
}

bb_status bb_source_peek(bb_source *source, size_t size, bb_error *error) {
    bb_bytes *head = &source->head;
    while (head->size < size && !source->ended) {
        /* One byte more than the known size leaves room to see the end without growing. */
        size_t goal =
            source->known_size >= head->size && source->known_size > 0 && source->known_size < size
                ? (size_t)source->known_size + 1
                : head->size + CHUNK_SIZE;
        goal = goal < size ? goal : size;
        const bool is_small = source->known_size < SMALL_FILE_SIZE && source->known_size >= goal;
        uint8_t *grown = bb_grow(head->data, &head->capacity,
                                 is_small ? (size_t)source->known_size + 1 : goal, 1);
        if (!grown)
            return bb_out_of_memory(error);
        head->data = grown;
        size_t got;
        const bb_status status = pull(source, grown + head->size, goal - head->size, &got, error);
        if (status != BB_OK)
            return status;
        head->size += got;
    }
    return BB_OK;
}

bb_status bb_source_read(bb_source *source, uint8_t *into, size_t size, size_t *got,
                         bb_error *error) {
    const size_t left = source->head.size - source->head_used;
    if (left == 0)
        return pull(source, into, size, got, error);
    *got = left < size ? left : size;
    memcpy(into, source->head.data + source->head_used, *got);
    source->head_used += *got;
    return BB_OK;
}

static bb_status cannot_spool(bb_error *error) {
    return bb_fail(error, BB_UNUSABLE,
                   "cannot keep a temporary copy: %s; set TMPDIR to a folder with room",
                   strerror(errno));
}

static bb_status copy_to(bb_source *source, int fd, bb_error *error) {
    uint8_t chunk[CHUNK_SIZE];
    for (uint64_t total = 0; total >> 20 < BB_STREAM_MAX_MIB;) {
        size_t got;
        const bb_status status = bb_source_read(source, chunk, sizeof chunk, &got, error);
        if (status != BB_OK || got == 0)
            return status;
        if (!bb_write_all(fd, (bb_span){chunk, got}))
            return cannot_spool(error);
        total += got;
    }
    return bb_fail(error, BB_UNUSABLE,
                   "is larger than the limit of %d MiB; give it as a plain file",
                   BB_STREAM_MAX_MIB);
}

bb_status bb_source_spool(bb_source *source, int *fd, bb_error *error) {
    *fd = source->is_whole_file ? bb_duplicate(source->fd) : bb_open_scratch();
    if (*fd < 0)
        return cannot_spool(error);
    bb_status status = source->is_whole_file ? BB_OK : copy_to(source, *fd, error);
    if (status == BB_OK && bb_seek(*fd, 0, SEEK_SET) != 0)
        status = cannot_spool(error);
    if (status != BB_OK)
        bb_close(*fd);
    return status;
}

/* gzip goes through zlib, which starts faster than libarchive and verifies the checksum. */
typedef struct {
    z_stream stream;
    bb_source *packed;
    bool between_members;
    uint8_t chunk[CHUNK_SIZE];
} gunzip;

/* Unless the packed file ends first, leaves enough input to tell whether a member begins. */
static bb_status refill(gunzip *self, bb_error *error) {
    z_stream *stream = &self->stream;
    for (size_t count = 1; count > 0 && stream->avail_in < GZIP_MAGIC_SIZE;) {
        if (stream->avail_in > 0)
            self->chunk[0] = *stream->next_in;
        stream->next_in = self->chunk;
        if (bb_source_read(self->packed, self->chunk + stream->avail_in,
                           CHUNK_SIZE - stream->avail_in, &count, error) != BB_OK)
            return error->status;
        stream->avail_in += (uInt)count;
    }
    return BB_OK;
}

static bb_status pull_gunzip(bb_source *source, uint8_t *into, size_t size, size_t *got,
                             bb_error *error) {
    gunzip *self = source->state;
    z_stream *stream = &self->stream;
    stream->next_out = into;
    stream->avail_out = (uInt)size;
    while (stream->avail_out == size) {
        if (refill(self, error) != BB_OK)
            return error->status;
        if (self->between_members &&
            (stream->avail_in < GZIP_MAGIC_SIZE || bb_le16(stream->next_in) != GZIP_MAGIC))
            break; /* the end, or padding after it */
        if (self->between_members)
            inflateReset(stream);
        const int result = inflate(stream, Z_NO_FLUSH);
        self->between_members = result == Z_STREAM_END;
        if (result == Z_MEM_ERROR)
            return bb_out_of_memory(error);
        if (result != Z_OK && result != Z_STREAM_END)
            return bb_fail(error, BB_UNUSABLE, "the gzip data is damaged (%s); get another copy",
                           stream->msg ? stream->msg : "cut short");
    }
    *got = size - stream->avail_out;
    return BB_OK;
}

bb_status bb_gunzip_open(bb_source *source, bb_source *packed, bb_error *error) {
    gunzip *self = calloc(1, sizeof *self);
    if (!self || inflateInit2(&self->stream, GZIP_WINDOW_BITS) != Z_OK) {
        free(self);
        return bb_out_of_memory(error);
    }
    self->packed = packed;
    *source =
        (bb_source){.pull = pull_gunzip, .state = self, .allowance = packed->allowance, .fd = -1};
    return BB_OK;
}

void bb_gunzip_close(bb_source *source) {
    gunzip *self = source->state;
    inflateEnd(&self->stream);
    free(self);
    bb_bytes_free(&source->head);
}
