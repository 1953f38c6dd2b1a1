#include "common/jobs/master/saver.h"

#include "common/jobs/master/code.h"
#include "common/jobs/master/saver.s.h"

enum { PAGE_SIZE = 256, BUFFER = 0x0200, BITS = 8 };

static uint32_t nearest_length(const bb_pulse_code *code, uint32_t cycles) {
    size_t value = 0;
    while (value + 1 < code->count &&
           2 * cycles > (uint32_t)code->cycles[value] + code->cycles[value + 1])
        value++;
    return code->cycles[value];
}

/* The saver's edges stray by the few cycles of its waiting loop; a master should not. */
static void call(bb_saver *saver, uint16_t routine, uint8_t a, size_t most_pulses) {
    bb_tape *tape = saver->recorder.tape;
    const size_t first = tape->count;
    bb_registers registers = {.a = a, .status = BB_FLAG_I};
    if (saver->status == BB_OK)
        saver->status =
            bb_recorder_call(&saver->recorder, routine, &registers, most_pulses + 1, saver->error);
    for (size_t i = first; i < tape->count; i++) {
        if (tape->pulses[i] < BB_TAPE_SILENCE_CYCLES)
            tape->pulses[i] = nearest_length(&saver->code_under_way, tape->pulses[i]);
        saver->code_under_way = saver->code;
    }
}

static void put(const bb_saver *saver, size_t address, uint8_t value) {
    bb_session_set_ram(saver->recorder.session, (uint16_t)address, value);
}

static void copy(const bb_saver *saver, uint16_t address, bb_span bytes) {
    bb_session_copy_to_ram(saver->recorder.session, address, bytes);
}

void bb_saver_set_code(bb_saver *saver, bb_pulse_code code) {
    saver->code = code;
    for (size_t value = 0; value < code.count; value++) {
        put(saver, SAVER_LENGTHS_LOW + value, (uint8_t)(code.cycles[value] - 1));
        put(saver, SAVER_LENGTHS_HIGH + value, (uint8_t)((code.cycles[value] - 1) >> 8));
    }
}

void bb_saver_begin(bb_saver *saver, bb_pulse_code code) {
    copy(saver, BB_STACK_PAGE, (bb_span){saver_code, sizeof saver_code});
    bb_saver_set_code(saver, code);
    saver->code_under_way = code;
    bb_session_park(saver->recorder.session);
    call(saver, SAVER_BEGIN, 0, 0);
}

void bb_saver_end(bb_saver *saver) {
    call(saver, SAVER_END, 0, (size_t)2 * BITS);
}

void bb_saver_write_bytes(bb_saver *saver, bb_span bytes) {
    for (size_t i = 0; i < bytes.size; i++)
        call(saver, SAVER_WRITE_BYTE, bytes.data[i], BITS);
}

void bb_saver_write_leader(bb_saver *saver, uint8_t value, uint8_t pages) {
    put(saver, SAVER_COUNT, pages);
    call(saver, SAVER_WRITE_RUN, value, (size_t)pages * PAGE_SIZE * BITS);
}

void bb_turbo_addresses(const bb_tape_file *file, uint8_t addresses[4]) {
    bb_code_put_word(addresses, file->load_address);
    bb_code_put_word(addresses + 2, file->load_address + file->data.size);
}

void bb_saver_write_file(bb_saver *saver, const bb_tape_file *file) {
    uint8_t addresses[4];
    bb_turbo_addresses(file, addresses);
    copy(saver, file->load_address, bb_bytes_span(&file->data));
    copy(saver, SAVER_ADDRESS, (bb_span){addresses, sizeof addresses});
    call(saver, SAVER_WRITE_MEMORY, 0, (file->data.size + 1) * BITS);
}

void bb_saver_write_plain_block(bb_saver *saver, const bb_tape_file *file, uint8_t leader_pages) {
    uint8_t addresses[4];
    bb_turbo_addresses(file, addresses);
    bb_saver_write_leader(saver, BB_PLAIN_LEADER, leader_pages);
    call(saver, SAVER_WRITE_BYTE, BB_PLAIN_LEADER_END, BITS);
    bb_saver_write_bytes(saver, (bb_span){addresses, sizeof addresses});
    bb_saver_write_file(saver, file);
}

void bb_saver_write_pairs(bb_saver *saver, bb_span bytes) {
    for (size_t at = 0; at < bytes.size; at += PAGE_SIZE) {
        const size_t count = bb_earlier(bytes.size - at, PAGE_SIZE);
        copy(saver, BUFFER, (bb_span){bytes.data + at, count});
        bb_session_poke_word(saver->recorder.session, SAVER_ADDRESS, BUFFER);
        put(saver, SAVER_COUNT, (uint8_t)count);
        call(saver, SAVER_WRITE_PAIRS, 0, count * BITS / 2);
    }
}

void bb_saver_write_marks(bb_saver *saver, size_t count) {
    for (size_t done = 0; done < count; done += PAGE_SIZE) {
        put(saver, SAVER_COUNT, (uint8_t)bb_earlier(count - done, PAGE_SIZE));
        call(saver, SAVER_WRITE_MARKS, 0, PAGE_SIZE);
    }
}
