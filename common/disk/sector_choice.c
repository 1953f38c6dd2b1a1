#include "common/disk/sector_choice.h"

#include <string.h>

void bb_sector_copy_from_track(bb_sector_copy *copy, const bb_track *track,
                               const bb_sector *sector) {
    const bb_sector_part *data = &sector->data_part;
    /* An illegal code may pass the checksum by chance. */
    copy->error = !sector->error && data->bad_gcr ? BB_DOS_DATA_CHECKSUM : sector->error;
    memcpy(copy->bytes, &sector->data[BB_DATA_START], BB_VOTED_BYTES);
    for (unsigned i = 0; i < BB_VOTED_BYTES; i++) {
        uint8_t byte;
        copy->is_legible[i] =
            data->found &&
            !(data->bad_gcr &&
              bb_gcr_read(track, data->at + (BB_DATA_START + i) * BB_GCR_BYTE_BITS, &byte, 1));
    }
}

void bb_sector_copy_from_block(bb_sector_copy *copy, const uint8_t *block, unsigned dos_error) {
    *copy = (bb_sector_copy){.error = (uint8_t)dos_error};
    memcpy(copy->bytes, block, BB_BLOCK_SIZE);
    for (unsigned i = 0; i < BB_BLOCK_SIZE; i++)
        copy->is_legible[i] = !dos_error || !bb_block_is_blank(block);
}

static bool is_like(const bb_sector_copy *a, const bb_sector_copy *b) {
    return a->error == b->error && memcmp(a->bytes, b->bytes, BB_BLOCK_SIZE) == 0;
}

static unsigned count_like(const bb_sector_copy *copies, unsigned count, unsigned which) {
    unsigned like = 0;
    for (unsigned i = 0; i < count; i++)
        like += is_like(&copies[i], &copies[which]);
    return like;
}

/* Tools that write no error bytes leave an unreadable block blank, so that loses a tie. */
static bool choose_sound(const bb_sector_copy *copies, unsigned count, bb_sector_choice *choice) {
    unsigned sound = 0, best = 0, most = 0, rival = 0;
    for (unsigned i = 0; i < count; i++) {
        if (copies[i].error)
            continue;
        const unsigned rank =
            2 * count_like(copies, count, i) + !bb_block_is_blank(copies[i].bytes);
        sound++;
        if (rank > best) {
            best = rank;
            choice->from = i;
        }
    }
    for (unsigned i = 0; i < count && sound; i++) {
        const unsigned like = copies[i].error ? 0 : count_like(copies, count, i);
        if (is_like(&copies[i], &copies[choice->from]))
            most = like;
        else if (like > rival)
            rival = like;
    }
    choice->kind = most == count  ? BB_CHOICE_UNANIMOUS
                   : rival == 0   ? BB_CHOICE_CHECKSUM
                   : most > rival ? BB_CHOICE_MAJORITY
                                  : BB_CHOICE_DISPUTED;
    return sound > 0;
}

/* Leaves the value that has the most votes, and returns whether it is the only one that has. */
static bool vote(const bb_sector_copy *copies, unsigned count, unsigned at, uint8_t *value) {
    unsigned most = 0;
    bool is_clear = false;
    for (unsigned i = 0; i < count; i++) {
        unsigned votes = 0;
        for (unsigned j = 0; j < count && copies[i].is_legible[at]; j++)
            votes += copies[j].is_legible[at] && copies[j].bytes[at] == copies[i].bytes[at];
        if (votes > most) {
            most = votes;
            *value = copies[i].bytes[at];
            is_clear = true;
        } else if (votes == most && votes > 0 && copies[i].bytes[at] != *value) {
            is_clear = false;
        }
    }
    return is_clear;
}

/* A copy that has lost a bit is wrong from there on, so it votes only where its neighbouring bytes
 * agree. */
static bool is_in_step(const bb_sector_copy *copy, const uint8_t bytes[BB_VOTED_BYTES],
                       unsigned at) {
    enum { REACH = 2 };
    return (at < REACH || copy->bytes[at - REACH] == bytes[at - REACH]) &&
           (at + REACH >= BB_VOTED_BYTES || copy->bytes[at + REACH] == bytes[at + REACH]);
}

/* If most copies have another byte than bytes[at], returns the XOR of the two; else 0. */
static uint8_t outvoting_difference(const bb_sector_copy *copies, unsigned count,
                                    const uint8_t bytes[BB_VOTED_BYTES], unsigned at) {
    uint8_t votes[UINT8_MAX + 1] = {0}, best = 0;
    for (const bb_sector_copy *copy = copies; copy < copies + count; copy++) {
        const uint8_t difference = copy->bytes[at] ^ bytes[at];
        if (copy->is_legible[at] && is_in_step(copy, bytes, at))
            votes[difference]++;
    }
    for (const bb_sector_copy *copy = copies; copy < copies + count; copy++)
        if (votes[copy->bytes[at] ^ bytes[at]] > votes[best])
            best = copy->bytes[at] ^ bytes[at];
    return best;
}

/* The checksum is an XOR, so it misses errors that cancel, and jitter makes those often. Where the
 * other copies outvote a sound one in such a way, it is put right. One difference alone is their
 * error. */
static void undo_cancelling_errors(const bb_sector_copy *copies, unsigned count,
                                   bb_sector_choice *choice) {
    uint8_t bytes[BB_VOTED_BYTES], differences[BB_VOTED_BYTES], sum = 0;
    unsigned counts[UINT8_MAX + 1] = {0};
    memcpy(bytes, choice->block, BB_BLOCK_SIZE);
    bytes[BB_BLOCK_SIZE] = bb_data_checksum(bytes);
    for (unsigned at = 0; at < BB_VOTED_BYTES; at++) {
        differences[at] = outvoting_difference(copies, count, bytes, at);
        counts[differences[at]]++;
        sum ^= differences[at];
    }
    for (unsigned at = 0; at < BB_BLOCK_SIZE; at++)
        if (differences[at] && (sum == 0 || counts[differences[at]] == 2)) {
            choice->block[at] ^= differences[at];
            choice->kind = BB_CHOICE_VOTE;
        }
}

static unsigned legible_bytes(const bb_sector_copy *copy) {
    unsigned count = 0;
    for (unsigned i = 0; i < BB_VOTED_BYTES; i++)
        count += copy->is_legible[i];
    return count;
}

static void choose_by_vote(const bb_sector_copy *copies, unsigned count, bb_sector_choice *choice) {
    bool same_error = true, lacks_only_data = false, is_clear = true;
    for (unsigned i = 0; i < count; i++) {
        same_error &= copies[i].error == copies[0].error;
        lacks_only_data |= copies[i].error == BB_DOS_DATA_CHECKSUM;
        if (legible_bytes(&copies[i]) > legible_bytes(&copies[choice->from]))
            choice->from = i;
    }
    uint8_t voted[BB_VOTED_BYTES];
    memcpy(voted, copies[choice->from].bytes, sizeof voted);
    for (unsigned at = 0; at < BB_VOTED_BYTES; at++)
        is_clear &= vote(copies, count, at, &voted[at]);
    memcpy(choice->block, voted, BB_BLOCK_SIZE);
    /* An error in the header that every copy has is no accident, whatever the data says. */
    if (count_like(copies, count, 0) == count || (same_error && !lacks_only_data))
        choice->kind = BB_CHOICE_KEPT;
    else
        choice->kind =
            is_clear && lacks_only_data && bb_data_checksum(voted) == voted[BB_BLOCK_SIZE]
                ? BB_CHOICE_VOTE
                : BB_CHOICE_BAD;
}

void bb_choose_sector(const bb_sector_copy *copies, unsigned count, bb_sector_choice *choice) {
    choice->from = 0;
    if (!choose_sound(copies, count, choice)) {
        choose_by_vote(copies, count, choice);
        return;
    }
    memcpy(choice->block, copies[choice->from].bytes, BB_BLOCK_SIZE);
    if (choice->kind != BB_CHOICE_UNANIMOUS)
        undo_cancelling_errors(copies, count, choice);
}
