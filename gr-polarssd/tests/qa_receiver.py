# SPDX-License-Identifier: GPL-3.0-or-later
"""The burst receiver."""

import unittest

import numpy as np
from gnuradio import blocks, gr, polarssd
from support import SPECS, SYNC, bursts, listen, noise, random_bits

SPEC, N, K = "rm:64:42", 64, 42


def disturbed(symbols, sigma=0.1):
    """With a gain, a phase, a frequency offset of 2e-4 and noise."""
    count = len(symbols)
    turned = symbols * np.exp(1j * (2.5 + 2 * np.pi * 2e-4 * np.arange(count)))
    return 30 * (turned + noise(count, sigma) + 1j * noise(count, sigma, seed=3))


def receive(receiver, symbols, max_items=100_000):
    """The accepted and the rejected PDUs."""
    graph = gr.top_block()
    graph.connect(blocks.vector_source_c(symbols), receiver)
    inboxes = [listen(graph, receiver, port) for port in ("out", "rejected")]
    graph.run(max_items)
    return [inbox.pdus(0) for inbox in inboxes]


class Receiver(unittest.TestCase):
    def test_every_family_up_to_the_last_sample(self):
        for spec in SPECS:
            with self.subTest(spec):
                bits = random_bits(4 * polarssd.message_length(spec))
                out, _ = receive(polarssd.receiver(spec, SYNC), disturbed(bursts(spec, bits)))
                self.assertEqual([bit for _, data in out for bit in data], bits)

    def test_the_metadata_places_each_frame(self):
        receiver = polarssd.receiver(SPEC, SYNC, frames_per_burst=2)
        out, _ = receive(receiver, disturbed(bursts(SPEC, random_bits(4 * K), 2)))
        places = [(meta["burst_offset"], meta["index"], meta["offset"]) for meta, _ in out]
        self.assertEqual(places, [(50, 0, 114), (50, 1, 178), (292, 0, 356), (292, 1, 420)])
        for meta, _ in out:
            self.assertAlmostEqual(meta["snr_db"], 17, delta=2.5)
            self.assertAlmostEqual(meta["frequency"], 2e-4, delta=2e-4)
            self.assertTrue(meta["proven"])

    def test_the_buffer_size_does_not_matter(self):
        symbols = disturbed(bursts(SPEC, random_bits(300 * K)), sigma=0.5)
        whole = receive(polarssd.receiver(SPEC, SYNC), symbols)
        self.assertGreater(len(whole[0]), 290)
        self.assertEqual(receive(polarssd.receiver(SPEC, SYNC), symbols, max_items=37), whole)

    def test_packed(self):
        bits = random_bits(K)
        out, _ = receive(polarssd.receiver(SPEC, SYNC, packed=True), disturbed(bursts(SPEC, bits)))
        self.assertEqual([data for _, data in out], [np.packbits(bits).tolist()])

    def test_a_sync_word_before_other_data_is_rejected(self):
        spec = "polar:128:64,design=nr,crc=crc11"
        symbols = bursts(spec, random_bits(2 * 64))
        symbols[114:242] = np.sign(noise(128, seed=4))
        receiver = polarssd.receiver(spec, SYNC)
        receiver.set_false_alarm(1e-4)
        out, rejected = receive(receiver, disturbed(symbols))
        self.assertEqual([meta["offset"] for meta, _ in out], [356])
        self.assertEqual(
            [(meta["offset"], meta["rejected"]) for meta, _ in rejected], [(114, True)]
        )

    def test_the_budget_reaches_the_decoder(self):
        symbols = disturbed(bursts("rm:128:64", random_bits(30 * 64)), sigma=0.7)
        receiver = polarssd.receiver("rm:128:64", SYNC, budget=1)
        self.assertFalse(all(meta["proven"] for meta, _ in receive(receiver, symbols)[0]))
        receiver.set_budget(None)
        self.assertTrue(all(meta["proven"] for meta, _ in receive(receiver, symbols)[0]))

    def test_a_risk_and_error_probabilities(self):
        bits = random_bits(30 * 64)
        symbols = disturbed(bursts("rm:128:64", bits), sigma=0.65)
        receiver = polarssd.receiver("rm:128:64", SYNC, risk=1e-3, confidence=True)
        out, _ = receive(receiver, symbols)
        self.assertEqual([bit for _, data in out for bit in data], bits)
        self.assertTrue(any(meta["likely"] for meta, _ in out))
        self.assertTrue(all(meta["likely"] != meta["proven"] for meta, _ in out))
        self.assertTrue(0 < sum(meta["error_probability"] for meta, _ in out) < 1)

        self.assertRaises(ValueError, receiver.set_risk, -1)
        receiver.set_risk(0)
        self.assertTrue(all(meta["proven"] for meta, _ in receive(receiver, symbols)[0]))
        [(meta, _), *_], _ = receive(polarssd.receiver("rm:128:64", SYNC), symbols)
        self.assertNotIn("error_probability", meta)

    def test_bad_settings_are_named(self):
        self.assertRaisesRegex(ValueError, "sync", polarssd.receiver, SPEC, "XYZW")
        wrong = {"frames_per_burst": 0, "false_alarm": 2.5, "budget": -4, "risk": 1.5}
        for name, value in wrong.items():
            with self.subTest(name), self.assertRaisesRegex(ValueError, str(value)):
                polarssd.receiver(SPEC, SYNC, **{name: value})


if __name__ == "__main__":
    unittest.main()
