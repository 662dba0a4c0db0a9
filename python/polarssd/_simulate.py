"""Error rates over BPSK and AWGN."""

import functools
import itertools
import json
import os
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from typing import Any, TypeAlias

from . import _native
from ._code import Code
from ._decoder import Decoder, Metric, Search
from ._progress import Progress
from ._scalars import MAX_U64, plain, real, whole, wrong_type
from ._tasks import Tasks

Row: TypeAlias = dict[str, Any]


def simulate(
    code: Code | str,
    ebn0: float | Iterable[float],
    *,
    errors: int | float | None = None,
    frames: int | float | None = None,
    seed: int = 1,
    executor: Executor | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    threads: int | None = None,
    progress: bool | Callable[[Row], object] = True,
    noise_only: bool = False,
    search: Search = "fast",
    metric: Metric = "m2",
    budget: int | float | None = None,
    risk: float = 0.0,
    false_alarm: float = 1.0,
) -> list[Row]:
    """Measures error rates as `polarssd simulate` does, and gives a row for each Eb/N0 in dB.

    A row is a dict with the fields of a point in the command's JSON, such as "ebn0_db", "frames",
    "block_errors", "bler", "bler_low", "bler_high" and "ber". The counts depend on the seed, but
    not on the threads, the executor or the checkpoint.

    errors, frames: a point ends at so many block errors or frames, whichever comes first. With
        neither, that is 100 errors or a million frames; with one, it alone decides.
    executor: any concurrent.futures.Executor, whose workers then decode the frames. Ctrl-C ends
        the call and the tasks in this process at once. Other processes finish the tasks that they
        hold, each of about 5 s at most, or of one frame if that takes longer. Workers may join
        and leave. A task that the executor fails raises its error here.
    checkpoint: a file that keeps the counts so far. If it exists, the run resumes from it. Only
        the caller writes it, so workers need no shared disk.
    threads: by default all cores. With an executor, those of each task, by default 1.
    progress: whether a long run reports on standard error; or a function, which is called often
        with the row so far, and with each finished row.
    noise_only: send nothing, so that the block errors are the frames that are accepted.

    The other keywords are those of `Decoder`, which is told the true channel.
    """
    with_budget = functools.partial(
        Decoder, code, search=search, metric=metric, risk=risk, false_alarm=false_alarm
    )
    decoder = with_budget(budget=budget)
    if noise_only and false_alarm == 1:
        raise ValueError("noise_only needs a false_alarm below 1, or every frame is accepted")
    if not isinstance(executor, Executor | None):
        advice = "; use its get_executor()" if hasattr(executor, "get_executor") else ""
        raise TypeError(f"{wrong_type('executor', executor, 'an Executor or None')}{advice}")
    if not isinstance(checkpoint, str | os.PathLike | None):
        raise wrong_type("checkpoint", checkpoint, "a path or None")
    if threads is None:
        threads = _cores() if executor is None else 1
    threads = whole("threads", threads, 1, _native.MAX_THREADS)
    points = _points(ebn0)
    plan = {
        "ebn0": points,
        "errors": None if errors is None else whole("errors", errors, 1, _native.MAX_FRAMES),
        "frames": None if frames is None else whole("frames", frames, 1, _native.MAX_FRAMES),
        "seed": whole("seed", seed, 0, MAX_U64),
        "noise_only": bool(noise_only),
    }
    campaign = _native.Campaign(decoder._native, plan, checkpoint)
    if campaign.budget != decoder.budget:
        decoder = with_budget(budget=campaign.budget)
    tasks = None if executor is None else Tasks(executor, decoder, threads)

    def watch(row: str, line: str) -> None:
        if callable(progress):
            progress(json.loads(row))
        else:
            display.show(line)

    campaign.save()
    try:
        with Progress(bool(progress)) as display:
            for index in range(len(points)):
                if tasks is None:
                    campaign.run(index, decoder._native, threads, watch)
                else:
                    tasks.run(campaign, index, watch)
                watch(*campaign.row(index))
    finally:
        campaign.save()
    return [json.loads(campaign.row(index)[0]) for index in range(len(points))]


def _points(ebn0: object) -> list[float]:
    ebn0 = plain(ebn0)
    is_several = isinstance(ebn0, Iterable) and not isinstance(ebn0, str | bytes)
    values: Any = ebn0 if is_several else [ebn0]
    points = [real("ebn0", db) for db in itertools.islice(values, _native.MAX_POINTS + 1)]
    if not 1 <= len(points) <= _native.MAX_POINTS:
        raise ValueError(f"ebn0 must have from 1 to {_native.MAX_POINTS} values")
    limit = _native.MAX_EBN0_DB
    for db in points:
        if not abs(db) <= limit:
            raise ValueError(f"ebn0 holds {db}, but must be from {-limit:g} to {limit:g} dB")
    return points


def _cores() -> int:
    own = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(own or 1, _native.MAX_THREADS)
