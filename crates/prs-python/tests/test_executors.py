import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import CancelledError, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import cloudpickle
import distributed
import pytest

import pseudorandomness as prs
from test_claims import cubes, failing
from test_threads import interrupt

E = prs.legendre("x^31+1", 100003)

CALLS = {
    "search": lambda **where: prs.measure(E[:5000], "C3", **where),
    "measures": lambda **where: prs.measure(list(E[:700]), "W,C2,Q2,N3,L,S,E", **where),
    "tiny": lambda **where: prs.measure([1, 0], **where),
    "family": lambda **where: prs.measure_family([E[:99], E[99:198]], "W,Phi3,distance", **where),
    "formula": lambda **where: prs.nist(E, length=3001, skip=7, serial_length=5, **where),
    "bytes": lambda **where: prs.nist(bytes(E), length=1001, streams=90, compat=True, **where),
    "one stream": lambda **where: prs.nist(E, **where),
    "sweep": lambda **where: prs.sweep(["x^2+1", "x^3+x"], (2, 400), "W,C2,L", **where),
    "one prime": lambda **where: prs.sweep("x", (7, 7), **where),
    "function": lambda **where: prs.sweep([cubes, "x"], (2, 200), length="p/2", **where),
    "lengths": lambda **where: prs.sweep([E[5:], -E], lengths=range(1, 500, 70), **where),
    "true claim": lambda **where: prs.claim("C2 < 9*sqrt(p)", cubes, (2, 300), **where),
    "false claim": lambda **where: prs.claim("C2 < 3*sqrt(p)", cubes, (3, 3000), **where),
    "all": lambda **where: prs.claim("Q2 <= C2 + 1", all_sequences=(1, 18), **where),
}


@contextmanager
def cluster():
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(host="127.0.0.1", **options) as local,
        distributed.Client(local) as client,
    ):
        yield client


@pytest.fixture(scope="module", params=["threads", "processes", "dask"])
def executor(request):
    makers = {
        "threads": lambda: ThreadPoolExecutor(3),
        "processes": lambda: ProcessPoolExecutor(2, multiprocessing.get_context("spawn")),
        "dask": cluster,
    }
    with makers[request.param]() as made:
        yield made


def assert_same(result, expected):
    assert result == expected
    assert result.rows == expected.rows
    assert result.to_html() == expected.to_html()


@pytest.mark.parametrize("name", CALLS)
def test_the_result_is_that_of_one_process(executor, name):
    assert_same(CALLS[name](executor=executor), CALLS[name]())


@pytest.mark.parametrize("is_text", [False, True])
def test_a_file_is_read_by_the_caller_and_sent_in_runs(executor, noise, tmp_path, is_text):
    # The length of a text is not known beforehand, and it has more streams than one run.
    data = noise(100_003)
    (tmp_path / "bits").write_bytes(data.hex().encode() if is_text else data)
    options = {"length": 131, "tests": "Frequency,Runs,Rank"}
    expected = prs.nist(tmp_path / "bits", **options)
    assert_same(prs.nist(tmp_path / "bits", executor=executor, **options), expected)


def test_a_budget_leaves_an_interval_around_the_value(executor):
    found = prs.measure(E[:5000], "C3", budget="work=10^8", executor=executor)
    assert found.lower <= prs.measure(E[:5000], "C3").value < found.upper


def test_an_error_in_a_part_reaches_the_caller(executor):
    with pytest.raises(ValueError, match="largest lag"):
        prs.measure(E[:99], "C4", max_lag=1, executor=executor)
    with pytest.raises(ValueError, match="from 2 to 24"):
        prs.nist(E, length=1000, serial_length=99, executor=executor)
    with pytest.raises(ValueError, match="at least 3"):
        prs.sweep("x", (2, 2), executor=executor)
    with pytest.raises(ZeroDivisionError):
        prs.claim("W > 0", failing, (2, 99), executor=executor)


def test_the_sequence_is_sent_once_and_a_formula_as_itself(executor, noise, monkeypatch):
    sizes = []
    submit = executor.submit

    def counting(*task, **options):
        sizes.append(len(cloudpickle.dumps(task)))
        return submit(*task, **options)

    monkeypatch.setattr(executor, "submit", counting)
    data = noise(200_000)
    for call, most in [
        (lambda: prs.measure(data, "W", executor=executor), 1.05 * len(data)),
        (lambda: prs.nist(data, length=10**5, executor=executor), 1.05 * len(data)),
        (lambda: prs.nist(prs.thue_morse(10**7), length=10**6, executor=executor), 9999),
    ]:
        sizes.clear()
        call()
        assert len(sizes) >= 4
        assert sum(sizes) < most


def test_no_file_is_left_behind(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with ThreadPoolExecutor(2) as threads:
        prs.measure(E[:99], executor=threads)
        with pytest.raises(ValueError, match="largest lag"):
            prs.measure(E[:99], "C4", max_lag=1, executor=threads)
    assert list(tmp_path.iterdir()) == []


def test_workers_that_share_no_file_with_the_caller_get_the_sequence_too():
    class Elsewhere(ThreadPoolExecutor):
        def submit(self, function, *arguments):
            moved = [each / "absent" if isinstance(each, Path) else each for each in arguments]
            return super().submit(pickle.loads(pickle.dumps(function)), *moved)

    with Elsewhere(2) as elsewhere:
        assert_same(CALLS["search"](executor=elsewhere), CALLS["search"]())


class Killer(distributed.WorkerPlugin):
    """Kills the first worker that begins its second part. The marker shows that one has."""

    def __init__(self, marker, kind):
        self.marker = marker
        self.kind = kind
        self.begun = 0

    def transition(self, key, start, finish, **_):
        self.begun += finish == "executing" and self.kind in str(key)
        if self.begun == 2:
            try:
                self.marker.touch(exist_ok=False)
            except FileExistsError:
                return
            os.kill(os.getpid(), signal.SIGKILL)


@pytest.mark.skipif(os.name != "posix", reason="it needs SIGKILL")
@pytest.mark.parametrize(
    ("name", "kind"), [("search", "prs-part"), ("bytes", "prs-task"), ("sweep", "prs-part")]
)
def test_a_worker_that_is_killed_midway_changes_nothing(tmp_path, name, kind):
    killer = Killer(tmp_path / "killed", kind)
    with cluster() as client:
        client.register_plugin(killer)
        result = CALLS[name](executor=client)
    assert killer.marker.exists()
    assert_same(result, CALLS[name]())


@pytest.mark.skipif(os.name != "posix", reason="it needs signals")
def test_ctrl_c_frees_the_workers_of_a_cluster():
    with cluster() as client:
        # The workers have imported the package, so the parts are running when the signal comes.
        CALLS["search"](executor=client)
        interrupt(lambda: prs.measure(E, "C6", executor=client))
        for address in client.nthreads():
            assert client.submit(time.time, workers=address, pure=False).result(timeout=120) > 0


@pytest.mark.parametrize(
    "call",
    [
        lambda **where: prs.measure(E, "C6", **where),
        lambda **where: prs.sweep("x^2+1", (10**5, 10**6), "C6", **where),
    ],
)
def test_a_shutdown_that_cancels_the_parts_ends_the_call(call):
    class ShutAfterFour(ThreadPoolExecutor):
        submitted = 0

        def submit(self, *task):
            future = super().submit(*task)
            self.submitted += 1
            if self.submitted == 4:
                threading.Thread(target=self.shutdown, kwargs={"cancel_futures": True}).start()
            return future

    with ShutAfterFour(1) as executor, pytest.raises(CancelledError):
        call(executor=executor)


def test_the_parts_end_when_their_caller_is_terminated():
    script = (
        "import sys, distributed, pseudorandomness as prs;"
        "prs.measure(prs.legendre('x', 99991), 'C6', executor=distributed.Client(sys.argv[1]))"
    )

    def is_in_a_part(dask_worker):
        return any("prs-part" in str(task.key) for task in dask_worker.state.executing)

    with cluster() as client:
        caller = subprocess.Popen([sys.executable, "-c", script, client.scheduler.address])
        while not all(client.run(is_in_a_part).values()):
            assert caller.poll() is None
            time.sleep(0.1)
        caller.terminate()
        caller.wait()
        for address in client.nthreads():
            assert client.submit(time.time, workers=address, pure=False).result(timeout=120) > 0
