/* Running a job that changes a disk image. The job works in memory, and the file is replaced only
 * if all has gone well. */
#ifndef BB_CLI_DISK_CHANGE_H
#define BB_CLI_DISK_CHANGE_H

#include "common/cli/batch.h"
#include "common/jobs/edit/change.h"
#include "common/jobs/edit/settings.h"

/* The command as the caller of a disk job. It must stay where it is. */
typedef struct {
    bb_caller caller;
    const bb_call *call;
    bb_job *job;          /* of a batch, which then gets the warnings; or NULL */
    const char *subject;  /* otherwise they begin with this */
    const char *firmware; /* of the last machines that ran, or NULL */
    bb_bytes warnings;    /* each ends in a NUL */
} bb_command_caller;

void bb_command_caller_init(bb_command_caller *self, const bb_call *call, bb_job *job,
                            const char *subject);
/* Unless there is a job: ends the object with "firmware", "warnings", "status" and "error". Frees
 * the warnings. */
void bb_command_caller_end(bb_command_caller *self, bb_json *json, bb_status status,
                           const bb_error *error);
/* The verb's own options that were given. */
bb_settings bb_call_settings(const bb_call *call);

typedef struct {
    const bb_call *call;
    bb_change change; /* with --direct and --force, where the verb has them */
    bool is_new;
    bb_json json; /* inside the open object */
    bb_bytes out; /* for standard output; dropped with --json */
    void *context;
} bb_image_change;

enum {
    BB_MAY_CREATE = 1,
    BB_MAY_ONLY_READ = 2 /* an image that cannot be replaced will do, as long as nothing changes */
};

/* Locks and opens the image at `path`, calls `make`, and prints what that has to say. */
bb_status bb_change_image(const bb_call *call, const char *path, unsigned flags,
                          bb_status (*make)(bb_image_change *target, bb_error *error),
                          void *context, bb_error *error);

/* The kind of disk that a path is named for, under any .gz; or a D64, with a warning if the
 * name promises something else. */
bb_disk_format bb_disk_format_for(const bb_call *call, const char *path);

#endif
