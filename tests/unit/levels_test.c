/* Data that a game asks for only during play; and the names that group tapes. */
#include <string.h>

#include "tests/support/odd_tape.h"

enum { LEVEL_HOME = 0x6000, LEVELS = 3, FIRST_LEVEL = 2 /* among the files */ };

static bb_tape_file level(size_t number) {
    bb_tape_file file = made_program("", LEVEL_HOME, 2 * PAGE + 40 * number, number);
    file.name[0] = (uint8_t)(number + 1);
    return file;
}

/* Returns the first pulse of its last page. */
static size_t put_level(bb_tape *tape, unsigned task, size_t number) {
    bb_tape_file file = level(number);
    const size_t last_page = put_file(tape, task, &file);
    put_end(tape, ODD_LOADER_START, HOME);
    bb_tape_file_free(&file);
    return last_page;
}

static void assert_level(const odd_tape *it, size_t number) {
    bb_tape_file wanted = level(number);
    assert_true(FIRST_LEVEL + number - 1 < it->found.file_count);
    const bb_tape_file *found = &it->found.files[FIRST_LEVEL + number - 1];
    assert_loaded(found, &wanted);
    assert_true(found->is_level);
    bb_tape_file_free(&wanted);
}

static void assert_all_levels(odd_tape *it) {
    assert_int_equal(extract(it), BB_OK);
    assert_int_equal(it->found.file_count, FIRST_LEVEL + LEVELS);
    assert_loaded(&it->found.files[1], &it->game);
    assert_false(it->found.files[1].is_level);
    for (size_t number = 1; number <= LEVELS; number++)
        assert_level(it, number);
    assert_int_equal(it->found.programs[0].level_count, LEVELS);
    assert_int_equal(it->found.programs[0].range.end, it->found.programs[0].levels.end);
}

TEST(levels_after_the_game_are_read_and_verified) {
    odd_tape *it = with_game(state, ODD_LOADER_UPWARDS);
    for (size_t number = 1; number <= LEVELS; number++)
        put_level(&it->tape, ODD_LOADER_UPWARDS, number);
    assert_all_levels(it);
    assert_verdict(it, (bb_verify_options){0}, BB_VERDICT_OK, NULL);
    assert_null(strstr(it->result.reason, "not verified"));
}

TEST(a_loader_that_wants_a_number_is_made_to_want_each) {
    odd_tape *it = *state;
    it->game.name[0] = 1;
    with_game(state, ODD_LOADER_NUMBERED);
    for (size_t number = 1; number <= LEVELS; number++)
        put_level(&it->tape, ODD_LOADER_NUMBERED, number);
    assert_all_levels(it);
}

TEST(a_dropout_in_a_level_condemns_only_that) {
    odd_tape *it = with_game(state, ODD_LOADER_UPWARDS);
    put_level(&it->tape, ODD_LOADER_UPWARDS, 1);
    const size_t place = put_level(&it->tape, ODD_LOADER_UPWARDS, 2) + 100;
    put_level(&it->tape, ODD_LOADER_UPWARDS, 3);
    wear_noise(&it->tape, &(bb_random){1}, place, 40);
    assert_int_equal(extract(it), BB_DAMAGED);
    assert_loaded(&it->found.files[1], &it->game);
    assert_level(it, 1);
    assert_int_equal(it->found.files[FIRST_LEVEL + 1].condition, BB_TAPE_DAMAGED);
    assert_in_range(it->found.files[FIRST_LEVEL + 1].problem_pulse, place, place + 40);
    assert_level(it, 3);
    assert_verdict(it, (bb_verify_options){0}, BB_VERDICT_FAILED, "damaged_file");
}

TEST(a_tape_that_ends_inside_a_level_is_damaged) {
    odd_tape *it = with_game(state, ODD_LOADER_UPWARDS);
    it->tape.count = put_level(&it->tape, ODD_LOADER_UPWARDS, 1) + 200;
    assert_int_equal(extract(it), BB_DAMAGED);
    assert_loaded(&it->found.files[1], &it->game);
}

/* The loader draws the line between the two lengths well below half way. */
TEST(a_level_that_is_misread_is_read_again_from_even_pulses) {
    odd_tape *it = with_game(state, ODD_LOADER_UPWARDS);
    size_t at = put_level(&it->tape, ODD_LOADER_UPWARDS, 1) + 100;
    uint32_t *pulses = it->tape.pulses;
    for (size_t i = 0; i < it->tape.count; i++)
        pulses[i] = pulses[i] == LONG ? LONG + 120 : pulses[i];
    while (pulses[at - 1] == SHORT || pulses[at] != SHORT || pulses[at + 1] == SHORT)
        at++;
    pulses[at] = 372;
    assert_int_equal(extract(it), BB_OK);
    assert_level(it, 1);
    assert_int_equal(it->found.files[FIRST_LEVEL].condition, BB_TAPE_MENDED);
    assert_verdict(it, (bb_verify_options){0}, BB_VERDICT_FAILED, "misread");
}

TEST(a_shaky_tone_is_no_level) {
    odd_tape *it = with_game(state, ODD_LOADER_UPWARDS);
    put_header(&it->tape, ODD_LOADER_UPWARDS, LEVEL_HOME, PAGE);
    const size_t first = it->tape.count;
    bb_tape_repeat(&it->tape, SHORT, 8 * PAGE + 8);
    bb_tape tone = {.pulses = it->tape.pulses + first, .count = it->tape.count - first};
    for (uint64_t pass = 1; pass <= 3; pass++)
        wear_jitter(&tone, &(bb_random){pass}, 24);
    bb_tape_push(&it->tape, BB_PAL_HZ);
    assert_int_equal(extract(it), BB_OK);
    assert_int_equal(it->found.file_count, FIRST_LEVEL);
}

static bb_tape_judgement judged(odd_tape *it) {
    extract(it);
    return it->found.judgement;
}

TEST(the_content_id_is_of_the_bytes_and_the_loader_id_of_the_code) {
    odd_tape *it = *state;
    const size_t boot_end = it->tape.count;
    const bb_tape_judgement first = judged(with_game(state, ODD_LOADER_UPWARDS));
    assert_int_equal(strlen(first.content_id.text), 2 * BB_SHA1_SIZE);
    assert_int_equal(strlen(first.loader_id.text), 2 * BB_SHA1_SIZE);

    it->tape.count = boot_end;
    with_game(state, ODD_LOADER_CHAINED);
    wear_jitter(&it->tape, &(bb_random){1}, 12);
    const bb_tape_judgement other_loader = judged(it);
    assert_string_equal(other_loader.content_id.text, first.content_id.text);
    assert_string_not_equal(other_loader.loader_id.text, first.loader_id.text);

    it->tape.count = boot_end;
    it->game.data.data[PAGE]++;
    const bb_tape_judgement other_game = judged(with_game(state, ODD_LOADER_UPWARDS));
    assert_string_not_equal(other_game.content_id.text, first.content_id.text);
    assert_string_equal(other_game.loader_id.text, first.loader_id.text);

    wear_dropout(&it->tape, it->last_page + 100, 20);
    assert_string_equal(judged(it).content_id.text, "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(levels_after_the_game_are_read_and_verified),
        CASE(a_loader_that_wants_a_number_is_made_to_want_each),
        CASE(a_dropout_in_a_level_condemns_only_that),
        CASE(a_tape_that_ends_inside_a_level_is_damaged),
        CASE(a_level_that_is_misread_is_read_again_from_even_pulses),
        CASE(a_shaky_tone_is_no_level),
        CASE(the_content_id_is_of_the_bytes_and_the_loader_id_of_the_code),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
