/* Telling whether a file is compressed or an archive. Internal to walk.c. */
#ifndef BB_FORMATS_PACKING_H
#define BB_FORMATS_PACKING_H

#include "common/base/bytes.h"

typedef enum {
    BB_CONTAINER_NONE,
    BB_CONTAINER_GZIP,
    BB_CONTAINER_COMPRESSED, /* one member, with no name */
    BB_CONTAINER_SEQUENTIAL, /* an archive that is read from front to back */
    BB_CONTAINER_INDEXED     /* an archive that needs to seek */
} bb_container;

/* By signature. Short signatures, with which an image might begin too, count only if `eager`. */
bb_container bb_container_of(bb_span head, bool eager);

bool bb_is_named_as_packed(const char *path);
/* The same, but for endings such as .lz, which crunched C64 data has too. */
bool bb_is_named_as_archive(const char *path);
/* Whether a whole file with the signature of `container` gives at least the start of a member. Text
 * may begin with "begin 6" or "07070", and a program may load at gzip's $8B1F. */
bool bb_really_unpacks(bb_bytes file, bb_container container);

#endif
