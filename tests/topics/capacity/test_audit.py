import numpy as np
import pytest
import xarray as xr

from tests.extremes import scaled
from tests.workbench import Workbench
from workflow.scripts import catalogue


def theory_of(simulated):
    """Closed forms that equal a simulation."""
    large = simulated.sel(array="large", drop=True)
    return lambda data: data.assign(
        {name: large[name].broadcast_like(data[name]) for name in ("ergodic", "outage")}
    )


def certain(data):
    return data.assign(
        ergodic_error=0 * data.ergodic, outage_low=data.outage, outage_high=data.outage
    )


def formula_is_exact(data):
    return data.assign(formula=data.outage.broadcast_like(data.formula))


def reversed_loads(data):
    return data.assign(ergodic=data.ergodic.copy(data=data.ergodic.values[:, ::-1]))


@pytest.mark.parametrize(
    ("claim", "reading", "dataset", "edit", "before", "after"),
    [
        (
            "C4.35",
            "corrected",
            "mimo_capacity",
            scaled("outage", 30, array="linear"),
            "holds",
            "differs",
        ),
        ("C4.35", "corrected", "mimo_capacity", scaled("outage_high", 30), "holds", "inconclusive"),
        (
            "C4.36",
            "corrected",
            "mimo_capacity",
            scaled("outage", 1e9, array="SISO"),
            "differs",
            "holds",
        ),
        (
            "C4.38",
            "thesis",
            "mimo_capacity",
            scaled("outage", 1e4, array="terrestrial SISO"),
            "holds",
            "differs",
        ),
        (
            "C4.39",
            "thesis",
            "mimo_capacity",
            scaled("outage", 30, array="MIMO"),
            "holds",
            "differs",
        ),
        ("C4.40", "corrected", "relay_outage", formula_is_exact, "differs", "holds"),
        ("C4.41", "thesis", "relay_outage", reversed_loads, "holds", "differs"),
        (
            "C4.45",
            "corrected",
            "mimo_geometry",
            lambda d: d.assign(determinant=78),
            "differs",
            "holds",
        ),
        ("C4.46", "thesis", "mimo_geometry", scaled("best_gain", 0.1), "differs", "holds"),
        ("C4.48", "corrected", "mimo_geometry", scaled("grid_capacity", 0.5), "holds", "differs"),
        (
            "C4.50",
            "corrected",
            "relay_assignment",
            scaled("outage", 3, strategy="optimal"),
            "holds",
            "differs",
        ),
    ],
)
def test_verdicts_follow_the_data(quick, claim, reading, dataset, edit, before, after):
    assert quick.verdict("capacity", claim, reading) == before
    assert quick.verdict("capacity", claim, reading, **{dataset: edit}) == after


@pytest.mark.parametrize("claim", ["C4.31", "C4.32"])
def test_a_closed_form_that_equals_the_simulation_matches_it(quick, claim):
    altered = {"mimo_theory": theory_of(quick["mimo_capacity"]), "mimo_capacity": certain}
    assert quick.verdict("capacity", claim) == "differs"
    assert quick.verdict("capacity", claim, **altered) == "holds"


@pytest.mark.parametrize("claim", ["C4.33", "C4.34", "C4.43"])
def test_a_distribution_that_follows_the_law_matches_it(quick, claim):
    quantiles = quick["mimo_theory"].quantiles.sel(moments="exact", drop=True)
    lawful = {"mimo_capacity": lambda data: data.assign(quantiles=quantiles, trials=10_000)}
    assert quick.verdict("capacity", claim) != "holds"
    assert quick.verdict("capacity", claim, **lawful) == "holds"


def test_the_simpler_metric_must_halve_the_outage(quick):
    def verdict(simpler, error):
        def edit(data):
            data.outage[:] = [0.05, simpler, 0.8, 0.8, 0.8]
            data.covariance[:] = error**2 * np.eye(5)
            return data

        return quick.verdict("capacity", "C4.42", relay_assignment=edit)

    found = [verdict(0.2, 0.01), verdict(0.5, 0.01), verdict(0.39, 0.01)]
    assert found == ["holds", "differs", "inconclusive"]


def test_the_crossover_is_judged_by_its_place(quick):
    def crossing_at(distance):
        def edit(data):
            data.outage.loc[{"array": "SIMO"}] = data.outage.sel(array="MIMO") * (
                data.distance / distance
            )
            return certain(data)

        return quick.verdict("capacity", "C4.37", mimo_capacity=edit)

    assert [crossing_at(z) for z in (300, 550, 900)] == ["differs", "holds", "differs"]


@pytest.mark.parametrize(
    ("check", "dataset", "edit"),
    [
        ("K4.42", "mimo_capacity", scaled("first_trial", 1.001)),
        ("K4.43", "mimo_capacity", scaled("quantiles", 1.6)),
        ("K4.46", "mimo_capacity", scaled("outage", 4)),
        ("K4.47", "relay_outage", scaled("rate", 0.9)),
        ("K4.49", "relay_assignment", lambda d: d.assign(outage=1 - d.outage, layouts=600)),
    ],
)
def test_checks_notice_a_wrong_dataset(quick, check, dataset, edit):
    assert not quick.audit("capacity", check, **{dataset: edit})[check]["passed"]


def test_every_erratum_with_a_quantity_is_computed_both_ways(quick):
    for number in (*range(31, 41), 42):
        (row,) = quick.audit("capacity", f"E4.{number}").values()
        assert np.isfinite([row["as_printed"], row["corrected"]]).all()
        assert row["as_printed"] != row["corrected"]


def test_the_snr_leaves_the_channels_and_the_sketch_alone(quick):
    louder, names = Workbench({"mimo.snr_db": 120}), list(catalogue.BUILDERS)
    before, after = (bench.plan.data(names) for bench in (quick, louder))
    moved = {name for name in names if before[name][0].fingerprint != after[name][0].fingerprint}
    assert moved == {
        "mimo_capacity",
        "mimo_theory",
        "relay_outage",
        "relay_traffic_sweep",
        "relay_assignment",
    }


def test_a_scene_depends_on_neither_the_count_nor_the_readings(quick):
    fewer = Workbench({"mimo.trials": 3, "readings": ["corrected"]})["mimo_capacity"]
    usual = quick["mimo_capacity"].sel(reading=["corrected"])
    xr.testing.assert_allclose(fewer.first_trial, usual.first_trial, atol=0)
