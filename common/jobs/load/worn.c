#include "common/jobs/load/worn.h"

#include <stdlib.h>
#include <string.h>

#include "common/jobs/load/loader_checks.h"
#include "common/tape/clean.h"

static bb_status begin_mending(bb_player *player, bb_error *error) {
    const bb_tape *tape = player->setting.tape;
    if (player->spare)
        return BB_OK;
    player->mended =
        (bb_tape){.machine = tape->machine, .video = tape->video, .cut_short = tape->cut_short};
    bb_tape_append(&player->mended, tape->pulses, tape->count);
    player->spare = player->mended.failed ? NULL : malloc(sizeof *player->spare);
    if (!player->spare)
        return bb_out_of_memory(error);
    player->setting.tape_as_found = tape;
    player->setting.tape = &player->mended;
    return BB_OK;
}

static bb_status read_again(bb_player *player, bb_reading *again, bb_error *error) {
    *player->spare = *player->booted;
    return bb_read_program(&player->setting, player->spare, player->reading.load.range.first, again,
                           error);
}

static void adopt(bb_player *player, bb_reading *again) {
    if (!player->was_mended) {
        player->unmended.load = player->reading.load;
        player->unmended.worst = player->reading.worst;
        *player->unmended.session = *player->session;
    }
    player->was_mended = true;
    bb_reading_free(&player->reading);
    player->reading = *again;
    *player->session = *player->spare;
}

/* Timing changes nothing if the pulses are bad, or if the loader has stored just what they say. */
static bool is_beyond_luck(const bb_block_report *worst) {
    return worst->pulses.quality >= BB_PULSES_DOUBTFUL ||
           (worst->pulses.quality == BB_PULSES_CLEAN && !worst->may_be_misread &&
            !worst->is_opaque);
}

static bool has_misread(const bb_reading *reading) {
    return bb_block_is_in_doubt(&reading->worst) && !reading->worst.is_opaque;
}

/* Luck moves a threshold by a pass of a polling loop, which cannot save jitter that is wider than
 * that and has spoilt block after block. */
static bool is_shaken_beyond_luck(const bb_reading *reading) {
    enum { MOST_BLOCKS = 3, WIDE_CYCLES = 32 };
    size_t blocks = 0;
    for (size_t i = 0; i < reading->block_count; i++) {
        const bb_block_report *report = &reading->reports[i];
        blocks += report->may_be_misread && !report->is_opaque &&
                  report->pulses.farthest_cycles >= WIDE_CYCLES;
    }
    return blocks > MOST_BLOCKS;
}

static bool luck_may_help(const bb_reading *reading, const bb_tape_file *boot) {
    const bb_load_outcome outcome = reading->load.outcome;
    if (reading->block_count == 0)
        return boot->condition == BB_TAPE_SOUND &&
               (outcome == BB_LOAD_REFUSED || outcome == BB_LOAD_WAITING);
    const bool has_failed = !bb_load_succeeded(&reading->load) && outcome != BB_LOAD_NEEDS_ROMS;
    return (has_failed || has_misread(reading)) && !is_beyond_luck(&reading->worst) &&
           !is_shaken_beyond_luck(reading);
}

/* Pulses that look sound may lie at the loader's threshold, and load or not by the timing. */
static bb_status retry_with_luck(bb_player *player, const bb_tape_file *boot, bb_error *error) {
    const bb_reading *reading = &player->reading;
    if (!luck_may_help(reading, boot))
        return BB_OK;
    if (!player->lucky && !(player->lucky = malloc(sizeof *player->lucky)))
        return bb_out_of_memory(error);
    bb_session *trial = player->unmended.session; /* which is not yet in use */
    bb_load_setting setting = player->setting;
    setting.trace = NULL;
    for (unsigned attempt = 1; attempt <= BB_OTHER_ATTEMPTS; attempt++) {
        bb_reading again;
        *player->lucky = *player->booted;
        bb_session_change_luck(player->lucky, attempt);
        *trial = *player->lucky;
        if (bb_read_program(&setting, trial, reading->load.range.first, &again, error) != BB_OK)
            return error->status;
        const bool has_loaded = again.block_count ? again.load.outcome == BB_LOAD_STARTED
                                                  : bb_load_succeeded(&again.load);
        if (has_loaded && !has_misread(&again)) {
            bb_reading_free(&player->reading);
            player->reading = again;
            player->booted = player->lucky;
            *player->session = *trial;
            break;
        }
        bb_reading_free(&again);
    }
    return BB_OK;
}

/* The host reads boot files that are too worn for the KERNAL. */
static bb_status retry_renewed(bb_player *player, const bb_tape_file *boot, bb_error *error) {
    if (bb_load_succeeded(&player->reading.load) || player->reading.block_count > 0)
        return BB_OK;
    bool changed = false;
    bb_reading again;
    bb_status status = begin_mending(player, error);
    if (status == BB_OK)
        status = bb_tape_renew_file(&player->mended, boot->range, &changed, error);
    if (status != BB_OK || !changed || (status = read_again(player, &again, error)) != BB_OK)
        return status;
    if (again.load.outcome == player->reading.load.outcome &&
        again.load.data_end == player->reading.load.data_end)
        bb_reading_free(&again);
    else
        adopt(player, &again);
    return BB_OK;
}

static bool evening_may_help(const bb_reading *reading) {
    const bb_block_report *worst = &reading->worst;
    if (worst->pulses.quality == BB_PULSES_DROPOUT)
        return false;
    if (!bb_load_succeeded(&reading->load))
        return worst->may_be_misread || worst->pulses.quality != BB_PULSES_CLEAN;
    for (size_t i = 0; i < reading->block_count; i++)
        if (bb_block_is_in_doubt(&reading->reports[i]))
            return true;
    return false;
}

/* A loader may draw the line between two lengths elsewhere than half way. So even a load that
 * succeeds may be run again with each pulse at the length nearest to it, and must give the same. */
static bb_status retry_evened(bb_player *player, const bb_tape_file *boot, bb_error *error) {
    bb_reading *reading = &player->reading;
    if (!evening_may_help(reading))
        return BB_OK;
    bb_status status = begin_mending(player, error);
    if (status != BB_OK)
        return status;
    const bb_tape *tape = bb_tape_as_found(&player->setting);
    const bb_pulse_range turbo = {bb_earlier(boot->range.end, reading->blocks[0].range.first),
                                  bb_next_program(&player->setting, reading->load.data_end)};
    bb_even_pulses(tape, turbo, &reading->lengths, player->mended.pulses);
    bb_reading again;
    if ((status = read_again(player, &again, error)) != BB_OK)
        return status;
    const bool is_same = bb_load_succeeded(&reading->load) && again.digest == reading->digest;
    if (bb_load_succeeded(&again.load) && !is_same) {
        again.evened = true;
        adopt(player, &again);
        return BB_OK;
    }
    if (bb_load_succeeded(&reading->load) && !is_same)
        bb_leave_in_doubt(reading->reports, reading->block_count);
    bb_reading_sum_up(reading);
    bb_reading_free(&again);
    memcpy(player->mended.pulses + turbo.first, tape->pulses + turbo.first,
           (turbo.end - turbo.first) * sizeof *tape->pulses);
    return BB_OK;
}

bb_status bb_play_program(bb_player *player, const bb_tape_file *boot, bb_program *program,
                          bb_error *error) {
    bb_reading_free(&player->reading);
    player->was_mended = false;
    if (!player->unmended.session &&
        !(player->unmended.session = malloc(sizeof *player->unmended.session)))
        return bb_out_of_memory(error);
    *player->session = *player->booted;
    bb_status status = bb_read_program(&player->setting, player->session, boot->range.first,
                                       &player->reading, error);
    if (status == BB_OK)
        status = retry_with_luck(player, boot, error);
    if (status == BB_OK)
        status = retry_renewed(player, boot, error);
    if (status == BB_OK)
        status = retry_evened(player, boot, error);
    *program = (bb_program){.setting = &player->setting,
                            .booted = player->booted,
                            .session = player->session,
                            .boot = boot,
                            .reading = &player->reading,
                            .is_marginal = player->booted == player->lucky,
                            .unmended = player->was_mended ? &player->unmended : NULL};
    if (status == BB_OK)
        status = bb_ask_loader_to_mend(program, &player->reading, error);
    return status == BB_OK ? bb_ask_loader_for_checksums(program, &player->reading, error) : status;
}

void bb_player_free(bb_player *player) {
    bb_reading_free(&player->reading);
    bb_tape_free(&player->mended);
    bb_session_free(player->spare);
    bb_session_free(player->lucky);
    bb_session_free(player->unmended.session);
}
