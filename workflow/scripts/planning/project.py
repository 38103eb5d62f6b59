"""The configuration of a working folder: its baseline, scenarios and sweeps."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from workflow.scripts.engine.code import CodeIndex
from workflow.scripts.engine.disk import BASELINE, HOME
from workflow.scripts.planning.plan import Plan
from workflow.scripts.planning.sweep_plan import sweep_plans
from wusn_core.errors import InputError, suggest
from wusn_core.files.settings import read_settings
from wusn_core.parameters.config import Config
from wusn_core.parameters.load import load_config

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

    def configure(self, root: str, *layers: Mapping[str, Any]) -> Config:
        """The configuration of the baseline or of a scenario, with more layers over it."""
        if root == BASELINE:
            return load_config(*self.layers, *layers)
        settings = read_settings(named_file("scenario", root.rpartition("/")[2]))
        return load_config(*self.layers, settings, *self.scenario_layers, *layers)

    def plan(self, root: str) -> Plan:
        """The plan of the baseline, a scenario, a sweep or a sweep's point, by its folder."""
        if root not in self.plans:
            above, kind, name = root.rsplit("/", 2)
            parent = self.plan(above)
            if kind == "scenarios":
                with _naming(named_file("scenario", name)):
                    self.plans[root] = Plan(root, self.configure(root), self.code, parent)
            elif kind == "sweeps":
                with _naming(path := named_file("sweep", name)):
                    vary = partial(self.configure, above)
                    self.plans |= sweep_plans(root, read_settings(path), parent, vary)
            elif root not in self.plans:
                raise InputError(f"{root} is no point of that sweep.")
        return self.plans[root]


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    """Puts the file's name before an error in its settings."""
    try:
        yield
    except InputError as error:
        named = str(error).startswith(str(path))
        raise InputError(str(error) if named else f"{path}: {error}") from None
