#include "common/jobs/restore/suspects.h"

#include <math.h>

#include "common/jobs/load/pulse_lengths.h"
#include "common/tape/histogram.h"
#include "emu/chips/clock.h"

enum {
    LEARNING_PULSES = 8192, /* on each side of the block */
    SPEED_REACH = 32,
    MARGIN = SPEED_REACH + 3,
    CONTEXTS = 8, /* a bit each for the pulse before, the pulse itself and the next: 1 is long */
    LEAST_SAMPLES = 32
};

/* A TAP rounds to eight cycles, and real scatter has long tails. */
static const double LEAST_VARIANCE = 8, MOST_MISFIT = 11;
/* An 8-bit checksum passes one wrong way in 256, and the block may as well have a fault that no
 * pulse shows. Odds of so much for each of its pulses make a way that passes right 50 times to 1.
 */
static const double ODDS_PER_PULSE = 0.4;

typedef struct {
    double mean, variance;
} scatter;

typedef struct {
    const uint32_t *worn, *even;
    uint32_t lengths[2];
    scatter by_context[CONTEXTS];
} model;

static unsigned is_long(const model *self, size_t at) {
    return self->even[at] == self->lengths[1];
}

static bool are_bits(const model *self, size_t first, size_t end) {
    for (size_t at = first; at < end; at++)
        if (self->even[at] != self->lengths[is_long(self, at)])
            return false;
    return true;
}

static unsigned context(unsigned before, unsigned itself, unsigned after) {
    return before << 2 | itself << 1 | after;
}

static unsigned context_at(const model *self, size_t at) {
    return context(is_long(self, at - 1), is_long(self, at), is_long(self, at + 1));
}

/* What a pulse is multiplied by to undo the wow around it. */
static double speed_at(const model *self, size_t pulse) {
    uint64_t worn = 0, even = 0;
    for (size_t at = pulse - SPEED_REACH; at <= pulse + SPEED_REACH; at++)
        if (self->worn[at] < BB_TAPE_SILENCE_CYCLES) {
            worn += self->worn[at];
            even += self->even[at];
        }
    return (double)even / (double)worn;
}

static bool learn(model *self, bb_pulse_range range) {
    double counts[CONTEXTS] = {0}, sums[CONTEXTS] = {0}, squares[CONTEXTS] = {0};
    for (size_t at = range.first; at < range.end; at++) {
        if (!are_bits(self, at - 1, at + 2))
            continue;
        const unsigned which = context_at(self, at);
        const double cycles = self->worn[at] * speed_at(self, at);
        counts[which]++;
        sums[which] += cycles;
        squares[which] += cycles * cycles;
    }
    for (size_t i = 0; i < CONTEXTS; i++) {
        if (counts[i] < LEAST_SAMPLES)
            return false;
        const double mean = sums[i] / counts[i];
        self->by_context[i] =
            (scatter){mean, fmax(squares[i] / counts[i] - mean * mean, LEAST_VARIANCE)};
    }
    return true;
}

static double cost_of(double cycles, scatter usual, double most_misfit) {
    const double error = cycles - usual.mean;
    return fmin(error * error / (2 * usual.variance), most_misfit) +
           log(2 * M_PI * usual.variance) / 2;
}

/* The pulses of `range` are all of one length, and are taken for the other. */
static bb_suspect weigh(const model *self, bb_pulse_range range) {
    const scatter *usual = self->by_context;
    const size_t left = range.first - 1, right = range.end;
    const unsigned before = is_long(self, left), after = is_long(self, right);
    const unsigned truth = !is_long(self, range.first);
    const double speed = speed_at(self, range.first);
    double as_it_is = 0, cycles = 0;
    for (size_t at = left; at <= right; at++) {
        as_it_is += cost_of(self->worn[at] * speed, usual[context_at(self, at)], MOST_MISFIT);
        cycles += at > left && at < right ? self->worn[at] * speed : 0;
    }
    const scatter one = usual[context(before, 0, 0)], two = usual[context(0, 0, after)];
    const scatter both = {one.mean + two.mean, one.variance + two.variance};
    /* A false edge may fall anywhere in a pulse. */
    double mended = truth
                        ? cost_of(cycles, usual[context(before, 1, after)], INFINITY) + log(cycles)
                        : cost_of(cycles, both, INFINITY);
    mended += cost_of(self->worn[left] * speed,
                      usual[context(is_long(self, left - 1), before, truth)], INFINITY);
    mended += cost_of(self->worn[right] * speed,
                      usual[context(truth, after, is_long(self, right + 1))], INFINITY);
    return (bb_suspect){range, self->lengths[truth], truth ? 1 : 2, as_it_is - mended};
}

static void keep(bb_suspects *all, bb_suspect one) {
    size_t at = all->count;
    all->count += all->count < BB_MOST_SUSPECTS;
    for (; at > 0 && all->items[at - 1].evidence < one.evidence; at--)
        if (at < BB_MOST_SUSPECTS)
            all->items[at] = all->items[at - 1];
    if (at < BB_MOST_SUSPECTS)
        all->items[at] = one;
}

static bb_pulse_range widened(const bb_tape *tape, bb_pulse_range range, size_t pulses) {
    return (bb_pulse_range){bb_later(range.first, pulses + MARGIN) - pulses,
                            bb_earlier(range.end + pulses, bb_later(tape->count, MARGIN) - MARGIN)};
}

bb_suspects bb_find_suspects(const bb_tape *worn, const bb_tape *even, bb_pulse_range block) {
    enum { CHECKSUM_PULSES = 16 };
    bb_suspects found = {0};
    const bb_pulse_lengths lengths = bb_lengths_around(even, (block.first + block.end) / 2);
    model self = {.worn = worn->pulses, .even = even->pulses};
    for (size_t i = 0; i < BB_COUNT(self.lengths); i++)
        self.lengths[i] = bb_as_in_a_tap(lengths.cycles[i]);
    if (lengths.count != 2 || !learn(&self, widened(worn, block, LEARNING_PULSES)))
        return found;
    const double least = log(ODDS_PER_PULSE * (double)(block.end - block.first));
    block = widened(worn, block, CHECKSUM_PULSES);
    for (size_t at = block.first; at < block.end; at++) {
        const bb_pulse_range range = {at, at + (is_long(&self, at) ? 1 : 2)};
        if (!are_bits(&self, at - 2, range.end + 2) ||
            is_long(&self, range.end - 1) != is_long(&self, at))
            continue;
        const bb_suspect one = weigh(&self, range);
        if (one.evidence >= least)
            keep(&found, one);
    }
    return found;
}
