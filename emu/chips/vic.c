#include "emu/chips/vic.h"

enum { PAL_LINES = 312, NTSC_LINES = 263 };

/* Cycles within a line count from 0. */
enum {
    FRAME_BEGINS = 1,
    BAD_LINE_STALL = 11,
    SPRITE_CRUNCH = 14,
    SPRITE_ADVANCE = 15,
    BAD_LINE_END = 54
};

enum {
    ALL_SOURCES = 0x0F,
    RASTER_HIGH_BIT = 0x80,
    SPRITE_BYTES = 63,
    SPRITE_SLOT = 0x1F, /* three cycles of warning and two of fetching; each sprite is two later */
    SPRITE_SLOT_CYCLES = 19
};

void bb_vic_reset(bb_vic *vic, bool ntsc) {
    *vic = (bb_vic){.cycles_per_line = ntsc ? BB_VIC_NTSC_CYCLES : BB_VIC_PAL_CYCLES,
                    .lines_per_frame = ntsc ? NTSC_LINES : PAL_LINES,
                    .wake_at = BB_NEVER,
                    .stall_at = BB_NEVER,
                    .collision_at = BB_NEVER,
                    .sprites_advancing = 0xFF};
}

BB_INLINE unsigned compare_line(const bb_vic *vic) {
    return vic->registers[BB_VIC_RASTER] |
           (unsigned)(vic->registers[BB_VIC_CONTROL_Y] & RASTER_HIGH_BIT) << 1;
}

/* The raster counter returns to 0 one cycle into the frame. */
BB_INLINE unsigned raster_at(const bb_vic *vic, bb_cycle clock) {
    return vic->line == 0 && clock == vic->line_start ? vic->lines_per_frame - 1U : vic->line;
}

static void update_interrupt(bb_vic *vic, bb_cycle clock) {
    bb_line_set(&vic->interrupt,
                vic->registers[BB_VIC_INTERRUPTS] & vic->registers[BB_VIC_INTERRUPT_MASK], clock);
}

void bb_vic_raise(bb_vic *vic, bb_cycle clock, uint8_t sources) {
    vic->registers[BB_VIC_INTERRUPTS] |= sources;
    update_interrupt(vic, clock);
    if (sources & vic->registers[BB_VIC_INTERRUPT_MASK])
        vic->interrupt.from = bb_earlier(vic->interrupt.from, clock);
}

/* Half the beam's X in a cycle of the line. On NTSC, X stands still for one cycle. */
static uint8_t pen_x(const bb_vic *vic, unsigned cycle) {
    enum { PAL_FIRST_X = 0x194, PAL_WIDTH = 504, NTSC_FIRST_X = 0x19C, NTSC_PAUSE = 62 };
    if (vic->cycles_per_line == BB_VIC_PAL_CYCLES)
        return (uint8_t)((PAL_FIRST_X + 8 * cycle) % PAL_WIDTH / 2);
    return (uint8_t)((NTSC_FIRST_X + 8 * (cycle - (cycle >= NTSC_PAUSE))) / 2);
}

static void latch_pen(bb_vic *vic, bb_cycle clock, uint8_t x) {
    vic->pen_has_latched = true;
    vic->registers[BB_VIC_PEN_X] = x;
    vic->registers[BB_VIC_PEN_Y] = (uint8_t)vic->line;
    bb_vic_raise(vic, clock, BB_VIC_FROM_PEN);
}

/* The latch opens again with each frame, and a pin that is still low closes it at once
 * (VICE's test lp-trigger). */
static void release_pen(bb_vic *vic) {
    vic->pen_has_latched = false;
    if (vic->pen_is_low)
        latch_pen(vic, vic->line_start + FRAME_BEGINS, pen_x(vic, FRAME_BEGINS) + 3);
}

BB_INLINE void compare_raster(bb_vic *vic, bb_cycle clock) {
    const bool matches = raster_at(vic, clock) == compare_line(vic);
    if (matches && !vic->raster_matches)
        bb_vic_raise(vic, clock, BB_VIC_FROM_RASTER);
    vic->raster_matches = matches;
}

static void advance_sprites(bb_vic *vic) {
    for (unsigned sprite = 0; sprite < BB_VIC_SPRITES; sprite++) {
        if (!((vic->sprites_fetching & vic->sprites_advancing) >> sprite & 1))
            continue;
        const unsigned now = vic->sprite_offset[sprite];
        unsigned next = (now + 3) & SPRITE_BYTES;
        if (vic->sprites_crunched >> sprite & 1)
            next = (0x2A & now & next) | (0x15 & (now | next));
        vic->sprite_offset[sprite] = (uint8_t)next;
        if (next == SPRITE_BYTES)
            vic->sprites_fetching &= (uint8_t) ~(1U << sprite);
    }
    vic->sprites_crunched = 0;
}

static void start_sprites(bb_vic *vic) {
    unsigned waiting = vic->registers[BB_VIC_SPRITE_ENABLE] & (uint8_t)~vic->sprites_fetching;
    for (; waiting; waiting &= waiting - 1) {
        const int sprite = __builtin_ctz(waiting);
        if (vic->registers[BB_VIC_SPRITE_Y + 2 * sprite] == (uint8_t)vic->line) {
            vic->sprites_fetching |= (uint8_t)(1U << sprite);
            vic->sprites_advancing |= (uint8_t)(1U << sprite);
            vic->sprite_offset[sprite] = 0;
        }
    }
    vic->sprite_slots_start = vic->line_start + bb_vic_sprite_check(vic);
    vic->sprite_slots = 0;
    for (unsigned fetching = vic->sprites_fetching; fetching; fetching &= fetching - 1)
        vic->sprite_slots |= (uint32_t)SPRITE_SLOT << 2 * __builtin_ctz(fetching);
}

/* Whether a cycle of this line is among those after vic->clock, up to and including `clock`. */
BB_INLINE bool passes(const bb_vic *vic, bb_cycle clock, unsigned cycle) {
    return vic->clock < vic->line_start + cycle && vic->line_start + cycle <= clock;
}

static void run_sprites(bb_vic *vic, bb_cycle clock) {
    if (vic->sprites_fetching && passes(vic, clock, SPRITE_ADVANCE))
        advance_sprites(vic);
    if (passes(vic, clock, bb_vic_sprite_check(vic)) ||
        passes(vic, clock, bb_vic_sprite_check(vic) + 1))
        start_sprites(vic);
    if (passes(vic, clock, BAD_LINE_END + 1))
        vic->sprites_advancing ^= vic->sprites_fetching & vic->registers[BB_VIC_SPRITE_TALL];
}

BB_INLINE void begin_line(bb_vic *vic) {
    vic->line_start += vic->cycles_per_line;
    if (++vic->line == vic->lines_per_frame)
        vic->line = 0;
    if (vic->line == BB_VIC_FIRST_FETCH_LINE)
        vic->bad_lines_allowed = vic->registers[BB_VIC_CONTROL_Y] & BB_VIC_DISPLAY_ON;
    compare_raster(vic, vic->line_start);
}

/* Returns false, and does nothing, if anything but counting lines happens on the way. */
BB_INLINE bool count_plain_lines(bb_vic *vic, bb_cycle clock) {
    const bb_cycle cycles = clock - vic->line_start;
    if (vic->line == 0 || cycles > UINT16_MAX ||
        (vic->registers[BB_VIC_SPRITE_ENABLE] | vic->sprites_fetching))
        return false;
    if (cycles < vic->cycles_per_line)
        return true;
    const unsigned lines = (unsigned)cycles / vic->cycles_per_line;
    const unsigned next = vic->line + 1U;
    if (vic->lines_per_frame - next < lines || BB_VIC_FIRST_FETCH_LINE - next < lines ||
        compare_line(vic) - next < lines)
        return false;
    vic->line = (uint16_t)(vic->line + lines);
    vic->line_start += (bb_cycle)lines * vic->cycles_per_line;
    vic->raster_matches = false;
    return true;
}

/* With no sprite being fetched, passes the lines in which nothing begins, and stops a line short.
 */
static void skip_plain_lines(bb_vic *vic, bb_cycle clock) {
    const unsigned next = vic->line + 1U;
    bb_cycle lines = bb_earlier(vic->lines_per_frame - next, BB_VIC_FIRST_FETCH_LINE - next);
    lines = bb_earlier(lines, compare_line(vic) - next);
    for (unsigned left = vic->registers[BB_VIC_SPRITE_ENABLE]; left; left &= left - 1)
        lines = bb_earlier(
            lines, (vic->registers[BB_VIC_SPRITE_Y + 2 * __builtin_ctz(left)] - next) & 0xFF);
    lines = bb_earlier(lines, (clock - vic->line_start) / vic->cycles_per_line - 1);
    vic->line = (uint16_t)(vic->line + lines);
    vic->line_start += lines * vic->cycles_per_line;
    vic->raster_matches &= lines == 0;
}

BB_OUT_OF_LINE void run_lines(bb_vic *vic, bb_cycle clock) {
    for (;;) {
        if (vic->line == 0 && passes(vic, clock, FRAME_BEGINS)) {
            compare_raster(vic, vic->line_start + FRAME_BEGINS);
            release_pen(vic);
        }
        if (vic->registers[BB_VIC_SPRITE_ENABLE] | vic->sprites_fetching)
            run_sprites(vic, clock);
        if (clock < vic->line_start + vic->cycles_per_line)
            break;
        if (!vic->sprites_fetching && clock >= vic->line_start + 2ULL * vic->cycles_per_line)
            skip_plain_lines(vic, clock);
        begin_line(vic);
    }
}

BB_INLINE void advance(bb_vic *vic, bb_cycle clock) {
    if (clock <= vic->clock)
        return;
    if (!count_plain_lines(vic, clock))
        run_lines(vic, clock);
    vic->clock = clock;
}

/* The next time after vic->clock that the raster is at this cycle of this line. */
static bb_cycle next_time_at(const bb_vic *vic, unsigned line, unsigned cycle) {
    const bool is_past =
        line < vic->line || (line == vic->line && vic->line_start + cycle <= vic->clock);
    const unsigned lines = line + (is_past ? vic->lines_per_frame : 0U) - vic->line;
    return vic->line_start + (bb_cycle)lines * vic->cycles_per_line + cycle;
}

static bb_cycle next_raster_match(const bb_vic *vic) {
    const unsigned line = compare_line(vic);
    return line < vic->lines_per_frame ? next_time_at(vic, line, line == 0) : BB_NEVER;
}

static bb_cycle next_pen_latch(const bb_vic *vic) {
    return vic->pen_is_low ? next_time_at(vic, 0, FRAME_BEGINS) : BB_NEVER;
}

static void forecast_interrupt(bb_vic *vic) {
    const unsigned mask =
        bb_line_active(&vic->interrupt) ? 0 : vic->registers[BB_VIC_INTERRUPT_MASK];
    vic->wake_at = vic->collision_at;
    if (mask & BB_VIC_FROM_RASTER)
        vic->wake_at = bb_earlier(vic->wake_at, next_raster_match(vic));
    if (mask & BB_VIC_FROM_PEN)
        vic->wake_at = bb_earlier(vic->wake_at, next_pen_latch(vic));
}

void bb_vic_catch_up(bb_vic *vic, bb_cycle clock) {
    advance(vic, clock);
    forecast_interrupt(vic);
}

void bb_vic_set_pen(bb_vic *vic, bb_cycle clock, bool is_low) {
    advance(vic, clock);
    vic->pen_is_low = is_low;
    vic->flags_hold = 0;
    if (is_low) {
        advance(vic, clock + 1);
        const unsigned cycle = (unsigned)(vic->clock - vic->line_start);
        const bool frame_is_ending =
            vic->line == 0 ? cycle < FRAME_BEGINS : vic->line == vic->lines_per_frame - 1 && cycle;
        if (!vic->pen_has_latched && !frame_is_ending)
            latch_pen(vic, vic->clock, pen_x(vic, cycle));
    }
    forecast_interrupt(vic);
}

/* The start of the first bad-line stall that is not over. */
BB_INLINE bb_cycle next_bad_line(const bb_vic *vic) {
    const unsigned control = vic->registers[BB_VIC_CONTROL_Y];
    if (vic->line >= BB_VIC_FIRST_FETCH_LINE && vic->bad_lines_allowed) {
        unsigned lines = (control - vic->line) & BB_VIC_SCROLL_BITS;
        if (lines == 0 && vic->clock >= vic->line_start + BAD_LINE_END)
            lines = BB_VIC_SCROLL_BITS + 1;
        if (vic->line + lines <= BB_VIC_LAST_FETCH_LINE)
            return vic->line_start + (bb_cycle)lines * vic->cycles_per_line + BAD_LINE_STALL;
    }
    return control & BB_VIC_DISPLAY_ON ? next_time_at(vic, BB_VIC_FIRST_FETCH_LINE, BAD_LINE_STALL)
                                       : BB_NEVER;
}

BB_INLINE uint32_t sprite_slots_left(const bb_vic *vic) {
    const bb_cycle gone = vic->clock - vic->sprite_slots_start;
    return gone < SPRITE_SLOT_CYCLES ? vic->sprite_slots >> gone : 0;
}

/* The next cycle in which a sprite stalls reads, or is checked and may begin to. */
static bb_cycle next_sprite_stall(const bb_vic *vic) {
    const uint32_t slots = sprite_slots_left(vic);
    bb_cycle next = slots ? vic->clock + (unsigned)__builtin_ctz(slots) : BB_NEVER;
    const bb_cycle check = vic->line_start + bb_vic_sprite_check(vic);
    const unsigned first_line = vic->line + (unsigned)(vic->clock > check);
    const bb_cycle first_check = vic->clock > check ? check + vic->cycles_per_line : check;
    unsigned sprites = vic->registers[BB_VIC_SPRITE_ENABLE] | vic->sprites_fetching;
    for (; sprites; sprites &= sprites - 1) {
        const unsigned sprite = (unsigned)__builtin_ctz(sprites);
        unsigned lines = (vic->registers[BB_VIC_SPRITE_Y + 2 * sprite] - first_line) & 0xFF;
        if (vic->sprites_fetching >> sprite & 1)
            lines = 0;
        else if (first_line + lines >= vic->lines_per_frame)
            lines =
                vic->lines_per_frame - first_line + vic->registers[BB_VIC_SPRITE_Y + 2 * sprite];
        const bb_cycle slot = first_check + (bb_cycle)lines * vic->cycles_per_line + 2 * sprite;
        next = bb_earlier(next, bb_later(slot, vic->clock + 1));
    }
    return next;
}

BB_OUT_OF_LINE bb_cycle wait_among_sprites(bb_vic *vic, bb_cycle clock) {
    for (;;) {
        advance(vic, clock);
        const bb_cycle bad_line = next_bad_line(vic);
        const uint32_t slots = sprite_slots_left(vic);
        if (bad_line <= clock) {
            clock = vic->line_start + BAD_LINE_END;
        } else if (slots & 1) {
            clock += (unsigned)__builtin_ctz(~slots);
        } else {
            vic->stall_at = bb_earlier(bad_line, next_sprite_stall(vic));
            return clock;
        }
    }
}

/* Most stalls are a bad line between two others. Returns false, having done nothing, if not. */
BB_INLINE bool pass_next_bad_line(bb_vic *vic, bb_cycle clock) {
    enum { ROW_LINES = BB_VIC_SCROLL_BITS + 1 };
    const unsigned next = vic->line + 1U;
    const unsigned between = (vic->registers[BB_VIC_CONTROL_Y] - next) & BB_VIC_SCROLL_BITS;
    const bb_cycle line_start = vic->line_start + (bb_cycle)(between + 1) * vic->cycles_per_line;
    if (vic->line < BB_VIC_FIRST_FETCH_LINE ||
        next + between + ROW_LINES > BB_VIC_LAST_FETCH_LINE || !vic->bad_lines_allowed ||
        compare_line(vic) - next <= between ||
        clock - line_start - BAD_LINE_STALL >= BAD_LINE_END - BAD_LINE_STALL)
        return false;
    vic->line = (uint16_t)(next + between);
    vic->line_start = line_start;
    vic->raster_matches = false;
    vic->clock = line_start + BAD_LINE_END;
    vic->stall_at = line_start + (bb_cycle)ROW_LINES * vic->cycles_per_line + BAD_LINE_STALL;
    return true;
}

BB_OUT_OF_LINE bb_cycle wait_without_sprites(bb_vic *vic, bb_cycle clock) {
    advance(vic, clock);
    vic->stall_at = next_bad_line(vic);
    if (vic->stall_at > clock)
        return clock;
    vic->clock = vic->line_start + BAD_LINE_END;
    vic->stall_at = next_bad_line(vic);
    return vic->clock;
}

bb_cycle bb_vic_wait_for_bus(bb_vic *vic, bb_cycle clock) {
    if (vic->registers[BB_VIC_SPRITE_ENABLE] | vic->sprites_fetching ||
        vic->sprite_slots_start + SPRITE_SLOT_CYCLES > clock)
        return wait_among_sprites(vic, clock);
    return pass_next_bad_line(vic, clock) ? vic->clock : wait_without_sprites(vic, clock);
}

static uint8_t unused_bits(unsigned reg) {
    switch (reg) {
    case BB_VIC_CONTROL_X: return 0xC0;
    case BB_VIC_MEMORY: return 0x01;
    case BB_VIC_INTERRUPT_MASK: return 0xF0;
    default: return reg >= BB_VIC_FIRST_UNUSED ? 0xFF : reg >= BB_VIC_BORDER ? 0xF0 : 0;
    }
}

BB_OUT_OF_LINE uint8_t read_beam(bb_vic *vic, bb_cycle clock, unsigned reg) {
    advance(vic, clock);
    const unsigned raster = raster_at(vic, clock);
    if (reg == BB_VIC_RASTER) {
        vic->read_holds = vic->line_start + (raster == vic->line ? vic->cycles_per_line : 1U);
        return (uint8_t)raster;
    }
    if (reg == BB_VIC_CONTROL_Y) {
        vic->read_holds = raster > 0xFF ? next_time_at(vic, 0, 1) : next_time_at(vic, 0x100, 0);
        return (uint8_t)((vic->registers[reg] & (RASTER_HIGH_BIT - 1U)) |
                         (raster >> 1 & RASTER_HIGH_BIT));
    }
    vic->read_holds = next_pen_latch(vic);
    if (reg != BB_VIC_INTERRUPTS)
        return vic->registers[reg];
    vic->read_holds = vic->flags_hold = bb_earlier(vic->read_holds, next_raster_match(vic));
    return bb_vic_interrupt_flags(vic);
}

uint8_t bb_vic_read(bb_vic *vic, bb_cycle clock, unsigned reg) {
    if (reg == BB_VIC_INTERRUPTS || (reg >= BB_VIC_CONTROL_Y && reg <= BB_VIC_PEN_Y))
        return read_beam(vic, clock, reg);
    vic->read_holds = BB_NEVER;
    return vic->registers[reg] | unused_bits(reg);
}

static bool affects_timing(unsigned reg) {
    if (reg < BB_VIC_SPRITE_X_HIGH)
        return reg & BB_VIC_SPRITE_Y;
    return reg == BB_VIC_CONTROL_Y || reg == BB_VIC_RASTER || reg == BB_VIC_SPRITE_ENABLE ||
           reg == BB_VIC_SPRITE_TALL || reg == BB_VIC_INTERRUPTS || reg == BB_VIC_INTERRUPT_MASK;
}

static bool is_read_only(unsigned reg) {
    return reg == BB_VIC_PEN_X || reg == BB_VIC_PEN_Y || reg == BB_VIC_SPRITE_HITS ||
           reg == BB_VIC_BACKGROUND_HITS;
}

/* A tall sprite that is made short just as it would repeat a row gets a garbled offset
 * (VICE's test spritecrunch). */
static void shorten_sprites(bb_vic *vic, uint8_t short_sprites) {
    if (vic->clock == vic->line_start + SPRITE_CRUNCH)
        vic->sprites_crunched =
            short_sprites & vic->sprites_fetching & (uint8_t)~vic->sprites_advancing;
    vic->sprites_advancing |= short_sprites;
}

void bb_vic_write(bb_vic *vic, bb_cycle clock, unsigned reg, uint8_t value) {
    if (!affects_timing(reg)) {
        if (!is_read_only(reg))
            vic->registers[reg] = value;
        return;
    }
    advance(vic, clock);
    if (reg == BB_VIC_INTERRUPTS || reg == BB_VIC_INTERRUPT_MASK) {
        vic->registers[reg] =
            (reg == BB_VIC_INTERRUPTS ? vic->registers[reg] & ~value : value) & ALL_SOURCES;
        update_interrupt(vic, clock + 1);
        forecast_interrupt(vic);
        return;
    }
    vic->registers[reg] = value;
    vic->flags_hold = 0;
    const bool line_goes_on = clock + 1 < vic->line_start + vic->cycles_per_line;
    if (reg == BB_VIC_SPRITE_TALL)
        shorten_sprites(vic, (uint8_t)~value);
    if (reg == BB_VIC_CONTROL_Y && vic->line == BB_VIC_FIRST_FETCH_LINE &&
        (value & BB_VIC_DISPLAY_ON))
        vic->bad_lines_allowed = true;
    if ((reg == BB_VIC_CONTROL_Y || reg == BB_VIC_RASTER) && line_goes_on)
        compare_raster(vic, clock + 1);
    forecast_interrupt(vic);
    vic->stall_at = bb_earlier(next_bad_line(vic), next_sprite_stall(vic));
}
