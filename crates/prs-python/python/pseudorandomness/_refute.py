"""`refute`: the search for a proof that a sequence is not random."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from . import _arguments as arguments
from . import _native, _options, _sources, _witnesses
from ._arguments import Budget, Count
from ._options import ReadOptions
from ._result import Result
from ._sources import Source
from ._witnesses import Refuting

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Finding:
    """One sum that is far from what chance gives.

    Attributes:
        kind: "parity" if its witness is a `Sum`, and else the name of its class in lower case.
        sum: What the witness evaluates to.
        log10_p: The logarithm of a proven p-value, which allows for every sum that could be tried.
        explanation: The flaw in plain words.
    """

    kind: Literal["parity", "wave", "relation", "repeats"]
    sum: int | float
    log10_p: float
    explanation: str
    witness: Refuting


def finding_of_json(record: dict[str, Any]) -> Finding:
    witness = _witnesses.of_json(record["witness"])
    return Finding(record["kind"], record["sum"], record["log10_p"], record["explanation"], witness)


class Refutation(Result):
    """The result of `refute`. Its `rows` are the findings."""

    @property
    def refuted(self) -> bool:
        """Whether the input is proven not to be random. If it is not, that proves nothing."""
        return bool(self._brief["refuted"])

    @property
    def alpha(self) -> float:
        """The most that the chance of refuting random data is."""
        return float(self._json["alpha"])

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        """The proofs, strongest first. If witnesses were given, what each of them shows."""
        return tuple(map(finding_of_json, self._json["findings"]))

    @property
    def witness(self) -> Refuting | None:
        """That of the strongest proof, if there is one."""
        return self.findings[0].witness if self.refuted else None

    @property
    def closest(self) -> Finding | None:
        """Without a proof, the strongest finding with p < 1, which more data may settle."""
        closest = self._json["closest"]
        return None if closest is None else finding_of_json(closest)


def refute(
    source: Source,
    *,
    length: Count | None = None,
    alpha: float = 1e-9,
    budget: Budget = 10.0,
    witnesses: Iterable[Finding | Refuting] | None = None,
    threads: int | None = None,
    **options: Unpack[ReadOptions],
) -> Refutation:
    """Searches for a proof that the input is not random: one sum that anyone can recompute.

    >>> from pseudorandomness import lfsr
    >>> e = lfsr("x^89 + x^38 + 1", 10_000, start=10**6)
    >>> result = refute(e)
    >>> result.refuted, result.witness.lags
    (True, (0, 38, 89))
    >>> result.witness.evaluate(e) == result.findings[0].sum
    True

    Args:
        source: Bytes, a path, a list or an array of terms, or a `Sequence`. It is read only as far
            as the search asks for.
        length: Only this many terms.
        alpha: The most that the chance of refuting random data may be.
        budget: Seconds for the search, or a text such as "5m". "work=10^13" gives the same result
            on every machine, and None goes on until the methods have nothing more to try.
        witnesses: In place of a search, evaluate these, such as the findings on other data.
        threads: By default all cores.
        **options: How a file is read. See `ReadOptions`.

    Raises:
        ValueError: If the source is no sequence, or a witness reaches outside it.
    """
    reading = _options.checked("refute", options, ReadOptions)
    opened = _sources.opened(source, reading, length)
    alpha = arguments.level(alpha)
    threads = arguments.threads(threads)
    if witnesses is None:
        outcome = _native.refute(opened, alpha, arguments.budget_text(budget), threads)
    else:
        records = [_record(witness) for witness in arguments.items("witnesses", witnesses)]
        if not records:
            raise ValueError("witnesses is empty")
        outcome = _native.retry(opened, alpha, f"[{','.join(records)}]", threads)
    return Refutation(_sources.warn_of_reading(outcome, reading, source))


def _record(given: object) -> str:
    witness = given.witness if isinstance(given, Finding) else given
    if not isinstance(witness, Refuting):
        wanted = "a Finding, a Sum or a Wave, or a Relation or Repeats"
        raise arguments.refusal("each of witnesses", wanted, given)
    return _witnesses.to_json(witness)
