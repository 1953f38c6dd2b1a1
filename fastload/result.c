#include "fastload/result.h"

#include <string.h>

#include "common/base/text.h"

enum { NOTE_SIZE = sizeof((bb_verification){0}).notes };

/* Takes the first of the notes off `rest`. */
static bool next_note(const char **rest, char note[NOTE_SIZE]) {
    const size_t size = strcspn(*rest, "\n");
    memcpy(note, *rest, size);
    note[size] = 0;
    *rest += size + (size > 0);
    return size > 0;
}

static void add_circumstances(bb_json *json, const bb_verification *result) {
    char note[NOTE_SIZE];
    bb_json_string(json, "machine", result->machine);
    bb_json_bool(json, "marginal", result->is_marginal);
    bb_json_array(json, "notes");
    for (const char *rest = result->notes; next_note(&rest, note);)
        bb_json_string(json, NULL, note);
    bb_json_end(json);
    if (result->disks) {
        bb_json_int(json, "disks", (int64_t)result->disks);
        bb_json_int(json, "disks_loaded", (int64_t)result->disks_loaded);
    }
}

void result_json(bb_json *json, const bb_verification *result) {
    bb_json_string(json, "verdict", bb_verdict_name(result->verdict));
    bb_json_string(json, "reason", result->reason);
    bb_json_string(json, "cause", bb_cause_name(result->cause));
    if (result->has_time)
        bb_json_real(json, "seconds", result->seconds, 2);
    else
        bb_json_null(json, "seconds");
    if (result->has_start)
        bb_json_int(json, "start_address", result->start);
    else
        bb_json_null(json, "start_address");
    bb_json_bool(json, "checked", result->checked);
    add_circumstances(json, result);
    bb_json_string(json, "content_id", result->content_id.text[0] ? result->content_id.text : NULL);
    bb_json_string(json, "loader_id", result->loader_id.text[0] ? result->loader_id.text : NULL);
    const bb_margins *margins = &result->margins;
    if (!margins->measured)
        return;
    bb_json_object(json, "margins");
    bb_json_int(json, "slowest_percent", margins->slowest_percent);
    bb_json_int(json, "fastest_percent", margins->fastest_percent);
    bb_json_int(json, "jitter_cycles", margins->jitter_cycles);
    if (margins->checks == BB_CHECKS_UNKNOWN)
        bb_json_null(json, "loader_checks_data");
    else
        bb_json_bool(json, "loader_checks_data", margins->checks == BB_CHECKS_DATA);
    bb_json_end(json);
}

static void describe_margins(const bb_margins *margins, bb_bytes *text) {
    static const char *const checks[] = {[BB_CHECKS_UNKNOWN] = "",
                                         [BB_CHECKS_DATA] = "; the loader checks its data",
                                         [BB_CHECKS_NOTHING] =
                                             "; the loader does not check its data"};
    bb_bytes_printf(text, "loads from %d%% slow to %d%% fast, and with %d cycles of jitter%s",
                    -margins->slowest_percent, margins->fastest_percent, margins->jitter_cycles,
                    checks[margins->checks]);
}

void result_words(bb_bytes *out, const bb_verification *result) {
    bb_text_append(out, result->reason);
    char note[NOTE_SIZE];
    for (const char *rest = result->notes; next_note(&rest, note);)
        bb_bytes_printf(out, "; %s", note);
    if (result->margins.measured) {
        bb_text_append(out, "; ");
        describe_margins(&result->margins, out);
    }
}
