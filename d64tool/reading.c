/* A disk opened for reading, and the files that come out of it. */
#include <stdio.h>

#include "common/formats/formats.h"
#include "d64tool/d64tool.h"

bb_status read_image(bb_job *job, disk_reading *read, bb_error *error) {
    bb_disk disk;
    bb_disk_reader reader;
    bb_command_caller caller;
    if (!bb_disk_borrow(&disk, job->input) &&
        bb_disk_open(&disk, job->input->bytes, error) != BB_OK)
        return error->status;
    if (disk.oddity[0])
        bb_job_warn(job, "%s", disk.oddity);
    bb_command_caller_init(&caller, job->call, job, NULL);
    bb_status status = bb_reader_open(&reader, &disk, error);
    if (status == BB_OK && !bb_given(job->call, "direct"))
        status = bb_reader_start_drive(&reader, &caller.caller, error);
    if (status == BB_OK)
        status = read(job, &reader, error);
    bb_reader_close(&reader);
    bb_disk_close(&disk);
    return status;
}

static bb_status read_single(bb_job *job, bb_error *error) {
    return read_image(job, *(disk_reading **)job->context, error);
}

bb_status read_one_image(const bb_call *call, disk_reading *read, bb_error *error) {
    const bb_batch batch = {.kind = &bb_disk_input,
                            .each = read_single,
                            .context = (void *)&read,
                            .operand_count = 1,
                            .single = true};
    return bb_batch_run(call, &batch, error);
}

/* A .rel has only the records, so the same file goes beside it in PC64's form, where put finds it.
 */
static bb_status save_record_length(bb_job *job, const bb_entry *entry, const char *stem,
                                    bb_span contents, bb_error *error) {
    char path[BB_PATH_SIZE];
    bb_bytes file = {0};
    bb_p00_write(entry, contents, &file);
    const bb_status status =
        file.failed ? bb_out_of_memory(error)
                    : bb_job_save(job, stem, ".r00", bb_bytes_span(&file), path, error);
    if (status == BB_OK)
        bb_json_string(&job->json, "r00_path", path);
    bb_bytes_free(&file);
    return status;
}

bb_status save_entry(bb_job *job, const bb_disk *disk, const bb_entry *entry, bb_span contents,
                     bool is_partial, char path[BB_PATH_SIZE], bb_error *error) {
    bb_name_text stem;
    char extension[sizeof ".prg.partial"];
    snprintf(extension, sizeof extension, ".%s%s", bb_file_extension(disk, entry),
             is_partial ? ".partial" : "");
    if (bb_job_save(job, bb_entry_text(entry, stem), extension, contents, path, error) != BB_OK)
        return error->status;
    bb_json_string(&job->json, "path", path);
    return entry->type == BB_FILE_REL && !is_partial
               ? save_record_length(job, entry, stem, contents, error)
               : BB_OK;
}

void describe_entry(bb_json *json, const bb_entry *entry) {
    bb_name_text name;
    bb_json_string(json, "name", bb_entry_text(entry, name));
    bb_json_string(json, "type", bb_file_type_name(entry->type));
    bb_json_int(json, "blocks", entry->blocks);
    bb_json_bool(json, "closed", entry->closed);
    bb_json_bool(json, "locked", entry->locked);
    bb_json_bool(json, "geos", entry->is_geos);
    bb_json_int(json, "track", entry->start.track);
    bb_json_int(json, "sector", entry->start.sector);
    if (entry->type == BB_FILE_REL)
        bb_json_int(json, "record_length", entry->record_length);
}
