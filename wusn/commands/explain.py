"""`wusn explain`."""

import json
import shutil
import textwrap
from argparse import Namespace
from pathlib import Path

from workflow.scripts import catalogue
from workflow.scripts.audit.definitions import Claim, Erratum
from workflow.scripts.audit.evaluate import declared
from workflow.scripts.planning.audit import topic_audit
from workflow.scripts.planning.plan import Plan
from wusn.commands.options import plan_of
from wusn_core.errors import InputError, suggest
from wusn_core.parameters.base import walk
from wusn_core.parameters.describe import provenance
from wusn_core.parameters.messages import shown


def main(options: Namespace) -> int:
    entries, name = catalogue.FIGURES | catalogue.TABLES, options.target.lower()
    if (number := name.removeprefix("fig")).isdecimal():
        name = f"fig{int(number):02d}"
    if name not in entries:
        raise InputError(f"{options.target} is no figure or table. {suggest(name, entries)}")
    entry, plan = entries[name], plan_of(options)
    used = {key for dataset in entry.datasets for key in plan.dataset(dataset).parameters}
    topics = [
        t for t in catalogue.TOPICS.values() if t.chapter == catalogue.topic_of(entry).chapter
    ]
    modules = [module for topic in topics for module in topic.audit]
    verdicts = _verdicts(plan, [topic.name for topic in topics])
    _say(f"{name}: {entry.title}", entry.caption, indent=0)
    sections: dict[str, list[tuple[str, ...]]] = {
        "Parameters": [
            (
                f"{key} = {shown(plan.values[key])}" + "  (changed)" * (key in plan.changed),
                f"{field.description} ({provenance(field)})",
            )
            for key, field, _ in walk(plan.config)
            if key in used
        ],
        "Equations": [
            (f"({equation.id}) {equation.title}", equation.latex, equation.function)
            for equation in catalogue.equations_of(entry)
        ],
        "Claims": [
            (
                f"{claim.id} {claim.statement}",
                f"Criterion: {claim.criterion}.",
                *verdicts.get(claim.id, ["For the verdict, run the target audit."]),
            )
            for claim in declared(modules, Claim)
            if name in claim.figures
        ],
        "Errata": [
            (f"{erratum.id} ({erratum.equation}), {erratum.kind}", erratum.summary)
            for erratum in declared(modules, Erratum)
            if name in erratum.figures
        ],
        "Datasets": [(f"{plan.root}/data/{dataset}.nc",) for dataset in entry.datasets],
    }
    for title, items in sections.items():
        if items:
            print(f"\n{title}")
        for item in items:
            _say(*item)
    return 0


def _verdicts(plan: Plan, topics: list[str]) -> dict[str, list[str]]:
    """The verdicts of the last run, if it is still the run of these parameters."""
    found: dict[str, list[str]] = {}
    for task in (topic_audit(plan, topic) for topic in topics):
        if task.fresh:
            for row in json.loads(Path(task.outputs[0]).read_bytes())["claims"]:
                line = f"{row['reading']}: {row['verdict']}. {row['computed']}"
                found.setdefault(row["id"], []).append(line)
    return found


def _say(head: str, *details: str, indent: int = 2) -> None:
    width = min(100, shutil.get_terminal_size().columns)
    for text, margin in ((head, indent), *((detail, indent * 3) for detail in details)):
        print(textwrap.indent(textwrap.fill(text, width - margin), " " * margin))
