"""Two Dask workers against one, each a local process with one thread.

The clusters take turns, each keeps its best time, and every result is compared with that of one
process. For scale there are two more columns: what a second thread gains with no executor, and what
one worker costs over one such thread.
"""

import hashlib
import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import product
from typing import Any

import distributed

import pseudorandomness as prs

TURNS = 3


def noise(bits: int) -> bytes:
    return hashlib.shake_128(b"workers").digest(bits // 8)


def cases() -> dict[str, Callable[..., prs.Result]]:
    return {
        "C3 of 20000": partial(prs.measure, noise(20_000), "C3"),
        "C2 of 5 x 10^6": partial(prs.measure, noise(5 * 10**6), "C2"),
        "W of 6 x 10^7": partial(prs.measure, noise(6 * 10**7), "W"),
        "sweep to 25000": partial(prs.sweep, "x^2+1", (1000, 25_000)),
        "nist, 1000 x 10^6, bytes": partial(prs.nist, noise(10**9), length=10**6),
        "nist, 300 x 10^6, formula": partial(
            prs.nist, prs.legendre("x^3+x+1", 2**31 - 1)[: 3 * 10**8], length=10**6
        ),
    }


@contextmanager
def place(kind: str, count: int) -> Iterator[dict[str, Any]]:
    """The keywords for so many threads or workers. Even an idle cluster takes time."""
    if kind == "threads":
        yield {"threads": count}
        return
    dask: Any = distributed
    options = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with dask.LocalCluster(n_workers=count, **options) as cluster, dask.Client(cluster) as client:
        # Each worker imports the package.
        prs.measure([0, 1], executor=client)
        yield {"executor": client}


def timed(call: Callable[[], prs.Result], expected: prs.Result) -> float:
    start = time.perf_counter()
    result = call()
    seconds = time.perf_counter() - start
    assert result == expected
    return seconds


def main() -> None:
    calls = cases()
    expected = {name: call() for name, call in calls.items()}
    best: dict[tuple[str, str, int], float] = {}
    for _, kind, count in product(range(TURNS), ("threads", "workers"), (1, 2)):
        with place(kind, count) as keywords:
            for name, call in calls.items():
                seconds = timed(partial(call, **keywords), expected[name])
                best[name, kind, count] = min(seconds, best.get((name, kind, count), math.inf))

    print(f"{'':<28}{'one, s':>8}{'one/two':>9}{'threads':>9}{'worker/thread':>15}")
    for name in calls:
        one, two = (best[name, "workers", count] for count in (1, 2))
        alone, both = (best[name, "threads", count] for count in (1, 2))
        print(f"{name:<28}{one:>8.2f}{one / two:>9.2f}{alone / both:>9.2f}{one / alone:>15.2f}")


if __name__ == "__main__":
    main()
