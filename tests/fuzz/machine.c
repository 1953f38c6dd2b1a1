/* Any code in the computer and in the drive, with a tape playing and a disk in, must end in the
 * same state on the same cycle with and without the shortcuts. The input is options, pulses, the
 * size of the drive's code, that code, and the computer's. */
#include <stdlib.h>
#include <string.h>

#include "common/operator/session.h"
#include "tests/fuzz/fuzz.h"

enum { C128 = 1, NTSC = 2, NEW_CIA = 4, COMPUTERS = 8, MACHINES = COMPUTERS * BB_DRIVE_TYPE_COUNT };
enum { PULSES = 16, CYCLES = 60000, CODE = 0x1300, MOST_CODE = 0x400, DRIVE_CODE = 0x0300 };

static bb_disk disks[BB_DRIVE_TYPE_COUNT];

static bb_floppy *floppy(bb_drive_type type) {
    static const bb_disk_format formats[] = {BB_DISK_D64, BB_DISK_D71, BB_DISK_D81};
    static bb_floppy *surfaces[BB_DRIVE_TYPE_COUNT];
    bb_error error;
    if (!surfaces[type]) {
        make_empty_disk(&disks[type], formats[type], 0);
        surfaces[type] = bb_disk_floppy(&disks[type], &error);
    }
    return surfaces[type];
}

static void undo_writes(bb_drive_type type) {
    bb_floppy *surface = floppy(type);
    static bb_floppy *unused[BB_DRIVE_TYPE_COUNT];
    bb_error error;
    if (!unused[type])
        unused[type] = bb_disk_floppy(&disks[type], &error);
    /* Beginning to write gives a blank track a length, even if no bit follows. */
    for (unsigned i = 0; i < BB_COUNT(surface->tracks); i++) {
        const bb_track *track = &surface->tracks[i], *was = bb_floppy_track(unused[type], i);
        if (track->ready && (track->written || track->bit_count != was->bit_count))
            surface->tracks[i] = *was;
    }
    memset(surface->sector_errors, 0, sizeof surface->sector_errors);
    if (surface->sectors)
        memcpy(surface->sectors, disks[type].blocks, (size_t)BB_MFM_SECTORS * BB_MFM_SECTOR_SIZE);
}

static const bb_computer *at_prompt(unsigned kind) {
    static bb_session *sessions[MACHINES];
    const bb_computer_options options = {.model = kind & C128 ? BB_MODEL_C128 : BB_MODEL_C64,
                                         .cia = (kind & NEW_CIA) != 0,
                                         .ntsc = kind & NTSC,
                                         .exact = true,
                                         .roms = builtin_roms(),
                                         .has_drive = true,
                                         .drive_type = kind / COMPUTERS,
                                         .floppy = floppy(kind / COMPUTERS)};
    if (!sessions[kind]) {
        assert_ok(bb_session_boot(&options, &sessions[kind], &error));
        bb_computer *computer = &sessions[kind]->computer;
        bb_serial_bus_settle(&computer->serial, computer->cpu.clock);
    }
    return &sessions[kind]->computer;
}

static void put_code(uint8_t *memory, bb_cpu6502 *cpu, uint16_t address, bb_span code) {
    if (!code.size)
        return;
    memcpy(memory + address, code.data, code.size);
    cpu->pc = address;
}

static bb_stop run_code(bb_computer *computer, bb_span input, bool exact) {
    static uint32_t pulses[PULSES];
    bb_drive *drive = &computer->serial.drives[0];
    *computer = *at_prompt(take_byte(&input) % MACHINES);
    computer->options.exact = computer->cpu.exact = drive->cpu.exact = exact;
    undo_writes(drive->type);
    for (unsigned i = 0; i < PULSES; i++)
        pulses[i] = 1 + take_byte(&input) * 16U;
    bb_datasette_insert(&computer->datasette, computer->cpu.clock, pulses, PULSES, 0);
    bb_computer_press_deck_key(computer, BB_DECK_PLAY);
    put_code(drive->ram, &drive->cpu, DRIVE_CODE, take_span(&input, take_byte(&input)));
    put_code(computer->ram, &computer->cpu, CODE, take_span(&input, MOST_CODE));
    const bb_stop stop = bb_computer_run(computer, computer->cpu.clock + CYCLES);
    bb_serial_bus_settle(&computer->serial, computer->cpu.clock);
    return stop;
}

static void assert_same_cpu(const bb_cpu6502 *fast, const bb_cpu6502 *exact) {
    assert_int_equal(fast->clock, exact->clock);
    assert_int_equal(fast->pc, exact->pc);
    assert_int_equal(fast->a, exact->a);
    assert_int_equal(fast->x, exact->x);
    assert_int_equal(fast->y, exact->y);
    assert_int_equal(fast->sp, exact->sp);
}

static void run(bb_span input) {
    static bb_computer fast, exact;
    const bb_stop fast_stop = run_code(&fast, input, false), stop = run_code(&exact, input, true);
    /* The computer learns that the drive has given up whenever that next catches up. */
    if (bb_serial_bus_needs_original(&exact.serial))
        return;
    assert_int_equal(fast_stop, stop);
    assert_same_cpu(&fast.cpu, &exact.cpu);
    assert_true(memcmp(fast.ram, exact.ram, sizeof fast.ram) == 0);
    assert_same_cpu(&fast.serial.drives[0].cpu, &exact.serial.drives[0].cpu);
    assert_memory_equal(fast.serial.drives[0].ram, exact.serial.drives[0].ram, BB_DRIVE_MAX_RAM);
}

#define LOW_HIGH(address) (uint8_t)(address), (uint8_t)((address) >> 8)
#define STORE(address, value) 0xA9, (value), 0x8D, LOW_HIGH(address)
#define WAIT_FOR_CHANGE(address) 0xAD, LOW_HIGH(address), 0xCD, LOW_HIGH(address), 0xF0, 0xFB
#define NOTE(address) 0xAD, LOW_HIGH(address), 0x99, 0x00, 0x06, 0xC8
#define COUNT_DOWN(count) 0xA2, (count), 0xCA, 0xD0, 0xFD
#define JUMP(address) 0x4C, LOW_HIGH(address)
#define WAIT_FOR_BYTE 0xB8, 0x50, 0xFE
enum { SEI = 0x78 };

static const uint8_t reads_disk[] = {SEI,
                                     STORE(0x1C00, 0x64),
                                     STORE(0x1C0C, 0xEE),
                                     COUNT_DOWN(0),
                                     WAIT_FOR_BYTE,
                                     NOTE(0x1C01),
                                     WAIT_FOR_CHANGE(0x1C00),
                                     STORE(0x1800, 0x02),
                                     STORE(0x1805, 0x01),
                                     WAIT_FOR_CHANGE(0x180D),
                                     NOTE(0x1804),
                                     STORE(0x1800, 0),
                                     JUMP(DRIVE_CODE)};
static const uint8_t writes_disk[] = {SEI,
                                      STORE(0x1C00, 0x65),
                                      STORE(0x1C03, 0xFF),
                                      STORE(0x1C0C, 0xCE),
                                      STORE(0x1C01, 0x55),
                                      WAIT_FOR_BYTE,
                                      STORE(0x1C0B, 0x54),
                                      STORE(0x1C09, 0x02),
                                      WAIT_FOR_CHANGE(0x1800),
                                      NOTE(0x1C08),
                                      JUMP(DRIVE_CODE)};
static const uint8_t uses_timers[] = {STORE(0xDC05, 2),
                                      STORE(0xDC0E, 0x51),
                                      STORE(0xDD06, 9),
                                      STORE(0xDD0F, 0x19),
                                      STORE(0xDC0C, 1),
                                      STORE(0xDC08, 0),
                                      WAIT_FOR_CHANGE(0xDC0D),
                                      NOTE(0xDC04),
                                      STORE(0xDD00, 0x17),
                                      WAIT_FOR_CHANGE(0xDD00),
                                      NOTE(0xD012),
                                      STORE(0xDD00, 0x07),
                                      JUMP(CODE)};
static const uint8_t uses_video[] = {STORE(0xD015, 0x83),
                                     STORE(0xD001, 0x40),
                                     STORE(0xD017, 1),
                                     STORE(0xD011, 0x1C),
                                     WAIT_FOR_CHANGE(0xD012),
                                     NOTE(0xD01E),
                                     STORE(0xD412, 0x81),
                                     NOTE(0xD41B),
                                     STORE(0xD030, 1),
                                     COUNT_DOWN(90),
                                     NOTE(0xDC04),
                                     STORE(0xD030, 0),
                                     JUMP(CODE)};
static const uint8_t uses_c128[] = {SEI,
                                    STORE(0xFF00, 0),
                                    STORE(0xD506, 0x07),
                                    STORE(0xD507, 0x20),
                                    STORE(0xD600, 31),
                                    STORE(0xD601, 1),
                                    NOTE(0xD600),
                                    STORE(0xD507, 0),
                                    STORE(0x0001, 0x17),
                                    COUNT_DOWN(9),
                                    STORE(0xD505, 0xB0),
                                    JUMP(CODE)};

static const uint8_t changes_speed[] = {SEI,
                                        STORE(0x1803, 0x66),
                                        STORE(0x1C00, 0x64),
                                        STORE(0x1C0C, 0xEE),
                                        STORE(0x180F, 0x26),
                                        STORE(0x400E, 0x41),
                                        STORE(0x400C, 0x5A),
                                        WAIT_FOR_CHANGE(0x180F),
                                        NOTE(0x1C01),
                                        COUNT_DOWN(40),
                                        STORE(0x180F, 0),
                                        STORE(0x400E, 0x01),
                                        WAIT_FOR_CHANGE(0x400D),
                                        NOTE(0x400C),
                                        JUMP(DRIVE_CODE)};
static const uint8_t reads_sectors[] = {SEI,
                                        STORE(0x4000, 0),
                                        STORE(0x4001, 0x30),
                                        STORE(0x400E, 0x41),
                                        STORE(0x400C, 0xA5),
                                        STORE(0x6000, 0xC8),
                                        WAIT_FOR_CHANGE(0x6000),
                                        NOTE(0x6003),
                                        STORE(0x4001, 0x10),
                                        WAIT_FOR_CHANGE(0x4001),
                                        JUMP(DRIVE_CODE)};
static const uint8_t talks_fast[] = {SEI,
                                     STORE(0xFF00, 0),
                                     STORE(0xDC04, 4),
                                     STORE(0xDC05, 0),
                                     STORE(0xDC0E, 0x51),
                                     STORE(0xD505, 0xB9),
                                     STORE(0xDC0C, 0x3C),
                                     COUNT_DOWN(30),
                                     STORE(0xD505, 0xB1),
                                     STORE(0xDC0E, 0),
                                     COUNT_DOWN(200),
                                     NOTE(0xDC0D),
                                     NOTE(0xDC0C),
                                     NOTE(0xDD00),
                                     JUMP(CODE)};

static void take_seed(seed_taker *take, unsigned machine, bb_span drive_code, bb_span code) {
    bb_bytes seed = {0};
    bb_bytes_push(&seed, (uint8_t)machine);
    bb_bytes_fill(&seed, 30, PULSES);
    bb_bytes_push(&seed, (uint8_t)drive_code.size);
    bb_bytes_append(&seed, drive_code.data, drive_code.size);
    bb_bytes_append(&seed, code.data, code.size);
    take(&seed);
}

static void make_seeds(seed_taker *take) {
    const bb_span drive_codes[] = {
        {reads_disk, sizeof reads_disk}, {writes_disk, sizeof writes_disk}, {reads_disk, 0}};
    const bb_span codes[] = {{uses_timers, sizeof uses_timers},
                             {uses_video, sizeof uses_video},
                             {uses_c128, sizeof uses_c128}};
    for (unsigned i = 0; i < 2 * BB_COUNT(codes); i++)
        take_seed(take, i, drive_codes[i / 2], codes[i % BB_COUNT(codes)]);
    const bb_span fast = {talks_fast, sizeof talks_fast};
    take_seed(take, C128 + COMPUTERS * BB_DRIVE_1571,
              (bb_span){changes_speed, sizeof changes_speed}, fast);
    take_seed(take, C128 + COMPUTERS * BB_DRIVE_1581,
              (bb_span){reads_sectors, sizeof reads_sectors}, fast);
}

const fuzz_target machine_target = {"machine", make_seeds, run};
