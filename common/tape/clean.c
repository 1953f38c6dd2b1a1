#include "common/tape/clean.h"

#include <stdlib.h>

#include "common/tape/histogram.h"
#include "common/tape/kernal_records.h"
#include "common/tape/parts.h"

enum {
    LEADER_MARGIN = 32, /* pulses where a leader begins, which may belong to what came before */
    FRESH_LEADER_PULSES = 2000,
    STANDARD_TOLERANCE = 14 /* a timing within one part in so many of a C64's is made that */
};

typedef struct {
    const bb_tape *tape;
    uint32_t *even; /* the tape's pulses, as they are evened out */
    bb_tape *out;
    size_t at;
    size_t half_at; /* the same place, in a tape of half waves */
    bb_tape_cleaning *done;
} cleaner;

static void split_new_pulses(cleaner *work, size_t first) {
    for (size_t i = first; i < work->out->count && work->out->half_waves; i++) {
        const uint32_t cycles = work->out->pulses[i], half = bb_as_in_a_tap(cycles / 2);
        bb_tape_push(work->out->half_waves, half);
        bb_tape_push(work->out->half_waves, cycles > half ? cycles - half : 1);
    }
}

/* Moves past a pulse of the original. Where it is kept, so are its halves. */
static void pass_pulse(cleaner *work, bool keep_halves) {
    const bb_tape *halves = work->tape->half_waves;
    for (uint64_t cycles = 0;
         halves && work->half_at < halves->count && cycles < work->tape->pulses[work->at];) {
        cycles += halves->pulses[work->half_at];
        if (keep_halves)
            bb_tape_push(work->out->half_waves, halves->pulses[work->half_at]);
        work->half_at++;
    }
    work->at++;
}

static void copy_up_to(cleaner *work, size_t end) {
    while (work->at < end) {
        const bool changed = work->even[work->at] != work->tape->pulses[work->at];
        bb_tape_push(work->out, work->even[work->at]);
        if (changed)
            split_new_pulses(work, work->out->count - 1);
        work->done->pulses_evened += changed;
        pass_pulse(work, !changed);
    }
}

static bool is_near(uint32_t cycles, uint32_t standard) {
    return (uint32_t)abs((int)cycles - (int)standard) <= standard / STANDARD_TOLERANCE;
}

static bb_kernal_timing timing_for(const bb_tape *tape, const bb_kernal_record *record) {
    const bb_kernal_run *run = record->copies[record->copies[0].count == 0].runs;
    const bb_kernal_timing own = bb_kernal_run_timing(tape, run), c64 = bb_kernal_c64_timing();
    if (is_near(own.short_cycles, c64.short_cycles) &&
        is_near(own.medium_cycles, c64.medium_cycles) && is_near(own.long_cycles, c64.long_cycles))
        return c64;
    return (bb_kernal_timing){bb_as_in_a_tap(own.short_cycles), bb_as_in_a_tap(own.medium_cycles),
                              bb_as_in_a_tap(own.long_cycles)};
}

static void even_tone(cleaner *work, size_t first, size_t end, bb_kernal_timing timing) {
    for (size_t i = first; i < end; i++)
        work->even[i] = timing.short_cycles;
}

static void even_bytes(cleaner *work, bb_pulse_range range, bb_kernal_timing timing) {
    for (size_t i = range.first; i < range.end; i += 2) {
        const bool mark = (i - range.first) % BB_KERNAL_BYTE_PULSES == 0;
        const bool long_first = work->tape->pulses[i] > work->tape->pulses[i + 1];
        work->even[i + !long_first] = mark ? timing.long_cycles : timing.medium_cycles;
        work->even[i + long_first] = mark ? timing.medium_cycles : timing.short_cycles;
    }
}

static void even_record(cleaner *work, const bb_kernal_record *record, bb_kernal_timing timing) {
    const bb_tape *tape = work->tape;
    for (int copy = 0; copy < 2 && record->copies[copy].count > 0; copy++) {
        const bb_pulse_range bytes = record->copies[copy].runs->range;
        const bb_pulse_range extent = bb_kernal_copy_extent(tape, record->copies[copy]);
        even_bytes(work, bytes, timing);
        if (copy == 1)
            even_tone(work, extent.first, bytes.first, timing);
        if (extent.end > bytes.end + 1 && !bb_kernal_is_c16_timing(timing) &&
            tape->pulses[bytes.end] > timing.medium_cycles * 9 / 8)
            work->even[bytes.end] = timing.long_cycles;
        if (extent.end == tape->count || tape->pulses[extent.end] >= BB_TAPE_SILENCE_CYCLES)
            even_tone(work, bytes.end + 1, extent.end, timing);
    }
}

/* A block that never had a repeat does not get one: turbo data may follow at once. */
static void rewrite_record(cleaner *work, const bb_kernal_record *record, bb_span bytes,
                           bb_kernal_timing timing) {
    copy_up_to(work, record->range.first);
    const size_t first = work->out->count;
    if (record->copies[0].count == 0 || !record->copies[0].runs->opens)
        bb_tape_repeat(work->out, timing.short_cycles, FRESH_LEADER_PULSES);
    bb_kernal_put_copy(work->out, timing, bytes, false);
    const bb_kernal_copy last = record->copies[record->copies[1].count > 0];
    if (record->copies[1].count > 0) {
        bb_kernal_put_trailer(work->out, timing, true);
        bb_kernal_put_copy(work->out, timing, bytes, true);
    }
    const bool closes = last.runs[last.count - 1].closes;
    if (!closes)
        bb_kernal_put_trailer(work->out, timing, false);
    split_new_pulses(work, first);
    while (work->at < record->range.end + (closes ? 2 : 0) && work->at < work->tape->count)
        pass_pulse(work, false);
    work->done->blocks_rewritten++;
}

static void clean_record(void *context, const bb_kernal_reader *reader,
                         const bb_kernal_record *record, const bb_kernal_block *block) {
    cleaner *work = context;
    if (block->condition == BB_TAPE_DAMAGED)
        return;
    const bb_kernal_timing timing = timing_for(reader->tape, record);
    size_t leader =
        bb_kernal_copy_extent(reader->tape, record->copies[record->copies[0].count == 0]).first;
    if (leader > 0 && reader->tape->pulses[leader - 1] < BB_TAPE_SILENCE_CYCLES)
        leader += LEADER_MARGIN;
    even_tone(work, leader, record->range.first, timing);
    if (block->condition == BB_TAPE_SOUND)
        even_record(work, record, timing);
    else
        rewrite_record(work, record, bb_bytes_span(&block->bytes), timing);
}

static bool clean_pulses(cleaner *work) {
    bb_tape_catalog found = {0};
    bb_kernal_scan_records(work->tape, &found, clean_record, work);
    copy_up_to(work, work->tape->count);
    if (found.c16_timing && work->out->machine != BB_TAPE_C16 &&
        work->tape->container == BB_TAPE_TAP) {
        work->out->machine = BB_TAPE_C16;
        work->done->machine_corrected = true;
    }
    const bool failed = found.failed;
    bb_tape_catalog_free(&found);
    return !failed && !work->out->failed &&
           !(work->out->half_waves && work->out->half_waves->failed);
}

bb_status bb_tape_clean(const bb_tape *tape, bb_tape *cleaned, bb_tape_cleaning *done,
                        bb_error *error) {
    *cleaned = bb_tape_like(tape);
    *done = (bb_tape_cleaning){0};
    bb_tape even = {0};
    bb_tape_append(&even, tape->pulses, tape->count);
    cleaner work = {.tape = tape, .even = even.pulses, .out = cleaned, .done = done};
    const bool worked = !even.failed && !cleaned->failed && clean_pulses(&work);
    bb_tape_free(&even);
    if (worked)
        return BB_OK;
    bb_tape_free(cleaned);
    return bb_out_of_memory(error);
}

bb_status bb_tape_renew_file(bb_tape *tape, bb_pulse_range range, bool *changed, bb_error *error) {
    const bb_tape part = {.pulses = tape->pulses + range.first, .count = range.end - range.first};
    bb_tape cleaned;
    bb_tape_cleaning done;
    const bb_status status = bb_tape_clean(&part, &cleaned, &done, error);
    if (status != BB_OK)
        return status;
    *changed = done.blocks_rewritten + done.pulses_evened > 0;
    for (size_t back = 1; back <= part.count && *changed; back++)
        tape->pulses[range.end - back] =
            cleaned.pulses[back <= cleaned.count ? cleaned.count - back : 0];
    bb_tape_free(&cleaned);
    return BB_OK;
}
