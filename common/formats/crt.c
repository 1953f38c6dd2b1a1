#include "common/formats/crt.h"

#include <stdlib.h>
#include <string.h>

/* Numbers are stored with the high byte first. */
enum {
    HEADER_LENGTH = 0x10,
    HEADER_TYPE = 0x16,
    HEADER_EXROM = 0x18,
    HEADER_GAME = 0x19,
    HEADER_SIZE = 0x40
};
enum {
    PACKET_LENGTH = 4,
    PACKET_KIND = 8,
    PACKET_BANK = 10,
    PACKET_ADDRESS = 12,
    PACKET_DATA_SIZE = 14,
    PACKET_SIZE = 16
};

enum { KIND_RAM = 1, ERASED = 0xFF, BANK_SIZE = BB_CARTRIDGE_BANK_SIZE };
enum {
    ROML_BASE = 0x8000,
    ROMH_BASE = 0xA000,
    ROMH_END = 0xC000,
    ULTIMAX_BASE = 0xE000,
    MEMORY_END = 0x10000
};

typedef enum {
    TWO_CHIPS,   /* the address says whether a packet is for ROML or ROMH */
    ONE_CHIP,    /* both lines select it */
    FUNCTION_ROM /* $8000 to $FFFF in one piece */
} layout;

typedef struct {
    bool is_for_c128;
    unsigned number;
    bb_cartridge_type type;
    bb_cartridge_mode mode; /* at reset; the CRT headers of banked types often have it wrong */
    layout layout;
    unsigned least_banks, most_banks;
} crt_type;

static const crt_type types[] = {
    {false, 0, BB_CARTRIDGE_PLAIN, BB_CARTRIDGE_OFF, TWO_CHIPS, 1, 1},
    {false, 5, BB_CARTRIDGE_OCEAN, BB_CARTRIDGE_16K, ONE_CHIP, 1, 64},
    {false, 10, BB_CARTRIDGE_EPYX_FASTLOAD, BB_CARTRIDGE_8K, ONE_CHIP, 1, 1},
    {false, 19, BB_CARTRIDGE_MAGIC_DESK, BB_CARTRIDGE_8K, ONE_CHIP, 1, 128},
    {false, 32, BB_CARTRIDGE_EASYFLASH, BB_CARTRIDGE_ULTIMAX, TWO_CHIPS, 64, 64},
    {true, 0, BB_CARTRIDGE_C128, BB_CARTRIDGE_OFF, FUNCTION_ROM, 4, 4},
};

typedef struct {
    const crt_type *type;
    bb_cartridge_image *image;
    unsigned banks_used;
    bb_cartridge_mode needed; /* to see the packets */
} reader;

static unsigned be16(const uint8_t *at) {
    return (unsigned)(at[0] << 8 | at[1]);
}

static uint32_t be32(const uint8_t *at) {
    return (uint32_t)be16(at) << 16 | be16(at + 2);
}

static bool is_for_c128(bb_span file) {
    return bb_span_has(file, 0, "C128 CARTRIDGE");
}

bool bb_crt_recognise(bb_span file) {
    return bb_span_has(file, 0, "C64 CARTRIDGE") || is_for_c128(file);
}

const bb_input_kind bb_crt_input = {.noun = "cartridge image", .recognise = bb_crt_recognise};

static bool has_packet_at(bb_span file, uint64_t offset) {
    return offset < file.size && bb_span_has(file, (size_t)offset, "CHIP");
}

static bb_status find_type(bb_span file, const crt_type **type, bb_error *error) {
    if (!bb_crt_recognise(file))
        return bb_fail(
            error, BB_UNUSABLE,
            "not a cartridge image for a C64 or a C128: it does not begin like a CRT file");
    if (file.size < HEADER_SIZE)
        return bb_fail(error, BB_UNUSABLE, "the CRT file ends within its header");
    const unsigned number = be16(file.data + HEADER_TYPE);
    for (*type = types; *type < types + BB_COUNT(types); ++*type)
        if ((*type)->number == number && (*type)->is_for_c128 == is_for_c128(file))
            return BB_OK;
    const char *name = bb_crt_type_name(is_for_c128(file), number);
    return bb_fail(
        error, BB_UNUSABLE,
        "cartridge type %u (%s) is not supported; the types are 8K, 16K, Ultimax, Ocean, "
        "Magic Desk, EasyFlash, Epyx FastLoad and the C128's function ROM",
        number, name ? name : "unknown");
}

/* The bank that holds an address, or NULL if the cartridge has nothing there. */
static uint8_t *bank_for(reader *self, unsigned bank, unsigned address) {
    uint8_t *const *chips = self->image->chips;
    if (address < ROML_BASE || address >= MEMORY_END || bank >= self->type->most_banks)
        return NULL;
    if (self->type->layout == FUNCTION_ROM)
        return bank ? NULL : chips[BB_ROML] + (size_t)(address - ROML_BASE) / BANK_SIZE * BANK_SIZE;
    if (address >= ROMH_END && address < ULTIMAX_BASE)
        return NULL;
    if (address >= ROMH_BASE)
        self->needed = address >= ULTIMAX_BASE ? BB_CARTRIDGE_ULTIMAX : BB_CARTRIDGE_16K;
    self->banks_used = bank < self->banks_used ? self->banks_used : bank + 1;
    return chips[address >= ROMH_BASE] + (size_t)bank * BANK_SIZE;
}

/* A chip of 4 KB or less lacks the upper address lines, so it repeats through its bank. */
static bool place(reader *self, unsigned bank, unsigned address, bb_span data) {
    const bool repeats =
        self->type->type == BB_CARTRIDGE_PLAIN && data.size && BANK_SIZE % data.size == 0;
    for (size_t done = 0; done < data.size;) {
        uint8_t *cells = bank_for(self, bank, address + (unsigned)done);
        if (!cells)
            return false;
        const size_t offset = (address + done) % BANK_SIZE;
        const size_t size = (size_t)bb_earlier(data.size - done, BANK_SIZE - offset);
        memcpy(cells + offset, data.data + done, size);
        for (size_t at = 0; repeats && at < BANK_SIZE; at += data.size)
            if (cells[at] == ERASED && memcmp(cells + at, cells + at + 1, data.size - 1) == 0)
                memcpy(cells + at, data.data, data.size);
        done += size;
        if (self->type->layout == ONE_CHIP)
            bank++;
    }
    return true;
}

/* Moves `offset` past the packet. Some files give its length without its header, or as 0. */
static bb_status read_packet(reader *self, bb_span file, size_t *offset, bb_error *error) {
    const uint8_t *packet = file.data + *offset;
    const size_t left = file.size - *offset;
    const size_t size = left < PACKET_SIZE || be16(packet + PACKET_KIND) == KIND_RAM
                            ? 0
                            : be16(packet + PACKET_DATA_SIZE);
    if (left < PACKET_SIZE + size)
        return bb_fail(error, BB_UNUSABLE, "the CRT file is cut short in the chip at byte %zu",
                       *offset);
    const unsigned bank = be16(packet + PACKET_BANK), address = be16(packet + PACKET_ADDRESS);
    if (!place(self, bank, address, (bb_span){packet + PACKET_SIZE, size}))
        return bb_fail(error, BB_UNUSABLE,
                       "a cartridge of the type %s has no room for %zu bytes at $%04X in bank %u",
                       bb_crt_type_name(self->type->is_for_c128, self->type->number), size, address,
                       bank);
    const uint32_t length = be32(packet + PACKET_LENGTH);
    const bool is_padded = length > PACKET_SIZE + size &&
                           !has_packet_at(file, *offset + PACKET_SIZE + size) &&
                           has_packet_at(file, (uint64_t)*offset + length);
    *offset += is_padded ? length : PACKET_SIZE + size;
    return BB_OK;
}

/* Early files give the header's length as $20. What follows the last packet is padding. */
static bb_status read_packets(reader *self, bb_span file, bb_error *error) {
    const uint32_t length = be32(file.data + HEADER_LENGTH);
    size_t offset = length > HEADER_SIZE && has_packet_at(file, length) ? length : HEADER_SIZE;
    if (!has_packet_at(file, offset))
        return bb_fail(error, BB_UNUSABLE, "the CRT file has no chip after its header");
    while (has_packet_at(file, offset))
        if (read_packet(self, file, &offset, error) != BB_OK)
            return error->status;
    for (size_t at = offset; at < file.size; at++)
        if (has_packet_at(file, at))
            return bb_fail(error, BB_UNUSABLE,
                           "the CRT file is damaged: no chip begins at byte %zu", offset);
    return BB_OK;
}

static bb_cartridge_mode mode_of(const reader *self, bb_span file) {
    /* Ocean's largest board has no ROMH. */
    if (self->type->type == BB_CARTRIDGE_OCEAN && self->image->banks == self->type->most_banks)
        return BB_CARTRIDGE_8K;
    if (self->type->type != BB_CARTRIDGE_PLAIN)
        return self->type->mode;
    const bool exrom_is_low = !file.data[HEADER_EXROM], game_is_low = !file.data[HEADER_GAME];
    if (!game_is_low)
        return self->needed;
    return exrom_is_low && self->needed != BB_CARTRIDGE_ULTIMAX ? BB_CARTRIDGE_16K
                                                                : BB_CARTRIDGE_ULTIMAX;
}

bb_status bb_crt_read(bb_span file, bb_cartridge_image *image, bb_error *error) {
    reader self = {.image = image, .needed = BB_CARTRIDGE_8K};
    *image = (bb_cartridge_image){0};
    if (find_type(file, &self.type, error) != BB_OK)
        return error->status;
    const size_t chip_size = (size_t)self.type->most_banks * BANK_SIZE;
    const size_t second_chip = self.type->layout == TWO_CHIPS ? chip_size : 0;
    uint8_t *cells = malloc(chip_size + second_chip);
    if (!cells)
        return bb_out_of_memory(error);
    memset(cells, ERASED, chip_size + second_chip);
    *image = (bb_cartridge_image){.type = self.type->type,
                                  .banks = self.type->least_banks,
                                  .chips = {cells, cells + second_chip}};
    if (read_packets(&self, file, error) != BB_OK) {
        bb_crt_free(image);
        return error->status;
    }
    while (image->banks < self.banks_used)
        image->banks *= 2;
    image->mode = mode_of(&self, file);
    return BB_OK;
}

void bb_crt_free(bb_cartridge_image *image) {
    free(image->chips[BB_ROML]);
    *image = (bb_cartridge_image){0};
}
