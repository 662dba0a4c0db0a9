"""`simulate`, on its own threads and on the standard library's executors."""

import json
import multiprocessing
import random
import re
import shutil
import signal
import subprocess
import threading
import tracemalloc
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from support import COMMAND, command_rows, counts, finish, python

import polarssd
from polarssd import _progress, _tasks, simulate


class AtOnce(Executor):
    """Runs each task as it is submitted."""

    submitted = 0

    def submit(self, task, *arguments):
        self.submitted += 1
        future = Future()
        future.set_result(task(*arguments))
        return future


class Shuffling(ThreadPoolExecutor):
    """Holds each task back for a while, so that they end out of order."""

    def submit(self, task, *arguments):
        def late(delay):
            threading.Event().wait(delay)
            return task(*arguments)

        return super().submit(late, self.random.random() / 200)

    random = random.Random(1)


@pytest.fixture(scope="module")
def executors():
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(2, context) as processes, Shuffling(7) as threads:
        yield [None, AtOnce(), threads, processes]


@pytest.fixture
def small_tasks(monkeypatch):
    monkeypatch.setattr(_tasks, "SHORTEST_TASK", 1e-3)
    monkeypatch.setattr(_tasks, "LONGEST_TASK", 1e-3)


@pytest.mark.parametrize(
    "spec, ebn0, settings",
    [
        ("rm:32:16", [-3, 2.3, 4], {}),
        ("rm:32:16", [3, 3], {"errors": 1, "seed": 2**64 - 1}),
        ("rm:32:16", [0, 5], {"frames": 50_001}),
        ("nr-uci:35:12", [0, 4], {"errors": 500, "frames": 30_000, "seed": 7}),
        ("pac:128:64", [1.5], {"errors": 30, "risk": 1e-3, "budget": 20_000}),
        ("rm:16:11", [2], {"search": "stack", "metric": "m1"}),
        ("polar:64:32,crc=crc6", [1], {"false_alarm": 0.05}),
        ("polar:64:32,crc=crc6", [0], {"false_alarm": 0.05, "noise_only": True, "errors": 20}),
    ],
)
def test_rows_are_the_commands_on_any_executor(executors, small_tasks, spec, ebn0, settings):
    expected = command_rows(spec, ebn0, **settings)
    for executor in executors:
        rows = simulate(spec, ebn0=ebn0, executor=executor, **settings)
        assert counts(rows) == counts(expected), executor
        assert all(list(row) == list(expected[0]) and row["seconds"] > 0 for row in rows)


def test_arguments_can_be_spelled_in_many_ways():
    expected = counts(command_rows("rm:8:4", [2.3], frames=1000))
    for ebn0 in 2.3, np.float32(2.3), np.array(2.3), np.arange(2, 2.35, 0.1), iter([2.3]):
        rows = simulate(polarssd.Code("rm:8:4"), ebn0, frames=1e3, seed=np.int64(1), threads=3)
        assert counts(rows[-1:]) == expected


@pytest.mark.parametrize(
    "arguments, error, words",
    [
        ({"ebn0": []}, ValueError, "from 1 to 1000 values"),
        ({"ebn0": range(10**12)}, ValueError, "from 1 to 1000 values"),
        ({"ebn0": [1, float("nan")]}, ValueError, "from -100 to 100 dB"),
        ({"ebn0": "2:1:4"}, TypeError, "ebn0"),
        ({"ebn0": [[1, 2]]}, TypeError, "ebn0"),
        ({"errors": 0}, ValueError, "errors"),
        ({"frames": 1e16}, ValueError, "frames"),
        ({"seed": -1}, ValueError, "seed"),
        ({"seed": None}, TypeError, "seed"),
        ({"threads": 0}, ValueError, "threads"),
        ({"executor": ThreadPoolExecutor}, TypeError, "executor"),
        ({"checkpoint": 3}, TypeError, "checkpoint"),
        ({"checkpoint": "no/such/folder.json"}, FileNotFoundError, "no/such/folder.json"),
        ({"noise_only": True}, ValueError, "false_alarm"),
    ],
)
def test_bad_arguments_are_refused(arguments, error, words):
    with pytest.raises(error, match=words):
        simulate(**{"code": "rm:8:4", "ebn0": 1, **arguments})


def test_a_function_sees_the_progress_and_can_end_the_run(executors):
    for executor in executors:
        seen = []

        def watch(row, seen=seen):
            seen.append(row)
            if len({row["frames"] for row in seen}) > 3 and row["ebn0_db"] == 40:
                raise StopIteration

        with pytest.raises(StopIteration):
            simulate("rm:8:4", [0, 40], errors=10, executor=executor, progress=watch)
        assert [row for row in seen if row["ebn0_db"] == 0][-1]["block_errors"] == 10


def test_only_a_long_run_shows_its_progress(capsys, monkeypatch):
    monkeypatch.setattr(_progress, "PATIENCE", 1e6)
    simulate("rm:8:4", 1)
    monkeypatch.setattr(_progress, "PATIENCE", 0)
    simulate("rm:8:4", 1, progress=False)
    assert capsys.readouterr() == ("", "")
    simulate("rm:8:4", 1)
    output, errors = capsys.readouterr()
    assert output == "" and re.match(r"polarssd: 1 dB: \d+ errors in \d+ frames, \d+%", errors)


def test_the_drivers_memory_does_not_grow_with_the_tasks(monkeypatch):
    monkeypatch.setattr(_tasks.Pace, "size", lambda *_: 10)

    def peak(tasks):
        executor = AtOnce()
        tracemalloc.start()
        simulate("rm:8:4", 0, frames=10 * tasks, executor=executor, progress=False)
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        assert executor.submitted == tasks
        return peak

    assert peak(1500) < peak(100) + 100_000


def test_a_task_that_hangs_holds_back_only_so_many(monkeypatch):
    class FirstHangs(AtOnce):
        first = None

        def submit(self, task, *arguments):
            if self.first:
                return super().submit(task, *arguments)
            self.first = Future()
            return self.first

    def watch(_):
        seen.append(executor.submitted)
        if seen[-200:] == [executor.submitted] * 200:
            raise StopIteration

    monkeypatch.setattr(_tasks.Pace, "size", lambda *_: 10)
    monkeypatch.setattr(_tasks, "WATCH_INTERVAL", 0)
    executor, seen = FirstHangs(), []
    with pytest.raises(StopIteration):
        simulate("rm:8:4", 0, frames=50_000, executor=executor, progress=watch)
    assert 10 < executor.submitted < 200 and executor.first.cancelled()


@pytest.mark.parametrize("workers", [1, 50, 2000])
def test_the_window_grows_to_keep_any_number_of_workers_busy(workers, monkeypatch):
    now = 0.0
    monkeypatch.setattr(_tasks, "time", type("Clock", (), {"monotonic": lambda: now}))
    pace = _tasks.Pace()
    while now < 10:
        running = min(pace.window, workers)
        for _ in range(running):
            now += 0.15 / running
            pace.note({"counts": {"frames": 1000}, "seconds": 0.1})
    assert workers < pace.window <= 3 * workers + 4


def test_a_failed_task_raises_and_the_checkpoint_keeps_the_rest(tmp_path, small_tasks):
    class Failing(AtOnce):
        def submit(self, task, *arguments):
            if self.submitted < 12:
                return super().submit(task, *arguments)
            future = Future()
            future.set_exception(ConnectionError("the worker is gone"))
            return future

    path, arguments = tmp_path / "run.json", {"errors": 5000, "seed": 3}
    with pytest.raises(ConnectionError):
        simulate("rm:32:16", 4, executor=Failing(), checkpoint=path, **arguments)
    done = json.loads(path.read_text())["points"][0]["counts"]["frames"]
    seen = []
    rows = simulate(
        "rm:32:16", 4, executor=AtOnce(), checkpoint=path, progress=seen.append, **arguments
    )
    assert 0 < done == seen[0]["frames"] < rows[0]["frames"]
    assert counts(rows) == counts(command_rows("rm:32:16", [4], **arguments))

    finished = AtOnce()
    again = simulate("rm:32:16", 4, executor=finished, checkpoint=path, **arguments)
    assert counts(again) == counts(rows) and finished.submitted == 0


def test_a_killed_run_resumes_here_or_in_the_command(tmp_path):
    path, arguments = tmp_path / "run.json", {"frames": 3_000_000}
    # It dawdles, and so cannot end before its second checkpoint.
    source = """
        import json, os, signal, sys, time
        from concurrent.futures import ThreadPoolExecutor

        def watch(row):
            time.sleep(0.3)
            if json.load(open(sys.argv[1]))["points"][0]["counts"]["frames"]:
                os.kill(os.getpid(), signal.SIGKILL)

        polarssd.simulate(
            "rm:32:16", [3, 4], frames=3e6, checkpoint=sys.argv[1], progress=watch,
            executor=ThreadPoolExecutor(1),
        )
    """
    process = python(source, path)
    assert finish(process) and process.returncode == -signal.SIGKILL
    killed, expected = path.read_bytes(), counts(command_rows("rm:32:16", [3, 4], **arguments))
    assert counts(simulate("rm:32:16", [3, 4], checkpoint=path, **arguments)) == expected
    path.write_bytes(killed)
    assert counts(command_rows("rm:32:16", [3, 4], checkpoint=path, **arguments)) == expected


def test_a_checkpoint_from_other_settings_is_refused_by_name(tmp_path):
    path = tmp_path / "run.json"
    command = [COMMAND, "simulate", "--code=rm:8:4", "--ebn0=1", "--checkpoint", path]
    subprocess.run(command, check=True, capture_output=True)
    before = path.read_bytes()
    with pytest.raises(ValueError, match="run.json.*seed is 1 there, and 2 here$"):
        simulate("rm:8:4", 1, seed=2, checkpoint=str(path))
    assert path.read_bytes() == before


def test_a_worker_with_another_version_is_refused():
    class Older(AtOnce):
        def submit(self, task, version, *arguments):
            return super().submit(task, "0.9.0", *arguments)

    with pytest.raises(ValueError, match="0.9.0"):
        simulate("rm:8:4", 1, executor=Older())


def test_a_run_of_another_release_keeps_its_default_budget(tmp_path):
    case = Path(__file__).parents[2] / "tests/cases/checkpoint-1.1-default-budget.json"
    path = shutil.copy(case, tmp_path)
    rows = simulate("nr-uci:80:64", [3, 4], frames=300_000, checkpoint=path)
    assert [row["frames"] for row in rows] == [300_000] * 2
    assert json.loads(Path(path).read_text())["settings"]["budget"] == 169_260
