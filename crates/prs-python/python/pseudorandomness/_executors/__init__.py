"""Runs the parts of some work on a Dask cluster, or on an executor of concurrent.futures."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any, Protocol

from .. import _arguments as arguments
from .futures import FuturesWorkers
from .workers import Pending, Watch, Workers

__all__ = ["Executor", "Pending", "Watch", "Workers", "workers_of"]


class Executor(Protocol):
    """A dask.distributed.Client or a concurrent.futures.Executor."""

    @property
    def submit(self) -> Callable[..., Any]: ...


def workers_of(executor: Any) -> Workers:
    # Whoever has a client has imported its package.
    distributed = sys.modules.get("distributed")
    if distributed is not None and isinstance(executor, distributed.Client):
        from .dask import DaskWorkers

        return DaskWorkers(executor)
    if isinstance(executor, type) or not hasattr(executor, "submit"):
        wanted = "a dask.distributed.Client or a concurrent.futures.Executor"
        raise arguments.refusal("executor", wanted, executor)
    return FuturesWorkers(executor)
