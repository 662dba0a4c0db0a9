# SPDX-License-Identifier: GPL-3.0-or-later
"""Signal, noise and NaN through every decoder for SOAK_SECONDS: right results, and flat memory."""

import os
import time
import unittest
from pathlib import Path

import numpy as np
import pmt
from gnuradio import blocks, fec, gr, polarssd
from support import SYNC, bursts, frames, noise, pdu, post, running, tag, wait_until

SECONDS = float(os.environ.get("SOAK_SECONDS", "6"))
SPEC, N, K = "polar:128:64,design=nr,crc=crc11", 128, 64
SETTINGS = {"false_alarm": 1e-3, "budget": 2000}
CYCLE = 500  # Frames.
ALLOWED_GROWTH = 4 << 20  # Bytes.


def resident_bytes():
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")


def mixed_frames():
    """The bits sent, the soft values, and which frames still hold their signal."""
    bits, soft = frames(SPEC, CYCLE, sigma=0.4)
    soft, junk = soft.reshape(CYCLE, N), noise(CYCLE * N, seed=5).reshape(CYCLE, N)
    kinds = np.random.default_rng(6).integers(0, 8, CYCLE)
    soft[kinds == 3, ::40] = np.nan
    soft[kinds == 4] = junk[kinds == 4]
    soft[kinds == 5] = np.nan
    soft[kinds == 6] = np.sign(junk[kinds == 6]) * np.inf
    soft[kinds == 7] = np.sign(junk[kinds == 7]) * 3e38
    return np.reshape(bits, (CYCLE, K)), soft, kinds < 4


class Checker(gr.sync_block):
    """Counts the frames of signal in a looping stream, and those that came out wrong."""

    def __init__(self, bits, intact):
        super().__init__("checker", [np.uint8], None)
        self.set_output_multiple(K)
        self.bits, self.intact, self.checked, self.wrong = bits, intact, 0, 0

    def work(self, inputs, _):
        decoded = inputs[0].reshape(-1, K)
        places = (self.nitems_read(0) // K + np.arange(len(decoded))) % CYCLE
        self.checked += int(self.intact[places].sum())
        self.wrong += int(((decoded != self.bits[places]).any(axis=1) & self.intact[places]).sum())
        return len(inputs[0])


class Counter(gr.basic_block):
    def __init__(self):
        super().__init__("counter", None, None)
        self.count = 0
        self.message_port_register_in(pmt.intern("in"))
        self.set_msg_handler(pmt.intern("in"), self.add)

    def add(self, _):
        self.count += 1


class Soak(unittest.TestCase):
    def test_results_stay_right_and_memory_flat(self):
        bits, soft, intact = mixed_frames()
        graph = gr.top_block()

        # Seven stray samples end each cycle, so the stream decoder has to realign.
        stream = polarssd.decoder(SPEC, frame_tag="start", tag_info=True, **SETTINGS)
        tags = [tag(0, "start"), tag(CYCLE * N + 3, "rx_time", 1.5)]
        looped = blocks.vector_source_f(np.r_[soft.ravel(), np.ones(7)], True, 1, tags)
        variable = fec.extended_decoder(polarssd.fec_decoder.make(SPEC, **SETTINGS), None)
        checkers = Checker(bits, intact), Checker(bits, intact)
        graph.connect(looped, stream, checkers[0])
        graph.connect(blocks.vector_source_f(soft.ravel(), True), variable, checkers[1])

        # Message queues have no limit, so what feeds them is paced.
        receiver = polarssd.receiver(SPEC, SYNC, **SETTINGS)
        air = np.r_[bursts(SPEC, bits[:10].ravel().tolist()), soft.ravel()]
        pace = blocks.throttle(gr.sizeof_gr_complex, 1e6)
        graph.connect(blocks.vector_source_c(air, True), pace, receiver)
        packets, pdus = polarssd.pdu_decoder(SPEC, **SETTINGS), [pdu(frame) for frame in soft]
        received, accepted = Counter(), Counter()
        graph.msg_connect(receiver, "out", received, "in")
        graph.msg_connect(packets, "out", accepted, "in")

        def run_for(seconds):
            end = time.monotonic() + seconds
            while time.monotonic() < end:
                goal = packets.stats()["frames"] + CYCLE
                post(packets, *pdus)
                wait_until(lambda goal=goal: packets.stats()["frames"] == goal)
                time.sleep(0.1)
            return resident_bytes()

        with running(graph):
            warm = run_for(min(SECONDS / 3, 30))
            sizes = [run_for(SECONDS / 10) for _ in range(10)]
            cycles = packets.stats()["frames"] // CYCLE
            wait_until(lambda: accepted.count >= cycles * intact.sum())

        print(f"\nstream decoder: {stream.stats()}")
        print(f"PDU decoder: {cycles * CYCLE} frames; receiver: {received.count} frames accepted")
        print("resident MiB:", *(f"{size / 2**20:.1f}" for size in [warm, *sizes]))
        for checker in checkers:
            self.assertGreater(checker.checked, CYCLE)
            self.assertEqual(checker.wrong, 0)
        self.assertLess(accepted.count, cycles * (intact.sum() + 3))
        self.assertGreaterEqual(received.count, 10 * (receiver.nitems_read(0) // len(air) - 1))
        self.assertGreater(received.count, 10)
        self.assertLess(max(sizes) - warm, ALLOWED_GROWTH)


if __name__ == "__main__":
    unittest.main()
