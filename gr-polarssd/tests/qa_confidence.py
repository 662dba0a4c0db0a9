# SPDX-License-Identifier: GPL-3.0-or-later
"""The risk and the error probabilities, in the stream, PDU and FEC API decoders."""

import unittest

import numpy as np
from gnuradio import blocks, fec, gr, polarssd
from support import frames, noise, pdu, run_pdus, run_stream, running, tags_of, wait_until

SHORT, LONG = "rm:32:16", "polar:256:128,design=nr,crc=crc11"


def probabilities(soft, spec=SHORT, **settings):
    sink = run_stream(soft, polarssd.decoder(spec, confidence=True, **settings))
    offsets, values = zip(*tags_of(sink, "error_probability"), strict=True)
    assert list(offsets) == list(range(0, len(sink.data()), polarssd.message_length(spec)))
    return np.array(values)


class Risk(unittest.TestCase):
    def test_likely_frames_are_tagged_and_counted(self):
        bits, soft = frames(LONG, 40, sigma=0.65)
        decoder = polarssd.decoder(LONG, risk=1e-4)
        sink = run_stream(soft, decoder)
        self.assertEqual(sink.data(), bits)
        likely, totals = len(tags_of(sink, "likely")), decoder.stats()
        self.assertGreater(likely, 0)
        self.assertEqual((totals["likely"], totals["proven"]), (likely, 40 - likely))
        self.assertEqual(len(sink.tags()), likely)

        variable = polarssd.fec_decoder.make(LONG, risk=1e-4)
        self.assertEqual(run_stream(soft, fec.extended_decoder(variable, None)).data(), bits)
        self.assertEqual(variable.stats(), totals)

    def test_it_can_be_set_while_running(self):
        decoder, graph = polarssd.decoder("rm:128:64"), gr.top_block()
        source = blocks.vector_source_f(frames("rm:128:64", 40, sigma=0.65)[1], True)
        graph.connect(source, decoder, blocks.null_sink(1))
        with running(graph):
            wait_until(lambda: decoder.stats()["frames"] > 40)
            self.assertEqual(decoder.stats()["likely"], 0)
            decoder.set_risk(1e-3)
            wait_until(lambda: decoder.stats()["likely"] > 0)

    def test_a_pdu_is_likely_only_if_no_frame_ran_out_of_budget(self):
        clean, noisy = frames(LONG, 1)[1], frames(LONG, 20, sigma=0.7)[1]
        sent = [pdu(clean), pdu(np.r_[clean, noisy]), pdu(np.r_[noisy, noise(256)])]
        out = run_pdus(polarssd.pdu_decoder(LONG, risk=1e-3, budget=50_000), sent, 3)
        flags = [(meta["proven"], meta["likely"]) for meta, _ in out]
        self.assertEqual(flags, [(True, False), (False, True), (False, False)])
        self.assertNotIn("error_probability", out[0][0])


class ErrorProbability(unittest.TestCase):
    def setUp(self):
        self.bits, self.soft = frames(SHORT, 2000, sigma=0.8)

    def test_it_points_at_the_wrong_frames(self):
        decoded = run_stream(self.soft, polarssd.decoder(SHORT)).data()
        wrong = np.not_equal(decoded, self.bits).reshape(-1, 16).any(axis=1)
        estimates = probabilities(self.soft)
        self.assertGreater(estimates[wrong].mean(), 5 * estimates[~wrong].mean())

    def test_the_default_channel_is_estimated_at_any_gain_even_if_it_is_passed(self):
        usual = probabilities(self.soft)
        for given in ({"amplitude": 1.0, "noise_variance": 1.0}, {"amplitude": 64}):
            np.testing.assert_allclose(probabilities(64 * self.soft, **given), usual, rtol=1e-6)

    def test_a_channel_that_is_given_counts_until_it_is_taken_back(self):
        decoder = polarssd.decoder(SHORT, confidence=True, noise_variance=100)

        def values():
            return [p for _, p in tags_of(run_stream(self.soft, decoder), "error_probability")]

        self.assertGreater(np.mean(values()), 0.9)
        decoder.set_noise_variance(1)
        self.assertEqual(values(), probabilities(self.soft).tolist())

    def test_that_of_a_pdu_is_for_any_of_its_frames(self):
        soft = self.soft[: 5 * 32]
        each = probabilities(soft)
        sent = [pdu(soft[:32], id=1), pdu(soft), pdu(np.zeros(32))]
        one, five, erased = run_pdus(polarssd.pdu_decoder(SHORT, confidence=True), sent, 3)
        self.assertEqual((one[0]["id"], one[0]["error_probability"]), (1, each[0]))
        self.assertAlmostEqual(five[0]["error_probability"], 1 - np.prod(1 - each))
        self.assertGreater(erased[0]["error_probability"], 0.5)


if __name__ == "__main__":
    unittest.main()
