// The tables that the benchmark prints.
#pragma once

#include "contenders.h"

// What the command line chose. Each table has its own defaults for the rest.
struct Options {
    std::optional<std::string> spec;
    std::optional<double> ebn0;
    std::optional<size_t> frames;
    int list_size = 8; // 0 leaves the list decoders out
    int repeats = 3;
    size_t batch = 256;
    uint64_t seed = 1;
    Settings settings;
};

void report_headline(const Options &options);
void report_others(const Options &options);
void report_linear(const Options &options);
void report_ldpc(const Options &options);
void report_contest(const Options &options);
void report_calls(const Options &options);
void report_soft(const Options &options);
void report_one_code(const Options &options);
void report_noise(const Options &options);
void report_worst(const Options &options);
void report_scale(const Options &options);
void report_budget(const Options &options);
