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
          d_code(used), d_sync(sync), d_packed(settings.packed), d_confidence(settings.confidence),
          d_message(used.message_length()), d_settings(settings), d_receiver(create()) {
        message_port_register_out(names().out);
        message_port_register_out(names().rejected);
        // A sink gets no forecast on an empty buffer. One old sample keeps it from being empty.
        set_history(2);
    }

    void set_false_alarm(double probability) override {
        change([&](receiver_settings &settings) { settings.false_alarm = probability; });
    }

    void set_budget(std::optional<int64_t> nodes) override {
        change([&](receiver_settings &settings) { settings.budget = nodes; });
    }

    void set_risk(double probability) override {
        change([&](receiver_settings &settings) { settings.risk = probability; });
    }

    // Each run, and each unlock(), is a new stream whose items count from 0.
    bool start() override {
        // A run begins with the history filled in, but unlock() leaves the buffer empty.
        d_old_samples = detail()->input(0)->items_available();
        const std::lock_guard lock(d_mutex);
        d_receiver = create();
        return gr::sync_block::start();
    }

    void forecast(int noutput_items, gr_vector_int &ninput_items_required) override {
        gr::sync_block::forecast(noutput_items, ninput_items_required);
        if (input_has_ended(*this, static_cast<int>(history()))) {
            call(polarssd_receiver_finish);
            publish_frames();
        }
    }

    int work(int count, gr_vector_const_void_star &input_items, gr_vector_void_star &) override {
        const auto *const in = static_cast<const gr_complex *>(input_items[0]);
        const size_t end = count + history() - 1;
        for (size_t done = d_old_samples, taken = 0; done < end; done += taken) {
            call(polarssd_receiver_push_complex, reinterpret_cast<const float *>(in + done),
                 end - done, &taken);
            publish_frames();
        }
        d_old_samples = history() - 1;
        return count;
    }

private:
    using handle = std::unique_ptr<polarssd_receiver, decltype(&polarssd_receiver_destroy)>;

    handle create() const {
        polarssd_receiver *made = nullptr;
        check(polarssd_receiver_create(d_code.get(), c_text("the sync word", d_sync), &made));
        handle owned(made, polarssd_receiver_destroy);
        apply(d_settings, made);
        return owned;
    }

    static void apply(const receiver_settings &settings, polarssd_receiver *to) {
        check(polarssd_receiver_set_frames_per_burst(
            to, not_negative("frames_per_burst", settings.frames_per_burst)));
        check(polarssd_receiver_set_false_alarm(to, settings.false_alarm));
        check(polarssd_receiver_set_risk(to, settings.risk));
        check(polarssd_receiver_set_confidence(to, settings.confidence));
        check(settings.budget
                  ? polarssd_receiver_set_budget(to, not_negative("budget", *settings.budget))
                  : polarssd_receiver_reset_budget(to));
    }

    /// Edits one setting, or throws and keeps it.
    template <typename Edit> void change(Edit edit) {
        const std::lock_guard lock(d_mutex);
        receiver_settings next = d_settings;
        edit(next);
        apply(next, d_receiver.get());
        d_settings = next;
    }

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
            if (d_confidence)
                metadata = pmt::dict_add(metadata, name.error_probability,
                                         pmt::from_double(frame.error_probability));
            publish_decoded(*this, metadata, frame.info, d_message, d_packed);
        }
    }

    const code d_code;
    const std::string d_sync;
    const bool d_packed, d_confidence;
    std::vector<uint8_t> d_message;
    size_t d_old_samples = 0; // At the start of the input, and not to be pushed.

    std::mutex d_mutex; // Guards the rest.
    receiver_settings d_settings;
    handle d_receiver;
};

} // namespace

receiver::sptr receiver::make(const std::string &spec, const std::string &sync,
                              const receiver_settings &settings) {
    return gnuradio::make_block_sptr<receiver_impl>(code(spec), sync, settings);
}

} // namespace gr::polarssd
