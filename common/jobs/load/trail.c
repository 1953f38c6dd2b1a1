#include "common/jobs/load/trail.h"

#include <stdlib.h>

#include "common/jobs/load/loader_id.h"
#include "common/jobs/load/store_site.h"

enum {
    SAME_LAG_CYCLES = 12,
    PROOF_BY_COUNT = 12, /* bytes in a row that took the same number of pulses */
    PROOF_BY_LAG = 64,   /* bytes, for codes in which that number varies */
    LOADER_LOOP_BYTES = 128,
    MOST_REWRITES = 8 * BB_ADDRESSES,
    MOST_SITES = UINT16_MAX,
    MOST_ENTRIES_WITHOUT_DATA = 4096
};

bb_trail *bb_trail_new(const bb_tape *tape) {
    bb_trail *trail = calloc(1, sizeof *trail);
    if (trail)
        trail->tape = tape;
    return trail;
}

void bb_delivery_free(bb_delivery *delivery) {
    bb_bytes_free(&delivery->data);
    bb_bytes_free(&delivery->stored);
    bb_bytes_free(&delivery->gaps);
    bb_bytes_free(&delivery->unpacked.data);
}

void bb_trail_free(bb_trail *trail) {
    if (!trail)
        return;
    for (size_t i = 0; i < trail->site_count; i++)
        bb_store_site_free(&trail->sites[i]);
    for (size_t i = 0; i < trail->delivery_count; i++)
        bb_delivery_free(&trail->deliveries[i]);
    free(trail->sites);
    free(trail->deliveries);
    free(trail->entries);
    free(trail->rewrites);
    bb_outflow_free(&trail->outflow);
    free(trail);
}

static bb_store_site *site_of(bb_trail *trail, uint16_t site) {
    if (trail->site_number[site])
        return &trail->sites[trail->site_number[site] - 1];
    bb_store_site *sites =
        trail->site_count == MOST_SITES
            ? NULL
            : bb_grow(trail->sites, &trail->site_capacity, trail->site_count + 1, sizeof *sites);
    trail->failed |= !sites;
    if (!sites)
        return NULL;
    trail->sites = sites;
    sites[trail->site_count] = (bb_store_site){.site = site};
    trail->site_number[site] = (uint16_t)++trail->site_count;
    return &sites[trail->site_count - 1];
}

void bb_trail_trust_site(bb_trail *trail, uint16_t site) {
    bb_store_site *found = site_of(trail, site);
    if (found)
        found->proven = true;
}

bb_digest bb_trail_loader_id(const bb_trail *trail, uint16_t site) {
    const uint16_t number = trail->site_number[site];
    return number ? trail->sites[number - 1].loader_id : (bb_digest){""};
}

/* In a leader all pulses are alike, so any loop with a steady pace seems to be in step with them.
 */
static bool pulses_vary(const bb_trail *trail, uint32_t first, uint32_t end) {
    const uint32_t *pulses = trail->tape->pulses;
    for (uint32_t at = first + 1; at < end && at < trail->tape->count; at++)
        if (pulses[at] * 4ULL > pulses[first] * 5ULL || pulses[first] * 4ULL > pulses[at] * 5ULL)
            return true;
    return false;
}

static void weigh_evidence(const bb_trail *trail, bb_store_site *site, const bb_log_entry *store) {
    const uint32_t gap = store->pulse - site->pulse;
    const bool is_paced = gap >= BB_FEWEST_PULSES_OF_A_BYTE;
    if (is_paced && !pulses_vary(trail, site->pulse, store->pulse))
        return;
    site->samples++;
    site->same_gap = is_paced && gap == site->gap ? site->same_gap + 1 : 0;
    if (is_paced && (abs(store->lag - site->lags[0]) <= SAME_LAG_CYCLES ||
                     abs(store->lag - site->lags[1]) <= SAME_LAG_CYCLES))
        site->same_lag++;
    site->lags[1] = site->lags[0];
    site->lags[0] = store->lag;
    site->proven = site->same_gap >= PROOF_BY_COUNT;
    if (site->samples == PROOF_BY_LAG) {
        site->proven |= site->same_lag * 2 >= site->samples;
        site->samples = site->same_lag = 0;
    }
    if (site->proven)
        site->loader_id = bb_loader_id(bb_session_ram(trail->session), site->site);
}

static void note_data(bb_trail *trail, const bb_log_entry *store) {
    trail->data_end = store->pulse;
    trail->data_site = store->site;
    trail->page_loaded_at[store->address >> 8] = store->pulse;
    trail->journal.count = 0;
    if (trail->rom_read_since_data.address &&
        abs(trail->rom_read_since_data.site - store->site) < LOADER_LOOP_BYTES)
        trail->bytes_after_rom_reads++;
    trail->rom_read_since_data.address = 0;
}

static void note_rewrite(bb_trail *trail, const bb_log_entry *store) {
    if (trail->rewrite_count >= MOST_REWRITES)
        return;
    bb_rewrite *rewrites = bb_grow(trail->rewrites, &trail->rewrite_capacity,
                                   trail->rewrite_count + 1, sizeof *rewrites);
    trail->failed |= !rewrites;
    if (!rewrites)
        return;
    trail->rewrites = rewrites;
    rewrites[trail->rewrite_count++] = (bb_rewrite){store->pulse, (uint32_t)trail->entry_count,
                                                    store->site, store->address, store->value};
}

/* Screens are drawn over again and again, so only two passes over each byte count. */
static void note_last_store(bb_trail *trail, const bb_store_site *site, const bb_log_entry *store) {
    bb_last_store *last = &trail->last_store[store->address];
    const bool is_first_pass = !site->proven && bb_trail_holds_tape_data(trail, store->address);
    if (is_first_pass || (!site->proven && last->over_tape_data))
        note_rewrite(trail, store);
    *last =
        (bb_last_store){store->pulse, trail->site_number[store->site], store->value, is_first_pass};
}

static void follow_store(bb_trail *trail, const bb_log_entry *store) {
    bb_store_site *site = site_of(trail, store->site);
    if (!site)
        return;

    bb_row_complete_byte(trail, site);
    const int step = store->address - site->address;
    const uint32_t gap = store->pulse - site->pulse;
    const bool continues = site->length && gap <= BB_MOST_PULSES_OF_A_BYTE &&
                           (site->step ? step == site->step : step == 1 || step == -1);
    if (continues) {
        if (!site->proven)
            weigh_evidence(trail, site, store);
        site->step = step;
        site->gap = gap;
        site->paced += gap >= BB_FEWEST_PULSES_OF_A_BYTE;
    } else {
        bb_row_close(trail, site);
        bb_row_note_hole(trail, site, store);
        site->first_pulse = store->pulse;
        site->began_after_pulses =
            gap >= BB_FEWEST_PULSES_OF_A_BYTE && store->lag < BB_TAPE_SILENCE_CYCLES;
    }
    if (site->proven && continues && gap >= BB_FEWEST_PULSES_OF_A_BYTE)
        note_data(trail, store);
    else if (!site->proven)
        bb_journal_add(&trail->journal, store->address, store->value);
    if (!site->proven && trail->data_end)
        bb_outflow_add(&trail->outflow, &site->outflow, trail->data_site, store);
    bb_row_add(site, store, continues ? gap : 0);
    note_last_store(trail, site, store);
}

bool bb_trail_holds_tape_data(const bb_trail *trail, uint16_t address) {
    const uint16_t number = trail->last_store[address].site_number;
    return number && trail->sites[number - 1].proven;
}

uint16_t bb_trail_stored_by(const bb_trail *trail, uint16_t address) {
    const uint16_t number = trail->last_store[address].site_number;
    return number ? trail->sites[number - 1].site : 0;
}

/* A program that is left running can go on entering new code for ever, so only the first entries
 * after each piece of data are kept. */
static void follow_entry(bb_trail *trail, const bb_log_entry *jump) {
    const size_t count = trail->entry_count;
    if (count >= MOST_ENTRIES_WITHOUT_DATA &&
        trail->entries[count - MOST_ENTRIES_WITHOUT_DATA].pulse >= trail->data_end)
        return;
    bb_trail_entry *entries =
        bb_grow(trail->entries, &trail->entry_capacity, count + 1, sizeof *entries);
    trail->failed |= !entries;
    if (!entries)
        return;
    trail->entries = entries;
    entries[trail->entry_count++] =
        (bb_trail_entry){.address = jump->address,
                         .stored_by = bb_trail_stored_by(trail, jump->address),
                         .kind = jump->value,
                         .pulse = jump->pulse,
                         .into_tape_data = bb_trail_holds_tape_data(trail, jump->address)};
}

static void follow_rom_read(bb_trail *trail, const bb_log_entry *read) {
    trail->rom_read_since_data = *read;
    if (!trail->first_rom_read.address)
        trail->first_rom_read = *read;
}

/* The last byte of a row has no next one to wait for, and the program may soon change it. */
static void watch_last_byte(bb_trail *trail) {
    if (trail->data_end == 0)
        return;
    bb_store_site *site = &trail->sites[trail->site_number[trail->data_site] - 1];
    bb_row_look_up_byte(trail, site);
    site->is_completing &= bb_session_tape_position(trail->session) <= site->pulse + site->gap;
}

void bb_trail_follow(bb_trail *trail, bb_session *session) {
    bb_watch *watch = bb_session_log(session, true);
    trail->session = session;
    for (uint32_t i = 0; i < watch->log_count; i++) {
        const bb_log_entry *entry = &watch->log[i];
        if (entry->kind == BB_LOG_STORE)
            follow_store(trail, entry);
        else if (entry->kind == BB_LOG_ENTRY)
            follow_entry(trail, entry);
        else
            follow_rom_read(trail, entry);
    }
    watch->log_count = 0;
    watch_last_byte(trail);
    trail->session = NULL;
}

static int tape_order(const void *left, const void *right) {
    const bb_delivery *one = left, *other = right;
    if (one->range.end != other->range.end)
        return one->range.end < other->range.end ? -1 : 1;
    return one->site != other->site ? one->site - other->site : one->address - other->address;
}

void bb_trail_finish(bb_trail *trail) {
    for (size_t i = 0; i < trail->site_count; i++) {
        bb_row_complete_byte(trail, &trail->sites[i]);
        bb_row_close(trail, &trail->sites[i]);
    }
    size_t kept = 0;
    for (size_t i = 0; i < trail->delivery_count; i++) {
        bb_delivery *delivery = &trail->deliveries[i];
        if (trail->sites[trail->site_number[delivery->site] - 1].proven)
            trail->deliveries[kept++] = *delivery;
        else
            bb_delivery_free(delivery);
    }
    trail->delivery_count = kept;
    if (kept)
        qsort(trail->deliveries, kept, sizeof *trail->deliveries, tape_order);
}
