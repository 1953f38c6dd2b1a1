#include "common/cli/tape_job.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "common/disk/files.h"
#include "common/formats/tape/t64.h"
#include "common/formats/tape/tap.h"
#include "common/jobs/master/kernal_tape.h"
#include "common/os/folder.h"
#include "common/os/output.h"
#include "common/text/petscii.h"

typedef struct {
    const bb_tape_file_type *type;
    bb_tape_catalog *files;
    bb_status status;
    bb_error *error;
} gatherer;

bb_status bb_call_check_output(const bb_call *call, bb_error *error) {
    return bb_output_check(bb_text(call, "output", ""), bb_write_flags(call), error);
}

bb_status bb_call_check_pulse_output(const bb_call *call, bb_error *error) {
    const char *path = bb_text(call, "output", "");
    if (bb_path_has_extension(path, ".t64") || bb_path_has_extension(path, ".d64"))
        return bb_fail(error, BB_UNUSABLE,
                       "%s: that kind of image holds no pulses; name a .tap, .wav or .flac", path);
    static const char *const not_written[] = {".gz",  ".zip",  ".7z",  ".xz", ".mp3",
                                              ".ogg", ".aiff", ".prg", ".g64"};
    for (size_t i = 0; i < BB_COUNT(not_written); i++)
        if (bb_path_has_extension(path, not_written[i]))
            return bb_fail(error, BB_UNUSABLE, "%s: cannot write a %s; name a .tap, .wav or .flac",
                           path, not_written[i]);
    return bb_call_check_output(call, error);
}

void bb_call_print_trace(bb_bytes *lines) {
    if (lines->size > 0)
        fwrite(lines->data, 1, lines->size, stderr);
    bb_bytes_free(lines);
}

bb_audio_hints bb_call_audio_hints(const bb_call *call) {
    return (bb_audio_hints){.channel = (unsigned)bb_number(call, "channel", 0),
                            .polarity = (bb_polarity)bb_choice(call, "polarity", BB_POLARITY_AUTO)};
}

bb_status bb_call_c64(const bb_call *call, bb_computer_options *options, bb_error *error) {
    const bb_rom_set *roms = NULL;
    const bb_status status = bb_call_roms(call, BB_ROMS_C64, &roms, error);
    if (status == BB_OK)
        *options = (bb_computer_options){
            .ntsc = bb_given(call, "ntsc"), .exact = bb_given(call, "exact"), .roms = roms->rom};
    return status;
}

static bb_status get_roms(void *call, unsigned machines, const bb_rom_set **roms, bb_error *error) {
    return bb_call_roms(*(const bb_call **)call, machines, roms, error);
}

bb_tape_contents_options bb_call_contents_options(const bb_call **call) {
    return (bb_tape_contents_options){.get_roms = get_roms,
                                      .context = (void *)call,
                                      .ntsc = bb_given(*call, "ntsc"),
                                      .exact = bb_given(*call, "exact")};
}

static bb_status take_t64(bb_span image, bb_tape_catalog *files, bb_error *error) {
    bb_tape tape;
    bb_status status = bb_t64_read(image, &tape, error);
    for (size_t i = 0; status == BB_OK && i < tape.stored->file_count; i++) {
        bb_tape_file *file = &tape.stored->files[i];
        if (file->condition == BB_TAPE_DAMAGED)
            status = bb_fail(error, BB_DAMAGED, "%s", file->problem);
        else if (file->type != BB_TAPE_SNAPSHOT)
            bb_tape_catalog_add_file(files, file);
    }
    bb_tape_free(&tape);
    return status;
}

static bb_status take_file(const gatherer *all, const bb_input *input, bb_error *error) {
    if (bb_t64_recognise(input->bytes) && !all->type)
        return take_t64(input->bytes, all->files, error);
    if (bb_tap_recognise(input->bytes) && !all->type)
        return bb_fail(error, BB_UNUSABLE, "this is a tape; taptool extract gives its programs");
    bb_tape_file file = {.type = bb_path_has_extension(input->name, ".seq") ? BB_TAPE_SEQ
                                                                            : BB_TAPE_PRG};
    bb_span contents = input->bytes;
    bb_p00 p00;
    if (bb_p00_parse(contents, input->name, &p00)) {
        contents = p00.contents;
        file.type = p00.type == BB_FILE_PRG ? BB_TAPE_PRG : BB_TAPE_SEQ;
        bb_tape_file_set_name(&file, p00.name);
    } else {
        file.name_size = bb_tape_name_for_path(input->name, file.name, sizeof file.name);
    }
    file.type = all->type ? *all->type : file.type;
    bb_status status = BB_OK;
    if (file.type == BB_TAPE_PRG)
        status = bb_tape_file_fill(&file, contents, error);
    else
        bb_bytes_append(&file.data, contents.data, contents.size);
    if (status == BB_OK)
        bb_tape_catalog_add_file(all->files, &file);
    return status;
}

static bool visit(void *context, bb_input *input, const bb_error *failure) {
    gatherer *all = context;
    if (failure)
        *all->error = *failure;
    all->status = failure ? failure->status : take_file(all, input, all->error);
    if (all->status != BB_OK)
        bb_error_prefix(all->error, "%s", input->name);
    bb_input_close(input);
    return all->status == BB_OK;
}

size_t bb_tape_name_for_path(const char *path, uint8_t *name, size_t capacity) {
    char stem[BB_PATH_SIZE];
    bb_path_stem(strcmp(path, "-") == 0 ? "" : path, stem, sizeof stem);
    size_t size = 0;
    for (const char *at = stem; *at && size < capacity; at++) {
        const int letter = toupper((unsigned char)*at);
        if (letter >= ' ' && letter <= 'Z')
            name[size++] = letter == '"' ? '\'' : (uint8_t)letter;
        else if (size > 0 && name[size - 1] != ' ')
            name[size++] = ' ';
    }
    return bb_tape_unpadded_size((bb_span){name, size});
}

bb_status bb_read_tape_files(const char *path, const bb_tape_file_type *type,
                             bb_tape_catalog *files, bb_error *error) {
    static const bb_input_kind ANY_FILE = {.noun = "file"};
    gatherer all = {.type = type, .files = files, .error = error};
    bb_input_walk(path, &ANY_FILE, visit, &all);
    return all.status == BB_OK && files->failed ? bb_out_of_memory(error) : all.status;
}

bb_status bb_call_tape_files(const bb_call *call, const bb_tape_file_type *type,
                             bb_tape_catalog *files, bb_error *error) {
    for (size_t i = 0; i < call->operand_count; i++)
        if (bb_read_tape_files(call->operands[i], type, files, error) != BB_OK)
            return error->status;
    if (files->file_count == 0)
        return bb_fail(error, BB_UNUSABLE, "there is no file to record");
    if (!bb_given(call, "name"))
        return BB_OK;
    bb_tape_file *first = files->files;
    return bb_name_from_text(bb_text(call, "name", ""), first->name, sizeof first->name,
                             &first->name_size, error);
}
