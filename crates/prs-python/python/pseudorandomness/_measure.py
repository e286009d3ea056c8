"""`measure` and `measure_family`."""

from __future__ import annotations

import json
import math
import pickle
from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING, Any

from . import _arguments as arguments
from . import _native, _options, _sources
from ._arguments import Budget, Count
from ._executors import Executor, Watch, workers_of
from ._measurements import Measurements
from ._options import ReadOptions
from ._sources import Source

if TYPE_CHECKING:
    from typing_extensions import Unpack


def measure(
    source: Source,
    measures: str | Iterable[str] | None = None,
    *,
    length: Count | None = None,
    max_lag: int | None = None,
    budget: Budget = None,
    threads: int | None = None,
    executor: Executor | None = None,
    **options: Unpack[ReadOptions],
) -> Measurements:
    """Computes measures of pseudorandomness exactly, each with a witness.

    W is the largest sum along an arithmetic progression, Ck the largest sum of products of k
    shifted terms, and Qk the largest of both at once. Nk is the largest deviation in the count of a
    pattern of k terms. L is the linear complexity, S the symmetry and E the expansion complexity.
    Ck takes time of about N^(k - 1/2). M is the maximum-order complexity, and "normality" the
    greatest Nk. "energy" (with its `merit_factor`), "sidelobe" and "periodic-correlation" are of
    the autocorrelations. "periodic-L" is L of the repeated terms, and "2-adic" the 2-adic
    complexity itself, not its logarithm.

    L, E, periodic-L and 2-adic depend on which sign is bit 1. Here it is +1. Most papers take -1,
    so their values are those of `-sequence`.

    >>> found = measure([1, 0, 0, 1, 1, 0, 0, 1], "C2")
    >>> found.value, found.witness
    (6, Sum(start=0, step=1, terms=6, lags=(0, 2)))
    >>> measure([1, 0, 0, 1, 1, 0, 0, 1], ["W", "N2"])
    <Measurements W = 2, N2 = 0.75>

    Args:
        source: Bytes, a path, a list or an array of terms, or a `Sequence`, of up to 2^30 terms.
        measures: Names such as "C2", in a list or with commas. By default W, C2, N3 and L.
        length: Only this many terms.
        max_lag: In place of Ck and Qk, their maxima over lags up to this.
        budget: Seconds for all searches, or a text such as "5m". "work=10^12" gives the same result
            on every machine. A search that is cut short proves an interval, and has no `value`.
        threads: By default all cores, or with an executor one for each task.
        executor: A Dask client or a concurrent.futures executor, to run the parts of each search.
        **options: How a file is read. See `ReadOptions`.

    Raises:
        ValueError: If the source is no sequence, or a measure is not defined for it.
    """
    asked = _asked(
        [] if measures is None else arguments.names("measures", measures), max_lag, budget
    )
    reading = _options.checked("measure", options, ReadOptions)
    return _run([source], reading, length, asked | {"is_family": False}, threads, executor)


def measure_family(
    members: Iterable[Source],
    measures: str | Iterable[str] = "Phi2",
    *,
    length: Count | None = None,
    max_lag: int | None = None,
    budget: Budget = None,
    threads: int | None = None,
    executor: Executor | None = None,
    **options: Unpack[ReadOptions],
) -> Measurements:
    """Computes measures of a family of sequences of one length, or of each of its members.

    Those of the family are Phik (the cross-correlation), "family-complexity", "distance",
    "avalanche", "collisions", "even-correlation" and "odd-correlation". The other
    arguments are those of `measure`.

    >>> measure_family([[1, 1, 0, 0], [1, 0, 1, 0], [1, 1, 0, 1]], "distance").witness
    ClosestPair(members=(0, 2))
    """
    sources = arguments.items("members", members)
    if not sources:
        raise ValueError("the family has no members")
    asked = _asked(arguments.names("measures", measures), max_lag, budget)
    reading = _options.checked("measure_family", options, ReadOptions)
    return _run(sources, reading, length, asked | {"is_family": True}, threads, executor)


def _asked(measures: list[str], max_lag: int | None, budget: Budget) -> dict[str, Any]:
    return {
        "measures": measures,
        "max_lag": None if max_lag is None else arguments.count("max_lag", max_lag),
        "budget": arguments.budget_text(budget),
    }


def _run(
    sources: list[Source],
    reading: dict[str, Any],
    length: Count | None,
    asked: dict[str, Any],
    threads: int | None,
    executor: Executor | None,
) -> Measurements:
    opened = [_sources.opened(source, reading, length) for source in sources]
    options = json.dumps(asked)
    threads = arguments.threads(threads)
    if executor is None:
        outcome = _native.measure(opened, options, threads)
    else:
        workers = workers_of(executor)
        members = _native.Members(opened, options)
        cargo = pickle.dumps([(terms.to_bytes(False), terms.length) for terms in members.terms()])
        count = workers.part_count()
        rounds = math.ceil(count / workers.slots)
        task = partial(_part, options, count, rounds, threads or 1)
        outcome = members.join(workers.run_parts(task, cargo, count))
    return Measurements(_sources.warn_of_reading(outcome, reading, *sources))


def _part(
    options: str, count: int, rounds: int, threads: int, cargo: bytes, number: int, watch: Watch
) -> str:
    members = [_native.Terms.of_packed(data, length) for data, length in pickle.loads(cargo)]
    return _native.measure_part(members, options, number, count, rounds, threads, watch)
