#include "common/jobs/edit/put.h"

#include <stdlib.h>

#include "common/disk/side_sectors.h"
#include "common/disk/store.h"
#include "common/dos/dos_guard.h"

typedef struct {
    bb_change *change;
    const bb_intake *intake;
    bb_usage usage;      /* of the disk as it stands */
    bool *is_written;    /* for each file */
    size_t first, count; /* the files that the drive is to write next */
} putting;

static bool is_direct(const bb_change *change, const bb_incoming_file *file) {
    return change->direct || file->is_geos;
}

static bool needs_direct_writer(const bb_incoming_file *file) {
    const bb_placement *placement = &file->placement;
    return file->type == BB_FILE_DEL || file->look.locked || file->look.unclosed ||
           file->look.has_blocks || placement->interleave || placement->track ||
           placement->has_sector || placement->directory_track;
}

static bb_status failed_on(const bb_incoming_file *file, bb_error *error) {
    bb_error_prefix(error, "%s", file->source);
    return error->status;
}

static bb_status check_file(bb_change *change, const bb_intake *intake,
                            const bb_incoming_file *file, bb_error *error) {
    bb_name_text text;
    for (const bb_incoming_file *other = intake->files; other < file && !file->may_share_name;
         other++)
        if (bb_same_name(bb_name_span(&other->name), bb_name_span(&file->name)))
            return bb_fail(
                error, BB_DAMAGED,
                "it would be \"%s\" on the disk, and so would %s; put them on one by one, under names of their own",
                bb_incoming_name(file, text), other->source);
    if (is_direct(change, file))
        return BB_OK;
    if (needs_direct_writer(file))
        return bb_change_offer(
            change, BB_REMEDY_DIRECT,
            bb_fail(error, BB_UNUSABLE,
                    "the DOS chooses a file's blocks itself, and writes only plain entries"));
    return bb_change_offer(change, BB_REMEDY_DIRECT,
                           bb_dos_check_name(bb_name_span(&file->name), error));
}

/* A name that was cut may be that of another file, which was cut alike. */
static bb_status check_replacement(putting *self, const bb_incoming_file *file, bool replace,
                                   bb_error *error) {
    const bb_directory *directory = &self->usage.directory;
    bb_name_text text;
    unsigned matches = 0;
    for (size_t i = 0; i < directory->count; i++) {
        if (!bb_same_name(bb_entry_name(&directory->entries[i]), bb_name_span(&file->name)))
            continue;
        matches++;
        if (file->name_is_cut && !(replace && self->change->force))
            return bb_change_offer(
                self->change, BB_REMEDY_NAME,
                bb_fail(
                    error, BB_DAMAGED,
                    "63, FILE EXISTS,00,00: the cut name \"%s\" is on the disk, and may be another file's",
                    bb_incoming_name(file, text)));
        if (!replace)
            return bb_change_offer(self->change, BB_REMEDY_REPLACE,
                                   bb_fail(error, BB_DAMAGED, "63, FILE EXISTS,00,00: \"%s\"",
                                           bb_incoming_name(file, text)));
        if (directory->entries[i].locked && !is_direct(self->change, file))
            return bb_change_offer(
                self->change, BB_REMEDY_DIRECT,
                bb_fail(error, BB_DAMAGED, "the file of that name on the disk is locked"));
        if (directory->entries[i].locked && !file->look.locked &&
            bb_change_unless_forced(
                self->change,
                bb_fail(error, BB_DAMAGED, "the file of that name on the disk is locked")) != BB_OK)
            return error->status;
    }
    if (matches <= 1)
        return BB_OK;
    return bb_change_unless_forced(
        self->change,
        bb_fail(error, BB_DAMAGED, "%u files have that name, and all would go", matches));
}

static bb_status check_all(putting *self, bool replace, bb_error *error) {
    bb_change *change = self->change;
    bool any_is_direct = false;
    if (bb_change_unless_forced(change, bb_guard_write(change->disk, &self->usage, error)) != BB_OK)
        return error->status;
    for (size_t i = 0; i < self->intake->count; i++) {
        const bb_incoming_file *file = &self->intake->files[i];
        if (check_file(change, self->intake, file, error) != BB_OK ||
            check_replacement(self, file, replace, error) != BB_OK)
            return failed_on(file, error);
        any_is_direct |= is_direct(change, file);
    }
    return any_is_direct ? bb_change_unless_forced(change, bb_guard_protection(change->disk, error))
                         : BB_OK;
}

/* Chooses the entries that `file` replaces; unless `all`, only those that the DOS cannot scratch.
 */
static void choose_replaced(putting *self, const bb_incoming_file *file, bool all) {
    for (size_t i = 0; i < self->usage.directory.count; i++) {
        const bb_entry *entry = &self->usage.directory.entries[i];
        self->usage.files[i].chosen |=
            bb_same_name(bb_entry_name(entry), bb_name_span(&file->name)) &&
            (all || bb_is_scratched_directly(self->change->disk, entry));
    }
}

static bb_status write_directly(putting *self, size_t index, const bb_entry *scratched,
                                bb_error *error) {
    const bb_incoming_file *file = &self->intake->files[index];
    const bb_direct_file direct = bb_incoming_direct(file);
    self->is_written[index] = true;
    return bb_disk_write_file(self->change->disk, &direct, scratched, NULL, error) == BB_OK
               ? BB_OK
               : failed_on(file, error);
}

static bool slot_is_free(const bb_disk *disk, const bb_entry *old) {
    bb_entry now;
    bb_entry_read(&now, disk, old->home, old->slot);
    return now.scratched;
}

/* These go first, so that each gets the place in the directory that the old file had. */
static bb_status replace_directly(putting *self, bb_error *error) {
    const bb_intake *intake = self->intake;
    for (size_t i = 0; i < intake->count; i++)
        choose_replaced(self, &intake->files[i], is_direct(self->change, &intake->files[i]));
    bb_status status = bb_disk_scratch(self->change->disk, &self->usage, error);
    for (size_t i = 0; i < intake->count && status == BB_OK; i++) {
        const bb_entry *old =
            bb_directory_find(&self->usage.directory, bb_name_span(&intake->files[i].name));
        if (old && is_direct(self->change, &intake->files[i]) &&
            slot_is_free(self->change->disk, old))
            status = write_directly(self, i, old, error);
    }
    return status;
}

/* S and a new file do what "@" would, without its fault. */
static bb_status write_in_drive(bb_dos *dos, void *context, bb_error *error) {
    const putting *self = context;
    for (size_t i = self->first; i < self->first + self->count; i++) {
        const bb_incoming_file *file = &self->intake->files[i];
        const bb_new_file plain = bb_incoming_direct(file).file;
        if (plain.contents.size == 0 && plain.type != BB_FILE_REL)
            bb_caller_warn(self->change->caller, "%s: the DOS stores an empty file as one RETURN",
                           file->source);
        if ((bb_directory_find(&self->usage.directory, plain.name) &&
             bb_dos_scratch(dos, plain.name, error) != BB_OK) ||
            bb_dos_write_file(dos, &plain, error) != BB_OK)
            return failed_on(file, error);
    }
    return BB_OK;
}

/* Writes the files from `first` up to the next that the DOS cannot write. */
static bb_status write_by_drive(putting *self, size_t first, bb_error *error) {
    bb_change *change = self->change;
    bb_usage_free(&self->usage);
    if (bb_usage_survey(change->disk, &self->usage, error) != BB_OK)
        return error->status;
    self->first = first;
    self->count = 0;
    for (size_t i = first; i < self->intake->count && !is_direct(change, &self->intake->files[i]);
         i++, self->count++) {
        choose_replaced(self, &self->intake->files[i], true);
        self->is_written[i] = true;
    }
    if (bb_change_unless_forced(change, bb_guard_scratch(change->disk, &self->usage, error)) !=
        BB_OK)
        return error->status;
    return bb_change_by_drive(change, &self->usage, write_in_drive, self, error);
}

/* A 1571's or 1581's disk is most likely a C128's, so the place of the boot sector is kept free
 * while there is other room. */
static bool spares_boot_sector(const bb_disk *disk, const bb_intake *intake) {
    size_t needed = 0;
    for (size_t i = 0; i < intake->count; i++) {
        const bb_incoming_file *file = &intake->files[i];
        const size_t blocks = bb_blocks_for(file->contents.size);
        /* The DOS allocates one block ahead while it writes. */
        needed += blocks + 1 + (file->type == BB_FILE_REL ? 2 + blocks / BB_SIDE_POINTER_COUNT : 0);
        if (file->placement.track == bb_boot_place(0).track)
            return false;
    }
    return !bb_disk_fits_1541(disk) && bb_bam_is_free(disk, bb_boot_place(0)) &&
           needed < bb_bam_blocks_free(disk);
}

static bb_status write_all(putting *self, bb_error *error) {
    const bb_intake *intake = self->intake;
    bb_disk *disk = self->change->disk;
    const bool spares = spares_boot_sector(disk, intake);
    bb_status status = spares ? bb_bam_allocate(disk, bb_boot_place(0), error) : BB_OK;
    if (status == BB_OK)
        status = replace_directly(self, error);
    for (size_t i = 0; i < intake->count && status == BB_OK; i++)
        if (!self->is_written[i])
            status = is_direct(self->change, &intake->files[i])
                         ? write_directly(self, i, NULL, error)
                         : write_by_drive(self, i, error);
    return status == BB_OK && spares ? bb_bam_free(disk, bb_boot_place(0), error) : status;
}

bb_status bb_change_put(bb_change *change, const bb_intake *intake, bool replace, bb_error *error) {
    putting self = {
        .change = change, .intake = intake, .is_written = calloc(intake->count + 1, sizeof(bool))};
    bb_status status = self.is_written ? bb_usage_survey(change->disk, &self.usage, error)
                                       : bb_out_of_memory(error);
    if (status == BB_OK)
        status = check_all(&self, replace, error);
    if (status == BB_OK)
        status = write_all(&self, error);
    bb_usage_free(&self.usage);
    free(self.is_written);
    return status;
}
