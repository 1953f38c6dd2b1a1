/* A disk drive: a 6502, RAM, the DOS in ROM, and the chips of its model.
 *
 *   1541  1 MHz, 2 KB. A VIA for the serial bus, and a VIA for the GCR mechanism.
 *   1571  The same with two heads, a switch to 2 MHz, a CIA for fast serial, and a WD1770.
 *   1581  2 MHz, 8 KB. A CIA for the bus, fast or slow, and a WD1772 for the 3.5" mechanism.
 *
 * A copy of the struct is a snapshot of all but the disk, which the owner keeps, as it does the
 * ROM. The CPU and the chips count the drive's own cycles, whose length depends on its speed. The
 * outside counts microseconds or, on the bus, ticks of half a microsecond. */
#ifndef BB_MACHINES_DRIVE_H
#define BB_MACHINES_DRIVE_H

#include "emu/chips/cia.h"
#include "emu/chips/cpu6502.h"
#include "emu/chips/via.h"
#include "emu/chips/wd177x.h"
#include "emu/machines/drive_model.h"
#include "emu/machines/mechanism.h"

enum {
    BB_DRIVE_HZ = 1000000, /* microseconds in a second */
    BB_TICKS_PER_MICROSECOND = 2,
    BB_DRIVE_DEVICE = 8,
    BB_DRIVE_MAX_RAM = 0x2000,
    BB_DRIVE_MAX_ROM = 0x8000,
    /* A DOS tests its memory for a second, and misses any call in that time. */
    BB_DRIVE_BOOT_MICROSECONDS = 1500000,
    /* From the start of a change of disks until the new one is in its place. */
    BB_DISK_CHANGE_MICROSECONDS = 1200000,
    BB_DRIVE_PENDING_CHANGES = 64,
    BB_DRIVE_TIMED_BITS = 8,
    /* No instruction reaches a port sooner after its start. */
    BB_DRIVE_PORT_ACCESS_DELAY = 3
};

/* The serial lines; a set bit is a line that is pulled low. A drive reads the first three in these
 * bits. SRQ is the clock of fast serial. */
enum { BB_SERIAL_DATA = 0x01, BB_SERIAL_CLOCK = 0x04, BB_SERIAL_ATN = 0x80, BB_SERIAL_SRQ = 0x40 };

/* A drive's outputs are the lines that it pulls, and these two, by which its gates pull DATA as
 * soon as ATN changes. */
enum { BB_PULLS_DATA_UNDER_ATN = 0x10, BB_PULLS_DATA_WITHOUT_ATN = 0x20 };

/* What code in RAM has done with a ROM address. */
enum { BB_DRIVE_ROM_CALLED = 1, BB_DRIVE_ROM_READ = 2 };

typedef enum {
    BB_DRIVE_RUNNING,
    BB_DRIVE_JAMMED,   /* the CPU has halted at cpu.pc */
    BB_DRIVE_UNPINNED, /* the jump at `jumped_from` went to cpu.pc, where no code is pinned */
    BB_DRIVE_GAVE_UP   /* the built-in DOS cannot go on; see emu/firmware/builtin.h */
} bb_drive_health;

typedef struct {
    bb_drive_type type;
    const bb_rom *dos; /* of the model's size */
    bb_floppy *floppy; /* or NULL */
    bool exact;        /* no loop is jumped over */
} bb_drive_options;

typedef struct {
    bb_cycle tick;
    uint8_t pulled;
} bb_serial_change;

/* A state that the drive may come back to, at the end of a long loop that changes nothing. */
typedef struct {
    bb_cycle began;
    bb_cycle steady_until; /* 0 once a chip has been changed */
    uint64_t registers;
    uint8_t ram[BB_DRIVE_MAX_RAM];
} bb_drive_anchor;

/* A disk's jacket covers the write-protect sensor on its way out and on its way in, which is how a
 * DOS learns of a change. */
typedef enum { BB_SLOT_STILL, BB_SLOT_LEAVING, BB_SLOT_EMPTY, BB_SLOT_ENTERING } bb_slot_stage;

typedef struct {
    bb_floppy *floppy; /* in its place, or NULL */
    bb_floppy *coming;
    bb_slot_stage stage;
    bb_cycle stage_ends; /* a tick, or BB_NEVER */
} bb_disk_slot;

/* The bits that a drive has sent by fast serial, for a listener that looks only now and then. */
typedef struct {
    uint64_t count;
    uint32_t bits;                      /* the latest is lowest */
    bb_cycle tick[BB_DRIVE_TIMED_BITS]; /* of the latest, by their number */
} bb_fast_bits;

typedef struct bb_drive {
    bb_cpu6502 cpu;
    bb_drive_type type;
    uint16_t ram_size, rom_mask;
    uint8_t ram[BB_DRIVE_MAX_RAM];
    bb_rom rom;

    bb_cycle speed_cycle, speed_tick; /* since this cycle, which was at this tick... */
    bool is_fast;                     /* ...it has run at 2 MHz, or not */
    uint8_t device;

    bool byte_ready_enabled;
    bool overflow_due; /* a byte has come since the CPU last used its V flag */
    bool byte_waits;   /* a byte has come since the CPU last used the ports of the disk VIA */
    bb_via bus_via, disk_via;
    bb_mechanism mechanism;
    bb_disk_slot slot;
    bb_cycle slot_moves_at;

    bb_cycle change_at; /* of the first pending change, or BB_NEVER */
    bb_serial_change pending[BB_DRIVE_PENDING_CHANGES];
    uint8_t first_pending, pending_count;
    uint8_t lines;        /* that are low */
    uint8_t outside;      /* the lines that others pull */
    bool sends_fast;      /* the CIA's serial pins drive the bus, and do not listen to it */
    uint8_t port_outputs; /* those that do not come from the shift register */
    uint8_t outputs, earlier_outputs; /* since `outputs_at`, and before */
    bb_cycle outputs_at;
    bb_cycle outputs_hold; /* they are proven to stay before this, unless `outside` changes */
    /* Optional. Called when the outputs have changed in cycle `clock`; it may stop the CPU. */
    void (*on_outputs)(struct bb_drive *drive, bb_cycle clock);

    bb_cia cia;
    bb_cycle shifts_at;  /* no bit or clock edge goes out before this... */
    bb_cycle shifted_at; /* ...and the byte is not complete before this */
    bb_fast_bits sent;
    bb_wd177x controller;

    bb_drive_anchor anchor;
    bb_cycle byte_taken_at; /* the last time that a byte was read from the head or given to it */
    bb_cycle touched_at;    /* the last dummy read of memory, whose value lingers on the bus */
    uint8_t touched;

    uint16_t jumped_from;
    uint16_t unpinned_read; /* the first byte of a built-in ROM that RAM read without a pin; or 0 */
    bb_drive_health health;
    uint8_t rom_uses[BB_DRIVE_MAX_ROM]; /* by address & rom_mask */
} bb_drive;

/* `device` is from 8 to 11. */
void bb_drive_power_on(bb_drive *drive, const bb_drive_options *options, unsigned device);

/* Runs whole instructions until `microseconds` after power-on, or until bb_cpu6502_stop is called.
 * For a drive that is not healthy, the time just passes. */
void bb_drive_run(bb_drive *drive, bb_cycle microseconds);

/* Runs just those instructions that may reach a port before `tick`, and the shift register. */
void bb_drive_run_before(bb_drive *drive, bb_cycle tick);

/* Brings the sleeping parts, and so the disk, up to cpu.clock. */
void bb_drive_settle(bb_drive *drive);

/* From `tick` on, others pull these lines. Changes are given in the order of their times. */
void bb_drive_pull(bb_drive *drive, bb_cycle tick, uint8_t pulled);

/* Takes the disk out, and puts in `floppy` unless that is NULL. The old disk is its owner's again
 * at once; the new one can be read after BB_DISK_CHANGE_MICROSECONDS. */
void bb_drive_change_disk(bb_drive *drive, bb_floppy *floppy);

/* For a copy of a drive: from now on, what it writes does not reach the disk. */
void bb_drive_spare_disk(bb_drive *drive);

/* RAM or ROM; anything else reads as 0. */
uint8_t bb_drive_peek(const bb_drive *drive, uint16_t address);

/* Where the head is: 0 on track 1, and 2 on track 2. A 1571's second side begins with track 36. */
unsigned bb_drive_half_track(const bb_drive *drive);
bool bb_drive_is_writing(const bb_drive *drive);

BB_INLINE bb_cycle bb_drive_tick_of(const bb_drive *drive, bb_cycle cycle) {
    return drive->speed_tick +
           ((bb_later(cycle, drive->speed_cycle) - drive->speed_cycle) << !drive->is_fast);
}

/* The first cycle that is not before `tick`. */
BB_INLINE bb_cycle bb_drive_cycle_at(const bb_drive *drive, bb_cycle tick) {
    const unsigned is_slow = !drive->is_fast;
    return drive->speed_cycle +
           ((bb_later(tick, drive->speed_tick) - drive->speed_tick + is_slow) >> is_slow);
}

/* These three are in microseconds. */
BB_INLINE bb_cycle bb_drive_now(const bb_drive *drive) {
    return bb_drive_tick_of(drive, drive->cpu.clock) / BB_TICKS_PER_MICROSECOND;
}

/* When it last spoke on the bus, or took a byte from the disk. */
BB_INLINE bb_cycle bb_drive_last_busy(const bb_drive *drive) {
    return bb_drive_tick_of(drive, bb_later(drive->outputs_at, drive->byte_taken_at)) /
           BB_TICKS_PER_MICROSECOND;
}

BB_INLINE bool bb_drive_runs_in_ram(const bb_drive *drive) {
    return drive->cpu.pc < drive->ram_size;
}

/* The lines that are low while others pull `outside`. */
BB_INLINE uint8_t bb_drive_lines(uint8_t outputs, uint8_t outside) {
    const unsigned gate =
        outside & BB_SERIAL_ATN ? BB_PULLS_DATA_UNDER_ATN : BB_PULLS_DATA_WITHOUT_ATN;
    return (uint8_t)(outside | (outputs & (BB_SERIAL_DATA | BB_SERIAL_CLOCK | BB_SERIAL_SRQ)) |
                     (outputs & gate ? BB_SERIAL_DATA : 0));
}

#endif
