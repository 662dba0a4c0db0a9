// A BPSK-over-AWGN chain in C++11: handles in unique_ptr, statuses as exceptions, and a look at
// each frame's information.
//
//     c++ chain.cpp $(pkg-config --cflags --libs polarssd) -o chain
//     ./chain [SPEC [EBN0_DB]]
#include <polarssd.h>

#include <algorithm>
#include <cmath>
#include <iostream>
#include <memory>
#include <random>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

struct Destroy {
    void operator()(polarssd_code *code) const { polarssd_code_destroy(code); }
    void operator()(polarssd_decoder *decoder) const { polarssd_decoder_destroy(decoder); }
};

void or_throw(polarssd_status status) {
    if (status != POLARSSD_OK)
        throw std::invalid_argument(polarssd_last_error());
}

// Calls a function that returns an object through its last argument, and owns the object.
template <typename Object, typename Source>
std::unique_ptr<Object, Destroy> make(polarssd_status (*create)(const Source *, Object **),
                                      const Source *source) {
    Object *object = nullptr;
    or_throw(create(source, &object));
    return std::unique_ptr<Object, Destroy>(object);
}

void run(const char *spec, double ebn0_db) {
    const auto code = make(polarssd_code_parse, spec);
    const auto decoder = make(polarssd_decoder_create, code.get());
    const size_t n = polarssd_code_length(code.get());
    const size_t k = polarssd_code_message_length(code.get());
    const size_t frames = 20000;

    std::mt19937 random(1);
    std::vector<uint8_t> message(frames * k), codeword(frames * n), decoded(frames * k);
    std::generate(message.begin(), message.end(), [&] { return random() & 1; });
    or_throw(polarssd_encode(code.get(), message.data(), message.size(), codeword.data(),
                             codeword.size()));

    // 0 is sent as +1: a positive soft value means 0.
    std::normal_distribution<float> noise(0, std::sqrt(n / (2 * k * std::pow(10, ebn0_db / 10))));
    std::vector<float> soft;
    for (const uint8_t bit : codeword)
        soft.push_back(1 - 2 * bit + noise(random));

    std::vector<polarssd_frame_info> info(frames);
    or_throw(polarssd_decode(decoder.get(), soft.data(), soft.size(), decoded.data(),
                             decoded.size(), info.data()));

    double errors = 0, proven = 0, corrected = 0;
    for (size_t frame = 0; frame < frames; ++frame) {
        const uint8_t *sent = &message[frame * k];
        errors += !std::equal(sent, sent + k, &decoded[frame * k]);
        proven += (info[frame].flags & POLARSSD_PROVEN_ML) != 0;
        corrected += info[frame].corrected;
    }
    std::cout << spec << " at " << ebn0_db << " dB, " << frames << " frames\n"
              << "block error rate: " << errors / frames << '\n'
              << "share proven ML: " << proven / frames << '\n'
              << "bits corrected per frame: " << corrected / frames << '\n';
}

} // namespace

int main(int argc, char **argv) {
    try {
        run(argc > 1 ? argv[1] : "rm:64:57", argc > 2 ? std::stod(argv[2]) : 4);
    } catch (const std::exception &error) {
        std::cerr << "chain: " << error.what() << "\nusage: chain [SPEC [EBN0_DB]]\n";
        return 1;
    }
}
