// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/io_signature.h>
#include <gnuradio/polarssd/pdu.h>

#include "engine.h"
#include "messages.h"
#include "packing.h"

#include <algorithm>

namespace gr::polarssd {
namespace {

using std::to_string;

/// A block that handles the PDUs on `in`. An exception would end its thread, and with it all later
/// PDUs, so one is logged and costs only the PDU that caused it.
class pdu_block : virtual public gr::block {
protected:
    pdu_block() {
        message_port_register_in(names().in);
        message_port_register_out(names().out);
        set_msg_handler(names().in, [this](const pmt::pmt_t &pdu) {
            try {
                if (!pmt::is_pdu(pdu))
                    throw std::invalid_argument("it is not a pair of a dictionary and a vector");
                handle(pmt::car(pdu), pmt::cdr(pdu));
            } catch (const std::exception &cause) {
                d_logger->warn("dropped a PDU: {:s}", cause.what());
            }
        });
    }

    virtual void handle(const pmt::pmt_t &metadata, const pmt::pmt_t &data) = 0;
};

gr::io_signature::sptr no_stream() {
    return gr::io_signature::make(0, 0, 0);
}

std::invalid_argument wrong_type(const pmt::pmt_t &data, const std::string &frame) {
    return std::invalid_argument("it holds " + to_string(pmt::length(data)) + " items of " +
                                 to_string(pmt::uniform_vector_itemsize(data)) +
                                 " byte(s) each, but a frame is " + frame);
}

size_t whole_frames(size_t count, size_t frame_size, const std::string &unit) {
    if (count == 0 || count % frame_size != 0)
        throw std::invalid_argument("it holds " + to_string(count) + " " + unit +
                                    ", but needs one or more whole frames of " +
                                    to_string(frame_size));
    return count / frame_size;
}

std::optional<int> rnti_of(const pmt::pmt_t &metadata, const code &used) {
    if (!used.rnti() || !pmt::dict_has_key(metadata, names().rnti))
        return {};
    const pmt::pmt_t value = pmt::dict_ref(metadata, names().rnti, pmt::PMT_NIL);
    const std::optional<uint64_t> rnti = whole_number(value);
    if (!rnti || *rnti > 0xFFFF)
        throw std::invalid_argument("its rnti is " + pmt::write_string(value) +
                                    ", but must be an integer from 0 to 65535");
    return static_cast<int>(*rnti);
}

/// The whole frames in packed bytes. Fewer than 8 bits may follow them, all zero.
std::vector<uint8_t> unpack_frames(const std::vector<uint8_t> &bytes, size_t frame_size) {
    std::vector<uint8_t> bits(8 * bytes.size());
    unpack(bytes.data(), bits.size(), bits.data());
    const size_t spare = bits.size() % frame_size;
    if (spare >= 8 || std::count(bits.end() - spare, bits.end(), 1) > 0)
        throw std::invalid_argument("its " + to_string(bytes.size()) + " bytes leave " +
                                    to_string(spare) + " bits after whole frames of " +
                                    to_string(frame_size) +
                                    ", but only zeros that fill the last byte may follow");
    bits.resize(bits.size() - spare);
    return bits;
}

/// Several frames as one: proven if all are, else likely if each is proven or likely, and rejected
/// if any is, with the sums of their counts.
polarssd_frame_info combine(const std::vector<polarssd_frame_info> &frames) {
    polarssd_frame_info total{};
    bool proven = true, settled = true;
    for (const polarssd_frame_info &frame : frames) {
        total.nodes += frame.nodes;
        total.cost += frame.cost;
        total.corrected += frame.corrected;
        total.flags |= frame.flags;
        proven = proven && (frame.flags & POLARSSD_PROVEN_ML);
        settled = settled && (frame.flags & (POLARSSD_PROVEN_ML | POLARSSD_LIKELY_ML));
    }
    if (!proven)
        total.flags &= ~POLARSSD_PROVEN_ML;
    if (!settled)
        total.flags &= ~POLARSSD_LIKELY_ML;
    return total;
}

/// The chance of one or more of these independent events. The sum keeps the smallest.
double chance_of_any(const std::vector<double> &chances) {
    double any = 0;
    for (const double chance : chances)
        any += (1 - any) * chance;
    return any;
}

class pdu_encoder_impl final : public pdu_encoder, public pdu_block {
public:
    pdu_encoder_impl(const std::string &spec, bool packed)
        : gr::block("polarssd_pdu_encoder", no_stream(), no_stream()), pdu_encoder(spec),
          d_packed(packed) {}

private:
    void handle(const pmt::pmt_t &metadata, const pmt::pmt_t &data) override {
        if (!pmt::is_u8vector(data))
            throw wrong_type(data, to_string(d_engine->k) + " bits in a u8vector");
        std::vector<uint8_t> message = pmt::u8vector_elements(data);
        if (d_packed)
            message = unpack_frames(message, d_engine->k);
        const size_t frames = whole_frames(message.size(), d_engine->k, "bits");
        std::vector<uint8_t> codeword(frames * d_engine->n);
        d_engine->encode(message.data(), frames, codeword.data(),
                         rnti_of(metadata, d_engine->base));
        message_port_pub(names().out, pmt::cons(metadata, bits_to_vector(codeword, d_packed)));
    }

    const bool d_packed;
};

class pdu_decoder_impl final : public pdu_decoder, public pdu_block {
public:
    pdu_decoder_impl(const std::string &spec, const decoder_settings &settings, bool packed,
                     bool confidence)
        : gr::block("polarssd_pdu_decoder", no_stream(), no_stream()), pdu_decoder(spec, settings),
          d_packed(packed), d_confidence(confidence) {
        message_port_register_out(names().rejected);
    }

private:
    void handle(const pmt::pmt_t &metadata, const pmt::pmt_t &data) override {
        if (!pmt::is_f32vector(data))
            throw wrong_type(data, to_string(d_engine->n) + " floats in an f32vector");
        size_t count = pmt::length(data);
        const size_t frames = whole_frames(count, d_engine->n, "floats");
        std::vector<uint8_t> message(frames * d_engine->k);
        std::vector<polarssd_frame_info> info(frames);
        std::vector<double> wrong(frames);
        d_engine->decode(pmt::f32vector_elements(data, count), frames, message.data(), info.data(),
                         d_confidence ? wrong.data() : nullptr, rnti_of(metadata, d_engine->base));
        pmt::pmt_t told = metadata;
        if (d_confidence)
            told = pmt::dict_add(told, names().error_probability,
                                 pmt::from_double(chance_of_any(wrong)));
        publish_decoded(*this, told, combine(info), message, d_packed);
    }

    const bool d_packed, d_confidence;
};

} // namespace

pdu_encoder::sptr pdu_encoder::make(const std::string &spec, bool packed) {
    return gnuradio::make_block_sptr<pdu_encoder_impl>(spec, packed);
}

pdu_decoder::sptr pdu_decoder::make(const std::string &spec, const decoder_settings &settings,
                                    bool packed, bool confidence) {
    return gnuradio::make_block_sptr<pdu_decoder_impl>(spec, settings, packed, confidence);
}

} // namespace gr::polarssd
