/* What the disk jobs need from whoever calls them: a command, or the public interface. */
#ifndef BB_JOBS_EDIT_CALLER_H
#define BB_JOBS_EDIT_CALLER_H

#include "common/dos/dos.h"
#include "common/roms/roms.h"

typedef struct {
    bb_rom_getter *get_roms;
    /* Both are optional, and get a line without its end. */
    void (*warn)(void *context, const char *text);
    void (*trace)(void *context, const char *text);
    void *context;
    bool has_drive_type; /* otherwise the disk decides */
    bb_drive_type drive_type;
    bool ntsc, exact;
} bb_caller;

void bb_caller_warn(const bb_caller *caller, const char *format, ...) BB_PRINTF(2);
/* Gives each line of `lines` to the caller's `warn` or `trace`, which may be NULL, and frees them.
 */
void bb_pass_lines(bb_bytes *lines, void (*take)(void *context, const char *text), void *context);

bb_status bb_caller_drive_type(const bb_caller *caller, const bb_disk *disk, bb_drive_type *type,
                               bb_error *error);
/* Whether the disk is a 1571's or a 1581's, and that drive's ROM is not to be had. Jobs that can do
 * without it then do, unless the caller has named the drive. */
bool bb_caller_lacks_drive(const bb_caller *caller, const bb_disk *disk);
/* The drive for this disk, with its DOS. */
bb_status bb_caller_drive(const bb_caller *caller, const bb_disk *disk, bb_dos_options *options,
                          bb_error *error);

#endif
