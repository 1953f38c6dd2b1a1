#include "common/jobs/build/build.h"
#include "common/cli/advice.h"

#include <stdio.h>
#include <stdlib.h>

#include "common/base/text.h"
#include "common/formats/edit.h"
#include "common/formats/formats.h"
#include "common/os/output.h"
#include "d64tool/d64tool.h"

static bb_status build_disk(const bb_call *call, const bb_caller *caller, bb_built_disk *built,
                            bb_error *error) {
    static const bb_input_kind any_file = {.noun = "recipe"};
    static const bb_disk_format formats[] = {BB_DISK_D64, BB_DISK_G64, BB_DISK_D71, BB_DISK_G71,
                                             BB_DISK_D81};
    bb_input input;
    bb_recipe recipe;
    if (bb_input_open(call->operands[0], &any_file, &input, error) != BB_OK)
        return error->status;
    char *folder = bb_parent_folder(input.name);
    const bb_build_options options = {
        .caller = caller,
        .folder = folder,
        .direct = bb_given(call, "direct"),
        .verify = bb_given(call, "verify"),
        .format = bb_given(call, "format") ? formats[bb_choice(call, "format", 0)]
                                           : bb_disk_format_for(call, bb_text(call, "output", ""))};
    bb_status status = bb_recipe_parse(input.bytes, &recipe, error);
    if (status == BB_OK)
        status = folder ? bb_build(&recipe, &options, built, error) : bb_out_of_memory(error);
    if (status != BB_OK) {
        bb_spell_remedy(built->remedy, error);
        bb_error_prefix(error, "%s", input.name);
    }
    bb_recipe_free(&recipe);
    free(folder);
    bb_input_close(&input);
    return status;
}

static bb_status save(const bb_call *call, const bb_disk *disk, bb_error *error) {
    bb_bytes image = {0};
    bb_status status = bb_disk_save(disk, &image, error);
    if (status == BB_OK)
        status = bb_write_image(bb_text(call, "output", ""), bb_bytes_span(&image),
                                bb_write_flags(call), error);
    bb_bytes_free(&image);
    return status;
}

static void report(const char *path, const bb_built_disk *built, bb_json *json, bb_bytes *text) {
    const unsigned blocks_free = bb_bam_blocks_free(&built->disk);
    bb_json_string(json, "output", path);
    bb_json_string(json, "format", bb_disk_format_name(built->disk.format));
    bb_json_int(json, "file_count", built->files);
    bb_json_int(json, "blocks_free", blocks_free);
    bb_json_bool(json, "read_back", built->was_read_back);
    bb_json_bool(json, "booted", built->was_booted);
    bb_json_bool(json, "verified", built->verified[0]);
    bb_terminal_escape(text, path);
    bb_bytes_printf(text, ": %u file%s, %u block%s free; %s%s%s\n", built->files,
                    built->files == 1 ? "" : "s", blocks_free, blocks_free == 1 ? "" : "s",
                    built->was_read_back ? "read back by the drive" : "not read back by a drive",
                    built->was_booted ? "; a C128 boots it" : "",
                    built->verified[0] ? "; it loads" : "");
}

static bb_status build(const bb_call *call, bb_error *error) {
    const char *path = bb_text(call, "output", "");
    bb_bytes object = {0}, text = {0};
    bb_json json = {.out = bb_given(call, "json") ? &object : NULL};
    bb_built_disk built = {.files = 0};
    bb_command_caller caller;
    bb_command_caller_init(&caller, call, NULL, call->operands[0]);
    bb_json_object(&json, NULL);
    bb_json_string(&json, "input", call->operands[0]);
    bb_status status = bb_output_check(path, bb_write_flags(call), error);
    if (status == BB_OK)
        status = build_disk(call, &caller.caller, &built, error);
    if (status == BB_OK)
        status = save(call, &built.disk, error);
    if (status == BB_OK)
        report(path, &built, &json, &text);
    bb_command_caller_end(&caller, &json, status, error);
    const bb_bytes *shown = json.out ? &object : &text;
    if (shown->size)
        fwrite(shown->data, 1, shown->size, bb_is_standard_stream(path) ? stderr : stdout);
    bb_disk_close(&built.disk);
    bb_bytes_free(&object);
    bb_bytes_free(&text);
    return status;
}

const bb_verb build_verb = {
    .name = "build",
    .operands = "RECIPE",
    .summary = "Make a whole disk from a recipe, and have the drive read it back",
    .description =
        "A recipe has a statement on each line, split as a shell would split it. Its paths start from its own folder.\n"
        "disk NAME: --id, --tracks 40, --bam, --protected, --geos, --message, --interleave, --track, --directory-track\n"
        "file PATH: the options of put --direct\n"
        "art TEXT, or art --from FILE --lines N-M: --type, --locked, --blocks\n"
        "link NAME FILE: a second entry for an earlier file\n"
        "reserve TRACKS [SECTORS]: --data FILE\n"
        "boot: the options of boottool create",
    .options = BB_OPTIONS(
        {.name = "output",
         .letter = 'o',
         .required = true,
         .type = BB_FILE,
         .value = "IMAGE",
         .help = "The disk; its ending gives the format"},
        {.name = "format",
         .type = BB_CHOICE,
         .value = "d64|g64|d71|g71|d81",
         .help = "For a name that does not say"},
        {.name = "verify", .help = "Load the disk in a computer too, as fastload verify does"},
        {.name = "direct", .help = "Leave out the reading back and the test boot"}),
    .examples = BB_EXAMPLES(
        {"d64tool build game.disk -o release.d64 --verify", "Make a disk, and prove that it loads"},
        {"d64tool build game.disk -f -o release.g64", "In a Makefile: replace the last build"}),
    .groups = BB_GROUP_FORCE | CHANGE_GROUPS,
    .run = build,
};
