import multiprocessing
import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import pseudorandomness as prs

pytestmark = pytest.mark.skipif(os.name != "posix", reason="it needs signals, pipes and fork")

LONG = prs.legendre("x^5+x+1", 10**9 + 7)

# None of these would end within a day.
ENDLESS = {
    "measure": lambda: prs.measure(LONG[: 10**5], "C6"),
    "nist": lambda: prs.nist(prs.thue_morse(10**30), length=10**6, streams=10**12),
    "check": lambda: prs.check(LONG[: 10**5], theorems="theorem-a-c6", budget=None),
    "sweep": lambda: prs.sweep("x^2+1", (10**5, 10**6), "C6"),
    "claim": lambda: prs.claim("C3 <= N", all_sequences=(40, 40), budget=None),
    "function": lambda: prs.claim("W > 0", lambda p: [1] * p, (3, 10**8), budget=None),
    "terms": lambda: bytes(prs.legendre("x", "2^1279-1", start=3**700, length=2**32)),
}


def wait_until_idle():
    """It fails if threads go on working."""
    for _ in range(300):
        before = time.process_time()
        time.sleep(0.2)
        if time.process_time() - before < 0.005:
            return
    pytest.fail("the work goes on")


def interrupt(call):
    """The signal comes from a Python thread, which can run only if the GIL is free."""
    timer = threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT))
    # A shell starts a job in the background with the signal ignored.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            call()
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)


@pytest.mark.parametrize("name", ENDLESS)
def test_ctrl_c_ends_the_call_and_its_work(name):
    interrupt(ENDLESS[name])
    wait_until_idle()
    assert prs.measure([1, 1, 0], "W").value == 2


def test_ctrl_c_ends_a_search_for_a_refutation(noise):
    data = noise(2**24)
    interrupt(lambda: prs.refute(data, budget=None))
    wait_until_idle()


def test_ctrl_c_ends_the_parts_on_an_executor():
    with ThreadPoolExecutor(2) as executor:
        interrupt(lambda: prs.measure(LONG[: 10**5], "C6", executor=executor))
        interrupt(lambda: prs.sweep("x^2+1", (10**5, 10**6), "C6", executor=executor))
        wait_until_idle()


def test_ctrl_c_ends_the_wait_for_a_pipe(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    interrupt(lambda: prs.nist(tmp_path / "pipe"))


def test_a_call_that_waits_holds_up_no_other(noise, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with ThreadPoolExecutor(1) as executor:
        waiting = executor.submit(prs.nist, tmp_path / "pipe", threads=1)
        with open(tmp_path / "pipe", "wb") as pipe:
            expected = prs.nist(noise(9999), threads=1)
            pipe.write(noise(9999))
        assert waiting.result().rows == expected.rows


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_process_has_threads_of_its_own(noise):
    data = noise(2**16)
    expected = prs.nist(data)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(prs.nist, (data,)).get(timeout=120) == expected
