#include "common/jobs/load/blame.h"

#include "common/jobs/load/leader.h"

enum { LEADER_PULSES = 512 }; /* in which any loader finds its step again */

static size_t first_flaw(const bb_reading *reading) {
    size_t first = SIZE_MAX;
    for (size_t i = 0; i < reading->block_count; i++)
        if (bb_block_is_flawed(&reading->reports[i]))
            first = bb_earlier(first, bb_flaw_pulse(&reading->reports[i]));
    return first;
}

/* The pulse from which on the loader may have been out of step. A load that fails with no place to
 * blame may have been so anywhere, since many loaders check nothing until the end, or at all. */
static size_t trusted_until(const bb_tape *tape, const bb_reading *reading) {
    const bb_load *load = &reading->load;
    const bb_block_report *worst = &reading->worst;
    if (bb_load_succeeded(load) || worst->pulses.quality == BB_PULSES_DROPOUT ||
        worst->checksum == BB_CHECKSUM_FAILS)
        return bb_block_is_flawed(worst) ? first_flaw(reading) : SIZE_MAX;
    const bool is_cut_off =
        tape->cut_short && load->range.end == tape->count && !load->loader_data_follows;
    return is_cut_off || load->outcome == BB_LOAD_NEEDS_ROMS ? load->range.end : 0;
}

/* The number of blocks that end at this pulse or before. */
static size_t blocks_until(const bb_reading *reading, size_t pulse) {
    size_t low = 0, high = reading->block_count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (reading->blocks[middle].range.end <= pulse)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Whether a piece had ended before a pulse: a pause or a leader comes after it, or a sound block
 * that goes elsewhere. */
static bool ended_before(const bb_tape *tape, const bb_reading *reading, const bb_piece *piece,
                         size_t pulse) {
    const size_t next = blocks_until(reading, piece->range.end);
    if (next < reading->block_count) {
        const bb_pulse_range range = reading->blocks[next].range;
        if (reading->reports[next].checksum == BB_CHECKSUM_HOLDS && range.end <= pulse)
            return true;
        pulse = bb_earlier(pulse, range.first);
    }
    for (size_t at = piece->range.end; at < pulse && at < tape->count; at++)
        if (at == piece->range.end + BB_FRAMING_PULSES ||
            tape->pulses[at] >= BB_TAPE_SILENCE_CYCLES)
            return true;
    return false;
}

/* Whether a pause or a leader lies between the piece and all that went before it. */
static bool starts_afresh(const bb_tape *tape, const bb_reading *reading, const bb_piece *piece) {
    const size_t before = blocks_until(reading, piece->range.first), first = piece->range.first;
    const size_t from = before ? reading->blocks[before - 1].range.end : 0;
    const bb_pulse_range leader = bb_leader_before(tape, (bb_pulse_range){from, first});
    return leader.end - leader.first >= LEADER_PULSES ||
           (leader.end > leader.first &&
            bb_has_pause(tape, (bb_pulse_range){from, leader.first}, BB_TAPE_SILENCE_CYCLES));
}

/* A piece stands by itself if its checksums hold; or if the loader found it anew after the fault,
 * and stored just what the pulses say. The last one of a load that failed may lack its end. */
static bool is_untouched(const bb_tape *tape, const bb_reading *reading, const bb_piece *piece,
                         size_t fault) {
    if (fault == SIZE_MAX || ended_before(tape, reading, piece, fault))
        return true;
    const bool succeeded = bb_load_succeeded(&reading->load);
    const bool is_whole = piece->range.end >= reading->load.data_end
                              ? succeeded
                              : ended_before(tape, reading, piece, SIZE_MAX);
    if (piece->report.checksum == BB_CHECKSUM_HOLDS)
        return is_whole || succeeded;
    return is_whole && fault > 0 && piece->range.first > fault && !piece->report.is_opaque &&
           starts_afresh(tape, reading, piece);
}

static void blame_flaw(const bb_tape *tape, const bb_block_report *report, bb_tape_file *file) {
    const size_t pulse = bb_flaw_pulse(report), strays = report->pulses.strays;
    if (bb_flaw_is_checksum(report))
        bb_tape_file_flag(file, BB_TAPE_DAMAGED, pulse,
                          "the block from %s to %s fails its checksum",
                          bb_tape_time_at(tape, report->failing.first).text,
                          bb_tape_time_at(tape, report->failing.end).text);
    else if (report->pulses.quality == BB_PULSES_DROPOUT)
        bb_tape_file_flag(file, BB_TAPE_DAMAGED, pulse, "a dropout in the data");
    else
        bb_tape_file_flag(file, BB_TAPE_DAMAGED, pulse, "%zu of its pulses %s no clear length",
                          strays, strays == 1 ? "has" : "have");
}

void bb_blame_piece(const bb_tape *tape, const bb_reading *reading, const bb_piece *piece,
                    bb_tape_file *file) {
    const bb_block_report *report = &piece->report;
    const size_t fault = trusted_until(tape, reading);
    if (bb_block_is_flawed(report))
        blame_flaw(tape, report, file);
    else if (reading->trail->bytes_after_rom_reads >= BB_BYTES_OF_A_KEY)
        bb_tape_file_flag(file, BB_TAPE_DAMAGED, piece->range.first,
                          "its loader needs the bytes of the original ROMs");
    else if (!is_untouched(tape, reading, piece, fault))
        bb_tape_file_flag(file, BB_TAPE_DAMAGED, fault ? fault : reading->load.data_end,
                          "it may be wrong or incomplete, as %s",
                          fault && bb_block_is_flawed(&reading->worst)
                              ? "the loader met a fault on the tape"
                              : "the load did not finish");
    else if (report->is_made_good)
        bb_tape_file_flag(file, BB_TAPE_MENDED, report->made_good_pulse,
                          "its loader makes up for bad pulses from spare data on the tape");
    else if (reading->evened && report->pulses.quality != BB_PULSES_CLEAN)
        bb_tape_file_flag(file, BB_TAPE_MENDED, report->pulses.first,
                          "it loads only with its worn pulses evened out");
}
