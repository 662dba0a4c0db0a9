// SPDX-License-Identifier: GPL-3.0-or-later
#include "framer.h"

#include <algorithm>

namespace gr::polarssd {

stretch framer::next(uint64_t start, const window &seen) {
    const auto last_boundary = [&](uint64_t item) { return item - (item - start) % d_frame_size; };
    cursor here = std::partition_point(seen.marks.begin(), seen.marks.end(),
                                       [&](const mark &each) { return each.offset < start; });
    if (start < d_drop_until && (here == seen.marks.end() || here->offset > start))
        return drop_packet(start, here, seen);
    d_drop_until = 0;

    for (; here != seen.marks.end() && here->offset < seen.end; ++here) {
        const auto [offset, length] = *here;
        if (last_boundary(offset) != offset)
            return {last_boundary(offset), offset};

        const cursor later = here + 1;
        const bool is_cut = later != seen.marks.end() && later->offset - offset < length;
        if (is_cut || length % d_frame_size != 0) {
            d_drop_until = offset + std::min(length, UINT64_MAX - offset);
            return drop_packet(offset, later, seen);
        }
        // Once its length tag is out, a packet can no longer be dropped whole.
        if (length > seen.arrived - offset && length <= seen.longest_wait)
            return {offset, offset, false, true};
    }
    return {last_boundary(seen.end), last_boundary(seen.end)};
}

/// A packet ends at the next one, whatever length it claims.
stretch framer::drop_packet(uint64_t from, cursor later, const window &seen) {
    if (later != seen.marks.end())
        d_drop_until = std::min(d_drop_until, later->offset);
    return {from, std::min(d_drop_until, seen.end), true};
}

} // namespace gr::polarssd
