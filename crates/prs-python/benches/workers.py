"""Two Dask workers against one, each a local process with one thread.

The two clusters take turns, each keeps its best time, and every result is compared with that of one
process. The last column is what one worker costs over one thread with no executor.
"""

import hashlib
import time
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from typing import Any

import distributed

import pseudorandomness as prs

TURNS = 3


def noise(bits: int) -> bytes:
    return hashlib.shake_128(b"workers").digest(bits // 8)


def cases() -> dict[str, Callable[..., prs.Result]]:
    return {
        "C3 of 40000": partial(prs.measure, noise(40_000), "C3"),
        "C2 of 10^7": partial(prs.measure, noise(10**7), "C2"),
        "W of 10^8": partial(prs.measure, noise(10**8), "W"),
        "sweep to 30000": partial(prs.sweep, "x^2+1", (1000, 30_000)),
        "nist, 2000 x 10^6, bytes": partial(prs.nist, noise(2 * 10**9), length=10**6),
        "nist, 1000 x 10^6, formula": partial(
            prs.nist, prs.legendre("x^3+x+1", 2**31 - 1)[: 10**9], length=10**6
        ),
    }


def client_of(workers: int, stack: ExitStack) -> Any:
    dask: Any = distributed
    options = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    cluster = stack.enter_context(dask.LocalCluster(n_workers=workers, **options))
    return stack.enter_context(dask.Client(cluster, set_as_default=False))


def timed(call: Callable[[], prs.Result], expected: prs.Result) -> float:
    start = time.perf_counter()
    result = call()
    seconds = time.perf_counter() - start
    assert result == expected
    return seconds


def main() -> None:
    print(f"{'':<28}{'one, s':>8}{'two, s':>8}{'one/two':>9}{'one/alone':>11}")
    with ExitStack() as stack:
        places = [{"threads": 1}] + [{"executor": client_of(count, stack)} for count in (1, 2)]
        for name, call in cases().items():
            expected = call()
            turns = [[timed(partial(call, **at), expected) for at in places] for _ in range(TURNS)]
            alone, one, two = map(min, zip(*turns, strict=True))
            print(f"{name:<28}{one:>8.2f}{two:>8.2f}{one / two:>9.2f}{one / alone:>11.2f}")


if __name__ == "__main__":
    main()
