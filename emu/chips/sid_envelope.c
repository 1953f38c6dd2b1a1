#include "emu/chips/sid_envelope.h"

/* The rate counter is only compared for equality, so if it is past a new rate it goes right round.
 */
enum { RATE_COUNTER_STATES = 0x7FFF };

static unsigned tick_cycles(const bb_sid_envelope *envelope) {
    static const uint16_t rates[16] = {9,   32,  63,   95,   149,  220,   267,   313,
                                       392, 977, 1954, 3126, 3907, 11720, 19532, 31251};
    switch (envelope->stage) {
    case BB_SID_ATTACK: return rates[envelope->attack_decay >> 4];
    case BB_SID_DECAY: return rates[envelope->attack_decay & 0x0F];
    default: return rates[envelope->sustain_release & 0x0F];
    }
}

/* The slope changes at these levels, whichever way they are passed. */
static void follow_level(bb_sid_envelope *envelope) {
    static const uint8_t ticks_per_step[0x100] = {
        [0xFF] = 1, [0x5D] = 2, [0x36] = 4, [0x1A] = 8, [0x0E] = 16, [0x06] = 30, [0x00] = 1};
    if (ticks_per_step[envelope->level])
        envelope->ticks_to_skip = ticks_per_step[envelope->level] - 1;
    envelope->is_running = envelope->level != 0;
}

static bool rests(const bb_sid_envelope *envelope) {
    return !envelope->is_running || (envelope->stage == BB_SID_DECAY &&
                                     envelope->level == (envelope->sustain_release >> 4) * 0x11);
}

/* The level wraps, if the gate turns it round at either end. */
static void tick(bb_sid_envelope *envelope) {
    if (envelope->stage != BB_SID_ATTACK && envelope->ticks_skipped++ != envelope->ticks_to_skip)
        return;
    envelope->ticks_skipped = 0;
    if (envelope->stage != BB_SID_ATTACK)
        envelope->level--;
    else if (++envelope->level == UINT8_MAX)
        envelope->stage = BB_SID_DECAY;
    follow_level(envelope);
}

void bb_sid_envelope_run(bb_sid_envelope *envelope, bb_cycle cycles) {
    for (;;) {
        const unsigned period = tick_cycles(envelope);
        const unsigned wait = period + (envelope->rate_count < period ? 0U : RATE_COUNTER_STATES) -
                              envelope->rate_count;
        if (cycles < wait) {
            envelope->rate_count =
                (uint16_t)((envelope->rate_count + cycles) % RATE_COUNTER_STATES);
            return;
        }
        cycles -= wait;
        if (rests(envelope)) {
            /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): no rate is 0 */
            envelope->ticks_skipped = (uint8_t)((envelope->ticks_skipped + 1U + cycles / period) %
                                                (envelope->ticks_to_skip + 1U));
            envelope->rate_count = (uint16_t)(cycles % period);
            return;
        }
        envelope->rate_count = 0;
        tick(envelope);
    }
}

void bb_sid_envelope_gate(bb_sid_envelope *envelope, bool is_open) {
    envelope->stage = is_open ? BB_SID_ATTACK : BB_SID_RELEASE;
    envelope->is_running |= is_open;
}
