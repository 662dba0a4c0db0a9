// The decoders under test, behind one interface.
#pragma once

#include "frames.h"

#include <gnuradio/fec/generic_decoder.h>

#include <optional>

class Contender {
public:
    virtual ~Contender() = default;
    // The soft value that means 0 has this sign.
    virtual float sign() const = 0;
    // Takes in the values of a turn, before it is timed.
    virtual void prepare(const std::vector<float> &) {}
    virtual void decode(float *soft, size_t count, uint8_t *messages) = 0;
};

struct Settings {
    std::optional<uint64_t> budget;
    double false_alarm = 1;
    double risk = 0;
};

// Whether a call passes int8 values, with 32 steps to the amplitude, and whether it asks for info.
struct Call {
    bool bytes = false, info = false;
};

// polarssd through the C ABI, `batch` frames a call.
class Ours : public Contender {
public:
    Ours(const Code &code, const Settings &settings, size_t batch, Call call = {});
    float sign() const override { return 1; }
    void prepare(const std::vector<float> &soft) override;
    void decode(float *soft, size_t count, uint8_t *messages) override;
    polarssd_stats stats() const;
    uint64_t budget() const { return polarssd_decoder_budget(decoder_.get()); }

private:
    std::shared_ptr<polarssd_decoder> decoder_;
    size_t n_, k_, batch_;
    Call call_;
    std::vector<polarssd_frame_info> info_;
    // The values of the turn as bytes, and where its floats start.
    std::vector<int8_t> bytes_;
    const float *floats_ = nullptr;
};

// polarssd's LLRs for every bit sent, `batch` frames a call. The code must have its message first,
// so that the signs of the first K give the message.
class OursSoft : public Contender {
public:
    // Without a noise variance, the decoder estimates the channel from each frame.
    OursSoft(const Code &code, const Settings &settings, size_t batch,
             std::optional<double> noise_variance);
    float sign() const override { return 1; }
    void decode(float *soft, size_t count, uint8_t *messages) override;

private:
    std::shared_ptr<polarssd_decoder> decoder_;
    size_t n_, k_, batch_;
    std::vector<float> llrs_;
};

// gr-fec's SC decoder for a list size of 1, else its list decoder. The code must be plain.
class Stock : public Contender {
public:
    Stock(const Code &code, int list_size);
    float sign() const override { return -1; }
    void decode(float *soft, size_t count, uint8_t *messages) override;

private:
    gr::fec::generic_decoder::sptr decoder_;
    size_t n_, k_;
};
