// SPDX-License-Identifier: GPL-3.0-or-later
#include "messages.h"

#include "packing.h"

namespace gr::polarssd {

const symbols &names() {
    static const symbols all;
    return all;
}

std::optional<uint64_t> whole_number(const pmt::pmt_t &value) {
    if (pmt::is_uint64(value) || (pmt::is_integer(value) && pmt::to_long(value) >= 0))
        return pmt::to_uint64(value);
    return {};
}

pmt::pmt_t bits_to_vector(const std::vector<uint8_t> &bits, bool packed) {
    if (!packed)
        return pmt::init_u8vector(bits.size(), bits);
    std::vector<uint8_t> bytes(bytes_for(bits.size()));
    pack(bits.data(), bits.size(), bytes.data());
    return pmt::init_u8vector(bytes.size(), bytes);
}

void publish_decoded(gr::basic_block &block, pmt::pmt_t metadata, const polarssd_frame_info &info,
                     const std::vector<uint8_t> &message, bool packed) {
    const symbols &name = names();
    const bool rejected = info.flags & POLARSSD_REJECTED;
    for (const auto &[key, value] : {
             std::pair{name.proven, pmt::from_bool(info.flags & POLARSSD_PROVEN_ML)},
             std::pair{name.likely, pmt::from_bool(info.flags & POLARSSD_LIKELY_ML)},
             std::pair{name.rejected, pmt::from_bool(rejected)},
             std::pair{name.had_nan, pmt::from_bool(info.flags & POLARSSD_HAD_NAN)},
             std::pair{name.cost, pmt::from_double(info.cost)},
             std::pair{name.nodes, pmt::from_uint64(info.nodes)},
             std::pair{name.corrected, pmt::from_long(info.corrected)},
         })
        metadata = pmt::dict_add(metadata, key, value);
    block.message_port_pub(rejected ? name.rejected : name.out,
                           pmt::cons(metadata, bits_to_vector(message, packed)));
}

} // namespace gr::polarssd
