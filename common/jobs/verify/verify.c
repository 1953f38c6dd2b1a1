#include "common/jobs/verify/verify.h"

#include <stdlib.h>
#include <string.h>

#include "common/formats/disk/disk_list.h"
#include "common/formats/formats.h"
#include "common/jobs/verify/disk.h"
#include "common/jobs/verify/identity.h"
#include "common/jobs/verify/tape.h"

typedef struct {
    bb_disk *disks; /* room for the most that a set may have */
    size_t count;
    bb_error failure; /* the first */
} disk_set;

void bb_verification_unreadable(bb_verification *result, const bb_error *failure) {
    bb_verification_withdraw(result);
    bb_verification_judge(result, BB_VERDICT_UNKNOWN, BB_CAUSE_UNREADABLE, "%s", failure->message);
}

bb_status bb_verify_open_tape(bb_tape *tape, const bb_verify_options *options,
                              bb_verification *result, bb_error *error) {
    const bb_status status = bb_verify_tape(tape, options, result, error);
    for (size_t i = 0; i < tape->note_count; i++)
        bb_bytes_printf(&result->warnings, "%s\n", tape->notes[i]);
    if (status != BB_OK)
        bb_verification_unreadable(result, error);
    return status;
}

static bool add_disk(disk_set *set, bb_span file) {
    if (!set->disks && !(set->disks = calloc(BB_MOST_DISKS_OF_A_SET, sizeof *set->disks)))
        (void)bb_out_of_memory(&set->failure);
    else if (set->count == BB_MOST_DISKS_OF_A_SET)
        bb_error_set(&set->failure, BB_UNUSABLE, "a set has at most %d disks",
                     BB_MOST_DISKS_OF_A_SET);
    else if (bb_disk_open(&set->disks[set->count], file, &set->failure) == BB_OK)
        set->count++;
    return set->failure.status == BB_OK;
}

static bool take_disk(void *context, bb_input *input, const bb_error *failure) {
    disk_set *set = context;
    if (failure)
        set->failure = *failure;
    const bool is_added = !failure && add_disk(set, input->bytes);
    if (!is_added)
        bb_error_prefix(&set->failure, "%s", input->name);
    bb_input_close(input);
    return is_added;
}

/* Returns false if the input is no list. */
static bool add_listed_disks(disk_set *set, const bb_input *list) {
    bb_bytes names = {0};
    const bool is_list = list->name && !list->is_stream && !bb_format_of(list->bytes) &&
                         bb_disk_list_parse(list->bytes, &names);
    if (names.failed)
        (void)bb_out_of_memory(&set->failure);
    for (const char *name = NULL;
         set->failure.status == BB_OK && (name = bb_next_string(bb_bytes_span(&names), name));) {
        bb_input input;
        if (bb_disk_list_open(list->name, name, &input, &set->failure) == BB_OK) {
            set->failure.status = BB_OK;
            take_disk(set, &input, NULL);
        }
    }
    bb_bytes_free(&names);
    return is_list;
}

/* Frees the set. */
static bb_status verify_set(disk_set *set, const bb_verify_options *options,
                            bb_verification *result, bb_error *error) {
    *result = (bb_verification){0};
    bb_status status = set->failure.status;
    if (status == BB_OK)
        status = bb_verify_disks(set->disks, set->count, options, result, error);
    else
        *error = set->failure;
    if (status != BB_OK)
        bb_verification_unreadable(result, error);
    else
        result->content_id = bb_disks_content_id(set->disks, set->count);
    for (size_t i = 0; i < set->count; i++) {
        if (set->disks[i].oddity[0] && set->count > 1)
            bb_bytes_printf(&result->warnings, "disk %zu: ", i + 1);
        if (set->disks[i].oddity[0])
            bb_bytes_printf(&result->warnings, "%s\n", set->disks[i].oddity);
        bb_disk_close(&set->disks[i]);
    }
    free(set->disks);
    return status;
}

bb_status bb_verify_disk_files(const bb_span *files, size_t count, const bb_verify_options *options,
                               bb_verification *result, bb_error *error) {
    disk_set set = {0};
    for (size_t i = 0; i < count && add_disk(&set, files[i]); i++)
        continue;
    return verify_set(&set, options, result, error);
}

static bool take_disk_or_list(void *set, bb_input *input, const bb_error *failure) {
    if (failure || !add_listed_disks(set, input))
        return take_disk(set, input, failure);
    bb_input_close(input);
    return ((const disk_set *)set)->failure.status == BB_OK;
}

bb_status bb_verify_paths(const char *const *paths, size_t count, const bb_verify_options *options,
                          bb_verification *result, bb_error *error) {
    disk_set set = {0};
    for (size_t i = 0;
         i < count && bb_input_walk(paths[i], &bb_disk_input, take_disk_or_list, &set); i++)
        continue;
    return verify_set(&set, options, result, error);
}

bb_status bb_verify_input(const bb_input *input, const bb_verify_options *options,
                          bb_verification *result, bb_error *error) {
    disk_set set = {0};
    bb_tape tape;
    if (bb_input_is_disk(input))
        return bb_verify_disk_files(&input->bytes, 1, options, result, error);
    if (add_listed_disks(&set, input))
        return verify_set(&set, options, result, error);
    *result = (bb_verification){0};
    if (bb_open_tape_to_verify(input, options, &tape, error) != BB_OK) {
        bb_verification_unreadable(result, error);
        return error->status;
    }
    const bb_status status = bb_verify_open_tape(&tape, options, result, error);
    bb_tape_free(&tape);
    return status;
}
