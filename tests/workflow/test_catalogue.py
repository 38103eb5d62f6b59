"""What every topic must keep to."""

import re
from importlib import import_module

import pytest
from matplotlib.mathtext import MathTextParser

from tests.workbench import Workbench
from workflow.scripts import catalogue
from workflow.scripts.plotting.limits import panel_limits

TOPICS = pytest.mark.parametrize("topic", catalogue.TOPICS)


def charts_of(topic):
    return [f.name for f in catalogue.TOPICS[topic].figures if f.name in catalogue.CHARTS]


def readings_of(chart):
    return {series.reading for panel in chart.panels for series in panel.series}


@TOPICS
def test_no_panel_is_empty_and_every_chart_has_the_corrected_reading(quick, topic):
    for name in charts_of(topic):
        chart = quick.chart(name)
        assert all(panel.heat or panel_limits([panel]) for panel in chart.panels), name
        assert "corrected" in readings_of(chart), name


@TOPICS
def test_the_corrected_reading_stands_alone(topic):
    clean = Workbench({"readings": ["corrected"]})
    for name in charts_of(topic):
        assert readings_of(clean.chart(name)) == {"corrected"}, name
    claims = [key for key in clean.audit(topic) if isinstance(key, tuple)]
    assert {reading for _, reading in claims} <= {"corrected"}


@TOPICS
def test_a_passing_check_stands_behind_every_computed_figure(quick, topic):
    checks = [row for row in quick.audit(topic).values() if "passed" in row]
    assert [row for row in checks if not row["passed"]] == []
    assert set(charts_of(topic)) <= {name for row in checks for name in row["figures"]}


@TOPICS
def test_equations_typeset_and_lead_to_their_functions(topic):
    entries = (*catalogue.TOPICS[topic].figures, *catalogue.TOPICS[topic].tables)
    for equation in {e for entry in entries for e in catalogue.equations_of(entry)}:
        module, name = re.fullmatch(r"(wusn_core[\w.]+):(\w+)", equation.function).groups()
        assert getattr(import_module(module), name).__doc__
        assert MathTextParser("path").parse(f"${equation.latex}$").width > 0
    assert all(catalogue.FIGURES[name].equations for name in charts_of(topic))
