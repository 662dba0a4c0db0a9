# SPDX-License-Identifier: GPL-3.0-or-later
"""The PDU encoder and decoder."""

import unittest

import numpy as np
import pmt
from gnuradio import gr, polarssd
from support import (
    SPECS,
    captured_log,
    encode,
    frames,
    listen,
    noise,
    pdu,
    post,
    random_bits,
    run_pdus,
    running,
)

SPEC, N, K = "rm:64:42", 64, 42


def packed(bits):
    return np.packbits(bits).tolist()


class GoodPdus(unittest.TestCase):
    def test_every_family_unpacked_and_packed(self):
        for spec in SPECS:
            for is_packed, form in ((False, list), (True, packed)):
                with self.subTest(spec, packed=is_packed):
                    bits, soft = frames(spec, 3, sigma=0.2)
                    encoder = polarssd.pdu_encoder(spec, packed=is_packed)
                    out = run_pdus(encoder, [pdu(form(bits), number=7)])
                    self.assertEqual(out, [({"number": 7}, form(encode(spec, bits)))])
                    decoder = polarssd.pdu_decoder(spec, packed=is_packed)
                    self.assertEqual(run_pdus(decoder, [pdu(soft)])[0][1], form(bits))

    def test_two_frames_give_both_messages_and_keep_the_metadata(self):
        bits, soft = frames(SPEC, 2)
        soft[[3, 70, 80]] *= -0.25, -0.5, np.nan
        decoder = polarssd.pdu_decoder(SPEC)
        [(metadata, data)] = run_pdus(decoder, [pdu(soft, station="north")])
        self.assertEqual(data, bits)
        flags = {"proven": True, "likely": False, "rejected": False, "had_nan": True}
        counts = {"cost": 0.75, "corrected": 2, "nodes": decoder.stats()["nodes"]}
        self.assertEqual(metadata, {"station": "north", **flags, **counts})

    def test_one_unproven_frame_makes_the_pdu_unproven(self):
        soft = np.r_[noise(128), frames("rm:128:64", 1)[1]]
        [(metadata, _)] = run_pdus(polarssd.pdu_decoder("rm:128:64", budget=300), [pdu(soft)])
        self.assertEqual((metadata["proven"], metadata["rejected"]), (False, False))

    def test_rejected_frames_have_a_port_of_their_own(self):
        spec = "polar:128:64,design=nr,crc=crc11"
        bits, soft = frames(spec, 1, sigma=0.4)
        decoder, graph = polarssd.pdu_decoder(spec, false_alarm=1e-4), gr.top_block()
        out, rejected = listen(graph, decoder, "out"), listen(graph, decoder, "rejected")
        with running(graph):
            post(
                decoder, pdu(noise(128), id=0), pdu(np.r_[soft, noise(128)], id=1), pdu(soft, id=2)
            )
            self.assertEqual([(meta["id"], data) for meta, data in out.pdus(1)], [(2, bits)])
            seen = [(meta["id"], meta["rejected"], len(data)) for meta, data in rejected.pdus(2)]
            self.assertEqual(seen, [(0, True, 64), (1, True, 128)])


class BadPdus(unittest.TestCase):
    def assert_dropped(self, block, bad, good, expected):
        """`bad` pairs each message with what its line in the log must match."""
        with captured_log() as log:
            out = run_pdus(block, [*(message for message, _ in bad), good])
        self.assertEqual([data for _, data in out], [expected])
        lines = [line for line in log if "dropped a PDU" in line]
        self.assertEqual(len(lines), len(bad), log)
        for line, (_, words) in zip(lines, bad, strict=True):
            self.assertRegex(line, words)

    def test_the_decoder_logs_the_sizes_and_goes_on(self):
        bits, soft = frames(SPEC, 1)
        bad = [(pdu(np.ones(size)), f" {size} floats.* 64") for size in (0, N - 1, N + 1)]
        bad += [
            (pdu([1] * N), "64 items of 1 byte.*64 floats"),
            (pmt.intern("hello"), "not a pair"),
            (pmt.cons(pmt.from_long(1), pmt.make_f32vector(N, 1)), "dictionary"),
        ]
        self.assert_dropped(polarssd.pdu_decoder(SPEC), bad, pdu(soft), bits)

    def test_the_encoder_logs_the_sizes_and_goes_on(self):
        bits = random_bits(K)
        bad = [(pdu(np.ones(size, int)), f" {size} bits.* 42") for size in (0, K - 1, K + 1)]
        bad += [(pdu(np.ones(K)), "42 items of 4 byte.*42 bits"), (pdu([77] * K), "77")]
        self.assert_dropped(polarssd.pdu_encoder(SPEC), bad, pdu(bits), encode(SPEC, bits))

    def test_the_packed_encoder_loses_no_bit_silently(self):
        bits = random_bits(K)
        bad = [(pdu([0] * 7), "7 bytes leave 14 bits"), (pdu([255] * 6), "6 bytes leave 6 bits")]
        encoder = polarssd.pdu_encoder(SPEC, packed=True)
        self.assert_dropped(encoder, bad, pdu(packed(bits)), packed(encode(SPEC, bits)))

    def test_a_bad_rnti(self):
        bits, soft = frames("nr-dci:108:40", 1)
        bad = [(pdu(soft, rnti=value), f"rnti is {value}") for value in (-1, 65536, "mine")]
        self.assert_dropped(polarssd.pdu_decoder("nr-dci:108:40"), bad, pdu(soft), bits)


class Rnti(unittest.TestCase):
    def test_a_pdu_brings_its_own_rnti_to_the_encoder(self):
        spec, bits = "nr-dci:216:40", random_bits(40)
        out = run_pdus(polarssd.pdu_encoder(spec, rnti=5), [pdu(bits, rnti=9), pdu(bits)], 2)
        expected = [encode(f"{spec},rnti={rnti}", bits) for rnti in (9, 5)]
        self.assertEqual([data for _, data in out], expected)

    def test_a_pdu_brings_its_own_rnti_to_the_decoder(self):
        spec = "nr-dci:216:40"
        bits, own = frames(f"{spec},rnti=0x4601", 1, sigma=0.5)
        other = frames(f"{spec},rnti=0x1234", 1, sigma=0.5)[1]
        decoder = polarssd.pdu_decoder(f"{spec},rnti=0x4601", false_alarm=1e-6)
        sent = [pdu(other, id=0), pdu(other, id=1, rnti=0x1234), pdu(other, id=2), pdu(own, id=3)]
        out = run_pdus(decoder, sent, 2)
        self.assertEqual([(meta["id"], data) for meta, data in out], [(1, bits), (3, bits)])

    def test_other_families_pass_the_key_by(self):
        bits, soft = frames("nr-uci:100:20", 1)
        [(metadata, data)] = run_pdus(polarssd.pdu_decoder("nr-uci:100:20"), [pdu(soft, rnti=9)])
        self.assertEqual((metadata["rnti"], data), (9, bits))


if __name__ == "__main__":
    unittest.main()
