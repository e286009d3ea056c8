"""The values of measures."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from . import _witnesses
from ._result import MOST_SHOWN_DIGITS, Result, exact, spelled
from ._witnesses import Witness

_SHOWN_VALUES = 8


class Typical(NamedTuple):
    """What random sequences of one length have: about 90% lie from `low` to `high`."""

    low: int
    median: int
    high: int


@dataclass(frozen=True)
class Measurement:
    """What is proven of one measure: `lower` ≤ its value ≤ `upper`.

    Attributes:
        measure: Its name, such as "C2".
        member: Which sequence of a family it is of. None for the only one, or for the whole family.
        witness: What attains `lower`, if anything does. That of 2-adic attains `upper`.
        typical: What random sequences have, where that is known.
        merit_factor: For an exact energy of two terms or more, N² over twice that.
    """

    measure: str
    member: int | None
    lower: int | Fraction
    upper: int | Fraction
    witness: Witness | None
    typical: Typical | None
    merit_factor: int | Fraction | None = None

    def __repr__(self) -> str:
        shown = (f"{field.name}={spelled(getattr(self, field.name))}" for field in fields(self))
        return f"Measurement({', '.join(shown)})"

    @property
    def exact(self) -> bool:
        """Whether the value is known, which it is unless a budget has cut the search short."""
        return self.lower == self.upper

    @property
    def value(self) -> int | Fraction | None:
        """The true value. None if only an interval is proven."""
        return self.lower if self.exact else None


def of_json(record: dict[str, Any]) -> Measurement:
    return Measurement(
        measure=record["measure"],
        member=record["member"],
        lower=exact(record["lower"]),
        upper=exact(record["upper"]),
        witness=record["witness"] and _witnesses.of_json(record["witness"]),
        typical=record["typical"] and Typical(**record["typical"]),
        merit_factor=exact(record["merit_factor"]) if "merit_factor" in record else None,
    )


def by_name(records: Iterable[dict[str, Any]]) -> dict[str, Measurement]:
    return {found.measure: found for found in map(of_json, records)}


def _rounded(number: str) -> str:
    is_long = number.isdigit() and len(number) > MOST_SHOWN_DIGITS
    return f"~{Decimal(number):.3e}" if is_long else number


def _in_words(record: dict[str, Any]) -> str:
    name = record["measure"]
    if record["member"] is not None:
        name += f" of member {record['member']}"
    if record["lower"] == record["upper"]:
        return f"{name} = {_rounded(record['lower'])}"
    return f"{_rounded(record['lower'])} <= {name} <= {_rounded(record['upper'])}"


class Measurements(Result):
    """The result of `measure`: a `Measurement` for each measure, by its position or its name.

    If there is only one, the attributes of that one are here too.
    """

    @cached_property
    def _all(self) -> tuple[Measurement, ...]:
        return tuple(map(of_json, self._json["measures"]))

    def _only(self) -> dict[str, Any]:
        """The name and the ends, which are at hand without the rest of the report."""
        if len(self) > 1:
            raise ValueError(f"there are {len(self)} measurements; choose one, as in result[0]")
        only: dict[str, Any] = self._brief["measures"][0]
        return only

    @property
    def exact(self) -> bool:
        """Whether every value is known."""
        return all(record["lower"] == record["upper"] for record in self._brief["measures"])

    @property
    def lower(self) -> int | Fraction:
        """The value is at least this."""
        return exact(self._only()["lower"])

    @property
    def upper(self) -> int | Fraction:
        """The value is at most this."""
        return exact(self._only()["upper"])

    @property
    def value(self) -> int | Fraction | None:
        """The true value. None if a budget has left only an interval."""
        lower = self.lower
        return lower if self.exact else None

    @property
    def witness(self) -> Witness | None:
        """What attains `lower`."""
        self._only()
        return self[0].witness

    @property
    def typical(self) -> Typical | None:
        """What random sequences of this length have, where that is known."""
        self._only()
        return self[0].typical

    @property
    def merit_factor(self) -> int | Fraction | None:
        """For an exact energy of two terms or more, N² over twice that."""
        self._only()
        return self[0].merit_factor

    def __len__(self) -> int:
        return len(self._brief["measures"])

    def __iter__(self) -> Iterator[Measurement]:
        return iter(self._all)

    def __contains__(self, item: object) -> bool:
        return bool(self._named(item)) if isinstance(item, str) else item in self._all

    def _named(self, name: str) -> list[Measurement]:
        return [found for found in self._all if found.measure.lower() == name.lower()]

    def __getitem__(self, key: int | str) -> Measurement:
        if not isinstance(key, str):
            return self._all[key]
        named = self._named(key)
        if not named:
            raise KeyError(key)
        if len({found.member for found in named}) > 1:
            raise KeyError(f"each member has a value of {key}; choose one by its position")
        return named[0]

    def _gist(self) -> str:
        shown = [_in_words(record) for record in self._brief["measures"][:_SHOWN_VALUES]]
        rest = f", and {len(self) - len(shown)} more" if len(self) > len(shown) else ""
        return ", ".join(shown) + rest
