// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/polarssd/controls.h>

#include "engine.h"

namespace gr::polarssd {

decoder_controls::decoder_controls(const std::string &spec, const decoder_settings &settings)
    : d_engine(std::make_unique<decoding_engine>(spec, settings)) {}

decoder_controls::~decoder_controls() = default;

void decoder_controls::set_positive_bit(int bit) {
    d_engine->change([&](decoder_settings &settings) { settings.positive_bit = bit; });
}

void decoder_controls::set_false_alarm(double probability) {
    d_engine->change([&](decoder_settings &settings) { settings.false_alarm = probability; });
}

void decoder_controls::set_budget(std::optional<int64_t> nodes) {
    d_engine->change([&](decoder_settings &settings) { settings.budget = nodes; });
}

void decoder_controls::set_search(const std::string &search) {
    d_engine->change([&](decoder_settings &settings) { settings.search = search; });
}

void decoder_controls::set_metric(const std::string &metric) {
    d_engine->change([&](decoder_settings &settings) { settings.metric = metric; });
}

void decoder_controls::set_amplitude(double amplitude) {
    d_engine->change([&](decoder_settings &settings) { settings.amplitude = amplitude; });
}

void decoder_controls::set_noise_variance(double variance) {
    d_engine->change([&](decoder_settings &settings) { settings.noise_variance = variance; });
}

void decoder_controls::set_rnti(std::optional<int> rnti) {
    d_engine->change([&](decoder_settings &settings) { settings.rnti = rnti; });
}

void decoder_controls::set_risk(double probability) {
    d_engine->change([&](decoder_settings &settings) { settings.risk = probability; });
}

decoder_stats decoder_controls::stats() const {
    return d_engine->stats();
}

void decoder_controls::reset_stats() {
    d_engine->reset_stats();
}

encoder_controls::encoder_controls(const std::string &spec)
    : d_engine(std::make_unique<encoding_engine>(spec)) {}

encoder_controls::~encoder_controls() = default;

void encoder_controls::set_rnti(std::optional<int> rnti) {
    d_engine->set_rnti(rnti);
}

} // namespace gr::polarssd
