#include "common/formats/packing.h"

#include <string.h>

#include "common/formats/input.h"
#include "common/formats/unpack.h"
#include "common/os/path.h"

enum { SHORT_SIGNATURE = 3 };

#define SIGNATURE(offset, text, container)                                                         \
    { text, offset, sizeof(text) - 1, BB_CONTAINER_##container }
static const struct {
    const char *bytes;
    size_t offset;
    size_t size;
    bb_container container;
} signatures[] = {
    SIGNATURE(0, "BZh", COMPRESSED),
    SIGNATURE(4, "1AY&SY", COMPRESSED), /* bzip2's first block */
    SIGNATURE(0, "\3757zXZ", COMPRESSED),
    SIGNATURE(0, "\x28\xB5\x2F\xFD", COMPRESSED), /* zstd */
    SIGNATURE(0, "\x50\x2A\x4D\x18", COMPRESSED), /* pzstd */
    SIGNATURE(0, "\x04\x22\x4D\x18", COMPRESSED), /* lz4 */
    SIGNATURE(0, "\x02\x21\x4C\x18", COMPRESSED), /* old lz4 */
    SIGNATURE(0, "LZIP", COMPRESSED),
    SIGNATURE(0, "\xED\xAB\xEE\xDB", COMPRESSED), /* rpm */
    SIGNATURE(0, "begin 6", COMPRESSED),          /* uuencode */
    SIGNATURE(0, "begin-base64 ", COMPRESSED),
    SIGNATURE(0, "\x1F\x9D", COMPRESSED), /* compress */
    SIGNATURE(0, "\x5D\0\0", COMPRESSED), /* lzma */
    SIGNATURE(257, "ustar", SEQUENTIAL),
    SIGNATURE(0, "07070", SEQUENTIAL), /* cpio */
    SIGNATURE(0, "\xC7\x71", SEQUENTIAL),
    SIGNATURE(0, "!<arch>\n", SEQUENTIAL),
    SIGNATURE(0, "PK\3\4", INDEXED),
    SIGNATURE(0, "PK\5\6", INDEXED),
    SIGNATURE(0, "PK\7\10", INDEXED),
    SIGNATURE(0, "PK00PK", INDEXED),
    SIGNATURE(0, "7z\xBC\xAF\x27\x1C", INDEXED),
    SIGNATURE(0, "Rar!\x1A\x07", INDEXED),
    SIGNATURE(0, "MSCF\0\0\0\0", INDEXED),
    SIGNATURE(0, "xar!", INDEXED),
    SIGNATURE(2, "-lh0-", INDEXED),
    SIGNATURE(2, "-lh5-", INDEXED),
    SIGNATURE(2, "-lh", INDEXED),
    SIGNATURE(2, "-lz", INDEXED),
    SIGNATURE(32769, "CD001", INDEXED),
};

bb_container bb_container_of(bb_span head, bool eager) {
    enum { GZIP_FLAGS = 3, GZIP_RESERVED_FLAGS = 0xE0 };
    if (head.size > GZIP_FLAGS && memcmp(head.data, "\x1F\x8B\x08", GZIP_FLAGS) == 0 &&
        !(head.data[GZIP_FLAGS] & GZIP_RESERVED_FLAGS))
        return BB_CONTAINER_GZIP;
    for (size_t i = 0; i < BB_COUNT(signatures); i++) {
        const size_t offset = signatures[i].offset;
        const size_t size = signatures[i].size;
        if ((eager || size > SHORT_SIGNATURE) && head.size >= offset + size &&
            memcmp(head.data + offset, signatures[i].bytes, size) == 0)
            return signatures[i].container;
    }
    return BB_CONTAINER_NONE;
}

static bool ends_in_one_of(const char *path, const char *const *extensions, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (bb_path_has_extension(path, extensions[i]))
            return true;
    return false;
}

bool bb_is_named_as_archive(const char *path) {
    static const char *const extensions[] = {".gz",  ".bz2", ".xz",  ".zst", ".zip",
                                             ".7z",  ".rar", ".lha", ".lzh", ".cab",
                                             ".tar", ".tgz", ".txz", ".cpio"};
    return ends_in_one_of(path, extensions, BB_COUNT(extensions));
}

bool bb_is_named_as_packed(const char *path) {
    static const char *const extensions[] = {".lz", ".lz4", ".z", ".lzma", ".uue", ".iso"};
    return bb_is_named_as_archive(path) || ends_in_one_of(path, extensions, BB_COUNT(extensions));
}

bool bb_really_unpacks(bb_bytes file, bb_container container) {
    bb_allowance allowance = {.packed = file.size};
    bb_source packed = {.allowance = &allowance, .fd = -1, .head = file, .ended = true};
    bb_source member = {0};
    bb_error error;
    bool unpacks;
    if (container == BB_CONTAINER_GZIP) {
        if (bb_gunzip_open(&member, &packed, &error) != BB_OK)
            return true;
        unpacks = bb_source_peek(&member, BB_INPUT_HEAD_SIZE, &error) == BB_OK;
        bb_gunzip_close(&member);
        return unpacks;
    }
    bb_unpacker *unpacker;
    const char *name = NULL;
    unpacks = bb_unpacker_open(&unpacker, &packed, container, &error) == BB_OK &&
              bb_unpacker_next(unpacker, &name, &member, &error) == BB_OK && name &&
              (container != BB_CONTAINER_COMPRESSED ||
               bb_source_peek(&member, BB_INPUT_HEAD_SIZE, &error) == BB_OK);
    bb_bytes_free(&member.head);
    bb_unpacker_close(unpacker);
    return unpacks;
}
