"""What is asked of any kind of executor."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, Protocol, TypeAlias, TypeVar

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)

Watch: TypeAlias = Callable[[], None]
"""It is called several times a second, and raises `Abandoned` once nobody waits for the part."""

PartTask: TypeAlias = Callable[[bytes, int, Watch], str]
"""From what all parts need, the number of one of them from 1, and a watch, to its result."""

# Parts take about equal times, and each prunes less than the whole would, so they are few. Two for
# each worker halve what is lost with one.
_PARTS_FOR_WORKER = 2
_LEAST_PARTS = 4


class Abandoned(Exception):
    """The call that a part belongs to has ended."""


class Pending(Protocol[T_co]):
    def result(self) -> T_co: ...
    def cancel(self) -> Any: ...


class Workers(ABC):
    # How many tasks run at one time: at least 1.
    slots: int

    def part_count(self) -> int:
        return max(_LEAST_PARTS, _PARTS_FOR_WORKER * self.slots)

    @abstractmethod
    def submit(self, task: Callable[[], T]) -> Pending[T]:
        """Starts a short task, which holds all that it needs."""

    @abstractmethod
    def run_parts(self, task: PartTask, cargo: bytes, count: int) -> list[str]:
        """The results of `count` long parts, in order. `cargo` is handed over once.

        If it ends with an exception, the parts that are running end too.
        """
