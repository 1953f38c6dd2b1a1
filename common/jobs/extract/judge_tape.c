#include "common/jobs/extract/judge.h"

#include "common/jobs/extract/fault.h"
#include "common/jobs/extract/noise.h"
#include "common/jobs/load/signs.h"
#include "common/tape/histogram.h"
#include "common/tape/kernal.h"

static const double LEAST_SHARE_READ = 0.5;

/* Data that repeats itself passes for leader, but unlike tone it has several pulse lengths. */
static bool has_several_lengths(const bb_tape *tape) {
    bb_pulse_histogram histogram;
    bb_pulse_cluster clusters[BB_MOST_PULSE_CLUSTERS];
    bb_pulse_histogram_of(tape, (bb_pulse_range){0, tape->count}, &histogram);
    return bb_pulse_clusters(&histogram, clusters) > 1;
}

const char *bb_why_no_file(const bb_tape *tape, const bb_tape_catalog *catalog) {
    bool kinds[BB_GAP_UNREAD + 1] = {false};
    for (size_t i = 0; i < catalog->gap_count; i++)
        kinds[catalog->gaps[i].kind] = true;
    kinds[BB_GAP_UNREAD] |=
        kinds[BB_GAP_LEADER] && !kinds[BB_GAP_NOISE] && has_several_lengths(tape);
    if (kinds[BB_GAP_UNREAD] && tape->container == BB_TAPE_AUDIO)
        return "its signal is turbo data with no loader in front of it, or is another computer's";
    if (kinds[BB_GAP_UNREAD])
        return "it holds turbo data with no loader in front of it; join it to the tape that has one";
    if (tape->cut_short)
        return "it is truncated before the first block; get a whole copy";
    return kinds[BB_GAP_LEADER] ? "it holds only leader tone" : "it holds only noise and silence";
}

/* Files that were saved with Turbo Tape are loaded with a copy of it that is on another tape. */
static bool has_loadable_program(const bb_tape_catalog *catalog) {
    for (size_t i = 0; i < catalog->file_count; i++)
        if (catalog->files[i].type == BB_TAPE_PRG && !catalog->files[i].headerless)
            return true;
    return false;
}

static size_t unread_pulses(const bb_tape *tape, const bb_tape_catalog *catalog) {
    return bb_unread_pulses(catalog, (bb_pulse_range){0, tape->count});
}

static void judge_without_program(const bb_tape *tape, bb_tape_catalog *catalog) {
    bb_tape_judgement *judgement = &catalog->judgement;
    const size_t unread = unread_pulses(tape, catalog);
    if (catalog->c16_timing) {
        bb_fault_spoils_playing(
            judgement, bb_fault(BB_FAULT_POSSIBLE, BB_CAUSE_OTHER_COMPUTER, BB_NO_PLACE,
                                "it is a tape for the C16 or Plus/4, which a C64 cannot load"));
        if (unread >= BB_LEAST_FILE_PULSES)
            bb_fault_spoils_files(judgement,
                                  bb_fault(BB_FAULT_POSSIBLE, BB_CAUSE_OTHER_COMPUTER, BB_NO_PLACE,
                                           "its turbo data is not read: the loader is for the C16 "
                                           "or Plus/4, and cannot be run"));
    } else if (catalog->file_count == 0) {
        bb_fault_spoils_files(judgement, bb_fault(unread ? BB_FAULT_POSSIBLE : BB_FAULT_CERTAIN,
                                                  unread ? BB_CAUSE_NO_LOADER : BB_CAUSE_NO_PROGRAM,
                                                  BB_NO_PLACE, "no file was found: %s",
                                                  bb_why_no_file(tape, catalog)));
    } else if (!has_loadable_program(catalog)) {
        bb_fault_spoils_playing(judgement,
                                bb_fault(BB_FAULT_POSSIBLE, BB_CAUSE_NO_LOADER, BB_NO_PLACE,
                                         "it has no program that LOAD can find, only data"));
    }
}

/* The host's checksums know more than a loader that has none. */
static void judge_files(const bb_tape *tape, bb_tape_catalog *catalog) {
    bb_tape_judgement *judgement = &catalog->judgement;
    judgement->checked = catalog->file_count > 0;
    for (size_t i = 0; i < catalog->file_count; i++) {
        const bb_tape_file *file = &catalog->files[i];
        judgement->checked &= file->checked && file->condition != BB_TAPE_DAMAGED;
        const bool is_judged = file->format == BB_FORMAT_LOADER && !file->is_level &&
                               judgement->played.level != BB_FAULT_NONE;
        if (file->is_level && file->condition == BB_TAPE_MENDED)
            bb_fault_spoils_playing(
                judgement,
                bb_fault_at(tape, BB_FAULT_CERTAIN, BB_CAUSE_MISREAD, file->problem_pulse,
                            "and after, pulses are off their length, and the loader "
                            "misreads data that the game asks for during play"));
        if (file->condition != BB_TAPE_DAMAGED || is_judged)
            continue;
        bb_fault_spoils_playing(
            judgement, tape->stored ? bb_fault(BB_FAULT_CERTAIN, BB_CAUSE_DAMAGED_FILE, BB_NO_PLACE,
                                               "%s", file->problem)
                                    : bb_fault_at(tape, BB_FAULT_CERTAIN, BB_CAUSE_DAMAGED_FILE,
                                                  file->problem_pulse, file->problem));
    }
}

static bool ends_in_data(const bb_tape *tape, const bb_tape_catalog *catalog) {
    for (size_t i = 0; i < catalog->block_count; i++)
        if (catalog->blocks[i].damaged &&
            catalog->blocks[i].range.end + BB_KERNAL_BYTE_PULSES > tape->count)
            return true;
    const bb_tape_gap *last = catalog->gap_count ? &catalog->gaps[catalog->gap_count - 1] : NULL;
    return last && last->kind == BB_GAP_UNREAD && last->range.end == tape->count;
}

void bb_judge_truncation(const bb_tape *tape, bb_tape_catalog *catalog) {
    if (tape->cut_short && catalog->file_count && ends_in_data(tape, catalog))
        bb_fault_spoils_files(&catalog->judgement,
                              bb_fault(BB_FAULT_CERTAIN, BB_CAUSE_DAMAGED_FILE, tape->count,
                                       "truncated: it ends at %s, in the middle of data",
                                       bb_tape_time_at(tape, tape->count).text));
}

/* A loader may get past a dropout in a leader or in a spare copy, but the tape is damaged. */
static void judge_noise(const bb_tape *tape, bb_tape_catalog *catalog) {
    const bb_pulse_range loaded = {catalog->programs[0].range.first,
                                   catalog->programs[catalog->program_count - 1].range.end};
    const size_t pulse = bb_find_noise_burst(tape, loaded);
    if (pulse != SIZE_MAX)
        bb_fault_spoils_playing(
            &catalog->judgement,
            bb_fault_at(tape, BB_FAULT_CERTAIN, BB_CAUSE_DROPOUT, pulse,
                        "a dropout breaks the signal, though this load got past it"));
}

static bool holds_a_block(const bb_tape *tape, const bb_tape_gap *gap) {
    bb_length_counts lengths = {0};
    if (gap->kind != BB_GAP_UNREAD || gap->range.end - gap->range.first < BB_LEAST_LOADER_DATA)
        return false;
    bb_count_lengths(&lengths, tape, gap->range);
    return !bb_is_tone(&lengths);
}

/* A loader that misses a block's sync may go on with the next, and leave a hole in the program. */
static void judge_data_passed_over(const bb_tape *tape, bb_tape_catalog *catalog) {
    const bb_tape_program *program = catalog->programs, *end = program + catalog->program_count;
    for (size_t i = 0; i < catalog->gap_count; i++) {
        const bb_tape_gap *gap = &catalog->gaps[i];
        while (program < end && program->range.end < gap->range.end)
            program++;
        if (program < end && gap->range.first >= program->range.first && holds_a_block(tape, gap))
            bb_fault_spoils_files(
                &catalog->judgement,
                bb_fault_at(
                    tape, BB_FAULT_POSSIBLE, BB_CAUSE_DATA_PASSED_OVER, gap->range.first,
                    "there is data that the loader passed over; the program started without "
                    "it"));
    }
}

/* What has started may be no more than a title screen. */
static void judge_share_read(const bb_tape *tape, bb_tape_catalog *catalog) {
    if (catalog->file_count == 0 || unread_pulses(tape, catalog) < BB_LEAST_FILE_PULSES)
        return;
    const double share = bb_tape_accounted(tape, catalog);
    if (share < LEAST_SHARE_READ)
        bb_fault_spoils_files(
            &catalog->judgement,
            bb_fault(BB_FAULT_POSSIBLE, BB_CAUSE_DATA_PASSED_OVER, BB_NO_PLACE,
                     "only %d%% of the data was read; no loader on the tape takes the rest",
                     (int)(100 * share)));
}

void bb_judge_tape(const bb_tape *tape, bb_tape_catalog *catalog) {
    if (catalog->program_count == 0)
        judge_without_program(tape, catalog);
    judge_files(tape, catalog);
    bb_judge_truncation(tape, catalog);
    if (catalog->program_count > 0) {
        judge_noise(tape, catalog);
        judge_data_passed_over(tape, catalog);
    }
    judge_share_read(tape, catalog);
}
