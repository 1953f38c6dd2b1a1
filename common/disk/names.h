/* The names in a directory as text. They are PETSCII, except that GEOS writes ASCII. */
#ifndef BB_DISK_NAMES_H
#define BB_DISK_NAMES_H

#include "common/disk/directory.h"
#include "common/text/petscii.h"

typedef struct {
    uint8_t bytes[BB_NAME_SIZE];
    size_t size;
} bb_name;

typedef char bb_name_text[BB_NAME_TEXT_SIZE(BB_NAME_SIZE)];

static inline bb_span bb_name_span(const bb_name *name) {
    return (bb_span){name->bytes, name->size};
}

static inline bb_status bb_name_parse(const char *text, bb_name *name, bb_error *error) {
    return bb_name_from_text(text, name->bytes, sizeof name->bytes, &name->size, error);
}

/* The same for a file that may be GEOS's. */
bb_status bb_entry_name_parse(bool is_geos, const char *text, bb_name *name, bb_error *error);
/* The first 16 bytes. */
bb_name bb_name_of(bb_span bytes);
bool bb_same_name(bb_span a, bb_span b);
/* The first entry of just that name, or NULL. */
const bb_entry *bb_directory_find(const bb_directory *directory, bb_span name);
bool bb_same_bytes(bb_span a, bb_span b);

/* As bb_name_to_text(), for a name in ASCII. */
const char *bb_ascii_name_to_text(bb_span name, char *text, size_t size);
/* The entry's name, and the disk's, as they can be typed back. */
const char *bb_entry_text(const bb_entry *entry, bb_name_text text);
const char *bb_disk_name_text(const bb_disk *disk, bb_name_text text);

/* What somebody typed for a file, perhaps with ? and *, in each of the two codes that can hold it.
 */
typedef struct {
    const char *typed;
    bb_name petscii, ascii;
    bool has_petscii, has_ascii;
} bb_pattern;

/* Borrows `typed`. */
bb_status bb_pattern_parse(const char *typed, bb_pattern *pattern, bb_error *error);
bool bb_pattern_matches(const bb_pattern *pattern, const bb_entry *entry);
/* Whether it matches without a wildcard. */
bool bb_pattern_spells(const bb_pattern *pattern, const bb_entry *entry);
/* The entry that is meant: a file beats a piece of art, and a name that is spelt out beats a
 * wildcard. NULL if none matches. */
const bb_entry *bb_pattern_find(const bb_pattern *pattern, const bb_disk *disk,
                                const bb_directory *directory);

/* Adds the nearest of the directory's names to the message, or else says where to see them. */
void bb_suggest_name(const bb_directory *directory, const char *typed, bb_error *error);

#endif
