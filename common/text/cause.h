/* Why a tape or a disk is not ok, and the word that reports use for it. docs/fastload.md explains
 * each. */
#ifndef BB_TEXT_CAUSE_H
#define BB_TEXT_CAUSE_H

typedef enum {
    BB_CAUSE_NONE,
    BB_CAUSE_DAMAGED_FILE,
    BB_CAUSE_LOAD_ERROR,
    BB_CAUSE_CRASH,
    BB_CAUSE_STILL_WAITING,
    BB_CAUSE_NOT_STARTED,
    BB_CAUSE_NEEDS_ROMS,
    BB_CAUSE_OTHER_COMPUTER,
    BB_CAUSE_NOT_EXPECTED,
    BB_CAUSE_UNREADABLE,
    /* Only of a tape. */
    BB_CAUSE_DROPOUT,
    BB_CAUSE_UNCLEAR_PULSES,
    BB_CAUSE_MISREAD,
    BB_CAUSE_BAD_CHECKSUM,
    BB_CAUSE_DATA_PASSED_OVER,
    BB_CAUSE_NO_LOADER,
    BB_CAUSE_NO_PROGRAM,
    /* Only of a disk. */
    BB_CAUSE_READ_ERROR,
    BB_CAUSE_BAD_BLOCKS,
    BB_CAUSE_DOS_ERROR,
    BB_CAUSE_NO_LIFE,
    BB_CAUSE_NEVER_RESTS,
    BB_CAUSE_OTHER_VIDEO
} bb_cause;

/* "dropout", "load_error"...; NULL for none. Scripts test these words, so they never change. */
const char *bb_cause_name(bb_cause cause);

#endif
