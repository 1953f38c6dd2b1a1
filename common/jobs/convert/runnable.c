#include "common/jobs/convert/runnable.h"

#include <stdlib.h>
#include <string.h>

#include "common/jobs/convert/new_disk.h"
#include "common/jobs/convert/plain.h"
#include "common/jobs/convert/proof.h"

enum { MOST_UNPACK_SECONDS = 6, HASTE_STEP = 3, MOST_HASTE = 12 };

/* From each moment to the next. A program that has unpacked itself may pack better, or have wiped
 * what its loader left; one that has settled down no longer depends on how it was started. */
static const double SECONDS_BETWEEN_MOMENTS[] = {0.3, 1.7, 3, 5};

typedef struct {
    const bb_program *program;
    const bb_dos_options *dos;
    bb_runnable *runnable;
    bb_moment first, later;
} attempts;

/* An attempt that fails leaves its reason, unless an earlier one has. */
static bb_status note(attempts *self, bb_status status, const bb_error *error) {
    bb_runnable *runnable = self->runnable;
    if (status == BB_DAMAGED && runnable->failure.status == BB_OK)
        runnable->failure = *error;
    if (status != BB_OK)
        bb_prg_pair_free(&runnable->files);
    return status == BB_DAMAGED ? BB_OK : status;
}

static bb_status try_as_it_is(attempts *self, bb_plain_program *plain, bb_error *error) {
    const bb_proof proof = {&self->first, self->program->booted, bb_bytes_span(&plain->prg), false};
    double seconds;
    const bb_status status = plain->prg.size ? bb_prove_prg(&proof, &seconds, error) : BB_DAMAGED;
    if (status == BB_OK) {
        self->runnable->kind = BB_RUNNABLE_AS_IT_IS;
        self->runnable->files.first = plain->prg;
        plain->prg = (bb_bytes){0};
    }
    return status == BB_DAMAGED ? BB_OK : status;
}

static bb_status prove_with_disk(const attempts *self, bb_proof proof, const bb_disk *disk,
                                 bb_error *error) {
    bb_computer_options options = *bb_session_options(self->program->booted);
    bb_rom roms[BB_ROM_ROLE_COUNT];
    memcpy(roms, options.roms, sizeof roms);
    roms[BB_ROM_1541_DOS] = *self->dos->rom;
    options.roms = roms;
    options.has_drive = true;
    if (!(options.floppy = bb_disk_floppy(disk, error)))
        return error->status;
    bb_session *fresh = NULL;
    double seconds;
    bb_status status = bb_session_boot(&options, &fresh, error);
    proof.fresh = fresh;
    if (status == BB_OK)
        status = bb_prove_prg(&proof, &seconds, error);
    bb_session_free(fresh);
    free(options.floppy);
    return status;
}

static bb_status prove_two_files(const attempts *self, bb_proof proof, bb_span second_name,
                                 bb_error *error) {
    const bb_disk_name name = bb_disk_name_for(second_name, "");
    bb_new_disk disk;
    bb_status status = bb_new_disk_open(&disk, second_name, self->dos, error);
    if (status == BB_OK)
        status = bb_new_disk_put(&disk, &name, BB_FILE_PRG,
                                 bb_bytes_span(&self->runnable->files.second), error);
    if (status == BB_OK && (status = bb_new_disk_finish(&disk, error)) == BB_OK)
        status = prove_with_disk(self, proof, &disk.disk, error);
    bb_new_disk_close(&disk);
    return status;
}

static bb_status pack_and_prove(attempts *self, const bb_moment *moment, bb_resume_options options,
                                bb_error *error) {
    bb_runnable *runnable = self->runnable;
    bb_prg_pair_free(&runnable->files);
    runnable->unpack_seconds = 0;
    const bb_status status =
        bb_make_resuming_prg(moment, self->program->booted, options, &runnable->files, error);
    if (status != BB_OK)
        return status;
    const bb_proof proof = {moment, self->program->booted, bb_bytes_span(&runnable->files.first),
                            true};
    return runnable->files.second.size ? prove_two_files(self, proof, options.second_name, error)
                                       : bb_prove_prg(&proof, &runnable->unpack_seconds, error);
}

static bb_status try_moment(attempts *self, const bb_moment *moment, bb_span second_name,
                            bb_error *error) {
    bb_runnable *runnable = self->runnable;
    bb_resume_options options = {.second_name = second_name};
    bb_status status = pack_and_prove(self, moment, options, error);
    while (status == BB_OK && runnable->unpack_seconds >= MOST_UNPACK_SECONDS &&
           (options.haste += HASTE_STEP) <= MOST_HASTE)
        status = pack_and_prove(self, moment, options, error);
    if (status == BB_OK) {
        runnable->kind = BB_RUNNABLE_PACKED;
        runnable->resumes_at = bb_session_pc(&moment->session);
    }
    return note(self, status, error);
}

static bb_status try_moments(attempts *self, bb_span second_name, bb_error *error) {
    bb_status status = try_moment(self, &self->first, second_name, error);
    self->later = self->first;
    for (size_t i = 0; i < BB_COUNT(SECONDS_BETWEEN_MOMENTS); i++)
        if (status == BB_OK && self->runnable->kind == BB_RUNNABLE_NONE &&
            bb_later_moment(&self->later, SECONDS_BETWEEN_MOMENTS[i]))
            status = try_moment(self, &self->later, second_name, error);
    return status;
}

/* A file that runs by itself for the length of the proof may yet need the tape's other files later.
 * If there are any, the whole machine is the safer choice. */
static bb_status try_all(attempts *self, bb_span second_name, bb_error *error) {
    const bb_runnable_kind *kind = &self->runnable->kind;
    bb_plain_program plain;
    bb_status status = bb_find_plain_program(self->program, &self->first, &plain, error);
    if (status != BB_OK)
        return status;
    if (plain.is_alone)
        status = try_as_it_is(self, &plain, error);
    if (status == BB_OK && *kind == BB_RUNNABLE_NONE)
        status = try_moments(self, (bb_span){0}, error);
    if (status == BB_OK && *kind == BB_RUNNABLE_NONE && self->dos)
        status = try_moments(self, second_name, error);
    if (status == BB_OK && *kind == BB_RUNNABLE_NONE && !plain.is_alone)
        status = try_as_it_is(self, &plain, error);
    bb_bytes_free(&plain.prg);
    return status;
}

bb_status bb_make_runnable(const bb_program *program, const bb_dos_options *dos,
                           bb_span second_name, bb_runnable *runnable, bb_error *error) {
    const bb_load *load = &program->reading->load;
    runnable->asks_for_tape = program->levels.end > program->levels.first;
    if (!bb_load_succeeded(load)) {
        bb_error_set(&runnable->failure,
                     load->outcome == BB_LOAD_NEEDS_ROMS ? BB_UNUSABLE : BB_DAMAGED,
                     "it does not load: %s", load->cause);
        return BB_OK;
    }
    if (bb_session_model(program->booted) != BB_MODEL_C64) {
        bb_error_set(&runnable->failure, BB_DAMAGED, "it is a program for the C128");
        return BB_OK;
    }
    attempts *self = malloc(sizeof *self);
    if (!self)
        return bb_out_of_memory(error);
    self->program = program;
    self->dos = dos;
    self->runnable = runnable;
    bb_status status = bb_first_moment(program, &self->first, error);
    status = status == BB_OK ? try_all(self, second_name, error) : note(self, status, error);
    if (runnable->kind != BB_RUNNABLE_NONE)
        runnable->failure = (bb_error){0};
    free(self);
    return status;
}
