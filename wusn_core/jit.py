"""Compilation of the few loops that numpy cannot vectorise."""

import os
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile with numba, cached on disk wherever a folder can be written."""
    try:
        return cast(Function, numba.njit(cache=True)(function))
    except RuntimeError:  # a read-only installation and no writable home
        return cast(Function, numba.njit(function))


class _TakeTurns(event.Listener):
    """Extends numba's compiler lock to other processes: one compiles, the rest load its cache."""

    def __init__(self, path: Path) -> None:
        self.path, self.depth, self.held = path, 0, ExitStack()

    def on_start(self, _: Any) -> None:
        import fcntl

        self.depth += 1
        if self.depth == 1:
            with suppress(OSError):  # without a lock each process compiles, which is only slower
                self.path.parent.mkdir(parents=True, exist_ok=True)
                fcntl.flock(self.held.enter_context(self.path.open("w")), fcntl.LOCK_EX)

    def on_end(self, _: Any) -> None:
        self.depth -= 1
        if not self.depth:
            self.held.close()


if _lock := os.environ.get("WUSN_COMPILE_LOCK"):  # set by the workflow's jobs
    event.register("numba:compiler_lock", _TakeTurns(Path(_lock)))
