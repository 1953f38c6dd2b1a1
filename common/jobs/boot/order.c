#include "common/jobs/boot/order.h"

#include "common/formats/input.h"
#include "common/formats/program.h"
#include "common/os/path.h"
#include "common/text/petscii.h"

enum { LAST_BANK = 15 };

static bb_status check_options(const bb_settings *settings, bb_error *error) {
    static const char *const clashes[][2] = {{"run", "load"}, {"run", "go64"},  {"load", "go64"},
                                             {"run", "code"}, {"go64", "code"}, {"run", "sys"},
                                             {"code", "sys"}};
    for (size_t i = 0; i < BB_COUNT(clashes); i++)
        if (bb_settings_exclude(settings, clashes[i][0], clashes[i][1], error) != BB_OK)
            return error->status;
    if (!bb_setting(settings, "blocks") &&
        (bb_setting(settings, "address") || bb_setting(settings, "bank")))
        return bb_fail(error, BB_UNUSABLE,
                       "an address and a bank say where blocks go, and need a file of them");
    return BB_OK;
}

static bool is_named_prg(const char *path) {
    return bb_path_has_extension(path, ".prg");
}

static bb_span after_load_address(bb_span file) {
    return (bb_span){file.data + 2, file.size - 2};
}

static bb_status read_contents(const char *path, bb_bytes *contents, bb_error *error) {
    if (bb_read_file(path, contents, error) != BB_OK)
        return error->status;
    if (contents->size <= (is_named_prg(path) ? 2U : 0U))
        return bb_fail(error, BB_UNUSABLE, "%s: the file is empty", path);
    if (bb_check_is_program(bb_bytes_span(contents), error) == BB_OK)
        return BB_OK;
    bb_error_prefix(error, "%s", path);
    return error->status;
}

/* Bare code may begin like a load address too: LDA, LDX or LDY #$0B. */
static bb_status read_code(const char *path, bb_boot_order *order, bb_error *error) {
    enum { LDY_NUMBER = 0xA0, LDX_NUMBER = 0xA2, LDA_NUMBER = 0xA9 };
    if (read_contents(path, &order->code, error) != BB_OK)
        return error->status;
    const bb_span file = order->request.code = bb_bytes_span(&order->code);
    const uint8_t first = file.data[0];
    const bool is_for_sector = file.size > 2 && file.data[1] == BB_BOOT_BUFFER >> 8;
    if (is_named_prg(path) && !is_for_sector)
        return bb_fail(error, BB_UNUSABLE,
                       "%s: it loads at $%04X, but boot code runs in $0B09-$0BFF; assemble it for "
                       "there, or put it in blocks after the sector",
                       path, bb_le16(file.data));
    if (is_for_sector && (is_named_prg(path) ||
                          (first != LDY_NUMBER && first != LDX_NUMBER && first != LDA_NUMBER))) {
        order->request.code_address = bb_le16(file.data);
        order->request.code = after_load_address(file);
    }
    return BB_OK;
}

static bb_status read_blocks(const bb_settings *settings, const char *path, bb_boot_order *order,
                             bb_error *error) {
    bb_boot_request *request = &order->request;
    if (read_contents(path, &order->blocks, error) != BB_OK)
        return error->status;
    request->blocks = bb_bytes_span(&order->blocks);
    if (is_named_prg(path)) {
        request->address = bb_le16(request->blocks.data);
        request->blocks = after_load_address(request->blocks);
    } else if (!bb_setting(settings, "address")) {
        return bb_fail(error, BB_UNUSABLE, "%s: only a .prg says where it loads", path);
    }
    unsigned address = request->address, bank = 0;
    if (bb_setting_number(settings, "address", 0, UINT16_MAX, &address, error) != BB_OK ||
        bb_setting_number(settings, "bank", 0, LAST_BANK, &bank, error) != BB_OK)
        return error->status;
    request->address = (uint16_t)address;
    request->bank = (uint8_t)bank;
    return BB_OK;
}

static bb_status read_name(const bb_settings *settings, bb_boot_order *order, bb_error *error) {
    static const char *const options[] = {
        [BB_BOOT_LOAD] = "load", [BB_BOOT_RUN] = "run", [BB_BOOT_GO64] = "go64"};
    for (unsigned mode = 0; mode < BB_COUNT(options); mode++) {
        const char *name = bb_setting(settings, options[mode]);
        if (!name)
            continue;
        order->request.mode = mode;
        order->request.file.data = order->name;
        if (!*name)
            return bb_fail(error, BB_UNUSABLE, "the name of the file to start is empty");
        return bb_name_from_text(name, order->name, sizeof order->name, &order->request.file.size,
                                 error);
    }
    return BB_OK;
}

bb_status bb_boot_order_read(const bb_settings *settings, bb_boot_order *order, bb_error *error) {
    const char *code = bb_setting(settings, "code"), *blocks = bb_setting(settings, "blocks"),
               *message = bb_setting(settings, "message");
    unsigned start = 0;
    *order = (bb_boot_order){.request.has_start = bb_setting(settings, "sys")};
    if (check_options(settings, error) != BB_OK ||
        bb_setting_number(settings, "sys", 0, UINT16_MAX, &start, error) != BB_OK ||
        read_name(settings, order, error) != BB_OK ||
        bb_petscii_from_text(message ? message : "", &order->message, error) != BB_OK ||
        (code && read_code(code, order, error) != BB_OK) ||
        (blocks && read_blocks(settings, blocks, order, error) != BB_OK))
        return error->status;
    order->request.start = (uint16_t)start;
    order->request.message = bb_bytes_span(&order->message);
    return BB_OK;
}

void bb_boot_order_free(bb_boot_order *order) {
    bb_bytes_free(&order->message);
    bb_bytes_free(&order->code);
    bb_bytes_free(&order->blocks);
}
