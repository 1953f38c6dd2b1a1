#include "common/disk/consensus.h"

#include <stdlib.h>

enum {
    WINDOW_BYTES = 4, /* a byte is confirmed by a window of this size that matches round it */
    NEAR_BITS = 24,
    FAR_BITS = 1024,
    FAR_EVERY = 16,
    ANCHORS = 4,
    ANCHOR_WORDS = 64, /* more than a sector, so that a header tells like sectors apart */
    LOST = INT32_MIN
};

typedef struct {
    const bb_track *track;
    int32_t offsets[BB_TRACK_MAX_BYTES]; /* of the window at each byte of ours; or LOST */
} follower;

static uint32_t place(const bb_track *track, int64_t at) {
    const int64_t rest = at % track->bit_count;
    return (uint32_t)(rest < 0 ? rest + track->bit_count : rest);
}

static uint64_t word(const bb_track *track, int64_t at) {
    return bb_track_peek(track, place(track, at));
}

static unsigned matching_words(const bb_track *a, int64_t at_a, const bb_track *b, int64_t at_b,
                               unsigned most) {
    unsigned count = 0;
    while (count < most &&
           word(a, at_a + count * BB_PEEK_BITS) == word(b, at_b + count * BB_PEEK_BITS))
        count++;
    return count;
}

/* Where the other ring begins, to within the few bits that either has slipped. */
static int32_t first_offset(const bb_track *track, const bb_track *other) {
    int32_t best = 0;
    unsigned most = 0;
    for (unsigned anchor = 0; anchor < ANCHORS && most < ANCHOR_WORDS; anchor++) {
        const int64_t at = anchor * ANCHOR_WORDS * BB_PEEK_BITS;
        for (uint32_t i = 0; i < other->bit_count && most < ANCHOR_WORDS; i++) {
            const int32_t offset = i % 2 ? -(int32_t)(i / 2) - 1 : (int32_t)(i / 2);
            const unsigned count = matching_words(track, at, other, at + offset, ANCHOR_WORDS);
            if (count > most) {
                most = count;
                best = offset;
            }
        }
    }
    return best;
}

/* The nearest offset at which the window at `at` is found. Beyond NEAR_BITS, two words must match.
 */
static int32_t find_window(const bb_track *track, uint32_t at, const bb_track *other,
                           int32_t offset, int32_t reach) {
    const uint64_t wanted = word(track, at);
    for (int32_t i = 0; i <= 2 * reach; i++) {
        const int32_t tried = offset + (i % 2 ? -i / 2 - 1 : i / 2);
        if ((word(other, (int64_t)at + tried) ^ wanted) >> (64 - 8 * WINDOW_BYTES) == 0 &&
            (i <= 2 * NEAR_BITS || matching_words(track, at, other, (int64_t)at + tried, 2) == 2))
            return tried;
    }
    return LOST;
}

static void follow(const bb_track *track, follower *other) {
    int32_t offset = first_offset(track, other->track), lost = 0;
    for (uint32_t byte = 0; byte < track->bit_count / 8; byte++) {
        const int32_t far = NEAR_BITS + 2 * lost < FAR_BITS ? NEAR_BITS + 2 * lost : FAR_BITS;
        const int32_t found = find_window(track, byte * 8, other->track, offset,
                                          lost % FAR_EVERY == FAR_EVERY - 1 ? far : NEAR_BITS);
        other->offsets[byte] = found;
        offset = found == LOST ? offset : found;
        lost = found == LOST ? lost + 1 : 0;
    }
}

static bool carries(unsigned votes, unsigned others) {
    return 3 * votes >= 2 * (others + 1);
}

static bool is_confirmed(const follower *others, unsigned count, uint32_t byte, uint32_t size) {
    unsigned votes = 1;
    for (unsigned i = 0; i < count; i++)
        for (uint32_t back = 0; back < WINDOW_BYTES; back++)
            if (others[i].offsets[(byte + size - back) % size] != LOST) {
                votes++;
                break;
            }
    return carries(votes, count);
}

/* What another reading has between the windows before and after a run of bytes. */
typedef struct {
    const bb_track *track; /* NULL if it was not followed on both sides */
    uint32_t at, bits;
} stretch;

static stretch stretch_of(const follower *other, uint32_t first, uint32_t end, uint32_t size) {
    const int32_t before = first >= WINDOW_BYTES ? other->offsets[first - WINDOW_BYTES] : LOST;
    const int32_t after = end < size ? other->offsets[end] : LOST;
    const int64_t bits = (int64_t)(end - first) * 8 + after - before;
    if (before == LOST || after == LOST || bits < 0)
        return (stretch){0};
    return (stretch){other->track, place(other->track, (int64_t)first * 8 + before),
                     (uint32_t)bits};
}

static bool is_same(stretch a, stretch b) {
    if (!a.track || !b.track || a.bits != b.bits)
        return false;
    for (uint32_t i = 0; i < a.bits; i++)
        if ((word(a.track, a.at + i) ^ word(b.track, b.at + i)) >> 63)
            return false;
    return true;
}

static stretch agreed_stretch(const follower *others, unsigned count, uint32_t first, uint32_t end,
                              uint32_t size) {
    for (unsigned i = 0; i < count; i++) {
        const stretch candidate = stretch_of(&others[i], first, end, size);
        unsigned votes = 0;
        for (unsigned j = 0; j < count; j++)
            votes += is_same(candidate, stretch_of(&others[j], first, end, size));
        if (carries(votes, count))
            return candidate;
    }
    return (stretch){0};
}

static unsigned rebuild(bb_track *track, const follower *others, unsigned count, bool weaken) {
    const bb_track was = *track;
    const uint32_t size = was.bit_count / 8;
    unsigned unsure = 0;
    track->bit_count = 0;
    for (uint32_t first = 0, end = 0; first < size; first = end) {
        const bool stands = is_confirmed(others, count, first, size);
        while (end < size && is_confirmed(others, count, end, size) == stands)
            end++;
        const stretch agreed =
            stands ? (stretch){0} : agreed_stretch(others, count, first, end, size);
        if (agreed.track)
            bb_track_append(track, agreed.track, agreed.at, agreed.bits);
        else
            bb_track_append(track, stands || !weaken ? &was : NULL, first * 8, (end - first) * 8);
        unsure += stands || agreed.track ? 0 : end - first;
    }
    bb_track_append(track, &was, size * 8, was.bit_count % 8);
    return unsure;
}

unsigned bb_track_consensus(bb_track *track, const bb_track *const *others, unsigned count,
                            bool weaken) {
    enum { LEAST_BITS = 8 * WINDOW_BYTES };
    follower *followers =
        count && track->bit_count >= LEAST_BITS ? malloc(count * sizeof *followers) : NULL;
    if (!followers)
        return 0;
    unsigned used = 0;
    for (unsigned i = 0; i < count; i++)
        if (others[i]->bit_count >= LEAST_BITS) {
            followers[used].track = others[i];
            follow(track, &followers[used++]);
        }
    const unsigned unsure = rebuild(track, followers, used, weaken);
    free(followers);
    return unsure;
}
