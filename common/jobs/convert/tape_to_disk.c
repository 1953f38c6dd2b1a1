#include "common/jobs/convert/tape_to_disk.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/formats/formats.h"
#include "common/jobs/convert/new_disk.h"

typedef struct {
    const bb_tape_file *file;
    bb_disk_name name;
    bool is_written;
} piece;

typedef struct {
    const bb_runnables *runnables;
    bb_new_disk disk;
    piece *pieces;
    size_t count, left_out;
} filling;

static bool is_taken(const filling *self, const bb_disk_name *name) {
    for (size_t i = 0; i < self->count; i++)
        if (strcmp(self->pieces[i].name.text, name->text) == 0)
            return true;
    return false;
}

static bb_disk_name unique_name(const filling *self, const bb_tape_file *file, bool is_boot_file) {
    for (uint16_t number = 1;; number++) {
        char suffix[sizeof ".BOOT.65535"];
        snprintf(suffix, sizeof suffix, "%s.%u", is_boot_file ? ".BOOT" : "", number);
        if (number == 1)
            *strrchr(suffix, '.') = 0;
        const bb_disk_name name = bb_disk_name_for(bb_tape_file_name(file), suffix);
        if (!is_taken(self, &name))
            return name;
    }
}

/* Only the first files get names: making them unique is slow, and no disk holds that many. */
static void name_pieces(filling *self) {
    enum { MOST_NAMED = 256 };
    const bb_tape_catalog *catalog = &self->runnables->catalog;
    for (int boot_files = 0; boot_files < 2; boot_files++)
        for (size_t i = 0; i < catalog->file_count; i++) {
            const bb_tape_file *file = &catalog->files[i];
            if (file->condition == BB_TAPE_DAMAGED || file->type == BB_TAPE_SNAPSHOT ||
                bb_tape_is_boot_file(catalog, file) != boot_files)
                continue;
            const bb_disk_name name =
                self->count < MOST_NAMED ? unique_name(self, file, boot_files) : (bb_disk_name){""};
            self->pieces[self->count++] = (piece){.file = file, .name = name};
        }
}

static bb_status put_piece(filling *self, piece *next, bb_error *error) {
    bb_bytes contents = {0};
    bb_tape_file_export(next->file, &contents);
    const bb_file_type type = next->file->type == BB_TAPE_SEQ ? BB_FILE_SEQ : BB_FILE_PRG;
    const bb_status status = contents.failed ? bb_out_of_memory(error)
                                             : bb_new_disk_put(&self->disk, &next->name, type,
                                                               bb_bytes_span(&contents), error);
    bb_bytes_free(&contents);
    next->is_written = true;
    return status;
}

static piece *same_piece(const filling *self, const bb_bytes *prg) {
    for (size_t i = 0; i < self->count; i++) {
        const bb_tape_file *file = self->pieces[i].file;
        if (!self->pieces[i].is_written && file->type == BB_TAPE_PRG &&
            file->load_address == bb_le16(prg->data) && file->data.size == prg->size - 2 &&
            memcmp(file->data.data, prg->data + 2, file->data.size) == 0)
            return &self->pieces[i];
    }
    return NULL;
}

static bb_status put_runnable(filling *self, const bb_runnable *runnable, bb_error *error) {
    piece *same = same_piece(self, &runnable->files.first);
    if (same)
        return put_piece(self, same, error);
    const bb_bytes *parts[] = {&runnable->files.first, &runnable->files.second};
    bb_status status = BB_OK;
    for (unsigned i = 0; status == BB_OK && i < BB_COUNT(parts) && parts[i]->size; i++) {
        char suffix[BB_TAPE_NAME_SIZE];
        bb_runnable_suffix(runnable, i + 1, suffix);
        const bb_disk_name name = bb_disk_name_for(bb_runnable_name(runnable), suffix);
        status = bb_new_disk_put(&self->disk, &name, BB_FILE_PRG, bb_bytes_span(parts[i]), error);
    }
    return status;
}

/* Whether the file is part of a program that is on the disk already. */
static bool is_spare(const filling *self, const bb_tape_file *file) {
    for (size_t i = 0; i < self->runnables->count; i++) {
        const bb_runnable *runnable = &self->runnables->items[i];
        if (runnable->kind != BB_RUNNABLE_NONE && file->range.end > runnable->range.first &&
            (file->range.first < runnable->range.end || file->is_level))
            return true;
    }
    return false;
}

static size_t blocks_of(const bb_tape_file *file) {
    return bb_prg_blocks(file->data.size + 2);
}

/* Room is kept for the files that would otherwise be lost. */
static bb_status put_pieces(filling *self, bb_error *error) {
    size_t kept_blocks = 0, kept_entries = 0;
    for (size_t i = 0; i < self->count; i++)
        if (!self->pieces[i].is_written && !is_spare(self, self->pieces[i].file)) {
            kept_blocks += blocks_of(self->pieces[i].file);
            kept_entries++;
        }
    bb_status status = BB_OK;
    for (piece *next = self->pieces; status == BB_OK && next < self->pieces + self->count; next++) {
        if (next->is_written)
            continue;
        if (!is_spare(self, next->file)) {
            kept_blocks -= blocks_of(next->file);
            kept_entries--;
        } else if (kept_blocks + blocks_of(next->file) > self->disk.free_blocks ||
                   kept_entries >= self->disk.free_entries || !next->name.text[0]) {
            self->left_out++;
            continue;
        }
        status = put_piece(self, next, error);
    }
    return status;
}

static bb_status fill(filling *self, bb_error *error) {
    name_pieces(self);
    bb_status status = BB_OK;
    for (size_t i = 0; status == BB_OK && i < self->runnables->count; i++)
        if (self->runnables->items[i].kind != BB_RUNNABLE_NONE)
            status = put_runnable(self, &self->runnables->items[i], error);
    if (status == BB_OK)
        status = put_pieces(self, error);
    return status == BB_OK ? bb_new_disk_finish(&self->disk, error) : status;
}

bb_status bb_tape_to_d64(const bb_runnables *runnables, bb_span title,
                         const bb_dos_options *options, bb_bytes *image, size_t *left_out,
                         bb_error *error) {
    filling self = {.runnables = runnables,
                    .pieces = calloc(runnables->catalog.file_count + 1, sizeof *self.pieces)};
    if (!self.pieces)
        return bb_out_of_memory(error);
    bb_status status = bb_new_disk_open(&self.disk, title, options, error);
    if (status == BB_OK && (status = fill(&self, error)) == BB_OK)
        status = bb_disk_save(&self.disk.disk, image, error);
    bb_new_disk_close(&self.disk);
    free(self.pieces);
    *left_out = self.left_out;
    return status;
}
