// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/polarssd/controls.h>

// A PDU holds one or more whole frames. Any other message is logged and dropped. Packed bits run
// on from frame to frame, most significant first, and zeros fill the last byte. With nr-dci, the
// metadata key `rnti` sets the RNTI for that PDU alone.

namespace gr::polarssd {

/// PDUs of message bits on `in`, PDUs of codeword bits on `out`, with the metadata kept.
class GR_POLARSSD_API pdu_encoder : virtual public gr::block, public encoder_controls {
public:
    using sptr = std::shared_ptr<pdu_encoder>;

    /// `packed` applies to both ports. With K under 8, the zeros that fill the last byte can then
    /// be taken for a further frame.
    static sptr make(const std::string &spec, bool packed = false);

protected:
    using encoder_controls::encoder_controls;
};

/// PDUs of floats on `in`, PDUs of message bits on `out`, or on `rejected` if any frame is.
///
/// The metadata gains `proven`, `likely`, `rejected`, `had_nan`, `cost`, `nodes` and `corrected`.
/// `proven` is true if every frame is proven. `likely` is true if some frames are likely and the
/// rest are proven. `rejected` and `had_nan` are true if any frame has that flag. The three numbers
/// are sums over the frames.
class GR_POLARSSD_API pdu_decoder : virtual public gr::block, public decoder_controls {
public:
    using sptr = std::shared_ptr<pdu_decoder>;

    /// `confidence` adds `error_probability`: the estimated chance that any frame is wrong.
    static sptr make(const std::string &spec, const decoder_settings &settings = {},
                     bool packed = false, bool confidence = false);

protected:
    using decoder_controls::decoder_controls;
};

} // namespace gr::polarssd
