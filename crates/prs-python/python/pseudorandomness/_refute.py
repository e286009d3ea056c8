"""`refute`: the search for a proof that a sequence is not random."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from . import _arguments as arguments
from . import _native, _options, _sources, _taps, _witnesses
from ._arguments import Budget, Count
from ._flaws import Flaw, RuledOut, flaw_of_json, ruled_out_of_json
from ._options import ReadOptions
from ._result import Result
from ._sources import Source
from ._taps import Stream, Taps
from ._witnesses import Refuting

if TYPE_CHECKING:
    from typing_extensions import Unpack

Verdict: TypeAlias = Literal["not-refuted", "tolerated", "no-verdict", "refuted"]


@dataclass(frozen=True)
class Layout:
    """How several streams make the one sequence that a witness is about.

    They are "joined" one after another, or "interleaved" by turns of `width` bits, or it is the
    "xor" of two `members`, which count from 0.
    """

    kind: Literal["joined", "interleaved", "xor"]
    width: int | None = None
    members: tuple[int, int] | None = None


@dataclass(frozen=True)
class Finding:
    """One sum that is far from what chance gives.

    Attributes:
        kind: "parity" if its witness is a `Sum`, and else the name of its class in lower case.
        sum: What the witness evaluates to.
        log10_p: The logarithm of a proven p-value, which allows for every sum that could be tried.
        explanation: The flaw in plain words.
        layout: For a finding across streams, the sequence that its witness is about.
    """

    kind: Literal["parity", "wave", "relation", "repeats"]
    sum: int | float
    log10_p: float
    explanation: str
    witness: Refuting
    layout: Layout | None = None


def finding_of_json(record: dict[str, Any]) -> Finding:
    witness = _witnesses.of_json(record["witness"])
    layout = _layout_of_json(record["layout"]) if "layout" in record else None
    return Finding(
        record["kind"], record["sum"], record["log10_p"], record["explanation"], witness, layout
    )


def _layout_of_json(record: dict[str, Any]) -> Layout:
    members = record.get("members")
    return Layout(record["kind"], record.get("width"), members and (members[0], members[1]))


class Refutation(Result):
    """The result of `refute`. Its `rows` are the findings."""

    @property
    def refuted(self) -> bool:
        """Whether the input is proven not to be random. If it is not, that proves nothing."""
        return bool(self._brief["refuted"])

    @property
    def verdict(self) -> Verdict:
        """The answer for a script.

        It is "tolerated" if the input is refuted, but each flaw is proven to be within the
        tolerance, and "no-verdict" if the input or the budget is too small to tell.
        """
        # Older pickles have only `refuted`.
        of_proof = "refuted" if self.refuted else "not-refuted"
        verdict: Verdict = self._brief.get("verdict", of_proof)
        return verdict

    @cached_property
    def flaws(self) -> tuple[Flaw, ...]:
        """The distinct flaws that a search of one input has found, the most evident first."""
        return tuple(map(flaw_of_json, self._json.get("flaws", ())))

    @property
    def ruled_out(self) -> RuledOut | None:
        """How large its bias and its correlation can be. None but for a search of one input."""
        record = self._json.get("ruled_out")
        return None if record is None else ruled_out_of_json(record)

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
        closest = self._json.get("closest")
        return None if closest is None else finding_of_json(closest)


def refute(
    source: Source | Stream | Iterable[Source | Stream],
    *,
    length: Count | None = None,
    alpha: float = 1e-9,
    budget: Budget = 10.0,
    witnesses: Iterable[Finding | Refuting] | None = None,
    across: bool = False,
    without_bits: tuple[Iterable[int], int] | None = None,
    tolerance: float | None = None,
    thorough: bool = False,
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
        source: Bytes, a path, a list or an array of terms, a `Sequence`, or a `Stream`: a
            generator or an open binary file. It is read only as far as the search asks for.
        length: Only this many terms.
        alpha: The most that the chance of refuting random data may be.
        budget: Seconds for the search, or a text such as "5m". "work=10^13" gives the same result
            on every machine, and None goes on until the methods have nothing more to try.
        witnesses: In place of a search, evaluate these, such as the findings on other data.
        across: Take `source` as a list of streams, such as those of many seeds, and search between
            them with one budget. They may differ in length.
        without_bits: Bits to leave out of each word, named as in a report, and the size of a
            word, as in ([0, 1, 2], 64). That sets a known flaw aside.
        tolerance: How far a flaw may move a chance, as 0.01 for a bit that is 1 in 49% to 51% of
            the words. It changes only the `verdict`.
        thorough: After a proof, seek further flaws with the whole budget, not for a second or two.
        threads: By default all cores.
        **options: How a file is read. See `ReadOptions`.

    Raises:
        ValueError: If the source is no sequence, or a witness reaches outside it.
    """
    reading = _options.checked("refute", options, ReadOptions)
    across = arguments.flag("across", across)
    thorough = arguments.flag("thorough", thorough)
    tolerance = None if tolerance is None else arguments.real("tolerance", tolerance)
    if (thorough or tolerance is not None) and (across or witnesses is not None):
        raise ValueError("tolerance and thorough apply only to a search of one input")
    sources: list[Any] = _streams(source) if across else [source]
    alpha = arguments.level(alpha)
    threads = arguments.threads(threads)
    saved = None if witnesses is None else _records(witnesses, across)
    with Taps() as taps:
        opened = [_sources.opened(each, reading, length, taps) for each in sources]
        if without_bits is not None:
            opened = [each.without(_omission(without_bits)) for each in opened]
        if across:
            budget_text = arguments.budget_text(budget)
            outcome = _native.refute_across(opened, alpha, budget_text, saved, threads)
        elif saved is None:
            budget_text = arguments.budget_text(budget)
            outcome = _native.refute(opened[0], alpha, tolerance, thorough, budget_text, threads)
        else:
            outcome = _native.retry(opened[0], alpha, saved, threads)
    return Refutation(_sources.warn_of_reading(outcome, reading, *sources))


def _streams(given: object) -> list[Any]:
    # An open file is iterable, but its lines are no streams.
    if _taps.is_stream(given):
        raise arguments.refusal("with across=True, source", "a list of sources", given)
    return arguments.items("with across=True, source", given)


def _omission(given: object) -> str:
    bits, size = arguments.pair("without_bits", given)
    listed = (arguments.count("a bit", bit) for bit in arguments.items("without_bits", bits))
    return f"{','.join(map(str, listed))}/{arguments.count('the size of a word', size)}"


def _records(witnesses: object, across: bool) -> str:
    records = [_record(witness, across) for witness in arguments.items("witnesses", witnesses)]
    if not records:
        raise ValueError("witnesses is empty")
    return f"[{','.join(records)}]"


def _record(given: object, across: bool) -> str:
    witness = given.witness if isinstance(given, Finding) else given
    layout = given.layout if isinstance(given, Finding) else None
    if not isinstance(witness, Refuting):
        wanted = "a Finding, a Sum or a Wave, or a Relation or Repeats"
        raise arguments.refusal("each of witnesses", wanted, given)
    if layout is None:
        if across:
            raise arguments.refusal("each of witnesses", "a Finding with a layout", given)
        return _witnesses.to_json(witness)
    if not across:
        raise ValueError("this finding is about several streams; give them with across=True")
    return f'{{"layout": {json.dumps(asdict(layout))}, "witness": {_witnesses.to_json(witness)}}}'
