#include "tests/support/odd_tape.h"

#include <string.h>

#include "common/tape/kernal.h"

enum { OP_CLC = 0x18, OP_BCC = 0x90, LEADER_PULSES = 300 };

bb_tape_file game(uint16_t address, size_t size) {
    bb_tape_file file = made_program("", address, size, address);
    memcpy(file.data.data, (uint8_t[]){OP_CLC, OP_BCC, (uint8_t)-2}, 3);
    return file;
}

void put_byte(bb_tape *tape, unsigned byte) {
    for (unsigned bit = 0x80; bit; bit >>= 1)
        bb_tape_push(tape, byte & bit ? LONG : SHORT);
}

static void put_uneven_byte(bb_tape *tape, unsigned byte) {
    for (unsigned bit = 0x80; bit; bit >>= 1)
        bb_tape_repeat(tape, byte & bit ? SHORT : LONG, byte & bit ? 2 : 1);
}

void put_header(bb_tape *tape, unsigned task, size_t address, size_t size) {
    bb_tape_repeat(tape, SHORT, LEADER_PULSES);
    bb_tape_push(tape, LONG);
    put_byte(tape, task);
    put_byte(tape, address % PAGE);
    put_byte(tape, (unsigned)address / PAGE);
    put_byte(tape, size % PAGE);
}

static unsigned byte_on_tape(unsigned task, bb_span page, size_t i) {
    switch (task) {
    case ODD_LOADER_DOWNWARDS: return page.data[page.size - 1 - i];
    case ODD_LOADER_SCRAMBLED: return page.data[i] ^ ODD_LOADER_SCRAMBLE;
    case ODD_LOADER_CHAINED: return page.data[i] ^ (i ? page.data[i - 1] : 0U);
    default: return page.data[i];
    }
}

static unsigned hash_of(bb_span page) {
    uint8_t hash = 0;
    for (size_t i = 0; i < page.size; i++) {
        hash ^= page.data[i];
        hash = (uint8_t)(hash << 1 | hash >> 7);
    }
    return hash;
}

size_t put_page(bb_tape *tape, unsigned task, const bb_tape_file *file, size_t page) {
    const bb_span bytes = {file->data.data + page * PAGE,
                           bb_earlier(file->data.size - page * PAGE, PAGE)};
    put_header(tape, task, file->load_address + page * PAGE, bytes.size);
    if (task == ODD_LOADER_NUMBERED)
        put_byte(tape, file->name[0]);
    const size_t first = tape->count;
    for (size_t i = 0; i < bytes.size; i++) {
        (task == ODD_LOADER_UNEVEN ? put_uneven_byte : put_byte)(tape,
                                                                 byte_on_tape(task, bytes, i));
        if (task != ODD_LOADER_PACKED || bytes.data[i] != 0)
            continue;
        unsigned zeros = 1;
        for (; i + 1 < bytes.size && bytes.data[i + 1] == 0; i++)
            zeros++;
        put_byte(tape, zeros);
    }
    if (task == ODD_LOADER_HASHED)
        put_byte(tape, hash_of(bytes));
    return first;
}

size_t put_file(bb_tape *tape, unsigned task, const bb_tape_file *file) {
    size_t last = 0;
    for (size_t page = 0; page * PAGE < file->data.size; page++)
        last = put_page(tape, task, file, page);
    return last;
}

/* The first leader is cut short, as it only makes tests slow. */
void put_loader(bb_tape *tape, const char *name) {
    bb_tape_file boot = made_program(name, 0x0801, 0, 0);
    const size_t first = tape->count;
    boot.relocatable = true;
    bb_bytes_append(&boot.data, odd_loader_code, sizeof odd_loader_code);
    bb_kernal_put_file(tape, &boot);
    bb_tape_file_free(&boot);
    size_t end = first + BOOT_LEADER_PULSES;
    while (tape->pulses[end] < bb_kernal_c64_timing().medium_cycles)
        end++;
    wear_cut(tape, first + BOOT_LEADER_PULSES, end - first - BOOT_LEADER_PULSES);
    bb_tape_push(tape, 2 * BB_PAL_HZ);
}

void put_end(bb_tape *tape, unsigned task, uint16_t address) {
    put_header(tape, task, address, 0);
    bb_tape_repeat(tape, SHORT, LEADER_PULSES);
    bb_tape_push(tape, BB_PAL_HZ);
}

void put_foreign_data(bb_tape *tape, size_t pulses) {
    bb_random random = {pulses};
    for (size_t i = 0; i < pulses; i++)
        bb_tape_push(tape, bb_random_below(&random, 2) ? 360 : 720);
}

int odd_tape_begin(void **state) {
    odd_tape *it = *state = test_calloc(1, sizeof *it);
    it->game = game(HOME, 5 * PAGE + 100);
    put_loader(&it->tape, "GAME");
    return 0;
}

int odd_tape_end(void **state) {
    odd_tape *it = *state;
    bb_tape_free(&it->tape);
    bb_tape_file_free(&it->game);
    bb_tape_catalog_free(&it->found);
    bb_verification_free(&it->result);
    test_free(it);
    return 0;
}

odd_tape *with_game(void **state, unsigned task) {
    odd_tape *it = *state;
    it->last_page = put_file(&it->tape, task, &it->game);
    put_end(&it->tape, ODD_LOADER_START, HOME);
    return it;
}

static bb_status give_roms(void *context, unsigned machines, const bb_rom_set **roms,
                           bb_error *error) {
    (void)machines;
    (void)error;
    *roms = context;
    return BB_OK;
}

bb_status extract_with(odd_tape *it, bb_firmware firmware, bool exact) {
    bb_rom_set roms = {0};
    memcpy(roms.rom, c64_roms(firmware), sizeof roms.rom);
    const bb_tape_contents_options options = {
        .get_roms = give_roms, .context = &roms, .exact = exact};
    bb_error error;
    bb_tape_catalog_free(&it->found);
    assert_int_equal(bb_tape_contents(&it->tape, &options, &it->found, &error), BB_OK);
    return bb_tape_contents_check(&it->tape, &it->found, &error);
}

bb_status extract(odd_tape *it) {
    return extract_with(it, BB_FIRMWARE_BUILTIN, false);
}

void assert_loaded(const bb_tape_file *found, const bb_tape_file *wanted) {
    assert_int_equal(found->format, BB_FORMAT_LOADER);
    assert_int_not_equal(found->condition, BB_TAPE_DAMAGED);
    assert_int_equal(found->load_address, wanted->load_address);
    assert_int_equal(found->data.size, wanted->data.size);
    assert_memory_equal(found->data.data, wanted->data.data, wanted->data.size);
}

void assert_gives_the_game(odd_tape *it) {
    assert_int_equal(extract(it), BB_OK);
    assert_int_equal(it->found.file_count, 2);
    assert_loaded(&it->found.files[1], &it->game);
    assert_true(it->found.files[1].has_start_address);
    assert_int_equal(it->found.files[1].start_address, HOME);
    assert_true(bb_tape_accounted(&it->tape, &it->found) > 0.999);
}

void assert_verdict(odd_tape *it, bb_verify_options options, bb_verdict verdict,
                    const char *cause) {
    bb_error error;
    options.computer.roms = c64_roms(BB_FIRMWARE_BUILTIN);
    bb_verification_free(&it->result);
    assert_int_equal(bb_verify_tape(&it->tape, &options, &it->result, &error), BB_OK);
    if (it->result.verdict != verdict ||
        (cause && strcmp(bb_cause_name(it->result.cause), cause) != 0))
        fail_msg("%s: %s", bb_verdict_name(it->result.verdict), it->result.reason);
}
