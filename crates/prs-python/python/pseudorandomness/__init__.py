"""Exact measures of pseudorandomness, the NIST tests, and proofs that a generator is not random.

>>> import pseudorandomness as prs
>>> e = prs.legendre("x^31+1", 100003)
>>> prs.measure(e, "C2").value
1412
>>> prs.nist(e).passed
True

Wherever a function takes a source, that is one of:

- bytes, with eight terms in each, the highest bit first;
- the path of a file, whose format is found from its content;
- a list or a NumPy array of 0 and 1, of -1 and +1, or of bools;
- a `Sequence`, as `read` and the constructions give.

`refute`, `nist` and `read` also take a `Stream`: a `random.Random`, a NumPy generator or bit
generator, or an open binary file.

Bit 1 and True are +1. Positions count from 0. Every function releases the GIL, and Ctrl-C ends it.
"""

from . import _native
from ._bounds import Bound, Enclosure, Hypothesis, TheoremCheck
from ._certify import Certificate, certify
from ._check import CheckReport, check
from ._claim import Case, ClaimReport, claim
from ._constructions import (
    additive,
    discrete_log,
    elliptic,
    fermat_quotient,
    hall,
    inverse,
    legendre,
    lfsr,
    liouville,
    paper_family,
    periodic,
    rudin_shapiro,
    sidelnikov,
    thue_morse,
    two_prime,
)
from ._family import (
    FamilyCertificate,
    FamilyReport,
    certify_all_irreducible,
    certify_family,
    check_family,
)
from ._flaws import Flaw, RuledOut, Size
from ._measure import measure, measure_family
from ._measurements import Measurement, Measurements, Typical
from ._nist import Assessment, nist
from ._options import BatteryOptions, ReadOptions, Sizes
from ._refute import Finding, Layout, Refutation, refute
from ._result import Result
from ._sequence import Sequence
from ._sources import Source, read
from ._sweep import Skipped, Sweep, sweep
from ._taps import Stream
from ._terms import InputWarning
from ._witnesses import (
    Annihilator,
    Approximation,
    ClosestPair,
    CodeShift,
    CrossSum,
    Fork,
    Mirror,
    PatternCount,
    Recurrence,
    Relation,
    Repeats,
    Shift,
    Specification,
    Sum,
    Wave,
    Witness,
)

__version__: str = _native.VERSION

__all__ = [
    "Annihilator",
    "Approximation",
    "Assessment",
    "BatteryOptions",
    "Bound",
    "Case",
    "Certificate",
    "CheckReport",
    "ClaimReport",
    "ClosestPair",
    "CodeShift",
    "CrossSum",
    "Enclosure",
    "FamilyCertificate",
    "FamilyReport",
    "Finding",
    "Flaw",
    "Fork",
    "Hypothesis",
    "InputWarning",
    "Layout",
    "Measurement",
    "Measurements",
    "Mirror",
    "PatternCount",
    "ReadOptions",
    "Recurrence",
    "Refutation",
    "Relation",
    "Repeats",
    "Result",
    "RuledOut",
    "Sequence",
    "Shift",
    "Size",
    "Sizes",
    "Skipped",
    "Source",
    "Specification",
    "Stream",
    "Sum",
    "Sweep",
    "TheoremCheck",
    "Typical",
    "Wave",
    "Witness",
    "additive",
    "certify",
    "certify_all_irreducible",
    "certify_family",
    "check",
    "check_family",
    "claim",
    "discrete_log",
    "elliptic",
    "fermat_quotient",
    "hall",
    "inverse",
    "legendre",
    "lfsr",
    "liouville",
    "measure",
    "measure_family",
    "nist",
    "paper_family",
    "periodic",
    "read",
    "refute",
    "rudin_shapiro",
    "sidelnikov",
    "sweep",
    "thue_morse",
    "two_prime",
]
