#include "common/os/library.h"

#include <string.h>

static const struct {
    const char *name;
    const char *least_version;
} libraries[] = {
    [BB_LIBARCHIVE] = {"libarchive", "3.4"}, /* the first that reads RAR 5 */
    [BB_LIBSNDFILE] = {"libsndfile", "1.0.28"},
    [BB_LIBPNG] = {"libpng", "1.6.22"},
};

static bb_status load(bb_library library, void **handle, const char *purpose, bb_error *error) {
    const char *name = libraries[library].name;
    bb_load_fault fault;
    char detail[256];
    *handle = bb_library_load(library, &fault, detail, sizeof detail);
    if (*handle)
        return BB_OK;
    if (fault == BB_LOAD_NO_MEMORY)
        return bb_fail(error, BB_UNUSABLE, "out of memory while loading %s; allow more", name);
    if (fault == BB_LOAD_BROKEN)
        return bb_fail(error, BB_UNUSABLE, "%s needs %s, which did not load (%s)", purpose, name,
                       detail);
    return bb_fail(error, BB_UNUSABLE, "%s needs %s (%s); install that", purpose, name, detail);
}

bb_status bb_library_import(bb_library library, const bb_import *imports, size_t count, void *table,
                            const char *purpose, bb_error *error) {
    void *handle = NULL;
    if (!imports[0].linked && load(library, &handle, purpose, error) != BB_OK)
        return error->status;
    for (size_t i = 0; i < count; i++) {
        const bb_function function =
            handle ? bb_library_function(handle, imports[i].name) : imports[i].linked;
        if (!function)
            return bb_fail(error, BB_UNUSABLE, "%s needs %s %s or later; this one lacks %s",
                           purpose, libraries[library].name, libraries[library].least_version,
                           imports[i].name);
        memcpy((char *)table + imports[i].offset, &function, sizeof function);
    }
    return BB_OK;
}
