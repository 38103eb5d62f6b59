import pytest

from tests.extremes import scaled
from tests.workbench import Workbench


@pytest.mark.parametrize(
    ("claim", "dataset", "variable", "factor", "before", "after"),
    [
        ("C3.2", "mi_link", "loss", 1.2, "holds", "differs"),
        ("C3.7", "mi_link_response", "bandwidth", 2, "holds", "differs"),
        ("C3.9", "mi_waveguide", "ordinary_loss", 0.9, "holds", "differs"),
        ("C3.10", "mi_waveguide", "loss", 0.1, "differs", "holds"),
        ("C3.12", "mi_waveguide_errors", "guide_range", 10, "differs", "holds"),
        ("C3.16", "mi_deviation", "loss_sd", 50, "holds", "inconclusive"),
        ("C3.23", "deployment_robustness", "lattice_central_paths", 0.5, "holds", "differs"),
        ("C3.24", "deployment_robustness", "inner_paths", 0.5, "holds", "differs"),
    ],
)
def test_verdicts_follow_the_data(quick, claim, dataset, variable, factor, before, after):
    assert quick.verdict("induction", claim) == before
    assert quick.verdict("induction", claim, **{dataset: scaled(variable, factor)}) == after


@pytest.mark.parametrize(
    ("check", "dataset", "variable"),
    [
        ("K3.1", "mi_link_response", "loss"),
        ("K3.2", "mi_link_radio", "loss"),
        ("K3.3", "mi_link_errors", "ber"),
        ("K3.4", "mi_waveguide", "loss"),
        ("K3.6", "deployment_reach", "reach"),
        ("K3.7", "deployment_map", "length"),
    ],
)
def test_checks_notice_an_error_of_one_percent(quick, check, dataset, variable):
    assert quick.audit("induction", check)[check]["passed"]
    assert not quick.audit("induction", check, **{dataset: scaled(variable, 1.01)})[check]["passed"]


def test_a_published_number_does_not_apply_to_other_coils():
    larger = Workbench({"mi.coil_radius_m": 0.4})
    assert larger.verdict("induction", "C3.10") == "not applicable"
    assert larger.verdict("induction", "C3.13") == "holds"


def test_a_tree_without_relays_decides_nothing_about_the_stars(quick):
    assert quick.verdict("induction", "C3.21") == "inconclusive"
    assert quick.verdict("induction", "C3.21", "fitted") == "holds"
