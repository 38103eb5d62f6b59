import pytest

from tests.workbench import Workbench

TOPIC = "soil"


def scaled(name, factor):
    return lambda data: data.assign({name: data[name] * factor})


@pytest.mark.parametrize(
    ("claim", "dataset", "edit", "before", "after"),
    [
        ("C2.1", "soil_ranges", scaled("by_water", 0.8), "holds", "differs"),
        ("C2.2", "soil_ranges", scaled("by_water", 1.2), "differs", "holds"),
        ("C2.3", "soil_ranges", scaled("by_depth", 1.2), "holds", "differs"),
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
    ],
)
def test_checks_notice_a_small_error(quick, check, dataset, variable, factor):
    assert not quick.audit(TOPIC, check, **{dataset: scaled(variable, factor)})[check]["passed"]


def test_a_published_range_does_not_apply_to_another_radio():
    assert Workbench({"radio.frequency_hz": 433e6}).verdict(TOPIC, "C2.1") == "not applicable"
