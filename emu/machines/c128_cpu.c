/* The 6502, compiled for the C128's bus. */
#include "emu/machines/c128_speed.h"
#include "emu/machines/computer_io.h"
#include "emu/machines/expansion.h"

typedef bb_computer cpu_machine;
#include "emu/chips/cpu6502_run.h"

BB_INLINE bool is_ram(const bb_computer *computer, uint16_t address) {
    return bb_c128_source_at(computer, address) == BB_MMU_RAM;
}

BB_INLINE bool is_io(const bb_computer *computer, uint16_t address) {
    return bb_c128_source_at(computer, address) == BB_MMU_IO;
}

BB_INLINE bool is_firmware(const bb_computer *computer, uint16_t address) {
    return bb_mmu_is_system_rom(bb_c128_source_at(computer, address));
}

/* False for the port, and for the last page, which has the MMU's load registers. */
BB_INLINE bool is_ordinary(uint16_t address) {
    return address >= BB_PORT_REGISTERS && address < BB_MMU_LOAD_ADDRESS;
}

/* The tick at which an access that is tried at `tick` takes place. */
BB_INLINE bb_cycle stretched(const bb_computer *computer, bb_cycle tick, uint16_t address) {
    return computer->c128.is_fast && is_io(computer, address) ? bb_last_tick_with(computer, tick)
                                                              : tick;
}

/* At 2 MHz the passes of a loop that reads I/O differ in length, so it is never jumped over. */
BB_INLINE uint8_t read_io(bb_computer *computer, bb_cycle tick, uint16_t address) {
    if (!computer->c128.is_fast)
        return bb_c128_read_io(computer, tick, address);
    const bb_tick_times times = bb_put_ticks_aside(computer);
    const uint8_t value = bb_c128_read_io(computer, bb_cycle_of_tick(computer, tick), address);
    bb_take_ticks_back(computer, times);
    computer->cpu.loop.disturbed = 1;
    return value;
}

static void write_any(bb_computer *computer, bb_cycle tick, uint16_t address, uint8_t value) {
    if (!computer->c128.is_fast) {
        bb_c128_write(computer, tick, address, value);
        return;
    }
    const bb_tick_times times = bb_put_ticks_aside(computer);
    bb_c128_write(computer, bb_cycle_of_tick(computer, tick), address, value);
    bb_take_ticks_back(computer, times);
    computer->cpu.loop.disturbed = 1;
}

typedef struct {
    bb_cycle tick;
    uint8_t value;
} timed_read;

/* All but plain RAM is kept out of line, since the bus is compiled into every instruction. */
BB_OUT_OF_LINE timed_read read_other(bb_computer *computer, bb_cycle tick, uint16_t pc,
                                     uint16_t address) {
    if (is_io(computer, address)) {
        tick = stretched(computer, tick, address);
        return (timed_read){tick, read_io(computer, tick, address)};
    }
    if (!is_firmware(computer, pc) && is_firmware(computer, address) &&
        !bb_c128_is_load_register(computer, address))
        bb_watch_rom_read(computer, bb_cycle_of_tick(computer, tick), pc, address);
    return (timed_read){tick, bb_c128_peek(computer, address)};
}

BB_INLINE uint8_t bus_read(cpu_core *core, uint16_t address) {
    bb_computer *computer = core->machine;
    if (BB_LIKELY(is_ram(computer, address) && is_ordinary(address)))
        return bb_c128_ram_at(computer, address);
    const timed_read read = read_other(computer, core->clock, core->pc, address);
    core->clock = read.tick;
    return read.value;
}

BB_INLINE void bus_touch(cpu_core *core, uint16_t address) {
    if (BB_UNLIKELY(is_io(core->machine, address)))
        core->clock = read_other(core->machine, core->clock, core->pc, address).tick;
}

BB_INLINE uint8_t bus_read_low(cpu_core *core, uint16_t address) {
    return BB_UNLIKELY(address < BB_PORT_REGISTERS) ? bb_c128_peek(core->machine, address)
                                                    : bb_c128_ram_at(core->machine, address);
}

/* BASIC switches banks for nearly every byte that it reads. The quick run goes on unless the code
 * at `site` has itself been switched out. */
static void load_configuration(bb_computer *computer, uint16_t site, uint16_t address,
                               uint8_t value) {
    bb_mmu *mmu = &computer->c128.mmu;
    const uint8_t configuration = mmu->configuration;
    const bb_mmu_source source = bb_c128_source_at(computer, site);
    const size_t offset = bb_c128_ram_offset(computer, site);
    bb_mmu_load(mmu, address - (unsigned)BB_MMU_LOAD_ADDRESS, value);
    bb_c128_switch_bank(computer);
    computer->cpu.loop.disturbed |= configuration ^ mmu->configuration;
    if (bb_c128_source_at(computer, site) != source ||
        (source == BB_MMU_RAM && bb_c128_ram_offset(computer, site) != offset))
        bb_cpu6502_consult_by(&computer->cpu, 0);
}

/* Returns the tick of the access. */
BB_OUT_OF_LINE bb_cycle write_other(bb_computer *computer, bb_cycle tick, uint16_t pc,
                                    uint16_t address, uint8_t value) {
    if (bb_c128_is_load_register(computer, address)) {
        load_configuration(computer, (uint16_t)(pc - 1), address, value);
        return tick;
    }
    tick = stretched(computer, tick, address);
    write_any(computer, tick, address, value);
    return tick;
}

BB_INLINE void bus_write(cpu_core *core, uint16_t address, uint8_t value) {
    bb_computer *computer = core->machine;
    if (BB_LIKELY(is_ordinary(address) && (address < BB_C128_IO_BASE || !is_io(computer, address))))
        bb_c128_write_ram(computer, address, value);
    else
        core->clock = write_other(computer, core->clock, core->pc, address, value);
}

/* A window is a run of pages, less the port and the load registers. */
BB_INLINE bb_code_window bus_code_window(const bb_computer *computer, uint16_t pc) {
    const bb_c128_page_run run = computer->c128.map.runs[pc >> 8];
    const bb_mmu_source source = bb_c128_source_at(computer, pc);
    uint32_t first = run.first * 0x100U;
    if (!is_ordinary((uint16_t)first))
        first += first ? BB_MMU_LOAD_REGISTERS : BB_PORT_REGISTERS;
    const uint8_t *bytes =
        source == BB_MMU_RAM
            ? (const uint8_t *)computer + bb_c128_ram_offset(computer, (uint16_t)first)
            : bb_c128_rom_byte(computer, source, (uint16_t)first);
    if (!bytes || computer->expansion_sees_all)
        return (bb_code_window){0};
    return (bb_code_window){
        .bytes = bytes, .first = first, .size = (run.last + 1U) * 0x100 - first};
}

/* At 2 MHz the VIC-IIe goes without its data, and the CPU never waits for it. */
BB_INLINE bb_cycle bus_stall_at(const bb_computer *computer) {
    return computer->c128.is_fast ? BB_NEVER : computer->vic.stall_at;
}

static uint8_t bus_careful_read(bb_computer *machine, uint16_t address) {
    bb_cycle tick = stretched(machine, machine->cpu.clock, address);
    if (tick >= bus_stall_at(machine))
        tick = bb_vic_wait_for_bus(&machine->vic, tick);
    machine->cpu.clock = tick + 1;
    if (BB_LIKELY(is_ram(machine, address) && is_ordinary(address)))
        return bb_c128_ram_at(machine, address);
    if (bb_c128_source_at(machine, address) == BB_MMU_C64_CARTRIDGE && !machine->c128.is_fast)
        return bb_expansion_read(machine, tick, address);
    return is_io(machine, address) ? read_io(machine, tick, address)
                                   : bb_c128_peek(machine, address);
}

static void bus_careful_write(bb_computer *machine, uint16_t address, uint8_t value) {
    const bb_cycle tick = stretched(machine, machine->cpu.clock, address);
    machine->cpu.clock = tick + 1;
    write_any(machine, tick, address, value);
}

BB_INLINE bb_cycle bus_catch_up(bb_computer *computer) {
    if (BB_UNLIKELY(computer->c128.is_fast)) {
        const bb_tick_times times = bb_put_ticks_aside(computer);
        bb_io_wake_if_due(computer, bb_cycle_of_tick(computer, computer->cpu.clock - 1));
        bb_take_ticks_back(computer, times);
    } else {
        bb_io_wake_if_due(computer, computer->cpu.clock - 1);
    }
    return bb_first_tick_of(computer, computer->wake_at);
}

BB_INLINE bool bus_irq_at(const bb_computer *computer, bb_cycle tick) {
    return bb_io_irq_at(computer, bb_cycle_of_tick(computer, tick));
}

BB_INLINE bool bus_irq_waits(const bb_computer *computer) {
    return bb_io_irq_waits(computer);
}

BB_INLINE bool bus_jump_over_loop(cpu_core *core, uint16_t loop_end) {
    (void)core, (void)loop_end;
    return false;
}

BB_INLINE void bus_update_overflow(cpu_core *core) {
    (void)core;
}

/* The watch uses the time only to say how long ago a tape pulse came, so it is given ticks. */
BB_INLINE void bus_jumped(cpu_core *core, uint16_t from, bb_jump kind) {
    bb_watch_jump(core->machine, core->clock, from, !is_firmware(core->machine, from), core->pc,
                  kind);
}

BB_INLINE void bus_stored(cpu_core *core, uint16_t address, uint8_t value) {
    bb_watch_store(core->machine, core->clock, core->pc, address, value);
}

void bb_c128_run_8502(bb_computer *computer, bb_cycle until) {
    bb_c128_parts *c128 = &computer->c128;
    bb_cpu6502 *cpu = &computer->cpu;
    c128->is_fast = bb_c128_wants_2_mhz(computer);
    cpu->clock = bb_first_tick_of(computer, cpu->clock) + c128->half_cycle;
    cpu->nmi_at = bb_first_tick_of(computer, cpu->nmi_at);

    cpu_run(computer, bb_first_tick_of(computer, until));

    const bb_cycle cycle = bb_cycle_of_tick(computer, cpu->clock);
    c128->half_cycle = cpu->clock != bb_first_tick_of(computer, cycle);
    cpu->clock = cycle;
    cpu->nmi_at = bb_cycle_of_tick(computer, cpu->nmi_at);
    if (c128->is_fast != bb_c128_wants_2_mhz(computer) || bb_mmu_runs_z80(&c128->mmu)) {
        cpu->clock += c128->half_cycle;
        c128->half_cycle = false;
        cpu->early_poll_end = cpu->mask_change_end = 0;
    }
    c128->is_fast = false;
}
