#include "common/jobs/load/leader.h"

enum { LEAST_PULSES = 192, STRIDE = 16, LONG_STRIDE = LEAST_PULSES / 2 };

/* Whole numbers of bytes, of eight pulses and of nine. */
static const size_t PERIODS[] = {16, 18, 24};

bool bb_pulses_are_alike(uint32_t one, uint32_t other) {
    return one * 4ULL <= other * 5ULL && other * 4ULL <= one * 5ULL;
}

size_t bb_leader_end(const bb_tape *tape, bb_pulse_range range) {
    size_t end = range.first;
    for (size_t i = 0; i < BB_COUNT(PERIODS); i++) {
        size_t at = range.first + PERIODS[i];
        while (at < range.end &&
               bb_pulses_are_alike(tape->pulses[at], tape->pulses[at - PERIODS[i]]))
            at++;
        end = at > end ? at : end;
    }
    return end < range.end ? end : range.end;
}

static bool is_leader(const bb_tape *tape, size_t end) {
    return bb_leader_end(tape, (bb_pulse_range){end - LEAST_PULSES, end}) == end;
}

bb_pulse_range bb_leader_before(const bb_tape *tape, bb_pulse_range range) {
    for (size_t end = range.end;
         end >= range.first + LEAST_PULSES && range.end - end <= BB_FRAMING_PULSES; end -= STRIDE) {
        if (!is_leader(tape, end))
            continue;
        size_t earliest = end;
        while (earliest >= range.first + LEAST_PULSES + LONG_STRIDE &&
               is_leader(tape, earliest - LONG_STRIDE))
            earliest -= LONG_STRIDE;
        return (bb_pulse_range){earliest - LEAST_PULSES, end};
    }
    return (bb_pulse_range){range.end, range.end};
}

size_t bb_wound_into_leader(const bb_tape *tape, size_t first) {
    enum { PLAYED_PULSES = 0x1500 }; /* the KERNAL itself writes no more before a file's data */
    const size_t end = bb_leader_end(tape, (bb_pulse_range){first, tape->count});
    return end - first > PLAYED_PULSES ? end - PLAYED_PULSES : first;
}

bool bb_has_pause(const bb_tape *tape, bb_pulse_range range, uint32_t least_cycles) {
    for (size_t at = range.first; at < range.end && at < tape->count; at++)
        if (tape->pulses[at] >= least_cycles)
            return true;
    return false;
}
