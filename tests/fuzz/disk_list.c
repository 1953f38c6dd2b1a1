/* Lists of disks. Their names are only parsed here, and no file is opened. */
#include <string.h>

#include "common/formats/disk/disk_list.h"
#include "tests/fuzz/fuzz.h"

static void run(bb_span input) {
    bb_bytes names = {0};
    const bool is_list = bb_disk_list_parse(input, &names);
    assert_int_equal(is_list, names.size > 0);
    for (const char *name = NULL; (name = bb_next_string(bb_bytes_span(&names), name)) != NULL;)
        assert_true(*name && *name != '#' && !strpbrk(name, "\n\\"));
    bb_bytes_free(&names);
}

static void make_seeds(seed_taker *take) {
    static const char *const lists[] = {
        "\xef\xbb\xbf#EXTM3U\r\n\"side a.d64\" \r\nsub\\b.g64.gz|Side B\r\n",
        "file:///C:/games/side%20a.d64\ngame.zip#b.d64\n",
        "# Vice fliplist file\n\nUNIT 8\n/games/a.d64\nUNIT 9\nb.d81\n"};
    for (size_t i = 0; i < BB_COUNT(lists); i++) {
        bb_bytes seed = {0};
        bb_bytes_append(&seed, lists[i], strlen(lists[i]));
        take(&seed);
    }
}

const fuzz_target disk_list_target = {"disk_list", make_seeds, run};
