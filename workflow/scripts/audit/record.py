"""The audit of a whole run, gathered from its topics."""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from workflow.scripts.engine.runtime import Job

Row = dict[str, Any]


@dataclass
class Record:
    """Rows as `workflow.scripts.audit.evaluate` makes them, in the order of their ids."""

    claims: list[Row] = field(default_factory=list)
    errata: list[Row] = field(default_factory=list)
    checks: list[Row] = field(default_factory=list)


def read_record(job: Job, topics: Iterable[str]) -> Record:
    """The record from those of the job's inputs that are topic audits."""
    record = Record()
    for topic in topics:
        (path,) = job.paths(topic)
        for kind, rows in json.loads(path.read_text(encoding="utf-8")).items():
            getattr(record, kind).extend(rows)
    for rows in vars(record).values():
        rows.sort(key=lambda row: re.sub(r"\d+", lambda n: n[0].zfill(4), row["id"]))
    return record
