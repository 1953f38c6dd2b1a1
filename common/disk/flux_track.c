#include "common/disk/flux_track.h"

#include <stdlib.h>
#include <string.h>

#include "common/disk/consensus.h"
#include "common/disk/pll.h"
#include "common/disk/track_mend.h"

enum {
    MOST_BITS = BB_TRACK_MAX_BYTES * 8,
    MATCH_BITS = 3200, /* more than a sector, so that there is a header among them */
    NEAR_BITS = 48,    /* how far an index pulse wanders */
    FAR_BITS = 2000,   /* the same for a simulated pulse, as with a disk that is turned over */
    SEAM_CELLS = 3,
    ENOUGH_REVOLUTIONS = 5
};

typedef struct {
    float times[BB_MOST_REVERSALS];
    size_t count;
    float rest; /* from the last reversal to the index */
} revolution;

typedef struct {
    bb_track track;
    bb_pll_kind kind;
} reading;

struct bb_flux_track {
    revolution turns[2]; /* the last two, by the parity of their numbers */
    unsigned turn_count;
    reading readings[BB_MOST_READINGS];
    unsigned reading_count;
    bool is_whole; /* one reading has every sector sound */
    uint8_t bits[2 * (MOST_BITS + FAR_BITS)];
};

bb_flux_track *bb_flux_track_new(void) {
    return calloc(1, sizeof(bb_flux_track));
}

/* The sectors that the track's own headers speak of; none if it has no header. */
static unsigned read_own_sectors(const bb_track *track, bb_sectors *sectors) {
    uint8_t id[2] = {0};
    const unsigned number = bb_track_claimed_number(track, NULL);
    *sectors = (bb_sectors){0};
    if (number < 1 || number > 2 * BB_STANDARD_TRACKS || !bb_track_id(track, id))
        return 0;
    /* Tracks 36 to 42 are the first side's last, with 17 sectors, or the second's first, with 21.
     */
    const bool is_long = track->bit_count / 8 > bb_density_track_bytes(2);
    const unsigned side = number > BB_MAX_1541_TRACKS || (number > BB_STANDARD_TRACKS && is_long);
    bb_sectors_read_side(track, side, number, id, sectors);
    return side;
}

/* Each sector from the reading that has it best. `own` is what `track` held before any change. */
static void take_best_sectors(bb_track *track, const bb_track *own, const bb_track *const *others,
                              unsigned count) {
    bb_sectors sectors[BB_MOST_READINGS];
    bb_sector_choice choices[BB_MAX_1541_SECTORS];
    const unsigned side = read_own_sectors(own, &sectors[0]);
    if (!sectors[0].count)
        return;
    for (unsigned i = 0; i < count; i++)
        bb_sectors_read_side(others[i], side, sectors[0].track, sectors[0].id, &sectors[i + 1]);
    for (unsigned number = 0; number < sectors[0].count; number++) {
        bb_sector_copy copies[BB_MOST_READINGS];
        for (unsigned i = 0; i <= count; i++)
            bb_sector_copy_from_track(&copies[i], i ? others[i - 1] : own, &sectors[i].at[number]);
        bb_choose_sector(copies, count + 1, &choices[number]);
    }
    bb_track_mend(track, side, &sectors[0], choices);
}

void bb_track_borrow(bb_track *track, const bb_track *other) {
    const bb_track own = *track;
    take_best_sectors(track, &own, &other, 1);
}

static const reading *best_reading(const bb_flux_track *flux) {
    const reading *best = NULL;
    int64_t most = INT64_MIN;
    for (const reading *at = flux->readings; at < flux->readings + flux->reading_count; at++) {
        bb_sectors sectors;
        read_own_sectors(&at->track, &sectors);
        const int64_t merit = bb_reading_merit(&at->track, &sectors);
        if (merit > most) {
            most = merit;
            best = at;
        }
    }
    return best;
}

/* Merges all readings into one. Weak bits are found only among readings by the same kind of PLL,
 * since two kinds differ anyway. */
static void fold(bb_flux_track *flux) {
    const reading *best = best_reading(flux);
    const bb_track *others[BB_MOST_READINGS], *alike[BB_MOST_READINGS];
    unsigned count = 0, alike_count = 0;
    for (const reading *at = flux->readings; at < flux->readings + flux->reading_count; at++) {
        if (at != best)
            others[count++] = &at->track;
        if (at != best && at->kind == best->kind)
            alike[alike_count++] = &at->track;
    }
    reading folded = *best;
    bb_track_consensus(&folded.track, alike, alike_count, true);
    take_best_sectors(&folded.track, &best->track, others, count);
    flux->readings[0] = folded;
    flux->reading_count = 1;
}

/* Takes `length` bits from `first` as a ring that begins at `index`. Returns whether the track has
 * sectors and some of them did not read. */
static bool add_reading(bb_flux_track *flux, bb_pll_kind kind, size_t first, size_t length,
                        size_t index) {
    if (length < MATCH_BITS || length > MOST_BITS)
        return false;
    if (flux->reading_count == BB_MOST_READINGS)
        fold(flux);
    reading *added = &flux->readings[flux->reading_count++];
    *added = (reading){.track = {.ready = true, .bit_count = (uint32_t)length}, .kind = kind};
    for (size_t i = 0, at = index - first; i < length; i++, at++) {
        at = at < length ? at : at - length;
        added->track.bits[i / 8] |= (uint8_t)(flux->bits[first + at] << (7 - i % 8));
    }
    bb_track_guess_density(&added->track, 0);
    bb_sectors sectors;
    read_own_sectors(&added->track, &sectors);
    bool has_errors = false;
    for (unsigned i = 0; i < sectors.count; i++)
        has_errors |= sectors.at[i].error || sectors.at[i].data_part.bad_gcr;
    flux->is_whole |= sectors.count && !has_errors;
    return has_errors;
}

/* Gives up once there are `most`. */
static unsigned differing_bits(const uint8_t *a, const uint8_t *b, unsigned most) {
    enum { STEP = 64 };
    unsigned count = 0;
    for (size_t at = 0; at < MATCH_BITS && count < most; at += STEP)
        for (size_t i = at; i < at + STEP; i++)
            count += a[i] ^ b[i];
    return count;
}

/* The length near `guess` after which the bits at `at` come round again, so that a sector across
 * the index stays whole. Gaps and blank sectors repeat anyway, hence the nearest of the best. From
 * afar, only a perfect match counts. */
static size_t turn_length(const uint8_t *bits, size_t size, size_t at, size_t guess) {
    size_t best = guess;
    unsigned least = MATCH_BITS / 8;
    for (size_t i = 0; i <= 2 * FAR_BITS && least > 0; i++) {
        const size_t length = i % 2 ? guess - i / 2 - 1 : guess + i / 2;
        const unsigned limit = i <= 2 * NEAR_BITS ? least : 1;
        const unsigned count = at + length + MATCH_BITS <= size
                                   ? differing_bits(bits + at, bits + at + length, limit)
                                   : limit;
        if (count < limit) {
            least = count;
            best = length;
        }
    }
    return best;
}

/* Reads the later of two revolutions, and the earlier too if it is the track's first. */
static bool read_pair(bb_flux_track *flux, bb_pll pll) {
    enum { LEAD = MATCH_BITS + FAR_BITS };
    const revolution *a = &flux->turns[flux->turn_count % 2],
                     *b = &flux->turns[(flux->turn_count + 1) % 2];
    const size_t index = bb_pll_run(&pll, a->times, a->count, flux->bits, sizeof flux->bits / 2);
    const size_t size =
        index + bb_pll_run(&pll, b->times, b->count, flux->bits + index, sizeof flux->bits / 2);
    if (index < 2 * LEAD || size - index < 2 * LEAD)
        return false;
    bool has_errors = false;
    if (flux->turn_count == 2) {
        /* The loop needs some bits to settle. */
        const size_t length = turn_length(flux->bits, size, FAR_BITS, index);
        has_errors = add_reading(flux, pll.kind, FAR_BITS, length, length);
    }
    const size_t length = turn_length(flux->bits, size, index - LEAD, size - index);
    return add_reading(flux, pll.kind, index - FAR_BITS, length, index) | has_errors;
}

/* A lone revolution is closed on itself, with `slip` cells more or less at the index. */
static bool read_lone(bb_flux_track *flux, bb_pll pll, int slip) {
    const revolution *turn = &flux->turns[0];
    const float first = turn->times[0] + turn->rest + (float)slip * pll.cell;
    const size_t room = sizeof flux->bits / 2;
    bb_pll_run(&pll, turn->times, turn->count, flux->bits, room);
    const size_t lead = bb_pll_run(&pll, &first, 1, flux->bits, room);
    const size_t size =
        lead + bb_pll_run(&pll, turn->times + 1, turn->count - 1, flux->bits + lead, room);
    const size_t before_index = (size_t)(turn->rest / pll.cell);
    return add_reading(flux, pll.kind, 0, size, before_index < lead ? before_index : 0);
}

static bb_pll pll_for(const revolution *turn) {
    const float cell = bb_find_bit_cell(turn->times, turn->count);
    return (bb_pll){.kind = BB_PLL_USUAL, .cell = cell, .period = cell};
}

void bb_flux_track_add(bb_flux_track *flux, const uint32_t *times, size_t count,
                       uint64_t duration) {
    if (count == 0 || count > BB_MOST_REVERSALS || duration == 0 ||
        (flux->is_whole && flux->turn_count >= ENOUGH_REVOLUTIONS))
        return;
    revolution *turn = &flux->turns[flux->turn_count++ % 2];
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += times[i];
    duration = sum > duration ? sum : duration;
    const double scale = BB_TURN_MICROSECONDS / (double)duration;
    for (size_t i = 0; i < count; i++)
        turn->times[i] = (float)(times[i] * scale);
    turn->count = count;
    turn->rest = (float)((double)(duration - sum) * scale);
    bb_pll pll = flux->turn_count > 1 ? pll_for(turn) : (bb_pll){0};
    while (pll.cell > 0 && pll.kind < BB_PLL_KINDS && read_pair(flux, pll) && !flux->is_whole)
        pll.kind++;
}

static void read_lone_revolution(bb_flux_track *flux) {
    bb_pll pll = pll_for(&flux->turns[0]);
    while (pll.cell > 0 && pll.kind < BB_PLL_KINDS && read_lone(flux, pll, 0))
        pll.kind++;
    /* These readings repeat the same flux, so they get no vote. One is kept only if it has no
     * error. */
    const bool has_errors = pll.kind == BB_PLL_KINDS;
    pll.kind = BB_PLL_USUAL;
    for (int slip = -SEAM_CELLS; has_errors && !flux->is_whole && slip <= SEAM_CELLS; slip++) {
        const unsigned before = flux->reading_count;
        read_lone(flux, pll, slip);
        if (flux->is_whole)
            flux->readings[0] = flux->readings[before];
        flux->reading_count = flux->is_whole ? 1 : before;
    }
}

/* A G64 holds whole bytes. The longest sync is where a few more bits matter least. */
static void fill_last_byte(bb_track *track) {
    const bb_track was = *track;
    const uint32_t missing = (8 - was.bit_count % 8) % 8;
    if (missing == 0)
        return;
    bb_syncs syncs;
    bb_track_find_syncs(&was, &syncs);
    bb_sync longest = {.end = was.bit_count};
    for (unsigned i = 0; i < syncs.count; i++)
        longest = syncs.at[i].bits > longest.bits ? syncs.at[i] : longest;
    track->bit_count = longest.end;
    bb_track_append(track, &was, bb_track_back(&was, longest.end, missing), missing);
    bb_track_append(track, &was, longest.end, was.bit_count - longest.end);
}

void bb_flux_track_finish(bb_flux_track *flux, bb_track *track) {
    if (flux->turn_count == 1)
        read_lone_revolution(flux);
    if (flux->reading_count > 1)
        fold(flux);
    *track = flux->reading_count ? flux->readings[0].track : (bb_track){.ready = true};
    fill_last_byte(track);
    flux->turn_count = flux->reading_count = 0;
    flux->is_whole = false;
}

void bb_track_guess_density(bb_track *track, unsigned number) {
    enum { SPEED_TOLERANCE_PERCENT = 4 };
    const int size = (int)(track->bit_count / 8);
    int least = INT32_MAX;
    for (unsigned density = 0; density < BB_DENSITIES; density++) {
        int off = abs(size - (int)bb_density_track_bytes(density));
        if (number && density == bb_standard_density(number) &&
            off * 100 <= size * SPEED_TOLERANCE_PERCENT)
            off = -1;
        if (off < least) {
            least = off;
            track->density = (uint8_t)density;
        }
    }
}
