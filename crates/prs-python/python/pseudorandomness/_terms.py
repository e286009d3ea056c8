"""From bytes, lists and arrays to packed terms. NumPy is imported only for an array."""

from __future__ import annotations

import string
import sys
import warnings
from collections.abc import Collection, Iterable
from typing import Any

from . import _numbers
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
    if isinstance(value, bytearray):
        return bytes(value)
    # A format may begin with its byte order, which says nothing of single bytes.
    if isinstance(value, memoryview) and value.format.lstrip("@=<>!") in ("B", "c"):
        return value.tobytes()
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
    items = _numbers.items_of(values)
    return _of_list(items) if isinstance(items, list) else _of_array(items)


def _bad_term(position: int, value: object, items: Collection[Any]) -> ValueError:
    fault = f"term {position} is {shown(value)}; {_ALLOWED}"
    proposal = _numbers.proposal(items)
    return ValueError(fault if proposal is None else f"{fault}; {proposal}")


def _mixed(zero: int, minus: int) -> ValueError:
    return ValueError(f"term {zero} is 0 and term {minus} is -1; {_ALLOWED}, but no mix of them")


def _of_list(values: list[Any]) -> Terms:
    terms = []
    try:
        for value in values:
            terms.append(_DIGITS[value])
    except (KeyError, TypeError):
        raise _bad_term(len(terms), value, values) from None
    present = set(values)
    if 0 in present and -1 in present:
        raise _mixed(values.index(0), values.index(-1))
    return Terms.of_text("".join(terms))


def _of_array(array: Any) -> Terms:
    import numpy as np

    is_plus = array == 1
    is_zero = array == 0
    is_minus = array == -1
    is_term = is_plus | is_zero | is_minus
    if not is_term.all():
        position = int(is_term.argmin())
        raise _bad_term(position, array[position].item(), array)
    if is_zero.any() and is_minus.any():
        raise _mixed(int(is_zero.argmax()), int(is_minus.argmax()))
    return Terms.of_packed(np.packbits(is_plus).tobytes(), len(array))
