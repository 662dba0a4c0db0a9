# SPDX-License-Identifier: GPL-3.0-or-later
"""The soft decoder: its three outputs, their scale, and its tags."""

import itertools
import unittest

import numpy as np
from gnuradio import blocks, gr, polarssd
from support import SPECS, bpsk, encode, frames, listen, noise, run_stream, tag, tags_of

SMALL, N, K = "bch:15:7", 15, 7


def llrs(soft, output, spec=SMALL, **settings):
    return np.array(run_stream(soft, polarssd.soft_decoder(spec, output, **settings)).data())


def chance_of_one(llr):
    return (1 + np.tanh(llr / 2)) / 2


class Values(unittest.TestCase):
    def test_word_and_message_are_near_those_of_all_codewords(self):
        _, soft = frames(SMALL, 200, sigma=0.9)
        messages = np.array(list(itertools.product([0, 1], repeat=K)))
        words = np.reshape(encode(SMALL, messages.ravel().tolist()), (-1, N))
        odds = np.exp(soft.reshape(-1, N) @ bpsk(words).T / 0.81)
        for output, bits in ("word", words), ("message", messages):
            exact = (odds @ bits / odds.sum(axis=1, keepdims=True)).ravel()
            found = chance_of_one(llrs(soft, output, noise_variance=0.81))
            self.assertLess(np.abs(found - exact).mean(), 0.01, output)

    def test_every_family_gives_the_signs_of_what_was_sent(self):
        for spec in SPECS:
            with self.subTest(spec):
                bits, soft = frames(spec, 5, sigma=0.25)
                self.assertEqual((llrs(soft, "message", spec) > 0).tolist(), bits)
                self.assertEqual((llrs(soft, "word", spec) > 0).tolist(), encode(spec, bits))

    def test_the_extrinsic_value_is_the_word_less_the_llr_of_the_input(self):
        soft = 20 * frames(SMALL, 100, sigma=0.8)[1]
        channel = {"amplitude": 20, "noise_variance": 256}
        extrinsic = llrs(soft, "extrinsic", **channel)
        expected = llrs(soft, "word", **channel) - soft * 40 / 256
        np.testing.assert_allclose(extrinsic, expected, atol=1e-4)
        mirrored = llrs(-soft, "extrinsic", positive_bit=0, **channel)
        np.testing.assert_equal(mirrored, -extrinsic)

    def test_extrinsic_is_the_default_and_takes_an_untold_input_as_llrs(self):
        soft = 3 * frames(SMALL, 20, sigma=0.8)[1]
        usual = run_stream(soft, polarssd.soft_decoder(SMALL)).data()
        np.testing.assert_equal(usual, llrs(soft, "extrinsic", noise_variance=2))

    def test_an_estimated_channel_makes_the_gain_of_no_account(self):
        _, soft = frames(SMALL, 100, sigma=0.8)
        for output in "word", "message":
            np.testing.assert_allclose(llrs(64 * soft, output), llrs(soft, output), atol=1e-3)

    def test_a_new_channel_takes_effect(self):
        _, soft = frames(SMALL, 20, sigma=0.8)
        decoder = polarssd.soft_decoder(SMALL)
        run_stream(soft, decoder)
        decoder.set_noise_variance(0.5)
        expected = llrs(soft, "extrinsic", noise_variance=0.5)
        np.testing.assert_equal(run_stream(soft, decoder).data(), expected)

    def test_no_input_gives_nan_and_an_infinite_one_gives_nothing_extrinsic(self):
        bits, clean = frames(SMALL, 4)
        soft = 4 * clean
        soft[0], soft[1] = np.inf * clean[0], np.nan
        soft[N : 2 * N] = 3e38 * clean[N : 2 * N]
        soft[2 * N : 3 * N] = 0
        for channel in {}, {"noise_variance": 0.5}, {"noise_variance": 1e-310}:
            with self.subTest(**channel):
                extrinsic = llrs(soft, "extrinsic", **channel)
                self.assertTrue(np.isfinite(extrinsic).all())
                self.assertEqual(extrinsic[0], 0)
                self.assertGreater(extrinsic[1] * clean[1], 0)
                self.assertEqual(llrs(soft, "word", **channel)[0], soft[0])
                self.assertEqual((llrs(soft, "message", **channel)[-K:] > 0).tolist(), bits[-K:])

    def test_an_unknown_output_is_refused(self):
        with self.assertRaisesRegex(ValueError, "'bits' is not one of extrinsic, word, message"):
            polarssd.soft_decoder(SMALL, "bits")


class Stream(unittest.TestCase):
    def test_frames_realign_and_tags_stay_in_them(self):
        _, soft = frames(SMALL, 5, sigma=0.5)
        # The three items after the second frame are no frame.
        broken = np.insert(soft, 2 * N, [1, 1, 1])
        tags = [tag(N, "rx_time", 7), tag(2 * N + 3, "start"), tag(2 * N + 3, "packet_len", 3 * N)]
        for output, size in ("extrinsic", N), ("word", N), ("message", K):
            with self.subTest(output):
                decoder = polarssd.soft_decoder(SMALL, output, frame_tag="start", tag_info=True)
                sink = run_stream(broken, decoder, tags=tags)
                np.testing.assert_equal(sink.data(), llrs(soft, output))
                self.assertEqual(tags_of(sink, "rx_time"), [(size, 7)])
                self.assertEqual(tags_of(sink, "realigned"), [(2 * size, 3)])
                self.assertEqual(tags_of(sink, "packet_len"), [(2 * size, 3 * size)])
                costs = tags_of(sink, "cost")
                self.assertEqual([at for at, _ in costs], list(range(0, 5 * size, size)))

    def test_rejected_frames_are_tagged_and_counted(self):
        soft = np.r_[frames("rm:64:22", 2, sigma=0.3)[1], noise(64)]
        decoder = polarssd.soft_decoder("rm:64:22", "word", false_alarm=1e-6)
        graph, sink = gr.top_block(), blocks.vector_sink_f()
        graph.connect(blocks.vector_source_f(soft), decoder, sink)
        inbox = listen(graph, decoder, "stats")
        graph.run()
        inbox.wait_until(len)
        self.assertEqual((len(sink.data()), tags_of(sink, "rejected")), (192, [(128, True)]))
        self.assertEqual((decoder.stats()["frames"], decoder.stats()["rejected"]), (3, 1))

    def test_the_size_of_the_calls_changes_nothing(self):
        _, soft = frames(SMALL, 3000, sigma=0.7)
        expected = llrs(soft, "extrinsic")
        np.testing.assert_equal(llrs(soft, "extrinsic", buffer_size=1 << 18), expected)
        sink = run_stream(soft, polarssd.soft_decoder(SMALL), max_items=N)
        np.testing.assert_equal(sink.data(), expected)


if __name__ == "__main__":
    unittest.main()
