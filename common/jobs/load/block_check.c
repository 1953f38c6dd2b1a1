#include "common/jobs/load/block_check.h"

#include <stdlib.h>

enum {
    /* So few pulses between two blocks are a checksum and a header, with no leader to wander in. */
    MOST_PULSES_BETWEEN = 512,
    HEADER_PULSES = 128, /* after a leader */
    SMALLEST_DATA =
        16,          /* bytes; fewer are a header or a patch, and may be too few to show a code */
    USUAL_ONE_IN = 3 /* headers: strays in so many are marks or pauses of the format */
};

void bb_block_report_add(bb_block_report *sum, const bb_block_report *more) {
    bb_pulse_report_add(&sum->pulses, &more->pulses);
    if (more->checksum > sum->checksum) {
        sum->checksum = more->checksum;
        sum->failing = more->failing;
    }
    if (more->may_be_misread && !sum->may_be_misread)
        sum->misread_pulse = more->misread_pulse;
    sum->may_be_misread |= more->may_be_misread;
    sum->is_opaque |= more->is_opaque;
    if (more->is_made_good && !sum->is_made_good)
        sum->made_good_pulse = more->made_good_pulse;
    sum->is_made_good |= more->is_made_good;
}

void bb_leave_in_doubt(bb_block_report *reports, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const size_t pulse = reports[i].misread_pulse;
        const bb_pulse_report doubt = {
            .quality = BB_PULSES_DOUBTFUL, .first = pulse, .strays = 1, .stray_at = {pulse}};
        if (bb_block_is_in_doubt(&reports[i]))
            bb_pulse_report_add(&reports[i].pulses, &doubt);
    }
}

bool bb_flaw_is_checksum(const bb_block_report *report) {
    return report->checksum == BB_CHECKSUM_FAILS &&
           (report->pulses.quality < BB_PULSES_DOUBTFUL ||
            report->pulses.first >= report->failing.end + HEADER_PULSES);
}

size_t bb_flaw_pulse(const bb_block_report *report) {
    return bb_flaw_is_checksum(report) ? (report->failing.first + report->failing.end) / 2
                                       : report->pulses.first;
}

static void check_data_pulses(const bb_blocks *all, bb_pulse_checker *checker,
                              bb_block_report *reports) {
    bb_length_counts counts = {0};
    for (size_t i = 0; i < all->count; i++)
        bb_count_lengths(&counts, all->as_found, all->blocks[i].range);
    checker->common = bb_common_lengths(&counts);
    for (size_t i = 0; i < all->count; i++)
        reports[i].pulses = bb_check_pulses(checker, all->blocks[i].range);
    checker->lone_cycles = bb_lone_cycles(checker);
    for (size_t i = 0; i < all->count; i++)
        if (reports[i].pulses.farthest_cycles > checker->lone_cycles)
            reports[i].pulses = bb_check_pulses(checker, all->blocks[i].range);
}

static bb_pulse_range pulses_of(const bb_byte_run *run) {
    const int64_t first = bb_run_pulse(run, 0);
    return (bb_pulse_range){first > 0 ? (size_t)first : 0,
                            run->first_store + (run->stored.size - 1) * run->period};
}

/* Wrong bits cancel out in an XOR or a sum only if they have the same place in their bytes. */
static bool strays_cannot_cancel(const bb_pulse_report *pulses, const bb_byte_run *run) {
    const bb_pulse_range range = pulses_of(run);
    uint64_t places = 0;
    if (pulses->strays > BB_COUNT(pulses->stray_at))
        return false;
    for (size_t i = 0; i < pulses->strays; i++) {
        if (pulses->stray_at[i] < range.first || pulses->stray_at[i] >= range.end)
            continue;
        const uint64_t place = (uint64_t)1 << pulses->stray_at[i] % run->period;
        if (places & place)
            return false;
        places |= place;
    }
    return true;
}

static void take_runs(const bb_byte_run *runs, const bb_checksum *results, size_t count,
                      size_t size, bb_block_report *report) {
    bb_block_report sum = {.checksum = count ? BB_CHECKSUM_HOLDS : BB_CHECKSUM_UNKNOWN,
                           .is_opaque = count == 0};
    bool settles = true;
    for (size_t i = 0; i < count; i++) {
        bb_block_report_add(&sum, &(bb_block_report){.checksum = results[i],
                                                     .failing = pulses_of(&runs[i]),
                                                     .is_opaque = !runs[i].is_plain,
                                                     .may_be_misread = runs[i].misread,
                                                     .misread_pulse = runs[i].misread_pulse});
        if (runs[i].foreign_pulse && report->pulses.quality < BB_PULSES_DROPOUT) {
            report->pulses.quality = BB_PULSES_DROPOUT;
            report->pulses.first = runs[i].foreign_pulse;
        }
        settles &= strays_cannot_cancel(&report->pulses, &runs[i]);
    }
    sum.pulses = report->pulses;
    if (sum.checksum == BB_CHECKSUM_HOLDS && settles && sum.pulses.quality == BB_PULSES_DOUBTFUL)
        sum.pulses.quality = BB_PULSES_MARGINAL;
    if (sum.is_opaque && sum.pulses.quality != BB_PULSES_CLEAN)
        bb_block_report_add(
            &sum, &(bb_block_report){.may_be_misread = true, .misread_pulse = sum.pulses.first});
    sum.is_opaque &= size >= SMALLEST_DATA;
    *report = sum;
}

static bool check_bytes(const bb_blocks *all, bb_block_report *reports) {
    bb_byte_runs runs = {0};
    uint32_t threshold_cycles = 0; /* a block that shows none has that of the one before */
    for (size_t i = 0; i < all->count; i++) {
        if (reports[i].pulses.threshold_cycles)
            threshold_cycles = reports[i].pulses.threshold_cycles;
        bb_add_byte_runs(&runs, &all->blocks[i], i, threshold_cycles);
    }
    bb_learn_bit_codes(all->played, &runs);
    bb_checksum *results = runs.failed ? NULL : calloc(runs.count + 1, sizeof *results);
    const bool done = results && bb_test_checksums(all->played, &runs, results);
    for (size_t i = 0, first = 0, end = 0; done && i < all->count; i++, first = end) {
        while (end < runs.count && runs.items[end].delivery == i)
            end++;
        take_runs(end > first ? runs.items + first : NULL, results + first, end - first,
                  all->blocks[i].stored.size, &reports[i]);
    }
    free(results);
    free(runs.items);
    return done;
}

static bb_pulse_range header_of(const bb_blocks *all, size_t block) {
    const size_t end = all->blocks[block].range.first;
    const size_t first = bb_earlier(block ? all->blocks[block - 1].range.end : 0, end);
    return (bb_pulse_range){end - first > MOST_PULSES_BETWEEN ? end - HEADER_PULSES : first, end};
}

/* A block that carries on where the last one ended has had its address read rightly. */
static bool carries_on(const bb_blocks *all, size_t block) {
    const bb_delivery *next = &all->blocks[block];
    return block > 0 && next[-1].address + next[-1].data.size == next->address;
}

static void check_headers(const bb_blocks *all, bb_pulse_checker *checker, bb_pulse_report *headers,
                          bb_block_report *reports) {
    size_t count = 0, with_strays = 0;
    for (size_t i = 0; i < all->count; i++) {
        const bb_pulse_range header = header_of(all, i);
        headers[i] = bb_check_pulses(checker, header);
        count += header.end > header.first;
        with_strays += headers[i].strays > 0;
    }
    const bool strays_are_usual = with_strays * USUAL_ONE_IN > count;
    for (size_t i = 0; i < all->count; i++) {
        const bool is_burst = headers[i].strays >= BB_STRAYS_OF_A_DROPOUT && i > 0 &&
                              header_of(all, i).first == all->blocks[i - 1].range.end;
        if (headers[i].quality == BB_PULSES_CLEAN ||
            (!is_burst && (carries_on(all, i) || (headers[i].strays && strays_are_usual))))
            continue;
        bb_block_report_add(&reports[i], &(bb_block_report){.pulses = headers[i],
                                                            .may_be_misread = true,
                                                            .misread_pulse = headers[i].first});
    }
}

bool bb_check_blocks(const bb_blocks *blocks, bb_block_report *reports, bb_pulse_lengths *lengths) {
    bb_pulse_checker checker = {.tape = blocks->as_found};
    check_data_pulses(blocks, &checker, reports);
    *lengths = checker.common;
    bb_pulse_report *headers = calloc(blocks->count + 1, sizeof *headers);
    const bool done = headers && check_bytes(blocks, reports);
    if (done)
        check_headers(blocks, &checker, headers, reports);
    free(headers);
    return done;
}
