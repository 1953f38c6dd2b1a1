#include "common/text/petscii.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/base/text.h"

enum { UNSHIFTED_A = 0x41, SHIFTED_A = 0xC1, SHIFT = 0x80, LETTERS = 26, ESCAPE_SIZE = 5 };

/* petcat's names come first, since the first name of a byte is the one that is printed. */
static const struct {
    uint8_t code;
    const char *name;
} controls[] = {
    {0x03, "stop"},    {0x05, "wht"},  {0x08, "dish"},  {0x09, "ensh"},  {0x0D, "return"},
    {0x0E, "swlc"},    {0x11, "down"}, {0x12, "rvon"},  {0x13, "home"},  {0x14, "del"},
    {0x1B, "esc"},     {0x1C, "red"},  {0x1D, "rght"},  {0x1E, "grn"},   {0x1F, "blu"},
    {0x81, "orng"},    {0x85, "f1"},   {0x86, "f3"},    {0x87, "f5"},    {0x88, "f7"},
    {0x89, "f2"},      {0x8A, "f4"},   {0x8B, "f6"},    {0x8C, "f8"},    {0x8D, "sret"},
    {0x8E, "swuc"},    {0x90, "blk"},  {0x91, "up"},    {0x92, "rvof"},  {0x93, "clr"},
    {0x94, "inst"},    {0x95, "brn"},  {0x96, "lred"},  {0x97, "gry1"},  {0x98, "gry2"},
    {0x99, "lgrn"},    {0x9A, "lblu"}, {0x9B, "gry3"},  {0x9C, "pur"},   {0x9D, "left"},
    {0x9E, "yel"},     {0x9F, "cyn"},  {0x1D, "right"}, {0x93, "clear"}, {0x12, "rvs on"},
    {0x92, "rvs off"},
};

static bool is_unshifted_letter(unsigned byte) {
    return byte - UNSHIFTED_A < LETTERS;
}

static bool is_shifted_letter(unsigned byte) {
    return byte - SHIFTED_A < LETTERS;
}

char bb_petscii_to_ascii(uint8_t petscii) {
    if (is_unshifted_letter(petscii))
        return (char)(petscii - UNSHIFTED_A + 'a');
    if (is_shifted_letter(petscii))
        return (char)(petscii - SHIFTED_A + 'A');
    return (char)(petscii >= ' ' && petscii <= '_' ? petscii : 0);
}

/* "clr" for $93; NULL if the byte has no name. */
static const char *control_name(uint8_t petscii) {
    for (size_t i = 0; i < BB_COUNT(controls); i++)
        if (controls[i].code == petscii)
            return controls[i].name;
    return NULL;
}

bb_span bb_name_trim(bb_span name, uint8_t padding) {
    while (name.size > 0 && name.data[name.size - 1] == padding)
        name.size--;
    return name;
}

const char *bb_name_to_text(bb_span name, char *text, size_t size) {
    /* Capitals alone would be typed back as unshifted, so then the first one is spelled out. */
    bool case_is_clear = false;
    for (size_t i = 0; i < name.size; i++)
        case_is_clear |= is_unshifted_letter(name.data[i]);
    size_t length = 0;
    for (size_t i = 0; i < name.size; i++) {
        char shown = bb_petscii_to_ascii(name.data[i]);
        if (!case_is_clear && is_shifted_letter(name.data[i])) {
            shown = 0;
            case_is_clear = true;
        }
        if (length + (shown ? 1 : ESCAPE_SIZE) >= size)
            break;
        if (shown)
            text[length++] = shown;
        else
            length += (size_t)snprintf(text + length, size - length, "{$%02x}", name.data[i]);
    }
    text[length] = '\0';
    return text;
}

void bb_petscii_to_text(bb_span petscii, bb_bytes *text) {
    for (size_t i = 0; i < petscii.size; i++) {
        const uint8_t byte = petscii.data[i];
        if (byte == BB_PETSCII_RETURN)
            bb_bytes_push(text, '\n');
        else if (bb_petscii_to_ascii(byte))
            bb_bytes_push(text, (uint8_t)bb_petscii_to_ascii(byte));
        else if (control_name(byte))
            bb_bytes_printf(text, "{%s}", control_name(byte));
        else
            bb_bytes_printf(text, "{$%02x}", byte);
    }
    bb_text_append(text, "");
}

int bb_petscii_read_escape(const char **text) {
    const char *word = *text + 1;
    const size_t length = strcspn(word, "{}");
    if (word[length] != '}')
        return -1;
    *text = word + length + 1;
    if (length == 3 && word[0] == '$' && isxdigit((uint8_t)word[1]) && isxdigit((uint8_t)word[2]))
        return (int)strtol(word + 1, NULL, 16);
    if (length == strlen("space") && bb_same_start(word, "space", length))
        return ' ';
    for (size_t i = 0; i < BB_COUNT(controls); i++)
        if (strlen(controls[i].name) == length && bb_same_start(word, controls[i].name, length))
            return controls[i].code;
    return -1;
}

/* Several codes have the same nearest shape. The lines that join up with the corners come first. */
static int graphic_of_character(uint32_t character) {
    enum { FIRST = 0xA1, LAST = 0xDF };
    static const uint8_t preferred[] = {0xC0, 0xDD, 0xBD, 0xA6};
    for (size_t i = 0; i < BB_COUNT(preferred); i++)
        if (bb_petscii_shape(preferred[i], false) == character)
            return preferred[i];
    for (int byte = FIRST; byte <= LAST; byte++)
        if (bb_petscii_shape((uint8_t)byte, false) == character)
            return byte;
    return -1;
}

int bb_petscii_of_character(uint32_t character) {
    switch (character) {
    case 0x00A0: return BB_PETSCII_SHIFTED_SPACE;
    case 0x00A3: return 0x5C; /* pound */
    case 0x03C0: return 0xFF; /* pi */
    case 0x2018:
    case 0x2019: return '\'';
    case 0x201C:
    case 0x201D: return '"';
    case 0x2190: return 0x5F; /* left arrow */
    case 0x2191: return 0x5E; /* up arrow */
    default: break;
    }
    if (character - 'a' < LETTERS)
        return (int)(character - 'a' + UNSHIFTED_A);
    if (character - 'A' < LETTERS)
        return (int)(character - 'A' + SHIFTED_A);
    return character >= ' ' && character <= '_' ? (int)character : graphic_of_character(character);
}

/* Whether the text has a lower-case letter, or spells out a shifted one. */
static bool case_is_meant(const char *text, bool has_lines) {
    while (*text) {
        const char *after = text;
        const int escaped = *text == '{' ? bb_petscii_read_escape(&after) : -1;
        if (is_shifted_letter((unsigned)escaped) || (*text >= 'a' && *text <= 'z'))
            return true;
        text = escaped >= 0 ? after : text + (has_lines && strncmp(text, "\\n", 2) == 0 ? 2 : 1);
    }
    return false;
}

static bb_status convert(const char *text, bool has_lines, bb_bytes *petscii, bb_error *error) {
    const bool keeps_case = case_is_meant(text, has_lines);
    for (const char *at = text; *at;) {
        const char *start = at;
        int byte = BB_PETSCII_RETURN;
        if (has_lines && (strncmp(at, "\\n", 2) == 0 || strncmp(at, "\r\n", 2) == 0))
            at += 2;
        else if (has_lines && (*at == '\n' || *at == '\r'))
            at++;
        else
            byte = *at == '{' ? bb_petscii_read_escape(&at)
                              : bb_petscii_of_character(bb_utf8_next(&at));
        if (byte < 0)
            return bb_fail(error, BB_UNUSABLE,
                           "'%s': PETSCII has no '%.*s'; write any byte as {$xx}, in hex", text,
                           at > start ? (int)(at - start) : 1, start);
        const bool is_capital = *start >= 'A' && *start <= 'Z';
        bb_bytes_push(petscii, (uint8_t)(is_capital && !keeps_case ? byte - SHIFT : byte));
    }
    return petscii->failed ? bb_out_of_memory(error) : BB_OK;
}

bb_status bb_petscii_from_text(const char *text, bb_bytes *petscii, bb_error *error) {
    return convert(text, true, petscii, error);
}

bb_status bb_name_from_text(const char *text, uint8_t *name, size_t capacity, size_t *length,
                            bb_error *error) {
    bb_bytes petscii = {0};
    bb_status status = convert(text, false, &petscii, error);
    if (status == BB_OK && petscii.size > capacity)
        status = bb_fail(error, BB_UNUSABLE, "'%s' has %zu characters; at most %zu fit", text,
                         petscii.size, capacity);
    *length = status == BB_OK ? petscii.size : 0;
    if (*length > 0)
        memcpy(name, petscii.data, *length);
    bb_bytes_free(&petscii);
    return status;
}

static uint32_t screen_character(unsigned code, bool lower_case_set) {
    enum { FIRST_GRAPHIC = 0x40 };
    /* The nearest shapes that ordinary terminal fonts have. */
    static const uint16_t graphics[] = u"─♠│────││╮╰╯└╲╱┌┐●─♥│╭╳○♣│♦┼▒│π◥"
                                       u" ▌▄▔▁▏▒▕▒◤▕├▗└┐▂┌┴┬┤▎▍▐▔▀▃┘▖▝┘▘▚";
    static const uint16_t after_letters[] = u"[£]↑←";
    if (code == 0)
        return '@';
    if (code <= LETTERS)
        return (lower_case_set ? 'a' : 'A') + code - 1;
    if (code < ' ')
        return after_letters[code - LETTERS - 1];
    if (code < FIRST_GRAPHIC)
        return code;
    if (lower_case_set && is_unshifted_letter(code))
        return code;
    if (lower_case_set && (code == 0x5E || code == 0x5F || code == 0x69))
        return u'▒';
    return lower_case_set && code == 0x7A ? u'✓' : graphics[code - FIRST_GRAPHIC];
}

int bb_petscii_to_screen_code(uint8_t petscii) {
    enum { PI = 0xFF, SCREEN_PI = 0x5E, CONTROLS = -1 };
    /* The first screen code for each run of 32 bytes. */
    static const int runs[] = {CONTROLS, 0x20, 0x00, 0x40, CONTROLS, 0x60, 0x40, 0x60};
    const int first = runs[petscii / 32];
    return petscii == PI ? SCREEN_PI : first == CONTROLS ? -1 : first + petscii % 32;
}

uint32_t bb_petscii_shape(uint8_t petscii, bool lower_case_set) {
    const int code = bb_petscii_to_screen_code(petscii);
    return code < 0 ? 0 : screen_character((unsigned)code, lower_case_set);
}

void bb_screen_codes_to_text(bb_span codes, bool lower_case_set, bb_bytes *text) {
    enum { SHAPE = 0x7F };
    while (codes.size > 0 && screen_character(codes.data[codes.size - 1] & SHAPE, false) == ' ')
        codes.size--;
    for (size_t i = 0; i < codes.size; i++)
        bb_utf8_push(text, screen_character(codes.data[i] & SHAPE, lower_case_set));
    bb_text_append(text, "");
}

void bb_json_name(bb_json *json, const char *key, bb_span petscii) {
    enum { LONGEST_NAME = 256 };
    char text[BB_NAME_TEXT_SIZE(LONGEST_NAME)];
    if (json->out)
        bb_json_string(json, key, bb_name_to_text(petscii, text, sizeof text));
}
