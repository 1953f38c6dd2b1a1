/* CRT files: a header that names the cartridge's type, and a packet for each chip or bank. */
#ifndef BB_FORMATS_CRT_H
#define BB_FORMATS_CRT_H

#include "common/formats/input.h"
#include "emu/machines/cartridge.h"

bool bb_crt_recognise(bb_span file);
extern const bb_input_kind bb_crt_input;

/* A type that the machine does not have is BB_UNUSABLE, with its name. On failure there is nothing
 * to free. */
bb_status bb_crt_read(bb_span file, bb_cartridge_image *image, bb_error *error);
/* Safe on a zeroed image. */
void bb_crt_free(bb_cartridge_image *image);

/* crt_names.c: the name of a hardware type in the header of a C64's or a C128's CRT, or NULL. */
const char *bb_crt_type_name(bool is_for_c128, unsigned number);

#endif
