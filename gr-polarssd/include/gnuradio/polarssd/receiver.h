// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/polarssd/api.h>
#include <gnuradio/sync_block.h>

#include <optional>

namespace gr::polarssd {

/// How a receiver reads bursts. Set fields by name: later versions may add more.
struct receiver_settings {
    /// The number of codewords after each sync word.
    int frames_per_burst = 1;
    /// The largest share of frames of noise that may be accepted. 1 accepts all.
    double false_alarm = 1.0;
    /// Tree nodes per frame. Empty is the library's default, and 0 lifts the limit.
    std::optional<int64_t> budget;
    /// Packs the message into bytes, most significant bit first.
    bool packed = false;
    /// A search may stop once the chance of a likelier codeword is below this. 0 searches for a
    /// proof.
    double risk = 0.0;
    /// Adds each frame's `error_probability` to the metadata.
    bool confidence = false;
};

/// Complex symbols in, one PDU per frame on `out`, or on `rejected`.
///
/// A burst is the sync word and then codewords, in BPSK at any gain and phase. The metadata holds
/// `offset`, `burst_offset`, `index`, `snr_db` and `frequency`, and what pdu_decoder adds.
/// Offsets are counted as for tags. After unlock() or a restart, the receiver aligns itself at the
/// next sync word.
class GR_POLARSSD_API receiver : virtual public gr::sync_block {
public:
    using sptr = std::shared_ptr<receiver>;

    /// `sync` is 4 to 16 hexadecimal digits.
    static sptr make(const std::string &spec, const std::string &sync,
                     const receiver_settings &settings = {});

    // Any thread may call these while the flowgraph runs.
    virtual void set_false_alarm(double probability) = 0;
    virtual void set_budget(std::optional<int64_t> nodes) = 0;
    virtual void set_risk(double probability) = 0;
};

} // namespace gr::polarssd
