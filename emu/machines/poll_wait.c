#include "emu/machines/poll_wait.h"

#include "emu/machines/c64.h"
#include "emu/machines/computer_io.h"

enum { BAD_LINE_CYCLES = 43 };
enum { RASTER = 0xD012, VIC_FLAGS = 0xD019, CIA1_FLAGS = 0xDC0D };

BB_INLINE uint8_t *register_of(bb_computer *computer) {
    static const uint8_t places[] = {[BB_POLL_WITH_A] = offsetof(bb_cpu6502, a),
                                     [BB_POLL_WITH_X] = offsetof(bb_cpu6502, x),
                                     [BB_POLL_WITH_Y] = offsetof(bb_cpu6502, y)};
    return (uint8_t *)&computer->cpu + places[computer->poll.use & BB_POLL_WITH_BITS];
}

BB_INLINE bb_poll_pass pass_with(bb_computer *computer, uint8_t value) {
    return bb_poll_loop_pass(&computer->poll, *register_of(computer), computer->cpu.carry, value);
}

BB_INLINE void take_result(bb_computer *computer, uint8_t value, bb_poll_pass pass) {
    bb_cpu6502 *cpu = &computer->cpu;
    if (computer->poll.use & BB_POLL_TESTS_BITS)
        cpu->overflow = value & BB_FLAG_V;
    else
        *register_of(computer) = pass.loaded;
    cpu->nz = pass.nz;
    cpu->carry = pass.carry;
}

/* Returns the cycle before which reads give `value` and change nothing; 0 if that is not known. */
BB_INLINE bb_cycle steady_value(const bb_computer *computer, uint16_t address, uint8_t *value) {
    const bb_map_kind kind = bb_c64_kind_at(computer, address);
    *value = kind == BB_MAP_RAM ? computer->ram[address] : 0;
    if (BB_UNLIKELY(kind != BB_MAP_IO))
        return kind == BB_MAP_RAM ? BB_NEVER : 0;
    if (address == CIA1_FLAGS && !computer->cia1.flags)
        return bb_earlier(computer->cia1.quiet_until, computer->datasette.wake_at - 1);
    if (address != VIC_FLAGS || computer->cpu.clock < computer->collisions.watched_until)
        return 0;
    *value = bb_vic_interrupt_flags(&computer->vic);
    return computer->vic.flags_hold;
}

BB_INLINE bool stall_sets_deadline(const bb_computer *computer) {
    return computer->cpu.deadline + BB_LAST_READ_CYCLE == computer->vic.stall_at;
}

/* The CPU's deadline, were there no bad lines. */
BB_INLINE bb_cycle deadline_past_stalls(const bb_computer *computer) {
    const bb_cpu6502 *cpu = &computer->cpu;
    const bb_vic *vic = &computer->vic;
    if (!stall_sets_deadline(computer) ||
        (vic->registers[BB_VIC_SPRITE_ENABLE] | vic->sprites_fetching) ||
        (!cpu->irq_masked && bb_io_irq_waits(computer)))
        return cpu->deadline;
    return bb_earlier(bb_earlier(bb_c64_lines_change_at(computer), cpu->nmi_at) + BB_POLL_CYCLES,
                      cpu->stop_at);
}

/* Moves the clock to the end of the last pass that ends by `limit`, counting passes from `from`. */
BB_INLINE void end_passes(bb_computer *computer, bb_cycle from, bb_cycle limit) {
    const uint32_t cycles = (uint32_t)bb_earlier(limit - from, UINT32_MAX);
    computer->cpu.clock = from + (cycles - cycles % computer->poll.cycles);
}

/* Every cycle of the loop is a read, so a stall delays it by the same time wherever in a pass it
 * falls. The last pass that is jumped is one that was not stalled. */
BB_OUT_OF_LINE bool run_past_stalls(bb_computer *computer, bb_cycle reads_limit) {
    bb_vic *vic = &computer->vic;
    const bb_cycle deadline = deadline_past_stalls(computer);
    const bb_cycle limit = bb_earlier(reads_limit, deadline);
    bb_cycle from = computer->cpu.clock;
    while (vic->stall_at + BAD_LINE_CYCLES + 2ULL * computer->poll.cycles <= limit) {
        const bb_cycle stall_at = vic->stall_at;
        from += bb_vic_wait_for_bus(vic, stall_at) - stall_at;
        computer->cpu.deadline = bb_earlier(deadline, vic->stall_at - BB_LAST_READ_CYCLE);
    }
    end_passes(computer, from, bb_earlier(limit, vic->stall_at));
    return true;
}

/* Whether a pass can be jumped, if what the loop reads holds before `reads_end`. */
BB_INLINE bool has_room(const bb_computer *computer, bb_cycle reads_end) {
    return bb_earlier(reads_end + computer->poll.after_read, computer->cpu.deadline) >=
           computer->cpu.clock + computer->poll.cycles;
}

/* Jumps all such passes. Returns true, so that the rare call can be the caller's last. */
BB_INLINE bool run_passes(bb_computer *computer, bb_cycle reads_end) {
    const bb_cycle reads_limit = reads_end + computer->poll.after_read;
    if (reads_limit > computer->cpu.deadline && stall_sets_deadline(computer))
        return run_past_stalls(computer, reads_limit);
    end_passes(computer, computer->cpu.clock, bb_earlier(reads_limit, computer->cpu.deadline));
    return true;
}

/* How many lines the loop goes round in, from this one on, as far as the deadline. */
BB_OUT_OF_LINE unsigned try_lines(bb_computer *computer) {
    const bb_vic *vic = &computer->vic;
    const bb_cycle enough = deadline_past_stalls(computer);
    unsigned lines = 0;
    while (
        vic->line + lines < vic->lines_per_frame &&
        vic->line_start + (bb_cycle)lines * vic->cycles_per_line < enough &&
        bb_poll_loop_goes_round(&computer->poll, pass_with(computer, (uint8_t)(vic->line + lines))))
        lines++;
    return lines;
}

/* The same. The usual wait is for one value, which is found at once. */
BB_INLINE unsigned waiting_lines(bb_computer *computer) {
    const bb_poll_loop *loop = &computer->poll;
    if (loop->branch != BB_POLL_BNE || !(loop->use & BB_POLL_COMPARES) || loop->mask != UINT8_MAX)
        return try_lines(computer);
    const unsigned now = computer->vic.line & UINT8_MAX;
    const unsigned wanted = loop->use & BB_POLL_LOADS ? loop->other : *register_of(computer);
    return now >> loop->shift == wanted ? 0 : (uint8_t)((wanted << loop->shift) - now);
}

/* The turn of the frame, where the register lags by a cycle, is left to the CPU. */
BB_OUT_OF_LINE bool wait_for_raster(bb_computer *computer) {
    const bb_vic *vic = &computer->vic;
    const bb_cycle line_start = vic->line_start;
    const unsigned line = vic->line;
    const bb_cycle lines = bb_earlier(waiting_lines(computer), vic->lines_per_frame - line);
    const bb_cycle reads_end = line_start + lines * vic->cycles_per_line;
    if (!has_room(computer, reads_end))
        return true;
    run_passes(computer, reads_end);
    const bb_cycle last_read = computer->cpu.clock - computer->poll.after_read - 1;
    const uint8_t value =
        (uint8_t)(line + (uint32_t)(last_read - line_start) / vic->cycles_per_line);
    take_result(computer, value, pass_with(computer, value));
    return true;
}

BB_INLINE bool raster_was_just_read(const bb_computer *computer) {
    const bb_vic *vic = &computer->vic;
    return computer->cpu.clock <= vic->clock + vic->cycles_per_line &&
           computer->cpu.clock > vic->line_start;
}

BB_INLINE bool jump_known_loop(bb_computer *computer) {
    const bb_poll_loop *loop = &computer->poll;
    if (BB_UNLIKELY(!loop->use || computer->cpu.exact))
        return false;
    if (loop->address == RASTER && bb_c64_kind_at(computer, RASTER) == BB_MAP_IO)
        return !raster_was_just_read(computer) || wait_for_raster(computer);
    uint8_t value;
    const bb_cycle reads_end = steady_value(computer, loop->address, &value);
    if (!has_room(computer, reads_end))
        return reads_end != 0;
    const bb_poll_pass pass = pass_with(computer, value);
    if (BB_UNLIKELY(!bb_poll_loop_goes_round(loop, pass)))
        return true;
    take_result(computer, value, pass);
    return run_passes(computer, reads_end);
}

BB_OUT_OF_LINE bool jump_new_loop(bb_computer *computer, const uint8_t *code, size_t size) {
    bb_poll_loop_read(&computer->poll, code, size);
    return jump_known_loop(computer);
}

bool bb_poll_wait_jump(bb_computer *computer, const uint8_t *code, size_t size) {
    return BB_LIKELY(bb_poll_loop_is(&computer->poll, code, size))
               ? jump_known_loop(computer)
               : jump_new_loop(computer, code, size);
}
