/* The drive and its disk. */
#include <stdio.h>
#include <stdlib.h>

#include "cbmrun/cbmrun.h"
#include "common/dos/drive_report.h"
#include "common/formats/formats.h"

bool wants_drive(const bb_call *call) {
    return bb_given(call, "drive") || bb_given(call, "drive-type") || bb_given(call, "disk");
}

bb_status open_disk(machine_run *run, bb_error *error) {
    inserted_disk *disk = &run->disk;
    const char *path = bb_text(run->call, "disk", NULL);
    if (!path)
        return BB_OK;
    const bool writes = bb_given(run->call, "write");
    if ((writes ? bb_edit_begin(&disk->edit, path, &bb_disk_input, false, error)
                : bb_input_open(path, &bb_disk_input, &disk->edit.input, error)) != BB_OK)
        return error->status;
    disk->is_edited = writes;
    if (bb_disk_open(&disk->image, disk->edit.input.bytes, error) == BB_OK)
        disk->floppy = bb_disk_floppy(&disk->image, error);
    if (!disk->floppy) {
        bb_error_prefix(error, "%s", disk->edit.input.name);
        return error->status;
    }
    if (disk->image.oddity[0])
        bb_warn(run->call, "%s: %s", disk->edit.input.name, disk->image.oddity);
    return BB_OK;
}

static void trace_rom_uses(const machine_run *run, unsigned use, const char *verb) {
    bb_bytes list = {0};
    bb_drive_list_rom_uses(bb_session_drive(run->session), use, &list);
    if (list.size)
        fprintf(stderr, "code in the drive's RAM %s%s\n", verb, (const char *)list.data);
    bb_bytes_free(&list);
}

static bb_status write_back(machine_run *run, bb_error *error) {
    inserted_disk *disk = &run->disk;
    bb_bytes file = {0};
    bb_status status = bb_drive_finish_work(bb_session_drive(run->session), error);
    if (status == BB_OK)
        status = bb_disk_update(&disk->image, disk->floppy, error);
    if (status == BB_OK && bb_disk_save_warning(&disk->image))
        bb_warn(run->call, "%s: %s", disk->edit.input.name, bb_disk_save_warning(&disk->image));
    if (status == BB_OK)
        status = bb_disk_save(&disk->image, &file, error);
    if (status == BB_OK)
        status = bb_edit_commit(&disk->edit, bb_bytes_span(&file), error);
    else
        bb_error_prefix(error, "%s is unchanged", disk->edit.input.name);
    bb_bytes_free(&file);
    return status;
}

bb_status close_disk(machine_run *run, bb_status status, bb_error *error) {
    inserted_disk *disk = &run->disk;
    if (run->session && bb_given(run->call, "trace")) {
        trace_rom_uses(run, BB_DRIVE_ROM_CALLED, "called");
        trace_rom_uses(run, BB_DRIVE_ROM_READ, "read");
    }
    if (disk->is_edited && status == BB_OK)
        status = write_back(run, error);
    if (disk->is_edited)
        bb_edit_end(&disk->edit);
    else
        bb_input_close(&disk->edit.input);
    free(disk->floppy);
    bb_disk_close(&disk->image);
    return status;
}
