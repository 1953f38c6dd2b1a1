#include "common/jobs/restore/settle.h"

#include <stdlib.h>

enum {
    SPARE_TRIALS = 64,       /* beside two for each choice: all ways of six under one checksum */
    MOST_LONG_SHOTS = 8,     /* unlikely ways that are tried */
    SAME_DROPOUT_TRIALS = 3, /* that end at one dropout, which no choice will therefore help */
    FRAMING_PULSES = 512,    /* a block's checksum lies within so many of its data */
    LEAST_UNREAD_DATA = 2048 /* pulses; fewer are a saver's odds and ends */
};

/* A repair with several likely ways. */
typedef struct {
    bb_repair *repair;
    size_t ways;
    size_t winner;
    bool is_fixed; /* its other ways have been tried, so it no longer multiplies the trials */
} choice;

typedef struct {
    const bb_tape *tape;
    bb_pulse_range part;
    const bb_tape_contents_options *options;
    bool is_vouched_for;
    bb_repairs *repairs;
    bb_repair *first, *end; /* those in the part */
    choice *choices;
    size_t choice_count;

    bool has_loaded;
    bb_tape_catalog loaded; /* by the best ways that did */
    size_t trials_left;
    size_t dropout_at, dropout_trials;
    bb_pulse_range bad_block; /* the last that a trial reached, and whose checksum failed */
    bb_status status;
    bb_error *error;
} search;

bool bb_has_same_files(const bb_tape_catalog *one, const bb_tape_catalog *other,
                       bb_byte_doubt *doubt) {
    bb_byte_doubt found = {0};
    if (one->file_count != other->file_count)
        return false;
    for (size_t i = 0; i < one->file_count; i++) {
        const bb_tape_file *a = &one->files[i], *b = &other->files[i];
        if (a->load_address != b->load_address || a->data.size != b->data.size)
            return false;
        for (size_t at = 0; at < a->data.size; at++)
            if (a->data.data[at] != b->data.data[at] && found.bytes++ == 0)
                found = (bb_byte_doubt){
                    1, (uint16_t)(a->load_address + at), {a->data.data[at], b->data.data[at]}};
    }
    if (doubt)
        *doubt = found;
    return found.bytes == 0;
}

/* Faults of playing that the finished master will not have, such as a worn boot file, do not count.
 * A loader that goes back to BASIC without a word may have refused the data, so that does. */
static bool loads(const bb_tape *tape, const bb_tape_catalog *catalog) {
    bb_error ignored;
    return bb_tape_contents_check(tape, catalog, &ignored) == BB_OK &&
           catalog->judgement.played.cause != BB_CAUSE_NOT_STARTED;
}

/* The pulse of the trial beyond which nothing can have caused its failure; SIZE_MAX if unknown. */
static size_t failure_horizon(const bb_tape_catalog *catalog) {
    const bb_tape_fault *fault = &catalog->judgement.played;
    if (fault->has_place &&
        (fault->cause == BB_CAUSE_LOAD_ERROR || fault->cause == BB_CAUSE_CRASH ||
         fault->cause == BB_CAUSE_NOT_STARTED))
        return fault->pulse;
    if (fault->cause == BB_CAUSE_BAD_CHECKSUM || fault->cause == BB_CAUSE_DAMAGED_FILE)
        for (size_t i = 0; i < catalog->file_count; i++)
            if (fault->has_place && catalog->files[i].condition == BB_TAPE_DAMAGED &&
                catalog->files[i].range.end >= fault->pulse)
                return catalog->files[i].range.end;
    return SIZE_MAX;
}

static size_t origin_of(const search *all, size_t pulse) {
    return bb_repairs_origin(all->repairs, all->part.first, pulse);
}

/* Returns how many of the choices may be to blame. */
static size_t note_failure(search *all, const bb_tape_catalog *catalog) {
    const bb_tape_fault *fault = &catalog->judgement.played;
    if (!all->has_loaded && fault->cause == BB_CAUSE_DROPOUT && fault->has_place) {
        const size_t at = origin_of(all, fault->pulse);
        all->dropout_trials = at == all->dropout_at ? all->dropout_trials + 1 : 1;
        all->dropout_at = at;
        all->trials_left = all->dropout_trials == SAME_DROPOUT_TRIALS ? 0 : all->trials_left;
    }
    if (fault->reach && origin_of(all, fault->pulse) >= all->bad_block.end)
        all->bad_block = (bb_pulse_range){origin_of(all, fault->pulse - fault->reach),
                                          origin_of(all, fault->pulse + fault->reach)};
    const size_t horizon = failure_horizon(catalog);
    size_t count = all->choice_count;
    while (horizon != SIZE_MAX && count > 0 &&
           all->choices[count - 1].repair->range.first > origin_of(all, horizon) + FRAMING_PULSES)
        count--;
    return count;
}

/* Nothing can tell a fault in data that is never loaded from a mark that its format has. */
static void leave_unread_data(search *all, const bb_tape_catalog *catalog) {
    for (size_t i = catalog->gap_count; i-- > 0;) {
        const bb_pulse_range gap = catalog->gaps[i].range;
        if (catalog->gaps[i].kind != BB_GAP_UNREAD || gap.end - gap.first < LEAST_UNREAD_DATA)
            continue;
        const size_t end = origin_of(all, gap.end);
        bb_repair *repair =
            all->repairs->items + bb_repairs_from(all->repairs, origin_of(all, gap.first));
        for (; repair < all->end && repair->range.first < end; repair++)
            repair->is_unproven = true;
    }
}

/* A checksum that the loader ignores, and that too few blocks have, is seen only when it holds. */
static size_t checked_bytes(const bb_tape_catalog *catalog) {
    size_t bytes = 0;
    for (size_t i = 0; i < catalog->file_count; i++)
        bytes += catalog->files[i].checked ? catalog->files[i].data.size : 0;
    return bytes;
}

static void note_best_load(search *all, bb_tape_catalog *catalog) {
    for (bb_repair *repair = all->first; repair < all->end; repair++)
        repair->is_unproven = false;
    leave_unread_data(all, catalog);
    all->has_loaded = true;
    bb_tape_catalog_free(&all->loaded);
    all->loaded = *catalog;
    *catalog = (bb_tape_catalog){0};
    for (choice *one = all->choices; one < all->choices + all->choice_count; one++) {
        one->winner = one->repair->chosen;
        one->is_fixed = one->repair->is_unproven ||
                        (all->is_vouched_for && one->repair->kind == BB_REPAIR_FAULT);
        one->repair->state = BB_REPAIR_MADE;
        one->repair->doubt = (bb_byte_doubt){0};
    }
}

static void note_another_load(search *all, const bb_tape_catalog *catalog) {
    bb_byte_doubt doubt = {0};
    const bool is_same = bb_has_same_files(&all->loaded, catalog, &doubt);
    size_t changed = 0;
    for (size_t i = 0; i < all->choice_count; i++)
        changed += all->choices[i].repair->chosen != all->choices[i].winner;
    for (choice *one = all->choices; one < all->choices + all->choice_count; one++) {
        if (one->repair->chosen == one->winner)
            continue;
        if (!is_same) {
            one->repair->state = BB_REPAIR_IN_DOUBT;
            one->repair->doubt = changed == 1 ? doubt : (bb_byte_doubt){0};
        }
        one->is_fixed = !is_same || (changed == 1 && one->repair->chosen + 1 == one->ways);
    }
}

/* Loads the part with the ways now chosen. Returns how many of the choices bear on the result. */
static size_t try_chosen_ways(search *all) {
    bb_tape trial = {.machine = all->tape->machine, .video = all->tape->video};
    bb_tape_catalog catalog = {0};
    size_t relevant = all->choice_count;
    all->trials_left--;
    bb_repairs_apply(all->repairs, all->tape, all->part, &trial);
    all->status = trial.failed ? bb_out_of_memory(all->error)
                               : bb_tape_contents(&trial, all->options, &catalog, all->error);
    if (all->status == BB_OK && !loads(&trial, &catalog))
        relevant = note_failure(all, &catalog);
    else if (all->status == BB_OK &&
             (!all->has_loaded || checked_bytes(&catalog) > checked_bytes(&all->loaded)))
        note_best_load(all, &catalog);
    else if (all->status == BB_OK && checked_bytes(&catalog) == checked_bytes(&all->loaded))
        note_another_load(all, &catalog);
    bb_tape_catalog_free(&catalog);
    bb_tape_free(&trial);
    return relevant;
}

/* Counts on like an odometer, in the first `relevant` choices. Returns false after the last. */
static bool choose_next_ways(search *all, size_t relevant) {
    bool has_next = false;
    for (size_t i = all->choice_count; i-- > 0;) {
        choice *one = &all->choices[i];
        if (one->is_fixed)
            one->repair->chosen = one->winner;
        else if (!has_next && i < relevant && one->repair->chosen + 1 < one->ways)
            has_next = ++one->repair->chosen > 0;
        else if (!has_next)
            one->repair->chosen = 0;
    }
    return has_next;
}

/* Returns whether all were tried. */
static bool try_likely_ways(search *all) {
    while (all->status == BB_OK && all->trials_left > 0)
        if (!choose_next_ways(all, try_chosen_ways(all)))
            return true;
    return false;
}

/* The cheapest way that costs more than `cost`, of a repair that is no choice. */
static bb_repair *next_long_shot(const search *all, double *cost, size_t *way) {
    bb_repair *best = NULL;
    for (bb_repair *repair = all->first; repair < all->end; repair++)
        for (size_t i = 1; i < repair->way_count && bb_repair_likely_ways(repair) == 1; i++)
            if (repair->ways[i].cost > *cost &&
                (!best || repair->ways[i].cost < best->ways[*way].cost)) {
                best = repair;
                *way = i;
            }
    *cost = best ? best->ways[*way].cost : *cost;
    return best;
}

static bool try_all_ways(search *all) {
    bool is_complete = try_likely_ways(all);
    double cost = BB_LIKELY_COST;
    for (int shot = 0; is_complete && !all->has_loaded && shot < MOST_LONG_SHOTS; shot++) {
        size_t way = 0;
        bb_repair *repair = next_long_shot(all, &cost, &way);
        if (!repair)
            break;
        repair->chosen = way;
        is_complete = try_likely_ways(all);
        repair->chosen = all->has_loaded ? way : 0;
    }
    return is_complete;
}

static void conclude(search *all, bool is_complete) {
    for (choice *one = all->choices; one < all->choices + all->choice_count; one++) {
        one->repair->chosen = one->winner;
        if (!all->has_loaded || one->repair->is_unproven || (!is_complete && !one->is_fixed))
            one->repair->state = BB_REPAIR_IN_DOUBT;
    }
    for (bb_repair *repair = all->first; repair < all->end; repair++) {
        if (repair->is_unproven && repair->kind == BB_REPAIR_FAULT)
            repair->state = BB_REPAIR_LEFT;
        repair->is_unproven |= !all->has_loaded;
    }
}

bb_status bb_settle_repairs(const bb_worn_part *part, bb_repairs *repairs, bb_settlement *result,
                            bb_error *error) {
    const size_t first = bb_repairs_from(repairs, part->range.first);
    const size_t count = bb_repairs_from(repairs, part->range.end) - first;
    *result = (bb_settlement){0};
    search all = {.tape = part->even,
                  .part = part->range,
                  .options = part->options,
                  .is_vouched_for = part->is_vouched_for,
                  .repairs = repairs,
                  .first = repairs->items + first,
                  .end = repairs->items + first + count,
                  .choices = calloc(count + 1, sizeof *all.choices),
                  .error = error};
    if (!all.choices)
        return bb_out_of_memory(error);
    for (bb_repair *repair = all.first; repair < all.end; repair++)
        if (bb_repair_likely_ways(repair) > 1)
            all.choices[all.choice_count++] =
                (choice){.repair = repair, .ways = bb_repair_likely_ways(repair)};
    all.trials_left =
        SPARE_TRIALS + 2 * (all.choice_count < SPARE_TRIALS ? all.choice_count : SPARE_TRIALS);
    conclude(&all, try_all_ways(&all));
    *result = (bb_settlement){all.has_loaded, all.bad_block};
    bb_tape_catalog_free(&all.loaded);
    free(all.choices);
    return all.status;
}
