#include "common/jobs/load/reading.h"

#include <stdlib.h>

#include "common/jobs/load/pieces.h"
#include "common/jobs/load/signs.h"

const bb_tape_file *bb_file_at(const bb_tape_catalog *catalog, bb_pulse_range range) {
    size_t low = 0, high = catalog->file_count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (catalog->files[middle].range.end <= range.first)
            low = middle + 1;
        else
            high = middle;
    }
    const bool overlaps = low < catalog->file_count && catalog->files[low].range.first < range.end;
    return overlaps ? &catalog->files[low] : NULL;
}

size_t bb_next_program(const bb_load_setting *setting, size_t pulse) {
    for (size_t i = 0; i < setting->catalog->file_count; i++) {
        const bb_tape_file *file = &setting->catalog->files[i];
        if (file->range.first > pulse && bb_tape_file_is_loadable(file))
            return file->range.first;
    }
    return setting->tape->count;
}

static uint64_t digest_of(const bb_delivery *block) {
    uint64_t sum = 0;
    for (size_t i = 0; i < block->data.size; i++) {
        const uint64_t mixed =
            ((block->address + i) << 8 | block->data.data[i]) * 0x9E3779B97F4A7C15U;
        sum += (mixed ^ mixed >> 29) * 0xBF58476D1CE4E5B9U;
    }
    return sum;
}

uint64_t bb_blocks_digest(const bb_delivery *blocks, size_t count) {
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += digest_of(&blocks[i]);
    return sum;
}

bb_digest bb_reading_loader_id(const bb_tape_catalog *catalog, const bb_reading *reading) {
    enum { MOST_SITES = 16, KERNAL_START = 0xE000 };
    struct {
        uint16_t site;
        size_t bytes;
    } sites[MOST_SITES] = {{0}}, *busiest = sites;
    for (size_t i = 0; i < reading->trail->delivery_count; i++) {
        const bb_delivery *block = &reading->trail->deliveries[i];
        const bb_tape_file *file = bb_file_at(catalog, block->range);
        size_t which = 0;
        while (which < MOST_SITES && sites[which].bytes && sites[which].site != block->site)
            which++;
        if (which == MOST_SITES ||
            (file && file->format == BB_FORMAT_KERNAL && block->site >= KERNAL_START))
            continue;
        sites[which].site = block->site;
        sites[which].bytes += block->stored.size;
        busiest = sites[which].bytes > busiest->bytes ? &sites[which] : busiest;
    }
    return bb_trail_loader_id(reading->trail, busiest->site);
}

void bb_reading_sum_up(bb_reading *reading) {
    reading->worst = (bb_block_report){0};
    for (size_t i = 0; i < reading->block_count; i++)
        bb_block_report_add(&reading->worst, &reading->reports[i]);
}

bool bb_host_misread(const bb_reading *reading, const bb_tape_file *file) {
    if (file->format != BB_FORMAT_TURBO_TAPE || file->condition != BB_TAPE_DAMAGED ||
        reading->load.outcome != BB_LOAD_STARTED)
        return false;
    bool was_read = false;
    for (size_t i = 0; i < reading->trail->delivery_count; i++) {
        const bb_delivery *delivery = &reading->trail->deliveries[i];
        if (delivery->range.end <= file->range.first || delivery->range.first >= file->range.end)
            continue;
        if (delivery->address == file->load_address && file->data.size)
            return false;
        was_read = true;
    }
    return was_read;
}

/* A buffer also takes in noise and spare copies, which make no difference to the program. */
static bool make_digests(bb_reading *reading) {
    reading->digest = reading->blocks_digest =
        bb_blocks_digest(reading->blocks, reading->block_count);
    bb_pieces pieces = {0};
    bb_join_deliveries(reading, &pieces);
    reading->filler = pieces.filler;
    if (pieces.filler)
        reading->digest = 0;
    for (size_t i = 0; pieces.filler && i < pieces.count; i++)
        if (!pieces.items[i].overwritten)
            reading->digest += digest_of(&(bb_delivery){
                .address = (uint16_t)pieces.items[i].address, .data = pieces.items[i].data});
    const bool failed = pieces.failed;
    bb_pieces_free(&pieces);
    return !failed;
}

static bb_status check_reading(const bb_load_setting *setting, bb_reading *reading,
                               bb_error *error) {
    const bb_trail *trail = reading->trail;
    reading->blocks = calloc(trail->delivery_count + 1, sizeof *reading->blocks);
    reading->reports = calloc(trail->delivery_count + 1, sizeof *reading->reports);
    if (trail->failed || !reading->blocks || !reading->reports)
        return bb_out_of_memory(error);
    for (size_t i = 0; i < trail->delivery_count; i++) {
        const bb_tape_file *file = bb_file_at(setting->catalog, trail->deliveries[i].range);
        if (file && !bb_host_misread(reading, file))
            continue;
        reading->blocks[reading->block_count++] = trail->deliveries[i];
    }
    if (!make_digests(reading))
        return bb_out_of_memory(error);
    const bb_blocks blocks = {setting->tape, bb_tape_as_found(setting), reading->blocks,
                              reading->block_count};
    if (!bb_check_blocks(&blocks, reading->reports, &reading->lengths))
        return bb_out_of_memory(error);
    bb_reading_sum_up(reading);
    return BB_OK;
}

bb_status bb_read_program(const bb_load_setting *setting, bb_session *session, size_t first_pulse,
                          bb_reading *reading, bb_error *error) {
    *reading = (bb_reading){.trail = bb_trail_new(setting->tape)};
    if (!reading->trail)
        return bb_out_of_memory(error);
    bb_operate(setting, session, first_pulse, reading->trail, &reading->load);
    const bb_status status = check_reading(setting, reading, error);
    if (status != BB_OK)
        bb_reading_free(reading);
    return status;
}

void bb_reading_free(bb_reading *reading) {
    bb_trail_free(reading->trail);
    free(reading->blocks);
    free(reading->reports);
    *reading = (bb_reading){0};
}
