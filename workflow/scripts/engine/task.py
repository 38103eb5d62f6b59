"""One job's description, and whether its outputs are what that description would give."""

from __future__ import annotations

import json
import os
import time
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from workflow.scripts.engine.disk import STATE, digest, write_whole
from workflow.scripts.engine.receipts import Receipt


@dataclass(frozen=True, eq=False)
class Task:
    """Outputs, the action that writes them, and everything that their content depends on.

    ``config`` holds the task's own parameters by dotted key; ``needs`` maps a name to the tasks
    whose first outputs it reads. ``context`` reaches the job but is no part of the fingerprint.
    """

    root: str
    outputs: tuple[str, ...]
    action: str
    code: str
    config: dict[str, Any] = field(default_factory=dict)
    arguments: dict[str, Any] = field(default_factory=dict)
    needs: dict[str, list[Task]] = field(default_factory=dict)
    context: dict[str, Any] = field(default_factory=dict)
    original: Task | None = None  # an equal task elsewhere, whose outputs are copied

    @cached_property
    def fingerprint(self) -> str:
        """Equal for two tasks exactly when they would write the same content."""
        needs = {name: [task.fingerprint for task in tasks] for name, tasks in self.needs.items()}
        return digest([self.action, self.code, self.config, self.arguments, needs])

    @cached_property
    def parameters(self) -> dict[str, Any]:
        """Every parameter that the outputs depend on, through the inputs too."""
        found: dict[str, Any] = {}
        for tasks in self.needs.values():
            found |= tasks[0].parameters
        return found | self.config

    @property
    def upstream(self) -> list[Task]:
        """The tasks that must finish first."""
        return [self.original] if self.original else [t for ts in self.needs.values() for t in ts]

    @cached_property
    def written(self) -> list[float]:
        """Modification times of those outputs that exist."""
        return [os.stat(path).st_mtime for path in self.outputs if os.path.isfile(path)]

    @cached_property
    def fresh(self) -> bool:
        """Whether every output is whole and was made for this fingerprint."""
        return len(self.written) == len(self.outputs) and all(
            Receipt.read(self.root, path).covers(path, self.fingerprint) for path in self.outputs
        )

    @cached_property
    def settled(self) -> bool:
        """Whether this task and all before it are fresh."""
        return self.fresh and all(task.settled for task in self.upstream)

    @property
    def description(self) -> dict[str, Any]:
        """All that the job is told."""
        return {
            "root": self.root,
            "outputs": self.outputs,
            "action": self.action,
            "code": self.code,
            "fingerprint": self.fingerprint,
            "config": self.config,
            "parameters": self.parameters,
            "arguments": self.arguments | self.context,
            "needs": {
                name: [(task.root, task.outputs[0], task.fingerprint) for task in tasks]
                for name, tasks in self.needs.items()
            },
            "copy": self.original and self.original.outputs,
        }

    @cached_property
    def order(self) -> str:
        """Writes the job's description, and returns its path: the job's first input.

        The description of stale outputs is made newer than they are, with new content, which is
        how Snakemake learns to run the job. It needs no record of earlier runs for that.
        """
        description = self.description
        # A folder each: Snakemake lists a folder once, and would miss a file added later.
        path = STATE / "jobs" / f"{self.outputs[0]}.{digest(description)}" / "order.json"
        stale = bool(self.written) and not self.fresh
        if stale or not path.exists():
            write_whole(path, json.dumps(description | {"issued": time.time_ns()}).encode())
        if stale and max(self.written) >= (now := path.stat().st_mtime):
            for output in filter(os.path.isfile, self.outputs):  # from a clock that runs ahead
                os.utime(output, (now - 1, now - 1))
        return str(path)

    def inputs(self) -> list[tuple[str, bool]]:
        """Each input file, and whether its age is to be ignored."""
        files = [(self.order, self.fresh or not self.written)]
        for task in self.upstream:
            # Copying a results folder shuffles its times, though nothing in it is stale.
            shuffled = self.fresh and task.settled and max(task.written) > min(self.written)
            paths = task.outputs if self.original else task.outputs[:1]
            files += [(path, shuffled) for path in paths]
        return files
