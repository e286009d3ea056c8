"""`check`: the measures, the NIST tests, and every theorem that connects them."""

from __future__ import annotations

import json
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING

from . import _arguments as arguments
from . import _bounds, _measurements, _native, _options, _sources
from ._arguments import Budget, Count
from ._bounds import TheoremCheck
from ._measurements import Measurement
from ._options import BatteryOptions
from ._refute import Finding, finding_of_json
from ._result import Rendered, Result
from ._sources import Source

if TYPE_CHECKING:
    from typing_extensions import Unpack


class CheckReport(Result):
    """The result of `check`. Its `rows` are the theorems."""

    @property
    def failed(self) -> bool:
        """Whether the NIST tests reject the input, it is refuted, or a theorem is violated."""
        return bool(self._json["failed"])

    @property
    def passed(self) -> bool:
        """Whether the NIST tests apply and pass, and nothing has failed. That proves nothing."""
        return self._json["nist"]["verdict"] == "pass" and not self.failed

    @property
    def p_value(self) -> float | None:
        """The overall p-value of the NIST tests, if they have a verdict."""
        p_value: float | None = self._json["nist"]["p_value"]
        return p_value

    @property
    def refuted(self) -> bool:
        """Whether a short search has proven that the input is not random."""
        return bool(self._json["refuted"])

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        """The proofs of that, strongest first."""
        return tuple(map(finding_of_json, self._json["refutation"]["findings"]))

    @cached_property
    def measures(self) -> dict[str, Measurement]:
        """Those that the theorems need, by their names."""
        return _measurements.by_name(self._json["measures"])

    @cached_property
    def theorems(self) -> dict[str, TheoremCheck]:
        """By their ids, such as "theorem-1"."""
        return _bounds.checks_by_id(self._json, self._brief)


def check(
    source: Source,
    *,
    length: Count | None = None,
    theorems: str | Iterable[str] | None = None,
    normality_order: int = 3,
    budget: Budget = 5.0,
    tests: str | Iterable[str] | None = None,
    alpha: float = 0.01,
    compat: bool = False,
    threads: int | None = None,
    **options: Unpack[BatteryOptions],
) -> CheckReport:
    """Computes the measures and the NIST tests, and checks every theorem that connects them.

    A construction, or a slice of one, adds the theorems about it. A short search for a refutation
    comes last.

    >>> from pseudorandomness import legendre
    >>> report = check(legendre("x^3 + x + 1", 10007), budget="work=10^11")
    >>> report.passed, report.theorems["weil-w"].verdict
    (True, 'holds')

    Args:
        source: Bytes, a path, a list or an array of terms, or a `Sequence`, of up to 2^30 terms.
        length: Only this many terms.
        theorems: Only those with these ids, as in ["theorem-1", "theorem-a-c3"].
        normality_order: The order k of the inequality on Nk.
        budget: Seconds for the searches, or a text such as "5m" or "work=10^12". None is no limit.
        tests: Only these NIST tests.
        alpha: Their significance level.
        compat: Use the constants of NIST's program sts 2.1.2 in place of the exact ones.
        threads: By default all cores.
        **options: How a file is read, and the sizes of the tests. See `BatteryOptions`.

    Raises:
        ValueError: If the source is no sequence, or a size is out of its range.
    """
    reading, of_tests = _options.split_battery("check", options, tests, alpha, compat)
    of_tests["normality_order"] = arguments.count("normality_order", normality_order)
    asked = {
        "theorems": None if theorems is None else arguments.names("theorems", theorems),
        "budget": arguments.budget_text(budget),
        "tests": of_tests,
    }
    opened = _sources.opened(source, reading, length)
    outcome = _native.check(opened, json.dumps(asked), arguments.threads(threads))
    # The native outcome holds the buffers of the battery, which are far larger than its reports.
    return CheckReport(Rendered.of(_sources.warn_of_reading(outcome, reading, source)))
