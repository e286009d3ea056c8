"""`sweep`: measures of a construction for every prime of a range."""

from __future__ import annotations

import json
from collections.abc import Iterable
from functools import cached_property, partial
from typing import Any, Literal, NamedTuple

from . import _arguments as arguments
from . import _constructions, _measurements, _native
from ._arguments import Budget, Count, Integer
from ._executors import Executor, Watch, workers_of
from ._measurements import Measurement
from ._result import Result


class Skipped(NamedTuple):
    """A prime at which the construction or a measure is not defined."""

    prime: int
    member: int | None
    reason: str


class Sweep(Result):
    """The result of `sweep`. Its `rows` have each measure at each prime, with its best bound."""

    @cached_property
    def measurements(self) -> dict[int, list[Measurement]]:
        """Those of each prime, with their witnesses. L has none, as it would be long."""
        by_prime: dict[int, list[Measurement]] = {}
        for record in json.loads(self.to_json())["rows"]:
            by_prime.setdefault(int(record["prime"]), []).append(_measurements.of_json(record))
        return by_prime

    @cached_property
    def skipped(self) -> tuple[Skipped, ...]:
        """The primes that have no rows."""
        records = self._brief["skipped"]
        return tuple(
            Skipped(int(item["prime"]), item["member"], item["reason"]) for item in records
        )


def sweep(
    formula: object,
    primes: range | tuple[Integer, Integer],
    measures: str | Iterable[str] = ("W", "C2"),
    *,
    construction: Literal["legendre", "inverse", "elliptic"] = "legendre",
    curve: tuple[Integer, Integer] | None = None,
    point: tuple[Integer, Integer] | None = None,
    two_primitive: bool = False,
    start: Count | None = None,
    length: Count | None = None,
    budget: Budget = None,
    threads: int | None = None,
    executor: Executor | None = None,
) -> Sweep:
    """Computes measures for every prime of a range, beside their typical values and best bounds.

    >>> table = sweep("x^2 + 1", range(1000, 1100), "W")
    >>> len(table.rows), table.rows[0]["prime"]
    (16, 1009)

    Args:
        formula: The polynomial, or the function on a curve. A list of them makes a family.
        primes: A range, or a pair of ends that both belong to it. It is at most 10^8 wide.
        measures: Names as for `measure`.
        construction: Which kind of sequence the formula makes.
        curve: A and B of y² = x³ + Ax + B, for "elliptic".
        point: A point that is on that curve over the integers.
        two_primitive: Keep to the primes with 2 as a primitive root.
        start: The index of the first term. By default it is 1.
        length: The number of terms at each prime. By default it is one period.
        budget: Seconds for the searches of each sequence, or a text such as "work=10^12".
        threads: By default all cores, or with an executor one for each task.
        executor: A Dask client or a concurrent.futures executor, to which the primes are dealt.

    Raises:
        ValueError: If the range has no prime, or every prime is skipped.
    """
    members = formula if isinstance(formula, list | tuple) and formula else [formula]
    asked = {
        "formulas": [_formula(construction, member, curve, point) for member in members],
        "primes": arguments.ends("primes", primes),
        "two_primitive": arguments.flag("two_primitive", two_primitive),
        "measures": arguments.names("measures", measures),
        "start": None if start is None else str(arguments.count("start", start, most=None)),
        "length": arguments.length(length),
        "budget": arguments.budget_text(budget),
    }
    options = json.dumps(asked)
    threads = arguments.threads(threads)
    if executor is None:
        return Sweep(_native.sweep(options, threads))
    workers = workers_of(executor)
    count = workers.part_count()
    parts = workers.run_parts(partial(_part, count, threads or 1), options.encode(), count)
    return Sweep(_native.join_sweep(options, parts))


def _formula(construction: str, formula: object, curve: object, point: object) -> dict[str, Any]:
    if construction == "elliptic":
        return _constructions.elliptic_formula(formula, curve, point)
    if construction not in ("legendre", "inverse"):
        raise arguments.refusal("construction", '"legendre", "inverse" or "elliptic"', construction)
    if curve is not None or point is not None:
        raise ValueError('curve and point need construction="elliptic"')
    return _constructions.polynomial_formula(construction, formula)


def _part(count: int, threads: int, options: bytes, number: int, watch: Watch) -> str:
    return _native.sweep_part(options.decode(), number, count, threads, watch)
