/* A run from start to end: setting up, operating, reporting and putting away. */
#include "cbmrun/cbmrun.h"

#include <inttypes.h>

#include "common/cli/disk_job.h"
#include "common/cli/expansion.h"
#include "common/jobs/boot/sector.h"
#include "common/operator/rom_reads.h"
#include "common/text/petscii.h"

enum { COLUMNS_80 = 1 };

static bb_status check_combination(const bb_call *call, bb_error *error) {
    static const struct {
        const char *option;
        const char *needs[2];
    } rules[] = {{"write", {"disk", "tape"}},
                 {"baud", {"rs232"}},
                 {"frame", {"rs232"}},
                 {"strobe", {"printer"}}};
    for (size_t i = 0; i < BB_COUNT(rules); i++) {
        const char *const *needs = rules[i].needs;
        if (bb_given(call, rules[i].option) && !bb_given(call, needs[0]) &&
            !(needs[1] && bb_given(call, needs[1])))
            return bb_fail(error, BB_UNUSABLE, "--%s needs --%s%s%s", rules[i].option, needs[0],
                           needs[1] ? " or --" : "", needs[1] ? needs[1] : "");
    }
    if (bb_given(call, "rs232") && bb_given(call, "printer"))
        return bb_fail(error, BB_UNUSABLE, "the user port takes --rs232 or --printer, not both");
    return check_reports(call, error);
}

static bb_status gather_keys(const bb_call *call, bb_bytes *keys, bb_error *error) {
    if (bb_given(call, "start"))
        bb_bytes_printf(keys, "SYS%" PRIu64 "\r", bb_number(call, "start", 0));
    else if (types_run(call))
        bb_bytes_printf(keys, "RUN\r");
    for (const bb_argument *text = NULL; (text = bb_next_argument(call, "type", text)) != NULL;)
        if (bb_petscii_from_text(text->text, keys, error) != BB_OK)
            return error->status;
    return keys->failed ? bb_out_of_memory(error) : BB_OK;
}

static bool has_boot_disk(const machine_run *run) {
    bb_boot_sector sector;
    bb_error none;
    return run->disk.floppy && bb_boot_read(&run->disk.image, &sector, &none) == BB_OK;
}

/* Many C64 disks have a boot sector too, so what is typed at one is taken to be for a C64. */
static bool is_for_c128(const machine_run *run) {
    const bool is_left_alone = run->call->operand_count == 0 && !bb_given(run->call, "type");
    return !run->options.cartridge.banks &&
           (runs_c128_program(run) || (is_left_alone && has_boot_disk(run)));
}

static bb_status choose_computer(machine_run *run, bb_error *error) {
    const bb_call *call = run->call;
    bb_computer_options *options = &run->options;
    *options = (bb_computer_options){.cia = bb_choice(call, "cia", BB_CIA_OLD),
                                     .columns_80 = bb_choice(call, "columns", 0) == COLUMNS_80,
                                     .ntsc = bb_given(call, "ntsc"),
                                     .exact = bb_given(call, "exact"),
                                     .trace_roms = bb_given(call, "trace")};
    if (bb_call_plug_in(call, options, error) != BB_OK)
        return error->status;
    const bool needs_c128 = options->cartridge.type == BB_CARTRIDGE_C128;
    options->model =
        bb_choice(call, "machine", needs_c128 || is_for_c128(run) ? BB_MODEL_C128 : BB_MODEL_C64);
    if (needs_c128 && options->model != BB_MODEL_C128)
        return bb_fail(error, BB_UNUSABLE, "this cartridge needs --machine c128");
    if (options->columns_80 && options->model != BB_MODEL_C128)
        return bb_fail(error, BB_UNUSABLE, "--columns 80 needs --machine c128");
    return BB_OK;
}

static bb_status boot(machine_run *run, bb_error *error) {
    enum { BOOT_SECONDS = 20 };
    const bb_call *call = run->call;
    bb_computer_options *options = &run->options;
    if (open_program(run, error) != BB_OK || open_disk(run, error) != BB_OK ||
        choose_computer(run, error) != BB_OK ||
        bb_call_drive_type(call, run->disk.floppy ? &run->disk.image : NULL, &options->drive_type,
                           error) != BB_OK)
        return error->status;
    options->has_drive = wants_drive(call);
    options->floppy = run->disk.floppy;
    run->machines = BB_ROMS_C64 | (options->model == BB_MODEL_C128 ? BB_ROMS_C128 : 0U) |
                    (options->has_drive ? bb_drive_roms(options->drive_type) : 0U);
    if (bb_call_roms(call, run->machines, &run->roms, error) != BB_OK)
        return error->status;
    options->roms = run->roms->rom;
    if (bb_session_new(options, &run->session, error) != BB_OK || open_deck(run, error) != BB_OK ||
        open_port(run, error) != BB_OK)
        return error->status;
    /* Such a machine may never show a prompt, so its run counts from power-on. */
    const bool has_rom = options->cartridge.banks || options->roms[BB_ROM_C128_FUNCTION].bytes;
    run->is_booting = (options->model == BB_MODEL_C128 && has_boot_disk(run)) || has_rom;
    if (run->is_booting)
        return call->operand_count > 0
                   ? bb_session_wait_for_prompt(run->session, DEFAULT_SECONDS, error)
                   : BB_OK;
    if (bb_session_wait_for_prompt(run->session, BOOT_SECONDS, error) == BB_OK)
        return BB_OK;
    bb_error_prefix(error, "the firmware does not start");
    return error->status = BB_UNUSABLE;
}

/* After such a read, a failure may be the firmware's and not the program's. */
static bb_status mind_rom_reads(const machine_run *run, bb_status status, bb_error *error) {
    bb_error read;
    if (bb_check_rom_reads(run->session, &read) == BB_OK)
        return status;
    bb_warn(run->call, "%s", read.message);
    if (status != BB_DAMAGED || run->ending == ENDED_BY_DEBUGCART)
        return status;
    return error->status = BB_UNUSABLE;
}

bb_status run_machine(const bb_call *call, bb_error *error) {
    machine_run run = {.call = call};
    bb_bytes keys = {0};
    bb_status status = check_combination(call, error);
    if (status == BB_OK)
        status = gather_keys(call, &keys, error);
    if (status == BB_OK)
        status = boot(&run, error);
    if (status == BB_OK && call->operand_count > 0)
        status = put_program(&run, error);
    if (status == BB_OK) {
        run.keys = bb_bytes_span(&keys);
        status = mind_rom_reads(&run, operate(&run, error), error);
        if (report_run(&run, error) != BB_OK)
            status = error->status;
    }
    status = close_disk(&run, close_deck(&run, close_port(&run, status, error), error), error);
    if (bb_given(call, "json"))
        report_json(&run, status, error);
    bb_session_free(run.session);
    bb_input_close(&run.program);
    bb_pull_out(&run.options);
    bb_bytes_free(&keys);
    return status;
}
