#include "race.h"

#include <algorithm>
#include <ctime>
#include <numeric>

namespace {

constexpr double PATIENCE_MICROSECONDS = 2e6;

double now(clockid_t clock) {
    timespec time;
    clock_gettime(clock, &time);
    return time.tv_sec * 1e6 + time.tv_nsec / 1e3;
}

double quantile(std::vector<double> values, double share) {
    const auto at = values.begin() + size_t(share * (values.size() - 1));
    std::nth_element(values.begin(), at, values.end());
    return *at;
}

} // namespace

Lane::Lane(Contender &decoder, const Frames &frames, Timing timing)
    : decoder_(decoder), frames_(frames), timing_(timing), soft_(TURN_FRAMES * frames.n),
      messages_(TURN_FRAMES * frames.k) {}

size_t Lane::turns() const {
    return (frames_.count + TURN_FRAMES - 1) / TURN_FRAMES;
}

void Lane::take_turn(size_t turn) {
    const size_t first = turn * TURN_FRAMES, count = std::min(TURN_FRAMES, frames_.count - first);
    const size_t n = frames_.n, k = frames_.k;
    const float *source = &frames_.soft[first * n], sign = decoder_.sign();
    std::transform(source, source + count * n, soft_.begin(), [=](float y) { return sign * y; });
    std::fill(messages_.begin(), messages_.end(), 2);
    decoder_.prepare(soft_);

    const double start = now(CLOCK_THREAD_CPUTIME_ID);
    if (timing_ == THROUGHPUT) {
        decoder_.decode(soft_.data(), count, messages_.data());
        runs_.back()[turn] = now(CLOCK_THREAD_CPUTIME_ID) - start;
    } else {
        const clockid_t clock = timing_ == LATENCY ? CLOCK_MONOTONIC : CLOCK_THREAD_CPUTIME_ID;
        for (size_t frame = 0; frame < count; ++frame) {
            const double before = now(clock);
            decoder_.decode(&soft_[frame * n], 1, &messages_[frame * k]);
            runs_.back()[first + frame] = now(clock) - before;
        }
    }
    spent_ += now(CLOCK_THREAD_CPUTIME_ID) - start;

    for (size_t frame = 0; runs_.size() == 1 && frame < count; ++frame) {
        const uint8_t *got = &messages_[frame * k];
        errors_ += !std::equal(got, got + k, &frames_.messages[(first + frame) * k]);
    }
}

void Lane::race(const std::vector<Lane *> &lanes, int repeats) {
    for (int repeat = 0; repeat < repeats; ++repeat) {
        std::vector<Lane *> running;
        for (Lane *lane : lanes) {
            if (lane->spent_ >= PATIENCE_MICROSECONDS)
                continue;
            lane->runs_.emplace_back(lane->timing_ != THROUGHPUT ? lane->frames_.count
                                                                 : lane->turns());
            running.push_back(lane);
        }
        const size_t turns = lanes.front()->turns();
        for (size_t round = 0; round < turns; ++round)
            for (size_t place = 0; place < running.size(); ++place)
                running[place]->take_turn((round + place * turns / running.size()) % turns);
    }
}

std::vector<double> Lane::medians() const {
    std::vector<double> result, samples;
    for (size_t item = 0; item < runs_.front().size(); ++item) {
        samples.clear();
        for (const auto &run : runs_)
            samples.push_back(run[item]);
        std::sort(samples.begin(), samples.end());
        result.push_back((samples[(samples.size() - 1) / 2] + samples[samples.size() / 2]) / 2);
    }
    return result;
}

double Lane::microseconds() const {
    const auto times = medians();
    return std::accumulate(times.begin(), times.end(), 0.0) / frames_.count;
}

Latency Lane::latency() const {
    const auto times = medians();
    return {quantile(times, 0.5), quantile(times, 0.999), quantile(times, 1)};
}
