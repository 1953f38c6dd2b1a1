#include "common/jobs/load/outflow.h"

#include <stdlib.h>

enum {
    LOADER_REACH = 1024, /* bytes from the loader's store to its unpacker's */
    FIRST_PROGRAM_ADDRESS = 0x0200,
    /* Each instruction has limits of its own, so that a scroller cannot crowd out the unpacker. */
    ROWS_OF_A_SHARE = 2048,
    BYTES_OF_A_SHARE = 2 * BB_ADDRESSES,
    SHARES = 16,
    MOST_CANDIDATES = 64
};

static bool continues(const bb_outflow_row *row, const bb_log_entry *store) {
    return row->address + row->data.size == store->address;
}

static bb_outflow_row *add_row(bb_outflow *outflow, bb_outflow_share *share, uint16_t site) {
    bb_outflow_row *rows =
        bb_grow(outflow->rows, &outflow->capacity, outflow->count + 1, sizeof *rows);
    outflow->failed |= !rows;
    if (!rows)
        return NULL;
    outflow->rows = rows;
    rows[outflow->count] = (bb_outflow_row){.site = site};
    share->open_row = ++outflow->count;
    share->rows++;
    return &rows[outflow->count - 1];
}

/* A row that was left after one byte is a variable's, and its place is used again. */
static bb_outflow_row *begin_row(bb_outflow *outflow, bb_outflow_share *share, bb_outflow_row *row,
                                 const bb_log_entry *store) {
    if ((!row || row->data.size > 1) && !(row = add_row(outflow, share, store->site)))
        return NULL;
    row->address = store->address;
    outflow->bytes -= row->data.size;
    share->bytes -= row->data.size;
    row->data.size = 0;
    return row;
}

void bb_outflow_add(bb_outflow *outflow, bb_outflow_share *share, uint16_t loader,
                    const bb_log_entry *store) {
    if (abs(store->site - loader) > LOADER_REACH || store->address < FIRST_PROGRAM_ADDRESS)
        return;
    bb_outflow_row *row = share->open_row ? &outflow->rows[share->open_row - 1] : NULL;
    outflow->is_full |= outflow->count == (size_t)SHARES * ROWS_OF_A_SHARE ||
                        outflow->bytes == (size_t)SHARES * BYTES_OF_A_SHARE;
    if (row && (share->rows > ROWS_OF_A_SHARE || share->bytes == BYTES_OF_A_SHARE))
        row->is_last_kept = true;
    if (outflow->is_full || (row && row->is_last_kept))
        return;
    if ((!row || !continues(row, store)) && !(row = begin_row(outflow, share, row, store)))
        return;
    bb_bytes_push(&row->data, store->value);
    row->last_pulse = store->pulse;
    outflow->bytes++;
    share->bytes++;
    outflow->failed |= row->data.failed;
}

void bb_outflow_free(bb_outflow *outflow) {
    for (size_t i = 0; i < outflow->count; i++)
        bb_bytes_free(&outflow->rows[i].data);
    free(outflow->rows);
    *outflow = (bb_outflow){0};
}

bool bb_outflow_has(const bb_outflow *outflow, uint16_t site, uint16_t address) {
    for (size_t i = 0; i < outflow->count; i++) {
        const bb_outflow_row *row = &outflow->rows[i];
        if (row->site == site && (size_t)(address - row->address) < row->data.size)
            return true;
    }
    return false;
}

size_t bb_outflow_filled(const bb_outflow *outflow, uint16_t site) {
    enum { MOST_WRITTEN_TWICE = 2048 };
    uint8_t written[BB_ADDRESSES / 8] = {0};
    size_t once = 0, again = 0;
    for (const bb_outflow_row *row = outflow->rows; row < outflow->rows + outflow->count; row++)
        for (size_t at = row->address; row->site == site && at < row->address + row->data.size;
             at++) {
            ++*(written[at / 8] >> at % 8 & 1 ? &again : &once);
            written[at / 8] |= (uint8_t)(1 << at % 8);
        }
    return again <= MOST_WRITTEN_TWICE + once / 4 ? once : 0;
}

uint16_t bb_outflow_unpacker(const bb_outflow *outflow, size_t packed_size, uint16_t starter) {
    if (starter && bb_outflow_filled(outflow, starter))
        return starter;
    uint16_t tried[MOST_CANDIDATES], best = 0;
    size_t count = 0, most = packed_size / 2;
    for (size_t i = 0; i < outflow->count && count < MOST_CANDIDATES; i++) {
        size_t known = 0;
        while (known < count && tried[known] != outflow->rows[i].site)
            known++;
        if (known < count)
            continue;
        const uint16_t site = tried[count++] = outflow->rows[i].site;
        const size_t filled = bb_outflow_filled(outflow, site);
        best = filled > most ? site : best;
        most = filled > most ? filled : most;
    }
    return best;
}
