/* The answer to "does this load?", for a tape or a disk. */
#ifndef BB_JOBS_VERIFY_VERDICT_H
#define BB_JOBS_VERIFY_VERDICT_H

#include "common/formats/tape/audio.h"
#include "common/jobs/verify/margins.h"
#include "common/operator/choice.h"
#include "common/operator/session.h"
#include "common/roms/roms.h"
#include "common/text/cause.h"

/* A larger value is worse. */
typedef enum { BB_VERDICT_OK, BB_VERDICT_UNKNOWN, BB_VERDICT_FAILED } bb_verdict;

typedef struct {
    bb_computer_options computer;
    bb_rom_getter *get_roms; /* asked unless `computer` has its ROMs */
    void *context;
    bb_machine_choice machine;
    bool has_drive_type;  /* that of `computer` is wanted; otherwise the disk decides */
    bb_span expected;     /* optional: a PRG that has to be loaded */
    bb_audio_hints audio; /* for a recording */
    bool margins;
    bool pictures;
    bb_bytes *trace; /* optional */
} bb_verify_options;

/* Starts as {0}: ok, with no reason yet. */
typedef struct {
    bb_verdict verdict;
    bb_cause cause;
    char reason[512];
    char notes[512];            /* what a person would mention even so, each with a newline */
    bool is_marginal;           /* it failed at first, and loaded at another attempt */
    const char *machine;        /* as bb_model_name; NULL if none ran */
    size_t disks, disks_loaded; /* of a set; else 0 */
    bool has_time;              /* of the fault, on a tape */
    double seconds;
    bool has_start; /* of the first program that has one */
    uint16_t start;
    bool checked;         /* a checksum was seen to cover all that was loaded */
    bb_digest content_id; /* the same for two dumps of the same software; "" if there is none */
    bb_digest loader_id;  /* the same for tapes that share a turbo loader; "" if there is none */
    const char *firmware; /* as bb_roms_firmware_name; NULL if none was asked for */
    bb_bytes warnings;    /* lines about the image's file */
    bb_margins margins;
    bb_bytes last_screen, loading_screen, plot; /* PNG files; any may be empty */
} bb_verification;

/* Gives a verdict, unless one that is as bad has been given. Returns whether it counts. */
bool bb_verification_judge(bb_verification *result, bb_verdict verdict, bb_cause cause,
                           const char *format, ...) BB_PRINTF(4);
void bb_verification_withdraw(bb_verification *result); /* so that a better one can be given */
void bb_verification_note(bb_verification *result, const char *format, ...) BB_PRINTF(2);
void bb_verification_marginal(bb_verification *result);
void bb_verification_free(bb_verification *result);

/* Calls options->get_roms, and names the firmware in the result. */
bb_status bb_verify_roms(const bb_verify_options *options, unsigned machines,
                         const bb_rom_set **roms, bb_verification *result, bb_error *error);

const char *bb_verdict_name(bb_verdict verdict); /* "ok", "unknown", "failed" */

#endif
