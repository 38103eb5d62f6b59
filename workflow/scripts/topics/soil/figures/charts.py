"""Fig 2."""

from workflow.scripts.engine.runtime import Job
from workflow.scripts.plotting.chart import Axis, Chart

RANGE = Axis("Range (m)")


def ranges(data: Job) -> Chart:
    ranges, chart = data["soil_ranges"], Chart(columns=2)
    sweeps = (
        ("a", Axis("Water content (%)"), 100 * ranges.water, ranges.by_water),
        ("b", Axis("Burial depth (m)"), ranges.depth, ranges.by_depth),
    )
    held = (f"{ranges.held_depth:g} m deep", f"{100 * ranges.held_water:g} % water")
    for (letter, axis, x, reach), title in zip(sweeps, held, strict=True):
        panel = chart.panel(letter, axis, RANGE, title)
        for index, channel in enumerate(("UG-UG", "UG-AG", "AG-UG")):
            panel.line(channel, x, reach.sel(channel=channel), colour=index)
    for letter, axis, x, reach in sweeps:
        panel = chart.panel(letter, axis, Axis("UG-UG range (m)"), "UG-UG enlarged")
        panel.line("UG-UG enlarged", x, reach.sel(channel="UG-UG"), label=None)
        panel.line(
            "UG-UG, direct path", x, reach.sel(channel="direct"), colour="ink", dash=3, weight=0.7
        )
    return chart
