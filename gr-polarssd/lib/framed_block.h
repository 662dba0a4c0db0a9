// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/polarssd/stream.h>

#include "framer.h"

#include <optional>
#include <vector>

namespace gr::polarssd {

/// A stream block that turns frames of one size into frames of another, and carries the tags
/// across. The scheduler's own propagation can round a tag into the next frame.
class framed_block : virtual public gr::block {
public:
    bool check_topology(int ninputs, int noutputs) override;
    bool start() override;
    int fixed_rate_ninput_to_noutput(int ninput) override;
    int fixed_rate_noutput_to_ninput(int noutput) override;
    void forecast(int noutput_items, gr_vector_int &ninput_items_required) override;
    int general_work(int noutput_items, gr_vector_int &ninput_items,
                     gr_vector_const_void_star &input_items,
                     gr_vector_void_star &output_items) override;

protected:
    static constexpr int USUAL_BUFFER_BYTES = 1 << 16;

    framed_block(size_t in_size, size_t out_size, const stream_tags &tags);

    /// Converts whole frames. `offset` is the place of `out` in the output stream.
    virtual void convert(const void *in, size_t frames, void *out, uint64_t offset) = 0;

    /// Has the scheduler make both buffers hold twice this many frames or more.
    void reserve_frames(size_t frames);

    size_t d_most_frames = SIZE_MAX; // In one call of general_work.

private:
    void look(int available, size_t most_frames);
    void read_tags(uint64_t from, uint64_t to, std::vector<gr::tag_t> &found);
    std::optional<uint64_t> length_in(const gr::tag_t &tag) const;
    uint64_t scale(uint64_t position) const;
    void forward(gr::tag_t tag, uint64_t position, uint64_t out_start);
    void drop(const gr::tag_t &tag, bool with_its_packet);
    void release_held(uint64_t offset);

    const size_t d_in_size, d_out_size;
    const pmt::pmt_t d_length_key, d_frame_key;
    const bool d_by_packets; // Without a frame tag, length tags say where frames start.

    framer d_framer;
    window d_window{};
    std::vector<gr::tag_t> d_tags; // Those of the window, in order.
    int d_needed = 1;              // With fewer input items, nothing more can be done.
    bool d_waiting = false;        // They are needed to complete a packet.
    std::vector<gr::tag_t> d_held; // From dropped items: the latest of each key.
    uint64_t d_dropped = 0;        // Items dropped since the last frame.
};

} // namespace gr::polarssd
