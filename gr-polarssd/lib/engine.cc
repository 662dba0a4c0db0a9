// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine.h"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

namespace gr::polarssd {
namespace {

using choices = std::initializer_list<std::pair<const char *, uint32_t>>;

uint32_t choose(const std::string &setting, const std::string &name, choices known) {
    std::string lower = name;
    for (char &letter : lower)
        letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    std::string allowed;
    for (const auto &[word, value] : known) {
        if (lower == word)
            return value;
        allowed += std::string(allowed.empty() ? "" : ", ") + word;
    }
    throw std::invalid_argument(setting + " '" + name + "' is not one of " + allowed);
}

/// Turns the LLRs of a word into extrinsic values. `scale` is the LLR of a soft value of 1.
void take_off_input(const float *soft, size_t count, double scale, float *llrs) {
    constexpr double MOST = std::numeric_limits<float>::max();
    for (size_t i = 0; i < count; i++) {
        if (std::isinf(soft[i]))
            llrs[i] = 0;
        else if (!std::isnan(soft[i]))
            llrs[i] -= static_cast<float>(std::clamp(scale * soft[i], -MOST, MOST));
    }
}

} // namespace

soft_output soft_output_named(const std::string &name) {
    return static_cast<soft_output>(
        choose("output", name, {{"extrinsic", EXTRINSIC}, {"word", WORD}, {"message", MESSAGE}}));
}

encoding_engine::encoding_engine(const std::string &spec)
    : base(spec), n(base.length()), k(base.message_length()), d_current(base) {}

void encoding_engine::set_rnti(std::optional<int> rnti) {
    const code next = rnti ? base.with_rnti(*rnti) : base;
    const std::lock_guard lock(d_control);
    d_current = next;
}

void encoding_engine::encode(const uint8_t *message, size_t frames, uint8_t *codeword,
                             std::optional<int> rnti) const {
    std::unique_lock lock(d_control);
    const code used = rnti ? base.with_rnti(*rnti) : d_current;
    lock.unlock();
    check(polarssd_encode(used.get(), message, frames * k, codeword, frames * n));
}

void encoding_engine::encode_low_bits(const uint8_t *message, size_t frames, uint8_t *codeword,
                                      gr::logger &log) {
    try {
        encode(message, frames, codeword);
    } catch (const std::invalid_argument &refusal) {
        if (!d_warned.exchange(true))
            log.warn("{:s}. Only the lowest bit of each byte is encoded: unpack bytes first",
                     refusal.what());
        std::vector<uint8_t> bits(message, message + frames * k);
        for (uint8_t &bit : bits)
            bit &= 1;
        encode(bits.data(), frames, codeword);
    }
}

decoding_engine::decoding_engine(const std::string &spec, const decoder_settings &settings)
    : base(spec), n(base.length()), k(base.message_length()), d_decoder(create()),
      d_trial(nullptr, polarssd_decoder_destroy), d_settings(settings) {
    apply(settings, d_decoder.get());
}

decoding_engine::handle decoding_engine::create() const {
    polarssd_decoder *made = nullptr;
    check(polarssd_decoder_create(base.get(), &made));
    return {made, polarssd_decoder_destroy};
}

void decoding_engine::apply(const decoder_settings &settings, polarssd_decoder *decoder) const {
    const uint32_t search = choose("search", settings.search,
                                   {{"fast", POLARSSD_SEARCH_FAST},
                                    {"bounded", POLARSSD_SEARCH_BOUNDED},
                                    {"stack", POLARSSD_SEARCH_STACK}});
    const uint32_t metric = choose("metric", settings.metric,
                                   {{"m0", POLARSSD_METRIC_M0},
                                    {"m1", POLARSSD_METRIC_M1},
                                    {"m2", POLARSSD_METRIC_M2},
                                    {"m3", POLARSSD_METRIC_M3}});
    check(polarssd_decoder_set_search(decoder, search));
    check(polarssd_decoder_set_metric(decoder, metric));
    check(polarssd_decoder_set_positive_bit(decoder,
                                            not_negative("positive_bit", settings.positive_bit)));
    check(polarssd_decoder_set_false_alarm(decoder, settings.false_alarm));
    check(polarssd_decoder_set_channel(decoder, settings.amplitude, settings.noise_variance));
    // GRC passes every default, so a variance of 1 says nothing of the noise. An amplitude alone
    // still steers the paper's searches.
    if (settings.noise_variance == 1 && (settings.amplitude == 1 || search == POLARSSD_SEARCH_FAST))
        check(polarssd_decoder_reset_channel(decoder));
    check(polarssd_decoder_set_risk(decoder, settings.risk));
    check(settings.budget
              ? polarssd_decoder_set_budget(decoder, not_negative("budget", *settings.budget))
              : polarssd_decoder_reset_budget(decoder));
    if (const auto rnti = settings.rnti ? settings.rnti : base.rnti())
        check(polarssd_decoder_set_rnti(decoder, not_negative("rnti", *rnti)));
}

void decoding_engine::change(const std::function<void(decoder_settings &)> &edit) {
    const std::lock_guard lock(d_control);
    decoder_settings next = d_settings;
    edit(next);
    if (!d_trial)
        d_trial = create();
    apply(next, d_trial.get());
    d_settings = next;
    d_settings_due = true;
}

template <typename Call> void decoding_engine::run(std::optional<int> rnti, const Call &call) {
    const std::lock_guard decoding(d_decoding);
    polarssd_decoder *const decoder = d_decoder.get();

    std::unique_lock control(d_control);
    if (std::exchange(d_settings_due, false))
        apply(d_settings, decoder);
    if (std::exchange(d_reset_due, false))
        check(polarssd_decoder_reset_stats(decoder));
    const std::optional<int> usual_rnti = d_settings.rnti ? d_settings.rnti : base.rnti();
    const double amplitude = d_settings.amplitude, variance = d_settings.noise_variance;
    control.unlock();

    if (rnti)
        check(polarssd_decoder_set_rnti(decoder, not_negative("rnti", *rnti)));
    call(decoder, amplitude, variance);
    if (rnti)
        check(polarssd_decoder_set_rnti(decoder, *usual_rnti));

    control.lock();
    if (!d_reset_due)
        check(polarssd_decoder_stats(decoder, &d_stats, sizeof d_stats));
}

void decoding_engine::decode(const float *soft, size_t frames, uint8_t *message,
                             polarssd_frame_info *info, double *error_probability,
                             std::optional<int> rnti) {
    run(rnti, [&](polarssd_decoder *decoder, double, double) {
        check(error_probability
                  ? polarssd_decode_with_confidence(decoder, soft, frames * n, message, frames * k,
                                                    info, error_probability)
                  : polarssd_decode(decoder, soft, frames * n, message, frames * k, info));
    });
}

void decoding_engine::decode_soft(const float *soft, size_t frames, soft_output output, float *llrs,
                                  polarssd_frame_info *info) {
    const size_t count = frames * n;
    run({}, [&](polarssd_decoder *decoder, double amplitude, double variance) {
        if (output == MESSAGE)
            return check(
                polarssd_decode_soft(decoder, soft, count, nullptr, 0, llrs, frames * k, info));
        // The input can be taken off only at a known scale, so an untold one is that of LLRs.
        const double scale = variance == 1 ? 1 : std::min(2 * amplitude / variance, 1e100);
        if (output == EXTRINSIC && variance == 1)
            check(polarssd_decoder_set_channel(decoder, 1, 2));
        check(polarssd_decode_soft(decoder, soft, count, llrs, count, nullptr, 0, info));
        if (output == EXTRINSIC)
            take_off_input(soft, count, scale, llrs);
    });
}

decoder_stats decoding_engine::stats() const {
    const std::lock_guard lock(d_control);
    return {d_stats.frames, d_stats.proven,    d_stats.out_of_budget, d_stats.rejected,
            d_stats.nodes,  d_stats.max_nodes, d_stats.peak_stack,    d_stats.likely};
}

void decoding_engine::reset_stats() {
    const std::lock_guard lock(d_control);
    d_stats = {};
    d_reset_due = true;
}

} // namespace gr::polarssd
