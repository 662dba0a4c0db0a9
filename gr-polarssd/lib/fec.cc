// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/polarssd/fec.h>
#include <gnuradio/polarssd/spec.h>

#include "engine.h"
#include "packing.h"

#include <atomic>
#include <cmath>
#include <utility>

namespace gr::polarssd {
namespace {

// The input of generic_work is void* up to GNU Radio 3.10.10, and const void* from 3.10.11.
template <typename Coder, typename Input> Input input_of(void (Coder::*)(Input, void *));
using encoder_input = decltype(input_of(&gr::fec::generic_encoder::generic_work));
using decoder_input = decltype(input_of(&gr::fec::generic_decoder::generic_work));

/// `out / in`, but never so low that `in` times it falls short of `out`. The packed async blocks
/// truncate that product: the decoder would lose a byte, and the encoder overrun its buffer.
double rate_of(size_t out, size_t in) {
    const double nearest = static_cast<double>(out) / in;
    return nearest * in < out ? std::nextafter(nearest, HUGE_VAL) : nearest;
}

class fec_encoder_impl final : public fec_encoder {
public:
    fec_encoder_impl(const std::string &spec, bool packed)
        : fec_encoder(spec), d_bits_per_item(packed ? 8 : 1) {
        if (d_engine->n % d_bits_per_item != 0 || d_engine->k % d_bits_per_item != 0)
            throw std::invalid_argument(
                "is_packed needs multiples of 8, but N = " + std::to_string(d_engine->n) +
                " and K = " + std::to_string(d_engine->k));
    }

    void generic_work(encoder_input in_buffer, void *out_buffer) override {
        const auto *const in = static_cast<const uint8_t *>(in_buffer);
        auto *const out = static_cast<uint8_t *>(out_buffer);
        if (!packed())
            return d_engine->encode_low_bits(in, 1, out, *d_logger);
        std::vector<uint8_t> message(d_engine->k), codeword(d_engine->n);
        unpack(in, message.size(), message.data());
        d_engine->encode(message.data(), 1, codeword.data());
        pack(codeword.data(), codeword.size(), out);
    }

    // N/K, unlike the stock polar encoder: the packed async encoder sizes its buffer by it.
    double rate() override { return rate_of(d_engine->n, d_engine->k); }
    int get_input_size() override { return static_cast<int>(d_engine->k / d_bits_per_item); }
    int get_output_size() override { return static_cast<int>(d_engine->n / d_bits_per_item); }
    const char *get_input_conversion() override { return packed() ? "pack" : "none"; }
    const char *get_output_conversion() override { return packed() ? "packed_bits" : "none"; }
    bool set_frame_size(unsigned int) override { return false; } // The size is fixed.

private:
    bool packed() const { return d_bits_per_item > 1; }

    const size_t d_bits_per_item;
};

class fec_decoder_impl final : public fec_decoder {
public:
    fec_decoder_impl(const std::string &spec, const decoder_settings &settings)
        : fec_decoder(spec, settings) {}

    void generic_work(decoder_input in, void *out) override {
        d_engine->decode(static_cast<const float *>(in), 1, static_cast<uint8_t *>(out), nullptr,
                         nullptr);
    }

    // Up to GNU Radio 3.10.9, the stock blocks compute with this rate and do not round. With an MTU
    // of one frame, they need three things of it:
    // - An async block, while it is made, sizes a buffer: K / rate must be at least N.
    // - The packed async block, while it runs, sizes its output: N * rate must be at least K.
    // - The tagged block checks its MTU: N * rate must be at most K.
    // For sizes such as (94,24), no double times N is K. The last digit must then depend on the
    // caller, which shows only in the order of its calls.
    double rate() override {
        const double k = d_engine->k, n = d_engine->n, nearest = k / n;
        if (std::exchange(t_history_asked, nullptr) == this) {
            d_in_async_block = true;
            return std::nextafter(nearest, 0.0);
        }
        if (d_in_async_block)
            return rate_of(d_engine->k, d_engine->n);
        return nearest * n > k ? std::nextafter(nearest, 0.0) : nearest;
    }

    // Only the constructor of an async block goes straight from this call to `rate`.
    int get_history() override {
        t_history_asked = this;
        return 0;
    }

    bool set_frame_size(unsigned int) override {
        t_history_asked = nullptr;
        return false; // The size is fixed.
    }

    int get_input_size() override { return static_cast<int>(d_engine->n); }
    int get_output_size() override { return static_cast<int>(d_engine->k); }

private:
    // Each thread has its own mark, since a stream block that shares this decoder asks for the
    // history all the time, and would make a running async block look like a new one.
    static inline thread_local const fec_decoder_impl *t_history_asked = nullptr;
    std::atomic<bool> d_in_async_block{false};
};

} // namespace

// Only the base constructors that take a name make the logger.
fec_encoder::fec_encoder(const std::string &spec)
    : generic_encoder("polarssd_fec_encoder"), encoder_controls(spec) {}

fec_decoder::fec_decoder(const std::string &spec, const decoder_settings &settings)
    : generic_decoder("polarssd_fec_decoder"), decoder_controls(spec, settings) {}

fec_encoder::sptr fec_encoder::make(const std::string &spec, bool is_packed) {
    return std::make_shared<fec_encoder_impl>(spec, is_packed);
}

fec_encoder::sptr fec_encoder::make(int block_size, int num_info_bits,
                                    const std::vector<int> &positions,
                                    const std::vector<uint8_t> &values, bool is_packed,
                                    bool systematic) {
    return make(frozen_spec(block_size, num_info_bits, positions, {values.begin(), values.end()},
                            systematic),
                is_packed);
}

fec_decoder::sptr fec_decoder::make(const std::string &spec, const decoder_settings &settings) {
    return std::make_shared<fec_decoder_impl>(spec, settings);
}

fec_decoder::sptr fec_decoder::make(int block_size, int num_info_bits,
                                    const std::vector<int> &positions,
                                    const std::vector<uint8_t> &values, bool systematic,
                                    const decoder_settings &settings) {
    return make(frozen_spec(block_size, num_info_bits, positions, {values.begin(), values.end()},
                            systematic),
                settings);
}

} // namespace gr::polarssd
