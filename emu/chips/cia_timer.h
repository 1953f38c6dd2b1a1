/* One of a CIA's two timers. Orders to count and to load take a few cycles to reach the counter;
 * Wolfgang Lorenz's tests cia1ta, cia1tb, cia1tab and oneshot measure the delays. */
#ifndef BB_CHIPS_CIA_TIMER_H
#define BB_CHIPS_CIA_TIMER_H

#include "emu/chips/clock.h"

enum {
    BB_TIMER_START = 0x01,
    BB_TIMER_TO_PORT = 0x02,
    BB_TIMER_TOGGLES = 0x04,
    BB_TIMER_ONE_SHOT = 0x08,
    BB_TIMER_FORCE_LOAD = 0x10
};

/* Orders on their way. Each moves up one bit a cycle. */
enum {
    BB_ORDER_COUNT_IN_3 = 0x01,
    BB_ORDER_COUNT_IN_2 = 0x02,
    BB_ORDER_COUNT_NEXT = 0x04,
    BB_ORDER_COUNT = 0x08,
    BB_ORDERS_COUNTING = 0x0F,
    BB_ORDER_LOAD_NEXT = 0x10,
    BB_ORDER_LOAD = 0x20,
    BB_ORDER_LOADED = 0x40, /* the counter was loaded in the cycle just worked out */
    BB_ORDER_ONE_SHOT_ENDS = 0x80,
    BB_ORDERS_RESTARTED = BB_ORDER_LOADED | (BB_ORDERS_COUNTING & ~BB_ORDER_COUNT)
};

typedef struct {
    uint16_t counter, latch;
    uint8_t control;
    uint8_t orders;
    bool counts_cycles; /* started, and counting the clock rather than outside steps */
    bool toggle;
    bb_cycle underflow_at; /* the last underflow */
} bb_cia_timer;

/* Makes a started timer count once, two cycles after the next. */
BB_INLINE void bb_cia_timer_step(bb_cia_timer *timer) {
    if (timer->control & BB_TIMER_START)
        timer->orders |= BB_ORDER_COUNT_IN_2;
}

/* Works out one cycle, and returns whether the timer underflowed in it. */
BB_INLINE bool bb_cia_timer_tick(bb_cia_timer *timer, bb_cycle clock) {
    unsigned orders = timer->orders;
    if (orders & BB_ORDER_COUNT)
        timer->counter--;
    const bool underflow = timer->counter == 0 && (orders & BB_ORDER_COUNT_NEXT);
    if (underflow) {
        timer->underflow_at = clock;
        timer->toggle = !timer->toggle;
        orders |= BB_ORDER_LOAD;
        if ((timer->control & BB_TIMER_ONE_SHOT) || (orders & BB_ORDER_ONE_SHOT_ENDS)) {
            timer->control &= (uint8_t)~BB_TIMER_START;
            timer->counts_cycles = false;
            orders &= ~(unsigned)BB_ORDERS_COUNTING;
        }
    }
    if (orders & BB_ORDER_LOAD) {
        timer->counter = timer->latch;
        orders &= ~(unsigned)BB_ORDER_COUNT_NEXT;
    }
    orders &= ~(unsigned)(BB_ORDER_COUNT | BB_ORDER_LOADED);
    timer->orders = (uint8_t)(orders << 1 | timer->counts_cycles);
    return underflow;
}

/* How many cycles will pass with nothing but plain counting, or plain resting. */
BB_INLINE bb_cycle bb_cia_timer_plain_cycles(const bb_cia_timer *timer) {
    if (timer->orders == 0)
        return BB_NEVER;
    return timer->orders == BB_ORDERS_COUNTING && timer->counter ? timer->counter - 1U : 0;
}

BB_INLINE void bb_cia_timer_pass(bb_cia_timer *timer, bb_cycle plain_cycles) {
    if (timer->orders)
        timer->counter = (uint16_t)(timer->counter - plain_cycles);
}

/* Loaders restart a timer for each pulse. Told to, far from an underflow, it counts plainly from
 * its latch after this many cycles. */
enum { BB_TIMER_RESTART_CYCLES = 3 };

BB_INLINE bool bb_cia_timer_is_restarting(const bb_cia_timer *timer) {
    enum { RESTARTING = BB_ORDER_LOAD_NEXT | BB_ORDER_COUNT_IN_3 | BB_ORDER_COUNT_IN_2 };
    return BB_LIKELY((timer->orders & (RESTARTING | BB_ORDER_LOAD)) == RESTARTING) &&
           BB_LIKELY(timer->counter >= BB_TIMER_RESTART_CYCLES) && BB_LIKELY(timer->latch);
}

/* Works out those cycles, if it is restarting and `cycles` has room, and returns their number. */
BB_INLINE bb_cycle bb_cia_timer_pass_restart(bb_cia_timer *timer, bb_cycle cycles) {
    if (!bb_cia_timer_is_restarting(timer) || BB_UNLIKELY(cycles < BB_TIMER_RESTART_CYCLES))
        return 0;
    timer->counter = timer->latch;
    timer->orders = BB_ORDERS_COUNTING;
    return BB_TIMER_RESTART_CYCLES;
}

/* For a timer that counts plainly: if `cycles` has room, works out those up to its underflow and
 * one more, as bb_cia_timer_tick would have it. Returns whether it has. */
BB_INLINE bool bb_cia_timer_pass_underflow(bb_cia_timer *timer, bb_cycle now, bb_cycle cycles) {
    const bb_cycle counted = timer->counter;
    if (BB_UNLIKELY(!counted || counted >= cycles || !timer->latch))
        return false;
    timer->underflow_at = now + counted;
    timer->toggle = !timer->toggle;
    timer->counter = timer->latch;
    if (timer->control & BB_TIMER_ONE_SHOT) {
        timer->control &= (uint8_t)~BB_TIMER_START;
        timer->counts_cycles = false;
        timer->orders = 0;
    }
    return true;
}

/* Whether the timer underflowed at `clock`, and will go on doing so every latch + 1 cycles. */
BB_INLINE bool bb_cia_timer_has_restarted(const bb_cia_timer *timer, bb_cycle clock) {
    return timer->underflow_at == clock && timer->orders == BB_ORDERS_RESTARTED;
}

/* Works out any number of cycles for a timer that has just restarted. */
BB_INLINE void bb_cia_timer_run_free(bb_cia_timer *timer, bb_cycle cycles) {
    const bb_cycle period = timer->latch + 1U;
    const bb_cycle rest = cycles % period;
    timer->underflow_at += cycles - rest;
    timer->toggle ^= cycles / period & 1;
    if (rest) {
        timer->counter = (uint16_t)(period - rest);
        timer->orders = BB_ORDERS_COUNTING;
    }
}

/* No underflow comes sooner than this many cycles from now, outside steps aside. */
BB_INLINE bb_cycle bb_cia_timer_least_wait(const bb_cia_timer *timer) {
    if (!(timer->orders & BB_ORDERS_COUNTING))
        return BB_NEVER;
    if (!(timer->orders & (BB_ORDER_LOAD | BB_ORDER_LOAD_NEXT)))
        return bb_later(timer->counter, 1);
    if (bb_cia_timer_is_restarting(timer))
        return BB_TIMER_RESTART_CYCLES + (bb_cycle)timer->latch;
    return timer->counter <= 2 ? 1 : timer->latch + 1U;
}

/* A latch that is written in the cycle of a reload goes straight to the counter, and the high byte
 * loads a stopped timer (Lorenz's loadth). */
BB_INLINE void bb_cia_timer_write_latch(bb_cia_timer *timer, bool high, uint8_t value) {
    timer->latch =
        (uint16_t)(high ? (timer->latch & 0x00FF) | value << 8 : (timer->latch & 0xFF00) | value);
    if (timer->orders & BB_ORDER_LOADED)
        timer->counter = timer->latch;
    if (high && !(timer->control & BB_TIMER_START))
        timer->orders |= BB_ORDER_LOAD_NEXT;
}

/* Starting sets the output's toggle (Lorenz's cia1pb6), and one-shot mode ends a cycle later than
 * it is switched off (flipos). */
BB_INLINE void bb_cia_timer_write_control(bb_cia_timer *timer, uint8_t value, uint8_t input_bits) {
    const unsigned starting = BB_ORDER_COUNT_IN_3 | BB_ORDER_COUNT_IN_2;
    const bool counts_cycles = (value & (BB_TIMER_START | input_bits)) == BB_TIMER_START;
    timer->toggle |= value & ~timer->control & BB_TIMER_START;
    timer->orders =
        (uint8_t)((timer->orders & ~(timer->counts_cycles * starting)) | counts_cycles * starting |
                  (timer->control & ~value & BB_TIMER_ONE_SHOT ? BB_ORDER_ONE_SHOT_ENDS : 0U) |
                  (value & BB_TIMER_FORCE_LOAD ? BB_ORDER_LOAD_NEXT : 0U));
    timer->counts_cycles = counts_cycles;
    timer->control = value & (uint8_t)~BB_TIMER_FORCE_LOAD;
}

#endif
