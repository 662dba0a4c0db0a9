# SPDX-License-Identifier: GPL-3.0-or-later
"""The scanner for 5G cells, and its example. That gets a display from Xvfb."""

import unittest

import numpy as np
from gnuradio import blocks, gr, polarssd
from support import (
    EXAMPLES,
    captured_log,
    compile_grc,
    listen,
    restart_under_xvfb,
    running,
    wait_until,
)

RECORDING = EXAMPLES / "recording/cells.sigmf-data"
SAMPLES = np.fromfile(RECORDING, np.int8).astype(np.float32).view(np.complex64)
RATE, CENTER, WEAK_CELL = 10e6, 2140e6, 2142.05e6


def scan(scanner, samples=SAMPLES, max_items=100_000):
    graph = gr.top_block()
    graph.connect(blocks.vector_source_c(samples), scanner)
    inbox = listen(graph, scanner, "out")
    graph.run(max_items)
    return inbox.pdus(0)


class Scanner(unittest.TestCase):
    def test_a_blind_scan_finds_every_block_up_to_the_last_sample(self):
        found = scan(polarssd.nr_scanner(RATE, CENTER), SAMPLES[:28_600])
        beams = [(meta["pci"], meta["ssb_index"]) for meta, _ in found]
        self.assertEqual(beams, [(42, 0), (808, 0), (42, 1), (317, 1), (42, 2), (317, 2), (42, 3)])

    def test_the_pdu_has_every_field(self):
        [(meta, data)] = scan(polarssd.nr_scanner(RATE, CENTER, ssb_frequency=WEAK_CELL, scs=15000))
        self.assertEqual(data, [0x3E, 0x0E, 0x24])
        self.assertAlmostEqual(meta.pop("offset"), 11_519, delta=1)
        self.assertAlmostEqual(meta.pop("frequency_offset"), -8e-6 * WEAK_CELL, delta=500)
        self.assertAlmostEqual(meta.pop("snr_db"), -4, delta=1.5)
        self.assertGreater(meta.pop("corrected"), 150)
        expected = {
            "format_version": 1,
            "pci": 808,
            "ssb_index": 0,
            "sfn": 500,
            "half_frame": 0,
            "ssb_frequency": WEAK_CELL,
            "scs": 15000,
            "mib": "3e0e24",
            "k_ssb": 0,
            "scs_common": 15000,
            "dmrs_type_a_position": 3,
            "coreset_zero": 12,
            "search_space_zero": 4,
            "barred": False,
            "intra_frequency_reselection": True,
            "proven": True,
        }
        self.assertEqual(meta, expected)

    def test_neither_the_buffer_size_nor_an_earlier_run_matters(self):
        scanner = polarssd.nr_scanner(RATE, CENTER, ssb_frequency=2137.45e6)
        whole = scan(scanner)
        self.assertEqual(len(whole), 6)
        self.assertEqual(scan(scanner, max_items=37), whole)

    def test_nan_is_logged_once(self):
        samples = SAMPLES.copy()
        samples[::1000] = np.nan
        with captured_log() as lines:
            found = scan(polarssd.nr_scanner(RATE, CENTER, ssb_frequency=WEAK_CELL), samples, 500)
        self.assertEqual(len(found), 1)
        self.assertEqual(sum("NaN" in line for line in lines), 1)

    def test_bad_settings_are_named(self):
        self.assertRaisesRegex(ValueError, "cannot hold", polarssd.nr_scanner, 2.4e6, CENTER)
        for name, value, words in (
            ("scs", 15, "15000 or 30000"),
            ("scs", -1, "negative"),
            ("ssb_frequency", 2150e6, "2135 to 2145 MHz"),
        ):
            with self.subTest(name), self.assertRaisesRegex(ValueError, words):
                polarssd.nr_scanner(RATE, CENTER, **{name: value})


class Example(unittest.TestCase):
    def test_the_window_lists_the_cells(self):
        from PyQt5 import Qt

        # The application must outlive its window.
        application = Example.application = Qt.QApplication([])
        example = compile_grc(EXAMPLES / "nr_cells.grc")
        graph = example.nr_cells(infile=str(RECORDING))
        example.snippets_main_after_init(graph)
        graph.show()
        self.addCleanup(graph.close)

        def shown():
            application.processEvents()
            return "".join(label.text() for label in graph.findChildren(Qt.QLabel))

        with captured_log() as lines, running(graph):
            wait_until(lambda: all(f"PCI {pci:4}" in shown() for pci in (42, 317, 808)))
        self.assertEqual(sum(line.startswith("PCI") for line in lines), 3)


if __name__ == "__main__":
    restart_under_xvfb()
    unittest.main()
