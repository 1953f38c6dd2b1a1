/* The public API's tapes. */
#include "tests/support/unit.h"

#include <breadbin/breadbin.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/formats/input.h"

static breadbin_firmware *firmware;
static bb_error failure;

static breadbin_image *tape_for(breadbin_tape_machine machine, const char *name) {
    uint8_t prg[202] = {0x00, 0xC0};
    breadbin_image *tape;
    bb_random_fill(&(bb_random){(uint64_t)name[0]}, prg + 2, sizeof prg - 2);
    assert_int_equal(
        breadbin_tape_create(firmware, machine, name, prg, sizeof prg, &tape, &failure), BB_OK);
    return tape;
}

typedef bb_status saver(breadbin_image *tape, const char *path, bool replace, bb_error *error);

static bb_bytes saved_by(saver *save, breadbin_image *tape) {
    char path[] = "/tmp/breadbin-test-XXXXXX";
    bb_bytes bytes = {0};
    close(mkstemp(path));
    assert_int_equal(save(tape, path, false, &failure), BB_UNUSABLE);
    assert_int_equal(save(tape, path, true, &failure), BB_OK);
    assert_int_equal(bb_read_file(path, &bytes, &failure), BB_OK);
    remove(path);
    return bytes;
}

static bb_status note_part(void *names, const char *name, breadbin_image *part, bb_status verdict,
                           bb_error *error) {
    bb_bytes_printf(names, "%s %d;", name, verdict);
    return breadbin_verify(part, NULL, error);
}

TEST(tapes_join_split_and_have_an_index) {
    breadbin_image *tapes[] = {tape_for(BREADBIN_TAPE_C64, "one"),
                               tape_for(BREADBIN_TAPE_C64, "two"),
                               tape_for(BREADBIN_TAPE_C16, "three")};
    breadbin_image *joined;
    bb_bytes names = {0};
    assert_int_equal(breadbin_tape_join(tapes, 3, 0, &joined, &failure), BB_UNUSABLE);
    assert_null(joined);
    assert_int_equal(breadbin_tape_join(tapes, 2, 1, &joined, &failure), BB_OK);
    assert_int_equal(breadbin_tape_split(joined, note_part, &names, &failure), BB_OK);
    assert_string_equal((char *)names.data, "one 0;two 0;");
    bb_bytes index = saved_by(breadbin_tape_save_index, joined);
    assert_int_equal(index.size, 2 * strlen("0x00000000 ONE\n"));
    assert_true(bb_span_has(bb_bytes_span(&index), index.size - 4, "TWO\n"));
    bb_bytes_free(&index);
    bb_bytes_free(&names);
    breadbin_image_free(joined);
    for (size_t i = 0; i < BB_COUNT(tapes); i++)
        breadbin_image_free(tapes[i]);
}

TEST(worn_tapes_give_a_master) {
    breadbin_image *tape = tape_for(BREADBIN_TAPE_C64, "game"), *dumps[2];
    breadbin_master *master;
    for (size_t i = 0; i < 2; i++) {
        bb_bytes file = saved_by(breadbin_tape_save, tape);
        memset(file.data + file.size - 2000 - 1000 * i, 0xFF, 100);
        assert_int_equal(
            breadbin_image_from_bytes(firmware, file.data, file.size, &dumps[i], &failure), BB_OK);
        bb_bytes_free(&file);
    }
    assert_int_equal(breadbin_tape_clean(dumps[0], 0, &master, &failure), BB_OK);
    assert_int_equal(master->blocks_rewritten, 1);
    assert_null(breadbin_master_place(master, 0));
    breadbin_master_free(master);

    assert_int_equal(breadbin_tape_merge(dumps, 1, 0, &master, &failure), BB_UNUSABLE);
    assert_null(master);
    assert_int_equal(breadbin_tape_merge(dumps, 2, 0, &master, &failure), BB_OK);
    assert_int_equal(master->blocks_rewritten, 0);
    assert_int_equal(breadbin_master_place(master, 0)->bad_dumps, 2);
    assert_int_equal(breadbin_master_place(master, 1)->good_dumps, 2);
    assert_int_equal(breadbin_verify(master->tape, NULL, &failure), BB_OK);
    breadbin_master_free(master);
    breadbin_image_free(dumps[0]);
    breadbin_image_free(dumps[1]);
    breadbin_image_free(tape);
}

static bb_status verdict_on(const char *path, unsigned channel, breadbin_polarity polarity) {
    breadbin_image *tape;
    bb_status status = breadbin_recording_open(firmware, path, channel, polarity, &tape, &failure);
    if (status == BB_OK)
        status = breadbin_verify(tape, NULL, &failure);
    breadbin_image_free(tape);
    return status;
}

TEST(a_recording_is_read_with_the_channel_and_polarity_that_are_given) {
    char path[] = "/tmp/breadbin-test-XXXXXX.wav";
    breadbin_image *tape = tape_for(BREADBIN_TAPE_C64, "game");
    close(mkstemps(path, (int)strlen(".wav")));
    assert_int_equal(breadbin_tape_save(tape, path, true, &failure), BB_OK);
    assert_int_equal(verdict_on(path, 1, BREADBIN_POLARITY_NORMAL), BB_OK);
    assert_int_not_equal(verdict_on(path, 1, BREADBIN_POLARITY_INVERTED), BB_OK);
    assert_int_equal(verdict_on(path, 2, BREADBIN_POLARITY_AUTO), BB_UNUSABLE);
    assert_non_null(strstr(failure.message, "no channel 2"));
    remove(path);
    breadbin_image_free(tape);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tapes_join_split_and_have_an_index),
        cmocka_unit_test(worn_tapes_give_a_master),
        cmocka_unit_test(a_recording_is_read_with_the_channel_and_polarity_that_are_given),
    };
    if (breadbin_firmware_open(BREADBIN_BUILTIN, NULL, &firmware, &failure) != BB_OK)
        return 1;
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    breadbin_firmware_free(firmware);
    return failures;
}
