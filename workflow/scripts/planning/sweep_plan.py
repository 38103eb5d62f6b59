"""The tasks of a sweep: a results folder for each point, then one dataset and its plot."""

import math
from collections.abc import Callable, Mapping
from itertools import product
from typing import Any

from workflow.scripts import catalogue
from workflow.scripts.engine.disk import digest
from workflow.scripts.engine.task import Task
from workflow.scripts.planning.plan import STYLE_KEYS, Plan
from wusn_core.errors import InputError, suggest
from wusn_core.parameters.base import walk
from wusn_core.parameters.config import Config
from wusn_core.parameters.load import flatten, validate
from wusn_core.parameters.sweep import MAX_POINTS, Sweep


class SweepPlan(Plan):
    """A point's folder is named by its values, so adding a value leaves the others in place."""

    def __init__(
        self, root: str, sweep: Sweep, baseline: Plan, vary: Callable[[Mapping[str, Any]], Config]
    ) -> None:
        super().__init__(root, baseline.config, baseline.code, baseline)
        _refuse_if_pointless(sweep, baseline)
        self.sweep = sweep
        self.points: dict[str, Plan] = {}
        for values in product(*sweep.values.values()):
            config = vary({**dict(zip(sweep.values, values, strict=True)), "figures.overlays": []})
            checked = flatten(config)
            folder = f"{root}/points/{digest({key: checked[key] for key in sweep.values})[:12]}"
            self.points[folder] = Plan(folder, config, self.code, baseline)

    def combined(self) -> Task:
        points = self.points.values()
        return self.task(
            "jobs.sweep_dataset:combine",
            ["sweep.nc", "sweep.csv"],
            needs={"points": [point.dataset(self.sweep.dataset) for point in points]},
            points=[[point.values[key] for key in self.sweep.values] for point in points],
            keys=[
                (key, field.description)
                for k in self.sweep.values
                for key, field, _ in walk(self.config)
                if key == k
            ],
            variables=self.sweep.variables,
        )

    def plot(self) -> Task:
        return self.task(
            "jobs.sweep_plot:draw",
            [f"sweep.{suffix}" for suffix in self.formats],
            uses=STYLE_KEYS,
            needs={"sweep": [self.combined()]},
            keys=list(self.sweep.values),
            plot=self.sweep.plot.model_dump(),
        )

    def files(self) -> list[str]:
        return [*self.combined().outputs, *self.plot().outputs]


def sweep_plans(
    root: str,
    settings: Mapping[str, Any],
    parent: Plan,
    vary: Callable[[Mapping[str, Any]], Config],
) -> dict[str, Plan]:
    """The plans of a sweep and its points by folder. ``parent`` is the baseline or a scenario."""
    plan = SweepPlan(root, validate(Sweep, settings), parent, vary)
    return {root: plan, **plan.points}


def _refuse_if_pointless(sweep: Sweep, baseline: Plan) -> None:
    if sweep.dataset not in catalogue.DATASETS:
        hint = suggest(sweep.dataset, catalogue.DATASETS)
        raise InputError(f"dataset = {sweep.dataset}: there is no such dataset. {hint}")
    count = math.prod(map(len, sweep.values.values())) if sweep.values else 0
    if not 1 <= count <= MAX_POINTS:
        raise InputError(f"values gives {count:,} points; a sweep has from 1 to {MAX_POINTS:,}.")
    used = baseline.dataset(sweep.dataset).parameters
    for key in sweep.values:
        if key not in baseline.values:
            raise InputError(f"values: {key} is no config key. {suggest(key, baseline.values)}")
        if key not in used:
            raise InputError(
                f"values: {sweep.dataset} does not depend on {key}. Its keys: "
                f"{', '.join(sorted(used))}."
            )
