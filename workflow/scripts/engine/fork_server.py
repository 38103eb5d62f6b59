"""Spares a run's local jobs the import of their libraries, which is most of a small job's time.

One process imports them once, and a job asks it for a fork to work in. It holds no model or data
and ends with the run. Wherever it is missing or fails, the job does its own work, to the same
result: on a cluster's nodes, off Linux, or with ``WUSN_WARM=0``.
"""

import gc
import json
import os
import select
import signal
import socket
import struct
import sys
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import Any, NoReturn

from workflow.scripts.engine.disk import STATE

SOCKET = STATE / "warm.socket"
# Not numba: it reads the job's own cache folder when it is imported.
LIBRARIES = (
    "xarray",
    "netCDF4",
    "matplotlib.figure",
    "matplotlib.backends.backend_agg",
    "matplotlib.backends.backend_pdf",
    "fontTools.subset",
    "scipy.special",
)
Work = Callable[..., Any]


def listen() -> socket.socket | None:
    """The socket to serve on, if this run can have one."""
    if sys.platform != "linux" or os.environ.get("WUSN_WARM") == "0":
        return None
    listener = socket.socket(socket.AF_UNIX)
    try:
        SOCKET.unlink(missing_ok=True)
        listener.bind(str(SOCKET))
        listener.listen(socket.SOMAXCONN)
    except OSError:
        listener.close()
        return None
    return listener


def delegate(work: Work, *arguments: str) -> Any:
    """The result of ``work(*arguments)``, from a warm fork if there is one and else from here."""
    with suppress(OSError, ValueError), socket.socket(socket.AF_UNIX) as link:
        link.connect(str(SOCKET))
        link.sendall(json.dumps(arguments).encode() + b"\n")
        return json.loads(link.makefile("rb").readline())
    return work(*arguments)


def serve(descriptor: int, work: Work) -> NoReturn:
    """Forks for each request, importing in the pauses, until the run closes our standard input."""
    listener, pending, forks = socket.socket(fileno=descriptor), list(LIBRARIES), set[int]()
    import_module(pending.pop(0))
    while sys.stdin not in (
        ready := select.select([listener, sys.stdin], [], [], 0 if pending else None)[0]
    ):
        forks = {fork for fork in forks if not os.waitpid(fork, os.WNOHANG)[0]}
        if not ready:
            import_module(pending.pop(0))
            continue
        with listener.accept()[0] as link:
            if _of_this_run(link):
                gc.freeze()  # or each fork's collector would copy the shared pages
                if not (fork := os.fork()):
                    listener.close()
                    _answer(link, work)
                forks.add(fork)
    for fork in forks:
        os.kill(fork, signal.SIGKILL)
        os.waitpid(fork, 0)
    os._exit(0)


def _of_this_run(link: socket.socket) -> bool:
    """A job that a cluster started on this host must stay within its own allocation."""
    credentials = link.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, struct.calcsize("3i"))
    process, user, _ = struct.unpack("3i", credentials)
    with suppress(OSError):
        return bool(process and user == os.getuid() and os.getpgid(process) == os.getpgrp())
    return False


def _answer(link: socket.socket, work: Work) -> NoReturn:
    try:
        result = work(*json.loads(link.makefile("rb").readline()))
        link.sendall(json.dumps(result).encode() + b"\n")
    finally:
        os._exit(0)
