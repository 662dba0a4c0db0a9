#include "contenders.h"

#include <gnuradio/fec/polar_decoder_sc.h>
#include <gnuradio/fec/polar_decoder_sc_list.h>

#include <algorithm>
#include <cmath>

namespace {

std::shared_ptr<polarssd_decoder> make_decoder(const Code &code, const Settings &settings) {
    polarssd_decoder *decoder = nullptr;
    check(polarssd_decoder_create(code.get(), &decoder));
    std::shared_ptr<polarssd_decoder> owner(decoder, polarssd_decoder_destroy);
    check(polarssd_decoder_set_false_alarm(decoder, settings.false_alarm));
    check(polarssd_decoder_set_risk(decoder, settings.risk));
    if (settings.budget)
        check(polarssd_decoder_set_budget(decoder, *settings.budget));
    return owner;
}

} // namespace

Ours::Ours(const Code &code, const Settings &settings, size_t batch, Call call)
    : decoder_(make_decoder(code, settings)), n_(code.n()), k_(code.k()), batch_(batch),
      call_(call), info_(batch) {}

void Ours::prepare(const std::vector<float> &soft) {
    if (!call_.bytes)
        return;
    floats_ = soft.data();
    bytes_.resize(soft.size());
    std::transform(soft.begin(), soft.end(), bytes_.begin(),
                   [](float y) { return int8_t(std::clamp(std::lrint(32 * y), -127L, 127L)); });
}

void Ours::decode(float *soft, size_t count, uint8_t *messages) {
    polarssd_frame_info *info = call_.info ? info_.data() : nullptr;
    for (size_t done = 0; done < count; done += batch_) {
        const size_t now = std::min(batch_, count - done);
        const float *values = soft + done * n_;
        uint8_t *message = messages + done * k_;
        check(call_.bytes
                  ? polarssd_decode_i8(decoder_.get(), &bytes_[values - floats_], now * n_, message,
                                       now * k_, info)
                  : polarssd_decode(decoder_.get(), values, now * n_, message, now * k_, info));
    }
}

polarssd_stats Ours::stats() const {
    polarssd_stats stats;
    check(polarssd_decoder_stats(decoder_.get(), &stats, sizeof stats));
    return stats;
}

OursSoft::OursSoft(const Code &code, const Settings &settings, size_t batch,
                   std::optional<double> noise_variance)
    : decoder_(make_decoder(code, settings)), n_(code.n()), k_(code.k()), batch_(batch),
      llrs_(batch * n_) {
    if (noise_variance)
        check(polarssd_decoder_set_channel(decoder_.get(), 1, *noise_variance));
}

void OursSoft::decode(float *soft, size_t count, uint8_t *messages) {
    for (size_t done = 0; done < count; done += batch_) {
        const size_t now = std::min(batch_, count - done);
        check(polarssd_decode_soft(decoder_.get(), soft + done * n_, now * n_, llrs_.data(),
                                   now * n_, nullptr, 0, nullptr));
        for (size_t frame = 0; frame < now; ++frame) {
            const float *llrs = &llrs_[frame * n_];
            std::transform(llrs, llrs + k_, messages + (done + frame) * k_,
                           [](float llr) { return llr < 0; });
        }
    }
}

Stock::Stock(const Code &code, int list_size) : n_(code.n()), k_(code.k()) {
    using namespace gr::fec::code;
    const auto frozen = code.frozen();
    const std::vector<int> positions(frozen.begin(), frozen.end());
    const std::vector<uint8_t> values(frozen.size(), 0);
    decoder_ = list_size == 1 ? polar_decoder_sc::make(n_, k_, positions, values)
                              : polar_decoder_sc_list::make(list_size, n_, k_, positions, values);
}

void Stock::decode(float *soft, size_t count, uint8_t *messages) {
    for (size_t frame = 0; frame < count; ++frame)
        decoder_->generic_work(soft + frame * n_, messages + frame * k_);
}
