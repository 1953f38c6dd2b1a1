#include "common/jobs/convert/portable.h"

#include <string.h>

#include "common/operator/likeness.h"

enum {
    OPCODE_JSR = 0x20,
    STACK_END = 0x200,
    EMPTY_BASIC_STACK = 0xF6, /* below this lie the frames of FOR and GOSUB, or a caller's */
    LOWEST_FIRMWARE_FRAME = 0x1C0,
    BASIC_WARM_START = 0xE37B,
    TEXT_READER = 0x73,
    TEXT_READER_END = 0x8B,
    TEXT_POINTER = 0x7A,
    DEFAULT_VECTORS = 0xFD30,
    DEFAULT_VECTORS_SIZE = 32
};

/* BASIC sets these when it starts, and relies on them: the stack of strings, a JMP, and so on. */
static const uint8_t BASIC_CONSTANTS[] = {0x16, 0x18, 0x53, 0x54, 0x68};

static void leave_to_firmware(const bb_moment *moment, const bb_session *booted, uint8_t address,
                              bb_portable_memory *memory) {
    if (moment->stored[address] || memory->ram[address] != bb_session_ram(booted)[address])
        return;
    memory->firmware_bytes[memory->firmware_byte_count++] = address;
    memory->ram[address] = 0;
}

/* The text reader is code from the ROM. It is taken whole from one firmware or the other. */
static void leave_text_reader(const bb_session *booted, bb_portable_memory *memory) {
    for (unsigned address = TEXT_READER; address < TEXT_READER_END; address++)
        if (address - TEXT_POINTER >= 2 && memory->ram[address] != bb_session_ram(booted)[address])
            return;
    for (unsigned address = TEXT_READER; address < TEXT_READER_END; address++) {
        if (address - TEXT_POINTER < 2)
            continue;
        memory->firmware_bytes[memory->firmware_byte_count++] = (uint8_t)address;
        memory->ram[address] = 0;
    }
}

static bool returns_into_builtin_rom(const bb_session *booted, uint16_t pushed) {
    return bb_session_is_unpinned(booted, (uint16_t)(pushed + 1)) &&
           bb_computer_peek(&booted->computer, (uint16_t)(pushed - 2)) == OPCODE_JSR;
}

static bool interrupted_builtin_rom(const bb_moment *moment, const bb_session *booted,
                                    const uint8_t *frame) {
    return (frame[0] & (BB_FLAG_ONE | BB_FLAG_B | BB_FLAG_I)) == BB_FLAG_ONE &&
           bb_session_is_unpinned(booted, bb_le16(frame + 1)) &&
           !bb_computer_is_ram(&moment->session.computer, bb_le16(frame + 1));
}

/* Loaders that take over in the middle of LOAD leave its calls on the stack for good. Should a
 * program return to one after all, it gets BASIC's prompt, and the proof sees the difference. */
static void clean_stack(const bb_moment *moment, const bb_session *booted, uint8_t *ram) {
    const unsigned top = BB_STACK_PAGE + bb_session_stack_pointer(&moment->session);
    for (unsigned address = top + 1; address + 1 < STACK_END; address++) {
        const bool is_call = returns_into_builtin_rom(booted, bb_le16(ram + address));
        const bool is_interrupt =
            address > top + 1 && interrupted_builtin_rom(moment, booted, ram + address - 1);
        if (moment->stored[address] || !(is_call || is_interrupt))
            continue;
        ram[address++] = (uint8_t)(BASIC_WARM_START - is_call);
        ram[address] = BASIC_WARM_START >> 8;
    }
    /* What was pushed and pulled again is of no use to anybody. */
    for (unsigned address = BB_STACK_PAGE; address <= top; address++)
        if (!moment->stored[address] && address >= LOWEST_FIRMWARE_FRAME)
            ram[address] = 0;
}

bb_status bb_make_portable(const bb_moment *moment, const bb_session *booted,
                           bb_portable_memory *memory, bb_error *error) {
    const bb_session *session = &moment->session;
    if (!bb_session_in_ram(session) && bb_session_options(booted)->roms[BB_ROM_C64_BASIC].pins &&
        bb_session_stack_pointer(session) < EMPTY_BASIC_STACK)
        return bb_fail(error, BB_DAMAGED,
                       "it is in the middle of a loop of the built-in BASIC, which the original "
                       "could not go on with; original ROMs are needed");
    memcpy(memory->ram, bb_session_ram(session), sizeof memory->ram);
    memory->firmware_byte_count = 0;
    for (size_t i = 0; i < BB_COUNT(BASIC_CONSTANTS); i++)
        leave_to_firmware(moment, booted, BASIC_CONSTANTS[i], memory);
    leave_text_reader(booted, memory);
    clean_stack(moment, booted, memory->ram);
    /* Starting the KERNAL copies a table of its own to the RAM below it. */
    if (memcmp(memory->ram + DEFAULT_VECTORS, bb_session_ram(booted) + DEFAULT_VECTORS,
               DEFAULT_VECTORS_SIZE) == 0)
        memset(memory->ram + DEFAULT_VECTORS, 0, DEFAULT_VECTORS_SIZE);
    return BB_OK;
}
