#include "common/jobs/master/levels.h"

#include <string.h>

#include "common/jobs/master/code.h"
#include "common/jobs/master/level.s.h"
#include "common/jobs/master/level_moved.s.h"
#include "common/tape/kernal.h"

enum {
    LOWEST_ADDRESS = 0x0200,
    IO_AREA = 0xD000,
    IO_AREA_END = 0xE000,
    PORT = 0x01,
    PORT_NO_ROMS = 0x35,
    TIMER_DELAY = 7, /* cycles from the timer's value to the shortest pulse that reads as long */
    LEADER_PAGES = 2,
    PAUSE_CYCLES = 1000000, /* in which the tape comes to a stop */
    SPARE_SECONDS = 30,
    MOST_SECONDS_A_KILOBYTE = 6
};

static unsigned loader_address(const bb_turbo_program *program) {
    return program->level_loader ? program->level_loader : LEVEL_LEVEL_LOADER;
}

/* The loader's timer has eight bits for its threshold, so levels are never slower than usual. */
static bb_pulse_code code_of(const bb_turbo_program *program) {
    return bb_pulse_code_at(BB_CODE_POLLED,
                            (unsigned)bb_later(program->speed, BB_TURBO_NORMAL_SPEED));
}

static bb_status check_clear(const bb_tape_file *files, size_t count, const char *what,
                             unsigned loader, bb_error *error) {
    const size_t loader_end = loader + sizeof level_code;
    for (size_t i = 0; i < count; i++) {
        const size_t first = files[i].load_address, end = first + files[i].data.size;
        if (first < loader_end && end > loader)
            return bb_fail(error, BB_UNUSABLE,
                           "%s %zu, at $%04zX-$%04zX, clashes with the loader for levels at "
                           "$%04X-$%04zX; give that loader another address",
                           what, i + 1, first, end - 1, loader, loader_end - 1);
    }
    return BB_OK;
}

static bb_status check_fit(const bb_turbo_program *program, bb_error *error) {
    const unsigned loader = loader_address(program);
    const size_t end = loader + sizeof level_code;
    if (program->level_count > LEVEL_MOST_LEVELS)
        return bb_fail(error, BB_UNUSABLE, "a tape takes up to %d levels, not %zu",
                       LEVEL_MOST_LEVELS, program->level_count);
    if (loader < LOWEST_ADDRESS || end > BB_NMI_VECTOR || (loader < IO_AREA_END && end > IO_AREA))
        return bb_fail(error, BB_UNUSABLE,
                       "the loader for levels cannot run at $%04X-$%04zX; it must lie within "
                       "$0200-$CFFF or $E000-$FFF9",
                       loader, end - 1);
    for (size_t i = 0; i < program->level_count; i++) {
        const bb_tape_file *level = &program->levels[i];
        if (level->load_address < LOWEST_ADDRESS || level->data.size == 0 ||
            level->load_address + level->data.size > BB_ADDRESSES)
            return bb_fail(error, BB_UNUSABLE,
                           "level %zu has %zu bytes from $%04X, and must lie within $0200-$FFFF",
                           i + 1, level->data.size, level->load_address);
    }
    if (check_clear(program->files, program->file_count, "file", loader, error) != BB_OK)
        return error->status;
    return check_clear(program->levels, program->level_count, "level", loader, error);
}

bb_status bb_make_level_loader(const bb_turbo_program *program, bb_tape_file *loader,
                               bb_error *error) {
    if (check_fit(program, error) != BB_OK)
        return error->status;
    const bb_pulse_code pulses = code_of(program);
    uint8_t code[sizeof level_code];
    bb_code_relocate((bb_span){level_code, sizeof code}, level_moved_code,
                     loader_address(program) - LEVEL_LEVEL_LOADER, code);
    code[LEVEL_THRESHOLD_AT] = (uint8_t)(bb_bit_threshold(&pulses) - TIMER_DELAY);
    *loader = (bb_tape_file){.load_address = (uint16_t)loader_address(program)};
    bb_bytes_append(&loader->data, code, sizeof code);
    return loader->data.failed ? bb_out_of_memory(error) : BB_OK;
}

/* The trailer begins with the file's XOR. Of the bytes after that, the first is shifted into the
 * signature's high half, and the last stays in the low one. */
static void write_level(bb_saver *saver, const bb_tape_file *level, uint8_t number) {
    uint8_t header[4], numbering[LEVEL_SECOND_LEADER + 2];
    memset(numbering, BB_PLAIN_LEADER, sizeof numbering);
    numbering[0] = number;
    numbering[sizeof numbering - 1] = BB_PLAIN_LEADER_END;
    uint8_t trailer[LEVEL_TRAILER_SIZE] = {bb_tape_xor(bb_bytes_span(&level->data))};
    bb_turbo_addresses(level, header);
    uint16_t signature = bb_code_sign(number, (bb_span){header, sizeof header});
    signature = bb_code_sign(signature, bb_bytes_span(&level->data));
    signature = bb_code_sign(signature, (bb_span){trailer, sizeof trailer});
    trailer[1] = (uint8_t)(signature >> 8);
    trailer[sizeof trailer - 1] = (uint8_t)signature;
    bb_saver_write_leader(saver, BB_PLAIN_LEADER, LEADER_PAGES);
    bb_saver_write_bytes(saver, (bb_span){numbering, sizeof numbering});
    bb_saver_write_bytes(saver, (bb_span){header, sizeof header});
    bb_saver_write_file(saver, level);
    bb_saver_write_bytes(saver, (bb_span){trailer + 1, sizeof trailer - 1});
}

void bb_write_levels(bb_saver *saver, const bb_turbo_program *program) {
    for (size_t i = 0; i < program->level_count; i++) {
        bb_tape_push(saver->recorder.tape, PAUSE_CYCLES);
        bb_saver_begin(saver, code_of(program));
        write_level(saver, &program->levels[i], (uint8_t)(i + 1));
        bb_saver_end(saver);
    }
}

bb_status bb_check_levels(bb_session *session, const bb_turbo_program *program, bb_error *error) {
    bb_computer_poke(&session->computer, PORT, PORT_NO_ROMS);
    bb_session_park(session);
    for (size_t i = 0; i < program->level_count; i++) {
        const bb_tape_file *level = &program->levels[i];
        bb_registers registers = {.a = (uint8_t)(i + 1), .status = BB_FLAG_I};
        const double seconds =
            SPARE_SECONDS + (double)level->data.size * MOST_SECONDS_A_KILOBYTE / 1024;
        if (bb_session_call(session, (uint16_t)loader_address(program), &registers, seconds,
                            error) != BB_OK ||
            (registers.status & BB_FLAG_C) ||
            memcmp(bb_session_ram(session) + level->load_address, level->data.data,
                   level->data.size) != 0)
            return bb_fail(error, BB_DAMAGED, "level %zu does not arrive", i + 1);
    }
    return BB_OK;
}
