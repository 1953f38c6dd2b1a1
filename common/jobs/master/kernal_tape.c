#include "common/jobs/master/kernal_tape.h"

#include "common/formats/program.h"
#include "common/operator/tape_recorder.h"
#include "common/tape/basic_links.h"
#include "common/tape/kernal.h"

bb_status bb_tape_file_fill(bb_tape_file *file, bb_span prg, bb_error *error) {
    if (bb_check_is_program(prg, error) != BB_OK)
        return error->status;
    if (prg.size <= 2)
        return bb_fail(error, BB_UNUSABLE, "not a program: it has %s",
                       prg.size == 2 ? "a load address and nothing more" : "no load address");
    file->load_address = bb_le16(prg.data);
    if (file->load_address + prg.size - 2 > BB_ADDRESSES || prg.size - 2 == BB_ADDRESSES)
        return bb_fail(error, BB_UNUSABLE,
                       "%zu bytes from $%04X do not fit in memory; is it a PRG, with its load "
                       "address in front?",
                       prg.size - 2, file->load_address);
    bb_bytes_append(&file->data, prg.data + 2, prg.size - 2);
    file->relocatable = bb_is_basic_at(bb_bytes_span(&file->data), file->load_address);
    return BB_OK;
}

static bb_status read_back(const bb_tape *tape, size_t file_count, bb_error *error) {
    bb_tape_catalog found;
    if (bb_tape_scan(tape, &found, error) != BB_OK)
        return error->status;
    size_t sound = 0;
    for (size_t i = 0; i < found.file_count; i++)
        sound += found.files[i].condition == BB_TAPE_SOUND;
    bb_tape_catalog_free(&found);
    return sound == file_count
               ? BB_OK
               : bb_fail(error, BB_DAMAGED, "only %zu of %zu files can be read back", sound,
                         file_count);
}

bb_status bb_make_kernal_tape(const bb_computer_options *options, bb_tape_machine machine,
                              const bb_tape_catalog *files, bb_tape *tape, bb_bytes *trace,
                              bb_error *error) {
    if (machine == BB_TAPE_C64)
        return bb_tape_record_files(options, files->files, files->file_count, tape, trace, error);
    tape->machine = machine;
    tape->video = options->ntsc ? BB_TAPE_NTSC : BB_TAPE_PAL;
    /* Time for the motor to start. */
    bb_tape_push(tape, bb_tape_clock_hz(tape) / 2);
    for (size_t i = 0; i < files->file_count; i++)
        bb_kernal_put_file(tape, &files->files[i]);
    return tape->failed ? bb_out_of_memory(error) : read_back(tape, files->file_count, error);
}
