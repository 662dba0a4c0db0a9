// SPDX-License-Identifier: GPL-3.0-or-later
// The library's encoder and decoder, made safe to steer from one thread while others use them.
#pragma once

#include <gnuradio/logger.h>
#include <gnuradio/polarssd/controls.h>

#include "library.h"

#include <atomic>
#include <functional>
#include <mutex>

namespace gr::polarssd {

/// The LLRs that a soft decoder puts out.
enum soft_output : uint32_t { EXTRINSIC, WORD, MESSAGE };

/// Throws on a name other than "extrinsic", "word" and "message".
soft_output soft_output_named(const std::string &name);

class encoding_engine {
public:
    explicit encoding_engine(const std::string &spec);

    void set_rnti(std::optional<int> rnti);

    /// Throws on a byte other than 0 or 1. `rnti` holds for this call alone.
    void encode(const uint8_t *message, size_t frames, uint8_t *codeword,
                std::optional<int> rnti = {}) const;

    /// For streams, which cannot drop a frame: of other bytes it encodes the lowest bit, and warns
    /// once.
    void encode_low_bits(const uint8_t *message, size_t frames, uint8_t *codeword, gr::logger &log);

    const code base;
    const size_t n, k;

private:
    mutable std::mutex d_control;
    code d_current;
    std::atomic<bool> d_warned{false};
};

class decoding_engine {
public:
    decoding_engine(const std::string &spec, const decoder_settings &settings);

    /// Edits the settings for the next `decode`, or throws and keeps them.
    void change(const std::function<void(decoder_settings &)> &edit);

    /// `info` and `error_probability` are null or have an entry per frame. `rnti` holds for this
    /// call alone.
    void decode(const float *soft, size_t frames, uint8_t *message, polarssd_frame_info *info,
                double *error_probability, std::optional<int> rnti = {});

    /// Writes K values a frame for MESSAGE, and otherwise N.
    void decode_soft(const float *soft, size_t frames, soft_output output, float *llrs,
                     polarssd_frame_info *info);

    decoder_stats stats() const;
    void reset_stats();

    const code base;
    const size_t n, k;

private:
    using handle = std::unique_ptr<polarssd_decoder, decltype(&polarssd_decoder_destroy)>;

    /// Brings the decoder up to date, hands it and its channel to `call`, and records its totals.
    template <typename Call> void run(std::optional<int> rnti, const Call &call);
    handle create() const;
    void apply(const decoder_settings &settings, polarssd_decoder *decoder) const;

    std::mutex d_decoding; // Held through a search, so the controls never take it.
    const handle d_decoder;

    mutable std::mutex d_control; // Guards the rest.
    handle d_trial;               // Never decodes: it lets the library judge new settings at once.
    decoder_settings d_settings;
    polarssd_stats d_stats{};
    bool d_settings_due = false;
    bool d_reset_due = false;
};

} // namespace gr::polarssd
