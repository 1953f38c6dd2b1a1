/* Jumping over loops that provably wait. Part of cpu6502_run.h. Only whole passes that end by the
 * deadline are jumped, so the state afterwards is the one that running them would give. */
#ifndef BB_CHIPS_CPU6502_WAIT_H
#define BB_CHIPS_CPU6502_WAIT_H

#include "emu/chips/cpu6502_access.h"

enum { OPCODE_DEY = 0x88, OPCODE_INY = 0xC8, OPCODE_DEX = 0xCA, OPCODE_INX = 0xE8 };

/* A step of an index register, and a branch back to it within the page. */
enum { COUNTING_LOOP_BYTES = 3, COUNTING_LOOP_CYCLES = 5 };

BB_INLINE uint64_t packed_registers(const cpu_core *core) {
    const bb_cpu6502 *cpu = cpu_of(core);
    const unsigned flags = (unsigned)(core->carry | cpu->overflow << 1 | cpu->decimal << 2 |
                                      cpu->irq_masked << 3 | 1 << 4);
    const uint32_t data = (uint32_t)(core->a | core->x << 8 | core->y << 16);
    return core->pc | (uint64_t)data << 16 | (uint64_t)cpu->sp << 40 | (uint64_t)core->nz << 48 |
           (uint64_t)flags << 57;
}

/* The pass that ends at `clock` will repeat. Returns when the next one that has to be run begins.
 */
BB_OUT_OF_LINE bb_cycle after_repeats(const bb_cpu6502 *cpu, bb_cycle clock) {
    const bb_cycle period = clock - cpu->loop.began;
    const bb_cycle limit = bb_earlier(cpu->deadline, cpu->loop.steady_until);
    return limit >= clock + period && !cpu->exact ? limit - (limit - clock) % period : clock;
}

/* Called after each jump backwards. A loop that `may_count` is most likely at work if its last pass
 * changed something, so no time is spent on noting how its next one begins. */
BB_INLINE void jump_over_waiting(cpu_core *core, bool may_count) {
    if (core->careful)
        return;
    bb_wait_loop *loop = &cpu_of(core)->loop;
    const bool was_disturbed = loop->disturbed;
    loop->disturbed = 0;
    if (was_disturbed && may_count) {
        loop->registers = 0;
        return;
    }
    const uint64_t registers = packed_registers(core);
    if (!was_disturbed && registers == loop->registers)
        core->clock = after_repeats(cpu_of(core), core->clock);
    loop->registers = registers;
    loop->began = core->clock;
    loop->steady_until = BB_NEVER;
}

/* Jumps the passes, of `cycles` each, that end by the deadline and in which BNE is taken after
 * `opcode` has stepped an index register. Returns their number. */
BB_INLINE unsigned count_passes(cpu_core *core, uint8_t opcode, unsigned cycles) {
    const bb_cpu6502 *cpu = cpu_of(core);
    const bool counts_x = opcode == OPCODE_DEX || opcode == OPCODE_INX;
    if (cpu->exact || core->clock + cycles > cpu->deadline ||
        (!counts_x && opcode != OPCODE_DEY && opcode != OPCODE_INY))
        return 0;
    const int step = opcode == OPCODE_INX || opcode == OPCODE_INY ? 1 : -1;
    const uint8_t counter = counts_x ? core->x : core->y;
    const unsigned passes = (unsigned)bb_earlier((uint8_t)(-step * counter - 1),
                                                 (cpu->deadline - core->clock) / cycles);
    if (passes == 0)
        return 0;
    core->clock += (bb_cycle)passes * cycles;
    core->nz = (uint8_t)(counter + step * (int)passes);
    if (counts_x)
        core->x = (uint8_t)core->nz;
    else
        core->y = (uint8_t)core->nz;
    return passes;
}

/* Called after BNE has gone back to the one-byte instruction before it. */
BB_INLINE void jump_over_counting(cpu_core *core) {
    if (!core->careful)
        count_passes(core, core->operand[-COUNTING_LOOP_BYTES], COUNTING_LOOP_CYCLES);
}

#endif
