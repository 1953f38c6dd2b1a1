#include "common/os/library.h"

#include <stdio.h>

#include "common/os/windows/wide.h"

/* As MSYS2 names them, and as their makers' own builds do. */
static const char *const names[][2] = {
    [BB_LIBARCHIVE] = {"libarchive-13.dll", "archive.dll"},
    [BB_LIBSNDFILE] = {"libsndfile-1.dll", "sndfile.dll"},
    [BB_LIBPNG] = {"libpng16-16.dll", "libpng16.dll"},
};

/* Only beside the command and in the system's folder: a DLL that came with a collection, in the
 * current folder, must never be run. */
void *bb_library_load(bb_library library, bb_load_fault *fault, char *detail, size_t size) {
    *fault = BB_LOAD_ABSENT;
    snprintf(detail, size, "%s is not beside the command", names[library][0]);
    for (size_t i = 0; i < BB_COUNT(names[0]) && *fault == BB_LOAD_ABSENT; i++) {
        const HMODULE module =
            LoadLibraryExA(names[library][i], NULL, LOAD_LIBRARY_SEARCH_DEFAULT_DIRS);
        if (module)
            return module;
        const DWORD code = GetLastError();
        if (code == ERROR_MOD_NOT_FOUND)
            continue;
        *fault = code == ERROR_NOT_ENOUGH_MEMORY ? BB_LOAD_NO_MEMORY : BB_LOAD_BROKEN;
        snprintf(detail, size, "%s: Windows error %lu", names[library][i], code);
    }
    return NULL;
}

bb_function bb_library_function(void *handle, const char *name) {
    return (bb_function)GetProcAddress(handle, name);
}

void *bb_enter_utf8_locale(void) {
    return NULL;
}

void bb_leave_utf8_locale(void *previous) {
    (void)previous;
}
