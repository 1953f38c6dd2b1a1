/* A rule makes one byte, the residue, of a run's bytes and those around it. If the rule is the
 * format's checksum, then the residue is the same for all sound runs. */
#include "common/jobs/load/checksums.h"

#include <stdlib.h>

enum {
    BITS = 8,
    VALUES = UINT8_MAX + 1,
    HEADER_BYTES = 8, /* that a checksum may take in, or lie among */
    SMALLEST_BLOCK = 16,
    SMALLEST_FAILING_BLOCK = 64, /* smaller ones may be headers, with a rule of their own */
    MOST_SITES = 16,
    /* Blocks beyond the usual number, that prove a rule which most blocks after them break. */
    MORE_OF_THE_FIRST = 2,
    LONGEST_CHECK_PULSE = 2 /* times the threshold: a longer one has run into a pause */
};

typedef enum {
    XOR_AFTER,
    SUM_AFTER,
    NEGATED_SUM_AFTER,
    XOR_IN_HEADER,
    SUM_IN_HEADER,
    SUM_WITH_LAST_SUM /* a total that runs on through its own check bytes, as Novaload's does */
} rule_kind;

typedef struct {
    rule_kind kind;
    unsigned header; /* bytes that are taken in; or which of them is the checksum, from 1 */
    bool mirrored;   /* bits come in the other order than the run's code says */
} rule;

/* A run's sums, and the bytes around it. */
typedef struct {
    uint8_t parity, sum;              /* the XOR of its bytes, and their sum */
    uint8_t before[HEADER_BYTES + 1]; /* from 1, nearest first */
    uint8_t after;
    uint8_t unknown_bit; /* of `after`, if the saver stopped dead; else 0 */
    bool after_is_alone; /* it is a whole byte, and no leader or trailer goes on with it */
} sums;

typedef struct {
    const bb_byte_runs *runs;
    sums (*sums)[2]; /* by run, and by `mirrored` */
    uint16_t site;
} finder;

/* How many pulses from the first bit of a byte on are bits, up to `most`. */
static unsigned bits_from(const bb_tape *tape, const bb_byte_run *run, int64_t index,
                          unsigned most) {
    const uint64_t first = (uint64_t)bb_run_pulse(run, index);
    unsigned count = 0;
    while (count < most && first + count < tape->count &&
           tape->pulses[first + count] <= LONGEST_CHECK_PULSE * run->code.threshold_cycles)
        count++;
    return count;
}

static sums sums_of(const bb_tape *tape, const bb_byte_run *run) {
    const int64_t size = (int64_t)run->stored.size;
    sums all = {.after = bb_run_byte(tape, run, size)};
    for (int64_t i = 0; i < size; i++) {
        const uint8_t byte = run->is_plain ? run->stored.data[i] : bb_run_byte(tape, run, i);
        all.parity ^= byte;
        all.sum = (uint8_t)(all.sum + byte);
    }
    for (int back = 1; back <= HEADER_BYTES; back++)
        all.before[back] = bb_run_byte(tape, run, -back);
    const uint64_t last = (uint64_t)bb_run_pulse(run, size) + 7;
    if (last >= tape->count ||
        tape->pulses[last] > LONGEST_CHECK_PULSE * run->code.threshold_cycles)
        all.unknown_bit = run->code.lowest_bit_first ? 0x80 : 0x01;
    const unsigned bits = bits_from(tape, run, size, 2 * BITS);
    all.after_is_alone =
        bits >= BITS - 1 && (bits < 2 * BITS || all.after != bb_run_byte(tape, run, size + 1));
    return all;
}

static uint8_t residue(const sums *all, rule by, uint8_t after) {
    unsigned parity = all->parity, sum = all->sum;
    for (unsigned back = 1; by.kind <= NEGATED_SUM_AFTER && back <= by.header; back++) {
        parity ^= all->before[back];
        sum += all->before[back];
    }
    switch (by.kind) {
    case XOR_AFTER: return (uint8_t)(parity ^ after);
    case SUM_AFTER: return (uint8_t)(sum - after);
    case NEGATED_SUM_AFTER: return (uint8_t)(sum + after);
    case XOR_IN_HEADER: return (uint8_t)(parity ^ all->before[by.header]);
    case SUM_IN_HEADER: return (uint8_t)(sum - all->before[by.header]);
    default: return (uint8_t)(sum + 2 * all->before[by.header] - after);
    }
}

typedef struct {
    rule by;
    uint8_t residue;
    size_t holding, failing; /* runs with different sums: blank pages agree under any rule */
    bool only_last_fails;
    size_t first_holding; /* of those, before the first that fails */
} claim;

static bool holds(const finder *self, size_t run, const claim *that) {
    const sums *all = &self->sums[run][that->by.mirrored];
    return residue(all, that->by, all->after) == that->residue ||
           (all->unknown_bit &&
            residue(all, that->by, all->after ^ all->unknown_bit) == that->residue);
}

static bool is_evidence(const finder *self, size_t run) {
    const bb_byte_run *item = &self->runs->items[run];
    return item->site == self->site && item->stored.size >= SMALLEST_BLOCK;
}

static claim weigh(const finder *self, rule by, uint8_t wanted) {
    claim that = {.by = by, .residue = wanted};
    bool seen[2][VALUES] = {{false}};
    for (size_t run = 0; run < self->runs->count; run++) {
        if (!is_evidence(self, run))
            continue;
        const sums *all = &self->sums[run][by.mirrored];
        const bool is_xor = by.kind == XOR_AFTER || by.kind == XOR_IN_HEADER;
        const bool is_held = holds(self, run, &that);
        bool *was_seen = &seen[is_held][is_xor ? all->parity : all->sum];
        that.only_last_fails = !is_held && that.failing == 0;
        that.holding += is_held && !*was_seen;
        that.failing += !is_held && !*was_seen;
        that.first_holding = that.failing ? that.first_holding : that.holding;
        *was_seen = true;
    }
    return that;
}

static uint8_t commonest_residue(const finder *self, rule by) {
    size_t counts[VALUES] = {0};
    uint8_t best = 0;
    for (size_t run = 0; run < self->runs->count; run++) {
        const sums *all = &self->sums[run][by.mirrored];
        const uint8_t value = residue(all, by, all->after);
        if (is_evidence(self, run) && ++counts[value] > counts[best])
            best = value;
    }
    return best;
}

/* The more was free to choose in a claim, the more blocks have to bear it out. */
static bool is_proven(const claim *that) {
    const bool is_simple = that->by.kind <= SUM_AFTER && that->by.header == 0;
    const size_t needed = 1U + !is_simple + (that->residue != 0 ? 2U : 0U) + (that->failing > 0);
    /* A pulse that is lost in a format without pauses spoils all the blocks after it. */
    return that->holding >= needed &&
           (that->holding > that->failing || that->first_holding >= needed + MORE_OF_THE_FIRST);
}

static void consider(const finder *self, rule by, claim *best) {
    const uint8_t residues[] = {0, commonest_residue(self, by)};
    for (size_t i = 0; i < 1U + (residues[1] != 0); i++) {
        const claim that = weigh(self, by, residues[i]);
        if (that.holding > best->holding && is_proven(&that))
            *best = that;
    }
}

/* Its `holding` is 0 if there is none. */
static claim best_claim(const finder *self) {
    claim best = {0};
    for (unsigned header = 0; header <= HEADER_BYTES; header++)
        for (rule_kind kind = XOR_AFTER; kind <= SUM_WITH_LAST_SUM; kind++) {
            if ((kind >= XOR_IN_HEADER && header == 0) || (kind == SUM_WITH_LAST_SUM && header > 1))
                continue;
            consider(self, (rule){kind, header, false}, &best);
            consider(self, (rule){kind, header, true}, &best);
            if (best.holding && !best.failing)
                return best;
        }
    return best;
}

static bool is_after_stored(const finder *self, size_t run) {
    const bb_byte_run *item = &self->runs->items[run];
    return run + 1 < self->runs->count &&
           bb_run_pulse(item + 1, 0) < bb_run_pulse(item, (int64_t)item->stored.size + 1);
}

/* A byte after the blocks that nothing stores, and that changes from one to the next, may be a
 * checksum of another kind, such as a CRC. */
static bool has_unexplained_byte(const finder *self) {
    bool seen[VALUES] = {false};
    size_t runs = 0, values = 0;
    for (size_t run = 0; run < self->runs->count; run++) {
        if (!is_evidence(self, run))
            continue;
        runs++;
        const uint8_t after = self->sums[run][false].after;
        const bool is_tone = (after & (after - 1)) == 0 || after == UINT8_MAX;
        values += !is_after_stored(self, run) && !is_tone && !seen[after];
        seen[after] = true;
    }
    return values * 2 > bb_earlier(runs, VALUES / 2);
}

static bool all_end_in_a_spare_byte(const finder *self) {
    for (size_t run = 0; run < self->runs->count; run++)
        if (is_evidence(self, run) &&
            (!self->sums[run][false].after_is_alone || is_after_stored(self, run)))
            return false;
    return true;
}

/* A plain rule that one block keeps and one breaks. A loader stops at a block that fails, so one
 * that came before it vouches for itself. */
static claim claim_of_one_block(const finder *self, bool in_any_order) {
    for (rule_kind kind = XOR_AFTER; kind <= SUM_AFTER; kind++) {
        const claim that = weigh(self, (rule){.kind = kind}, 0);
        if (that.holding && (that.only_last_fails || (in_any_order && that.failing == 1)))
            return that;
    }
    return (claim){0};
}

/* One block is too little to blame another by, unless both end in a byte that has no other use. */
static void test_site(const finder *self, bb_checksum *results) {
    claim best = best_claim(self);
    bool is_sure = best.holding > 0;
    if (!is_sure) {
        const bool has_spare_bytes = all_end_in_a_spare_byte(self);
        best = claim_of_one_block(self, has_spare_bytes);
        is_sure = best.holding && has_spare_bytes;
    }
    const bb_checksum without = !is_sure && (best.holding || has_unexplained_byte(self))
                                    ? BB_CHECKSUM_UNKNOWN
                                    : BB_CHECKSUM_NONE;
    for (size_t run = 0; run < self->runs->count; run++) {
        const bb_byte_run *item = &self->runs->items[run];
        if (item->site != self->site)
            continue;
        const bool can_fail = is_sure && item->stored.size >= SMALLEST_FAILING_BLOCK;
        results[run] = best.holding && holds(self, run, &best) ? BB_CHECKSUM_HOLDS
                       : can_fail                              ? BB_CHECKSUM_FAILS
                                                               : without;
    }
}

bool bb_test_checksums(const bb_tape *tape, const bb_byte_runs *runs, bb_checksum *results) {
    finder self = {.runs = runs, .sums = calloc(runs->count + 1, sizeof *self.sums)};
    if (!self.sums)
        return false;
    for (size_t run = 0; run < runs->count; run++) {
        bb_byte_run mirrored = runs->items[run];
        mirrored.code.lowest_bit_first = !mirrored.code.lowest_bit_first;
        self.sums[run][false] = sums_of(tape, &runs->items[run]);
        self.sums[run][true] = mirrored.is_plain ? self.sums[run][false] : sums_of(tape, &mirrored);
        results[run] = BB_CHECKSUM_NONE;
    }
    uint16_t tested[MOST_SITES];
    for (size_t run = 0, count = 0; run < runs->count && count < MOST_SITES; run++) {
        self.site = runs->items[run].site;
        bool is_new = is_evidence(&self, run);
        for (size_t i = 0; i < count; i++)
            is_new &= tested[i] != self.site;
        if (is_new) {
            tested[count++] = self.site;
            test_site(&self, results);
        }
    }
    free(self.sums);
    return true;
}
