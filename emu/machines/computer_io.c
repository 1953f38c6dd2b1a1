#include "emu/machines/computer_io.h"

#include "emu/machines/expansion.h"

/* The pages of the I/O area, which begins with the VIC-II. */
enum {
    SID_PAGE = 0xD4,
    COLOUR_PAGE = 0xD8,
    CIA1_PAGE = 0xDC,
    CIA2_PAGE = 0xDD,
    DEBUG_CARTRIDGE = 0xD7FF
};

/* Port A of the second CIA. The outputs pull their line low when set. */
enum { ATN_OUT = 0x08, CLOCK_OUT = 0x10, DATA_OUT = 0x20, CLOCK_IN = 0x40, DATA_IN = 0x80 };

static uint8_t serial_inputs(bb_computer *computer, bb_cycle clock) {
    const uint8_t low = bb_serial_bus_read(&computer->serial, clock);
    bb_cpu6502_read_holds_until(&computer->cpu, computer->serial.read_holds);
    if (bb_serial_bus_needs_original(&computer->serial))
        bb_watch_stop(computer, BB_STOP_DRIVE);
    return (uint8_t)((low & BB_SERIAL_CLOCK ? 0 : CLOCK_IN) | (low & BB_SERIAL_DATA ? 0 : DATA_IN));
}

void bb_io_update_serial_bus(bb_computer *computer, bb_cycle clock) {
    const uint8_t pins = bb_cia_port(&computer->cia2, BB_CIA_PORT_A);
    bb_serial_bus_pull(
        &computer->serial, clock,
        (uint8_t)((pins & ATN_OUT ? BB_SERIAL_ATN : 0) | (pins & CLOCK_OUT ? BB_SERIAL_CLOCK : 0) |
                  (pins & DATA_OUT ? BB_SERIAL_DATA : 0) | computer->fast_serial.pulled));
}

/* Each kind of access has a function of its own, so that the common ones save no registers. */

BB_OUT_OF_LINE uint8_t read_watched_vic(bb_computer *computer, bb_cycle clock, unsigned reg) {
    const uint8_t value = bb_io_read_watched_vic(computer, clock, reg);
    bb_io_follow_chip(computer, &computer->vic.interrupt, computer->vic.wake_at);
    bb_cpu6502_read_holds_until(&computer->cpu, computer->vic.read_holds);
    return value;
}

BB_OUT_OF_LINE uint8_t read_unwatched_vic(bb_computer *computer, bb_cycle clock, unsigned reg) {
    const uint8_t value = bb_vic_read(&computer->vic, clock, reg);
    bb_cpu6502_read_holds_until(&computer->cpu, computer->vic.read_holds);
    return value;
}

BB_INLINE uint8_t read_vic(bb_computer *computer, bb_cycle clock, unsigned reg) {
    if (BB_UNLIKELY(bb_vic_collisions_concern(&computer->collisions, clock, reg)))
        return read_watched_vic(computer, clock, reg);
    if (reg != BB_VIC_INTERRUPTS || clock >= computer->vic.flags_hold)
        return read_unwatched_vic(computer, clock, reg);
    bb_cpu6502_read_holds_until(&computer->cpu, computer->vic.flags_hold);
    return bb_vic_interrupt_flags(&computer->vic);
}

BB_INLINE uint8_t read_cia(bb_computer *computer, bb_cia *cia, bb_cycle clock, unsigned reg) {
    const uint8_t value =
        reg == BB_CIA_INTERRUPTS ? bb_cia_read_flags(cia, clock) : bb_cia_read(cia, clock, reg);
    bb_cpu6502_read_holds_until(&computer->cpu, cia->read_holds);
    bb_io_follow_chip(computer, &cia->interrupt, cia->wake_at);
    return value;
}

BB_OUT_OF_LINE uint8_t read_cia1(bb_computer *computer, bb_cycle clock, unsigned reg) {
    return read_cia(computer, &computer->cia1, clock, reg);
}

BB_INLINE uint8_t read_cia1_flags(bb_computer *computer, bb_cycle clock) {
    uint8_t value;
    /* Less one, since a read just before an edge delays its interrupt. */
    bb_cpu6502_read_holds_until(&computer->cpu, computer->datasette.wake_at - 1);
    if (!bb_cia_read_quiet_flags(&computer->cia1, clock, &value))
        return read_cia1(computer, clock, BB_CIA_INTERRUPTS);
    bb_cpu6502_read_holds_until(&computer->cpu, computer->cia1.read_holds);
    return value;
}

BB_OUT_OF_LINE uint8_t scan_keyboard(bb_computer *computer, bb_cycle clock, unsigned port) {
    uint8_t ports[2] = {bb_cia_port(&computer->cia1, BB_CIA_PORT_A),
                        bb_cia_port(&computer->cia1, BB_CIA_PORT_B)};
    ports[port] = read_cia1(computer, clock, port);
    bb_keyboard keyboard = computer->keyboard;
    if (clock < computer->options.held.until) {
        keyboard.keys |= computer->options.held.keys;
        bb_cpu6502_read_holds_until(&computer->cpu, computer->options.held.until);
    }
    bb_keyboard_pull(&keyboard, ports);
    return ports[port];
}

BB_INLINE uint8_t read_keyboard(bb_computer *computer, bb_cycle clock, unsigned port) {
    const bb_cia *cia = &computer->cia1;
    if (computer->keyboard.keys || computer->options.held.keys || bb_cia_has_timer_on_port(cia))
        return scan_keyboard(computer, clock, port);
    return bb_cia_port(cia, port) & (uint8_t)~computer->keyboard.joystick[!port];
}

BB_OUT_OF_LINE uint8_t read_wired_cia2(bb_computer *computer, bb_cycle clock, unsigned reg) {
    if (reg == BB_CIA_PORT_A)
        return bb_cia_port(&computer->cia2, reg) &
               (uint8_t)(serial_inputs(computer, clock) | ~(CLOCK_IN | DATA_IN));
    const uint8_t value = read_cia(computer, &computer->cia2, clock, reg);
    if (reg != BB_CIA_PORT_B && reg != BB_CIA_INTERRUPTS)
        return value;
    if (bb_user_port_note_poll(&computer->user_port))
        bb_io_follow_user_port(computer, clock);
    return reg == BB_CIA_PORT_B ? value & computer->user_port.pins : value;
}

BB_OUT_OF_LINE uint8_t read_cia2(bb_computer *computer, bb_cycle clock, unsigned reg) {
    return BB_UNLIKELY(reg == BB_CIA_PORT_A || computer->user_port.is_used)
               ? read_wired_cia2(computer, clock, reg)
               : read_cia(computer, &computer->cia2, clock, reg);
}

BB_OUT_OF_LINE uint8_t read_colour(bb_computer *computer, bb_cycle clock, uint16_t address) {
    return (bb_io_read_open_bus(computer, clock) & 0xF0) |
           computer->colour_ram[address % BB_COLOUR_RAM_SIZE];
}

BB_INLINE bool is_colour_register(unsigned reg) {
    return reg >= BB_VIC_BORDER && reg < BB_VIC_FIRST_UNUSED;
}

BB_INLINE uint8_t read_chip(bb_computer *computer, bb_cycle clock, uint16_t address) {
    const unsigned page = address >> 8;
    const unsigned cia_register = address & BB_CIA_REGISTER_MASK;
    const unsigned vic_register = address % BB_VIC_REGISTERS;
    if (page == CIA1_PAGE && cia_register == BB_CIA_INTERRUPTS)
        return read_cia1_flags(computer, clock);
    if (page == CIA1_PAGE)
        return cia_register <= BB_CIA_PORT_B ? read_keyboard(computer, clock, cia_register)
                                             : read_cia1(computer, clock, cia_register);
    if (page == CIA2_PAGE)
        return read_cia2(computer, clock, cia_register);
    if (page < SID_PAGE)
        return is_colour_register(vic_register) ? computer->vic.registers[vic_register] | 0xF0
                                                : read_vic(computer, clock, vic_register);
    if (page < COLOUR_PAGE) {
        computer->cpu.loop.disturbed = 1;
        return bb_sid_read(&computer->sid, clock, address % BB_SID_REGISTERS);
    }
    return (page < CIA1_PAGE ? read_colour : bb_expansion_read_io)(computer, clock, address);
}

BB_OUT_OF_LINE uint8_t wake_and_read(bb_computer *computer, bb_cycle clock, uint16_t address) {
    bb_io_wake(computer, clock);
    return read_chip(computer, clock, address);
}

uint8_t bb_io_read(bb_computer *computer, bb_cycle clock, uint16_t address) {
    return BB_UNLIKELY(computer->wake_at <= clock) ? wake_and_read(computer, clock, address)
                                                   : read_chip(computer, clock, address);
}

BB_OUT_OF_LINE void write_vic(bb_computer *computer, bb_cycle clock, unsigned reg, uint8_t value) {
    bb_vic *vic = &computer->vic;
    bb_io_wake_if_due(computer, clock);
    computer->cpu.loop.disturbed = 1;
    const bb_cycle stall_at = vic->stall_at;
    if (BB_UNLIKELY(bb_vic_collisions_concern(&computer->collisions, clock, reg)))
        bb_io_write_watched_vic(computer, clock, reg, value);
    else
        bb_vic_write(vic, clock, reg, value);
    bb_io_follow_chip(computer, &vic->interrupt, vic->wake_at);
    if (vic->stall_at < stall_at)
        bb_cpu6502_consult_by(&computer->cpu, 0);
}

/* The light pen shares its pin with port B of the first CIA. Keys and joysticks do not reach it. */
BB_OUT_OF_LINE void drive_light_pen(bb_computer *computer, bb_cycle clock) {
    bb_vic *vic = &computer->vic;
    const bool is_low = !(bb_cia_port(&computer->cia1, BB_CIA_PORT_B) & BB_JOYSTICK_FIRE);
    if (is_low == vic->pen_is_low)
        return;
    bb_vic_set_pen(vic, clock, is_low);
    bb_io_follow_chip(computer, &vic->interrupt, vic->wake_at);
}

BB_OUT_OF_LINE void write_wired_cia(bb_computer *computer, bb_cia *cia, bb_cycle clock,
                                    unsigned reg, uint8_t value) {
    bb_io_wake_if_due(computer, clock);
    if (reg > BB_CIA_PORT_B || cia->port[reg] != value)
        computer->cpu.loop.disturbed = 1;
    bb_cia_write(cia, clock, reg, value);
    if (cia == &computer->cia2 && (reg == BB_CIA_PORT_A || reg == BB_CIA_DIRECTION_A))
        bb_io_update_serial_bus(computer, clock);
    if (cia == &computer->cia1 && reg == BB_CIA_INTERRUPTS) /* the tape may interrupt now */
        bb_cpu6502_consult_by(&computer->cpu, computer->datasette.wake_at + BB_POLL_CYCLES);
    if ((reg == BB_CIA_PORT_B || reg == BB_CIA_DIRECTION_B) && cia == &computer->cia1)
        drive_light_pen(computer, clock);
    bb_io_follow_chip(computer, &cia->interrupt, cia->wake_at);
    if (BB_LIKELY(!computer->user_port.is_used))
        return;
    if (cia == &computer->cia2 && reg == BB_CIA_PORT_B)
        bb_user_port_pulse_pc2(&computer->user_port, cia, clock);
    bb_io_follow_user_port(computer, clock);
}

/* A write to a timer concerns nothing outside the chip but its interrupt. */
BB_INLINE void write_cia(bb_computer *computer, bb_cia *cia, bb_cycle clock, unsigned reg,
                         uint8_t value) {
    if (BB_UNLIKELY(reg <= BB_CIA_DIRECTION_B || reg == BB_CIA_INTERRUPTS ||
                    computer->wake_at <= clock || computer->user_port.is_used)) {
        write_wired_cia(computer, cia, clock, reg, value);
        return;
    }
    computer->cpu.loop.disturbed = 1;
    bb_cia_write(cia, clock, reg, value);
    bb_io_follow_chip(computer, &cia->interrupt, cia->wake_at);
}

BB_OUT_OF_LINE void write_cia1(bb_computer *computer, bb_cycle clock, unsigned reg, uint8_t value) {
    write_cia(computer, &computer->cia1, clock, reg, value);
}

BB_OUT_OF_LINE void write_cia2(bb_computer *computer, bb_cycle clock, unsigned reg, uint8_t value) {
    write_cia(computer, &computer->cia2, clock, reg, value);
}

BB_OUT_OF_LINE void write_other(bb_computer *computer, bb_cycle clock, uint16_t address,
                                uint8_t value) {
    const unsigned page = address >> 8;
    bb_io_wake_if_due(computer, clock);
    if (page >= COLOUR_PAGE && page < CIA1_PAGE) {
        uint8_t *colour = &computer->colour_ram[address % BB_COLOUR_RAM_SIZE];
        computer->cpu.loop.disturbed |= (*colour ^ value) & 0x0F;
        *colour = value & 0x0F;
        return;
    }
    computer->cpu.loop.disturbed = 1;
    if (page < COLOUR_PAGE)
        bb_sid_write(&computer->sid, clock, address % BB_SID_REGISTERS, value);
    else
        bb_expansion_write_io(computer, clock, address, value);
    if (address == DEBUG_CARTRIDGE && computer->watch.debug_cartridge) {
        computer->watch.exit_status = value;
        bb_watch_stop(computer, BB_STOP_DEBUG_EXIT);
    }
}

void bb_io_write(bb_computer *computer, bb_cycle clock, uint16_t address, uint8_t value) {
    const unsigned page = address >> 8, vic_register = address % BB_VIC_REGISTERS;
    if (page < SID_PAGE && vic_register >= BB_VIC_BORDER) {
        computer->cpu.loop.disturbed |= computer->vic.registers[vic_register] ^ value;
        computer->vic.registers[vic_register] = value;
    } else if (page < SID_PAGE) {
        write_vic(computer, clock, vic_register, value);
    } else if (page == CIA1_PAGE) {
        write_cia1(computer, clock, address & BB_CIA_REGISTER_MASK, value);
    } else if (page == CIA2_PAGE) {
        write_cia2(computer, clock, address & BB_CIA_REGISTER_MASK, value);
    } else {
        write_other(computer, clock, address, value);
    }
}
