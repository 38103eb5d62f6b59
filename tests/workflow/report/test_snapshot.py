"""A finished report stays as it is until the page is written again."""

import pytest

from tests.runs import contents, snakemake, write


@pytest.mark.slow
def test_a_later_figure_leaves_the_report_alone(copied):
    before = contents(copied, "results/report/**/*")
    other = write(copied / "other.yaml", "radio: {frequency_hz: 433.0e+6}")
    snakemake(copied, "fig02", configs=[other])
    assert contents(copied, "results/report/**/*") == before
    (drawn,) = contents(copied, "results/source_data/fig02.csv").values()
    assert drawn != before["results/report/source_data/fig02.csv"]
