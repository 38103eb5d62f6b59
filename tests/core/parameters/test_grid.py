"""Lists, ranges, drawn values and cases as the points of a sweep."""

import numpy as np
import pytest
from scipy import stats

from wusn_core.errors import InputError
from wusn_core.files.settings import parse_settings
from wusn_core.parameters.grid import Grid
from wusn_core.parameters.load import validate
from wusn_core.parameters.sweep import Sweep

SCENARIOS = {"wide": {"mi": {"coil_radius_m": "0.35"}}}


def grid(text, seed=1):
    return Grid(validate(Sweep, parse_settings(f"dataset: any\n{text}", "")), seed, SCENARIOS.get)


@pytest.mark.parametrize(
    ("form", "expected"),
    [
        ("radio.frequency_hz: {from: 300e6, to: 1.3 GHz, steps: 21}", np.linspace(3e8, 13e8, 21)),
        (
            "mi: {frequency_hz: {from: 1e6, to: 1e8, steps: 5, log: true}}",
            np.geomspace(1e6, 1e8, 5),
        ),
        ("radio.tx_power_dbm: {from: 0.3, to: -0.3, steps: 7}", np.arange(3, -4, -1) / 10),
        ("mi.turns: {from: 1, to: 3, steps: 9}", [1, 2, 3]),
        ("radio.frequency_hz: [433 MHz, 0.433 GHz, 868e6]", [433e6, 868e6]),
        ("radio.frequency_hz: 433 MHz, 868 MHz", [433e6, 868e6]),
    ],
)
def test_values_in_each_form(form, expected):
    (dimension,) = grid(f"values:\n  {form}").dimensions
    assert dimension.labels == pytest.approx(list(expected), rel=1e-11, abs=0)


@pytest.mark.parametrize(
    ("form", "law"),
    [
        ("{normal: [0.2, 3 %]}", stats.norm(0.2, 0.03)),
        ("{uniform: [0.1, 0.3]}", stats.uniform(0.1, 0.2)),
        ("{normal: [0.02, 0.04]}", stats.truncnorm(-0.019 / 0.04, 0.58 / 0.04, 0.02, 0.04)),
    ],
)
def test_draws_follow_scipys_distribution_within_the_keys_limits(form, law):
    drawn = grid(f"values: {{ranges.water_fraction: {form}}}\nsamples: 4000")
    assert stats.kstest(drawn.drawn["ranges.water_fraction"], law.cdf).pvalue > 0.001
    assert bool(drawn.cautions) == (law.dist.name == "truncnorm")


def test_draws_are_independent_seeded_and_kept_when_more_are_asked_for():
    text = "values: {mi.turns: {uniform: [1, 3]}, mi.spacing_m: {uniform: [1, 3]}}\nsamples: %d"
    few, many, other = grid(text % 10), grid(text % 2000), grid(text % 10, seed=2)
    assert len(many) == 2000
    assert (
        few.drawn["mi.spacing_m"] == many.drawn["mi.spacing_m"][:10] != other.drawn["mi.spacing_m"]
    )
    assert np.bincount(many.drawn["mi.turns"])[1:] / 2000 == pytest.approx([1 / 3] * 3, abs=0.04)
    assert abs(np.corrcoef(*many.drawn.values())[0, 1]) < 0.08


def test_cases_are_settings_or_scenarios_under_the_values():
    cases = "{A: wide, B: {mi: {turns: 9}}, C: {scenario: wide, mi.turns: 8}, D: baseline}"
    points = list(grid(f"cases: {cases}\nvalues: {{mi.spacing_m: 4}}"))
    wide, spacing = SCENARIOS["wide"], {"mi.spacing_m": 4}
    assert points == [
        [wide, {}, spacing],
        [{"mi.turns": "9"}, spacing],
        [wide, {"mi.turns": "8"}, spacing],
        [{}, spacing],
    ]
    assert grid("cases: [baseline, wide]").dimensions[0].labels == ["baseline", "wide"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "values is missing"),
        ("values: {mi.turn: [1]}", "Did you mean mi.turns"),
        ("values: {mi.turns: [0]}", "mi.turns = 0"),
        ("values: {mi.turns: []}", "0 points"),
        ("values:\n  mi.spacing_m: 3,6", r"write \[3, 6\]"),
        ("values: {mi.turns: {from: 1, to: 9}}", "steps: 11"),
        ("values: {mi.turns: {from: 1, to: 9, steps: 1e9}}", "from 2 to 10000"),
        ("values: {radio.tx_power_dbm: {from: -3, to: 9, steps: 3, log: true}}", "above 0"),
        ("values: {figures.style: {from: ieee, to: slides, steps: 2}}", "list its values"),
        ("values: {mi.spacing_m: {normal: [5, 0]}}", "above 0"),
        ("values: {mi.spacing_m: {normal: [5, 1 Hz]}}", "no unit of length"),
        ("values: {mi.spacing_m: {uniform: [5, 4]}}", "lower end"),
        ("values: {mi.spacing_m: {normal: [5, 1]}, mi.turns: [1, 2]}\nsamples: 5001", "10,002"),
        ("cases: [narrow]", "no config/scenarios/narrow.yaml"),
        ("cases: {A: {mi.turns: 3}}\nvalues: {mi.turns: [1]}", "values sets too"),
        ("cases: {A: [1]}", "mapping of keys"),
        ("values: {mi.turns: [1]}\nplot: {x_limits: [2, 1]}", "lower limit"),
    ],
)
def test_a_bad_sweep_is_refused_by_cause(text, message):
    with pytest.raises(InputError, match=message):
        grid(text)
