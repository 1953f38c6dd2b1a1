/* One run of the machine, and the parts that set it up and report on it. */
#ifndef BB_CBMRUN_H
#define BB_CBMRUN_H

#include "common/cli/cli.h"
#include "common/disk/disk.h"
#include "common/formats/edit.h"
#include "common/operator/operator.h"

enum { DEFAULT_SECONDS = 600 };

typedef enum {
    ENDED_NOT_YET,
    ENDED_AT_PROMPT,
    ENDED_ON_TEXT,
    ENDED_BY_DEBUGCART,
    ENDED_OUT_OF_CYCLES,
    ENDED_BY_SIGNAL,
    ENDED_BY_FAULT
} run_ending;

typedef struct {
    bb_edit edit; /* without --write, only its input */
    bool is_edited;
    bb_disk image;
    bb_floppy *floppy;
} inserted_disk;

typedef struct {
    bb_operator user;
    const bb_call *call;
    unsigned machines; /* BB_ROMS_... */
    const bb_rom_set *roms;
    bb_computer_options options;
    bb_session *session;
    bb_input program;
    inserted_disk disk;
    struct tape_deck *deck;   /* NULL without a tape */
    struct port_device *port; /* NULL if the user port is empty */
    bool is_booting;          /* from a C128 boot sector, a cartridge or a function ROM */
    bb_span keys;             /* still to be typed */
    bb_cycle started_at;
    run_ending ending;
    bb_error result; /* of a run that has ended */
    uint16_t last_traced;
    uint64_t untraced_repeats;
} machine_run;

bb_status run_machine(const bb_call *call, bb_error *error);
bb_status list_roms(const bb_call *call, bb_error *error);

/* operate.c: runs the booted machine to the end. The debug cartridge may give any status. */
bb_status operate(machine_run *run, bb_error *error);

/* program.c. It is opened before the machine boots, since it chooses the machine. */
bb_status open_program(machine_run *run, bb_error *error);
bool types_run(const bb_call *call);
bool runs_c128_program(const machine_run *run);
bb_status put_program(machine_run *run, bb_error *error);

/* Each device is opened before the machine boots, and closed even if that failed. Closing keeps
 * what was written only if `status` is BB_OK, and returns the status of the whole run. */

/* disk.c */
bool wants_drive(const bb_call *call);
bb_status open_disk(machine_run *run, bb_error *error);
bb_status close_disk(machine_run *run, bb_status status, bb_error *error);

/* deck.c */
bb_status open_deck(machine_run *run, bb_error *error);
void insert_tape(machine_run *run);
void take_recording(machine_run *run);
bb_status close_deck(machine_run *run, bb_status status, bb_error *error);

/* port.c */
typedef enum {
    PORT_QUIET,
    PORT_BUSY,       /* the machine is sending, or has just been */
    PORT_FED,        /* the outside is sending, or may yet; that renews the default budget */
    PORT_INTERRUPTED /* by a signal */
} port_state;
bb_status open_port(machine_run *run, bb_error *error);
void connect_port(machine_run *run);
bb_status tend_port(machine_run *run, port_state *state, bb_error *error);
bb_status close_port(machine_run *run, bb_status status, bb_error *error);

/* trace.c */
void start_trace(machine_run *run);
void trace_call(machine_run *run); /* at a breakpoint */
void end_trace(machine_run *run);

/* report.c */
/* Fails early on a request that report_run() could not meet. */
bb_status check_reports(const bb_call *call, bb_error *error);
/* Gives the screen, the picture and the dumps that were asked for. */
bb_status report_run(const machine_run *run, bb_error *error);
void report_json(const machine_run *run, bb_status status, const bb_error *error);

#endif
