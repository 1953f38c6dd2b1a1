/* Scanning a tape, and telling what lies between its blocks. */
#include <stdlib.h>

#include "common/tape/kernal.h"
#include "common/tape/turbo_tape.h"

enum {
    WINDOW_PULSES = 256,
    SAMPLE_PULSES = 48,   /* of a window, that are sorted into lengths */
    LEAST_DATA = 128,     /* pulses; fewer are the odds and ends that savers leave */
    LEAST_NOISE = 8,      /* pulses; fewer are clicks in the silence */
    SHORTEST_CYCLES = 96, /* that a datasette passes */
    MOST_LENGTHS = 4,     /* that a format uses */
    GLITCH_SHARE = 12,    /* a leader may break its pattern once in so many pulses */
    LONGEST_PATTERN = 32, /* pulses, that a leader repeats */
    BYTE_PULSES = 8
};

static bool alike(uint32_t a, uint32_t b) {
    const uint32_t slack = b / 8 + 16;
    return a + slack - b <= 2 * slack;
}

/* Leader is one pulse over and over, or a few bytes. */
static bool repeats(const uint32_t *pulse, size_t count, size_t period) {
    if (count < 2 * period)
        return false;
    size_t glitches = 0;
    for (size_t i = period; i < count && glitches <= count / GLITCH_SHARE; i++)
        glitches += !alike(pulse[i], pulse[i - period]);
    return glitches <= count / GLITCH_SHARE;
}

static bool is_nearly_all(size_t part, size_t count) {
    return part * 8 >= count * 7;
}

/* This settles most samples, and has no branch that depends on the data's bits. */
static bool has_two_lengths(const uint32_t sample[SAMPLE_PULSES]) {
    size_t other = 1;
    while (other < SAMPLE_PULSES - 1 && alike(sample[other], sample[0]))
        other++;
    const uint32_t one = sample[0], two = sample[other];
    uint32_t explained = 0;
    for (size_t i = 0; i < SAMPLE_PULSES; i++) {
        const unsigned is_one = alike(sample[i], one), is_two = alike(sample[i], two);
        explained += (sample[i] >= SHORTEST_CYCLES) & (is_one | is_two);
    }
    return one >= SHORTEST_CYCLES && two >= SHORTEST_CYCLES &&
           is_nearly_all(explained, SAMPLE_PULSES);
}

bool bb_pulses_are_regular(const uint32_t *pulses, size_t count) {
    if (count >= SAMPLE_PULSES && has_two_lengths(pulses))
        return true;
    uint32_t lengths[2 * MOST_LENGTHS];
    size_t members[2 * MOST_LENGTHS] = {0}, known = 0, explained = 0;
    count = count < SAMPLE_PULSES ? count : SAMPLE_PULSES;
    for (size_t i = 0; i < count; i++) {
        size_t which = 0;
        while (which < known && !alike(pulses[i], lengths[which]))
            which++;
        if (pulses[i] < SHORTEST_CYCLES || which == BB_COUNT(lengths))
            continue;
        if (which == known)
            lengths[known++] = pulses[i];
        members[which]++;
    }
    for (int round = 0; round < MOST_LENGTHS; round++) {
        size_t best = 0;
        for (size_t i = 1; i < known; i++)
            best = members[i] > members[best] ? i : best;
        explained += members[best];
        members[best] = 0;
    }
    return is_nearly_all(explained, count);
}

static bb_tape_gap_kind classify(const uint32_t *pulse, size_t count) {
    if (!bb_pulses_are_regular(pulse, count))
        return BB_GAP_NOISE;
    /* A bit for each of the first pulses rules out most periods at little cost. */
    uint64_t like_first = 0;
    for (size_t i = 0; i < count && i < 2 * (size_t)LONGEST_PATTERN; i++)
        like_first |= (uint64_t)alike(pulse[i], pulse[0]) << i;
    for (size_t period = BYTE_PULSES; period <= LONGEST_PATTERN; period++) {
        const int breaks = __builtin_popcount((uint32_t)(like_first ^ like_first >> period));
        if ((breaks <= LONGEST_PATTERN / 4 || count < LEAST_DATA) && repeats(pulse, count, period))
            return BB_GAP_LEADER;
    }
    return BB_GAP_UNREAD;
}

static bb_tape_gap *touching(bb_tape_catalog *catalog, size_t back, size_t pulse) {
    if (catalog->gap_count < back)
        return NULL;
    bb_tape_gap *gap = &catalog->gaps[catalog->gap_count - back];
    return gap->range.end == pulse ? gap : NULL;
}

static void add_gap(bb_tape_catalog *catalog, bb_tape_gap gap) {
    bb_tape_gap *last = touching(catalog, 1, gap.range.first);
    /* Inside data, what looks like leader is a stretch of equal bytes. */
    if (last && last->kind == BB_GAP_LEADER && gap.kind == BB_GAP_UNREAD) {
        bb_tape_gap *before = touching(catalog, 2, last->range.first);
        if (before && before->kind == BB_GAP_UNREAD) {
            catalog->gap_count--;
            last = before;
        }
    }
    if (last && last->kind == gap.kind) {
        last->range.end = gap.range.end;
        return;
    }
    bb_tape_gap *gaps =
        bb_grow(catalog->gaps, &catalog->gap_capacity, catalog->gap_count + 1, sizeof gap);
    catalog->failed |= !gaps;
    if (gaps) {
        catalog->gaps = gaps;
        gaps[catalog->gap_count++] = gap;
    }
}

/* A scrap too short to judge goes with the signal before it. */
static bb_tape_gap_kind classify_scrap(bb_tape_catalog *catalog, const uint32_t *pulses,
                                       bb_pulse_range range) {
    const bb_tape_gap *last = touching(catalog, 1, range.first);
    const size_t count = range.end - range.first;
    if (last && (last->kind != BB_GAP_SILENCE || count < LEAST_NOISE))
        return last->kind;
    return classify(pulses + range.first, count) == BB_GAP_LEADER ? BB_GAP_LEADER : BB_GAP_NOISE;
}

static void survey_range(const bb_tape *tape, bb_pulse_range range, bb_tape_catalog *catalog) {
    const uint32_t *pulses = tape->pulses;
    for (size_t at = range.first, end; at < range.end; at = end) {
        const size_t limit = range.end - at < WINDOW_PULSES ? range.end : at + WINDOW_PULSES;
        for (end = at; end < limit && pulses[end] < BB_TAPE_SILENCE_CYCLES;)
            end++;
        bb_tape_gap_kind kind = BB_GAP_SILENCE;
        if (end == at)
            end++;
        else if (end - at < LEAST_DATA)
            kind = classify_scrap(catalog, pulses, (bb_pulse_range){at, end});
        else
            kind = classify(pulses + at, end - at);
        add_gap(catalog, (bb_tape_gap){{at, end}, kind});
    }
}

static int block_order(const void *left, const void *right) {
    const bb_pulse_range a = ((const bb_tape_block *)left)->range;
    const bb_pulse_range b = ((const bb_tape_block *)right)->range;
    return a.first != b.first ? (a.first > b.first ? 1 : -1) : (a.end > b.end) - (a.end < b.end);
}

/* Files that begin together keep their order, which qsort does not promise. */
static void sort_files(bb_tape_catalog *catalog) {
    for (size_t i = 1; i < catalog->file_count; i++) {
        const bb_tape_file file = catalog->files[i];
        size_t to = i;
        for (; to > 0 && catalog->files[to - 1].range.first > file.range.first; to--)
            catalog->files[to] = catalog->files[to - 1];
        catalog->files[to] = file;
    }
}

bb_status bb_tape_survey(const bb_tape *tape, bb_tape_catalog *catalog, bb_error *error) {
    sort_files(catalog);
    if (catalog->block_count > 0)
        qsort(catalog->blocks, catalog->block_count, sizeof *catalog->blocks, block_order);
    catalog->gap_count = 0;
    size_t at = tape->stored ? tape->count : 0;
    for (size_t i = 0; i < catalog->block_count; i++) {
        const bb_pulse_range block = catalog->blocks[i].range;
        const size_t end = block.first < tape->count ? block.first : tape->count;
        survey_range(tape, (bb_pulse_range){at, end}, catalog);
        at = block.end > at ? block.end : at;
    }
    survey_range(tape, (bb_pulse_range){at, tape->count}, catalog);
    return catalog->failed ? bb_out_of_memory(error) : BB_OK;
}

static void copy_stored_files(const bb_tape_catalog *stored, bb_tape_catalog *catalog) {
    for (size_t i = 0; i < stored->file_count; i++) {
        const bb_tape_file *original = &stored->files[i];
        bb_tape_file file = *original;
        file.data = file.header = (bb_bytes){0};
        bb_bytes_append(&file.data, original->data.data, original->data.size);
        bb_bytes_append(&file.header, original->header.data, original->header.size);
        bb_tape_catalog_add_file(catalog, &file);
    }
}

bb_status bb_tape_scan(const bb_tape *tape, bb_tape_catalog *catalog, bb_error *error) {
    *catalog = (bb_tape_catalog){0};
    if (tape->stored) {
        copy_stored_files(tape->stored, catalog);
    } else {
        bb_kernal_scan(tape, catalog);
        bb_turbo_tape_scan(tape, catalog);
        for (size_t i = 0; i < catalog->file_count; i++)
            catalog->files[i].checked = true;
    }
    const bb_status status = bb_tape_survey(tape, catalog, error);
    if (status != BB_OK)
        bb_tape_catalog_free(catalog);
    return status;
}

double bb_tape_accounted(const bb_tape *tape, const bb_tape_catalog *catalog) {
    if (tape->stored)
        return 1;
    uint64_t outside = 0, unread = 0;
    for (size_t i = 0; i < catalog->gap_count; i++) {
        const uint64_t cycles = bb_tape_cycles(tape, catalog->gaps[i].range);
        outside += cycles;
        unread += catalog->gaps[i].kind == BB_GAP_UNREAD ? cycles : 0;
    }
    const uint64_t read = bb_tape_cycles(tape, (bb_pulse_range){0, tape->count}) - outside;
    return read > 0 ? (double)read / (double)(read + unread) : 0;
}
