/* All that can be got from a tape: what the host decodes, and what the tape's own loaders load. */
#ifndef BB_JOBS_EXTRACT_TAPE_CONTENTS_H
#define BB_JOBS_EXTRACT_TAPE_CONTENTS_H

#include "common/jobs/load/replay.h"
#include "common/operator/choice.h"
#include "common/roms/roms.h"

typedef struct {
    bb_rom_getter *get_roms;
    void *context;
    const bb_rom *roms; /* by role, for a caller that has them; `get_roms` is then not called */
    bb_machine_choice machine;
    const bb_computer_options *fittings; /* optional: gives the cartridge, REU and held keys */
    bool ntsc;
    bool exact;
    bool run;              /* take even KERNAL files through the machine */
    bool loads_bare_saves; /* and Turbo Tape files that have no loader, with ours */
    bb_bytes *trace;       /* optional: gets lines that tell what the machine did */

    /* Optional: is shown each program that has been loaded, after its part of the judgement. */
    bb_status (*visit)(void *context, const bb_program *program, bb_error *error);
    void *visit_context;
    bb_session *loading_screen; /* optional; see bb_load_setting */
} bb_tape_contents_options;

/* Damage goes into the files and the catalog's judgement, and does not make this fail. On failure
 * there is nothing to free. */
bb_status bb_tape_contents(bb_tape *tape, const bb_tape_contents_options *options,
                           bb_tape_catalog *catalog, bb_error *error);

/* The judgement as a status: BB_OK if the tape has been read, and each file is whole and right. */
bb_status bb_tape_contents_check(const bb_tape *tape, const bb_tape_catalog *catalog,
                                 bb_error *error);

/* The same, and the tape must also load as it is, without mending. */
bb_status bb_tape_loads_check(const bb_tape *tape, const bb_tape_catalog *catalog, bb_error *error);

#endif
