// SPDX-License-Identifier: GPL-3.0-or-later
// The stream decoder in a flowgraph, with the usual buffer and with a large one, against the bare
// library and against gr-fec's list-8 decoder in the same flowgraph: a looping vector source, the
// decoder and a null sink. All decode the same frames. They take turns, and each figure is the
// median over the turns.
#include <gnuradio/block_detail.h>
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
constexpr int LARGE_BUFFER = 1 << 18;
constexpr int TURNS = 5;
constexpr std::chrono::milliseconds TURN{400};

double seconds_since(clock_type::time_point start) {
    return std::chrono::duration<double>(clock_type::now() - start).count();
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

struct speed {
    double wall; ///< Frames a second.
    double cpu;  ///< Frames per second of the decoder's thread, which other load hardly changes.
};

speed median(std::vector<speed> turns) {
    const auto middle = [&](double speed::*field) {
        std::sort(turns.begin(), turns.end(),
                  [&](auto &a, auto &b) { return a.*field < b.*field; });
        return turns[turns.size() / 2].*field;
    };
    return {middle(&speed::wall), middle(&speed::cpu)};
}

double cpu_seconds(pthread_t thread) {
    clockid_t clock{};
    timespec used{};
    if (pthread_getcpuclockid(thread, &clock) != 0 || clock_gettime(clock, &used) != 0)
        throw std::runtime_error("cannot read a thread's CPU time");
    return used.tv_sec + 1e-9 * used.tv_nsec;
}

/// The library at its best: all frames in one call, and no frame information.
speed library_speed(const code &used, const std::vector<float> &soft) {
    polarssd_decoder *decoder = nullptr;
    check(polarssd_decoder_create(used.get(), &decoder));
    check(polarssd_decoder_set_positive_bit(decoder, 1));
    std::vector<uint8_t> message(FRAMES * used.message_length());
    double frames = 0;
    const double cpu_before = cpu_seconds(pthread_self());
    const auto start = clock_type::now();
    for (; clock_type::now() - start < TURN; frames += FRAMES)
        check(polarssd_decode(decoder, soft.data(), soft.size(), message.data(), message.size(),
                              nullptr));
    const speed rate{frames / seconds_since(start),
                     frames / (cpu_seconds(pthread_self()) - cpu_before)};
    polarssd_decoder_destroy(decoder);
    return rate;
}

/// A flowgraph, from its start until it has stopped.
speed flowgraph_speed(const code &used, const gr::block_sptr &decoder,
                      const std::vector<float> &soft) {
    const auto frames = [&] { return decoder->nitems_written(0) / used.message_length(); };
    const auto graph = gr::make_top_block("bench");
    graph->connect(gr::blocks::vector_source_f::make(soft, true), 0, decoder, 0);
    graph->connect(decoder, 0, gr::blocks::null_sink::make(1), 0);
    const auto start = clock_type::now();
    graph->start();
    std::this_thread::sleep_for(TURN);
    const double cpu = frames() / cpu_seconds(decoder->detail()->thread);
    graph->stop();
    graph->wait();
    return {frames() / seconds_since(start), cpu};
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
    const auto with_buffer = [&](int buffer_size) {
        gr::polarssd::stream_options options;
        options.buffer_size = buffer_size;
        return flowgraph_speed(used, gr::polarssd::decoder::make(spec, {}, {}, options), soft);
    };
    std::vector<speed> library, usual, large, stock;
    for (int turn = 0; turn < TURNS; turn++) {
        library.push_back(library_speed(used, soft));
        usual.push_back(with_buffer(0));
        large.push_back(with_buffer(LARGE_BUFFER));
        stock.push_back(flowgraph_speed(used, stock_list_decoder(used), soft));
    }
    const speed bare = median(library), list = median(stock);
    for (const auto &[size, ours] : {std::pair{0, median(usual)}, {LARGE_BUFFER, median(large)}})
        std::printf("%-24s %5.1f %11d %9.3f %9.3f %9.1f %10.0f%% %9.0fx %11.0f%%\n", spec, ebn0_db,
                    size, 1e6 / bare.wall, 1e6 / ours.wall, 1e6 / list.wall,
                    100 * ours.wall / bare.wall, ours.wall / list.wall, 100 * ours.cpu / bare.cpu);
    std::fflush(stdout);
}

} // namespace

int main() {
    std::printf("Flowgraph, microseconds per frame.\n"
                "The last column is the block's share of the library's speed in its own thread.\n");
    std::printf("%-24s %5s %11s %9s %9s %9s %11s %10s %12s\n", "code", "Eb/N0", "buffer_size",
                "library", "block", "list 8", "of library", "vs list 8", "by CPU time");
    print_row("polar:64:57", 5);
    print_row("rm:64:42", 4);
    print_row("polar:128:64,design=nr", 3);
    print_row("rm:128:64", 3);
}
