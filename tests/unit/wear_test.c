/* Worn tapes give the right bytes or a status that says otherwise; and what vouches for the bytes.
 */
#include <string.h>

#include "common/jobs/restore/restore.h"
#include "common/tape/kernal.h"
#include "tests/support/odd_tape.h"

typedef enum { NO_CHECKSUM, XOR, SUM_WITH_PAGE } checksum;

/* The loader reads none of these checksums. Returns the pulses of the pages. */
static bb_pulse_range put_summed(bb_tape *tape, const bb_tape_file *file, checksum kind) {
    bb_pulse_range range = {0};
    for (size_t page = 0; page * PAGE < file->data.size; page++) {
        const size_t first = put_page(tape, ODD_LOADER_UPWARDS, file, page);
        const bb_span bytes = {file->data.data + page * PAGE, (tape->count - first) / 8};
        unsigned sum = (file->load_address >> 8) + (unsigned)page + bytes.size % PAGE;
        for (size_t i = 0; i < bytes.size; i++)
            sum += bytes.data[i];
        range = (bb_pulse_range){page ? range.first : first, tape->count};
        if (kind != NO_CHECKSUM)
            put_byte(tape, kind == XOR ? bb_tape_xor(bytes) : sum % PAGE);
    }
    return range;
}

static bb_pulse_range put_summed_game(odd_tape *it, checksum kind) {
    const bb_pulse_range range = put_summed(&it->tape, &it->game, kind);
    put_end(&it->tape, ODD_LOADER_START, HOME);
    return range;
}

static void flip(bb_tape *tape, size_t at) {
    tape->pulses[at] = tape->pulses[at] == SHORT ? LONG : SHORT;
}

static void assert_placed(const odd_tape *it, size_t pulse) {
    const double miss = it->result.seconds - bb_tape_seconds_at(&it->tape, pulse);
    assert_true(it->result.has_time && miss > -1 && miss < 1);
}

static void check_ignored_checksum(odd_tape *it, checksum kind) {
    const size_t place = put_summed_game(it, kind).first + 100;
    assert_gives_the_game(it);
    assert_true(it->found.judgement.checked);
    flip(&it->tape, place);
    assert_int_equal(extract(it), BB_DAMAGED);
    assert_int_equal(it->found.files[1].condition, BB_TAPE_DAMAGED);
    assert_verdict(it, (bb_verify_options){0}, BB_VERDICT_FAILED, "bad_checksum");
    assert_placed(it, place);
}

TEST(an_xor_that_the_loader_ignores_is_used) {
    check_ignored_checksum(*state, XOR);
}

TEST(so_is_a_sum_that_takes_in_the_header) {
    check_ignored_checksum(*state, SUM_WITH_PAGE);
}

TEST(a_checksum_of_another_kind_is_found_from_the_loader) {
    odd_tape *it = with_game(state, ODD_LOADER_HASHED);
    assert_verdict(it, (bb_verify_options){0}, BB_VERDICT_OK, NULL);
    assert_true(it->result.checked);
    assert_non_null(strstr(it->result.reason, "checksums cover all"));
}

TEST(blank_pages_make_no_checksum) {
    odd_tape *it = *state;
    memset(it->game.data.data + PAGE, 0, it->game.data.size - PAGE);
    assert_verdict(with_game(state, ODD_LOADER_UPWARDS), (bb_verify_options){0}, BB_VERDICT_OK,
                   NULL);
    assert_false(it->result.checked);
    assert_non_null(strstr(it->result.reason, "no checksum"));
}

TEST(a_checksum_settles_a_pulse_that_lies_between) {
    odd_tape *it = *state;
    size_t at = put_summed_game(it, XOR).first + 100;
    while (it->tape.pulses[at] != LONG)
        at++;
    it->tape.pulses[at] = (SHORT + LONG) / 2 + 16;
    assert_gives_the_game(it);
}

/* Either block may be the bad one. */
TEST(of_two_blocks_one_shows_the_checksum_that_the_other_fails) {
    odd_tape *it = *state;
    bb_tape_file other = game(0x6000, PAGE);
    it->game.data.size = PAGE;
    const size_t places[] = {put_summed(&it->tape, &other, XOR).first + 100,
                             put_summed_game(it, XOR).first + 100};
    for (size_t hit = 0; hit < BB_COUNT(places); hit++) {
        flip(&it->tape, places[hit]);
        assert_int_equal(extract(it), BB_DAMAGED);
        assert_int_equal(it->found.files[1 + hit].condition, BB_TAPE_DAMAGED);
        assert_true(it->found.files[2 - hit].checked);
        flip(&it->tape, places[hit]);
    }
    bb_tape_file_free(&other);
}

TEST(a_bad_checksum_condemns_only_its_file) {
    odd_tape *it = *state;
    bb_tape_file before = game(0x6000, 2 * (size_t)PAGE), hit = game(0x7000, 2 * (size_t)PAGE);
    put_summed(&it->tape, &before, XOR);
    flip(&it->tape, put_summed(&it->tape, &hit, XOR).first + 100);
    put_summed_game(it, XOR);
    assert_int_equal(extract(it), BB_DAMAGED);
    assert_loaded(&it->found.files[1], &before);
    assert_int_equal(it->found.files[2].condition, BB_TAPE_DAMAGED);
    assert_loaded(&it->found.files[3], &it->game);
    bb_tape_file_free(&before);
    bb_tape_file_free(&hit);
}

TEST(a_file_after_the_one_that_stops_the_loader_is_read) {
    odd_tape *it = *state;
    bb_tape_file hit = game(0x7000, PAGE);
    flip(&it->tape, put_file(&it->tape, ODD_LOADER_HASHED, &hit) + 100);
    assert_int_equal(extract(with_game(state, ODD_LOADER_HASHED)), BB_DAMAGED);
    assert_int_equal(it->found.file_count, 3);
    assert_int_equal(it->found.files[1].condition, BB_TAPE_DAMAGED);
    assert_loaded(&it->found.files[2], &it->game);
    assert_false(it->found.files[2].is_level);
    bb_tape_file_free(&hit);
}

TEST(without_a_checksum_a_file_after_a_long_leader_is_kept) {
    odd_tape *it = *state;
    bb_tape_file hit = game(0x7000, PAGE);
    wear_dropout(&it->tape, put_file(&it->tape, ODD_LOADER_UPWARDS, &hit) + 900, 10);
    bb_tape_repeat(&it->tape, SHORT, 1000);
    assert_int_equal(extract(with_game(state, ODD_LOADER_UPWARDS)), BB_DAMAGED);
    assert_int_equal(it->found.files[1].condition, BB_TAPE_DAMAGED);
    assert_loaded(&it->found.files[2], &it->game);
    bb_tape_file_free(&hit);
}

static void split_pulse(bb_tape *tape, size_t at, uint32_t first_cycles) {
    bb_tape_push(tape, 1);
    memmove(tape->pulses + at + 1, tape->pulses + at,
            (tape->count - 1 - at) * sizeof *tape->pulses);
    tape->pulses[at] = first_cycles;
    tape->pulses[at + 1] -= first_cycles;
}

TEST(halves_of_a_split_pulse_do_not_pass_for_short_ones) {
    odd_tape *it = with_game(state, ODD_LOADER_UPWARDS);
    size_t at = it->last_page + 100;
    while (it->tape.pulses[at] != LONG)
        at++;
    split_pulse(&it->tape, at, SHORT - 32);
    assert_verdict(it, (bb_verify_options){0}, BB_VERDICT_UNKNOWN, "unclear_pulses");
    assert_placed(it, at);
    assert_int_equal(extract(it), BB_DAMAGED);
}

TEST(a_tone_over_the_data_is_no_length_of_the_format) {
    odd_tape *it = with_game(state, ODD_LOADER_UPWARDS);
    for (size_t at = it->last_page + 100; at < it->last_page + 200; at++)
        it->tape.pulses[at] = 2000;
    assert_verdict(it, (bb_verify_options){0}, BB_VERDICT_FAILED, "dropout");
    assert_placed(it, it->last_page + 100);
}

TEST(a_shaky_leader_is_not_data_that_was_passed_over) {
    odd_tape *it = *state;
    const size_t first = it->tape.count;
    bb_tape_repeat(&it->tape, SHORT, 3000);
    bb_tape leader = {.pulses = it->tape.pulses + first, .count = it->tape.count - first};
    for (uint64_t pass = 1; pass <= 3; pass++)
        wear_jitter(&leader, &(bb_random){pass}, 24);
    assert_int_equal(extract(with_game(state, ODD_LOADER_UPWARDS)), BB_OK);
    assert_loaded(&it->found.files[1], &it->game);
}

/* The first four leave pulses of no true length. Only a checksum can show the others. */
typedef enum { SPLIT, DROPOUT, JITTER, NOISE, MERGED, LOST, FLIPPED, KINDS_OF_WEAR } wear;

static void wear_down(bb_tape *tape, bb_pulse_range data, wear kind, bb_random *random) {
    const size_t at = data.first + bb_random_below(random, (uint32_t)(data.end - data.first - 64));
    bb_tape pages = {.pulses = tape->pulses + data.first, .count = data.end - data.first};
    switch (kind) {
    case SPLIT:
        split_pulse(tape, at, tape->pulses[at] * (20 + bb_random_below(random, 22)) / 100);
        break;
    case DROPOUT: wear_dropout(tape, at, 4 + bb_random_below(random, 56)); break;
    case NOISE: wear_noise(tape, random, at, 8 + bb_random_below(random, 56)); break;
    case MERGED: wear_dropout(tape, at, 2); break;
    case LOST: wear_cut(tape, at, 1); break;
    case FLIPPED: flip(tape, at); break;
    default:
        for (int pass = 0; pass < 3; pass++)
            wear_jitter(&pages, random, 24 + bb_random_below(random, 24));
    }
}

static bool has_the_game(const odd_tape *it) {
    const bb_tape_file *found = &it->found.files[it->found.file_count - 1];
    return it->found.file_count == 2 && found->data.size == it->game.data.size &&
           memcmp(found->data.data, it->game.data.data, found->data.size) == 0;
}

static void check_worn_copies(odd_tape *it, checksum sum, wear kinds) {
    enum { ROUNDS = 4 };
    const bb_pulse_range data = put_summed_game(it, sum);
    const bb_tape master = it->tape;
    bb_random random = {sum + 1};
    size_t refused = 0;
    for (unsigned round = 0; round < ROUNDS * kinds; round++) {
        it->tape = (bb_tape){0};
        bb_tape_append(&it->tape, master.pulses, master.count);
        wear_down(&it->tape, data, round % kinds, &random);
        if (extract(it) != BB_OK)
            refused++;
        else if (!has_the_game(it) && (sum == NO_CHECKSUM || it->found.judgement.checked))
            fail_msg("round %u gives wrong bytes", round);
        bb_tape_free(&it->tape);
    }
    it->tape = master;
    assert_in_range(refused, ROUNDS, ROUNDS * kinds - 1);
}

TEST(wear_that_shows_never_gives_wrong_bytes) {
    check_worn_copies(*state, NO_CHECKSUM, NOISE + 1);
}

TEST(nor_does_any_wear_under_a_checksum) {
    check_worn_copies(*state, XOR, KINDS_OF_WEAR);
}

/* Replaces the tape by its master. Free the result. */
static bb_restoration clean(odd_tape *it) {
    const bb_restore_options options = {.load.roms = c64_roms(BB_FIRMWARE_BUILTIN)};
    bb_restoration result;
    bb_error error;
    assert_int_equal(bb_restore_tape(&it->tape, &options, &result, &error), BB_OK);
    it->tape.count = 0;
    bb_tape_append(&it->tape, result.tape.pulses, result.tape.count);
    return result;
}

static size_t find_bits(const bb_tape *tape, size_t at, const char *bits) {
    for (size_t i = 0; bits[i];) {
        const bool fits = (tape->pulses[at + i] > (SHORT + LONG) / 2) == (bits[i] == '1');
        i = fits ? i + 1 : 0;
        at += !fits;
    }
    return at;
}

/* As on a real tape, each pulse is drawn towards its neighbours. */
TEST(a_pulse_of_a_true_length_that_does_not_fit_its_neighbours_is_undone) {
    odd_tape *it = *state;
    const bb_pulse_range data = put_summed_game(it, XOR);
    uint32_t *pulses = it->tape.pulses;
    for (size_t at = data.first, before = pulses[at - 1]; at < data.end; at++) {
        const uint32_t own = pulses[at];
        pulses[at] = (uint32_t)(14 * own + before + pulses[at + 1]) / 16;
        before = own;
    }
    const size_t joined = find_bits(&it->tape, data.first + 3000, "01001") + 2;
    const size_t parted = find_bits(&it->tape, data.first + 5000, "010") + 1;
    split_pulse(&it->tape, parted, pulses[parted] / 2);
    wear_dropout(&it->tape, joined, 2);
    bb_restoration result = clean(it);
    assert_string_equal(result.verdict.message, "");
    bb_restoration_free(&result);
    assert_gives_the_game(it);
}

TEST(where_no_pulse_shows_it_the_block_is_named) {
    odd_tape *it = *state;
    const size_t joined = find_bits(&it->tape, put_summed_game(it, XOR).first + 3000, "1001") + 1;
    wear_dropout(&it->tape, joined, 2);
    const double seconds = bb_tape_seconds_at(&it->tape, joined);
    bb_restoration result = clean(it);
    assert_int_equal(result.verdict.status, BB_DAMAGED);
    assert_int_equal(result.places.count, 1);
    assert_true(result.places.items->from_seconds < seconds &&
                seconds < result.places.items->to_seconds);
    bb_restoration_free(&result);
}

TEST(a_master_keeps_clear_of_its_loaders_threshold) {
    odd_tape *it = *state;
    const size_t turbo = it->tape.count;
    put_summed_game(it, XOR);
    for (size_t at = turbo; at + 1 < it->tape.count; at++)
        it->tape.pulses[at] = it->tape.pulses[at] == SHORT ? 344 : 688;
    assert_int_equal(extract(it), BB_DAMAGED);
    bb_restoration result = clean(it);
    assert_string_equal(result.verdict.message, "");
    assert_true(result.lengths_spread);
    bb_restoration_free(&result);
    assert_gives_the_game(it);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(an_xor_that_the_loader_ignores_is_used),
        CASE(so_is_a_sum_that_takes_in_the_header),
        CASE(a_checksum_of_another_kind_is_found_from_the_loader),
        CASE(blank_pages_make_no_checksum),
        CASE(a_checksum_settles_a_pulse_that_lies_between),
        CASE(of_two_blocks_one_shows_the_checksum_that_the_other_fails),
        CASE(a_bad_checksum_condemns_only_its_file),
        CASE(a_file_after_the_one_that_stops_the_loader_is_read),
        CASE(without_a_checksum_a_file_after_a_long_leader_is_kept),
        CASE(halves_of_a_split_pulse_do_not_pass_for_short_ones),
        CASE(a_tone_over_the_data_is_no_length_of_the_format),
        CASE(a_shaky_leader_is_not_data_that_was_passed_over),
        CASE(wear_that_shows_never_gives_wrong_bytes),
        CASE(nor_does_any_wear_under_a_checksum),
        CASE(a_pulse_of_a_true_length_that_does_not_fit_its_neighbours_is_undone),
        CASE(where_no_pulse_shows_it_the_block_is_named),
        CASE(a_master_keeps_clear_of_its_loaders_threshold),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
