#include "common/jobs/master/tune.h"

#include <string.h>

#include "common/operator/session.h"

enum {
    PORT = 0x01,
    PORT_NO_ROMS = 0x35,
    FIRST_FREE_ADDRESS = 0x0800,
    SID = 0xD400,
    SID_END = 0xD800,
    CIA_1_TIMER = 0xDC04,
    IO_AREA = 0xD000,
    IO_AREA_END = 0xE000,
    LAST_PAGE = 0xFF00,
    PAL_SCREEN_CYCLES = 312 * 63,
    NTSC_SCREEN_CYCLES = 263 * 65,
    TRIED_SECONDS = 180, /* longer than any load */
    MOST_CALL_SECONDS = 5,
    SHORTEST_BEAT_CYCLES = 2000
};

static const double USUAL_TIMER_HZ = 60, MOST_LOAD = 0.35;

typedef struct {
    bb_session *session;
    bb_tune *tune;
    uint8_t before[BB_ADDRESSES];
} trial;

static bool is_io(size_t address) {
    return address >= IO_AREA && address < IO_AREA_END;
}

/* The loader puts back the zero page, and after `init` the chips too. */
static bb_status note_write(trial *self, size_t address, bool is_init, bb_error *error) {
    if (is_io(address) || address <= PORT) {
        if (is_init || (address >= SID && address < SID_END) || address - CIA_1_TIMER < 2)
            return BB_OK;
    } else if (address < BB_STACK_PAGE + 0x100) {
        return BB_OK;
    } else if (address >= FIRST_FREE_ADDRESS && address < LAST_PAGE) {
        self->tune->pages[address >> 8] = true;
        return BB_OK;
    }
    return bb_fail(error, BB_UNUSABLE, "the tune writes to $%04zX, which the loader needs",
                   address);
}

static bb_status call(trial *self, uint16_t address, bool is_init, bb_error *error) {
    bb_watch *watch = bb_session_log(self->session, true);
    bb_registers registers = {.a = is_init ? self->tune->file.song : 0, .status = BB_FLAG_I};
    if (bb_session_call(self->session, address, &registers, MOST_CALL_SECONDS, error) != BB_OK)
        return bb_fail(error, BB_UNUSABLE, "the tune's routine at $%04X does not return", address);
    bb_status status = BB_OK;
    for (uint32_t i = 0; status == BB_OK && i < watch->log_count; i++)
        if (watch->log[i].kind == BB_LOG_STORE)
            status = note_write(self, watch->log[i].address, is_init, error);
    watch->log_count = 0;
    return status;
}

/* The log has no INC or DEC, and only the first stores of a long call. */
static bb_status note_changes(trial *self, bb_error *error) {
    const uint8_t *ram = bb_session_ram(self->session);
    bb_status status = BB_OK;
    for (size_t address = PORT + 1; status == BB_OK && address < BB_ADDRESSES; address++)
        if (ram[address] != self->before[address])
            status = note_write(self, address, false, error);
    return status;
}

static bb_status start(trial *self, bb_error *error) {
    bb_tune *tune = self->tune;
    bb_computer *computer = &self->session->computer;
    const double hz = tune->file.is_ntsc ? BB_NTSC_HZ : BB_PAL_HZ;
    bb_computer_poke(computer, PORT, PORT_NO_ROMS);
    bb_session_poke_word(self->session, CIA_1_TIMER, (uint16_t)(hz / USUAL_TIMER_HZ));
    bb_session_copy_to_ram(self->session, tune->file.load_address, tune->file.data);
    memcpy(self->before, bb_session_ram(self->session), sizeof self->before);
    bb_session_park(self->session);
    const bb_cycle began = bb_session_clock(self->session);
    const bb_status status = call(self, tune->file.init, true, error);
    tune->init_seconds = bb_session_seconds_since(self->session, began);
    bb_computer_poke(computer, PORT, PORT_NO_ROMS);
    const unsigned screen = tune->file.is_ntsc ? NTSC_SCREEN_CYCLES : PAL_SCREEN_CYCLES;
    const unsigned cycles = tune->file.has_timer ? bb_session_timer_period(self->session) : screen;
    tune->beat_seconds = cycles / hz;
    if (status == BB_OK && cycles < SHORTEST_BEAT_CYCLES)
        return bb_fail(error, BB_UNUSABLE,
                       "the tune is to be called %.0f times a second, which a loader cannot do",
                       hz / cycles);
    return status;
}

static bb_status play(trial *self, bb_error *error) {
    bb_tune *tune = self->tune;
    const bb_cycle began = bb_session_clock(self->session);
    const size_t beats = (size_t)(TRIED_SECONDS / tune->beat_seconds);
    bb_status status = BB_OK;
    /* Memory is compared at growing intervals, since a fixed one could miss a counter that wraps.
     */
    for (size_t beat = 1, look_at = 1; status == BB_OK && beat <= beats; beat++) {
        status = call(self, tune->file.play, false, error);
        if (status == BB_OK && (beat == look_at || beat == beats)) {
            status = note_changes(self, error);
            look_at += look_at / 2 + 1;
        }
        tune->load =
            bb_session_seconds_since(self->session, began) / tune->beat_seconds / (double)beat;
        if (status == BB_OK && tune->load > MOST_LOAD && (double)beat * tune->beat_seconds > 1)
            return bb_fail(
                error, BB_UNUSABLE,
                "the tune takes %.0f%% of the CPU's time, and the loader can spare %.0f%%",
                100 * tune->load, 100 * MOST_LOAD);
    }
    return status;
}

bb_status bb_try_tune(const bb_computer_options *options, bb_span file, bb_tune *tune,
                      bb_error *error) {
    *tune = (bb_tune){0};
    if (bb_psid_read(file, &tune->file, error) != BB_OK)
        return error->status;
    const size_t first = tune->file.load_address, last = first + tune->file.data.size - 1;
    if (first < FIRST_FREE_ADDRESS || last >= LAST_PAGE || (first < IO_AREA_END && last >= IO_AREA))
        return bb_fail(error, BB_UNUSABLE,
                       "the tune lies at $%04zX-$%04zX, and clashes with %s; relocate it", first,
                       last,
                       first < FIRST_FREE_ADDRESS ? "the KERNAL and the screen at $0000-$07FF"
                       : last >= LAST_PAGE        ? "the loader's vectors at $FF00-$FFFF"
                                                  : "the chips at $D000-$DFFF");
    for (size_t page = first >> 8; page <= last >> 8; page++)
        tune->pages[page] = true;
    trial self = {.tune = tune};
    bb_status status = bb_session_boot(options, &self.session, error);
    if (status == BB_OK && (status = start(&self, error)) == BB_OK)
        status = play(&self, error);
    bb_session_free(self.session);
    return status;
}
