#include "common/jobs/restore/plan.h"

#include "common/tape/faults.h"
#include "common/tape/histogram.h"
#include "common/tape/tidy.h"
#include "emu/chips/clock.h"

enum { SAME_LENGTH_SHARE = 60 }; /* lengths within one part in so many are the same one */

/* For each length, what the master has for it: a value that a TAP can hold, so that the tape that
 * is proven is the one that is written, and the same value from block to block. */
typedef struct {
    uint16_t cycles[BB_TAPE_SILENCE_CYCLES];
} length_table;

static void add_length(length_table *table, uint32_t length) {
    const uint32_t reach = length / SAME_LENGTH_SHARE;
    if (table->cycles[length])
        return;
    for (uint32_t near = length - reach; near <= length + reach; near++)
        if (!table->cycles[near])
            table->cycles[near] = (uint16_t)bb_as_in_a_tap(length);
}

static uint32_t master_length(const length_table *table, uint32_t cycles) {
    return cycles < BB_TAPE_SILENCE_CYCLES && table->cycles[cycles] ? table->cycles[cycles]
                                                                    : bb_as_in_a_tap(cycles);
}

static void even_out(const bb_tape *tape, const bb_grading *grading, bb_tape *even, bb_tape *pool) {
    length_table table = {0};
    for (size_t i = 0; i < grading->passage_count; i++)
        for (size_t n = 0; n < grading->passages[i].length_count; n++)
            add_length(&table, grading->passages[i].lengths[n]);
    for (size_t at = 0; at < even->count; at++)
        even->pulses[at] = bb_is_stray(grading->pulses[at])
                               ? bb_as_in_a_tap(tape->pulses[at])
                               : master_length(&table, bb_graded_cycles(grading->pulses[at]));
    for (size_t at = 0; at < pool->count; at++)
        pool->pulses[at] = master_length(&table, pool->pulses[at]);
}

static bool is_readable_kernal_file(const bb_tape_file *file) {
    return file->format == BB_FORMAT_KERNAL && file->condition != BB_TAPE_DAMAGED;
}

/* The KERNAL's format has parity and a second copy, which know more than pulse lengths can. */
static void leave_to_kernal(const bb_tape *tape, const bb_tape_catalog *catalog, bb_tape *even,
                            bb_repairs *repairs) {
    const bb_tape_file *files = catalog->files;
    for (size_t i = 0; i < catalog->file_count; i++)
        for (size_t at = files[i].range.first;
             is_readable_kernal_file(&files[i]) && at < files[i].range.end; at++)
            even->pulses[at] = tape->pulses[at];
    size_t kept = 0;
    for (size_t i = 0, file = 0; i < repairs->count; i++) {
        bb_repair repair = repairs->items[i];
        while (file < catalog->file_count && (!is_readable_kernal_file(&files[file]) ||
                                              files[file].range.end <= repair.range.first))
            file++;
        const bool is_inside =
            file < catalog->file_count && files[file].range.first < repair.range.end;
        if (is_inside && repair.kind == BB_REPAIR_DISPUTE)
            repair.way_count = 1;
        if (!is_inside || repair.kind != BB_REPAIR_FAULT)
            repairs->items[kept++] = repair;
    }
    repairs->count = kept;
}

bb_status bb_plan_restoration(const bb_tape *tape, const bb_tape_catalog *catalog, bb_tape *even,
                              bb_repairs *repairs, bb_error *error) {
    bb_grading grading;
    *even = (bb_tape){.machine = tape->machine, .video = tape->video};
    if (bb_grade_tape(tape, catalog, &grading, error) != BB_OK)
        return error->status;
    bb_find_untidiness(tape, &grading, repairs);
    bb_find_faults(tape, &grading, repairs);
    bb_repairs_sort(repairs);
    bb_tape_append(even, tape->pulses, tape->count);
    even_out(tape, &grading, even, &repairs->pool);
    bb_grading_free(&grading);
    if (even->failed || repairs->pool.failed) {
        bb_tape_free(even);
        return bb_out_of_memory(error);
    }
    leave_to_kernal(tape, catalog, even, repairs);
    return BB_OK;
}

static void spread_passage(const bb_passage *passage, const bb_graded *graded, uint32_t *pulses) {
    enum { SHARE = 12 }; /* of the way between them */
    const uint32_t step = (passage->lengths[1] - passage->lengths[0]) / SHARE;
    for (size_t at = passage->range.first; at < passage->range.end; at++)
        if (!bb_is_stray(graded[at]))
            pulses[at] =
                bb_graded_cycles(graded[at]) == passage->lengths[0]
                    ? bb_as_in_a_tap(passage->lengths[0] -
                                     (uint32_t)bb_earlier(step, passage->lengths[0] / SHARE))
                    : bb_as_in_a_tap(passage->lengths[1] + step);
}

bool bb_spread_lengths(bb_tape *tape) {
    bb_tape_catalog catalog;
    bb_grading grading;
    bb_error ignored;
    if (bb_tape_scan(tape, &catalog, &ignored) != BB_OK)
        return false;
    const bool is_graded = bb_grade_tape(tape, &catalog, &grading, &ignored) == BB_OK;
    bb_tape_catalog_free(&catalog);
    for (size_t i = 0; is_graded && i < grading.passage_count; i++)
        if (grading.passages[i].length_count == 2)
            spread_passage(&grading.passages[i], grading.pulses, tape->pulses);
    bb_grading_free(&grading);
    return is_graded;
}
