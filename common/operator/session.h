/* A computer with somebody at its keyboard: switching on, typing, starting programs, and saying in
 * words why it has stopped. A copy of the struct is a snapshot. */
#ifndef BB_OPERATOR_SESSION_H
#define BB_OPERATOR_SESSION_H

#include <string.h>

#include "common/base/bytes.h"
#include "emu/machines/computer.h"

enum { BB_SESSION_LONGEST_LINE = 40 };

typedef struct {
    bb_computer computer;
    bb_span typing; /* PETSCII that has yet to go into the key buffer; the caller keeps it */
    char
        line[BB_SESSION_LONGEST_LINE + 1]; /* the same, and typed first; it is part of a snapshot */
    bb_cycle key_pressed_at;
    unsigned tape_slip; /* cycles by which the tape is late after each start; see
                           bb_session_change_luck */
} bb_session;

/* Switches a computer on. `options->roms` must outlive it. Release it with bb_session_free. */
bb_status bb_session_new(const bb_computer_options *options, bb_session **session, bb_error *error);
void bb_session_free(bb_session *session);

/* Runs until BASIC waits for a line, for at most `seconds` of the machine's time. */
bb_status bb_session_wait_for_prompt(bb_session *session, double seconds, bb_error *error);

/* bb_session_new, then waiting for the first prompt. On failure there is nothing to free. */
bb_status bb_session_boot(const bb_computer_options *options, bb_session **session,
                          bb_error *error);

/* A load at the edge of its timing works or not by chance. Each `attempt` from 1 up gives a machine
 * at its prompt other chances: it waits a while, turns its disk, lets its tape slip, and every
 * other time has the other model of CIA. */
enum { BB_OTHER_ATTEMPTS = 2 };
void bb_session_change_luck(bb_session *session, unsigned attempt);

/* Runs for `cycles`, or until something stops the machine, and types meanwhile. */
bb_stop bb_session_run(bb_session *session, bb_cycle cycles);

/* Says why a run has stopped: BB_DAMAGED if the program crashed, and BB_UNUSABLE if it needs more
 * than the built-in firmware has. BB_OK for the stops that the owner asked for. */
bb_status bb_session_explain(const bb_session *session, bb_stop stop, bb_error *error);

/* Types through the KERNAL's key buffer, during the runs that follow. */
void bb_session_type(bb_session *session, bb_span petscii);
/* The same, for ASCII in capitals with \r for RETURN, which is PETSCII too. */
void bb_session_type_text(bb_session *session, const char *text);

/* The same for a short line, which is copied, and gets its RETURN. */
void bb_session_type_line(bb_session *session, const char *line);

/* Whether the screen editor is waiting for a key, with nothing left to type. */
bool bb_session_waits_for_input(const bb_session *session);

/* Puts a PRG, load address first, in memory and sets BASIC's pointers as LOAD would. */
bb_status bb_session_put_prg(bb_session *session, bb_span prg, bb_error *error);

typedef struct {
    uint8_t a, x, y, status;
} bb_registers;

/* Calls a subroutine from wherever the CPU is, and returns its registers. Afterwards the CPU is
 * back where it was. Fails if the routine has not returned within `seconds`. */
bb_status bb_session_call(bb_session *session, uint16_t address, bb_registers *registers,
                          double seconds, bb_error *error);

uint16_t bb_session_peek_word(const bb_session *session, uint16_t address);
void bb_session_poke_word(bb_session *session, uint16_t address, uint16_t value);

/* The word that lies `depth` bytes under the top of the stack. */
uint16_t bb_session_stacked_word(const bb_session *session, unsigned depth);
bb_registers bb_session_registers(const bb_session *session);

/* A jump to a breakpoint stops the run. Moving one updates `*address`; 0 stands for none. */
void bb_session_set_breakpoint(bb_session *session, uint16_t address, bool set);
void bb_session_move_breakpoint(bb_session *session, uint16_t *address, uint16_t to);

/* Has the deck record into `buffer` from its start, and returns how many pulses are in it since
 * the last call. */
size_t bb_session_take_recording(bb_session *session, uint32_t *buffer, size_t capacity);

/* The log of stores and jumps, which this switches on or off. */
bb_watch *bb_session_log(bb_session *session, bool on);

/* Plugs in the debug cartridge, or not. Returns the last byte that it was given. */
uint8_t bb_session_debug_cartridge(bb_session *session, bool on);

/* The first address that a program has read where the built-in firmware differs; or 0. */
uint16_t bb_session_unpinned_read(const bb_session *session);

/* For the far end of a cable, and for taking the disk out. */
static inline bb_user_port *bb_session_user_port(bb_session *session) {
    return &session->computer.user_port;
}

static inline bb_drive *bb_session_drive(bb_session *session) {
    return &session->computer.serial.drives[0];
}

static inline const bb_computer_options *bb_session_options(const bb_session *session) {
    return &session->computer.options;
}

static inline bb_model bb_session_model(const bb_session *session) {
    return session->computer.options.model;
}

bool bb_session_in_c128_mode(const bb_session *session);
bool bb_session_runs_z80(const bb_session *session);
uint16_t bb_session_pc(const bb_session *session); /* of the processor that is running */
bool bb_session_in_ram(const bb_session *session); /* whether that is in RAM */

/* All 64 KB, whatever ROM lies over them; a C128's bank 0. */
static inline const uint8_t *bb_session_ram(const bb_session *session) {
    return session->computer.ram;
}

static inline void bb_session_set_ram(bb_session *session, uint16_t address, uint8_t value) {
    session->computer.ram[address] = value;
}

static inline void bb_session_copy_to_ram(bb_session *session, uint16_t address, bb_span bytes) {
    memcpy(session->computer.ram + address, bytes.data, bytes.size);
}

/* bb_session_call() returns to where the CPU stands. This moves it to the stack page, which no
 * program that is put in memory will cover. */
static inline void bb_session_park(bb_session *session) {
    session->computer.cpu.pc = BB_STACK_PAGE;
}

/* These keys, and no others, are down from now on. */
static inline void bb_session_hold_keys(bb_session *session, bb_keyboard keys) {
    session->computer.keyboard = keys;
}

/* The cycles between two interrupts of the timer that the KERNAL uses, CIA 1's A. */
static inline unsigned bb_session_timer_period(const bb_session *session) {
    return session->computer.cia1.a.latch + 1U;
}

/* Puts a tape in the deck, wound to that pulse. */
static inline void bb_session_insert_tape(bb_session *session, const uint32_t *pulses, size_t count,
                                          size_t position) {
    bb_computer *computer = &session->computer;
    bb_datasette_insert(&computer->datasette, computer->cpu.clock, pulses, count, position);
}

/* Has the deck go on from another place, on this tape or another, as far into that pulse as it is
 * into this one. */
static inline void bb_session_wind_tape(bb_session *session, const uint32_t *pulses, size_t count,
                                        size_t position) {
    bb_computer *computer = &session->computer;
    computer->datasette.position = position;
    bb_datasette_replace(&computer->datasette, computer->cpu.clock, pulses, count);
}

static inline bool bb_session_tape_moves(const bb_session *session) {
    return session->computer.datasette.moving;
}

static inline uint8_t bb_session_stack_pointer(const bb_session *session) {
    return session->computer.cpu.sp;
}

static inline size_t bb_session_tape_position(const bb_session *session) {
    return session->computer.datasette.position;
}

static inline bb_cycle bb_session_clock(const bb_session *session) {
    return session->computer.cpu.clock;
}

static inline double bb_session_seconds_since(const bb_session *session, bb_cycle then) {
    return (double)(bb_session_clock(session) - then) / bb_computer_hz(&session->computer);
}

static inline bb_cycle bb_session_cycles(const bb_session *session, double seconds) {
    return (bb_cycle)(seconds * bb_computer_hz(&session->computer));
}

#endif
