#include "common/operator/operator.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "common/operator/editor.h"
#include "common/operator/kernal.h"
#include "common/operator/screen.h"

enum {
    /* Shorter than the sending of a DOS error, so that none is missed; and a prime, so that the
     * looks do not fall in step with an interrupt. */
    LOOK_CYCLES = 15991,
    UNASKED_PLAY_SECONDS = 2
};

static const double KEY_DOWN_SECONDS = 0.2;

void bb_operator_begin(bb_operator *user, bb_session *session) {
    const bb_cycle now = bb_session_clock(session);
    *user = (bb_operator){.session = session,
                          .look_cycles = LOOK_CYCLES,
                          .deadline = BB_NEVER,
                          .patience = INFINITY,
                          .look_at = now,
                          .busy_at = now,
                          .deck_key_at = now,
                          .in_c128_mode = bb_session_in_c128_mode(session)};
    bb_drive_watch_begin(&user->drive, &session->computer);
}

void bb_operator_note(const bb_operator *user, const char *format, ...) {
    if (!user->trace)
        return;
    char line[sizeof user->fault.message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    if (user->tape) {
        const size_t pulse = bb_session_tape_position(user->session);
        bb_bytes_printf(user->trace, "%s  %s\n",
                        bb_tape_time_text(bb_tape_seconds_at(user->tape, pulse)).text, line);
    } else {
        bb_bytes_printf(user->trace, "%8.3f s  %s\n", bb_session_seconds_since(user->session, 0),
                        line);
    }
}

double bb_operator_rest(const bb_operator *user) {
    return bb_session_seconds_since(user->session, user->busy_at);
}

void bb_operator_type(bb_operator *user, const char *format, ...) {
    char line[BB_SESSION_LONGEST_LINE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    bb_operator_note(user, "typing %s", line);
    bb_session_type_line(user->session, line);
    user->busy_at = bb_session_clock(user->session);
}

void bb_operator_press(bb_operator *user, bb_keyboard keys) {
    user->session->computer.keyboard = keys;
    user->presses_key = true;
}

/* One key a second. */
static void try_keys(bb_operator *user) {
    const bb_cycle now = bb_session_clock(user->session);
    if (user->keys.range == BB_TRY_NO_KEYS)
        return;
    if (now >= user->key_due_at) {
        user->tried_key = bb_next_key(&user->keys, user->session);
        user->key_up_at = now + bb_session_cycles(user->session, KEY_DOWN_SECONDS);
        user->key_due_at = now + bb_session_cycles(user->session, 1);
    }
    if (now < user->key_up_at)
        bb_operator_press(user, user->tried_key);
}

void bb_operator_wait(bb_operator *user, double seconds) {
    user->patience = seconds;
    user->busy_at = bb_session_clock(user->session);
}

void bb_operator_change_disk(bb_operator *user, bb_floppy *floppy) {
    enum { SECONDS_TO_CHANGE = 2 };
    bb_computer *computer = &user->session->computer;
    bb_computer_change_disk(computer, floppy);
    user->key_due_at = computer->cpu.clock + bb_session_cycles(user->session, SECONDS_TO_CHANGE);
    bb_drive_watch_forget(&user->drive);
}

void bb_operator_insert_tape(bb_operator *user, const bb_tape *tape, size_t pulse) {
    user->tape = tape;
    bb_session_insert_tape(user->session, tape->pulses, tape->count, pulse);
}

bool bb_operator_motor_is_on(const bb_operator *user) {
    return user->session->computer.datasette.motor_on;
}

void bb_operator_press_deck_key(bb_operator *user, bb_deck_key key) {
    static const char *const names[] = {"STOP", "PLAY", "RECORD"};
    bb_operator_note(user, "pressing %s", names[key]);
    bb_computer_press_deck_key(&user->session->computer, key);
    user->deck_key_at = bb_session_clock(user->session);
}

/* PLAY waits for the KERNAL's request, since loaders that keep code in screen memory count on the
 * rows that it takes up (Ocean's does). A program may also wait for PLAY without asking. */
static void tend_deck(bb_operator *user) {
    bb_computer *computer = &user->session->computer;
    bb_datasette *deck = &computer->datasette;
    const bool is_moving = deck->moving && deck->position < deck->count;
    if (is_moving && !user->tape_was_moving && deck->movement_changes_at == BB_NEVER) {
        deck->edge_at += user->session->tape_slip;
        bb_datasette_forecast(deck);
    }
    user->tape_was_moving = is_moving;
    if (is_moving)
        user->busy_at = computer->cpu.clock;
    if (!user->tape || deck->key != BB_DECK_STOP)
        return;
    if (bb_editor_asks(computer, "PRESS RECORD"))
        bb_operator_press_deck_key(user, BB_DECK_RECORD);
    else if (bb_editor_asks(computer, "PRESS PLAY") ||
             (!user->may_record && !bb_session_waits_for_input(user->session) &&
              bb_session_seconds_since(user->session, user->deck_key_at) > UNASKED_PLAY_SECONDS))
        bb_operator_press_deck_key(user, BB_DECK_PLAY);
}

static bool is_awaited(const bb_operator *user, size_t address) {
    return user->awaited[address / 8] >> address % 8 & 1;
}

static void await_nothing(bb_operator *user) {
    for (size_t at = 0; at < BB_ADDRESSES; at++)
        if (is_awaited(user, at))
            bb_session_set_breakpoint(user->session, (uint16_t)at, false);
    memset(user->awaited, 0, sizeof user->awaited);
}

static void notice_entry(bb_operator *user) {
    const uint16_t pc = bb_session_pc(user->session);
    if (!is_awaited(user, pc) || !bb_session_in_ram(user->session))
        return;
    user->has_entry = true;
    user->entry = pc;
    await_nothing(user);
    bb_operator_note(user, "loaded code is entered at $%04X", pc);
}

void bb_operator_await_entry(bb_operator *user, uint16_t first, size_t size) {
    for (size_t at = first; !user->has_entry && at < first + size && at < BB_ADDRESSES; at++) {
        user->awaited[at / 8] |= (uint8_t)(1 << at % 8);
        bb_session_set_breakpoint(user->session, (uint16_t)at, true);
    }
    notice_entry(user);
}

void bb_operator_await_any_entry(bb_operator *user) {
    const bb_editor_layout *layout = bb_editor_layout_of(&user->session->computer);
    for (size_t i = 0; i < BB_COUNT(layout->program_ram); i++)
        bb_operator_await_entry(user, layout->program_ram[i].first, layout->program_ram[i].size);
}

void bb_operator_leave(bb_operator *user) {
    await_nothing(user);
    bb_session_move_breakpoint(user->session, &user->break_routine, 0);
    bb_session_move_breakpoint(user->session, &user->reset_routine, 0);
    bb_session_type(user->session, (bb_span){0});
    user->session->computer.keyboard = (bb_keyboard){0};
}

/* The firmware's BRK handler is the first that it puts in the vector after power-on or a change of
 * mode. What a program puts there later is its own affair. */
static void find_firmware_routines(bb_operator *user) {
    bb_session *session = user->session;
    const uint16_t routine = bb_le16(session->computer.ram + BB_KERNAL_BREAK_VECTOR);
    if (user->in_c128_mode != bb_session_in_c128_mode(session)) {
        user->in_c128_mode = !user->in_c128_mode;
        user->stale_break_routine = user->break_routine;
        user->break_is_settled = false;
    }
    if (user->break_is_settled || routine == user->stale_break_routine ||
        bb_computer_is_ram(&session->computer, routine))
        return;
    user->break_is_settled = routine == user->break_routine || bb_session_waits_for_input(session);
    bb_session_move_breakpoint(session, &user->break_routine, routine);
    bb_session_move_breakpoint(session, &user->reset_routine,
                               bb_session_peek_word(session, BB_RESET_VECTOR));
}

/* A program may jump to the handler on purpose, as a way back to BASIC. */
static void notice_break(bb_operator *user) {
    const bb_computer *computer = &user->session->computer;
    const unsigned saved = bb_editor_layout_of(computer)->saved_at_break;
    if (bb_computer_is_ram(computer, computer->watch.jumped_from) ||
        !(bb_session_stacked_word(user->session, saved) & BB_FLAG_B))
        return;
    user->break_address = (uint16_t)(bb_session_stacked_word(user->session, saved + 1) - 2);
    user->ending = BB_END_BREAK;
    bb_error_set(&user->fault, BB_DAMAGED, "the program runs into BRK at $%04X",
                 user->break_address);
}

static void at_breakpoint(bb_operator *user) {
    const uint16_t pc = bb_session_pc(user->session);
    notice_entry(user);
    if (bb_session_in_ram(user->session))
        return;
    user->was_reset |= pc == user->reset_routine;
    if (pc == user->break_routine)
        notice_break(user);
}

static void run_a_stretch(bb_operator *user) {
    const bb_cycle until = bb_earlier(user->look_at, user->deadline);
    user->stop = bb_session_run(user->session, until - bb_session_clock(user->session));
    if (user->stop == BB_STOP_BREAKPOINT)
        at_breakpoint(user);
    const bb_stop cause = user->drive.has_stopped ? BB_STOP_DRIVE : user->stop;
    const bb_status status = bb_session_explain(user->session, cause, &user->fault);
    if (status != BB_OK)
        user->ending = status == BB_DAMAGED ? BB_END_CRASH : BB_END_NEEDS_ROMS;
    if (user->on_stop)
        user->on_stop(user);
}

static bb_ending awaited_device(const bb_operator *user) {
    const bb_computer *computer = &user->session->computer;
    if (user->tape ? bb_listens_to_tape(computer) : bb_editor_asks(computer, "PRESS PLAY"))
        return BB_END_WAITS_FOR_TAPE;
    return bb_waits_for_drive(computer) ? BB_END_WAITS_FOR_DRIVE : BB_END_STILL;
}

void bb_operator_end_rest(bb_operator *user, bb_ending ending) {
    const bb_computer *computer = &user->session->computer;
    user->life = bb_life_of(computer);
    user->life.is_alive |= bb_session_waits_for_input(user->session);
    user->ending = ending;
    bb_operator_note(user, "the program at $%04X %s, and the screen is %s",
                     bb_session_pc(user->session),
                     ending == BB_END_WAITS_FOR_DRIVE  ? "waits for the drive"
                     : ending == BB_END_WAITS_FOR_TAPE ? "waits for the tape"
                     : user->life.is_alive             ? "is alive"
                                                       : "shows no life",
                     user->life.shows_something ? "on" : "off");
    if (ending != BB_END_STILL)
        return;
    if (user->life.is_alive) {
        user->ending = BB_END_ALIVE;
    } else if (user->life.runs_wild) {
        user->ending = BB_END_CRASH;
        bb_error_set(&user->fault, BB_DAMAGED,
                     "the program crashed: it runs into BRK again and again");
    } else if (bb_editor_shows_error(computer, &user->fault)) {
        user->ending = BB_END_ERROR;
    }
}

/* An extension of BASIC may put itself in place by a reset. */
static void end_at_prompt(bb_operator *user) {
    const bb_computer *computer = &user->session->computer;
    user->was_reset &= !bb_basic_is_extended(computer);
    user->ending = bb_editor_shows_error(computer, &user->fault) ? BB_END_ERROR : BB_END_PROMPT;
}

static void look(bb_operator *user) {
    bb_computer *computer = &user->session->computer;
    if (user->presses_key)
        computer->keyboard = (bb_keyboard){0};
    user->presses_key = false;
    tend_deck(user);
    bb_drive_watch_look(&user->drive, computer, user->trace);
    user->busy_at = bb_later(user->busy_at, user->drive.busy_at);
    if (user->on_look)
        user->on_look(user);
    if (user->ending != BB_END_NONE)
        return;
    if (bb_session_waits_for_input(user->session) && bb_editor_shows_ready(computer))
        end_at_prompt(user);
    else if (bb_operator_rest(user) >= user->patience)
        bb_operator_end_rest(user, awaited_device(user));
    else if (!user->presses_key)
        try_keys(user);
}

bb_ending bb_operator_run(bb_operator *user) {
    user->ending = BB_END_NONE;
    user->life = (bb_life){0};
    while (user->ending == BB_END_NONE) {
        const bb_cycle now = bb_session_clock(user->session);
        if (now >= user->deadline)
            return user->ending = BB_END_DEADLINE;
        if (now >= user->look_at) {
            find_firmware_routines(user);
            user->look_at = now + user->look_cycles;
        }
        run_a_stretch(user);
        if (user->ending == BB_END_NONE &&
            bb_session_clock(user->session) >= bb_earlier(user->look_at, user->deadline))
            look(user);
    }
    return user->ending;
}
