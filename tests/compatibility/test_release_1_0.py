"""Whatever release 1.0 (commit d4752cf) offered or stored still works.

`release_1_0.json` is `record.py`'s output at that commit. `folder_1_0` was written by it: the
config of `wusn init` with three edits, a scenario, a sweep and some of their results.
"""

import json
import os
import shutil
import subprocess
import sys
from functools import reduce
from importlib import import_module
from pathlib import Path

import pandas as pd
import pytest
import xarray as xr

from tests.compatibility import record
from tests.runs import snakemake
from workflow.scripts.engine.disk import HOME
from wusn_core.parameters.load import changed_parameters, defaults, flatten, load_config

HERE = Path(__file__).parent
RELEASE = json.loads((HERE / "release_1_0.json").read_bytes())
STORED = HERE / "folder_1_0"


def still_callable(old, new):
    """Old calls bind as before: the same places and names, and no new required argument."""
    names = {part.strip("*="): part for part in new}
    placed = [[part.strip("=") for part in parts if "*" not in part] for parts in (old, new)]
    required = [{part.strip("*") for part in parts if "=" not in part} for parts in (old, new)]
    return (
        all(part.strip("*=") in names for part in old)
        and placed[1][: len(placed[0])] == placed[0]
        and required[1] <= required[0]
    )


@pytest.mark.parametrize(
    ("new", "fits"),
    [
        (["a", "b=", "c=", "*d="], True),
        (["b=", "a"], False),
        (["a", "b"], False),
        (["a", "*b="], False),
        (["a", "b=", "*c"], False),
    ],
)
def test_the_rule_for_signatures(new, fits):
    assert still_callable(["a", "b="], new) == fits


def test_every_name_of_the_library_remains_with_its_signature():
    broken = []
    for path, old in RELEASE["library"].items():
        module, name = path.split(":")
        try:
            value = reduce(getattr, name.split("."), import_module(module))
        except (ImportError, AttributeError):
            broken.append(path)
            continue
        if old is not None and not still_callable(old, record.signature(value)):
            broken.append(f"{path}{old}")
    assert broken == []


def test_every_command_flag_and_target_remains():
    commands = record.commands()
    assert {n: set(flags) - set(commands[n]) for n, flags in RELEASE["commands"].items()} == {
        name: set() for name in RELEASE["commands"]
    }
    assert set(RELEASE["targets"]) <= set(record.targets())


def test_every_config_key_remains_with_its_default():
    now = flatten(defaults())
    assert {key: now.get(key, "gone") for key in RELEASE["config"]} == RELEASE["config"]


def test_resources_given_to_the_rule_block_reach_the_monte_carlo(tmp_path):
    printed = snakemake(tmp_path, "fig05", "-n", "--set-resources", "block:mem_mb=4321")
    assert "mem_mb=4321" in printed.partition("rule connectivity_monte_carlo")[2]


def test_the_stored_config_changes_only_what_its_user_edited():
    changed = changed_parameters(load_config(STORED / "config/config.yaml"))
    assert changed.keys() == {"soil.clay_fraction", "mi.turns", "figures.overlays"}


@pytest.fixture(scope="module")
def outputs(built):
    return record.outputs(built / "results")


@pytest.mark.parametrize("kind", ["files", "claims", "ids", "macros"])
def test_every_file_id_and_macro_remains(outputs, kind):
    assert set(RELEASE[kind]) - set(outputs[kind]) == set()


def test_every_claim_keeps_its_macros(outputs):
    # The quick config leaves some claims without a case, and so without a value.
    lost = set(RELEASE["macro_keys"]) - set(outputs["macro_keys"])
    assert {key for key in lost if ":value:" not in key} == set()


def test_every_variable_keeps_its_dimensions_and_unit(outputs):
    for name, variables in RELEASE["variables"].items():
        assert {key: outputs["variables"][name].get(key) for key in variables} == variables, name


def test_columns_are_added_only_at_the_end(outputs):
    for name, columns in RELEASE["columns"].items():
        assert outputs["columns"][name][: len(columns)] == columns, name


def test_every_series_that_an_overlay_can_name_remains(outputs):
    lost = {n: set(series) - set(outputs["series"][n]) for n, series in RELEASE["series"].items()}
    assert {name: series for name, series in lost.items() if series} == {}


def test_the_stored_folder_runs_and_gives_its_stored_numbers(tmp_path):
    folder = shutil.copytree(STORED, tmp_path / "folder")
    targets = ["fig24", "sweep_mine", "results/data/soil_ranges.nc"]
    for arguments in (["status"], ["run", *targets, "results/scenarios/mine/data/mi_link.nc"]):
        done = subprocess.run(
            [sys.executable, "-m", "wusn", *arguments],
            cwd=folder,
            env=os.environ | {"PYTHONPATH": str(HOME)},
            capture_output=True,
            text=True,
            check=False,
        )
        assert "Traceback" not in done.stderr
    assert done.returncode == 0, done.stderr
    for path in STORED.rglob("*.nc"):
        old, new = xr.load_dataset(path), xr.load_dataset(folder / path.relative_to(STORED))
        assert old.attrs["fingerprint"] != new.attrs["fingerprint"], "it was not computed again"
        assert old.attrs["format_version"] == new.attrs["format_version"] == 1
        xr.testing.assert_allclose(new[list(old.data_vars)].sel(old.indexes), old, rtol=1e-9)
    old, new = (pd.read_csv(root / "results/overlays/fig24.csv") for root in (STORED, folder))
    pd.testing.assert_frame_equal(new[old.columns], old)
