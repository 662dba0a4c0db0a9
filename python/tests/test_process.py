"""Living in someone else's process: its threads, its signals and its floating-point modes."""

import contextlib
import ctypes
import ctypes.util
import platform
import signal
import struct
import sys

import numpy as np
import pytest
from support import all_costs, finish, python, received

from polarssd import Code, Decoder, simulate

# Without a budget, one frame of noise would take years.
NOISE = np.random.default_rng(1).normal(0, 30, 512).astype(np.int8)
ENDLESS_CALLS = {
    "one frame": "Decoder(code, budget=0).decode(noise)",
    "the paper's search": "Decoder(code, budget=0, search='stack').decode(noise)",
    "many frames": "Decoder(code).decode(np.tile(noise, (99_999, 1)), info=True)",
    "a list": "Decoder(code, budget=0).decode_list(noise, 8)",
    "a list beside the paper's": "Decoder(code, budget=0, search='stack').decode_list(noise, 8)",
    "weights": "code.weights(256)",
    "a simulation": "simulate('rm:8:4', 40, errors=1)",
    "a simulated frame": "simulate(code, -20, budget=0)",
    "a frame in a pool": "with Pool(2) as pool: simulate(code, -20, budget=0, executor=pool)",
}


@pytest.mark.parametrize("call", ENDLESS_CALLS.values(), ids=ENDLESS_CALLS)
def test_other_threads_run_during_a_call_and_ctrl_c_ends_it(call):
    process = python(f"""
        import os, signal, threading, time
        from concurrent.futures import ThreadPoolExecutor as Pool
        from polarssd import Code, Decoder, simulate

        code, noise = Code("rm:512:256"), np.array({NOISE.tolist()}, np.int8)

        def interrupt():
            while time.process_time() < start + 0.5:
                time.sleep(0.02)
            os.kill(os.getpid(), signal.SIGINT)

        start = time.process_time()
        threading.Thread(target=interrupt).start()
        try:
            {call}
        except KeyboardInterrupt:
            print("interrupted")
    """)
    output, errors = finish(process)
    assert output == "interrupted\n", errors


def test_a_decoder_works_inside_a_signal_handler_and_after_one_has_raised():
    decoder = Decoder("rm:512:256", budget=0)
    bits, soft = received(decoder.code, 20, 0.5)
    expected = decoder.decode(soft, info=True)
    np.testing.assert_equal(expected[0], bits)

    def handle(*_):
        raise TimeoutError(decoder.decode(soft, info=True))

    before = signal.signal(signal.SIGALRM, handle)
    try:
        with pytest.raises(TimeoutError) as raised:
            signal.setitimer(signal.ITIMER_REAL, 0.2)
            decoder.decode(NOISE)
    finally:
        signal.signal(signal.SIGALRM, before)
    np.testing.assert_equal(raised.value.args[0], expected)
    np.testing.assert_equal(decoder.decode(soft, info=True), expected)


@contextlib.contextmanager
def mxcsr(value):
    """Sets the modes, and sees that the block leaves them so. They end glibc's `fenv_t`."""
    libm = ctypes.CDLL(ctypes.util.find_library("m"))
    own, host = ctypes.create_string_buffer(32), ctypes.create_string_buffer(32)
    libm.fegetenv(own)
    libm.fegetenv(host)
    struct.pack_into("I", host, 28, value)
    libm.fesetenv(host)
    try:
        yield
    finally:
        libm.fegetenv(host)
        libm.fesetenv(own)
    assert struct.unpack_from("I", host, 28)[0] & ~0x3F == value


on_x86_64 = pytest.mark.skipif(
    (sys.platform, platform.machine()) != ("linux", "x86_64"), reason="it sets MXCSR"
)
FLUSH_TO_ZERO = 0x9FC0
# Both kinds of flushing, each alone, and rounding down and towards zero.
MODES = [FLUSH_TO_ZERO, 0x9F80, 0x1FC0, 0x3F80, 0xFFC0]


@on_x86_64
@pytest.mark.parametrize("modes", MODES, ids=hex)
@pytest.mark.parametrize("scale", [1, 1e-38, 1e-42])
def test_the_processs_floating_point_modes_buy_no_false_proof(modes, scale):
    code = Code("rm:16:11")
    soft = (received(code, 200, 0.9)[1].astype(np.float64) * scale).astype(np.float32)
    doubles = soft.astype(np.float64)
    forms = [soft, np.asfortranarray(soft), doubles, doubles.tolist(), [list(row) for row in soft]]
    expected = Decoder(code).decode(soft, info=True)
    with mxcsr(modes):
        flushed = not (np.float32(1e-38) * np.float32(0.5)).view(np.uint32)
        results = [Decoder(code).decode(form, info=True) for form in forms]
        listed = Decoder(code).decode_list(doubles[:9], 4)
    assert flushed == (modes != 0x3F80)
    assert expected[1]["proven"].all()
    np.testing.assert_allclose(expected[1]["cost"], all_costs(code, soft)[1].min(axis=1), rtol=1e-9)
    np.testing.assert_equal(results, [expected] * len(forms))
    np.testing.assert_equal(listed, Decoder(code).decode_list(soft[:9], 4))


@on_x86_64
def test_nor_do_they_change_a_simulation_or_stay_changed_after_an_error():
    arguments = {"code": "polar:64:32,design=ga", "ebn0": 1, "frames": 20_000, "threads": 2}
    with mxcsr(0xFFC0):
        rows = simulate(**arguments)
        with pytest.raises(ValueError):
            Decoder("rm:8:4").decode([1.0])
    for field in "block_errors", "bit_errors", "max_nodes", "proven":
        assert rows[0][field] == simulate(**arguments)[0][field]
