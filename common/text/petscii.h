/* PETSCII and screen codes, to and from text that is safe to print.
 *
 * Lower case is unshifted, upper case is shifted, and {$xx} is any byte. */
#ifndef BB_TEXT_PETSCII_H
#define BB_TEXT_PETSCII_H

#include "common/base/json.h"

enum { BB_PETSCII_RETURN = 0x0D, BB_PETSCII_SHIFTED_SPACE = 0xA0 };

/* Room for the text of `count` PETSCII bytes. */
#define BB_NAME_TEXT_SIZE(count) (5 * (count) + 1)

/* The name without any `padding` bytes at its end. */
bb_span bb_name_trim(bb_span name, uint8_t padding);

/* Writes ASCII that bb_name_from_text() turns back into the same bytes; returns `text`. */
const char *bb_name_to_text(bb_span name, char *text, size_t size);

/* Text with no lower-case letter means unshifted too, unless it spells a shifted letter as {$xx}.
 * Fails if there are more than `capacity` bytes, or on a character that PETSCII lacks. */
bb_status bb_name_from_text(const char *text, uint8_t *name, size_t capacity, size_t *length,
                            bb_error *error);

/* As bb_name_from_text() but of any length, for keys and messages. A line break or "\n" is
 * RETURN, and petcat's names such as {clr}, {down} and {f1} are understood. Appends. */
bb_status bb_petscii_from_text(const char *text, bb_bytes *petscii, bb_error *error);

/* Appends running text, as of a SEQ file: RETURN is a line break, controls are {clr} or {$xx}. */
void bb_petscii_to_text(bb_span petscii, bb_bytes *text);

/* The ASCII character for a byte, or 0 if it has none. */
char bb_petscii_to_ascii(uint8_t petscii);
/* The byte for a Unicode character, a graphic too; or -1. */
int bb_petscii_of_character(uint32_t character);
/* Reads the "{...}" at `*text`, and moves past it. Returns its byte, or -1. */
int bb_petscii_read_escape(const char **text);
/* The screen code that printing the byte gives, and the Unicode character nearest to its look; -1
 * and 0 for a control code. */
int bb_petscii_to_screen_code(uint8_t petscii);
uint32_t bb_petscii_shape(uint8_t petscii, bool lower_case_set);

/* Appends a row of screen codes as it looks, in UTF-8, without reverse video or trailing spaces. */
void bb_screen_codes_to_text(bb_span codes, bool lower_case_set, bb_bytes *text);

/* A name in JSON, as bb_name_to_text() gives it. */
void bb_json_name(bb_json *json, const char *key, bb_span petscii);

#endif
