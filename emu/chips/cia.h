/* The 6526 CIA, and the 6526A and 8521 that replaced it: ports, timers, time of day, shift register
 * and interrupts, to the cycle. It sleeps until it is touched, or until `wake_at`.
 *
 * Not modelled: the PC handshake pin (the machine sees port B accesses itself), drift of the mains
 * frequency, and the shift register quirks of single production batches. */
#ifndef BB_CHIPS_CIA_H
#define BB_CHIPS_CIA_H

#include "emu/chips/cia_serial.h"
#include "emu/chips/cia_timer.h"
#include "emu/chips/cia_tod.h"

typedef enum {
    BB_CIA_OLD, /* interrupts come a cycle late, and reading the flags can lose timer B's */
    BB_CIA_NEW
} bb_cia_model;

enum {
    BB_CIA_PORT_A,
    BB_CIA_PORT_B,
    BB_CIA_DIRECTION_A,
    BB_CIA_DIRECTION_B,
    BB_CIA_TIMER_A_LOW,
    BB_CIA_TIMER_A_HIGH,
    BB_CIA_TIMER_B_LOW,
    BB_CIA_TIMER_B_HIGH,
    BB_CIA_TENTHS,
    BB_CIA_SECONDS,
    BB_CIA_MINUTES,
    BB_CIA_HOURS,
    BB_CIA_SERIAL_DATA,
    BB_CIA_INTERRUPTS,
    BB_CIA_CONTROL_A,
    BB_CIA_CONTROL_B,
    BB_CIA_REGISTER_MASK = 0x0F
};

enum {
    BB_CIA_FROM_TIMER_A = 0x01,
    BB_CIA_FROM_TIMER_B = 0x02,
    BB_CIA_FROM_ALARM = 0x04,
    BB_CIA_FROM_SERIAL = 0x08,
    BB_CIA_FROM_FLAG = 0x10,
    BB_CIA_ALL_SOURCES = 0x1F,
    BB_CIA_REQUEST = 0x80
};

typedef struct {
    bb_cia_model model;
    bb_cycle clock;       /* the last cycle that has been worked out */
    bb_cycle wake_at;     /* `interrupt` does not become active by itself before this */
    bb_cycle read_holds;  /* what the last read gave holds before this; 0 if it changed anything */
    bb_cycle quiet_until; /* before this, reading the flags concerns no timer; 0 if unknown */
    bb_cycle apart_until; /* before this, only the timers act, each alone; 0 if unknown */
    bb_line interrupt;

    uint8_t port[2], direction[2];
    bb_cia_timer a, b;
    bb_cia_tod tod;
    bb_cia_serial serial;

    uint8_t flags, mask;
    bb_cycle request_at;     /* when a flag that is already set activates `interrupt` */
    bb_cycle flags_read_at;  /* the last read of the flags */
    uint8_t lingering_flags; /* what a read in the very next cycle still sees */
} bb_cia;

void bb_cia_reset(bb_cia *cia, bb_cia_model model, uint32_t cycles_per_second, uint32_t mains_hz);

/* Works out every cycle up to and including `clock`, and forecasts `wake_at`. */
void bb_cia_catch_up(bb_cia *cia, bb_cycle clock);

/* A port reads as what the CIA drives; the machine adds what pulls the pins low. */
uint8_t bb_cia_read(bb_cia *cia, bb_cycle clock, unsigned reg);
void bb_cia_write(bb_cia *cia, bb_cycle clock, unsigned reg, uint8_t value);

uint8_t bb_cia_read_flags(bb_cia *cia, bb_cycle clock);

/* Programs poll the flags, so this is the same read with nothing to work out. It leaves
 * `interrupt` and `wake_at` as they are. Returns false, having done nothing, if that will not do.
 */
BB_INLINE bool bb_cia_read_quiet_flags(bb_cia *cia, bb_cycle clock, uint8_t *value) {
    if (clock >= cia->quiet_until || BB_UNLIKELY(cia->flags_read_at + 1 == clock))
        return false;
    *value = cia->flags;
    cia->read_holds = cia->flags ? 0 : cia->quiet_until;
    cia->lingering_flags = cia->model == BB_CIA_OLD ? 0 : cia->flags;
    cia->flags_read_at = clock;
    cia->flags = 0;
    return true;
}

/* A falling edge on the FLAG pin. */
void bb_cia_pulse_flag(bb_cia *cia, bb_cycle clock);
/* The same for an edge up to `clock`, without working out the timers. The chip may then be due to
 * be woken. */
void bb_cia_note_flag_pin(bb_cia *cia, bb_cycle edge, bb_cycle clock);

/* The levels that the outside puts on the CNT and SP pins. */
void bb_cia_set_serial_pins(bb_cia *cia, bb_cycle clock, bool cnt, bool sp);

/* A bit that CNT has clocked in at some time since the CIA was last looked at. */
void bb_cia_receive_bit(bb_cia *cia, bb_cycle clock, bool bit);

/* A shift register that sends moves its pins only when timer A underflows: not before this. */
BB_INLINE bb_cycle bb_cia_next_edge(const bb_cia *cia) {
    return bb_cia_serial_is_busy(&cia->serial)
               ? bb_earlier(cia->clock + bb_cia_timer_least_wait(&cia->a), BB_NEVER)
               : BB_NEVER;
}

BB_INLINE bool bb_cia_has_timer_on_port(const bb_cia *cia) {
    return (cia->a.control | cia->b.control) & BB_TIMER_TO_PORT;
}

/* A port's pins, inputs being pulled high, without the timer outputs. */
BB_INLINE uint8_t bb_cia_port(const bb_cia *cia, unsigned port) {
    return cia->port[port] | (uint8_t)~cia->direction[port];
}

#endif
