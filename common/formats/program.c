#include "common/formats/program.h"

#include "common/formats/crt.h"
#include "common/formats/disk/containers.h"
#include "common/formats/psid.h"
#include "common/formats/tape/t64.h"
#include "common/formats/tape/tap.h"

/* Lynx and Zipcode files are left out, since they are PRGs on a real disk too. */
static const struct {
    bool (*recognise)(bb_span file);
    const char *what;
} others[] = {{bb_psid_recognise, "this is a tune in the PSID format"},
              {bb_crt_recognise, "this is a cartridge image"},
              {bb_tap_recognise, "this is a tape image"},
              {bb_t64_recognise, "this is a tape image"},
              {bb_g64_recognise, "this is a disk image"}};

bb_status bb_check_is_program(bb_span file, bb_error *error) {
    for (size_t i = 0; i < BB_COUNT(others); i++)
        if (others[i].recognise(file))
            return bb_fail(error, BB_UNUSABLE, "%s, not a program", others[i].what);
    return BB_OK;
}
