// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/polarssd/spec.h>

#include "library.h"

#include <algorithm>

namespace gr::polarssd {

int length(const std::string &spec) {
    return static_cast<int>(code(spec).length());
}

int message_length(const std::string &spec) {
    return static_cast<int>(code(spec).message_length());
}

std::string frozen_spec(int block_size, int num_info_bits,
                        const std::vector<int> &frozen_bit_positions,
                        const std::vector<int> &frozen_bit_values, bool systematic) {
    using std::to_string;
    std::string spec = "polar:" + to_string(block_size) + ":" + to_string(num_info_bits);
    length(spec); // A bad N or K is the cause to name, not the count of positions that follows.

    const size_t count = frozen_bit_positions.size();
    if (count != static_cast<size_t>(block_size - num_info_bits))
        throw std::invalid_argument("there are " + to_string(count) +
                                    " frozen positions, but N = " + to_string(block_size) +
                                    " and K = " + to_string(num_info_bits) + " need " +
                                    to_string(block_size - num_info_bits));
    if (frozen_bit_values.size() > count)
        throw std::invalid_argument("there are " + to_string(frozen_bit_values.size()) +
                                    " frozen values for " + to_string(count) + " positions");

    // A spec lists the values by ascending position.
    std::vector<std::pair<int, int>> frozen;
    for (size_t i = 0; i < count; i++)
        frozen.emplace_back(frozen_bit_positions[i],
                            i < frozen_bit_values.size() ? frozen_bit_values[i] : 0);
    std::sort(frozen.begin(), frozen.end());

    std::string positions, values;
    for (const auto &[position, value] : frozen) {
        if (value != 0 && value != 1)
            throw std::invalid_argument("frozen value " + to_string(value) + " is not 0 or 1");
        positions += (positions.empty() ? ",frozen=" : "/") + to_string(position);
        values += to_string(value);
    }
    spec += positions;
    if (values.find('1') != std::string::npos)
        spec += ",frozen-values=" + values;
    if (systematic)
        spec += ",systematic";
    length(spec);
    return spec;
}

} // namespace gr::polarssd
