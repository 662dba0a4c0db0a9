// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace gr::polarssd {

/// An item where, by its tag, a frame starts.
struct mark {
    uint64_t offset;
    /// The length of the packet that starts here too, or 0.
    uint64_t length;
};

/// The part of a stream that can be looked at now.
struct window {
    /// No frame may reach past this item.
    uint64_t end;
    /// In ascending order. If a packet reaches past `end`, they go on as far as it has arrived.
    std::vector<mark> marks;
    /// The end of the items that have arrived.
    uint64_t arrived;
    /// A packet of up to this many items is left alone until all of it has arrived.
    uint64_t longest_wait;
};

/// What comes next in a stream: whole frames, and after them items to drop.
struct stretch {
    uint64_t frames_end;
    uint64_t dropped_end;
    /// The dropped items are a packet, or a part of one.
    bool is_packet = false;
    /// What follows is a packet that has not all arrived.
    bool waits = false;
};

/// Divides a stream into frames, and into the items that belong to none: a frame that a mark cuts
/// short, and a packet that is not whole frames or that the next one cuts short.
class framer {
public:
    explicit framer(size_t frame_size) : d_frame_size(frame_size) {}

    /// `start` is where the last stretch ended. An empty stretch asks for more items.
    stretch next(uint64_t start, const window &seen);

    /// Forgets the stream so far.
    void reset() { d_drop_until = 0; }

private:
    using cursor = std::vector<mark>::const_iterator;

    stretch drop_packet(uint64_t from, cursor later, const window &seen);

    const size_t d_frame_size;
    uint64_t d_drop_until = 0; // The end of the last bad packet.
};

} // namespace gr::polarssd
