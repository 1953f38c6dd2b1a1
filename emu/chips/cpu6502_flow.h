/* The 6502's jumps, stack and interrupts. Part of cpu6502_run.h. */
#ifndef BB_CHIPS_CPU6502_FLOW_H
#define BB_CHIPS_CPU6502_FLOW_H

#include "emu/chips/cpu6502_alu.h"
#include "emu/chips/cpu6502_wait.h"

BB_INLINE void poll_early(cpu_core *core, bb_cycle poll) {
    cpu_of(core)->early_poll = poll;
    cpu_of(core)->early_poll_end = core->clock;
}

BB_INLINE void branch(cpu_core *core, bool taken, bool on_not_zero) {
    const int8_t offset = (int8_t)fetch(core);
    if (!taken)
        return;
    const bb_cycle fetched = core->clock;
    const uint16_t next = core->pc;
    idle_cycle(core, next);
    core->pc = (uint16_t)(next + offset);
    core->jumped = true;
    if (BB_UNLIKELY(!same_page(next, core->pc))) {
        idle_cycle(core, within_page(next, core->pc));
        if (offset < 0)
            jump_over_waiting(core, on_not_zero);
        return;
    }
    if (on_not_zero && offset == -COUNTING_LOOP_BYTES)
        jump_over_counting(core);
    else if (offset < 0 && (core->careful || !bus_jump_over_loop(core, next)))
        jump_over_waiting(core, on_not_zero);
    /* The extra cycle of a branch within the page does not poll again (VICE's branchquirk). */
    if (core->careful || core->clock >= cpu_of(core)->deadline)
        poll_early(core, (core->careful ? fetched : core->clock - 1) - BB_POLL_CYCLES);
}

BB_INLINE bool overflow_is_set(cpu_core *core) {
    bus_update_overflow(core);
    return cpu_of(core)->overflow;
}

BB_INLINE void jump(cpu_core *core, uint16_t from, uint16_t to, bb_jump kind) {
    core->pc = to;
    core->jumped = true;
    bus_jumped(core, from, kind);
}

BB_INLINE uint16_t opcode_address(const cpu_core *core) {
    return (uint16_t)(core->pc - 1);
}

BB_INLINE void op_jmp(cpu_core *core) {
    const uint16_t from = opcode_address(core);
    jump(core, from, absolute(core), BB_JUMP_DIRECT);
    if (core->pc <= from)
        jump_over_waiting(core, false);
}

BB_INLINE uint16_t read_vector(cpu_core *core, uint16_t address) {
    const uint8_t low = read_cycle(core, address);
    return make_word(low, read_cycle(core, within_page(address, (uint16_t)(address + 1))));
}

BB_INLINE void op_jmp_indirect(cpu_core *core) {
    const uint16_t from = opcode_address(core);
    jump(core, from, read_vector(core, absolute(core)), BB_JUMP_INDIRECT);
}

BB_INLINE void op_jsr(cpu_core *core) {
    const uint16_t from = opcode_address(core);
    const uint8_t low = fetch(core);
    idle_on_stack(core);
    push_pc(core);
    jump(core, from, make_word(low, fetch(core)), BB_JUMP_CALL);
}

BB_INLINE uint16_t pull_word(cpu_core *core) {
    const uint8_t low = pull(core);
    return make_word(low, pull(core));
}

BB_INLINE void begin_pull(cpu_core *core) {
    implied(core);
    idle_on_stack(core);
}

BB_INLINE void op_rts(cpu_core *core) {
    begin_pull(core);
    const uint16_t address = pull_word(core);
    dummy_cycle(core, address);
    jump(core, opcode_address(core), (uint16_t)(address + 1), BB_JUMP_RETURN);
}

BB_INLINE void push_status(cpu_core *core, uint8_t break_flag) {
    bus_update_overflow(core);
    push(core, bb_cpu6502_pack_status(cpu_of(core), core->nz, core->carry) | break_flag);
}

/* A masked IRQ sets no deadline, so unmasking has to look for one. */
BB_INLINE void notice_waiting_irq(cpu_core *core) {
    const bool is_masked = cpu_of(core)->irq_masked, waits = bus_irq_waits(core->machine);
    if (BB_UNLIKELY(waits & !is_masked))
        bb_cpu6502_consult_by(cpu_of(core), 0);
}

BB_INLINE void pull_status(cpu_core *core) {
    bb_cpu6502 *cpu = cpu_of(core);
    const uint8_t status = pull(core);
    bus_update_overflow(core);
    bb_cpu6502_set_status(cpu, status);
    core->nz = cpu->nz;
    core->carry = cpu->carry;
    notice_waiting_irq(core);
}

BB_INLINE void op_rti(cpu_core *core) {
    begin_pull(core);
    pull_status(core);
    jump(core, opcode_address(core), pull_word(core), BB_JUMP_RESUME);
}

/* CLI, SEI and PLP change the mask after they have polled. */
BB_INLINE void polled_with_mask(cpu_core *core, bool masked) {
    cpu_of(core)->masked_at_poll = masked;
    cpu_of(core)->mask_change_end = core->clock;
}

BB_INLINE void op_plp(cpu_core *core) {
    const bool was_masked = cpu_of(core)->irq_masked;
    begin_pull(core);
    pull_status(core);
    polled_with_mask(core, was_masked);
}

BB_INLINE void set_irq_mask(cpu_core *core, bool masked) {
    bb_cpu6502 *cpu = cpu_of(core);
    const bb_cycle unstalled = core->clock + 1;
    implied(core);
    /* A stalled second cycle goes on polling, by then with the new mask (VICE's irqdma). */
    if (core->clock == unstalled) {
        polled_with_mask(core, cpu->irq_masked);
    } else if (masked) {
        bus_catch_up(core->machine);
        polled_with_mask(core,
                         cpu->irq_masked || !bus_irq_at(core->machine, unstalled - BB_POLL_CYCLES));
    }
    cpu->irq_masked = masked;
    notice_waiting_irq(core);
}

/* The last five cycles of BRK, IRQ and NMI. An NMI that arrives in time takes over the vector
 * (VICE's test irqnmi). */
BB_INLINE void enter_handler(cpu_core *core, uint16_t from, bb_jump kind) {
    bb_cpu6502 *cpu = cpu_of(core);
    push_pc(core);
    push_status(core, kind == BB_JUMP_BREAK ? BB_FLAG_B : 0);
    cpu->irq_masked = true;
    cpu->clock = core->clock;
    bus_catch_up(core->machine);
    const bool is_nmi = cpu->nmi_at + BB_POLL_CYCLES <= core->clock;
    if (is_nmi)
        cpu->nmi_at = BB_NEVER;
    core->pc = is_nmi ? BB_NMI_VECTOR : BB_IRQ_VECTOR; /* no program is reading the vector */
    jump(core, from, read_vector(core, core->pc), kind);
    /* The handler's first instruction always runs. */
    poll_early(core, 0);
    bb_cpu6502_consult_by(cpu, 0);
}

BB_INLINE void op_brk(cpu_core *core) {
    const uint16_t from = opcode_address(core);
    fetch(core);
    enter_handler(core, from, BB_JUMP_BREAK);
}

BB_INLINE void op_jam(cpu_core *core) {
    core->pc = opcode_address(core);
    core->jumped = true;
    cpu_of(core)->jammed = true;
    bb_cpu6502_stop(cpu_of(core));
}

#endif
