#include "tests/support/unit.h"

#include <string.h>

#include "common/base/bytes.h"
#include "emu/chips/z80.h"
#include "tests/unit/z80_programs.s.h"

enum { ORIGIN = 0x100, NMI_HANDLER = 0x66, SPARE = BB_Z80_BIT3 | BB_Z80_BIT5 };

typedef struct {
    bb_z80 cpu;
    bb_z80_bus bus;
    uint16_t last_port;
    uint8_t last_output;
    uint8_t memory[0x10000];
} board;

static uint8_t read_memory(void *context, uint16_t address) {
    return ((board *)context)->memory[address];
}

static void write_memory(void *context, uint16_t address, uint8_t value) {
    ((board *)context)->memory[address] = value;
}

static uint8_t read_port(void *context, uint16_t port) {
    ((board *)context)->last_port = port;
    return (uint8_t)(port >> 8);
}

static void write_port(void *context, uint16_t port, uint8_t value) {
    ((board *)context)->last_port = port;
    ((board *)context)->last_output = value;
}

static board *load(const uint8_t *code, size_t size) {
    static board b;
    memset(&b, 0, sizeof b);
    b.bus = (bb_z80_bus){&b, read_memory, write_memory, read_port, write_port};
    bb_z80_reset(&b.cpu);
    b.cpu.pc = ORIGIN;
    memcpy(b.memory + ORIGIN, code, size);
    return &b;
}

static void step(board *b) {
    do
        bb_z80_step(&b->cpu, &b->bus);
    while (b->cpu.index != BB_Z80_H);
}

static board *run(board *b) {
    for (unsigned i = 0; i < 1000 && !b->cpu.halted; i++)
        step(b);
    assert_true(b->cpu.halted);
    return b;
}

static board *start_at(uint16_t address) {
    board *b = load(z80_programs_code, sizeof z80_programs_code);
    b->cpu.pc = address;
    return b;
}

#define LOAD(label) start_at(Z80_PROGRAMS_##label)
#define RUN(label) run(LOAD(label))

/* After a reset every flag is set and every register is $FF. */
TEST(instructions_take_the_data_sheet_times) {
    static const struct {
        uint8_t code[4];
        unsigned t_states;
    } cases[] = {
        {{0x00}, 4},        {{0x01}, 10},       {{0x03}, 6},
        {{0x09}, 11},       {{0x10}, 13},       {{0x20}, 7},
        {{0x28}, 12},       {{0x22}, 16},       {{0x32}, 13},
        {{0x34}, 11},       {{0x36}, 10},       {{0x46}, 7},
        {{0xC0}, 5},        {{0xC8}, 11},       {{0xC4}, 10},
        {{0xCD}, 17},       {{0xC5}, 11},       {{0xC7}, 11},
        {{0xD3}, 11},       {{0xE3}, 19},       {{0xF9}, 6},
        {{0xCB, 0x00}, 8},  {{0xCB, 0x06}, 15}, {{0xCB, 0x46}, 12},
        {{0xDD, 0x34}, 23}, {{0xDD, 0x36}, 19}, {{0xFD, 0x7E}, 19},
        {{0xED, 0x00}, 8},  {{0xED, 0x40}, 12}, {{0xDD, 0xCB, 0, 0x46}, 20},
        {{0xED, 0x42}, 15}, {{0xED, 0x43}, 20}, {{0xFD, 0xCB, 0, 0x06}, 23},
        {{0xED, 0x57}, 9},  {{0xED, 0x67}, 18}, {{0xDD, 0xFD, 0x00}, 12},
        {{0xED, 0xA0}, 16}, {{0xED, 0xB0}, 21}, {{0xED, 0xB3}, 21},
    };
    for (size_t i = 0; i < BB_COUNT(cases); i++) {
        board *b = load(cases[i].code, sizeof cases[i].code);
        step(b);
        assert_int_equal(b->cpu.t_states, cases[i].t_states);
    }
}

TEST(word_arithmetic_matches_integers) {
    bb_random random = {1};
    for (unsigned i = 0; i < 1000; i++) {
        const int left = (int16_t)bb_random_next(&random);
        const int right = i % 16 ? (int16_t)bb_random_next(&random) : left;
        const int carry = (int)bb_random_below(&random, 2), sign = i % 2 ? 1 : -1;
        board *b = sign > 0 ? LOAD(ADD_WORDS) : LOAD(SUBTRACT_WORDS);
        bb_z80_set_pair(&b->cpu, BB_Z80_H, (uint16_t)left);
        bb_z80_set_pair(&b->cpu, BB_Z80_B, (uint16_t)right);
        b->cpu.reg[BB_Z80_F] = (uint8_t)carry;
        const uint8_t flags = run(b)->cpu.reg[BB_Z80_F];
        const int exact = left + sign * (right + carry);
        const int unsigned_exact = (uint16_t)left + sign * ((uint16_t)right + carry);
        assert_int_equal(bb_z80_pair(&b->cpu, BB_Z80_H), (uint16_t)exact);
        assert_int_equal(!!(flags & BB_Z80_PARITY), exact != (int16_t)exact);
        assert_int_equal(!!(flags & BB_Z80_CARRY), unsigned_exact != (uint16_t)unsigned_exact);
        assert_int_equal(!!(flags & BB_Z80_ZERO), (uint16_t)exact == 0);
    }
}

static uint8_t bcd(unsigned number) {
    return (uint8_t)(number / 10 % 10 << 4 | number % 10);
}

static const board *run_on_decimals(board *b, unsigned left, unsigned right) {
    b->cpu.reg[BB_Z80_A] = bcd(left);
    b->cpu.reg[BB_Z80_B] = bcd(right);
    return run(b);
}

TEST(daa_makes_decimal_sums_and_differences) {
    for (unsigned left = 0; left < 100; left += 3) {
        for (unsigned right = 0; right < 100; right += 7) {
            const board *b = run_on_decimals(LOAD(ADD_DECIMAL), left, right);
            assert_int_equal(b->cpu.reg[BB_Z80_A], bcd(left + right));
            assert_int_equal(b->cpu.reg[BB_Z80_F] & BB_Z80_CARRY, left + right > 99);
            b = run_on_decimals(LOAD(SUBTRACT_DECIMAL), left, right);
            assert_int_equal(b->cpu.reg[BB_Z80_A], bcd(100 + left - right));
        }
    }
}

TEST(index_prefixes_reach_the_register_halves_but_not_beside_memory) {
    const board *b = RUN(USE_INDEX);
    assert_int_equal(b->cpu.reg[BB_Z80_H], 0x5A);
    assert_int_equal(b->cpu.reg[BB_Z80_B], 0x03);
    assert_int_equal(b->cpu.reg[BB_Z80_C], 0xB5);
    assert_int_equal(b->memory[0x2000], 0xB5);
}

TEST(spare_flags_show_hidden_state) {
    assert_int_equal(RUN(COMPARE)->cpu.reg[BB_Z80_F] & SPARE, SPARE);
    assert_int_equal(RUN(SCF_AT_ONCE)->cpu.reg[BB_Z80_F] & SPARE, 0);
    assert_int_equal(RUN(SCF_LATER)->cpu.reg[BB_Z80_F] & SPARE, SPARE);
    assert_int_equal(RUN(TEST_BIT)->cpu.reg[BB_Z80_F] & SPARE, BB_Z80_BIT3);
}

TEST(block_instructions_copy_and_search) {
    const board *b = RUN(COPY);
    assert_memory_equal(b->memory + 0x3000, b->memory + Z80_PROGRAMS_COPY, 9);
    assert_int_equal(b->memory[0x3009], 0);
    b = RUN(SEARCH);
    assert_int_equal(bb_z80_pair(&b->cpu, BB_Z80_H), Z80_PROGRAMS_TEXT + 3);
    assert_true(b->cpu.reg[BB_Z80_F] & BB_Z80_ZERO);
}

TEST(b_counts_before_block_output_and_after_block_input) {
    assert_int_equal(RUN(BLOCK_OUTPUT)->last_port, 0xD50A);
    assert_int_equal(RUN(BLOCK_INPUT)->last_port, 0xD60A);
}

TEST(interrupts_wait_for_the_instruction_after_ei) {
    board *b = LOAD(AWAIT_MODE_2);
    b->memory[0x40FE] = 0x34;
    b->memory[0x40FF] = 0x12;
    while (!b->cpu.halted) {
        assert_false(bb_z80_interrupt(&b->cpu, &b->bus, 0xFE));
        step(b);
    }
    const uint64_t before = b->cpu.t_states;
    assert_true(bb_z80_interrupt(&b->cpu, &b->bus, 0xFE));
    assert_int_equal(b->cpu.t_states - before, 19);
    assert_int_equal(b->cpu.pc, 0x1234);
    assert_int_equal(bb_le16(b->memory + b->cpu.sp), Z80_PROGRAMS_AFTER_INTERRUPT);
    assert_false(b->cpu.halted || b->cpu.iff1);
}

TEST(retn_restores_the_interrupt_enable) {
    board *b = RUN(AWAIT_INTERRUPT);
    memcpy(b->memory + NMI_HANDLER, b->memory + Z80_PROGRAMS_NMI_HANDLER, 2);
    assert_true(bb_z80_nmi(&b->cpu, &b->bus));
    assert_false(b->cpu.iff1);
    step(b);
    assert_true(b->cpu.iff1);
    assert_int_equal(b->cpu.pc, Z80_PROGRAMS_AFTER_INTERRUPT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(instructions_take_the_data_sheet_times),
        cmocka_unit_test(word_arithmetic_matches_integers),
        cmocka_unit_test(daa_makes_decimal_sums_and_differences),
        cmocka_unit_test(index_prefixes_reach_the_register_halves_but_not_beside_memory),
        cmocka_unit_test(spare_flags_show_hidden_state),
        cmocka_unit_test(block_instructions_copy_and_search),
        cmocka_unit_test(b_counts_before_block_output_and_after_block_input),
        cmocka_unit_test(interrupts_wait_for_the_instruction_after_ei),
        cmocka_unit_test(retn_restores_the_interrupt_enable),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
