"""What attains the value of a measure, or proves a refutation. Positions count from 0."""

from __future__ import annotations

import json
import operator
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, fields
from typing import Any, Literal, TypeAlias, get_args

from . import _native, _sources
from ._result import exact, spelled
from ._sources import Source


def to_json(witness: Refuting) -> str:
    """One that a user has made may hold the integers of NumPy or Sage."""
    record = asdict(witness)
    if isinstance(witness, Relation):
        record.update({name: _each(_as_text, record[name]) for name in _LARGE[Relation]})
    return json.dumps(record, default=operator.index)


def _as_text(number: int) -> str:
    return str(operator.index(number))


def _evaluate(witness: Refuting, source: Source) -> float:
    return _native.evaluate(_sources.opened(source, {}, None), to_json(witness))


@dataclass(frozen=True)
class Sum:
    """Of W, Ck and Qk, and of most refutations.

    It is the sum, over j below `terms`, of the product of e[start + j·step + d] for d in `lags`.
    """

    start: int
    step: int
    terms: int
    lags: tuple[int, ...]

    def evaluate(self, source: Source) -> int:
        """The sum on these terms, in linear time.

        >>> Sum(start=0, step=1, terms=3, lags=(0, 1)).evaluate([1, -1, 1, -1])
        -3
        """
        return int(_evaluate(self, source))


@dataclass(frozen=True)
class Wave:
    """Of a refutation: the sum over j < `terms` of e[start + j]·cos(2π·frequency·j + phase)."""

    start: int
    terms: int
    frequency: float
    phase: float

    def evaluate(self, source: Source) -> float:
        """The sum on these terms, in linear time."""
        return _evaluate(self, source)


@dataclass(frozen=True)
class Relation:
    """Of a refutation: a sum of multiples of words, each of `width` bits. Positions are in bits.

    It counts the j below `terms` for which the sum of coefficient·word(start + j·step + lag), less
    `offset` and modulo 2^width, is below `span`. The first bit of a word is its highest for the
    `order` "big" and its lowest for "reversed". With "little" its first byte is the lowest.
    """

    start: int
    step: int
    terms: int
    width: int
    order: Literal["big", "little", "reversed"]
    lags: tuple[int, ...]
    coefficients: tuple[int, ...]
    offset: int
    span: int

    def evaluate(self, source: Source) -> int:
        """The count on these terms, in linear time.

        >>> fibonacci = Relation(0, 8, 4, 8, "big", (0, 8, 16), (-1, -1, 1), offset=0, span=1)
        >>> fibonacci.evaluate(bytes([55, 89, 144, 233, 121, 98]))
        4
        """
        return int(_evaluate(self, source))


@dataclass(frozen=True)
class Repeats:
    """Of a refutation: how many of `terms` words equal an earlier one of them.

    Word j has the `width` bits from the position start + j·step.
    """

    start: int
    step: int
    terms: int
    width: int

    def evaluate(self, source: Source) -> int:
        """The count on these terms, by sorting.

        >>> Repeats(start=0, step=8, terms=6, width=8).evaluate(bytes([2, 1, 0, 1, 0, 1]))
        3
        """
        return int(_evaluate(self, source))


Refuting: TypeAlias = Sum | Wave | Relation | Repeats


@dataclass(frozen=True)
class PatternCount:
    """Of normality: `pattern`, in 0 and 1, begins at `count` of the first `positions` positions."""

    pattern: str
    positions: int
    count: int


@dataclass(frozen=True)
class Recurrence:
    """Of L and periodic-L: the bits at these offsets from any position have an even sum.

    The last is the complexity.
    """

    taps: tuple[int, ...]


@dataclass(frozen=True)
class Mirror:
    """Of S: the sum of e[left + j]·e[right - j], from both ends to the middle."""

    left: int
    right: int


@dataclass(frozen=True)
class Annihilator:
    """Of E: the exponents of x and y in a polynomial that the generating function is a root of."""

    monomials: tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class CrossSum:
    """Of Phik: `terms` products, whose factors each have a member and a shift."""

    factors: tuple[tuple[int, int], ...]
    terms: int


@dataclass(frozen=True)
class Specification:
    """Of the family complexity: positions with signs that no member has all of."""

    unmet: tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class ClosestPair:
    """Of the distance, the avalanche and the collisions: the two members that differ least."""

    members: tuple[int, int]


@dataclass(frozen=True)
class CodeShift:
    """Of the even and the odd correlation: two members, and the lag of the second."""

    members: tuple[int, int]
    lag: int


@dataclass(frozen=True)
class Fork:
    """Of M: from `first` and from `second`, `agreeing` terms are equal and the next are not."""

    first: int
    second: int
    agreeing: int


@dataclass(frozen=True)
class Shift:
    """Of the sidelobe and the periodic correlation: the lag of the greatest sum."""

    lag: int


@dataclass(frozen=True)
class Approximation:
    """Of the 2-adic complexity: the bits, lowest first, begin the 2-adic expansion of f/q."""

    f: int
    q: int

    def __repr__(self) -> str:
        return f"Approximation(f={spelled(self.f)}, q={spelled(self.q)})"


Witness: TypeAlias = (
    Sum
    | Wave
    | PatternCount
    | Recurrence
    | Mirror
    | Annihilator
    | CrossSum
    | Specification
    | ClosestPair
    | Fork
    | Shift
    | Approximation
    | Relation
    | Repeats
    | CodeShift
)
"""Any witness."""

# In the schema, witnesses are told apart by their members.
_KINDS = {frozenset(field.name for field in fields(kind)): kind for kind in get_args(Witness)}

# The members whose integers are strings there.
_LARGE: dict[type, tuple[str, ...]] = {
    Approximation: ("f", "q"),
    Relation: ("coefficients", "offset", "span"),
}


def _each(convert: Callable[[Any], Any], value: Any) -> Any:
    """Converts one number, or each of several."""
    is_several = isinstance(value, Iterable) and not isinstance(value, str)
    return tuple(map(convert, value)) if is_several else convert(value)


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value


def of_json(record: dict[str, Any]) -> Any:
    kind = _KINDS[frozenset(record)]
    members = {name: _frozen(value) for name, value in record.items()}
    members.update({name: _each(exact, record[name]) for name in _LARGE.get(kind, ())})
    return kind(**members)
