/* A PRG has no signature, so any file would pass for one. These tell the files that are not. */
#ifndef BB_FORMATS_PROGRAM_H
#define BB_FORMATS_PROGRAM_H

#include "common/base/bytes.h"

/* For wherever a program is wanted: fails if the file's signature shows it to be a tune, a
 * cartridge, a tape or a disk. */
bb_status bb_check_is_program(bb_span file, bb_error *error);

#endif
