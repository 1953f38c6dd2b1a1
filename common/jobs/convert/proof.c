#include "common/jobs/convert/proof.h"

#include <stdlib.h>
#include <string.h>

#include "common/operator/likeness.h"
#include "common/operator/liveness.h"
#include "common/operator/operator.h"

enum {
    MOST_START_SECONDS = 12,
    MOST_DISK_SECONDS = 200,
    WATCHED_SECONDS = 12,
    FURTHER_LOOKS = 4, /* a second apart, if the pictures differ */
    PLAYED_SECONDS = 2,
    FIRST_DRIVE = 8,
    LAST_DEVICE = 0xBA
};

static const double KEY_SECONDS = 0.2;
/* The two machines are a few cycles apart, so their random numbers differ. On real tapes the same
 * moving screen has 0.39 or more of its outline in common, and another screen at most 0.05. */
static const double LIKE_PICTURES = 0.35, LIKE_PATHS = 0.75, LIKE_PATHS_IN_PLAY = 0.4;

enum { FROM_TAPE, FROM_PRG, MACHINES };

typedef struct {
    bb_session sessions[MACHINES];
    bb_operator users[MACHINES];
} pair;

static bool has_arrived(const bb_proof *proof, const bb_session *session) {
    const bb_session *wanted = &proof->moment->session;
    if (bb_session_pc(session) != bb_session_pc(wanted))
        return false;
    if (!proof->resumes)
        return bb_session_in_ram(session) == bb_session_in_ram(wanted);
    /* Above these are the table that portable.c leaves out, and little else. */
    enum { COMPARED_END = 0xFD00 };
    return bb_session_stack_pointer(session) == bb_session_stack_pointer(wanted) &&
           memcmp(bb_session_ram(session) + BB_MOMENT_LOW_MEMORY,
                  bb_session_ram(wanted) + BB_MOMENT_LOW_MEMORY,
                  COMPARED_END - BB_MOMENT_LOW_MEMORY) == 0;
}

static bb_status start(const bb_proof *proof, bb_session *session, double *seconds,
                       bb_error *error) {
    const bool has_drive = bb_session_options(proof->fresh)->has_drive;
    const uint16_t pc = bb_session_pc(&proof->moment->session);
    *session = *proof->fresh;
    if (bb_session_put_prg(session, proof->prg, error) != BB_OK)
        return error->status = BB_DAMAGED;
    bb_computer_poke(&session->computer, LAST_DEVICE, FIRST_DRIVE);
    bb_session_type_line(session, "RUN");
    bb_session_set_breakpoint(session, pc, true);
    const bb_cycle began = bb_session_clock(session);
    const bb_cycle until =
        began + bb_session_cycles(session, has_drive ? MOST_DISK_SECONDS : MOST_START_SECONDS);
    while (bb_session_clock(session) < until &&
           bb_session_run(session, until - bb_session_clock(session)) == BB_STOP_BREAKPOINT) {
        if (!has_arrived(proof, session))
            continue;
        bb_session_set_breakpoint(session, pc, false);
        *seconds = bb_session_seconds_since(session, began);
        return BB_OK;
    }
    return bb_fail(error, BB_DAMAGED, "the PRG does not reach $%04X, as the tape does", pc);
}

static bool runs_on(const bb_operator *user) {
    return user->ending == BB_END_NONE || user->ending == BB_END_DEADLINE;
}

static void run_both(pair *both, double seconds, bb_keyboard keys) {
    for (unsigned i = 0; i < MACHINES; i++) {
        bb_operator *user = &both->users[i];
        bb_session_hold_keys(user->session, keys);
        user->deadline =
            bb_session_clock(user->session) + bb_session_cycles(user->session, seconds);
        if (runs_on(user))
            bb_operator_run(user);
    }
}

static double path_likeness(const pair *both) {
    return bb_path_likeness(&both->sessions[FROM_TAPE], &both->sessions[FROM_PRG]);
}

static bb_status compare_untouched(pair *both, bb_error *error) {
    const bb_operator *tape = &both->users[FROM_TAPE], *prg = &both->users[FROM_PRG];
    double likeness = 0;
    for (unsigned look = 0; likeness < LIKE_PICTURES && look <= FURTHER_LOOKS; look++) {
        run_both(both, look ? 1 : WATCHED_SECONDS, (bb_keyboard){0});
        if (bb_picture_likeness(tape->session, prg->session, &likeness, error) != BB_OK)
            return error->status;
    }
    if (tape->ending == BB_END_CRASH || tape->ending == BB_END_BREAK)
        return bb_fail(error, BB_DAMAGED, "it fails from the tape too: %s", tape->fault.message);
    if (tape->ending != prg->ending)
        return bb_fail(error, BB_DAMAGED, "the PRG %s, and the tape's program does not",
                       runs_on(prg) ? "runs on" : "stops");
    if (likeness < LIKE_PICTURES)
        return bb_fail(error, BB_DAMAGED, "the PRG shows another screen than the tape's program");
    if (path_likeness(both) < LIKE_PATHS)
        return bb_fail(error, BB_DAMAGED, "the PRG runs other code than the tape's program");
    return BB_OK;
}

/* A game that now asks for a level has a tape in one machine only, and cannot be compared. */
static bb_status compare_in_play(pair *both, bb_error *error) {
    const bb_keyboard presses[] = {{.joystick = {0, BB_JOYSTICK_FIRE}},
                                   {.keys = (uint64_t)1 << BB_KEY_SPACE}};
    const bb_operator *tape = &both->users[FROM_TAPE], *prg = &both->users[FROM_PRG];
    for (size_t i = 0; i < BB_COUNT(presses); i++) {
        run_both(both, KEY_SECONDS, presses[i]);
        run_both(both, KEY_SECONDS, (bb_keyboard){0});
    }
    run_both(both, PLAYED_SECONDS, (bb_keyboard){0});
    if (!runs_on(tape) || bb_listens_to_tape(&tape->session->computer))
        return BB_OK;
    if (!runs_on(prg) || path_likeness(both) < LIKE_PATHS_IN_PLAY)
        return bb_fail(error, BB_DAMAGED,
                       "after fire and space, the PRG does not do what the tape's program does");
    return BB_OK;
}

bb_status bb_prove_prg(const bb_proof *proof, double *start_seconds, bb_error *error) {
    pair *both = malloc(sizeof *both);
    if (!both)
        return bb_out_of_memory(error);
    both->sessions[FROM_TAPE] = proof->moment->session;
    bb_status status = start(proof, &both->sessions[FROM_PRG], start_seconds, error);
    if (status == BB_OK) {
        /* What LOAD has printed is no part of the program. */
        if (!proof->resumes)
            bb_session_copy_screen(&both->sessions[FROM_TAPE], &both->sessions[FROM_PRG]);
        for (unsigned i = 0; i < MACHINES; i++) {
            bb_session_follow_paths(&both->sessions[i]);
            bb_operator_begin(&both->users[i], &both->sessions[i]);
        }
        status = compare_untouched(both, error);
    }
    if (status == BB_OK)
        status = compare_in_play(both, error);
    free(both);
    return status;
}
