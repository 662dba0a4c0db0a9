# SPDX-License-Identifier: GPL-3.0-or-later
"""What the tests share: test signals, and short ways to run real flowgraphs."""

import atexit
import contextlib
import importlib
import os
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

import numpy as np
import pmt
from gnuradio import blocks, gr, polarssd

MODULE = Path(__file__).resolve().parent.parent
EXAMPLES = MODULE / "examples"
SCRATCH = Path(tempfile.mkdtemp(prefix="gr-polarssd-"))
atexit.register(shutil.rmtree, SCRATCH)

# One of each family.
SPECS = [
    "polar:64:57",
    "rm:32:16,order=natural",
    "polar:128:64,design=nr,crc=crc11",
    "pac:64:42",
    "bch:63:45",
    "golay:24:12",
    "cyclic:26:16,poly=0x5B9,mirrored,mask=00003F0",
    "rs:60:44,field=0x13",
    "ft8:174:77",
    "ccsds:128:64",
    "linear:12:8,checks=80F/471/2B6/1DA,message=last",
    "linear:20:8,generator=803DA/40D99/206CD/10367/08DC6/04A97/0293E/018EB",
    "nr-uci:100:20",
    "nr-dci:108:40",
    "nr-bch:864:32",
]
SYNC = "034776C7272895B0"
DEADLINE = 60  # Seconds. Only a test that fails waits this long.


def random_bits(count, seed=1):
    return np.random.default_rng(seed).integers(0, 2, count).tolist()


def noise(count, sigma=1.0, seed=2):
    return np.random.default_rng(seed).normal(0, sigma, count)


def bpsk(bits):
    """1 is +1, as in gr-fec."""
    return 2.0 * np.array(bits) - 1


def tag(offset, key, value=True):
    made = gr.tag_t()
    made.offset, made.key, made.value = offset, pmt.intern(key), pmt.to_pmt(value)
    return made


def tags_of(sink, key):
    """The offset and value of each tag with this key."""
    found = (gr.tag_to_python(each) for each in sink.tags())
    return [(each.offset, each.value) for each in found if each.key == key]


def run_stream(data, *chain, tags=(), max_items=10_000_000):
    """Runs bits or floats through the blocks, and returns the vector sink."""
    if chain[0].input_signature().sizeof_stream_item(0) == gr.sizeof_float:
        source = blocks.vector_source_f(np.asarray(data, np.float32), False, 1, list(tags))
    else:
        source = blocks.vector_source_b(list(data), False, 1, list(tags))
    is_soft = chain[-1].output_signature().sizeof_stream_item(0) == gr.sizeof_float
    sink = blocks.vector_sink_f() if is_soft else blocks.vector_sink_b()
    graph = gr.top_block()
    graph.connect(source, *chain, sink)
    graph.run(max_items)
    return sink


def encode(spec, bits):
    return run_stream(bits, polarssd.encoder(spec)).data()


def frames(spec, count, sigma=0.0):
    """Random message bits, and their codewords as soft values."""
    bits = random_bits(count * polarssd.message_length(spec))
    soft = bpsk(encode(spec, bits))
    return bits, soft + noise(len(soft), sigma)


def bursts(spec, bits, frames_per_burst=1, gap=50):
    """Bursts of complex symbols, each after a silent gap. Here 0 is +1."""
    sync = [int(bit) for bit in f"{int(SYNC, 16):064b}"]
    bodies = np.reshape(encode(spec, bits), (-1, frames_per_burst * polarssd.length(spec)))
    return np.concatenate([np.r_[np.zeros(gap), -bpsk([*sync, *body])] for body in bodies]) + 0j


def pdu(data, **metadata):
    """A PDU of floats if the array holds them, and otherwise of bytes."""
    data = np.asarray(data)
    if data.dtype.kind == "f":
        vector = pmt.init_f32vector(len(data), data.tolist())
    else:
        vector = pmt.init_u8vector(len(data), data.tolist())
    return pmt.cons(pmt.to_pmt(metadata), vector)


class Inbox(gr.basic_block):
    """Keeps the messages that reach its port `in`, and lets a test wait for them."""

    def __init__(self):
        super().__init__("inbox", None, None)
        self.messages = []
        self.changed = threading.Condition()
        self.message_port_register_in(pmt.intern("in"))
        self.set_msg_handler(pmt.intern("in"), self.keep)

    def keep(self, message):
        with self.changed:
            self.messages.append(message)
            self.changed.notify_all()

    def wait_until(self, enough):
        with self.changed:
            if not self.changed.wait_for(lambda: enough(self.messages), DEADLINE):
                raise TimeoutError(f"only {len(self.messages)} messages came")

    def pdus(self, count):
        """Waits for `count` PDUs, and returns the metadata and data of all that have come."""
        self.wait_until(lambda messages: len(messages) >= count)
        return [
            (pmt.to_python(pmt.car(each)) or {}, pmt.to_python(pmt.cdr(each)).tolist())
            for each in self.messages
        ]


def listen(graph, block, port):
    inbox = Inbox()
    graph.msg_connect(block, port, inbox, "in")
    return inbox


@contextlib.contextmanager
def running(graph):
    graph.start()
    try:
        yield
    finally:
        graph.stop()
        graph.wait()


def wait_until(condition):
    """For state that sends no message when it changes."""
    deadline = time.monotonic() + DEADLINE
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("the flowgraph never got there")
        time.sleep(0.002)


def post(block, *messages):
    for message in messages:
        block.to_basic_block()._post(pmt.intern("in"), message)


def run_pdus(block, messages, count=1):
    """Posts the messages to the block, and returns the first `count` or more PDUs from `out`."""
    graph = gr.top_block()
    inbox = listen(graph, block, "out")
    with running(graph):
        post(block, *messages)
        return inbox.pdus(count)


@contextlib.contextmanager
def captured_log():
    """Yields a list that ends up with the lines that GNU Radio's C++ logger wrote."""
    lines, saved = [], {stream: os.dup(stream) for stream in (1, 2)}
    with tempfile.TemporaryFile("w+") as file:
        for stream in saved:
            os.dup2(file.fileno(), stream)
        try:
            yield lines
        finally:
            for stream, original in saved.items():
                os.dup2(original, stream)
                os.close(original)
            file.seek(0)
            lines.extend(file.read().splitlines())


def command(*words, **options):
    """Runs a program that must succeed, and returns its output."""
    done = subprocess.run(
        [str(word) for word in words], capture_output=True, text=True, check=False, **options
    )
    if done.returncode != 0:
        raise AssertionError(f"{words} ended with {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


def compile_grc(path):
    """Compiles a flowgraph, whose id is its file's name, with grcc and imports the result."""
    command("grcc", "-o", SCRATCH, path)
    if str(SCRATCH) not in sys.path:
        sys.path.insert(0, str(SCRATCH))
    importlib.invalidate_caches()
    return importlib.import_module(Path(path).stem)


def restart_under_xvfb():
    """Replaces this process by one that has a display, unless it is that one."""
    if "UNDER_XVFB" not in os.environ:
        environment = {**os.environ, "UNDER_XVFB": "1", "QT_QPA_PLATFORM": "xcb"}
        command_line = ["xvfb-run", "--auto-servernum", sys.executable, *sys.argv]
        SCRATCH.rmdir()
        os.execvpe(command_line[0], command_line, environment)
