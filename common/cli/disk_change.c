#include "common/cli/disk_change.h"

#include <stdio.h>
#include <string.h>

#include "common/cli/advice.h"
#include "common/formats/edit.h"
#include "common/formats/formats.h"

static bb_status get_roms(void *context, unsigned machines, const bb_rom_set **roms,
                          bb_error *error) {
    bb_command_caller *self = context;
    if (self->job)
        return bb_job_roms(self->job, machines, roms, error);
    const bb_status status = bb_call_roms(self->call, machines, roms, error);
    if (status == BB_OK)
        self->firmware = bb_roms_firmware_name(*roms, machines);
    return status;
}

static void warn(void *context, const char *text) {
    bb_command_caller *self = context;
    if (self->job) {
        bb_job_warn(self->job, "%s", text);
        return;
    }
    bb_warn(self->call, "%s: %s", self->subject, text);
    bb_bytes_append(&self->warnings, text, strlen(text) + 1);
}

static void trace(void *context, const char *text) {
    (void)context;
    fprintf(stderr, "%s\n", text);
}

void bb_command_caller_init(bb_command_caller *self, const bb_call *call, bb_job *job,
                            const char *subject) {
    *self =
        (bb_command_caller){.caller = {.get_roms = get_roms,
                                       .warn = warn,
                                       .trace = bb_given(call, "trace") ? trace : NULL,
                                       .context = self,
                                       .has_drive_type = bb_given(call, "drive-type"),
                                       .drive_type = bb_choice(call, "drive-type", BB_DRIVE_1541),
                                       .ntsc = bb_given(call, "ntsc"),
                                       .exact = bb_given(call, "exact")},
                            .call = call,
                            .job = job,
                            .subject = subject};
}

void bb_command_caller_end(bb_command_caller *self, bb_json *json, bb_status status,
                           const bb_error *error) {
    if (self->firmware)
        bb_json_string(json, "firmware", self->firmware);
    if (self->warnings.size && !self->warnings.failed) {
        bb_json_array(json, "warnings");
        for (const char *text = NULL;
             (text = bb_next_string(bb_bytes_span(&self->warnings), text)) != NULL;)
            bb_json_string(json, NULL, text);
        bb_json_end(json);
    }
    bb_bytes_free(&self->warnings);
    bb_json_int(json, "status", status);
    if (status != BB_OK)
        bb_json_string(json, "error", error->message);
    bb_json_end(json);
    if (json->out)
        bb_bytes_push(json->out, '\n');
}

bb_settings bb_call_settings(const bb_call *call) {
    bb_settings settings = {.count = 0};
    for (const bb_option *option = call->verb->options; option && option->name; option++)
        if (bb_given(call, option->name))
            bb_settings_set(&settings, option->name,
                            option->type == BB_FLAG ? "" : bb_text(call, option->name, ""));
    return settings;
}

static bool is_named_for_other_image(const char *name) {
    static const char *const other_drives[] = {".d67", ".d80", ".d82", ".d1m", ".d2m", ".d4m"};
    for (size_t i = 0; i < BB_COUNT(other_drives); i++)
        if (bb_path_has_extension(name, other_drives[i]))
            return true;
    return bb_format_named_by(name) != NULL;
}

bb_disk_format bb_disk_format_for(const bb_call *call, const char *path) {
    char name[BB_PATH_SIZE];
    bb_disk_format format = BB_DISK_D64;
    bb_path_unpacked_name(path, name, sizeof name);
    if (!bb_disk_format_named(name, &format) && is_named_for_other_image(name))
        bb_warn(call, "%s: that kind of image cannot be made, so this one is a D64", path);
    return format;
}

typedef struct {
    bb_image_change target;
    bb_command_caller caller;
    bb_edit edit;
    bool is_locked;
    bb_error unwritable; /* why not, if it is not locked */
    bool has_changed;
} transaction;

static bb_status begin(transaction *work, const char *path, unsigned flags, bb_error *error) {
    work->is_locked =
        bb_edit_begin(&work->edit, path, &bb_disk_input, flags & BB_MAY_CREATE, error) == BB_OK;
    if (work->is_locked)
        return BB_OK;
    if (!(flags & BB_MAY_ONLY_READ) || bb_is_standard_stream(path))
        return error->status;
    work->unwritable = *error;
    work->edit = (bb_edit){0};
    return bb_input_open(path, &bb_disk_input, &work->edit.input, error);
}

static bb_status open_disk(const transaction *work, bb_disk *disk, bb_error *error) {
    const bb_input *input = &work->edit.input;
    const bb_status status =
        work->edit.is_new
            ? bb_disk_blank(disk, bb_disk_format_for(work->target.call, input->name), 0, error)
            : bb_disk_open(disk, input->bytes, error);
    if (status == BB_OK && disk->oddity[0])
        bb_caller_warn(&work->caller.caller, "%s", disk->oddity);
    return status;
}

static bb_status commit(transaction *work, bb_span image, bb_error *error) {
    if (work->is_locked)
        return bb_edit_commit(&work->edit, work->has_changed ? image : work->edit.input.bytes,
                              error);
    if (!work->has_changed)
        return BB_OK;
    *error = work->unwritable;
    return error->status;
}

static bb_status transact(transaction *work, unsigned flags,
                          bb_status (*make)(bb_image_change *target, bb_error *error),
                          bb_error *error) {
    bb_disk disk = {0}, before = {0};
    bb_bytes image = {0};
    work->target.is_new = work->edit.is_new;
    work->target.change.disk = &disk;
    bb_status status = open_disk(work, &disk, error);
    if (status == BB_OK && !(flags & BB_MAY_ONLY_READ))
        status = bb_disk_check_savable(&disk, error);
    if (status == BB_OK && !bb_disk_borrow(&before, &work->edit.input))
        status = bb_disk_copy(&before, &disk, error);
    if (status == BB_OK && (status = make(&work->target, error)) != BB_OK)
        bb_spell_remedy(work->target.change.remedy, error);
    work->has_changed = status == BB_OK && bb_disk_differs(&before, &disk);
    if (work->has_changed && bb_disk_save_warning(&disk))
        bb_caller_warn(&work->caller.caller, "%s", bb_disk_save_warning(&disk));
    if (work->has_changed)
        status = bb_disk_save(&disk, &image, error);
    if (status == BB_OK)
        status = commit(work, bb_bytes_span(&image), error);
    else
        bb_error_prefix(error, "%s is unchanged", work->edit.input.name);
    work->target.change.disk = NULL;
    bb_disk_close(&before);
    bb_disk_close(&disk);
    bb_bytes_free(&image);
    return status;
}

bb_status bb_change_image(const bb_call *call, const char *path, unsigned flags,
                          bb_status (*make)(bb_image_change *target, bb_error *error),
                          void *context, bb_error *error) {
    bb_bytes json = {0};
    transaction work = {.target = {.call = call,
                                   .context = context,
                                   .json.out = bb_given(call, "json") ? &json : NULL}};
    bb_image_change *target = &work.target;
    bb_command_caller_init(&work.caller, call, NULL, path);
    target->change = (bb_change){.caller = &work.caller.caller,
                                 .direct = bb_given(call, "direct"),
                                 .force = bb_given(call, "force")};
    bb_json_object(&target->json, NULL);
    bb_json_string(&target->json, "input", path);
    bb_status status = begin(&work, path, flags, error);
    if (status == BB_OK)
        status = transact(&work, flags, make, error);
    if (work.is_locked)
        bb_edit_end(&work.edit);
    else
        bb_input_close(&work.edit.input);
    bb_json_bool(&target->json, "changed", status == BB_OK && work.has_changed);
    bb_command_caller_end(&work.caller, &target->json, status, error);
    /* An image from standard input has standard output to itself. */
    const bb_bytes *report = target->json.out ? &json : &target->out;
    if (report->size && (status == BB_OK || report == &json || flags & BB_MAY_ONLY_READ))
        fwrite(report->data, 1, report->size, bb_is_standard_stream(path) ? stderr : stdout);
    bb_bytes_free(&json);
    bb_bytes_free(&target->out);
    return status;
}
