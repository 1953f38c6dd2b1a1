#include "common/jobs/load/levels.h"

#include <stdlib.h>
#include <string.h>

#include "common/jobs/load/leader.h"
#include "common/jobs/load/level_reader.h"
#include "common/jobs/load/signs.h"

enum {
    CELL_PULSES = 16,
    SMALLEST_LEVEL = 32,
    PAUSE_CYCLES = 100000, /* between two recordings; a dropout is shorter */
    LEAST_LEADER = 128,
    MOST_FAILURES = 64 /* in a row: then the rest is in some other format */
};

typedef struct {
    const bb_program *program;
    const bb_tape *tape;
    bb_pulse_range range;
    bool is_past_a_fault;
    bool *unread; /* by cell of the tape */
    bb_level_reader reader;
    bb_levels *levels;
} search;

static void mark(search *self, bb_pulse_range range, bool unread) {
    const size_t end = bb_earlier(range.end, self->tape->count);
    for (size_t cell = (range.first + CELL_PULSES / 2) / CELL_PULSES; cell < end / CELL_PULSES;
         cell++)
        self->unread[cell] = unread;
}

/* Leaders count too, as the search for a level begins in them. */
static void mark_unread(search *self) {
    const bb_tape_catalog *catalog = self->program->setting->catalog;
    const bb_reading *reading = self->program->reading;
    memset(self->unread, 0, self->tape->count / CELL_PULSES + 1);
    mark(self, self->range, true);
    for (size_t i = 0; i < catalog->block_count; i++)
        mark(self, catalog->blocks[i].range, false);
    for (size_t i = 0; i < reading->block_count; i++)
        mark(self, reading->blocks[i].range, false);
}

static bb_pulse_range next_unread(const search *self, size_t pulse) {
    const size_t end = self->range.end / CELL_PULSES;
    size_t first = pulse / CELL_PULSES;
    while (first < end && !self->unread[first])
        first++;
    size_t cell = first;
    while (cell < end && self->unread[cell])
        cell++;
    return (bb_pulse_range){bb_later(first * CELL_PULSES, pulse),
                            bb_later(cell * CELL_PULSES, pulse)};
}

/* Whether a leader is followed by data, rather than by a pause or by the next leader. */
static bool leads_to_data(const search *self, bb_pulse_range after) {
    const size_t data = after.first + BB_LEAST_LOADER_DATA;
    return data <= after.end &&
           !bb_has_pause(self->tape, (bb_pulse_range){after.first, data}, PAUSE_CYCLES) &&
           bb_unread_pulses(self->program->setting->catalog, after) >= BB_LEAST_LOADER_DATA / 2;
}

/* A short leader could as well be data, unless it comes straight after a block. After a fault,
 * that would only lead to the rest of the damaged file. */
static bool is_a_leader(const search *self, bb_pulse_range leader) {
    const size_t before = leader.first - bb_earlier(leader.first, LEAST_LEADER);
    return leader.end - leader.first >= LEAST_LEADER ||
           (!self->is_past_a_fault && !self->unread[before / CELL_PULSES]);
}

/* The next place from `pulse` on where a level may begin; or the end of the range. */
static size_t next_place(const search *self, size_t pulse) {
    for (bb_pulse_range stretch = {0}; pulse + BB_LEAST_LOADER_DATA < self->range.end;) {
        if (pulse >= stretch.end)
            stretch = next_unread(self, pulse);
        stretch.first = bb_later(stretch.first, pulse);
        if (stretch.first + BB_LEAST_LOADER_DATA <= stretch.end)
            stretch.first = bb_find_same_leader(&self->reader, self->tape, stretch);
        if (stretch.first + BB_LEAST_LOADER_DATA > stretch.end) {
            pulse = bb_later(stretch.end, pulse + CELL_PULSES);
            continue;
        }
        pulse = bb_leader_end(self->tape, stretch);
        if (is_a_leader(self, (bb_pulse_range){stretch.first, pulse}) &&
            leads_to_data(self, (bb_pulse_range){pulse, stretch.end}))
            return stretch.first;
    }
    return self->range.end;
}

/* Whether the data ends where the loader stopped, or goes on with another block. */
static bool ends_with_the_data(const search *self, size_t end) {
    const bb_pulse_range rest = next_unread(self, end);
    const size_t limit = end + 2 * (size_t)BB_FRAMING_PULSES;
    if (rest.first > end + CELL_PULSES || rest.end < limit ||
        bb_has_pause(self->tape, (bb_pulse_range){end, limit}, BB_TAPE_SILENCE_CYCLES))
        return true;
    for (size_t at = end; at < limit; at += CELL_PULSES)
        if (bb_leader_end(self->tape, (bb_pulse_range){at, rest.end}) >= at + LEAST_LEADER)
            return true;
    return bb_find_same_leader(&self->reader, self->tape, (bb_pulse_range){end, limit}) < limit;
}

/* A loader that has a block's length in its own code reads that much of anything, even of a tone
 * that jitter has made to look like data. How many of its blocks, from the first, are blocks of the
 * tape? */
static size_t count_true_blocks(const search *self, const bb_trail *trail) {
    bb_length_counts lengths = {0};
    size_t count = 0, bytes = 0;
    for (; count < trail->delivery_count; count++) {
        const bb_delivery *block = &trail->deliveries[count];
        const bb_pulse_range range = block->range;
        const size_t middle = (range.first + range.end) / 2;
        if (!self->unread[middle / CELL_PULSES] || bb_has_pause(self->tape, range, PAUSE_CYCLES))
            break;
        bytes += block->stored.size;
        bb_count_lengths(&lengths, self->tape, range);
    }
    const bool is_level = bytes >= SMALLEST_LEVEL && !bb_is_tone(&lengths) &&
                          ends_with_the_data(self, trail->deliveries[count - 1].range.end);
    return is_level ? count : 0;
}

static bool add_level(search *self, bb_trail *trail, size_t count) {
    bb_levels *levels = self->levels;
    size_t *ends = bb_grow(levels->ends, &levels->capacity, levels->count + 1, sizeof *ends);
    levels->ends = ends ? ends : levels->ends;
    bb_delivery *blocks = bb_grow(levels->blocks, &levels->block_capacity,
                                  levels->block_count + count, sizeof *blocks);
    levels->blocks = blocks ? blocks : levels->blocks;
    if (!ends || !blocks)
        return false;
    for (size_t i = 0; i < count; i++) {
        const bb_pulse_range range = trail->deliveries[i].range;
        mark(self, range, false);
        levels->range.first = levels->block_count ? levels->range.first : range.first;
        levels->range.end = bb_later(levels->range.end, range.end);
        blocks[levels->block_count++] = trail->deliveries[i];
        trail->deliveries[i] = (bb_delivery){0};
    }
    ends[levels->count++] = levels->block_count;
    return true;
}

static bb_status try_place(search *self, size_t pulse, bool wants_this, bool *taken,
                           bb_error *error) {
    enum { LAST_BYTE_PULSES = 32 };
    const bb_level_request request = {self->tape, {pulse, self->range.end}, wants_this};
    bb_trail *trail = bb_trail_new(self->tape);
    if (!trail)
        return bb_out_of_memory(error);
    const bool listens = bb_read_level(&self->reader, &request, trail);
    const size_t count = trail->failed ? 0 : count_true_blocks(self, trail);
    const bb_pulse_range rest = {trail->data_end, self->tape->count};
    *taken = count > 0;
    self->levels->is_cut_off |= *taken && listens && rest.end - rest.first < LAST_BYTE_PULSES &&
                                !bb_has_pause(self->tape, rest, BB_TAPE_SILENCE_CYCLES);
    const bool failed = trail->failed || (*taken && !add_level(self, trail, count));
    bb_trail_free(trail);
    return failed ? bb_out_of_memory(error) : BB_OK;
}

/* Data that the load itself went past is another level only if the loader declined it. If not, the
 * program has a hole, and that must not be hidden. */
static bb_status try_places(search *self, bb_error *error) {
    bb_status status = BB_OK;
    size_t failures = 0;
    for (size_t pulse = next_place(self, self->range.first);
         status == BB_OK && pulse < self->range.end && failures < MOST_FAILURES;
         pulse = next_place(self,
                            bb_leader_end(self->tape, (bb_pulse_range){pulse, self->range.end}))) {
        bool taken = false;
        if (pulse >= self->program->reading->load.data_end)
            status = try_place(self, pulse, false, &taken, error);
        if (status == BB_OK && !taken)
            status = try_place(self, pulse, true, &taken, error);
        failures = taken ? 0 : failures + 1;
    }
    return status;
}

/* The game's own blocks go in front, as they help to show the checksum. */
static bb_status check_levels(const search *self, bb_error *error) {
    const bb_load_setting *setting = self->program->setting;
    const bb_reading *game = self->program->reading;
    bb_levels *levels = self->levels;
    const size_t count = game->block_count + levels->block_count;
    bb_delivery *all = malloc(count * sizeof *all);
    levels->reports = calloc(count, sizeof *levels->reports);
    bool done = all && levels->reports;
    if (done) {
        memcpy(all, game->blocks, game->block_count * sizeof *all);
        memcpy(all + game->block_count, levels->blocks, levels->block_count * sizeof *all);
        const bb_blocks blocks = {self->tape,
                                  setting->tape_as_found ? setting->tape_as_found : setting->tape,
                                  all, count};
        bb_pulse_lengths lengths;
        done = bb_check_blocks(&blocks, levels->reports, &lengths);
        memmove(levels->reports, levels->reports + game->block_count,
                levels->block_count * sizeof *levels->reports);
    }
    free(all);
    return done ? BB_OK : bb_out_of_memory(error);
}

static bb_status read_all(search *self, bb_error *error) {
    mark_unread(self);
    const bb_status status = try_places(self, error);
    return status == BB_OK && self->levels->count ? check_levels(self, error) : status;
}

static bool are_the_same(const bb_levels *one, const bb_levels *other) {
    return one->count == other->count && bb_blocks_digest(one->blocks, one->block_count) ==
                                             bb_blocks_digest(other->blocks, other->block_count);
}

static bb_block_report sum_of_reports(const bb_levels *levels) {
    bb_block_report sum = {0};
    for (size_t i = 0; i < levels->block_count; i++)
        bb_block_report_add(&sum, &levels->reports[i]);
    return sum;
}

static size_t bytes_of(const bb_levels *levels) {
    size_t bytes = 0;
    for (size_t i = 0; i < levels->block_count; i++)
        bytes += levels->blocks[i].stored.size;
    return bytes;
}

/* Worn pulses can make a loader misread a byte, or miss a block and leave a level in pieces. So the
 * levels are read again from even pulses, and those that come of that are the ones that stand. */
static bb_status read_evened(search *self, bb_error *error) {
    bb_levels *levels = self->levels, again = {.evened = true};
    const bb_block_report worst = sum_of_reports(levels);
    const bool is_worn = worst.may_be_misread || worst.pulses.quality == BB_PULSES_MARGINAL ||
                         worst.pulses.quality == BB_PULSES_DOUBTFUL;
    if (!is_worn || self->program->reading->evened)
        return BB_OK;
    bb_tape evened = {0};
    bb_tape_append(&evened, self->tape->pulses, self->tape->count);
    if (evened.failed)
        return bb_out_of_memory(error);
    bb_even_pulses(self->tape, self->range, &self->program->reading->lengths, evened.pulses);
    search other = *self;
    other.tape = &evened;
    other.levels = &again;
    const bb_status status = read_all(&other, error);
    if (status == BB_OK && !are_the_same(levels, &again)) {
        const bb_levels first = *levels;
        if (bytes_of(&again) < bytes_of(levels)) {
            bb_leave_in_doubt(levels->reports, levels->block_count);
        } else {
            *levels = again;
            again = first;
        }
    }
    bb_levels_free(&again);
    bb_tape_free(&evened);
    return status;
}

bb_status bb_read_levels(const bb_program *program, bb_levels *levels, bb_error *error) {
    const bb_reading *reading = program->reading;
    search self = {.program = program,
                   .tape = program->setting->tape,
                   .reader.program = program,
                   .levels = levels};
    if (reading->load.outcome == BB_LOAD_NEEDS_ROMS || !bb_level_reader_plan(&self.reader))
        return BB_OK;
    self.is_past_a_fault = !bb_load_succeeded(&reading->load);
    self.range = (bb_pulse_range){self.is_past_a_fault ? reading->load.data_end
                                                       : reading->blocks[0].range.first,
                                  bb_next_program(program->setting, reading->load.data_end)};
    self.unread = malloc(self.tape->count / CELL_PULSES + 1);
    if (!self.unread)
        return bb_out_of_memory(error);
    mark_unread(&self);
    bb_status status = BB_OK;
    if (next_place(&self, self.range.first) < self.range.end)
        status = bb_level_reader_start(&self.reader, error);
    if (status == BB_OK && self.reader.snapshot)
        status = read_all(&self, error);
    if (status == BB_OK)
        status = read_evened(&self, error);
    bb_level_reader_free(&self.reader);
    free(self.unread);
    return status;
}

void bb_levels_free(bb_levels *levels) {
    for (size_t i = 0; i < levels->block_count; i++)
        bb_delivery_free(&levels->blocks[i]);
    free(levels->blocks);
    free(levels->reports);
    free(levels->ends);
    *levels = (bb_levels){0};
}

bb_reading bb_level_reading(const bb_program *program, const bb_levels *levels, size_t index) {
    const size_t first = index ? levels->ends[index - 1] : 0, end = levels->ends[index];
    const bb_pulse_range range = {levels->blocks[first].range.first,
                                  levels->blocks[end - 1].range.end};
    const bool is_cut_off = levels->is_cut_off && range.end == levels->range.end;
    const bool is_past_a_fault = !bb_load_succeeded(&program->reading->load);
    bb_reading level = {.load = {.outcome = is_cut_off ? BB_LOAD_WAITING : BB_LOAD_RESTING,
                                 .range = range,
                                 .data_end = range.end},
                        .trail = program->reading->trail,
                        .blocks = levels->blocks + first,
                        .reports = levels->reports + first,
                        .block_count = end - first,
                        .evened = levels->evened,
                        .is_from_snapshot = true,
                        .is_level = !is_past_a_fault};
    bb_reading_sum_up(&level);
    /* The fault may have left the loader with a wrong key, or inside the damaged file. */
    if (is_past_a_fault && (level.worst.is_opaque || level.worst.checksum == BB_CHECKSUM_NONE))
        level.load.outcome = BB_LOAD_STUCK;
    return level;
}
