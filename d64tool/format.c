#include <stdio.h>
#include <string.h>

#include "d64tool/d64tool.h"

static bb_status format_disk(bb_image_change *target, bb_error *error) {
    const char *title = target->call->operands[1], *comma = strchr(title, ',');
    char name[BB_PATH_SIZE];
    unsigned erased = 0;
    snprintf(name, sizeof name, "%.*s", (int)strcspn(title, ","), title);
    const bb_status status = bb_change_format(&target->change, name,
                                              comma            ? comma + 1
                                              : target->is_new ? "00"
                                                               : NULL,
                                              &erased, error);
    bb_json_int(&target->json, "erased", erased);
    if (status == BB_DAMAGED && target->change.disk->format == BB_DISK_NIB)
        return bb_fail(
            error, status,
            "a drive cannot write to a NIB; format a G64, and convert that with gcrtool");
    return status;
}

static bb_status format(const bb_call *call, bb_error *error) {
    return bb_change_image(call, call->operands[0], BB_MAY_CREATE, format_disk, NULL, error);
}

const bb_verb format_verb = {
    .name = "format",
    .operands = "IMAGE NAME[,ID]",
    .summary = "Format a disk, and make the image if it is missing",
    .description =
        "Without an ID, an old disk only gets an empty directory, and a new one gets the "
        "ID 00. A new image is a G64, D71, G71 or D81 if its name ends so, and otherwise a D64. The files of an old one are erased.",
    .options = BB_OPTIONS(DIRECT_OPTION, OVERRIDE_OPTION),
    .examples = BB_EXAMPLES({"d64tool format game.d64 'my game,01'", "Make an empty disk"}),
    .groups = CHANGE_GROUPS,
    .run = format,
};
