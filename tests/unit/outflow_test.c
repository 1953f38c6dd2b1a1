/* The limits on what is kept of an unpacker's stores. */
#include "tests/support/unit.h"

#include "common/jobs/load/outflow.h"

enum { LOADER = 0xC000, SCROLLER = 0xC100, UNPACKER = 0xC200, SCREEN = 0x0400, COLUMNS = 40 };

static void store_row(bb_outflow *outflow, bb_outflow_share *share, uint16_t site, uint16_t address,
                      size_t size) {
    for (size_t i = 0; i < size; i++)
        bb_outflow_add(outflow, share, LOADER,
                       &(bb_log_entry){.site = site, .address = (uint16_t)(address + i)});
}

TEST(a_scroller_does_not_crowd_out_the_unpacker) {
    bb_outflow outflow = {0};
    bb_outflow_share scroller = {0}, unpacker = {0};
    for (int frame = 0; frame < 20000; frame++)
        store_row(&outflow, &scroller, SCROLLER, SCREEN, COLUMNS);
    store_row(&outflow, &unpacker, UNPACKER, 0x0801, 30000);
    assert_int_equal(bb_outflow_unpacker(&outflow, 20000, 0), UNPACKER);
    assert_int_equal(bb_outflow_filled(&outflow, UNPACKER), 30000);
    assert_true(outflow.rows[scroller.open_row - 1].is_last_kept);
    assert_false(outflow.rows[unpacker.open_row - 1].is_last_kept || outflow.is_full);
    bb_outflow_free(&outflow);
}

TEST(many_scrollers_fill_it_and_that_is_told) {
    bb_outflow outflow = {0};
    for (unsigned site = SCROLLER; site < SCROLLER + 20; site++) {
        bb_outflow_share share = {0};
        for (int frame = 0; frame < 3000; frame++)
            store_row(&outflow, &share, (uint16_t)site, SCREEN, 2);
    }
    assert_true(outflow.is_full);
    assert_in_range(outflow.count, 1, 40000);
    bb_outflow_free(&outflow);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_scroller_does_not_crowd_out_the_unpacker),
        cmocka_unit_test(many_scrollers_fill_it_and_that_is_told),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
