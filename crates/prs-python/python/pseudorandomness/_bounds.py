"""The statements of theorems, with their hypotheses and both sides."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, NamedTuple, TypeAlias

from ._result import exact

Status: TypeAlias = Literal["met", "assumed", "unknown", "not-met"]


class Enclosure(NamedTuple):
    """A number that is proven to lie from `lower` to `upper`."""

    lower: int | Fraction
    upper: int | Fraction


class Hypothesis(NamedTuple):
    """One that rests on a probable prime is "assumed". `reason` says why one is "unknown"."""

    statement: str
    status: Status
    reason: str | None


@dataclass(frozen=True)
class Bound:
    """What one theorem says of a measure, or of the statistic of a NIST test.

    Attributes:
        theorem: Its id, such as "weil-c2".
        statement: The inequality.
        subject: Its left side.
        relation: "<=", "<" or ">=".
        hypotheses: Each with its status.
        status: That of the weakest of them.
        guarantee: What is sure of the left side. None unless the hypotheses are met or assumed, and
            the theorem has a constant.
        vacuous: Whether every sequence meets the bound, if that is known.
        test: The NIST test that it is about.
        least_p_value: That test has at least this p-value.
        greatest_p_value: And at most this.
        forces_pass: Whether the bound alone makes the test pass.
        forces_fail: Whether it makes the test fail.
    """

    theorem: str
    statement: str
    subject: str
    relation: Literal["<=", "<", ">="]
    hypotheses: tuple[Hypothesis, ...]
    status: Status
    guarantee: int | Fraction | None
    vacuous: bool | None
    test: str | None
    least_p_value: float | None
    greatest_p_value: float | None
    forces_pass: bool
    forces_fail: bool


@dataclass(frozen=True)
class TheoremCheck(Bound):
    """A bound beside what a sequence has.

    Attributes:
        verdict: It is "undecided" if the budget or an unknown hypothesis has left it open.
        lhs: The left side.
        slack: How far that is from the bound.
        ratio: For a theorem with no constant, the left side over the right.
    """

    verdict: Literal["holds", "violated", "undecided", "not-applicable", "no-constant"]
    lhs: Enclosure | None
    slack: Enclosure | None
    ratio: float | None


# The members of the schema that are attributes as they are.
_PLAIN_MEMBERS = (
    "theorem",
    "statement",
    "subject",
    "relation",
    "vacuous",
    "test",
    "least_p_value",
    "greatest_p_value",
    "forces_pass",
    "forces_fail",
)


def enclosure_of_json(record: dict[str, Any] | None) -> Enclosure | None:
    return None if record is None else Enclosure(exact(record["lower"]), exact(record["upper"]))


def _bound_of_json(record: dict[str, Any], standing: dict[str, Any]) -> Bound:
    guarantee = standing["guarantee"]
    return Bound(
        hypotheses=tuple(Hypothesis(**hypothesis) for hypothesis in record["hypotheses"]),
        status=standing["status"],
        guarantee=None if guarantee is None else exact(guarantee),
        **{name: record[name] for name in _PLAIN_MEMBERS},
    )


def _check_of_json(record: dict[str, Any], standing: dict[str, Any]) -> TheoremCheck:
    return TheoremCheck(
        verdict=record["verdict"],
        lhs=enclosure_of_json(record["lhs"]),
        slack=enclosure_of_json(record["slack"]),
        ratio=record["ratio"],
        **vars(_bound_of_json(record, standing)),
    )


def bounds_by_id(report: dict[str, Any], brief: dict[str, Any]) -> dict[str, Bound]:
    bounds = map(_bound_of_json, report["bounds"], brief["standings"])
    return {bound.theorem: bound for bound in bounds}


def checks_by_id(report: dict[str, Any], brief: dict[str, Any]) -> dict[str, TheoremCheck]:
    checks = map(_check_of_json, report["theorems"], brief["standings"])
    return {check.theorem: check for check in checks}
