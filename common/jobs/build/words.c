#include "common/jobs/build/words.h"

#include <string.h>

static bool is_letter(char character) {
    return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z');
}

/* Unlike in a shell, spaces may follow the backslash, since they cannot be seen in an editor. */
static bool skip_continuation(bb_splitter *self) {
    if (*self->at != '\\')
        return false;
    const char *end = self->at + 1 + strspn(self->at + 1, " \t");
    if (*end && *end != '\n')
        return false;
    self->at = end + (*end == '\n');
    self->line++;
    return true;
}

/* A no-break space comes with text that was copied from a web page. */
static size_t blank_at(const char *at) {
    return *at == ' ' || *at == '\t' ? 1 : at[0] == '\xC2' && at[1] == '\xA0' ? 2 : 0;
}

static void skip_blanks(bb_splitter *self) {
    do
        while (blank_at(self->at))
            self->at += blank_at(self->at);
    while (skip_continuation(self));
    if (*self->at == '#')
        self->at += strcspn(self->at, "\n");
}

/* Unlike in a shell, a quote must close on its line: one that does not is a typing error. */
static bb_status copy_quoted(bb_splitter *self, bb_error *error) {
    const char quote = *self->at++;
    while (*self->at != quote) {
        if (quote == '"' && skip_continuation(self))
            continue;
        if (!*self->at || *self->at == '\n')
            return bb_fail(error, BB_UNUSABLE, "the quote %c is not closed", quote);
        if (quote == '"' && *self->at == '\\' && strchr("\"\\$`", self->at[1]))
            self->at++;
        *self->out++ = *self->at++;
    }
    self->at++;
    return BB_OK;
}

static bool is_curly_quote(const char *at) {
    return strncmp(at, "“", strlen("“")) == 0 || strncmp(at, "‘", strlen("‘")) == 0;
}

bb_status bb_next_word(bb_splitter *self, bb_word *word, bb_error *error) {
    skip_blanks(self);
    *word = (bb_word){0};
    if (!*self->at || *self->at == '\n') {
        self->at += *self->at == '\n';
        self->line++;
        return BB_OK;
    }
    if (is_curly_quote(self->at))
        return bb_fail(error, BB_UNUSABLE, "a word begins with a curly quote; use \" or '");
    *word = (bb_word){self->out, strncmp(self->at, "--", 2) == 0 && is_letter(self->at[2])};
    while (*self->at && *self->at != '\n' && !blank_at(self->at)) {
        if (*self->at == '"' || *self->at == '\'') {
            if (copy_quoted(self, error) != BB_OK)
                return error->status;
        } else if (!skip_continuation(self)) {
            /* Before a letter or a digit a backslash would do nothing, so it is a Windows path's.
             */
            const char next = *self->at == '\\' ? self->at[1] : 'a';
            self->at += !is_letter(next) && !strchr("0123456789._", next);
            *self->out++ = *self->at++;
        }
    }
    *self->out++ = '\0';
    return BB_OK;
}
