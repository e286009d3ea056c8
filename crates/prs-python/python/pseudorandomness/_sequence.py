"""`Sequence`: terms that are packed in memory, or a window of a construction."""

from __future__ import annotations

import operator
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex, overload

from . import _arguments as arguments
from . import _native, _numbers, _options, _terms
from ._arguments import BitOrder, IntegerRange
from ._native import Terms

if TYPE_CHECKING:
    from numpy.typing import DTypeLike, NDArray

_PICKLE_VERSION = 1

_SHOWN_TERMS = 32

# An index is mostly followed by its neighbours, so terms are made in blocks.
_INDEXED_BLOCK = 256
_ITERATED_BLOCK = 1 << 14
_COMPARED_BLOCK = 1 << 24

# -1 as a signed byte.
_MINUS_ONE = 0xFF


class Sequence:
    """An immutable sequence of -1 and +1, which takes one bit of memory for each term.

    It has a length, indices and slices, compares by its terms, pickles, and converts with
    `numpy.asarray`. One that comes from a construction generates its terms only when they are
    needed, so it may be far too long to hold. Its slices with the step 1 keep the formula.

    >>> e = Sequence([1, 1, 0, 1])
    >>> e[2], str(e[1:]), str(-e), sum(e)
    (-1, '+-+', '--+-', 2)

    Args:
        terms: Text of 0 and 1 or of - and +, packed bytes, a list or an array.
        bit_order: Which bit of a packed byte or of a word comes first.
        word_bits, low_bits, fraction_bits, threshold, range: How numbers become terms. See
            `ReadOptions`.

    Raises:
        ValueError: For anything that is no term.
    """

    __slots__ = ("_block", "_name", "_recipe", "_terms", "_warnings")

    _terms: Terms
    # What reports call it.
    _name: str
    _warnings: list[str]
    # The JSON from which its construction is built.
    _recipe: str | None
    # The position and the terms of the last block that was indexed.
    _block: tuple[int, memoryview] | None

    def __init__(
        self,
        terms: Any,
        *,
        bit_order: BitOrder = "msb",
        word_bits: int | None = None,
        low_bits: int | None = None,
        fraction_bits: int | None = None,
        threshold: float | Literal["median"] | None = None,
        range: IntegerRange | None = None,
    ) -> None:
        is_lsb_first = arguments.is_lsb_first(bit_order)
        data = _terms.as_bytes(terms)
        values = (word_bits, low_bits, fraction_bits, threshold, range)
        rules = dict(zip(_numbers.RULES, values, strict=True))
        if any(rule is not None for rule in rules.values()):
            given = rules | {"bit_order": bit_order}
            reading = _options.checked("Sequence", given, _options.ReadOptions)
            self._set(*_native.read(numbers_source(terms, reading, None)), None)
            _terms.warn(self._warnings)
        elif data is not None:
            packed = Terms.of_bytes(data, is_lsb_first)
            self._set(packed, "the bytes", _terms.doubts_about(data), None)
            _terms.warn(self._warnings)
        elif is_lsb_first:
            raise ValueError("bit_order applies only to bytes, words and files")
        elif isinstance(terms, Sequence):
            self._set(terms._terms, terms._name, terms._warnings, terms._recipe)
        elif isinstance(terms, str):
            self._set(Terms.of_text(terms), "the sequence", [], None)
        else:
            self._set(_terms.of_values(terms), "the sequence", [], None)

    def _set(self, terms: Terms, name: str, warnings: list[str], recipe: str | None) -> None:
        self._terms = terms
        self._name = name
        self._warnings = warnings
        self._recipe = recipe
        self._block = None

    @classmethod
    def _of(cls, terms: Terms, name: str, warnings: list[str], recipe: str | None) -> Sequence:
        sequence = cls.__new__(cls)
        sequence._set(terms, name, warnings, recipe)
        return sequence

    @classmethod
    def _of_recipe(cls, recipe: str, start: int | None, length: int | None) -> Sequence:
        terms = _native.construct(recipe, start, length)
        return cls._of(terms, str(terms.formula), [], recipe)

    def _derived(self, terms: Terms, kind: str) -> Sequence:
        """Terms that are made from its own, and have no formula."""
        name = self._name if self._name.startswith(kind) else f"{kind} {self._name}"
        return self._of(terms, name, self._warnings, None)

    @property
    def length(self) -> int:
        """The number of terms, also where that is too large for `len`."""
        return self._terms.length

    @property
    def start(self) -> int | None:
        """The index n of the first term in its construction. None without one."""
        return self._terms.start

    @property
    def formula(self) -> str | None:
        """Its construction, for people to read. None without one."""
        return self._terms.formula

    @property
    def warnings(self) -> tuple[str, ...]:
        """The doubts about how it was read. Every report on it repeats them."""
        return tuple(self._warnings)

    def to_bytes(self, bit_order: BitOrder = "msb") -> bytes:
        """The terms, eight in each byte. The last byte is filled up with zero bits."""
        return self._terms.to_bytes(arguments.is_lsb_first(bit_order))

    def __bytes__(self) -> bytes:
        return self.to_bytes()

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        """-1 and +1 as int64, where sums do not overflow. Bools and unsigned types get bits."""
        import numpy as np

        if copy is False:
            raise ValueError("the terms are packed, so an array of them is always a copy")
        wanted = np.dtype(np.int64 if dtype is None else dtype)
        minus = 0 if wanted.kind in "bu" else _MINUS_ONE
        return np.frombuffer(self._terms.spelled(minus, 1), np.int8).astype(wanted)

    def __len__(self) -> int:
        if self.length > sys.maxsize:
            raise OverflowError("the sequence is too long for len(); use .length")
        return self.length

    def __bool__(self) -> bool:
        return self.length > 0

    def _part(self, offset: int, most: int) -> Terms:
        return self._terms.part(offset, min(most, self.length - offset))

    def _signs(self, offset: int, most: int) -> memoryview:
        return memoryview(self._part(offset, most).spelled(_MINUS_ONE, 1)).cast("b")

    def __iter__(self) -> Iterator[int]:
        for offset in range(0, self.length, _ITERATED_BLOCK):
            yield from self._signs(offset, _ITERATED_BLOCK)

    @overload
    def __getitem__(self, index: SupportsIndex) -> int: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence: ...
    def __getitem__(self, index: SupportsIndex | slice) -> int | Sequence:
        if isinstance(index, slice):
            return self._slice(range(self.length)[index])
        position = operator.index(index)
        if not -self.length <= position < self.length:
            raise IndexError(f"the sequence has only {self.length} terms")
        position %= self.length
        offset = position - position % _INDEXED_BLOCK
        block = self._block
        if block is None or block[0] != offset:
            block = self._block = (offset, self._signs(offset, _INDEXED_BLOCK))
        return block[1][position - offset]

    def _slice(self, positions: range) -> Sequence:
        if not positions:
            return Sequence("")
        first, last = sorted((positions[0], positions[-1]))
        span = last - first + 1
        if positions == range(self.length):
            return self
        covered = self._terms.part(first, span)
        if positions.step != 1:
            step = min(abs(positions.step), arguments.MOST_COUNTED)
            return self._derived(covered.every(step, positions.step < 0), "a slice of")
        if self._recipe is not None:
            return self._of(covered, self._name, self._warnings, self._recipe)
        return self._derived(covered, "a slice of")

    def __neg__(self) -> Sequence:
        return self._derived(self._terms.negated(), "a transform of")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sequence):
            return NotImplemented
        if self.length != other.length:
            return False
        if self.formula is not None and (self._recipe, self.start) == (other._recipe, other.start):
            return True
        offset = 0
        while offset < self.length:
            # Blocks grow, as most sequences differ in their first terms.
            size = min(_INDEXED_BLOCK + offset, _COMPARED_BLOCK)
            if self._part(offset, size).to_bytes(False) != other._part(offset, size).to_bytes(
                False
            ):
                return False
            offset += size
        return True

    def __hash__(self) -> int:
        return hash((self.length, self._part(0, _INDEXED_BLOCK).to_bytes(False)))

    def __str__(self) -> str:
        """Every term, as - or +."""
        return self._terms.spelled(ord("-"), ord("+")).decode()

    def __repr__(self) -> str:
        head = str(self[:_SHOWN_TERMS])
        if self.formula is None and self.length <= _SHOWN_TERMS:
            return f"Sequence({head!r})"
        rest = "..." if self.length > _SHOWN_TERMS else ""
        origin = "" if self.formula is None else f" of the {self.formula}, from n = {self.start}"
        return f"<Sequence {head}{rest}: {self.length} terms{origin}>"

    def __reduce__(self) -> tuple[Any, ...]:
        state: dict[str, Any] = {"version": _PICKLE_VERSION, "length": self.length}
        if self._recipe is None:
            state |= {"bytes": self.to_bytes(), "name": self._name, "warnings": self._warnings}
            state["log10_allowance"] = self._terms.log10_allowance
        else:
            state |= {"recipe": self._recipe, "start": self.start}
        return _restore, (state,)


def numbers_source(values: Any, reading: dict[str, Any], length: int | None) -> _native.Source:
    """For a `reading` with a rule, which terms and packed bytes do not take."""
    if isinstance(values, Sequence | str) or _terms.as_bytes(values) is not None:
        rule = next(name for name in _numbers.RULES if name in reading)
        raise ValueError(
            f"{rule} applies only to a file, to its content in read(), or to a list or an array"
        )
    return _numbers.source(values, reading, length)


def _restore(state: dict[str, Any]) -> Sequence:
    """Pickles name this function and its module."""
    if state["version"] != _PICKLE_VERSION:
        raise ValueError(f"the pickle has version {state['version']}; upgrade pseudorandomness")
    if "recipe" in state:
        return Sequence._of_recipe(state["recipe"], state["start"], state["length"])
    terms = Terms.of_packed(state["bytes"], state["length"], state.get("log10_allowance", 0.0))
    return Sequence._of(terms, state["name"], state["warnings"], None)
