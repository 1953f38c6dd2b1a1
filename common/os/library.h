/* Libraries that most runs have no use for, and that would slow the start of all, are loaded when a
 * file needs them. Built with BB_LINK_LIBRARIES, they are linked in instead. */
#ifndef BB_OS_LIBRARY_H
#define BB_OS_LIBRARY_H

#include "common/base/bytes.h"

typedef enum { BB_LIBARCHIVE, BB_LIBSNDFILE, BB_LIBPNG } bb_library;
typedef void (*bb_function)(void);

typedef struct {
    const char *name;
    size_t offset;      /* of the pointer to it, in the caller's struct */
    bb_function linked; /* NULL unless it is linked in */
} bb_import;

#ifdef BB_LINK_LIBRARIES
#define BB_IMPORT(type, member, name)                                                              \
    { #name, offsetof(type, member), (bb_function)(name) }
#else
#define BB_IMPORT(type, member, name)                                                              \
    { #name, offsetof(type, member), NULL }
#endif

/* Fills in the pointers in `table`. The library stays loaded. `purpose` begins the message:
 * "unpacking it". */
bb_status bb_library_import(bb_library library, const bb_import *imports, size_t count, void *table,
                            const char *purpose, bb_error *error);

/* libarchive gives names in the thread's locale, and drops those that do not fit it. The first
 * makes that UTF-8, and returns what the second needs to undo it; NULL where it cannot be done. */
void *bb_enter_utf8_locale(void);
void bb_leave_utf8_locale(void *previous);

/* For library.c, from each side. */
typedef enum { BB_LOAD_ABSENT, BB_LOAD_NO_MEMORY, BB_LOAD_BROKEN } bb_load_fault;
/* Tries each of the system's names for it. */
void *bb_library_load(bb_library library, bb_load_fault *fault, char *detail, size_t size);
bb_function bb_library_function(void *handle, const char *name);

#endif
