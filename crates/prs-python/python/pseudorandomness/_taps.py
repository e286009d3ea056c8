"""Generators and open files, which are read only as far as a job needs them."""

from __future__ import annotations

import io
import json
import os
import random
import struct
import sys
from collections.abc import Callable
from types import TracebackType
from typing import Any, Protocol, TypeAlias

from . import _native

# A generator is always asked for this much, so that its bits do not depend on how they are read.
_BLOCK_BYTES = 1 << 16
_FLOATS_OF_BLOCK = _BLOCK_BYTES // 8

# For a generator that makes only floats. The reader warns if they have fewer places.
_USUAL_FRACTION_BITS = 32


class _BinaryFile(Protocol):
    def read(self, size: int, /) -> bytes: ...


class _NumPyGenerator(Protocol):
    def bytes(self, length: int, /) -> Any: ...


class _NumPyBitGenerator(Protocol):
    def random_raw(self) -> Any: ...


Stream: TypeAlias = random.Random | _NumPyGenerator | _NumPyBitGenerator | _BinaryFile
"""A generator of Python's or NumPy's, or an open binary file."""


def is_generator(source: object) -> bool:
    # Whoever holds one of NumPy's has imported this.
    module = sys.modules.get("numpy.random")
    of_numpy = (module.Generator, module.BitGenerator, module.RandomState) if module else ()
    return isinstance(source, (random.Random, *of_numpy))


def is_stream(source: object) -> bool:
    is_open_file = callable(getattr(source, "read", None)) and not isinstance(source, os.PathLike)
    return is_open_file or is_generator(source)


def _makes_only_floats(generator: random.Random) -> bool:
    """A subclass that replaces only `random` still has the bytes of the Mersenne Twister."""
    for kind in type(generator).__mro__:
        if "randbytes" in vars(kind) or "getrandbits" in vars(kind):
            return False
        if "random" in vars(kind):
            return True
    return False


def _blocks(generator: Any, wants_floats: bool) -> Callable[[], bytes]:
    if isinstance(generator, random.Random):
        if not wants_floats:
            return lambda: generator.randbytes(_BLOCK_BYTES)
        floats = struct.Struct(f"<{_FLOATS_OF_BLOCK}d")
        return lambda: floats.pack(*(generator.random() for _ in range(_FLOATS_OF_BLOCK)))
    import numpy as np

    is_bare = isinstance(generator, np.random.BitGenerator)
    maker = np.random.Generator(generator) if is_bare else generator
    if wants_floats:
        return lambda: bytes(maker.random(_FLOATS_OF_BLOCK).astype("<f8").tobytes())
    return lambda: bytes(maker.bytes(_BLOCK_BYTES))


def _of_generator(generator: Any, reading: dict[str, Any]) -> tuple[Callable[[int], bytes], str]:
    """Its reading function, and the options that say what that gives."""
    for name in reading:
        if name not in ("fraction_bits", "bit_order", "skip"):
            raise ValueError(f"{name} does not apply to a generator")
    if isinstance(generator, random.Random) and _makes_only_floats(generator):
        reading = {"fraction_bits": _USUAL_FRACTION_BITS} | reading
    wants_floats = "fraction_bits" in reading
    next_block = _blocks(generator, wants_floats)
    block = io.BytesIO()

    def read(size: int) -> bytes:
        nonlocal block
        data = block.read(size)
        if not data:
            block = io.BytesIO(next_block())
            data = block.read(size)
        return data

    form = {"dtype": "float64"} if wants_floats else {"format": "binary"}
    return read, json.dumps(reading | form)


def _name(source: Any) -> str:
    if is_generator(source):
        engine = getattr(source, "bit_generator", source)
        return f"{type(engine).__name__} generator"
    path = getattr(source, "name", None)
    return os.fsdecode(path) if isinstance(path, str | bytes) else "the open file"


class Taps:
    """The streams of one call. They are not read after it, and an exception of theirs ends it."""

    def __init__(self) -> None:
        self._is_closed = False
        self._error: BaseException | None = None

    def __enter__(self) -> Taps:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        self._is_closed = True
        if self._error is not None and not isinstance(error, KeyboardInterrupt):
            raise self._error from None

    def open(self, source: Any, reading: dict[str, Any], length: int | None) -> _native.Source:
        if isinstance(source, io.TextIOBase):
            raise ValueError(f'{_name(source)} is open as text; open it with the mode "rb"')
        if is_generator(source):
            read, options = _of_generator(source, reading)
        else:
            read, options = source.read, json.dumps(reading)

        def guarded(size: int) -> bytes:
            try:
                return b"" if self._is_closed else _as_bytes(read(size), source)
            except BaseException as error:
                self._error = error
                raise

        return _native.Source.tap(_name(source), guarded, options, length)


def _as_bytes(data: object, source: object) -> bytes:
    if isinstance(data, bytes | bytearray | memoryview):
        return bytes(data)
    given = "nothing without waiting" if data is None else type(data).__name__
    raise ValueError(f"{_name(source)} gives {given}; it has to be a blocking, binary file")
