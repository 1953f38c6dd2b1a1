#include "common/jobs/load/loading.h"

#include <stdio.h>

#include "common/jobs/load/bare_save.h"
#include "common/jobs/load/leader.h"
#include "common/jobs/load/signs.h"
#include "common/jobs/load/start.h"
#include "common/operator/liveness.h"
#include "common/operator/screen.h"

/* In seconds. */
enum {
    SETTLING = 2,             /* how long a started program is watched for a crash */
    PATIENCE = 30,            /* for a program to start */
    PATIENCE_FOR_MORE = 60,   /* for it to unpack, show an intro, and load on */
    PATIENCE_FOR_A_FILE = 10, /* for it to load the next KERNAL file itself */
    PICTURE_INTERVAL = 2,
    MOST_RESTING = 20 * 60 /* over a whole load */
};

static size_t position(const bb_loading *self) {
    return bb_session_tape_position(self->user.session);
}

static void finish(bb_loading *self, bb_load_outcome outcome, const char *cause) {
    self->finished = true;
    self->load.outcome = outcome;
    snprintf(self->load.cause, sizeof self->load.cause, "%.255s", cause);
    if (*cause)
        bb_operator_note(&self->user, "%s", cause);
}

static bool has_started(const bb_loading *self) {
    return self->basic_started || bb_trail_start(self->trail);
}

/* Whether data that only a loader can read comes before the next file that LOAD would find. */
static bool loader_data_follows(const bb_loading *self, size_t pulse) {
    const bb_tape_catalog *catalog = self->setting->catalog;
    size_t end = self->setting->tape->count;
    for (size_t i = 0; i < catalog->file_count; i++) {
        const bb_tape_file *file = &catalog->files[i];
        if (file->range.first < pulse)
            continue;
        if (!bb_tape_file_is_loadable(file) && file->type == BB_TAPE_PRG &&
            !bb_is_bare_save(catalog, file))
            return true;
        end = file->range.first;
        break;
    }
    return bb_unread_pulses(catalog, (bb_pulse_range){pulse, end}) >= BB_LEAST_LOADER_DATA;
}

static bool loader_data_is_next(const bb_loading *self) {
    return loader_data_follows(self, position(self));
}

static void notice_data(bb_loading *self) {
    const bb_session *session = self->user.session;
    if (self->trail->data_end == self->load.data_end)
        return;
    self->load.data_end = self->trail->data_end;
    self->basic_started = self->user.was_reset = false;
    if (self->setting->loading_screen && bb_screen_is_on(&session->computer) &&
        bb_session_clock(session) >= self->picture_at) {
        *self->setting->loading_screen = *session;
        self->picture_at = bb_session_clock(session) + bb_session_cycles(session, PICTURE_INTERVAL);
    }
}

/* A program may leave the motor on. It has had its turn when the next one has gone by unread. */
static bool next_program_has_passed(bb_loading *self) {
    const bb_tape_catalog *catalog = self->setting->catalog;
    for (; self->next_file < catalog->file_count; self->next_file++) {
        const bb_tape_file *file = &catalog->files[self->next_file];
        if (file->range.end > position(self))
            break;
        if (bb_tape_file_is_loadable(file) && file->range.first > self->load.range.first &&
            self->load.data_end < file->range.first)
            return true;
    }
    return false;
}

/* The file that the last data belonged to, if it is one that the host has read. */
static const bb_tape_file *last_host_file(const bb_loading *self) {
    const bb_tape_catalog *catalog = self->setting->catalog;
    for (size_t i = catalog->file_count; i-- > 0;)
        if (catalog->files[i].range.first < self->load.data_end)
            return self->load.data_end <= catalog->files[i].range.end ? &catalog->files[i] : NULL;
    return NULL;
}

static void attend_to_prompt(bb_loading *self) {
    const size_t data_end = self->load.data_end;
    const bool is_new = self->commanded_after != data_end;
    const bool has_new_basic =
        bb_holds_loaded_basic(self->user.session, self->trail, self->commanded_after);
    const bool data_is_next = loader_data_is_next(self);
    const bb_tape_file *file = last_host_file(self);
    self->commanded_after = data_end;
    if (has_new_basic && (!has_started(self) || data_is_next)) {
        bb_operator_type(&self->user, "RUN");
        self->basic_started = true;
    } else if (self->user.was_reset && (!has_started(self) || data_is_next)) {
        finish(self, BB_LOAD_REFUSED, "the loader reset the machine, as many do on a load error");
    } else if (has_started(self)) {
        finish(self, BB_LOAD_STARTED, "");
    } else if (is_new && file && data_is_next) {
        bb_operator_type(&self->user, "SYS%u", file->load_address);
    } else if (data_end && (file || !data_is_next)) {
        finish(self, BB_LOAD_RESTING, "");
    } else {
        finish(self, BB_LOAD_STUCK,
               data_end ? "the loader went back to BASIC with data left" : "LOAD found no program");
    }
}

/* What a program does once it has all its data no longer concerns the tape. But machine code that
 * runs into a BRK may well have been misread. */
static void attend_to_fault(bb_loading *self, bb_load_outcome outcome, bool may_be_own_affair) {
    const bool is_own_affair = may_be_own_affair && has_started(self) && !loader_data_is_next(self);
    finish(self, is_own_affair ? BB_LOAD_STARTED : outcome, self->user.fault.message);
}

static void attend_to_ending(bb_loading *self) {
    switch (self->user.ending) {
    case BB_END_PROMPT: attend_to_prompt(self); break;
    case BB_END_ERROR: attend_to_fault(self, BB_LOAD_REFUSED, true); break;
    case BB_END_BREAK: attend_to_fault(self, BB_LOAD_CRASHED, self->basic_started); break;
    case BB_END_CRASH: attend_to_fault(self, BB_LOAD_CRASHED, false); break;
    case BB_END_NEEDS_ROMS: attend_to_fault(self, BB_LOAD_NEEDS_ROMS, true); break;
    case BB_END_WAITS_FOR_TAPE:
        finish(self, BB_LOAD_WAITING,
               self->load.data_end ? "the loader is still waiting for data"
                                   : "LOAD found no program");
        break;
    default:
        if (has_started(self))
            finish(self, BB_LOAD_STARTED, "");
        else
            finish(self, BB_LOAD_STUCK, "the loader stopped, and started nothing");
    }
}

static bool waits_at_found(const bb_loading *self) {
    if (!self->load.data_end || self->basic_started || bb_operator_motor_is_on(&self->user) ||
        bb_session_in_ram(self->user.session))
        return false;
    for (size_t i = 0; i < self->trail->entry_count; i++)
        if (self->trail->entries[i].into_tape_data)
            return false;
    return true;
}

/* How long to wait while the tape rests. */
static unsigned patience(const bb_loading *self) {
    const bb_tape_catalog *catalog = self->setting->catalog;
    if (loader_data_is_next(self))
        return PATIENCE_FOR_MORE;
    if (!has_started(self))
        return bb_listens_to_tape(&self->user.session->computer) ? SETTLING : PATIENCE;
    const bool file_follows = catalog->file_count &&
                              catalog->files[catalog->file_count - 1].range.first >= position(self);
    return file_follows ? PATIENCE_FOR_A_FILE : SETTLING;
}

static void attend_to_rest(bb_loading *self) {
    bb_operator *user = &self->user;
    const unsigned seconds = (unsigned)bb_operator_rest(user);
    const bool is_next_second = seconds != self->seconds_at_rest;
    self->seconds_at_rest = seconds;
    self->rested += user->look_cycles;
    if (seconds == 0 && waits_at_found(self))
        bb_operator_press(user, (bb_keyboard){.keys = (uint64_t)1 << BB_KEY_COMMODORE});
    if (seconds == 0 || !is_next_second)
        return;
    self->basic_started |=
        seconds == 1 && self->load.data_end && bb_runs_loaded_basic(user->session, self->trail);
    user->patience = patience(self);
    user->keys.range = user->patience > SETTLING ? BB_TRY_ALL_KEYS : BB_TRY_NO_KEYS;
    if (seconds == 1 && user->keys.range)
        bb_operator_note(user, "the tape rests; trying space, fire and other keys");
    if (seconds == PATIENCE / 2 && user->patience == PATIENCE)
        bb_operator_press_deck_key(user, BB_DECK_STOP); /* which some loaders wait for */
}

static void on_look(bb_operator *user) {
    bb_loading *self = (bb_loading *)user;
    if (bb_operator_rest(user) < 1)
        user->keys = (bb_key_plan){0};
    if (bb_operator_rest(user) > 0)
        attend_to_rest(self);
    if (next_program_has_passed(self) ||
        self->rested >= bb_session_cycles(user->session, MOST_RESTING))
        user->patience = 0;
}

static void on_stop(bb_operator *user) {
    bb_loading *self = (bb_loading *)user;
    const bb_load_setting *setting = self->setting;
    bb_trail_follow(self->trail, user->session);
    notice_data(self);
    if ((self->trail->failed || (setting->observe && !setting->observe(setting->context, self))) &&
        user->ending == BB_END_NONE)
        user->ending = BB_END_BY_JOB;
}

/* Many programs read ROM harmlessly, to copy it or for noise. A loader that does so byte after byte
 * is decrypting with it, and one that fails may have. */
static void judge_rom_reads(bb_loading *self) {
    const bb_log_entry *read = &self->trail->first_rom_read;
    const bb_load_outcome outcome = self->load.outcome;
    const bool decrypts = self->trail->bytes_after_rom_reads >= BB_BYTES_OF_A_KEY;
    if (!read->address || outcome == BB_LOAD_NEEDS_ROMS ||
        (bb_load_succeeded(&self->load) && !decrypts))
        return;
    char cause[sizeof self->load.cause];
    snprintf(cause, sizeof cause,
             "the code before $%04X has read $%04X, where the built-in firmware does not have the "
             "original's bytes; original ROMs are needed",
             read->site, read->address);
    finish(self, BB_LOAD_NEEDS_ROMS, cause);
}

static void give_first_command(bb_loading *self) {
    const bb_tape_catalog *catalog = self->setting->catalog;
    for (size_t i = 0; i < catalog->file_count; i++) {
        const bb_tape_file *file = &catalog->files[i];
        if (file->range.first == self->load.range.first && bb_is_bare_save(catalog, file) &&
            bb_load_bare_save(&self->user, self->trail, bb_tape_as_found(self->setting), file))
            return;
    }
    bb_operator_type(&self->user, "LOAD");
}

void bb_loading_begin(bb_loading *loading, const bb_load_setting *setting, bb_session *session,
                      size_t first_pulse, bb_trail *trail) {
    *loading = (bb_loading){.setting = setting, .trail = trail, .load.range.first = first_pulse};
    bb_operator *user = &loading->user;
    bb_operator_begin(user, session);
    user->on_stop = on_stop;
    user->on_look = on_look;
    user->trace = setting->trace;
    bb_session_log(session, true);
    bb_operator_insert_tape(user, setting->tape, bb_wound_into_leader(setting->tape, first_pulse));
    give_first_command(loading);
}

bool bb_loading_run(bb_loading *loading) {
    while (!loading->finished && bb_operator_run(&loading->user) != BB_END_BY_JOB) {
        attend_to_ending(loading);
        loading->finished |= loading->user.patience == 0;
    }
    return loading->finished;
}

void bb_loading_end(bb_loading *loading, bb_load *load) {
    judge_rom_reads(loading);
    bb_operator_leave(&loading->user);
    bb_session_log(loading->user.session, false);
    *load = loading->load;
    const bb_trail_entry *start = bb_trail_start(loading->trail);
    load->has_start =
        start && (load->outcome == BB_LOAD_STARTED || load->outcome == BB_LOAD_CRASHED);
    load->start = load->has_start ? start->address : 0;
    load->ending = loading->user.ending;
    load->range.end = position(loading);
    load->loader_data_follows =
        loader_data_follows(loading, bb_later(load->data_end, load->range.first + 1));
    if (load->has_start)
        bb_operator_note(&loading->user, "the program started at $%04X", load->start);
    bb_trail_finish(loading->trail);
}

void bb_operate(const bb_load_setting *setting, bb_session *session, size_t first_pulse,
                bb_trail *trail, bb_load *load) {
    bb_loading loading;
    bb_loading_begin(&loading, setting, session, first_pulse, trail);
    bb_loading_run(&loading);
    bb_loading_end(&loading, load);
}
