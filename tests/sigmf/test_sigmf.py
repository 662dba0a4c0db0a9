"""SigMF's own library validates what we write, and writes what we must read."""

import json
import os
import subprocess
import tempfile
import unittest
import warnings
import wave
from pathlib import Path

import numpy as np
import sigmf

SYNC = "034776C7272895B0"
SYNC_SYMBOLS = np.array([1 - 2 * int(bit) for bit in f"{int(SYNC, 16):064b}"])
MESSAGES = np.random.default_rng(1).integers(0, 2, 20 * 42, dtype=np.uint8).tobytes()


def polarssd(*arguments, stdin=b""):
    command = [os.environ["POLARSSD"], *map(str, arguments), "--code", "rm:64:42", "--sync", SYNC]
    done = subprocess.run(command, input=stdin, capture_output=True, check=False)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout


def samples(datatype):
    """Noisy bursts, stored as a SigMF datatype by NumPy."""
    source = "cf32" if datatype[0] == "c" else "f32"
    channel = ["--ebn0", 9, "--phase", "random", "--gap", "0:50", "--amplitude", 0.3]
    values = np.frombuffer(polarssd("transmit", "-f", source, *channel, stdin=MESSAGES), "<f4")
    name, _, order = datatype[1:].partition("_")
    kind, bits = name[0], int(name[1:])
    if kind != "f":
        values = np.round((values.astype(float) + (kind == "u")) * 2.0 ** (bits - 1))
    return values.astype(f"{'>' if order == 'be' else '<'}{kind}{bits // 8}")


class SigmfTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def record(self, datatype):
        data = self.folder / f"{datatype}.sigmf-data"
        samples(datatype).tofile(data)
        info = {"core:datatype": datatype, "core:sample_rate": 48000}
        recording = sigmf.SigMFFile(data_file=data, global_info=info)
        recording.add_capture(0, metadata={"core:frequency": 433.92e6})
        recording.add_capture(1000, metadata={"core:datetime": "2026-01-01T00:00:00Z"})
        recording.add_annotation(10, 20, metadata={"core:comment": 'a "quoted" né'})
        return recording

    def test_what_we_write_is_valid_and_holds_the_bursts_that_it_marks(self):
        for name in ["f32", "cf32", "ci16", "ci8", "cu8"]:
            with self.subTest(name):
                meta = self.folder / f"{name}.sigmf-meta"
                options = ["--gap", "0:50", "--amplitude", 0.5, "--sample-rate", 9600]
                polarssd("transmit", "-f", name, *options, "-o", meta, stdin=MESSAGES)
                with warnings.catch_warnings():
                    warnings.simplefilter("error")
                    sigmf.validate.validate(json.loads(meta.read_text()))
                recording = sigmf.sigmffile.fromfile(str(meta))
                self.assertEqual(recording.get_global_field("core:sample_rate"), 9600)
                self.assertEqual(len(recording.get_annotations()), 20)
                for burst in recording.get_annotations():
                    self.assertEqual(burst["core:sample_count"], 128)
                    sync = recording.read_samples(burst["core:sample_start"], 64)
                    np.testing.assert_allclose(sync, 0.5 * SYNC_SYMBOLS, atol=0.01)

    def test_we_read_every_datatype(self):
        wide = ["f64", "f32", "i32", "i16", "u32", "u16"]
        names = [f"{name}_{order}" for name in wide for order in ["le", "be"]] + ["i8", "u8"]
        for datatype in [field + name for field in "cr" for name in names]:
            with self.subTest(datatype):
                self.record(datatype).tofile(self.folder / datatype)
                meta = self.folder / f"{datatype}.sigmf-meta"
                self.assertEqual(polarssd("receive", meta), MESSAGES)

    def test_we_read_an_archive(self):
        archive = self.folder / f"{'long' * 30}.sigmf"
        self.record("ci16_le").archive(str(archive))
        self.assertEqual(polarssd("receive", archive), MESSAGES)

    def test_we_read_a_wav_file_and_metadata_that_points_into_it(self):
        path = self.folder / "iq.wav"
        data = samples("ci16_le").tobytes()
        with wave.open(str(path), "wb") as file:
            file.setparams((2, 2, 48000, 0, "NONE", ""))
            file.writeframes(data)
        self.assertEqual(polarssd("receive", path), MESSAGES)

        info = {"core:datatype": "ci16_le", "core:dataset": path.name}
        recording = sigmf.SigMFFile(global_info=info)
        recording.add_capture(0, metadata={"core:header_bytes": path.stat().st_size - len(data)})
        recording.tofile(self.folder / "iq")
        lines = polarssd("receive", "--json", self.folder / "iq.sigmf-meta")
        self.assertEqual(len(lines.splitlines()), 20)
        self.assertEqual(lines, polarssd("receive", "--json", path))

    def test_we_read_mono_wav_and_metadata_with_nan(self):
        path = self.folder / "real.wav"
        with wave.open(str(path), "wb") as file:
            file.setparams((1, 1, 48000, 0, "NONE", ""))
            file.writeframes(samples("ru8").tobytes())
        self.assertEqual(polarssd("receive", path), MESSAGES)

        samples("cf32_le").tofile(self.folder / "nan.sigmf-data")
        fields = {"global": {"core:datatype": "cf32_le"}, "captures": [{"core:frequency": np.nan}]}
        (self.folder / "nan.sigmf-meta").write_text(json.dumps(fields))
        self.assertEqual(polarssd("receive", self.folder / "nan"), MESSAGES)


if __name__ == "__main__":
    unittest.main()
