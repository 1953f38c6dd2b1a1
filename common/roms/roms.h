/* Choosing the firmware: finding and identifying original ROMs, or taking the built-in ones. */
#ifndef BB_ROMS_ROMS_H
#define BB_ROMS_ROMS_H

#include "common/base/bytes.h"
#include "emu/machines/drive_model.h"

/* The machines that ROMs are wanted for. A C128 needs BB_ROMS_C64 too, for its C64 mode. */
enum {
    BB_ROMS_C64 = 1,
    BB_ROMS_C128 = 2,
    BB_ROMS_1541 = 4,
    BB_ROMS_1571 = 8,
    BB_ROMS_1581 = 16,
    BB_ROMS_COMPUTERS = BB_ROMS_C64 | BB_ROMS_C128,
    BB_ROMS_DRIVES = BB_ROMS_1541 | BB_ROMS_1571 | BB_ROMS_1581,
    BB_ROMS_ALL = BB_ROMS_COMPUTERS | BB_ROMS_DRIVES
};

typedef enum { BB_FIRMWARE_AUTO, BB_FIRMWARE_ORIGINAL, BB_FIRMWARE_BUILTIN } bb_firmware;

typedef struct {
    bb_firmware firmware;
    unsigned machines;
    /* Folders, archives or files, with ':' between, searched before the usual places. May be NULL;
     * BREADBIN_ROMS is searched next. */
    const char *search_path;
    const char *files[BB_ROM_ROLE_COUNT]; /* any ROM for a role, or NULL */
} bb_rom_request;

typedef enum { BB_ROM_ABSENT, BB_ROM_BUILTIN, BB_ROM_ORIGINAL, BB_ROM_CUSTOM } bb_rom_source;

typedef struct {
    bb_rom_source source;
    const char *title; /* "901227-03"; NULL unless it is a known original */
    char *path;        /* NULL if built in */
    uint8_t *storage;
} bb_rom_origin;

/* Never changes once it is loaded, so threads may share it. */
typedef struct {
    bb_rom rom[BB_ROM_ROLE_COUNT];
    bb_rom_origin origin[BB_ROM_ROLE_COUNT];
} bb_rom_set;

/* How a job asks its caller for the ROMs of `machines` (BB_ROMS_...). It asks only when one is
 * about to run, since finding them takes time. */
typedef bb_status bb_rom_getter(void *context, unsigned machines, const bb_rom_set **roms,
                                bb_error *error);

/* With BB_FIRMWARE_AUTO, a machine whose originals are not all there gets the built-in set. */
bb_status bb_roms_load(bb_rom_set *set, const bb_rom_request *request, bb_error *error);
/* Only the originals that can be found; the other roles stay absent. */
bb_status bb_roms_find(bb_rom_set *set, const bb_rom_request *request, bb_error *error);
void bb_roms_free(bb_rom_set *set);

/* What these machines run, for reports: "original", "builtin", "mixed" or "custom". */
const char *bb_roms_firmware_name(const bb_rom_set *set, unsigned machines);

/* As in --rom ROLE=FILE: "kernal", "dos", "c128-kernal"... */
const char *bb_rom_role_name(bb_rom_role role);
unsigned bb_rom_role_machine(bb_rom_role role);
size_t bb_rom_role_size(bb_rom_role role);

/* The BB_ROMS_ bit of a drive. */
unsigned bb_drive_roms(bb_drive_type type);
/* Of one BB_ROMS_ bit: "C64", "1541"... */
const char *bb_roms_machine_name(unsigned machine);

#endif
