/* A canvas as a PNG file, by libpng. */
#include "common/picture/canvas.h"

#ifdef BB_WITHOUT_PNG
bb_status bb_canvas_png(const bb_canvas *canvas, bb_bytes *png, bb_error *error) {
    (void)canvas;
    (void)png;
    return bb_fail(error, BB_UNUSABLE, "a picture needs libpng, which this build was made without");
}
#else
#include <png.h>
#include <stdlib.h>

#include "common/os/library.h"

typedef struct {
    int (*write)(png_imagep image, void *memory, png_alloc_size_t *size, int convert_to_8_bit,
                 const void *buffer, png_int_32 row_stride, const void *colour_map);
} png_library;

bb_status bb_canvas_png(const bb_canvas *canvas, bb_bytes *png, bb_error *error) {
    static const bb_import import = BB_IMPORT(png_library, write, png_image_write_to_memory);
    png_library library;
    if (bb_library_import(BB_LIBPNG, &import, 1, &library, "a picture", error) != BB_OK)
        return error->status;
    uint8_t palette[BB_MOST_CANVAS_COLOURS][3] = {{0}};
    for (size_t i = 0; i < canvas->colours; i++)
        for (unsigned part = 0; part < 3; part++)
            palette[i][part] = (uint8_t)(canvas->palette[i] >> (16 - 8 * part));
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)canvas->width,
                       .height = (png_uint_32)canvas->height,
                       .format = PNG_FORMAT_RGB_COLORMAP,
                       .colormap_entries = (png_uint_32)canvas->colours};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    uint8_t *file = malloc(size);
    if (!file)
        return bb_out_of_memory(error);
    const bool written = library.write(&image, file, &size, 0, canvas->pixels, 0, palette);
    if (written)
        bb_bytes_append(png, file, size);
    free(file);
    if (!written)
        return bb_fail(error, BB_UNUSABLE, "cannot encode the picture: %s", image.message);
    return png->failed ? bb_out_of_memory(error) : BB_OK;
}
#endif
