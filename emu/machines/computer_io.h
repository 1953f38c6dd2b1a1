/* The wiring that both models share, for their buses: the I/O area, the processor port, waking the
 * chips, and the watch. Every `clock` is the cycle of the access. */
#ifndef BB_MACHINES_COMPUTER_IO_H
#define BB_MACHINES_COMPUTER_IO_H

#include "emu/machines/computer.h"

/* $D000 to $DFFF. These tell the CPU what it must know for its deadline and its waiting loops. */
uint8_t bb_io_read(bb_computer *computer, bb_cycle clock, uint16_t address);
void bb_io_write(bb_computer *computer, bb_cycle clock, uint16_t address, uint8_t value);

/* Addresses 0 and 1. The caller then looks at the banking pins. */
void bb_io_write_port(bb_computer *computer, bb_cycle clock, unsigned reg, uint8_t value);

BB_INLINE uint8_t bb_io_read_port(const bb_computer *computer, unsigned reg) {
    const bb_processor_port *port = &computer->port;
    if (reg == BB_PORT_DIRECTION)
        return port->direction;
    uint8_t inputs = port->pulled_up | (port->charge & port->floating);
    if (computer->datasette.key != BB_DECK_STOP)
        inputs &= (uint8_t)~BB_PORT_TAPE_SENSE;
    return (uint8_t)((port->data & port->direction) | (inputs & ~port->direction));
}

/* Brings what the CPU reads from its port, and the deck's pins, up to date. */
void bb_io_update_port(bb_computer *computer, bb_cycle clock);

/* Lets the user port, which must be in use, see the CIAs as they are now. */
void bb_io_follow_user_port(bb_computer *computer, bb_cycle clock);

/* Puts the second CIA's outputs on the serial bus. */
void bb_io_update_serial_bus(bb_computer *computer, bb_cycle clock);

/* c128_fast_serial.c. The first gives the CIA the bits that have come, the second puts its pins on
 * the bus, and the third does both as `fast_serial.wake_at` asks. */
void bb_fast_serial_receive(bb_computer *computer, bb_cycle clock);
void bb_fast_serial_follow(bb_computer *computer, bb_cycle clock);
void bb_fast_serial_wake(bb_computer *computer);

/* Around an access that concerns the first CIA's shift register or the direction of its lines. */
void bb_io_before_fast_serial(bb_computer *computer, bb_cycle clock);
void bb_io_after_fast_serial(bb_computer *computer, bb_cycle clock);

/* Does all that is due up to and including `clock`, and sets computer->wake_at. */
void bb_io_wake(bb_computer *computer, bb_cycle clock);

BB_INLINE void bb_io_wake_if_due(bb_computer *computer, bb_cycle clock) {
    if (computer->wake_at <= clock)
        bb_io_wake(computer, clock);
}

BB_INLINE void bb_io_wake_by(bb_computer *computer, bb_cycle cycle) {
    if (BB_UNLIKELY(cycle < computer->chips_wake_at)) {
        computer->chips_wake_at = cycle;
        computer->wake_at = bb_earlier(computer->wake_at, cycle);
    }
    bb_cpu6502_consult_by(&computer->cpu, cycle + BB_POLL_CYCLES);
}

BB_INLINE void bb_io_notice_nmi(bb_computer *computer) {
    const bb_cycle edge = computer->cia2.interrupt.from;
    if (BB_UNLIKELY(edge != computer->nmi_edge)) {
        computer->nmi_edge = edge;
        computer->cpu.nmi_at = bb_earlier(computer->cpu.nmi_at, edge);
        bb_cpu6502_consult_by(&computer->cpu, 0);
    }
}

/* After an access to a chip that can interrupt. */
BB_INLINE void bb_io_follow_chip(bb_computer *computer, const bb_line *interrupt,
                                 bb_cycle wake_at) {
    bb_io_wake_by(computer, wake_at);
    if (interrupt == &computer->cia2.interrupt)
        bb_io_notice_nmi(computer);
    else if (BB_UNLIKELY(bb_line_active(interrupt) & !computer->cpu.irq_masked))
        bb_cpu6502_consult_by(&computer->cpu, 0);
}

/* The VIC-II, with sprite collisions. */
void bb_io_wake_vic(bb_computer *computer, bb_cycle clock);
uint8_t bb_io_read_watched_vic(bb_computer *computer, bb_cycle clock, unsigned reg);
void bb_io_write_watched_vic(bb_computer *computer, bb_cycle clock, unsigned reg, uint8_t value);

/* Before the REU writes to RAM, which may be on show while sprites collide. */
void bb_io_before_video_write(bb_computer *computer, bb_cycle clock);

/* What the VIC-II has left on the bus. */
uint8_t bb_io_read_open_bus(bb_computer *computer, bb_cycle clock);

BB_INLINE bool bb_io_irq_at(const bb_computer *computer, bb_cycle cycle) {
    return bb_line_active_at(&computer->cia1.interrupt, cycle) ||
           bb_line_active_at(&computer->vic.interrupt, cycle) ||
           bb_line_active_at(&computer->reu.interrupt, cycle);
}

BB_INLINE bool bb_io_irq_waits(const bb_computer *computer) {
    return bb_any_line_active(&computer->cia1.interrupt, &computer->vic.interrupt,
                              &computer->reu.interrupt);
}

void bb_watch_stop(bb_computer *computer, bb_stop reason);
void bb_watch_log(bb_computer *computer, bb_cycle clock, bb_log_entry entry);
void bb_watch_marked_jump(bb_computer *computer, bb_cycle clock, uint16_t from, uint16_t to,
                          bb_jump kind);
/* Code outside the firmware, just before `site`, has read ROM. */
void bb_watch_rom_read(bb_computer *computer, bb_cycle clock, uint16_t site, uint16_t address);

BB_INLINE void bb_watch_jump(bb_computer *computer, bb_cycle clock, uint16_t from,
                             bool from_outside, uint16_t to, bb_jump kind) {
    if (BB_LIKELY(!computer->watch.marks[to]) && kind != BB_JUMP_BREAK)
        return;
    uint8_t wanted = BB_MARK_BREAKPOINT | BB_MARK_FRESH;
    if (kind == BB_JUMP_INDIRECT || (kind < BB_JUMP_RESUME && from_outside))
        wanted |= BB_MARK_NO_ENTRY | BB_MARK_TRACED;
    if (BB_UNLIKELY(computer->watch.marks[to] & wanted) || kind == BB_JUMP_BREAK)
        bb_watch_marked_jump(computer, clock, from, to, kind);
}

void bb_watch_log_store(bb_computer *computer, bb_cycle clock, uint16_t site, uint16_t address,
                        uint8_t value);

BB_INLINE void bb_watch_store(bb_computer *computer, bb_cycle clock, uint16_t site,
                              uint16_t address, uint8_t value) {
    if (computer->watch.logging &&
        computer->watch.last_store[site % BB_STORE_SITES] != ((uint32_t)site << 16 | address))
        bb_watch_log_store(computer, clock, site, address, value);
}

#endif
