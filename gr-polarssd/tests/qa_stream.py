# SPDX-License-Identifier: GPL-3.0-or-later
"""The stream encoder and decoder: data, settings and statistics."""

import itertools
import time
import unittest

import numpy as np
import pmt
from gnuradio import blocks, gr, polarssd
from support import (
    SPECS,
    bpsk,
    captured_log,
    encode,
    frames,
    listen,
    noise,
    random_bits,
    run_stream,
    running,
    tags_of,
)


class Data(unittest.TestCase):
    def test_every_family_decodes_through_weak_noise(self):
        for spec in SPECS:
            with self.subTest(spec):
                bits, soft = frames(spec, 700, sigma=0.25)
                self.assertEqual(len(soft), 700 * polarssd.length(spec))
                self.assertEqual(run_stream(soft, polarssd.decoder(spec)).data(), bits)

    def test_the_smallest_and_largest_frames(self):
        for spec in ("polar:2:1", "polar:2:2", "polar:1024:1", "polar:1024:1024"):
            with self.subTest(spec):
                bits, soft = frames(spec, 40)
                self.assertEqual(run_stream(soft, polarssd.decoder(spec)).data(), bits)

    def test_every_search_and_metric_finds_the_most_likely_of_all_codewords(self):
        spec = "polar:16:8"
        messages = np.array(list(itertools.product((0, 1), repeat=8)))
        symbols = bpsk(encode(spec, messages.ravel().tolist())).reshape(256, 16)
        soft = frames(spec, 200, sigma=1.0)[1]
        best = messages[(soft.reshape(-1, 16) @ symbols.T).argmax(axis=1)].ravel().tolist()
        for search, metric in itertools.product(("fast", "bounded", "stack"), "0123"):
            with self.subTest(search=search, metric=metric):
                decoder = polarssd.decoder(spec, search=search, metric=f"M{metric}")
                self.assertEqual(run_stream(soft, decoder).data(), best)

    def test_positive_bit_switches_the_sign(self):
        bits, soft = frames("rm:64:42", 5)
        self.assertEqual(
            run_stream(-soft, polarssd.decoder("rm:64:42", positive_bit=0)).data(), bits
        )
        self.assertNotEqual(run_stream(-soft, polarssd.decoder("rm:64:42")).data(), bits)

    def test_an_incomplete_last_frame_is_left(self):
        bits, soft = frames("rm:64:42", 3)
        self.assertEqual(run_stream(soft[:-1], polarssd.decoder("rm:64:42")).data(), bits[:84])

    def test_values_that_are_not_ordinary_numbers_spare_the_next_frame(self):
        bits, soft = frames("rm:64:42", 8)
        soft = soft.reshape(8, 64)
        soft[0, :3] = np.nan
        soft[1] *= np.inf
        soft[2] *= 3e38
        soft[3] = np.nan
        soft[5] = np.sign(noise(64)) * np.inf
        soft[6] = np.sign(noise(64)) * 3e38
        sink = run_stream(soft.ravel(), polarssd.decoder("rm:64:42"))
        decoded, good = np.reshape(sink.data(), (8, 42)), [0, 1, 2, 4, 7]
        np.testing.assert_array_equal(decoded[good], np.reshape(bits, (8, 42))[good])
        self.assertEqual(decoded.max(), 1)
        self.assertEqual(tags_of(sink, "had_nan"), [(0, True), (3 * 42, True)])

    def test_the_encoder_warns_once_of_bytes_that_are_not_bits(self):
        bits = random_bits(42 * 50)
        with captured_log() as log:
            sink = run_stream([bit + 6 for bit in bits], polarssd.encoder("rm:64:42"), max_items=64)
        self.assertEqual(sink.data(), encode("rm:64:42", bits))
        self.assertEqual(sum("lowest bit" in line for line in log), 1, log)


class Flags(unittest.TestCase):
    def test_frames_out_of_budget_are_tagged(self):
        soft = np.r_[frames("rm:128:64", 1)[1], noise(128), frames("rm:128:64", 1)[1]]
        sink = run_stream(soft, polarssd.decoder("rm:128:64", budget=300))
        self.assertEqual(tags_of(sink, "unproven"), [(64, True)])
        self.assertEqual(len(sink.tags()), 1)

    def test_rejected_frames_are_tagged_and_keep_their_place(self):
        spec = "polar:128:64,design=nr,crc=crc11"
        bits, soft = frames(spec, 6, sigma=0.3)
        soft[128:256], soft[512:640] = noise(128), 1e4 * noise(128, seed=3)
        sink = run_stream(soft, polarssd.decoder(spec, false_alarm=1e-4))
        self.assertEqual(tags_of(sink, "rejected"), [(64, True), (256, True)])
        self.assertEqual(len(sink.tags()), 2)
        self.assertEqual(sink.data()[320:], bits[320:])

    def test_cost_and_nodes_on_request(self):
        soft = frames("rm:64:42", 2)[1]
        soft[[70, 100]] *= -0.25, -0.5
        decoder = polarssd.decoder("rm:64:42", tag_info=True)
        sink = run_stream(soft, decoder)
        self.assertEqual(tags_of(sink, "cost"), [(0, 0.0), (42, 0.75)])
        self.assertEqual(tags_of(sink, "corrected"), [(0, 0), (42, 2)])
        self.assertEqual(sum(n for _, n in tags_of(sink, "nodes")), decoder.stats()["nodes"])


class Settings(unittest.TestCase):
    def test_bad_settings_are_named(self):
        for name, value, error, words in [
            ("metric", "m4", ValueError, "'m4'.*m0, m1, m2, m3"),
            ("search", "list", ValueError, "'list'.*fast, bounded, stack"),
            ("budget", -5, ValueError, "budget is -5"),
            ("noise_variance", -1.5, ValueError, "-1.5"),
            ("amplitude", float("nan"), ValueError, "amplitude"),
            ("false_alarm", 2.5, ValueError, "2.5"),
            ("risk", 1, ValueError, "risk is 1.*below 1"),
            ("risk", float("nan"), ValueError, "NaN"),
            ("positive_bit", 7, ValueError, "7"),
            ("rnti", 1, ValueError, "nr-dci"),
            ("stats_period", -1, ValueError, "stats_period"),
            ("buffer_size", 2**26 + 1, ValueError, "67108865.*67108864"),
            ("budget", "many", TypeError, "budget cannot be 'many'"),
            ("list_size", 8, TypeError, "list_size"),
        ]:
            with self.subTest(name), self.assertRaisesRegex(error, words):
                polarssd.decoder("rm:64:42", **{name: value})

    def test_a_refused_change_leaves_the_settings(self):
        bits, soft = frames("rm:64:42", 3)
        decoder = polarssd.decoder("rm:64:42")
        decoder.set_positive_bit(0)
        self.assertRaises(ValueError, decoder.set_positive_bit, 2)
        self.assertRaises(ValueError, decoder.set_noise_variance, 0)
        decoder.set_metric("m1")
        self.assertEqual(run_stream(-soft, decoder).data(), bits)

    def test_each_setter_does_what_its_keyword_does(self):
        soft = frames("polar:16:11", 50, sigma=0.6)[1]
        usual = {"search": "bounded", "metric": "m1"}

        def totals(decoder):
            run_stream(soft, decoder)
            return decoder.stats()

        changes = {"search": "stack", "metric": "m0", "budget": 18, "false_alarm": 0.01}
        for name, value in {**changes, "noise_variance": 100.0, "amplitude": 0.01}.items():
            with self.subTest(name):
                decoder = polarssd.decoder("polar:16:11", **usual)
                before = totals(decoder)
                getattr(decoder, f"set_{name}")(value)
                decoder.reset_stats()
                after = totals(decoder)
                self.assertNotEqual(after, before)
                made = polarssd.decoder("polar:16:11", **{**usual, name: value})
                self.assertEqual(after, totals(made))

    def test_changes_while_running_spoil_no_frame(self):
        bits, soft = frames("polar:32:26", 100, sigma=0.2)
        decoder, sink = polarssd.decoder("polar:32:26", stats_period=0), blocks.vector_sink_b()
        decoder.set_max_noutput_items(26 * 20)
        graph = gr.top_block()
        graph.connect(blocks.vector_source_f(soft, True), decoder, sink)
        choices = itertools.cycle(itertools.product(("fast", "bounded", "stack"), ("m1", "m2")))
        with running(graph):
            for turn in itertools.count(1):
                search, metric = next(choices)
                decoder.set_search(search)
                decoder.set_metric(metric)
                decoder.set_budget((None, 0, 100_000)[turn % 3])
                decoder.set_noise_variance(0.01 * (1 + turn % 7))
                if turn > 500 and decoder.stats()["frames"] > 3000:
                    break
                time.sleep(0.0002)
        decoded = np.array(sink.data())
        self.assertGreater(len(decoded), 26 * 1000)
        np.testing.assert_array_equal(decoded, np.resize(bits, len(decoded)))

    def test_the_rnti_can_change(self):
        spec = "nr-dci:216:40"
        bits, soft = frames(f"{spec},rnti=0x1234", 3)
        encoder = polarssd.encoder(spec)
        encoder.set_rnti(0x1234)
        self.assertEqual(bpsk(run_stream(bits, encoder).data()).tolist(), soft.tolist())

        decoder = polarssd.decoder(spec, false_alarm=1e-6)
        decoder.set_rnti(0x1234)
        sink = run_stream(soft, decoder)
        self.assertEqual((sink.data(), len(sink.tags())), (bits, 0))
        decoder.set_rnti(None)
        self.assertEqual(len(tags_of(run_stream(soft, decoder), "rejected")), 3)


def published(decoder, soft, max_items):
    graph = gr.top_block()
    graph.connect(blocks.vector_source_f(soft), decoder, blocks.null_sink(1))
    inbox = listen(graph, decoder, "stats")
    graph.run(max_items)
    return [pmt.to_python(message) for message in inbox.messages]


class Statistics(unittest.TestCase):
    def test_the_last_totals_are_published_when_the_input_ends(self):
        decoder = polarssd.decoder("rm:64:42", stats_period=1000)
        totals = published(decoder, frames("rm:64:42", 900, sigma=0.5)[1], 4200)
        self.assertEqual(totals, [decoder.stats()])
        self.assertEqual((totals[0]["frames"], totals[0]["proven"]), (900, 900))
        endings = {"proven", "likely", "out_of_budget", "rejected"}
        self.assertEqual(set(totals[0]), {"frames", *endings, "nodes", "max_nodes", "peak_stack"})

    def test_all_available_frames_go_to_the_library_in_one_call(self):
        # With a period of 0, each call is followed by a message. The source writes all at once.
        decoder = polarssd.decoder("rm:64:42", stats_period=0)
        totals = published(decoder, frames("rm:64:42", 101)[1], 100_000)
        self.assertEqual([each["frames"] for each in totals], [101])

    def test_slow_input_is_taken_a_little_at_a_time(self):
        # Each frame uses up its budget, so the first call, of 128 frames, is a slow one.
        slow = {"search": "bounded", "budget": 20_000}
        decoder = polarssd.decoder("rm:128:64", stats_period=0, buffer_size=2**18, **slow)
        totals = [each["frames"] for each in published(decoder, noise(128 * 260), 100_000)]
        self.assertEqual((totals[0], totals[-1]), (128, 260))
        self.assertLess(max(np.diff(totals)), 128)


if __name__ == "__main__":
    unittest.main()
