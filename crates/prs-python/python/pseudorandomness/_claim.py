"""`claim`: an inequality of one's own, on one sequence or in a search for a counterexample."""

from __future__ import annotations

import json
import math
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from . import _arguments as arguments
from . import _bounds, _course, _measurements, _native, _options, _sources
from ._arguments import Budget, Count, Integer
from ._bounds import Enclosure
from ._course import Kind, Members, Numbers
from ._executors import Executor, Watch, workers_of
from ._measurements import Measurement
from ._options import ReadOptions
from ._result import Result

if TYPE_CHECKING:
    from typing_extensions import Unpack

Verdict: TypeAlias = Literal["holds", "violated", "undecided", "not-applicable"]


@dataclass(frozen=True)
class Case:
    """The tightest of the sequences of one size.

    Attributes:
        size: The length, or the prime.
        verdict: That on all sequences of the size.
        example: Its signs, its polynomial or its name. None if no sequence was tried.
        lhs: The left side.
        rhs: The right side.
        measures: Those that the claim names, with their witnesses.
        vacuous: Whether every sequence of its length meets the claim by the ranges of the measures.
        cases: How many sequences were tried.
        counterexamples: How many of them violate the claim.
        remark: Why it is undecided or not applicable.
    """

    size: int
    verdict: Verdict
    example: str | None
    lhs: Enclosure | None
    rhs: Enclosure | None
    measures: dict[str, Measurement]
    vacuous: bool
    cases: int
    counterexamples: int
    remark: str | None


def _case(record: dict[str, Any]) -> Case:
    decision = record["decision"] or {}
    return Case(
        size=int(record["size"]),
        verdict=record["verdict"],
        example=record["example"],
        lhs=_bounds.enclosure_of_json(decision.get("lhs")),
        rhs=_bounds.enclosure_of_json(decision.get("rhs")),
        measures=_measurements.by_name(decision.get("measures", ())),
        vacuous=decision.get("vacuous", False),
        cases=record["cases"],
        counterexamples=record["counterexamples"],
        remark=record["remark"],
    )


class ClaimReport(Result):
    """The result of `claim`. Its `rows` are the sizes."""

    @property
    def verdict(self) -> Verdict:
        """Either of "holds" and "violated" is a proof. A budget may leave it "undecided"."""
        verdict: Verdict = self._brief["verdict"]
        return verdict

    @cached_property
    def sizes(self) -> tuple[Case, ...]:
        """One for each length or prime, up to the first that is violated."""
        return tuple(map(_case, self._json["sizes"]))

    @property
    def counterexample(self) -> Case | None:
        """The one that was found. No smaller size has one, unless it is undecided."""
        return self.sizes[-1] if self.verdict == "violated" else None

    @property
    def lhs(self) -> Enclosure | None:
        """The left side at the last size, which is the only one for a single sequence."""
        return self.sizes[-1].lhs

    @property
    def rhs(self) -> Enclosure | None:
        """The right side there."""
        return self.sizes[-1].rhs

    @property
    def measures(self) -> dict[str, Measurement]:
        """The measures there, with their witnesses."""
        return self.sizes[-1].measures


def claim(
    text: str,
    source: Any = None,
    primes: Numbers | None = None,
    *,
    lengths: Numbers | None = None,
    all_sequences: range | tuple[Integer, Integer] | None = None,
    all_legendre: int | None = None,
    construction: Kind = "legendre",
    curve: tuple[Integer, Integer] | str | None = None,
    point: tuple[Integer, Integer] | str | None = None,
    root: Integer | None = None,
    two_primitive: bool = False,
    start: Count | None = None,
    length: Count | str | None = None,
    block_frequency_length: Count | None = None,
    longest_run_length: Count | None = None,
    budget: Budget = "default",
    threads: int | None = None,
    executor: Executor | None = None,
    **options: Unpack[ReadOptions],
) -> ClaimReport:
    """Decides an inequality for one sequence, or searches for its least counterexample.

    >>> from pseudorandomness import legendre
    >>> claim("C2 < 4*sqrt(p)", legendre("x^2 + 1", 10007)).verdict
    'holds'
    >>> claim("Q2 <= C2 + 1", all_sequences=(2, 20)).counterexample.example
    '-----+-+---+---'
    >>> def cubes(p):
    ...     return [2 * pow(n, 3, p) < p for n in range(1, p + 1)]
    >>> claim("C2 <= 6*sqrt(p*log(p))", cubes, range(100, 500)).verdict
    'holds'

    Args:
        text: One of <, <=, > and >= between expressions in N, X1, X2, p, k and the names of
            `measure`, with + - * / ^, sqrt, log, log2, floor, min and max. Those with a hyphen are
            periodic_correlation, periodic_L and two_adic here.
        source: Bytes, a path, a list or an array of terms, or a `Sequence`. With `primes` it is a
            formula or a function of p, and with `lengths` a `Sequence`, as for `sweep`.
        primes, lengths, construction, curve, point, root, two_primitive, start, length: As for
            `sweep`.
        all_sequences: In place of a source: all sequences of each length of this range.
        all_legendre: In place of a source: the Legendre sequence of every monic squarefree
            polynomial of this degree, at each of `primes`.
        block_frequency_length: M of X1. By default it meets the hypothesis of Theorem 1.
        longest_run_length: M of X2. By default it is 8.
        budget: Seconds for all of it, or a text such as "5m" or "work=10^12". None is no limit. By
            default it is 10 for one sequence, and 60 for a search.
        threads: By default all cores, or with an executor one for each task.
        executor: A Dask client or a concurrent.futures executor, to which a search deals its sizes.
        **options: How a file is read. See `ReadOptions`.

    Raises:
        ValueError: If the text is no claim or a side is not defined, with the column. Also if a
            search has no sequence to which the claim applies.
    """
    reading = _options.checked("claim", options, ReadOptions)
    block_lengths = {
        "block_frequency_length": block_frequency_length,
        "longest_run_length": longest_run_length,
    }
    asked: dict[str, Any] = {
        "claim": arguments.word("the claim", text),
        "budget": None if budget == "default" else arguments.budget_text(budget),
        "sizes": {
            name: arguments.count(name, value)
            for name, value in block_lengths.items()
            if value is not None
        },
    }
    threads = arguments.threads(threads)
    given = {
        "source": source is not None,
        "primes": primes is not None,
        "lengths": lengths is not None,
        "all_legendre": all_legendre is not None,
        "construction": construction != "legendre" or curve is not None or point is not None,
        "root": root is not None,
        "two_primitive": two_primitive,
        "start": start is not None,
        "length": length is not None,
        "executor": executor is not None,
    } | dict.fromkeys(reading, True)

    def allow(purpose: str, *names: str) -> None:
        for name, is_given in given.items():
            if is_given and name not in names:
                raise ValueError(f"{name} has no use with {purpose}")

    make = Members()
    if all_sequences is not None:
        allow("all_sequences", "executor")
        asked["all_sequences"] = arguments.ends("all_sequences", all_sequences)
    elif primes is None and lengths is None and all_legendre is None:
        allow("one sequence", "source", "length", *reading)
        if source is None or callable(source):
            raise ValueError("a claim needs a source, all_sequences, or a function with primes")
        if isinstance(length, str):
            raise arguments.refusal("the length of one sequence", "a number", length)
        opened = _sources.opened(source, reading, length)
        outcome = _native.claim(json.dumps(asked), opened, make, threads)
        return ClaimReport(_sources.warn_of_reading(outcome, reading, source))
    else:
        at_primes = ("primes", "two_primitive", "start", "length", "executor")
        if all_legendre is None:
            allow("primes or lengths", "source", "construction", "root", "lengths", *at_primes)
        else:
            allow("all_legendre", "all_legendre", *at_primes)
            asked["all_legendre"] = arguments.count("all_legendre", all_legendre)
        asked["course"], make = _course.course(
            [source] if all_legendre is None else [],
            primes,
            lengths,
            construction=construction,
            curve=curve,
            point=point,
            root=root,
            two_primitive=two_primitive,
            start=start,
            length=length,
        )
    return _search(json.dumps(asked), make, threads, executor)


def _search(
    options: str, make: Members, threads: int | None, executor: Executor | None
) -> ClaimReport:
    if executor is None:
        return ClaimReport(_native.claim(options, None, make, threads))
    workers = workers_of(executor)
    count = workers.part_count()
    rounds = math.ceil(count / workers.slots)
    task = partial(_part, make, count, rounds, threads or 1)
    parts = workers.run_parts(task, options.encode(), count)
    return ClaimReport(_native.join_claim(options, make, parts))


def _part(
    make: Members, count: int, rounds: int, threads: int, options: bytes, number: int, watch: Watch
) -> str:
    return _native.claim_part(options.decode(), make, number, count, rounds, threads, watch)
