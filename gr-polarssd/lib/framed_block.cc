// SPDX-License-Identifier: GPL-3.0-or-later
#include "framed_block.h"

#include "input_end.h"
#include "messages.h"

#include <algorithm>
#include <climits>

namespace gr::polarssd {
namespace {

/// An empty name gives a key that no tag has.
pmt::pmt_t tag_key(const std::string &name) {
    return name.empty() ? pmt::cons(pmt::PMT_NIL, pmt::PMT_NIL) : pmt::mp(name);
}

} // namespace

framed_block::framed_block(size_t in_size, size_t out_size, const stream_tags &tags)
    : d_in_size(in_size), d_out_size(out_size), d_length_key(tag_key(tags.length_tag)),
      d_frame_key(tag_key(tags.frame_tag)), d_by_packets(tags.frame_tag.empty()),
      d_framer(in_size) {
    set_relative_rate(out_size, in_size);
    set_output_multiple(static_cast<int>(out_size));
    set_tag_propagation_policy(TPP_CUSTOM);
    // Only for a fixed rate does the scheduler raise a max_noutput_items of less than a frame.
    set_fixed_rate(true);
}

void framed_block::reserve_frames(size_t frames) {
    // The input buffer is the upstream block's, and the only say a reader has in its size is
    // 2 * output_multiple / relative_rate. With its own forecast and tag propagation, this block
    // needs the rate for nothing else.
    set_relative_rate(d_out_size, d_in_size * frames);
    d_min_output_buffer.assign(1, static_cast<long>(2 * frames * d_out_size)); // The setter logs.
}

// The last call before the buffers are made.
bool framed_block::check_topology(int, int) {
    // The scheduler offers half a buffer at most, and ends the thread if that is under a frame.
    if (max_output_buffer(0) > 0)
        d_max_output_buffer[0] = std::max<long>(max_output_buffer(0), 2 * d_out_size);
    return true;
}

// Also called by unlock(), which empties the buffers and counts items from 0 again.
bool framed_block::start() {
    // The scheduler records the size that it allocated as a limit. At a restart it would take any
    // limit to mean the usual size at most, and warn.
    if (max_output_buffer(0) * output_signature()->sizeof_stream_item(0) > USUAL_BUFFER_BYTES)
        d_max_output_buffer[0] = -1;
    const int largest_offer = detail()->output(0)->bufsize() / 2 / d_out_size * d_out_size;
    set_min_noutput_items(std::min(min_noutput_items(), largest_offer));

    d_framer.reset();
    d_needed = 1;
    d_waiting = false;
    d_held.clear();
    d_dropped = 0;
    return gr::block::start();
}

int framed_block::fixed_rate_ninput_to_noutput(int ninput) {
    return std::min(ninput / d_in_size, INT_MAX / d_out_size) * d_out_size;
}

int framed_block::fixed_rate_noutput_to_ninput(int noutput) {
    return (noutput + d_out_size - 1) / d_out_size * d_in_size;
}

void framed_block::forecast(int, gr_vector_int &ninput_items_required) {
    // Asking for more would make the scheduler halve its offer, and leave whole frames waiting.
    // A packet that the input ends in is not waited for: its whole frames are good.
    ninput_items_required[0] = d_waiting && input_has_ended(*this, d_needed) ? 1 : d_needed;
}

int framed_block::general_work(int noutput_items, gr_vector_int &ninput_items,
                               gr_vector_const_void_star &input_items,
                               gr_vector_void_star &output_items) {
    const auto *const in = static_cast<const char *>(input_items[0]);
    auto *const out = static_cast<char *>(output_items[0]);
    const size_t item_size = input_signature()->sizeof_stream_item(0);
    const size_t out_item_size = output_signature()->sizeof_stream_item(0);
    const uint64_t first = nitems_read(0);
    look(ninput_items[0], std::min(noutput_items / d_out_size, d_most_frames));

    auto tag = d_tags.begin();
    uint64_t start = first;
    size_t written = 0;
    stretch next = d_framer.next(start, d_window);
    for (; next.dropped_end > start; next = d_framer.next(start, d_window)) {
        if (const size_t frames = (next.frames_end - start) / d_in_size) {
            const uint64_t out_start = nitems_written(0) + written;
            release_held(out_start);
            for (; tag != d_tags.end() && tag->offset < next.frames_end; ++tag)
                forward(*tag, tag->offset - start, out_start);
            convert(in + (start - first) * item_size, frames, out + written * out_item_size,
                    out_start);
            written += frames * d_out_size;
        }
        for (; tag != d_tags.end() && tag->offset < next.dropped_end; ++tag)
            drop(*tag, next.is_packet);
        const uint64_t dropped = next.dropped_end - next.frames_end;
        if (dropped > 0 && d_by_packets && !next.is_packet)
            d_logger->warn("dropped {:d} item(s) before a packet: a frame has {:d}", dropped,
                           d_in_size);
        d_dropped += dropped;
        start = next.dropped_end;
    }

    d_waiting = next.waits;
    const bool saw_all = d_waiting || d_window.end == d_window.arrived;
    d_needed = saw_all ? static_cast<int>(d_window.arrived - start) + 1 : 1;
    consume_each(static_cast<int>(start - first));
    return static_cast<int>(written);
}

/// Sets the window, and reads its tags.
void framed_block::look(int available, size_t most_frames) {
    const uint64_t first = nitems_read(0);
    d_window.arrived = first + available;
    d_window.end = std::min<uint64_t>(d_window.arrived, first + most_frames * d_in_size);
    // The block before this one may need the other half of the buffer to go on.
    d_window.longest_wait =
        input_has_ended(*this, available + 1) ? 0 : detail()->input(0)->buffer()->bufsize() / 2;

    d_window.marks.clear();
    read_tags(first, d_window.end, d_tags);
    if (!d_window.marks.empty()) {
        const auto [offset, length] = d_window.marks.back();
        const uint64_t packet_end = offset + std::min(length, d_window.arrived - offset);
        if (std::vector<gr::tag_t> beyond; packet_end > d_window.end)
            read_tags(d_window.end, packet_end, beyond);
    }
}

/// Puts a range's tags in `found`, in order, and adds its marks to the window.
void framed_block::read_tags(uint64_t from, uint64_t to, std::vector<gr::tag_t> &found) {
    get_tags_in_range(found, 0, from, to);
    std::stable_sort(found.begin(), found.end(),
                     [](const auto &a, const auto &b) { return a.offset < b.offset; });

    std::vector<mark> &marks = d_window.marks;
    for (const gr::tag_t &tag : found) {
        const uint64_t length = d_by_packets ? length_in(tag).value_or(0) : 0;
        if (length > 0 || tag.key == d_frame_key) {
            // Of two lengths on one item the later holds, as in GNU Radio's tagged stream blocks.
            if (!marks.empty() && marks.back().offset == tag.offset)
                marks.pop_back();
            marks.push_back({tag.offset, length});
        }
    }
}

std::optional<uint64_t> framed_block::length_in(const gr::tag_t &tag) const {
    return tag.key == d_length_key ? whole_number(tag.value) : std::nullopt;
}

/// Maps a distance from a frame's start to the output. It rounds up when expanding and down when
/// shrinking, so a tag stays in its frame and a decoder undoes what an encoder did.
uint64_t framed_block::scale(uint64_t position) const {
    const uint64_t rounding = d_out_size > d_in_size ? d_in_size - 1 : 0;
    return position / d_in_size * d_out_size +
           (position % d_in_size * d_out_size + rounding) / d_in_size;
}

void framed_block::forward(gr::tag_t tag, uint64_t position, uint64_t out_start) {
    if (const auto length = length_in(tag)) {
        if (*length == 0)
            return drop(tag, true);
        // Realigning at the next packet will drop this one's incomplete last frame.
        const uint64_t unit = d_length_key == d_frame_key ? d_in_size : 1;
        const uint64_t scaled = scale(position + *length / unit * unit) - scale(position);
        tag.value = pmt::is_uint64(tag.value) ? pmt::from_uint64(scaled)
                                              : pmt::from_long(static_cast<long>(scaled));
    }
    tag.offset = out_start + scale(position);
    add_item_tag(0, tag);
}

/// A packet takes its tags with it. Those of other dropped items are held for the next frame.
void framed_block::drop(const gr::tag_t &tag, bool with_its_packet) {
    if (const auto length = length_in(tag)) {
        if (*length > 0 && *length % d_in_size == 0)
            d_logger->warn("dropped a packet at item {:d}: the next began within its {:d} items",
                           tag.offset, *length);
        else
            d_logger->warn("dropped a packet at item {:d}: it holds {:d} items, but needs one or "
                           "more whole frames of {:d}. If '{:s}' is not meant for this block, "
                           "set length_tag to ''",
                           tag.offset, *length, d_in_size, pmt::symbol_to_string(tag.key));
    }
    if (with_its_packet || tag.key == d_length_key || tag.key == d_frame_key)
        return; // These describe the items that are gone.
    const auto same_key = [&](const gr::tag_t &held) { return pmt::equal(held.key, tag.key); };
    d_held.erase(std::remove_if(d_held.begin(), d_held.end(), same_key), d_held.end());
    d_held.push_back(tag);
}

void framed_block::release_held(uint64_t offset) {
    if (d_dropped == 0)
        return;
    add_item_tag(0, offset, names().realigned, pmt::from_uint64(d_dropped), alias_pmt());
    for (const gr::tag_t &tag : d_held)
        add_item_tag(0, offset, tag.key, tag.value, tag.srcid);
    d_held.clear();
    d_dropped = 0;
}

} // namespace gr::polarssd
