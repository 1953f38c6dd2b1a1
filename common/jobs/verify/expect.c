#include "common/jobs/verify/expect.h"

enum { ADDRESS_BYTES = 2 };

void bb_expectation_show(bb_expectation *expectation, uint32_t address, bb_span bytes) {
    const bb_span prg = expectation->prg;
    const size_t first = bb_le16(prg.data);
    for (size_t at = address; at - address < bytes.size && at < BB_ADDRESSES; at++)
        if (at >= first && at - first + ADDRESS_BYTES < prg.size)
            expectation->seen[at] |=
                bytes.data[at - address] == prg.data[at - first + ADDRESS_BYTES];
}

void bb_expectation_judge(const bb_expectation *expectation, bb_verification *result) {
    const size_t first = bb_le16(expectation->prg.data);
    const size_t size = expectation->prg.size - ADDRESS_BYTES;
    size_t wrong = 0, lowest = 0;
    for (size_t at = first + size; at-- > first;) {
        if (at >= BB_ADDRESSES || !expectation->seen[at]) {
            wrong++;
            lowest = at;
        }
    }
    if (wrong)
        bb_verification_judge(result, BB_VERDICT_FAILED, BB_CAUSE_NOT_EXPECTED,
                              "%zu of the %zu expected bytes were not loaded, the first at $%04zX",
                              wrong, size, lowest);
}
