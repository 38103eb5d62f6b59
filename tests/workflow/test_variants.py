"""Scenarios, sweeps and users' own data."""

import json

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from tests.runs import contents, made, names, snakemake, write
from workflow.scripts.engine.disk import HOME
from workflow.scripts.planning.project import Project, named_file, named_files
from workflow.scripts.planning.scenario import changed_charts
from wusn_core.errors import InputError

OUTPUTS = ("data/*", "figures/*", "source_data/*", "tables/*", "audit/*")


def computed(root):
    logs = root.glob("logs/**/*.log")
    return {
        log.stem for log in logs if json.loads(log.read_text().splitlines()[-1])["action"] != "copy"
    }


def test_a_scenario_recomputes_only_what_differs_and_leaves_the_baseline(built, copied):
    write(copied / "config/scenarios/wide.yaml", "mi:\n  response_distances_m: [3, 6]\n")
    snakemake(copied, "scenario_wide")
    root = copied / "results/scenarios/wide"
    assert computed(root) == {
        "mi_link_response",
        "fig26",
        "induction",
        "tables",
        "page",
        "passed",
        "changes",
    }
    baseline = contents(built / "results", *OUTPUTS)
    assert contents(copied / "results", *OUTPUTS) == baseline
    scenario = contents(root, *OUTPUTS)
    assert scenario.keys() == baseline.keys()
    assert {p for p in baseline if baseline[p] != scenario[p] and "audit" not in p} == {
        *(
            "data/mi_link_response.nc",
            "figures/fig26.pdf",
            "figures/fig26.png",
            "source_data/fig26.csv",
        )
    }
    assert {path.name for path in root.glob("comparison/fig*")} == {"fig26.pdf", "fig26.png"}
    assert pd.read_csv(root / "comparison/parameters.csv").key.tolist() == [
        "mi.response_distances_m"
    ]
    verdicts = pd.read_csv(root / "comparison/verdicts.csv")
    assert verdicts[["id", "baseline", "scenario"]].values.tolist() == [
        ["C3.7", "holds", "not applicable"]
    ]

    write(copied / "config/scenarios/wide.yaml", "")
    snakemake(copied, "scenario_wide")
    assert computed(root) - {"fig26"} == {"page", "passed", "changes"}  # its comparison's old log
    assert contents(root, *OUTPUTS) == baseline
    assert not list(root.glob("comparison/fig*"))


def test_one_file_of_a_scenario_is_a_target_in_any_format(copied):
    jobs = made(snakemake(copied, "results/scenarios/large_coils/figures/fig26.svg"))
    assert names(jobs, r"results/scenarios/large_coils/\w+") == {"mi_link_response", "fig26"}
    assert len(jobs) == 2


@pytest.mark.parametrize(
    ("name", "changed", "same"),
    [
        ("lora_433_clay", "fig02", "fig42"),
        ("mine_gallery_2400mhz", "fig45", "fig24"),
        ("large_coils", "fig28", "fig05"),
    ],
)
def test_shipped_scenarios_change_their_own_figures(name, changed, same):
    charts = changed_charts(Project().plan(f"results/scenarios/{name}"))
    assert changed in charts
    assert same not in charts


@pytest.mark.parametrize("name", ["../x", "..", "a/b", "/tmp/x", "a b", ""])
def test_a_name_cannot_lead_out_of_the_results(name):
    with pytest.raises(InputError, match="only letters"):
        named_file("scenario", name)


def test_a_sweep_has_its_keys_as_dimensions_and_grows_by_new_points_only(tmp_path):
    text = "dataset: mi_link_response\nvalues:\n  mi: {turns: [5, 10]}\n  mi.frequency_hz: [%s]\n"
    write(tmp_path / "config/sweeps/band.yaml", text % "10e6")
    first = made(snakemake(tmp_path, "sweep_band"))
    write(tmp_path / "config/sweeps/band.yaml", text % "2e7, 1e7")
    second = made(snakemake(tmp_path, "sweep_band"))
    assert len([path for path in second if "/points/" in path]) == 2
    assert not [path for path in first & second if "/data/" in path]
    swept = xr.load_dataset(tmp_path / "results/sweeps/band/sweep.nc")
    assert swept.bandwidth.dims == ("mi.turns", "mi.frequency_hz", "distance")
    assert swept["mi.frequency_hz"].attrs["units"] == "Hz"
    widths = swept.bandwidth.isel(distance=-1).values  # R/πL: inverse in turns, free of frequency
    assert widths == pytest.approx(np.array([[2026, 2026], [1013, 1013]]), rel=1e-3)
    tidy = pd.read_csv(tmp_path / "results/sweeps/band/sweep.csv").query("variable == 'bandwidth'")
    assert tidy.value.values == pytest.approx(swept.bandwidth.values.ravel())
    assert (tmp_path / "results/sweeps/band/sweep.pdf").is_file()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("dataset: mi_lnk\nvalues: {mi.turns: [1]}", "Did you mean mi_link"),
        ("dataset: mi_link\nvalues: {mi.turn: [1]}", "Did you mean mi.turns"),
        ("dataset: mi_link\nvalues: {seed: [1, 2]}", "does not depend on seed"),
        ("dataset: mi_link\nvalues: {mi.turns: [0]}", "mi.turns = 0"),
        ("dataset: mi_link\nvalues: {mi.turns: []}", "0 points"),
        ("dataset: mi_link", "values is missing"),
        (
            f"dataset: mi_deviation\nvalues: {{seed: {[*range(99)]}, mi.turns: {[*range(99)]}}}",
            "9,801 points",
        ),
    ],
    ids=lambda text: text[:20],
)
def test_a_bad_sweep_names_its_file_and_cause(tmp_path, monkeypatch, text, message):
    monkeypatch.chdir(tmp_path)
    write(tmp_path / "config/sweeps/bad.yaml", text)
    with pytest.raises(InputError, match=rf"bad\.yaml: .*{message}"):
        Project().plan("results/sweeps/bad")


def test_shipped_sweeps_are_valid():
    plans = [Project().plan(f"results/sweeps/{name}") for name in named_files("sweep")]
    assert len(plans) == 2
    assert all(len(plan.points) > 3 for plan in plans)


def test_own_measurements_and_sensors(copied):
    (copied / "config").symlink_to(HOME / "config")
    mine = HOME / "config/examples/own_data.yaml"
    jobs = made(snakemake(copied, "fig24", "fig37", configs=[mine]))
    assert names(jobs, "results/data") == {"deployment_map"}
    (errors,) = pd.read_csv(copied / "results/overlays/fig24.csv").itertuples()
    assert (errors.bias, errors.rms) == pytest.approx((2, 5**0.5), abs=0.01)
    assert "user" in set(pd.read_csv(copied / "results/source_data/fig24.csv").reading)
    counts = pd.read_csv(copied / "results/tables/coil_counts.csv", index_col=[0, 1]).coils
    places = pd.read_csv(copied / "results/tables/coil_positions.csv")
    assert places.groupby(["reading", "strategy"]).size().to_dict() == counts[counts > 0].to_dict()
    assert counts["fitted", "MST"] > 0
