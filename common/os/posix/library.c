#include "common/os/library.h"

#include <dlfcn.h>
#include <locale.h>
#include <stdio.h>
#include <string.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

enum { MOST_NAMES = 5 };

static const char *const names[][MOST_NAMES] = {
#ifdef __APPLE__
    /* Homebrew on Arm and on Intel, MacPorts, and for libarchive the system's own. */
    [BB_LIBARCHIVE] = {"libarchive.13.dylib",
                       "/opt/homebrew/opt/libarchive/lib/libarchive.13.dylib",
                       "/usr/local/opt/libarchive/lib/libarchive.13.dylib",
                       "/opt/local/lib/libarchive.13.dylib", "/usr/lib/libarchive.2.dylib"},
    [BB_LIBSNDFILE] = {"libsndfile.1.dylib", "/opt/homebrew/lib/libsndfile.1.dylib",
                       "/usr/local/lib/libsndfile.1.dylib", "/opt/local/lib/libsndfile.1.dylib"},
    [BB_LIBPNG] = {"libpng16.16.dylib", "/opt/homebrew/lib/libpng16.16.dylib",
                   "/usr/local/lib/libpng16.16.dylib", "/opt/local/lib/libpng16.16.dylib"},
#else
    [BB_LIBARCHIVE] = {"libarchive.so.13", "libarchive.so"},
    [BB_LIBSNDFILE] = {"libsndfile.so.1", "libsndfile.so"},
    [BB_LIBPNG] = {"libpng16.so.16", "libpng16.so"},
#endif
};

/* dlopen() sets no errno, so only its words tell the causes apart. */
static bb_load_fault fault_in(const char *message) {
    if (strstr(message, "map ") || strstr(message, "emory"))
        return BB_LOAD_NO_MEMORY;
    return strstr(message, "o such file") || strstr(message, "not found") ? BB_LOAD_ABSENT
                                                                          : BB_LOAD_BROKEN;
}

void *bb_library_load(bb_library library, bb_load_fault *fault, char *detail, size_t size) {
    *fault = BB_LOAD_ABSENT;
    snprintf(detail, size, "%s was not found", names[library][0]);
    for (size_t i = 0; i < MOST_NAMES && names[library][i] && *fault == BB_LOAD_ABSENT; i++) {
        void *handle = dlopen(names[library][i], RTLD_LAZY);
        if (handle)
            return handle;
        const char *message = dlerror();
        *fault = message ? fault_in(message) : BB_LOAD_NO_MEMORY;
        if (*fault == BB_LOAD_BROKEN)
            snprintf(detail, size, "%s", message);
    }
    return NULL;
}

/* ISO C has no cast from dlsym's result to a function. */
bb_function bb_library_function(void *handle, const char *name) {
    void *symbol = dlsym(handle, name);
    bb_function function;
    memcpy(&function, &symbol, sizeof function);
    return function;
}

void *bb_enter_utf8_locale(void) {
    locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    if (!utf8)
        utf8 = newlocale(LC_CTYPE_MASK, "en_US.UTF-8", (locale_t)0);
    return utf8 ? uselocale(utf8) : NULL;
}

void bb_leave_utf8_locale(void *previous) {
    if (previous)
        freelocale(uselocale(previous));
}
