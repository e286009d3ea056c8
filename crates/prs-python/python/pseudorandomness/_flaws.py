"""How large each flaw of a refuted input is and where, and what is ruled out."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Size:
    """How often an event happens, beside how often it should. For a wave all are amplitudes.

    Attributes:
        share: The share of the trials in which it happened.
        lower: A lower bound on its chance, which holds although the event was searched for.
        upper: An upper bound on the same.
        ideal: Its chance for random data.
    """

    share: float
    lower: float
    upper: float
    ideal: float


@dataclass(frozen=True)
class Flaw:
    """One of the distinct flaws of an input.

    Attributes:
        finding: The place of its proof in `findings`.
        explanation: The flaw in plain words. As in a witness, bits count in the order of reading.
        size: How large it is in its main stretch.
        stretches: The positions in which it shows. Their ends are estimates.
        pervasive: Whether it shows in countless sums, as the formula of a generator does. It may
            then hide others, and no tolerance covers it.
    """

    finding: int
    explanation: str
    size: Size
    stretches: tuple[range, ...]
    pervasive: bool


@dataclass(frozen=True)
class RuledOut:
    """Bounds on averages over all bits read. They are wrong with a chance of at most alpha.

    Attributes:
        bias: The chance of a 1 is no further than this from 1/2.
        correlation: The correlation at lag 1 is no further than this from 0.
    """

    bias: float
    correlation: float


def flaw_of_json(record: dict[str, Any]) -> Flaw:
    stretches = tuple(range(each["start"], each["end"]) for each in record["stretches"])
    size = Size(**record["size"])
    return Flaw(record["finding"], record["explanation"], size, stretches, record["pervasive"])


def ruled_out_of_json(record: dict[str, Any]) -> RuledOut:
    return RuledOut(record["bias"], record["correlation"])
