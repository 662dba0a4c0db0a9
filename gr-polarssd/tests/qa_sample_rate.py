# SPDX-License-Identifier: GPL-3.0-or-later
"""The transmitter and receiver flowgraphs, through the stock channel model. No radio is opened."""

import os
import sys
import unittest

import numpy as np
import yaml
from gnuradio import polarssd
from support import EXAMPLES, SCRATCH, command, compile_grc, frames, run_stream

CODE = "rm:64:57"
TEXT = "Each frame has 7 bytes, so a ‘wide’ character may straddle two of them."
SENT, RECEIVED, OUTPUT = (str(SCRATCH / name) for name in ["sent", "received", "output"])
# Where ideal ML decoding of the code loses one frame in a hundred.
IDEAL_EBN0 = 4.9


def ideal_error_rate(ebn0, count=50_000):
    bits, soft = frames(CODE, count, (2 * 57 / 64 * 10 ** (ebn0 / 10)) ** -0.5)
    decoded = run_stream(soft, polarssd.decoder(CODE)).data()
    return np.not_equal(bits, decoded).reshape(count, -1).any(axis=1).mean()


class SampleRateTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        for part in ["tx", "channel", "rx"]:
            name = f"sample_rate_{part}"
            setattr(cls, part, getattr(compile_grc(EXAMPLES / f"{name}.grc"), name))

    def receive(self, path):
        return command(sys.executable, SCRATCH / "sample_rate_rx.py", "--infile", path)

    def test_the_error_rate_is_within_one_decibel_of_the_ideal(self):
        count = 16_000
        letters = np.random.default_rng(1).integers(33, 127, 7 * count - 1, np.uint8).tobytes()
        sent = np.frombuffer(letters + b"\n", np.uint8).reshape(count, 7)
        self.tx(text=letters.decode(), outfile=SENT).run()

        # The channel must add what it is asked to: Eb and N0 are measured from its files.
        self.channel(infile=SENT, outfile=RECEIVED, ebn0=IDEAL_EBN0).run()
        signal, both = (np.var(np.fromfile(path, np.complex64)) for path in [SENT, RECEIVED])
        measured = 10 * np.log10(signal * 4 * 64 / 57 / (both - signal))
        self.assertAlmostEqual(measured, IDEAL_EBN0, delta=0.1)
        ideal = ideal_error_rate(IDEAL_EBN0)
        self.assertAlmostEqual(ideal, 1e-2, delta=0.002)

        for margin, offset, ppm in [(0.3, 0.01, 50), (1, 0.01, 50), (1, -0.01, -50)]:
            ebn0 = IDEAL_EBN0 + margin
            self.channel(infile=SENT, outfile=RECEIVED, ebn0=ebn0, offset=offset, ppm=ppm).run()
            descriptor = os.open(OUTPUT, os.O_WRONLY | os.O_CREAT | os.O_TRUNC)
            self.rx(infile=RECEIVED, descriptor=descriptor).run()
            found = {bytes(each) for each in np.fromfile(OUTPUT, np.uint8).reshape(-1, 7)}
            # A frame that is missed counts as an error too, from the first one on.
            rate = np.mean([bytes(each) not in found for each in sent])
            print(f"{ebn0:.1f} dB, {offset:+}, {ppm:+} ppm: {rate:.2e}; ideal at 4.9: {ideal:.2e}")
            if margin == 1:
                self.assertLessEqual(rate, 1e-2)

    def test_text_arrives_at_any_level_after_silence_or_noise(self):
        self.tx(text=TEXT, outfile=SENT).run()
        self.channel(infile=SENT, outfile=RECEIVED, ebn0=10).run()
        samples = np.fromfile(RECEIVED, np.complex64)
        hiss = np.random.default_rng(1).normal(0, 0.24, 400_002).view(np.complex128)
        for gain, before in [(1, []), (1e-5, hiss), (3e4, np.zeros(5003))]:
            (gain * np.r_[before, samples]).astype(np.complex64).tofile(OUTPUT)
            self.assertEqual(self.receive(OUTPUT).rstrip(), TEXT, gain)
        self.assertEqual(self.receive(SENT).rstrip(), TEXT)

    def test_the_example_recording_holds_its_text(self):
        text = self.receive(EXAMPLES / "recording" / "example.sigmf-data")
        self.assertRegex(text, r"^These words crossed a simulated channel .* 50 ppm\. *\n$")

    def test_the_flowgraphs_compile_with_a_radio_in_place_of_the_file(self):
        for part, block in [("tx", "soapy.sink("), ("rx", "soapy.source(")]:
            graph = yaml.safe_load((EXAMPLES / f"sample_rate_{part}.grc").read_text())
            graph["options"]["parameters"]["id"] = f"radio_{part}"
            states = {each["name"]: each["states"] for each in graph["blocks"]}
            states["radio"]["state"], states["file"]["state"] = "enabled", "disabled"
            path = SCRATCH / f"radio_{part}.grc"
            path.write_text(yaml.safe_dump(graph))
            command("grcc", "-o", SCRATCH, path)
            self.assertIn(block, path.with_suffix(".py").read_text())


if __name__ == "__main__":
    unittest.main()
