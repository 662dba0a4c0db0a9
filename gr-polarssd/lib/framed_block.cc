// SPDX-License-Identifier: GPL-3.0-or-later
#include "framed_block.h"

#include "messages.h"

#include <algorithm>

namespace gr::polarssd {
namespace {

/// An empty name gives a key that no tag has.
pmt::pmt_t tag_key(const std::string &name) {
    return name.empty() ? pmt::cons(pmt::PMT_NIL, pmt::PMT_NIL) : pmt::mp(name);
}

} // namespace

framed_block::framed_block(size_t in_size, size_t out_size, const stream_tags &tags)
    : d_in_size(in_size), d_out_size(out_size), d_length_key(tag_key(tags.length_tag)),
      d_frame_key(tag_key(tags.frame_tag)) {
    set_relative_rate(out_size, in_size);
    set_output_multiple(static_cast<int>(out_size));
    set_tag_propagation_policy(TPP_CUSTOM);
}

void framed_block::reserve_frames(size_t frames) {
    // The input buffer is the upstream block's, and the only say a reader has in its size is
    // 2 * output_multiple / relative_rate. With its own forecast and tag propagation, this block
    // needs the rate for nothing else.
    set_relative_rate(d_out_size, d_in_size * frames);
    d_min_output_buffer.assign(1, static_cast<long>(2 * frames * d_out_size)); // The setter logs.
}

bool framed_block::start() {
    // The scheduler records the size that it allocated as a limit. At a restart it would take any
    // limit to mean the usual size at most, and warn.
    if (max_output_buffer(0) > USUAL_BUFFER_BYTES)
        d_max_output_buffer[0] = -1;
    return gr::block::start();
}

void framed_block::forecast(int, gr_vector_int &ninput_items_required) {
    // Asking for more would make the scheduler halve its offer, and leave whole frames waiting.
    ninput_items_required[0] = static_cast<int>(d_in_size);
}

int framed_block::general_work(int noutput_items, gr_vector_int &ninput_items,
                               gr_vector_const_void_star &input_items,
                               gr_vector_void_star &output_items) {
    const auto *const in = static_cast<const char *>(input_items[0]);
    auto *const out = static_cast<uint8_t *>(output_items[0]);
    const size_t item_size = input_signature()->sizeof_stream_item(0);
    const uint64_t first = nitems_read(0);
    const size_t window =
        std::min({ninput_items[0] / d_in_size, noutput_items / d_out_size, d_most_frames});
    const uint64_t end = first + window * d_in_size;

    get_tags_in_range(d_tags, 0, first, end);
    std::stable_sort(d_tags.begin(), d_tags.end(),
                     [](const auto &a, const auto &b) { return a.offset < b.offset; });

    // Each turn converts a run of frames: up to the end, or to a frame tag that is out of step.
    auto tag = d_tags.begin();
    uint64_t start = first;
    size_t written = 0;
    while (end - start >= d_in_size) {
        const auto cut = std::find_if(tag, d_tags.end(), [&](const gr::tag_t &next) {
            return next.key == d_frame_key && (next.offset - start) % d_in_size != 0;
        });
        const size_t frames = ((cut == d_tags.end() ? end : cut->offset) - start) / d_in_size;
        const uint64_t run_end = start + frames * d_in_size;

        if (frames > 0) {
            const uint64_t out_start = nitems_written(0) + written;
            release_held(out_start);
            for (; tag != d_tags.end() && tag->offset < run_end; ++tag)
                forward(*tag, tag->offset - start, out_start);
            convert(in + (start - first) * item_size, frames, out + written, out_start);
            written += frames * d_out_size;
        }
        start = run_end;
        if (cut != d_tags.end()) {
            for (; tag->offset < cut->offset; ++tag)
                hold(*tag);
            d_dropped += cut->offset - start;
            start = cut->offset;
        }
    }
    consume_each(static_cast<int>(start - first));
    return static_cast<int>(written);
}

/// Maps a distance from a frame's start to the output. It rounds up when expanding and down when
/// shrinking, so a tag stays in its frame and a decoder undoes what an encoder did.
uint64_t framed_block::scale(uint64_t position) const {
    const uint64_t rounding = d_out_size > d_in_size ? d_in_size - 1 : 0;
    return position / d_in_size * d_out_size +
           (position % d_in_size * d_out_size + rounding) / d_in_size;
}

void framed_block::forward(gr::tag_t tag, uint64_t position, uint64_t out_start) {
    tag.offset = out_start + scale(position);
    if (tag.key == d_length_key) {
        // Realigning at the next packet will drop this one's incomplete last frame.
        const uint64_t unit = d_length_key == d_frame_key ? d_in_size : 1;
        const auto rescale = [&](uint64_t length) {
            return scale(position + length / unit * unit) - scale(position);
        };
        if (pmt::is_uint64(tag.value))
            tag.value = pmt::from_uint64(rescale(pmt::to_uint64(tag.value)));
        else if (pmt::is_integer(tag.value) && pmt::to_long(tag.value) >= 0)
            tag.value = pmt::from_long(static_cast<long>(rescale(pmt::to_long(tag.value))));
    }
    add_item_tag(0, tag);
}

void framed_block::hold(const gr::tag_t &tag) {
    if (tag.key == d_length_key || tag.key == d_frame_key)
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
