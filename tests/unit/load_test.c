/* Tapes whose loader nothing knows: what is found on them, and what is said when they are damaged.
 */
#include <string.h>

#include "common/jobs/load/leader.h"
#include "common/tape/kernal.h"
#include "tests/support/odd_tape.h"

enum { OP_JAM = 0x02 };

static void assert_fails(odd_tape *it, const char *cause) {
    assert_verdict(it, (bb_verify_options){0}, BB_VERDICT_FAILED, cause);
    assert_true(it->result.has_time);
    assert_int_not_equal(extract(it) == BB_OK && it->found.files[1].condition != BB_TAPE_DAMAGED,
                         true);
}

TEST(pages_in_any_order_become_one_file) {
    odd_tape *it = *state;
    static const size_t order[] = {3, 0, 5, 2, 1, 4, 2};
    for (size_t i = 0; i < BB_COUNT(order); i++)
        put_page(&it->tape, ODD_LOADER_UPWARDS, &it->game, order[i]);
    put_end(&it->tape, ODD_LOADER_START, HOME);
    assert_gives_the_game(it);
    assert_verdict(it, (bb_verify_options){0}, BB_VERDICT_OK, NULL);
    assert_int_equal(it->result.start, HOME);
}

TEST(only_the_unbroken_start_of_a_long_leader_is_wound_past) {
    enum { LEADER = 0x6A00, PLAYED = 0x1500, BREAK_AT = 9000 };
    bb_tape tape = {0};
    bb_tape_repeat(&tape, SHORT, LEADER);
    bb_tape_repeat(&tape, LONG, 1);
    assert_int_equal(bb_wound_into_leader(&tape, 0), LEADER - PLAYED);
    assert_int_equal(bb_wound_into_leader(&tape, LEADER - 100), LEADER - 100);
    tape.pulses[BREAK_AT] = LONG;
    assert_int_equal(bb_wound_into_leader(&tape, 0), BREAK_AT - PLAYED);
    bb_tape_free(&tape);
}

TEST(bytes_may_be_stored_downwards) {
    assert_gives_the_game(with_game(state, ODD_LOADER_DOWNWARDS));
}

TEST(a_buffer_is_followed_to_where_it_is_copied) {
    assert_gives_the_game(with_game(state, ODD_LOADER_BUFFERED));
}

TEST(a_loader_may_unpack_as_it_reads) {
    odd_tape *it = *state;
    for (size_t at = 60; at + PAGE < it->game.data.size; at += PAGE)
        memset(it->game.data.data + at, 0, 6);
    assert_gives_the_game(with_game(state, ODD_LOADER_PACKED));
}

TEST(bits_may_be_rotated_straight_into_memory) {
    assert_gives_the_game(with_game(state, ODD_LOADER_SHIFTED));
}

TEST(bits_may_be_rolled_into_memory_through_the_accumulator) {
    odd_tape *it = *state;
    memset(it->game.data.data + PAGE, 0, 3 * (size_t)PAGE);
    assert_gives_the_game(with_game(state, ODD_LOADER_ROLLED));
}

TEST(bytes_may_be_decrypted_as_they_come) {
    assert_gives_the_game(with_game(state, ODD_LOADER_CHAINED));
}

TEST(bits_may_take_unequal_numbers_of_pulses) {
    assert_gives_the_game(with_game(state, ODD_LOADER_UNEVEN));
}

TEST(what_is_unscrambled_afterwards_is_given_unscrambled) {
    odd_tape *it = with_game(state, ODD_LOADER_SCRAMBLED);
    assert_gives_the_game(it);
    assert_true(it->found.files[1].unscrambled);
}

TEST(a_program_that_decrypts_itself_stays_as_it_is) {
    /* XORs the page at $6000 with $55, and loops. */
    static const uint8_t decrypter[] = {0xA2, 0x00, 0xBD, 0x00, 0x60, 0x49, 0x55, 0x9D,
                                        0x00, 0x60, 0xE8, 0xD0, 0xF5, 0xF0, 0xFE};
    odd_tape *it = *state;
    bb_tape_file secret = game(0x6000, PAGE);
    memcpy(it->game.data.data, decrypter, sizeof decrypter);
    put_file(&it->tape, ODD_LOADER_UPWARDS, &secret);
    assert_int_equal(extract(with_game(state, ODD_LOADER_UPWARDS)), BB_OK);
    assert_loaded(&it->found.files[1], &secret);
    assert_false(it->found.files[1].unscrambled);
    bb_tape_file_free(&secret);
}

TEST(what_the_program_stores_between_its_files_is_not_theirs) {
    /* Fills the page after its own, and loops. */
    static const uint8_t filler[] = {0xA2, 0x00, 0x9D, 0x00, 0x41, 0xE8, 0xD0, 0xFA, 0xF0, 0xFE};
    odd_tape *it = *state;
    bb_tape_file other = game(HOME + 2 * PAGE, PAGE);
    it->game.data.size = PAGE;
    memcpy(it->game.data.data, filler, sizeof filler);
    put_file(&it->tape, ODD_LOADER_UPWARDS, &other);
    with_game(state, ODD_LOADER_UPWARDS);
    assert_int_equal(extract(it), BB_OK);
    assert_int_equal(it->found.file_count, 3);
    assert_loaded(&it->found.files[1], &other);
    assert_loaded(&it->found.files[2], &it->game);
    bb_tape_file_free(&other);
}

TEST(a_boot_file_too_worn_to_load_still_gives_the_game) {
    enum { HEADER_DATA = BOOT_LEADER_PULSES + 200 };
    odd_tape *it = *state;
    wear_dropout(&it->tape, HEADER_DATA, 90);
    wear_jitter(&(bb_tape){.pulses = it->tape.pulses, .count = it->tape.count - 1}, &(bb_random){1},
                40);
    with_game(state, ODD_LOADER_UPWARDS);
    assert_verdict(it, (bb_verify_options){0}, BB_VERDICT_FAILED, NULL);
    assert_int_equal(extract(it), BB_OK);
    assert_loaded(&it->found.files[1], &it->game);
}

TEST(exact_gives_the_same_files) {
    odd_tape *it = with_game(state, ODD_LOADER_UPWARDS);
    assert_int_equal(extract_with(it, BB_FIRMWARE_BUILTIN, true), BB_OK);
    assert_loaded(&it->found.files[1], &it->game);
}

TEST(the_original_firmware_gives_the_same_files) {
    need_original_roms();
    odd_tape *it = with_game(state, ODD_LOADER_UPWARDS);
    assert_int_equal(extract_with(it, BB_FIRMWARE_ORIGINAL, false), BB_OK);
    assert_loaded(&it->found.files[1], &it->game);
}

TEST(space_is_pressed_and_an_overwritten_picture_is_kept) {
    odd_tape *it = *state;
    bb_tape_file picture = made_program("", HOME + PAGE, 2 * (size_t)PAGE, 7);
    put_file(&it->tape, ODD_LOADER_UPWARDS, &picture);
    put_header(&it->tape, ODD_LOADER_PAUSE, 0, 0);
    bb_tape_push(&it->tape, BB_PAL_HZ);
    with_game(state, ODD_LOADER_UPWARDS);
    assert_int_equal(extract(it), BB_OK);
    assert_int_equal(it->found.file_count, 3);
    assert_loaded(&it->found.files[1], &picture);
    assert_loaded(&it->found.files[2], &it->game);
    bb_tape_file_free(&picture);
}

TEST(each_program_on_a_tape_is_loaded) {
    odd_tape *it = with_game(state, ODD_LOADER_UPWARDS);
    bb_tape_file second = game(0x8000, 700);
    put_loader(&it->tape, "SECOND");
    put_file(&it->tape, ODD_LOADER_DOWNWARDS, &second);
    put_end(&it->tape, ODD_LOADER_START, 0x8000);
    assert_int_equal(extract(it), BB_OK);
    assert_int_equal(it->found.file_count, 4);
    assert_loaded(&it->found.files[1], &it->game);
    assert_loaded(&it->found.files[3], &second);
    assert_int_equal(it->found.files[3].start_address, 0x8000);
    bb_tape_file_free(&second);
}

TEST(data_in_another_format_is_reported) {
    odd_tape *it = with_game(state, ODD_LOADER_UPWARDS);
    put_foreign_data(&it->tape, 8000);
    assert_int_equal(extract(it), BB_OK);
    assert_true(bb_tape_accounted(&it->tape, &it->found) < 0.95);
    assert_verdict(it, (bb_verify_options){0}, BB_VERDICT_OK, NULL);
    assert_non_null(strstr(it->result.reason, "not verified"));
}

TEST(a_tape_that_is_mostly_unread_has_not_been_read) {
    odd_tape *it = with_game(state, ODD_LOADER_UPWARDS);
    put_foreign_data(&it->tape, 80000);
    assert_int_equal(extract(it), BB_DAMAGED);
    assert_verdict(it, (bb_verify_options){0}, BB_VERDICT_UNKNOWN, "data_passed_over");
}

TEST(a_boot_file_that_reads_nothing_is_not_ok) {
    odd_tape *it = *state;
    bb_tape_file boot = game(0x0801, 20);
    memcpy(boot.data.data,
           "\x0B\x08\x0A\x00\x89"
           "10   \0\0",
           13); /* 10 GOTO 10 */
    it->tape.count = 0;
    bb_kernal_put_file(&it->tape, &boot);
    bb_tape_file_free(&boot);
    with_game(state, ODD_LOADER_UPWARDS);
    assert_verdict(it, (bb_verify_options){0}, BB_VERDICT_UNKNOWN, "data_passed_over");
    assert_int_equal(extract(it), BB_DAMAGED);
}

TEST(a_key_in_the_original_rom_is_not_guessed) {
    odd_tape *it = with_game(state, ODD_LOADER_KEYED);
    assert_int_equal(extract(it), BB_UNUSABLE);
    assert_int_equal(it->found.files[1].condition, BB_TAPE_DAMAGED);
    assert_verdict(it, (bb_verify_options){0}, BB_VERDICT_UNKNOWN, "needs_roms");
}

TEST(noise_fails_a_load_that_finishes) {
    odd_tape *it = with_game(state, ODD_LOADER_UPWARDS);
    wear_noise(&it->tape, &(bb_random){1}, it->last_page + 100, 100);
    assert_fails(it, "dropout");
}

TEST(a_tape_that_ends_early_leaves_the_loader_waiting) {
    odd_tape *it = with_game(state, ODD_LOADER_UPWARDS);
    it->tape.count = it->last_page + 400;
    assert_fails(it, "still_waiting");
}

TEST(files_before_a_dropout_are_kept_and_those_after_it_are_not) {
    odd_tape *it = *state;
    bb_tape_file first = made_program("", 0x6000, PAGE, 1),
                 second = made_program("", 0x7000, PAGE, 2);
    put_file(&it->tape, ODD_LOADER_UPWARDS, &first);
    bb_tape_repeat(&it->tape, SHORT, 1000);
    wear_noise(&it->tape, &(bb_random){1}, put_file(&it->tape, ODD_LOADER_UPWARDS, &second) + 900,
               50);
    extract(with_game(state, ODD_LOADER_UPWARDS));
    assert_int_equal(it->found.file_count, 4);
    assert_loaded(&it->found.files[1], &first);
    assert_int_equal(it->found.files[2].condition, BB_TAPE_DAMAGED);
    assert_int_equal(it->found.files[3].condition, BB_TAPE_DAMAGED);
    bb_tape_file_free(&first);
    bb_tape_file_free(&second);
}

TEST(a_program_that_halts_has_crashed) {
    ((odd_tape *)*state)->game.data.data[0] = OP_JAM;
    assert_fails(with_game(state, ODD_LOADER_UPWARDS), "crash");
}

TEST(a_reset_is_a_load_error) {
    odd_tape *it = *state;
    put_file(&it->tape, ODD_LOADER_UPWARDS, &it->game);
    put_end(
        &it->tape, ODD_LOADER_START,
        bb_le16(c64_roms(BB_FIRMWARE_BUILTIN)[BB_ROM_C64_KERNAL].bytes + BB_RESET_VECTOR % 0x2000));
    assert_fails(it, "load_error");
}

TEST(going_back_to_basic_proves_nothing_without_a_checksum) {
    odd_tape *it = *state;
    put_file(&it->tape, ODD_LOADER_UPWARDS, &it->game);
    put_end(&it->tape, ODD_LOADER_READY, 0);
    assert_verdict(it, (bb_verify_options){0}, BB_VERDICT_UNKNOWN, "not_started");
    assert_int_equal(extract(it), BB_OK);
    assert_loaded(&it->found.files[1], &it->game);
}

TEST(one_pulse_between_the_lengths_is_not_ok_without_a_checksum) {
    odd_tape *it = with_game(state, ODD_LOADER_UPWARDS);
    it->tape.pulses[it->last_page + 100] = (SHORT + LONG) / 2;
    assert_verdict(it, (bb_verify_options){0}, BB_VERDICT_UNKNOWN, "unclear_pulses");
}

TEST(a_pulse_that_looks_short_and_is_read_long_is_caught) {
    odd_tape *it = with_game(state, ODD_LOADER_UPWARDS);
    for (size_t at = 0; at < it->tape.count; at++)
        it->tape.pulses[at] = it->tape.pulses[at] == LONG ? LONG + 120 : it->tape.pulses[at];
    size_t at = it->last_page + 100;
    while (it->tape.pulses[at - 1] == SHORT || it->tape.pulses[at] != SHORT ||
           it->tape.pulses[at + 1] == SHORT)
        at++;
    it->tape.pulses[at] = 372;
    assert_verdict(it, (bb_verify_options){0}, BB_VERDICT_FAILED, "misread");
    assert_gives_the_game(it);
    assert_int_equal(it->found.files[1].condition, BB_TAPE_MENDED);
    bb_error error;
    assert_int_equal(bb_tape_loads_check(&it->tape, &it->found, &error), BB_DAMAGED);
}

TEST(a_pulse_at_the_threshold_makes_a_load_marginal_and_not_broken) {
    enum { A_LONG_BIT = 4, NEAR = 368, AT_THRESHOLD = 341, POLL_CYCLES = 7 };
    odd_tape *it = *state;
    const size_t turbo = it->tape.count;
    const size_t pulse = put_page(&it->tape, ODD_LOADER_UPWARDS, &it->game, 0) + A_LONG_BIT;
    put_end(&it->tape, ODD_LOADER_START, HOME);
    for (size_t at = turbo; at < it->tape.count; at++)
        it->tape.pulses[at] = it->tape.pulses[at] == LONG ? NEAR : it->tape.pulses[at];
    const bb_verify_options options = {.computer.roms = c64_roms(BB_FIRMWARE_BUILTIN)};
    for (unsigned phase = 0; phase < POLL_CYCLES && !it->result.is_marginal; phase++) {
        bb_error error;
        it->tape.pulses[pulse] = AT_THRESHOLD;
        it->tape.pulses[turbo + 200]++; /* in the leader; it moves the loader's polling */
        bb_verification_free(&it->result);
        assert_int_equal(bb_verify_tape(&it->tape, &options, &it->result, &error), BB_OK);
    }
    assert_true(it->result.is_marginal);
    assert_int_equal(it->result.verdict, BB_VERDICT_OK);
}

TEST(margins_are_those_of_the_threshold) {
    odd_tape *it = with_game(state, ODD_LOADER_UPWARDS);
    assert_verdict(it, (bb_verify_options){.margins = true}, BB_VERDICT_OK, NULL);
    assert_in_range(-it->result.margins.slowest_percent, 5, 30);
    assert_in_range(it->result.margins.fastest_percent, 5, 30);
    assert_in_range(it->result.margins.jitter_cycles, 20, (LONG - SHORT) / 2);
    assert_int_equal(it->result.margins.checks, BB_CHECKS_NOTHING);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(pages_in_any_order_become_one_file),
        CASE(only_the_unbroken_start_of_a_long_leader_is_wound_past),
        CASE(bytes_may_be_stored_downwards),
        CASE(a_buffer_is_followed_to_where_it_is_copied),
        CASE(a_loader_may_unpack_as_it_reads),
        CASE(bits_may_be_rotated_straight_into_memory),
        CASE(bits_may_be_rolled_into_memory_through_the_accumulator),
        CASE(bytes_may_be_decrypted_as_they_come),
        CASE(bits_may_take_unequal_numbers_of_pulses),
        CASE(what_is_unscrambled_afterwards_is_given_unscrambled),
        CASE(a_program_that_decrypts_itself_stays_as_it_is),
        CASE(what_the_program_stores_between_its_files_is_not_theirs),
        CASE(a_boot_file_too_worn_to_load_still_gives_the_game),
        CASE(exact_gives_the_same_files),
        CASE(the_original_firmware_gives_the_same_files),
        CASE(space_is_pressed_and_an_overwritten_picture_is_kept),
        CASE(each_program_on_a_tape_is_loaded),
        CASE(data_in_another_format_is_reported),
        CASE(a_tape_that_is_mostly_unread_has_not_been_read),
        CASE(a_boot_file_that_reads_nothing_is_not_ok),
        CASE(a_key_in_the_original_rom_is_not_guessed),
        CASE(noise_fails_a_load_that_finishes),
        CASE(a_tape_that_ends_early_leaves_the_loader_waiting),
        CASE(files_before_a_dropout_are_kept_and_those_after_it_are_not),
        CASE(a_program_that_halts_has_crashed),
        CASE(a_reset_is_a_load_error),
        CASE(going_back_to_basic_proves_nothing_without_a_checksum),
        CASE(one_pulse_between_the_lengths_is_not_ok_without_a_checksum),
        CASE(a_pulse_that_looks_short_and_is_read_long_is_caught),
        CASE(a_pulse_at_the_threshold_makes_a_load_marginal_and_not_broken),
        CASE(margins_are_those_of_the_threshold),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
