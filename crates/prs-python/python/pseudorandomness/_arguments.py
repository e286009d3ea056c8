"""Checks of single arguments. Each error names its argument."""

from __future__ import annotations

import math
import operator
import reprlib
from collections.abc import Iterable
from datetime import timedelta
from typing import Any, Literal, SupportsIndex, TypeAlias

Integer: TypeAlias = SupportsIndex | str
"""A number of any size, or an expression for it such as "2^127-1"."""

Count: TypeAlias = SupportsIndex | float
"""A float will do if it is whole, as 1e6 is."""

Budget: TypeAlias = float | timedelta | str | None
"""Seconds, a text such as "5m" or "work=10^12", or None for no limit."""

IntegerRange: TypeAlias = tuple[Integer, Integer] | range | str
"""The least and the greatest value as a pair or as in "1..6", or a range with the step 1."""

BitOrder: TypeAlias = Literal["msb", "lsb"]

# The native module counts in 64 bits.
MOST_COUNTED = 2**63 - 1
MOST_THREADS = 1024

# From here on a float may not be the whole number that was typed.
_LEAST_DOUBTFUL_FLOAT = 2**53


def shown(value: object) -> str:
    """A value in an error, cut short if it is long."""
    try:
        return reprlib.repr(value)
    except ValueError:
        # Python refuses to print an int of thousands of digits.
        return "a huge number"


def refusal(name: str, wanted: str, value: object) -> ValueError:
    return ValueError(f"{name} must be {wanted}, not {shown(value)}")


def whole(name: str, value: Any) -> int:
    if isinstance(value, float) and value.is_integer() and abs(value) < _LEAST_DOUBTFUL_FLOAT:
        return int(value)
    if isinstance(value, bool):
        raise refusal(name, "a whole number", value)
    try:
        return operator.index(value)
    except TypeError:
        raise refusal(name, "a whole number", value) from None


def count(name: str, value: Any, least: int = 0, most: int | None = MOST_COUNTED) -> int:
    number = whole(name, value)
    if number < least:
        raise refusal(name, f"at least {least}", value)
    if most is not None and number > most:
        raise refusal(name, f"at most {most}", value)
    return number


def length(value: Count | None, most: int | None = MOST_COUNTED) -> int | None:
    return None if value is None else count("length", value, 1, most)


def threads(value: int | None) -> int | None:
    return None if value is None else count("threads", value, 1, MOST_THREADS)


def integer_text(name: str, value: Any) -> str:
    return value if isinstance(value, str) else str(whole(name, value))


def formula_text(name: str, value: object) -> str:
    """An object such as an expression of SymPy prints in a way that the parser reads."""
    if value is None or isinstance(value, list | tuple | bytes):
        raise refusal(name, 'a formula such as "x^3 + 1"', value)
    return str(value)


def real(name: str, value: Any) -> float:
    try:
        number = math.nan if isinstance(value, str | bytes | bool) else float(value)
    except (TypeError, OverflowError):
        number = math.nan
    if not math.isfinite(number):
        raise refusal(name, "a finite number", value)
    return number


def level(value: float) -> float:
    alpha = real("alpha", value)
    if not 0 < alpha < 1:
        raise refusal("alpha", "above 0 and below 1", value)
    return alpha


def flag(name: str, value: Any) -> bool:
    if value not in (True, False):
        raise refusal(name, "True or False", value)
    return bool(value)


def word(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise refusal(name, "a str", value)
    return value


def items(name: str, value: Any) -> list[Any]:
    if isinstance(value, str | bytes) or not isinstance(value, Iterable):
        raise refusal(name, "a list", value)
    return list(value)


def pair(name: str, value: Any) -> list[Any]:
    both = items(name, value)
    if len(both) != 2:
        raise refusal(name, "a pair", value)
    return both


def ends(name: str, value: object) -> list[str]:
    """The least and the greatest of some consecutive integers."""
    if isinstance(value, range) and value.step == 1:
        return [str(value.start), str(value.stop - 1)]
    # A list of two would be taken for two values, and not for ends.
    if not isinstance(value, tuple):
        raise refusal(name, "a range with the step 1, or a tuple of two ends", value)
    return [integer_text(name, end) for end in pair(name, value)]


def names(name: str, value: str | Iterable[str]) -> list[str]:
    """From a list, or from one text with commas."""
    listed = value.split(",") if isinstance(value, str) else items(name, value)
    if not listed:
        raise ValueError(f"{name} is empty")
    return [word(f"each of {name}", item).strip() for item in listed]


def is_lsb_first(bit_order: object) -> bool:
    if bit_order not in ("msb", "lsb"):
        raise refusal("bit_order", '"msb" or "lsb"', bit_order)
    return bit_order == "lsb"


def budget_text(value: Budget) -> str:
    """As the command spells it."""
    if value is None or value == math.inf:
        return "none"
    if isinstance(value, str):
        return value
    seconds = value.total_seconds() if isinstance(value, timedelta) else real("budget", value)
    if seconds < 0:
        raise refusal("budget", "at least 0", value)
    return f"{seconds}s"
