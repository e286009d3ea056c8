"""A cluster of dask.distributed.

The cargo is the result of a task of its own, which the parts depend on. Unlike scattered data, that
can be made again if the only worker that holds it dies.
"""

from __future__ import annotations

import uuid
import warnings
from collections.abc import Callable
from functools import partial
from itertools import cycle
from typing import Any

import distributed

from .workers import Abandoned, PartTask, Pending, T, Workers


class DaskWorkers(Workers):
    def __init__(self, client: Any) -> None:
        if client.asynchronous:
            raise ValueError(
                "executor is an asynchronous Dask client, and a blocking one is needed"
            )
        self._client = client
        threads = client.nthreads()
        self._addresses = [address for address, count in threads.items() for _ in range(count)]
        self.slots = max(1, len(self._addresses))

    def submit(self, task: Callable[[], T]) -> Pending[T]:
        with warnings.catch_warnings():
            # Its advice is to scatter.
            warnings.filterwarnings("ignore", "Sending large graph")
            future: Pending[T] = self._client.submit(task, key=f"prs-task-{uuid.uuid4().hex}")
        return future

    def run_parts(self, task: PartTask, cargo: bytes, count: int) -> list[str]:
        call = uuid.uuid4().hex
        futures: list[Any] = []
        try:
            futures.append(self.submit(partial(bytes, cargo)))
            # Left to itself, the scheduler would begin with every part where the cargo is.
            addresses = cycle(self._addresses or [None])
            for number, address in zip(range(1, count + 1), addresses, strict=False):
                part = self._client.submit(
                    partial(_watched, task, number),
                    futures[0],
                    key=(f"prs-part-{call}", number),
                    workers=address,
                    allow_other_workers=address is not None,
                )
                futures.append(part)
            results: list[str] = self._client.gather(futures[1:])
            return results
        finally:
            self._client.cancel(futures)


def _watched(task: PartTask, number: int, cargo: bytes) -> str:
    """Dask cannot stop a running task. It only marks it as cancelled, also if its client dies."""
    worker: Any = distributed.get_worker()
    state = worker.state.tasks[worker.get_current_task()]

    def watch() -> None:
        if state.state == "cancelled":
            raise Abandoned

    return task(cargo, number, watch)
