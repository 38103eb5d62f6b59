"""The configuration of a working folder: its baseline, scenarios and sweeps."""

import re
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from workflow.scripts.engine.code import CodeIndex
from workflow.scripts.engine.disk import BASELINE, HOME
from workflow.scripts.planning.plan import Plan
from workflow.scripts.planning.sweep_plan import SweepPlan
from wusn_core.errors import InputError, suggest
from wusn_core.files.settings import read_settings
from wusn_core.parameters.load import load_config, validate
from wusn_core.parameters.sweep import Sweep

NAME = r"[A-Za-z0-9][A-Za-z0-9_-]{0,63}"
SCENARIO_KEY = "scenario_overrides"  # what `wusn run --scenario` lays over the scenario alone


def named_files(kind: str) -> dict[str, Path]:
    """The scenarios or sweeps by name: the shipped ones, and over them the working folder's."""
    folders = (HOME / "config" / f"{kind}s", Path("config", f"{kind}s"))
    paths = [path for folder in folders for path in sorted(folder.glob("*.y*ml"))]
    return {path.stem: path for path in paths if re.fullmatch(NAME, path.stem)}


def named_file(kind: str, name: str) -> Path:
    """The file of a scenario or sweep."""
    if not re.fullmatch(NAME, name):
        raise InputError(f"The {kind} name {name!r} may hold only letters, digits, _ and -.")
    files = named_files(kind)
    if name not in files:
        raise InputError(f"There is no config/{kind}s/{name}.yaml. {suggest(name, files)}")
    return files[name]


class Project:
    """The defaults, under config/config.yaml, under each given file, under ``overrides``."""

    def __init__(
        self, files: Sequence[Path] = (), overrides: Mapping[str, Any] | None = None
    ) -> None:
        own = Path("config/config.yaml")
        self.layers = [read_settings(path) for path in [own] * own.is_file() + list(files)]
        self.layers.append(dict(overrides or {}))
        self.scenario_layers = [layer.pop(SCENARIO_KEY, {}) for layer in self.layers]
        self.code = CodeIndex()
        self.baseline = Plan(BASELINE, load_config(*self.layers), self.code)
        self.plans = {BASELINE: self.baseline}

    def plan(self, root: str) -> Plan:
        """The plan of the baseline, a scenario, a sweep or a sweep's point, by its folder."""
        if root not in self.plans:
            _, kind, name = root.split("/", 2)
            if kind == "sweeps" and "/" in name:
                self.plan(root.partition("/points/")[0])
                if root not in self.plans:
                    raise InputError(f"{root} is no point of that sweep.")
                return self.plans[root]
            path = named_file(kind.removesuffix("s"), name)
            settings = read_settings(path)
            try:
                self.plans |= (self._sweep if kind == "sweeps" else self._scenario)(root, settings)
            except InputError as error:
                raise InputError(f"{path}: {error}") from None
        return self.plans[root]

    def _scenario(self, root: str, settings: Mapping[str, Any]) -> dict[str, Plan]:
        config = load_config(*self.layers, settings, *self.scenario_layers)
        return {root: Plan(root, config, self.code, self.baseline)}

    def _sweep(self, root: str, settings: Mapping[str, Any]) -> dict[str, Plan]:
        sweep = validate(Sweep, settings)
        plan = SweepPlan(root, sweep, self.baseline, partial(load_config, *self.layers))
        return {root: plan, **plan.points}
