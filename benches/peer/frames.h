// Codes, and the noisy frames that every decoder is given.
#pragma once

#include <polarssd.h>

#include <cstdint>
#include <memory>
#include <random>
#include <string>
#include <vector>

// Throws polarssd_last_error() unless the status is POLARSSD_OK.
void check(polarssd_status status);

class Code {
public:
    explicit Code(const std::string &spec);

    const polarssd_code *get() const { return handle_.get(); }
    size_t n() const { return polarssd_code_length(get()); }
    size_t k() const { return polarssd_code_message_length(get()); }
    std::vector<uint32_t> frozen() const; // empty if the code has no frozen set
    std::vector<uint8_t> encode(const std::vector<uint8_t> &message) const;

    // The noise's standard deviation at unit amplitude.
    double sigma(double ebn0_db) const;
    // Whether this is a plain polar code in reversed order, which is all that gr-fec decodes.
    bool is_plain() const;
    // A plain code of the same K at the next power of two, or for 5G at the mother length.
    Code stand_in() const;

private:
    explicit Code(polarssd_code *handle) : handle_(handle, polarssd_code_destroy) {}
    std::shared_ptr<polarssd_code> handle_;
};

struct Frames {
    size_t count, n, k;
    std::vector<uint8_t> messages;
    std::vector<float> soft; // positive for 0
};

// BPSK over AWGN. Two channels with one seed add the same noise, whatever their codes.
class Channel {
public:
    Channel(Code code, double amplitude, double sigma, uint64_t seed);
    Frames next(size_t count);

private:
    Code code_;
    float amplitude_;
    std::mt19937_64 bit_source_, noise_source_;
    std::normal_distribution<float> noise_;
};
