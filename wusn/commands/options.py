"""The configuration that --configfile, --set and --scenario describe."""

from argparse import Namespace
from typing import Any

from workflow.scripts.engine.disk import BASELINE
from workflow.scripts.planning.plan import Plan
from workflow.scripts.planning.project import SCENARIO_KEY, Project, named_file
from wusn_core.errors import InputError
from wusn_core.files.settings import parse_settings, read_settings
from wusn_core.parameters.load import merge


def overrides_of(options: Namespace) -> dict[str, Any]:
    """With a scenario, --set changes that scenario and leaves the baseline alone."""
    files: dict[str, Any] = {}
    for path in options.configfile:
        files = merge(files, read_settings(path))
    changes: dict[str, Any] = {}
    for entry in options.set:
        key, equals, text = entry.partition("=")
        if not equals or not key.strip():
            raise InputError(f"--set {entry}: write KEY=VALUE, as in soil.clay_fraction=0.3.")
        changes = merge(changes, {key.strip(): parse_settings(text, f"--set {key}")})
    return merge(files, {SCENARIO_KEY: changes} if options.scenario else changes)


def plan_of(options: Namespace) -> Plan:
    """The plan of the baseline or of the chosen scenario, validated."""
    project = Project(overrides=overrides_of(options))
    if options.scenario is None:
        return project.baseline
    named_file("scenario", options.scenario)
    return project.plan(f"{BASELINE}/scenarios/{options.scenario}")
