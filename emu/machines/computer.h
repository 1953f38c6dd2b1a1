/* A C64 or a C128, with its datasette. The struct is the whole state: a copy is a snapshot. It
 * points only at things that the owner keeps: ROMs, tapes, disks, a cartridge and an REU's RAM. */
#ifndef BB_MACHINES_COMPUTER_H
#define BB_MACHINES_COMPUTER_H

#include "emu/chips/cia.h"
#include "emu/chips/reu.h"
#include "emu/chips/sid.h"
#include "emu/chips/vic_collisions.h"
#include "emu/machines/c128_parts.h"
#include "emu/machines/cartridge.h"
#include "emu/machines/datasette.h"
#include "emu/machines/keyboard.h"
#include "emu/machines/poll_loop.h"
#include "emu/machines/processor_port.h"
#include "emu/machines/serial_bus.h"
#include "emu/machines/user_port.h"
#include "emu/machines/watch.h"

enum {
    BB_PAL_HZ = 985248,
    BB_NTSC_HZ = 1022727,
    BB_COLOUR_RAM_SIZE = 0x400,
    BB_BLOCK_SHIFT = 12, /* the C64 maps its memory in blocks of 4 KB */
    BB_BLOCKS = BB_ADDRESSES >> BB_BLOCK_SHIFT
};

typedef enum { BB_MODEL_C64, BB_MODEL_C128 } bb_model;

typedef struct {
    bb_model model;
    bb_cia_model cia;
    bool ntsc;
    bool exact;
    bool columns_80; /* the C128's 40/80 DISPLAY key is down */
    bool trace_roms; /* set BB_MARK_CALLED and BB_MARK_READ in watch.marks */
    bb_cartridge_image cartridge;
    bb_reu_ram reu;
    bb_held_keys held;
    const bb_rom *roms; /* by bb_rom_role; those of the model must be there, at their full size */
    bool has_drive;     /* device 8; `roms` must then have its DOS */
    bb_drive_type drive_type;
    bb_floppy *floppy; /* in it, or NULL; a snapshot does not hold what is written there */
} bb_computer_options;

typedef enum {
    BB_MAP_RAM,
    BB_MAP_ROM,
    BB_MAP_CARTRIDGE,
    BB_MAP_IO,
    BB_MAP_NOTHING /* in Ultimax mode */
} bb_map_kind;

typedef struct {
    uint8_t banking;         /* the port's pins that this was made for */
    uint8_t kind[BB_BLOCKS]; /* a bb_map_kind */
    const uint8_t *rom[BB_BLOCKS];
    uint8_t kinds[BB_PORT_BANKING + 1][BB_BLOCKS]; /* for each banking, in `cartridge_mode` */
    bb_cartridge_mode cartridge_mode;
} bb_c64_map;

typedef struct {
    bb_cpu6502 cpu;
    bb_computer_options options;
    bb_cycle wake_at;       /* the first cycle in which any chip has to be woken */
    bb_cycle chips_wake_at; /* the same, leaving out the datasette */
    bb_c64_map map;
    bool expansion_sees_all; /* see expansion.h */
    bool reu_has_bus;
    bb_reu reu;
    bb_processor_port port;
    bb_cia cia1, cia2;
    bb_vic vic;
    bb_sid sid;
    bb_datasette datasette;
    bb_keyboard keyboard; /* the owner may change it between runs */
    bb_cycle nmi_edge;    /* the last one that the CPU has been told of */
    bb_poll_loop poll;    /* the last that the CPU went round */
    uint8_t colour_ram[BB_COLOUR_RAM_SIZE];
    uint8_t ram[BB_ADDRESSES]; /* addresses 0 and 1 hold what the CPU reads from its port */
    bb_vic_collisions collisions;
    bb_watch watch;
    bb_user_port user_port;
    struct {
        uint8_t pulled; /* the lines that a C128's shift register pulls */
        bb_cycle wake_at;
    } fast_serial;
    bb_cartridge cartridge;
    bb_serial_bus serial;
    bb_c128_parts c128; /* last, as a C64 leaves it untouched */
} bb_computer;

void bb_computer_power_on(bb_computer *computer, const bb_computer_options *options);

/* Runs whole instructions until cpu.clock reaches `until`, or something stops the run sooner. */
bb_stop bb_computer_run(bb_computer *computer, bb_cycle until);

/* Memory as the CPU sees it now, without side effects; the I/O chips read as 0. */
uint8_t bb_computer_peek(const bb_computer *computer, uint16_t address);
bool bb_computer_is_ram(const bb_computer *computer, uint16_t address);
/* The computer's own ROMs, which a cartridge or a function ROM is not. */
bool bb_computer_is_firmware(const bb_computer *computer, uint16_t address);

/* A write as the CPU would make it now, to the port and to I/O too. It takes no time. */
void bb_computer_poke(bb_computer *computer, uint16_t address, uint8_t value);

/* Memory as the VIC-II sees it, by its 14-bit address. */
uint8_t bb_computer_video_peek(const bb_computer *computer, uint16_t address);
bb_vic_memory bb_computer_video_memory(const bb_computer *computer);

void bb_computer_press_deck_key(bb_computer *computer, bb_deck_key key);
void bb_computer_press_restore(bb_computer *computer);

/* Device 8, of a computer that has it. */
BB_INLINE const bb_drive *bb_computer_drive(const bb_computer *computer) {
    return &computer->serial.drives[0];
}

/* Between runs; see bb_drive_change_disk. */
void bb_computer_change_disk(bb_computer *computer, bb_floppy *floppy);

BB_INLINE uint32_t bb_computer_hz(const bb_computer *computer) {
    return computer->options.ntsc ? BB_NTSC_HZ : BB_PAL_HZ;
}

#endif
