/* The way down from a path, through folders and layers of packing, to each input. */
#include "common/formats/input.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "common/formats/flux_input.h"
#include "common/formats/unpack.h"
#include "common/os/folder.h"
#include "common/os/system.h"

enum {
    MAX_SIZE = BB_INPUT_MAX_MIB << 20,
    ORDINARY_IMAGE_SIZE = 2 << 20, /* this much of an image is not held against its archive */
};

typedef struct {
    const bb_input_kind *kind;
    bb_input_visitor *visit;
    void *context;
    bool is_audit;
    bool stopped;
    size_t visits;
    bb_stream_set streams;
    const char *only_set; /* unless NULL, nothing counts but the set that this stream is of */
    size_t passed_over;
    char *oversized;  /* the first file that was passed over for its size */
    char *unreadable; /* the first that was passed over though it resembles what is wanted */
} walk;

/* A file on the way down. */
typedef struct {
    const char *name;
    const char *wanted; /* the rest of the user's path, inside this file; or NULL */
    bool named;         /* the user's path leads to it or through it */
    bool is_unpacked;   /* it is what came out of the compressed file of this name */
    bb_packing packing;
    unsigned depth;
    unsigned archives; /* how many of those layers are archives */
} place;

static void examine(walk *self, const place *at, bb_source *source);
static bool walk_path(walk *self, const char *path);

static void visit_input(walk *self, const char *name, bb_input input, const bb_error *failure) {
    self->visits++;
    input.name = strdup(name);
    if (input.name)
        self->stopped = !self->visit(self->context, &input, failure);
    else
        bb_input_close(&input);
}

static void report(walk *self, const char *name, const bb_error *failure) {
    visit_input(self, name, (bb_input){0}, failure);
}

static bb_status deliver(walk *self, const place *at, bb_source *source, bool as_stream,
                         bb_error *error) {
    bb_input input = {.is_stream = as_stream, .fd = -1, .packing = at->packing};
    if (as_stream && bb_source_spool(source, &input.fd, error) != BB_OK)
        return error->status;
    if (!as_stream && self->kind->gather)
        self->kind->gather(at->name, &source->head);
    input.bytes = bb_bytes_span(&source->head);
    input.storage = source->head.data;
    source->head = (bb_bytes){0};
    /* Each layer of packing has counted these bytes against the limit, from which an ordinary image
     * is exempt. */
    const uint64_t refund =
        (uint64_t)at->depth *
        (input.bytes.size < ORDINARY_IMAGE_SIZE ? input.bytes.size : ORDINARY_IMAGE_SIZE);
    bb_allowance *allowance = source->allowance;
    allowance->unpacked -= refund < allowance->unpacked ? refund : allowance->unpacked;
    visit_input(self, at->name, input, NULL);
    return BB_OK;
}

/* Beside each file that it copies, macOS leaves one of this name with the Finder's notes. */
static bool is_apple_double(const char *path) {
    return strncmp(bb_path_name(path), "._", 2) == 0;
}

static void deliver_streams(walk *self) {
    if (!self->streams.name)
        return;
    bb_input input;
    bb_error error;
    const bb_status status = bb_stream_set_to_input(&self->streams, &input, &error);
    char *name = input.name;
    input.name = NULL;
    if (status != BB_OK || self->stopped)
        bb_input_close(&input);
    if (!self->stopped)
        visit_input(self, name, input, status == BB_OK ? NULL : &error);
    free(name);
}

/* One stream that the user names stands for all of its set. */
static void walk_set_of(walk *self, const char *stream) {
    char *folder = bb_parent_folder(stream);
    char *member = folder ? bb_join_path(folder, bb_path_name(stream)) : NULL;
    walk set = {
        .kind = self->kind, .visit = self->visit, .context = self->context, .only_set = member};
    if (member)
        self->stopped = !walk_path(&set, folder);
    self->visits += set.visits;
    free(member);
    free(folder);
}

/* Returns false if it is no flux. */
static bool take_flux(walk *self, const place *at, bb_source *source) {
    const bb_span head = bb_bytes_span(&source->head);
    bb_input input = {0};
    bb_error error;
    if (bb_kryoflux_set_length(at->name, NULL) < 0) {
        if (!bb_scp_recognise(head))
            return false;
        const bool is_read =
            self->kind->only_counts || bb_scp_to_input(source, &input, &error) == BB_OK;
        visit_input(self, at->name, input, is_read ? NULL : &error);
    } else if (at->named) {
        walk_set_of(self, at->name);
    } else if (!is_apple_double(at->name)) {
        if (self->streams.name && !bb_same_stream_set(self->streams.name, at->name))
            deliver_streams(self);
        bb_stream_set_add(&self->streams, at->name, self->kind->only_counts ? NULL : source);
    }
    return true;
}

/* The rest of `path` if it is `prefix` or lies under it; otherwise NULL. */
static const char *under(const char *path, const char *prefix) {
    size_t length = strlen(prefix);
    while (length > 0 && prefix[length - 1] == '/')
        length--;
    if (strncmp(path, prefix, length) != 0 || (path[length] && path[length] != '/'))
        return NULL;
    return path + length + strspn(path + length, "/");
}

static const char *without_root(const char *name) {
    while (name[0] == '/' || (name[0] == '.' && name[1] == '/'))
        name++;
    return name;
}

/* Returns true if this was the member that the user's path names. */
static bool examine_member(walk *self, const place *archive, const char *name, bb_source *member) {
    const char *rest = archive->wanted ? under(archive->wanted, name) : NULL;
    if (archive->wanted && !rest && !under(name, archive->wanted))
        return false;
    char *path = bb_join_path(archive->name, name);
    const place at = {.name = path ? path : name,
                      .wanted = rest && *rest ? rest : NULL,
                      .named = rest != NULL,
                      .packing = BB_PACKING_OTHER,
                      .depth = archive->depth + 1,
                      .archives = archive->archives + 1};
    if (at.named || !self->only_set || bb_same_stream_set(self->only_set, at.name))
        examine(self, &at, member);
    free(path);
    return at.named;
}

static void examine_content(walk *self, const place *at, bb_source *content, bool is_gzip) {
    place inside = *at;
    inside.packing = is_gzip && at->depth == 0 ? BB_PACKING_GZIP : BB_PACKING_OTHER;
    inside.is_unpacked = true;
    inside.depth++;
    examine(self, &inside, content);
}

/* `members` stays 0 if the file turns out to be no container after all. */
static bb_status unpack(walk *self, const place *at, bb_source *source, bb_container container,
                        size_t *members, bb_error *error) {
    if (at->depth >= BB_INPUT_MAX_NESTING)
        return bb_fail(error, BB_UNUSABLE,
                       "is packed deeper than the limit of %d layers; unpack it first",
                       BB_INPUT_MAX_NESTING);
    bb_source member;
    if (container == BB_CONTAINER_GZIP) {
        if (bb_gunzip_open(&member, source, error) != BB_OK)
            return error->status;
        *members = 1;
        examine_content(self, at, &member, true);
        bb_gunzip_close(&member);
        return BB_OK;
    }
    bb_unpacker *unpacker;
    bb_status status = bb_unpacker_open(&unpacker, source, container, error);
    for (bool done = false; status == BB_OK && !done;) {
        const char *name;
        status = bb_unpacker_next(unpacker, &name, &member, error);
        if (status == BB_OK && name && container != BB_CONTAINER_COMPRESSED)
            status = bb_allowance_take_member(source->allowance, at->archives, error);
        if (status != BB_OK || !name)
            break;
        ++*members;
        done = container == BB_CONTAINER_COMPRESSED;
        if (done)
            examine_content(self, at, &member, false);
        else
            done = examine_member(self, at, without_root(name), &member);
        bb_bytes_free(&member.head);
        done |= self->stopped || source->allowance->spent || bb_unpacker_is_stuck(unpacker);
    }
    bb_unpacker_close(unpacker);
    if (container != BB_CONTAINER_COMPRESSED)
        deliver_streams(self);
    return status;
}

static bool should_be_archive(const place *at) {
    return !at->is_unpacked && !is_apple_double(at->name) && bb_is_named_as_archive(at->name);
}

/* For a file that is not an image and has no sure signature. Returns true if it was a container. */
static bool try_unpacking(walk *self, const place *at, bb_source *source) {
    bb_container container = bb_container_of(bb_bytes_span(&source->head), true);
    if (container == BB_CONTAINER_NONE && (at->named || should_be_archive(at)) &&
        source->head.size > 0 && source->ended)
        container = BB_CONTAINER_INDEXED; /* self-extracting, or an old tar */
    if (container == BB_CONTAINER_NONE)
        return false;
    size_t members = 0;
    bb_error error;
    if (unpack(self, at, source, container, &members, &error) != BB_OK && members > 0)
        report(self, at->name, &error);
    return members > 0;
}

static bool is_recognised(const walk *self, const bb_source *source) {
    return !self->kind->recognise || self->kind->recognise(bb_bytes_span(&source->head));
}

/* Whether a file that is not recognised goes to the visitor all the same, to be refused there. */
static bool is_suspect(walk *self, const char *name, bb_span file) {
    const bool resembles =
        !is_apple_double(name) && self->kind->resembles && self->kind->resembles(name, file);
    if (resembles && !self->unreadable)
        self->unreadable = strdup(name);
    self->passed_over += !(resembles && self->is_audit);
    return resembles && self->is_audit;
}

static bb_status examine_whole(walk *self, const place *at, bb_source *source, bb_error *error) {
    if (source->known_size < MAX_SIZE && bb_source_peek(source, MAX_SIZE, error) != BB_OK)
        return error->status;
    const bool fits = source->ended;
    const bool recognised = !at->wanted && is_recognised(self, source);
    if (!recognised && try_unpacking(self, at, source))
        return BB_OK;
    if (!fits && !self->oversized)
        self->oversized = strdup(at->name);
    /* A download that failed leaves such a file, and the images that it should hold are missing. */
    if (self->is_audit && fits && !recognised && !at->wanted && should_be_archive(at))
        return bb_fail(error, BB_UNUSABLE, "is named like an archive, but is %s; get another copy",
                       source->head.size ? "none that can be opened" : "empty");
    if (at->wanted ||
        !(recognised || at->named || is_suspect(self, at->name, bb_bytes_span(&source->head))))
        return BB_OK;
    if (fits)
        return deliver(self, at, source, false, error);
    return bb_fail(error, BB_UNUSABLE, "%s more than the limit of %d MiB, which no real %s does",
                   at->depth > 0 ? "unpacks to" : "holds", BB_INPUT_MAX_MIB, self->kind->noun);
}

/* A signature decides, unless the file would also do as it is. */
static bb_container container_in(const walk *self, const place *at, bb_source *source) {
    const bb_container container = bb_container_of(bb_bytes_span(&source->head), false);
    bb_error error;
    if (container == BB_CONTAINER_NONE || at->wanted)
        return container;
    if (self->kind->is_verbatim)
        return BB_CONTAINER_NONE;
    if ((at->depth == 0 && bb_is_named_as_packed(at->name)) ||
        bb_source_peek(source, ORDINARY_IMAGE_SIZE, &error) != BB_OK || !source->ended ||
        !is_recognised(self, source))
        return container;
    return bb_really_unpacks(source->head, container) ? container : BB_CONTAINER_NONE;
}

static void examine(walk *self, const place *at, bb_source *source) {
    bb_error error;
    bb_status status = bb_source_peek(source, BB_INPUT_HEAD_SIZE, &error);
    if (status == BB_OK) {
        const bb_container container = container_in(self, at, source);
        size_t members = 0;
        if (container != BB_CONTAINER_NONE)
            status = unpack(self, at, source, container, &members, &error);
        else if (!at->wanted && self->kind->takes_flux && take_flux(self, at, source))
            return;
        else if (!at->wanted && self->kind->is_stream &&
                 self->kind->is_stream(bb_bytes_span(&source->head)))
            status = deliver(self, at, source, true, &error);
        else
            status = examine_whole(self, at, source, &error);
    }
    if (status != BB_OK)
        report(self, at->name, &error);
}

static void report_errno(walk *self, const char *name) {
    bb_error error;
    bb_error_set(&error, BB_UNUSABLE, "cannot open: %s", strerror(errno));
    report(self, name, &error);
}

static void examine_fd(walk *self, const place *at, int fd) {
    bb_allowance allowance = {0};
    bb_source source;
    bb_source_from_fd(&source, fd, &allowance);
    examine(self, at, &source);
    bb_bytes_free(&source.head);
}

static void examine_file(walk *self, const place *at) {
    const int fd = bb_open(at->name, BB_OPEN_READ);
    if (fd < 0) {
        report_errno(self, at->name);
        return;
    }
    examine_fd(self, at, fd);
    bb_close(fd);
}

static void examine_folder(walk *self, const char *folder);

/* Links to folders are not followed, so there can be no loop. */
static void examine_entry(walk *self, const char *path) {
    bb_entry_info info;
    if (!bb_link_info(path, &info))
        report_errno(self, path);
    else if (info.type == BB_ENTRY_FOLDER)
        examine_folder(self, path);
    else if (info.type == BB_ENTRY_FILE ||
             (bb_path_info(path, &info) ? info.type == BB_ENTRY_FILE
                                        : is_suspect(self, path, (bb_span){0})))
        examine_file(self, &(place){.name = path});
}

static void examine_folder(walk *self, const char *folder) {
    bb_names names;
    if (!bb_names_read(&names, folder))
        report_errno(self, folder);
    for (size_t i = 0; i < names.count && !self->stopped; i++) {
        char *path = bb_join_path(folder, names.at[i]);
        if (!path)
            report_errno(self, folder);
        else if (!self->only_set || bb_same_stream_set(self->only_set, path))
            examine_entry(self, path);
        free(path);
    }
    bb_names_free(&names);
    deliver_streams(self);
}

/* Returns false if no part of the path is a file. */
static bool examine_inside(walk *self, const char *path) {
    char *file = strdup(path);
    bool found = false;
    for (size_t end = strlen(path); file && !found && end-- > 0;) {
        if (!bb_is_separator(file[end]))
            continue;
        file[end] = '\0';
        bb_entry_info info;
        found = bb_path_info(file, &info) && info.type == BB_ENTRY_FILE;
        const char *wanted = without_root(file + end + 1);
        if (found)
            examine_file(self,
                         &(place){.name = file, .wanted = *wanted ? wanted : NULL, .named = true});
        file[end] = '/'; /* as inside an archive */
    }
    free(file);
    return found;
}

static void report_nothing(walk *self, const char *path, bool is_member) {
    bb_error error;
    if (is_member)
        bb_error_set(&error, BB_UNUSABLE,
                     "no such member in an archive; give the archive alone to see what it holds");
    else if (self->unreadable)
        bb_error_set(&error, BB_UNUSABLE, "holds no %s that can be read; give %s alone to see why",
                     self->kind->noun, self->unreadable);
    else if (self->oversized)
        bb_error_set(&error, BB_UNUSABLE, "holds no %s; %s is larger than the limit of %d MiB",
                     self->kind->noun, self->oversized, BB_INPUT_MAX_MIB);
    else
        bb_error_set(&error, BB_UNUSABLE, "holds no %s", self->kind->noun);
    report(self, path, &error);
}

static bool walk_path(walk *self, const char *path) {
    const place top = {.name = path, .named = true};
    bb_entry_info info;
    bool is_member = false;
    bb_error error;
    if (!*path) {
        bb_error_set(&error, BB_UNUSABLE, "the path is empty");
        report(self, path, &error);
    } else if (bb_is_standard_stream(path) && bb_is_terminal(BB_STANDARD_INPUT)) {
        bb_error_set(&error, BB_UNUSABLE, "standard input is a terminal; pipe a file into it");
        report(self, path, &error);
    } else if (bb_is_standard_stream(path)) {
        examine_fd(self, &top, BB_STANDARD_INPUT);
    } else if (!bb_path_info(path, &info)) {
        is_member = errno == ENOTDIR && examine_inside(self, path);
        if (!is_member)
            report_errno(self, path);
    } else if (info.type == BB_ENTRY_FOLDER && !self->kind->is_verbatim) {
        examine_folder(self, path);
    } else {
        examine_file(self, &top);
    }
    if (self->visits == 0)
        report_nothing(self, path, is_member);
    free(self->oversized);
    free(self->unreadable);
    return !self->stopped;
}

bool bb_input_walk(const char *path, const bb_input_kind *kind, bb_input_visitor *visit,
                   void *context) {
    return walk_path(&(walk){.kind = kind, .visit = visit, .context = context}, path);
}

bool bb_input_audit(const char *path, const bb_input_kind *kind, bb_input_visitor *visit,
                    void *context, size_t *passed_over) {
    walk self = {.kind = kind, .visit = visit, .context = context, .is_audit = true};
    const bool is_whole = walk_path(&self, path);
    *passed_over += self.passed_over;
    return is_whole;
}
