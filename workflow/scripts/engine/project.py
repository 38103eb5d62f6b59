"""The configuration of a working folder: its baseline and its scenarios."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from workflow.scripts.engine.code import CodeIndex
from workflow.scripts.engine.disk import BASELINE, HOME
from workflow.scripts.engine.plan import Plan
from wusn_core.errors import InputError
from wusn_core.files.settings import read_settings
from wusn_core.parameters.config import Config
from wusn_core.parameters.load import load_config
from wusn_core.parameters.messages import suggest

NAME = r"[A-Za-z0-9][A-Za-z0-9_-]{0,63}"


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
        self.code = CodeIndex()
        self.baseline = Plan(BASELINE, load_config(*self.layers), self.code)
        self.plans = {BASELINE: self.baseline}

    def vary(self, override: Mapping[str, Any], source: Path) -> Config:
        """The baseline's configuration with one more override."""
        try:
            return load_config(*self.layers, override)
        except InputError as error:
            raise InputError(f"{source}: {error}") from None

    def scenario(self, name: str) -> Plan:
        """The plan of a scenario's folder."""
        root = f"{BASELINE}/scenarios/{name}"
        if root not in self.plans:
            path = named_file("scenario", name)
            config = self.vary(read_settings(path), path)
            self.plans[root] = Plan(root, config, self.code, self.baseline)
        return self.plans[root]

    def plan(self, root: str) -> Plan:
        """The plan of any results folder."""
        return self.plans.get(root) or self.scenario(root.rpartition("/")[2])
