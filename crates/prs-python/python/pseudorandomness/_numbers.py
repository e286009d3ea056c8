"""Lists and arrays of numbers, as the content of a file. NumPy is imported only for an array.

So they are read by the rules for files, and get the same proposals and warnings.
"""

from __future__ import annotations

import json
import operator
import struct
from collections.abc import Collection, Iterable, Mapping, Set, Sized
from typing import Any

from . import _arguments as arguments
from . import _native

# The keywords that turn numbers into terms.
RULES = ("word_bits", "low_bits", "fraction_bits", "threshold", "range")


def has_rule(reading: Mapping[str, object]) -> bool:
    return any(name in reading for name in RULES)


def items_of(values: Any) -> Collection[Any]:
    """An array of one dimension that holds numbers, or else a collection of any objects."""
    if hasattr(values, "__array__"):
        return _items_of_array(values)
    if isinstance(values, memoryview):
        return _items_of_view(values)
    is_ordered = not isinstance(values, Set | Mapping)
    if isinstance(values, Sized) and isinstance(values, Iterable) and is_ordered:
        return list(values)
    raise ValueError(
        "a sequence is bytes, a path, a list or an array of terms, or a Sequence, "
        f"not {type(values).__name__}"
    )


def _check_shape(shape: tuple[int, ...] | None) -> None:
    if shape is None or len(shape) != 1:
        raise ValueError(f"the array has the shape {shape}, and a sequence has one dimension")


def _items_of_array(values: Any) -> Collection[Any]:
    import numpy as np

    if np.ma.is_masked(values):
        raise ValueError("the array has masked values, which are no terms")
    array = np.asarray(values)
    _check_shape(array.shape)
    if array.dtype.kind == "O":
        return list(array)
    if array.dtype.kind not in "biuf":
        raise ValueError(f"the array holds {array.dtype}, and not integers, floats or bools")
    return array


def _items_of_view(view: memoryview) -> list[Any]:
    """A view cannot iterate over a format that names its byte order, as those of ctypes do."""
    _check_shape(view.shape)
    try:
        return [item for (item,) in struct.iter_unpack(view.format, view.tobytes())]
    except (struct.error, ValueError):
        raise ValueError(f"the memoryview holds {view.format!r}, and not plain numbers") from None


def source(values: Any, reading: dict[str, Any], length: int | None) -> _native.Source:
    for name in reading:
        if name not in (*RULES, "bit_order", "skip"):
            raise ValueError(f"{name} applies only to a file, or to its content in read()")
    return _native.Source.content(_content(items_of(values)), json.dumps(reading), length)


def proposal(items: Collection[Any]) -> str | None:
    """What they seem to be, with the keyword that reads them so."""
    try:
        return _native.proposal(_content(items))
    except ValueError:
        return None


def _content(items: Any) -> bytes:
    if isinstance(items, list):
        return _content_of_list(items)
    # No file has floats of other sizes.
    if items.dtype.kind == "f" and items.dtype.itemsize not in (4, 8):
        items = items.astype(float)
    return _npy(items.dtype.str, len(items), items.tobytes())


def _content_of_list(items: list[Any]) -> bytes:
    count = len(items)
    try:
        integers = list(map(operator.index, items))
    except TypeError:
        reals = [arguments.real(f"number {place}", item) for place, item in enumerate(items)]
        return _npy("<f8", count, struct.pack(f"<{count}d", *reals))
    for dtype, code in (("<i8", "q"), ("<u8", "Q")):
        try:
            return _npy(dtype, count, struct.pack(f"<{count}{code}", *integers))
        except struct.error:
            continue
    return "".join(f"{integer:#x}\n" for integer in integers).encode()


def _npy(dtype: str, count: int, body: bytes) -> bytes:
    """A NumPy file of version 1.0."""
    header = repr({"descr": dtype, "fortran_order": False, "shape": (count,)}).encode()
    return b"\x93NUMPY\x01\x00" + struct.pack("<H", len(header)) + header + body
