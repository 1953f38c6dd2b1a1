/* A polling loop: one that reads a byte, may shift, mask or compare it, and branches. This is what
 * its code says; poll_wait.h jumps over it. */
#ifndef BB_MACHINES_POLL_LOOP_H
#define BB_MACHINES_POLL_LOOP_H

#include <string.h>

#include "emu/chips/cpu6502.h"

enum { BB_SHORTEST_POLL_BYTES = 4, BB_LONGEST_POLL_BYTES = 12 };

/* What the first instruction does, and with which register. */
enum {
    BB_POLL_WITH_A,
    BB_POLL_WITH_X,
    BB_POLL_WITH_Y,
    BB_POLL_WITH_BITS = 0x03,
    BB_POLL_LOADS = 0x04,
    BB_POLL_COMPARES = 0x08,
    BB_POLL_TESTS_BITS = 0x10
};

/* By opcode: those bits, which are not 0 for the opcodes that such a loop begins with. */
extern const uint8_t bb_poll_reads[0x100];

/* The first, middle and last four bytes of a loop, which between them are all of it. */
typedef struct {
    uint32_t size, first, middle, last;
} bb_poll_code;

typedef struct {
    bb_poll_code code;
    uint8_t use;    /* as in bb_poll_reads; a load may compare too; 0: the code is no such loop */
    uint8_t cycles; /* of a pass */
    uint8_t after_read; /* those of them that follow the read */
    uint8_t shift;      /* a load is shifted, and then masked */
    uint8_t mask, other, branch;
    uint16_t address;
} bb_poll_loop;

typedef struct {
    uint8_t loaded;
    uint16_t nz;
    bool carry;
} bb_poll_pass;

BB_INLINE bb_poll_code bb_poll_code_of(const uint8_t *bytes, size_t size) {
    bb_poll_code code = {.size = (uint32_t)size};
    memcpy(&code.first, bytes, sizeof code.first);
    memcpy(&code.middle, bytes + (size - sizeof code.middle) / 2, sizeof code.middle);
    memcpy(&code.last, bytes + size - sizeof code.last, sizeof code.last);
    return code;
}

BB_INLINE bool bb_poll_loop_is(const bb_poll_loop *loop, const uint8_t *bytes, size_t size) {
    const bb_poll_code code = bb_poll_code_of(bytes, size);
    return !((code.size ^ loop->code.size) | (code.first ^ loop->code.first) |
             (code.middle ^ loop->code.middle) | (code.last ^ loop->code.last));
}

void bb_poll_loop_read(bb_poll_loop *loop, const uint8_t *bytes, size_t size);

/* What a pass that reads `value` leaves, if it begins with `with` in its register. */
BB_INLINE bb_poll_pass bb_poll_loop_pass(const bb_poll_loop *loop, uint8_t with, bool carry,
                                         unsigned value) {
    bb_poll_pass pass = {.loaded = with, .carry = carry};
    if (loop->use & BB_POLL_TESTS_BITS) {
        pass.nz = (uint16_t)((value & with) | (value & BB_FLAG_N) << 1);
        return pass;
    }
    unsigned subtracted = value;
    if (loop->use & BB_POLL_LOADS) {
        pass.loaded = (uint8_t)(value >> loop->shift & loop->mask);
        subtracted = loop->other;
    }
    pass.nz = (uint8_t)(pass.loaded - subtracted);
    if (loop->use & BB_POLL_COMPARES)
        pass.carry = pass.loaded >= subtracted;
    else if (loop->shift)
        pass.carry = value >> (loop->shift - 1) & 1;
    return pass;
}

enum { BB_POLL_BPL = 0x10, BB_POLL_BCC = 0x90, BB_POLL_BNE = 0xD0, BB_POLL_IF_SET = 0x20 };

BB_INLINE bool bb_poll_loop_goes_round(const bb_poll_loop *loop, bb_poll_pass pass) {
    const unsigned test = loop->branch & ~(unsigned)BB_POLL_IF_SET;
    const bool is_set = BB_LIKELY(test == BB_POLL_BNE) ? !(uint8_t)pass.nz
                        : test == BB_POLL_BCC          ? pass.carry
                                                       : pass.nz & (BB_FLAG_N | BB_FLAG_N << 1);
    return is_set == (loop->branch != test);
}

#endif
