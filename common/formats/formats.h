/* The one table that recognises every tape and disk image, by its content. */
#ifndef BB_FORMATS_FORMATS_H
#define BB_FORMATS_FORMATS_H

#include "common/disk/disk.h"
#include "common/formats/input.h"
#include "common/tape/tape.h"

typedef enum { BB_MEDIUM_TAPE, BB_MEDIUM_DISK } bb_medium;

typedef struct {
    const char *name;
    const char *extensions; /* each with its dot and a space after it: ".wav .flac " */
    bb_medium medium;
    bool is_stream; /* too large for memory: `recognise` sees only the start */
    bool (*recognise)(bb_span file);
    /* The one for its medium. On failure a tape has nothing to free; a disk is closed for it. */
    bb_status (*read_tape)(bb_span file, bb_tape *tape, bb_error *error);
    bb_status (*read_disk)(bb_disk *disk, bb_span file, bb_error *error);
} bb_format;

/* NULL if the file is no image. */
const bb_format *bb_format_of(bb_span file);
/* The format whose extension the path has, or NULL. */
const bb_format *bb_format_named_by(const char *path);

/* For bb_input_open() and batches: tapes, disks, and either. */
extern const bb_input_kind bb_tape_input, bb_disk_input, bb_image_input;

bool bb_tape_recognise(bb_span start);
bool bb_disk_recognise(bb_span file);
bool bb_input_is_disk(const bb_input *input);

/* Anything that is not of the medium is BB_UNUSABLE, with a message that says what it seems to be.
 * On failure there is nothing to free. */
bb_status bb_tape_read(bb_span image, bb_tape *tape, bb_error *error);
bb_status bb_tape_open(const bb_input *input, bb_tape *tape, bb_error *error);
/* Copies what it needs of `file`. */
bb_status bb_disk_open(bb_disk *disk, bb_span file, bb_error *error);
/* Opens a plain D64, D71 or D81 with no copy, for reading only, and only while the input is open.
 * Returns false for any other input. */
bool bb_disk_borrow(bb_disk *disk, const bb_input *input);
/* As bb_tape_open(), where a disk would have done too: the message says why it is neither. */
bb_status bb_image_open_tape(const bb_input *input, bb_tape *tape, bb_error *error);

/* Fails for a disk that was unpacked from an archive, which is only read. */
bb_status bb_disk_check_savable(const bb_disk *disk, bb_error *error);
/* What saving it would lose, or NULL. */
const char *bb_disk_save_warning(const bb_disk *disk);
/* Appends the image, in the format that it came in. */
bb_status bb_disk_save(const bb_disk *disk, bb_bytes *file, bb_error *error);

#endif
