#include "common/jobs/extract/tape_contents.h"

#include "common/jobs/extract/content_id.h"
#include "common/jobs/extract/judge.h"
#include "common/jobs/load/signs.h"
#include "common/jobs/load/tape_run.h"

/* Where the last thing begins that a loader might make more of than the host has; 0 if nothing. */
static size_t end_of_loader_data(const bb_tape_catalog *catalog) {
    size_t end = 0;
    for (size_t i = 0; i < catalog->gap_count; i++)
        if (catalog->gaps[i].kind == BB_GAP_UNREAD)
            end = catalog->gaps[i].range.first;
    for (size_t i = 0; i < catalog->file_count; i++) {
        const bb_tape_file *file = &catalog->files[i];
        if (file->condition == BB_TAPE_DAMAGED && !bb_tape_file_is_loadable(file) &&
            file->type == BB_TAPE_PRG && file->range.first > end)
            end = file->range.first;
    }
    return end;
}

static bool has_program_before(const bb_tape_catalog *catalog, size_t pulse) {
    for (size_t i = 0; i < catalog->file_count; i++)
        if (bb_tape_file_is_loadable(&catalog->files[i]) && catalog->files[i].range.first < pulse)
            return true;
    return false;
}

typedef struct {
    const bb_tape_contents_options *options;
    bb_tape_judgement *judgement;
} visitor;

static bb_status visit_program(void *context, const bb_program *program, bb_error *error) {
    const visitor *self = context;
    const bb_status status = bb_judge_program(program, self->judgement, error);
    if (status != BB_OK || !self->options->visit)
        return status;
    return self->options->visit(self->options->visit_context, program, error);
}

static bb_status run_loaders(const bb_tape *tape, const bb_tape_contents_options *options,
                             size_t end, bb_tape_catalog *catalog, bb_error *error) {
    unsigned machines = BB_ROMS_C64;
    for (size_t i = 0; i < catalog->file_count; i++)
        if (bb_tape_file_is_loadable(&catalog->files[i]) && catalog->files[i].range.first < end)
            machines |= bb_model_roms(bb_model_for_file(options->machine, &catalog->files[i]));
    const bb_rom_set *found = NULL;
    const bb_status status =
        options->roms ? BB_OK : options->get_roms(options->context, machines, &found, error);
    if (status != BB_OK)
        return status;
    bb_computer_options computer =
        options->fittings ? *options->fittings : (bb_computer_options){0};
    computer.roms = found ? found->rom : options->roms;
    computer.ntsc = options->ntsc;
    computer.exact = options->exact;
    const bb_tape_run run = {.computer = computer,
                             .machine = options->machine,
                             .trace = options->trace,
                             .loading_screen = options->loading_screen,
                             .end_pulse = end,
                             .loads_bare_saves = options->loads_bare_saves,
                             .visit = visit_program,
                             .context = &(visitor){options, &catalog->judgement}};
    return bb_run_tape(tape, &run, catalog, error);
}

bb_status bb_tape_contents(bb_tape *tape, const bb_tape_contents_options *options,
                           bb_tape_catalog *catalog, bb_error *error) {
    bb_status status = bb_tape_scan(tape, catalog, error);
    if (status != BB_OK)
        return status;
    const size_t end = options->run ? tape->count : end_of_loader_data(catalog);
    if (!tape->stored && !catalog->c16_timing &&
        (options->loads_bare_saves || has_program_before(catalog, end)))
        status = run_loaders(tape, options, end, catalog, error);
    if (status == BB_OK) {
        bb_judge_tape(tape, catalog);
        status = bb_tape_content_id(catalog, &catalog->judgement.content_id, error);
    }
    if (status != BB_OK)
        bb_tape_catalog_free(catalog);
    return status;
}

static bb_status status_of(const bb_tape_fault *fault) {
    return fault->cause == BB_CAUSE_NEEDS_ROMS ? BB_UNUSABLE : BB_DAMAGED;
}

bb_status bb_tape_contents_check(const bb_tape *tape, const bb_tape_catalog *catalog,
                                 bb_error *error) {
    const bb_tape_fault *fault = &catalog->judgement.files;
    if (catalog->file_count == 0)
        return bb_fail(error, BB_DAMAGED, "no file was found: %s", bb_why_no_file(tape, catalog));
    if (fault->level != BB_FAULT_NONE)
        return bb_fail(error, status_of(fault), "%s%s", fault->reason,
                       tape->cut_short ? "; the image is truncated, so get a whole copy" : "");
    size_t damaged = 0;
    for (size_t i = 0; i < catalog->file_count; i++)
        damaged += catalog->files[i].condition == BB_TAPE_DAMAGED;
    if (damaged == 0)
        return BB_OK;
    return bb_fail(error, BB_DAMAGED, "%zu of %zu files damaged; %s", damaged, catalog->file_count,
                   tape->cut_short ? "the image may be truncated, so get a whole copy"
                                   : "another dump of the tape may do better");
}

/* A tape of data files, or one for another computer, is none the worse for not starting. */
bb_status bb_tape_loads_check(const bb_tape *tape, const bb_tape_catalog *catalog,
                              bb_error *error) {
    const bb_tape_fault *fault = &catalog->judgement.played;
    const bb_status status = bb_tape_contents_check(tape, catalog, error);
    if (status != BB_OK || fault->level != BB_FAULT_CERTAIN)
        return status;
    return bb_fail(error, BB_DAMAGED, "it %s load: %s",
                   fault->cause == BB_CAUSE_DROPOUT ? "may not" : "does not", fault->reason);
}
