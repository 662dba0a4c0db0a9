// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/polarssd/controls.h>

// The stream blocks always move whole frames. They take a max_noutput_items of less than a frame
// as one frame, raise a max_output_buffer to two frames, and lower a min_noutput_items to what the
// buffer can offer. A tag on the first item of a frame stays on the first.
//
// After unlock() or a restart, what comes out before the next frame tag or length tag may be wrong.
// Settings and totals are kept, and items count from 0 again.

namespace gr::polarssd {

/// The input tags that mean something to a stream block. An empty name turns one off.
struct stream_tags {
    /// Holds the length of a packet, which is rescaled. Unless there is a `frame_tag`, a frame
    /// starts with each packet, and a packet that is not whole frames is logged and dropped.
    /// So is one that the next packet cuts short, and its tags go with it.
    ///
    /// For this, a packet waits until all of it has arrived. One that is longer than half the input
    /// buffer, by default 8,192 floats or 32,768 bits, does not wait. If such a packet is cut
    /// short, its earlier frames may be out already.
    std::string length_tag = "packet_len";
    /// Marks the first item of a frame. If it cuts a frame short, that frame is dropped, and the
    /// next is tagged `realigned` with the number of items lost. Of the dropped frame's other tags,
    /// the last of each key moves to the next frame.
    std::string frame_tag;
};

/// What only the stream decoders have. Set fields by name: later versions may add more.
struct stream_options {
    /// Tags every frame with its `cost`, `nodes` and `corrected`.
    bool tag_info = false;
    /// The least time between two messages on `stats`, in seconds.
    double stats_period = 1.0;
    /// The least size of the input buffer, in floats, up to 2^26. 0 keeps GNU Radio's usual size.
    /// 2^18 is faster with quick codes, but a slow source may fill half of it before it hands over.
    int buffer_size = 0;
    /// Tags every frame with its `error_probability`. The soft decoder refuses this.
    bool confidence = false;
};

/// K message bits in, N codeword bits out, one bit per byte. Tags stay in their frames.
///
/// Of a byte other than 0 and 1, the encoder uses the lowest bit, and it warns once.
class GR_POLARSSD_API encoder : virtual public gr::block, public encoder_controls {
public:
    using sptr = std::shared_ptr<encoder>;

    static sptr make(const std::string &spec, const stream_tags &tags = {});

protected:
    using encoder_controls::encoder_controls;
};

/// N floats in, K message bits out. Tags stay in their frames.
///
/// The first bit of a frame is tagged `rejected`, `likely`, `unproven` or `had_nan` where that is
/// so. The port `stats` carries the totals as a dictionary.
///
/// The frames that are waiting go to the library in one call. A call takes up to half the input
/// buffer, but fewer frames at the start and while calls take over 0.1 s, so that the flowgraph can
/// stop promptly.
class GR_POLARSSD_API decoder : virtual public gr::block, public decoder_controls {
public:
    using sptr = std::shared_ptr<decoder>;

    static sptr make(const std::string &spec, const decoder_settings &settings = {},
                     const stream_tags &tags = {}, const stream_options &options = {});

protected:
    using decoder_controls::decoder_controls;
};

/// N floats in, LLRs out, with the sign convention of the input. Tags, totals and pace are those
/// of `decoder`.
///
/// `output` is "word" for the a posteriori LLRs of the N bits sent, "message" for those of the K
/// message bits, or "extrinsic" for the word's less the input's own. The extrinsic value of an
/// infinite input is 0. While the noise variance is 1, "extrinsic" takes the input as LLRs, and the
/// others estimate the channel from each frame.
class GR_POLARSSD_API soft_decoder : virtual public gr::block, public decoder_controls {
public:
    using sptr = std::shared_ptr<soft_decoder>;

    static sptr make(const std::string &spec, const std::string &output = "extrinsic",
                     const decoder_settings &settings = {}, const stream_tags &tags = {},
                     const stream_options &options = {});

protected:
    using decoder_controls::decoder_controls;
};

} // namespace gr::polarssd
