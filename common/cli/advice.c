#include "common/cli/advice.h"

#include <stdio.h>
#include <string.h>

#include "common/cli/options.h"

/* A test holds each of these phrases to the library's text. */
static const struct {
    const char *phrase;
    const char *option;
    const char *advice;
} table[] = {
    {"exists already", "force", "; add --force to replace it"},
    {"original ROMs are needed", "roms", " (see --roms)"},
    {"original ROMs not found", "roms", "; or use --roms, or --firmware builtin"},
    {"on PAL that does not happen", "ntsc", "; try without --ntsc"},
    {"on NTSC that does not happen", "ntsc", "; try with --ntsc"},
    {"so its gaps are unknown", "repair", "; use --repair first"},
    {"it must boot in C64 mode", "go64", ": use --go64 instead of --run"},
    {"only a .prg says where it loads", "address", "; give --address"},
    {"in blocks after the sector", "blocks", " (--blocks, with --sys)"},
    {"need a file of them", "blocks", " (--blocks)"},
    {"has no sectors", "repair", "; --repair formats it"},
    {"is not on the disk", "repair", "; --repair makes it"},
    {"that would hide error", "repair", "; add --repair"},
    {"is not in the image", "repair", "; --repair formats it"},
    {"write the result to a G64", "output", " with -o"},
    {"needs one; use the polled format", "format", " (--format polled)"},
    {"need the packed format", "format", "; leave --format out"},
    {"say how it starts", "start", " with --start or --no-run"},
    {"lower its speed", "speed", " with --speed"},
    {"give that loader another address", "level-loader", " with --level-loader"},
    {"this is a tune", "music", "; --music plays it while the tape loads"},
    {"this is a cartridge", "cartridge", "; plug it in with --cartridge"},
    {"has no table of error bytes", "error-bytes", "; --error-bytes brings one back"},
};

static bool has_option(const bb_verb *verb, const char *name) {
    const bb_option *option;
    for (size_t i = 0; (option = bb_verb_option(verb, i)) != NULL; i++)
        if (strcmp(option->name, name) == 0)
            return true;
    return false;
}

void bb_advise(const bb_call *call, char *message, size_t size) {
    for (size_t i = 0; call->verb && i < BB_COUNT(table); i++) {
        const size_t length = strlen(message);
        if (strstr(message, table[i].phrase) && !strstr(message, table[i].advice) &&
            has_option(call->verb, table[i].option) && length + strlen(table[i].advice) < size)
            snprintf(message + length, size - length, "%s", table[i].advice);
    }
}

void bb_spell_remedy(bb_remedy remedy, bb_error *error) {
    static const char *const words[] = {[BB_REMEDY_NONE] = "",
                                        [BB_REMEDY_FORCE] = " (--force overrides)",
                                        [BB_REMEDY_DIRECT] = " (--direct does without the DOS)",
                                        [BB_REMEDY_NAME] = "; give --name",
                                        [BB_REMEDY_REPLACE] = "; give --replace or --name",
                                        [BB_REMEDY_RECORD_LENGTH] = "; give --record-length",
                                        [BB_REMEDY_RAW] = " (--raw stores it as it is)",
                                        [BB_REMEDY_RELOCATE] = "; --relocate moves the block away",
                                        [BB_REMEDY_NO_TEST] =
                                            " (--no-test writes the boot sector anyway)"};
    const size_t used = strlen(error->message);
    snprintf(error->message + used, sizeof error->message - used, "%s", words[remedy]);
}
