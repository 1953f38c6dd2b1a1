/* The PRG that is put in memory. */
#include "cbmrun/cbmrun.h"

#include "common/disk/files.h"
#include "common/formats/formats.h"
#include "common/operator/choice.h"
#include "common/operator/editor.h"

enum { LARGEST_PROGRAM = BB_ADDRESSES + 2 };

/* A PRG has no signature. This is enough to tell it from the pictures and images beside it. */
static bool could_be_program(bb_span file) {
    enum { PAGE = 0x100 };
    bb_p00 p00;
    if (bb_p00_parse(file, NULL, &p00))
        return true;
    bool is_text = true;
    for (size_t i = 0; i < file.size && i < PAGE; i++)
        is_text &= file.data[i] >= ' ' || (file.data[i] >= '\t' && file.data[i] <= '\r');
    return file.size > 2 && bb_le16(file.data) + file.size <= LARGEST_PROGRAM && !is_text;
}

static bb_span prg_of(const bb_input *input) {
    bb_p00 p00;
    return bb_p00_parse(input->bytes, input->name, &p00) ? p00.contents : input->bytes;
}

bb_status open_program(machine_run *run, bb_error *error) {
    static const bb_input_kind programs = {.noun = "program", .recognise = could_be_program};
    const bb_input *input = &run->program;
    if (run->call->operand_count == 0)
        return BB_OK;
    if (bb_input_open(run->call->operands[0], &programs, &run->program, error) != BB_OK)
        return error->status;
    if (bb_tape_recognise(input->bytes))
        return bb_fail(error, BB_UNUSABLE,
                       "%s: is a tape, not a program; use --tape with --type 'load\\n'",
                       input->name);
    if (bb_disk_recognise(input->bytes))
        return bb_fail(
            error, BB_UNUSABLE,
            "%s: is a disk, not a program; use --disk with --type 'load\"*\",8,1\\nrun\\n'",
            input->name);
    return BB_OK;
}

bool types_run(const bb_call *call) {
    return call->operand_count > 0 && !bb_given(call, "start") && !bb_given(call, "no-run");
}

bool runs_c128_program(const machine_run *run) {
    const bb_span prg = types_run(run->call) ? prg_of(&run->program) : (bb_span){0};
    return prg.size > 2 && bb_choose_model(BB_CHOOSE_BY_IMAGE, bb_le16(prg.data),
                                           (bb_span){prg.data + 2, prg.size - 2}) == BB_MODEL_C128;
}

bb_status put_program(machine_run *run, bb_error *error) {
    const bb_span prg = prg_of(&run->program);
    if (bb_session_put_prg(run->session, prg, error) != BB_OK) {
        bb_error_prefix(error, "%s", run->program.name);
        return error->status;
    }
    const bb_editor_layout *editor = bb_editor_layout_of(&run->session->computer);
    const uint16_t basic = bb_le16(bb_session_ram(run->session) + editor->text_start);
    const size_t first = bb_le16(prg.data);
    if ((first > basic || first + prg.size - 2 <= basic) && types_run(run->call) &&
        !bb_given(run->call, "type"))
        bb_warn(run->call, "%s: loads at $%04zX, where RUN will not find it; try --start %zu",
                run->program.name, first, first);
    return BB_OK;
}
