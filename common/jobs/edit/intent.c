#include "common/jobs/edit/intent.h"

#include <stdlib.h>
#include <string.h>

#include "common/dos/dos_guard.h"

bb_status bb_intent_begin(bb_intent *intent, const bb_disk *disk, bb_error *error) {
    *intent = (bb_intent){.disk = disk};
    if (bb_usage_survey(disk, &intent->usage, error) != BB_OK)
        return error->status;
    const bb_directory *directory = &intent->usage.directory;
    intent->names = calloc(directory->count + 1, sizeof *intent->names);
    for (size_t i = 0; intent->names && i < directory->count; i++)
        intent->names[i] = bb_name_of(bb_entry_name(&directory->entries[i]));
    return intent->names ? BB_OK : bb_out_of_memory(error);
}

void bb_intent_free(bb_intent *intent) {
    bb_usage_free(&intent->usage);
    free(intent->names);
}

char bb_block_command(bb_span command) {
    const uint8_t *dash =
        bb_span_has(command, 0, "B") ? memchr(command.data, '-', command.size - 1) : NULL;
    return (char)(dash ? dash[1] : 0);
}

/* Takes the next name off the front. Names stand between commas and equals signs, each after a
 * colon if it has a drive number or the command's word in front. */
static bb_span next_name(bb_span *rest) {
    size_t start = 0, end = 0;
    for (; end < rest->size && rest->data[end] != ',' && rest->data[end] != '=' &&
           rest->data[end] != BB_PETSCII_RETURN;
         end++)
        start = rest->data[end] == ':' ? end + 1 : start;
    const bb_span name = {rest->data + start, end - start};
    end += end < rest->size;
    *rest = (bb_span){rest->data + end, rest->size - end};
    return name;
}

static void choose_matches(bb_intent *intent, bb_span pattern) {
    for (size_t i = 0; i < intent->usage.directory.count && !intent->in_partition; i++)
        intent->usage.files[i].chosen |=
            !intent->usage.directory.entries[i].locked &&
            bb_name_matches(intent->disk->geometry, bb_name_span(&intent->names[i]), pattern);
}

/* What follows an equals sign only narrows the choice, to one type. */
static bb_status add_scratch(bb_intent *intent, bb_span command, bb_error *error) {
    const uint8_t *equals = memchr(command.data, '=', command.size);
    for (bb_span rest = {command.data, equals ? (size_t)(equals - command.data) : command.size};
         rest.size;)
        choose_matches(intent, next_name(&rest));
    return bb_guard_scratch(intent->disk, &intent->usage, error);
}

static void add_rename(bb_intent *intent, bb_span command) {
    const bb_span new_name = next_name(&command), old_name = next_name(&command);
    for (size_t i = 0; i < intent->usage.directory.count && !intent->in_partition; i++)
        if (bb_name_matches(intent->disk->geometry, bb_name_span(&intent->names[i]), old_name)) {
            intent->names[i] = bb_name_of(new_name);
            return;
        }
}

/* An N command with a wildcard or an equals sign is mistyped, and is not allowed to erase files. */
static bb_status add_format(bb_intent *intent, bb_span command, bb_error *error) {
    bool is_well_formed = memchr(command.data, ':', command.size);
    for (const char *sign = "=*?"; *sign; sign++)
        is_well_formed &= !memchr(command.data, *sign, command.size);
    intent->formats |= is_well_formed && !intent->in_partition;
    return bb_disk_read_label(intent->disk).version ? bb_guard_protection(intent->disk, error)
                                                    : BB_OK;
}

/* "/0:NAME" goes into a partition, "/" comes out, and "/0:NAME,...,C" makes one. */
static bb_status add_partition(bb_intent *intent, bb_span command, bb_error *error) {
    if (memchr(command.data, ',', command.size))
        return bb_guard_write(intent->disk, &intent->usage, error);
    if (!memchr(command.data, ':', command.size)) {
        intent->in_partition = false;
        return BB_OK;
    }
    choose_matches(intent, next_name(&command));
    intent->in_partition = true;
    return BB_OK;
}

bb_status bb_intent_add(bb_intent *intent, bb_span command, bb_error *error) {
    if (intent->formats || command.size == 0)
        return BB_OK;
    switch (command.data[0]) {
    case 'B':
        intent->allocations += bb_block_command(command) == 'A';
        intent->writes_itself |= bb_block_command(command) != 'F';
        return BB_OK;
    case 'M':
    case 'U':
    case '&': intent->writes_itself = true; return BB_OK;
    case 'C': return bb_guard_write(intent->disk, &intent->usage, error);
    case 'N': return add_format(intent, command, error);
    case 'R': add_rename(intent, command); return BB_OK;
    case 'S': return add_scratch(intent, command, error);
    case 'V':
        intent->validates |= !intent->in_partition;
        return bb_guard_validate(intent->disk, &intent->usage, error);
    case '/':
        return intent->disk->geometry->has_partitions ? add_partition(intent, command, error)
                                                      : BB_OK;
    default: return BB_OK;
    }
}

bb_status bb_intent_judge(const bb_intent *intent, const bb_disk *after, bb_error *error) {
    if (intent->formats)
        return BB_OK;
    const bb_status status = bb_guard_outcome(intent->disk, &intent->usage, after, error);
    return status == BB_OK ? bb_guard_bam(intent->disk, after, intent->allocations, error) : status;
}
