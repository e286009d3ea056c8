"""Theorems on a whole family of Legendre or inverse sequences."""

from __future__ import annotations

import json
from collections.abc import Iterable
from functools import cached_property
from typing import Any, Literal

from . import _arguments as arguments
from . import _bounds, _measurements, _native, _sources
from ._arguments import Budget, Count
from ._bounds import Bound, TheoremCheck
from ._measurements import Measurement
from ._result import Result, exact
from ._sequence import Sequence


class FamilyCertificate(Result):
    """The result of `certify_family` and `certify_all_irreducible`. Its `rows` are the bounds."""

    @property
    def length(self) -> int:
        """A bound holds for any so many consecutive terms of each member."""
        return int(exact(self._json["length"]))

    @property
    def members(self) -> int | None:
        """Their number. It is not worked out for all keys of a degree of p or more."""
        count = self._json["members"]
        return None if count is None else int(exact(count))

    @cached_property
    def bounds(self) -> dict[str, Bound]:
        """Every statement by its id, also those whose hypotheses are not met."""
        return _bounds.bounds_by_id(self._json, self._brief)


class FamilyReport(Result):
    """The result of `check_family`. Its `rows` are the theorems."""

    @property
    def failed(self) -> bool:
        """Whether a theorem is violated."""
        return bool(self._json["failed"])

    @cached_property
    def measures(self) -> dict[str, Measurement]:
        """Those that the theorems need, by their names."""
        return _measurements.by_name(self._json["measures"])

    @cached_property
    def theorems(self) -> dict[str, TheoremCheck]:
        """By their ids, such as "weil-phi2"."""
        return _bounds.checks_by_id(self._json, self._brief)


def certify_family(
    members: Iterable[Sequence],
    *,
    length: Count | None = None,
    orders: Iterable[int] = (2, 3, 4),
) -> FamilyCertificate:
    """Proves bounds on Phik and on the distance of a family, from its polynomials alone.

    >>> from pseudorandomness import legendre
    >>> family = [legendre(f"x^31 + {i}", 100003) for i in range(1, 21)]
    >>> certify_family(family).bounds["weil-phi2"].guarantee
    50731

    Args:
        members: What `legendre` gives, or what `inverse` gives, all with one prime.
        length: Certify every window of this many terms. By default that of the members.
        orders: The orders k of Phik to bound.

    Raises:
        ValueError: If the members are no such family.
    """
    sequences = _members(members)
    window = arguments.length(length, most=None)
    if window is None and len({member.length for member in sequences}) > 1:
        raise ValueError("the members differ in length; give length")
    sources = [_sources.held(member, None) for member in sequences]
    window = window or sequences[0].length
    return FamilyCertificate(_native.certify_family(sources, window, _orders(orders)))


def certify_all_irreducible(
    degree: int,
    prime: int,
    *,
    construction: Literal["legendre", "inverse"] = "legendre",
    length: Count | None = None,
    orders: Iterable[int] = (2, 3, 4),
) -> FamilyCertificate:
    """`certify_family` for every key of one degree k: the monic irreducible f with no x^(k-1).

    >>> certificate = certify_all_irreducible(3, 2**61 - 1)
    >>> certificate.members.bit_length(), certificate.bounds["weil-phi4"].vacuous
    (121, False)
    """
    outcome = _native.certify_all_irreducible(
        arguments.word("construction", construction),
        arguments.whole("prime", prime),
        arguments.count("degree", degree),
        arguments.length(length, most=None),
        _orders(orders),
    )
    return FamilyCertificate(outcome)


def check_family(
    members: Iterable[Sequence],
    *,
    theorems: str | Iterable[str] | None = None,
    budget: Budget = 5.0,
    threads: int | None = None,
) -> FamilyReport:
    """Computes the measures of a family, and checks the bounds of `certify_family` on them.

    >>> from pseudorandomness import legendre
    >>> report = check_family([legendre(f"x^2 + {i}", 1009) for i in range(1, 9)])
    >>> report.theorems["family-distance"].verdict
    'holds'

    Args:
        members: As for `certify_family`, of one length.
        theorems: Their ids. By default "weil-phi2" and "family-distance".
        budget: Seconds for the searches, or a text such as "5m" or "work=10^12". None is no limit.
        threads: By default all cores.
    """
    sources = [_sources.held(member, None) for member in _members(members)]
    ids = json.dumps(None if theorems is None else arguments.names("theorems", theorems))
    budget_text = arguments.budget_text(budget)
    return FamilyReport(_native.check_family(sources, ids, budget_text, arguments.threads(threads)))


def _members(given: Any) -> list[Sequence]:
    members = arguments.items("members", given)
    if not members:
        raise ValueError("the family has no members")
    for member in members:
        if not isinstance(member, Sequence):
            raise arguments.refusal("each of members", "one such as legendre(...)", member)
    return members


def _orders(orders: Iterable[int]) -> list[int]:
    return [arguments.count("orders", order) for order in arguments.items("orders", orders)]
