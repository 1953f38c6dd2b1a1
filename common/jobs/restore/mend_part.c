#include "common/jobs/restore/mend_part.h"

#include <stdlib.h>

#include "common/jobs/restore/suspects.h"

enum { MOST_BAD_BLOCKS = 8 };

/* The repairs as they were before settling changed their states. The pool only grows. */
typedef struct {
    bb_repair *items;
    size_t count;
} unsettled;

static bool note(unsettled *copy, const bb_repairs *repairs) {
    free(copy->items);
    *copy = (unsettled){calloc(repairs->count + 1, sizeof *copy->items), repairs->count};
    for (size_t i = 0; copy->items && i < copy->count; i++)
        copy->items[i] = repairs->items[i];
    return copy->items;
}

static void go_back(bb_repairs *repairs, const unsettled *copy) {
    repairs->count = copy->count;
    for (size_t i = 0; i < copy->count; i++)
        repairs->items[i] = copy->items[i];
}

/* A repair that is there already gives way: its ways have all failed. */
static void add_suspect(bb_repairs *repairs, const bb_suspect *suspect) {
    size_t kept = 0;
    for (size_t i = 0; i < repairs->count; i++)
        if (repairs->items[i].range.end <= suspect->range.first ||
            repairs->items[i].range.first >= suspect->range.end)
            repairs->items[kept++] = repairs->items[i];
    repairs->count = kept;
    const size_t first = repairs->pool.count;
    bb_repairs_add(repairs, BB_REPAIR_FAULT, suspect->range);
    bb_tape_repeat(&repairs->pool, suspect->cycles, suspect->count);
    bb_repairs_close_way(repairs, first, 0);
    bb_repairs_sort(repairs);
}

static bb_status settle(const bb_worn_part *part, bb_repairs *repairs, bb_settlement *result,
                        bb_error *error) {
    return repairs->pool.failed ? bb_out_of_memory(error)
                                : bb_settle_repairs(part, repairs, result, error);
}

/* If a suspect gets the load past the bad block, it joins `base`, and `result` is its load's.
 * If none does, the repairs stay as they are, and `result` loses its block. */
static bb_status try_suspects(const bb_worn_part *part, bb_repairs *repairs, unsettled *base,
                              bb_settlement *result, bb_error *error) {
    const bb_pulse_range block = result->bad_block;
    const bb_suspects suspects = bb_find_suspects(part->worn, part->even, block);
    unsettled failed = {0};
    bb_status status = note(&failed, repairs) ? BB_OK : bb_out_of_memory(error);
    bool is_past = false;
    for (size_t i = 0; status == BB_OK && !is_past && i < suspects.count; i++) {
        unsettled tried = {0};
        go_back(repairs, base);
        add_suspect(repairs, &suspects.items[i]);
        status =
            note(&tried, repairs) ? settle(part, repairs, result, error) : bb_out_of_memory(error);
        is_past = status == BB_OK && (result->loads || result->bad_block.first >= block.end);
        free(is_past ? base->items : tried.items);
        *base = is_past ? tried : *base;
    }
    if (status == BB_OK && !is_past) {
        go_back(repairs, &failed);
        *result = (bb_settlement){0};
    }
    free(failed.items);
    return status;
}

bb_status bb_mend_part(const bb_worn_part *part, bb_repairs *repairs, bb_error *error) {
    unsettled base = {0};
    bb_settlement result = {0};
    bb_status status =
        note(&base, repairs) ? settle(part, repairs, &result, error) : bb_out_of_memory(error);
    for (size_t blocks = 0; status == BB_OK && !result.loads && blocks < MOST_BAD_BLOCKS &&
                            result.bad_block.end > result.bad_block.first;
         blocks++)
        status = try_suspects(part, repairs, &base, &result, error);
    free(base.items);
    return status;
}
