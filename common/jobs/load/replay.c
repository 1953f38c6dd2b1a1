#include "common/jobs/load/replay.h"

#include <stdlib.h>
#include <string.h>

enum {
    BITS_TRIED = 4,  /* a pulse may be a framing bit that the loader passes over */
    PLACES_TRIED = 3 /* a wrong bit in the loader's next stage may stop it, with no checksum */
};

bb_status bb_replay_open(bb_replay *replay, const bb_program *program, bb_error *error) {
    const bb_tape *tape = program->setting->tape;
    *replay = (bb_replay){.program = program,
                          .original = tape,
                          .range = program->reading->load.range,
                          .session = malloc(sizeof *replay->session),
                          .error = error};
    bb_tape_append(&replay->altered, tape->pulses, tape->count);
    if (!replay->session || replay->altered.failed)
        replay->status = bb_out_of_memory(error);
    return replay->status;
}

bb_status bb_replay_close(bb_replay *replay) {
    bb_tape_free(&replay->altered);
    bb_session_free(replay->session);
    return replay->status;
}

bb_replay_result bb_replay_play(bb_replay *replay) {
    /* The loader of a bare save stays set for the speed that the tape had. */
    const bool is_bare = replay->program->boot->format == BB_FORMAT_TURBO_TAPE;
    const bb_load_setting setting = {.tape = &replay->altered,
                                     .tape_as_found = is_bare ? replay->original : NULL,
                                     .catalog = replay->program->setting->catalog};
    const bb_reading *first = replay->program->reading;
    const bb_pulse_range range = replay->range;
    bb_replay_result result = {0};
    bb_reading again;
    if (replay->status != BB_OK)
        return result;
    *replay->session = *replay->program->booted;
    replay->status = bb_read_program(&setting, replay->session, range.first, &again, replay->error);
    if (replay->status != BB_OK)
        return result;
    result.loads = again.load.outcome == first->load.outcome;
    result.reached_start = result.loads || again.load.has_start;
    result.same_bytes = again.digest == first->digest;
    result.mended = result.same_bytes && again.blocks_digest != first->blocks_digest;
    bb_reading_free(&again);
    memcpy(replay->altered.pulses + range.first, replay->original->pulses + range.first,
           (range.end - range.first) * sizeof *replay->altered.pulses);
    return result;
}

static bb_loader_checks flip_near(bb_replay *replay, bb_pulse_range block, size_t middle,
                                  bool *mended) {
    bb_pulse_lengths lengths = bb_lengths_around(replay->original, middle);
    if (lengths.count < 2)
        lengths = replay->program->reading->lengths;
    if (lengths.count < 2 || replay->status != BB_OK)
        return BB_CHECKS_UNKNOWN;
    for (size_t at = middle; at < middle + BITS_TRIED && at < block.end; at++) {
        const bool is_short =
            replay->original->pulses[at] < (lengths.cycles[0] + lengths.cycles[1]) / 2;
        replay->altered.pulses[at] = lengths.cycles[is_short];
        const bb_replay_result result = bb_replay_play(replay);
        *mended = result.loads && result.mended;
        if (!result.reached_start || result.mended)
            return BB_CHECKS_DATA;
        if (!result.same_bytes)
            return BB_CHECKS_NOTHING;
    }
    return BB_CHECKS_UNKNOWN;
}

bb_loader_checks bb_replay_flip_a_bit(bb_replay *replay, bb_pulse_range block) {
    bb_loader_checks checks = BB_CHECKS_DATA;
    bool mended;
    for (size_t place = PLACES_TRIED; place > 0 && checks == BB_CHECKS_DATA; place--)
        checks = flip_near(replay, block,
                           block.first + (block.end - block.first) * place / (PLACES_TRIED + 1),
                           &mended);
    return checks;
}

/* Once could be a byte that is never used. A bit too near the real flaw may be one too many. */
bool bb_replay_test_mending(bb_replay *replay, const bb_pulse_range *blocks, size_t count) {
    enum { PROOFS = 2 };
    size_t proofs = 0;
    for (size_t place = 1; place <= PLACES_TRIED && count > PLACES_TRIED; place++) {
        const bb_pulse_range block = blocks[count * place / (PLACES_TRIED + 1)];
        bool mended = false;
        if (flip_near(replay, block, (block.first + block.end) / 2, &mended) == BB_CHECKS_NOTHING)
            return false;
        proofs += mended;
    }
    return proofs >= PROOFS;
}

static bb_pulse_range largest_late_block(const bb_reading *reading) {
    const bb_delivery *largest = &reading->blocks[reading->block_count - 1];
    for (size_t i = reading->block_count / 2; i < reading->block_count; i++)
        if (reading->blocks[i].data.size > largest->data.size)
            largest = &reading->blocks[i];
    return largest->range;
}

bb_loader_checks bb_replay_test_checking(bb_replay *replay) {
    const bb_reading *reading = replay->program->reading;
    return reading->block_count ? bb_replay_flip_a_bit(replay, largest_late_block(reading))
                                : BB_CHECKS_UNKNOWN;
}
