#include "common/operator/session.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/dos/drive_report.h"
#include "common/formats/program.h"
#include "common/operator/editor.h"
#include "common/operator/kernal.h"
#include "emu/machines/c128.h"

enum { STEP_CYCLES = 20000, BOOT_SECONDS = 20, LONGEST_GIVE_UP_TEXT = 80 };

static const char *const roms_advice = "original ROMs are needed";

bb_status bb_session_new(const bb_computer_options *options, bb_session **session,
                         bb_error *error) {
    *session = malloc(sizeof **session);
    if (!*session)
        return bb_out_of_memory(error);
    bb_computer_power_on(&(*session)->computer, options);
    bb_session_type(*session, (bb_span){0});
    (*session)->tape_slip = 0;
    return BB_OK;
}

void bb_session_free(bb_session *session) {
    free(session);
}

bb_status bb_session_wait_for_prompt(bb_session *session, double seconds, bb_error *error) {
    const bb_cycle until = session->computer.cpu.clock + bb_session_cycles(session, seconds);
    do {
        const bb_status status =
            bb_session_explain(session, bb_session_run(session, STEP_CYCLES), error);
        if (status != BB_OK || bb_session_waits_for_input(session))
            return status;
    } while (session->computer.cpu.clock < until);
    return bb_fail(error, BB_DAMAGED, "BASIC's prompt did not come within %.0f seconds", seconds);
}

bb_status bb_session_boot(const bb_computer_options *options, bb_session **session,
                          bb_error *error) {
    if (bb_session_new(options, session, error) != BB_OK)
        return BB_UNUSABLE;
    if (bb_session_wait_for_prompt(*session, BOOT_SECONDS, error) == BB_OK)
        return BB_OK;
    bb_session_free(*session);
    *session = NULL;
    bb_error_prefix(error, options->cartridge.banks ? "with this cartridge, BASIC does not start"
                                                    : "the firmware does not start");
    return error->status = BB_UNUSABLE;
}

void bb_session_change_luck(bb_session *session, unsigned attempt) {
    enum { WAIT_CYCLES = 27191, TURN_CYCLES = 76543 }; /* in step with no frame, timer or sector */
    bb_computer *computer = &session->computer;
    session->tape_slip = 2 * attempt + 1; /* within one pass of a polling loop */
    if (attempt % 2)
        computer->options.cia = computer->cia1.model = computer->cia2.model =
            computer->options.cia == BB_CIA_OLD ? BB_CIA_NEW : BB_CIA_OLD;
    if (computer->options.has_drive)
        computer->serial.drives[0].mechanism.spin_origin -= (bb_cycle)attempt * TURN_CYCLES;
    bb_computer_run(computer, computer->cpu.clock + (bb_cycle)attempt * WAIT_CYCLES);
}

static bool is_typing(const bb_session *session) {
    return session->line[0] || session->typing.size;
}

static void fill_key_buffer(bb_session *session) {
    uint8_t *ram = session->computer.ram;
    const bb_editor_layout *editor = bb_editor_layout_of(&session->computer);
    if (ram[editor->keys_waiting] != 0)
        return;
    bb_span line = {(const uint8_t *)session->line, strlen(session->line)};
    bb_span *typing = line.size ? &line : &session->typing;
    const size_t count = typing->size < BB_KEY_BUFFER_SIZE ? typing->size : BB_KEY_BUFFER_SIZE;
    memcpy(ram + editor->key_buffer, typing->data, count);
    ram[editor->keys_waiting] = (uint8_t)count;
    *typing = (bb_span){typing->data + count, typing->size - count};
    memmove(session->line, line.data, line.size + 1);
}

/* CP/M scans the keyboard itself, so its keys are really pressed: each for a moment, and the next
 * once it has been waiting again. */
static void press_next_key(bb_session *session) {
    enum { PRESS_CYCLES = 60000 };
    bb_computer *computer = &session->computer;
    if (computer->keyboard.keys && computer->cpu.clock >= session->key_pressed_at + PRESS_CYCLES) {
        computer->keyboard.keys = 0;
        computer->c128.key_scans_since = computer->cpu.clock;
        session->typing = (bb_span){session->typing.data + 1, session->typing.size - 1};
    } else if (!computer->keyboard.keys && bb_c128_z80_waits_for_key(computer)) {
        const uint64_t keys = bb_keyboard_keys_for(session->typing.data[0]);
        computer->keyboard.keys = keys ? keys : (uint64_t)1 << BB_KEY_LEFT_SHIFT;
        session->key_pressed_at = computer->cpu.clock;
    }
}

bb_stop bb_session_run(bb_session *session, bb_cycle cycles) {
    bb_computer *computer = &session->computer;
    const bb_cycle until = computer->cpu.clock + bb_earlier(cycles, BB_NEVER);
    bb_stop stop = BB_STOP_NONE;
    while (stop == BB_STOP_NONE && is_typing(session) && computer->cpu.clock < until) {
        (bb_c128_runs_cpm(computer) && session->typing.size ? press_next_key
                                                            : fill_key_buffer)(session);
        stop = bb_computer_run(computer, bb_earlier(until, computer->cpu.clock + STEP_CYCLES));
    }
    return stop == BB_STOP_NONE ? bb_computer_run(computer, until) : stop;
}

static bb_status explain_giving_up(const bb_computer *computer, bb_error *error) {
    char missing[LONGEST_GIVE_UP_TEXT + 1] = {0};
    const unsigned text = computer->cpu.a | (unsigned)computer->cpu.y << 8;
    for (unsigned i = 0; i < LONGEST_GIVE_UP_TEXT; i++) {
        const uint8_t letter = bb_computer_peek(computer, (uint16_t)(text + i));
        if (letter < ' ' || letter > '~')
            break;
        missing[i] = (char)letter;
    }
    return bb_fail(error, BB_UNUSABLE, "the built-in firmware lacks %s; %s", missing, roms_advice);
}

static bool is_in_builtin_rom(const bb_computer *computer, uint16_t address) {
    return bb_computer_is_firmware(computer, address) &&
           (computer->watch.marks[address] & (BB_MARK_NO_ENTRY | BB_MARK_NO_DATA));
}

static bb_status explain_jam(const bb_computer *computer, bb_error *error) {
    const uint16_t pc = computer->cpu.pc;
    const uint8_t opcode = bb_computer_peek(computer, pc);
    if (!is_in_builtin_rom(computer, pc))
        return bb_fail(error, BB_DAMAGED,
                       "the program crashed: the opcode $%02X at $%04X halts the CPU", opcode, pc);
    if (opcode == BB_GIVE_UP_OPCODE)
        return explain_giving_up(computer, error);
    return bb_fail(error, BB_UNUSABLE,
                   "the program ran into $%04X, where the built-in firmware has no code; %s", pc,
                   roms_advice);
}

bb_status bb_session_explain(const bb_session *session, bb_stop stop, bb_error *error) {
    const bb_computer *computer = &session->computer;
    switch (stop) {
    case BB_STOP_JAM: return explain_jam(computer, error);
    case BB_STOP_DRIVE: return bb_drive_explain(&computer->serial.drives[0], error);
    case BB_STOP_UNPINNED:
        return bb_fail(
            error, BB_UNUSABLE,
            "the code at $%04X jumps to $%04X, a ROM address that the built-in firmware does not provide; %s",
            computer->watch.jumped_from, computer->cpu.pc, roms_advice);
    default: return BB_OK;
    }
}

void bb_session_type(bb_session *session, bb_span petscii) {
    session->typing = petscii;
    session->line[0] = 0;
}

void bb_session_type_line(bb_session *session, const char *line) {
    snprintf(session->line, sizeof session->line, "%s\r", line);
}

void bb_session_type_text(bb_session *session, const char *text) {
    bb_session_type(session, (bb_span){(const uint8_t *)text, strlen(text)});
}

/* Memory that a program has cleared looks like a waiting editor too, so the CPU must be in ROM and
 * the screen must have been set up. */
bool bb_session_waits_for_input(const bb_session *session) {
    const bb_computer *computer = &session->computer;
    const uint8_t *ram = computer->ram;
    if (bb_z80_is_running(computer))
        return !is_typing(session) && bb_c128_z80_waits_for_key(computer);
    const bb_editor_layout *editor = bb_editor_layout_of(computer);
    return !is_typing(session) && ram[editor->keys_waiting] == 0 &&
           bb_editor_shows_cursor(computer) &&
           bb_session_peek_word(session, editor->text_start) != 0 && ram[editor->cursor_row] != 0 &&
           !computer->cpu.irq_masked && bb_computer_is_firmware(computer, computer->cpu.pc);
}

bb_status bb_session_put_prg(bb_session *session, bb_span prg, bb_error *error) {
    if (bb_check_is_program(prg, error) != BB_OK)
        return error->status;
    if (prg.size < 2)
        return bb_fail(error, BB_UNUSABLE, "too short for a program: it has no load address");
    const uint16_t start = bb_le16(prg.data);
    const size_t end = start + prg.size - 2;
    if (end > BB_ADDRESSES)
        return bb_fail(error, BB_UNUSABLE, "%zu bytes from $%04X do not fit in memory",
                       prg.size - 2, start);
    const bb_editor_layout *editor = bb_editor_layout_of(&session->computer);
    for (size_t i = 0; i < BB_COUNT(editor->program_end) && editor->program_end[i]; i++)
        bb_session_poke_word(session, editor->program_end[i], (uint16_t)end);
    for (size_t address = start; address < end; address++)
        if (address >= BB_PORT_REGISTERS)
            session->computer.ram[address] = prg.data[2 + address - start];
    return BB_OK;
}

static void push(bb_computer *computer, uint8_t value) {
    bb_computer_poke(computer, BB_STACK_PAGE | computer->cpu.sp--, value);
}

static bb_status run_until_return(bb_session *session, const bb_cpu6502 *caller, double seconds,
                                  bb_error *error) {
    const bb_cpu6502 *cpu = &session->computer.cpu;
    const bb_cycle until = cpu->clock + bb_session_cycles(session, seconds);
    while (cpu->clock < until) {
        const bb_stop stop = bb_session_run(session, until - cpu->clock);
        if (stop == BB_STOP_BREAKPOINT && cpu->pc == caller->pc && cpu->sp == caller->sp)
            return BB_OK;
        if (bb_session_explain(session, stop, error) != BB_OK)
            return error->status;
    }
    return bb_fail(error, BB_DAMAGED, "the firmware did not finish within %.0f seconds", seconds);
}

bb_status bb_session_call(bb_session *session, uint16_t address, bb_registers *registers,
                          double seconds, bb_error *error) {
    bb_computer *computer = &session->computer;
    bb_cpu6502 *cpu = &computer->cpu;
    const bb_cpu6502 caller = *cpu;
    push(computer, (uint8_t)((caller.pc - 1) >> 8));
    push(computer, (uint8_t)(caller.pc - 1));
    cpu->pc = address;
    cpu->a = registers->a;
    cpu->x = registers->x;
    cpu->y = registers->y;
    bb_cpu6502_set_status(cpu, registers->status);

    bb_session_set_breakpoint(session, caller.pc, true);
    const bb_status status = run_until_return(session, &caller, seconds, error);
    bb_session_set_breakpoint(session, caller.pc, false);

    *registers = bb_session_registers(session);
    cpu->a = caller.a;
    cpu->x = caller.x;
    cpu->y = caller.y;
    bb_cpu6502_set_status(cpu, bb_cpu6502_status(&caller));
    return status;
}

uint16_t bb_session_peek_word(const bb_session *session, uint16_t address) {
    return (uint16_t)(bb_computer_peek(&session->computer, address) |
                      bb_computer_peek(&session->computer, (uint16_t)(address + 1)) << 8);
}

void bb_session_poke_word(bb_session *session, uint16_t address, uint16_t value) {
    bb_computer_poke(&session->computer, address, (uint8_t)value);
    bb_computer_poke(&session->computer, (uint16_t)(address + 1), (uint8_t)(value >> 8));
}

uint16_t bb_session_stacked_word(const bb_session *session, unsigned depth) {
    const bb_computer *computer = &session->computer;
    const unsigned low = computer->cpu.sp + 1 + depth;
    return (uint16_t)(bb_computer_peek(computer, BB_STACK_PAGE | (uint8_t)low) |
                      bb_computer_peek(computer, BB_STACK_PAGE | (uint8_t)(low + 1)) << 8);
}

bb_registers bb_session_registers(const bb_session *session) {
    const bb_cpu6502 *cpu = &session->computer.cpu;
    return (bb_registers){cpu->a, cpu->x, cpu->y, bb_cpu6502_status(cpu)};
}

void bb_session_set_breakpoint(bb_session *session, uint16_t address, bool set) {
    uint8_t *marks = &session->computer.watch.marks[address];
    *marks = (uint8_t)((*marks & ~BB_MARK_BREAKPOINT) | (set ? BB_MARK_BREAKPOINT : 0));
}

void bb_session_move_breakpoint(bb_session *session, uint16_t *address, uint16_t to) {
    bb_session_set_breakpoint(session, *address, false);
    bb_session_set_breakpoint(session, to, to != 0);
    *address = to;
}

size_t bb_session_take_recording(bb_session *session, uint32_t *buffer, size_t capacity) {
    bb_datasette *deck = &session->computer.datasette;
    const size_t count = bb_earlier(deck->recorded, deck->capacity);
    deck->recording = buffer;
    deck->capacity = capacity;
    deck->recorded = 0;
    return count;
}

uint8_t bb_session_debug_cartridge(bb_session *session, bool on) {
    session->computer.watch.debug_cartridge = on;
    return session->computer.watch.exit_status;
}

bb_watch *bb_session_log(bb_session *session, bool on) {
    session->computer.watch.logging = on;
    return &session->computer.watch;
}

uint16_t bb_session_unpinned_read(const bb_session *session) {
    const uint8_t wanted = BB_MARK_NO_DATA | BB_MARK_READ;
    for (unsigned address = 0; address < BB_ADDRESSES; address++)
        if ((session->computer.watch.marks[address] & wanted) == wanted)
            return (uint16_t)address;
    return 0;
}

bool bb_session_in_c128_mode(const bb_session *session) {
    return bb_in_c128_mode(&session->computer);
}

bool bb_session_runs_z80(const bb_session *session) {
    return bb_z80_is_running(&session->computer);
}

uint16_t bb_session_pc(const bb_session *session) {
    const bb_computer *computer = &session->computer;
    return bb_z80_is_running(computer) ? computer->c128.z80.pc : computer->cpu.pc;
}

bool bb_session_in_ram(const bb_session *session) {
    return bb_computer_is_ram(&session->computer, bb_session_pc(session));
}
