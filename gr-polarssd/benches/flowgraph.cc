// SPDX-License-Identifier: GPL-3.0-or-later
// The stream decoder in a flowgraph, against the bare library and against gr-fec's list-8 decoder
// in the same flowgraph: a looping vector source, the decoder and a null sink. All three decode
// the same frames. They take turns, and each figure is the median over the turns.
#include <gnuradio/blocks/null_sink.h>
#include <gnuradio/blocks/vector_source.h>
#include <gnuradio/fec/decoder.h>
#include <gnuradio/fec/polar_decoder_sc_list.h>
#include <gnuradio/polarssd/stream.h>
#include <gnuradio/top_block.h>

#include "../lib/library.h"

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <random>
#include <thread>

namespace {

using gr::polarssd::check;
using gr::polarssd::code;
using clock_type = std::chrono::steady_clock;

constexpr size_t FRAMES = 8192;
constexpr int TURNS = 5;
constexpr std::chrono::milliseconds TURN{400};

double seconds_since(clock_type::time_point start) {
    return std::chrono::duration<double>(clock_type::now() - start).count();
}

double median(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
}

/// BPSK with 1 as +1, in white Gaussian noise.
std::vector<float> noisy_frames(const code &used, double ebn0_db) {
    const size_t n = used.length(), k = used.message_length();
    std::mt19937 random(1);
    std::vector<uint8_t> message(FRAMES * k), codeword(FRAMES * n);
    for (uint8_t &bit : message)
        bit = random() & 1;
    check(polarssd_encode(used.get(), message.data(), message.size(), codeword.data(),
                          codeword.size()));
    std::normal_distribution<float> noise(0, std::sqrt(n / (2 * k * std::pow(10, ebn0_db / 10))));
    std::vector<float> soft;
    for (const uint8_t bit : codeword)
        soft.push_back(2.0f * bit - 1 + noise(random));
    return soft;
}

/// Frames a second at the library's best: all frames in one call, and no frame information.
double library_rate(const code &used, const std::vector<float> &soft) {
    polarssd_decoder *decoder = nullptr;
    check(polarssd_decoder_create(used.get(), &decoder));
    check(polarssd_decoder_set_positive_bit(decoder, 1));
    std::vector<uint8_t> message(FRAMES * used.message_length());
    double frames = 0;
    const auto start = clock_type::now();
    for (; clock_type::now() - start < TURN; frames += FRAMES)
        check(polarssd_decode(decoder, soft.data(), soft.size(), message.data(), message.size(),
                              nullptr));
    const double rate = frames / seconds_since(start);
    polarssd_decoder_destroy(decoder);
    return rate;
}

/// Frames a second through a flowgraph with default settings, from its start until it has stopped.
double flowgraph_rate(const code &used, const gr::block_sptr &decoder,
                      const std::vector<float> &soft) {
    const auto graph = gr::make_top_block("bench");
    graph->connect(gr::blocks::vector_source_f::make(soft, true), 0, decoder, 0);
    graph->connect(decoder, 0, gr::blocks::null_sink::make(1), 0);
    const auto start = clock_type::now();
    graph->start();
    std::this_thread::sleep_for(TURN);
    graph->stop();
    graph->wait();
    return decoder->nitems_written(0) / used.message_length() / seconds_since(start);
}

gr::block_sptr stock_list_decoder(const code &used) {
    const uint32_t *frozen = nullptr;
    size_t count = 0;
    check(polarssd_code_frozen(used.get(), &frozen, &count));
    const auto list = gr::fec::code::polar_decoder_sc_list::make(
        8, used.length(), used.message_length(), {frozen, frozen + count},
        std::vector<uint8_t>(count));
    return gr::fec::decoder::make(list, sizeof(float), 1);
}

void print_row(const char *spec, double ebn0_db) {
    const code used(spec);
    const std::vector<float> soft = noisy_frames(used, ebn0_db);
    std::vector<double> library, block, stock;
    for (int turn = 0; turn < TURNS; turn++) {
        library.push_back(library_rate(used, soft));
        block.push_back(flowgraph_rate(used, gr::polarssd::decoder::make(spec), soft));
        stock.push_back(flowgraph_rate(used, stock_list_decoder(used), soft));
    }
    std::printf("%-24s %5.1f %10.3f %10.3f %10.1f %10.0f%% %10.0fx\n", spec, ebn0_db,
                1e6 / median(library), 1e6 / median(block), 1e6 / median(stock),
                100 * median(block) / median(library), median(block) / median(stock));
    std::fflush(stdout);
}

} // namespace

int main() {
    std::printf("Flowgraph, microseconds per frame. Targets: 70%% of the library, 20x list 8.\n");
    std::printf("%-24s %5s %10s %10s %10s %11s %11s\n", "code", "Eb/N0", "library", "block",
                "list 8", "of library", "vs list 8");
    print_row("polar:64:57", 5);
    print_row("rm:64:42", 4);
    print_row("polar:128:64,design=nr", 3);
    print_row("rm:128:64", 3);
}
