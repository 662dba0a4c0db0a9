// SPDX-License-Identifier: GPL-3.0-or-later
// Bits to bytes and back, most significant bit first.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace gr::polarssd {

constexpr size_t bytes_for(size_t bits) {
    return (bits + 7) / 8;
}

/// Zeros fill the last byte.
inline void pack(const uint8_t *bits, size_t count, uint8_t *bytes) {
    std::fill_n(bytes, bytes_for(count), 0);
    for (size_t i = 0; i < count; i++)
        bytes[i / 8] |= bits[i] << (7 - i % 8);
}

inline void unpack(const uint8_t *bytes, size_t count, uint8_t *bits) {
    for (size_t i = 0; i < count; i++)
        bits[i] = (bytes[i / 8] >> (7 - i % 8)) & 1;
}

} // namespace gr::polarssd
