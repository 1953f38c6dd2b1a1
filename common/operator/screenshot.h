/* A picture of a computer's screen. */
#ifndef BB_OPERATOR_SCREENSHOT_H
#define BB_OPERATOR_SCREENSHOT_H

#include "common/picture/canvas.h"
#include "emu/machines/computer.h"

/* Draws the next whole frame, with its border, by running a copy of the computer through it. Free
 * the canvas after success. */
bb_status bb_screenshot(const bb_computer *computer, bb_canvas *canvas, bb_error *error);

/* Appends the same as a PNG file. */
bb_status bb_screenshot_png(const bb_computer *computer, bb_bytes *png, bb_error *error);

#endif
