#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/base/text.h"
#include "common/jobs/restore/merge_plot.h"
#include "common/os/output.h"
#include "taptool/restoring.h"

enum { MOST_PATCHES_PRINTED = 30 };

typedef struct {
    bb_merge merge;
    char *names[BB_MOST_DUMPS];
    bb_restoration result;
    const bb_call *call;
    const char *firmware; /* NULL until a machine has run */
    bb_bytes warnings;    /* each ends in a NUL */
} merging;

static bb_status get_roms(void *context, unsigned machines, const bb_rom_set **roms,
                          bb_error *error) {
    merging *all = context;
    const bb_status status = bb_call_roms(all->call, machines, roms, error);
    if (status == BB_OK)
        all->firmware = bb_roms_firmware_name(*roms, machines);
    return status;
}

static bb_status add_dump(bb_job *job, tape_reading *reading, bb_error *error) {
    merging *all = context_of_turn(job);
    for (const char *warning = NULL; (warning = bb_next_string(bb_job_warnings(job), warning));) {
        bb_bytes_printf(&all->warnings, "%s: %s", job->input->name, warning);
        bb_bytes_push(&all->warnings, 0);
    }
    if (bb_merge_add(&all->merge, &reading->tape, error) != BB_OK)
        return error->status;
    char **name = &all->names[all->merge.dump_count - 1];
    *name = strdup(job->input->name);
    return *name ? BB_OK : bb_out_of_memory(error);
}

static void print_dump_numbers(bb_dump_set dumps, bb_bytes *lines) {
    for (unsigned i = 0, count = 0; i < BB_MOST_DUMPS; i++)
        if (dumps >> i & 1)
            bb_bytes_printf(lines, "%s%u", count++ ? ", " : "", i + 1);
    if (!dumps)
        bb_bytes_printf(lines, "parts of the others");
}

static void print_sources(const merging *all, bb_bytes *lines) {
    const bb_merge *merge = &all->merge;
    bb_bytes_printf(lines, "dump   speed    from      to  bad places  sole source  file\n");
    for (size_t i = 0; i < merge->dump_count; i++) {
        const bb_dump *dump = &merge->dumps[i];
        bb_bytes_printf(lines, "%4zu  %5.1f%% %7s %7s  %10zu  %11zu  ", i + 1, 100 * dump->speed,
                        bb_tape_time_text(dump->from_seconds).text,
                        bb_tape_time_text(dump->to_seconds).text, dump->bad_places,
                        dump->places_saved);
        bb_terminal_escape(lines, all->names[i]);
        bb_bytes_printf(lines, "\n");
    }
    for (size_t i = 0; i < merge->patch_count && i < MOST_PATCHES_PRINTED; i++) {
        const bb_patch *patch = &merge->patches[i];
        bb_bytes_printf(lines, "at %s: bad in ",
                        place_of(patch->from_seconds, patch->to_seconds).text);
        print_dump_numbers(patch->bad, lines);
        bb_bytes_printf(lines, "; taken from ");
        print_dump_numbers(patch->good, lines);
        bb_bytes_printf(lines, "\n");
    }
    if (merge->patch_count > MOST_PATCHES_PRINTED)
        bb_bytes_printf(lines, "and %zu more such places, which --json lists\n",
                        merge->patch_count - MOST_PATCHES_PRINTED);
}

static void json_dump_numbers(bb_json *json, const char *key, bb_dump_set dumps) {
    bb_json_array(json, key);
    for (unsigned i = 0; i < BB_MOST_DUMPS; i++)
        if (dumps >> i & 1)
            bb_json_int(json, NULL, i);
    bb_json_end(json);
}

static void json_sources(const merging *all, bb_json *json) {
    const bb_merge *merge = &all->merge;
    bb_json_array(json, "dumps");
    for (size_t i = 0; i < merge->dump_count; i++) {
        bb_json_object(json, NULL);
        bb_json_string(json, "input", all->names[i]);
        bb_json_real(json, "speed", merge->dumps[i].speed, 3);
        json_place(json, merge->dumps[i].from_seconds, merge->dumps[i].to_seconds);
        bb_json_int(json, "bad_places", (int64_t)merge->dumps[i].bad_places);
        bb_json_int(json, "sole_source", (int64_t)merge->dumps[i].places_saved);
        bb_json_end(json);
    }
    bb_json_end(json);
    bb_json_array(json, "patches");
    for (size_t i = 0; i < merge->patch_count; i++) {
        bb_json_object(json, NULL);
        json_place(json, merge->patches[i].from_seconds, merge->patches[i].to_seconds);
        json_dump_numbers(json, "bad", merge->patches[i].bad);
        json_dump_numbers(json, "good", merge->patches[i].good);
        bb_json_end(json);
    }
    bb_json_end(json);
}

static void report(const bb_call *call, const merging *all, const bb_error *outcome) {
    const bool has_result = all->result.tape.count > 0;
    bb_bytes text = {0};
    if (bb_given(call, "json")) {
        bb_json json = {.out = &text};
        bb_json_object(&json, NULL);
        bb_json_string(&json, "input", call->operands[0]);
        if (has_result) {
            json_sources(all, &json);
            json_restoration(&all->result, &json);
        }
        bb_error told = *outcome;
        if (told.status == BB_OK)
            told.message[0] = '\0';
        else if (!told.message[0])
            bb_error_set(&told, told.status, "a dump cannot be read");
        bb_json_close_report(&json, all->firmware, bb_bytes_span(&all->warnings), &told);
    } else if (has_result) {
        print_sources(all, &text);
        print_restoration(&all->result, &text);
    }
    const bool is_piped =
        strcmp(bb_text(call, "output", ""), "-") == 0 || strcmp(bb_text(call, "png", ""), "-") == 0;
    if (text.size > 0)
        fwrite(text.data, 1, text.size, is_piped ? stderr : stdout);
    fflush(stdout);
    bb_bytes_free(&text);
}

static bb_status draw(const bb_call *call, const merging *all, bb_error *error) {
    bb_bytes png = {0};
    bb_status status =
        bb_merge_plot(&all->merge, (const char *const *)all->names, &all->result, &png, error);
    if (status == BB_OK)
        status = bb_write_file(bb_text(call, "png", ""), bb_bytes_span(&png), bb_write_flags(call),
                               error);
    bb_bytes_free(&png);
    return status;
}

static bb_status merge_and_save(const bb_call *call, merging *all, bb_error *error) {
    bb_bytes trace = {0};
    bb_restore_options options = {bb_call_contents_options(&call), bb_given(call, "guess")};
    options.load.get_roms = get_roms;
    options.load.context = all;
    options.load.trace = bb_given(call, "trace") ? &trace : NULL;
    const bb_status status = bb_restore_dumps(&all->merge, &options, &all->result, error);
    bb_call_print_trace(&trace);
    if (all->merge.refused)
        bb_error_prefix(error, "%s", all->names[__builtin_ctz(all->merge.refused)]);
    if (status != BB_OK || save_tape(call, &all->result.tape, error) != BB_OK ||
        (bb_given(call, "png") && draw(call, all, error) != BB_OK))
        return error->status;
    *error = all->result.verdict;
    return error->status;
}

static bb_status merge(const bb_call *call, bb_error *error) {
    if (check_tape_output(call, error) != BB_OK ||
        (bb_given(call, "png") &&
         bb_output_check(bb_text(call, "png", ""), bb_write_flags(call), error) != BB_OK))
        return error->status;
    merging all = {.call = call};
    error->status = each_tape_in_turn(call, add_dump, &all, error);
    if (error->status == BB_OK)
        error->status = merge_and_save(call, &all, error);
    report(call, &all, error);
    for (size_t i = 0; i < all.merge.dump_count; i++)
        free(all.names[i]);
    bb_restoration_free(&all.result);
    bb_merge_free(&all.merge);
    bb_bytes_free(&all.warnings);
    return error->status;
}

const bb_verb merge_verb = {
    .name = "merge",
    .operands = "DUMP...",
    .summary = "Make one good tape from several readings of a cassette",
    .description =
        "Lines the dumps or recordings up pulse by pulse, takes the best of each, cleans the "
        "result and loads it. A dump may cover only part of the tape. The report tells which dump "
        "gave what, and which places to read again.",
    .options = BB_OPTIONS(
        BB_TAPE_OUTPUT_OPTION, GUESS_OPTION,
        {.name = "png", .type = BB_FILE, .value = "FILE", .help = "Draw where each dump is bad"}),
    .examples = BB_EXAMPLES(
        {"taptool merge worn.tap side-a.wav -o master.tap", "A dump and a recording"},
        {"taptool merge worn.tap side-a.wav -o master.tap --png merge.png", "With a picture"}),
    .groups = BB_GROUP_OUTPUT | BB_GROUP_JSON | BB_GROUP_FIRMWARE | BB_GROUP_RECORDING,
    .run = merge,
};
