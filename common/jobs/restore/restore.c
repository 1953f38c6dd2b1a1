#include "common/jobs/restore/restore.h"

#include <stdlib.h>

#include "common/jobs/restore/mend_part.h"
#include "common/jobs/restore/plan.h"
#include "common/jobs/restore/settle.h"
#include "common/tape/histogram.h"
#include "common/tape/parts.h"

typedef struct {
    const bb_tape *worn;
    bb_tape_catalog found; /* on the worn tape */
    bool was_read;         /* all of it, and rightly as far as can be told */
    bool is_vouched_for;   /* that, and by checksums, with nothing unread */
    bb_tape even;
    bb_repairs *repairs;
    bb_tape_contents_options load;
} workshop;

/* What is done to the tape. The second is for a loader whose threshold lies close to a length, and
 * the rest are for one that needs what looks like wear. */
typedef struct {
    bool evens, tidies, mends, spreads;
} treatment;
static const treatment TREATMENTS[] = {
    {.evens = true, .tidies = true, .mends = true},
    {.evens = true, .tidies = true, .mends = true, .spreads = true},
    {.evens = true, .mends = true},
    {.evens = true},
    {.mends = true},
    {0}};

static const double ALL_BUT_SCRAPS = 0.99;

static bool includes(treatment how, const bb_repair *repair) {
    return repair->kind == BB_REPAIR_DISPUTE ||
           (repair->kind == BB_REPAIR_FAULT ? how.mends : how.tidies);
}

static size_t count_made(const bb_repairs *repairs, bb_repair_kind kind) {
    size_t count = 0;
    for (size_t i = 0; i < repairs->count; i++)
        count += repairs->items[i].kind == kind && repairs->items[i].state == BB_REPAIR_MADE;
    return count;
}

static bool has_damaged_turbo_file(const workshop *shop, bb_pulse_range part) {
    for (size_t i = 0; i < shop->found.file_count; i++) {
        const bb_tape_file *file = &shop->found.files[i];
        if (file->format == BB_FORMAT_LOADER && file->condition == BB_TAPE_DAMAGED &&
            file->range.first >= part.first && file->range.first < part.end)
            return true;
    }
    return false;
}

static bool needs_settling(const workshop *shop, bb_pulse_range part) {
    const bb_repairs *repairs = shop->repairs;
    for (size_t i = bb_repairs_from(repairs, part.first); i < bb_repairs_from(repairs, part.end);
         i++) {
        const bb_repair *repair = &repairs->items[i];
        const bool is_in_data =
            repair->kind == BB_REPAIR_FAULT || repair->kind == BB_REPAIR_DISPUTE;
        const bool may_matter =
            !shop->was_read || (repair->kind == BB_REPAIR_FAULT && !shop->is_vouched_for);
        if (bb_repair_likely_ways(repair) > 1 || (is_in_data && may_matter))
            return true;
    }
    return has_damaged_turbo_file(shop, part);
}

/* Where checksums vouch for the worn tape, pulses that cannot be settled are right as they are. */
static bb_status settle(workshop *shop, bb_error *error) {
    bb_status status = BB_OK;
    for (bb_tape_part part = {0};
         status == BB_OK && bb_tape_next_part(shop->worn, &shop->found, &part);)
        if (needs_settling(shop, part.range))
            status = bb_mend_part(&(bb_worn_part){shop->worn, &shop->even, part.range, &shop->load,
                                                  shop->is_vouched_for},
                                  shop->repairs, error);
    for (size_t i = 0; shop->is_vouched_for && i < shop->repairs->count; i++) {
        bb_repair *repair = &shop->repairs->items[i];
        if (repair->kind == BB_REPAIR_FAULT && bb_repair_likely_ways(repair) > 1 &&
            repair->state != BB_REPAIR_MADE)
            *repair = (bb_repair){.range = repair->range, .state = BB_REPAIR_LEFT};
    }
    return status;
}

/* `repairs` is a copy of the workshop's, whose states this may change. */
static void mend(const workshop *shop, treatment how, bool guess, bb_repairs *repairs, bb_tape *out,
                 bb_restoration *result) {
    for (size_t i = 0; i < repairs->count; i++) {
        bb_repair *repair = &repairs->items[i];
        *repair = shop->repairs->items[i];
        if (!includes(how, repair) || (repair->state == BB_REPAIR_IN_DOUBT && !guess))
            repair->state = BB_REPAIR_LEFT;
    }
    bb_repairs_apply(repairs, how.evens ? &shop->even : shop->worn,
                     (bb_pulse_range){0, shop->worn->count}, out);
    result->faults_mended = count_made(repairs, BB_REPAIR_FAULT);
    result->leaders_mended = count_made(repairs, BB_REPAIR_LEADER);
    result->noises_silenced = count_made(repairs, BB_REPAIR_NOISE);
    result->turbo_left_alone = !how.evens;
    result->lengths_spread = how.spreads;
    out->failed |= how.spreads && !out->failed && !bb_spread_lengths(out);
}

/* Half waves are a C16's, whose loaders cannot be run; so only its KERNAL blocks are touched. */
static bool keeps_half_waves(const workshop *shop) {
    return shop->worn->half_waves && (shop->worn->machine == BB_TAPE_C16 || shop->found.c16_timing);
}

static bb_status note_luck(void *result, const bb_program *program, bb_error *error) {
    (void)error;
    ((bb_restoration *)result)->is_marginal |= program->is_marginal;
    return BB_OK;
}

static bb_status make_master(const workshop *shop, treatment how, bool guess,
                             bb_restoration *result, bb_error *error) {
    const bb_tape *worn = shop->worn;
    bb_tape mended = {.container = worn->container, .machine = worn->machine, .video = worn->video};
    bb_repairs copy = *shop->repairs;
    copy.items = calloc(copy.count + 1, sizeof *copy.items);
    *result = (bb_restoration){0};
    if (copy.items && !keeps_half_waves(shop))
        mend(shop, how, guess, &copy, &mended, result);
    bb_status status = !copy.items || mended.failed
                           ? bb_out_of_memory(error)
                           : bb_tape_clean(keeps_half_waves(shop) ? worn : &mended, &result->tape,
                                           &result->cleaning, error);
    free(copy.items);
    bb_tape_free(&mended);
    for (size_t i = 0; how.evens && i < shop->even.count; i++)
        result->cleaning.pulses_evened += shop->even.pulses[i] != worn->pulses[i];
    /* What is proven must be what is written: a few cycles can tip a pulse over a threshold. */
    for (size_t i = 0; !result->tape.half_waves && i < result->tape.count; i++)
        result->tape.pulses[i] = bb_as_in_a_tap(result->tape.pulses[i]);
    result->tape.cut_short = worn->cut_short;
    bb_tape_contents_options load = shop->load;
    load.visit = note_luck;
    load.visit_context = result;
    if (status == BB_OK)
        status = bb_tape_contents(&result->tape, &load, &result->catalog, error);
    if (status != BB_OK)
        bb_restoration_free(result);
    return status;
}

/* Where the worn tape could be read, only the mending of a fault may change its bytes, and not even
 * that if a checksum held. */
static bool keeps_the_bytes(const workshop *shop, const bb_restoration *result) {
    const bool may_differ = count_made(shop->repairs, BB_REPAIR_DISPUTE) > 0 ||
                            (result->faults_mended > 0 && !shop->found.judgement.checked);
    return !shop->was_read || may_differ || bb_has_same_files(&shop->found, &result->catalog, NULL);
}

static bb_status judge(const bb_restoration *result, bb_error *verdict) {
    const bb_tape_fault *fault = &result->catalog.judgement.played;
    *verdict = (bb_error){0};
    if (bb_tape_loads_check(&result->tape, &result->catalog, verdict) != BB_OK)
        return verdict->status;
    if (result->faults_mended > 0 && fault->cause == BB_CAUSE_NOT_STARTED)
        return bb_fail(verdict, BB_DAMAGED, "nothing shows that it loads: %s", fault->reason);
    if (result->is_marginal)
        return bb_fail(
            verdict, BB_DAMAGED,
            "it loads at some attempts only: its pulses lie at the limit of what its loader takes");
    return BB_OK;
}

static bool is_worth_trying(const workshop *shop, treatment how) {
    const bb_repairs *repairs = shop->repairs;
    const bool has_faults = count_made(repairs, BB_REPAIR_FAULT) > 0;
    if (how.spreads)
        return !keeps_half_waves(shop);
    if (!how.mends)
        return shop->was_read && has_faults;
    return how.tidies || !how.evens ||
           count_made(repairs, BB_REPAIR_LEADER) + count_made(repairs, BB_REPAIR_NOISE) > 0;
}

/* The fullest treatment that loads; failing that, the fullest that keeps the bytes. */
static bb_status choose_treatment(const workshop *shop, bool guess, bb_restoration *result,
                                  bb_error *error) {
    const bool has_doubts = result->places.doubts > 0 && !guess;
    bb_restoration best = {0};
    bool is_kept = false, loads = false;
    for (size_t i = 0; i < BB_COUNT(TREATMENTS) && !loads && !(is_kept && has_doubts); i++) {
        bb_restoration made;
        if (!is_worth_trying(shop, TREATMENTS[i]))
            continue;
        if (make_master(shop, TREATMENTS[i], guess, &made, error) != BB_OK) {
            bb_restoration_free(&best);
            return error->status;
        }
        const bool keeps = has_doubts || keeps_the_bytes(shop, &made);
        loads = judge(&made, &made.verdict) == BB_OK && keeps;
        if (is_kept && !loads) {
            bb_restoration_free(&made);
            continue;
        }
        bb_restoration_free(&best);
        best = made;
        is_kept = keeps;
    }
    best.places = result->places;
    *result = best;
    if (!is_kept)
        bb_error_set(&result->verdict, BB_DAMAGED,
                     "the result loads other bytes than the tape did");
    return BB_OK;
}

static void conclude(bb_restoration *result) {
    const bb_tape_fault *fault = &result->catalog.judgement.played;
    bb_tape_places *places = &result->places;
    if (result->verdict.status == BB_DAMAGED && fault->has_place)
        bb_places_add_failure(places, &result->tape, fault);
    if (places->doubts > 0 && result->verdict.status != BB_UNUSABLE &&
        (places->doubts == places->count || result->verdict.status == BB_OK))
        bb_error_set(
            &result->verdict, BB_DAMAGED,
            "%zu place%s in doubt, and no checksum decides; another dump of the tape would",
            places->doubts, places->doubts == 1 ? " is" : "s are");
}

static bb_status restore(bb_tape *worn, bb_repairs *repairs, const bb_restore_options *options,
                         bb_restoration *result, bb_error *error) {
    workshop shop = {.worn = worn, .repairs = repairs, .load = options->load};
    bb_error ignored;
    shop.load.run = true;
    if (bb_tape_contents(worn, &shop.load, &shop.found, error) != BB_OK)
        return error->status;
    shop.load.trace = NULL;
    shop.was_read = bb_tape_contents_check(worn, &shop.found, &ignored) == BB_OK;
    shop.is_vouched_for = shop.was_read && shop.found.judgement.checked &&
                          shop.found.judgement.played.cause != BB_CAUSE_DROPOUT &&
                          bb_tape_accounted(worn, &shop.found) >= ALL_BUT_SCRAPS;
    bb_status status = keeps_half_waves(&shop)
                           ? BB_OK
                           : bb_plan_restoration(worn, &shop.found, &shop.even, repairs, error);
    if (status == BB_OK)
        status = settle(&shop, error);
    bb_places_of_repairs(worn, repairs, &result->places);
    if (status == BB_OK)
        status = choose_treatment(&shop, options->guess, result, error);
    if (status == BB_OK)
        conclude(result);
    if (status == BB_OK && result->places.failed)
        status = bb_out_of_memory(error);
    if (status != BB_OK)
        bb_restoration_free(result);
    bb_tape_catalog_free(&shop.found);
    bb_tape_free(&shop.even);
    return status;
}

bb_status bb_restore_tape(bb_tape *tape, const bb_restore_options *options, bb_restoration *result,
                          bb_error *error) {
    *result = (bb_restoration){0};
    if (tape->stored)
        return bb_fail(error, BB_UNUSABLE, "a T64 has no pulses to clean");
    bb_repairs repairs = {0};
    const bb_status status = restore(tape, &repairs, options, result, error);
    bb_repairs_free(&repairs);
    return status;
}

bb_status bb_restore_dumps(bb_merge *merge, const bb_restore_options *options,
                           bb_restoration *result, bb_error *error) {
    bb_repairs repairs = {0};
    bb_tape draft;
    *result = (bb_restoration){0};
    bb_status status = bb_merge_run(merge, &draft, &repairs, error);
    if (status == BB_OK)
        status = restore(&draft, &repairs, options, result, error);
    bb_tape_free(&draft);
    bb_repairs_free(&repairs);
    return status;
}

void bb_restoration_free(bb_restoration *result) {
    bb_tape_free(&result->tape);
    bb_tape_catalog_free(&result->catalog);
    free(result->places.items);
    *result = (bb_restoration){0};
}
