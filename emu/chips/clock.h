/* Time, as all chips count it: cycles since power-on. Within a cycle, a chip acts before the CPU's
 * access, so a read sees that cycle's changes and a write takes effect from the next. */
#ifndef BB_CHIPS_CLOCK_H
#define BB_CHIPS_CLOCK_H

#include <stdbool.h>
#include <stdint.h>

#define BB_INLINE static inline __attribute__((always_inline))
#define BB_OUT_OF_LINE static __attribute__((noinline))
#define BB_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define BB_UNLIKELY(condition) __builtin_expect(!!(condition), 0)

typedef uint64_t bb_cycle;

/* Far enough from the type's end that delays can be added to it. */
#define BB_NEVER ((bb_cycle)1 << 62)

BB_INLINE bb_cycle bb_earlier(bb_cycle one, bb_cycle other) {
    return one < other ? one : other;
}

BB_INLINE bb_cycle bb_later(bb_cycle one, bb_cycle other) {
    return one > other ? one : other;
}

/* A chip's interrupt output. It remembers when it was last active, since a sleeping chip is asked
 * after the fact. All zero is a line that has never been active. */
typedef struct {
    bb_cycle from;
    bb_cycle until; /* the first inactive cycle; BB_NEVER while active */
} bb_line;

BB_INLINE bool bb_line_active(const bb_line *line) {
    return line->until == BB_NEVER;
}

/* With no branch, since BB_NEVER is a bit that no other time has. */
BB_INLINE bool bb_any_line_active(const bb_line *one, const bb_line *two, const bb_line *three) {
    return (one->until | two->until | three->until) & BB_NEVER;
}

BB_INLINE bool bb_line_active_at(const bb_line *line, bb_cycle cycle) {
    return cycle < line->until && line->from <= cycle;
}

BB_INLINE void bb_line_set(bb_line *line, bool active, bb_cycle cycle) {
    if (active == bb_line_active(line))
        return;
    if (active)
        line->from = cycle;
    line->until = active ? BB_NEVER : cycle;
}

#endif
