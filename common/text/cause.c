#include "common/text/cause.h"

const char *bb_cause_name(bb_cause cause) {
    static const char *const names[] = {[BB_CAUSE_DAMAGED_FILE] = "damaged_file",
                                        [BB_CAUSE_LOAD_ERROR] = "load_error",
                                        [BB_CAUSE_CRASH] = "crash",
                                        [BB_CAUSE_STILL_WAITING] = "still_waiting",
                                        [BB_CAUSE_NOT_STARTED] = "not_started",
                                        [BB_CAUSE_NEEDS_ROMS] = "needs_roms",
                                        [BB_CAUSE_OTHER_COMPUTER] = "other_computer",
                                        [BB_CAUSE_NOT_EXPECTED] = "not_expected",
                                        [BB_CAUSE_UNREADABLE] = "unreadable",
                                        [BB_CAUSE_DROPOUT] = "dropout",
                                        [BB_CAUSE_UNCLEAR_PULSES] = "unclear_pulses",
                                        [BB_CAUSE_MISREAD] = "misread",
                                        [BB_CAUSE_BAD_CHECKSUM] = "bad_checksum",
                                        [BB_CAUSE_DATA_PASSED_OVER] = "data_passed_over",
                                        [BB_CAUSE_NO_LOADER] = "no_loader",
                                        [BB_CAUSE_NO_PROGRAM] = "no_program",
                                        [BB_CAUSE_READ_ERROR] = "read_error",
                                        [BB_CAUSE_BAD_BLOCKS] = "bad_blocks",
                                        [BB_CAUSE_DOS_ERROR] = "dos_error",
                                        [BB_CAUSE_NO_LIFE] = "no_life",
                                        [BB_CAUSE_NEVER_RESTS] = "never_rests",
                                        [BB_CAUSE_OTHER_VIDEO] = "other_video"};
    return names[cause];
}
