#include "common/disk/names.h"

#include <stdio.h>
#include <string.h>

#include "common/disk/files.h"
#include "common/text/nearest.h"

bb_name bb_name_of(bb_span bytes) {
    bb_name name = {.size = bytes.size < BB_NAME_SIZE ? bytes.size : BB_NAME_SIZE};
    if (name.size)
        memcpy(name.bytes, bytes.data, name.size);
    return name;
}

/* The part that the DOS looks at: up to the first shifted space. */
static bb_span proper_name(bb_span name) {
    const uint8_t *end = name.size ? memchr(name.data, BB_NAME_PADDING, name.size) : NULL;
    return (bb_span){name.data, end ? (size_t)(end - name.data) : name.size};
}

bool bb_same_bytes(bb_span a, bb_span b) {
    return a.size == b.size && (a.size == 0 || memcmp(a.data, b.data, a.size) == 0);
}

bool bb_same_name(bb_span a, bb_span b) {
    return bb_same_bytes(proper_name(a), proper_name(b));
}

const bb_entry *bb_directory_find(const bb_directory *directory, bb_span name) {
    for (size_t i = 0; i < directory->count; i++)
        if (bb_same_name(bb_entry_name(&directory->entries[i]), name))
            return &directory->entries[i];
    return NULL;
}

static bool is_plain_ascii(unsigned byte) {
    return byte >= ' ' && byte <= '~' && byte != '{';
}

const char *bb_ascii_name_to_text(bb_span name, char *text, size_t size) {
    size_t length = 0;
    text[0] = '\0';
    for (size_t i = 0; i < name.size && length + sizeof "{$00}" <= size; i++)
        length += (size_t)snprintf(text + length, size - length,
                                   is_plain_ascii(name.data[i]) ? "%c" : "{$%02x}", name.data[i]);
    return text;
}

const char *bb_entry_text(const bb_entry *entry, bb_name_text text) {
    return (entry->is_geos ? bb_ascii_name_to_text : bb_name_to_text)(bb_entry_name(entry), text,
                                                                      sizeof(bb_name_text));
}

const char *bb_disk_name_text(const bb_disk *disk, bb_name_text text) {
    const bb_disk_label label = bb_disk_read_label(disk);
    const bb_span name = bb_name_trim((bb_span){label.name, sizeof label.name}, BB_NAME_PADDING);
    return (bb_disk_is_signed_by_geos(disk) ? bb_ascii_name_to_text
                                            : bb_name_to_text)(name, text, sizeof(bb_name_text));
}

static bool parse_ascii(const char *text, bb_name *name) {
    for (name->size = 0; *text && name->size < BB_NAME_SIZE;) {
        const int byte = *text == '{'                     ? bb_petscii_read_escape(&text)
                         : is_plain_ascii((uint8_t)*text) ? *text++
                                                          : -1;
        if (byte < 0)
            return false;
        name->bytes[name->size++] = (uint8_t)byte;
    }
    return !*text;
}

bb_status bb_entry_name_parse(bool is_geos, const char *text, bb_name *name, bb_error *error) {
    if (!is_geos)
        return bb_name_parse(text, name, error);
    return parse_ascii(text, name)
               ? BB_OK
               : bb_fail(error, BB_UNUSABLE,
                         "'%s': a GEOS file's name is at most %d characters of ASCII", text,
                         BB_NAME_SIZE);
}

bb_status bb_pattern_parse(const char *typed, bb_pattern *pattern, bb_error *error) {
    *pattern = (bb_pattern){.typed = typed};
    pattern->has_ascii = parse_ascii(typed, &pattern->ascii);
    pattern->has_petscii = bb_name_parse(typed, &pattern->petscii, error) == BB_OK;
    return pattern->has_ascii || pattern->has_petscii ? BB_OK : error->status;
}

typedef enum { NO_MATCH, BY_WILDCARD, SPELT_OUT } match;

static match match_name(const bb_name *name, const bb_entry *entry) {
    if (bb_same_name(bb_name_span(name), bb_entry_name(entry)))
        return SPELT_OUT;
    return bb_entry_matches(entry, bb_name_span(name)) ? BY_WILDCARD : NO_MATCH;
}

/* A GEOS file also answers to the name that a C64's listing shows. */
static match match_pattern(const bb_pattern *pattern, const bb_entry *entry) {
    const match ascii =
        entry->is_geos && pattern->has_ascii ? match_name(&pattern->ascii, entry) : NO_MATCH;
    return ascii == NO_MATCH && pattern->has_petscii ? match_name(&pattern->petscii, entry) : ascii;
}

bool bb_pattern_matches(const bb_pattern *pattern, const bb_entry *entry) {
    return match_pattern(pattern, entry) != NO_MATCH;
}

bool bb_pattern_spells(const bb_pattern *pattern, const bb_entry *entry) {
    return match_pattern(pattern, entry) == SPELT_OUT;
}

const bb_entry *bb_pattern_find(const bb_pattern *pattern, const bb_disk *disk,
                                const bb_directory *directory) {
    const bb_entry *found = NULL;
    unsigned best = 0;
    for (size_t i = 0; i < directory->count; i++) {
        const bb_entry *entry = &directory->entries[i];
        const match how = match_pattern(pattern, entry);
        bb_name_text text;
        if (how == NO_MATCH)
            continue;
        const unsigned fit = !bb_entry_is_art(disk, entry) * 4U + how +
                             (strcmp(bb_entry_text(entry, text), pattern->typed) == 0);
        if (fit > best) {
            best = fit;
            found = entry;
        }
    }
    return found;
}

void bb_suggest_name(const bb_directory *directory, const char *typed, bb_error *error) {
    bb_nearest nearest = {.wanted = typed};
    bb_name_text text;
    for (size_t i = 0; i < directory->count; i++)
        bb_nearest_offer(&nearest, bb_entry_text(&directory->entries[i], text));
    bb_nearest_suggest(&nearest, "d64tool dir shows the names", error);
}
