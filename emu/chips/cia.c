#include "emu/chips/cia.h"

enum {
    A_COUNTS_CNT = 0x20,
    A_SERIAL_SENDS = 0x40,
    A_EXPECTS_50_HZ = 0x80,
    B_INPUT = 0x60,
    B_COUNTS_CNT = 0x20,
    B_COUNTS_A = 0x40,
    B_COUNTS_A_WHILE_CNT = 0x60,
    B_WRITES_ALARM = 0x80,
    A_OUTPUT_PIN = 0x40,
    B_OUTPUT_PIN = 0x80
};

void bb_cia_reset(bb_cia *cia, bb_cia_model model, uint32_t cycles_per_second, uint32_t mains_hz) {
    const bb_cia_timer timer = {.counter = 0xFFFF, .latch = 0xFFFF, .underflow_at = BB_NEVER};
    *cia = (bb_cia){.model = model,
                    .a = timer,
                    .b = timer,
                    .wake_at = BB_NEVER,
                    .request_at = BB_NEVER,
                    .flags_read_at = BB_NEVER};
    bb_cia_tod_reset(&cia->tod, cycles_per_second, mains_hz);
    bb_cia_serial_reset(&cia->serial);
}

BB_INLINE void request_interrupt(bb_cia *cia, bb_cycle cycle) {
    cia->quiet_until = 0;
    if (!bb_line_active(&cia->interrupt))
        cia->request_at = bb_earlier(cia->request_at, cycle);
}

BB_INLINE void grant_request(bb_cia *cia) {
    if (BB_UNLIKELY(cia->request_at <= cia->clock)) {
        bb_line_set(&cia->interrupt, true, cia->request_at);
        cia->request_at = BB_NEVER;
    }
}

/* The 6526 loses the flag of a timer B underflow that falls in the cycle after a read of the flags,
 * though it still interrupts (George Hug, "Toward 2400"; VICE's tests transactor and dd0dtest). */
BB_INLINE bool loses_flag(const bb_cia *cia, bb_cycle cycle, uint8_t source) {
    return source == BB_CIA_FROM_TIMER_B && cia->flags_read_at + 1 == cycle &&
           cia->model == BB_CIA_OLD;
}

/* The 6526 interrupts a cycle after it sets the flag (VICE's test irqdelay). Its successors
 * do so at once, unless a read in the cycle before is still releasing the line (dd0dtest).
 */
BB_INLINE bb_cycle interrupt_delay(const bb_cia *cia, bb_cycle cycle) {
    return cia->model == BB_CIA_OLD || cia->flags_read_at + 1 == cycle;
}

/* Flags may be raised out of order, as long as grant_request follows them all. */
BB_INLINE void raise_flag(bb_cia *cia, bb_cycle cycle, uint8_t source) {
    if (BB_LIKELY(!loses_flag(cia, cycle, source)))
        cia->flags |= source;
    if (cia->mask & source)
        request_interrupt(cia, cycle + interrupt_delay(cia, cycle));
}

BB_INLINE bool b_follows_a(const bb_cia *cia) {
    return (cia->b.control & (B_COUNTS_A | BB_TIMER_START)) == (B_COUNTS_A | BB_TIMER_START);
}

static void cnt_rose(bb_cia *cia) {
    if (cia->a.control & A_COUNTS_CNT)
        bb_cia_timer_step(&cia->a);
    if ((cia->b.control & B_INPUT) == B_COUNTS_CNT)
        bb_cia_timer_step(&cia->b);
    if (!cia->serial.sending)
        bb_cia_serial_receive_edge(&cia->serial, cia->clock);
}

static void a_underflowed(bb_cia *cia) {
    raise_flag(cia, cia->clock, BB_CIA_FROM_TIMER_A);
    if (b_follows_a(cia) &&
        ((cia->b.control & B_INPUT) == B_COUNTS_A || bb_cia_serial_cnt(&cia->serial)))
        bb_cia_timer_step(&cia->b);
    if (bb_cia_serial_is_busy(&cia->serial) && bb_cia_serial_send_edge(&cia->serial, cia->clock) &&
        bb_cia_serial_cnt(&cia->serial))
        cnt_rose(cia);
}

BB_INLINE bool a_drives_others(const bb_cia *cia) {
    return b_follows_a(cia) || bb_cia_serial_is_busy(&cia->serial);
}

BB_INLINE bb_cycle next_appointment(const bb_cia *cia) {
    return bb_earlier(cia->tod.tick_at, cia->serial.done_at);
}

static void keep_appointments(bb_cia *cia) {
    if (cia->tod.tick_at == cia->clock &&
        bb_cia_tod_tick(&cia->tod, cia->a.control & A_EXPECTS_50_HZ))
        raise_flag(cia, cia->clock, BB_CIA_FROM_ALARM);
    if (cia->serial.done_at == cia->clock) {
        cia->serial.done_at = BB_NEVER;
        raise_flag(cia, cia->clock, BB_CIA_FROM_SERIAL);
    }
}

/* For a timer that nothing depends on. Once its flag is up, further underflows change nothing. */
BB_OUT_OF_LINE void pass_events(bb_cia *cia, bb_cia_timer *timer, uint8_t source, bb_cycle now,
                                bb_cycle clock) {
    while (timer->orders) {
        const bb_cycle plain = bb_cia_timer_plain_cycles(timer);
        bb_cia_timer_pass(timer, bb_earlier(plain, clock - now));
        if (plain >= clock - now)
            return;
        now += plain + 1;
        if (!bb_cia_timer_tick(timer, now))
            continue;
        raise_flag(cia, now, source);
        if (clock - now > timer->latch && (cia->flags & source) &&
            bb_cia_timer_has_restarted(timer, now)) {
            bb_cia_timer_run_free(timer, clock - now);
            return;
        }
    }
}

/* The same. All that a tape loader's timer does in a pulse is solved here without a call. */
BB_INLINE void advance_alone(bb_cia *cia, bb_cia_timer *timer, uint8_t source, bb_cycle clock) {
    if (!timer->orders)
        return;
    bb_cycle now = cia->clock;
    if (timer->orders != BB_ORDERS_COUNTING)
        now += bb_cia_timer_pass_restart(timer, clock - now);
    if (BB_LIKELY(timer->orders == BB_ORDERS_COUNTING)) {
        if (BB_LIKELY(clock - now < timer->counter)) {
            bb_cia_timer_pass(timer, clock - now);
            return;
        }
        if (BB_LIKELY(bb_cia_timer_pass_underflow(timer, now, clock - now))) {
            raise_flag(cia, timer->underflow_at, source);
            now = timer->underflow_at + 1;
            if (!timer->orders || clock - now < timer->counter) {
                bb_cia_timer_pass(timer, clock - now);
                return;
            }
        }
    }
    pass_events(cia, timer, source, now, clock);
}

BB_INLINE void advance_apart(bb_cia *cia, bb_cycle clock) {
    advance_alone(cia, &cia->a, BB_CIA_FROM_TIMER_A, clock);
    advance_alone(cia, &cia->b, BB_CIA_FROM_TIMER_B, clock);
    cia->clock = clock;
}

/* Passes the cycles in which nothing happens, at most those before `clock`, and works out one. */
static void step_together(bb_cia *cia, bb_cycle clock) {
    const bb_cycle before = bb_earlier(clock, next_appointment(cia)) - 1;
    if (a_drives_others(cia)) {
        const bb_cycle plain = bb_earlier(
            bb_earlier(bb_cia_timer_plain_cycles(&cia->a), bb_cia_timer_plain_cycles(&cia->b)),
            before - cia->clock);
        bb_cia_timer_pass(&cia->a, plain);
        bb_cia_timer_pass(&cia->b, plain);
        cia->clock += plain;
    } else {
        advance_apart(cia, before);
    }
    cia->clock++;
    keep_appointments(cia);
    if (cia->a.orders && bb_cia_timer_tick(&cia->a, cia->clock))
        a_underflowed(cia);
    if (cia->b.orders && bb_cia_timer_tick(&cia->b, cia->clock))
        raise_flag(cia, cia->clock, BB_CIA_FROM_TIMER_B);
}

/* Just after an underflow of timer A, each further period only takes one from timer B, for as long
 * as that does not run out. A period must be long enough for a step to reach the counter. */
static void pass_cascade(bb_cia *cia, bb_cycle clock) {
    enum { SHORTEST_PERIOD = 4 };
    const bb_cycle period = cia->a.latch + 1U;
    if (!bb_cia_timer_has_restarted(&cia->a, cia->clock) || period < SHORTEST_PERIOD ||
        cia->b.orders != BB_ORDER_COUNT_NEXT || cia->b.counter == 0 ||
        (cia->b.control & B_INPUT) != B_COUNTS_A || !b_follows_a(cia) ||
        bb_cia_serial_is_busy(&cia->serial))
        return;
    const bb_cycle until = bb_earlier(clock, next_appointment(cia) - 1);
    const bb_cycle periods = bb_earlier((until - cia->clock) / period, cia->b.counter - 1U);
    bb_cia_timer_run_free(&cia->a, periods * period);
    cia->b.counter = (uint16_t)(cia->b.counter - periods);
    cia->clock += periods * period;
}

BB_OUT_OF_LINE void advance_together(bb_cia *cia, bb_cycle clock) {
    if (!a_drives_others(cia) && cia->clock < clock && clock < next_appointment(cia))
        advance_apart(cia, clock);
    while (cia->clock < clock) {
        step_together(cia, clock);
        pass_cascade(cia, clock);
    }
    cia->apart_until = a_drives_others(cia) ? 0 : next_appointment(cia);
}

BB_INLINE void advance(bb_cia *cia, bb_cycle clock) {
    if (BB_UNLIKELY(clock >= cia->apart_until))
        advance_together(cia, clock);
    else if (BB_LIKELY(cia->clock < clock))
        advance_apart(cia, clock);
    grant_request(cia);
}

/* None of `sources` sets its flag before the cycle returned. */
BB_INLINE bb_cycle next_flag_of(const bb_cia *cia, uint8_t sources) {
    bb_cycle next = cia->apart_until;
    if (BB_UNLIKELY(!next)) {
        next = next_appointment(cia);
        sources |= a_drives_others(cia) ? BB_CIA_FROM_TIMER_A : 0;
    }
    if ((sources & BB_CIA_FROM_TIMER_A) && (cia->a.orders & BB_ORDERS_COUNTING))
        next = bb_earlier(next, cia->clock + bb_cia_timer_least_wait(&cia->a));
    if ((sources & BB_CIA_FROM_TIMER_B) && (cia->b.orders & BB_ORDERS_COUNTING))
        next = bb_earlier(next, cia->clock + bb_cia_timer_least_wait(&cia->b));
    return bb_earlier(next, cia->request_at);
}

BB_INLINE void forecast(bb_cia *cia) {
    const bool can_interrupt = (cia->mask & ~BB_CIA_FROM_FLAG) && !bb_line_active(&cia->interrupt);
    cia->wake_at = BB_UNLIKELY(can_interrupt) ? next_flag_of(cia, cia->mask) : cia->request_at;
}

void bb_cia_catch_up(bb_cia *cia, bb_cycle clock) {
    advance(cia, clock);
    forecast(cia);
}

/* A read in the cycle between a flag and its interrupt cancels the interrupt, and one in the very
 * next cycle still sees some of the bits (VICE's dd0dtest has each case, for both chips). */
BB_INLINE uint8_t read_flags(bb_cia *cia) {
    const bool is_old = cia->model == BB_CIA_OLD;
    const uint8_t own = cia->flags | (bb_line_active(&cia->interrupt) ? BB_CIA_REQUEST : 0);
    const bool request_is_lost = cia->request_at != BB_NEVER;
    uint8_t value = own;
    if (BB_UNLIKELY(cia->flags_read_at + 1 == cia->clock))
        value |= cia->lingering_flags;
    cia->flags_read_at = cia->clock;
    cia->lingering_flags = own & (is_old ? BB_CIA_REQUEST : UINT8_MAX);
    if (BB_UNLIKELY(request_is_lost)) {
        cia->lingering_flags |= is_old ? BB_CIA_REQUEST : 0;
        value |= is_old ? 0 : BB_CIA_REQUEST;
    }
    if (BB_UNLIKELY(value == 0 && !request_is_lost)) {
        /* Less one, since a read just before a flag is set alters what happens to it. */
        cia->read_holds = cia->quiet_until = next_flag_of(cia, BB_CIA_ALL_SOURCES) - 1;
        return 0;
    }
    cia->flags = 0;
    cia->request_at = BB_NEVER;
    bb_line_set(&cia->interrupt, false, cia->clock + 1);
    cia->read_holds = 0;
    forecast(cia);
    return value;
}

/* Unmasking a flag that is set interrupts as a new flag would, a cycle later (Lorenz's test imr).
 */
static void write_mask(bb_cia *cia, uint8_t value) {
    const uint8_t sources = value & BB_CIA_ALL_SOURCES;
    cia->mask = value & BB_CIA_REQUEST ? cia->mask | sources : cia->mask & (uint8_t)~sources;
    if (cia->flags & cia->mask)
        request_interrupt(cia, cia->clock + (cia->model == BB_CIA_OLD ? 2 : 1));
    else if (cia->model == BB_CIA_OLD && cia->flags_read_at + 2 == cia->clock)
        cia->request_at = BB_NEVER; /* INC $DD0D masks in time to cancel it (dd0dtest) */
}

static uint8_t read_counter(bb_cia *cia, const bb_cia_timer *timer, bool high) {
    const bool is_stepped = (timer->control & BB_TIMER_START) && !timer->counts_cycles;
    if (timer->orders == 0 && !is_stepped)
        cia->read_holds = BB_NEVER;
    else if (timer->orders == BB_ORDERS_COUNTING && high)
        cia->read_holds = cia->clock + (timer->counter & 0xFF);
    return (uint8_t)(high ? timer->counter >> 8 : timer->counter);
}

static uint8_t with_timer_output(const bb_cia *cia, const bb_cia_timer *timer, uint8_t pin,
                                 uint8_t pins) {
    if (!(timer->control & BB_TIMER_TO_PORT))
        return pins;
    const bool high =
        timer->control & BB_TIMER_TOGGLES ? timer->toggle : timer->underflow_at == cia->clock;
    return high ? pins | pin : pins & (uint8_t)~pin;
}

uint8_t bb_cia_read_flags(bb_cia *cia, bb_cycle clock) {
    advance(cia, clock);
    return read_flags(cia);
}

BB_INLINE bool is_timer(unsigned reg) {
    return reg >= BB_CIA_TIMER_A_LOW && reg <= BB_CIA_TIMER_B_HIGH;
}

BB_INLINE bb_cia_timer *timer_of(bb_cia *cia, unsigned reg) {
    return reg < BB_CIA_TIMER_B_LOW ? &cia->a : &cia->b;
}

BB_OUT_OF_LINE uint8_t read_other(bb_cia *cia, bb_cycle clock, unsigned reg) {
    cia->read_holds = BB_NEVER;
    if (reg == BB_CIA_PORT_A || (reg == BB_CIA_PORT_B && !bb_cia_has_timer_on_port(cia)))
        return bb_cia_port(cia, reg);
    if (reg == BB_CIA_DIRECTION_A || reg == BB_CIA_DIRECTION_B)
        return cia->direction[reg & 1];

    advance(cia, clock);
    cia->read_holds = 0;
    switch (reg) {
    case BB_CIA_PORT_B:
        return with_timer_output(
            cia, &cia->b, B_OUTPUT_PIN,
            with_timer_output(cia, &cia->a, A_OUTPUT_PIN, bb_cia_port(cia, reg)));
    case BB_CIA_SERIAL_DATA: return cia->serial.data;
    case BB_CIA_CONTROL_A:
    case BB_CIA_CONTROL_B:
        cia->read_holds = next_flag_of(cia, BB_CIA_ALL_SOURCES);
        return reg == BB_CIA_CONTROL_A ? cia->a.control : cia->b.control;
    default: return bb_cia_tod_read(&cia->tod, reg - BB_CIA_TENTHS);
    }
}

uint8_t bb_cia_read(bb_cia *cia, bb_cycle clock, unsigned reg) {
    if (reg == BB_CIA_INTERRUPTS)
        return bb_cia_read_flags(cia, clock);
    if (!is_timer(reg))
        return read_other(cia, clock, reg);
    advance(cia, clock);
    cia->read_holds = 0;
    return read_counter(cia, timer_of(cia, reg), reg & 1);
}

BB_OUT_OF_LINE void write_other(bb_cia *cia, bb_cycle clock, unsigned reg, uint8_t value) {
    cia->apart_until = 0;
    if (reg == BB_CIA_SERIAL_DATA) {
        bb_cia_serial_write(&cia->serial, clock, value);
    } else if (reg == BB_CIA_INTERRUPTS) {
        write_mask(cia, value);
    } else if (bb_cia_tod_write(&cia->tod, clock, reg - BB_CIA_TENTHS, value,
                                cia->b.control & B_WRITES_ALARM)) {
        raise_flag(cia, cia->clock, BB_CIA_FROM_ALARM);
        grant_request(cia);
    }
}

/* The tests are in the order in which tape loaders need them. */
void bb_cia_write(bb_cia *cia, bb_cycle clock, unsigned reg, uint8_t value) {
    if (BB_UNLIKELY(reg <= BB_CIA_DIRECTION_B)) {
        (reg <= BB_CIA_PORT_B ? cia->port : cia->direction)[reg & 1] = value;
        return;
    }
    advance(cia, clock);
    cia->quiet_until = 0;
    if (reg == BB_CIA_CONTROL_A) {
        bb_cia_timer_write_control(&cia->a, value, A_COUNTS_CNT);
        if (BB_UNLIKELY(cia->serial.sending != ((value & A_SERIAL_SENDS) != 0))) {
            cia->apart_until = 0;
            bb_cia_serial_turn(&cia->serial, clock);
        }
    } else if (reg == BB_CIA_CONTROL_B) {
        bb_cia_timer_write_control(&cia->b, value, B_INPUT);
        if (BB_UNLIKELY(b_follows_a(cia)))
            cia->apart_until = 0;
    } else if (is_timer(reg)) {
        bb_cia_timer_write_latch(timer_of(cia, reg), reg & 1, value);
    } else {
        write_other(cia, clock, reg, value);
    }
    forecast(cia);
}

void bb_cia_pulse_flag(bb_cia *cia, bb_cycle clock) {
    bb_cia_note_flag_pin(cia, bb_later(clock, cia->clock), clock);
    bb_cia_catch_up(cia, clock);
}

void bb_cia_note_flag_pin(bb_cia *cia, bb_cycle edge, bb_cycle clock) {
    raise_flag(cia, edge, BB_CIA_FROM_FLAG);
    if (cia->request_at > clock || cia->wake_at <= clock) {
        cia->wake_at = bb_earlier(cia->wake_at, cia->request_at);
        return;
    }
    bb_line_set(&cia->interrupt, true, cia->request_at);
    cia->request_at = cia->wake_at = BB_NEVER;
}

void bb_cia_set_serial_pins(bb_cia *cia, bb_cycle clock, bool cnt, bool sp) {
    bb_cia_catch_up(cia, clock);
    cia->quiet_until = cia->apart_until = 0;
    const bool was_high = bb_cia_serial_cnt(&cia->serial);
    cia->serial.cnt_in = cnt;
    cia->serial.sp_in = sp;
    if (!was_high && bb_cia_serial_cnt(&cia->serial))
        cnt_rose(cia);
    forecast(cia);
}

void bb_cia_receive_bit(bb_cia *cia, bb_cycle clock, bool bit) {
    bb_cia_catch_up(cia, clock);
    cia->quiet_until = cia->apart_until = 0;
    if (cia->serial.sending)
        return;
    cia->serial.sp_in = bit;
    bb_cia_serial_receive_edge(&cia->serial, cia->clock);
    if (cia->serial.bits != 0)
        return;
    cia->serial.done_at = BB_NEVER;
    raise_flag(cia, cia->clock, BB_CIA_FROM_SERIAL);
    grant_request(cia);
    forecast(cia);
}
