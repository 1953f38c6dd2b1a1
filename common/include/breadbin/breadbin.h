/* Breadbin: Commodore 64 and 128 tapes and disks, handled by running the firmware.
 *
 * A function that can fail returns a bb_status and, unless that is BB_OK, fills in `error`. A
 * handle that it was to give is then NULL, and every free function takes NULL. Nothing here prints,
 * exits or keeps global state. Threads may share a firmware; any other handle is for one thread at
 * a time.
 *
 * Names on a tape or disk are text: lower case is unshifted PETSCII, and {$xx} is any byte. */
#ifndef BREADBIN_BREADBIN_H
#define BREADBIN_BREADBIN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <breadbin/error.h>

#ifdef __cplusplus
extern "C" {
#endif
#if defined __GNUC__ && !defined _WIN32
#pragma GCC visibility push(default)
#endif

/* Such as "0.2.0". */
const char *breadbin_version(void);

/* Firmware: the ROMs of the C64, the C128 and the 1541. */
typedef struct breadbin_firmware breadbin_firmware;

/* With neither of the first two, each machine runs its original ROMs if they are found. */
enum { BREADBIN_ORIGINAL = 1, BREADBIN_BUILTIN = 2, BREADBIN_NTSC = 4 };

/* `roms` is NULL, or folders and archives with ':' between (';' on Windows), to be searched before
 * BREADBIN_ROMS and the usual places. With BREADBIN_ORIGINAL, a job fails if its machines' ROMs
 * were not found. */
bb_status breadbin_firmware_open(unsigned flags, const char *roms, breadbin_firmware **firmware,
                                 bb_error *error);
void breadbin_firmware_free(breadbin_firmware *firmware);

/* Images: a tape or a disk, in memory. The firmware must outlive all that is made with it. */
typedef struct breadbin_image breadbin_image;

/* The file is known by its content, and may be compressed or in an archive ("a.zip/game.tap"). */
bb_status breadbin_image_open(const breadbin_firmware *firmware, const char *path,
                              breadbin_image **image, bb_error *error);
/* The same, and a recording is read as told. `channel` counts from 1; 0 takes the one that loads.
 */
typedef enum {
    BREADBIN_POLARITY_AUTO,
    BREADBIN_POLARITY_NORMAL,
    BREADBIN_POLARITY_INVERTED
} breadbin_polarity;
bb_status breadbin_recording_open(const breadbin_firmware *firmware, const char *path,
                                  unsigned channel, breadbin_polarity polarity,
                                  breadbin_image **image, bb_error *error);
/* Takes a copy of an image that is not packed. */
bb_status breadbin_image_from_bytes(const breadbin_firmware *firmware, const void *bytes,
                                    size_t size, breadbin_image **image, bb_error *error);
bool breadbin_image_is_disk(const breadbin_image *image);
void breadbin_image_free(breadbin_image *image);

/* Loads the image in a C64 or a C128. BB_OK: it works. BB_DAMAGED: it fails. BB_UNUSABLE: that
 * cannot be told. Unless `cause` is NULL, it gets NULL for BB_OK, or else a word such as "dropout"
 * that is never freed. */
bb_status breadbin_verify(breadbin_image *image, const char **cause, bb_error *error);

/* Zero, or no options at all, leaves each to the image. */
typedef struct {
    const char *machine;  /* "c64" or "c128" */
    const char *drive;    /* "1541", "1571" or "1581" */
    const void *expected; /* a PRG that has to be loaded */
    size_t expected_size;
    bool margins, screenshot;
    const char *cartridge; /* the path of a CRT file */
    unsigned reu_kb;
} breadbin_verify_options;

/* The members are named as the JSON keys of fastload verify. The library owns all this, and a
 * later version may add members at the end. */
typedef struct {
    const char *verdict; /* "ok", "failed" or "unknown" */
    const char *cause;   /* NULL if ok */
    const char *reason;
    const char *notes;                                       /* each with a newline after it */
    const char *machine, *firmware, *content_id, *loader_id; /* each may be NULL */
    bool marginal, checked;
    int32_t start_address; /* or -1 */
    double seconds;        /* of the fault on a tape; or -1 */
    size_t disks_loaded;   /* of a set */
    bool has_margins;
    int slowest_percent, fastest_percent, jitter_cycles;
    const uint8_t *screenshot; /* a PNG file, or NULL */
    size_t screenshot_size;
} breadbin_verdict;

/* The whole verdict on one image, or on the disks of one program. BB_OK if there is a verdict,
 * whichever it is. */
bb_status breadbin_verdict_open(breadbin_image *const *images, size_t count,
                                const breadbin_verify_options *options, breadbin_verdict **verdict,
                                bb_error *error);
void breadbin_verdict_free(breadbin_verdict *verdict);

/* Files: those that an image held at one moment. They outlast it, and any change to it. */
typedef struct breadbin_files breadbin_files;

/* The library owns these, and a later version may add members at the end. */
typedef struct {
    const char *name;      /* printable ASCII, but it may hold '/' and need not be unique */
    const char *type;      /* "prg", "seq", "usr", "rel", "del", "cbm", "cvt", "frz" and so on */
    int32_t start_address; /* where a tape's loader starts it; else -1 */
    uint8_t record_length; /* of a REL file; else 0 */
    bool checked;          /* on a tape: a checksum was seen to cover it */
    bool is_level;         /* on a tape: the game loads it only during play */
    bool unscrambled;      /* on a tape: its loader unscrambled it after reading */
} breadbin_file;

/* Reads a disk's directory, or plays a tape, running its loaders. As the one exception to the rule
 * above, BB_DAMAGED still gives a handle, with the files that were found. */
bb_status breadbin_files_open(breadbin_image *image, breadbin_files **files, bb_error *error);
/* In the order of the directory or the tape, from 0; NULL past the last. */
const breadbin_file *breadbin_files_at(const breadbin_files *files, size_t index);
/* A program has its load address in front. BB_DAMAGED gives what could be read. The bytes last
 * until the next call of this function or of breadbin_files_free. */
bb_status breadbin_files_read(breadbin_files *files, size_t index, const uint8_t **bytes,
                              size_t *size, bb_error *error);
void breadbin_files_free(breadbin_files *files);

/* Disks. A change is made in memory by the drive's DOS, with the guards of d64tool, and one that
 * fails changes nothing. */

/* Each function passes over the flags that mean nothing to it. */
enum {
    BREADBIN_DISK_DIRECT = 1,  /* without the drive */
    BREADBIN_DISK_FORCE = 2,   /* although data may be lost */
    BREADBIN_DISK_REPLACE = 4, /* a file of the same name */
    BREADBIN_DISK_RAW = 8,     /* a file is not unpacked, nor taken for a P00 or a CVT */
    BREADBIN_DISK_TEXT = 16,   /* a file is text, and is converted to PETSCII */
    BREADBIN_DISK_VERIFY = 32  /* a built disk must load */
};

/* A formatted D64. `id` is two characters. */
bb_status breadbin_disk_new(const breadbin_firmware *firmware, const char *name, const char *id,
                            breadbin_image **disk, bb_error *error);
/* The same in any `format`: "d64", "g64", "d71", "g71" or "d81". */
bb_status breadbin_disk_new_as(const breadbin_firmware *firmware, const char *format,
                               const char *name, const char *id, breadbin_image **disk,
                               bb_error *error);
/* A whole disk from the text of a recipe, whose paths start from `folder` (or NULL). */
bb_status breadbin_disk_build(const breadbin_firmware *firmware, const char *recipe,
                              const char *folder, const char *format, unsigned flags,
                              breadbin_image **disk, bb_error *error);

/* `type` is "prg", "seq" or "usr". BB_DAMAGED if the name is taken or the disk is full, protected
 * or unsafe to write to. */
bb_status breadbin_disk_put(breadbin_image *disk, const char *name, const char *type,
                            const void *bytes, size_t size, bb_error *error);

/* Zero, or no options at all, leaves each to the file or to the drive. */
typedef struct {
    const char *name;
    const char *type; /* "prg", "seq", "usr", "rel" or "del" */
    uint8_t record_length;
    uint8_t interleave, track; /* these and `locked` need BREADBIN_DISK_DIRECT */
    bool locked;
} breadbin_put_options;

/* Bytes need a name, unless they are a P00 or a CVT. `path` may be a folder or an archive. */
bb_status breadbin_disk_put_bytes(breadbin_image *disk, const void *bytes, size_t size,
                                  const breadbin_put_options *options, unsigned flags,
                                  bb_error *error);
bb_status breadbin_disk_put_file(breadbin_image *disk, const char *path,
                                 const breadbin_put_options *options, unsigned flags,
                                 bb_error *error);

/* In these three, `name` may hold ? and *. Here and below, a pointer for a count may be NULL. A
 * NULL `type` is guessed. */
bb_status breadbin_disk_copy(const breadbin_image *from, const char *name, breadbin_image *to,
                             unsigned flags, bb_error *error);
bb_status breadbin_disk_scratch(breadbin_image *disk, const char *name, unsigned flags,
                                unsigned *scratched, bb_error *error);
bb_status breadbin_disk_undelete(breadbin_image *disk, const char *name, const char *type,
                                 unsigned flags, bb_error *error);
bb_status breadbin_disk_rename(breadbin_image *disk, const char *old_name, const char *new_name,
                               unsigned flags, bb_error *error);

/* With a NULL `id`, only the directory is emptied. `erased` counts files. */
bb_status breadbin_disk_format(breadbin_image *disk, const char *name, const char *id,
                               unsigned flags, unsigned *erased, bb_error *error);
/* `freed` counts the blocks that were allocated although no file owned them. */
bb_status breadbin_disk_validate(breadbin_image *disk, unsigned flags, unsigned *freed,
                                 bb_error *error);
bb_status breadbin_disk_protect(breadbin_image *disk, bool on, bb_error *error);
/* Sends a DOS command to a drive that has just been switched on. `reply` gets the error channel, or
 * is NULL. */
bb_status breadbin_disk_command(breadbin_image *disk, const char *command, unsigned flags,
                                char *reply, size_t reply_size, bb_error *error);
bb_status breadbin_disk_read_block(const breadbin_image *disk, unsigned track, unsigned sector,
                                   uint8_t block[256], bb_error *error);
bb_status breadbin_disk_write_block(breadbin_image *disk, unsigned track, unsigned sector,
                                    const uint8_t block[256], unsigned flags, bb_error *error);
/* BB_DAMAGED, with the gravest finding, if data is lost or at risk; with `strict`, for cosmetic
 * faults too. */
bb_status breadbin_disk_check(const breadbin_image *disk, bool strict, bb_error *error);

/* The image, in the format that it came in, until the disk is changed or freed. NULL for a tape. */
const uint8_t *breadbin_disk_bytes(const breadbin_image *disk, size_t *size);
/* Writes those bytes. The file appears whole or not at all. */
bb_status breadbin_disk_save(const breadbin_image *disk, const char *path, bool replace,
                             bb_error *error);

/* Surfaces. `format` is "d64", "g64", "nib", "p64", "d71", "g71" or "d81". From the first two,
 * BB_DAMAGED still gives the image. */

/* BB_DAMAGED if sectors of a surface could not be read into blocks. */
bb_status breadbin_disk_convert(const breadbin_image *disk, const char *format,
                                breadbin_image **converted, bb_error *error);
/* One disk from 2 to 16 dumps of it. BB_DAMAGED if any block stays in doubt. */
bb_status breadbin_disk_merge(const breadbin_image *const *dumps, size_t count, const char *format,
                              breadbin_image **merged, bb_error *error);
/* Counts the sectors whose errors no protection explains, and the tracks that have one. BB_DAMAGED
 * if any sector has an error. */
bb_status breadbin_disk_scan(const breadbin_image *disk, unsigned *damaged,
                             unsigned *protected_tracks, bb_error *error);

/* Boot disks for the C128. */
typedef enum {
    BREADBIN_BOOT_RUN,  /* load a BASIC 7 program and run it */
    BREADBIN_BOOT_LOAD, /* load a file at its own address */
    BREADBIN_BOOT_GO64  /* load a program in C64 mode and run it */
} breadbin_boot_mode;

/* Writes a boot sector that shows `message` (or NULL) and loads the file `name`, which must be on
 * the disk. `start_address` is that of machine code to call, or -1, as it must be for
 * BREADBIN_BOOT_RUN. A file's block that is in the way is moved; an old boot sector is refused. */
bb_status breadbin_boot_create(breadbin_image *disk, breadbin_boot_mode mode, const char *name,
                               int32_t start_address, const char *message, bb_error *error);

/* Zero leaves each part out. */
typedef struct {
    breadbin_boot_mode mode;
    const char *name, *message;
    bool has_start_address;
    uint16_t start_address;
    bool relocate;  /* a file's block that is in the way is moved */
    bool partition; /* on a D81, the directory lists the boot blocks, so that a validate keeps them
                     */
    bool no_test;
} breadbin_boot_options;

/* The same with its choices open. The disk is changed only if a C128 then boots it, unless
 * `no_test` is set. BREADBIN_DISK_FORCE replaces an old boot sector. */
bb_status breadbin_boot_write(breadbin_image *disk, const breadbin_boot_options *options,
                              unsigned flags, bb_error *error);
bb_status breadbin_boot_remove(breadbin_image *disk, unsigned flags, bb_error *error);
/* Switches a C128 on with the disk in its drive. The status and `cause` are as for breadbin_verify.
 */
bb_status breadbin_boot_test(const breadbin_image *disk, const char **cause, bb_error *error);

/* Tapes. A function that makes one gives it with BB_DAMAGED too, if it does not read well. */
typedef enum { BREADBIN_TAPE_C64, BREADBIN_TAPE_VIC20, BREADBIN_TAPE_C16 } breadbin_tape_machine;

/* One program, with its load address in front, in the KERNAL's format. */
bb_status breadbin_tape_create(const breadbin_firmware *firmware, breadbin_tape_machine machine,
                               const char *name, const void *prg, size_t size,
                               breadbin_image **tape, bb_error *error);
bb_status breadbin_tape_join(breadbin_image *const *tapes, size_t count, unsigned pause_seconds,
                             breadbin_image **joined, bb_error *error);
/* Writes a TAP, or a recording if the path ends in .wav or .flac. */
bb_status breadbin_tape_save(breadbin_image *tape, const char *path, bool replace, bb_error *error);
/* Writes the index that a Tapuino or an Ultimate reads beside the TAP of breadbin_tape_save. */
bb_status breadbin_tape_save_index(breadbin_image *tape, const char *path, bool replace,
                                   bb_error *error);

/* Is given each program of a compilation in turn, as a tape that lasts until it returns. `verdict`
 * is BB_OK if that can be read by itself. Any result but BB_OK ends the splitting. */
typedef bb_status breadbin_part_visitor(void *context, const char *name, breadbin_image *part,
                                        bb_status verdict, bb_error *error);
bb_status breadbin_tape_split(breadbin_image *tape, breadbin_part_visitor *visit, void *context,
                              bb_error *error);

/* A master of a worn tape. The library owns all of it, and may add members at the end. */
typedef struct {
    breadbin_image *tape;
    size_t faults_mended, blocks_rewritten;
    bool checked; /* checksums cover all of its data */
} breadbin_master;

typedef enum {
    BREADBIN_PLACE_IN_DOUBT, /* it can be read in several ways */
    BREADBIN_PLACE_BAD,      /* in every dump */
    BREADBIN_PLACE_FAILS,    /* the load fails here, with no fault to be seen */
    BREADBIN_PLACE_PATCHED   /* bad in some dumps, and taken from others */
} breadbin_place_kind;

typedef struct {
    breadbin_place_kind kind;
    double from_seconds, to_seconds;
    unsigned counter; /* of a datasette */
    const char *text;
    uint32_t bad_dumps, good_dumps; /* of a patched place: a bit for each, by its index */
} breadbin_tape_place;

/* Where nothing decides, write the likeliest pulses. The status is BB_DAMAGED all the same. */
enum { BREADBIN_TAPE_GUESS = 1 };

/* BB_OK if the master loads, and no bit is in doubt. */
bb_status breadbin_tape_clean(breadbin_image *tape, unsigned flags, breadbin_master **master,
                              bb_error *error);
/* The same from 2 to 32 dumps of one cassette. Dumps of different tapes are BB_UNUSABLE. */
bb_status breadbin_tape_merge(breadbin_image *const *dumps, size_t count, unsigned flags,
                              breadbin_master **master, bb_error *error);
/* The places to read again, and then the patched ones, from 0; NULL past the last. */
const breadbin_tape_place *breadbin_master_place(const breadbin_master *master, size_t index);
void breadbin_master_free(breadbin_master *master);

/* A tape as one program that LOAD and RUN start. The library owns all of it, and may add members at
 * the end. */
typedef struct {
    const char *name;
    const uint8_t *bytes; /* a PRG for $0801, of at most 202 blocks */
    size_t size;
    bool packed;        /* it is the whole machine, and not a file of the tape as it is */
    bool asks_for_tape; /* the game has levels */
} breadbin_program;

/* `which` is a name, "@2" for a compilation's second program, or NULL for the first that runs.
 * BB_DAMAGED if no PRG can be made that does what the tape's program does. */
bb_status breadbin_tape_to_prg(breadbin_image *tape, const char *which, breadbin_program **program,
                               bb_error *error);
void breadbin_program_free(breadbin_program *program);
/* A D64 with those programs first, and then the tape's files. `starts`, unless NULL, gets whether
 * there is such a program. A damaged tape gives no disk. */
bb_status breadbin_tape_to_disk(breadbin_image *tape, const char *title, breadbin_image **disk,
                                bool *starts, bb_error *error);

/* Turbo tapes that start themselves. */
typedef struct {
    const void *data;
    size_t size;
} breadbin_bytes;

typedef enum {
    BREADBIN_PACKED,
    BREADBIN_POLLED,
    BREADBIN_IRQ,
    BREADBIN_TURBO_TAPE
} breadbin_turbo_format;

/* Zero, or no options at all, gives a packed tape that starts BASIC or calls the first file. */
typedef struct {
    breadbin_turbo_format format;
    unsigned speed; /* percent of the usual, from 50 to 125 */
    uint16_t start_address;
    bool no_run;
    /* These four are for the packed format. */
    unsigned redundancy;    /* percent, up to 50 */
    breadbin_bytes picture; /* a Koala or Art Studio file */
    breadbin_bytes music;   /* a PSID file */
    const char *scroll;
    const breadbin_bytes *levels; /* PRGs that the program loads later; see levels.inc */
    size_t level_count;
    uint16_t level_loader; /* its address, if not $0334 */
} breadbin_encode_options;

/* The PRGs are loaded together. The tape is given only if it loads in a C64. */
bb_status breadbin_tape_encode(const breadbin_firmware *firmware, const char *name,
                               const breadbin_bytes *prgs, size_t count,
                               const breadbin_encode_options *options, breadbin_image **tape,
                               bb_error *error);

#if defined __GNUC__ && !defined _WIN32
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif

#endif
