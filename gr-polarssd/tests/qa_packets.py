# SPDX-License-Identifier: GPL-3.0-or-later
"""Packets of the wrong length in the stream blocks."""

import itertools
import unittest

import numpy as np
from gnuradio import blocks, polarssd
from support import bpsk, captured_log, encode, random_bits, run_stream, tag, tags_of

SPEC, N, K = "polar:64:32", 64, 32


class Side:
    """The decoder. A packet is its number of items, or a pair: what its tag claims, and that."""

    size_in, size_out, make = N, K, staticmethod(polarssd.decoder)

    def whole_frames(self, count, seed):
        """Input, and the output that it must give."""
        bits = random_bits(count * K, seed)
        return bpsk(encode(SPEC, bits)).tolist(), bits

    def stream(self, packets):
        """The items and tags, and the output and tags of the good packets."""
        size, items, tags, out, lengths, numbers = self.size_in, [], [], [], [], []
        pool, results = self.whole_frames(max(np.max(each) for each in packets) // size + 9, 1)
        for number, packet in enumerate(packets):
            claimed, count = np.broadcast_to(packet, 2).tolist()
            tags += [tag(len(items), "packet_len", claimed), tag(len(items), "number", number)]
            items += pool[number % 8 * size :][:count]
            if claimed == count and count % size == 0:
                lengths.append((len(out), count // size * self.size_out))
                numbers.append((len(out), number))
                out += results[number % 8 * self.size_out :][: lengths[-1][1]]
        return items, tags, (out, lengths, numbers)

    def run_block(self, items, tags, step=None, **keywords):
        """With a `step`, the input arrives in small pieces and leaves a frame at a time."""
        block = self.make(SPEC, **keywords)
        before = blocks.copy(block.input_signature().sizeof_stream_item(0))
        if step:
            before.set_max_noutput_items(step)
            block.set_max_noutput_items(1)
        with captured_log() as log:
            sink = run_stream(items, before, block, tags=tags)
        return sink, [line for line in log if "dropped" in line]

    def assert_only_good_packets_pass(self, packets, steps=(None, 7)):
        items, tags, expected = self.stream(packets)
        for step in steps:
            sink, log = self.run_block(items, tags, step)
            result = sink.data(), tags_of(sink, "packet_len"), tags_of(sink, "number")
            self.assertEqual(result, expected)
            self.assertEqual(len(log), len(packets) - len(expected[1]), log)
        return log

    def test_a_short_or_long_packet_in_any_place_is_logged_and_dropped(self):
        size = self.size_in
        for bad, place in itertools.product((1, size - 1, size + 1, 3 * size - 5), range(3)):
            packets = [size, 2 * size]
            packets.insert(place, bad)
            with self.subTest(packets):
                [line] = self.assert_only_good_packets_pass(packets)
                self.assertRegex(line, f"holds {bad} items.* frames of {size}")

    def test_a_packet_that_lost_items_is_dropped_whole(self):
        size = self.size_in
        for bad in ((size, size - 1), (3 * size, 3 * size - 1), (3 * size, size), (900 * size, 5)):
            with self.subTest(bad):
                [line] = self.assert_only_good_packets_pass([size, bad, size])
                self.assertIn(f"within its {bad[0]} items", line)

    def test_packets_larger_than_the_buffer(self):
        size = self.size_in
        self.assert_only_good_packets_pass([3000 * size + 1, 3000 * size, size], steps=[None])

    def test_a_random_mix(self):
        random = np.random.default_rng(1)
        counts = self.size_in * random.integers(1, 5, 600) + random.choice([0, 0, -1, 1, 9], 600)
        lost = random.choice([0, 0, 0, 3], 600) * (counts % self.size_in == 0)
        packets = [*zip(counts.tolist(), (counts - lost).tolist(), strict=True), self.size_in]
        self.assert_only_good_packets_pass(packets, steps=(None, 101))

    def test_items_between_packets_and_empty_packets_are_logged(self):
        size = self.size_in
        items, out = self.whole_frames(2, seed=3)
        tags = [tag(0, "packet_len", size), *(tag(size + 3, "packet_len", n) for n in (0, size))]
        sink, log = self.run_block(items[:size] + items[:3] + items[size:], tags)
        self.assertEqual(sink.data(), out)
        self.assertEqual([length for _, length in tags_of(sink, "packet_len")], [self.size_out] * 2)
        self.assertEqual(tags_of(sink, "realigned"), [(self.size_out, 3)])
        self.assertRegex("\n".join(log), "3 item.s. before a packet.*\n.*holds 0 items")

    def test_an_absurd_length_costs_only_its_own_packet(self):
        items, out = self.whole_frames(2, seed=3)
        for length in (2**62, 2**63 - 1):
            tags = [tag(0, "packet_len", length), tag(self.size_in, "packet_len", self.size_in)]
            self.assertEqual(self.run_block(items, tags)[0].data(), out[self.size_out :])

    def test_the_frames_of_a_packet_that_the_input_ends_in_come_out(self):
        items, out = self.whole_frames(2, seed=3)
        for step in (None, 7):
            sink, _ = self.run_block(items, [tag(0, "packet_len", 3 * self.size_in)], step)
            self.assertEqual(sink.data(), out)

    def test_a_short_packet_is_logged_where_the_length_tag_is_the_frame_tag(self):
        items, tags, (out, _, _) = self.stream([self.size_in - 1, self.size_in])
        sink, log = self.run_block(items, tags, frame_tag="packet_len")
        self.assertEqual((sink.data(), len(log)), (out, 1))


class Decoder(Side, unittest.TestCase):
    pass


class Encoder(Side, unittest.TestCase):
    size_in, size_out, make = K, N, staticmethod(polarssd.encoder)

    def whole_frames(self, count, seed):
        bits = random_bits(count * K, seed)
        return bits, encode(SPEC, bits)


if __name__ == "__main__":
    unittest.main()
