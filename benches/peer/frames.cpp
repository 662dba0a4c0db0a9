#include "frames.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

void check(polarssd_status status) {
    if (status != POLARSSD_OK)
        throw std::runtime_error(polarssd_last_error());
}

Code::Code(const std::string &spec) {
    polarssd_code *code = nullptr;
    check(polarssd_code_parse(spec.c_str(), &code));
    handle_.reset(code, polarssd_code_destroy);
}

std::vector<uint32_t> Code::frozen() const {
    const uint32_t *positions = nullptr;
    size_t count = 0;
    if (polarssd_code_frozen(get(), &positions, &count) != POLARSSD_OK)
        return {};
    return {positions, positions + count};
}

std::vector<uint8_t> Code::encode(const std::vector<uint8_t> &message) const {
    std::vector<uint8_t> sent(message.size() / k() * n());
    check(polarssd_encode(get(), message.data(), message.size(), sent.data(), sent.size()));
    return sent;
}

double Code::sigma(double ebn0_db) const {
    return std::sqrt(n() / (2.0 * k() * std::pow(10.0, ebn0_db / 10)));
}

bool Code::is_plain() const {
    const auto positions = frozen();
    polarssd_code *handle = nullptr;
    if (polarssd_code_create(n(), positions.data(), positions.size(), &handle) != POLARSSD_OK)
        return false;
    const Code plain(handle);
    // Both encoders are affine, so the unit messages and zero tell whether they are the same.
    std::vector<uint8_t> messages((k() + 1) * k());
    for (size_t bit = 0; bit < k(); ++bit)
        messages[bit * k() + bit] = 1;
    return plain.k() == k() && plain.encode(messages) == encode(messages);
}

Code Code::stand_in() const {
    // Only check bits are neither frozen nor message bits, and they are under half of the mother
    // code unless its last frozen position gives its length away.
    const auto positions = frozen();
    const size_t last = positions.empty() ? 0 : positions.back();
    const bool is_5g = std::string(polarssd_code_spec(get())).rfind("nr-", 0) == 0;
    const size_t least = is_5g && last > 0 ? std::max(positions.size() + k(), last + 1) : n();
    size_t length = 2;
    while (length < least)
        length *= 2;
    return Code("polar:" + std::to_string(length) + ":" + std::to_string(k()) + ",design=nr");
}

Channel::Channel(Code code, double amplitude, double sigma, uint64_t seed)
    : code_(std::move(code)), amplitude_(amplitude), bit_source_(2 * seed),
      noise_source_(2 * seed + 1), noise_(0, sigma) {}

Frames Channel::next(size_t count) {
    Frames frames{count, code_.n(), code_.k(), std::vector<uint8_t>(count * code_.k()), {}};
    for (auto &bit : frames.messages)
        bit = bit_source_() & 1;
    frames.soft.reserve(count * frames.n);
    for (const uint8_t bit : code_.encode(frames.messages))
        frames.soft.push_back(amplitude_ * (1 - 2 * bit) + noise_(noise_source_));
    return frames;
}
