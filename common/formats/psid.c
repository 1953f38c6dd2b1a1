#include "common/formats/psid.h"

/* The header's numbers have their high bytes first. */
enum {
    VERSION_AT = 0x04,
    DATA_OFFSET_AT = 0x06,
    LOAD_AT = 0x08,
    INIT_AT = 0x0A,
    PLAY_AT = 0x0C,
    FIRST_SONG_AT = 0x10,
    SPEEDS_END = 0x16, /* a bit for each song; the last stands for all from the 32nd */
    FLAGS_AT = 0x76,
    FIRST_HEADER_SIZE = 0x76,
    HEADER_SIZE = 0x7C,
    LAST_SPEED_BIT = 31,
    FLAG_MUS_DATA = 0x01,
    FLAG_CLOCKS = 0x0C,
    CLOCK_NTSC = 0x08,
    MEMORY_SIZE = 0x10000
};

static uint16_t be16(const uint8_t *at) {
    return (uint16_t)(at[0] << 8 | at[1]);
}

bool bb_psid_recognise(bb_span file) {
    return (bb_span_has(file, 0, "PSID") || bb_span_has(file, 0, "RSID")) &&
           file.size > VERSION_AT && file.data[VERSION_AT] == 0;
}

static bb_status find_data(bb_span file, bb_psid *tune, bb_error *error) {
    size_t offset = be16(file.data + DATA_OFFSET_AT);
    tune->load_address = be16(file.data + LOAD_AT);
    if (offset < FIRST_HEADER_SIZE || offset + (tune->load_address ? 0 : 2) >= file.size)
        return bb_fail(error, BB_UNUSABLE, "the tune has no data after its header");
    if (tune->load_address == 0) {
        tune->load_address = bb_le16(file.data + offset);
        offset += 2;
    }
    tune->data = (bb_span){file.data + offset, file.size - offset};
    if (tune->load_address + tune->data.size > MEMORY_SIZE)
        return bb_fail(error, BB_UNUSABLE, "the tune's %zu bytes from $%04X do not fit in memory",
                       tune->data.size, tune->load_address);
    return BB_OK;
}

bb_status bb_psid_read(bb_span file, bb_psid *tune, bb_error *error) {
    if (!bb_psid_recognise(file))
        return bb_fail(error, BB_UNUSABLE, "the music is not a PSID file");
    if (file.size < FIRST_HEADER_SIZE)
        return bb_fail(error, BB_UNUSABLE, "the tune is cut off in its header");
    *tune = (bb_psid){.init = be16(file.data + INIT_AT), .play = be16(file.data + PLAY_AT)};
    if (find_data(file, tune, error) != BB_OK)
        return error->status;
    const unsigned flags =
        be16(file.data + DATA_OFFSET_AT) >= HEADER_SIZE ? be16(file.data + FLAGS_AT) : 0;
    if (file.data[0] == 'R' || tune->play == 0 || (flags & FLAG_MUS_DATA))
        return bb_fail(error, BB_UNUSABLE,
                       "the tune has no routine that a loader can call; it needs a PSID with a "
                       "play address, not an RSID or one with interrupts of its own");
    const unsigned first_song = be16(file.data + FIRST_SONG_AT);
    tune->song = (uint8_t)(first_song ? first_song - 1 : 0);
    const unsigned bit = tune->song < LAST_SPEED_BIT ? tune->song : LAST_SPEED_BIT;
    tune->has_timer = file.data[SPEEDS_END - 1 - bit / 8] >> bit % 8 & 1;
    tune->is_ntsc = (flags & FLAG_CLOCKS) == CLOCK_NTSC;
    tune->init = tune->init ? tune->init : tune->load_address;
    return BB_OK;
}
