// SPDX-License-Identifier: GPL-3.0-or-later
// The Python bindings, in one file since each costs the parsing of pybind11 and GNU Radio.
#include <gnuradio/polarssd/fec.h>
#include <gnuradio/polarssd/nr_scanner.h>
#include <gnuradio/polarssd/pdu.h>
#include <gnuradio/polarssd/receiver.h>
#include <gnuradio/polarssd/spec.h>
#include <gnuradio/polarssd/stream.h>

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace py = pybind11;
using namespace pybind11::literals;
using namespace gr::polarssd;

namespace {

using text = const std::string &;
using numbers = const std::vector<int> &;

template <typename Block, typename... Bases>
using block_class = py::class_<Block, Bases..., std::shared_ptr<Block>>;

/// Reads keyword arguments into fields, and names the one at fault.
class keywords {
public:
    explicit keywords(const py::kwargs &given) : d_left(given.attr("copy")()) {}

    template <typename Value> keywords &take(const char *name, Value &value) {
        d_known += std::string(d_known.empty() ? "" : ", ") + name;
        if (!d_left.contains(name))
            return *this;
        const py::object given = d_left.attr("pop")(name);
        try {
            value = given.cast<Value>();
        } catch (const py::cast_error &) {
            throw py::type_error(py::str("{} cannot be {!r}").format(name, given));
        }
        return *this;
    }

    void refuse_others() const {
        for (const auto &item : d_left)
            throw py::type_error(py::str("unknown keyword {!r}; the decoder's settings are {}")
                                     .format(item.first, d_known));
    }

private:
    py::dict d_left;
    std::string d_known;
};

decoder_settings settings_from(const py::kwargs &given) {
    decoder_settings settings;
    keywords(given)
        .take("positive_bit", settings.positive_bit)
        .take("false_alarm", settings.false_alarm)
        .take("budget", settings.budget)
        .take("search", settings.search)
        .take("metric", settings.metric)
        .take("amplitude", settings.amplitude)
        .take("noise_variance", settings.noise_variance)
        .take("rnti", settings.rnti)
        .take("risk", settings.risk)
        .refuse_others();
    return settings;
}

template <typename Encoder> Encoder with_rnti(Encoder made, std::optional<int> rnti) {
    made->set_rnti(rnti);
    return made;
}

void bind_specs(py::module &m) {
    m.def("length", &length, "spec"_a, "N, the number of bits sent per frame.");
    m.def("message_length", &message_length, "spec"_a, "K, the number of message bits per frame.");
    m.def("frozen_spec", &frozen_spec, "block_size"_a, "num_info_bits"_a, "frozen_bit_positions"_a,
          "frozen_bit_values"_a = py::tuple(), py::kw_only(), "systematic"_a = false,
          "The spec of the code that gr-fec's polar blocks build from the same arguments.");
}

void bind_controls(py::module &m) {
    block_class<encoder_controls>(m, "_encoder_controls")
        .def("set_rnti", &encoder_controls::set_rnti, "rnti"_a,
             "For nr-dci. None is the RNTI of the spec.");

    block_class<decoder_controls>(m, "_decoder_controls")
        .def("set_positive_bit", &decoder_controls::set_positive_bit, "bit"_a,
             "The bit that a positive soft value means. The default is 1, as in gr-fec.")
        .def("set_false_alarm", &decoder_controls::set_false_alarm, "probability"_a,
             "The largest share of frames of noise that may be accepted. 1 accepts all.")
        .def("set_budget", &decoder_controls::set_budget, "nodes"_a,
             "Tree nodes per frame. None is the default, and 0 lifts the limit.")
        .def("set_search", &decoder_controls::set_search, "search"_a,
             "'fast', the default, 'bounded' or 'stack'.")
        .def("set_metric", &decoder_controls::set_metric, "metric"_a,
             "'m0', 'm1', 'm2', the default, or 'm3'.")
        .def("set_amplitude", &decoder_controls::set_amplitude, "amplitude"_a,
             "The amplitude of a symbol.")
        .def("set_noise_variance", &decoder_controls::set_noise_variance, "variance"_a,
             "The variance of the noise. While it is 1, the fast search estimates the channel.")
        .def("set_rnti", &decoder_controls::set_rnti, "rnti"_a,
             "For nr-dci. None is the RNTI of the spec.")
        .def("set_risk", &decoder_controls::set_risk, "probability"_a,
             "A search may stop once a likelier codeword is this unlikely. 0 seeks a proof.")
        .def("reset_stats", &decoder_controls::reset_stats, "Sets the totals to 0.")
        .def(
            "stats",
            [](const decoder_controls &self) {
                py::dict totals;
                self.stats().for_each([&](const char *name, uint64_t n) { totals[name] = n; });
                return totals;
            },
            "The totals so far, as a dictionary.");
}

void bind_streams(py::module &m) {
    const stream_tags tags;
    const stream_options options;

    block_class<encoder, gr::block, gr::basic_block, encoder_controls>(
        m, "encoder", "A stream of message bits to a stream of codeword bits.")
        .def(py::init([](text spec, text length_tag, text frame_tag, std::optional<int> rnti) {
                 return with_rnti(encoder::make(spec, {length_tag, frame_tag}), rnti);
             }),
             "spec"_a, py::kw_only(), "length_tag"_a = tags.length_tag,
             "frame_tag"_a = tags.frame_tag, "rnti"_a = py::none());

    block_class<decoder, gr::block, gr::basic_block, decoder_controls>(
        m, "decoder",
        "A stream of floats, positive for 1, to a stream of message bits.\n\n"
        "Each set_NAME method has a keyword NAME.")
        .def(py::init([](text spec, text length_tag, text frame_tag, bool tag_info,
                         double stats_period, int buffer_size, bool confidence,
                         const py::kwargs &settings) {
                 return decoder::make(spec, settings_from(settings), {length_tag, frame_tag},
                                      {tag_info, stats_period, buffer_size, confidence});
             }),
             "spec"_a, py::kw_only(), "length_tag"_a = tags.length_tag,
             "frame_tag"_a = tags.frame_tag, "tag_info"_a = options.tag_info,
             "stats_period"_a = options.stats_period, "buffer_size"_a = options.buffer_size,
             "confidence"_a = options.confidence);

    block_class<soft_decoder, gr::block, gr::basic_block, decoder_controls>(
        m, "soft_decoder",
        "A stream of floats, positive for 1, to a stream of LLRs: 'extrinsic', 'word' or "
        "'message'.\n\n"
        "Each set_NAME method has a keyword NAME.")
        .def(py::init([](text spec, text output, text length_tag, text frame_tag, bool tag_info,
                         double stats_period, int buffer_size, const py::kwargs &settings) {
                 return soft_decoder::make(spec, output, settings_from(settings),
                                           {length_tag, frame_tag},
                                           {tag_info, stats_period, buffer_size});
             }),
             "spec"_a, "output"_a = "extrinsic", py::kw_only(), "length_tag"_a = tags.length_tag,
             "frame_tag"_a = tags.frame_tag, "tag_info"_a = options.tag_info,
             "stats_period"_a = options.stats_period, "buffer_size"_a = options.buffer_size);
}

void bind_pdus(py::module &m) {
    block_class<pdu_encoder, gr::block, gr::basic_block, encoder_controls>(
        m, "pdu_encoder", "PDUs of message bits to PDUs of codeword bits.")
        .def(py::init([](text spec, bool packed, std::optional<int> rnti) {
                 return with_rnti(pdu_encoder::make(spec, packed), rnti);
             }),
             "spec"_a, py::kw_only(), "packed"_a = false, "rnti"_a = py::none());

    block_class<pdu_decoder, gr::block, gr::basic_block, decoder_controls>(
        m, "pdu_decoder",
        "PDUs of floats, positive for 1, to PDUs of message bits on 'out' or 'rejected'.\n\n"
        "Each set_NAME method has a keyword NAME.")
        .def(py::init([](text spec, bool packed, bool confidence, const py::kwargs &settings) {
                 return pdu_decoder::make(spec, settings_from(settings), packed, confidence);
             }),
             "spec"_a, py::kw_only(), "packed"_a = false, "confidence"_a = false);
}

// These go through frozen_spec, whose signed values let it name any that is not a bit.
void bind_fec(py::module &m) {
    block_class<fec_encoder, gr::fec::generic_encoder, encoder_controls>(
        m, "fec_encoder", "An encoder for gr-fec's extended, tagged and async blocks.")
        .def_static(
            "make",
            [](text spec, bool is_packed, std::optional<int> rnti) {
                return with_rnti(fec_encoder::make(spec, is_packed), rnti);
            },
            "spec"_a, py::kw_only(), "is_packed"_a = false, "rnti"_a = py::none())
        .def_static(
            "make",
            [](int n, int k, numbers positions, numbers values, bool is_packed, bool systematic) {
                return fec_encoder::make(frozen_spec(n, k, positions, values, systematic),
                                         is_packed);
            },
            "block_size"_a, "num_info_bits"_a, "frozen_bit_positions"_a,
            "frozen_bit_values"_a = py::tuple(), "is_packed"_a = false, py::kw_only(),
            "systematic"_a = false, "Replaces fec.polar_encoder.make.");

    block_class<fec_decoder, gr::fec::generic_decoder, decoder_controls>(
        m, "fec_decoder",
        "A decoder for gr-fec's extended, tagged and async blocks.\n\n"
        "Each set_NAME method has a keyword NAME in make.")
        .def_static(
            "make",
            [](text spec, const py::kwargs &settings) {
                return fec_decoder::make(spec, settings_from(settings));
            },
            "spec"_a)
        .def_static(
            "make",
            [](int n, int k, numbers positions, numbers values, bool systematic,
               const py::kwargs &settings) {
                return fec_decoder::make(frozen_spec(n, k, positions, values, systematic),
                                         settings_from(settings));
            },
            "block_size"_a, "num_info_bits"_a, "frozen_bit_positions"_a,
            "frozen_bit_values"_a = py::tuple(), py::kw_only(), "systematic"_a = false,
            "Replaces fec.polar_decoder_sc.make.");
}

void bind_receiver(py::module &m) {
    const receiver_settings usual;
    using unlocked = py::call_guard<py::gil_scoped_release>;

    block_class<receiver, gr::sync_block, gr::block, gr::basic_block>(
        m, "receiver", "Complex symbols to one PDU per frame, on 'out' or 'rejected'.")
        .def(py::init([](text spec, text sync, int frames_per_burst, double false_alarm,
                         std::optional<int64_t> budget, bool packed, double risk, bool confidence) {
                 return receiver::make(
                     spec, sync, {frames_per_burst, false_alarm, budget, packed, risk, confidence});
             }),
             "spec"_a, "sync"_a, py::kw_only(), "frames_per_burst"_a = usual.frames_per_burst,
             "false_alarm"_a = usual.false_alarm, "budget"_a = usual.budget,
             "packed"_a = usual.packed, "risk"_a = usual.risk, "confidence"_a = usual.confidence)
        .def("set_false_alarm", &receiver::set_false_alarm, "probability"_a, unlocked())
        .def("set_budget", &receiver::set_budget, "nodes"_a, unlocked())
        .def("set_risk", &receiver::set_risk, "probability"_a, unlocked());
}

void bind_nr_scanner(py::module &m) {
    block_class<nr_scanner, gr::sync_block, gr::block, gr::basic_block>(
        m, "nr_scanner", "Complex samples to one PDU per 5G SS/PBCH block, on 'out'. All is in Hz.")
        .def(py::init(&nr_scanner::make), "sample_rate"_a, "center_frequency"_a, py::kw_only(),
             "ssb_frequency"_a = 0.0, "scs"_a = 0);
}

} // namespace

PYBIND11_MODULE(polarssd_python, m) {
    // These register the base classes.
    py::module::import("gnuradio.gr");
    py::module::import("gnuradio.fec");

    bind_specs(m);
    bind_controls(m);
    bind_streams(m);
    bind_pdus(m);
    bind_fec(m);
    bind_receiver(m);
    bind_nr_scanner(m);
}
