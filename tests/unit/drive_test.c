/* The whole 1541 with a DOS in it: beside the host, and beside a C64. */
#include <stdlib.h>
#include <string.h>

#include "common/dos/dos_files.h"
#include "common/operator/session.h"
#include "common/roms/roms.h"
#include "tests/support/disks.h"

#define TEXT(text) ((bb_span){(const uint8_t *)(text), sizeof(text) - 1})
#define CODE(...)                                                                                  \
    ((bb_span){(const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})})

enum { UPLOAD = 0x0500 };

static bb_rom_set builtin;
static bb_rom_set original;

static const bb_rom_set *firmware(void **state) {
    const bb_rom_set *set = *state ? *state : &builtin;
    if (!set->rom[BB_ROM_1541_DOS].bytes)
        skip();
    return set;
}

static bb_dos *start(const bb_rom_set *roms, const bb_disk *disk, bool exact) {
    bb_dos *dos = NULL;
    const bb_dos_options options = {.rom = &roms->rom[BB_ROM_1541_DOS], .exact = exact};
    assert_ok(bb_dos_start(disk, &options, &dos, &error));
    return dos;
}

static void assert_same_cpu(const bb_cpu6502 *one, const bb_cpu6502 *other) {
    assert_int_equal(one->clock, other->clock);
    assert_int_equal(one->pc, other->pc);
    assert_int_equal(one->a | one->x << 8 | one->y << 16,
                     other->a | other->x << 8 | other->y << 16);
    assert_int_equal(bb_cpu6502_status(one), bb_cpu6502_status(other));
}

static void assert_same_drive(const bb_drive *one, const bb_drive *other) {
    assert_same_cpu(&one->cpu, &other->cpu);
    assert_memory_equal(one->ram, other->ram, sizeof one->ram);
    assert_int_equal(one->outputs_at, other->outputs_at);
    assert_int_equal(one->mechanism.bits_passed, other->mechanism.bits_passed);
}

/* The sizes are those at which the last block is nearly empty or just full. */
TEST(files_come_back_the_same_through_the_drive_and_directly) {
    static const size_t sizes[] = {1, 2, 3, 253, 254, 255, 256, 508, 509, 1500};
    const bb_rom_set *roms = firmware(state);
    bb_random random = {4};
    uint8_t data[1500];
    bb_random_fill(&random, data, sizeof data);
    bb_disk disk;
    make_noisy_disk(&disk, 35, &random);
    bb_dos *dos = start(roms, &disk, false);
    for (size_t i = 0; i < BB_COUNT(sizes); i++) {
        const uint8_t name = (uint8_t)('A' + i);
        const bb_new_file file = {{&name, 1}, BB_FILE_SEQ + i % 3, 0, {data, sizes[i]}};
        assert_ok(bb_dos_write_file(dos, &file, &error));
    }
    assert_ok(bb_dos_finish(dos, &disk, &error));
    bb_dos_free(dos);

    bb_directory directory;
    bb_dos_reader reader;
    dos = start(roms, &disk, false);
    assert_ok(bb_directory_read(&disk, BB_LISTED_ENTRIES, &directory, &error));
    assert_int_equal(directory.count, BB_COUNT(sizes));
    assert_ok(bb_dos_reader_begin(&reader, dos, &directory, &error));
    for (size_t i = 0; i < 2 * directory.count; i++) {
        const bb_entry *entry = &directory.entries[i % directory.count];
        bb_bytes read[2] = {0};
        assert_ok(bb_dos_read_file(&reader, entry, &read[0], &error));
        assert_ok(bb_file_read(&disk, entry, &read[1], &error));
        for (unsigned way = 0; way < 2; way++) {
            assert_same_bytes(bb_bytes_span(&read[way]),
                              (bb_span){data, sizes[i % directory.count]});
            bb_bytes_free(&read[way]);
        }
    }
    bb_dos_reader_end(&reader);
    bb_directory_free(&directory);
    bb_dos_free(dos);
    bb_disk_close(&disk);
}

TEST(a_geos_file_comes_through_the_drive_as_a_cvt) {
    const bb_rom_set *roms = firmware(state);
    bb_disk disk;
    make_empty_disk(&disk, BB_DISK_D64, 35);
    bb_entry entry = add_vlir_file(&disk, "GEOWRITE");
    const bb_directory directory = {&entry, 1, 1};
    bb_dos *dos = start(roms, &disk, false);
    bb_dos_reader reader;
    bb_bytes through_drive = {0};
    bb_bytes direct = {0};
    assert_ok(bb_dos_reader_begin(&reader, dos, &directory, &error));
    assert_ok(bb_dos_read_file(&reader, &entry, &through_drive, &error));
    assert_ok(bb_file_read(&disk, &entry, &direct, &error));
    assert_same_bytes(bb_bytes_span(&through_drive), bb_bytes_span(&direct));
    bb_bytes_free(&through_drive);
    bb_bytes_free(&direct);
    bb_dos_reader_end(&reader);
    bb_dos_free(dos);
    bb_disk_close(&disk);
}

TEST(jumping_over_loops_changes_nothing_beside_the_host) {
    const bb_rom_set *roms = firmware(state);
    bb_disk disks[2];
    bb_dos *drives[2];
    for (unsigned exact = 0; exact < 2; exact++) {
        bb_bytes listing = {0};
        make_empty_disk(&disks[exact], BB_DISK_D64, 35);
        add_sized_file(&disks[exact], "OLD", BB_FILE_PRG, 2);
        drives[exact] = start(roms, &disks[exact], exact);
        assert_ok(bb_dos_command(drives[exact], TEXT("C:NEW=OLD"), &error));
        assert_ok(bb_dos_listing(drives[exact], &listing, &error));
        assert_ok(bb_dos_finish(drives[exact], &disks[exact], &error));
        bb_bytes_free(&listing);
    }
    assert_same_drive(bb_dos_drive(drives[0]), bb_dos_drive(drives[1]));
    assert_memory_equal(disks[0].blocks, disks[1].blocks, disks[0].block_count * BB_BLOCK_SIZE);
    for (unsigned i = 0; i < 2; i++) {
        bb_dos_free(drives[i]);
        bb_disk_close(&disks[i]);
    }
}

TEST(jumping_over_loops_changes_nothing_beside_a_c64) {
    const bb_rom_set *roms = firmware(state);
    /* It waits for the clock line, which the resting drive never pulls. */
    const bb_span program = CODE(0x00, 0xC0, 0x2C, 0x00, 0xDD, 0x70, 0xFB, 0x02);
    bb_disk disk;
    make_empty_disk(&disk, BB_DISK_D64, 35);
    add_file(&disk, "WAIT", BB_FILE_PRG, program);
    bb_session *sessions[2];
    for (unsigned exact = 0; exact < 2; exact++) {
        bb_computer_options options = {.exact = exact, .roms = roms->rom, .has_drive = true};
        assert_ok((options.floppy = bb_disk_floppy(&disk, &error)) ? BB_OK : BB_UNUSABLE);
        assert_ok(bb_session_boot(&options, &sessions[exact], &error));
        bb_session_type_text(sessions[exact], "LOAD\"*\",8,1\rSYS49152\r");
        assert_int_equal(bb_session_run(sessions[exact], 9000000), BB_STOP_NONE);
        assert_in_range(sessions[exact]->computer.cpu.pc, 0xC000, 0xFFFF);
        assert_memory_equal(sessions[exact]->computer.ram + 0xC000, program.data + 2, 6);
    }
    const bb_computer *fast = &sessions[0]->computer;
    const bb_computer *slow = &sessions[1]->computer;
    assert_same_cpu(&fast->cpu, &slow->cpu);
    assert_memory_equal(fast->ram, slow->ram, sizeof fast->ram);
    assert_same_drive(&fast->serial.drives[0], &slow->serial.drives[0]);
    for (unsigned i = 0; i < 2; i++) {
        free(sessions[i]->computer.options.floppy);
        bb_session_free(sessions[i]);
    }
    bb_disk_close(&disk);
}

TEST(a_memory_test_is_jumped_over_to_the_same_end) {
    enum { INC_INDEXED = 0xF6, DEC_INDEXED = 0xD6, INY = 0xC8, DEY = 0x88, SCRATCH = 0x14 };
    bb_random random = {5};
    bb_disk disk;
    make_empty_disk(&disk, BB_DISK_D64, 35);
    for (unsigned round = 0; round < 16; round++) {
        const uint8_t x = (uint8_t)bb_random_below(&random, 256);
        const uint8_t y = (uint8_t)bb_random_below(&random, 256);
        const bb_span code = CODE(0xA2, x, 0xA0, y, /* LDX, LDY */
                                  round & 1 ? INC_INDEXED : DEC_INDEXED, (uint8_t)(SCRATCH - x),
                                  round & 2 ? INY : DEY, 0xD0, 0xFB, /* BNE */
                                  0xA5, SCRATCH, 0x8D, 0x80, 0x05, 0x60 /* kept in $0580 */);
        bb_dos *drives[2];
        for (unsigned exact = 0; exact < 2; exact++) {
            drives[exact] = start(&builtin, &disk, exact);
            assert_ok(bb_dos_write_memory(drives[exact], UPLOAD, code, &error));
            assert_ok(bb_dos_execute(drives[exact], UPLOAD, &error));
        }
        assert_same_drive(bb_dos_drive(drives[0]), bb_dos_drive(drives[1]));
        bb_dos_free(drives[0]);
        bb_dos_free(drives[1]);
    }
    bb_disk_close(&disk);
}

/* Runs code in a drive with the built-in DOS, and leaves in `drive` how that ends. */
static bb_status run_code(bb_span code, bb_drive *drive, bb_error *outcome) {
    bb_disk disk;
    make_empty_disk(&disk, BB_DISK_D64, 35);
    bb_dos *dos = start(&builtin, &disk, false);
    assert_ok(bb_dos_write_memory(dos, UPLOAD, code, &error));
    const bb_status status = bb_dos_execute(dos, UPLOAD, outcome);
    assert_int_equal(bb_dos_responds(dos), status == BB_OK);
    *drive = *bb_dos_drive(dos);
    bb_dos_free(dos);
    bb_disk_close(&disk);
    return status;
}

TEST(a_jump_to_an_unpinned_address_is_named) {
    bb_drive drive;
    bb_error error;
    assert_int_equal(run_code(CODE(0xEA, 0x20, 0x01, 0xC0, 0x60), &drive, &error), BB_UNUSABLE);
    assert_non_null(strstr(error.message, "$0501 jumps to $C001"));
}

TEST(a_crash_and_a_hang_are_reported) {
    bb_drive drive;
    bb_error error;
    assert_int_equal(run_code(CODE(0x02), &drive, &error), BB_DAMAGED);
    assert_non_null(strstr(error.message, "crashed"));
    assert_int_equal(run_code(CODE(0x78, 0x4C, 0x01, 0x05), &drive, &error), BB_DAMAGED);
    assert_non_null(strstr(error.message, "hangs"));
}

TEST(a_bit_that_only_skips_may_read_any_rom) {
    bb_drive drive;
    bb_error error;
    assert_int_equal(run_code(CODE(0x2C, 0xA2, 0x98, 0x60), &drive, &error), BB_OK);
    assert_int_equal(run_code(CODE(0x2C, 0xA2, 0x98, 0x30, 0x00, 0x60), &drive, &error),
                     BB_UNUSABLE);
}

TEST(reads_of_rom_mirrors_and_the_open_bus_are_as_wired) {
    const bb_span code = CODE(0xAD, 0x34, 0x92, 0x8D, 0x00, 0x66, /* $9234 to $6600 */
                              0xAD, 0x00, 0x0A, 0x8D, 0x01, 0x06, /* $0A00 to $0601 */
                              0x60);
    bb_drive drive;
    bb_error error;
    assert_int_equal(run_code(code, &drive, &error), BB_UNUSABLE);
    assert_non_null(strstr(error.message, "$9234 has been read"));
    assert_int_equal(drive.ram[0x600], bb_drive_peek(&drive, 0xD234));
    assert_int_equal(drive.ram[0x601], 0x0A);
    assert_int_equal(drive.rom_uses[0xD234 & drive.rom_mask], BB_DRIVE_ROM_READ);
    assert_int_equal(drive.unpinned_read, 0x9234);
}

#define WITH_BOTH(test)                                                                            \
    cmocka_unit_test(test), {                                                                      \
#test "_with_original_roms", test, NULL, NULL, &original                                   \
    }

int main(void) {
    bb_error error;
    bb_rom_request request = {BB_FIRMWARE_BUILTIN, BB_ROMS_C64 | BB_ROMS_1541, NULL, {NULL}};
    if (bb_roms_load(&builtin, &request, &error) != BB_OK)
        return EXIT_FAILURE;
    request.firmware = BB_FIRMWARE_ORIGINAL;
    if (getenv("BREADBIN_ROMS") && bb_roms_load(&original, &request, &error) != BB_OK)
        original = (bb_rom_set){0};
    const struct CMUnitTest tests[] = {
        WITH_BOTH(files_come_back_the_same_through_the_drive_and_directly),
        WITH_BOTH(a_geos_file_comes_through_the_drive_as_a_cvt),
        WITH_BOTH(jumping_over_loops_changes_nothing_beside_the_host),
        WITH_BOTH(jumping_over_loops_changes_nothing_beside_a_c64),
        cmocka_unit_test(a_memory_test_is_jumped_over_to_the_same_end),
        cmocka_unit_test(a_jump_to_an_unpinned_address_is_named),
        cmocka_unit_test(a_bit_that_only_skips_may_read_any_rom),
        cmocka_unit_test(a_crash_and_a_hang_are_reported),
        cmocka_unit_test(reads_of_rom_mirrors_and_the_open_bus_are_as_wired),
    };
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    bb_roms_free(&builtin);
    bb_roms_free(&original);
    return failed;
}
