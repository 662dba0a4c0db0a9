"""`simulate` on a Dask cluster of local processes, on the loopback address alone."""

import os
import signal

import psutil
import pytest
from distributed import Client, LocalCluster
from support import command_rows, counts

from polarssd import simulate


@pytest.fixture(scope="module")
def client():
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        Client(cluster) as client,
    ):
        processes = [psutil.Process(), *psutil.Process().children(recursive=True)]
        sockets = [socket for process in processes for socket in process.net_connections()]
        assert {socket.laddr.ip for socket in sockets} == {"127.0.0.1"}
        yield client


def test_counts_are_the_commands_with_one_worker_or_two(client):
    expected = counts(command_rows("rm:64:42", [2, 4.5], errors=200))
    one = list(client.nthreads())[:1]
    for executor in client.get_executor(workers=one), client.get_executor():
        assert counts(simulate("rm:64:42", [2, 4.5], errors=200, executor=executor)) == expected


def test_a_client_is_pointed_to_its_executor(client):
    with pytest.raises(TypeError, match=r"get_executor\(\)"):
        simulate("rm:8:4", 1, executor=client)


def test_a_worker_that_is_killed_midway_changes_no_count(client):
    scheduler, pids, killed, held = client.cluster.scheduler, client.run(os.getpid), [], []

    def watch(row):
        held.append(len(scheduler.tasks))
        busy = [address for address, it in list(scheduler.workers.items()) if it.processing]
        if row["block_errors"] > 300 and busy and not killed:
            os.kill(pids[busy[0]], signal.SIGKILL)
            killed.append((busy[0], row["block_errors"]))

    rows = simulate("rm:64:42", 4, errors=10_000, executor=client.get_executor(), progress=watch)
    [(address, errors_by_then)] = killed
    assert errors_by_then < 10_000 and address not in client.nthreads()
    assert counts(rows) == counts(command_rows("rm:64:42", [4], errors=10_000))
    assert max(held) < 40
