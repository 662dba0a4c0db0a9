// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/polarssd/api.h>

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

namespace gr::polarssd {

class decoding_engine;
class encoding_engine;

/// How a decoder searches. Set fields by name: later versions may add more.
struct decoder_settings {
    /// The bit that a positive soft value means. It is 1 as in gr-fec, unlike the C library.
    int positive_bit = 1;
    /// The largest share of frames of noise that may be accepted. 1 accepts all.
    double false_alarm = 1.0;
    /// Tree nodes per frame. Empty is the library's default, and 0 lifts the limit.
    std::optional<int64_t> budget;
    /// "fast", "bounded" or "stack".
    std::string search = "fast";
    /// "m0", "m1", "m2" or "m3".
    std::string metric = "m2";
    /// The amplitude of a symbol.
    double amplitude = 1.0;
    /// The variance of the noise. The LLR of a value y is 2 * amplitude * y / noise_variance.
    /// While it is 1, the fast search estimates that scale from each frame instead.
    double noise_variance = 1.0;
    /// For nr-dci. Empty is the RNTI of the spec.
    std::optional<int> rnti;
    /// The fast search may stop once the chance of a likelier codeword is below this. 0 searches
    /// for a proof.
    double risk = 0.0;
};

/// Totals since a decoder was made or its statistics were reset.
struct decoder_stats {
    uint64_t frames = 0;
    uint64_t proven = 0;
    uint64_t out_of_budget = 0;
    uint64_t rejected = 0;
    uint64_t nodes = 0;
    uint64_t max_nodes = 0;
    uint64_t peak_stack = 0;
    uint64_t likely = 0;

    /// Calls `visit(name, value)` for each total.
    template <typename Visit> void for_each(Visit visit) const {
        visit("frames", frames);
        visit("proven", proven);
        visit("out_of_budget", out_of_budget);
        visit("rejected", rejected);
        visit("nodes", nodes);
        visit("max_nodes", max_nodes);
        visit("peak_stack", peak_stack);
        visit("likely", likely);
    }
};

/// What every decoder offers. Any thread may call these while the flowgraph runs: they never wait
/// for a search, and a change takes effect between two frames.
class GR_POLARSSD_API decoder_controls {
public:
    virtual ~decoder_controls();

    void set_positive_bit(int bit);
    void set_false_alarm(double probability);
    void set_budget(std::optional<int64_t> nodes);
    void set_search(const std::string &search);
    void set_metric(const std::string &metric);
    void set_amplitude(double amplitude);
    void set_noise_variance(double variance);
    void set_rnti(std::optional<int> rnti);
    void set_risk(double probability);

    decoder_stats stats() const;
    void reset_stats();

protected:
    decoder_controls(const std::string &spec, const decoder_settings &settings);

    const std::unique_ptr<decoding_engine> d_engine;
};

/// What every encoder offers. Any thread may call it while the flowgraph runs.
class GR_POLARSSD_API encoder_controls {
public:
    virtual ~encoder_controls();

    /// For nr-dci. Empty is the RNTI of the spec.
    void set_rnti(std::optional<int> rnti);

protected:
    explicit encoder_controls(const std::string &spec);

    const std::unique_ptr<encoding_engine> d_engine;
};

} // namespace gr::polarssd
