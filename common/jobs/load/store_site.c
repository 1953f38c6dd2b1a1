#include "common/jobs/load/store_site.h"

enum {
    MOST_PULSES_OF_A_HOLE = 1024,
    LONGEST_BURST = 1024, /* bytes at the start of a row that is still taken to be data */
    LEAST_SHIFTED_ROW = 16,
    CHANGED_ONE_IN = 16 /* bytes: with more, they are being built up in memory */
};

void bb_store_site_free(bb_store_site *site) {
    bb_bytes_free(&site->values);
    bb_bytes_free(&site->gaps);
    bb_bytes_free(&site->final_values);
    bb_bytes_free(&site->hole);
}

static void reverse(bb_bytes *bytes) {
    for (size_t low = 0, high = bytes->size; low + 1 < high; low++, high--) {
        const uint8_t kept = bytes->data[low];
        bytes->data[low] = bytes->data[high - 1];
        bytes->data[high - 1] = kept;
    }
}

static uint16_t lowest_address(const bb_store_site *site) {
    return (uint16_t)(site->step > 0 ? site->address + 1U - site->length : site->address);
}

/* A loader that unpacks as it reads leaves holes between its rows, which other stores fill. They
 * are noted as the next row begins: by its end, the program may have run and changed them. */
void bb_row_note_hole(const bb_trail *trail, bb_store_site *site, const bb_log_entry *store) {
    site->hole.size = 0;
    const bb_delivery *before = site->delivery ? &trail->deliveries[site->delivery - 1] : NULL;
    if (!before || store->pulse > before->range.end + MOST_PULSES_OF_A_HOLE)
        return;
    const int step = store->address > before->address ? 1 : -1;
    for (int address = before->address + (step > 0 ? (int)before->data.size : -1);
         (store->address - address) * step > 0 &&
         trail->last_store[address].pulse >= before->range.end;
         address += step)
        bb_bytes_push(&site->hole, trail->last_store[address].value);
}

/* If the hole between two rows was filled, its bytes become part of the newer. */
static void fill_hole(bb_bytes *hole, const bb_delivery *before, bb_delivery *row) {
    const bool rises = row->address > before->address;
    const bb_delivery *low = rises ? before : row, *high = rises ? row : before;
    const size_t first = low->address + low->data.size;
    if (first >= high->address || high->address - first > hole->size)
        return;
    hole->size = high->address - first;
    if (rises) {
        bb_bytes_append(hole, row->data.data, row->data.size);
        const bb_bytes whole = *hole;
        *hole = row->data;
        row->data = whole;
        row->address = (uint16_t)first;
    } else {
        reverse(hole);
        bb_bytes_append(&row->data, hole->data, hole->size);
    }
}

/* What is in memory now is the site's own work, unless another has stored there since. In the low
 * pages, a loader changes its variables with stores that are not logged. */
void bb_row_look_up_byte(const bb_trail *trail, bb_store_site *site) {
    enum { VARIABLES_END = 0x0400, REGISTERS = 0xD };
    const uint16_t address = site->address;
    if (site->is_completing && trail->session && address >= VARIABLES_END &&
        bb_session_model(trail->session) == BB_MODEL_C64 &&
        trail->last_store[address].site_number == trail->site_number[site->site] &&
        (address >> BB_BLOCK_SHIFT != REGISTERS ||
         bb_computer_is_ram(&trail->session->computer, address)))
        site->last_final_value = bb_session_ram(trail->session)[address];
}

void bb_row_complete_byte(const bb_trail *trail, bb_store_site *site) {
    if (site->final_values.size == site->values.size)
        return;
    bb_row_look_up_byte(trail, site);
    bb_bytes_push(&site->final_values, site->last_final_value);
    if (!site->proven || site->length < LEAST_SHIFTED_ROW)
        return;
    site->completed++;
    site->changed += site->last_final_value != site->values.data[site->values.size - 1];
}

static bool shifts_into_memory(const bb_store_site *site) {
    return site->changed > 2 && site->changed * CHANGED_ONE_IN > site->completed;
}

/* The first byte was read before its store, in as many pulses as the others took. */
static bb_delivery take_row(bb_store_site *site) {
    const uint32_t span = site->pulse - site->first_pulse;
    const uint32_t lead = site->length > 1 ? span / (site->length - 1) : BB_FEWEST_PULSES_OF_A_BYTE;
    const bool shifts = shifts_into_memory(site) && lead > 0;
    const size_t first_store = site->first_pulse + (shifts ? lead - 1 : 0);
    bb_bytes *values = shifts ? &site->final_values : &site->values;
    bb_delivery row = {.address = lowest_address(site),
                       .site = site->site,
                       .range = {first_store > lead ? first_store - lead : 0, first_store + span},
                       .stored = *values,
                       .gaps = site->gaps,
                       .first_store = first_store};
    *values = site->gaps = (bb_bytes){0};
    bb_bytes_append(&row.data, row.stored.data, row.stored.size);
    if (site->step < 0)
        reverse(&row.data);
    return row;
}

static void deliver(bb_trail *trail, bb_store_site *site) {
    bb_delivery *deliveries = bb_grow(trail->deliveries, &trail->delivery_capacity,
                                      trail->delivery_count + 1, sizeof *deliveries);
    trail->failed |= !deliveries;
    if (!deliveries)
        return;
    trail->deliveries = deliveries;
    bb_delivery *row = &deliveries[trail->delivery_count++];
    *row = take_row(site);
    row->range.end = bb_earlier(row->range.end, trail->tape->count);
    if (site->delivery)
        fill_hole(&site->hole, &deliveries[site->delivery - 1], row);
    site->delivery = trail->delivery_count;
    trail->failed |=
        row->data.failed || row->stored.failed || row->gaps.failed || site->hole.failed;
    if (site->proven && site->pulse == trail->data_end)
        bb_journal_find_unpacked(&trail->journal, lowest_address(site), site->length,
                                 &row->unpacked);
}

static bool row_is_paced(const bb_store_site *site) {
    if (site->values.size != site->length)
        return false;
    if (site->length == 1)
        return site->proven && site->began_after_pulses;
    /* A loader that unpacks as it goes stores in bursts, but not for long. */
    return site->proven ? site->paced * 32 >= site->length : site->paced * 2 >= site->length;
}

void bb_row_close(bb_trail *trail, bb_store_site *site) {
    if (site->length && row_is_paced(site))
        deliver(trail, site);
    site->values.size = site->gaps.size = site->final_values.size = 0;
    site->length = site->paced = 0;
    site->step = 0;
}

void bb_row_add(bb_store_site *site, const bb_log_entry *store, uint32_t gap) {
    if (site->values.size == site->length++ && (site->paced || site->length <= LONGEST_BURST)) {
        bb_bytes_push(&site->values, store->value);
        bb_bytes_push(&site->gaps, (uint8_t)gap);
    }
    site->last_final_value = store->value;
    site->is_completing = true;
    site->address = store->address;
    site->pulse = store->pulse;
}
