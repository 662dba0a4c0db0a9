// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/polarssd/controls.h>

namespace gr::polarssd {

/// The input tags that mean something to a stream block. An empty name turns one off.
struct stream_tags {
    /// Holds the length of a packet, which is rescaled. Unless there is a `frame_tag`, a frame
    /// starts with each packet, and a packet that is not whole frames is logged and dropped.
    std::string length_tag = "packet_len";
    /// Marks the first item of a frame. If it cuts a frame short, that frame is dropped, and the
    /// next is tagged `realigned` with the number of items lost.
    std::string frame_tag;
};

/// What only the stream decoder has. Set fields by name: later versions may add more.
struct stream_options {
    /// Tags every frame with its `cost`, `nodes` and `corrected`.
    bool tag_info = false;
    /// The least time between two messages on `stats`, in seconds.
    double stats_period = 1.0;
    /// The least size of the input buffer, in floats, up to 2^26. 0 keeps GNU Radio's usual size.
    /// 2^18 is faster with quick codes, but a slow source may fill half of it before it hands over.
    int buffer_size = 0;
    /// Tags every frame with its `error_probability`.
    bool confidence = false;
};

/// K message bits in, N codeword bits out, one bit per byte. Tags stay in their frames.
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
class GR_POLARSSD_API decoder : virtual public gr::block, public decoder_controls {
public:
    using sptr = std::shared_ptr<decoder>;

    static sptr make(const std::string &spec, const decoder_settings &settings = {},
                     const stream_tags &tags = {}, const stream_options &options = {});

protected:
    using decoder_controls::decoder_controls;
};

} // namespace gr::polarssd
