import pytest

from tests.extremes import scaled
from tests.workbench import Workbench

TOPIC = "soil"


@pytest.mark.parametrize(
    ("claim", "dataset", "edit", "before", "after"),
    [
        ("C2.1", "soil_ranges", scaled("by_water", 0.8), "holds", "differs"),
        ("C2.2", "soil_ranges", scaled("by_water", 1.2), "differs", "holds"),
        ("C2.3", "soil_ranges", scaled("by_depth", 1.2), "holds", "differs"),
        ("C2.4", "soil_ranges", scaled("by_water", 0.4, channel="UG-AG"), "holds", "differs"),
    ],
)
def test_verdicts_follow_the_data(quick, claim, dataset, edit, before, after):
    assert quick.verdict(TOPIC, claim) == before
    assert quick.verdict(TOPIC, claim, **{dataset: edit}) == after


@pytest.mark.parametrize(
    ("check", "dataset", "variable", "factor"),
    [
        ("K2.1", "soil_ranges", "by_water", 1.01),
        ("K2.2", "soil_ranges", "by_depth", 1.01),
        ("K2.30", "soil_channel", "loss_factor", 1.01),
        ("K2.31", "soil_channel", "attenuation", 1.001),
        ("K2.32", "soil_link", "loss", 1.001),
        ("K2.33", "soil_link", "loss", 1.001),
    ],
)
def test_checks_notice_a_small_error(quick, check, dataset, variable, factor):
    assert not quick.audit(TOPIC, check, **{dataset: scaled(variable, factor)})[check]["passed"]


def test_a_published_range_does_not_apply_to_another_radio():
    assert Workbench({"radio.frequency_hz": 433e6}).verdict(TOPIC, "C2.1") == "not applicable"


def test_a_claim_is_judged_again_under_another_model():
    assert Workbench({"soil.permittivity_model": "mironov"}).verdict(TOPIC, "C2.1") == "differs"


def test_a_sweep_without_the_quoted_water_content_lacks_the_case():
    narrow = Workbench({"ranges.water_fraction_range": [0.1, 0.2]})
    assert narrow.audit(TOPIC, "C2.1")["C2.1", "corrected"]["computed"] == "this run lacks the case"


def test_the_link_has_both_models_and_the_ranges_of_fig_2(quick):
    link, fig2 = quick["soil_link"], quick["soil_ranges"].by_depth.sel(depth=0.5)
    assert link["range"].sel(model="thesis").values == pytest.approx(fig2.values[:3])
    up, down = link.loss.sel(model="exact", channel=["UG-AG", "AG-UG"]).values
    assert (up == down).all()
    names = [series.name for series in quick.chart("soil_link").panels[1].series]
    assert {"UG-AG, exact", "UG-AG, thesis", "AG-UG, thesis"} <= set(names)


@pytest.mark.parametrize(
    ("change", "reruns"),
    [
        ({"soil.texture": "loam"}, True),
        ({"radio.propagation": "exact"}, True),
        ({"connectivity.depth_range_m": [1, 2], "collection.mean_depth_m": 1}, False),
    ],
)
def test_the_channel_depends_on_soil_and_radio_alone(quick, change, reruns):
    before, after = (b.plan.dataset("soil_channel").fingerprint for b in (quick, Workbench(change)))
    assert (before != after) == reruns
