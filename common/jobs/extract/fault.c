#include "common/jobs/extract/fault.h"

#include <stdarg.h>
#include <stdio.h>

bb_tape_fault bb_fault(bb_fault_level level, bb_cause cause, size_t pulse, const char *format,
                       ...) {
    bb_tape_fault found = {level, cause, pulse != BB_NO_PLACE, pulse, 0, ""};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(found.reason, sizeof found.reason, format, arguments);
    va_end(arguments);
    return found;
}

bb_tape_fault bb_fault_at(const bb_tape *tape, bb_fault_level level, bb_cause cause, size_t pulse,
                          const char *what) {
    return bb_fault(level, cause, pulse, "at %s %s", bb_tape_time_at(tape, pulse).text, what);
}

void bb_fault_spoils_playing(bb_tape_judgement *judgement, bb_tape_fault found) {
    if (found.level > judgement->played.level)
        judgement->played = found;
}

void bb_fault_spoils_files(bb_tape_judgement *judgement, bb_tape_fault found) {
    bb_fault_spoils_playing(judgement, found);
    if (found.level > judgement->files.level)
        judgement->files = found;
}
