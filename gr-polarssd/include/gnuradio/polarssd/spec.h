// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/polarssd/api.h>

#include <string>
#include <vector>

/// Blocks for exact maximum-likelihood decoding of short block codes.
///
/// A code is named by its spec, "FAMILY:N:K[,OPTION...]". A bad spec or setting throws
/// std::invalid_argument with the value at fault, and changes nothing.
namespace gr::polarssd {

/// N, the number of bits sent per frame.
GR_POLARSSD_API int length(const std::string &spec);

/// K, the number of message bits per frame, CRC not counted.
GR_POLARSSD_API int message_length(const std::string &spec);

/// The spec of the code that gr-fec's polar blocks build from the same arguments.
///
/// Positions may come in any order. Each value belongs to the position at its index, and missing
/// values are 0.
GR_POLARSSD_API std::string frozen_spec(int block_size, int num_info_bits,
                                        const std::vector<int> &frozen_bit_positions,
                                        const std::vector<int> &frozen_bit_values = {},
                                        bool systematic = false);

} // namespace gr::polarssd
