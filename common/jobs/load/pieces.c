#include "common/jobs/load/pieces.h"

#include <stdlib.h>
#include <string.h>

#include "common/jobs/load/start.h"
#include "common/operator/kernal.h"

enum {
    USES_OF_A_BUFFER = 3,
    LARGEST_BUFFER = 4096,
    PAGE_SIZE = 256,
    SMALLEST_FILE = 64, /* where a loader keeps its books; elsewhere any size counts */
    PROGRAMS_START = 0x0400,
    REGISTERS_START = 0xD000,
    REGISTERS_END = 0xE000,
    PIECES_SEARCHED = 512 /* so that a tape of countless scraps takes no more than linear time */
};

static uint32_t end_of(const bb_piece *piece) {
    return piece->address + (uint32_t)piece->data.size;
}

static bool overlap(const bb_piece *one, const bb_piece *other) {
    return one->address < end_of(other) && other->address < end_of(one);
}

/* Whether the two touch, and agree in any bytes that they share. */
static bool fit_together(const bb_piece *one, const bb_piece *other) {
    const uint32_t first = one->address > other->address ? one->address : other->address;
    const uint32_t end = end_of(one) < end_of(other) ? end_of(one) : end_of(other);
    return first <= end && memcmp(one->data.data + (first - one->address),
                                  other->data.data + (first - other->address), end - first) == 0;
}

/* `older` takes in a piece that fits, which is left empty. */
static void absorb(bb_piece *older, bb_piece *newer) {
    if (newer->address < older->address) {
        const bb_piece upper = *older;
        older->data = newer->data;
        older->address = newer->address;
        newer->data = upper.data;
        newer->address = upper.address;
    }
    const size_t shared = end_of(older) - newer->address;
    if (shared < newer->data.size)
        bb_bytes_append(&older->data, newer->data.data + shared, newer->data.size - shared);
    bb_bytes_free(&newer->data);
    older->range.end = bb_later(older->range.end, newer->range.end);
    bb_block_report_add(&older->report, &newer->report);
}

/* Blocks that follow each other on the tape and in memory are one piece, whatever they run into. */
static void add_piece(bb_pieces *pieces, bb_piece piece, bb_span data) {
    bb_bytes_append(&piece.data, data.data, data.size);
    bb_piece *items = bb_grow(pieces->items, &pieces->capacity, pieces->count + 1, sizeof piece);
    pieces->items = items ? items : pieces->items;
    pieces->failed |= !items || piece.data.failed;
    if (pieces->failed)
        bb_bytes_free(&piece.data);
    else if (pieces->count && end_of(&items[pieces->count - 1]) == piece.address &&
             !piece.overwritten && !items[pieces->count - 1].overwritten)
        absorb(&items[pieces->count - 1], &piece);
    else
        items[pieces->count++] = piece;
}

/* A piece joins earlier ones that are still whole, and may close the hole between two of them. */
static void join_to_earlier(bb_pieces *pieces, size_t index) {
    const size_t oldest = index > PIECES_SEARCHED ? index - PIECES_SEARCHED : 0;
    bb_piece *growing = &pieces->items[index];
    for (size_t i = oldest; i < index; i++) {
        bb_piece *older = &pieces->items[i];
        older->overwritten |=
            older->data.size && overlap(older, growing) && !fit_together(older, growing);
    }
    for (size_t i = index; i-- > oldest && !growing->overwritten;) {
        bb_piece *older = &pieces->items[i];
        if (older->data.size && !older->overwritten && fit_together(older, growing)) {
            absorb(older, growing);
            growing = older;
        }
    }
}

static bool is_bookkeeping(const bb_piece *piece) {
    return piece->data.size < SMALLEST_FILE &&
           (piece->address < PROGRAMS_START ||
            (piece->address >= REGISTERS_START && piece->address < REGISTERS_END));
}

static void keep_files(bb_pieces *pieces) {
    size_t kept = 0;
    for (size_t i = 0; i < pieces->count; i++) {
        bb_piece *piece = &pieces->items[i];
        pieces->failed |= piece->data.failed;
        if (piece->data.size && !is_bookkeeping(piece))
            pieces->items[kept++] = *piece;
        else
            bb_bytes_free(&piece->data);
    }
    pieces->count = kept;
}

/* Of the deliveries of a buffer's size that begin at one address. */
typedef struct {
    uint32_t deliveries, unpacked;
} use_count;

static use_count *count_uses(const bb_delivery *deliveries, size_t count) {
    use_count *uses = calloc(BB_ADDRESSES, sizeof *uses);
    for (size_t i = 0; uses && i < count; i++) {
        if (deliveries[i].data.size > LARGEST_BUFFER)
            continue;
        uses[deliveries[i].address].deliveries++;
        uses[deliveries[i].address].unpacked += deliveries[i].unpacked.data.size > 0;
    }
    return uses;
}

/* A buffer that is unpacked while it is being filled again; see outflow.h. */
typedef struct {
    uint16_t filler, unpacker; /* sites; the second is 0 if there is no such buffer */
    bb_block_report report;
    bb_pulse_range range;
} stream;

static uint16_t who_stored_the_start(const bb_reading *reading) {
    enum { FIRST_TOKEN = BB_C64_BASIC_TEXT + 4 };
    const bb_trail_entry *start = bb_trail_start(reading->trail);
    return start ? start->stored_by : bb_trail_stored_by(reading->trail, FIRST_TOKEN);
}

/* If that is all that was unpacked, the loader reads and unpacks by turns, and each block has a
 * piece of its own. */
static size_t filled_between_blocks(const bb_reading *reading) {
    size_t size = 0;
    const bb_memory_piece *before = NULL;
    for (size_t i = 0; i < reading->block_count; i++) {
        const bb_memory_piece *piece = &reading->blocks[i].unpacked;
        if (piece->data.size == 0 || (before && before->address == piece->address))
            continue;
        size += piece->data.size;
        before = piece;
    }
    return size;
}

/* The first delivery to the address that is used most, or NULL if none is a buffer. A block that
 * the loader has to try again uses its address several times too. */
static const bb_delivery *find_buffer(const bb_reading *reading, const use_count *uses) {
    const bb_delivery *first = NULL;
    for (size_t i = 0, most = USES_OF_A_BUFFER - 1; i < reading->block_count; i++)
        if (uses[reading->blocks[i].address].deliveries > most) {
            first = &reading->blocks[i];
            most = uses[first->address].deliveries;
        }
    return first;
}

static stream find_stream(const bb_reading *reading, const use_count *uses) {
    const bb_delivery *buffer = reading->is_from_snapshot ? NULL : find_buffer(reading, uses);
    if (!buffer)
        return (stream){0};
    stream found = {.filler = buffer->site, .range = buffer->range};
    size_t size = 0;
    for (size_t i = 0; i < reading->block_count; i++) {
        const bb_delivery *block = &reading->blocks[i];
        if (block->site != found.filler)
            continue;
        if (block->data.size > LARGEST_BUFFER)
            return (stream){0};
        size += block->data.size;
        found.range.first = bb_earlier(found.range.first, block->range.first);
        found.range.end = block->range.end;
        bb_block_report_add(&found.report, &reading->reports[i]);
    }
    found.unpacker =
        bb_outflow_unpacker(&reading->trail->outflow, size, who_stored_the_start(reading));
    const use_count use = uses[buffer->address];
    const bool takes_turns = use.unpacked * 2 > use.deliveries &&
                             bb_outflow_filled(&reading->trail->outflow, found.unpacker) * 8 <=
                                 filled_between_blocks(reading) * 9;
    return takes_turns ? (stream){0} : found;
}

/* Such as a picture, which must not be joined to the program beside it. */
static bool is_unpacked_over(const bb_outflow *outflow, const bb_outflow_row *row) {
    for (const bb_outflow_row *later = row + 1; later < outflow->rows + outflow->count; later++)
        if (later->site == row->site && later->address < row->address + row->data.size &&
            row->address < later->address + later->data.size)
            return true;
    return false;
}

static void add_outflow(const bb_outflow *outflow, const stream *from, bb_pieces *pieces) {
    pieces->filler = from->filler;
    pieces->failed |= outflow->failed;
    size_t first = from->range.first;
    for (const bb_outflow_row *row = outflow->rows; row < outflow->rows + outflow->count; row++) {
        if (row->site != from->unpacker)
            continue;
        pieces->lacks_outflow |= row->is_last_kept;
        const size_t end = bb_later(bb_earlier(row->last_pulse, from->range.end), first + 1);
        add_piece(pieces,
                  (bb_piece){.address = row->address,
                             .range = {first, end},
                             .report = from->report,
                             .overwritten = is_unpacked_over(outflow, row)},
                  bb_bytes_span(&row->data));
        first = end;
    }
}

void bb_join_deliveries(const bb_reading *reading, bb_pieces *pieces) {
    const bb_block_report *reports = reading->reports;
    use_count *uses = count_uses(reading->blocks, reading->block_count);
    pieces->failed |= !uses;
    const stream ring = uses ? find_stream(reading, uses) : (stream){0};
    pieces->lacks_outflow = ring.filler && reading->trail->outflow.is_full;
    for (size_t i = 0; i < reading->block_count && !pieces->failed; i++) {
        const bb_delivery *block = &reading->blocks[i];
        if (ring.unpacker && block->site == ring.filler) {
            if (block->range.end == ring.range.end)
                add_outflow(&reading->trail->outflow, &ring, pieces);
            continue;
        }
        bb_piece piece = {.address = block->address, .range = block->range, .report = reports[i]};
        const use_count use = uses[block->address];
        const bool in_buffer =
            use.deliveries >= USES_OF_A_BUFFER && block->data.size <= LARGEST_BUFFER;
        if (in_buffer && block->unpacked.data.size && use.unpacked * 2 > use.deliveries) {
            piece.address = block->unpacked.address;
            add_piece(pieces, piece, bb_bytes_span(&block->unpacked.data));
        } else if (!in_buffer || block->data.size >= PAGE_SIZE) {
            add_piece(pieces, piece, bb_bytes_span(&block->data));
        }
    }
    free(uses);
    for (size_t i = 0; i < pieces->count; i++)
        join_to_earlier(pieces, i);
    keep_files(pieces);
}

void bb_pieces_free(bb_pieces *pieces) {
    for (size_t i = 0; i < pieces->count; i++)
        bb_bytes_free(&pieces->items[i].data);
    free(pieces->items);
    *pieces = (bb_pieces){0};
}
