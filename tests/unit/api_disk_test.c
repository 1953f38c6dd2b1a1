/* The public functions for disks, with nothing but the public header. */
#include <breadbin/breadbin.h>

#include <string.h>

#include "tests/support/unit.h"

static breadbin_firmware *firmware;
static breadbin_image *disk;
static bb_error error;

#define assert_gives(call, status)                                                                 \
    do {                                                                                           \
        if ((call) != (status))                                                                    \
            fail_msg("%s: %s", #call, error.message);                                              \
    } while (0)

static int begin(void **state __attribute__((unused))) {
    const breadbin_put_options records = {.name = "records", .record_length = 4};
    assert_gives(breadbin_firmware_open(BREADBIN_BUILTIN, NULL, &firmware, &error), BB_OK);
    assert_gives(breadbin_disk_build(firmware, "disk test --id ab\nart ----\n", NULL, "d64", 0,
                                     &disk, &error),
                 BB_OK);
    assert_gives(breadbin_disk_put(disk, "one", "seq", "first", 5, &error), BB_OK);
    assert_gives(
        breadbin_disk_put_bytes(disk, "abcdefgh", 8, &records, BREADBIN_DISK_DIRECT, &error),
        BB_OK);
    return 0;
}

static int end(void **state __attribute__((unused))) {
    breadbin_image_free(disk);
    breadbin_firmware_free(firmware);
    return 0;
}

static void assert_file(breadbin_image *image, size_t index, const char *name,
                        const char *contents) {
    breadbin_files *files;
    const uint8_t *bytes;
    size_t size;
    assert_gives(breadbin_files_open(image, &files, &error), BB_OK);
    assert_gives(breadbin_files_read(files, index, &bytes, &size, &error), BB_OK);
    assert_string_equal(breadbin_files_at(files, index)->name, name);
    assert_int_equal(breadbin_files_at(files, index)->record_length,
                     strcmp(name, "records") == 0 ? 4 : 0);
    assert_int_equal(size, strlen(contents));
    assert_memory_equal(bytes, contents, size);
    breadbin_files_free(files);
}

TEST(files_are_replaced_renamed_scratched_and_brought_back) {
    const breadbin_put_options one = {.name = "one"};
    unsigned count;
    assert_gives(breadbin_disk_put_bytes(disk, "hi\n", 3, &one, BREADBIN_DISK_TEXT, &error),
                 BB_DAMAGED);
    assert_null(strstr(error.message, "--"));
    assert_gives(breadbin_disk_put_bytes(disk, "hi\n", 3, &one,
                                         BREADBIN_DISK_TEXT | BREADBIN_DISK_REPLACE, &error),
                 BB_OK);
    assert_gives(breadbin_disk_rename(disk, "one", "two", 0, &error), BB_OK);
    assert_gives(breadbin_disk_scratch(disk, "t*", 0, &count, &error), BB_OK);
    assert_int_equal(count, 1);
    assert_gives(breadbin_disk_undelete(disk, "two", NULL, 0, &error), BB_OK);
    assert_file(disk, 1, "two", "HI\r");
    assert_gives(breadbin_disk_check(disk, true, &error), BB_OK);
}

TEST(files_are_copied_to_a_d81_that_boots) {
    breadbin_image *other;
    assert_gives(breadbin_disk_new_as(firmware, "d81", "big", "01", &other, &error), BB_OK);
    assert_gives(breadbin_disk_copy(disk, "*", other, 0, &error), BB_OK);
    assert_file(other, 1, "records", "abcdefgh");
    assert_gives(breadbin_disk_put(other, "code", "prg", "\x00\x13\x60", 3, &error), BB_OK);
    assert_gives(breadbin_boot_create(other, BREADBIN_BOOT_LOAD, "code.prg", 0x1300, NULL, &error),
                 BB_DAMAGED);
    assert_non_null(strstr(error.message, "did you mean \"code\"?"));
    assert_gives(breadbin_boot_create(other, BREADBIN_BOOT_LOAD, "code", 0x1300, NULL, &error),
                 BB_OK);
    assert_gives(breadbin_boot_test(other, NULL, &error), BB_OK);
    const breadbin_boot_options listed = {.message = "hello", .partition = true};
    assert_gives(breadbin_boot_write(other, &listed, 0, &error), BB_DAMAGED);
    assert_gives(breadbin_boot_write(other, &listed, BREADBIN_DISK_FORCE, &error), BB_OK);
    uint8_t directory[256];
    assert_gives(breadbin_disk_read_block(other, 40, 3, directory, &error), BB_OK);
    assert_memory_equal(directory + 3 * 32 + 5, "C128 BOOT", 9);
    assert_gives(breadbin_boot_remove(other, 0, &error), BB_OK);
    assert_gives(breadbin_boot_test(other, NULL, &error), BB_DAMAGED);
    breadbin_image_free(other);
}

TEST(the_guards_are_those_of_the_command) {
    char reply[40];
    unsigned count;
    assert_gives(breadbin_disk_command(disk, "u2:2 0 18 1", 0, NULL, 0, &error), BB_DAMAGED);
    assert_gives(breadbin_disk_command(disk, "b-f 0 17 0", 0, NULL, 0, &error), BB_DAMAGED);
    assert_gives(
        breadbin_disk_command(disk, "b-f 0 17 0", BREADBIN_DISK_FORCE, reply, sizeof reply, &error),
        BB_OK);
    assert_string_equal(reply, "00, OK,00,00");
    assert_gives(breadbin_disk_check(disk, false, &error), BB_DAMAGED);
    assert_gives(breadbin_disk_put(disk, "new", "seq", "x", 1, &error), BB_DAMAGED);
    assert_gives(breadbin_disk_validate(disk, 0, NULL, &error), BB_OK);
    assert_file(disk, 1, "one", "first");
    assert_gives(breadbin_disk_protect(disk, true, &error), BB_OK);
    assert_gives(breadbin_disk_format(disk, "new", NULL, 0, &count, &error), BB_DAMAGED);
    assert_gives(breadbin_disk_format(disk, "new", NULL, BREADBIN_DISK_DIRECT | BREADBIN_DISK_FORCE,
                                      &count, &error),
                 BB_OK);
    assert_int_equal(count, 2);
}

TEST(blocks_are_written_and_read_and_a_bad_recipe_names_its_line) {
    uint8_t block[256] = {1, 2, 3}, read[256];
    breadbin_image *none;
    assert_gives(breadbin_disk_write_block(disk, 35, 16, block, 0, &error), BB_OK);
    assert_gives(breadbin_disk_read_block(disk, 35, 16, read, &error), BB_OK);
    assert_memory_equal(read, block, sizeof block);
    assert_gives(breadbin_disk_read_block(disk, 35, 17, read, &error), BB_UNUSABLE);
    assert_gives(breadbin_disk_put_file(disk, "/no/such/file", NULL, 0, &error), BB_UNUSABLE);
    assert_gives(breadbin_disk_build(firmware, "disk a\nflie b\n", NULL, "d64", 0, &none, &error),
                 BB_UNUSABLE);
    assert_non_null(strstr(error.message, "line 2"));
    assert_null(none);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(files_are_replaced_renamed_scratched_and_brought_back,
                                        begin, end),
        cmocka_unit_test_setup_teardown(files_are_copied_to_a_d81_that_boots, begin, end),
        cmocka_unit_test_setup_teardown(the_guards_are_those_of_the_command, begin, end),
        cmocka_unit_test_setup_teardown(blocks_are_written_and_read_and_a_bad_recipe_names_its_line,
                                        begin, end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
