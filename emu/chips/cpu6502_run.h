/* Runs a 6502 on the bus of the machine that includes this; see cpu6502_bus.h. */
#ifndef BB_CHIPS_CPU6502_RUN_H
#define BB_CHIPS_CPU6502_RUN_H

#include <stddef.h>

#include "emu/chips/cpu6502_opcodes.h"

enum { OPCODE_BNE = 0xD0, OPCODE_BEQ = 0xF0 };

enum { LONGEST_INSTRUCTION_BYTES = 3 };

BB_OUT_OF_LINE void cpu_step_carefully(cpu_machine *machine) {
    cpu_core state = cpu_enter(machine, true);
    cpu_core *const core = &state;
    uint16_t address;
    switch (fetch(core)) {
#define OPCODE(code, ...)                                                                          \
    case code:                                                                                     \
        __VA_ARGS__;                                                                               \
        break;
#include "emu/chips/cpu6502_table.h" /* NOLINT(readability-duplicate-include) */
#undef OPCODE
    }
    cpu_leave(core);
}

BB_INLINE void enter_interrupt(cpu_core *core) {
    static const uint8_t forced_brk[2] = {0x00}; /* the CPU runs this in place of what it fetched */
    core->operand = forced_brk + 1;
    implied(core);
    implied(core);
    enter_handler(core, core->pc, BB_JUMP_INTERRUPT);
}

BB_OUT_OF_LINE void cpu_interrupt_carefully(cpu_machine *machine) {
    cpu_core core = cpu_enter(machine, true);
    enter_interrupt(&core);
    cpu_leave(&core);
}

/* Whether the instruction that has just ended saw an interrupt. */
BB_INLINE bool polled_interrupt(const cpu_core *core) {
    const bb_cpu6502 *cpu = cpu_of(core);
    const bb_cycle poll =
        cpu->early_poll_end == core->clock ? cpu->early_poll : core->clock - BB_POLL_CYCLES;
    const bool masked =
        BB_UNLIKELY(cpu->mask_change_end == core->clock) ? cpu->masked_at_poll : cpu->irq_masked;
    return cpu->nmi_at <= poll || (!masked && bus_irq_at(core->machine, poll));
}

/* Whether the next instruction may meet a stall. */
BB_INLINE bool may_stall(const cpu_core *core) {
    return core->clock + BB_LAST_READ_CYCLE >= bus_stall_at(core->machine);
}

/* Begins a quick run. Its first instruction is run whatever the deadline. */
BB_INLINE void set_deadline(cpu_core *core, bb_cycle lines_change) {
    bb_cpu6502 *cpu = cpu_of(core);
    cpu->deadline =
        bb_earlier(bb_earlier(bb_earlier(lines_change, cpu->nmi_at) + BB_POLL_CYCLES, cpu->stop_at),
                   bus_stall_at(core->machine) - BB_LAST_READ_CYCLE);
    notice_waiting_irq(core);
    cpu->loop.registers = 0;
    cpu->loop.disturbed = 0;
}

/* Narrows a window to the addresses at which any instruction lies wholly inside. */
BB_INLINE bb_code_window instruction_window(const cpu_machine *machine, uint16_t pc) {
    bb_code_window window = bus_code_window(machine, pc);
    window.size = window.size ? window.size - (LONGEST_INSTRUCTION_BYTES - 1) : 0;
    return window;
}

/* The place in the program is kept as an integer, since a jump may take it out of its window. */
BB_INLINE const uint8_t *code_at(uintptr_t place) {
    return (const uint8_t *)place; /* NOLINT(performance-no-int-to-ptr) */
}

/* These are mostly followed by BNE or BEQ, which is then reached without an indirect jump. */
BB_INLINE bool is_test(uint8_t opcode) {
    enum { AND_IMMEDIATE = 0x29, BIT_ABSOLUTE = 0x2C, CPY_IMMEDIATE = 0xC0, CPX_IMMEDIATE = 0xE0 };
    enum { GROUP_BITS = 0xE3, CMP_GROUP = 0xC1 };
    return (opcode & GROUP_BITS) == CMP_GROUP || opcode == AND_IMMEDIATE ||
           opcode == BIT_ABSOLUTE || opcode == CPX_IMMEDIATE || opcode == CPY_IMMEDIATE ||
           opcode == OPCODE_DEX || opcode == OPCODE_DEY || opcode == OPCODE_INX ||
           opcode == OPCODE_INY;
}

/* Runs whole instructions until the clock reaches `until`, the CPU jams, or bb_cpu6502_stop. It is
 * one function so that the registers stay in the host's across interrupts, of which a tape loader
 * takes one or two for each pulse.
 *
 * Each opcode ends with its own jump to the next, which the host predicts far better than one
 * shared switch. The place in the program is `at`; core->pc and core->operand are made from it for
 * each instruction, so the compiler drops them from those that do not use them. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wpedantic" /* labels as values */
BB_OUT_OF_LINE void cpu_run(cpu_machine *machine, bb_cycle until) {
    static const void *const opcodes[] = {
#define OPCODE(code, ...) &&opcode_##code,
#include "emu/chips/cpu6502_table.h" /* NOLINT(readability-duplicate-include) */
#undef OPCODE
    };
    cpu_core state = cpu_enter(machine, false);
    cpu_core *const core = &state;
    uintptr_t at;
    uintptr_t origin, first,
        size; /* `origin` is where address 0 would be, were the window larger */
    uintptr_t end;
    uint16_t address;
    bb_code_window window;
    machine->cpu.stop_at = machine->cpu.jammed ? 0 : until;
    goto consult;

#define OPCODE(code, ...)                                                                          \
    opcode_##code : core->pc = (uint16_t)(at - origin);                                            \
    core->operand = code_at(at);                                                                   \
    core->jumped = false;                                                                          \
    fetch(core);                                                                                   \
    __VA_ARGS__;                                                                                   \
    at = core->jumped ? origin + core->pc : (uintptr_t)core->operand;                              \
    if (BB_UNLIKELY(core->clock >= machine->cpu.deadline))                                         \
        goto pause;                                                                                \
    if (core->jumped && BB_UNLIKELY(at - first >= size))                                           \
        goto find_window;                                                                          \
    if (!core->jumped && BB_UNLIKELY(at >= end))                                                   \
        goto pause;                                                                                \
    if (is_test(code) && *code_at(at) == OPCODE_BNE)                                               \
        goto opcode_0xD0;                                                                          \
    if (is_test(code) && *code_at(at) == OPCODE_BEQ)                                               \
        goto opcode_0xF0;                                                                          \
    goto *opcodes[*code_at(at)];
#include "emu/chips/cpu6502_table.h" /* NOLINT(readability-duplicate-include) */
#undef OPCODE

pause:
    core->pc = (uint16_t)(at - origin);
    if (BB_UNLIKELY(core->clock < machine->cpu.deadline))
        goto find_window;
consult:
    if (BB_UNLIKELY(core->clock >= machine->cpu.stop_at)) {
        cpu_leave(core);
        return;
    }
    machine->cpu.clock = core->clock;
    const bb_cycle lines_change = bus_catch_up(machine);
    if (polled_interrupt(core)) {
        window = bus_code_window(machine, core->pc);
        if (BB_UNLIKELY(may_stall(core) || core->pc - window.first >= window.size)) {
            cpu_leave(core);
            cpu_interrupt_carefully(machine);
            cpu_resume(core);
        } else {
            enter_interrupt(core);
        }
        goto consult;
    }
    if (BB_UNLIKELY(may_stall(core)))
        goto step_carefully;
    set_deadline(core, lines_change);
find_window:
    window = instruction_window(machine, core->pc);
    if (BB_LIKELY(core->pc - window.first < window.size)) {
        first = (uintptr_t)window.bytes;
        size = window.size;
        end = first + size;
        origin = first - window.first;
        at = origin + core->pc;
        goto *opcodes[*code_at(at)];
    }
step_carefully:
    cpu_leave(core);
    cpu_step_carefully(machine);
    cpu_resume(core);
    goto consult;
}
#pragma GCC diagnostic pop

#endif
