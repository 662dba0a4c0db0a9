"""The Python package beside the C library, and `simulate` on one and two Dask workers.

`make bench-python` runs it. It needs two cores that are otherwise idle.
"""

import argparse
import ctypes
import statistics
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from distributed import Client, LocalCluster
from numpy.typing import NDArray

import polarssd

LIBRARY = Path(__file__).parent.parent / "target/release/libpolarssd.so"
CASES = [("polar:64:57", 5.0), ("polar:128:64,design=nr", 3.0), ("rm:128:64", 3.0)]
FRAMES = 200_000
REPEATS = 9


def received(code: polarssd.Code, ebn0_db: float) -> NDArray[np.float32]:
    rng = np.random.default_rng(1)
    words = code.encode(rng.integers(0, 2, (FRAMES, code.k), np.uint8))
    deviation = (code.n / (2 * code.k * 10 ** (ebn0_db / 10))) ** 0.5
    noise = rng.standard_normal(words.shape, np.float32)
    return (np.where(words, -1, 1) + deviation * noise).astype(np.float32)


def c_decoding(code: polarssd.Code, soft: NDArray[np.float32]) -> Callable[[], NDArray[np.uint8]]:
    """One call of polarssd_decode on all frames, into a buffer that is already there."""
    library = ctypes.CDLL(str(LIBRARY))
    handle, decoder = ctypes.c_void_p(), ctypes.c_void_p()
    messages = np.zeros((len(soft), code.k), np.uint8)
    buffers = [it for a in (soft, messages) for it in (a.ctypes, ctypes.c_size_t(a.size))]

    def check(status: int) -> None:
        if status != 0:
            raise RuntimeError(f"the C library returned the status {status}")

    def decode() -> NDArray[np.uint8]:
        check(library.polarssd_decode(decoder, *buffers, None))
        return messages

    check(library.polarssd_code_parse(code.spec.encode(), ctypes.byref(handle)))
    check(library.polarssd_decoder_create(handle, ctypes.byref(decoder)))
    return decode


def cpu_seconds(call: Callable[[], object]) -> float:
    """Of a second call, so that it does not matter what the one before left in the cache."""
    call()
    start = time.thread_time()
    call()
    return time.thread_time() - start


def compare(spec: str, ebn0_db: float) -> None:
    code = polarssd.Code(spec)
    soft, decoder = received(code, ebn0_db), polarssd.Decoder(code)
    doubles, in_c = soft.astype(np.float64), c_decoding(code, soft)
    if not np.array_equal(in_c(), decoder.decode(soft)):
        raise RuntimeError("C and Python disagree")
    calls = [in_c, lambda: decoder.decode(soft), lambda: decoder.decode(doubles)]
    rounds = [[cpu_seconds(call) for call in calls] for _ in range(REPEATS)]
    c, single, double = np.median(rounds, axis=0) / FRAMES * 1e6
    print(f"| `{spec}` | {ebn0_db:g} dB | {c:.3f} | {c / single:.0%} | {c / double:.0%} |")


def frames_per_second(workers: int, frames: float) -> float:
    """By the clock, over a whole call, on a cluster that is already up."""
    with (
        LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            # Without a dashboard, the scheduler would still take port 8787 for HTTP.
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        Client(cluster) as client,
    ):
        executor = client.get_executor()
        start = time.perf_counter()
        polarssd.simulate("pac:128:64", 3.5, frames=frames, executor=executor, progress=False)
        return frames / (time.perf_counter() - start)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--frames", type=float, default=2e7, help="for each run on Dask")
    parser.add_argument("--rounds", type=int, default=3, help="runs on each cluster")
    arguments = parser.parse_args()

    print("| Code | Eb/N0 | C, µs a frame | Python's speed, float32 | float64 |")
    print("|---|---|--:|--:|--:|")
    for spec, ebn0_db in CASES:
        compare(spec, ebn0_db)

    rounds = [
        [frames_per_second(workers, arguments.frames) for workers in (1, 2)]
        for _ in range(arguments.rounds)
    ]
    one, two = (statistics.median(speeds) for speeds in zip(*rounds, strict=True))
    print(f"\nDask: {one:,.0f} frames a second on one worker, {two:,.0f} on two: {two / one:.2f}x")


if __name__ == "__main__":
    main()
