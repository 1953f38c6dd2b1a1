#include "common/jobs/verify/disk_moves.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LIKELY_KEY_SECONDS = 12, /* with time to unpack after the key */
    ALL_KEY_SECONDS = 16,
    LONG_WAIT_SECONDS = 120, /* longer than a demo shows one part */
    MOST_MOVES_FOR_A_DISK = 6
};

typedef enum { WAIT, PRESS_LIKELY_KEYS, SAY_NO, GUESS_KEYS, CHANGE_DISK } move_kind;

typedef struct {
    move_kind kind;
    size_t disk;
} move;

/* How far a key or a change of disk has led, from worst to best. One that leads to a fault is kept
 * only if the program asked for it and nothing did better. */
typedef enum { NOWHERE, FAULT, ON_AFTER_ERROR, ON } progress;

typedef struct {
    bb_disk_run run;
    bb_session session;
    bb_floppy floppy;
    uint8_t sectors[BB_MFM_SECTORS * BB_MFM_SECTOR_SIZE];
} snapshot;

static void save(snapshot *saved, const bb_disk_run *run) {
    saved->run = *run;
    saved->session = *run->user.session;
    saved->floppy = *run->setting->floppies[run->disk];
    if (saved->floppy.sectors)
        memcpy(saved->sectors, saved->floppy.sectors, sizeof saved->sectors);
}

static void restore(bb_disk_run *run, const snapshot *saved) {
    *run = saved->run;
    *run->user.session = saved->session;
    *run->setting->floppies[run->disk] = saved->floppy;
    if (saved->floppy.sectors)
        memcpy(saved->floppy.sectors, saved->sectors, sizeof saved->sectors);
}

static bool is_waiting(const bb_operator *user) {
    return user->ending >= BB_END_ALIVE || user->ending == BB_END_BY_JOB;
}

/* The disks that have not been in yet, in order. One that has goes in again only on request. */
static size_t list_changes(const bb_disk_run *run, bool is_asked, move *moves) {
    const size_t disks = run->setting->count;
    size_t count = 0;
    for (size_t step = 1; step < disks && run->changes < 2 * disks; step++) {
        const size_t disk = (run->disk + step) % disks;
        if (is_asked || !run->was_inserted[disk])
            moves[count++] = (move){CHANGE_DISK, disk};
    }
    return count;
}

/* The likeliest first. */
static size_t list_moves(const bb_disk_run *run, move *moves) {
    const bb_operator *user = &run->user;
    const bool is_asked = bb_screen_asks_for_disk(user->session);
    const bool wants_disk =
        is_asked || user->ending == BB_END_WAITS_FOR_DRIVE ||
        user->drive.read_at > user->drive.busy_at ||
        (user->ending == BB_END_BY_JOB && (!user->life.is_alive || bb_disk_run_insists(run)));
    size_t count = list_changes(run, is_asked, moves);
    const bool may_change = count > 0;
    if (user->ending == BB_END_BY_JOB && run->circles)
        return count;
    if (!wants_disk)
        count = 0;
    if (may_change && !is_asked && user->life.is_alive)
        moves[count++] = (move){WAIT, 0};
    if (user->ending != BB_END_WAITS_FOR_DRIVE) {
        moves[count++] = (move){PRESS_LIKELY_KEYS, 0};
        if (bb_screen_asks_yes_or_no(user->session))
            moves[count++] = (move){SAY_NO, 0};
    }
    if (!wants_disk) {
        count += list_changes(run, false, moves + count);
        if (!run->has_guessed_keys)
            moves[count++] = (move){GUESS_KEYS, 0};
    }
    return count;
}

static void make_move(bb_disk_run *run, move chosen) {
    static const struct {
        const char *words;
        bb_key_plan keys;
        double seconds;
    } ways[] = {
        [WAIT] = {"waiting longer", {0}, LONG_WAIT_SECONDS},
        [PRESS_LIKELY_KEYS] = {"trying the likely keys",
                               {.range = BB_TRY_LIKELY_KEYS},
                               LIKELY_KEY_SECONDS},
        [SAY_NO] = {"answering N",
                    {.range = BB_TRY_LIKELY_KEYS, .says_no = true},
                    LIKELY_KEY_SECONDS},
        [GUESS_KEYS] = {"trying other keys",
                        {.range = BB_TRY_ALL_KEYS, .guessed = 4},
                        ALL_KEY_SECONDS},
        [CHANGE_DISK] = {"changing the disk", {.range = BB_TRY_LIKELY_KEYS}, BB_DISK_REST_SECONDS}};
    bb_operator *user = &run->user;
    bb_operator_note(user, "%s", ways[chosen.kind].words);
    user->keys = ways[chosen.kind].keys;
    run->has_guessed_keys |= chosen.kind == GUESS_KEYS;
    if (chosen.kind == CHANGE_DISK) {
        run->disk = chosen.disk;
        run->was_inserted[run->disk] = true;
        run->changes++;
        bb_operator_note(user, "disk %zu goes in", run->disk + 1);
        bb_operator_change_disk(user, run->setting->floppies[run->disk]);
    }
    bb_disk_run_follow(run, ways[chosen.kind].seconds);
}

/* A program that polls for the next disk may be told "file not found" until that is in. */
static progress measure(const bb_disk_run *run, const bb_disk_run *before, move made) {
    const bb_operator *user = &run->user;
    const bool has_new_error =
        user->drive.dos_error[0] && (made.kind == CHANGE_DISK || !before->user.drive.dos_error[0]);
    const bool goes_on = is_waiting(user) || user->ending == BB_END_DEADLINE ||
                         (user->ending == BB_END_PROMPT && !has_new_error && !user->was_reset);
    const bool has_used_drive = user->drive.sent_at > run->resumed_at;
    const bool reads_as_before = run->chatters && made.kind != CHANGE_DISK &&
                                 user->drive.moved_at <= run->resumed_at &&
                                 user->ending == BB_END_BY_JOB;
    if (reads_as_before)
        return NOWHERE;
    if (run->has_read_on && has_used_drive && goes_on)
        return has_new_error ? ON_AFTER_ERROR : ON;
    if (user->ending == BB_END_PROMPT && !has_new_error)
        return NOWHERE;
    if (made.kind == WAIT)
        return goes_on ? NOWHERE : FAULT;
    return has_used_drive && (!goes_on || (has_new_error && !user->life.is_alive)) ? FAULT
                                                                                   : NOWHERE;
}

/* Returns whether the program has loaded on. */
static bool make_best_move(bb_disk_run *run, snapshot *before, snapshot *best) {
    move moves[BB_MOST_DISKS_OF_A_SET + CHANGE_DISK];
    const size_t count = list_moves(run, moves);
    char other_way[sizeof run->other_way] = "";
    progress most = NOWHERE;
    save(before, run);
    for (size_t i = 0; i < count; i++) {
        if (most == ON_AFTER_ERROR && moves[i].kind != CHANGE_DISK && moves[i].kind != SAY_NO)
            continue;
        make_move(run, moves[i]);
        progress made = measure(run, &before->run, moves[i]);
        const bool was_asked_for = moves[i].kind != GUESS_KEYS;
        if (made == FAULT && moves[i].kind != CHANGE_DISK && run->has_read_on &&
            run->user.ending != BB_END_NEEDS_ROMS && !is_waiting(&run->user))
            snprintf(other_way, sizeof other_way, "%s", run->user.fault.message);
        if (made == ON)
            most = ON;
        if (most == ON)
            break;
        if (made > most && (was_asked_for || (made > FAULT && run->user.life.is_alive))) {
            most = made;
            save(best, run);
        }
        bb_operator_note(&run->user, "going back");
        restore(run, before);
    }
    if (most != NOWHERE && most != ON)
        restore(run, best);
    if (most != FAULT && other_way[0])
        memcpy(run->other_way, other_way, sizeof other_way);
    return most > FAULT;
}

bb_status bb_disk_run_load_on(bb_disk_run *run, bb_error *error) {
    if (!is_waiting(&run->user))
        return BB_OK;
    snapshot *snapshots = malloc(2 * sizeof *snapshots);
    if (!snapshots)
        return bb_out_of_memory(error);
    for (size_t moves = 0; moves < MOST_MOVES_FOR_A_DISK * run->setting->count; moves++)
        if (!is_waiting(&run->user) || !make_best_move(run, &snapshots[0], &snapshots[1]))
            break;
    free(snapshots);
    return BB_OK;
}
