/* The 6502, compiled once for the buses of all drives. */
#include <string.h>

#include "emu/machines/drive_io.h"

typedef bb_drive cpu_machine;
#include "emu/chips/cpu6502_run.h"

enum { OPCODE_PHP = 0x08, OPCODE_JSR = 0x20, OPCODE_BVC = 0x50, OPCODE_BVS = 0x70, JSR_BYTES = 3 };

/* Its mirrors are left to the wiring. */
BB_INLINE bool is_ram(const bb_drive *drive, uint16_t address) {
    enum { LEAST_RAM = 0x0800 };
    return address < LEAST_RAM || (address < BB_DRIVE_MAX_RAM && address < drive->ram_size);
}

BB_INLINE bool is_rom(uint16_t address) {
    return address & BB_DRIVE_ROM_SELECT;
}

static bool may_use(const bb_rom *rom, uint16_t address, bb_pin_use use) {
    const unsigned unmirrored = (uint16_t)(address | ~(rom->size - 1));
    for (size_t i = 0; rom->pins && i < rom->pin_count; i++)
        if (rom->pins[i].use == use && unmirrored - rom->pins[i].address < rom->pins[i].size)
            return true;
    return !rom->pins;
}

/* Code hides two bytes behind a BIT to skip them, or uses one to pass time. Unless a branch comes
 * next, what it reads is of no account. */
static bool ignores_what_it_reads(const bb_drive *drive, uint16_t next_pc) {
    enum { OPCODE_BIT = 0x2C, BIT_BYTES = 3, BRANCH_MASK = 0x1F, BRANCH = 0x10 };
    const uint8_t next = bb_drive_peek(drive, next_pc);
    return bb_drive_peek(drive, (uint16_t)(next_pc - BIT_BYTES)) == OPCODE_BIT &&
           (next & BRANCH_MASK) != BRANCH && next != OPCODE_PHP;
}

static __attribute__((noinline)) void note_rom_read(bb_drive *drive, uint16_t next_pc,
                                                    uint16_t address) {
    if (ignores_what_it_reads(drive, next_pc))
        return;
    drive->rom_uses[address & drive->rom_mask] |= BB_DRIVE_ROM_READ;
    if (!drive->unpinned_read && !may_use(&drive->rom, address, BB_PIN_DATA))
        drive->unpinned_read = address;
}

static __attribute__((noinline)) void note_rom_entry(bb_drive *drive, uint16_t from, uint16_t to,
                                                     bb_jump kind) {
    uint8_t *uses = &drive->rom_uses[to & drive->rom_mask];
    if ((*uses & BB_DRIVE_ROM_CALLED) ||
        (kind == BB_JUMP_RETURN && bb_drive_peek(drive, (uint16_t)(to - JSR_BYTES)) == OPCODE_JSR))
        return;
    *uses |= BB_DRIVE_ROM_CALLED;
    if (!may_use(&drive->rom, to, BB_PIN_ENTRY)) {
        drive->health = BB_DRIVE_UNPINNED;
        drive->jumped_from = from;
        bb_cpu6502_stop(&drive->cpu);
    }
}

BB_INLINE uint8_t bus_read(cpu_core *core, uint16_t address) {
    bb_drive *drive = core->machine;
    if (is_ram(drive, address))
        return drive->ram[address];
    if (!is_rom(address))
        return bb_drive_io_read(drive, core->clock, address);
    if (!is_rom(core->pc) && !(drive->rom_uses[address & drive->rom_mask] & BB_DRIVE_ROM_READ))
        note_rom_read(drive, core->pc, address);
    return drive->rom.bytes[address & drive->rom_mask];
}

BB_INLINE void bus_touch(cpu_core *core, uint16_t address) {
    bb_drive *drive = core->machine;
    if (is_rom(address))
        return;
    drive->touched = is_ram(drive, address) ? drive->ram[address]
                                            : bb_drive_io_read(drive, core->clock, address);
    drive->touched_at = core->clock;
}

BB_INLINE uint8_t bus_read_low(cpu_core *core, uint16_t address) {
    return core->machine->ram[address];
}

BB_INLINE void write_at(bb_drive *drive, bb_cycle clock, uint16_t address, uint8_t value) {
    if (BB_LIKELY(is_ram(drive, address))) {
        uint8_t *byte = &drive->ram[address];
        drive->cpu.loop.disturbed |= *byte ^ value;
        *byte = value;
    } else {
        bb_drive_io_write(drive, clock, address, value);
    }
}

BB_INLINE void bus_write(cpu_core *core, uint16_t address, uint8_t value) {
    write_at(core->machine, core->clock, address, value);
}

BB_INLINE bb_code_window bus_code_window(const bb_drive *drive, uint16_t pc) {
    const uint32_t size = is_rom(pc) ? drive->rom_mask + 1U : drive->ram_size;
    return (bb_code_window){.bytes = is_rom(pc) ? drive->rom.bytes : drive->ram,
                            .first = pc & ~(size - 1),
                            .size = is_rom(pc) || is_ram(drive, pc) ? size : 0};
}

static uint8_t bus_careful_read(bb_drive *machine, uint16_t address) {
    const bb_cycle clock = machine->cpu.clock++;
    machine->touched = is_ram(machine, address) || is_rom(address)
                           ? bb_drive_peek(machine, address)
                           : bb_drive_io_read(machine, clock, address);
    machine->touched_at = clock;
    return machine->touched;
}

static void bus_careful_write(bb_drive *machine, uint16_t address, uint8_t value) {
    write_at(machine, machine->cpu.clock++, address, value);
}

BB_INLINE bb_cycle bus_catch_up(bb_drive *drive) {
    return bb_drive_wake(drive, drive->cpu.clock - 1);
}

BB_INLINE bb_cycle bus_stall_at(const bb_drive *drive) {
    (void)drive;
    return BB_NEVER;
}

BB_INLINE bool bus_irq_at(const bb_drive *drive, bb_cycle cycle) {
    return bb_line_active_at(&drive->bus_via.interrupt, cycle) ||
           bb_line_active_at(&drive->disk_via.interrupt, cycle) ||
           bb_line_active_at(&drive->cia.interrupt, cycle);
}

BB_INLINE bool bus_irq_waits(const bb_drive *drive) {
    return bb_any_line_active(&drive->bus_via.interrupt, &drive->disk_via.interrupt,
                              &drive->cia.interrupt);
}

/* A loop that only overwrites V, as BIT does, is the same whether bytes come or not. It is still
 * run for the last cycles before the deadline, where V may come to light. */
static __attribute__((noinline)) void follow_byte_ready(bb_drive *drive, bb_cycle clock,
                                                        bool is_read) {
    /* The CPU samples its SO pin, so V is set a cycle after the VIA has the byte. */
    enum { SO_DELAY = 1, LAST_CYCLES = 256 };
    if (drive->byte_ready_enabled) {
        if (clock - SO_DELAY >= drive->mechanism.byte_at)
            bb_drive_spin(drive, clock - SO_DELAY);
        const bb_cycle unseen_until = bb_later(drive->cpu.deadline, LAST_CYCLES) - LAST_CYCLES;
        bb_drive_holds_until(
            drive, bb_later(drive->mechanism.byte_at + SO_DELAY, is_read ? 0 : unseen_until));
    }
    if (drive->overflow_due && is_read)
        bb_drive_holds_until(drive, 0);
    drive->cpu.overflow |= drive->overflow_due;
    drive->overflow_due = false;
}

/* The byte last fetched is the opcode of an instruction that reads V. An operand that happens to
 * look like one does no harm. */
BB_INLINE bool may_read_overflow(const cpu_core *core) {
    return core->careful || core->operand[-1] == OPCODE_BVC || core->operand[-1] == OPCODE_BVS ||
           core->operand[-1] == OPCODE_PHP;
}

/* A memory test counts a byte of the zero page up or down, with X as its place and Y as the count.
 * That is half of all that a drive does before it answers. */
BB_INLINE bool bus_jump_over_loop(cpu_core *core, uint16_t loop_end) {
    enum { INC_INDEXED = 0xF6, DEC_INDEXED = 0xD6, LOOP_BYTES = 5, LOOP_CYCLES = 11 };
    if (loop_end - core->pc != LOOP_BYTES || core->pc < BB_STACK_PAGE)
        return false;
    const uint8_t *code = core->operand - LOOP_BYTES;
    if ((code[0] != INC_INDEXED && code[0] != DEC_INDEXED) ||
        (code[2] != OPCODE_INY && code[2] != OPCODE_DEY) || code[3] != OPCODE_BNE)
        return false;
    const unsigned passes = count_passes(core, code[2], LOOP_CYCLES);
    uint8_t *byte = &core->machine->ram[(uint8_t)(code[1] + core->x)];
    *byte = (uint8_t)(code[0] == INC_INDEXED ? *byte + passes : *byte - passes);
    core->machine->cpu.loop.disturbed = 1;
    return true;
}

BB_INLINE void bus_update_overflow(cpu_core *core) {
    if (core->machine->byte_ready_enabled | core->machine->overflow_due)
        follow_byte_ready(core->machine, core->clock, may_read_overflow(core));
}

/* A DOS at rest goes round a long loop that changes memory, but leaves it as it was. Once a pass
 * has done that, so will all passes until a chip stirs. Returns the start of the next one to be
 * run. */
static __attribute__((noinline)) bb_cycle jump_over_resting(bb_drive *drive, uint64_t registers,
                                                            bb_cycle clock) {
    enum { LONGEST_PASS = 4096 };
    bb_drive_anchor *anchor = &drive->anchor;
    const bb_cycle period = clock - anchor->began;
    if (anchor->steady_until >= clock && period <= LONGEST_PASS) {
        if (registers != anchor->registers)
            return clock;
        /* An interrupt that came up in this pass while masked may be taken in the next. */
        const bool has_new_request =
            bus_irq_waits(drive) && !bus_irq_at(drive, anchor->began - BB_POLL_CYCLES);
        if (!has_new_request && memcmp(anchor->ram, drive->ram, drive->ram_size) == 0) {
            const bb_cycle limit = bb_earlier(anchor->steady_until, drive->cpu.deadline);
            if (!bus_irq_waits(drive))
                drive->outputs_hold = bb_earlier(bb_earlier(anchor->steady_until, drive->shifts_at),
                                                 bb_drive_wake_at(drive));
            if (limit >= clock + period)
                clock = limit - (limit - clock) % period;
            drive->cpu.loop.disturbed = 1;
        }
    }
    anchor->began = clock;
    anchor->steady_until = BB_NEVER;
    anchor->registers = registers;
    memcpy(anchor->ram, drive->ram, drive->ram_size);
    return clock;
}

BB_INLINE bool may_be_resting(const cpu_core *core) {
    enum { QUIET_CYCLES = 1024 };
    const bb_drive *drive = core->machine;
    return core->clock > bb_later(drive->outputs_at, drive->byte_taken_at) + QUIET_CYCLES &&
           !core->careful && !drive->cpu.exact;
}

/* The guard on a built-in DOS covers its own JMP (), which serves M-E and the user commands. */
BB_INLINE void bus_jumped(cpu_core *core, uint16_t from, bb_jump kind) {
    bb_drive *drive = core->machine;
    const bool is_outside = !is_rom(from) || (kind == BB_JUMP_INDIRECT && drive->rom.pins);
    if (kind < BB_JUMP_RESUME && BB_UNLIKELY(is_outside && is_rom(core->pc)))
        note_rom_entry(drive, from, core->pc, kind);
    if (kind == BB_JUMP_DIRECT && core->pc <= from && may_be_resting(core))
        core->clock = jump_over_resting(drive, packed_registers(core), core->clock);
}

BB_INLINE void bus_stored(cpu_core *core, uint16_t address, uint8_t value) {
    (void)core, (void)address, (void)value;
}

void bb_drive_run_cycles(bb_drive *drive, bb_cycle until) {
    if (drive->health != BB_DRIVE_RUNNING) {
        drive->cpu.clock = bb_later(drive->cpu.clock, until);
        return;
    }
    cpu_run(drive, until);
    if (BB_UNLIKELY(drive->cpu.jammed)) {
        const bool gave_up = drive->rom.pins && is_rom(drive->cpu.pc) &&
                             bb_drive_peek(drive, drive->cpu.pc) == BB_GIVE_UP_OPCODE;
        drive->health = gave_up ? BB_DRIVE_GAVE_UP : BB_DRIVE_JAMMED;
    }
}
