// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/io_signature.h>
#include <gnuradio/polarssd/nr_scanner.h>

#include "input_end.h"
#include "library.h"
#include "messages.h"

namespace gr::polarssd {
namespace {

pmt::pmt_t pdu_of(const polarssd_nr_block &block) {
    pmt::pmt_t metadata = pmt::make_dict();
    for (const auto &[key, value] : std::initializer_list<std::pair<const char *, pmt::pmt_t>>{
             {"format_version", pmt::from_long(1)},
             {"offset", pmt::from_uint64(block.offset)},
             {"pci", pmt::from_long(block.pci)},
             {"ssb_index", pmt::from_long(block.ssb_index)},
             {"sfn", pmt::from_long(block.sfn)},
             {"half_frame", pmt::from_long(block.half_frame)},
             {"ssb_frequency", pmt::from_double(block.ssb_frequency)},
             {"scs", pmt::from_long(block.scs)},
             {"frequency_offset", pmt::from_double(block.frequency_offset)},
             {"mib", pmt::mp(fmt::format("{:06x}", block.mib))},
             {"k_ssb", pmt::from_long(block.k_ssb)},
             {"scs_common", pmt::from_long(block.scs_common)},
             {"dmrs_type_a_position", pmt::from_long(block.dmrs_type_a_position)},
             {"coreset_zero", pmt::from_long(block.coreset_zero)},
             {"search_space_zero", pmt::from_long(block.search_space_zero)},
             {"barred", pmt::from_bool(block.barred)},
             {"intra_frequency_reselection", pmt::from_bool(block.intra_frequency_reselection)},
             {"snr_db", pmt::from_double(block.snr_db)},
             {"corrected", pmt::from_long(block.info.corrected)},
             {"proven", pmt::from_bool(block.info.flags & POLARSSD_PROVEN_ML)},
         })
        metadata = pmt::dict_add(metadata, pmt::mp(key), value);
    const uint8_t bytes[] = {uint8_t(block.mib >> 16), uint8_t(block.mib >> 8), uint8_t(block.mib)};
    return pmt::cons(metadata, pmt::init_u8vector(sizeof bytes, bytes));
}

class nr_scanner_impl final : public nr_scanner {
public:
    nr_scanner_impl(double rate, double center, double ssb_frequency, uint32_t scs)
        : gr::sync_block("polarssd_nr_scanner", gr::io_signature::make(1, 1, sizeof(gr_complex)),
                         gr::io_signature::make(0, 0, 0)),
          d_rate(rate), d_center(center), d_ssb_frequency(ssb_frequency), d_scs(scs) {
        create();
        message_port_register_out(names().out);
        // A sink gets no forecast on an empty buffer. One old sample keeps it from being empty.
        set_history(2);
    }

    // Each run, and each unlock(), is a new stream whose items count from 0.
    bool start() override {
        // A run begins with the history filled in, but unlock() leaves the buffer empty.
        d_old_samples = detail()->input(0)->items_available();
        create();
        return gr::sync_block::start();
    }

    void forecast(int noutput_items, gr_vector_int &ninput_items_required) override {
        gr::sync_block::forecast(noutput_items, ninput_items_required);
        if (input_has_ended(*this, static_cast<int>(history()))) {
            check(polarssd_nr_scanner_finish(d_scanner.get()));
            publish_blocks();
        }
    }

    int work(int count, gr_vector_const_void_star &input_items, gr_vector_void_star &) override {
        const auto *const iq = static_cast<const float *>(input_items[0]);
        const size_t end = count + history() - 1;
        for (size_t done = d_old_samples, taken = 0; done < end; done += taken) {
            check(polarssd_nr_scanner_push_complex(d_scanner.get(), iq + 2 * done, end - done,
                                                   &taken));
            publish_blocks();
        }
        d_old_samples = history() - 1;

        if (d_non_finite == 0) {
            check(polarssd_nr_scanner_non_finite_samples(d_scanner.get(), &d_non_finite));
            if (d_non_finite > 0)
                d_logger->warn("the input holds NaN or infinite samples, which are taken as 0");
        }
        return count;
    }

private:
    void create() {
        polarssd_nr_scanner *made = nullptr;
        check(polarssd_nr_scanner_create(d_rate, d_center, d_ssb_frequency, d_scs, &made));
        d_scanner.reset(made);
        d_non_finite = 0;
    }

    void publish_blocks() {
        for (;;) {
            polarssd_nr_block block{};
            uint32_t found = 0;
            check(polarssd_nr_scanner_pull(d_scanner.get(), &block, &found));
            if (!found)
                return;
            message_port_pub(names().out, pdu_of(block));
        }
    }

    const double d_rate, d_center, d_ssb_frequency;
    const uint32_t d_scs;
    size_t d_old_samples = 0; // At the start of the input, and not to be pushed.
    uint64_t d_non_finite = 0;
    std::unique_ptr<polarssd_nr_scanner, decltype(&polarssd_nr_scanner_destroy)> d_scanner{
        nullptr, polarssd_nr_scanner_destroy};
};

} // namespace

nr_scanner::sptr nr_scanner::make(double sample_rate, double center_frequency, double ssb_frequency,
                                  int scs) {
    return gnuradio::make_block_sptr<nr_scanner_impl>(sample_rate, center_frequency, ssb_frequency,
                                                      not_negative("scs", scs));
}

} // namespace gr::polarssd
