# SPDX-License-Identifier: GPL-3.0-or-later
"""Each example flowgraph, compiled by grcc and run. The Qt one gets a display from Xvfb."""

import os
import re
import sys
import unittest
from pathlib import Path

import numpy as np
from gnuradio import blocks
from support import EXAMPLES, command, compile_grc, restart_under_xvfb, running, wait_until

UNCODED_BER_AT_4_DB = 0.0125


def tap(graph, block, make_sink, port=0):
    sink = make_sink()
    graph.connect((block, port), sink)
    return sink


def assert_uncoded_error_rate(test, sent, received):
    count = min(len(sent), len(received))
    test.assertGreater(count, 300_000)
    wrong = np.sign(np.real(received[:count])) != np.real(sent[:count])
    test.assertAlmostEqual(wrong.mean(), UNCODED_BER_AT_4_DB, delta=0.0008)


def check_noise_formula(test, graph):
    """At rate 1 the example's own formula must give the textbook channel."""
    graph.set_rate(1.0)
    sinks = [tap(graph, block, blocks.vector_sink_f) for block in (graph.bpsk, graph.channel)]
    graph.run()
    assert_uncoded_error_rate(test, *(sink.data() for sink in sinks))


class ErrorRates(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.example = compile_grc(EXAMPLES / "error_rates.grc")

    def test_it_prints_fewer_errors_than_stock(self):
        output = command(sys.executable, self.example.__file__, "--frames", 10_000)
        errors = {name: int(n) for name, n in re.findall(r"^(.+?) +(\d+) +\d\.", output, re.M)}
        sc, list8, ours = errors.values()
        self.assertEqual([name.split()[0] for name in errors], ["gr-fec", "gr-fec", "polarssd"])
        self.assertTrue(0 < ours < list8 < sc < 400, output)

    def test_no_noise_no_errors(self):
        graph = self.example.error_rates(frames=500)
        graph.set_sigma(0)
        graph.run()
        self.assertEqual(len(graph.sent.data()), 500 * 42)
        for sink in (graph.ml_out, graph.sc_out, graph.list_out):
            self.assertEqual(sink.data(), graph.sent.data())

    def test_the_noise_formula(self):
        check_noise_formula(self, self.example.error_rates(ebn0=4, frames=5000))


class Packets(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.example = compile_grc(EXAMPLES / "packets.grc")

    def test_it_prints_the_text(self):
        output = command(sys.executable, self.example.__file__)
        self.assertRegex(output, r"This is packet 0 +': [1-9]\d* bits corrected")
        self.assertIn("10 accepted, 0 rejected", output)

    def test_noise_alone_is_rejected(self):
        output = command(sys.executable, self.example.__file__, "--ebn0=-30")
        self.assertEqual(output.strip(), "0 accepted, 10 rejected")

    def test_no_noise_no_errors(self):
        output = command(sys.executable, self.example.__file__, "--ebn0=1000")
        numbers = re.findall(r"This is packet (\d) +': 0 bits corrected", output)
        self.assertEqual("".join(numbers), "0123456789")

    def test_the_noise_formula(self):
        check_noise_formula(self, self.example.packets(ebn0=4, count=1000))


class LiveErrorRates(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        from PyQt5 import Qt

        cls.example = compile_grc(EXAMPLES / "live_error_rates.grc")
        cls.application = Qt.QApplication([])

    def window(self):
        graph = self.example.live_error_rates()
        graph.set_frame_rate(20_000)
        graph.show()
        self.addCleanup(graph.close)
        return graph

    def run_until(self, condition):
        wait_until(lambda: self.application.processEvents() or condition())

    def test_the_slider_moves_the_error_rates_and_the_effort(self):
        graph = self.window()
        probes = [tap(graph, graph.meter, blocks.probe_signal_f, port) for port in range(5)]

        def readings(ebn0):
            graph._ebn0_win.d_widget.counter.setValue(ebn0)
            self.run_until(lambda: graph.meter.counted_at == ebn0 and graph.meter.frames > 8000)
            return [probe.level() for probe in probes]

        with running(graph):
            ours, stock, our_bits, stock_bits, nodes = readings(2)
            quiet = readings(5)
        self.assertTrue(0.05 < ours < stock < 0.6, (ours, stock))
        self.assertTrue(0 < our_bits < stock_bits < stock)
        self.assertLess(quiet[0], ours / 5)
        self.assertTrue(0 < quiet[4] < nodes)

    def test_no_noise_no_errors(self):
        graph = self.window()
        graph.set_sigma(0)
        with running(graph):
            self.run_until(lambda: graph.meter.counted_at and graph.meter.frames > 1000)
        self.assertEqual(graph.meter.sums[:4].tolist(), [0] * 4)

    def test_the_noise_formula(self):
        graph = self.window()
        graph.set_ebn0(4)
        graph.set_rate(1.0)
        sinks = [tap(graph, block, blocks.vector_sink_c) for block in (graph.bpsk, graph.channel)]
        with running(graph):
            self.run_until(lambda: graph.meter.counted_at and graph.meter.frames > 6000)
        assert_uncoded_error_rate(self, *(sink.data() for sink in sinks))


class Cpp(unittest.TestCase):
    def rates(self, *arguments):
        output = command(Path(os.environ["MODULE_BUILD_DIR"], "examples/bpsk_chain"), *arguments)
        return [float(rate) for rate in re.findall(r"error rate (\S+)", output)]

    def test_it_reaches_the_ml_error_rate(self):
        self.assertAlmostEqual(self.rates("rm:64:57", 4, 20_000)[0], 0.0639, delta=0.007)

    def test_no_noise_no_errors(self):
        self.assertEqual(self.rates("rm:64:42", 1000, 500), [0, 0])

    def test_the_noise_formula(self):
        uncoded = self.rates("polar:64:64,systematic", 4, 5000)[1]
        self.assertAlmostEqual(uncoded, UNCODED_BER_AT_4_DB, delta=0.0008)


class Frozen(unittest.TestCase):
    def test_the_flowgraph_saved_by_version_1_still_runs(self):
        graph = compile_grc(Path(__file__).parent / "frozen/version_1.grc").version_1()
        graph.run()
        for sink in (graph.from_stream, graph.from_fec, graph.from_pdus, graph.from_receiver):
            self.assertEqual(sink.data(), graph.message, sink.alias())
        self.assertEqual(graph.decoder.stats()["proven"], 4)
        self.assertGreater(graph.totals.num_messages(), 0)


if __name__ == "__main__":
    restart_under_xvfb()
    unittest.main()
