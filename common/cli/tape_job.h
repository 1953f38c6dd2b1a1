/* What the verbs that make tapes share. */
#ifndef BB_CLI_TAPE_JOB_H
#define BB_CLI_TAPE_JOB_H

#include "common/cli/cli.h"
#include "common/formats/tape/audio.h"
#include "common/jobs/extract/tape_contents.h"
#include "common/tape/catalog.h"
#include "emu/machines/computer.h"

#define BB_TAPE_OUTPUT_OPTION                                                                      \
    {                                                                                              \
        .name = "output", .letter = 'o', .required = true, .type = BB_FILE, .value = "FILE",       \
        .help = "The image to write; - is standard output"                                         \
    }

/* Fails unless the file that -o names could be written. */
bb_status bb_call_check_output(const bb_call *call, bb_error *error);

/* The same, for a verb that writes pulses: the name must not be that of a T64 or a disk. */
bb_status bb_call_check_pulse_output(const bb_call *call, bb_error *error);

/* Prints the lines on standard error, and frees them. */
void bb_call_print_trace(bb_bytes *lines);

/* What --channel and --polarity say. */
bb_audio_hints bb_call_audio_hints(const bb_call *call);

/* The firmware options, for a job that runs tapes. `call` must outlive the result. */
bb_tape_contents_options bb_call_contents_options(const bb_call **call);

/* A C64 as the firmware options ask. */
bb_status bb_call_c64(const bb_call *call, bb_computer_options *options, bb_error *error);

/* The file's name without its folder and ending, as far as unshifted PETSCII can spell it. Returns
 * its size. */
size_t bb_tape_name_for_path(const char *path, uint8_t *name, size_t capacity);

/* Reads all operands as files for a tape. A P00 or T64 brings its own names and types; any other
 * file is named after its path, and is a program unless that ends in .seq or `type` is given.
 * --name, if given, goes to the first. The caller frees `files` in any case. */
bb_status bb_call_tape_files(const bb_call *call, const bb_tape_file_type *type,
                             bb_tape_catalog *files, bb_error *error);

/* Adds the files at one path in the same way. */
bb_status bb_read_tape_files(const char *path, const bb_tape_file_type *type,
                             bb_tape_catalog *files, bb_error *error);

#endif
