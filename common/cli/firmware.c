#include "common/cli/options.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/os/thread.h"

/* An entry for each combination of machines that has been asked for. */
struct bb_rom_cache {
    bb_mutex mutex;
    struct cached_set {
        bb_rom_set set;
        bb_error failure;
    } * entries[BB_ROMS_ALL + 1];
};

struct bb_rom_cache *bb_rom_cache_new(void) {
    struct bb_rom_cache *cache = calloc(1, sizeof *cache);
    if (cache)
        cache->mutex = (bb_mutex)BB_MUTEX_INIT;
    return cache;
}

void bb_rom_cache_free(struct bb_rom_cache *cache) {
    if (!cache)
        return;
    for (size_t i = 0; i < BB_COUNT(cache->entries); i++) {
        if (cache->entries[i])
            bb_roms_free(&cache->entries[i]->set);
        free(cache->entries[i]);
    }
    free(cache);
}

static bb_status assign_role(bb_rom_request *request, const char *text, bb_error *error) {
    const char *equals = strchr(text, '=');
    if (!equals || !equals[1])
        return bb_fail(error, BB_UNUSABLE, "--rom needs ROLE=FILE, such as kernal=jiffy.bin");
    bb_bytes names = {0};
    for (bb_rom_role role = 0; role < BB_ROM_ROLE_COUNT; role++)
        bb_bytes_printf(&names, "%s%s", role ? "|" : "", bb_rom_role_name(role));
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)(equals - text), text);
    unsigned role = 0;
    const bb_status status =
        names.failed ? bb_out_of_memory(error)
                     : bb_parse_choice("--rom", name, (const char *)names.data, &role, error);
    request->files[role] = equals + 1;
    bb_bytes_free(&names);
    return status;
}

bb_status bb_call_rom_request(const bb_call *call, bb_rom_request *request, bb_error *error) {
    unsigned firmware = bb_choice(call, "firmware", BB_FIRMWARE_AUTO);
    const char *preset = getenv("BREADBIN_FIRMWARE");
    if (preset && *preset && !bb_given(call, "firmware") &&
        bb_parse_choice("BREADBIN_FIRMWARE", preset, "auto|original|builtin", &firmware, error) !=
            BB_OK)
        return error->status;
    *request = (bb_rom_request){.firmware = firmware, .search_path = bb_text(call, "roms", NULL)};
    for (const bb_argument *rom = NULL; (rom = bb_next_argument(call, "rom", rom)) != NULL;)
        if (assign_role(request, rom->text, error) != BB_OK)
            return error->status;
    return BB_OK;
}

static struct cached_set *load_set(const bb_call *call, unsigned machines) {
    struct cached_set *entry = calloc(1, sizeof *entry);
    bb_rom_request request;
    if (entry && bb_call_rom_request(call, &request, &entry->failure) == BB_OK) {
        request.machines = machines;
        bb_roms_load(&entry->set, &request, &entry->failure);
    }
    return entry;
}

bb_status bb_call_roms(const bb_call *call, unsigned machines, const bb_rom_set **roms,
                       bb_error *error) {
    struct cached_set **place = &call->roms->entries[machines & BB_ROMS_ALL];
    bb_mutex_lock(&call->roms->mutex);
    if (!*place)
        *place = load_set(call, machines);
    const struct cached_set *entry = *place;
    bb_mutex_unlock(&call->roms->mutex);
    if (!entry)
        return bb_out_of_memory(error);
    *roms = &entry->set;
    if (entry->failure.status != BB_OK)
        *error = entry->failure;
    return entry->failure.status;
}
