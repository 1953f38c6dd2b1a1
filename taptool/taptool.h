/* The verbs of taptool, and what they share. */
#ifndef TAPTOOL_H
#define TAPTOOL_H

#include "common/cli/batch.h"
#include "common/cli/tape_job.h"
#include "common/formats/tape/save.h"
#include "common/jobs/convert/tape_to_prg.h"
#include "common/text/petscii.h"

extern const bb_verb list_verb, extract_verb, info_verb, create_verb, convert_verb, clean_verb,
    merge_verb, split_verb, join_verb;

/* A job's input, and what has been found on it. */
typedef struct {
    bb_tape tape;
    bb_tape_catalog catalog;
    bb_tape_counter counter;
} tape_reading;

/* Does `use` with the job's tape and all its contents, running its loaders if need be. */
typedef bb_status reading_user(bb_job *job, tape_reading *reading, bb_error *error);
bb_status with_contents(bb_job *job, reading_user *use, bb_error *error);
/* The same with only what the host decodes. */
bb_status with_host_contents(bb_job *job, reading_user *use, bb_error *error);
bb_tape_contents_options contents_options(bb_job *job);

/* Runs `each` on the one tape that the first operand holds. */
bb_status run_on_one_tape(const bb_call *call, bb_status (*each)(bb_job *, bb_error *),
                          bb_error *error);

typedef struct {
    char text[BB_NAME_TEXT_SIZE(BB_TAPE_NAME_SIZE)];
} file_name_text;
file_name_text name_of(const bb_tape_file *file);
bb_tape_time time_of(tape_reading *reading, size_t pulse);

/* Warn of the container's oddities; of a file that is not sound; of data that nothing has read. */
void warn_of_notes(bb_job *job, const bb_tape *tape);
void warn_of_file(bb_job *job, tape_reading *reading, const bb_tape_file *file,
                  const char *outcome);
void warn_of_unread(bb_job *job, tape_reading *reading);
/* BB_DAMAGED if any file is, or the tape as a whole. */
bb_status judge(const tape_reading *reading, bb_error *error);

/* Ways to write files to the output: through the KERNAL, or as a T64. */
bb_status record_files(const bb_call *call, const bb_tape_catalog *files,
                       const bb_tape_target *target, bb_error *error);
bb_status save_t64(const bb_call *call, const bb_tape_catalog *files, bb_span title,
                   bb_error *error);

/* Programs that run. `use` gets them, and the reading then has the tape's whole contents. */
typedef bb_status runnables_user(bb_job *job, tape_reading *reading, const bb_runnables *runnables,
                                 bb_error *error);
bb_status with_pulses(bb_job *job, reading_user *use, bb_error *error);
bb_status with_runnables(bb_job *job, tape_reading *reading, bb_runnable_options options,
                         runnables_user *use, bb_error *error);
reading_user save_prg, save_prgs;                /* one to the output; each to the folder */
const char *program_wanted(const bb_call *call); /* or NULL */
void describe_disk(bb_job *job, const bb_runnable *first);
void warn_of_levels(bb_job *job, const bb_runnable *runnable);
#define PROGRAM_OPTION                                                                             \
    {                                                                                              \
        .name = "program", .type = BB_TEXT, .value = "NAME",                                       \
        .help = "Which program of a compilation: its name, or @2 for the second"                   \
    }

/* These add keys to the open JSON object. */
void json_tape(bb_job *job, const bb_tape *tape);
void json_file(bb_job *job, tape_reading *reading, const bb_tape_file *file);
void json_range(bb_job *job, tape_reading *reading, bb_pulse_range range);
void json_coverage(bb_job *job, tape_reading *reading);

#endif
