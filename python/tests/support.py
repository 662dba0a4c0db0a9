"""What the tests share."""

import itertools
import json
import signal
import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np

ROOT = Path(__file__).parents[2]
COMMAND = ROOT / "target/release/polarssd"


def received(code, frames, deviation=0.7, seed=1):
    """Random messages, and their BPSK symbols in noise."""
    rng = np.random.default_rng(seed)
    bits = rng.integers(0, 2, (frames, code.k), np.uint8)
    soft = 1.0 - 2.0 * code.encode(bits) + rng.normal(0, deviation, (frames, code.n))
    return bits, soft.astype(np.float32)


def all_costs(code, soft):
    """By exhaustive search: every message, and its cost for each frame."""
    messages = np.array(list(itertools.product([0, 1], repeat=code.k)), np.uint8)
    words, soft = code.encode(messages).astype(np.float64), np.asarray(soft, np.float64)
    return messages, np.maximum(soft, 0) @ words.T + np.maximum(-soft, 0) @ (1 - words.T)


def counts(rows):
    """Rows without their timings."""
    return [{k: v for k, v in row.items() if "second" not in k and "_us_" not in k} for row in rows]


def flags(settings):
    named = [(f"--{name.replace('_', '-')}", value) for name, value in settings.items()]
    return [name if value is True else f"{name}={value}" for name, value in named]


def command_rows(spec, ebn0, **settings):
    """What the command gives for the arguments of `simulate`."""
    arguments = flags({"code": spec, "ebn0": ",".join(map(str, ebn0)), **settings})
    output = subprocess.check_output([COMMAND, "simulate", "--format=json", *arguments])
    return json.loads(output)["points"]


def python(source, *arguments):
    """Starts another interpreter on some lines, which can use `np` and `polarssd`."""
    source = "import numpy as np, polarssd\n" + textwrap.dedent(source)
    return subprocess.Popen(
        [sys.executable, "-uc", source, *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        # A job in the background ignores Ctrl-C, and its children would too.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def finish(process):
    """The output and the errors of a process. One that hangs fails the test."""
    try:
        return process.communicate(timeout=120)
    finally:
        process.kill()
