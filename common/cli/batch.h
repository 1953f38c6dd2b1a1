/* Running one function on many inputs in parallel, with the output in input order. */
#ifndef BB_CLI_BATCH_H
#define BB_CLI_BATCH_H

#include "common/base/json.h"
#include "common/cli/cli.h"
#include "common/os/folder.h"

/* One input's turn. Its function runs on any thread, so it prints only through the job.
 *
 * If it fails, its message (unless empty) is printed after the input's name. With --json the job
 * is one object: "input", the keys that the function adds, then "firmware" (if it asked for ROMs),
 * "warnings" (if any), "status" (0, 1 or 2) and "error" (if there is a message). */
struct bb_job {
    const bb_call *call;
    const bb_input *input;
    void *context;
    size_t index;
    bool is_one_of_many;
    bool is_unknown; /* the function may set this: its failure is then counted apart */
    bb_bytes out;    /* for standard output; dropped with --json */
    bb_json json;    /* inside the open object; does nothing without --json */
};

typedef struct {
    const bb_input_kind *kind;
    bb_status (*each)(bb_job *job, bb_error *error);
    /* Optional. Runs instead of `each` for an input that could not be read. */
    void (*unreadable)(bb_job *job, const bb_error *failure);
    void *context;
    size_t operand_count; /* how many of the first operands are inputs; 0: all */
    bool single;          /* it is an error if they hold more than one input */
    bool first_only;      /* the first input is the one job, which sees to the others itself */
    bool gives_totals;    /* even where no progress was shown */
} bb_batch;

/* Runs the batch on the operands and --files-from. Returns the worst status. Inputs' failures
 * have been printed by then, and leave the message empty. */
bb_status bb_batch_run(const bb_call *call, const bb_batch *batch, bb_error *error);

#define bb_job_printf(job, ...) bb_bytes_printf(&(job)->out, __VA_ARGS__)
/* In a batch of several, prints the input's name on a line of its own. */
void bb_job_heading(bb_job *job);
/* A message on standard error, after the input's name. */
void bb_job_warn(bb_job *job, const char *format, ...) BB_PRINTF(2);
/* These pass each line on as such a message. The second frees them. */
void bb_job_warn_lines(bb_job *job, bb_span lines);
void bb_job_trace(bb_job *job, bb_bytes *lines);

/* Those so far, each ended by a NUL. */
bb_span bb_job_warnings(bb_job *job);

/* Ends a JSON object with the keys that all have, for a verb that makes one report of many jobs.
 * `firmware` may be NULL. */
void bb_json_close_report(bb_json *json, const char *firmware, bb_span warnings,
                          const bb_error *outcome);

/* As bb_call_roms(), and names the firmware in the JSON. */
bb_status bb_job_roms(bb_job *job, unsigned machines, const bb_rom_set **roms, bb_error *error);
bb_rom_getter bb_get_job_roms; /* the same, with the job as its context */
void bb_job_name_firmware(bb_job *job, const char *name);

/* Returns when all earlier jobs are over and printed. From then on this job may change the shared
 * context and write to standard output itself. Do the slow work first. */
void bb_job_take_turn(bb_job *job);

/* Takes its turn, then saves a file as bb_folder_save() does: in --directory (default "."), and in
 * a batch of several in a folder there that is named after the input. */
bb_status bb_job_save(bb_job *job, const char *stem, const char *extension, bb_span bytes,
                      char path[BB_PATH_SIZE], bb_error *error);

/* Takes its turn, then writes the file that an option such as --png names, minding --force. In a
 * batch of several, `path` is a folder, and the file is named after the input, with ".png". */
bb_status bb_job_write(bb_job *job, const char *path, const char *extension, bb_span bytes,
                       bb_error *error);

#endif
