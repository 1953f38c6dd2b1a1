/* The 6502, compiled for the C64's bus. */
#include "emu/machines/c64.h"
#include "emu/machines/computer_io.h"
#include "emu/machines/expansion.h"
#include "emu/machines/poll_wait.h"

typedef bb_computer cpu_machine;
#include "emu/chips/cpu6502_run.h"

BB_INLINE bool is_ram(const bb_computer *computer, uint16_t address) {
    return bb_c64_kind_at(computer, address) == BB_MAP_RAM;
}

BB_INLINE bool is_io(const bb_computer *computer, uint16_t address) {
    return bb_c64_kind_at(computer, address) == BB_MAP_IO;
}

BB_INLINE bool is_firmware(const bb_computer *computer, uint16_t address) {
    return bb_c64_kind_at(computer, address) == BB_MAP_ROM;
}

BB_OUT_OF_LINE uint8_t read_rom(bb_computer *computer, bb_cycle clock, uint16_t pc,
                                uint16_t address) {
    if (!is_firmware(computer, pc) && is_firmware(computer, address))
        bb_watch_rom_read(computer, clock, pc, address);
    return bb_c64_rom_at(computer, address);
}

BB_INLINE uint8_t bus_read(cpu_core *core, uint16_t address) {
    bb_computer *computer = core->machine;
    if (BB_LIKELY(is_ram(computer, address)))
        return computer->ram[address];
    return BB_LIKELY(is_io(computer, address)) ? bb_io_read(computer, core->clock, address)
                                               : read_rom(computer, core->clock, core->pc, address);
}

BB_INLINE void bus_touch(cpu_core *core, uint16_t address) {
    if (BB_UNLIKELY(is_io(core->machine, address)))
        bb_io_read(core->machine, core->clock, address);
}

BB_INLINE uint8_t bus_read_low(cpu_core *core, uint16_t address) {
    return core->machine->ram[address];
}

BB_INLINE void bus_write(cpu_core *core, uint16_t address, uint8_t value) {
    bb_computer *computer = core->machine;
    if (BB_UNLIKELY(address < BB_PORT_REGISTERS)) {
        bb_c64_write(computer, core->clock, address, value);
    } else if (BB_UNLIKELY(address >= BB_C64_IO_BASE) && BB_LIKELY(is_io(computer, address))) {
        bb_io_write(computer, core->clock, address, value);
    } else {
        computer->cpu.loop.disturbed |= computer->ram[address] ^ value;
        computer->ram[address] = value;
    }
}

/* A window is one of the areas that are banked as a whole. */
BB_INLINE bb_code_window bus_code_window(const bb_computer *computer, uint16_t pc) {
    /* clang-format off */
    static const struct { uint32_t first, size; } areas[BB_BLOCKS] = {
        {0x0000, 0x8000}, {0x0000, 0x8000}, {0x0000, 0x8000}, {0x0000, 0x8000},
        {0x0000, 0x8000}, {0x0000, 0x8000}, {0x0000, 0x8000}, {0x0000, 0x8000},
        {0x8000, 0x2000}, {0x8000, 0x2000}, {0xA000, 0x2000}, {0xA000, 0x2000},
        {0xC000, 0x1000}, {0xD000, 0x1000}, {0xE000, 0x2000}, {0xE000, 0x2000}};
    /* clang-format on */
    const size_t block = pc >> BB_BLOCK_SHIFT;
    const uint32_t first = areas[block].first;
    const bb_map_kind kind = computer->map.kind[block];
    if (BB_UNLIKELY(kind >= BB_MAP_IO || computer->expansion_sees_all))
        return (bb_code_window){0};
    return (bb_code_window){.bytes = kind == BB_MAP_RAM
                                         ? computer->ram + first
                                         : computer->map.rom[first >> BB_BLOCK_SHIFT],
                            .first = first,
                            .size = areas[block].size};
}

static uint8_t bus_careful_read(bb_computer *machine, uint16_t address) {
    bb_cycle clock = machine->cpu.clock;
    if (clock >= machine->vic.stall_at)
        clock = bb_vic_wait_for_bus(&machine->vic, clock);
    machine->cpu.clock = clock + 1;
    if (BB_LIKELY(is_ram(machine, address)))
        return machine->ram[address];
    if (is_firmware(machine, address))
        return bb_c64_rom_at(machine, address);
    return is_io(machine, address) ? bb_io_read(machine, clock, address)
                                   : bb_expansion_read(machine, clock, address);
}

static void bus_careful_write(bb_computer *machine, uint16_t address, uint8_t value) {
    bb_c64_write(machine, machine->cpu.clock++, address, value);
}

BB_INLINE bb_cycle bus_catch_up(bb_computer *computer) {
    bb_io_wake_if_due(computer, computer->cpu.clock - 1);
    return bb_c64_lines_change_at(computer);
}

BB_INLINE bb_cycle bus_stall_at(const bb_computer *computer) {
    return computer->vic.stall_at;
}

BB_INLINE bool bus_irq_at(const bb_computer *computer, bb_cycle cycle) {
    return bb_io_irq_at(computer, cycle);
}

BB_INLINE bool bus_irq_waits(const bb_computer *computer) {
    return bb_io_irq_waits(computer);
}

BB_INLINE bool bus_jump_over_loop(cpu_core *core, uint16_t loop_end) {
    bb_computer *computer = core->machine;
    const size_t size = (uint16_t)(loop_end - core->pc);
    if (size - BB_SHORTEST_POLL_BYTES > BB_LONGEST_POLL_BYTES - BB_SHORTEST_POLL_BYTES ||
        !bb_poll_reads[*(core->operand - size)])
        return false;
    cpu_leave(core);
    const bool is_solved = bb_poll_wait_jump(computer, core->operand - size, size);
    cpu_resume(core);
    if (is_solved)
        computer->cpu.loop.registers = 0;
    return is_solved;
}

BB_INLINE void bus_update_overflow(cpu_core *core) {
    (void)core;
}

BB_INLINE void bus_jumped(cpu_core *core, uint16_t from, bb_jump kind) {
    bb_watch_jump(core->machine, core->clock, from, !is_firmware(core->machine, from), core->pc,
                  kind);
}

BB_INLINE void bus_stored(cpu_core *core, uint16_t address, uint8_t value) {
    bb_watch_store(core->machine, core->clock, core->pc, address, value);
}

void bb_c64_run(bb_computer *computer, bb_cycle until) {
    cpu_run(computer, until);
}
