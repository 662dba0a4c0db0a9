// SPDX-License-Identifier: GPL-3.0-or-later
// What the blocks say to others: the names of ports, tags and metadata, and decoded PDUs.
#pragma once

#include <gnuradio/basic_block.h>
#include <polarssd.h>

#include <optional>
#include <vector>

namespace gr::polarssd {

/// Made once, since interning a symbol takes a global lock.
struct symbols {
    const pmt::pmt_t in = pmt::mp("in");
    const pmt::pmt_t out = pmt::mp("out");
    const pmt::pmt_t stats = pmt::mp("stats");
    const pmt::pmt_t rejected = pmt::mp("rejected");
    const pmt::pmt_t proven = pmt::mp("proven");
    const pmt::pmt_t likely = pmt::mp("likely");
    const pmt::pmt_t unproven = pmt::mp("unproven");
    const pmt::pmt_t had_nan = pmt::mp("had_nan");
    const pmt::pmt_t realigned = pmt::mp("realigned");
    const pmt::pmt_t cost = pmt::mp("cost");
    const pmt::pmt_t nodes = pmt::mp("nodes");
    const pmt::pmt_t corrected = pmt::mp("corrected");
    const pmt::pmt_t error_probability = pmt::mp("error_probability");
    const pmt::pmt_t rnti = pmt::mp("rnti");
    const pmt::pmt_t offset = pmt::mp("offset");
    const pmt::pmt_t burst_offset = pmt::mp("burst_offset");
    const pmt::pmt_t index = pmt::mp("index");
    const pmt::pmt_t snr_db = pmt::mp("snr_db");
    const pmt::pmt_t frequency = pmt::mp("frequency");
};

const symbols &names();

/// The value of an integer of either PMT type, unless it is negative.
std::optional<uint64_t> whole_number(const pmt::pmt_t &value);

pmt::pmt_t bits_to_vector(const std::vector<uint8_t> &bits, bool packed);

/// Adds `info` to `metadata`, and sends the PDU to the block's port `out` or `rejected`.
void publish_decoded(gr::basic_block &block, pmt::pmt_t metadata, const polarssd_frame_info &info,
                     const std::vector<uint8_t> &message, bool packed);

} // namespace gr::polarssd
