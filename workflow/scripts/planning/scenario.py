"""What a scenario adds to a results folder: its comparison with the baseline."""

from workflow.scripts import catalogue
from workflow.scripts.engine.task import Task
from workflow.scripts.planning.audit import audits
from workflow.scripts.planning.plan import STYLE_KEYS, Plan
from workflow.scripts.planning.targets import target_files


def _baseline(plan: Plan) -> Plan:
    assert plan.baseline is not None
    return plan.baseline


def changed_charts(plan: Plan) -> list[str]:
    """The computed figures that rest on a dataset which the scenario recomputes."""
    return [
        name
        for name in catalogue.CHARTS
        if not all(plan.dataset(dataset).original for dataset in catalogue.FIGURES[name].datasets)
    ]


def comparison(plan: Plan, name: str) -> Task:
    """One figure, baseline beside scenario."""
    entry = catalogue.FIGURES[name]
    before = _baseline(plan).data(entry.datasets)
    needs = plan.data(entry.datasets)
    return plan.task(
        "jobs.comparison:draw",
        [f"comparison/{name}.{suffix}" for suffix in plan.formats],
        calls=[entry.draw],
        uses=STYLE_KEYS,
        needs=needs | {f"baseline/{dataset}": tasks for dataset, tasks in before.items()},
        context={"changed": plan.changes_behind(needs)},
        function=entry.draw,
        case=entry.case,
    )


def changes(plan: Plan) -> Task:
    """The lists of changed parameters and verdicts."""
    baseline = _baseline(plan)
    before = {f"baseline/{topic}": tasks for topic, tasks in audits(baseline).items()}
    return plan.task(
        "jobs.changes:write",
        [f"comparison/{name}" for name in ("parameters.csv", "verdicts.csv", "changes.md")],
        needs=audits(plan) | before,
        topics=list(catalogue.TOPICS),
        figures=changed_charts(plan),
        parameters=[
            (key, baseline.values[key], value)
            for key, value in plan.values.items()
            if value != baseline.values[key]
        ],
    )


def scenario_files(plan: Plan, target: str = "all") -> list[str]:
    """A target's files in the scenario's folder, with the comparisons that go with them."""
    files = target_files(plan, target)
    drawn = [
        name for name in changed_charts(plan) if f"{plan.root}/source_data/{name}.csv" in files
    ]
    files += [path for name in drawn for path in comparison(plan, name).outputs]
    return files + list(changes(plan).outputs if target in ("all", "audit") else ())
