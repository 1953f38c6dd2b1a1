#include "common/jobs/load/findings.h"

#include <string.h>

#include "common/jobs/load/blame.h"
#include "common/jobs/load/leader.h"
#include "common/jobs/load/unscramble.h"

static bb_pulse_range with_framing(const bb_tape *tape, bb_pulse_range range) {
    const bb_pulse_range block = range;
    while (range.first > 0 && block.first - range.first < BB_FRAMING_PULSES &&
           tape->pulses[range.first - 1] < BB_TAPE_SILENCE_CYCLES)
        range.first--;
    while (range.end < tape->count && range.end - block.end < BB_FRAMING_PULSES &&
           tape->pulses[range.end] < BB_TAPE_SILENCE_CYCLES)
        range.end++;
    return range;
}

/* Deliveries are in the order of their ends, so a long one can reach back over short ones. */
static void add_blocks(const bb_tape *tape, const bb_reading *reading, bb_tape_catalog *found) {
    for (size_t i = reading->block_count; i > 0;) {
        bb_tape_block block = {.range = reading->blocks[i - 1].range,
                               .format = BB_FORMAT_LOADER,
                               .kind = BB_BLOCK_DATA};
        for (; i > 0 && reading->blocks[i - 1].range.end + BB_FRAMING_PULSES > block.range.first;
             i--) {
            block.range.first = bb_earlier(block.range.first, reading->blocks[i - 1].range.first);
            block.size += reading->blocks[i - 1].data.size;
            block.damaged |= bb_block_is_flawed(&reading->reports[i - 1]) ||
                             reading->reports[i - 1].is_made_good;
        }
        block.range = with_framing(tape, block.range);
        bb_tape_catalog_add_block(found, block);
    }
}

static bool holds(uint32_t address, size_t size, uint16_t wanted) {
    return wanted >= address && wanted - address < size;
}

/* The last piece that covers the start; failing that, the start is in what the last one became. */
static size_t starting_piece(const bb_pieces *pieces, uint16_t start) {
    for (size_t i = pieces->count; i-- > 0;)
        if (holds(pieces->items[i].address, pieces->items[i].data.size, start))
            return i;
    return pieces->count - 1;
}

void bb_add_findings(const bb_tape *tape, const bb_reading *reading, const bb_tape_file *boot,
                     bb_tape_catalog *found) {
    add_blocks(tape, reading, found);
    bb_pieces pieces = {0};
    bb_join_deliveries(reading, &pieces);
    found->failed |= pieces.failed;
    const size_t starting = starting_piece(&pieces, reading->load.start);
    for (size_t i = 0; i < pieces.count; i++) {
        bb_piece *piece = &pieces.items[i];
        bb_tape_file file = {.type = BB_TAPE_PRG,
                             .format = BB_FORMAT_LOADER,
                             .load_address = (uint16_t)piece->address,
                             .is_level = reading->is_level,
                             .checked = piece->report.checksum == BB_CHECKSUM_HOLDS,
                             .data = piece->data,
                             .range = piece->range};
        piece->data = (bb_bytes){0};
        bb_tape_file_set_name(&file, (bb_span){boot->name, boot->name_size});
        if (i == starting && reading->load.outcome == BB_LOAD_STARTED && reading->load.has_start) {
            file.has_start_address = true;
            file.start_address = reading->load.start;
        }
        found->failed |= !reading->is_from_snapshot && !bb_unscramble(reading->trail, &file);
        bb_blame_piece(tape, reading, piece, &file);
        if (pieces.lacks_outflow)
            bb_tape_file_flag(
                &file, BB_TAPE_DAMAGED, piece->range.end,
                "it may be incomplete, as its loader unpacks more than can be followed");
        bb_tape_catalog_add_file(found, &file);
    }
    bb_pieces_free(&pieces);
}

static bool brought_whole_file(const bb_delivery *delivery, const bb_tape_file *file) {
    return file->type == BB_TAPE_PRG && delivery->data.size == file->data.size &&
           memcmp(delivery->data.data, file->data.data, file->data.size) == 0;
}

static bool has_sound_copy(const bb_tape_catalog *host, const bb_tape_file *file) {
    for (size_t i = 0; i < host->block_count; i++) {
        const bb_tape_block *block = &host->blocks[i];
        if (!block->damaged && block->range.first >= file->range.first &&
            block->range.end <= file->range.end)
            return true;
    }
    return false;
}

void bb_correct_host_files(const bb_reading *reading, bb_tape_catalog *host) {
    const bb_load *load = &reading->load;
    bb_tape_file *file = NULL;
    for (size_t i = 0; load->outcome == BB_LOAD_STARTED && i < reading->trail->delivery_count;
         i++) {
        const bb_delivery *delivery = &reading->trail->deliveries[i];
        const bb_tape_file *found = bb_file_at(host, delivery->range);
        file = found ? &host->files[found - host->files] : NULL;
        if (!file || !brought_whole_file(delivery, file))
            continue;
        /* A plain LOAD moves another computer's BASIC program; its own address is the true one. */
        if (!file->relocatable || reading->block_count)
            file->load_address = delivery->address;
        /* A boot file is of use only as it is on the tape. */
        if (file->range.first != load->range.first)
            host->failed |= !bb_unscramble(reading->trail, file);
        if (file->headerless && has_sound_copy(host, file)) {
            file->condition = BB_TAPE_SOUND;
            file->problem[0] = '\0';
        }
    }
    if (file && load->has_start) {
        file->has_start_address = true;
        file->start_address = load->start;
    }
    for (size_t i = host->file_count; i-- > 0;)
        if (bb_host_misread(reading, &host->files[i]))
            bb_tape_catalog_remove_file(host, i);
}
