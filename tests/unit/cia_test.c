#include "emu/chips/cia.h"
#include "tests/support/unit.h"

enum { HZ = 1000000, MAINS_HZ = 50, TENTH = HZ / 10, START = 100 };
enum { DRIFT = TENTH / 1000 }; /* the mains is off by less than this in a tenth */
enum { SENDS = 0x40, EXPECTS_50_HZ = 0x80, COUNTS_CNT = 0x20, COUNTS_A = 0x40, SETS_ALARM = 0x80 };

static bb_cia with_latches(bb_cia_model model, uint16_t a, uint16_t b) {
    bb_cia cia;
    bb_cia_reset(&cia, model, HZ, MAINS_HZ);
    bb_cia_write(&cia, 10, BB_CIA_TIMER_A_LOW, (uint8_t)a);
    bb_cia_write(&cia, 20, BB_CIA_TIMER_A_HIGH, (uint8_t)(a >> 8));
    bb_cia_write(&cia, 30, BB_CIA_TIMER_B_LOW, (uint8_t)b);
    bb_cia_write(&cia, 40, BB_CIA_TIMER_B_HIGH, (uint8_t)(b >> 8));
    return cia;
}

/* Of a timer that was started at START; the first is number 1. */
static bb_cycle underflow(unsigned latch, unsigned number) {
    return START + 1 + (bb_cycle)number * (latch + 1);
}

static bb_cycle time_of_flag(bb_cia *cia, uint8_t source) {
    while (!(cia->flags & source) && cia->clock < HZ)
        bb_cia_catch_up(cia, cia->clock + 1);
    return cia->clock;
}

TEST(a_timer_counts_down_and_reloads) {
    static const uint8_t seen[] = {3, 3, 2, 1, 3, 3, 2, 1, 3};
    bb_cia cia = with_latches(BB_CIA_OLD, 3, 0);
    bb_cia_write(&cia, START, BB_CIA_CONTROL_A, BB_TIMER_START);
    for (unsigned i = 0; i < sizeof seen; i++)
        assert_int_equal(bb_cia_read(&cia, START + 1 + i, BB_CIA_TIMER_A_LOW), seen[i]);
}

TEST(a_one_shot_timer_stops) {
    bb_cia cia = with_latches(BB_CIA_OLD, 0, 300);
    bb_cia_write(&cia, START, BB_CIA_CONTROL_B, BB_TIMER_START | BB_TIMER_ONE_SHOT);
    assert_int_equal(time_of_flag(&cia, BB_CIA_FROM_TIMER_B), underflow(300, 1));
    assert_int_equal(bb_cia_read(&cia, 5000, BB_CIA_CONTROL_B), BB_TIMER_ONE_SHOT);
    assert_int_equal(cia.b.counter, 300);
}

TEST(timer_b_counts_underflows_of_a_and_a_counts_cnt) {
    bb_cia cia = with_latches(BB_CIA_OLD, 9, 1000);
    bb_cia_write(&cia, START - 1, BB_CIA_CONTROL_B, BB_TIMER_START | COUNTS_A);
    bb_cia_write(&cia, START, BB_CIA_CONTROL_A, BB_TIMER_START);
    bb_cia_catch_up(&cia, underflow(9, 700) + 5);
    assert_int_equal(cia.b.counter, 300);

    cia = with_latches(BB_CIA_OLD, 9, 0);
    bb_cia_write(&cia, START, BB_CIA_CONTROL_A, BB_TIMER_START | COUNTS_CNT);
    for (bb_cycle edge = 1; edge <= 6; edge++)
        bb_cia_set_serial_pins(&cia, START + 10 * edge, edge % 2 == 0, true);
    assert_int_equal(bb_cia_read(&cia, 1000, BB_CIA_TIMER_A_LOW), 6);
}

TEST(a_timer_pulses_or_toggles_its_pin) {
    bb_cia cia = with_latches(BB_CIA_OLD, 9, 9);
    bb_cia_write(&cia, START, BB_CIA_CONTROL_A, BB_TIMER_START | BB_TIMER_TO_PORT);
    bb_cia_write(&cia, START, BB_CIA_CONTROL_B,
                 BB_TIMER_START | BB_TIMER_TO_PORT | BB_TIMER_TOGGLES);
    assert_int_equal(bb_cia_read(&cia, underflow(9, 1) - 1, BB_CIA_PORT_B), 0xBF);
    assert_int_equal(bb_cia_read(&cia, underflow(9, 1), BB_CIA_PORT_B), 0x7F);
    assert_int_equal(bb_cia_read(&cia, underflow(9, 1) + 1, BB_CIA_PORT_B), 0x3F);
}

TEST(the_old_chip_interrupts_a_cycle_later) {
    for (bb_cia_model model = BB_CIA_OLD; model <= BB_CIA_NEW; model++) {
        bb_cia cia = with_latches(model, 50, 0);
        bb_cia_write(&cia, 50, BB_CIA_INTERRUPTS, BB_CIA_REQUEST | BB_CIA_FROM_TIMER_A);
        bb_cia_write(&cia, START, BB_CIA_CONTROL_A, BB_TIMER_START);
        while (cia.wake_at != BB_NEVER)
            bb_cia_catch_up(&cia, cia.wake_at);
        assert_int_equal(cia.interrupt.from, underflow(50, 1) + (model == BB_CIA_OLD));
        assert_int_equal(bb_cia_read(&cia, 160, BB_CIA_INTERRUPTS), 0x81);
        assert_false(bb_line_active(&cia.interrupt));
        assert_int_equal(bb_cia_read(&cia, 170, BB_CIA_INTERRUPTS), 0);
    }
}

TEST(a_read_just_before_timer_b_underflows_loses_the_old_chips_flag) {
    for (bb_cia_model model = BB_CIA_OLD; model <= BB_CIA_NEW; model++) {
        bb_cia cia = with_latches(model, 0, 50);
        bb_cia_write(&cia, START, BB_CIA_CONTROL_B, BB_TIMER_START);
        assert_int_equal(bb_cia_read(&cia, underflow(50, 1) - 1, BB_CIA_INTERRUPTS), 0);
        assert_int_equal(bb_cia_read(&cia, underflow(50, 1) + 5, BB_CIA_INTERRUPTS),
                         model == BB_CIA_OLD ? 0 : BB_CIA_FROM_TIMER_B);
    }
}

TEST(two_reads_in_a_row_cancel_a_request_that_only_the_new_chip_shows) {
    for (bb_cia_model model = BB_CIA_OLD; model <= BB_CIA_NEW; model++) {
        bb_cia cia = with_latches(model, 50, 0);
        bb_cia_write(&cia, 50, BB_CIA_INTERRUPTS, BB_CIA_REQUEST | BB_CIA_FROM_TIMER_A);
        bb_cia_write(&cia, START, BB_CIA_CONTROL_A, BB_TIMER_START | BB_TIMER_ONE_SHOT);
        bb_cia_read(&cia, underflow(50, 1) - 1, BB_CIA_INTERRUPTS);
        assert_int_equal(bb_cia_read(&cia, underflow(50, 1), BB_CIA_INTERRUPTS),
                         model == BB_CIA_OLD ? 0x01 : 0x81);
        bb_cia_catch_up(&cia, 1000);
        assert_int_equal(cia.interrupt.from, 0);
    }
}

TEST(a_long_sleep_ends_as_single_cycles_do) {
    bb_random random = {1};
    for (unsigned round = 0; round < 400; round++) {
        bb_cia slept = with_latches(round % 2, (uint16_t)bb_random_below(&random, 12),
                                    (uint16_t)bb_random_below(&random, 12));
        for (unsigned reg = BB_CIA_CONTROL_B; reg >= BB_CIA_SERIAL_DATA; reg--)
            bb_cia_write(&slept, START, reg, (uint8_t)(bb_random_next(&random) >> 24 | 1));
        bb_cia stepped = slept;
        const bb_cycle end = 2000 + bb_random_below(&random, 100);
        bb_cia_catch_up(&slept, end);
        while (stepped.clock < end)
            bb_cia_catch_up(&stepped, stepped.clock + 1);
        assert_int_equal(slept.interrupt.from, stepped.interrupt.from);
        for (bb_cycle clock = end; clock < end + 48; clock++) {
            const unsigned reg = clock % 3 ? clock & BB_CIA_REGISTER_MASK : BB_CIA_PORT_B;
            assert_int_equal(bb_cia_read(&slept, clock, reg), bb_cia_read(&stepped, clock, reg));
        }
    }
}

/* The second chip is made to work out each cycle by itself, with none of the shortcuts. */
TEST(accesses_at_any_times_find_what_single_cycles_would_give) {
    enum { ROUNDS = 300, ACCESSES = 100, SHORT_LATCH = 40 };
    bb_random random = {2};
    for (unsigned round = 0; round < ROUNDS; round++) {
        bb_cia slept = with_latches(round % 2, SHORT_LATCH, SHORT_LATCH), stepped = slept;
        bb_cycle clock = START;
        for (unsigned access = 0; access < ACCESSES; access++) {
            clock += 1 + bb_random_below(&random, access % 2 ? 4 : 2 * SHORT_LATCH);
            while (stepped.clock < clock) {
                stepped.apart_until = 0;
                bb_cia_catch_up(&stepped, stepped.clock + 1);
            }
            const unsigned reg = BB_CIA_TIMER_A_LOW + bb_random_below(&random, 12);
            if (bb_random_below(&random, 2)) {
                assert_int_equal(bb_cia_read(&slept, clock, reg),
                                 bb_cia_read(&stepped, clock, reg));
            } else {
                const unsigned values = reg > BB_CIA_TIMER_B_HIGH ? 256 : reg % 2 ? 1 : SHORT_LATCH;
                const uint8_t value = (uint8_t)bb_random_below(&random, values);
                bb_cia_write(&slept, clock, reg, value);
                bb_cia_write(&stepped, clock, reg, value);
            }
            assert_int_equal(slept.interrupt.from, stepped.interrupt.from);
        }
    }
}

TEST(a_fast_timer_can_sleep_for_days) {
    bb_cia cia = with_latches(BB_CIA_OLD, 3, 1);
    bb_cia_write(&cia, START, BB_CIA_CONTROL_A, BB_TIMER_START);
    bb_cia_write(&cia, START, BB_CIA_CONTROL_B, BB_TIMER_START);
    assert_int_equal(bb_cia_read(&cia, underflow(3, 1) + (1ULL << 40) + 2, BB_CIA_TIMER_A_LOW), 2);
}

static void set_time(bb_cia *cia, uint32_t digits) {
    for (unsigned reg = BB_TOD_REGISTERS; reg-- > 0;)
        bb_cia_write(cia, START, BB_CIA_TENTHS + reg, (uint8_t)(digits >> 8 * reg));
}

static uint32_t time_at(bb_cia *cia, bb_cycle clock) {
    uint32_t digits = 0;
    for (unsigned reg = BB_CIA_HOURS; reg >= BB_CIA_TENTHS; reg--)
        digits = digits << 8 | bb_cia_read(cia, clock, reg);
    return digits;
}

TEST(the_clock_carries_into_the_afternoon_and_is_held_while_read) {
    bb_cia cia = with_latches(BB_CIA_OLD, 0, 0);
    bb_cia_write(&cia, START, BB_CIA_CONTROL_A, EXPECTS_50_HZ);
    set_time(&cia, 0x11595909);
    assert_int_equal(time_at(&cia, TENTH - 1), 0x11595909);
    assert_int_equal(time_at(&cia, TENTH + DRIFT), 0x92000000);
    bb_cia_read(&cia, TENTH + DRIFT, BB_CIA_HOURS);
    assert_int_equal(time_at(&cia, HZ + 10 * DRIFT), 0x92000000);
    assert_int_equal(time_at(&cia, HZ + 10 * DRIFT), 0x92000009);
}

TEST(the_clock_is_slow_if_it_expects_60_hz_and_rings_its_alarm) {
    bb_cia cia = with_latches(BB_CIA_NEW, 0, 0);
    bb_cia_write(&cia, START, BB_CIA_CONTROL_B, SETS_ALARM);
    set_time(&cia, 0x01000005);
    bb_cia_write(&cia, START, BB_CIA_CONTROL_B, 0);
    set_time(&cia, 0x01000000);
    bb_cia_read(&cia, START, BB_CIA_INTERRUPTS);
    assert_in_range(time_of_flag(&cia, BB_CIA_FROM_ALARM), 6 * TENTH, 6 * (TENTH + DRIFT));
}

TEST(the_mains_drifts_but_keeps_time_over_a_minute) {
    bb_cia cia = with_latches(BB_CIA_OLD, 0, 0);
    bb_cia_write(&cia, START, BB_CIA_CONTROL_A, EXPECTS_50_HZ);
    set_time(&cia, 0x01000000);
    assert_int_equal(time_at(&cia, 6ULL * HZ), 0x01000509);
    assert_int_equal(time_at(&cia, 60ULL * HZ - 1), 0x01005909);
    assert_int_equal(time_at(&cia, 60ULL * HZ), 0x01010000);
}

static bb_cia sending(bb_cia_model model, uint16_t latch, uint8_t byte) {
    bb_cia cia = with_latches(model, latch, 0);
    bb_cia_write(&cia, START, BB_CIA_CONTROL_A, BB_TIMER_START | SENDS);
    bb_cia_write(&cia, START + 4, BB_CIA_SERIAL_DATA, byte);
    return cia;
}

TEST(a_byte_is_flagged_four_cycles_after_its_last_bit_goes_out) {
    for (bb_cia_model model = BB_CIA_OLD; model <= BB_CIA_NEW; model++) {
        bb_cia cia = sending(model, 20, 0x55);
        assert_int_equal(time_of_flag(&cia, BB_CIA_FROM_SERIAL), underflow(20, 15) + 4);
    }
}

TEST(two_bytes_written_in_a_row_reach_another_chip) {
    bb_cia sender = sending(BB_CIA_OLD, 5, 0xA7), receiver = with_latches(BB_CIA_NEW, 0, 0);
    bb_cia_write(&sender, START + 5, BB_CIA_SERIAL_DATA, 0x1E);
    unsigned received = 0;
    for (bb_cycle clock = START + 6; clock < 1000; clock++) {
        bb_cia_catch_up(&sender, clock);
        bb_cia_set_serial_pins(&receiver, clock, sender.serial.cnt_out, sender.serial.sp_out);
        if (clock % 4 == 0 && bb_cia_read(&receiver, clock, BB_CIA_INTERRUPTS))
            received = received << 8 | bb_cia_read(&receiver, clock, BB_CIA_SERIAL_DATA);
    }
    assert_int_equal(received, 0xA71E);
}

TEST(a_latch_of_0_never_finishes_a_byte) {
    bb_cia cia = sending(BB_CIA_OLD, 0, 0x55);
    assert_int_equal(bb_cia_read(&cia, 1000, BB_CIA_INTERRUPTS), BB_CIA_FROM_TIMER_A);
}

TEST(sending_again_sets_the_flag_if_cnt_was_left_low) {
    static const char flagged[] = "-x-xxxxxxxxxxx------"; /* by cycles since CNT fell */
    for (unsigned cycles = 0; flagged[cycles]; cycles++) {
        bb_cia cia = sending(BB_CIA_OLD, 9, 0x55);
        bb_cia_write(&cia, underflow(9, 3) + cycles, BB_CIA_CONTROL_A, 0);
        assert_true(bb_cia_read(&cia, 500, BB_CIA_INTERRUPTS) & BB_CIA_FROM_SERIAL);
        bb_cia_write(&cia, 510, BB_CIA_CONTROL_A, SENDS);
        assert_int_equal(bb_cia_read(&cia, 520, BB_CIA_INTERRUPTS),
                         flagged[cycles] == 'x' ? BB_CIA_FROM_SERIAL : 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_timer_counts_down_and_reloads),
        cmocka_unit_test(a_one_shot_timer_stops),
        cmocka_unit_test(timer_b_counts_underflows_of_a_and_a_counts_cnt),
        cmocka_unit_test(a_timer_pulses_or_toggles_its_pin),
        cmocka_unit_test(the_old_chip_interrupts_a_cycle_later),
        cmocka_unit_test(a_read_just_before_timer_b_underflows_loses_the_old_chips_flag),
        cmocka_unit_test(two_reads_in_a_row_cancel_a_request_that_only_the_new_chip_shows),
        cmocka_unit_test(a_long_sleep_ends_as_single_cycles_do),
        cmocka_unit_test(accesses_at_any_times_find_what_single_cycles_would_give),
        cmocka_unit_test(a_fast_timer_can_sleep_for_days),
        cmocka_unit_test(the_clock_carries_into_the_afternoon_and_is_held_while_read),
        cmocka_unit_test(the_clock_is_slow_if_it_expects_60_hz_and_rings_its_alarm),
        cmocka_unit_test(the_mains_drifts_but_keeps_time_over_a_minute),
        cmocka_unit_test(a_byte_is_flagged_four_cycles_after_its_last_bit_goes_out),
        cmocka_unit_test(two_bytes_written_in_a_row_reach_another_chip),
        cmocka_unit_test(a_latch_of_0_never_finishes_a_byte),
        cmocka_unit_test(sending_again_sets_the_flag_if_cnt_was_left_low),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
