/* What a machine supplies to compile the 6502 for its bus:
 *
 *     typedef my_machine cpu_machine;       // with a member `bb_cpu6502 cpu`
 *     #include "emu/chips/cpu6502_run.h"
 *     ...the functions declared below...
 *     void my_machine_run(my_machine *machine, bb_cycle until) { cpu_run(machine, until); }
 *
 * The instructions are compiled twice. The quick form keeps the registers in a cpu_core, fetches
 * from a window of plain memory and never stalls. The careful form passes every access to the
 * machine; it runs near a stall and outside plain memory. */
#ifndef BB_CHIPS_CPU6502_BUS_H
#define BB_CHIPS_CPU6502_BUS_H

#include "emu/chips/cpu6502.h"

/* Never passed to a function that is not inlined, so that it can live in host registers. While it
 * exists, the same members of machine->cpu are out of date. */
typedef struct {
    cpu_machine *machine;
    bool careful;
    const uint8_t *operand; /* quick form: the next byte of the instruction */
    bool jumped;            /* quick form: the next instruction is at `pc`, not at `operand` */
    bb_cycle clock;
    uint16_t pc, nz;
    uint8_t a, x, y, carry;
} cpu_core;

/* The quick form's accesses, in cycle core->clock; the CPU then counts the cycle. A write that
 * changes anything, and a read with a side effect, must set cpu.loop.disturbed. A read of something
 * that changes by itself before the deadline calls bb_cpu6502_read_holds_until. An access that
 * changes the memory map, an interrupt line or a forecast calls bb_cpu6502_consult_by. */
BB_INLINE uint8_t bus_read(cpu_core *core, uint16_t address);
BB_INLINE void bus_write(cpu_core *core, uint16_t address, uint8_t value);
/* A read whose value is dropped. */
BB_INLINE void bus_touch(cpu_core *core, uint16_t address);
/* A read of the zero page or the stack. */
BB_INLINE uint8_t bus_read_low(cpu_core *core, uint16_t address);
BB_INLINE bb_code_window bus_code_window(const cpu_machine *machine, uint16_t pc);

/* The careful form's accesses. They start in cycle cpu.clock and move it past the access. */
static uint8_t bus_careful_read(cpu_machine *machine, uint16_t address);
static void bus_careful_write(cpu_machine *machine, uint16_t address, uint8_t value);

/* Brings the interrupt lines and cpu.nmi_at up to the cycle before cpu.clock, and returns the first
 * cycle in which they may change by themselves. */
BB_INLINE bb_cycle bus_catch_up(cpu_machine *machine);
/* The first cycle in which a read may stall, or BB_NEVER. */
BB_INLINE bb_cycle bus_stall_at(const cpu_machine *machine);
/* Whether IRQ is active in `cycle`; and whether it is active and not yet released. */
BB_INLINE bool bus_irq_at(const cpu_machine *machine, bb_cycle cycle);
BB_INLINE bool bus_irq_waits(const cpu_machine *machine);

/* Quick form: called when a branch has gone back to core->pc, within its page, for a machine that
 * can see through more waiting loops than cpu6502_wait.h. Returns whether it has seen to this one.
 */
BB_INLINE bool bus_jump_over_loop(cpu_core *core, uint16_t loop_end);
/* Called before V is read or replaced, for a machine that drives the SO pin. */
BB_INLINE void bus_update_overflow(cpu_core *core);
/* Called after a jump to core->pc, made by the instruction at `from`. */
BB_INLINE void bus_jumped(cpu_core *core, uint16_t from, bb_jump kind);
/* Called after STA, STX, STY, ROL or ROR with a 16-bit address. core->pc is past the instruction.
 */
BB_INLINE void bus_stored(cpu_core *core, uint16_t address, uint8_t value);

BB_INLINE void cpu_resume(cpu_core *core) {
    const bb_cpu6502 *cpu = &core->machine->cpu;
    core->clock = cpu->clock;
    core->pc = cpu->pc;
    core->nz = cpu->nz;
    core->a = cpu->a;
    core->x = cpu->x;
    core->y = cpu->y;
    core->carry = cpu->carry;
}

BB_INLINE cpu_core cpu_enter(cpu_machine *machine, bool careful) {
    cpu_core core = {.machine = machine, .careful = careful};
    cpu_resume(&core);
    return core;
}

BB_INLINE void cpu_leave(const cpu_core *core) {
    bb_cpu6502 *cpu = &core->machine->cpu;
    cpu->clock = core->clock;
    cpu->pc = core->pc;
    cpu->nz = core->nz;
    cpu->a = core->a;
    cpu->x = core->x;
    cpu->y = core->y;
    cpu->carry = core->carry;
}

#endif
