"""A point of a simulation as tasks for an executor, which places them and retries them.

A task is a range of frames, and its result is their counts. Results are added up in the order of
their frames. The task in which the goal of errors falls is run again, to stop at that very frame.
"""

import functools
import json
import math
import queue
import time
import uuid
from collections import deque
from collections.abc import Callable
from concurrent.futures import CancelledError, Executor, Future, wait
from dataclasses import dataclass
from typing import Any, TypeAlias

from . import _native
from ._decoder import Decoder

# The library's `Point` and `Outcome`, as their JSON has them.
Point: TypeAlias = dict[str, Any]
Outcome: TypeAlias = dict[str, Any]
Settings: TypeAlias = tuple[tuple[str, Any], ...]

# A task takes this share of the run so far, within these seconds.
TASK_SHARE, SHORTEST_TASK, LONGEST_TASK = 0.05, 0.2, 5.0
FIRST_FRAMES = 1
# The unfinished tasks for each busy worker, and those beside them.
TASKS_PER_WORKER, SPARE_TASKS = 3, 4
# How many times as many may wait for an earlier, slower one.
BACKLOG = 16
WATCH_INTERVAL = 0.1
# The seconds that tasks get to end by themselves, once they are no longer needed.
GRACE = 0.5

# The running tasks that nobody waits for. Only workers in the caller's process see it.
_abandoned: set[str] = set()


def simulate_frames(version: str, settings: Settings, point: str, threads: int) -> str:
    """A task, as its worker runs it."""
    if version != _native.VERSION:
        raise ValueError(f"a worker has polarssd {_native.VERSION}, but the caller has {version}")

    def watch() -> None:
        if point in _abandoned:
            raise CancelledError

    return _decoder(settings)._native.simulate(point, threads, watch)


@functools.lru_cache(maxsize=2)
def _decoder(settings: Settings) -> Decoder:
    return Decoder(**dict(settings))


class Pace:
    """How large a task should be, and how many it takes to keep every worker busy.

    An executor does not say how many workers it has, and that can change. But the seconds of work
    that come back each second are the number that are busy. While all tasks run at once, that
    number and with it the window keep growing.
    """

    def __init__(self) -> None:
        self.window = SPARE_TASKS
        self._start = self._period_start = time.monotonic()
        self._period_work = 0.0
        self.begin_point()

    def begin_point(self) -> None:
        # Of recent tasks, with the older ones counting less.
        self._frames = self._seconds = 0.0

    def note(self, outcome: Outcome) -> None:
        self._frames = 0.8 * self._frames + outcome["counts"]["frames"]
        self._seconds = 0.8 * self._seconds + outcome["seconds"]
        self._period_work += outcome["seconds"]
        now = time.monotonic()
        if now - self._period_start >= 2 * self._task_seconds():
            busy = self._period_work / (now - self._period_start)
            wanted = SPARE_TASKS + math.ceil(TASKS_PER_WORKER * busy)
            self.window = max(wanted, self.window * 3 // 4)
            self._period_start, self._period_work = now, 0.0

    def size(self, left: float) -> int:
        """The frames for a task. Near the end they are fewer, so that all workers end together."""
        speed = self._frames / max(self._seconds, 1e-6)
        size = min(max(left / self.window, speed * SHORTEST_TASK / 4), speed * self._task_seconds())
        # A few frames say little about the speed of many.
        return math.ceil(min(size, 16 * self._frames)) or FIRST_FRAMES

    def _task_seconds(self) -> float:
        return min(max(TASK_SHARE * (time.monotonic() - self._start), SHORTEST_TASK), LONGEST_TASK)


@dataclass
class Task:
    point: Point
    # The point as its worker gets it, which is unlike that of any other task.
    text: str
    outcome: Outcome | None = None


def _abandon(future: Future[str], point: str) -> None:
    if not future.cancel():
        _abandoned.add(point)
        future.add_done_callback(lambda _: _abandoned.discard(point))


class Tasks:
    """Runs points on an executor. It holds a bounded number of tasks, however long the run."""

    def __init__(self, executor: Executor, decoder: Decoder, threads: int) -> None:
        self._executor, self._threads = executor, threads
        self._settings: Settings = tuple(decoder.__getstate__().items())
        self._pace = Pace()
        # The tasks that are not yet counted, in order, and those of them that have no result yet.
        self._tasks: deque[Task] = deque()
        self._unfinished: dict[Future[str], Task] = {}
        self._finished: queue.SimpleQueue[Future[str]] = queue.SimpleQueue()
        # Of all results for the current point, counted or not.
        self._frames = self._errors = 0

    def run(
        self, campaign: _native.Campaign, index: int, watch: Callable[[str, str], None]
    ) -> None:
        """Runs the rest of a point."""
        self._pace.begin_point()
        self._frames = self._errors = 0
        counted_at = time.monotonic()
        whole = rest = json.loads(campaign.rest(index))
        try:
            while rest:
                head = self._tasks[0] if self._tasks else None
                if head is None or head.outcome is None:
                    # Once enough errors are in, the point ends within the tasks that are out.
                    if self._errors < whole["max_errors"]:
                        self._fill(rest)
                    self._collect()
                    watch(*campaign.row(index))
                elif self._overshoots(head.point, head.outcome, rest):
                    self._cancel()
                    self._submit({**head.point, "max_errors": rest["max_errors"]})
                else:
                    self._tasks.popleft()
                    # The campaign's time is that of the clock, not the sum over the workers.
                    before, counted_at = counted_at, time.monotonic()
                    part = {**head.outcome, "seconds": counted_at - before}
                    campaign.add(index, json.dumps(part))
                    rest = json.loads(campaign.rest(index))
        finally:
            self._cancel()

    @staticmethod
    def _overshoots(point: Point, outcome: Outcome, rest: Point) -> bool:
        """Whether a task met the goal, and did not know to stop there."""
        missing: int = rest["max_errors"]
        return bool(outcome["counts"]["block_errors"] >= missing and point["max_errors"] > missing)

    def _fill(self, rest: Point) -> None:
        """Submits tasks, as far as the window allows and the goal is likely to need."""
        start, window = rest["first_frame"], self._pace.window
        frames_per_error = (self._frames + 1) / (self._errors + 1)
        needed = min(rest["max_frames"], rest["max_errors"] * frames_per_error)
        while len(self._unfinished) < window and len(self._tasks) < BACKLOG * window:
            last = self._tasks[-1].point if self._tasks else None
            ahead = last["first_frame"] + last["max_frames"] - start if last else 0
            if ahead >= needed:
                return
            size = min(self._pace.size(needed), rest["max_frames"] - ahead)
            self._submit({**rest, "first_frame": start + ahead, "max_frames": size})

    def _submit(self, point: Point) -> None:
        # Dask takes calls with equal arguments for one, and would cancel them together.
        unique = json.dumps({**point, "task": uuid.uuid4().hex})
        arguments = _native.VERSION, self._settings, unique, self._threads
        future = self._executor.submit(simulate_frames, *arguments)
        self._tasks.append(Task(point, unique))
        self._unfinished[future] = self._tasks[-1]
        future.add_done_callback(self._finished.put)

    def _collect(self) -> None:
        """Waits a moment for a result. A task that failed raises its error."""
        try:
            future = self._finished.get(timeout=WATCH_INTERVAL)
        except queue.Empty:
            return
        if task := self._unfinished.pop(future, None):
            task.outcome = outcome = json.loads(future.result())
            self._frames += outcome["counts"]["frames"]
            self._errors += outcome["counts"]["block_errors"]
            self._pace.note(outcome)

    def _cancel(self) -> None:
        # Dask logs an error for each task that is cancelled just as it ends. Short ones often are.
        for future in wait(self._unfinished, timeout=GRACE).not_done:
            _abandon(future, self._unfinished[future].text)
        self._unfinished.clear()
        self._tasks.clear()
