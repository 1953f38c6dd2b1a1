#include "tests/support/unit.h"

#include <png.h>
#include <string.h>

#include "common/picture/canvas.h"
#include "emu/chips/vic_picture.h"

enum { HEIGHT = 272, CYCLES_PER_LINE = 63, LINES = 312 };
enum { MATRIX = 0x0400, FONT = 0x2000, BITMAP = 0x2000, SHAPE = 0x0800 };
enum { BORDER = 14, BACKGROUND = 6, INK = 9, TOP = 51, LEFT = 24 };

typedef struct {
    unsigned line, cycle;
    uint8_t reg, value;
} timed_write;

static bb_vic vic;
static uint8_t ram[0x4000];
static uint8_t colour_ram[0x400];
static uint8_t pixels[HEIGHT][BB_VIC_PICTURE_WIDTH];

static uint8_t read_ram(const void *context, uint16_t address) {
    return ((const uint8_t *)context)[address];
}

static void set(unsigned reg, uint8_t value) {
    bb_vic_write(&vic, vic.clock, reg, value);
}

/* An empty text screen, but for character 1 at the top left, whose first row is %00011011. */
static int set_up(void **state) {
    (void)state;
    memset(ram, 0, sizeof ram);
    memset(colour_ram, INK, sizeof colour_ram);
    ram[MATRIX] = 1;
    ram[FONT + 8] = 0x1B;
    bb_vic_reset(&vic, false);
    static const uint8_t usual[][2] = {{BB_VIC_CONTROL_Y, 0x1B},        {BB_VIC_CONTROL_X, 0x08},
                                       {BB_VIC_MEMORY, 0x18},           {BB_VIC_BORDER, BORDER},
                                       {BB_VIC_BACKGROUND, BACKGROUND}, {BB_VIC_BACKGROUND + 1, 2},
                                       {BB_VIC_BACKGROUND + 2, 3}};
    for (size_t i = 0; i < BB_COUNT(usual); i++)
        set(usual[i][0], usual[i][1]);
    return 0;
}

/* The writes are made in each of two frames, and the second is kept. */
static void draw(const timed_write *writes, size_t count) {
    bb_vic_picture picture = {.pixels = &pixels[0][0]};
    const bb_vic_memory memory = {.read = read_ram, .context = ram, .colour_ram = colour_ram};
    for (int i = 0; i < 2 * LINES * CYCLES_PER_LINE; i++) {
        bb_vic_catch_up(&vic, vic.clock + 1);
        bb_vic_picture_step(&picture, &vic, &memory);
        for (size_t w = 0; w < count; w++)
            if (writes[w].line == vic.line && writes[w].cycle == vic.clock - vic.line_start)
                set(writes[w].reg, writes[w].value);
    }
}

/* In the sprites' coordinates; the colours are hex digits. */
static void assert_row(int x, int line, const char *colours) {
    char seen[32] = "";
    for (size_t i = 0; colours[i]; i++)
        seen[i] = "0123456789abcdef"[pixels[line - 16][(size_t)(x + 8) + i]];
    assert_string_equal(seen, colours);
}

TEST(each_mode_takes_its_colours_from_its_own_places) {
    static const struct {
        uint8_t control_y, control_x, code;
        const char *row;
    } modes[] = {{0x1B, 0x08, 0x01, "e66699699"}, {0x1B, 0x18, 0x01, "e66223311"},
                 {0x5B, 0x08, 0x81, "e33399399"}, {0x3B, 0x08, 0x45, "e55544544"},
                 {0x3B, 0x18, 0x45, "e66445599"}, {0x7B, 0x08, 0x45, "e00000000"}};
    ram[BITMAP] = 0x1B;
    for (size_t i = 0; i < BB_COUNT(modes); i++) {
        set(BB_VIC_CONTROL_Y, modes[i].control_y);
        set(BB_VIC_CONTROL_X, modes[i].control_x);
        ram[MATRIX] = modes[i].code;
        draw(NULL, 0);
        assert_row(LEFT - 1, TOP, modes[i].row);
    }
}

TEST(scrolling_moves_the_text_under_narrower_borders) {
    set(BB_VIC_CONTROL_Y, 0x17);
    set(BB_VIC_CONTROL_X, 0x03);
    draw(NULL, 0);
    assert_row(LEFT + 6, TOP + 3, "eeee");
    assert_row(LEFT + 6, TOP + 4, "e96996");
    assert_row(334, 246, "6e");
    assert_row(334, 247, "ee");
}

static void place_sprite(unsigned sprite, uint8_t x, uint8_t y, uint8_t colour) {
    ram[MATRIX + 0x3F8 + sprite] = SHAPE / 64;
    set(BB_VIC_SPRITE_X + 2 * sprite, x);
    set(BB_VIC_SPRITE_Y + 2 * sprite, y);
    set(BB_VIC_SPRITE_COLOUR + sprite, colour);
    set(BB_VIC_SPRITE_ENABLE, (uint8_t)(vic.registers[BB_VIC_SPRITE_ENABLE] | 1 << sprite));
}

TEST(a_sprite_behind_the_text_still_hides_later_sprites) {
    ram[SHAPE] = 0xFC;
    place_sprite(0, LEFT, TOP - 1, 1);
    place_sprite(5, LEFT + 2, TOP - 1, 5);
    set(BB_VIC_SPRITE_BEHIND, 1);
    draw(NULL, 0);
    assert_row(LEFT, TOP, "111991556");
}

TEST(a_sprite_can_be_large_coloured_and_used_again) {
    ram[SHAPE] = 0x6C;
    place_sprite(3, 100, 60, 5);
    set(BB_VIC_SPRITE_SHARED_COLOUR, 1);
    set(BB_VIC_SPRITE_SHARED_COLOUR + 1, 7);
    set(BB_VIC_SPRITE_MULTICOLOUR, 8);
    set(BB_VIC_SPRITE_WIDE, 8);
    set(BB_VIC_SPRITE_TALL, 8);
    draw((timed_write[]){{110, 0, BB_VIC_SPRITE_Y + 6, 150}, {0, 5, BB_VIC_SPRITE_Y + 6, 60}}, 2);
    assert_row(99, 61, "61111555577776");
    assert_row(99, 62, "61111555577776");
    assert_row(99, 63, "66666666666666");
    assert_row(99, 151, "61111555577776");
}

TEST(borders_open_and_colours_split_within_a_line) {
    draw((timed_write[]){{249, 9, BB_VIC_CONTROL_Y, 0x13},
                         {255, 9, BB_VIC_CONTROL_Y, 0x1B},
                         {100, 55, BB_VIC_CONTROL_X, 0x00},
                         {100, 60, BB_VIC_CONTROL_X, 0x08},
                         {120, 30, BB_VIC_BACKGROUND, 1},
                         {121, 0, BB_VIC_BACKGROUND, BACKGROUND}},
         6);
    assert_row(LEFT - 1, 270, "e6");
    assert_row(343, 100, "66");
    assert_row(LEFT - 1, 101, "66");
    assert_row(343, 101, "6e");
    assert_row(136, 120, "61");
}

TEST(a_forced_bad_line_fetches_new_cells_after_three_columns) {
    set(BB_VIC_CONTROL_Y, 0x3B);
    memset(ram + MATRIX, 0x01, 40);
    memset(ram + MATRIX + MATRIX, 0x02, 40);
    draw((timed_write[]){{TOP + 1, 9, BB_VIC_MEMORY, 0x28},
                         {TOP + 1, 13, BB_VIC_CONTROL_Y, 0x3C},
                         {0, 5, BB_VIC_MEMORY, 0x18},
                         {0, 9, BB_VIC_CONTROL_Y, 0x3B}},
         4);
    assert_row(LEFT + 22, TOP, "1111");
    assert_row(LEFT + 22, TOP + 1, "ff22");
}

TEST(a_canvas_survives_png_and_clips_what_is_drawn) {
    bb_canvas canvas;
    bb_bytes file = {0};
    bb_error error;
    assert_int_equal(bb_canvas_init(&canvas, 9, 3, bb_vic_palette, BB_VIC_COLOURS, &error), BB_OK);
    bb_canvas_text(&canvas, 7, -1, 2, "T\377");
    bb_canvas_line(&canvas, -3, -3, 20, 20, 5);
    assert_int_equal(bb_canvas_png(&canvas, &file, &error), BB_OK);
    png_image image = {.version = PNG_IMAGE_VERSION};
    uint8_t rgb[3][9][3];
    assert_true(png_image_begin_read_from_memory(&image, file.data, file.size));
    image.format = PNG_FORMAT_RGB;
    assert_true(image.width == 9 && png_image_finish_read(&image, NULL, rgb, 0, NULL));
    assert_memory_equal(rgb[2][2], "\x56\xAC\x4D", 3);
    assert_memory_equal(rgb[2][1], "\0\0\0", 3);
    bb_bytes_free(&file);
    bb_canvas_free(&canvas);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(each_mode_takes_its_colours_from_its_own_places, set_up),
        cmocka_unit_test_setup(scrolling_moves_the_text_under_narrower_borders, set_up),
        cmocka_unit_test_setup(a_sprite_behind_the_text_still_hides_later_sprites, set_up),
        cmocka_unit_test_setup(a_sprite_can_be_large_coloured_and_used_again, set_up),
        cmocka_unit_test_setup(borders_open_and_colours_split_within_a_line, set_up),
        cmocka_unit_test_setup(a_forced_bad_line_fetches_new_cells_after_three_columns, set_up),
        cmocka_unit_test_setup(a_canvas_survives_png_and_clips_what_is_drawn, set_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
