#include "common/jobs/verify/verdict.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

bool bb_verification_judge(bb_verification *result, bb_verdict verdict, bb_cause cause,
                           const char *format, ...) {
    if (result->reason[0] && verdict <= result->verdict)
        return false;
    result->verdict = verdict;
    result->cause = cause;
    result->has_time = false;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(result->reason, sizeof result->reason, format, arguments);
    va_end(arguments);
    return true;
}

void bb_verification_withdraw(bb_verification *result) {
    result->reason[0] = 0;
}

void bb_verification_note(bb_verification *result, const char *format, ...) {
    char note[sizeof result->notes];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note, sizeof note, format, arguments);
    va_end(arguments);
    const size_t used = strlen(result->notes), size = strlen(note);
    if (used + size + 1 >= sizeof result->notes)
        return;
    memcpy(result->notes + used, note, size);
    memcpy(result->notes + used + size, "\n", sizeof "\n");
}

void bb_verification_marginal(bb_verification *result) {
    if (!result->is_marginal)
        bb_verification_note(result,
                             "marginal: it loads only sometimes, by the luck of the timing");
    result->is_marginal = true;
}

void bb_verification_free(bb_verification *result) {
    bb_bytes_free(&result->last_screen);
    bb_bytes_free(&result->loading_screen);
    bb_bytes_free(&result->plot);
    bb_bytes_free(&result->warnings);
}

bb_status bb_verify_roms(const bb_verify_options *options, unsigned machines,
                         const bb_rom_set **roms, bb_verification *result, bb_error *error) {
    const bb_status status = options->get_roms(options->context, machines, roms, error);
    if (status == BB_OK)
        result->firmware = bb_roms_firmware_name(*roms, machines);
    return status;
}

const char *bb_verdict_name(bb_verdict verdict) {
    static const char *const names[] = {"ok", "unknown", "failed"};
    return names[verdict];
}
