"""What the rules see: the planned tasks as input functions, and errors as short messages."""

import fcntl
import shlex
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from snakemake.io import ancient

from workflow.scripts.engine import fork_server, notices
from workflow.scripts.engine.disk import BASELINE, HOME, STATE
from workflow.scripts.planning.plan import Plan
from workflow.scripts.planning.project import Project
from wusn_core.errors import InputError
from wusn_core.parameters.load import cautions

InputFunction = Callable[[Any], list[str]]

_JOB = [sys.executable, "-P", str(HOME / "workflow/scripts/jobs/run.py")]
RUN_JOB = shlex.join(_JOB).replace("{", "{{").replace("}", "}}") + " {input[0]:q} {log:q}"


def one_of(names: Iterable[str]) -> str:
    """A wildcard constraint."""
    return "|".join(names) or "(?!)"


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        sys.exit(f"Error: {error}")
    except OSError as error:
        sys.exit(f"Error: {error}. Mend that, then run the same command again.")
    for line in notices.take():
        print(line, file=sys.stderr)


class Session:
    """One run of Snakemake."""

    def __init__(self, files: Iterable[Path], overrides: Mapping[str, Any]) -> None:
        with _plain_errors():
            self.project = Project([Path(file) for file in files], overrides)
        self.root = BASELINE  # the folder that named targets fill
        self.formats = self.project.baseline.formats
        self._reviewed: set[str] = set()

    def plan(self, root: str) -> Plan:
        """The plan of a folder, warning once of any parameter outside a model's validity."""
        plan = self.project.plan(root)
        if root not in self._reviewed:
            self._reviewed.add(root)
            for text in sorted(cautions(plan.config)):
                notices.warn(text)
        return plan

    def needs(self, make: Callable[..., Any], *wildcards: str) -> InputFunction:
        """The inputs of the task ``make(plan, *wildcards)``."""

        def inputs(values: Any) -> list[str]:
            with _plain_errors():
                task = make(self.plan(values.root), *(values[name] for name in wildcards))
                return [ancient(path) if old else path for path, old in task.inputs()]

        return inputs

    def files(self, find: Callable[..., list[str]], root: str, *arguments: str) -> InputFunction:
        """The files ``find(plan, *arguments)``, looked up only if the rule is wanted."""

        def inputs(_: Any) -> list[str]:
            with _plain_errors():
                return find(self.plan(root), *arguments)

        return inputs

    def warm_up(self) -> None:
        """Starts the process that local jobs fork from. Its input closes when this run ends."""
        if listener := fork_server.listen():
            with listener:
                self._warm = subprocess.Popen(
                    [*_JOB, "--serve", str(listener.fileno())],
                    pass_fds=[listener.fileno()],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                )

    def lock(self) -> None:
        """Keeps a second run out of the folder. Unlike Snakemake's, this lock dies with the run."""
        with _plain_errors():
            STATE.mkdir(exist_ok=True)
            self._lock = (STATE / "lock").open("w")
        try:
            fcntl.flock(self._lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            sys.exit(
                "Error: another run is working in this folder. "
                "Let it finish or stop it, then run the same command again."
            )
        except OSError:
            print(
                "Warning: this file system has no locks; start one run at a time.", file=sys.stderr
            )
