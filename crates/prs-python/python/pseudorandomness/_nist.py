"""`nist`: the 15 tests of NIST SP 800-22."""

from __future__ import annotations

import json
import math
from collections import deque
from collections.abc import Iterable, Iterator
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, Literal

from . import _arguments as arguments
from . import _native, _options, _sources, _taps
from ._arguments import Count
from ._executors import Executor, Pending, Workers, workers_of
from ._options import BatteryOptions
from ._result import Result
from ._sequence import Sequence
from ._sources import Source
from ._taps import Stream, Taps

if TYPE_CHECKING:
    from typing_extensions import Unpack

# A task has at most this much, unless one stream is longer. That is 8 MB to send, and a fifth of a
# second of work.
_MOST_BITS_OF_PART = 1 << 26
# Their p-values are 6 MB to send back.
_MOST_STREAMS_OF_PART = 2048
# So many tasks are under way for each worker, and the rest of a file is not yet read.
_PENDING_FOR_WORKER = 3

# Those of a generator, by default. The standard asks for at least 1/alpha.
_USUAL_STREAMS = 100

# A float cannot hold a p-value much below this, and has 0 for it.
_LEAST_SHOWN_P_VALUE = 1e-300


class Assessment(Result):
    """The result of `nist`. Its `rows` have each p-value of each stream, up to 5 million of them.

    Good data fails one of the 188 p-values most of the time, so single failures decide nothing.
    The verdict allows for their number.
    """

    @property
    def verdict(self) -> Literal["pass", "fail", "none"]:
        """It is "none" if no test applies reliably, as to fewer than 100 bits."""
        verdict: Literal["pass", "fail", "none"] = self._brief["nist"]["verdict"]
        return verdict

    @property
    def passed(self) -> bool:
        """Whether the tests apply and find no evidence against randomness. That proves nothing."""
        return self.verdict == "pass"

    @property
    def failed(self) -> bool:
        """Whether the tests reject the input as not random."""
        return self.verdict == "fail"

    @property
    def p_value(self) -> float | None:
        """The overall p-value. None without a verdict."""
        p_value: float | None = self._brief["nist"]["p_value"]
        return p_value

    @property
    def alpha(self) -> float:
        """The significance level."""
        return float(self._brief["nist"]["alpha"])

    @property
    def worst(self) -> tuple[str, int] | None:
        """The test with the strongest evidence, and the index of its p-value."""
        worst = self._brief["nist"]["worst"]
        return None if worst is None else (worst["test"], worst["index"])

    @property
    def streams(self) -> int:
        """The number of streams."""
        return int(self._brief["streams"])

    @property
    def length(self) -> int:
        """The number of bits in each."""
        return int(self._brief["length"])

    @property
    def failing_streams(self) -> list[range] | None:
        """The runs of streams that fail by themselves, allowing for the number of streams.

        Past 1024 streams, only some in each run need fail. None for the pickle of an old release.
        """
        runs = self._brief.get("failing_streams")
        if runs is None:
            return None
        return [range(run["streams"]["start"], run["streams"]["end"]) for run in runs]

    @cached_property
    def summary(self) -> list[dict[str, Any]]:
        """A row for each p-value of the battery, over all streams, as NIST's program reports it.

        It has the `test` and its `index`, how many streams were `tested` and `passed`, and the
        `histogram` and `uniformity` of their p-values.
        """
        summary: list[dict[str, Any]] = json.loads(self.to_json())["summary"]
        return summary

    def _gist(self) -> str:
        verdict = {"pass": "PASS", "fail": "FAIL", "none": "no verdict"}[self.verdict]
        streams = "1 stream" if self.streams == 1 else f"{self.streams} streams"
        gist = f"{verdict}: {streams} of {self.length} bits"
        if self.p_value is None:
            return gist
        if self.p_value < _LEAST_SHOWN_P_VALUE:
            return f"{gist}, overall p-value <{_LEAST_SHOWN_P_VALUE}"
        return f"{gist}, overall p-value {self.p_value:.6g}"


def nist(
    source: Source | Stream,
    *,
    length: Count | None = None,
    streams: Count | Literal["all", "lines"] | None = None,
    tests: str | Iterable[str] | None = None,
    alpha: float = 0.01,
    compat: bool = False,
    threads: int | None = None,
    executor: Executor | None = None,
    **options: Unpack[BatteryOptions],
) -> Assessment:
    """Runs the 15 tests of NIST SP 800-22 on one or many streams, with one overall verdict.

    A file of any size is read as it is tested.

    >>> import hashlib
    >>> result = nist(hashlib.shake_128(b"seed").digest(125_000), length=10**5)
    >>> result.passed, result.streams, len(result.rows)
    (True, 10, 1880)

    Args:
        source: Bytes, a path, a list or an array of terms, a `Sequence`, or a `Stream`: a
            generator or an open binary file.
        length: The bits of each stream. Without it, up to 10^7 bits are one stream, and more are
            cut into streams of 10^6. Bits after the last whole stream are not tested.
        streams: Only this many. By default all are tested. "lines" takes a stream from each line.
            A generator gives 100 streams, or one if only `length` is given.
        tests: Only these, as in ["Frequency", "Runs", "FFT"].
        alpha: The significance level.
        compat: Use the constants of NIST's program sts 2.1.2 in place of the exact ones.
        threads: By default all cores, or with an executor one for each task.
        executor: A Dask client or a concurrent.futures executor, to test runs of streams.
        **options: How a file is read, and the sizes of the tests. See `BatteryOptions`.

    Raises:
        ValueError: If the source is no sequence or is too short, or a size is out of its range.
    """
    reading, of_tests = _options.split_battery("nist", options, tests, alpha, compat)
    stream_len = arguments.length(length)
    choice = _choice_of_generator if _taps.is_generator(source) else _choice
    asked = json.dumps({"streams": choice(streams, stream_len), "tests": of_tests})
    threads = arguments.threads(threads)
    sequence = _sources.in_memory(source, reading)
    with Taps() as taps:
        if sequence is None:
            opened = _sources.unread(source, reading, stream_len, taps)
        else:
            opened = _sources.held(sequence, stream_len)
        if executor is None:
            outcome = _native.nist(opened, asked, threads)
        else:
            workers = workers_of(executor)
            dealer = _native.Dealer(opened, asked)
            outcome = _on_workers(dealer, sequence, asked, threads or 1, workers)
    return Assessment(_sources.warn_of_reading(outcome, reading, source))


def _choice(streams: object, length: int | None) -> int | str | None:
    if streams is None:
        return None if length is None else "all"
    if not isinstance(streams, str):
        return arguments.count("streams", streams, 1)
    if streams not in ("all", "lines"):
        raise arguments.refusal("streams", 'a number, "all" or "lines"', streams)
    return streams


def _choice_of_generator(streams: object, length: int | None) -> int:
    if streams is None:
        return _USUAL_STREAMS if length is None else 1
    if isinstance(streams, str):
        raise arguments.refusal("for a generator, streams", "a number", streams)
    return arguments.count("streams", streams, 1)


def _runs(dealer: _native.Dealer, sequence: Sequence | None, parts: int) -> Iterator[Sequence]:
    """Runs of whole streams. Those of a construction are sent as its formula."""
    count = dealer.count
    size = min(max(1, _MOST_BITS_OF_PART // dealer.stream_len), _MOST_STREAMS_OF_PART)
    if count is not None:
        size = min(size, math.ceil(count / parts))
    if sequence is not None and count is not None:
        dealer.pass_over(count)
        for first in range(0, count, size):
            end = min(first + size, count)
            yield sequence[first * dealer.stream_len : end * dealer.stream_len]
        return
    while (terms := dealer.take(size)).length > 0:
        yield Sequence._of(terms, "a run of streams", [], None)


def _on_workers(
    dealer: _native.Dealer, sequence: Sequence | None, options: str, threads: int, workers: Workers
) -> _native.Outcome:
    pending: deque[Pending[tuple[str, bytes]]] = deque()

    def join_oldest() -> None:
        dealer.add(pending[0].result())
        pending.popleft()

    first = 0
    try:
        for run in _runs(dealer, sequence, workers.part_count()):
            task = partial(_part, run, first, dealer.stream_len, options, threads)
            pending.append(workers.submit(task))
            first += run.length // dealer.stream_len
            if len(pending) >= _PENDING_FOR_WORKER * workers.slots:
                join_oldest()
        while pending:
            join_oldest()
    finally:
        for future in pending:
            future.cancel()
    return dealer.finish()


def _part(
    run: Sequence, first: int, stream_len: int, options: str, threads: int
) -> tuple[str, bytes]:
    return _native.nist_part(run._terms, first, stream_len, options, threads)
