# SPDX-License-Identifier: GPL-3.0-or-later
"""How the stream blocks carry tags, rescale lengths and realign."""

import unittest

import numpy as np
from gnuradio import blocks, polarssd
from support import SPECS, bpsk, encode, frames, random_bits, run_stream, tag, tags_of

SPEC, N, K = "rm:64:42", 64, 42


class Carrying(unittest.TestCase):
    def test_a_tag_on_any_item_comes_out_in_its_frame(self):
        for spec in SPECS:
            n, k = polarssd.length(spec), polarssd.message_length(spec)
            bits, soft = frames(spec, 3)
            for data, block, size_in, size_out in [
                (bits, polarssd.encoder(spec), k, n),
                (soft, polarssd.decoder(spec), n, k),
            ]:
                with self.subTest(spec, block=block.name()):
                    tags = [tag(place, "rx_time", place) for place in range(len(data))]
                    out = tags_of(run_stream(data, block, tags=tags, max_items=size_out), "rx_time")
                    self.assertEqual([place for _, place in out], list(range(len(data))))
                    for offset, place in out:
                        self.assertEqual(offset // size_out, place // size_in)
                        if place % size_in == 0:
                            self.assertEqual(offset % size_out, 0)

    def test_packets_that_run_across_frames_return_to_their_places_after_a_round_trip(self):
        bits, lengths = random_bits(6 * K), [1, 41, 100, 26, 84]
        packets = list(zip(np.cumsum([0, *lengths[:-1]]).tolist(), lengths, strict=True))
        tags = [tag(start, "packet_len", length) for start, length in packets]
        for names in ({"length_tag": ""}, {"frame_tag": "start"}):
            with self.subTest(**names):
                encoder, decoder = polarssd.encoder(SPEC, **names), polarssd.decoder(SPEC, **names)
                channel = blocks.char_to_float(), blocks.add_const_ff(-0.5)
                sink = run_stream(bits, encoder, *channel, decoder, tags=tags)
                self.assertEqual((sink.data(), tags_of(sink, "packet_len")), (bits, packets))

    def test_a_length_tag_is_rescaled(self):
        bits, soft = frames(SPEC, 4)
        tags = [tag(0, "packet_len", N), tag(N, "packet_len", 3 * N)]
        sink = run_stream(soft, polarssd.decoder(SPEC), tags=tags)
        self.assertEqual(tags_of(sink, "packet_len"), [(0, K), (K, 3 * K)])
        self.assertEqual(sink.data(), bits)

    def test_only_the_named_length_tag_is_rescaled(self):
        tags = [tag(0, "size", K), tag(0, "packet_len", K), tag(K, "size", "text")]
        sink = run_stream(random_bits(2 * K), polarssd.encoder(SPEC, length_tag="size"), tags=tags)
        self.assertEqual(tags_of(sink, "size"), [(0, N), (N, "text")])
        self.assertEqual(tags_of(sink, "packet_len"), [(0, K)])


class Realigning(unittest.TestCase):
    def test_a_frame_tag_recovers_from_lost_samples(self):
        bits, soft = frames(SPEC, 6)
        soft = np.delete(soft, range(2 * N + 10, 2 * N + 15))
        tags = [tag(0, "start"), tag(2 * N + 10, "rx_freq", 1e9), tag(3 * N - 5, "start")]
        for max_items in (K, 2 * K, 100 * K):
            with self.subTest(max_items):
                decoder = polarssd.decoder(SPEC, frame_tag="start")
                sink = run_stream(soft, decoder, tags=tags, max_items=max_items)
                self.assertEqual(sink.data(), bits[: 2 * K] + bits[3 * K :])
                self.assertEqual(tags_of(sink, "start"), [(0, True), (2 * K, True)])
                self.assertEqual(tags_of(sink, "realigned"), [(2 * K, N - 5)])
                self.assertEqual(tags_of(sink, "rx_freq"), [(2 * K, 1e9)])

    def test_a_long_stream_with_a_gap_before_every_frame(self):
        bits, soft = frames(SPEC, 1000)
        gaps = np.random.default_rng(1).integers(0, N, 1000)
        stream = np.concatenate(
            [np.r_[np.ones(g), f] for g, f in zip(gaps, soft.reshape(-1, N), strict=True)]
        )
        tags = [tag(int(end) - N, "start") for end in np.cumsum(gaps + N)]
        sink = run_stream(stream, polarssd.decoder(SPEC, frame_tag="start"), tags=tags)
        self.assertEqual(sink.data(), bits)
        self.assertEqual([lost for _, lost in tags_of(sink, "realigned")], gaps[gaps > 0].tolist())

    def test_tags_of_many_dropped_frames_do_not_pile_up(self):
        bits, soft = frames(SPEC, 1)
        tags = [tag(place, key, place) for place in range(0, 500, 5) for key in ("start", "gain")]
        decoder = polarssd.decoder(SPEC, frame_tag="start")
        sink = run_stream(np.r_[np.ones(500), soft], decoder, tags=[*tags, tag(500, "start")])
        self.assertEqual(sink.data(), bits)
        self.assertEqual(tags_of(sink, "gain"), [(0, 495)])
        self.assertEqual(tags_of(sink, "realigned"), [(0, 500)])

    def test_the_length_tag_can_be_the_frame_tag(self):
        bits = random_bits(3 * K)
        soft = bpsk(encode(SPEC, bits))
        soft = np.r_[soft[: 2 * N], np.ones(9), soft[2 * N :]]
        tags = [tag(0, "packet_len", 2 * N + 9), tag(2 * N + 9, "packet_len", N)]
        sink = run_stream(soft, polarssd.decoder(SPEC, frame_tag="packet_len"), tags=tags)
        self.assertEqual(sink.data(), bits)
        self.assertEqual(tags_of(sink, "packet_len"), [(0, 2 * K), (2 * K, K)])


if __name__ == "__main__":
    unittest.main()
