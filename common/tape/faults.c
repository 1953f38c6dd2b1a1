#include "common/tape/faults.h"

#include <math.h>
#include <string.h>

#include "common/tape/passages.h"

enum {
    MOST_FAULTY = 7, /* pulses of one fault */
    MOST_JOINED = 4, /* pieces of a pulse that split */
    MOST_PARTED = 6, /* pulses that ran together */
    MOST_IN_WAY = 16,
    MOST_STEPS = 20000, /* of the search for one fault, which noise would make endless */
    SOUND_BETWEEN = 2,  /* pulses that part two faults */
    SIGNAL_AROUND = 8,  /* pulses; savers leave odd ones at the ends of a block */
    LEAST_MARKS = 3,
    MARK_CONTEXT = 16,    /* pulses */
    MARK_NEIGHBOURS = 16, /* faults on each side, among which a mark's likes are looked for */
    FURTHEST_PERCENT = 15 /* that the time of an explanation may be out */
};

/* Costs, as in repairs.h. A fault befalls about one pulse in 160,000, and may well take in a second
 * edge. Real scatter has long tails, so the cost of a misfit grows slowly beyond a point. */
static const double FAULT_COST = 12, NEXT_EDGE_COST = 5, HOPELESS_COST = 90;
static const double TAIL_COST = 20, SUM_TAIL_COST = 10, CYCLES_PER_COST = 24;
static const double LEAST_TAIL_CYCLES =
    8; /* for each unit of cost: a steady tape has short tails */
static const double LEAST_VARIANCE = 4, ROUNDING_VARIANCE = 16;

typedef struct {
    uint32_t pulses[MOST_IN_WAY];
    size_t count;
    double cost;
} explanation;

typedef struct {
    const bb_passage *passage;
    double tail_cost;
    const bb_graded *graded;        /* the fault, with a sound pulse on each side */
    double cycles[MOST_FAULTY + 2]; /* the same, at the passage's mean speed */
    size_t count;
    explanation found[BB_MOST_WAYS + 1]; /* the best first */
    size_t found_count, steps;
} inquiry;

/* `taken` pulses from `at`, being rebuilt as `parts` others. */
typedef struct {
    size_t at, taken, parts;
    double cycles_left, variance;
} rebuilding;

static double misfit_cost(double error, double variance, double tail_cost) {
    const double tail_cycles = fmin(fmax(2 * sqrt(variance), LEAST_TAIL_CYCLES), CYCLES_PER_COST);
    return fmin(error * error / (2 * variance), tail_cost + fabs(error) / tail_cycles);
}

static bool is_same(const explanation *a, const explanation *b) {
    return a->count == b->count && memcmp(a->pulses, b->pulses, a->count * sizeof *a->pulses) == 0;
}

static void keep(inquiry *ask, const explanation *way) {
    size_t at = 0;
    while (at < ask->found_count && !is_same(&ask->found[at], way))
        at++;
    if (at == BB_COUNT(ask->found))
        at--;
    if (at == ask->found_count)
        ask->found_count++;
    else if (ask->found[at].cost <= way->cost)
        return;
    for (; at > 0 && ask->found[at - 1].cost > way->cost; at--)
        ask->found[at] = ask->found[at - 1];
    ask->found[at] = *way;
}

static void explain_from(inquiry *ask, size_t at, explanation way);

/* The cost of the rebuilding, with its last part in place; HOPELESS_COST if wear cannot do that. */
static double rebuilding_cost(const inquiry *ask, rebuilding job, const explanation *way) {
    const double error = job.cycles_left, last = way->pulses[way->count - 1];
    if (job.taken == 1 && job.parts == 1)
        return fabs(error) > last / 2 ? HOPELESS_COST
                                      : misfit_cost(error, job.variance, ask->tail_cost);
    if (fabs(error) * 100 > last * FURTHEST_PERCENT)
        return HOPELESS_COST;
    const double cost =
        FAULT_COST + misfit_cost(error, job.variance + ROUNDING_VARIANCE, SUM_TAIL_COST);
    if (job.taken == 1 || job.parts == 1)
        return cost + NEXT_EDGE_COST * (double)(job.taken + job.parts - 3);
    const bool edge_moved = job.taken == 2 && job.parts == 2;
    return edge_moved
               ? cost + NEXT_EDGE_COST + fabs(ask->cycles[job.at + 1] - last) / CYCLES_PER_COST
               : HOPELESS_COST;
}

/* NOLINTNEXTLINE(misc-no-recursion): no deeper than MOST_IN_WAY */
static void rebuild(inquiry *ask, rebuilding job, explanation way) {
    const bb_passage *passage = ask->passage;
    if (way.count == MOST_IN_WAY || job.parts == (job.taken == 1 ? MOST_PARTED : 2))
        return;
    for (size_t i = 0; i < passage->length_count && ask->steps++ < MOST_STEPS; i++) {
        rebuilding next = job;
        explanation longer = way;
        longer.pulses[longer.count++] = passage->lengths[i];
        next.parts++;
        next.cycles_left -= passage->lengths[i];
        next.variance += fmax(passage->variances[i], LEAST_VARIANCE);
        explanation finished = longer;
        finished.cost += rebuilding_cost(ask, next, &longer);
        explain_from(ask, job.at + job.taken, finished);
        if (2 * next.cycles_left > passage->lengths[0])
            rebuild(ask, next, longer);
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): no deeper than MOST_IN_WAY */
static void explain_from(inquiry *ask, size_t at, explanation way) {
    if (way.cost >= (ask->found_count ? ask->found[0].cost + BB_POSSIBLE_COST : HOPELESS_COST))
        return;
    if (at == ask->count) {
        keep(ask, &way);
        return;
    }
    if (bb_grade_of(ask->graded[at]) == BB_GRADE_SOUND && way.count < MOST_IN_WAY) {
        const uint32_t length = bb_graded_cycles(ask->graded[at]);
        const double variance = ask->passage->variances[bb_nearest_length(ask->passage, length)];
        explanation kept = way;
        kept.pulses[kept.count++] = length;
        kept.cost += misfit_cost(bb_graded_error(ask->graded[at]), fmax(variance, LEAST_VARIANCE),
                                 ask->tail_cost);
        explain_from(ask, at + 1, kept);
    }
    rebuilding job = {.at = at};
    for (bool is_faulty = false; job.taken < MOST_JOINED && at + job.taken < ask->count;) {
        is_faulty |= bb_grade_of(ask->graded[at + job.taken]) != BB_GRADE_SOUND;
        job.cycles_left += ask->cycles[at + job.taken++];
        if (is_faulty)
            rebuild(ask, job, way);
    }
}

static size_t ways_within(const inquiry *ask, double cost) {
    size_t count = 0;
    while (count < ask->found_count && ask->found[count].cost <= ask->found[0].cost + cost)
        count++;
    return count;
}

/* Whether evening the pulses out is all that there is to do. */
static bool is_plain(const inquiry *ask) {
    const explanation *best = &ask->found[0];
    bool plain = ways_within(ask, BB_POSSIBLE_COST) == 1 && best->count == ask->count;
    for (size_t i = 0; plain && i < ask->count; i++)
        plain = !bb_is_stray(ask->graded[i]) && best->pulses[i] == bb_graded_cycles(ask->graded[i]);
    return plain;
}

static void add_fault(const bb_tape *tape, const bb_grading *grading, inquiry ask,
                      bb_pulse_range range, bb_repairs *repairs) {
    ask.graded = grading->pulses + range.first;
    ask.count = range.end - range.first;
    if (ask.count <= BB_COUNT(ask.cycles)) {
        const double stretch = bb_stretch_around(tape, grading, range.first);
        for (size_t i = 0; i < ask.count; i++)
            ask.cycles[i] = tape->pulses[range.first + i] / stretch;
        explain_from(&ask, 0, (explanation){0});
    }
    if (ask.steps >= MOST_STEPS || ways_within(&ask, BB_LIKELY_COST) > BB_MOST_WAYS)
        ask.found_count = 0;
    if (ask.found_count == 0 ? !bb_graded_has_stray((bb_graded_span){ask.graded, ask.count})
                             : is_plain(&ask))
        return;
    bb_repairs_add(repairs, BB_REPAIR_FAULT, range);
    for (size_t i = 0; i < ways_within(&ask, BB_POSSIBLE_COST); i++) {
        const size_t first = repairs->pool.count;
        bb_tape_append(&repairs->pool, ask.found[i].pulses, ask.found[i].count);
        bb_repairs_close_way(repairs, first, ask.found[i].cost - ask.found[0].cost);
    }
}

static bool is_sum_of_two(const bb_passage *passage, double cycles) {
    enum { SLACK_CYCLES = 6 };
    for (size_t i = 0; i < passage->length_count; i++) {
        const double rest = cycles - passage->lengths[i];
        if (fabs(rest - passage->lengths[bb_nearest_length(passage, rest)]) <= SLACK_CYCLES)
            return true;
    }
    return false;
}

/* On many tapes two short pulses are nearly a long one. Where lone pulses are off their length for
 * no such reason, one that does look like two is as likely to be just another of those. */
static double tail_cost_of(const bb_graded *graded, const bb_passage *passage) {
    double lone = 0;
    for (size_t at = passage->range.first + 1; at + 1 < passage->range.end; at++)
        lone += bb_grade_of(graded[at]) == BB_GRADE_OFF &&
                bb_grade_of(graded[at - 1]) == BB_GRADE_SOUND &&
                bb_grade_of(graded[at + 1]) == BB_GRADE_SOUND &&
                !is_sum_of_two(passage,
                               (double)bb_graded_cycles(graded[at]) + bb_graded_error(graded[at]));
    const double pulses = (double)(passage->range.end - passage->range.first);
    return lone > 0 ? fmin(log(pulses / lone), BB_POSSIBLE_COST - 2) : TAIL_COST;
}

static void find_in_passage(const bb_tape *tape, const bb_grading *grading,
                            const bb_passage *passage, bb_repairs *repairs) {
    const bb_graded *graded = grading->pulses;
    const bb_pulse_range range = passage->range;
    const inquiry ask = {.passage = passage, .tail_cost = tail_cost_of(graded, passage)};
    for (size_t first = range.first; first < range.end; first++) {
        if (bb_grade_of(graded[first]) == BB_GRADE_SOUND)
            continue;
        size_t end = first + 1;
        for (size_t at = end; at < range.end && at < end + SOUND_BETWEEN; at++)
            end = bb_grade_of(graded[at]) == BB_GRADE_SOUND ? end : at + 1;
        if (first >= range.first + SIGNAL_AROUND && end + SIGNAL_AROUND <= range.end)
            add_fault(tape, grading, ask, (bb_pulse_range){first - 1, end + 1}, repairs);
        first = end;
    }
}

/* Whether the same pulses, and more than a tone, begin at both places. */
static bool has_same_context(const bb_grading *grading, size_t one, size_t other) {
    bool is_same = one < grading->count && grading->count - one >= MARK_CONTEXT &&
                   other < grading->count && grading->count - other >= MARK_CONTEXT &&
                   bb_graded_period(grading->pulses + one, MARK_CONTEXT) != 1;
    for (size_t i = 0; is_same && i < MARK_CONTEXT; i++)
        is_same = bb_graded_alike(grading->pulses[one + i], grading->pulses[other + i], 1);
    return is_same;
}

/* Some formats begin each block with a pulse of a length of its own. It is as rare as a fault, but
 * it comes again and again beside the same pulses. */
static bool is_mark(const bb_grading *grading, const bb_repair *faults, size_t count,
                    size_t index) {
    const bb_pulse_range own = faults[index].range;
    size_t likes = 0;
    for (size_t i = index > MARK_NEIGHBOURS ? index - MARK_NEIGHBOURS : 0;
         i < count && i <= index + MARK_NEIGHBOURS; i++) {
        const bb_pulse_range other = faults[i].range;
        likes +=
            other.end - other.first == own.end - own.first &&
            bb_graded_alike(grading->pulses[own.first + 1], grading->pulses[other.first + 1], 1) &&
            (has_same_context(grading, own.end - 1, other.end - 1) ||
             has_same_context(grading, own.first + 1 - MARK_CONTEXT,
                              other.first + 1 - MARK_CONTEXT));
    }
    return likes >= LEAST_MARKS;
}

void bb_find_faults(const bb_tape *tape, const bb_grading *grading, bb_repairs *repairs) {
    const size_t first = repairs->count;
    for (size_t i = 0; i < grading->passage_count; i++)
        if (grading->passages[i].length_count > 0)
            find_in_passage(tape, grading, &grading->passages[i], repairs);
    for (size_t i = first; i < repairs->count; i++)
        if (is_mark(grading, repairs->items + first, repairs->count - first, i - first))
            repairs->items[i] = (bb_repair){
                .range = repairs->items[i].range, .kind = BB_REPAIR_MARK, .state = BB_REPAIR_LEFT};
}
