"""From bytes, lists and arrays to packed terms. NumPy is imported only for an array."""

from __future__ import annotations

import string
import sys
import warnings
from collections.abc import Iterable, Mapping, Set, Sized
from typing import Any

from ._arguments import shown
from ._native import Terms

_ALLOWED = "terms are 0 and 1, -1 and +1, or bools"
_DIGITS = {1: "1", 0: "0", -1: "0"}

# Alphabets that packed bytes are not expected to keep to, each with the least number of bytes at
# which random ones do so less often than once in a million times.
_LOOKALIKES = [
    (frozenset(b"\x00\x01"), 3, "a byte for each bit"),
    (frozenset(b"01+-, \r\n"), 4, "text"),
    (frozenset(string.printable.encode()), 15, "text"),
]
_SIGNATURES = {b"\x1f\x8b\x08": "a gzip file", b"\x93NUMPY": "a NumPy file"}
_INSPECTED_BYTES = 256


class InputWarning(UserWarning):
    """A doubt about how an input was read. Any verdict on that input shares the doubt."""


def warn(doubts: Iterable[str]) -> None:
    """Each warning points at the first caller outside this package."""
    for doubt in doubts:
        frame = sys._getframe()
        level = 1
        while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
            frame = frame.f_back
            level += 1
        warnings.warn(doubt, InputWarning, stacklevel=level)


def as_bytes(value: object) -> bytes | None:
    """None for all that is not made of bytes, such as a view of larger numbers."""
    if isinstance(value, bytes):
        return value
    if isinstance(value, bytearray) or (isinstance(value, memoryview) and value.format == "B"):
        return bytes(value)
    return None


def doubts_about(data: bytes) -> list[str]:
    """Bytes are always taken as packed, so those of another kind would be misread."""
    head = data[:_INSPECTED_BYTES]
    present = frozenset(head)
    kinds = [kind for signature, kind in _SIGNATURES.items() if head.startswith(signature)]
    for alphabet, least_bytes, kind in _LOOKALIKES:
        if len(present) > 1 and present <= alphabet and len(head) >= least_bytes:
            kinds.append(kind)
    remedy = "read() finds the format of what a file holds"
    return [f"the bytes look like {kind}, and are taken as packed; {remedy}" for kind in kinds[:1]]


def of_values(values: Any) -> Terms:
    if hasattr(values, "__array__"):
        return _of_array(values)
    is_ordered = not isinstance(values, Set | Mapping)
    if isinstance(values, Sized) and isinstance(values, Iterable) and is_ordered:
        return _of_list(values)
    raise ValueError(
        "a sequence is bytes, a path, a list or an array of terms, or a Sequence, "
        f"not {type(values).__name__}"
    )


def _bad_term(position: int, value: object, remedy: str = "") -> ValueError:
    return ValueError(f"term {position} is {shown(value)}; {_ALLOWED}{remedy}")


def _mixed(zero: int, minus: int) -> ValueError:
    return ValueError(f"term {zero} is 0 and term {minus} is -1; {_ALLOWED}, but no mix of them")


def _of_list(values: Iterable[Any]) -> Terms:
    terms = []
    try:
        for value in values:
            terms.append(_DIGITS[value])
    except (KeyError, TypeError):
        raise _bad_term(len(terms), value) from None
    present = set(values)
    if 0 in present and -1 in present:
        listed = list(values)
        raise _mixed(listed.index(0), listed.index(-1))
    return Terms.of_text("".join(terms))


def _of_array(values: Any) -> Terms:
    import numpy as np

    if np.ma.is_masked(values):
        raise ValueError("the array has masked values, which are no terms")
    array = np.asarray(values)
    if array.ndim != 1:
        raise ValueError(f"the array has the shape {array.shape}, and a sequence has one dimension")
    if array.dtype.kind == "O":
        return _of_list(array)
    if array.dtype.kind not in "biuf":
        raise ValueError(f"the array holds {array.dtype}; {_ALLOWED}")
    is_plus = array == 1
    is_zero = array == 0
    is_minus = array == -1
    is_term = is_plus | is_zero | is_minus
    if not is_term.all():
        position = int(is_term.argmin())
        remedy = ". For all the bits of each number, give .tobytes()"
        raise _bad_term(position, array[position].item(), remedy if array.dtype.kind != "f" else "")
    if is_zero.any() and is_minus.any():
        raise _mixed(int(is_zero.argmax()), int(is_minus.argmax()))
    return Terms.of_packed(np.packbits(is_plus).tobytes(), len(array))
