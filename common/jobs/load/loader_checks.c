#include "common/jobs/load/loader_checks.h"

#include <stdlib.h>

enum { SMALLEST_BLOCK = 64, MOST_TESTS = 4 };

static bool is_open_question(const bb_reading *reading, size_t block) {
    const bb_block_report *report = &reading->reports[block];
    return report->checksum >= BB_CHECKSUM_UNKNOWN && report->pulses.strays <= 1 &&
           reading->blocks[block].stored.size >= SMALLEST_BLOCK;
}

/* The last of those that have not been asked about, since a late block is seldom the loader's own
 * code. Returns the number of blocks if there is none. */
static size_t next_question(const bb_reading *reading, const uint16_t *tested, size_t count) {
    for (size_t block = reading->block_count; block-- > 0;) {
        bool is_new = is_open_question(reading, block);
        for (size_t i = 0; i < count; i++)
            is_new &= tested[i] != reading->blocks[block].site;
        if (is_new)
            return block;
    }
    return reading->block_count;
}

/* One test speaks for all the blocks that the same instruction stored. Any checksum shows one wrong
 * bit, so a lone doubtful pulse has been read rightly. */
static void vouch_for_site(bb_reading *reading, uint16_t site) {
    for (size_t i = 0; i < reading->block_count; i++) {
        bb_block_report *report = &reading->reports[i];
        if (reading->blocks[i].site != site)
            continue;
        report->checksum = BB_CHECKSUM_HOLDS;
        if (report->pulses.quality == BB_PULSES_DOUBTFUL && report->pulses.strays == 1)
            report->pulses.quality = BB_PULSES_MARGINAL;
    }
    bb_reading_sum_up(reading);
}

static void make_good(bb_reading *reading) {
    for (size_t i = 0; i < reading->block_count; i++) {
        bb_block_report *report = &reading->reports[i];
        if (reading->blocks[i].site == reading->filler)
            *report = (bb_block_report){.is_opaque = report->is_opaque,
                                        .is_made_good = bb_block_is_flawed(report),
                                        .made_good_pulse = bb_flaw_pulse(report)};
    }
    bb_reading_sum_up(reading);
}

bb_status bb_ask_loader_to_mend(const bb_program *program, bb_reading *reading, bb_error *error) {
    if (reading->load.outcome != BB_LOAD_STARTED || !reading->filler ||
        !bb_block_is_flawed(&reading->worst))
        return BB_OK;
    bb_pulse_range *sound = calloc(reading->block_count, sizeof *sound);
    if (!sound)
        return bb_out_of_memory(error);
    size_t count = 0;
    for (size_t i = 0; i < reading->block_count; i++)
        if (reading->blocks[i].site == reading->filler &&
            reading->blocks[i].stored.size >= SMALLEST_BLOCK &&
            !bb_block_is_flawed(&reading->reports[i]))
            sound[count++] = reading->blocks[i].range;
    bb_replay replay;
    if (bb_replay_open(&replay, program, error) == BB_OK &&
        bb_replay_test_mending(&replay, sound, count))
        make_good(reading);
    free(sound);
    return bb_replay_close(&replay);
}

bb_status bb_ask_loader_for_checksums(const bb_program *program, bb_reading *reading,
                                      bb_error *error) {
    uint16_t tested[MOST_TESTS] = {0};
    size_t block = next_question(reading, tested, 0);
    if (!bb_load_succeeded(&reading->load) || reading->worst.pulses.quality == BB_PULSES_DROPOUT ||
        block == reading->block_count)
        return BB_OK;
    bb_replay replay;
    if (bb_replay_open(&replay, program, error) != BB_OK)
        return bb_replay_close(&replay);
    for (size_t count = 0; count < MOST_TESTS && block < reading->block_count;
         block = next_question(reading, tested, ++count)) {
        const bb_block_report *report = &reading->reports[block];
        const bb_pulse_range range =
            report->checksum == BB_CHECKSUM_FAILS ? report->failing : reading->blocks[block].range;
        tested[count] = reading->blocks[block].site;
        if (bb_replay_flip_a_bit(&replay, range) == BB_CHECKS_DATA)
            vouch_for_site(reading, tested[count]);
    }
    return bb_replay_close(&replay);
}
