"""`certify`: what is proven of a construction before any term is generated."""

from __future__ import annotations

import json
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Literal

from . import _arguments as arguments
from . import _bounds, _native, _options
from ._arguments import Count
from ._bounds import Bound
from ._options import Sizes
from ._result import Result, exact
from ._sequence import Sequence

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Certificate(Result):
    """The result of `certify`. Its `rows` are the bounds."""

    @property
    def length(self) -> int:
        """A bound holds for any so many consecutive terms, unless a hypothesis names a start."""
        return int(exact(self._json["length"]))

    @property
    def period(self) -> int:
        """That of the construction."""
        return int(exact(self._json["period"]))

    @cached_property
    def bounds(self) -> dict[str, Bound]:
        """Every statement by its id, also those whose hypotheses are not met."""
        return _bounds.bounds_by_id(self._json, self._brief)

    @cached_property
    def best(self) -> dict[str, Bound]:
        """The strongest bound on each measure that has one, by the name of the measure."""
        best = (self.bounds[theorem] for theorem in self._brief["best"])
        return {bound.subject: bound for bound in best}

    @cached_property
    def tests(self) -> dict[str, Literal["passes", "fails", "statistic bounded", "open"]]:
        """What is proven of each NIST test, at the sizes that its bound states.

        If p is only a probable prime, this rests on bounds whose `status` is "assumed".
        """
        return {record["test"]: record["result"] for record in self._json["tests"]}

    @cached_property
    def obstacles(self) -> dict[str, str]:
        """Why no bound on the measures can force a pass, for the tests of which that is known."""
        reasons = {record["test"]: record.get("reason") for record in self._json["tests"]}
        return {test: reason for test, reason in reasons.items() if reason}


def certify(
    construction: Sequence,
    *,
    length: Count | None = None,
    orders: Iterable[int] = (2, 3, 4),
    normality_order: int = 3,
    alpha: float = 0.01,
    **sizes: Unpack[Sizes],
) -> Certificate:
    """Proves bounds and results of NIST tests from the parameters of a construction alone.

    >>> from pseudorandomness import legendre
    >>> certificate = certify(legendre("x", 2**61 - 1))
    >>> certificate.tests["Frequency"], certificate.best["W"].guarantee < 2**36
    ('passes', True)

    Args:
        construction: What `legendre`, `inverse` or `elliptic` gives, or a slice of it.
        length: Certify every window of this many terms. By default the terms are those of
            `construction`, whose start matters to the closest bounds for a linear f.
        orders: The orders of correlation to bound.
        normality_order: The order k of the bound on Nk.
        alpha: The significance level.
        **sizes: Those of the tests. See `Sizes`.

    Raises:
        ValueError: If no theorem is about this sequence, or an order or size is out of its range.
    """
    if not isinstance(construction, Sequence):
        raise arguments.refusal("construction", "one such as legendre(...)", construction)
    of_tests = _options.checked("certify", sizes, Sizes)
    of_tests["normality_order"] = arguments.count("normality_order", normality_order)
    asked = {
        "is_any_start": length is not None,
        "orders": [arguments.count("orders", order) for order in arguments.items("orders", orders)],
        "alpha": arguments.level(alpha),
        "tests": of_tests,
    }
    window = arguments.length(length, most=None) or construction.length
    return Certificate(_native.certify(construction._terms, window, json.dumps(asked)))
