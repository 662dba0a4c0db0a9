// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/io_signature.h>
#include <gnuradio/polarssd/receiver.h>

#include "input_end.h"
#include "library.h"
#include "messages.h"

#include <mutex>

namespace gr::polarssd {
namespace {

class receiver_impl final : public receiver {
public:
    receiver_impl(const code &used, const std::string &sync, const receiver_settings &settings)
        : gr::sync_block("polarssd_receiver", gr::io_signature::make(1, 1, sizeof(gr_complex)),
                         gr::io_signature::make(0, 0, 0)),
          d_packed(settings.packed), d_message(used.message_length()) {
        polarssd_receiver *made = nullptr;
        check(polarssd_receiver_create(used.get(), c_text("the sync word", sync), &made));
        d_receiver.reset(made);
        call(polarssd_receiver_set_frames_per_burst,
             not_negative("frames_per_burst", settings.frames_per_burst));
        set_false_alarm(settings.false_alarm);
        set_budget(settings.budget);
        message_port_register_out(names().out);
        message_port_register_out(names().rejected);
        // A sink gets no forecast on an empty buffer. One old sample keeps it from being empty.
        set_history(2);
    }

    void set_false_alarm(double probability) override {
        call(polarssd_receiver_set_false_alarm, probability);
    }

    void set_budget(std::optional<int64_t> nodes) override {
        if (nodes)
            call(polarssd_receiver_set_budget, not_negative("budget", *nodes));
        else
            call(polarssd_receiver_reset_budget);
    }

    void forecast(int noutput_items, gr_vector_int &ninput_items_required) override {
        gr::sync_block::forecast(noutput_items, ninput_items_required);
        if (input_has_ended(*this, static_cast<int>(history()))) {
            call(polarssd_receiver_finish);
            publish_frames();
        }
    }

    int work(int count, gr_vector_const_void_star &input_items, gr_vector_void_star &) override {
        const gr_complex *const in =
            static_cast<const gr_complex *>(input_items[0]) + history() - 1;
        for (size_t done = 0, taken = 0; done < static_cast<size_t>(count); done += taken) {
            call(polarssd_receiver_push_complex, reinterpret_cast<const float *>(in + done),
                 count - done, &taken);
            publish_frames();
        }
        return count;
    }

private:
    /// One library call at a time, so a setter waits for a frame, not for a whole buffer.
    template <typename Function, typename... Arguments>
    void call(Function function, Arguments... arguments) {
        const std::lock_guard lock(d_mutex);
        check(function(d_receiver.get(), arguments...));
    }

    void publish_frames() {
        const symbols &name = names();
        for (;;) {
            polarssd_received_frame frame{};
            uint32_t found = 0;
            call(polarssd_receiver_pull, d_message.data(), d_message.size(), &frame, &found);
            if (!found)
                return;
            pmt::pmt_t metadata = pmt::make_dict();
            for (const auto &[key, value] : {
                     std::pair{name.offset, pmt::from_uint64(frame.offset)},
                     std::pair{name.burst_offset, pmt::from_uint64(frame.burst_offset)},
                     std::pair{name.index, pmt::from_uint64(frame.index)},
                     std::pair{name.snr_db, pmt::from_double(frame.snr_db)},
                     std::pair{name.frequency, pmt::from_double(frame.frequency)},
                 })
                metadata = pmt::dict_add(metadata, key, value);
            publish_decoded(*this, metadata, frame.info, d_message, d_packed);
        }
    }

    const bool d_packed;
    std::vector<uint8_t> d_message;
    std::mutex d_mutex;
    std::unique_ptr<polarssd_receiver, decltype(&polarssd_receiver_destroy)> d_receiver{
        nullptr, polarssd_receiver_destroy};
};

} // namespace

receiver::sptr receiver::make(const std::string &spec, const std::string &sync,
                              const receiver_settings &settings) {
    return gnuradio::make_block_sptr<receiver_impl>(code(spec), sync, settings);
}

} // namespace gr::polarssd
