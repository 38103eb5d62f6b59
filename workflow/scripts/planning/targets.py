"""The named targets, as lists of files."""

from collections.abc import Iterable

from workflow.scripts import catalogue
from workflow.scripts.planning.audit import audit_tables, checks_passed, page
from workflow.scripts.planning.plan import Plan


def describe_targets() -> dict[str, str]:
    """Each target that every results folder has, with a line on it."""
    return {
        **{name: entry.title for name, entry in catalogue.FIGURES.items()},
        "table1": catalogue.TABLES["table1"].title,
        **{f"chapter{number}": title for number, title in catalogue.CHAPTERS.items()},
        "audit": "Claims, errata, independent checks and the reviewer's page",
        "all": "Every figure and table, and the audit",
    }


def target_files(plan: Plan, target: str) -> list[str]:
    """The files that a target stands for in the plan's folder."""
    if target in catalogue.FIGURES:
        entry = catalogue.FIGURES[target]
        files = [f"figures/{target}.{suffix}" for suffix in plan.config.figures.formats]
        files += [f"source_data/{target}.csv"] if target in catalogue.CHARTS else []
        files += [f"overlays/{target}.csv"] if target in plan.overlays else []
        return _within(plan, files, entry.datasets) + _files(plan, entry.tables)
    if target in catalogue.TABLES:
        table = catalogue.TABLES[target]
        return _within(plan, [f"tables/{target}.{s}" for s in table.suffixes], table.datasets)
    if target == "audit":
        return [*audit_tables(plan).outputs, *page(plan).outputs[:2], *checks_passed(plan).outputs]
    if target == "all":
        chapters = _files(plan, [f"chapter{number}" for number in catalogue.CHAPTERS])
        return _within(plan, [], catalogue.DATASETS) + chapters + target_files(plan, "audit")
    topics = [topic for topic in catalogue.TOPICS.values() if f"chapter{topic.chapter}" == target]
    figures = [figure.name for topic in topics for figure in topic.figures]
    return _files(plan, figures + [table.name for topic in topics for table in topic.tables])


def _files(plan: Plan, targets: Iterable[str]) -> list[str]:
    return [path for target in targets for path in target_files(plan, target)]


def _within(plan: Plan, files: list[str], datasets: Iterable[str]) -> list[str]:
    return [f"{plan.root}/{path}" for path in files + [f"data/{name}.nc" for name in datasets]]
