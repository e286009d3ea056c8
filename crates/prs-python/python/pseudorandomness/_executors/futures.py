"""An executor of concurrent.futures.

It has no way to hold data, so the cargo waits in a private temporary file. When that is removed,
or the caller is gone, the parts know that the call has ended.
"""

from __future__ import annotations

import multiprocessing
import os
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from pathlib import Path
from tempfile import TemporaryDirectory

from .workers import Abandoned, PartTask, Pending, T, Workers

# On Windows a wait without an end is deaf to Ctrl-C.
_POLL_SECONDS = 0.2


class FuturesWorkers(Workers):
    def __init__(self, executor: Executor) -> None:
        self._executor = executor
        # The standard executors and most others have this, though it is not in their interface.
        self.slots = getattr(executor, "_max_workers", None) or os.cpu_count() or 1

    def submit(self, task: Callable[[], T]) -> Pending[T]:
        return self._executor.submit(task)

    def run_parts(self, task: PartTask, cargo: bytes, count: int) -> list[str]:
        results: dict[int, str] = {}
        running: dict[Future[str | None], int] = {}
        with TemporaryDirectory(prefix="prs-", ignore_cleanup_errors=True) as directory:
            path = Path(directory, "cargo")
            path.write_bytes(cargo)
            try:
                for number in range(1, count + 1):
                    part = self._executor.submit(_from_file, task, path, number, os.getpid())
                    running[part] = number
                while running:
                    wait(running, _POLL_SECONDS, FIRST_COMPLETED)
                    # Those that a shutdown has cancelled are done, but `wait` never reports them.
                    for future in [future for future in running if future.done()]:
                        number = running.pop(future)
                        result = future.result()
                        if result is None:
                            running[self._executor.submit(task, cargo, number, _go_on)] = number
                        else:
                            results[number] = result
            finally:
                for future in running:
                    future.cancel()
        return [results[number] for number in sorted(results)]


def _from_file(task: PartTask, path: Path, number: int, caller: int) -> str | None:
    """None if this worker cannot see the file. The cargo is then sent with its task."""

    def watch() -> None:
        if not path.exists() or _is_orphan_of(caller):
            raise Abandoned

    try:
        cargo = path.read_bytes()
    except OSError:
        return None
    return task(cargo, number, watch)


def _is_orphan_of(caller: int) -> bool:
    """Whether this is a worker of the process `caller`, which was killed and has left its file."""
    parent = multiprocessing.parent_process()
    if parent is None or parent.pid != caller:
        return False
    if os.name != "posix":
        return not parent.is_alive()
    # `is_alive` waits for a pipe to close, which forked workers hold open for each other.
    try:
        os.kill(caller, 0)
    except OSError:
        return True
    return False


def _go_on() -> None:
    """The watch of a worker that shares no file with the caller, and so hears nothing of it."""
