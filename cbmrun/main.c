#include "cbmrun/cbmrun.h"

static bb_status run(const bb_call *call, bb_error *error) {
    return bb_given(call, "list-roms") ? list_roms(call, error) : run_machine(call, error);
}

static const bb_option options[] = {
    {.name = "machine",
     .type = BB_CHOICE,
     .value = "c64|c128",
     .help = "Default: c64, unless the program, the boot disk or the cartridge is a C128's"},
    {.name = "cia",
     .type = BB_CHOICE,
     .value = "old|new",
     .help = "The 6526 or its successors (default: old)"},
    {.name = "columns",
     .type = BB_CHOICE,
     .value = "40|80",
     .help = "The screen that a C128 starts on (default: 40)"},
    {.name = "drive", .help = "Attach an empty drive as device 8"},
    {.name = "disk",
     .type = BB_FILE,
     .value = "IMAGE",
     .help = "Attach a drive with this disk in it"},
    {.name = "tape", .type = BB_FILE, .value = "TAPE", .help = "Put this tape in the datasette"},
    {.name = "write", .help = "Keep what the machine writes to the disk or the tape"},
    {.name = "start", .type = BB_ADDRESS, .value = "ADDR", .help = "Type SYS ADDR instead of RUN"},
    {.name = "no-run", .help = "Put the program in memory, but do not start it"},
    {.name = "type",
     .type = BB_TEXT,
     .value = "TEXT",
     .help = "Keys to type; \\n is RETURN, and {clr}, {f1} or {$xx} any other key"},
    {.name = "until", .type = BB_TEXT, .value = "TEXT", .help = "Stop when the screen shows this"},
    {.name = "cycles",
     .type = BB_NUMBER,
     .value = "N",
     .max = BB_NEVER / 2,
     .help = "Stop N cycles after the program starts"},
    {.name = "debugcart", .help = "A write to $D7FF ends the run, with that byte as exit status"},
    {.name = "screen", .help = "Print the screen as text at the end"},
    {.name = "screenshot",
     .type = BB_FILE,
     .value = "PNG",
     .help = "Write a picture of the screen at the end"},
    {.name = "dump",
     .type = BB_FILE,
     .value = "FROM-TO FILE",
     .help = "Write memory as the CPU sees it, both ends included; may be repeated"},
    {.name = "rs232",
     .type = BB_CHOICE,
     .value = "stdio|pty|loop",
     .help = "What the serial line on the user port leads to"},
    {.name = "baud",
     .type = BB_NUMBER,
     .value = "N",
     .min = 1,
     .max = 250000,
     .help = "The rate at the far end (default: 2400)"},
    {.name = "frame",
     .type = BB_TEXT,
     .value = "8N1",
     .help = "Data bits, parity (N, O, E, M or S) and stop bits at the far end"},
    {.name = "printer",
     .type = BB_FILE,
     .value = "FILE",
     .help = "A parallel printer on the user port prints to this file"},
    {.name = "strobe",
     .type = BB_CHOICE,
     .value = "pa2|pc2",
     .help = "The pin that strobes the printer (default: pa2)"},
    {.name = "wire",
     .type = BB_CHOICE,
     .value = "cnt1-rxd|sp1-rxd|cia1-cia2",
     .help = "Join the shift registers' CNT and SP pins to the serial input, or to each other; "
             "may be repeated"},
    {.name = "list-roms", .help = "Show which ROMs were found, where, and which are missing"},
    {0}};

static const bb_verb verb = {
    .operands = "[PRG]",
    .description = "Boots, puts the PRG in memory and types RUN. Without --until, --cycles or "
                   "--debugcart, the run ends when the machine waits for a line of input.",
    .options = options,
    .examples = BB_EXAMPLES(
        {"cbmrun hello.prg --screen", "Run a program and show what it printed"},
        {"cbmrun --debugcart --cycles 100000000 test.prg", "Run a test; its result is the status"},
        {"cbmrun --disk game.d64 --type 'load\"*\",8,1\\nrun\\n' --screenshot game.png",
         "Start a disk and take a picture"},
        {"cbmrun --cartridge game.crt --cycles 5000000 --screenshot game.png", "Start a cartridge"},
        {"cbmrun --rs232 pty --baud 1200 terminal.prg", "Let a terminal program talk to it"},
        {"cbmrun --list-roms", "See which original ROMs are found"}),
    .groups = BB_GROUP_FIRMWARE | BB_GROUP_DRIVE | BB_GROUP_EXPANSION | BB_GROUP_FORCE |
              BB_GROUP_JSON | BB_GROUP_RECORDING,
    .run = run,
};

int main(int argc, char **argv) {
    const bb_command command = {.name = "cbmrun",
                                .summary = "Run a C64 or a C128 without a window",
                                .verbs = BB_VERBS(&verb)};
    return bb_cli_main(&command, argc, argv);
}
