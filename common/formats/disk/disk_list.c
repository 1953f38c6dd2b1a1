#include "common/formats/disk/disk_list.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/base/text.h"
#include "common/formats/formats.h"
#include "common/os/folder.h"
#include "common/os/system.h"

/* Media players such as VLC save "file:///games/side%20a.d64". */
static char *path_of_url(char *line) {
    static const char scheme[] = "file://";
    if (!bb_same_start(line, scheme, strlen(scheme)))
        return line;
    char *to = line;
    for (const char *from = line + strlen(scheme); *from; from++) {
        const bool is_escape =
            *from == '%' && isxdigit((uint8_t)from[1]) && isxdigit((uint8_t)from[2]);
        const long byte = is_escape ? strtol((char[]){from[1], from[2], 0}, NULL, 16) : 0;
        if (byte < ' ') {
            *to++ = *from;
        } else {
            *to++ = (char)byte;
            from += 2;
        }
    }
    *to = 0;
    return line[0] == '/' && line[1] && line[2] == ':' ? line + 1 : line; /* "/C:/games" */
}

/* RetroArch puts a label after a |, and a # between an archive and its member. */
static char *tidy(char *line) {
    line += strspn(line, " \t\"");
    size_t size = strcspn(line, "|");
    while (size > 0 && strchr(" \t\"", line[size - 1]))
        size--;
    line[size] = 0;
    line = path_of_url(line);
    for (char *at = line; *at; at++) {
        if (*at == '\\')
            *at = '/';
        if (bb_same_start(at, ".zip#", strlen(".zip#")) ||
            bb_same_start(at, ".7z#", strlen(".7z#")))
            *strchr(at, '#') = '/';
    }
    return line;
}

static bool names_a_disk(const char *name) {
    char unpacked[BB_PATH_SIZE];
    bb_path_unpacked_name(name, unpacked, sizeof unpacked);
    const bb_format *format = bb_format_named_by(unpacked);
    return format ? format->medium == BB_MEDIUM_DISK
                  : bb_path_has_extension(name, ".zip") || bb_path_has_extension(name, ".7z");
}

/* A flip list has a part for each drive, after a line such as "UNIT 8". */
static void take_names(char *text, bb_bytes *names) {
    static const char unit[] = "UNIT ";
    bool is_for_drive_8 = true;
    char *rest = NULL;
    for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        uint64_t device;
        line = tidy(line);
        if (bb_same_start(line, unit, strlen(unit)) &&
            bb_parse_number(line + strlen(unit), &device))
            is_for_drive_8 = device == 8;
        else if (*line && *line != '#' && is_for_drive_8)
            bb_bytes_append(names, line, strlen(line) + 1);
    }
}

bool bb_disk_list_parse(bb_span file, bb_bytes *names) {
    bb_bytes text = {0}, found = {0};
    if (file.size <= BB_LARGEST_DISK_LIST)
        bb_text_decode(&text, file);
    if (text.size && !text.failed && !memchr(text.data, 0, text.size))
        take_names((char *)text.data, &found);
    const bool is_list = found.size && !found.failed && names_a_disk((const char *)found.data);
    if (is_list)
        bb_bytes_append(names, found.data, found.size);
    bb_bytes_free(&text);
    bb_bytes_free(&found);
    return is_list;
}

/* Windows and macOS ignore the case of letters, so a list from there may too. */
static void match_case(char *path) {
    char *folder = bb_path_exists(path) ? NULL : bb_parent_folder(path);
    char *name = path + (bb_path_name(path) - path);
    bb_names names = {0};
    const char *match = NULL;
    size_t matches = 0;
    if (folder && bb_names_read(&names, folder))
        for (size_t i = 0; i < names.count; i++)
            if (bb_same_text(names.at[i], name) && matches++ == 0)
                match = names.at[i];
    if (matches == 1)
        memcpy(name, match, strlen(match) + 1);
    bb_names_free(&names);
    free(folder);
}

static bb_status open_beside(const char *list_path, const char *name, bb_input *input,
                             bb_error *error) {
    const int folder = bb_path_is_absolute(name) ? 0 : (int)(bb_path_name(list_path) - list_path);
    const char *here = folder == 0 && bb_is_standard_stream(name) ? "./" : "";
    char path[BB_PATH_SIZE];
    if (snprintf(path, sizeof path, "%.*s%s%s", folder, list_path, here, name) >= (int)sizeof path)
        return bb_fail(error, BB_UNUSABLE, "a name in the list is too long");
    match_case(path);
    return bb_input_open(path, &bb_disk_input, input, error);
}

bb_status bb_disk_list_open(const char *list_path, const char *name, bb_input *input,
                            bb_error *error) {
    if (open_beside(list_path, name, input, error) == BB_OK)
        return BB_OK;
    bb_error ignored;
    bb_bytes widened = {0}; /* Notepad may have saved it in a code page */
    if (bb_is_utf8(name))
        bb_text_append(&widened, name);
    else
        bb_text_append_legacy(&widened, name, BB_CODE_PAGE_WINDOWS);
    const char *other = (const char *)widened.data;
    const bool is_found =
        !widened.failed && (open_beside(list_path, other, input, &ignored) == BB_OK ||
                            open_beside(list_path, bb_path_name(other), input, &ignored) == BB_OK);
    bb_bytes_free(&widened);
    return is_found ? BB_OK : error->status;
}
