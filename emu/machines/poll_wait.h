/* Jumping over a C64's polling loop. Tape loaders spend most of their time in these. They are
 * solved from their code, which goes further than the 6502's own test: it takes no trial pass, it
 * follows the raster from line to line, and it crosses bad lines. */
#ifndef BB_MACHINES_POLL_WAIT_H
#define BB_MACHINES_POLL_WAIT_H

#include "emu/machines/computer.h"

/* A branch has just gone back to cpu.pc, within its page, and `code` has the `size` bytes of the
 * loop. This jumps the passes that can be, and leaves the CPU as they would. Returns false if it
 * cannot tell how long the loop will wait. */
bool bb_poll_wait_jump(bb_computer *computer, const uint8_t *code, size_t size);

#endif
