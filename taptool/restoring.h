/* What clean, merge and join share. */
#ifndef TAPTOOL_RESTORING_H
#define TAPTOOL_RESTORING_H

#include "common/jobs/restore/restore.h"
#include "taptool/taptool.h"

#define GUESS_OPTION                                                                               \
    {                                                                                              \
        .name = "guess",                                                                           \
        .help = "Where nothing decides, write the likeliest pulses; the status stays 1"            \
    }

/* For a verb that makes one tape of many: it has no job of its own. */
bb_status each_tape_in_turn(const bb_call *call, reading_user *use, void *context, bb_error *error);
void *context_of_turn(const bb_job *job);
/* Fails unless the tape can be written where -o says, beside a report if --json asks for one. */
bb_status check_tape_output(const bb_call *call, bb_error *error);
bb_status save_tape(const bb_call *call, const bb_tape *tape, bb_error *error);

/* "1:02.3 to 1:04.0, counter 022" */
typedef struct {
    char text[96];
} place_text;
place_text place_of(double from_seconds, double to_seconds);

/* Lines on what was done, and what is left. */
void print_restoration(const bb_restoration *result, bb_bytes *lines);
/* These add keys to the open object. */
void json_restoration(const bb_restoration *result, bb_json *json);
void json_place(bb_json *json, double from_seconds, double to_seconds);

#endif
