#include "emu/machines/poll_loop.h"

enum {
    CMP_IMMEDIATE = 0xC9,
    CPX_IMMEDIATE = 0xE0,
    CPY_IMMEDIATE = 0xC0,
    AND_IMMEDIATE = 0x29,
    LSR_A = 0x4A
};
enum { ABSOLUTE = 0x08 }; /* the bit by which such an opcode differs from its zero-page form */
enum { BRANCH_BYTES = 2, BRANCH_CYCLES = 3, SHORT_CYCLES = 2 };

#define BOTH_FORMS(opcode, does, with)                                                             \
    [opcode] = BB_POLL_##does | BB_POLL_WITH_##with,                                               \
    [(opcode) | ABSOLUTE] = BB_POLL_##does | BB_POLL_WITH_##with
const uint8_t bb_poll_reads[0x100] = {BOTH_FORMS(0xA5, LOADS, A),     BOTH_FORMS(0xA6, LOADS, X),
                                      BOTH_FORMS(0xA4, LOADS, Y),     BOTH_FORMS(0xC5, COMPARES, A),
                                      BOTH_FORMS(0xE4, COMPARES, X),  BOTH_FORMS(0xC4, COMPARES, Y),
                                      BOTH_FORMS(0x24, TESTS_BITS, A)};

/* Returns where the branch has to be. */
static const uint8_t *read_after_load(const uint8_t *code, const uint8_t *branch,
                                      bb_poll_loop *loop) {
    static const uint8_t compares[] = {[BB_POLL_WITH_A] = CMP_IMMEDIATE,
                                       [BB_POLL_WITH_X] = CPX_IMMEDIATE,
                                       [BB_POLL_WITH_Y] = CPY_IMMEDIATE};
    const unsigned with = loop->use & BB_POLL_WITH_BITS;
    for (; with == BB_POLL_WITH_A && code < branch && *code == LSR_A; code++) {
        loop->shift++;
        loop->after_read += SHORT_CYCLES;
    }
    if (with == BB_POLL_WITH_A && code < branch && *code == AND_IMMEDIATE) {
        loop->mask = code[1];
        loop->after_read += SHORT_CYCLES;
        code += 2;
    }
    if (code < branch && *code == compares[with]) {
        loop->use |= BB_POLL_COMPARES;
        loop->other = code[1];
        loop->after_read += SHORT_CYCLES;
        code += 2;
    }
    return code;
}

static bool branches_on_result(const bb_poll_loop *loop) {
    const unsigned test = loop->branch & ~(unsigned)BB_POLL_IF_SET;
    const bool sets_carry = (loop->use & BB_POLL_COMPARES) || loop->shift;
    return test == BB_POLL_BNE || test == BB_POLL_BPL || (test == BB_POLL_BCC && sets_carry);
}

void bb_poll_loop_read(bb_poll_loop *loop, const uint8_t *bytes, size_t size) {
    const bool is_absolute = *bytes & ABSOLUTE;
    const unsigned read_bytes = is_absolute ? 3 : 2;
    const uint8_t *branch = bytes + size - BRANCH_BYTES, *next = bytes + read_bytes;
    *loop = (bb_poll_loop){.code = bb_poll_code_of(bytes, size),
                           .use = bb_poll_reads[*bytes],
                           .address = (uint16_t)(is_absolute ? bytes[1] | bytes[2] << 8 : bytes[1]),
                           .after_read = BRANCH_CYCLES,
                           .mask = UINT8_MAX,
                           .branch = *branch};
    if (loop->use & BB_POLL_LOADS)
        next = read_after_load(next, branch, loop);
    loop->cycles = (uint8_t)(read_bytes + 1 + loop->after_read);
    if (next != branch || !branches_on_result(loop))
        loop->use = 0;
}
