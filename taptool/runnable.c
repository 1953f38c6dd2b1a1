/* Programs that run: what convert and extract do with them, and say about them. */
#include "common/base/text.h"
#include "common/jobs/extract/file_names.h"
#include "taptool/taptool.h"

static file_name_text program_name(const bb_runnable *runnable) {
    file_name_text name;
    bb_name_to_text(bb_runnable_name(runnable), name.text, sizeof name.text);
    return name;
}

const char *program_wanted(const bb_call *call) {
    const bool has_name = bb_given(call, "output") && call->operand_count > 1;
    return bb_text(call, "program", has_name ? call->operands[1] : NULL);
}

bb_status with_runnables(bb_job *job, tape_reading *reading, bb_runnable_options options,
                         runnables_user *use, bb_error *error) {
    bb_bytes trace = {0};
    options.contents = contents_options(job);
    options.contents.trace = bb_given(job->call, "trace") ? &trace : NULL;
    options.program = program_wanted(job->call);
    bb_runnables runnables;
    bb_status status = bb_tape_runnables(&reading->tape, &options, &runnables, error);
    bb_job_trace(job, &trace);
    if (status != BB_OK)
        return status;
    const bb_tape_catalog scanned = reading->catalog;
    reading->catalog = runnables.catalog;
    status = use(job, reading, &runnables, error);
    reading->catalog = scanned;
    bb_runnables_free(&runnables);
    return status;
}

bb_status with_pulses(bb_job *job, reading_user *use, bb_error *error) {
    return with_host_contents(job, use, error);
}

void warn_of_levels(bb_job *job, const bb_runnable *runnable) {
    if (runnable->asks_for_tape)
        bb_job_warn(job, "\"%s\" has levels, and will ask for the tape to load them",
                    program_name(runnable).text);
}

static void describe(bb_job *job, const bb_runnable *runnable) {
    const size_t blocks = bb_prg_blocks(runnable->files.first.size);
    if (runnable->kind == BB_RUNNABLE_AS_IT_IS)
        bb_job_printf(job, "\"%s\": %zu blocks; it runs as it is\n", program_name(runnable).text,
                      blocks);
    else
        bb_job_printf(job, "\"%s\": %zu blocks; unpacks in %.1f s, and goes on at $%04X\n",
                      program_name(runnable).text, blocks, runnable->unpack_seconds,
                      runnable->resumes_at);
}

void describe_disk(bb_job *job, const bb_runnable *first) {
    bb_job_printf(job, "\"%s\": %zu blocks; LOAD\"*\",8,1 and RUN start it\n",
                  program_name(first).text,
                  bb_prg_blocks(first->files.first.size) +
                      (first->files.second.size ? bb_prg_blocks(first->files.second.size) : 0));
}

static void json_runnable(bb_json *json, const bb_runnable *runnable, const char *path) {
    const bool packed = runnable->kind == BB_RUNNABLE_PACKED;
    bb_json_object(json, NULL);
    bb_json_int(json, "number", (int64_t)runnable->number);
    bb_json_name(json, "name", bb_runnable_name(runnable));
    if (runnable->kind == BB_RUNNABLE_NONE) {
        bb_json_string(json, "problem", runnable->failure.message);
    } else {
        bb_json_string(json, "path", path);
        bb_json_int(json, "blocks", (int64_t)bb_prg_blocks(runnable->files.first.size));
        bb_json_bool(json, "packed", packed);
        bb_json_real(json, "unpack_seconds", runnable->unpack_seconds, 2);
        bb_json_bool(json, "asks_for_tape", runnable->asks_for_tape);
    }
    bb_json_end(json);
}

static bb_status save_one(bb_job *job, tape_reading *reading, const bb_runnables *runnables,
                          bb_error *error) {
    const char *wanted = program_wanted(job->call);
    const char *path = bb_text(job->call, "output", "");
    const bb_runnable *runnable = bb_first_runnable(&reading->tape, runnables, wanted, error);
    if (!runnable) {
        bb_error_prefix(error, "no PRG was written");
        return error->status;
    }
    if (!wanted && runnables->count > 1)
        bb_job_warn(job, "the tape has %zu programs, and this is @%zu; --program picks another",
                    runnables->count, runnable->number);
    warn_of_levels(job, runnable);
    warn_of_unread(job, reading);
    const bb_status status =
        bb_job_write(job, path, ".prg", bb_bytes_span(&runnable->files.first), error);
    if (status != BB_OK)
        return status;
    describe(job, runnable);
    bb_json_array(&job->json, "programs");
    json_runnable(&job->json, runnable, path);
    bb_json_end(&job->json);
    return BB_OK;
}

bb_status save_prg(bb_job *job, tape_reading *reading, bb_error *error) {
    return with_runnables(job, reading, (bb_runnable_options){.only_one = true}, save_one, error);
}

static bb_status save_in_folder(bb_job *job, const bb_runnable *runnable, bb_error *error) {
    char stem[BB_TAPE_NAME_SIZE + 1], path[BB_PATH_SIZE];
    bb_tape_name_stem(bb_runnable_name(runnable), stem);
    const bb_status status =
        bb_job_save(job, stem, ".prg", bb_bytes_span(&runnable->files.first), path, error);
    if (status != BB_OK)
        return status;
    warn_of_levels(job, runnable);
    json_runnable(&job->json, runnable, path);
    bb_terminal_escape(&job->out, path);
    bb_job_printf(job, "\n");
    return BB_OK;
}

static bb_status save_each(bb_job *job, tape_reading *reading, const bb_runnables *runnables,
                           bb_error *error) {
    const char *wanted = program_wanted(job->call);
    const bool has_one = bb_first_runnable(&reading->tape, runnables, wanted, error) != NULL;
    bb_status status = BB_OK;
    size_t failed = 0;
    bb_json_array(&job->json, "programs");
    for (size_t i = 0; i < runnables->count && status == BB_OK; i++) {
        const bb_runnable *runnable = &runnables->items[i];
        if (runnable->kind != BB_RUNNABLE_NONE) {
            status = save_in_folder(job, runnable, error);
        } else if (runnable->failure.status != BB_OK) {
            failed++;
            json_runnable(&job->json, runnable, NULL);
            if (runnables->count > 1)
                bb_job_warn(job, "@%zu \"%s\": %s", runnable->number, program_name(runnable).text,
                            runnable->failure.message);
        }
    }
    bb_json_end(&job->json);
    if (status != BB_OK || !has_one)
        return error->status;
    if (failed)
        return bb_fail(error, BB_DAMAGED, "%zu of %zu programs gave no PRG", failed,
                       runnables->count);
    return wanted ? BB_OK : judge(reading, error);
}

bb_status save_prgs(bb_job *job, tape_reading *reading, bb_error *error) {
    return with_runnables(job, reading, (bb_runnable_options){0}, save_each, error);
}
