#include "common/cli/batch_journal.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/base/json.h"
#include "common/base/json_read.h"
#include "common/os/system.h"

/* A line of another version is passed over, and stays. */
#define SIGNATURE "{\"breadbin_journal\":"
#define LINE_START SIGNATURE "1,\"key\":\""
#define LINE_END ",\"crc32\":\"%08" PRIx32 "\"}\n"

enum {
    KEY_AT = sizeof LINE_START - 1,
    HEAD_SIZE = KEY_AT + sizeof(bb_digest) - 1,
    END_SIZE = sizeof ",\"crc32\":\"01234567\"}\n" - 1,
    LONGEST_LINE = 16 << 20,
    CHUNK_SIZE = 65536
};

struct bb_journal_line {
    bb_digest key; /* first, so that a line can be compared as its key */
    int64_t at;
    size_t size;
};
typedef struct bb_journal_line line;

static int by_key(const void *a, const void *b) {
    return memcmp(a, b, sizeof(bb_digest) - 1);
}

static bool note_line(bb_batch_journal *journal, const uint8_t head[HEAD_SIZE], int64_t at,
                      size_t size) {
    if (size < HEAD_SIZE + END_SIZE || size > LONGEST_LINE || memcmp(head, LINE_START, KEY_AT) != 0)
        return true;
    line *lines = bb_grow(journal->lines, &journal->capacity, journal->count + 1, sizeof *lines);
    if (!lines)
        return false;
    journal->lines = lines;
    lines[journal->count] = (line){.at = at, .size = size};
    memcpy(lines[journal->count++].key.text, head + KEY_AT, HEAD_SIZE - KEY_AT);
    return true;
}

/* Only the place of each line is held, for with pictures a line has some 30 KB. */
static bool index_lines(bb_batch_journal *journal) {
    uint8_t chunk[CHUNK_SIZE];
    uint8_t head[HEAD_SIZE];
    int64_t line_at = 0;
    size_t size = 0;
    ptrdiff_t count;
    while ((count = bb_read_at(journal->fd, line_at + (int64_t)size, chunk, sizeof chunk)) > 0)
        for (ptrdiff_t i = 0; i < count; i++) {
            if (size++ < HEAD_SIZE)
                head[size - 1] = chunk[i];
            if (chunk[i] != '\n')
                continue;
            if (!note_line(journal, head, line_at, size))
                return false;
            line_at += (int64_t)size;
            size = 0;
        }
    if (journal->count > 1)
        qsort(journal->lines, journal->count, sizeof *journal->lines, by_key);
    /* The next line must not run on from a torn one. */
    return count == 0 &&
           (size == 0 || bb_write_all(journal->fd, (bb_span){(const uint8_t *)"\n", 1}));
}

/* Even its first line may be torn. */
static bool is_journal(int fd) {
    bb_entry_info info;
    char start[sizeof SIGNATURE] = "";
    return bb_file_info(fd, &info) && info.type == BB_ENTRY_FILE &&
           bb_read_at(fd, 0, start, sizeof start - 1) >= 0 &&
           (info.size == 0 ||
            (start[0] == '{' && strncmp(start, SIGNATURE, strcspn(start, "\n")) == 0));
}

bb_status bb_batch_journal_open(bb_batch_journal *journal, const char *path, bb_error *error) {
    *journal = (bb_batch_journal){.path = path, .mutex = BB_MUTEX_INIT};
    if (bb_is_standard_stream(path))
        return bb_fail(error, BB_UNUSABLE, "a journal must be a file");
    journal->fd = bb_open(path, BB_OPEN_APPEND);
    if (journal->fd < 0)
        return bb_fail(error, BB_UNUSABLE, "%s: cannot open for writing: %s", path,
                       strerror(errno));
    if (!is_journal(journal->fd))
        bb_error_set(error, BB_UNUSABLE,
                     "%s: is not a journal, and is left as it is; name a new file", path);
    else if (!index_lines(journal))
        bb_error_set(error, BB_UNUSABLE, "%s: cannot read the journal: %s", path, strerror(errno));
    else
        return BB_OK;
    bb_batch_journal_close(journal, error);
    return BB_UNUSABLE;
}

static bool read_value(bb_batch_journal *journal, const line *wanted, bb_bytes *value) {
    uint8_t *text = malloc(wanted->size);
    bb_mutex_lock(&journal->mutex);
    bool is_sound =
        text && bb_read_at(journal->fd, wanted->at, text, wanted->size) == (ptrdiff_t)wanted->size;
    bb_mutex_unlock(&journal->mutex);
    if (is_sound) {
        const bool has_crlf = text[wanted->size - 2] == '\r'; /* as after git on Windows */
        const bb_span body = {text, wanted->size - END_SIZE - has_crlf};
        char end[END_SIZE + 1];
        snprintf(end, sizeof end, LINE_END, bb_crc32(0, body));
        const bb_span found = bb_json_member(body, "value");
        is_sound = found.size > 0 && memcmp(text + body.size, end, END_SIZE - 1) == 0;
        if (is_sound)
            bb_bytes_append(value, found.data, found.size);
    }
    free(text);
    return is_sound && !value->failed;
}

bool bb_batch_journal_find(bb_batch_journal *journal, const bb_digest *key, bb_bytes *value) {
    const line *lines = journal->lines;
    const line *at = lines ? bsearch(key, lines, journal->count, sizeof *lines, by_key) : NULL;
    while (at && at > lines && by_key(at - 1, key) == 0)
        at--;
    for (; at && at < lines + journal->count && by_key(at, key) == 0; at++)
        if (read_value(journal, at, value))
            return true;
    return false;
}

/* One write for each line, so that two runs may add to one journal. */
void bb_batch_journal_add(bb_batch_journal *journal, const bb_digest *key, const char *input,
                          bb_span value) {
    bb_bytes text = {0};
    bb_json json = {.out = &text, .depth = 1, .needs_comma = true};
    bb_bytes_printf(&text, LINE_START "%s\"", key->text);
    bb_json_string(&json, "input", input);
    bb_json_raw(&json, "value", value);
    bb_bytes_printf(&text, LINE_END, bb_crc32(0, bb_bytes_span(&text)));
    bb_mutex_lock(&journal->mutex);
    if (!journal->write_failure &&
        (text.failed || !bb_write_all(journal->fd, bb_bytes_span(&text))))
        journal->write_failure = text.failed ? ENOMEM : errno;
    bb_mutex_unlock(&journal->mutex);
    bb_bytes_free(&text);
}

bb_status bb_batch_journal_close(bb_batch_journal *journal, bb_error *error) {
    bb_close(journal->fd);
    free(journal->lines);
    if (journal->write_failure)
        return bb_fail(error, BB_UNUSABLE, "%s: the later results could not be kept: %s",
                       journal->path, strerror(journal->write_failure));
    return BB_OK;
}
