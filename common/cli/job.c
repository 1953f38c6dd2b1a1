#include "common/cli/job.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/base/text.h"
#include "common/cli/advice.h"
#include "common/os/output.h"
#include "common/os/system.h"

enum { STEM_SIZE = 256 };

static bb_job_state *state_of(bb_job *job) {
    return (bb_job_state *)job;
}

void bb_json_close_report(bb_json *json, const char *firmware, bb_span warnings,
                          const bb_error *outcome) {
    while (json->depth > 1)
        bb_json_end(json);
    if (firmware && *firmware)
        bb_json_string(json, "firmware", firmware);
    if (warnings.size > 0) {
        bb_json_array(json, "warnings");
        for (const char *message = NULL; (message = bb_next_string(warnings, message));)
            bb_json_string(json, NULL, message);
        bb_json_end(json);
    }
    bb_json_int(json, "status", outcome->status);
    if (outcome->message[0])
        bb_json_string(json, "error", outcome->message);
    bb_json_end(json);
    bb_text_append(json->out, "\n");
}

bb_span bb_job_warnings(bb_job *job) {
    return bb_bytes_span(&state_of(job)->messages);
}

void bb_job_run(bb_job_state *state, const bb_batch *batch) {
    bb_job *job = &state->job;
    job->input = &state->input;
    job->json.out = bb_given(job->call, "json") ? &state->json : NULL;
    bb_json_object(&job->json, NULL);
    bb_json_string(&job->json, "input", state->input.name);
    if (state->input.oddity[0])
        bb_job_warn(job, "%s", state->input.oddity);
    if (state->error.status == BB_OK)
        state->error.status = batch->each(job, &state->error);
    else if (batch->unreadable)
        batch->unreadable(job, &state->error);
    if (state->error.status == BB_OK)
        state->error.message[0] = '\0';
    bb_advise(job->call, state->error.message, sizeof state->error.message);
    if (job->out.failed || state->json.failed)
        bb_error_set(&state->error, BB_UNUSABLE, "out of memory");
    if (job->json.out)
        bb_json_close_report(&job->json, state->firmware, bb_job_warnings(job), &state->error);

    char *name = state->input.name;
    state->input.name = NULL;
    bb_input_close(&state->input);
    state->input.name = name;
}

/* Whether the error is on the screen already, as part of the report. */
static bool shows_error(const bb_job_state *state) {
    const bb_bytes *out = &state->job.out;
    const size_t size = strlen(state->error.message);
    return !state->job.json.out && !state->gave_output && !out->failed && out->size > size &&
           memcmp(out->data + out->size - 1 - size, state->error.message, size) == 0 &&
           bb_is_terminal(BB_STANDARD_OUTPUT) && bb_is_terminal(BB_STANDARD_ERROR);
}

bb_status bb_job_finish(bb_job_state *state) {
    bb_job *job = &state->job;
    const bb_bytes *text = job->json.out ? &state->json : &job->out;
    if (text->size > 0 && !text->failed && !state->gave_output)
        fwrite(text->data, 1, text->size, stdout);
    fflush(stdout);
    const char *name = strcmp(state->input.name, "-") == 0 ? "standard input" : state->input.name;
    for (const char *message = NULL;
         (message = bb_next_string(bb_bytes_span(&state->messages), message));)
        bb_warn(job->call, "%s: %s", name, message);
    if (state->error.message[0] && !shows_error(state))
        bb_warn(job->call, "%s: %s", name, state->error.message);

    bb_bytes_free(&job->out);
    bb_bytes_free(&state->json);
    bb_bytes_free(&state->messages);
    bb_folder_free(&state->own_folder);
    free(state->own_folder_path);
    bb_input_close(&state->input);
    return state->error.status;
}

void bb_job_heading(bb_job *job) {
    if (!job->is_one_of_many)
        return;
    bb_text_append(&job->out, job->index > 0 ? "\n" : "");
    bb_terminal_escape(&job->out, job->input->name);
    bb_text_append(&job->out, ":\n");
}

void bb_job_warn(bb_job *job, const char *format, ...) {
    char message[BB_PATH_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    bb_advise(job->call, message, sizeof message);
    bb_bytes_append(&state_of(job)->messages, message, strlen(message) + 1);
}

void bb_job_warn_lines(bb_job *job, bb_span lines) {
    for (size_t at = 0, end = 0; at < lines.size; at = ++end) {
        while (end < lines.size && lines.data[end] != '\n')
            end++;
        bb_job_warn(job, "%.*s", (int)(end - at), (const char *)lines.data + at);
    }
}

void bb_job_trace(bb_job *job, bb_bytes *lines) {
    bb_job_warn_lines(job, bb_bytes_span(lines));
    bb_bytes_free(lines);
}

void bb_job_name_firmware(bb_job *job, const char *name) {
    snprintf(state_of(job)->firmware, sizeof state_of(job)->firmware, "%s", name);
}

bb_status bb_job_roms(bb_job *job, unsigned machines, const bb_rom_set **roms, bb_error *error) {
    const bb_status status = bb_call_roms(job->call, machines, roms, error);
    if (status == BB_OK)
        bb_job_name_firmware(job, bb_roms_firmware_name(*roms, machines));
    return status;
}

bb_status bb_get_job_roms(void *job, unsigned machines, const bb_rom_set **roms, bb_error *error) {
    return bb_job_roms(job, machines, roms, error);
}

/* Gives the input's own name in a folder that the whole batch shares. */
static bb_status claim_for_input(bb_job *job, const char *folder, const char *extension,
                                 char path[BB_PATH_SIZE], bb_error *error) {
    bb_batch_folder **link = state_of(job)->folders;
    while (*link && strcmp((*link)->folder.path, folder) != 0)
        link = &(*link)->next;
    if (!*link) {
        *link = calloc(1, sizeof **link);
        if (!*link)
            return bb_out_of_memory(error);
        (*link)->folder.path = folder;
    }
    char stem[STEM_SIZE];
    bb_path_stem(job->input->name, stem, sizeof stem);
    return bb_folder_claim(&(*link)->folder, stem, extension, path, error);
}

bb_status bb_job_save(bb_job *job, const char *stem, const char *extension, bb_span bytes,
                      char path[BB_PATH_SIZE], bb_error *error) {
    bb_job_state *state = state_of(job);
    bb_job_take_turn(job);
    if (!state->own_folder_path) {
        const char *folder = bb_text(job->call, "directory", ".");
        if (job->is_one_of_many && claim_for_input(job, folder, "", path, error) != BB_OK)
            return error->status;
        state->own_folder_path = strdup(job->is_one_of_many ? path : folder);
        if (!state->own_folder_path)
            return bb_out_of_memory(error);
        state->own_folder =
            (bb_folder){.path = state->own_folder_path, .force = bb_given(job->call, "force")};
    }
    return bb_folder_save(&state->own_folder, stem, extension, bytes, path, error);
}

bb_status bb_job_write(bb_job *job, const char *path, const char *extension, bb_span bytes,
                       bb_error *error) {
    bb_job_take_turn(job);
    const unsigned flags = bb_write_flags(job->call);
    if (strcmp(path, "-") == 0 && (job->is_one_of_many || job->json.out))
        return bb_fail(error, BB_UNUSABLE, "standard output is in use for the report; name a file");
    state_of(job)->gave_output |= strcmp(path, "-") == 0;
    if (!job->is_one_of_many)
        return bb_write_file(path, bytes, flags, error);
    char own_path[BB_PATH_SIZE];
    if (claim_for_input(job, path, extension, own_path, error) != BB_OK)
        return error->status;
    return bb_write_file(own_path, bytes, flags | BB_WRITE_NO_FOLLOW, error);
}
