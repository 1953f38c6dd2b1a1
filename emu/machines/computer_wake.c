/* Waking the chips, and the processor port, which switches the datasette. */
#include "emu/machines/computer_io.h"
#include "emu/machines/expansion.h"

/* Unconnected bits hold a 1 for about this long (VICE's test CPU/cpuport). */
enum { UNCONNECTED_PORT_BITS = 0xC0, PORT_FADE_CYCLES = 350000 };

static void follow_user_port_chips(bb_computer *computer) {
    computer->cpu.loop.disturbed = 1;
    bb_io_wake_by(computer, computer->user_port.wake_at);
    bb_io_follow_chip(computer, &computer->cia1.interrupt, computer->cia1.wake_at);
    bb_io_follow_chip(computer, &computer->cia2.interrupt, computer->cia2.wake_at);
}

void bb_io_follow_user_port(bb_computer *computer, bb_cycle clock) {
    bb_user_port_follow(&computer->user_port, &computer->cia1, &computer->cia2, clock);
    follow_user_port_chips(computer);
}

BB_OUT_OF_LINE void wake_user_port(bb_computer *computer, bb_cycle clock) {
    while (computer->user_port.wake_at <= clock)
        bb_user_port_wake(&computer->user_port, &computer->cia1, &computer->cia2);
    follow_user_port_chips(computer);
}

void bb_io_before_fast_serial(bb_computer *computer, bb_cycle clock) {
    bb_io_wake_if_due(computer, clock);
    bb_fast_serial_receive(computer, clock);
    bb_cpu6502_read_holds_until(&computer->cpu, computer->serial.read_holds);
    if (bb_serial_bus_needs_original(&computer->serial))
        bb_watch_stop(computer, BB_STOP_DRIVE);
}

void bb_io_after_fast_serial(bb_computer *computer, bb_cycle clock) {
    bb_fast_serial_follow(computer, clock);
    bb_io_follow_chip(computer, &computer->cia1.interrupt,
                      bb_earlier(computer->cia1.wake_at, computer->fast_serial.wake_at));
}

BB_INLINE void wake_deck(bb_computer *computer, bb_cycle clock) {
    bb_datasette *deck = &computer->datasette;
    if (deck->wake_at > clock)
        return;
    do {
        if (BB_LIKELY(bb_datasette_wake(deck)))
            bb_cia_note_flag_pin(&computer->cia1, deck->edge_at, clock);
    } while (BB_UNLIKELY(deck->wake_at <= clock));
}

/* The wake times of what most programs never use, as one. */
BB_INLINE bb_cycle ports_wake_at(const bb_computer *computer) {
    return bb_earlier(bb_earlier(computer->cartridge.off_at, computer->fast_serial.wake_at),
                      bb_earlier(computer->user_port.wake_at, computer->port.fades_at));
}

BB_OUT_OF_LINE void wake_ports(bb_computer *computer, bb_cycle clock) {
    while (computer->fast_serial.wake_at <= clock)
        bb_fast_serial_wake(computer);
    if (computer->user_port.wake_at <= clock)
        wake_user_port(computer, clock);
    if (computer->port.fades_at <= clock) {
        computer->port.fades_at = BB_NEVER;
        computer->port.charge &= (uint8_t)(computer->port.direction | ~UNCONNECTED_PORT_BITS);
        bb_io_update_port(computer, clock);
    }
    if (computer->cartridge.off_at <= clock)
        bb_expansion_wake(computer);
}

BB_OUT_OF_LINE void wake_chips(bb_computer *computer, bb_cycle clock) {
    bb_cycle ports = ports_wake_at(computer);
    if (BB_UNLIKELY(ports <= clock)) {
        wake_ports(computer, clock);
        ports = ports_wake_at(computer);
    }
    if (computer->cia1.wake_at <= clock)
        bb_cia_catch_up(&computer->cia1, clock);
    if (computer->cia2.wake_at <= clock) {
        bb_cia_catch_up(&computer->cia2, clock);
        bb_io_notice_nmi(computer);
    }
    if (computer->vic.wake_at <= clock)
        bb_io_wake_vic(computer, clock);
    computer->chips_wake_at =
        bb_earlier(bb_earlier(ports, computer->vic.wake_at),
                   bb_earlier(computer->cia1.wake_at, computer->cia2.wake_at));
}

BB_OUT_OF_LINE void wake_all(bb_computer *computer, bb_cycle clock) {
    wake_deck(computer, clock);
    computer->chips_wake_at = bb_earlier(computer->chips_wake_at, computer->cia1.wake_at);
    if (computer->chips_wake_at <= clock)
        wake_chips(computer, clock);
    computer->wake_at = bb_earlier(computer->chips_wake_at, computer->datasette.wake_at);
}

/* While a loader polls, all that is due is one edge that cannot interrupt. */
void bb_io_wake(bb_computer *computer, bb_cycle clock) {
    bb_datasette *deck = &computer->datasette;
    if (computer->chips_wake_at > clock && !(computer->cia1.mask & BB_CIA_FROM_FLAG) &&
        deck->wake_at <= clock && deck->wake_at != deck->movement_changes_at) {
        bb_datasette_wake(deck);
        computer->cia1.flags |= BB_CIA_FROM_FLAG;
        computer->wake_at = bb_earlier(computer->chips_wake_at, deck->wake_at);
        if (computer->wake_at > clock)
            return;
    }
    wake_all(computer, clock);
}

void bb_io_update_port(bb_computer *computer, bb_cycle clock) {
    const bb_processor_port *port = &computer->port;
    computer->ram[BB_PORT_DIRECTION] = port->direction;
    computer->ram[BB_PORT_DATA] = bb_io_read_port(computer, BB_PORT_DATA);
    const uint8_t pins = bb_processor_port_pins(port);
    bb_datasette_set_pins(&computer->datasette, clock, !(pins & BB_PORT_MOTOR_OFF),
                          pins & BB_PORT_TAPE_WRITE);
    bb_io_wake_by(computer, bb_earlier(computer->datasette.wake_at, port->fades_at));
}

void bb_io_write_port(bb_computer *computer, bb_cycle clock, unsigned reg, uint8_t value) {
    bb_processor_port *port = &computer->port;
    uint8_t *target = reg == BB_PORT_DATA ? &port->data : &port->direction;
    /* The RAM is written too, but the CPU leaves the bus alone (VICE's test ram0001). */
    port->ram_under[reg] = bb_io_read_open_bus(computer, clock);
    if (*target == value)
        return;
    if (reg == BB_PORT_DIRECTION &&
        (port->direction & ~value & port->charge & UNCONNECTED_PORT_BITS))
        port->fades_at = clock + PORT_FADE_CYCLES;
    *target = value;
    port->charge = (uint8_t)((port->charge & ~port->direction) | (port->data & port->direction));
    bb_io_update_port(computer, clock);
}
