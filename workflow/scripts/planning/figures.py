"""The tasks that draw figures and write tables."""

from collections.abc import Iterable

from workflow.scripts import catalogue
from workflow.scripts.engine.task import Task
from workflow.scripts.planning.plan import STYLE_KEYS, Plan, shared


def _draw(plan: Plan, name: str, outputs: Iterable[str]) -> Task:
    entry = catalogue.FIGURES[name]
    needs = plan.data(entry.datasets)
    return plan.task(
        "jobs.chart:draw" if name in catalogue.CHARTS else "jobs.illustration:draw",
        outputs,
        calls=[entry.draw],
        uses=STYLE_KEYS,
        needs=needs,
        context={"changed": plan.changes_behind(needs)},
        function=entry.draw,
        case=entry.case,
        overlays=plan.overlays.get(name, []),
    )


@shared
def figure(plan: Plan, name: str) -> Task:
    files = [f"figures/{name}.{suffix}" for suffix in plan.formats]
    source = [f"source_data/{name}.csv"] if name in catalogue.CHARTS else []
    return _draw(plan, name, [*files, f"cache/images/{name}.png", *source])


@shared
def figure_format(plan: Plan, name: str, suffix: str) -> Task:
    return _draw(plan, name, [f"figures/{name}.{suffix}"])


@shared
def overlay_errors(plan: Plan, name: str) -> Task:
    entry = catalogue.FIGURES[name]
    return plan.task(
        "jobs.overlays:tabulate",
        [f"overlays/{name}.csv"],
        calls=[entry.draw],
        needs=plan.data(entry.datasets),
        function=entry.draw,
        case=entry.case,
        overlays=plan.overlays.get(name, []),
    )


@shared
def table(plan: Plan, name: str) -> Task:
    entry = catalogue.TABLES[name]
    return plan.task(
        "jobs.table:write",
        [f"tables/{name}.{suffix}" for suffix in entry.suffixes],
        calls=[entry.write],
        needs=plan.data(entry.datasets),
        function=entry.write,
    )
