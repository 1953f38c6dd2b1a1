#include "common/jobs/edit/intake.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/formats/input.h"
#include "common/formats/program.h"
#include "common/os/system.h"
#include "common/text/text_file.h"

enum { MOST_BYTES = 2 * BB_MAX_BLOCKS * BB_BLOCK_SIZE, MOST_FILES = BB_MAX_BLOCKS };

void bb_intake_free(bb_intake *intake) {
    for (size_t i = 0; i < intake->count; i++) {
        free(intake->files[i].source);
        bb_bytes_free(&intake->files[i].contents);
    }
    free(intake->files);
    *intake = (bb_intake){0};
}

bb_status bb_intake_add(bb_intake *intake, bb_incoming_file *file, bb_error *error) {
    bb_incoming_file *files =
        bb_grow(intake->files, &intake->capacity, intake->count + 1, sizeof *files);
    bb_status status = BB_OK;
    if (files)
        intake->files = files;
    if (!files || !file->source || file->contents.failed)
        status = bb_out_of_memory(error);
    else if (intake->count == MOST_FILES || intake->size + file->contents.size > MOST_BYTES)
        status = bb_fail(error, BB_DAMAGED, "72, DISK FULL: that is more than any disk holds");
    if (status != BB_OK) {
        free(file->source);
        bb_bytes_free(&file->contents);
        return status;
    }
    intake->size += file->contents.size;
    intake->files[intake->count++] = *file;
    return BB_OK;
}

bb_direct_file bb_incoming_direct(const bb_incoming_file *file) {
    return (bb_direct_file){{bb_name_span(&file->name), file->type, file->record_length,
                             bb_bytes_span(&file->contents)},
                            file->is_geos,
                            file->look,
                            file->placement};
}

const char *bb_incoming_name(const bb_incoming_file *file, bb_name_text text) {
    return (file->is_geos ? bb_ascii_name_to_text : bb_name_to_text)(bb_name_span(&file->name),
                                                                     text, sizeof(bb_name_text));
}

/* BB_FILE_DEL if the ending names no type. */
static bb_file_type type_by_ending(const char *path) {
    char name[BB_PATH_SIZE], ending[sizeof ".prg"];
    bb_path_unpacked_name(path ? path : "", name, sizeof name);
    for (bb_file_type type = BB_FILE_SEQ; type <= BB_FILE_REL; type++) {
        snprintf(ending, sizeof ending, ".%s", bb_file_type_name(type));
        if (bb_path_has_extension(name, ending))
            return type;
    }
    return BB_FILE_DEL;
}

/* A number after the dot is part of the name, as in game.1. */
static bb_status name_after_file(bb_change *change, const char *path, bb_incoming_file *file,
                                 bb_error *error) {
    char stem[BB_PATH_SIZE];
    uint8_t bytes[BB_PATH_SIZE];
    size_t size;
    if (!path || bb_is_standard_stream(path))
        return bb_change_offer(
            change, BB_REMEDY_NAME,
            bb_fail(error, BB_UNUSABLE, "%s has no name", path ? "standard input" : "the file"));
    bb_path_unpacked_name(path, stem, sizeof stem);
    char *dot = strrchr(stem, '.');
    const bool loses_ending =
        dot && dot != stem && (!dot[1] || dot[1 + strspn(dot + 1, "0123456789")]);
    if (loses_ending)
        *dot = '\0';
    if (bb_change_offer(change, BB_REMEDY_NAME,
                        bb_name_from_text(stem, bytes, sizeof bytes, &size, error)) != BB_OK)
        return error->status;
    file->name = bb_name_of((bb_span){bytes, size});
    file->name_is_cut = size > BB_NAME_SIZE;
    bb_name_text text;
    if (file->name_is_cut)
        bb_caller_warn(change->caller, "%s: the name is cut to %d characters, \"%s\"", path,
                       BB_NAME_SIZE, bb_incoming_name(file, text));
    else if (loses_ending && type_by_ending(path) == BB_FILE_DEL)
        bb_caller_warn(change->caller, "%s goes on the disk as \"%s\"", path,
                       bb_incoming_name(file, text));
    return BB_OK;
}

/* The path of the PC64 file that extract saves beside a .rel; false if `path` is no .rel. */
static bool twin_of(const char *path, char twin[BB_PATH_SIZE]) {
    if (!path || !bb_path_has_extension(path, ".rel"))
        return false;
    const int kept = (int)(strlen(path) - strlen("el"));
    return snprintf(twin, BB_PATH_SIZE, "%.*s00", kept, path) < BB_PATH_SIZE;
}

static uint8_t record_length_of_twin(const char *path) {
    char twin[BB_PATH_SIZE];
    bb_bytes file = {0};
    bb_error ignored;
    bb_p00 p00;
    const bool is_found = twin_of(path, twin) && bb_read_file(twin, &file, &ignored) == BB_OK &&
                          bb_p00_parse(bb_bytes_span(&file), twin, &p00);
    bb_bytes_free(&file);
    return is_found ? p00.record_length : 0;
}

static bool has_twin(const bb_intake *intake, const bb_incoming_file *file) {
    char twin[BB_PATH_SIZE];
    for (size_t i = 0; file->type == BB_FILE_REL && i < intake->count; i++)
        if (twin_of(intake->files[i].source, twin) && strcmp(twin, file->source) == 0)
            return true;
    return false;
}

static void drop_twins(bb_intake *intake, size_t first) {
    for (size_t i = intake->count; i-- > first;) {
        bb_incoming_file *file = &intake->files[i];
        if (!has_twin(intake, file))
            continue;
        free(file->source);
        bb_bytes_free(&file->contents);
        memmove(file, file + 1, (--intake->count - i) * sizeof *file);
    }
}

static bb_status choose_type(bb_change *change, const char *path, const bb_put_options *options,
                             const bb_new_file *stated, bb_incoming_file *file, bb_error *error) {
    file->record_length = options->record_length ? options->record_length : stated->record_length;
    file->type = options->has_type     ? options->type
                 : file->record_length ? BB_FILE_REL
                                       : stated->type;
    if (file->type != BB_FILE_REL)
        return options->record_length
                   ? bb_fail(error, BB_UNUSABLE, "only a REL file has a record length")
                   : BB_OK;
    if (!file->record_length && !file->is_geos)
        file->record_length = record_length_of_twin(path);
    if (file->record_length || file->is_geos)
        return BB_OK;
    return bb_change_offer(change, BB_REMEDY_RECORD_LENGTH,
                           bb_fail(error, BB_UNUSABLE, "a REL file needs a record length"));
}

static bb_status take_contents(const bb_change *change, bb_span bytes, bool is_text,
                               bb_incoming_file *file, bb_error *error) {
    unsigned approximated = 0;
    if (!is_text)
        bb_bytes_append(&file->contents, bytes.data, bytes.size);
    else if (bb_text_file_to_petscii(bytes, &file->contents, &approximated, error) != BB_OK)
        return error->status;
    if (approximated)
        bb_caller_warn(change->caller,
                       "%s: characters that PETSCII lacks, and that became the nearest it has: %u",
                       file->source, approximated);
    return BB_OK;
}

/* It is no reason to refuse: players of tunes and cartridge flashers read such files from disk. */
static void warn_of_other_kind(const bb_change *change, const bb_incoming_file *file) {
    bb_error kind;
    if (bb_check_is_program(bb_bytes_span(&file->contents), &kind) != BB_OK)
        bb_caller_warn(change->caller, "%s: %s; it is stored as it is, and LOAD cannot start it",
                       file->source, kind.message);
}

static bb_status describe(bb_change *change, const char *path, bb_span bytes,
                          const bb_put_options *options, bb_incoming_file *file, bb_error *error) {
    const bb_file_type ending = type_by_ending(path);
    bb_new_file stated = {.type = ending != BB_FILE_DEL ? ending
                                  : options->text       ? BB_FILE_SEQ
                                                        : BB_FILE_PRG,
                          .contents = bytes};
    if (!options->raw && !options->text) {
        bb_p00_parse(bytes, path, &stated);
        file->is_geos =
            !options->has_type && !options->record_length && bb_cvt_parse(stated.contents, &stated);
    }
    if (choose_type(change, path, options, &stated, file, error) != BB_OK ||
        take_contents(change, stated.contents, options->text, file, error) != BB_OK)
        return error->status;
    if (file->type == BB_FILE_PRG && !options->raw)
        warn_of_other_kind(change, file);
    if (options->name)
        return bb_entry_name_parse(file->is_geos, options->name, &file->name, error);
    file->name = bb_name_of(stated.name);
    return file->name.size ? BB_OK : name_after_file(change, path, file, error);
}

bb_status bb_intake_bytes(bb_intake *intake, bb_change *change, const char *path, bb_span bytes,
                          const bb_put_options *options, bb_error *error) {
    bb_incoming_file file = {.source = strdup(path            ? path
                                              : options->name ? options->name
                                                              : ""),
                             .look = options->look,
                             .placement = options->placement};
    if (!file.source)
        return bb_out_of_memory(error);
    if (describe(change, path, bytes, options, &file, error) == BB_OK)
        return bb_intake_add(intake, &file, error);
    free(file.source);
    bb_bytes_free(&file.contents);
    return error->status;
}

typedef struct {
    bb_intake *intake;
    bb_change *change;
    const bb_put_options *options;
    bb_status status;
    bb_error *error;
} walk;

static bool take_input(void *context, bb_input *input, const bb_error *failure) {
    walk *self = context;
    if (failure)
        *self->error = *failure;
    self->status = failure ? failure->status
                           : bb_intake_bytes(self->intake, self->change, input->name, input->bytes,
                                             self->options, self->error);
    bb_entry_info info;
    if (failure && !self->options->raw && bb_path_info(input->name, &info) &&
        info.type == BB_ENTRY_FILE)
        self->change->remedy = BB_REMEDY_RAW;
    if (self->status != BB_OK)
        bb_error_prefix(self->error, "%s", input->name);
    bb_input_close(input);
    return self->status == BB_OK;
}

bb_status bb_intake_paths(bb_intake *intake, bb_change *change, const char *const *paths,
                          size_t count, const bb_put_options *options, bb_error *error) {
    const bb_input_kind any_file = {.noun = "file", .is_verbatim = options->raw};
    walk self = {intake, change, options, BB_OK, error};
    const size_t first = intake->count;
    for (size_t i = 0; i < count && self.status == BB_OK; i++)
        bb_input_walk(paths[i], &any_file, take_input, &self);
    drop_twins(intake, first);
    if (self.status == BB_OK && options->name && intake->count > first + 1)
        return bb_fail(error, BB_UNUSABLE, "a name is for a single file, and there are %zu",
                       intake->count - first);
    return self.status;
}
