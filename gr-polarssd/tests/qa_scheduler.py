# SPDX-License-Identifier: GPL-3.0-or-later
"""The blocks under the scheduler: its limits, its buffers, live sources, restarts and lock()."""

import itertools
import os
import unittest

import numpy as np
from gnuradio import blocks, fec, gr, polarssd
from support import (
    SCRATCH,
    SYNC,
    bursts,
    captured_log,
    encode,
    frames,
    listen,
    random_bits,
    run_stream,
    running,
    tag,
    tags_of,
    wait_until,
)

SPEC, N, K = "rm:64:42", 64, 42
LARGE = 2**18
LIMITS = [
    {"max_noutput_items": 1},
    {"max_noutput_items": 32},
    {"max_noutput_items": 200},
    {"min_noutput_items": 1000},
    {"min_noutput_items": 10**7},
    {"max_output_buffer": 1},
    {"max_output_buffer": 8192},
    {"min_output_buffer": 1},
    {"max_noutput_items": 7, "min_noutput_items": 5000, "max_output_buffer": 100},
]


def limited(block, limits):
    for name, value in limits.items():
        getattr(block, f"set_{name}")(value)
    return block


class Limits(unittest.TestCase):
    def test_no_limit_hangs_a_stream_block(self):
        for spec in ("polar:128:64", "nr-uci:8192:20"):
            bits, soft = frames(spec, 40)
            codewords = encode(spec, bits)
            for limits in LIMITS:
                with self.subTest(spec, **limits), captured_log():
                    encoder = limited(polarssd.encoder(spec), limits)
                    self.assertEqual(run_stream(bits, encoder).data(), codewords)
                    for size in (0, LARGE):
                        decoder = limited(polarssd.decoder(spec, buffer_size=size), limits)
                        self.assertEqual(run_stream(soft, decoder).data(), bits)

    def test_nor_do_the_limits_of_its_neighbours(self):
        bits, soft = frames("nr-uci:3000:20", 12)
        tags = [tag(start, "packet_len", 12_000) for start in range(0, len(soft), 12_000)]
        for limits in ({"max_noutput_items": 7}, {"max_output_buffer": 100}):
            with self.subTest(**limits), captured_log():
                before, after = (limited(blocks.copy(size), limits) for size in (4, 1))
                chain = before, polarssd.decoder("nr-uci:3000:20"), after
                self.assertEqual(run_stream(soft, *chain, tags=tags).data(), bits)

    def test_no_limit_hangs_the_receiver(self):
        bits = random_bits(3 * K)
        for limits in LIMITS:
            with self.subTest(**limits), captured_log():
                graph, receiver = gr.top_block(), limited(polarssd.receiver(SPEC, SYNC), limits)
                graph.connect(blocks.vector_source_c(bursts(SPEC, bits)), receiver)
                inbox = listen(graph, receiver, "out")
                graph.run(1)
                self.assertEqual([bit for _, data in inbox.pdus(3) for bit in data], bits)

    def test_the_stock_stream_blocks_run_a_frame_at_a_time(self):
        bits, soft = frames(SPEC, 10)
        encoder = limited(fec.encoder(polarssd.fec_encoder.make(SPEC), 1, 1), LIMITS[0])
        self.assertEqual(run_stream(bits, encoder).data(), encode(SPEC, bits))
        decoder = limited(fec.decoder(polarssd.fec_decoder.make(SPEC), 4, 1), LIMITS[0])
        self.assertEqual(run_stream(soft, decoder).data(), bits)


class Buffers(unittest.TestCase):
    def test_the_decoder_enlarges_its_input_buffer_only_on_request(self):
        bits, soft = frames("nr-bch:864:32", 400)
        for keywords, sizes in (({}, (0, 20_000)), ({"buffer_size": LARGE}, (260_000, 270_000))):
            upstream = blocks.multiply_const_ff(1)
            sink = run_stream(soft, upstream, polarssd.decoder("nr-bch:864:32", **keywords))
            self.assertIn(upstream.max_output_buffer(0), range(*sizes))
            self.assertEqual(sink.data(), bits)

    def test_a_small_output_buffer_is_honoured(self):
        bits, soft = frames(SPEC, 500)
        decoder = polarssd.decoder(SPEC, buffer_size=LARGE)
        decoder.set_max_output_buffer(4096)
        self.assertEqual(run_stream(soft, decoder).data(), bits)
        self.assertEqual(decoder.max_output_buffer(0), 4096)

    def test_a_live_source_need_send_no_more_than_for_gr_fec(self):
        # A File Source hands over nothing until it has read half its buffer.
        bits, soft = frames(SPEC, 128)
        makers = polarssd.decoder, lambda spec: fec.decoder(polarssd.fec_decoder.make(spec), 4, 1)
        for make, (cap, count) in itertools.product(makers, ((None, 128), (1024, 8))):
            path = SCRATCH / "live"
            os.mkfifo(path)
            with self.subTest(make, cap=cap), open(path, "r+b", buffering=0) as pipe:
                source, sink = blocks.file_source(4, str(path)), blocks.vector_sink_b()
                if cap:
                    source.set_max_output_buffer(cap)
                graph = gr.top_block()
                graph.connect(source, make(SPEC), sink)
                with running(graph), pipe:
                    pipe.write(soft[: count * N].astype(np.float32).tobytes())
                    wait_until(lambda sink=sink, wanted=bits[: count * K]: sink.data() == wanted)
            path.unlink()


class Restarts(unittest.TestCase):
    def run_twice(self, decoder, soft, tags=()):
        source, sink = blocks.vector_source_f(soft, False, 1, list(tags)), blocks.vector_sink_b()
        graph = gr.top_block()
        graph.connect(source, decoder, sink)
        graph.run()
        source.rewind()
        graph.run()
        return sink

    def test_the_decoder_runs_again_without_a_warning(self):
        bits, soft = frames(SPEC, 3000)
        for size in (0, LARGE):
            with self.subTest(size), captured_log() as log:
                sink = self.run_twice(polarssd.decoder(SPEC, buffer_size=size), soft)
            self.assertEqual((sink.data(), log), (bits * 2, []))

    def test_a_run_that_ends_in_a_bad_packet_leaves_nothing_behind(self):
        bits, soft = frames(SPEC, 3)
        with captured_log():
            sink = self.run_twice(polarssd.decoder(SPEC), soft, [tag(2 * N, "packet_len", 999)])
        self.assertEqual((sink.data(), len(sink.tags())), (bits[: 2 * K] * 2, 0))

    def test_the_receiver_counts_from_0_in_each_run_and_keeps_its_settings(self):
        symbols = bursts(SPEC, random_bits(2 * K), frames_per_burst=2)
        source, graph = blocks.vector_source_c(symbols), gr.top_block()
        receiver = polarssd.receiver(SPEC, SYNC, frames_per_burst=2)
        receiver.set_false_alarm(1e-30)
        self.assertRaises(ValueError, receiver.set_false_alarm, 2)
        graph.connect(source, receiver)
        inbox = listen(graph, receiver, "rejected")
        for _ in range(3):
            graph.run()
            source.rewind()
        places = [(meta["burst_offset"], meta["offset"]) for meta, _ in inbox.pdus(6)]
        self.assertEqual(places, [(50, 114), (50, 178)] * 3)


class Feeder(gr.sync_block):
    """A source that sends what it is given, and then stays idle."""

    def __init__(self, dtype):
        super().__init__("feeder", None, [dtype])
        self.set_blkd_input_timer_value(5)
        self.parts = []

    def work(self, _, outputs):
        if not self.parts:
            return 0
        items, tags = self.parts.pop()
        for each in tags:
            self.add_item_tag(0, self.nitems_written(0) + each.offset, each.key, each.value)
        outputs[0][: len(items)] = items
        return len(items)

    def send(self, items, tags=()):
        self.parts.append((items, tags))


def lock_and_unlock(graph):
    graph.lock()
    graph.unlock()


def stop_and_start(graph):
    graph.stop()
    graph.wait()
    graph.start()


class Interruptions(unittest.TestCase):
    def test_a_frame_tag_or_a_length_tag_restores_the_alignment(self):
        bits, soft = frames(SPEC, 3)
        for interrupt, key in itertools.product((lock_and_unlock, stop_and_start), ("start", "")):
            source, sink, graph = Feeder(np.float32), blocks.vector_sink_b(), gr.top_block()
            graph.connect(source, polarssd.decoder(SPEC, frame_tag=key), sink)
            name = key or "packet_len"
            with self.subTest(interrupt.__name__, tag=name), captured_log(), running(graph):
                source.send(soft[: N + 10], [tag(0, name, N), tag(N, name, N)])
                wait_until(lambda sink=sink: len(sink.data()) == K)
                interrupt(graph)
                source.send(soft[N + 10 :], [tag(N - 10, name, N)])
                wait_until(lambda sink=sink: len(sink.data()) == 2 * K)
                self.assertEqual(sink.data(), bits[:K] + bits[2 * K :])
                self.assertEqual([lost for _, lost in tags_of(sink, "realigned")], [N - 10])

    def test_the_receiver_s_offset_stays_the_input_item(self):
        bits = random_bits(2 * K)
        first, second = np.split(bursts(SPEC, bits, gap=0), 2)
        for interrupt in (lock_and_unlock, stop_and_start):
            source, graph = Feeder(np.complex64), gr.top_block()
            receiver = polarssd.receiver(SPEC, SYNC)
            graph.connect(source, receiver)
            inbox = listen(graph, receiver, "out")
            with self.subTest(interrupt.__name__), running(graph):
                source.send(np.r_[np.zeros(200), first, np.zeros(200), first[:100]])
                inbox.pdus(1)
                interrupt(graph)
                source.send(np.r_[second, np.zeros(200)])
                found = [(meta["burst_offset"], data) for meta, data in inbox.pdus(2)]
                self.assertEqual(found, [(200, bits[:K]), (0, bits[K:])])


if __name__ == "__main__":
    unittest.main()
