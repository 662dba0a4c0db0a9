// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/io_signature.h>
#include <gnuradio/polarssd/stream.h>

#include "engine.h"
#include "framed_block.h"
#include "input_end.h"
#include "messages.h"

#include <algorithm>
#include <chrono>

namespace gr::polarssd {
namespace {

gr::io_signature::sptr one_stream(size_t item_size) {
    return gr::io_signature::make(1, 1, static_cast<int>(item_size));
}

class encoder_impl final : public encoder, public framed_block {
public:
    encoder_impl(const std::string &spec, const stream_tags &tags)
        : gr::block("polarssd_encoder", one_stream(1), one_stream(1)), encoder(spec),
          framed_block(d_engine->k, d_engine->n, tags) {}

private:
    void convert(const void *in, size_t frames, void *out, uint64_t) override {
        d_engine->encode_low_bits(static_cast<const uint8_t *>(in), frames,
                                  static_cast<uint8_t *>(out), *d_logger);
    }
};

/// What both stream decoders do around the library's call: they pace it, tag the frames, and
/// publish the totals.
class decoding_block : public framed_block {
public:
    decoding_block(const decoding_engine &engine, size_t out_size, const stream_tags &tags,
                   const stream_options &options)
        : framed_block(engine.n, out_size, tags), d_totals(engine), d_frame_size(out_size),
          d_options(options) {
        if (!(options.stats_period >= 0))
            throw std::invalid_argument("stats_period is " + std::to_string(options.stats_period) +
                                        ", but must be 0 or more seconds");
        if (options.buffer_size < 0 || options.buffer_size > LARGEST_BUFFER)
            throw std::invalid_argument("buffer_size is " + std::to_string(options.buffer_size) +
                                        ", but must be from 0 to " +
                                        std::to_string(LARGEST_BUFFER));
        d_half_buffer =
            std::max<size_t>(1, std::max(options.buffer_size, USUAL_BUFFER) / (2 * engine.n));
        if (options.buffer_size > 0)
            reserve_frames(d_half_buffer);
        d_most_frames = std::min(d_half_buffer, FIRST_CALL_FRAMES);
        message_port_register_out(names().stats);
    }

    // The scheduler also calls this while it waits for input, and once more when the input ends,
    // so the totals of an idle or finished stream do get out.
    void forecast(int noutput_items, gr_vector_int &ninput_items_required) override {
        framed_block::forecast(noutput_items, ninput_items_required);
        const std::chrono::duration<double> waited = clock::now() - d_published;
        if (d_news && (waited.count() >= d_options.stats_period ||
                       input_has_ended(*this, ninput_items_required[0])))
            publish_stats();
    }

    bool start() override {
        d_source = alias_pmt();
        return framed_block::start();
    }

private:
    using clock = std::chrono::steady_clock;

    static constexpr int USUAL_BUFFER = USUAL_BUFFER_BYTES / sizeof(float);
    static constexpr int LARGEST_BUFFER = 1 << 26;
    static constexpr size_t FIRST_CALL_FRAMES = 128;
    static constexpr std::chrono::milliseconds SLOW_CALL{100};

    /// Decodes whole frames. `error_probability` is null unless the options ask for it.
    virtual void decode(const float *in, size_t frames, void *out, polarssd_frame_info *info,
                        double *error_probability) = 0;

    void convert(const void *in, size_t frames, void *out, uint64_t offset) override {
        if (d_info.size() < frames) {
            d_info.resize(frames);
            d_wrong.resize(frames);
        }
        const clock::time_point began = clock::now();
        decode(static_cast<const float *>(in), frames, out, d_info.data(),
               d_options.confidence ? d_wrong.data() : nullptr);
        pace(frames, clock::now() - began);
        d_news = true;
        for (size_t frame = 0; frame < frames; frame++)
            if (d_options.tag_info || d_options.confidence ||
                d_info[frame].flags != POLARSSD_PROVEN_ML)
                tag_frame(d_info[frame], d_wrong[frame], offset + frame * d_frame_size);
    }

    /// A call takes up to half the buffer, so that the other half is filled meanwhile. A flowgraph
    /// cannot stop during a call, so on input as slow as noise it takes less.
    void pace(size_t frames, clock::duration taken) {
        if (taken > SLOW_CALL)
            d_most_frames = std::max<size_t>(1, frames * SLOW_CALL / taken);
        else if (frames == d_most_frames && 2 * taken < SLOW_CALL)
            d_most_frames = std::min(2 * frames, d_half_buffer);
    }

    void tag_frame(const polarssd_frame_info &info, double error_probability, uint64_t offset) {
        const auto tag = [&](const pmt::pmt_t &key, const pmt::pmt_t &value) {
            add_item_tag(0, offset, key, value, d_source);
        };
        if (info.flags & POLARSSD_REJECTED)
            tag(names().rejected, pmt::PMT_T);
        else if (info.flags & POLARSSD_LIKELY_ML)
            tag(names().likely, pmt::PMT_T);
        else if (!(info.flags & POLARSSD_PROVEN_ML))
            tag(names().unproven, pmt::PMT_T);
        if (info.flags & POLARSSD_HAD_NAN)
            tag(names().had_nan, pmt::PMT_T);
        if (d_options.tag_info) {
            tag(names().cost, pmt::from_double(info.cost));
            tag(names().nodes, pmt::from_uint64(info.nodes));
            tag(names().corrected, pmt::from_long(info.corrected));
        }
        if (d_options.confidence)
            tag(names().error_probability, pmt::from_double(error_probability));
    }

    void publish_stats() {
        pmt::pmt_t totals = pmt::make_dict();
        d_totals.stats().for_each([&](const char *name, uint64_t value) {
            totals = pmt::dict_add(totals, pmt::mp(name), pmt::from_uint64(value));
        });
        message_port_pub(names().stats, totals);
        d_published = clock::now();
        d_news = false;
    }

    const decoding_engine &d_totals;
    const size_t d_frame_size; // In output items.
    const stream_options d_options;
    size_t d_half_buffer; // In frames.
    pmt::pmt_t d_source;
    std::vector<polarssd_frame_info> d_info;
    std::vector<double> d_wrong; // The frames' error probabilities.
    clock::time_point d_published = clock::now();
    bool d_news = false; // Frames were decoded since `d_published`.
};

class decoder_impl final : public decoder, public decoding_block {
public:
    decoder_impl(const std::string &spec, const decoder_settings &settings, const stream_tags &tags,
                 const stream_options &options)
        : gr::block("polarssd_decoder", one_stream(sizeof(float)), one_stream(1)),
          decoder(spec, settings), decoding_block(*d_engine, d_engine->k, tags, options) {}

private:
    void decode(const float *in, size_t frames, void *out, polarssd_frame_info *info,
                double *error_probability) override {
        d_engine->decode(in, frames, static_cast<uint8_t *>(out), info, error_probability);
    }
};

class soft_decoder_impl final : public soft_decoder, public decoding_block {
public:
    soft_decoder_impl(const std::string &spec, soft_output output, const decoder_settings &settings,
                      const stream_tags &tags, const stream_options &options)
        : gr::block("polarssd_soft_decoder", one_stream(sizeof(float)), one_stream(sizeof(float))),
          soft_decoder(spec, settings),
          decoding_block(*d_engine, output == MESSAGE ? d_engine->k : d_engine->n, tags, options),
          d_output(output) {
        if (options.confidence)
            throw std::invalid_argument(
                "soft_decoder takes no confidence: its output holds that of each bit");
    }

private:
    void decode(const float *in, size_t frames, void *out, polarssd_frame_info *info,
                double *) override {
        d_engine->decode_soft(in, frames, d_output, static_cast<float *>(out), info);
    }

    const soft_output d_output;
};

} // namespace

encoder::sptr encoder::make(const std::string &spec, const stream_tags &tags) {
    return gnuradio::make_block_sptr<encoder_impl>(spec, tags);
}

decoder::sptr decoder::make(const std::string &spec, const decoder_settings &settings,
                            const stream_tags &tags, const stream_options &options) {
    return gnuradio::make_block_sptr<decoder_impl>(spec, settings, tags, options);
}

soft_decoder::sptr soft_decoder::make(const std::string &spec, const std::string &output,
                                      const decoder_settings &settings, const stream_tags &tags,
                                      const stream_options &options) {
    return gnuradio::make_block_sptr<soft_decoder_impl>(spec, soft_output_named(output), settings,
                                                        tags, options);
}

} // namespace gr::polarssd
