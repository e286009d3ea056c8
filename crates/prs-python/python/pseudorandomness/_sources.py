"""What a function takes its terms from, and `read`."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Collection
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from . import _arguments as arguments
from . import _native, _numbers, _options, _taps, _terms
from ._arguments import Count
from ._options import ReadOptions
from ._sequence import Sequence, numbers_source
from ._taps import Stream, Taps

if TYPE_CHECKING:
    from typing_extensions import Unpack


class _Array(Protocol):
    def __array__(self) -> Any: ...


Source: TypeAlias = (
    Sequence | bytes | bytearray | memoryview | str | os.PathLike[str] | Collection[float] | _Array
)
"""Packed bytes, the path of a file, a list or an array of terms or numbers, or a Sequence."""

_TERMS_AS_TEXT = re.compile(r"[01\s]*|[-+\s]*")


def _is_read_later(source: object, reading: dict[str, Any]) -> bool:
    is_file = isinstance(source, str | os.PathLike) or _taps.is_stream(source)
    return is_file or _numbers.has_rule(reading)


def in_memory(source: Any, reading: dict[str, Any]) -> Sequence | None:
    """None for a file, and for a generator or numbers, which are read as one."""
    if _is_read_later(source, reading):
        return None
    for name in reading:
        if name not in ("bit_order", "skip"):
            raise ValueError(f"{name} applies only to a file, or to its content in read()")
    sequence = Sequence(source, bit_order=reading.get("bit_order", "msb"))
    skip = reading.get("skip", 0)
    if skip == 0:
        return sequence
    if skip >= sequence.length:
        raise ValueError(f"skip is past the end of the sequence, which has {sequence.length} terms")
    return sequence[skip:]


def held(sequence: Sequence, length: int | None) -> _native.Source:
    return _native.Source.held(sequence._terms, sequence._name, sequence._warnings, length)


def unread(
    source: Source | Stream, reading: dict[str, Any], length: int | None, taps: Taps | None
) -> _native.Source:
    if isinstance(source, str | os.PathLike):
        return _file(source, reading, length)
    if _taps.is_stream(source):
        if taps is None:
            raise ValueError(
                "read(source, length=...) takes terms from a generator or an open file"
            )
        return taps.open(source, reading, length)
    return numbers_source(source, reading, length)


def _file(path: Any, reading: dict[str, Any], length: int | None) -> _native.Source:
    if isinstance(path, str) and _TERMS_AS_TEXT.fullmatch(path) and not os.path.exists(path):
        raise ValueError(
            f"a str is a path, and there is no file {arguments.shown(path)}; "
            "Sequence(text) takes terms"
        )
    return _native.Source.file(os.fsdecode(path), json.dumps(reading), length)


def opened(
    source: Source | Stream, reading: dict[str, Any], length: Count | None, taps: Taps | None = None
) -> _native.Source:
    sequence = in_memory(source, reading)
    if sequence is None:
        return unread(source, reading, arguments.length(length), taps)
    return held(sequence, arguments.length(length))


def warn_of_reading(
    outcome: _native.Outcome, reading: dict[str, Any], *sources: object
) -> _native.Outcome:
    """Terms in memory have given their warnings when they were read."""
    if any(_is_read_later(source, reading) for source in sources):
        _terms.warn(outcome.warnings)
    return outcome


def read(
    file_or_content: Source | Stream,
    *,
    length: Count | None = None,
    **options: Unpack[ReadOptions],
) -> Sequence:
    """Reads bits from a file, whose format is found from its content.

    It takes packed bytes, text of bits, signs, hex or numbers, base64, dumps, columns of a table,
    NumPy's files, and any of them in gzip. What is ambiguous is refused, or read with an
    `InputWarning`.

    >>> read(b"# seed 7\\n1, -1, -1, 1\\n")
    Sequence('+--+')
    >>> read(b"5 2", format="decimal", word_bits=3)
    Sequence('+-+-+-')

    Args:
        file_or_content: A path, the bytes that a file would hold, a `Stream`, or a list or an array
            of numbers with the keyword that turns them into terms.
        length: Only this many terms. By default all, up to 2^33. A generator needs it.
        **options: See `ReadOptions`.

    Raises:
        ValueError: If the content is damaged or ambiguous. It names the line, or the remedy.
        OSError: If the file cannot be opened.
    """
    reading = _options.checked("read", options, ReadOptions)
    content = _terms.as_bytes(file_or_content)
    most = arguments.length(length)
    if most is None and _taps.is_generator(file_or_content):
        raise ValueError("a generator has no end; give a length")
    with Taps() as taps:
        if content is not None:
            source = _native.Source.content(content, json.dumps(reading), most)
        elif _is_read_later(file_or_content, reading):
            source = unread(file_or_content, reading, most, taps)
        else:
            raise arguments.refusal("what is read", "a path or bytes", file_or_content)
        terms, name, doubts = _native.read(source)
    _terms.warn(doubts)
    return Sequence._of(terms, name, doubts, None)
