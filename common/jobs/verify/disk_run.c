#include "common/jobs/verify/disk_run.h"

#include <string.h>

#include "common/operator/choice.h"
#include "common/operator/editor.h"

enum {
    MOST_SECONDS = 900, /* for each disk */
    RETRY_SECONDS = 10, /* for a program that asks again and again, and gets an error each time */
    LOOP_SECONDS = 90   /* a live program that has read no new track for so long goes in circles */
};

static void look_for_sought(const bb_disk_run *run) {
    bb_sought_program *sought = run->setting->sought;
    if (!sought || sought->fewest_wrong == 0)
        return;
    const uint8_t *ram = bb_session_ram(run->user.session);
    const bb_span prg = sought->prg;
    const size_t first = bb_le16(prg.data);
    size_t wrong = 0;
    for (size_t i = 2; i < prg.size && first + i - 2 < BB_ADDRESSES && wrong < sought->fewest_wrong;
         i++)
        wrong += ram[first + i - 2] != prg.data[i];
    if (wrong < sought->fewest_wrong) {
        sought->fewest_wrong = wrong;
        memcpy(sought->likeliest, ram, BB_ADDRESSES);
    }
}

/* A file that takes over while it loads never comes back to the prompt. */
static void on_stop(bb_operator *user) {
    bb_disk_run *run = (bb_disk_run *)user;
    if (user->has_entry)
        run->has_loaded = run->has_started = true;
}

static bool is_on_directory(const bb_disk_run *run) {
    return run->user.drive.track == run->setting->disks[run->disk].geometry->directory.track;
}

bool bb_disk_run_insists(const bb_disk_run *run) {
    enum { RECENT_SECONDS = 3, ERRORS_OF_A_LOOP = 6 };
    const bb_drive_watch *drive = &run->user.drive;
    return drive->error_count - run->errors_before >= ERRORS_OF_A_LOOP &&
           bb_session_seconds_since(run->user.session, drive->error_at) < RECENT_SECONDS;
}

/* A drive may stay busy without end: a program polls it for the next disk, or its code answers
 * each change of video bank. A slow reader stays long on one track too, but shows no life. */
static bool never_rests(bb_disk_run *run) {
    const bb_operator *user = &run->user;
    const bb_session *session = user->session;
    const double seconds = bb_session_seconds_since(session, run->resumed_at);
    if (!run->has_loaded || bb_operator_rest(user) > 0)
        return false;
    if (bb_disk_run_insists(run) && seconds >= RETRY_SECONDS &&
        bb_session_seconds_since(session, user->drive.moved_at) >= RETRY_SECONDS)
        return true;
    if (seconds < user->patience || seconds < run->next_life_test)
        return false;
    const bool stands = bb_session_seconds_since(session, user->drive.stepped_at) >= user->patience;
    const bool circles = seconds >= LOOP_SECONDS &&
                         bb_session_seconds_since(session, user->drive.moved_at) >= LOOP_SECONDS;
    if (!stands && !circles)
        return false;
    run->next_life_test = (unsigned)seconds + BB_DISK_REST_SECONDS;
    run->circles = !stands;
    return (stands && is_on_directory(run)) || bb_life_of(&session->computer).is_alive;
}

static void on_look(bb_operator *user) {
    bb_disk_run *run = (bb_disk_run *)user;
    const bb_cycle now = bb_session_clock(user->session);
    const bool sends = user->drive.sent_at == now, reads = user->drive.read_at == now;
    run->dos_error_in_first_load |= user->drive.dos_error[0] && !run->has_loaded;
    run->has_read_on |= reads && !is_on_directory(run) && user->drive.tracks_read > 1;
    if (sends)
        look_for_sought(run);
    if (sends && (!run->chatters || user->drive.stepped_at > run->resumed_at))
        user->keys.range = BB_TRY_NO_KEYS;
    if (sends && (run->has_read_on || user->patience < BB_DISK_REST_SECONDS) && !user->keys.range)
        user->patience = BB_DISK_REST_SECONDS;
    if (reads && run->setting->loading_screen && now >= run->picture_at) {
        *run->setting->loading_screen = *user->session;
        run->picture_at = now + bb_session_cycles(user->session, 1);
    }
    if (never_rests(run))
        bb_operator_end_rest(user, BB_END_BY_JOB);
}

/* Once a program has run, BASIC's memory may hold anything, so the first line's link must be exact.
 */
static bool holds_basic(const bb_disk_run *run) {
    enum { LINK_AND_NUMBER = 4, LONGEST_LINE = 256 };
    const uint8_t *ram = bb_session_ram(run->user.session);
    const uint8_t *line = ram + bb_editor_layout_of(&run->user.session->computer)->basic_text;
    const uint8_t *end = memchr(line + LINK_AND_NUMBER, 0, LONGEST_LINE);
    if (!run->has_started)
        return line[1] != 0;
    return end && bb_le16(line) == end + 1 - ram;
}

/* Returns false if there is nothing more to do. A loader that has started by itself may still be
 * at work in an interrupt, or may leave a program for the user to run. */
static bool attend_to_prompt(bb_disk_run *run) {
    bb_operator *user = &run->user;
    const bb_span file = run->setting->first_file;
    if (bb_session_seconds_since(user->session, user->drive.sent_at) < 1)
        return true;
    const bool is_first_prompt = !run->has_seen_prompt;
    run->has_seen_prompt = true;
    look_for_sought(run);
    if (!is_first_prompt || user->drive.dos_error[0] || user->was_reset || user->keys.range)
        return false;
    run->has_loaded = true;
    run->has_guessed_start = !run->has_started && !holds_basic(run) && file.size > 2;
    if (run->has_guessed_start)
        bb_operator_type(user, "SYS%u", bb_le16(file.data));
    else if (holds_basic(run))
        bb_operator_type(user, "RUN");
    else
        return false;
    return run->has_started = true;
}

void bb_disk_run_follow(bb_disk_run *run, double patience) {
    bb_operator *user = &run->user;
    run->chatters = user->ending == BB_END_BY_JOB;
    run->has_read_on = run->circles = false;
    run->next_life_test = 0;
    run->errors_before = user->drive.error_count;
    run->resumed_at = bb_session_clock(user->session);
    user->deadline =
        run->began_at + bb_session_cycles(user->session, MOST_SECONDS * (run->changes + 1.0));
    bb_operator_wait(user, patience);
    while (bb_operator_run(user) == BB_END_PROMPT && attend_to_prompt(run))
        continue;
    if (user->ending == BB_END_DEADLINE)
        bb_operator_end_rest(user, BB_END_DEADLINE);
    user->keys = (bb_key_plan){0};
    run->has_shown |= user->life.shows_something;
    look_for_sought(run);
}

/* BASIC that was saved from another address runs only if LOAD moves it. */
static bool has_to_be_moved(bb_span file, const bb_session *session) {
    return file.size > 2 &&
           bb_le16(file.data) != bb_editor_layout_of(&session->computer)->basic_text &&
           bb_is_basic_text(bb_le16(file.data), (bb_span){file.data + 2, file.size - 2});
}

void bb_disk_run_begin(bb_disk_run *run, const bb_disk_setting *setting, bb_session *session) {
    *run = (bb_disk_run){
        .setting = setting, .was_inserted = {true}, .began_at = bb_session_clock(session)};
    bb_operator *user = &run->user;
    bb_operator_begin(user, session);
    user->on_stop = on_stop;
    user->on_look = on_look;
    user->trace = setting->trace;
    if (setting->boot_address) {
        bb_operator_await_entry(user, setting->boot_address, 1);
        return;
    }
    bb_operator_await_any_entry(user);
    bb_operator_type(user, "LOAD\"*\",8%s",
                     has_to_be_moved(setting->first_file, session) ? "" : ",1");
}
