// Times decoders in turns, so that drift in the machine's speed reaches all of them alike.
//
// A turn copies some thousand frames into a buffer, as an upstream block would leave them, and
// times their decoding in CPU time. In each round every lane is at a different place in the
// stream, so that none trains the branch predictor for the next. The stream is run several
// times, and the median of those runs counts, for each turn and for each frame's latency.
#pragma once

#include "contenders.h"

struct Latency {
    double median, p999, worst; // microseconds, one reading of the clock included
};

class Lane {
public:
    // LATENCY reads the wall clock, which is quick. CPU_LATENCY is for frames so slow that other
    // processes get a time slice within them.
    enum Timing { THROUGHPUT, LATENCY, CPU_LATENCY };
    static constexpr size_t TURN_FRAMES = 4096;

    Lane(Contender &decoder, const Frames &frames, Timing timing = THROUGHPUT);

    double microseconds() const; // per frame
    size_t errors() const { return errors_; }
    Latency latency() const;

    // A lane that has used two seconds starts no further run.
    static void race(const std::vector<Lane *> &lanes, int repeats);

private:
    size_t turns() const;
    void take_turn(size_t turn);
    std::vector<double> medians() const;

    Contender &decoder_;
    const Frames &frames_;
    Timing timing_;
    std::vector<std::vector<double>> runs_; // microseconds, by turn or by frame
    std::vector<float> soft_;
    std::vector<uint8_t> messages_;
    size_t errors_ = 0;
    double spent_ = 0;
};
