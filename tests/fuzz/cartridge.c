/* A CRT file, which is then run from power-on, with an REU if there is room for one. It must end in
 * the same state with and without the shortcuts. The first byte picks the computer. */
#include <string.h>

#include "common/roms/plugs.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/crts.h"

enum { CYCLES = 30000, SEED_CHIP_SIZE = 16, OPCODE_STA = 0x8D };

static bool run_cartridge(bb_computer *computer, bb_span input, bool exact) {
    static uint8_t reu_ram[BB_REU_LEAST_KB * 1024];
    bb_computer_options options = {
        .model = take_byte(&input) & 1, .exact = exact, .roms = builtin_roms()};
    bb_error error;
    if (!succeeded(bb_crt_read(input, &options.cartridge, &error), &error))
        return false;
    memset(reu_ram, 0, sizeof reu_ram);
    if (!bb_cartridge_uses_io2(options.cartridge.type))
        options.reu = (bb_reu_ram){reu_ram, sizeof reu_ram};
    bb_computer_power_on(computer, &options);
    bb_computer_run(computer, CYCLES);
    bb_crt_free(&options.cartridge);
    return true;
}

static void run(bb_span input) {
    static bb_computer fast, exact;
    if (!run_cartridge(&fast, input, false) || !run_cartridge(&exact, input, true))
        return;
    assert_int_equal(fast.cpu.clock, exact.cpu.clock);
    assert_int_equal(fast.cpu.pc, exact.cpu.pc);
    assert_true(memcmp(fast.ram, exact.ram, sizeof fast.ram) == 0);
}

/* For a C128. Its vectors lead to $1010, where Ultimax mode has no memory. */
static void make_stray_seed(seed_taker *take) {
    bb_bytes file = {0}, seed = {0};
    crt_begin(&file, CRT_PLAIN, BB_CARTRIDGE_ULTIMAX);
    crt_add_chip(&file, 0, 0xFFF0, SEED_CHIP_SIZE, 0x10);
    bb_bytes_push(&seed, BB_MODEL_C128);
    bb_bytes_append(&seed, file.data, file.size);
    bb_bytes_free(&file);
    take(&seed);
}

/* Each starts itself, and stores to the registers of both pages. */
static void make_seeds(seed_taker *take) {
    static const unsigned types[] = {CRT_PLAIN, CRT_OCEAN, CRT_EPYX, CRT_MAGIC_DESK, CRT_EASYFLASH};
    for (size_t i = 0; i < BB_COUNT(types); i++) {
        bb_bytes file = {0}, seed = {0};
        crt_begin(&file, types[i], BB_CARTRIDGE_8K);
        crt_add_chip(&file, 0, 0x8000, SEED_CHIP_SIZE, 0);
        file.size -= SEED_CHIP_SIZE;
        push_bytes(&file, 0x09, 0x80, 0x09, 0x80, 0xC3, 0xC2, 0xCD, '8', '0'); /* vectors, CBM80 */
        push_bytes(&file, OPCODE_STA, 0x01, 0xDF, OPCODE_STA, 0x00, 0xDE, 0);
        if (types[i] == CRT_EASYFLASH)
            crt_add_chip(&file, 0, 0xFFF0, SEED_CHIP_SIZE, 0x80);
        bb_bytes_push(&seed, (uint8_t)i);
        bb_bytes_append(&seed, file.data, file.size);
        bb_bytes_free(&file);
        take(&seed);
    }
    make_stray_seed(take);
}

const fuzz_target cartridge_target = {"cartridge", make_seeds, run};
