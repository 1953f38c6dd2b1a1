/* Which memory the C128's processors and its VIC-IIe see. */
#include <string.h>

#include "emu/machines/c128.h"
#include "emu/machines/c64.h"
#include "emu/machines/computer_io.h"
#include "emu/machines/expansion.h"

enum {
    BLOCK_SIZE = 1 << BB_BLOCK_SHIFT,
    PAGES_PER_BLOCK = BLOCK_SIZE / 0x100,
    IO_BLOCK = BB_C128_IO_BASE / BLOCK_SIZE,
    CHARACTER_SETS_SIZE = 0x1000, /* those of C64 mode come first in the ROM */

    /* In C128 mode the port's banking pins have other jobs. */
    PORT_SHOWN_COLOURS = 0x02,
    PORT_HIDE_CHARACTERS = 0x04
};

static const uint8_t *character_rom(const bb_computer *computer) {
    return computer->options.roms[BB_ROM_C128_CHARGEN].bytes +
           (bb_in_c128_mode(computer) ? CHARACTER_SETS_SIZE : 0);
}

static void map_c128_mode(bb_computer *computer) {
    static const struct {
        bb_rom_role role;
        uint16_t base;
    } sockets[] = {{BB_ROM_C128_BASIC_LOW, 0x4000},
                   {BB_ROM_C128_BASIC_HIGH, 0x8000},
                   {BB_ROM_C128_KERNAL, 0xC000}};
    bb_c128_map *map = &computer->c128.map;
    for (size_t i = 0; i < sizeof sockets / sizeof *sockets; i++) {
        const bb_rom *rom = &computer->options.roms[sockets[i].role];
        for (size_t at = 0; at < rom->size; at += BLOCK_SIZE)
            map->rom[(sockets[i].base + at) / BLOCK_SIZE] = rom->bytes + at;
        bb_watch_rom(&computer->watch, rom, sockets[i].base, computer->options.trace_roms);
    }
    bb_watch_rom(&computer->watch, &(bb_rom){.size = BLOCK_SIZE}, BB_C128_IO_BASE, false);
    map->rom[IO_BLOCK] = character_rom(computer);
    for (unsigned choice = 0; choice < BB_C128_ROM_CHOICES; choice++)
        for (unsigned block = 0; block < BB_C128_BLOCKS; block++)
            map->sources[choice][block] =
                (uint8_t)bb_mmu_source_of((uint8_t)choice, block * PAGES_PER_BLOCK);
}

/* Here the port's banking pins pick the row of `sources`. */
static void copy_c64_map(bb_computer *computer) {
    static const uint8_t source_of_kind[] = {[BB_MAP_RAM] = BB_MMU_RAM,
                                             [BB_MAP_ROM] = BB_MMU_KERNAL,
                                             [BB_MAP_CARTRIDGE] = BB_MMU_C64_CARTRIDGE,
                                             [BB_MAP_IO] = BB_MMU_IO,
                                             [BB_MAP_NOTHING] = BB_MMU_C64_CARTRIDGE};
    bb_c128_map *map = &computer->c128.map;
    memcpy(map->rom, computer->map.rom, sizeof map->rom);
    map->rom[IO_BLOCK] = character_rom(computer);
    for (unsigned banking = 0; banking <= BB_PORT_BANKING; banking++)
        for (unsigned block = 0; block < BB_C128_BLOCKS; block++)
            map->sources[banking][block] = source_of_kind[computer->map.kinds[banking][block]];
}

static void map_c64_mode(bb_computer *computer) {
    bb_watch_rom(&computer->watch, &(bb_rom){.size = BB_ADDRESSES}, 0, false);
    bb_c64_watch_roms(computer);
    copy_c64_map(computer);
    bb_cartridge_note_read(&computer->cartridge, computer->cpu.clock);
    bb_expansion_update(computer);
}

void bb_c128_follow_cartridge(bb_computer *computer) {
    static const uint8_t low_lines[] = {[BB_CARTRIDGE_8K] = BB_MMU_MODE_EXROM,
                                        [BB_CARTRIDGE_ULTIMAX] = BB_MMU_MODE_GAME,
                                        [BB_CARTRIDGE_16K] = BB_MMU_MODE_EXROM | BB_MMU_MODE_GAME};
    computer->c128.mmu.cartridge_lines = low_lines[computer->cartridge.mode];
    if (bb_in_c128_mode(computer))
        return;
    copy_c64_map(computer);
    bb_c128_follow_port(computer);
}

/* Whether some configuration of either mode has different memory on the two sides. At $1000 that is
 * Ultimax mode. */
static bool begins_run(const bb_c128_map *map, unsigned page) {
    if (page == 0 || page == 0x10 || page == 0x40 || page == 0x80 || page == 0xA0 || page == 0xC0 ||
        page == 0xD0 || page == 0xE0 || page == 0xFF)
        return true;
    return map->ram_offsets[0][page] != map->ram_offsets[0][page - 1] + 0x100 ||
           map->ram_offsets[1][page] != map->ram_offsets[1][page - 1] + 0x100;
}

void bb_c128_map_ram(bb_computer *computer) {
    static const size_t bank_offsets[] = {offsetof(bb_computer, ram),
                                          offsetof(bb_computer, c128.bank_1)};
    bb_c128_map *map = &computer->c128.map;
    bb_mmu mmu = computer->c128.mmu;
    for (unsigned bank = 0; bank < BB_C128_BANKS; bank++) {
        mmu.configuration = (uint8_t)(bank * BB_C128_ROM_CHOICES);
        for (unsigned page = 0; page < BB_MMU_BANK_PAGES; page++) {
            const unsigned reached = bb_mmu_ram_page(&mmu, page);
            map->ram_offsets[bank][page] = (uint32_t)bank_offsets[reached / BB_MMU_BANK_PAGES] +
                                           reached % BB_MMU_BANK_PAGES * 0x100;
        }
    }
    for (unsigned first = 0, end = 1; first < BB_MMU_BANK_PAGES; end++) {
        if (end < BB_MMU_BANK_PAGES && !begins_run(map, end))
            continue;
        const bb_c128_page_run run = {(uint8_t)first, (uint8_t)(end - 1)};
        while (first < end)
            map->runs[first++] = run;
    }
}

void bb_c128_map_memory(bb_computer *computer) {
    if (bb_in_c128_mode(computer))
        map_c128_mode(computer);
    else
        map_c64_mode(computer);
    bb_c128_map_ram(computer);
    bb_c128_switch_bank(computer);
    bb_c128_follow_port(computer);
}

static void show_colours(bb_computer *computer, uint8_t bank) {
    bb_c128_parts *c128 = &computer->c128;
    if (bank == c128->shown_colours)
        return;
    uint8_t were_shown[BB_COLOUR_RAM_SIZE];
    memcpy(were_shown, computer->colour_ram, sizeof were_shown);
    memcpy(computer->colour_ram, c128->hidden_colours, sizeof were_shown);
    memcpy(c128->hidden_colours, were_shown, sizeof were_shown);
    c128->shown_colours = bank;
}

void bb_c128_follow_port(bb_computer *computer) {
    bb_c128_map *map = &computer->c128.map;
    const uint8_t pins = bb_processor_port_pins(&computer->port);
    show_colours(computer, !bb_in_c128_mode(computer) || pins & PORT_SHOWN_COLOURS);
    const uint8_t *wanted = map->sources[pins & BB_PORT_BANKING];
    if (!bb_in_c128_mode(computer) && memcmp(map->source, wanted, sizeof map->source) != 0) {
        memcpy(map->source, wanted, sizeof map->source);
        bb_cpu6502_consult_by(&computer->cpu, 0);
    }
}

const uint8_t *bb_c128_rom_byte(const bb_computer *computer, bb_mmu_source source,
                                uint16_t address) {
    const bb_rom *internal = &computer->options.roms[BB_ROM_C128_FUNCTION];
    const bb_cartridge_image *external = &computer->cartridge.image;
    if (source == BB_MMU_FUNCTION_ROM)
        return internal->bytes ? internal->bytes + address % internal->size : NULL;
    if (source == BB_MMU_EXTERNAL_ROM)
        return external->type == BB_CARTRIDGE_C128
                   ? external->chips[BB_ROML] + address % BB_FUNCTION_ROM_SIZE
                   : NULL;
    if (source == BB_MMU_IO ||
        (source == BB_MMU_C64_CARTRIDGE && bb_c64_kind_at(computer, address) == BB_MAP_NOTHING))
        return NULL;
    return computer->c128.map.rom[address / BLOCK_SIZE] + address % BLOCK_SIZE;
}

uint8_t bb_c128_peek(const bb_computer *computer, uint16_t address) {
    if (address < BB_PORT_REGISTERS)
        return bb_io_read_port(computer, address);
    if (bb_c128_is_load_register(computer, address))
        return bb_mmu_read(&computer->c128.mmu, address - (unsigned)BB_MMU_LOAD_ADDRESS);
    const bb_mmu_source source = bb_c128_source_at(computer, address);
    if (source == BB_MMU_RAM)
        return bb_c128_ram_at(computer, address);
    if (source == BB_MMU_IO)
        return 0;
    const uint8_t *rom = bb_c128_rom_byte(computer, source, address);
    return rom ? *rom : 0xFF;
}

/* In C128 mode the character ROM is in all four video banks, or in none. */
uint8_t bb_c128_video_peek(const bb_computer *computer, uint16_t address) {
    enum { VIDEO_BANK_SIZE = 0x4000, CHARACTERS_BLOCK = 1 };
    const unsigned bank = ~(unsigned)bb_cia_port(&computer->cia2, BB_CIA_PORT_A) & 3;
    const unsigned within = address % (unsigned)VIDEO_BANK_SIZE;
    if (bb_expansion_is_ultimax(computer))
        return bb_c64_video_peek(computer, address);
    const bool has_characters =
        bb_in_c128_mode(computer)
            ? !(bb_processor_port_pins(&computer->port) & PORT_HIDE_CHARACTERS)
            : bank % 2 == 0;
    if (has_characters && within / BLOCK_SIZE == CHARACTERS_BLOCK)
        return character_rom(computer)[within % BLOCK_SIZE];
    const unsigned full = bank * VIDEO_BANK_SIZE + within;
    if (bb_mmu_video_bank(&computer->c128.mmu))
        return computer->c128.bank_1[full];
    return full < BB_PORT_REGISTERS ? computer->port.ram_under[full] : computer->ram[full];
}
