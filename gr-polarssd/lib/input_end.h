// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_reader.h>

namespace gr::polarssd {

/// Whether the block's input has ended, with fewer than `needed` items left.
///
/// Call it from `forecast`, the last place where a block can still send messages: by `stop`, their
/// receivers have been told to finish.
inline bool input_has_ended(const gr::block &block, int needed) {
    const gr::buffer_reader_sptr input = block.detail()->input(0);
    const gr::thread::scoped_lock lock(*input->mutex());
    return input->done() && input->items_available() < needed;
}

} // namespace gr::polarssd
