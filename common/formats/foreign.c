#include "common/formats/foreign.h"

#include <string.h>

#define AS_WAV " (save it as WAV or FLAC)"
#define AS_G64 " (convert it to G64)"
#define WEB_PAGE "a web page (download it again)"
#define UNPACK " (unpack it first)"

static const struct {
    size_t offset;
    const char *signature;
    const char *kind;
} by_signature[] = {
    {0, "ZXTape!", "a ZX Spectrum or Amstrad tape (TZX)"},
    {0, "\xC3KC-TAPE", "a KC 85 tape"},
    {0, "\x16\x16\x16", "an Oric tape"},
    {0, "UEF File!", "an Acorn tape (UEF)"},
    {0, "\x1F\xA6\xDE\xBA\xCC\x13\x7D\x74", "an MSX tape"},
    {0, "FUJI", "an Atari tape"},
    {0, "tapecartImage", "a tapecart image"},
    {4, "ftyp", "an MP4 or M4A recording" AS_WAV},
    {0, "\x30\x26\xB2\x75", "a WMA recording" AS_WAV},
    {0, "wvpk", "a WavPack recording" AS_WAV},
    {0, "HXC", "an HFE disk image" AS_G64},
    {0, "C64File", "a single file in P00 form (see taptool create and d64tool put)"},
    {0, "C64 CARTRIDGE", "a cartridge image"},
    {0, "<!DOCTYPE", WEB_PAGE},
    {0, "<!doctype", WEB_PAGE},
    {0, "<html", WEB_PAGE},
    {0, "version https://git-lfs", "a pointer of Git LFS (run git lfs pull)"},
    {0, "PSID", "a SID tune"},
    {0, "RSID", "a SID tune"},
    {0, "\x60\xEA", "an ARJ archive" UNPACK},
    {7, "**ACE**", "an ACE archive" UNPACK},
    {0, "WARC/", "a WARC archive" UNPACK},
    {0, "ZOO ", "a ZOO archive" UNPACK},
    {0, "\x89LZO", "an lzop file" UNPACK},
};

static const struct {
    size_t blocks;
    const char *kind;
} by_size[] = {
    {690, "a D67, the disk of a 2040"},
    {2083, "a D80, the disk of an 8050"},
    {4166, "a D82, the disk of an 8250"},
    {3240, "a D1M, the disk of a CMD FD, or a D81 of 81 tracks"},
    {6480, "a D2M, the disk of a CMD FD"},
    {12960, "a D4M, the disk of a CMD FD"},
};

/* Blocks with their length in front, the first a header or data with an XOR checksum. */
static bool is_spectrum_tap(bb_span file) {
    const size_t size = file.size >= 4 ? bb_le16(file.data) : 0;
    if (size < 2 || size + 2 > file.size || (file.data[2] != 0x00 && file.data[2] != 0xFF))
        return false;
    unsigned checksum = 0;
    for (size_t i = 0; i < size; i++)
        checksum ^= file.data[2 + i];
    return checksum == 0;
}

const char *bb_foreign_kind(bb_span file) {
    enum { BLOCK_SIZE = 256 };
    for (size_t i = 0; i < BB_COUNT(by_signature); i++)
        if (bb_span_has(file, by_signature[i].offset, by_signature[i].signature))
            return by_signature[i].kind;
    for (size_t i = 0; i < BB_COUNT(by_size); i++)
        if (file.size == by_size[i].blocks * BLOCK_SIZE ||
            file.size == by_size[i].blocks * (BLOCK_SIZE + 1))
            return by_size[i].kind;
    return is_spectrum_tap(file) ? "a ZX Spectrum tape" : NULL;
}
