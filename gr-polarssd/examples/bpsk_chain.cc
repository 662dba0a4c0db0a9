// SPDX-License-Identifier: GPL-3.0-or-later
// A BPSK-over-AWGN flowgraph in C++. Usage: bpsk_chain [SPEC [EBN0_DB [FRAMES]]]
#include <gnuradio/analog/noise_source.h>
#include <gnuradio/analog/random_uniform_source.h>
#include <gnuradio/blocks/add_blk.h>
#include <gnuradio/blocks/add_const_ff.h>
#include <gnuradio/blocks/char_to_float.h>
#include <gnuradio/blocks/head.h>
#include <gnuradio/blocks/vector_sink.h>
#include <gnuradio/polarssd/spec.h>
#include <gnuradio/polarssd/stream.h>
#include <gnuradio/top_block.h>

#include <cmath>
#include <iostream>
#include <sstream>

namespace {

template <typename Number> Number parse(const std::string &name, const std::string &text) {
    std::istringstream reader(text);
    Number value{};
    if (!(reader >> value) || !reader.eof())
        throw std::invalid_argument("cannot read '" + text + "' as " + name);
    return value;
}

void run(const std::string &spec, double ebn0_db, int frames) {
    if (frames < 1)
        throw std::invalid_argument("FRAMES must be at least 1");
    const size_t n = gr::polarssd::length(spec), k = gr::polarssd::message_length(spec);
    const double sigma = std::sqrt(n / (2.0 * k * std::pow(10.0, ebn0_db / 10)));

    const auto bits = gr::analog::random_uniform_source_b::make(0, 2, 1);
    const auto head = gr::blocks::head::make(1, frames * k);
    const auto encoder = gr::polarssd::encoder::make(spec);
    const auto doubled = gr::blocks::char_to_float::make(1, 0.5); // It divides by the scale.
    const auto bpsk = gr::blocks::add_const_ff::make(-1);         // 1 is +1, as decoders expect.
    const auto noise = gr::analog::noise_source_f::make(gr::analog::GR_GAUSSIAN, sigma, 2);
    const auto channel = gr::blocks::add_ff::make();
    const auto decoder = gr::polarssd::decoder::make(spec);
    const auto sent = gr::blocks::vector_sink_b::make();
    const auto decoded = gr::blocks::vector_sink_b::make();

    const auto graph = gr::make_top_block("bpsk_chain");
    const std::vector<gr::basic_block_sptr> chain{bits, head,    encoder, doubled,
                                                  bpsk, channel, decoder, decoded};
    for (size_t i = 1; i < chain.size(); i++)
        graph->connect(chain[i - 1], 0, chain[i], 0);
    graph->connect(noise, 0, channel, 1);
    graph->connect(head, 0, sent, 0);
    graph->run();

    const std::vector<uint8_t> expected = sent->data(), actual = decoded->data();
    double bit_errors = 0, frame_errors = 0;
    for (size_t start = 0; start < expected.size(); start += k) {
        int wrong = 0;
        for (size_t i = start; i < start + k; i++)
            wrong += expected[i] != actual.at(i);
        bit_errors += wrong;
        frame_errors += wrong > 0;
    }
    std::cout << spec << " at " << ebn0_db << " dB, " << frames << " frames\n"
              << "frame error rate " << frame_errors / frames << '\n'
              << "bit error rate " << bit_errors / expected.size() << '\n'
              << "proven " << decoder->stats().proven << '\n';
}

} // namespace

int main(int argc, char **argv) try {
    run(argc > 1 ? argv[1] : "rm:64:42", argc > 2 ? parse<double>("EBN0_DB", argv[2]) : 4.0,
        argc > 3 ? parse<int>("FRAMES", argv[3]) : 20000);
} catch (const std::exception &error) {
    std::cerr << "bpsk_chain: " << error.what()
              << "\nusage: bpsk_chain [SPEC [EBN0_DB [FRAMES]]]\n";
    return 1;
}
