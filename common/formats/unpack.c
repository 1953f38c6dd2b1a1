#include "common/formats/unpack.h"

#include <archive.h>
#include <archive_entry.h>
#include <stdlib.h>
#include <string.h>

#include "common/base/text.h"
#include "common/os/library.h"
#include "common/os/system.h"

enum {
    BLOCK_SIZE = 32768,
    SMALL_ARCHIVE_SIZE = 2 << 20,
    MOST_RETRIES = 1 << 17 /* the tar blocks in the largest image */
};

/* clang-format off */
#define FUNCTIONS(X) \
    X(read_new) X(read_free) X(read_open) X(read_open2) X(read_set_seek_callback) X(read_open_memory) X(read_data) \
    X(read_next_header) X(read_support_filter_by_code) X(read_support_format_by_code) \
    X(read_support_format_raw) X(error_string) X(filter_count) X(format) X(entry_filetype) \
    X(entry_hardlink) X(entry_pathname) X(entry_size) X(entry_is_encrypted) \
    X(read_set_format_option) X(entry_pathname_utf8)
/* clang-format on */
#define DECLARE(name) __typeof__(archive_##name) *(name);
#define IMPORT(name) BB_IMPORT(bb_unpacker, name, archive_##name),

struct bb_unpacker {
    FUNCTIONS(DECLARE)
    struct archive *archive;
    bb_source *packed;
    bb_container container;
    int fd;
    bool encrypted;
    bool stuck;
    bool lost_members;
    bb_bytes name;
    uint64_t unread; /* of the current member */
    bb_error cause;  /* a failure of `packed`, which libarchive cannot carry */
    uint8_t block[BLOCK_SIZE];
};

static bb_status failure(const bb_unpacker *self, bb_error *error) {
    if (self->cause.status != BB_OK) {
        *error = self->cause;
        return error->status;
    }
    const char *reason = self->error_string(self->archive);
    reason = reason ? reason : "damaged data";
    /* Only the words tell these cases apart; they share an error number. */
    const char *advice =
        strstr(reason, "ncrypt")      ? "unpack it with its password first"
        : strstr(reason, "supported") ? "unpack it with another tool first"
        : strstr(reason, "memory")    ? "allow more memory, or unpack it first"
        : self->container == BB_CONTAINER_INDEXED
            ? "get another copy, or if it is one part of several, unpack them first"
            : "get another copy";
    return bb_fail(error, BB_UNUSABLE, "cannot be unpacked (%.*s); %s", (int)strcspn(reason, "\n"),
                   reason, advice);
}

static la_ssize_t feed(struct archive *archive, void *context, const void **block) {
    (void)archive;
    bb_unpacker *self = context;
    size_t got;
    *block = self->block;
    if (bb_source_read(self->packed, self->block, BLOCK_SIZE, &got, &self->cause) != BB_OK)
        return -1;
    return (la_ssize_t)got;
}

/* libarchive is not handed the descriptor: on Windows its DLL may have another C library. */
static la_ssize_t feed_from_file(struct archive *archive, void *context, const void **block) {
    (void)archive;
    bb_unpacker *self = context;
    *block = self->block;
    return bb_read_some(self->fd, self->block, BLOCK_SIZE);
}

static la_int64_t seek_in_file(struct archive *archive, void *context, la_int64_t offset,
                               int whence) {
    (void)archive;
    const int64_t position = bb_seek(((const bb_unpacker *)context)->fd, offset, whence);
    return position < 0 ? ARCHIVE_FATAL : position;
}

static la_int64_t skip_in_file(struct archive *archive, void *context, la_int64_t size) {
    return seek_in_file(archive, context, size, SEEK_CUR) < 0 ? 0 : size;
}

/* Filters and formats are never on together, for a disk image that starts with an empty sector
 * would pass for an empty tar file. Left out: mtree, whose entries name files on this computer;
 * WARC, of which libarchive 3.6 gives large records with four bytes too many; and the filters that
 * commonly run other programs. */
static void choose_readers(const bb_unpacker *self) {
    static const int filters[] = {
        ARCHIVE_FILTER_BZIP2, ARCHIVE_FILTER_COMPRESS, ARCHIVE_FILTER_LZMA,
        ARCHIVE_FILTER_XZ,    ARCHIVE_FILTER_UU,       ARCHIVE_FILTER_RPM,
        ARCHIVE_FILTER_LZIP,  ARCHIVE_FILTER_LZ4,      ARCHIVE_FILTER_ZSTD};
    static const int formats[] = {ARCHIVE_FORMAT_7ZIP, ARCHIVE_FORMAT_AR,      ARCHIVE_FORMAT_CAB,
                                  ARCHIVE_FORMAT_CPIO, ARCHIVE_FORMAT_ISO9660, ARCHIVE_FORMAT_LHA,
                                  ARCHIVE_FORMAT_RAR,  ARCHIVE_FORMAT_RAR_V5,  ARCHIVE_FORMAT_TAR,
                                  ARCHIVE_FORMAT_XAR,  ARCHIVE_FORMAT_ZIP};
    if (self->container == BB_CONTAINER_COMPRESSED) {
        for (size_t i = 0; i < BB_COUNT(filters); i++)
            self->read_support_filter_by_code(self->archive, filters[i]);
        self->read_support_format_raw(self->archive);
    } else {
        for (size_t i = 0; i < BB_COUNT(formats); i++)
            self->read_support_format_by_code(self->archive, formats[i]);
        /* A name that is not valid text would end an LHA. Most came from an Amiga. */
        void *locale = bb_enter_utf8_locale();
        if (bb_span_has(bb_bytes_span(&self->packed->head), 2, "-l"))
            self->read_set_format_option(self->archive, "lha", "hdrcharset", "ISO-8859-1");
        bb_leave_utf8_locale(locale);
    }
}

static bb_status attach(bb_unpacker *self, bb_error *error) {
    bb_source *packed = self->packed;
    int result;
    if (self->container != BB_CONTAINER_INDEXED) {
        result = self->read_open(self->archive, self, NULL, feed, NULL);
    } else {
        if (bb_source_peek(packed, SMALL_ARCHIVE_SIZE, error) != BB_OK)
            return error->status;
        int fd = -1;
        if (!packed->ended && bb_source_spool(packed, &fd, error) != BB_OK)
            return error->status;
        self->fd = fd;
        if (fd >= 0)
            self->read_set_seek_callback(self->archive, seek_in_file);
        result =
            fd < 0
                ? self->read_open_memory(self->archive, packed->head.data, packed->head.size)
                : self->read_open2(self->archive, self, NULL, feed_from_file, skip_in_file, NULL);
    }
    if (result != ARCHIVE_OK)
        return failure(self, error);
    if (self->container == BB_CONTAINER_COMPRESSED && self->filter_count(self->archive) < 2)
        return bb_fail(error, BB_UNUSABLE, "cannot be unpacked (bad header); get another copy");
    return BB_OK;
}

bb_status bb_unpacker_open(bb_unpacker **unpacker, bb_source *packed, bb_container container,
                           bb_error *error) {
    bb_unpacker *self = *unpacker = calloc(1, sizeof *self);
    if (!self)
        return bb_out_of_memory(error);
    self->packed = packed;
    self->container = container;
    self->fd = -1;
    static const bb_import imports[] = {FUNCTIONS(IMPORT)};
    if (bb_library_import(BB_LIBARCHIVE, imports, BB_COUNT(imports), self, "unpacking it", error) !=
        BB_OK)
        return error->status;
    self->archive = self->read_new();
    if (!self->archive)
        return bb_out_of_memory(error);
    choose_readers(self);
    return attach(self, error);
}

static bb_status pull_member(bb_source *source, uint8_t *into, size_t size, size_t *got,
                             bb_error *error) {
    bb_unpacker *self = source->state;
    if (self->encrypted)
        return bb_fail(error, BB_UNUSABLE, "is encrypted; unpack it with its password first");
    const la_ssize_t count = self->read_data(self->archive, into, size);
    if (count < 0) {
        self->stuck = count == ARCHIVE_FATAL;
        return failure(self, error);
    }
    *got = (size_t)count;
    self->unread -= *got < self->unread ? *got : self->unread;
    return BB_OK;
}

static bool is_zip(const bb_unpacker *self) {
    return (self->format(self->archive) & ARCHIVE_FORMAT_BASE_MASK) == ARCHIVE_FORMAT_ZIP;
}

/* After a damaged header, each retry looks for a sound one further on. */
static int next_header(bb_unpacker *self, struct archive_entry **entry, const char **name) {
    void *locale = bb_enter_utf8_locale();
    int result = ARCHIVE_RETRY;
    for (int tries = 0; result == ARCHIVE_RETRY && tries < MOST_RETRIES; tries++) {
        result = self->read_next_header(self->archive, entry);
        self->lost_members |= result == ARCHIVE_RETRY;
    }
    if (result == ARCHIVE_OK || result == ARCHIVE_WARN)
        *name = locale ? self->entry_pathname(*entry) : self->entry_pathname_utf8(*entry);
    bb_leave_utf8_locale(locale);
    return result;
}

/* A zip's names are in the code page of DOS, unless they are in UTF-8. */
static const char *readable_name(bb_unpacker *self, const char *name) {
    if (!name || !*name)
        return "unnamed";
    if (!is_zip(self) || bb_is_utf8(name))
        return name;
    self->name.size = 0;
    bb_text_append_legacy(&self->name, name, BB_CODE_PAGE_DOS);
    return self->name.failed ? name : (const char *)self->name.data;
}

bb_status bb_unpacker_next(bb_unpacker *self, const char **name, bb_source *member,
                           bb_error *error) {
    bb_allowance *allowance = self->packed->allowance;
    struct archive_entry *entry;
    do {
        /* Only zip can pass over a member without unpacking it. */
        if (self->container == BB_CONTAINER_INDEXED && !is_zip(self) &&
            bb_allowance_take(allowance, self->unread, error) != BB_OK)
            return error->status;
        *name = NULL;
        const int result = next_header(self, &entry, name);
        if (result == ARCHIVE_EOF && self->lost_members)
            return bb_fail(error, BB_UNUSABLE,
                           "has a damaged header, so a member is lost; get another copy");
        if (result == ARCHIVE_EOF)
            return BB_OK;
        if (result != ARCHIVE_OK && result != ARCHIVE_WARN)
            return failure(self, error);
        self->unread = self->entry_size(entry) > 0 ? (uint64_t)self->entry_size(entry) : 0;
    } while (self->entry_filetype(entry) != AE_IFREG ||
             (self->entry_hardlink(entry) && self->unread == 0));
    *name = readable_name(self, *name);
    self->encrypted = self->entry_is_encrypted(entry);
    *member = (bb_source){.pull = pull_member,
                          .state = self,
                          .allowance = allowance,
                          .fd = -1,
                          .known_size = self->unread};
    return BB_OK;
}

bool bb_unpacker_is_stuck(const bb_unpacker *self) {
    return self->stuck;
}

void bb_unpacker_close(bb_unpacker *self) {
    if (!self)
        return;
    if (self->archive)
        self->read_free(self->archive);
    if (self->fd >= 0)
        bb_close(self->fd);
    bb_bytes_free(&self->name);
    free(self);
}
