"""The keywords that several functions share. Their names are those of the command's options."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypedDict

from . import _arguments as arguments
from ._arguments import BitOrder, Count, IntegerRange


class ReadOptions(TypedDict, total=False):
    """How a file is read. An error or a warning names the ones that the data suggests.

    A list or an array of numbers takes word_bits, low_bits, fraction_bits, threshold and range too.

    Keys:
        format: How it spells its bits. By default that is found from its content.
        bit_order: Which bit of a packed byte or of a word comes first. It applies to bytes too.
        column: Only this column: its header's name, its number from 1, or a pair of numbers.
        skip_lines: Exactly this many lines of text are passed over.
        word_bits: Each number is a word of this many bits.
        low_bits: Only this many of the lowest bits of each number are kept.
        fraction_bits: The numbers lie in [0, 1), and each gives this many binary places.
        threshold: Each number is one bit, which is 1 from this level up.
        range: The numbers should be uniform on these integers: (1, 6), "1..6" or range(1, 7).
        dtype: The file is a raw array of this type, such as "int16" or "uint32be".
        skip: This many bits are passed over. It applies to every source.
    """

    format: Literal[
        "auto", "binary", "ascii", "hex", "signs", "bytes", "decimal", "base64", "dump", "array"
    ]
    bit_order: BitOrder
    column: str | int | tuple[int, int]
    skip_lines: int
    word_bits: int
    low_bits: int
    fraction_bits: int
    threshold: float | Literal["median"]
    range: IntegerRange
    dtype: str
    skip: Count


class Sizes(TypedDict, total=False):
    """The block and pattern lengths of the NIST tests, and of the theorems about them.

    The tests have the defaults of NIST's program. A theorem has small ones, at which it can
    say something.

    Keys:
        block_frequency_length: M of BlockFrequency.
        longest_run_length: M of LongestRun.
        template_length: m of NonOverlappingTemplate.
        template_blocks: The number of its blocks.
        entropy_length: m of ApproximateEntropy.
        serial_length: m of Serial.
        rank_shape: The rows and columns of the matrices of Rank.
        overlapping_template_length: m of OverlappingTemplate.
        overlapping_block_length: Its M.
        linear_complexity_length: M of LinearComplexity.
        universal_word_length: L of Universal.
    """

    block_frequency_length: int
    longest_run_length: int
    template_length: int
    template_blocks: int
    entropy_length: int
    serial_length: int
    rank_shape: tuple[int, int]
    overlapping_template_length: int
    overlapping_block_length: int
    linear_complexity_length: int
    universal_word_length: int


class BatteryOptions(ReadOptions, Sizes, total=False):
    """All of `ReadOptions` and `Sizes`, and one more.

    Keys:
        fft_variance_divisor: The divisor in the variance of FFT: 4, or with some authors 3.8.
    """

    fft_variance_divisor: float


def _checked(name: str, value: Any) -> object:
    match name:
        case "format" | "dtype":
            return arguments.word(name, value)
        case "bit_order":
            return "lsb" if arguments.is_lsb_first(value) else "msb"
        case "column" | "threshold" if isinstance(value, str):
            return value
        case "column" if not isinstance(value, Iterable):
            return arguments.count(name, value, 1)
        case "column" | "rank_shape":
            return [arguments.count(name, item, 1) for item in arguments.pair(name, value)]
        case "range":
            return value if isinstance(value, str) else "..".join(arguments.ends(name, value))
        case "threshold" | "fft_variance_divisor":
            return arguments.real(name, value)
        case _:
            return arguments.count(name, value)


def checked(function: str, options: Mapping[str, object], known: type[Any]) -> dict[str, Any]:
    """The options that are not None, as JSON can hold them."""
    for name in options:
        if name not in known.__optional_keys__:
            raise TypeError(f"{function}() got an unexpected keyword argument {name!r}")
    return {name: _checked(name, value) for name, value in options.items() if value is not None}


def split_battery(
    function: str,
    options: Mapping[str, object],
    tests: str | Iterable[str] | None,
    alpha: float,
    compat: bool,
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The options of the reading, and those of the tests."""
    of_tests = checked(function, options, BatteryOptions)
    of_reading = {
        name: of_tests.pop(name) for name in ReadOptions.__optional_keys__ & set(of_tests)
    }
    of_tests["tests"] = None if tests is None else arguments.names("tests", tests)
    of_tests["alpha"] = arguments.level(alpha)
    of_tests["compat"] = arguments.flag("compat", compat)
    return of_reading, of_tests
